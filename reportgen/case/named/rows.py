"""Which rows of a file are a named table's data: not titles above, notes below, or the file's own statistics."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.case.headers import meaning_of
from reportgen.errors import Problems, refusal, suggestion
from reportgen.patterns import deferred
from reportgen.reading import words
from reportgen.reading.dates import date_readings
from reportgen.reading.grid import Grid, Settings, name_key, pastable
from reportgen.reading.numbers import is_missing, readings, split_unit
from reportgen.reading.statistic_names import is_summary
from reportgen.reading.table import DoubtfulRow, sort_rows

YEAR = deferred(r"(1[89]|2[01])\d\d([.,]0)?")
_TOP_ROWS = 50


class Body(NamedTuple):
    # With each merged cell repeated in the rows that it covers.
    grid: Grid
    top: int
    headers: list[str]
    rows: list[int]
    doubtful: list[DoubtfulRow]


def is_date(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and bool(date_readings(cell)) and not readings(cell)


def body_of(grid: Grid, settings: Settings) -> Body:
    top, first, headers = _header(grid)
    grid = grid.filled(each._replace(right=each.left) for each in grid.merges if first <= each.top < each.bottom)
    rows = _without_notes(grid, top, first)
    naming = [at for at, header in enumerate(headers) if _names_rows(header, [grid.rows[row][at] for row in rows])]
    counted, skipped = _chosen_rows(grid, rows, naming or [0], settings)
    is_skipping = settings.hidden_rows == "skip"
    rows = [row for row in rows if row in counted or not (row in skipped or (is_skipping and grid.hides_row(row)))]
    statistics, reasons = _statistics(grid, [row for row in rows if row not in counted], naming, settings)
    doubtful, problems = [], Problems()
    for row in rows:
        name, counts = _label(grid.rows[row], naming), row not in statistics
        is_hidden = counts and grid.hides_row(row) and not settings.hidden_rows and row not in counted
        if is_hidden or row in reasons:
            name, reason = reasons.get(row, (name, None))
            doubtful.append(DoubtfulRow(name, f"{grid.place(row)} ({name})", counts, is_hidden, reason))
        if counts and grid.numbers[row] in grid.short_rows:
            problems.add(
                grid.place(row), "the row has fewer cells than the others. Add a separator for each empty cell."
            )
    problems.raise_any()
    if rows and len(statistics) == len(rows):
        raise refusal(grid.name, "every row has the name of a statistic. List those that are data in count_rows.")
    if not rows:
        raise refusal(grid.name, "the table has a header but no rows. Add a row for each entry.")
    return Body(grid, top, headers, [row for row in rows if row not in statistics], doubtful)


def _header(grid: Grid) -> tuple[int, int, list[str]]:
    """The header's row, the first row below it, and the headers."""
    spread = grid.filled(each for each in grid.merges if each.top == each.bottom < _TOP_ROWS and each.left)
    filled = [sum(map(bool, row)) for row in spread.rows[:_TOP_ROWS]]
    widest = max(filled)
    # Only the first header may be empty. A row that lacks its last cell is a title.
    top = next(at for at, count in enumerate(filled) if count == widest or _lacks_only_a_header(spread, at, widest))
    headers = list(spread.rows[top])
    numbers = [cell for cell in headers if readings(cell)]
    if (len(numbers) >= len(headers) / 3 and not all(map(str.isdigit, numbers))) or is_date(headers[0]):
        raise refusal(grid.place(top), "the first row holds data. Add a row above it with a name for each column.")
    below = grid.rows[top + 1] if top + 1 < len(grid.rows) else ()
    has_units = any(split_unit(cell)[1] for cell in below)
    if (has_units or spread.rows[top] != grid.rows[top]) and not any(_is_measure(cell) for cell in below):
        return top, top + 2, [f"{upper} {lower}".strip() for upper, lower in zip(headers, below, strict=False)]
    return top, top + 1, headers


