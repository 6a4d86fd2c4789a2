"""A file becomes a table of named rows, such as companies or countries."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from reportgen.errors import Problems, listing, refusal, suggestion
from reportgen.reading import words
from reportgen.reading.formats import read_grids
from reportgen.reading.grid import Grid, Settings, Stored, Uncalculated, name_key, pastable
from reportgen.reading.numbers import Number, RateUnit, is_missing, read_column, readings, split_unit
from reportgen.reading.series import mark_of_grid
from reportgen.reading.statistic_names import is_summary
from reportgen.reading.statistic_rows import Candidate, Figure, Verdict, judge

# Gives the caller's key for a header that it knows. The key "name" marks the column of row names.
Recogniser = Callable[[str], str | None]


@dataclass(frozen=True)
class TableColumn:
    key: str | None
    header: str
    unit: RateUnit | None
    index: int


class DoubtfulRow(NamedTuple):
    """A row of which the settings should say whether it counts."""

    name: str
    place: str
    counts: bool
    is_hidden: bool
    # Why it may be a statistic of the others.
    reason: str | None


@dataclass(frozen=True)
class Table:
    grid: Grid
    settings: Settings
    columns: tuple[TableColumn, ...]
    name_column: int
    rows: tuple[int, ...]
    summary_rows: tuple[int, ...]
    doubtful: tuple[DoubtfulRow, ...] = ()
    name_header: str = ""

    def name(self, row: int) -> str:
        return self.grid.rows[row][self.name_column]

    def text(self, row: int, column: TableColumn) -> str:
        return self.grid.rows[row][column.index]

    def place(self, row: int, column: TableColumn | None = None) -> str:
        where = f"{self.grid.place(row, column.index if column else None)} ({self.name(row)})"
        return f"{where}, {column.header}" if column else where

    def is_numeric(self, column: TableColumn) -> bool:
        cells = [cell for row in self.rows if not is_missing(cell := self.text(row, column))]
        return bool(cells) and sum(isinstance(c, Uncalculated) or bool(readings(c)) for c in cells) > len(cells) / 2

    def numbers(self, column: TableColumn, small: bool) -> dict[int, Number]:
        """The column's numbers by row, summary rows too, each with its own or the header's unit."""
        rows = [*self.rows, *(row for row in self.summary_rows if readings(self.text(row, column)))]
        numbers = read_column(
            [self.text(row, column) for row in rows],
            lambda index: self.place(rows[index], column),
            self.settings.decimal,
            lambda: mark_of_grid(self.grid),
            small,
        )
        return {row: Number(n.value, n.unit or column.unit) for row, n in zip(rows, numbers, strict=True) if n}


def read_table(content: bytes, name: str, recognise: Recogniser, settings: Settings) -> Table:
    found = {}
    for sheet, grid in read_grids(content, name, settings).items():
        upright, sideways = _header_row(grid, recognise), _header_row(turned := grid.transpose(), recognise)
        known, row = max(upright, sideways, key=lambda candidate: candidate[0])
        if known:
            found[sheet] = (grid if known == upright[0] else turned, row, known)
    if not found:
        raise refusal(
            name, "no header row was found. Start the table with a row such as: name, gearing (%), equity_beta."
        )
    found = {sheet: each for sheet, each in found.items() if each[2] > 1} or found  # a cover sheet may hold one header
    if len(found) > 1:
        raise refusal(
            name, f'several sheets hold a table: {listing(map(pastable, found))}. Name one with sheet = "...".'
        )
    grid, header_row, _ = next(iter(found.values()))
    return _table(grid, header_row, recognise, settings)


def _header_row(grid: Grid, recognise: Recogniser) -> tuple[int, int]:
    """How many headers the best row has, and its index."""
    counts = [len({recognise(split_unit(cell)[0]) for cell in row[:200] if cell} - {None}) for row in grid.rows[:50]]
    return max(counts), counts.index(max(counts))


def _table(grid: Grid, header_row: int, recognise: Recogniser, settings: Settings) -> Table:
    headers, first = list(grid.rows[header_row]), header_row + 1
    if first < len(grid.rows) and _continues_header(grid.rows[first], headers, recognise):
        over = grid.filled(each for each in grid.merges if each.top == each.bottom == header_row).rows[header_row]
        headers = [f"{top} {below}".strip() for top, below in zip(over, grid.rows[first], strict=True)]
        first += 1
    # A cell that is merged over several rows belongs to each of them.
    grid = grid.filled(each._replace(right=each.left) for each in grid.merges if first <= each.top < each.bottom)
    columns = []
    for index, header in enumerate(headers):
        title, unit = split_unit(header)
        key = recognise(title) or recognise(split_unit(grid.rows[header_row][index])[0]) if header else None
        columns.append(TableColumn(key, title, unit, index))
    body = [row for row in range(first, len(grid.rows)) if grid.rows[row] != grid.rows[header_row]]
    name_column = _name_column(grid, columns, body)
    columns = [column for column in columns if column.header and column.index != name_column]
    problems = Problems()
    for column in columns:
        if column.key and (twin := next(c for c in columns if c.key == column.key)) is not column:
            problems.add(
                grid.place(header_row), f'"{twin.header}" and "{column.header}" both mean {column.key}. Keep one.'
            )
    indexes = [column.index for column in columns]
    named = _named_rows(grid, body, name_column, indexes, settings, problems)
    problems.raise_any()
    rows, summary_rows, doubtful = sort_rows(grid, named, name_column, indexes, settings)
    if not rows:
        raise refusal(grid.name, "the table has a header but no rows. Add a row for each entry.")
    return Table(
        grid,
        settings,
        tuple(columns),
        name_column,
        tuple(rows),
        tuple(summary_rows),
        tuple(doubtful),
        headers[name_column],
    )


def _continues_header(row: tuple[str, ...], headers: list[str], recognise: Recogniser) -> bool:
    """A second header row holds units or the rest of the titles, and neither numbers nor a row's name."""
    named = any(cell and recognise(header) == "name" for cell, header in zip(row, headers, strict=True)) or row[0]
    has_units = any(split_unit(cell)[1] for cell in row)
    return any(row) and not any(map(readings, row)) and (has_units or not named)


