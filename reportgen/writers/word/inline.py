"""What stands inside a paragraph: text, emphasis, footnotes, cross-references, formulas and pictures."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import PIL.Image
import resvg_py
from docx.document import Document as Word
from docx.shared import Pt

from reportgen.case.images import SVG
from reportgen.document.exhibits.drawing import draw
from reportgen.document.exhibits.look import POINTS_PER_MM, Look, text_width
from reportgen.document.tree import Document, Element
from reportgen.errors import refusal
from reportgen.writers.word.equations import to_omml
from reportgen.writers.word.markup import Content, Xml, field, node, paragraph, proofing, run

_PIXELS_PER_POINT = 4
_SPACES = re.compile(r"[ \t\r\n]+")


@dataclass(frozen=True)
class Letters:
    style: str | None = None
    bold: bool = False
    italic: bool = False
    shift: str | None = None
    language: str | None = None
    size: float | None = None

    def settings(self) -> Content:
        return [
            node("rStyle", val=self.style) if self.style else None,
            node("b") if self.bold else None,
            node("i") if self.italic else None,
            node("sz", val=int(2 * self.size)) if self.size else None,
            node("vertAlign", val=self.shift) if self.shift else None,
            proofing(self.language) if self.language else None,
        ]


_EFFECTS = {
    "strong": {"bold": True},
    "em": {"italic": True},
    "var": {"italic": True},
    "sub": {"shift": "subscript"},
    "sup": {"shift": "superscript"},
}


class Inline:
    def __init__(self, word: Word, document: Document) -> None:
        self._word, self._document = word, document
        self._targets = {each.get("id"): each for each in document.body.xpath(".//*[@id]")}
        # Word allows 40 plain characters in a name, and hides one that starts with an underscore.
        self._bookmarks = {name: number for number, name in enumerate(self._targets, 1)}
        self._pictures = 0
        self.footnotes: list[Xml] = []

    def bookmark_name(self, identifier: str) -> str:
        return f"_Ref{self._bookmarks[identifier]:09d}"

    def bookmarked(self, target: Element, content: Content) -> Content:
        if not (name := target.get("id")):
            return content
        number = self._bookmarks[name]
        return [
            node("bookmarkStart", id=number, name=self.bookmark_name(name)),
            content,
            node("bookmarkEnd", id=number),
        ]

    def runs(
        self, holder: Element, parts: list[Element | str] | None = None, letters: Letters | None = None
    ) -> list[Content]:
        """The holder's content, or the given parts of it, with white space collapsed as HTML does."""
        own = holder.xpath("string(ancestor-or-self::*[@lang][1]/@lang)")
        letters = replace(letters or Letters(), language=own if own != self._document.language.tag else None)
        pieces = list(self._pieces(contents_of(holder) if parts is None else parts, letters))
        made: list[Content] = []
        last_text = max(
            (at for at, piece in enumerate(pieces) if not isinstance(piece, tuple) or piece[0].strip(" ")), default=-1
        )
        is_after_space = True
        for at, piece in enumerate(pieces[: last_text + 1]):
            if not isinstance(piece, tuple):
                made.append(piece)
                is_after_space = piece is not None and not isinstance(piece, list) and piece.find("{*}br") is not None
                continue
            text = piece[0].lstrip(" ") if is_after_space else piece[0]
            if text := text.rstrip(" ") if at == last_text else text:
                made.append(run(text, style=piece[1].settings()))
                is_after_space = text.endswith(" ")
        return made

    def _pieces(self, parts: list[Element | str], letters: Letters) -> Iterator[tuple[str, Letters] | Xml | list[Xml]]:
        for part in parts:
            if isinstance(part, str):
                yield _SPACES.sub(" ", part), letters
            elif part.tag == "br":
                yield run(node("br"))
            elif part.tag == "math":
                yield to_omml(part)
            elif part.tag == "img":
                yield self.picture(part)
            elif "footnote" in part.classes:
                yield self._footnote(part)
            elif part.tag == "a" and part.get("href"):
                yield self._link(part, letters)
            else:
                inner = replace(letters, language=part.get("lang") or letters.language, **_EFFECTS.get(part.tag, {}))  # type: ignore[arg-type]
                is_key = part.tag == "strong" and "result" in part.getparent().getparent().classes
                yield from self._pieces(contents_of(part), replace(inner, style="KeyFigure") if is_key else inner)

    def _link(self, link: Element, letters: Letters) -> list[Xml]:
        address = link.get("href")
        if not address.startswith("#"):
            target = address.replace('"', "%22").replace("\\", "%5C")
            return field(f'HYPERLINK "{target}"', self.runs(link, letters=replace(letters, style="Hyperlink")))
        shown = run(link.text_content(), style=letters.settings())
        if (target := self._targets.get(address[1:])) is None:
            return [shown]
        # The bookmark holds the number itself, except where Word's own list supplies it.
        switch = "\\r \\h" if target.tag == "section" and is_listed(target) else "\\h \\* MERGEFORMAT"
        return field(f"REF {self.bookmark_name(address[1:])} {switch}", shown)

    def _footnote(self, note: Element) -> Xml:
        number, mark = len(self.footnotes) + 1, Letters("FootnoteReference")
        text = paragraph("FootnoteText", run(node("footnoteRef"), style=mark.settings()), run(" "), self.runs(note))
        self.footnotes.append(node("footnote", text, id=number))
        return run(node("footnoteReference", id=number), style=mark.settings())

    def picture(self, image: Element) -> Xml:
        document = self._document
        fonts = tuple(str(path) for path in document.theme.headings.files.values())
        if image.get("data-chart") is not None:
            width = min(float(image.get("data-width")), text_width(document.theme))
            content = _rasterised(
                draw(document.shapes[int(image.get("data-chart"))], Look.of(document.theme), width), width, fonts
            )
        else:
            own = document.images[int(image.get("data-image"))]
            most = (
                (60 * POINTS_PER_MM, 13 * POINTS_PER_MM)
                if "logo" in image.classes
                else (text_width(document.theme), 160 * POINTS_PER_MM)
            )
            content = (
                _rasterised(own.content.decode(), most[0], fonts) if own.media_type == SVG else _as_png(own.content)
            )
            with PIL.Image.open(io.BytesIO(content)) as opened:
                width = min(most[0], most[1] * opened.width / opened.height, opened.width * 0.75)
        inline = self._word.part.new_pic_inline(io.BytesIO(content), Pt(width), None)
        # Where these are not given, LibreOffice adds a space that pushes a full-width picture into the margin.
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        self._pictures += 1
        inline.docPr.attrib.update(
            {"id": str(self._pictures), "name": f"Picture {self._pictures}", "descr": image.get("alt", "")}
        )
        return run(node("drawing", inline))


def contents_of(holder: Element) -> list[Element | str]:
    return [holder.text or "", *(part for child in holder for part in (child, child.tail or ""))]


def is_listed(section: Element) -> bool:
    """Whether Word's heading list numbers it. Appendices count with a field instead."""
    number = section.xpath("string(*[1]/span[@class='number']/@data-number)")
    return bool(number) and number[0].isdigit()


@lru_cache(maxsize=256)
def _rasterised(svg: str, width: float, fonts: tuple[str, ...]) -> bytes:
    try:
        return bytes(
            resvg_py.svg_to_bytes(
                svg_string=svg,
                width=round(width * _PIXELS_PER_POINT),
                dpi=96,
                skip_system_fonts=True,
                font_files=list(fonts),
            )
        )
    except ValueError as error:
        raise refusal("docx", f"an SVG picture cannot be drawn ({error}). Save it as PNG.") from None


def _as_png(content: bytes) -> bytes:
    """python-docx knows only some kinds of JPEG."""
    with PIL.Image.open(io.BytesIO(content)) as image:
        if image.format == "PNG" or content[6:10] in (b"JFIF", b"Exif"):
            return content
        image.save(converted := io.BytesIO(), "PNG")
    return converted.getvalue()
