"""One self-contained HTML file. It has no script: a figure opens its derivation as a native popover."""

from base64 import b64encode
from functools import lru_cache
from pathlib import Path

from lxml import html

from reportgen import resources
from reportgen.document.exhibits.drawing import draw
from reportgen.document.exhibits.look import Look
from reportgen.document.tree import Document, Element, element, prepend
from reportgen.language.language import plain
from reportgen.writers.page import font_faces, page, parse_fragment, typefaces, working_copy

# A phone gets a chart of its own, since the wide one would shrink its labels.
_NARROW = 250


def write_html(document: Document) -> bytes:
    body = working_copy(document)
    _pictures(document, body)
    _scrolling(document, body)
    _footnotes(document, body)
    _explanations(document, body)
    if document.marks:
        prepend(
            body.find("header") if body.find("header") is not None else body,
            element("p", document.page_mark, class_="draft"),
        )
    fonts = font_faces(typefaces(document.theme, with_fallbacks=False), _font_address)
    return page(document, body, "\n".join([document.style_sheet("screen"), *fonts])).encode()


@lru_cache(maxsize=16)
def _data(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def _font_address(path: Path) -> str:
    if path.parent == resources.FONTS:
        return _data(path.with_suffix(".woff2").read_bytes(), "font/woff2")
    return _data(path.read_bytes(), "font/sfnt")


def _pictures(document: Document, body: Element) -> None:
    look = Look.of(document.theme)
    for image in list(body.iter("img")):
        if (position := image.attrib.pop("data-image", None)) is not None:
            picture = document.images[int(position)]
            image.set("src", _data(picture.content, picture.media_type))
            continue
        holder = element("div", role="img", aria_label=image.get("alt"))
        for name, width in ("wide", float(image.get("data-width"))), ("narrow", _NARROW):
            svg = parse_fragment(draw(document.shapes[int(image.get("data-chart"))], look, width))
            svg.attrib.update({"class": name, "aria-hidden": "true"})
            del svg.attrib["xmlns"]
            holder.append(svg)
        image.getparent().replace(image, holder)


def _wrap(inner: Element, wrapper: Element) -> None:
    inner.addprevious(wrapper)
    wrapper.append(inner)


def _scrolling(document: Document, body: Element) -> None:
    """What is too wide for a phone scrolls by itself, and a keyboard can reach it."""
    for table in list(body.iter("table")):
        name = table.xpath("string(../table/caption)") or table.xpath("string(thead)")
        _wrap(table, element("div", class_="scroll", role="group", tabindex="0", aria_label=" ".join(name.split())))
    for math in body.xpath(".//div[contains(@class, 'equation')]/math"):
        _wrap(math, element("div", class_="formula", role="group", tabindex="0", aria_label=math.get("alttext")))


def _footnotes(document: Document, body: Element) -> None:
    if not (notes := body.find_class("footnote")):
        return
    say, listed = document.language.say, element("ol")
    for note in notes:
        number = note.get("data-number")
        call = element("sup")
        call.append(element("a", number, href=f"#note--{number}", id=f"call--{number}", role="doc-noteref"))
        call.tail, note.tail = note.tail, " "
        note.getparent().replace(note, call)
        note.attrib.clear()
        listed.append(item := element("li", id=f"note--{number}"))
        item.extend([note, element("a", plain(say("Back to the text")), href=f"#call--{number}", role="doc-backlink")])
    body.append(footer := element("footer"))
    footer.extend([element("h2", plain(say("Footnotes"))), listed])


def _explanations(document: Document, body: Element) -> None:
    figures = body.xpath(".//*[@data-live][not(ancestor::a)]")
    addresses = list(dict.fromkeys(each.get("data-live") for each in figures))
    parser = html.HTMLParser(remove_comments=True, remove_pis=True, huge_tree=True)
    holder = element("aside")
    holder.extend(html.document_fromstring(f"<body>{document.explanations(addresses)}</body>", parser).body)
    ids = {}
    for number, box in enumerate(holder, 1):
        name = ids[box.attrib.pop("data-explains", None)] = f"derivation--{number}"
        label = " ".join(box.xpath("string(.//strong)").split())
        box.attrib.update({"id": name, "popover": "", "role": "dialog", "aria-label": label, "tabindex": "0"})
        close = element(
            "button",
            plain(document.language.say("Close")),
            type="button",
            popovertarget=name,
            popovertargetaction="hide",
            autofocus="",
        )
        box.insert(0, close)
    for figure in figures:
        if target := ids.get(figure.attrib.pop("data-live")):
            figure.tag = "button"
            figure.attrib.update({"type": "button", "class": "live", "popovertarget": target})
    for each in holder.xpath(".//*[@data-fallback]"):
        del each.attrib["data-fallback"]
    if ids:
        body.append(holder)
