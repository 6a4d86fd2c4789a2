"""Finds the series in a grid: which cells are dates, which are values, and what each series is called."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import groupby

from reportgen.errors import Problems, refusal
from reportgen.patterns import deferred
from reportgen.reading import words
from reportgen.reading.blocks import split_blocks
from reportgen.reading.dates import date_readings, from_serial, month_number
from reportgen.reading.grid import Grid, Provisional, Stored, Uncalculated
from reportgen.reading.numbers import is_missing, readings
from reportgen.reading.statistic_names import is_summary

_SAMPLE = 400
_YEAR = deferred(r"(18|19|20)[0-9]{2}")
# Eurostat writes flags after a value. In other files "bp" is a unit and "m" may be a million.
_EUROSTAT_FLAGS = deferred(r"(?<=\d) [a-z]{1,3}$")
_FLAGS = deferred(r"(?<=\d)(?: (?!bp)[bdefpru]{1,2}| ?\([bdefpru]\)| ?\*)$")


@dataclass(frozen=True)
class Column:
    """One series, still as text: its cells are at `rows` of two of the grid's columns."""

    grid: Grid
    labels: tuple[str, ...]
    header: str
    rows: tuple[int, ...]
    date_column: int
    value_column: int
    status_column: int | None = None


def find_columns(grid: Grid) -> list[Column]:
    grid = _dates_in_a_column(_without_flags(_unmerged(grid)))
    counts = [_date_count(_sample([row[column] for row in grid.rows])) for column in range(grid.width)]
    if not any(counts):
        raise _no_dates(grid)
    dated = [column for column, count in enumerate(counts) if count >= max(counts) / 2]
    first_dates = _best_date_column(grid, dated)
    blocks = split_blocks(grid, first_dates)
    return [column for block, titles in blocks for column in _columns(block, titles, dated, first_dates)]


def _columns(grid: Grid, titles: tuple[str, ...], dated: list[int], first_dates: int) -> list[Column]:
    rows = _data_rows(grid, first_dates)
    headers = _headers(grid, rows[0], first_dates, dated)
    _refuse_overflow(grid, rows, headers, first_dates)
    others = [column for column in range(grid.width) if column != first_dates]
    values = [column for column in others if _holds_values(grid, rows, column, headers[column])]
    if named := [column for column in values if _is(words.VALUE_HEADER, headers[column])]:
        values = named if len(values) == 1 or headers[named[0]][-1].casefold() == "obs_value" else values
    if not values:
        raise refusal(grid.name, "there are dates, but no column of numbers beside them. Check the download.")
    # Price services put each series beside its own dates.
    own_dates = [c for c in dated if c not in values and c > values[0] and headers[c][-1:] == headers[first_dates][-1:]]
    labels = [c for c in others if c not in (*values, *own_dates) and not _is(words.REMARK_HEADER, headers[c])]
    statuses = [c for c in others if c not in values and _is(words.STATUS_HEADER, headers[c])]
    columns = []
    for key, group in _groups(grid, rows, labels, first_dates).items():
        for column in values:
            dates = max((c for c in own_dates if c < column), default=first_dates)
            above = [*(headers[dates][:-1] if own_dates else ()), *headers[column]]
            own_rows = _data_rows(grid, dates) if own_dates else group
            header = " ".join(above) or f"column {column + 1}"
            status = next((c for c in statuses if c > column), statuses[0] if statuses else None)
            names = (*key, *(above or [header]), *titles)
            columns.append(Column(grid, names, header, tuple(own_rows), dates, column, status))
    return columns


def _is(pattern: re.Pattern[str], header: tuple[str, ...]) -> bool:
    return any(pattern.fullmatch(part) for part in header)


