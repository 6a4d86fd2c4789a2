"""One model for every table, ours and the user's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

MISSING = "–"


@dataclass(frozen=True)
class Row:
    cells: Sequence[object]
    # "total" opens the summary rows, "key" is the answer, and "inner" belongs to the row above.
    style: Literal["", "total", "key", "inner", "muted"] = ""


@dataclass(frozen=True)
class Table:
    caption: object
    head: Sequence[object]
    rows: Sequence[Row]
    notes: Sequence[object] = ()
    # A cell to point out, as row and column.
    marked: tuple[int, int] | None = None
    marked_columns: frozenset[int] = frozenset()

    def without_empty_columns(self) -> "Table":
        kept = [index for index in range(len(self.head)) if any(row.cells[index] for row in self.rows)]
        rows = [replace(row, cells=[row.cells[index] for index in kept]) for row in self.rows]
        return replace(self, head=[self.head[index] for index in kept], rows=rows)
