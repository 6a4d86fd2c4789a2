"""Finding, ordering and summarising the columns of a named table."""

import statistics
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from reportgen.case.headers import header_key, meaning_of
from reportgen.case.named.records import Cell, DataColumn
from reportgen.estimators.table import STATISTICS, Statistic
from reportgen.model.arithmetic import is_exact
from reportgen.model.ratings import notch
from reportgen.model.values import FrozenDict
from reportgen.reading.grid import folded

Columns = dict[str, DataColumn]
_SIGNS = ("+", "-", "−")


def find_column(columns: Mapping[str, DataColumn], name: str) -> str | None:
    """By its key, its header or its meaning."""
    if name in columns:
        return name
    wanted = header_key(name)
    exact = [key for key, each in columns.items() if folded(name) == folded(each.header)]
    # The key of a header drops its signs, and BBB is not BBB+.
    by_header = [
        key
        for key, each in columns.items()
        if wanted in (key, header_key(each.header)) and not (name.endswith(_SIGNS) or each.header.endswith(_SIGNS))
    ]
    by_meaning = [key for key, each in columns.items() if each.meaning and each.meaning == meaning_of(name)]
    return next((found[0] for found in (exact, by_header, by_meaning) if len(found) == 1), None)


def rows_named(columns: Mapping[str, DataColumn], names: Sequence[str]) -> list[int]:
    """The rows in which each of the names stands in a column of text, years or dates."""
    labels = [each.cells for each in columns.values() if each.holds != "figures"]
    wanted = {folded(name) for name in names}
    return [at for at, row in enumerate(zip(*labels, strict=True)) if wanted <= {folded(str(cell)) for cell in row}]


def figures_of(column: DataColumn) -> list[Decimal]:
    cells = (each for cell in column.cells for each in (cell if isinstance(cell, tuple) else (cell,)))
    return [cell for cell in cells if isinstance(cell, Decimal)]


def only_rows(columns: Columns, rows: Sequence[int]) -> Columns:
    return {key: each.with_(cells=tuple(each.cells[at] for at in rows)) for key, each in columns.items()}


def needed_decimals(cells: Sequence[Cell], least: int) -> int:
    figures = [cell for cell in cells if isinstance(cell, Decimal)]
    is_large = any(abs(each) >= 1000 for each in figures)
    return least if is_large or all(is_exact(each, least) for each in figures) else max(least, 2)


def _holds_ratings(column: DataColumn) -> bool:
    names = {cell for cell in column.cells if isinstance(cell, str)}
    rated = sum(notch(name) is not None for name in names)
    return column.meaning == "rating" or (rated == len(names) and any(len(name) > 1 for name in names))


def has_an_order(column: DataColumn) -> bool:
    return column.holds != "text" or _holds_ratings(column)


def with_summary(column: DataColumn) -> DataColumn:
    figures = figures_of(column)
    wanted: list[Statistic] = [name for name in STATISTICS if figures and (name != "deviation" or len(figures) > 1)]
    return column.with_(summary=FrozenDict({name: STATISTICS[name](figures) for name in wanted}))


def in_order(column: DataColumn, is_falling: bool) -> list[int]:
    """Ratings run from the best. Empty cells come last."""
    cells: list[Any] = [cell[0] if isinstance(cell, tuple) else cell for cell in column.cells]
    is_rated = _holds_ratings(column)

    def rank(cell: Any) -> Any:
        return (notch(cell) if is_rated else folded(cell)) if isinstance(cell, str) else cell

    keys = {at: key for at, cell in enumerate(cells) if (key := rank(cell)) is not None}
    return [
        *sorted(keys, key=keys.__getitem__, reverse=is_falling),
        *(at for at in range(len(cells)) if at not in keys),
    ]


def correlation(first: DataColumn, second: DataColumn) -> Decimal | None:
    pairs = [
        (float(one), float(other))
        for one, other in zip(first.cells, second.cells, strict=True)
        if isinstance(one, Decimal) and isinstance(other, Decimal)
    ]
    try:
        return round(Decimal(statistics.correlation([x for x, _ in pairs], [y for _, y in pairs])), 12)
    except statistics.StatisticsError:  # too few, or all alike
        return None
