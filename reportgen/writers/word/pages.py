"""Word's sections: page size, margins, running heads and page numbers."""

from docx.document import Document as Word
from docx.oxml.ns import qn

from reportgen.document.exhibits.look import A4, POINTS_PER_MM, text_width
from reportgen.document.tree import Document
from reportgen.writers.page import page_label, running_heads
from reportgen.writers.word.letterhead import Letterhead
from reportgen.writers.word.markup import Content, Xml, field, node, paragraph, run, spacer, tab, tabs, twips


class Pages:
    def __init__(self, word: Word, document: Document, letterhead: Letterhead | None) -> None:
        self._word, self._document, self._letterhead = word, document, letterhead
        self.is_landscape, self._is_first = document.is_landscape, True
        # The headers and footers so far.
        self.margins: list[Xml] = []

    @property
    def width(self) -> float:
        """Of the text, in points."""
        return text_width(self._document.theme, self.is_landscape)

    def turn(self, landscape: bool) -> Xml | None:
        """The paragraph that ends the section so far, if the page changes."""
        if landscape == self.is_landscape:
            return None
        (ending := spacer(1))[0].append(self.last())
        self.is_landscape = landscape
        return ending

    def last(self) -> Xml:
        """The properties of the section that ends here."""
        is_first, self._is_first = self._is_first, False
        has_even = self._letterhead and "header even" in self._letterhead.template.margins
        kinds = ["default"] + ["first"] * is_first + ["even"] * bool(has_even)
        sizes = self._sizes()
        return node(
            "sectPr",
            [self._margin(side, pages) for pages in kinds for side in ("header", "footer")],
            node("type", val="nextPage"),
            node("pgSz", w=sizes.pop("w"), h=sizes.pop("h"), orient="landscape" if self.is_landscape else "portrait"),
            node("pgMar", **sizes),
            node("titlePg") if is_first else None,
        )

    def _sizes(self) -> dict[str, int]:
        if self._letterhead and not self.is_landscape:
            return dict(self._letterhead.template.page)
        paper = zip("wh", reversed(A4) if self.is_landscape else A4, strict=True)
        sizes = {name: twips(size * POINTS_PER_MM) for name, size in (*paper, *self._document.theme.style.margins)}
        if self._letterhead:
            return self._letterhead.template.page | sizes | {"gutter": 0}
        return (
            sizes
            | {"header": 520, "footer": 520, "gutter": 0}
            | dict.fromkeys(("top", "bottom") * self.is_landscape, 1000)
        )

    def _margin(self, side: str, pages: str) -> Xml:
        part, key = self._word.part.add_header_part() if side == "header" else self._word.part.add_footer_part()
        given = self._letterhead.margin(f"{side} {pages}", part) if self._letterhead else []
        own = self._footer(pages) if side == "footer" else None if given else self._header(pages)
        line = paragraph(side.capitalize(), own, settings=tabs(("right", self.width)))
        part.element[:] = [line, *given] if own or not given else given
        self.margins.append(part.element)
        reference = node(f"{side}Reference", type=pages)
        reference.set(qn("r:id"), key)
        return reference

    def _header(self, pages: str) -> list[Content] | None:
        authority, title = running_heads(self._document)
        return None if pages == "first" or self._document.kind == "summary" else [run(authority), tab(), run(title)]

    def _footer(self, pages: str) -> list[Content] | None:
        """Beside a template's own, only what that lacks: the mark of a draft, and the page's number."""
        document, letterhead = self._document, self._letterhead
        is_bare = document.kind == "summary" or (pages == "first" and "title-page" in document.body.classes)
        is_left_to_template = letterhead and (pages == "first" or letterhead.counts_pages(pages))
        label = [
            field("NUMPAGES" if part == "pages" else "PAGE", run("1")) if at % 2 else run(part)
            for at, part in enumerate([] if is_bare or is_left_to_template else page_label(document))
        ]
        return [run(document.page_mark, style=node("b")), tab(), label] if label or document.page_mark else None
