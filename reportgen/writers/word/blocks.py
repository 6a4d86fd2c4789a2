"""The tree's blocks become Word's paragraphs and tables."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from reportgen.document.exhibits.look import tint
from reportgen.document.origins.blocks import is_stacked
from reportgen.document.tree import HEADINGS, Document, Element
from reportgen.language.language import plain
from reportgen.writers.arrangement import share_of
from reportgen.writers.word.equations import to_omml
from reportgen.writers.word.inline import Inline, Letters, contents_of, is_listed
from reportgen.writers.word.lists import LEVELS, LIST_INDENT, Lists, in_list
from reportgen.writers.word.markup import (
    Content,
    Xml,
    field,
    field_end,
    field_start,
    node,
    paragraph,
    put,
    run,
    spacer,
    tab,
    twips,
)
from reportgen.writers.word.pages import Pages
from reportgen.writers.word.styles import TERM_INDENT
from reportgen.writers.word.tables import COLUMN_MARGIN, beside_number, make_box, make_columns, make_table, side_by_side

_BLOCKS = {*HEADINGS, "p", "ul", "ol", "dl", "div", "figure", "table", "section", "blockquote"}
_STYLES = {
    "authority": "Authority",
    "address": "Address",
    "recipients": "Recipients",
    "kind": "DocumentKind",
    "subject": "Subtitle",
    "notice": "Notice",
    "fallback": "Notice",
    "note": "TableNote",
    "proposal": "Proposal",
    "signatory": "Signatory",
    "cited": "NumberedParagraph",
}
_KEPT_WITH_NEXT = {"lead", "opening", "respondent", "fallback"}
# In characters, which fill about a quarter of a page.
_LONGEST_WHOLE_BOX = 800
_MOST_ENTRIES = 24


class Blocks:
    def __init__(self, document: Document, inline: Inline, lists: Lists, pages: Pages, table_size: float) -> None:
        self._document, self._inline, self._lists, self._pages = document, inline, lists, pages
        self._table_size, self._share = table_size, 1.0
        self._made: list[Xml] = []

    @property
    def _width(self) -> float:
        """Of the page's text, or of a language's column."""
        return self._pages.width * self._share - 2 * COLUMN_MARGIN * (self._share < 1)

    def write(self) -> list[Xml]:
        for each in self._inside(self._document.body):
            self._made += _present([each])
        return self._made

    def _keep_with_text(self) -> None:
        """What comes next stays on the page of the last words so far."""
        for each in reversed(self._made):
            _keep_with_next(each)
            if each.find(".//{*}t") is not None:
                return

    def _inside(self, holder: Element, style: str = "BodyText", depth: int = 0) -> Iterator[Xml | None]:
        for is_signatory, blocks in groupby(holder, lambda block: "signatory" in block.classes):
            made = (each for block in blocks for each in self._block(block, style, depth))
            yield from (side_by_side(_present(made), self._width), spacer()) if is_signatory else made

    def _block(self, block: Element, style: str, depth: int) -> Iterator[Xml | None]:
        """`depth` counts the lists around it."""
        classes = set(block.classes)
        if block.tag == "section" and block.getparent().tag == "main":
            yield self._pages.turn("landscape" in classes)
        if "signature" in classes:
            self._keep_with_text()
        if "operative" in classes:
            yield from self._box(block, style, depth)
        elif block.tag in HEADINGS:
            yield self._heading(block)
        elif block.tag in ("p", "figcaption", "caption"):
            yield self._paragraph(block, style, depth)
        elif block.tag in ("ul", "ol"):
            yield from self._contents(block) if "contents" in classes else self._list(block, depth)
        elif block.tag == "dl":
            yield from self._terms(block)
        elif block.tag == "table":
            yield from self._table(block)
        elif block.tag == "img":
            yield paragraph(
                "Picture",
                self._inline.picture(block),
                settings=node("keepNext") if block.getnext() is not None else None,
            )
        elif "equation" in classes:
            yield from self._equation(block)
        elif "columns" in classes:
            yield from self._columns(block)
        else:
            inner = "Result" if "result" in classes else "Quote" if block.tag == "blockquote" else style
            yield from self._inside(block, inner, depth)
        if block.tag == "header" and "title-page" in self._document.body.classes:
            yield paragraph("Normal", run(node("br", type="page")))

    def _box(self, block: Element, style: str, depth: int) -> Iterator[Xml]:
        inner = _present(self._list(block, depth) if block.tag in ("ol", "ul") else self._inside(block, style, depth))
        if len(block.text_content()) < _LONGEST_WHOLE_BOX:
            for each in inner[:-1]:
                _keep_with_next(each)
        ending = None if inner and inner[-1].tag.endswith("}p") else spacer()  # a cell ends with a paragraph
        yield make_box([inner, ending], self._width, self._document.theme.style.accent)
        yield spacer()

    def _after_number(self, holder: Element) -> list[Content]:
        parts = contents_of(holder)
        return self._inline.runs(holder, parts[2:] if _number_of(holder) is not None else parts)

    def _counted(self, holder: Element, target: Element, form: str) -> Content:
        """A label such as "Table 3", whose number is a field that Word counts and a reference can name."""
        if (number := _number_of(holder)) is None:
            return self._inline.bookmarked(target, self._inline.runs(holder))
        before, digits, after = number.text.rpartition(number.get("data-number"))
        counter = _counter(before + after, form, digits) if form else run(digits)
        return [
            run(before),
            self._inline.bookmarked(target, counter),
            run(f"{after}\u2002"),
            self._after_number(holder),
        ]

    def _heading(self, heading: Element) -> Xml:
        section, level = heading.getparent(), int(heading.tag[1]) - 1
        if not level:
            return paragraph("Title", self._inline.runs(heading))
        if section.get("id") == "contents":
            return paragraph("TOCHeading", self._inline.bookmarked(section, self._inline.runs(heading)))
        if is_listed(section):
            return paragraph(f"Heading{level}", self._inline.bookmarked(section, self._after_number(heading)))
        content = self._counted(heading, section, "ALPHABETIC" if level == 1 else "")
        return paragraph(f"Heading{level}", content, settings=[in_list(0), node("ind", left=0, firstLine=0)])

    def _paragraph(self, block: Element, style: str, depth: int) -> Xml:
        if block.tag != "p":
            figure = next(block.iterancestors("figure"), block)
            return paragraph(
                "Caption",
                self._counted(block, figure, "ARABIC"),
                settings=self._beside(block),
            )
        classes = set(block.classes)
        signature = next((each for each in block.iterancestors() if "signature" in each.classes), None)
        is_signing = signature is not None and block is not signature.findall(".//p")[-1]
        settings = [
            node("keepNext") if classes & _KEPT_WITH_NEXT or is_signing else None,
            node("ind", left=twips(LIST_INDENT * depth)) if depth else self._beside(block),
        ]
        own = next((name for key, name in _STYLES.items() if key in classes), style)
        return paragraph(own, self._after_number(block), settings=settings)

    def _beside(self, block: Element) -> Xml | None:
        """The indent that keeps a caption or a note as narrow as its table."""
        share = share_of(next(block.iterancestors("figure"), block))
        return node("ind", right=twips(self._width * (1 - share))) if share < 1 else None

    def _list(self, block: Element, depth: int) -> Iterator[Xml | None]:
        level, is_plain = min(depth, LEVELS - 1), "references" in block.classes
        style = "Reference" if is_plain else "ListBullet" if block.tag == "ul" else "ListNumber"
        for item, number in zip(block, self._lists.numbers_for(block, level), strict=True):
            opening, rest = self._opening(item)
            yield paragraph(style, opening, settings=None if is_plain else in_list(number, level))
            for inner in rest:
                yield from self._block(inner, "ListContinue", depth + 1)

    def _opening(self, item: Element) -> tuple[Content, list[Element]]:
        """An item's first paragraph, with or without a <p>, and the blocks after it."""
        blocks = [each for each in item if each.tag in _BLOCKS]
        own = self._inline.runs(
            item, [part for part in contents_of(item) if isinstance(part, str) or part.tag not in _BLOCKS]
        )
        if not own and blocks and blocks[0].tag == "p":
            return self._inline.runs(blocks[0]), blocks[1:]
        return own, blocks

    def _terms(self, block: Element) -> Iterator[Xml | None]:
        for term, definition in zip(block.iterfind("dt"), block.iterfind("dd"), strict=False):
            opening, rest = self._opening(definition)
            name = self._inline.runs(term, letters=Letters(bold=is_stacked(block)))
            yield (
                paragraph("BodyText", name, run(node("br")), opening)
                if is_stacked(block)
                else paragraph("Term", name, tab(), opening)
            )
            for inner in rest:
                yield paragraph("ListContinue", self._inline.runs(inner), settings=node("ind", left=twips(TERM_INDENT)))

    def _table(self, table: Element) -> Iterator[Xml | None]:
        house = self._document.theme.style
        if (caption := table.find("caption")) is not None:
            yield self._paragraph(caption, "", 0)
        yield make_table(
            table,
            self._inline,
            self._width * share_of(table.getparent()) * share_of(table),
            self._table_size,
            house.accent,
            house.ink,
        )
        if table.getnext() is None or table.getnext().tag == "table":  # or Word would join it to what follows
            yield spacer()

    def _equation(self, block: Element) -> Iterator[Xml]:
        """Alone in its paragraph, or Word would set it as small as one in a line of text."""
        shown = paragraph("Equation", node("m:oMathPara", to_omml(block.find("math"))))
        if (number := block.find("span")) is None:
            yield shown
            return
        # Translators: The label that Word offers for an equation under Insert Caption.
        label = plain(self._document.language.say("Equation"))
        counter = self._inline.bookmarked(block, _counter(label, "ARABIC", number.get("data-number")))
        beside = paragraph("Equation", run("("), counter, run(")"), settings=node("jc", val="right"))
        yield beside_number(shown, beside, self._width)
        following = block.getnext()
        if following is None or following.tag != "p":  # or Word would join it to a table that follows
            yield spacer(1)

    def _contents(self, block: Element) -> Iterator[Xml]:
        """The page numbers are filled in last, by `paginate`."""
        # LibreOffice cannot set them in columns, so long contents name the chapters alone.
        depth = 1 if len(block) > _MOST_ENTRIES else 2
        entries = [entry for entry in block if depth == 2 or "level-2" not in entry.classes]
        for entry in entries:
            link, number = entry[0], _number_of(entry[0])
            name = self._inline.bookmark_name(link.get("href")[1:])
            label = (
                None if number is None else [run(number.text), run("\u2002") if "appendix" in entry.classes else tab()]
            )
            content = node(
                "hyperlink", label, self._after_number(link), tab(), field(f"PAGEREF {name} \\h", run("")), anchor=name
            )
            start = field_start(f'TOC \\o "1-{depth}" \\h \\z \\u') if entry is entries[0] else None
            style = "TOC2" if "level-2" in entry.classes else "TOC1"
            yield paragraph(style, start, content, field_end() if entry is entries[-1] else None)

    def _columns(self, block: Element) -> Iterator[Xml]:
        """Cells, since text that overflowed one of Word's columns would run on into the next language's."""
        self._share = 1 / len(block)
        cells = [[*_present(self._inside(column)), spacer(1)] for column in block]
        self._share = 1
        yield make_columns(cells, self._width, tint(self._document.theme.style.ink, 0.22))
        yield spacer(1)


def _present(made: Iterable[Xml | None]) -> list[Xml]:
    return [each for each in made if each is not None]


def _counter(label: str, form: str, shown: str) -> list[Xml]:
    """Word counts by the label, so a caption that the user inserts must have the same word as ours."""
    name = "_".join(re.findall(r"[^\W\d_]+", label)) or "Number"
    return field(f"SEQ {name} \\* {form}", run(shown))


def _keep_with_next(made: Xml) -> None:
    """Of a table, its last paragraph."""
    put(list(made.iter("{*}pPr"))[-1], node("keepNext"))


def _number_of(holder: Element) -> Element | None:
    return holder[0] if len(holder) and not holder.text and "number" in holder[0].classes else None
