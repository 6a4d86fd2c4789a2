"""An estimate of where Word breaks the pages. It fills in the contents, for a reader who does not update them."""

from collections.abc import Iterator, Sequence

from docx.document import Document as Word
from docx.oxml.ns import qn

from reportgen.writers.word.formatting import points
from reportgen.writers.word.markup import Xml
from reportgen.writers.word.measuring import Measurer, Piece, height_of

# The rule above a page's footnotes, with its space.
_SEPARATOR = 7
# No paragraph leaves fewer lines on a page.
_LEAST_LINES = 2


def paginate(word: Word, measurer: Measurer, fullness: float = 1) -> int:
    """Writes the estimate into the fields that show pages, and returns how many there are.

    `fullness` is the share of each page that is counted on.
    """
    pages = _Pages()
    for section, blocks in _sections(word.element.body):
        sizes = {key.rpartition("}")[2]: value for each in section for key, value in each.items()}
        width = points(sizes, "w") - sum(points(sizes, side) for side in ("left", "right", "gutter"))
        rooms = {kind: fullness * _room(word, section, sizes, kind, measurer, width) for kind in ("first", "default")}
        pages.fill(list(measurer.pieces(blocks, width)), rooms["default" if pages.count else "first"], rooms["default"])
    for code in word.element.body.iter(qn("w:instrText")):
        kind, name, *_ = [*str(code.text).split(), ""]
        if kind == "PAGEREF":
            code.getparent().getnext().getnext().find(qn("w:t")).text = str(pages.of_bookmark[name])
    return pages.count


def _sections(body: Xml) -> Iterator[tuple[Xml, list[Xml]]]:
    blocks: list[Xml] = []
    for block in body:
        blocks.append(block)
        section = block if block.tag == qn("w:sectPr") else block.find(f"{qn('w:pPr')}/{qn('w:sectPr')}")
        if section is not None:
            yield section, blocks
            blocks = []


def _room(word: Word, section: Xml, sizes: dict[str, str], kind: str, measurer: Measurer, width: float) -> float:
    """A header that is taller than the margin pushes the text down."""
    room = points(sizes, "h")
    for side, margin in ("header", "top"), ("footer", "bottom"):
        reference = section.find(f"{qn(f'w:{side}Reference')}[@{qn('w:type')}='{kind}']")
        blocks = [] if reference is None else word.part.related_parts[reference.get(qn("r:id"))].element
        room -= max(abs(points(sizes, margin)), points(sizes, side) + height_of(measurer.pieces(blocks, width)))
    return room


class _Pages:
    def __init__(self) -> None:
        self.count = 0
        self.of_bookmark: dict[str, int] = {}
        self._room = self._left = self._after = 0.0
        self._is_empty = self._has_notes = False

    def fill(self, pieces: Sequence[Piece], first_room: float, room: float) -> None:
        """With a section, which starts on a new page."""
        self._room = room
        self._turn()
        self._left, self._after = first_room, 0
        for at, piece in enumerate(pieces):
            opens_chain = not at or not pieces[at - 1].keeps_with_next
            need = self._need(pieces, at)
            is_hopeless = need > room or not opens_chain
            if not self._is_empty and (piece.starts_page or (need > self._left and not is_hopeless)):
                self._turn(piece.head)
            self._place(piece)
            if piece.ends_page:
                self._turn()

    def _turn(self, head: float = 0) -> None:
        self.count += 1
        self._left, self._is_empty, self._has_notes = self._room - head, True, False

    def _need(self, pieces: Sequence[Piece], at: int) -> float:
        """What must stand on one page: the pieces that keep with the next, and the start of the one after."""
        need, after, notes = 0.0, self._after, 0.0
        for piece in (pieces[each] for each in range(at, len(pieces))):
            is_whole = piece.is_whole or piece.keeps_with_next or len(piece.lines) < 2 * _LEAST_LINES
            lines = piece.lines if is_whole else piece.lines[:_LEAST_LINES]
            need, after = need + max(after, piece.before) + sum(lines), piece.after
            notes += sum(size for line, size in piece.notes.items() if line < len(lines))
            if not piece.keeps_with_next or need > self._room:
                break
        return need + notes + _SEPARATOR * (bool(notes) and not self._has_notes)

    def _place(self, piece: Piece) -> None:
        if not self._is_empty or self.count == 1:
            self._left -= max(self._after, piece.before)
        for at, line in enumerate(piece.lines):
            notes = piece.notes.get(at, 0)
            last_lines = sum(piece.lines[at + 1 :]) if at == len(piece.lines) - _LEAST_LINES and at else 0
            if line + last_lines + notes > self._left and not self._is_empty:
                self._turn(piece.head)
            if not at:
                self.of_bookmark |= dict.fromkeys(piece.bookmarks, self.count)
            self._left -= line + notes + _SEPARATOR * (bool(notes) and not self._has_notes)
            self._is_empty, self._has_notes = False, self._has_notes or bool(notes)
        self._after = piece.after