def _sample(cells: list[str]) -> list[str]:
    filled = [cell for cell in cells if not is_missing(cell)]
    return filled[:: max(1, len(filled) // _SAMPLE)]


def _date_count(cells: list[str]) -> int:
    """How many cells are dates. Those that are also numbers, such as years, count only where nearly all are."""
    dates = [cell for cell in cells if date_readings(cell)]
    numbers = sum(bool(readings(cell)) for cell in cells)
    also_numbers = sum(bool(readings(cell)) for cell in dates)
    return len(dates) - (also_numbers if also_numbers < 0.8 * numbers or also_numbers < 2 else 0)


def _unmerged(grid: Grid) -> Grid:
    """A merged header or label covers all its cells. A title or a note starts at the margin, and is left alone."""
    if not grid.merges:
        return grid
    margin = next(column for column in range(grid.width) if any(row[column] for row in grid.rows))
    labels = (each for each in grid.merges if each.left > margin or each.left == each.right)
    return grid.filled(labels)


def _without_flags(grid: Grid) -> Grid:
    eurostat = any("\\time" in row[0].casefold() for row in grid.rows[:20])
    flags = _EUROSTAT_FLAGS if eurostat else _FLAGS

    def bare(cell: str) -> str:
        if type(cell) is not str or cell[-1:].isdigit() or not (flag := flags.search(cell)):
            return cell
        number = cell[: flag.start()]
        return Provisional(number) if words.PROVISIONAL.fullmatch(flag[0].strip(" ()")) else number

    rows = [[bare(cell) for cell in row] for row in grid.rows]
    if eurostat:  # its first cell holds several codes: M,MCBY,SE
        parts = max(row[0].count(",") for row in rows) + 1
        rows = [[*[*row[0].split(","), *[""] * parts][:parts], *row[1:]] for row in rows]
    return replace(grid, rows=tuple(map(tuple, rows)))


def _dates_in_a_column(grid: Grid) -> Grid:
    """Rearranges the layouts in which one column does not hold the whole date."""
    for index, row in enumerate(grid.rows[:50]):
        months = {column: number for column, cell in enumerate(row) if (number := month_number(cell))}
        if len(set(months.values())) == len(months) == 12:
            return _unfold_months(grid, index, months)
    across = max((_date_count(_sample(list(row))) for row in grid.rows[:50]), default=0)
    down = max(_date_count(_sample([row[column] for row in grid.rows])) for column in range(min(grid.width, 50)))
    return grid.transpose() if across > down else _join_date_parts(grid)


def _unfold_months(grid: Grid, header: int, months: dict[int, int]) -> Grid:
    rows, numbers = [], []
    for row, number in zip(grid.rows[header + 1 :], grid.numbers[header + 1 :], strict=True):
        if any(readings(row[column]) for column in months):
            year = next((cell for cell in row[: min(months)] if _YEAR.fullmatch(cell)), row[0])
            rows += [(f"{year}-{month:02}", row[column]) for column, month in months.items()]
            numbers += [number] * 12
    return replace(grid, rows=(("month", "value"), *rows), numbers=(0, *numbers), short_rows=frozenset())


def _join_date_parts(grid: Grid) -> Grid:
    """Day numbers under a date header become dates, and so do a year and a month in separate columns."""
    for index, header in enumerate(grid.rows[:50]):
        below = grid.rows[index + 1 : index + 2]
        for column, cell in enumerate(header if below else ()):
            if not words.DATE_HEADER.fullmatch(cell):
                continue
            parts = [column]
            if _YEAR.fullmatch(below[0][column]):
                for pattern in words.MONTH_HEADER, words.DAY_HEADER:
                    parts += [
                        c for c, h in enumerate(header) if pattern.fullmatch(h) and not date_readings(below[0][c])
                    ]
            if len(parts) > 1 or from_serial(below[0][column]) != below[0][column]:
                rows = [_joined(row, parts, grid.day_offset) for row in grid.rows[index + 1 :]]
                blanked = tuple("" if c in parts[1:] else h for c, h in enumerate(header))
                return replace(grid, rows=(*grid.rows[:index], blanked, *rows))
    return grid


def _joined(row: tuple[str, ...], parts: list[int], day_offset: int) -> tuple[str, ...]:
    whole = "-".join(row[column] for column in parts if row[column])
    whole = from_serial(str(int(whole) + day_offset) if re.fullmatch("[0-9]{5}", whole) else whole)
    return tuple(whole if column == parts[0] else "" if column in parts else cell for column, cell in enumerate(row))


def _no_dates(grid: Grid) -> Exception:
    if sum(bool(month_number(cell)) for row in grid.rows for cell in row[:5]) > 1:
        cause = "the table is laid out for print: its rows name a month, but the year stands apart"
    else:
        cause = "no column or row of dates was found"
    return refusal(grid.name, f"{cause}. Give each observation its whole date, such as 2021-03 or 2021-03-31.")


def _best_date_column(grid: Grid, dated: list[int]) -> int:
    def merit(column: int) -> tuple[bool, bool, bool]:
        cells = [row[column] for row in grid.rows]
        dates = {cell for cell in _sample(cells) if date_readings(cell)}
        named = any(words.DATE_HEADER.fullmatch(cell) for cell in cells[:50])
        return len(dates) > 1, not all(map(_YEAR.fullmatch, dates)), named

    best = max(dated, key=merit)
    if sum(bool(month_number(cell)) for row in grid.rows for cell in row[:5]) > 6 and not merit(best)[1]:
        raise _no_dates(grid)
    return best


def _data_rows(grid: Grid, dates: int) -> list[int]:
    """Rows with a date, and rows among them whose date is mistyped, so that the reader names those."""

    def has_numbers(index: int) -> bool:
        return any(readings(cell) for column, cell in enumerate(grid.rows[index]) if column != dates)

    def is_mistyped(index: int) -> bool:
        cell = grid.rows[index][dates]
        return has_numbers(index) and not is_summary(cell) and sum(map(str.isdigit, cell)) > 1

    dated = [index for index, row in enumerate(grid.rows) if date_readings(row[dates])]
    filled = [index for index in dated if has_numbers(index)] or dated
    first, last, is_dated = filled[0], filled[-1], set(dated)
    while first > 0 and (first - 1 in is_dated or is_mistyped(first - 1)) and sum(map(bool, grid.rows[first - 1])) > 1:
        first -= 1
    while last + 1 < len(grid.rows) and (last + 1 in is_dated or is_mistyped(last + 1)):
        last += 1
    return [
        index
        for index in range(first, last + 1)
        if index in is_dated or (has_numbers(index) and not is_summary(grid.rows[index][dates]))
    ]


def _headers(grid: Grid, first_row: int, dates: int, dated: list[int]) -> list[tuple[str, ...]]:
    """Each column's cells in the header rows just above the data."""
    block: list[tuple[str, ...]] = []
    for row in reversed(grid.rows[:first_row]):
        if block and not any(row) and not grid.transposed:
            break
        if any(cell for column, cell in enumerate(row) if column != dates) or words.DATE_HEADER.fullmatch(row[dates]):
            block.insert(0, row)
    block = [*(_spread(row, block[-1], dated) for row in block[:-1]), *block[-1:]]
    return [tuple(dict.fromkeys(row[column] for row in block if row[column])) for column in range(grid.width)]


def _spread(upper: tuple[str, ...], lowest: tuple[str, ...], dated: list[int]) -> tuple[str, ...]:
    """CSV keeps a merged header in its first column only. It shows in the titles below, which repeat."""
    cells, counts = list(upper), Counter(lowest)
    start = 0
    for column, cell in enumerate(upper):
        if cell or column in dated or not lowest[column]:
            start = column
        elif start not in dated and max(counts[lowest[column]], counts[lowest[start]]) > 1:
            cells[column] = upper[start]
    return tuple(cells)


def _refuse_overflow(grid: Grid, rows: list[int], headers: list[tuple[str, ...]], dates: int) -> None:
    last = max(dates, max((column for column, header in enumerate(headers) if header), default=grid.width))
    problems = Problems()
    for index in rows if grid.separator and not grid.transposed else ():
        if any(readings(cell) for cell in grid.rows[index][last + 1 :]):
            problems.add(grid.place(index), "the row has more cells than the header. Quote numbers that hold a comma.")
    problems.raise_any()


def _holds_values(grid: Grid, rows: list[int], column: int, header: tuple[str, ...]) -> bool:
    cells = _sample([grid.rows[index][column] for index in rows])
    if not cells:
        return False
    if _is(words.VALUE_HEADER, header):
        return True
    if _is(words.DATE_HEADER, header) or _is(words.REMARK_HEADER, header):
        return False
    return sum(isinstance(c, Stored | Uncalculated) or bool(readings(c)) for c in cells) >= len(cells) / 2


def _groups(grid: Grid, rows: list[int], labels: list[int], dates: int) -> dict[tuple[str, ...], list[int]]:
    """In a long layout, the label columns say which series each row belongs to."""
    repeated_dates = len({grid.rows[index][dates] for index in rows}) < len(rows)

    def names_series(column: int) -> bool:
        cells = [grid.rows[index][column] for index in rows]
        runs = sum(1 for _ in groupby(cells))
        in_blocks = runs == len(set(cells)) <= max(1, len(cells) / 2) and not date_readings(cells[0])
        return (repeated_dates and any(cells)) or (all(cells) and in_blocks)

    keys = [column for column in labels if names_series(column)]
    groups = defaultdict(list)
    for index in rows:
        groups[tuple(grid.rows[index][column] for column in keys if grid.rows[index][column])].append(index)
    return groups
