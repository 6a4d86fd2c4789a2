"""Finds a template's fields, in each of the ways that Word and its users hold them, and leaves a slot for each."""

import re
from collections.abc import Mapping, Sequence

from lxml import etree

from reportgen import limits
from reportgen.case.word_template.lines import (
    FIELD,
    isolate,
    replace_runs,
    run_like,
    runs_in,
    slots_in,
    split_runs,
    text_element,
    text_of,
    text_of_run,
)
from reportgen.case.word_template.names import folded, wording_of
from reportgen.case.word_template.package import Package, W, Xml, remove, unwrap, value_of
from reportgen.case.word_template.record import SLOT, Field
from reportgen.model.values import Text

# Word calculates these from the document alone.
_LIVE = re.compile(r"(PAGE|NUMPAGES|SECTIONPAGES)(\s+\\\*\s*\w+)*", re.IGNORECASE)
_DATES = ("DATE", "TIME", "CREATEDATE", "SAVEDATE", "PRINTDATE")
_NAMED = ("DOCPROPERTY", "MERGEFIELD", "DOCVARIABLE", "REF", "FILLIN", "ASK", "STYLEREF")
_SHOWN_AS_THEY_ARE = ("HYPERLINK", "INCLUDEPICTURE", "SYMBOL", "EMBED", "SHAPE")
_NAME = rf"[^\[\]{{}}<>«»\t\n{FIELD}]{{1,80}}"
_TYPED = re.compile(
    rf"\[\[{_NAME}\]\]|\[{_NAME}\]|\{{\{{{_NAME}\}}\}}|\$?\{{{_NAME}\}}|<<{_NAME}>>|<(?![^>]{{0,80}}[@/]){_NAME}>"
    rf"|«{_NAME}»|([%$#@])\1?[^\W\d][\w.]{{1,40}}\1\1?"
    r"|(?P<date>\b(?i:dd[./-]mm[./-][åyá]{2,4}|[åyá]{4}-mm-dd)\b)"
)


