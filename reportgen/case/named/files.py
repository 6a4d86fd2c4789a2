"""A file becomes columns. No header need be known, and a name may be repeated."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from reportgen import limits
from reportgen.case.headers import header_key, meaning_of
from reportgen.case.named.keys import TableKeys
from reportgen.case.named.records import Cell, DataColumn
from reportgen.errors import Problems, listing, refusal, suggestion
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import QUANTITIES
from reportgen.reading import words
from reportgen.reading.dates import read_dates
from reportgen.reading.formats import read_grids
from reportgen.reading.grid import Grid
from reportgen.reading.numbers import in_percent, is_missing, read_column, readings, split_unit
from reportgen.reading.series import mark_of_grid

_DATE = re.compile(r"\d{4}-\d\d(-\d\d)?|\d{1,2}[./-]\d{1,2}[./-]\d{4}|\d{4}M\d\d")
_YEAR = re.compile(r"(1[89]|2[01])\d\d")
_MOST_DECIMALS = 4


def read_columns(content: bytes, keys: TableKeys, place: str) -> dict[str, DataColumn]:
    name = str(keys.file)
    grids = read_grids(content, name, keys.settings)
    if len(grids) > 1:
        raise refusal(name, f'it has several sheets: {listing(grids)}. Name one with sheet = "...".')
    grid = next(iter(grids.values()))
    top, rows = _rows(grid)
    if len(rows) > limits.TABLE_ROWS or grid.width > limits.PARTS:
        raise refusal(
            name, f"over the limit of {limits.TABLE_ROWS} rows or {limits.PARTS} columns. Save a smaller extract."
        )
    renamed = {header_key(header): key for header, key in keys.columns.items()}
    units = {header_key(key): unit for key, unit in keys.units.items()}
    columns, problems = {}, Problems()
    for index, header in enumerate(grid.rows[top]):
        cells = [grid.rows[row][index] for row in rows]
        if not header and (index or not any(cells)):
            if stray := [row for row, cell in zip(rows, cells, strict=True) if cell]:
                problems.add(
                    grid.place(stray[0]), "the row has a cell with no header above it. Add one, or quote the cell."
                )
            continue
        title = split_unit(header)[0] or "name"
        bare = header_key(re.sub(r"\(.*\)", "", title))
        key = renamed.pop(header_key(header), None) or renamed.pop(header_key(title), None) or bare
        key = header_key(title) if key in columns or not key else key
        if key in columns:
            problems.add(grid.place(top), f'two columns are called "{header}". Rename one.')

        def where(at: int, header: str = header) -> str:
            return f"{grid.place(rows[at])}, {header}"

        with problems.gathering():
            column = _column(grid, keys, header or title, cells, units.get(key) or units.get(bare), where)
            columns[key] = column.with_(meaning=meaning_of(title) if header else "name")
    for header in renamed:
        problems.add(place, f'{name} has no column "{header}". {suggestion(header, grid.rows[top])}')
    problems.raise_any()
    return columns


def _rows(grid: Grid) -> tuple[int, list[int]]:
    """The header, and the rows of data: not titles above, notes below, or the file's own statistics."""
    filled = [sum(map(bool, row)) for row in grid.rows]
    top = next(at for at, count in enumerate(filled) if count >= min(2, max(filled)) and count >= max(filled[:50]) - 1)
    last = max(at for at, count in enumerate(filled) if count >= min(2, filled[top]))
    rows, problems = [], Problems()
    for at in range(top + 1, len(grid.rows)):
        label = next(filter(None, grid.rows[at]), "")
        is_note = filled[at] == 1 and (words.NOTE.fullmatch(label) or (at > last and not all(filled[last:at])))
        if label and not is_note and grid.rows[at] != grid.rows[top] and not words.SUMMARY_ROW.fullmatch(label):
            rows.append(at)
            if grid.numbers[at] in grid.short_rows:
                problems.add(
                    grid.place(at), "the row has fewer cells than the others. Add a separator for each empty cell."
                )
    problems.raise_any()
    if not rows:
        raise refusal(grid.name, "the table has a header but no rows. Add a row for each entry.")
    return top, rows


def _column(
    grid: Grid, keys: TableKeys, header: str, cells: Sequence[str], stated: str | None, place: Callable[[int], str]
) -> DataColumn:
    title, in_header = split_unit(header)
    present, meaning = [cell for cell in cells if not is_missing(cell)], meaning_of(title)

    def spread_out(values: Sequence[Cell]) -> tuple[Cell, ...]:
        remaining = iter(values)
        return tuple(None if is_missing(cell) else next(remaining) for cell in cells)

    if present and not stated and meaning == "year" and all(map(_YEAR.fullmatch, present)):
        return DataColumn(header=title, holds="years", cells=spread_out([int(cell) for cell in present]))
    if present and not stated and all(map(_DATE.fullmatch, present)):
        positions = [at for at, cell in enumerate(cells) if not is_missing(cell)]
        periods = read_dates(present, lambda at: place(positions[at]), keys.date_order)
        return DataColumn(header=title, holds="dates", cells=spread_out([each.start for each in periods]))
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
