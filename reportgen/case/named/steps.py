"""What a table can do with its columns: formulas, a filter, groups, a pivot, an order and a choice."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from itertools import takewhile
from typing import Any

from reportgen import limits
from reportgen.case.headers import header_key, meaning_of
from reportgen.case.named.columns import (
    Columns,
    correlation,
    find_column,
    has_an_order,
    in_order,
    needed_decimals,
    only_rows,
    with_summary,
)
from reportgen.case.named.conditions import rows_meeting
from reportgen.case.named.formulas import check_units
from reportgen.case.named.keys import Condition, Pivot, TableKeys
from reportgen.case.named.records import Cell, DataColumn, Pivoted
from reportgen.errors import refusal, suggestion
from reportgen.estimators.table import STATISTICS
from reportgen.model.arithmetic import tidied
from reportgen.model.expression import Rate, evaluate, names_in, parse, walk
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import QUANTITIES
from reportgen.model.units import Unit, as_fraction, as_shown
from reportgen.model.values import LARGEST, FrozenDict
from reportgen.reading.grid import folded
from reportgen.reading.numbers import split_unit

# A figure of the case by its name, with its unit. None where there is no such figure.
Figure = Callable[[str], tuple[Decimal, Unit] | None]
# These are some row's own figure.
_REVEALING = ("lowest", "highest", "median")


class Steps:
    def __init__(self, keys: TableKeys, place: Callable[..., str], figure: Figure, is_licensed: bool) -> None:
        """`place` gives the place of one of the table's keys."""
        self._keys, self._place, self._figure, self._is_licensed = keys, place, figure, is_licensed
        self._known: set[tuple[str, str]] = set()

    def _key(self, columns: Columns, name: str, *path: str) -> str:
        if not (key := find_column(columns, name)):
            raise refusal(self._place(*path), f'the table has no column "{name}". {suggestion(name, columns)}')
        return key

    def apply(self, columns: Columns) -> Columns:
        keys = self._keys
        for name in (name for name in keys.units if name not in keys.formulas):
            if not keys.file:
                raise refusal(self._place("units"), f"{name} already has its unit. Give it in the table that reads it.")
            self._key(columns, split_unit(name)[0], "units")
        for name, formula in keys.formulas.items():
            columns = _with_column(columns, name, self._derived(columns, name, formula))
        columns = self._labelled(columns, is_last=False)
        for name, condition in keys.where.items():
            columns = only_rows(columns, self._meeting(self._with_year(columns, [name]), name, condition))
        if not any(each.cells for each in columns.values()):
            raise refusal(self._place("where"), "no row meets the conditions. Widen them.")
        columns = self._grouped(columns) if keys.group else columns
        columns = self._pivoted(columns, keys.pivot) if keys.pivot else columns
        columns = self._with_year(columns, keys.show)
        for name in reversed(keys.sort):
            columns = only_rows(
                columns, in_order(columns[self._key(columns, name.removeprefix("-"), "sort")], name[:1] == "-")
            )
        columns = self._labelled(columns, is_last=True)
        hidden = [self._key(columns, name, "hide") for name in keys.hide]
        shown = [self._key(columns, name, "show") for name in keys.show] or columns
        if not (chosen := {key: with_summary(columns[key]) for key in shown if key not in hidden}):
            raise refusal(self._place("hide"), "every column is hidden. Keep one.")
        summarised = [self._key(chosen, name, "summary_of") for name in keys.summary_of] or chosen
        chosen = {key: each.with_(is_summarised=key in summarised) for key, each in chosen.items()}
        return self._correlated(chosen, keys.correlation_with) if keys.correlation_with else chosen

    def _correlated(self, columns: Columns, name: str) -> Columns:
        key = self._key(columns, name, "correlation_with")
        if not columns[key].summary:
            raise refusal(self._place("correlation_with"), f'"{name}" holds no figures. Name a column that does.')
        return {
            own: each if own == key else each.with_(correlation=correlation(each, columns[key]))
            for own, each in columns.items()
        }

    def _labelled(self, columns: Columns, is_last: bool) -> Columns:
        """Before a pivot, so that its columns inherit, and after, for the columns that it makes."""
        columns = dict(columns)
        for what, field in ("labels", "label"), ("decimals", "decimals"):
            for name, value in getattr(self._keys, what).items():
                if key := find_column(columns, name):
                    columns[key] = columns[key].with_(**{field: value})
                    self._known.add((what, name))
                elif is_last and (what, name) not in self._known:
                    self._key(columns, name, what)
        return columns

    def _derived(self, columns: Columns, name: str, text: str) -> DataColumn:
        formula, place = parse(text), self._place("formulas", name)
        height = len(next(iter(columns.values())).cells)
        operands: dict[str, tuple[Sequence[Cell], Unit]] = {}
        columns, is_licensed = self._with_year(columns, list(names_in(formula))), False
        for operand in names_in(formula):
            of, _, statistic = operand.rpartition(".")
            if statistic in STATISTICS and (key := find_column(columns, of)):
                if (whole := with_summary(columns[key]).summary.get(statistic)) is None:
                    raise refusal(place, f'the column "{of}" has too few figures for a {statistic}. Name another.')
                operands[operand] = [whole] * height, "number" if statistic == "count" else columns[key].unit
                is_licensed |= columns[key].licensed
            elif key := find_column(columns, operand):
                if columns[key].holds not in ("figures", "years") or any(
                    isinstance(c, tuple) for c in columns[key].cells
                ):
                    raise refusal(place, f'the column "{operand}" does not hold one figure in each cell. Name another.')
                operands[operand] = columns[key].cells, columns[key].unit
                is_licensed |= columns[key].licensed
            elif found := self._figure(operand):
                operands[operand] = [found[0]] * height, found[1]
            else:
                raise refusal(
                    place, f'the formula of {name} has the unknown name "{operand}". {suggestion(operand, columns)}'
                )
        has_rate = any(unit == "percent" for _, unit in operands.values()) or any(
            isinstance(each, Rate) for each in walk(formula)
        )
        meaning, stated = meaning_of(name), self._keys.units.get(name)
        usual = QUANTITIES[meaning].unit if meaning in QUANTITIES else "percent" if has_rate else "number"
        unit = usual if not stated else "number" if stated == "number" else "percent"
        if stated not in (None, "%", "number"):
            raise refusal(self._place("units"), f'a formula gives "%" or "number". Write one of those for {name}.')
        check_units(formula, {key: of for key, (_, of) in operands.items()}, unit, place)
        cells: list[Cell] = []
        for at in range(height):
            row = {key: as_fraction(Decimal(own[at]), of) for key, (own, of) in operands.items() if own[at] is not None}  # type: ignore[arg-type]
            try:
                value = as_shown(evaluate(formula, row.__getitem__), unit) if len(row) == len(operands) else None
                if value is not None and abs(value) >= LARGEST:
                    raise FormulaError("gives a figure of more than 15 digits. Check it.")
            except FormulaError as error:
                label = next(iter(columns.values())).cells[at]
                raise refusal(place, f"in row {at + 1} ({label}), {name} = {text} {error}") from None
            cells.append(None if value is None else tidied(value))
        return DataColumn(
            header=name.replace("_", " ").capitalize(),
            holds="figures",
            unit=unit,
            decimals=needed_decimals(cells, 2 * (unit == "percent")),
            meaning=meaning,
            formula=text,
            licensed=is_licensed or self._is_licensed,
            cells=tuple(cells),
        )

    def _with_year(self, columns: Columns, names: Sequence[str]) -> Columns:
        """A table with one column of dates also has their years."""
        dated = [each for each in columns.values() if each.holds == "dates"]
        if "year" not in names or find_column(columns, "year") or len(dated) != 1:
            return columns
        years = tuple(cell.year if isinstance(cell, date) else None for cell in dated[0].cells)
        return columns | {"year": dated[0].with_(header="Year", holds="years", meaning="year", label=None, cells=years)}

    def _meeting(self, columns: Columns, name: str, condition: Condition) -> list[int]:
        column, place = columns[self._key(columns, name, "where", name)], self._place("where", name)
        return rows_meeting(column, name, condition, place)

    def _groups(self, columns: Columns, names: Sequence[str], *path: str) -> tuple[Columns, list[list[int]]]:
        """The columns that name each group, and its rows."""
        columns = self._with_year(columns, names)
        naming = {key: columns[key] for key in (self._key(columns, name, *path) for name in names)}
        groups: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
        for at, cells in enumerate(zip(*(each.cells for each in naming.values()), strict=True)):
            groups[tuple(folded(cell) if isinstance(cell, str) else cell for cell in cells)].append(at)
        found = list(groups.values())
        # Years, dates and ratings have an order of their own. Names keep that of the file.
        for each in reversed(list(takewhile(has_an_order, naming.values()))):
            first_cells = each.with_(cells=tuple(each.cells[rows[0]] for rows in found))
            found = [found[at] for at in in_order(first_cells, is_falling=False)]
        first = only_rows(naming, [rows[0] for rows in found])
        return {key: each.with_(formula=None) for key, each in first.items()}, found

    def _aggregated(
        self, column: DataColumn, groups: Sequence[Sequence[int]], how: str | None, *path: str
    ) -> DataColumn:
        present: list[list[Any]] = [
            [column.cells[at] for at in rows if column.cells[at] is not None] for rows in groups
        ]
        if any(isinstance(cell, tuple) for cell in column.cells):
            present = [
                [each for cell in cells for each in (cell if isinstance(cell, tuple) else [cell])] for cells in present
            ]
        if how in (None, "list"):
            return column.with_(
                formula=None, cells=tuple(tuple(each) if each[1:] else each[0] if each else None for each in present)
            )
        if how == "count":
            counts = tuple(Decimal(len(each)) for each in present)
            return DataColumn(header=column.header, holds="figures", statistic="count", cells=counts)
        if column.holds != "figures":
            raise refusal(self._place(*path), f'"{column.header}" holds no figures. Take "count" or "list" of it.')
        cells = tuple(STATISTICS[how](each) if each else None for each in present)  # type: ignore[index]
        # A mean or a sum of licensed values does not give them away.
        licensed = column.licensed and (how in _REVEALING or any(len(each) == 1 for each in present))
        return column.with_(
            formula=None,
            statistic=how,
            licensed=licensed,
            cells=cells,
            decimals=needed_decimals(cells, column.decimals),
        )

    def _grouped(self, columns: Columns) -> Columns:
        found, groups = self._groups(columns, self._keys.group, "group")
        found = {key: each.with_(licensed=each.licensed and each.holds == "figures") for key, each in found.items()}
        for name, aggregate in self._keys.statistics.items():
            own = aggregate.column or (
                next(iter(columns)) if aggregate.statistic == "count" and not find_column(columns, name) else name
            )
            column = columns[self._key(columns, own, "statistics", name)]
            if name in found:
                example = f'other = {{ column = "{own}", statistic = "{aggregate.statistic}" }}'
                raise refusal(self._place("statistics", name), f"{name} names the groups. Write {example}.")
            found[name] = self._aggregated(column, groups, aggregate.statistic, "statistics", name)
        return found

    def _pivoted(self, columns: Columns, pivot: Pivot) -> Columns:
        found, groups = self._groups(columns, pivot.rows, "pivot")
        across, parts = self._groups(columns, [pivot.columns], "pivot")
        if len(parts) * len(pivot.values) > limits.PARTS:
            raise refusal(
                self._place("pivot"), f"the pivot is over the limit of {limits.PARTS} columns. Filter the rows first."
            )
        (heads,) = across.values()
        part_of = {row: at for at, rows in enumerate(parts) for row in rows}
        meetings: list[list[list[int]]] = [[[] for _ in groups] for _ in parts]
        for at, group in enumerate(groups):
            for row in group:
                meetings[part_of[row]][at].append(row)
        for name in pivot.values:
            column = columns[self._key(columns, name, "pivot")]
            for head, meeting in zip(heads.cells, meetings, strict=True):
                if not pivot.statistic and (crowded := [at for at, each in enumerate(meeting) if len(each) > 1]):
                    label = next(iter(found.values())).cells[crowded[0]]
                    message = (
                        f'several rows have "{label}" and "{head}". Add statistic = "mean" or "list" to the pivot.'
                    )
                    raise refusal(self._place("pivot"), message)
                made = self._aggregated(column, meeting, pivot.statistic, "pivot")
                origin = Pivoted(
                    values=made.with_(cells=(), summary=FrozenDict()),
                    across=heads.with_(cells=(head,), summary=FrozenDict()),
                    is_alone=len(pivot.values) == 1,
                )
                text = "none" if head is None else str(head)
                key = header_key(f"{name} {text}") + {"+": "_plus", "-": "_minus", "−": "_minus"}.get(text[-1], "")
                key = f"{name} {text}" if key in found else key
                header = text if origin.is_alone else f"{name} {text}"
                found[key] = made.with_(header=header, label=None, meaning=None, pivoted=origin)
        return found


def _with_column(columns: Columns, name: str, column: DataColumn) -> Columns:
    """The workbook must not point an earlier formula at the new column."""
    later = columns | {name: column}

    def is_caught(each: DataColumn) -> bool:
        return name in (find_column(later, operand) for operand in names_in(parse(each.formula or "0")))

    return {key: each.with_(formula=None) if is_caught(each) else each for key, each in later.items()}
