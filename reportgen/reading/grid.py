"""The common shape of every file format: numbered rows of text cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal

from reportgen import limits
from reportgen.errors import refusal

DecimalMark = Literal[".", ","]
DateOrder = Literal["dmy", "mdy", "ymd"]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufffe\uffff]")


@dataclass(frozen=True)
class Settings:
    """What the user may say where a file is ambiguous."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None


class Stored(str):
    """A number that the file holds as a number, so its point is a decimal point."""


class Uncalculated(str):
    """A formula that was saved without its value."""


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

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int, column: int | None = None) -> str:
        if not self.transposed:
            return f"{self.name}, row {self.numbers[row]}"
        where = f"column {row + 1}" if column is None else f"row {self.numbers[column]}, column {row + 1}"
        return f"{self.name}, {where}"

    def transpose(self) -> "Grid":
        return replace(self, rows=tuple(zip_longest(*self.rows, fillvalue="")), transposed=True)


def tidy(cell: str) -> str:
    if type(cell) is not str:
        return cell
    if cell.startswith('="') and cell.endswith('"'):  # Excel's way to keep a cell as text
        cell = cell[2:-1]
    return " ".join(_INVISIBLE.sub("", cell).split())


def folded(text: str) -> str:
    """The form in which names are compared."""
    return " ".join(text.casefold().split())


def make_grid(name: str, numbered_rows: Iterable[tuple[int, Iterable[str]]], description: str) -> Grid:
    """Tidies the cells, pads the rows to one width and enforces the size limits."""
    rows: list[list[str]] = []
    numbers = []
    width = 0
    for number, raw in numbered_rows:
        cells = [tidy(cell) for cell in raw]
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
