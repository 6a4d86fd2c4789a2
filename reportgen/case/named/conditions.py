"""Which rows meet a condition under `where`."""

import operator
from datetime import date
from typing import Any

from reportgen.case.named.keys import Condition
from reportgen.case.named.records import DataColumn, Single
from reportgen.errors import refusal, suggestion
from reportgen.model.values import read_amount
from reportgen.reading.grid import folded
from reportgen.reading.window import read_period


def rows_meeting(column: DataColumn, name: str, condition: Condition, place: str) -> list[int]:
    cells: list[Any] = [folded(cell) if isinstance(cell, str) else cell for cell in column.cells]
    present = set(cells)
    for typed in (*condition.one_of, *condition.none_of) if column.holds == "text" else ():
        if folded(typed) not in present:
            choices = sorted({cell for cell in column.cells if isinstance(cell, str)})
            raise refusal(place, f'no row has "{typed}" as its {name}. {suggestion(typed, choices)}')
    one_of, none_of = (
        {cell for typed in side for cell in _matching(typed, column, present, place)}
        for side in (condition.one_of, condition.none_of)
    )
    bounds = [
        (compare, _as_cell(typed, column, place, compare in (operator.le, operator.gt)))
        for compare, typed in (
            (operator.ge, condition.start),
            (operator.le, condition.to),
            (operator.gt, condition.above),
            (operator.lt, condition.below),
        )
        if typed is not None
    ]
    if bounds and (column.holds == "text" or any(isinstance(cell, tuple) for cell in cells)):
        raise refusal(place, f"{name} does not hold single figures or dates. Use is or not.")
    return [
        at
        for at, cell in enumerate(cells)
        if (cell in one_of or not condition.one_of)
        and cell not in none_of
        and all(cell is not None and compare(cell, bound) for compare, bound in bounds)
    ]


def _matching(typed: str, column: DataColumn, present: set[Any], place: str) -> list[Any]:
    """A year or a month stands for all of its days."""
    if column.holds != "dates":
        return [_as_cell(typed, column, place)]
    start, end = (_as_cell(typed, column, place, is_end) for is_end in (False, True))
    return [cell for cell in present if isinstance(cell, date) and start <= cell <= end]  # type: ignore[operator]


def _as_cell(typed: str, column: DataColumn, place: str, is_end: bool = False) -> Single:
    try:
        if column.holds == "text":
            return folded(typed)
        if column.holds == "dates":
            return read_period(typed).end if is_end else read_period(typed).start
        amount = read_amount(typed)
    except ValueError as error:
        raise refusal(place, str(error)) from None
    if amount.is_rate != (column.unit == "percent"):
        raise refusal(
            place, f'"{typed}" must be written {"without" if amount.is_rate else "with"} %, as its column is.'
        )
    return amount.value
