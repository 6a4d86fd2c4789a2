"""An edited Word file as the run of blocks that the document's own tree gives."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.document.origins.pieces import PLAIN, Piece, Splitter, Style
from reportgen.document.tree import element
from reportgen.reading.word import model as word
from reportgen.reading.word.markdown import WEB_ADDRESS
from reportgen.writers.word.baseline import BULLET, Baseline, Fingerprint, Shape, checksum, fingerprint

_OUR_BOOKMARK = re.compile(r"_Ref(0\d{8})")
# What a reference that was inserted in Word shows before its number, as in "Table 3".
_LABELLED = re.compile(r"(\D{0,20}?)(\d+(?:\.\d+)*|\b[A-Z](?:\.\d+)*)")
_NUMBERED = re.compile(r"[^\u2002]{1,24}\u2002")
_SHIFTS = {"subscript": "sub", "superscript": "sup", None: ""}


@dataclass(eq=False)
class Edited:
    shape: Shape
    pieces: list[Piece]
    print: Fingerprint
    comments: frozenset[str] = frozenset()
    # What it holds that no text of a case can, such as a text box.
    foreign: tuple[str, ...] = ()
    is_first_row: bool = False


def edited_blocks(file: word.WordFile, baseline: Baseline, splitter: Splitter) -> list[Edited]:
    return list(_Reader(file, baseline, splitter).blocks(file.blocks))


def _every_run(runs: Iterable[word.Run]) -> Iterator[word.Run]:
    for run in word.flattened(runs):
        yield run
        if isinstance(run, word.Note):
            yield from (inner for each in word.paragraphs_of(run.blocks) for inner in _every_run(each.runs))


def _is_layout(table: word.Table) -> bool:
    """The box around the ruling, an equation beside its number, or the signatories."""
    if len(table.rows) == 1 and len(table.rows[0].cells) == 1 and not table.rows[0].is_header:
        return True
    return any(each.has_style("equation", "signatory") for each in word.paragraphs_of([table]))


def _is_counter(run: word.Run) -> bool:
    return isinstance(run, word.Field) and run.kind == "SEQ"


class _Reader:
    def __init__(self, file: word.WordFile, baseline: Baseline, splitter: Splitter) -> None:
        self._splitter, self._letterhead = splitter, list(baseline.letterhead)
        self._targets: dict[str, str] = {}
        for paragraph in word.paragraphs_of(file.blocks):
            # Word adds a bookmark of its own beside ours when the editor inserts a reference.
            marks = [each.name for each in word.flattened(paragraph.runs) if isinstance(each, word.Mark)]
            numbers = [int(found[1]) for name in marks if (found := _OUR_BOOKMARK.fullmatch(name))]
            if numbers and 0 < numbers[0] <= len(baseline.targets):
                self._targets |= dict.fromkeys(marks, baseline.targets[numbers[0] - 1])
        self._targets |= {f"_Ref{number:09d}": name for number, name in enumerate(baseline.targets, 1)}

    def blocks(self, blocks: Sequence[word.Block]) -> Iterator[Edited]:
        for block in blocks:
            if self._is_letterhead(block):
                continue
            if isinstance(block, word.Paragraph):
                yield from self._paragraph(block)
            elif _is_layout(block):
                yield from self.blocks([each for row in block.rows for cell in row.cells for each in cell.blocks])
            else:
                yield from (self._row(row, not at) for at, row in enumerate(block.rows))

    def _is_letterhead(self, block: word.Block) -> bool:
        if self._letterhead:
            text = "".join(each.text for each in word.paragraphs_of([block]))
            if (own := checksum(["".join(text.split())])) in self._letterhead:
                del self._letterhead[: self._letterhead.index(own) + 1]
                return True
        return False

    def _row(self, row: word.Row, is_first: bool) -> Edited:
        runs: list[Piece] = []
        for cell in row.cells:
            runs += [Piece("", "cell"), *self._joined(cell.blocks)]
        # Bold in a table is the writer's: of a heading, a total or the rate.
        plain = [replace(each, style=each.style._replace(bold=False)) for each in runs[1:]]
        paragraphs = [each for cell in row.cells for each in word.paragraphs_of(cell.blocks)]
        return replace(self._made(Shape("row"), plain, paragraphs), is_first_row=is_first)

    def _joined(self, blocks: Sequence[word.Block]) -> list[Piece]:
        return [piece for each in word.paragraphs_of(blocks) for piece in (*self._pieces(each.runs, PLAIN), Piece(" "))]

    def _paragraph(self, paragraph: word.Paragraph) -> Iterator[Edited]:
        if "TOC" in paragraph.fields or (paragraph.style.startswith("toc ") and paragraph.style[4:].isdigit()):
            return
        runs, shape = list(paragraph.runs), _shape_of(paragraph)
        if any(map(_is_counter, runs)) and re.fullmatch(r"\(\d*\)", paragraph.text.strip()):
            return  # an equation's number
        if shape.role in ("heading", "caption"):
            runs = _without_number(runs)
        made = self._made(shape, list(self._pieces(runs, PLAIN)), [paragraph])
        kinds = [each.kind for each in made.pieces]
        if kinds == ["picture"] or (kinds == ["formula"] and any(map(_is_display, runs))):
            made.shape = Shape("picture" if kinds == ["picture"] else "formula")
            made.print = made.print._replace(shape=made.shape)
        if made.pieces or made.foreign:
            yield made

    def _made(self, shape: Shape, runs: list[Piece], paragraphs: Sequence[word.Paragraph]) -> Edited:
        pieces = self._splitter.split(runs)
        inside = [run for each in paragraphs for run in _every_run(each.runs)]
        comments = frozenset(each.name for each in inside if isinstance(each, word.Mark) and each.kind == "comment")
        foreign = tuple(
            " ".join([each.what, *(f'("{inner.text}")' for inner in word.paragraphs_of(each.blocks) if inner.text)])
            for each in inside
            if isinstance(each, word.Foreign)
        )
        return Edited(shape, pieces, fingerprint(shape, pieces), comments, foreign)

    def _pieces(self, runs: Iterable[word.Run], around: Style) -> Iterator[Piece]:
        for run in runs:
            match run:
                case word.Text(text, letters) if not letters.struck:
                    yield Piece(text, style=Style(letters.bold, letters.italic, _SHIFTS[letters.shift], around.link))
                case word.Note():
                    yield Piece("", "note", inner=self._joined(run.blocks))
                case word.Equation():
                    yield Piece(run.latex, "formula")
                case word.Picture():
                    yield Piece("", "picture")
                case word.Link(address) if WEB_ADDRESS.match(address):
                    yield from self._pieces(run.runs, Style(link=address))
                case word.Link(address) if address[1:] in self._targets:
                    yield from self._reference(address[1:], run.runs)
                case word.Field("REF", (bookmark, *_)) if bookmark in self._targets:
                    yield from self._reference(bookmark, run.runs)
                case word.Link() | word.Field() | word.Control():
                    yield from self._pieces(run.runs, around)

    def _reference(self, bookmark: str, runs: Sequence[word.Run]) -> Iterator[Piece]:
        shown, link = word.text_of(runs), element("a", href=f"#{self._targets[bookmark]}")
        if _OUR_BOOKMARK.fullmatch(bookmark):
            yield Piece(shown, "reference", element=link)
        elif labelled := _LABELLED.fullmatch(shown.strip()):
            yield from (Piece(labelled[1]), Piece(labelled[2], "reference", element=link))
        else:
            yield from self._pieces(runs, PLAIN)


def _is_display(run: word.Run) -> bool:
    return isinstance(run, word.Equation) and run.is_display


def _shape_of(paragraph: word.Paragraph) -> Shape:
    if paragraph.style in ("title", "toc heading"):
        return Shape("heading", int(paragraph.style != "title"))
    if paragraph.level:
        return Shape("heading", paragraph.level)
    if paragraph.has_style("caption"):
        return Shape("caption")
    if (number := paragraph.number) and not paragraph.has_style("numbered paragraph"):
        return Shape("item", number.level + 1, BULLET if number.format == "bullet" else number.label)
    return Shape("text")


def _without_number(runs: list[word.Run]) -> list[word.Run]:
    """Without "Table 3" or "Appendix A", which the build gives."""
    counter = next((at for at, run in enumerate(runs) if _is_counter(run)), None)
    if counter is not None:
        rest, gap = runs[counter + 1 :], re.compile(r"[^\u2002]{0,24}\u2002|[\s.:–-]*")
    else:
        rest, gap = runs, _NUMBERED
    left = found.end() if (found := gap.match(word.text_of(rest))) else 0
    kept: list[word.Run] = []
    for run in rest:
        if left and isinstance(run, word.Text):
            run, left = replace(run, text=run.text[left:]), max(0, left - len(run.text))
        kept.append(run)
    return kept