def _lacks_only_a_header(grid: Grid, at: int, widest: int) -> bool:
    row, following = grid.rows[at], grid.rows[at + 1 : at + 2]
    count = sum(map(bool, row))
    if count < 2 and not (widest == 2 and count == 1 and not row[0]):
        return False
    is_over_data = any(map(_is_measure, following[0])) if following else False
    return count >= widest - 1 and (not row[0] or is_over_data)


def _is_measure(cell: str) -> bool:
    return bool(readings(cell)) and not YEAR.fullmatch(cell)


def _without_notes(grid: Grid, top: int, first: int) -> list[int]:
    filled = [sum(map(bool, row)) for row in grid.rows]
    last = max(at for at, count in enumerate(filled) if count >= min(2, filled[top]))
    end = next((at for at in range(last, len(filled)) if not filled[at]), len(filled))
    return [
        at
        for at in range(first, end)
        if filled[at]
        and grid.rows[at] != grid.rows[top]
        and not (words.NOTE.fullmatch(_label(grid.rows[at], [])) and not any(map(readings, grid.rows[at])))
    ]


def _names_rows(header: str, cells: Sequence[str]) -> bool:
    present = [cell for cell in cells[:200] if not is_missing(cell)]
    return meaning_of(header) == "year" or sum(not readings(cell) for cell in present) > len(present) / 2


def _label(cells: Sequence[str], naming: Sequence[int]) -> str:
    return next(filter(None, (*(cells[at] for at in naming), *cells)), "")


def _chosen_rows(grid: Grid, rows: list[int], naming: list[int], settings: Settings) -> list[set[int]]:
    """Those of count_rows and of skip_rows, which name a row by any cell that is not a figure."""
    chosen: list[set[int]] = []
    for names in settings.count_rows, settings.skip_rows:
        labels = {
            row: [*(grid.rows[row][at] for at in naming), _label(grid.rows[row], naming)] for row in rows if names
        }
        known = {name_key(label): label for each in labels.values() for label in each if label}
        for name in (name for name in names if name_key(name) not in known):
            raise refusal(grid.name, f'there is no row "{name}". {suggestion(name, map(pastable, known.values()))}')
        wanted = set(map(name_key, names))
        chosen.append({row for row, each in labels.items() if wanted.intersection(map(name_key, each))})
    for row in sorted(chosen[0] & chosen[1]):
        raise refusal(grid.place(row), "the row is in both count_rows and skip_rows. Remove it from one.")
    return chosen


def _statistics(
    grid: Grid, rows: list[int], naming: list[int], settings: Settings
) -> tuple[set[int], dict[int, tuple[str, str]]]:
    """The rows that do not count, and the name and the reason of each that is in doubt."""
    name_column = next(iter(naming), 0)
    others = [at for at in range(grid.width) if at != name_column]
    named = [row for row in rows if grid.rows[row][name_column]]
    _, left_out, doubts = sort_rows(grid, named, name_column, others, settings)
    by_place = {each.place: each.reason for each in doubts if each.reason}
    statistics, reasons = set(left_out), {}
    for row in named if by_place else ():
        name = grid.rows[row][name_column]
        # A year is no statistic, however near the mean it lies.
        if (reason := by_place.get(f"{grid.place(row)} ({name})")) and not (readings(name) or is_date(name)):
            reasons[row] = name, reason
    for at in naming:
        names = {cell: is_summary(cell) for cell in {grid.rows[row][at] for row in rows} if cell}
        for row in rows if at != name_column and not all(names.values()) else ():
            if names.get(cell := grid.rows[row][at]) and row not in statistics:
                if grid.rows[row][name_column]:  # a subtotal such as "2024, Mean", or the name of a measure
                    reasons[row] = cell, "it has the name of a statistic"
                else:
                    statistics.add(row)
    if naming and len(rows) > 1 and rows[-1] not in statistics and not any(grid.rows[rows[-1]][at] for at in naming):
        raise refusal(grid.place(rows[-1]), "the last row has no name, as a total may have. Name it, or delete it.")
    return statistics, reasons
