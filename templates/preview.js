// The preview's only script. It changes the page in place, so the scroll position, the focus and typed values stay.
const WATCH_MS = 200;
const RETRY_MS = 4000;
const RATE_MS = 60;
const PAGE_MS = 350;
const STOPPED = "The preview has stopped. Run reportgen serve again.";
const BARE_NUMBER = /^[-−+]?[\d.,\s]+$/;

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const parse = (markup) => new DOMParser().parseFromString(markup, "text/html");
const fields = () => all(".preview-field input");

function say(message) {
  if (one("#preview-state").textContent !== message) one("#preview-state").textContent = message;
}

// Changing the page

// What the author has opened or typed is not the server's to change.
const AUTHORS_OWN = ["open", "value", "checked", "aria-invalid", "aria-disabled"];

function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) return void (old.nodeValue = fresh.nodeValue);
  if (old.matches("[data-kept], textarea")) return;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (AUTHORS_OWN.includes(name) || old.getAttribute(name) === value) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  patchChildren(old, fresh);
}

function patchChildren(old, fresh) {
  const key = (node) => `${node.nodeName}#${node.id ?? ""}`;
  const spare = new Map();
  for (const node of [...old.childNodes].reverse()) {
    if (!spare.has(key(node))) spare.set(key(node), []);
    spare.get(key(node)).push(node);
  }
  const pairs = [...fresh.childNodes].map((node) => [spare.get(key(node))?.pop(), node]);
  for (const node of [...spare.values()].flat()) node.remove();
  let next = old.firstChild;
  for (const [kept, node] of pairs) {
    if (kept) patch(kept, node);
    if (kept && kept === next) next = next.nextSibling;
    else put(old, kept ?? node, next);
  }
}

// Moving an element takes the focus from it.
function put(parent, node, next) {
  if (node.parentNode !== parent || !node.contains(document.activeElement)) return parent.insertBefore(node, next);
  const focused = document.activeElement;
  parent.insertBefore(node, next);
  focused.focus({ preventScroll: true });
}

// Keeping the place

const blocks = () => all("body > :is(header, main, footer) :is(h1, h2, h3, h4, p, li, dd, figure)");
const top = (element) => element.getBoundingClientRect().top;
const inView = () => blocks().filter((each) => each.offsetHeight && top(each) >= 0 && top(each) < innerHeight);
// Figures change with a trial, and numbers with a new section.
const wording = (block) => `${block.closest("section")?.id} ${block.textContent.replace(/[\d\s]/g, "")}`;

// Returns what scrolls back to the first block that is still there, or else to its section.
function markPlace() {
  if (scrollY === 0) return () => {};
  const seen = inView().map((block) => [wording(block), top(block)]);
  const sections = all("main section").filter((each) => top(each) <= innerHeight / 3);
  const around = sections.reverse().map((each) => [each.id, top(each)]);
  return () => {
    const now = blocks().map((block) => [wording(block), block]);
    for (const [words, was] of seen) {
      const shifts = now.filter(([own]) => own === words).map(([, block]) => top(block) - was);
      if (shifts.length) return scrollBy(0, shifts.sort((a, b) => Math.abs(a) - Math.abs(b))[0]);
    }
    const [id, was] = around.find(([id]) => document.getElementById(id)) ?? [];
    if (id) scrollBy(0, top(document.getElementById(id)) - was);
  };
}

// Following the files

let wanted = location.pathname + location.search;
let shown = wanted;
let shownAt = Date.now();
let wake = () => {};

async function show(address) {
  const response = await fetch(address);
  const fresh = parse(await response.text());
  if (address !== wanted) return;
  if (!response.ok) return location.assign("/");
  const hadPanel = one("#preview--trial");
  const rate = fresh.querySelector("#preview--rate");
  const isAsTyped = () => triedQuery() === new URL(address, location).search;
  // The rate always belongs to the values in the fields, which may be ahead of this page.
  if (rate && hadPanel && !isAsTyped()) rate.replaceWith(one("#preview--rate").cloneNode(true));
  const backToPlace = markPlace();
  document.documentElement.lang = fresh.documentElement.lang;
  patchChildren(document.head, fresh.head);
  patch(document.body, fresh.body);
  [, one("#preview-kind").value, one("#preview-language").value] = address.split(/[/?]/);
  if (!hadPanel) openPanel();
  markRefused();
  backToPlace();
  shownAt = Date.now();
  history.replaceState(null, "", (shown = address));
  if (rate && !isAsTyped()) tryValues();
}

async function isOutdated() {
  // A mistake can pass with no save that we see: Excel lets go of a file, or a theme elsewhere is mended.
  if (one("#preview--mistake") && !document.hidden && Date.now() - shownAt > RETRY_MS) return true;
  return (await (await fetch("/stamp")).text()) !== one("#preview--controls").dataset.stamp;
}

async function follow() {
  for (;;) {
    try {
      if (wanted !== shown || (await isOutdated())) await show(wanted);
      if (one("#preview-state").textContent === STOPPED) say("");
      if (wanted !== shown) continue;
    } catch {
      say(STOPPED);
    }
    await new Promise((resolve) => setTimeout((wake = resolve), WATCH_MS));
  }
}

