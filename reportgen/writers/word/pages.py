"""Word's sections: page size, margins, columns, running heads and page numbers."""

from docx.document import Document as Word
from docx.oxml.ns import qn

from reportgen.document.exhibits.look import A4, POINTS_PER_MM, text_width
from reportgen.document.tree import Document
from reportgen.writers.page import page_label, running_heads
from reportgen.writers.word.markup import Content, Xml, field, node, paragraph, run, tab, tabs, twips

COLUMN_GAP = 14


class Pages:
    def __init__(self, word: Word, document: Document) -> None:
        self._word, self._document = word, document
        self.is_landscape, self._columns, self._is_first = document.is_landscape, 1, True

    @property
    def width(self) -> float:
        """Of the text, in points."""
        whole = text_width(self._document.theme, self.is_landscape)
        return (whole - COLUMN_GAP * (self._columns - 1)) / self._columns

    def turn(self, landscape: bool, columns: int = 1) -> Xml | None:
        """The paragraph that ends the section so far, if the page changes."""
        if (landscape, columns) == (self.is_landscape, self._columns):
            return None
        ending = paragraph("Normal", settings=[node("spacing", line=20, lineRule="exact"), self.last()])
        self.is_landscape, self._columns = landscape, columns
        return ending

    def last(self) -> Xml:
        """The properties of the section that ends here."""
        document, margins = self._document, self._document.theme.style.margins
        is_first, self._is_first = self._is_first, False
        authority, title = running_heads(document)
        is_bare = document.kind == "summary"
        references = [
            self._margin("header", "default", [] if is_bare else [run(authority), tab(), run(title)]),
            self._margin("footer", "default", self._footer(not is_bare)),
        ]
        if is_first:
            is_numbered = not is_bare and "title-page" not in document.body.classes
            references += [
                self._margin("header", "first", []),
                self._margin("footer", "first", self._footer(is_numbered)),
            ]
        width, height = (twips(side * POINTS_PER_MM) for side in (reversed(A4) if self.is_landscape else A4))
        sides = {side: twips(size * POINTS_PER_MM) for side, size in margins}
        return node(
            "sectPr",
            references,
            node("type", val="continuous" if self._columns > 1 else "nextPage"),
            node("pgSz", w=width, h=height, orient="landscape" if self.is_landscape else "portrait"),
            node(
                "pgMar",
                **(sides | ({"top": 1000, "bottom": 1000} if self.is_landscape else {})),
                header=520,
                footer=520,
                gutter=0,
            ),
            node("cols", num=self._columns, space=twips(COLUMN_GAP), sep=int(self._columns > 1)),
            node("titlePg") if is_first else None,
        )

    def _footer(self, is_numbered: bool) -> Content:
        parts = page_label(self._document) if is_numbered else []
        label = [
            field("NUMPAGES" if part == "pages" else "PAGE", run("1")) if at % 2 else run(part)
            for at, part in enumerate(parts)
        ]
        return [run(self._document.page_mark, style=node("b")), tab(), label]

    def _margin(self, side: str, pages: str, content: Content) -> Xml:
        part, key = self._word.part.add_header_part() if side == "header" else self._word.part.add_footer_part()
        width = text_width(self._document.theme, self.is_landscape)
        part.element[:] = [paragraph(side.capitalize(), content, settings=tabs(("right", width)))]
        reference = node(f"{side}Reference", type=pages)
        reference.set(qn("r:id"), key)
        return reference
