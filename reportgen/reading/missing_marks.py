"""Numbers such as -99.99 that stand for a missing value."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from reportgen.patterns import deferred
from reportgen.reading import words
from reportgen.reading.grid import Grid
from reportgen.reading.numbers import readings

_NINES = deferred(r"(?<![\w.,])[-−–]?9{2,}(?:[.,]9+)?(?![.,]?\d| ?%)")
_EDGE_ROWS = 50


def without_marks(grid: Grid, stated: str | None) -> Grid:
    """Takes out the marks that the case states, or else those that the file's own notes declare."""
    marks = {stated} if stated else _declared(grid)
    if not marks:
        return grid
    values = {number.value for mark in marks for number in readings(mark).values()}

    def is_mark(cell: str) -> bool:
        return cell in marks or (bool(values) and any(each.value in values for each in readings(cell).values()))

    return replace(grid, rows=tuple(tuple(".." if is_mark(cell) else cell for cell in row) for row in grid.rows))


def _declared(grid: Grid) -> set[str]:
    marks = set()
    for row in (*grid.rows[:_EDGE_ROWS], *grid.rows[-_EDGE_ROWS:]):
        line = " ".join(row)
        is_note = all(_NINES.fullmatch(cell) or not readings(cell) for cell in row)
        if is_note and words.MISSING_NOTE.search(line):
            marks.update(_NINES.findall(line))
    return marks


def suspected_mark(values: Sequence[Decimal | None]) -> int | None:
    """The position of a value that is all nines and far from the rest."""
    nines = {at: value for at, value in enumerate(values) if value and _NINES.fullmatch(f"{value.normalize():f}")}
    largest = max((abs(value) for at, value in enumerate(values) if value and at not in nines), default=None)
    for at, value in nines.items() if largest else ():
        is_customary = value <= Decimal("-99.99")
        if largest and abs(value) > largest * (1 if is_customary else 5):
            return at
    return None
