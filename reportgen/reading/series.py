"""A file and a selection become one series of dated numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from reportgen.errors import InputError, Problems, listing, refusal
from reportgen.reading import words
from reportgen.reading.dates import Frequency, Period, frequency_of, read_dates
from reportgen.reading.formats import read_grids
from reportgen.reading.grid import DecimalMark, Grid, Provisional, Settings, pastable
from reportgen.reading.layout import Column, find_columns
from reportgen.reading.missing_marks import suspected_mark
from reportgen.reading.numbers import Number, RateUnit, in_percent, mark_shown_by, read_column, readings, split_unit
from reportgen.reading.selection import choose, name_of, shared_labels

Observation = tuple[date, Decimal]


@dataclass(frozen=True)
class Series:
    file: str
    name: str
    description: str
    frequency: Frequency
    unit: RateUnit | None
    observations: tuple[Observation, ...]
    missing: tuple[date, ...] = ()
    repeated: tuple[date, ...] = ()
    # Observations that the file flags as forecasts, estimates or provisional.
    provisional: tuple[date, ...] = ()
    # Observations in hidden rows, which count while the settings do not say whether they should.
    hidden: tuple[date, ...] = ()


def read_series(
    content: bytes, name: str, select: Sequence[str] = (), settings: Settings | None = None, small: bool = False
) -> Series:
    """`small` says that the values are rates, which never reach the thousands."""
    settings = settings or Settings()
    sheets = _columns(content, name, settings)
    if len(sheets) > 1 and not select:
        choices = listing(map(pastable, sheets))
        raise refusal(name, f"several sheets hold series: {choices}. Name one with sheet (--sheet) or select.")
    columns = [
        replace(column, labels=(sheet, *column.labels)) if len(sheets) > 1 else column
        for sheet, found in sheets.items()
        for column in found
    ]
    return _read(choose(columns, name, select), name, shared_labels(columns), settings, small)


# Keyed by the content, so an edited file is never served stale. One price file often serves every peer.
@lru_cache(maxsize=8)
def _columns(content: bytes, name: str, settings: Settings) -> dict[str, list[Column]]:
    grids = read_grids(content, name, settings)
    found: dict[str, list[Column]] = {}
    problems = Problems()
    for sheet, grid in grids.items():
        with problems.gathering():
            found[sheet] = find_columns(grid)
    if not found:
        problems.raise_any()
    return found


def mark_of_grid(grid: Grid) -> DecimalMark | None:
    """The decimal mark that the file as a whole shows. Commas between cells mean points, unless numbers hold commas."""
    cells = list(islice((cell for row in grid.rows for cell in row), 20_000))
    has_points = grid.separator == "," and not any("," in cell and readings(cell) for cell in cells)
    return mark_shown_by(cells) or ("." if has_points else None)


@lru_cache(maxsize=8)
def _periods(cells: tuple[str, ...], places: tuple[str, ...], settings: Settings) -> list[Period]:
    return read_dates(cells, places.__getitem__, settings.date_order)


def _read(column: Column, file: str, shared: frozenset[str], settings: Settings, small: bool) -> Series:
    grid = column.grid
    rows = [row for row in column.rows if settings.hidden_rows != "skip" or not grid.hides_row(row)]
    if not rows:
        raise refusal(file, "every row of the series is hidden. Show the rows, or remove hidden_rows.")
    dates = tuple(grid.rows[row][column.date_column] for row in rows)
    title = name_of(column, shared)
    unit = next((found for label in column.labels if (found := split_unit(label)[1])), None)

    def place(index: int) -> str:
        return f"{grid.place(rows[index], column.value_column)} ({dates[index]}), {title[:60]}"

    problems = Problems()
    with problems.gathering():
        periods = _periods(dates, tuple(grid.place(row, column.date_column) for row in rows), settings)
    with problems.gathering():
        cells = [grid.rows[row][column.value_column] for row in rows]
        numbers = read_column(cells, place, settings.decimal, lambda: mark_of_grid(grid), small and unit != "bp")
    for index, row in enumerate(rows if not grid.transposed else ()):
        if grid.numbers[row] in grid.short_rows and cells[index] and shared:
            problems.add(place(index), "the row has fewer cells than the others. Add the missing separator.")
    problems.raise_any()
    if len({period.length for period in periods}) > 1:
        odd = next(index for index, period in enumerate(periods) if period.length != periods[0].length)
        raise refusal(
            place(odd), f'this period is of another length than "{dates[0]}". Keep one frequency in the file.'
        )

    unit, values = _in_one_unit(numbers, unit)
    if not settings.missing and (at := suspected_mark(values)) is not None:
        raise refusal(
            place(at),
            f'"{cells[at]}" looks like a mark for a missing value. Empty such cells, or set missing = "{cells[at]}" '
            'in the case. If it is a real value, set missing = "none".',
        )
    by_date: dict[date, int] = {}
    repeated = []
    for index, period in enumerate(periods):
        if values[index] is None:
            continue
        first = by_date.setdefault(period.start, index)
        if values[first] != values[index]:
            problems.add(place(index), f"duplicate date: {grid.place(rows[first])} gives another value. Keep one.")
        elif first != index:
            repeated.append(period.start)
    if problems.found:
        raise InputError(*problems.found[:20])
    if not by_date:
        raise refusal(file, f'the series "{title}" has no values. Select another.')

    def is_provisional(index: int) -> bool:
        status = "" if column.status_column is None else grid.rows[rows[index]][column.status_column]
        return isinstance(cells[index], Provisional) or bool(status and words.PROVISIONAL.fullmatch(status))

    return Series(
        file=file,
        name=split_unit(title)[0] or title,
        description=grid.description + (", dates across" if grid.transposed else ""),
        frequency=frequency_of(periods),
        unit=unit,
        observations=tuple((day, value) for day in sorted(by_date) if (value := values[by_date[day]]) is not None),
        missing=tuple(sorted({period.start for period in periods} - by_date.keys())),
        repeated=tuple(repeated),
        provisional=tuple(sorted(day for day, index in by_date.items() if is_provisional(index))),
        hidden=tuple(
            sorted(day for day, at in by_date.items() if not settings.hidden_rows and grid.hides_row(rows[at]))
        ),
    )


def _in_one_unit(numbers: list[Number | None], header: RateUnit | None) -> tuple[RateUnit | None, list[Decimal | None]]:
    units = {number.unit or header for number in numbers if number} - {None}
    if len(units) <= 1:
        return next(iter(units), None), [number.value if number else None for number in numbers]
    return "%", [in_percent(number.value, number.unit or header or "%") if number else None for number in numbers]