def _name_column(grid: Grid, columns: list[TableColumn], body: list[int]) -> int:
    def holds_text(column: TableColumn) -> bool:
        cells = [cell for row in body if (cell := grid.rows[row][column.index])]
        return sum(not readings(cell) and not is_missing(cell) for cell in cells) > len(cells) / 2

    named = [column for column in columns if column.key == "name"] or list(filter(holds_text, columns))
    if not named:
        raise refusal(grid.name, 'there is no column of names. Add one with the header "name".')
    return named[0].index


def _label(cells: tuple[str, ...], name_column: int) -> str:
    return cells[name_column] or next(filter(None, cells), "")


def _named_rows(
    grid: Grid, body: list[int], name_column: int, indexes: list[int], settings: Settings, problems: Problems
) -> list[int]:
    """The rows that are neither notes nor skipped."""
    rows = []
    counted, skipped = (set(map(name_key, names)) for names in (settings.count_rows, settings.skip_rows))
    labels = {name_key(label): label for row in body if (label := _label(grid.rows[row], name_column))}
    for name in (*settings.count_rows, *settings.skip_rows):
        if name_key(name) not in labels:
            problems.add(grid.name, f'there is no row "{name}". {suggestion(name, map(pastable, labels.values()))}')
        elif name_key(name) in counted & skipped:
            problems.add(grid.name, f'"{name}" is in both count_rows and skip_rows. Remove it from one.')
    last_filled = max((row for row in body if sum(map(bool, grid.rows[row])) > 1), default=-1)
    past_the_end = False
    for row in body:
        cells, name = grid.rows[row], grid.rows[row][name_column]
        label, has_numbers = _label(cells, name_column), any(readings(cells[i]) for i in indexes)
        is_hidden = settings.hidden_rows == "skip" and grid.hides_row(row)
        if name_key(label) in skipped or (is_hidden and name_key(label) not in counted):
            continue
        if is_summary(label):
            rows.append(row)
            past_the_end = row >= last_filled
        elif not any(cells):
            past_the_end = row > last_filled and bool(indexes)
        elif not has_numbers and (past_the_end or words.NOTE.fullmatch(label)):
            continue
        elif isinstance(name, Uncalculated):
            problems.add(
                grid.place(row), "the name is a formula without a stored value. Open the workbook and save it."
            )
        elif not name:
            problems.add(grid.place(row), "the row has no name. Give it one, or delete the row.")
        elif grid.separator and any(cells[max([name_column, *indexes]) + 1 :]):
            problems.add(
                grid.place(row), "the row has more cells than the header. Quote cells that hold the separator."
            )
        elif not grid.transposed and grid.numbers[row] in grid.short_rows:
            problems.add(
                grid.place(row), "the row has fewer cells than the others. Add a separator for each empty cell."
            )
        else:
            rows.append(row)
    return rows


def sort_rows(
    grid: Grid, named: list[int], name_column: int, indexes: list[int], settings: Settings
) -> tuple[list[int], list[int], list[DoubtfulRow]]:
    """Into those that count and the statistics, with the doubts."""
    counted, mark = set(map(name_key, settings.count_rows)), settings.decimal or mark_of_grid(grid) or "."
    # Years and running numbers are no figures.
    measures = [i for i in indexes if not _is_label_column([grid.rows[row][i] for row in named])]

    def figure(cell: str) -> Figure | None:
        if not (options := readings(cell)):
            return None
        value = (options.get(mark) or next(iter(options.values()))).value
        digit = Decimal(1).scaleb(int(value.as_tuple().exponent))
        # A workbook stores 0.40 as 0.4.
        return Figure(float(value), float(min(digit, abs(value) / 20) if isinstance(cell, Stored) else digit) / 2)

    def candidate(row: int) -> Candidate:
        cells = grid.rows[row]
        return Candidate(
            _label(cells, name_column),
            {i: found for i in measures if (found := figure(cells[i]))},
            is_described=bool(cells[name_column])
            and any(cells[i][:1].isalpha() and not is_missing(cells[i]) and not readings(cells[i]) for i in indexes),
            ends_group=row + 1 < len(grid.rows) and not any(grid.rows[row + 1]),
        )

    candidates = list(map(candidate, named))
    verdicts = judge(candidates)
    rows: list[int] = []
    summary_rows: list[int] = []
    doubtful = []
    for at, row in enumerate(named):
        name = candidates[at].name
        is_stated = name_key(name) in counted
        counts, reason = Verdict(True) if is_stated else verdicts.get(at, Verdict(True))
        if not grid.rows[row][name_column]:  # its label stands in another column, as only a statistic's can
            counts, reason = False, None
        (rows if counts else summary_rows).append(row)
        is_hidden = counts and grid.hides_row(row) and not settings.hidden_rows and not is_stated
        if reason or is_hidden:
            doubtful.append(DoubtfulRow(name, f"{grid.place(row)} ({name})", counts, is_hidden, reason))
    return rows, summary_rows, doubtful


def _is_label_column(cells: list[str]) -> bool:
    filled = [cell.rstrip(".") for cell in cells if cell]
    is_running = filled == [str(number) for number in range(1, len(filled) + 1)]
    return is_running or all(len(cell) == 4 and "1950" < cell < "2100" and cell.isdigit() for cell in filled)