class Fields:
    def __init__(self, package: Package, stated: Mapping[str, Text]) -> None:
        """`stated` is the theme's own word on what its fields get."""
        self._package, self._stated = package, {folded(name): (name, each) for name, each in stated.items()}
        self.found: list[Field] = []
        # The name and the content of those that we do not know, and that hold something.
        self.contents: dict[int, str] = {}
        self.used: set[str] = set()
        self._story = ""

    def find(self, root: Xml, story: str) -> None:
        self._story = story
        for simple in reversed(root.findall(f".//{W}fldSimple")):
            _spell_out(simple)
        split_runs(root)
        for text in root, *root.iter(f"{W}txbxContent"):
            self._coded(text)
        for control in reversed(root.findall(f".//{W}sdt")):
            self._control(control)
        for paragraph in root.findall(f".//{W}p"):
            self._typed(paragraph)
            self._bookmarks(paragraph)

    def stated(self, name: str) -> Text | None:
        if folded(name) not in self._stated:
            return None
        key, wording = self._stated[folded(name)]
        self.used.add(key)
        return wording

    def is_stated(self, name: str) -> bool:
        return folded(name) in self._stated

    def slot(self, name: str, wording: Text | None, model: Xml | None) -> Xml:
        if len(self.found) >= limits.WORD_TEMPLATE_FIELDS:
            raise self._package.too_large(f"{limits.WORD_TEMPLATE_FIELDS} fields")
        (text := text_element(FIELD)).set(SLOT, str(len(self.found)))
        self.found.append(Field(" ".join(name.split())[:80], wording, self._story))
        return run_like(model, text)

    def put(self, runs: Sequence[Xml], names: Sequence[str], wording: Text | None = None) -> int:
        """A slot for these runs. The first of the names that is known decides, and else `wording`."""
        names = [each for each in names if each.strip()] or ["unnamed"]
        known = [
            (each, found) for ask in (self.stated, wording_of) for each in names if (found := ask(each)) is not None
        ]
        name, wording = known[0] if known else (names[0], wording)
        replace_runs(runs, self.slot(name, wording, next(filter(text_of_run, runs), runs[0])))
        return len(self.found) - 1

    def replace_text(self, root: Xml, story: str, text: str, wording: Text) -> bool:
        self._story, count = story, len(self.found)
        for paragraph in root.findall(f".//{W}p"):
            for found in reversed(list(re.finditer(rf"(?<!\w){re.escape(text)}(?!\w)", text_of(paragraph)))):
                runs = isolate(paragraph, *found.span())
                replace_runs(runs, self.slot(text, wording, runs[0]))
        return len(self.found) > count

    def _holding(self, runs: Sequence[Xml], names: Sequence[str], wording: Text | None, is_prompt: bool) -> None:
        shown = text_of(runs).strip()
        is_prompt = is_prompt or not shown or bool(_TYPED.fullmatch(shown))
        at = self.put(runs, [*names, shown if is_prompt else ""], wording)
        if not is_prompt:
            self.contents[at] = shown.replace(FIELD, "")

    def _coded(self, text: Xml) -> None:
        """A field with a code runs from one mark to another, and may hold others."""
        runs, depth = list[Xml](), 0
        for run in list(runs_in(text)):
            depth += (mark := _mark(run)) == "begin"
            if depth:
                runs.append(run)
            elif mark or run.find(f"{W}instrText") is not None:
                remove(run)
            if depth and mark == "end" and not (depth := depth - 1):
                self._field(runs)
                runs = []
        _keep_result(runs)

    def _field(self, runs: list[Xml]) -> None:
        code = "".join(each.text or "" for run in runs for each in run.iterfind(f"{W}instrText")).strip()
        if _LIVE.fullmatch(code) and [*map(_mark, runs)].count("begin") == 1:
            return
        kind, *arguments = [each.strip('"') for each in re.findall(r'"[^"]*"|\S+', code[:500])] or [""]
        if (kind := kind.upper()) in _SHOWN_AS_THEY_ARE:
            _keep_result(runs)
        elif kind == "MACROBUTTON":
            self._holding(runs, [" ".join(arguments[1:])], None, is_prompt=True)
        else:
            name = arguments[0] if kind in _NAMED and arguments else value_of(runs[0], "fldChar/ffData/name") or kind
            self._holding(runs, [name], "{date}" if kind in _DATES else None, kind in ("MERGEFIELD", "FORMTEXT"))

    def _control(self, control: Xml) -> None:
        settings, content = control.find(f"{W}sdtPr"), control.find(f"{W}sdtContent")
        if settings is None or content is None:
            remove(control)
            return
        is_frame = any(content.find(f".//{W}{tag}") is not None for tag in ("drawing", "pict", "fldChar", "tr"))
        if not is_frame and not slots_in(content) and settings.find(f"{W}docPartObj") is None:
            if content.find(f".//{W}r") is None:
                etree.SubElement(next(content.iter(f"{W}p"), content), f"{W}r")
            runs, is_prompt = list(runs_in(content)), settings.find(f"{W}showingPlcHdr") is not None
            if is_prompt:  # its grey is not the value's
                etree.strip_elements(content, f"{W}rStyle", f"{W}color", f"{W}highlight")
            binding = next(iter(settings.xpath("*[local-name()='dataBinding']/@*[local-name()='xpath']")), "")
            bound = re.sub(r"\[\d+\]", "", binding).rpartition("/")[2].rpartition(":")[2]
            names = [value_of(settings, "alias"), value_of(settings, "tag"), bound]
            is_the_date = settings.find(f"{W}date") is not None and (bound == "PublishDate" or not any(names))
            self._holding(runs, names, "{date}" if is_the_date else None, is_prompt)
        unwrap(control, content)

    def _typed(self, paragraph: Xml) -> None:
        for found in reversed(list(_TYPED.finditer(text_of(paragraph)))):
            runs = isolate(paragraph, *found.span())
            for run in runs:
                etree.strip_elements(run, f"{W}highlight")
            at = self.put(runs, [found[0].strip("[]{}<>«»%$#@ ")], "{date}" if found["date"] else None)
            if found[0].startswith("«") and " " in found[0]:  # Norwegian quotation marks
                self.contents[at] = found[0]

    def _bookmarks(self, paragraph: Xml) -> None:
        for start in paragraph.findall(f"{W}bookmarkStart"):
            name = start.get(f"{W}name", "")
            if name.startswith("_") or (not self.is_stated(name) and wording_of(name) is None):
                continue
            runs = []
            for each in start.itersiblings():
                if each.tag == f"{W}bookmarkEnd" and each.get(f"{W}id") == start.get(f"{W}id"):
                    break
                runs += [each] if each.tag == f"{W}r" and text_of_run(each) else []
            if runs and FIELD not in text_of(runs):
                self.put(runs, [name])
            elif not re.search(rf"[\d{FIELD}]", text_of(paragraph)):
                start.addnext(empty := etree.Element(f"{W}r"))
                self.put([empty], [name])


def _mark(run: Xml) -> str:
    return "" if (found := run.find(f"{W}fldChar")) is None else str(found.get(f"{W}fldCharType", "end"))


def _keep_result(runs: Sequence[Xml]) -> None:
    for run in runs:
        if _mark(run) or run.find(f"{W}instrText") is not None:
            remove(run)


def _spell_out(simple: Xml) -> None:
    """In the long form, which any field may have."""
    model = simple.find(f"{W}r")
    begin, separate, end = (
        run_like(model, etree.Element(f"{W}fldChar", {f"{W}fldCharType": kind}))
        for kind in ("begin", "separate", "end")
    )
    (code := text_element(simple.get(f"{W}instr", ""))).tag = f"{W}instrText"
    simple[:0] = [begin, run_like(model, code), separate]
    simple.append(end)
    unwrap(simple)
