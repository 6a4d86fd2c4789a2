"""How tall Word will set each paragraph and each row of a table, in points."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from docx.oxml.ns import qn

from reportgen.writers.word.formatting import Formatting, Settings, flattened, is_set, number, points, size_of
from reportgen.writers.word.lists import LIST_INDENT
from reportgen.writers.word.markup import TWIPS_PER_POINT, Xml

_P, _R, _T, _TBL, _TR, _TC, _PPR = map(qn, ("w:p", "w:r", "w:t", "w:tbl", "w:tr", "w:tc", "w:pPr"))
_MATH = qn("m:oMath")
_WORDS = re.compile(r"[^ –-]*[–-]+ *|[^ ]+ *| +")
_EMU_PER_POINT = 12700
_CELL_MARGINS = 9
# In em of the equation's type: a line, and what an index or a fraction's bar adds.
_MATH_SIZE, _MATH_LINE, _INDEX, _BAR = 12, 1.1, 0.12, 0.15


@dataclass
class Piece:
    """A paragraph or a row."""

    lines: list[float]
    before: float = 0
    after: float = 0
    keeps_with_next: bool = False
    is_whole: bool = False
    starts_page: bool = False
    ends_page: bool = False
    # The height of the notes that it calls, by line.
    notes: dict[int, float] = field(default_factory=dict)
    # What is repeated above it on a new page.
    head: float = 0
    bookmarks: list[str] = field(default_factory=list)


def height_of(pieces: Iterable[Piece]) -> float:
    height, after = 0.0, 0.0
    for piece in pieces:
        height, after = height + max(after, piece.before) + sum(piece.lines), piece.after
    return height + after


class Measurer:
    def __init__(self, formatting: Formatting, footnotes: Sequence[Xml]) -> None:
        self._formatting = formatting
        self._footnotes = {each.get(qn("w:id")): each for each in footnotes}

    def pieces(self, blocks: Iterable[Xml], width: float) -> Iterator[Piece]:
        for block in blocks:
            if block.tag == _TBL:
                yield from self._rows(block)
            elif block.tag == _P and "framePr" not in (settings := self._formatting.of_paragraph(block)):
                yield self._paragraph(block, settings, width)

    def _rows(self, table: Xml) -> Iterator[Piece]:
        head, is_ruled = 0.0, table.find(f"{qn('w:tblPr')}/{qn('w:tblStyle')}") is not None
        for row in table.iterfind(_TR):
            settings, cells = (
                flattened(row.find(qn("w:trPr"))),
                [self._cell(each, is_ruled) for each in row.iterfind(_TC)],
            )
            if not (cells := [each for each in cells if each]):
                continue
            if len(cells) == 1 and not is_ruled:  # a box, which may split
                yield from cells[0]
                continue
            inner = [piece for cell in cells for piece in cell]
            height = max(points(settings, "trHeight"), *map(height_of, cells))
            yield Piece(
                [height],
                keeps_with_next=inner[0].keeps_with_next,
                notes={0: sum(size for piece in inner for size in piece.notes.values())},
                head=head,
                bookmarks=[name for piece in inner for name in piece.bookmarks],
            )
            head += height if "tblHeader" in settings else 0

    def _cell(self, cell: Xml, is_ruled: bool) -> list[Piece]:
        def size(path: str) -> float:
            found = cell.find("/".join(qn(f"w:{step}") for step in f"tcPr/{path}".split("/")))
            return 0 if found is None else points({"w": found.get(qn("w:w"), "")}, "w")

        width = (size("tcW") or 200) - (size("tcMar/left") + size("tcMar/right") or _CELL_MARGINS * is_ruled)
        if pieces := list(self.pieces(cell, width)):
            pieces[0].lines[0] += size("tcMar/top")
            pieces[-1].lines[-1] += size("tcMar/bottom")
        return pieces

    def _paragraph(self, paragraph: Xml, settings: Settings, width: float) -> Piece:
        indent = points(settings, "ind.left", "ind.start")
        if number(settings, "numId") and not indent:
            indent = LIST_INDENT * (number(settings, "ilvl") + 1)
        room = max(10, width - indent - points(settings, "ind.right", "ind.end"))
        piece = Piece(
            [0],
            points(settings, "spacing.before"),
            points(settings, "spacing.after"),
            is_set(settings, "keepNext"),
            is_set(settings, "keepLines"),
            is_set(settings, "pageBreakBefore"),
            bookmarks=[each.get(qn("w:name")) for each in paragraph.iterfind(qn("w:bookmarkStart"))],
        )
        used = points(settings, "ind.firstLine")
        for word, ink, height in self._words(paragraph, settings, piece, width):
            if word is None or (used and used + ink > room):
                piece.lines.append(0)
                used = 0
            used += word or 0
            piece.lines[-1] = max(piece.lines[-1], height)
        plain = size_of(settings) * self._formatting.font(settings.get("font", "")).line
        piece.lines = [_spaced(each or plain, plain, settings) for each in piece.lines]
        return piece

    def _words(
        self, holder: Xml, around: Settings, piece: Piece, width: float
    ) -> Iterator[tuple[float | None, float, float]]:
        """The width of each, with and without its space, and its height. A line break has no width."""
        for child in holder:
            if child.tag == _MATH:
                length = 0.55 * _MATH_SIZE * len("".join(each.text or "" for each in child.iter(qn("m:t"))))
                yield min(length, width / 2), 0, _MATH_SIZE * _math_height(child)
            elif child.tag == _R:
                yield from self._in_run(child, self._formatting.of_run(child, around), piece, width)
            elif child.tag != _PPR:
                yield from self._words(child, around, piece, width)

    def _in_run(
        self, run: Xml, settings: Settings, piece: Piece, width: float
    ) -> Iterator[tuple[float | None, float, float]]:
        font, size = self._formatting.font(settings.get("font", "")), size_of(settings)
        small = size * (0.6 if "vertAlign" in settings else 1)
        for each in run:
            if each.tag == _T:
                for word in _WORDS.findall(each.text or ""):
                    yield small * font.width(word), small * font.width(word.rstrip(" ")), size * font.line
            elif each.tag == qn("w:br") and each.get(qn("w:type")) == "page":
                piece.ends_page = True
            elif each.tag == qn("w:br"):
                yield None, 0, size * font.line
            elif each.tag == qn("w:footnoteReference"):
                line, note = len(piece.lines) - 1, self._footnotes[each.get(qn("w:id"))]
                piece.notes[line] = piece.notes.get(line, 0) + height_of(self.pieces(note, max(width, 400)))
            elif (extent := each.find(f"{qn('wp:inline')}/{qn('wp:extent')}")) is not None:
                across, down = (_emu(extent.get(side, "")) for side in ("cx", "cy"))
                yield across, across, down


def _emu(text: str) -> float:
    return int(text) / _EMU_PER_POINT if text.isdecimal() and len(text) < 9 else 0


def _spaced(height: float, plain: float, settings: Settings) -> float:
    line, rule = number(settings, "spacing.line", default=240), settings.get("spacing.lineRule", "auto")
    if rule == "auto":
        return height + plain * (line / 240 - 1)
    return line / TWIPS_PER_POINT if rule == "exact" else max(height, line / TWIPS_PER_POINT)


def _math_height(part: Xml) -> float:
    name: str = part.tag.rpartition("}")[2]
    if name == "r" or name.endswith("Pr"):
        return _MATH_LINE * (name == "r")
    heights = [_math_height(each) for each in part] or [0]
    if name in ("f", "m"):
        return sum(heights) + _BAR
    if name in ("nary", "limLow", "limUpp"):
        return max(heights) + (1.6 if name == "nary" else 0.7)
    return max(heights) + _INDEX * name.startswith("sS")
