"""The tree as HTML for WeasyPrint, with the files that it refers to held in memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from reportgen import limits
from reportgen.case.images import SVG
from reportgen.document.exhibits.chart import Shape
from reportgen.document.exhibits.look import Look
from reportgen.document.tree import Document, Element, element
from reportgen.errors import refusal
from reportgen.language.formats import NO_BREAK
from reportgen.writers.page import font_faces, page, page_label, quoted, running_heads, typefaces, working_copy
from reportgen.writers.pictures import Picture

_INLINE = ("a", "span", "em", "strong", "code", "var", "sub", "sup", "img")
_DOUBLING_DEPTH = 10
BASE = "https://reportgen.invalid/"


@dataclass
class PrintPage:
    html: str = ""
    # Content and media type by address. WeasyPrint is given nothing else.
    assets: dict[str, tuple[bytes, str]] = field(default_factory=dict)

    def add(self, content: bytes, media_type: str) -> str:
        address = f"{BASE}{len(self.assets)}"
        self.assets[address] = content, media_type
        return address


def pictures_wanted(document: Document) -> tuple[list[tuple[Shape, float]], list[tuple[str, str]], Look]:
    """The arguments of `draw_all`."""
    _check_size(document.body)
    images, formulas = document.body.iterfind(".//img[@data-chart]"), document.body.iter("math")
    return (
        [(document.shapes[int(image.get("data-chart"))], float(image.get("data-width"))) for image in images],
        [(etree.tostring(math, encoding="unicode", with_tail=False), math.get("alttext", "")) for math in formulas],
        Look.of(document.theme),
    )


def _check_size(body: Element) -> None:
    """Each sign of a formula is drawn as an outline, and each cell is laid out as a box. Both take milliseconds."""
    signs = round(sum(map(_signs_in, body.iter("math"))))
    boxes = sum(1 for _ in body.iter("td", "th", "p", "li"))
    for count, limit, what, remedy in (
        (signs, limits.PDF_SIGNS, "signs in its formulas", "Shorten them, or drop the section workings"),
        (boxes, limits.PDF_BOXES, "cells and paragraphs", "Print fewer rows"),
    ):
        if count > limit:
            raise refusal(
                "pdf",
                f"the document has {count:,} {what}, and the limit for a PDF is {limit:,}. "
                f"{remedy}, or build another format with --format.",
            )


def _signs_in(part: Element, depth: int = 0) -> float:
    """A sign counts for more the deeper it lies, since each level around it measures it again."""
    own = max(len(part.text or ""), not len(part)) * (1 + (depth / _DOUBLING_DEPTH) ** 2)
    return own + sum(_signs_in(each, depth + 1) for each in part)


def print_page(document: Document, pictures: Sequence[Picture]) -> PrintPage:
    printed, body = PrintPage(), working_copy(document)
    for image in body.iterfind(".//img[@data-image]"):
        own = document.images[int(image.get("data-image"))]
        image.set("src", printed.add(own.content, own.media_type))
    for holder, picture in zip([*body.iterfind(".//img[@data-chart]"), *body.iter("math")], pictures, strict=True):
        image = element(
            "img", src=printed.add(picture.svg.encode(), SVG), alt=holder.get("alt") or holder.get("alttext")
        )
        if picture.width:
            drop = f"; vertical-align: {-picture.depth:.3f}em" if holder.get("display") == "inline" else ""
            image.set("style", f"width: {picture.width:.3f}em{drop}")
        image.tail = holder.tail
        holder.getparent().replace(holder, image)
    for figure in body.xpath(".//*[@data-live]"):
        figure.drop_tag()
    for note in body.find_class("footnote"):
        _tie_to_word(note)
    _without_hanging_spaces(body)

    def font_address(path: Path) -> str:
        return printed.add(path.read_bytes(), "font/sfnt")

    fonts = font_faces(typefaces(document.theme, with_fallbacks=True), font_address)
    printed.html = page(document, body, "\n".join([document.style_sheet("print"), _running_heads(document), *fonts]))
    return printed


def _tie_to_word(note: Element) -> None:
    """Or a footnote's call could start a line."""
    before = note.getprevious()
    holder, side = (note.getparent(), "text") if before is None else (before, "tail")
    start, space, word = (getattr(holder, side) or "").rpartition(" ")
    setattr(holder, side, start + space)
    note.addprevious(tie := element("span", word, class_="tie"))
    tie.tail, note.tail = note.tail, None
    tie.append(note)


def _without_hanging_spaces(body: Element) -> None:
    """Where only the space that ends a run of text overflows the line, WeasyPrint breaks after the first word."""
    for text in body.xpath(".//text()"):
        if text == (bare := text.rstrip(f" \n{NO_BREAK}")) or not bare:
            continue
        holder = text.getparent()
        following = holder.getnext() if text.is_tail else next(iter(holder), None)
        if following is not None and following.tag in _INLINE and following.text:
            is_tied = text.endswith(NO_BREAK) or following.get("href", "").startswith("#")  # as in "table 3"
            following.text = (NO_BREAK if is_tied else " ") + following.text
        elif (following if following is not None else holder.getparent() if text.is_tail else holder).tag in _INLINE:
            continue
        setattr(holder, "tail" if text.is_tail else "text", bare)


def _running_heads(document: Document) -> str:
    numbers = " ".join(f"counter({part})" if at % 2 else quoted(part) for at, part in enumerate(page_label(document)))
    marks = f"@bottom-left {{ content: {quoted(document.page_mark)}; font-weight: 600; }}" if document.marks else ""
    authority, title = map(quoted, running_heads(document))
    is_bare = document.kind == "summary" or "title-page" in document.body.classes
    return (
        f"@page {{ @top-left {{ content: {authority}; }} @top-right {{ content: {title}; }} "
        f"@bottom-right {{ content: {numbers}; }} {marks} }}\n"
        "@page :first { @top-left { content: none; } @top-right { content: none; } "
        f"{'@bottom-right { content: none; }' if is_bare else ''} }}"
    )
