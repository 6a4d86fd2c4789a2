"""The common shape of every file format: numbered rows of text cells."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, NamedTuple

from reportgen import limits
from reportgen.errors import refusal, suggestion
from reportgen.patterns import deferred

DecimalMark = Literal[".", ","]
DateOrder = Literal["dmy", "mdy", "ymd"]
HiddenRows = Literal["count", "skip"]

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_UNSAFE = str.maketrans('"“”„`\\', "'''''/")
_INVISIBLE = deferred("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufffe\uffff]")


@dataclass(frozen=True)
class Settings:
    """What the user may say where a file is ambiguous."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    hidden_rows: HiddenRows | None = None
    missing: str | None = None
    # The rows of a table, by name, that count or do not, whatever they look like.
    count_rows: tuple[str, ...] = ()
    skip_rows: tuple[str, ...] = ()


class Stored(str):
    """A number that the file holds as a number, so its point is a decimal point."""


class Uncalculated(str):
    """A formula that was saved without its value."""


class Provisional(str):
    """A number that had the flag of a forecast, an estimate or a provisional value."""


class Wrapped(str):
    """A cell of several lines, on one line. `lines` has it as it was typed."""

    lines: str


class Merge(NamedTuple):
    """The first and last row and column of a merged cell."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    name: str
    rows: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]
    description: str
    separator: str | None = None
    transposed: bool = False
    # Rows with fewer cells than the file usually has, by their number.
    short_rows: frozenset[int] = frozenset()
    # What a workbook hides: rows by their number and columns by their index, as the file has them.
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merges: tuple[Merge, ...] = ()
    # Days to add to a day number, where the workbook counts from another day than Excel usually does.
    day_offset: int = 0

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int, column: int | None = None) -> str:
        if not self.transposed:
            return f"{self.name}, row {self.numbers[row]}"
        where = f"column {row + 1}" if column is None else f"row {self.numbers[column]}, column {row + 1}"
        return f"{self.name}, {where}"

    def hides_row(self, row: int) -> bool:
        return row in self.hidden_columns if self.transposed else self.numbers[row] in self.hidden_rows

    def hides_column(self, column: int) -> bool:
        return self.numbers[column] in self.hidden_rows if self.transposed else column in self.hidden_columns

    def transpose(self) -> "Grid":
        merges = tuple(Merge(each.left, each.top, each.right, each.bottom) for each in self.merges)
        return replace(self, rows=tuple(zip_longest(*self.rows, fillvalue="")), transposed=True, merges=merges)

    def with_merges(self, numbered: Iterable[Merge]) -> "Grid":
        """Takes merges whose rows are given by number."""
        merges = (
            Merge(bisect_left(self.numbers, top), left, bisect_right(self.numbers, bottom) - 1, right)
            for top, left, bottom, right in numbered
        )
        inside = (each for each in merges if each.top <= each.bottom and each.left < self.width)
        return replace(self, merges=tuple(each._replace(right=min(each.right, self.width - 1)) for each in inside))

    def filled(self, merges: Iterable[Merge]) -> "Grid":
        """Repeats each merged cell in the cells that it covers."""
        changed: dict[int, list[str]] = {}
        room = limits.CELLS  # merges overlap only in a damaged file
        for top, left, bottom, right in merges:
            room -= (bottom - top + 1) * (right - left + 1)
            for row in range(top, bottom + 1) if room >= 0 else ():
                if row not in changed:
                    changed[row] = list(self.rows[row])
                changed[row][left : right + 1] = [self.rows[top][left]] * (right - left + 1)
        return replace(self, rows=tuple(tuple(changed.get(at, row)) for at, row in enumerate(self.rows)))


def tidy(cell: str) -> str:
    if type(cell) is not str:
        return cell
    if cell.startswith('="') and cell.endswith('"'):  # Excel's way to keep a cell as text
        cell = cell[2:-1]
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_FULL_WIDTH)
    return " ".join(_INVISIBLE.sub("", cell).split())


def folded(text: str) -> str:
    """The form in which names are compared."""
    return " ".join(text.casefold().split())


def pastable(name: str) -> str:
    """The name without what TOML or a shell would act on between double quotes."""
    return re.sub(r"[$!](?=\S)", r"\g<0> ", name.translate(_UNSAFE))


def name_key(name: str) -> str:
    """The form in which a name is the same as it is in the file and as a message offers it."""
    return folded(pastable(tidy(name)))


def chosen_sheets(sheets: Collection[str], wanted: str | None, file: str) -> list[str]:
    chosen = [sheet for sheet in sheets if wanted is None or name_key(sheet) == name_key(wanted)]
    if wanted and not chosen:
        raise refusal(file, f'there is no sheet "{wanted}". {suggestion(wanted, map(pastable, sheets))}')
    return chosen


def _wrapped(cell: str) -> Wrapped:
    wrapped = Wrapped(tidy(cell))
    wrapped.lines = cell
    return wrapped


def make_grid(name: str, numbered_rows: Iterable[tuple[int, Iterable[str]]], description: str) -> Grid:
    """Tidies the cells, pads the rows to one width and enforces the size limits."""
    rows: list[list[str]] = []
    numbers = []
    width = 0
    for number, raw in numbered_rows:
        cells = [_wrapped(cell) if "\n" in cell else tidy(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if not cells and rows and not rows[-1]:
            continue
        rows.append(cells)
        numbers.append(number)
        width = max(width, len(cells))
        if len(rows) > limits.ROWS or len(rows) * width > limits.CELLS:
            raise refusal(
                name, f"over the limit of {limits.ROWS} rows or {limits.CELLS} cells. Save a smaller extract."
            )
    return Grid(name, tuple((*row, *[""] * (width - len(row))) for row in rows), tuple(numbers), description)