function go(path, query) {
  wanted = path + query;
  wake();
}

function chooseDocument() {
  const [kind, language] = [one("#preview-kind"), one("#preview-language")];
  const isLost = language.value === "multilingual" && kind.value !== "summary";
  go(`/${kind.value}/${isLost ? language.options[0].value : language.value}`, new URL(wanted, location).search);
}

// Trying values

function override(field) {
  const value = field.value.trim();
  return value && `${field.name}=${value}${BARE_NUMBER.test(value) ? ` ${field.dataset.unit}` : ""}`.trim();
}

let rateTimer, pageTimer;

function edited() {
  clearTimeout(rateTimer);
  clearTimeout(pageTimer);
  rateTimer = setTimeout(tryValues, RATE_MS);
}

function triedQuery() {
  const others = one("#preview--others textarea")?.value.split("\n").map((line) => line.trim()) ?? [];
  const overrides = [...fields().map(override), ...others].filter(Boolean);
  return overrides.length ? `?${new URLSearchParams(overrides.map((each) => ["set", each]))}` : "";
}

function markRefused() {
  const refused = all(".preview-refused").map((each) => each.dataset.place);
  for (const field of fields()) field.setAttribute("aria-invalid", refused.includes(`--set ${override(field)}`));
}

async function tryValues() {
  const query = triedQuery();
  let answer;
  try {
    answer = parse(await (await fetch(`/rate${query}`)).text()).querySelector("#preview--rate");
  } catch {
    return say(STOPPED);
  }
  if (query !== triedQuery()) return;
  // The fields do not jump while a value is half typed.
  if (answer.querySelector(".preview-refused")) answer.style.minHeight = `${one("#preview--rate").offsetHeight}px`;
  patch(one("#preview--rate"), answer);
  markRefused();
  // A half-typed value leaves the document as it is. Going back to the saved values is always possible.
  clearTimeout(pageTimer);
  if (!one(".preview-refused") || !query) pageTimer = setTimeout(() => go(new URL(wanted, location).pathname, query), PAGE_MS);
}

function step(field, direction) {
  const typed = field.value.trim() || field.placeholder;
  const number = Number(typed.replace(",", ".").replace("−", "-"));
  if (Number.isNaN(number)) return;
  const decimals = Math.max(...[typed, field.dataset.step].map((each) => each.split(/[.,]/)[1]?.length ?? 0));
  field.value = Number((number + direction * field.dataset.step).toFixed(decimals)).toFixed(decimals);
  edited();
}

function backToSaved() {
  for (const field of [...fields(), one("#preview--others textarea")]) field.value = "";
  edited();
}

function openPanel() {
  const isTried = (part) => all(`${part} :is(input, textarea)`).some((field) => field.value);
  if (!one("#preview--trial")) return;
  one("#preview--trial").open = matchMedia("(min-width: 900px)").matches || isTried("#preview--trial");
  one("#preview--more").open = isTried("#preview--more");
}

// Downloads

async function download(button) {
  if (button.ariaDisabled === "true") return;
  button.ariaDisabled = "true";
  say(`Making the ${button.dataset.name}…`);
  try {
    const response = await fetch(button.dataset.file);
    if (!response.ok) return say(await response.text());
    const link = document.createElement("a");
    link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    link.href = URL.createObjectURL(await response.blob());
    link.click();
    say(`Downloaded ${link.download}`);
    setTimeout(() => one("#preview-state").textContent.endsWith(link.download) && say(""), 8000);
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch {
    say(STOPPED);
  } finally {
    button.ariaDisabled = "false";
  }
}

// The keyboard

function toControls() {
  if (!one("#preview--trial")) return one("#preview-kind").focus();
  one("#preview--trial").open = true;
  (fields().find((field) => field.value) ?? fields()[0]).focus();
}

function toDocument() {
  const block = inView()[0] ?? one("main");
  block.tabIndex = -1;
  block.toggleAttribute("data-place-kept", true);
  block.focus({ preventScroll: true });
}

addEventListener("keydown", (event) => {
  const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (event.altKey && !event.ctrlKey && event.code === "KeyP") toControls();
  else if (event.key === "Escape" && event.target.closest("#preview--controls")) toDocument();
  else if (direction && event.target.matches(".preview-field input")) step(event.target, direction);
  else return;
  event.preventDefault();
});
addEventListener("input", ({ target }) => target.closest("#preview--trial") && edited());
addEventListener("change", ({ target }) => target.matches("#preview--controls select") && chooseDocument());
addEventListener("submit", (event) => event.preventDefault());
addEventListener("click", ({ target }) => {
  if (target.matches("#preview--downloads button")) download(target);
  if (target.matches("#preview--back button")) backToSaved();
  if (target.matches("#preview--skip")) toDocument();
});
// A browser slows the timers of a window that the editor covers.
addEventListener("visibilitychange", () => wake());

openPanel();
follow();
