"""A file becomes columns. No header need be known, and a name may be repeated."""

import re
from collections.abc import Callable, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from reportgen import limits
from reportgen.case.headers import header_key, meaning_of
from reportgen.case.named.keys import TableKeys
from reportgen.case.named.records import Cell, DataColumn
from reportgen.case.named.rows import YEAR, body_of, is_date
from reportgen.errors import InputError, Problem, Problems, listing, refusal, suggestion
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import QUANTITIES
from reportgen.patterns import deferred
from reportgen.reading import words
from reportgen.reading.dates import read_dates
from reportgen.reading.formats import read_grids
from reportgen.reading.grid import Grid, Uncalculated, pastable
from reportgen.reading.numbers import in_percent, is_missing, read_column, readings, split_unit
from reportgen.reading.series import mark_of_grid
from reportgen.reading.table import DoubtfulRow

_MOST_DECIMALS = 4
# Rows of titles, headers and notes.
_AROUND = 100
_SAMPLE = 200
# As Excel counts days, or as 20210331.
_DAY_NUMBER = deferred(r"\d{5}|\d{8}")


class FileTable(NamedTuple):
    columns: dict[str, DataColumn]
    doubtful: list[DoubtfulRow]
    # The keys of the columns that a workbook hides.
    hidden: set[str]


def read_columns(content: bytes, keys: TableKeys, where_in_case: Callable[..., str]) -> FileTable:
    name = str(keys.file)
    grids = read_grids(content, name, keys.settings)
    if len(grids) > 1:
        raise refusal(name, f'it has several sheets: {listing(map(pastable, grids))}. Name one with sheet = "...".')
    grid = next(iter(grids.values()))
    try:
        return _table(grid, keys, where_in_case)
    except InputError as error:
        # A download's own layout is known to the reader of series.
        if sum(is_date(cell) for row in grid.rows[:30] for cell in row[:30]) < 10:
            raise
        remedy = 'if it is a download of series, name each under [series], and write series = ["..."] here.'
        raise InputError(*error.problems[:5], Problem(where_in_case("file"), remedy)) from None


def _table(grid: Grid, keys: TableKeys, where_in_case: Callable[..., str]) -> FileTable:
    name = grid.name
    if len(grid.rows) > limits.TABLE_ROWS + _AROUND or grid.width > limits.PARTS:
        raise refusal(
            name, f"over the limit of {limits.TABLE_ROWS} rows or {limits.PARTS} columns. Save a smaller extract."
        )
    grid, top, headers, rows, doubtful = body_of(grid, keys.settings)
    renamed = {header_key(header): key for header, key in keys.columns.items()}
    units = {header_key(key): unit for key, unit in keys.units.items()}
    columns, hidden, problems = {}, set(), Problems()
    for index, header in enumerate(headers):
        cells = [grid.rows[row][index] for row in rows]
        if not header and (any(headers[:index]) or not any(cells)):
            if stray := [row for row, cell in zip(rows, cells, strict=True) if cell]:
                problems.add(
                    grid.place(stray[0]), "the row has a cell with no header above it. Add one, or quote the cell."
                )
            continue
        title = split_unit(header)[0] or "name"
        bare = header_key(re.sub(r"\(.*\)", "", title))
        key = renamed.pop(header_key(header), None) or renamed.pop(header_key(title), None) or bare
        key = header_key(title) if key in columns or not key else key
        key = title if key in columns or not key else key  # BBB+ beside BBB-
        if key in columns:
            problems.add(grid.place(top), f'two columns are called "{header}". Rename one.')

        def where(at: int, header: str = header) -> str:
            return f"{grid.place(rows[at])}, {header}"

        hidden |= {key} if grid.hides_column(index) else set()
        with problems.gathering():
            stated = next(filter(None, (units.get(header_key(each)) for each in (key, header, title, bare))), None)
            column = _column(grid, keys, header or title, cells, stated, where)
            columns[key] = column.with_(meaning=meaning_of(title) if header else "name")
    for header in renamed:
        problems.add(where_in_case("columns"), f'{name} has no column "{header}". {suggestion(header, headers)}')
    problems.raise_any()
    return FileTable(columns, doubtful, hidden)


def _column(
    grid: Grid, keys: TableKeys, header: str, cells: Sequence[str], stated: str | None, place: Callable[[int], str]
) -> DataColumn:
    title, in_header = split_unit(header)
    present, meaning = [cell for cell in cells if not is_missing(cell)], meaning_of(title)

    for at in (at for at, cell in enumerate(cells) if isinstance(cell, Uncalculated)):
        raise refusal(place(at), "the cell is a formula without a stored value. Open the workbook and save it.")

    def spread_out(values: Sequence[Cell]) -> tuple[Cell, ...]:
        remaining = iter(values)
        return tuple(None if is_missing(cell) else next(remaining) for cell in cells)

    if present and not stated and meaning == "year" and all(map(YEAR.fullmatch, present)):
        return DataColumn(header=title, holds="years", cells=spread_out([int(cell[:4]) for cell in present]))
    sample = present[:_SAMPLE]
    has_day_numbers = words.DATE_HEADER.fullmatch(title) and sample and all(map(_DAY_NUMBER.fullmatch, sample))
    if not stated and (has_day_numbers or sum(map(is_date, sample)) > len(sample) / 2):
        positions = [at for at, cell in enumerate(cells) if not is_missing(cell)]
        periods = read_dates(present, lambda at: place(positions[at]), keys.date_order)
        shift = timedelta(grid.day_offset if has_day_numbers and len(sample[0]) == 5 else 0)
        return DataColumn(header=title, holds="dates", cells=spread_out([each.start + shift for each in periods]))
    if stated and in_header and stated != in_header:
        raise refusal(place(0), f'the header says {in_header}, but units says "{stated}". Remove it from units.')
    if stated == "text" or (not stated and sum(bool(readings(cell)) for cell in present) <= len(present) / 2):
        return DataColumn(header=header, holds="text", cells=spread_out([str(cell) for cell in present]))
    is_small = bool(meaning in QUANTITIES or in_header == "%")
    numbers = read_column(cells, place, keys.decimal, lambda: mark_of_grid(grid), is_small)
    default = in_header or (stated if stated != "number" else None)
    is_rate = bool(default) or any(each.unit for each in numbers if each)
    if not is_rate and not stated and meaning in QUANTITIES and QUANTITIES[meaning].unit == "percent":
        raise refusal(place(0), f'the column has no unit. Write it in the header, as "{title} (%)", or under units.')
    values: list[Cell] = []
    for at, number in enumerate(numbers):
        if number and is_rate and not (number.unit or default):
            raise refusal(place(at), f'"{cells[at]}" has no unit. Write it as the other cells are written.')
        values.append(number and (in_percent(number.value, number.unit or default) if is_rate else number.value))  # type: ignore[arg-type]
    decimals = min(_MOST_DECIMALS, max((decimals_of(each) for each in values if isinstance(each, Decimal)), default=0))
    return DataColumn(
        header=title, holds="figures", unit="percent" if is_rate else "number", decimals=decimals, cells=tuple(values)
    )
