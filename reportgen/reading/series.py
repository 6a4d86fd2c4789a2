"""A file and a selection become one series of dated numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from reportgen.errors import InputError, Problems, listing, refusal, suggestion
from reportgen.reading.dates import Frequency, Period, frequency_of, read_dates
from reportgen.reading.formats import read_grids
from reportgen.reading.grid import DecimalMark, Grid, Settings, folded
from reportgen.reading.layout import Column, find_columns
from reportgen.reading.numbers import Number, RateUnit, in_percent, mark_shown_by, read_column, split_unit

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


def read_series(
    content: bytes, name: str, select: Sequence[str] = (), settings: Settings | None = None, small: bool = False
) -> Series:
    """`small` says that the values are rates, which never reach the thousands."""
    settings = settings or Settings()
    columns = _columns(content, name, settings)
    return _read(_choose(columns, name, select), name, _title(columns), settings, small)


# Keyed by the content, so an edited file is never served stale. One price file often serves every peer.
@lru_cache(maxsize=8)
def _columns(content: bytes, name: str, settings: Settings) -> tuple[Column, ...]:
    grids = read_grids(content, name, settings)
    found: dict[str, list[Column]] = {}
    problems = Problems()
    for sheet, grid in grids.items():
        with problems.gathering():
            found[sheet] = find_columns(grid)
    if not found:
        problems.raise_any()
    if len(found) > 1:
        raise refusal(name, f"several sheets hold series: {listing(found)}. Name one with sheet (--sheet).")
    return tuple(*found.values())


def _title(columns: Sequence[Column]) -> frozenset[str]:
    """The labels that all series share, and which therefore tell none apart."""
    return (
        frozenset.intersection(*(frozenset(column.labels) for column in columns)) if len(columns) > 1 else frozenset()
    )


def _name(column: Column, shared: frozenset[str]) -> str:
    return "; ".join(dict.fromkeys(label for label in column.labels if label not in shared)) or column.header


def _choose(columns: Sequence[Column], name: str, select: Sequence[str]) -> Column:
    for term in select:
        wanted = folded(term)
        fitting = [c for c in columns if any(wanted in (folded(x), folded(split_unit(x)[0])) for x in c.labels)]
        if not fitting:
            labels = dict.fromkeys(label for column in columns for label in column.labels)
            raise refusal(name, f'no series fits select "{term}". {suggestion(term, labels)}')
        columns = fitting
    if len(columns) > 1:
        shared = _title(columns)
        choices = listing((_name(column, shared) for column in columns), 40)
        raise refusal(
            name, f"{len(columns)} series fit: {choices}. Name one with select (--select), a label at a time."
        )
    return columns[0]


def mark_of_grid(grid: Grid) -> DecimalMark | None:
    """The decimal mark that the file as a whole shows. Files separated by commas have points."""
    shown = mark_shown_by(islice((cell for row in grid.rows for cell in row), 20_000))
    return shown or ("." if grid.separator == "," else None)


@lru_cache(maxsize=8)
def _periods(cells: tuple[str, ...], places: tuple[str, ...], settings: Settings) -> list[Period]:
    return read_dates(cells, places.__getitem__, settings.date_order)


def _read(column: Column, file: str, shared: frozenset[str], settings: Settings, small: bool) -> Series:
    grid, rows = column.grid, column.rows
    dates = tuple(grid.rows[row][column.date_column] for row in rows)
    title = _name(column, shared)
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
    return Series(
        file=file,
        name=split_unit(title)[0] or title,
        description=grid.description + (", dates across" if grid.transposed else ""),
        frequency=frequency_of(periods),
        unit=unit,
        observations=tuple((day, value) for day in sorted(by_date) if (value := values[by_date[day]]) is not None),
        missing=tuple(sorted({period.start for period in periods} - by_date.keys())),
        repeated=tuple(repeated),
    )


def _in_one_unit(numbers: list[Number | None], header: RateUnit | None) -> tuple[RateUnit | None, list[Decimal | None]]:
    units = {number.unit or header for number in numbers if number} - {None}
    if len(units) <= 1:
        return next(iter(units), None), [number.value if number else None for number in numbers]
    return "%", [in_percent(number.value, number.unit or header or "%") if number else None for number in numbers]
