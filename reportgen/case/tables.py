"""A peer or comparison file becomes rows of figures in known units."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal

from reportgen import limits
from reportgen.case.folder import Folder
from reportgen.case.headers import ROW_NUMBER, header_key, meaning_of
from reportgen.case.peer_schema import Peers, TableFile
from reportgen.errors import InputError, Problem, Problems, refusal, suggestion
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import PEER_FIGURES, PEER_TEXTS, QUANTITIES, unit_of
from reportgen.model.units import Unit
from reportgen.model.values import FrozenDict
from reportgen.reading import words
from reportgen.reading.grid import folded
from reportgen.reading.numbers import in_percent, is_missing, split_unit
from reportgen.reading.statistic_names import leaves_some_out
from reportgen.reading.table import DoubtfulRow, Table, TableColumn, read_table


@dataclass(frozen=True)
class Row:
    name: str
    place: str
    figures: dict[str, Decimal]
    texts: dict[str, str]


@dataclass(frozen=True)
class Heading:
    header: str
    # None for a column of text.
    unit: Unit | None = None
    decimals: int = 0
    is_hidden_in_file: bool = False


@dataclass(frozen=True)
class FigureTable:
    file: str
    headings: dict[str, Heading]
    rows: tuple[Row, ...]
    # The file's own "mean" and "median" rows, which only `check` uses.
    supplied: dict[str, Row]
    doubtful: tuple[DoubtfulRow, ...] = ()
    # The faults of hidden columns, which matter only where the calculation needs the column.
    faults: dict[str, tuple[Problem, ...]] = field(default_factory=dict)
    name_header: str = ""

    def key_of(self, column: str) -> str:
        """The key of a column that the case names by its key or its header, with or without its unit."""
        by_header = {header_key(heading.header): key for key, heading in self.headings.items()}
        by_header.setdefault(header_key(self.name_header), "name")
        bare = split_unit(column)[0]
        found = by_header.get(header_key(column)) or meaning_of(column) or by_header.get(header_key(bare))
        return found or meaning_of(bare) or header_key(column)

    def is_shown(self, key: str, spec: TableFile) -> bool | None:
        """None where the case does not say."""
        if key in map(self.key_of, spec.hide):
            return False
        return None if spec.show is None else key in map(self.key_of, spec.show)

    def without(self, keys: set[str]) -> "FigureTable":
        def narrowed(row: Row) -> Row:
            figures = FrozenDict({key: value for key, value in row.figures.items() if key not in keys})
            return replace(
                row, figures=figures, texts=FrozenDict({k: v for k, v in row.texts.items() if k not in keys})
            )

        return replace(
            self,
            headings=FrozenDict({key: each for key, each in self.headings.items() if key not in keys}),
            rows=tuple(map(narrowed, self.rows)),
            supplied=FrozenDict({name: narrowed(row) for name, row in self.supplied.items()}),
        )


def quoted(name: str) -> str:
    """As a string of TOML."""
    return json.dumps(name, ensure_ascii=False)


def offer(name: str, known: Iterable[str]) -> str:
    """A suggestion that can be pasted into the case."""
    return suggestion(name, (quoted(each)[1:-1] for each in known))


def load_table(spec: TableFile, folder: Folder, place: str, problems: Problems) -> FigureTable:
    """Faulty cells go to `problems`, so that the rest of the table can still be checked."""
    stated = {header_key(split_unit(header)[0] or header): key for header, key in spec.columns.items()}

    def recognise(header: str) -> str | None:
        return stated.get(header_key(header)) or meaning_of(header)

    table = read_table(folder.read(spec.file, place), spec.file, recognise, spec.settings)
    if len(table.rows) > limits.PEERS or len(table.columns) > limits.PARTS:
        raise refusal(spec.file, f"over the limit of {limits.PEERS} rows or {limits.PARTS} columns. Shorten the table.")
    headings: dict[str, Heading] = {}
    figures: dict[str, dict[int, Decimal]] = {}
    texts: dict[str, TableColumn] = {}
    faults: dict[str, tuple[Problem, ...]] = {}
    for column in table.columns:
        key = column.key or header_key(column.header)
        if key == ROW_NUMBER:
            continue
        if key in headings:
            problems.add(spec.file, f'two columns are called "{column.header}". Rename one.')
        if key in QUANTITIES or key in PEER_FIGURES or (key not in PEER_TEXTS and table.is_numeric(column)):
            headings[key] = Heading(column.header, unit_of(key))
            try:
                headings[key], figures[key] = _figures(table, column, key, spec)
            except InputError as error:
                faults[key] = error.problems
        else:
            headings[key], texts[key] = Heading(column.header), column
        headings[key] = replace(headings[key], is_hidden_in_file=table.grid.hides_column(column.index))

    def row(index: int) -> Row:
        return Row(
            table.name(index),
            table.place(index),
            FrozenDict({key: column[index] for key, column in figures.items() if index in column}),
            FrozenDict({key: str(cell) for key, c in texts.items() if not is_missing(cell := table.text(index, c))}),
        )

    seen: dict[str, int] = {}
    for index in table.rows:
        if (first := seen.setdefault(folded(table.name(index)), index)) != index:
            problems.add(table.place(index), f"it is also in {table.grid.place(first)}. Keep one of the rows.")
    patterns = {"mean": words.MEAN_ROW, "median": words.MEDIAN_ROW}
    of_all = [index for index in table.summary_rows if not leaves_some_out(table.name(index))]
    supplied = {name: row(i) for i in of_all for name, p in patterns.items() if p.fullmatch(table.name(i))}
    rows = tuple(map(row, table.rows))
    loaded = FigureTable(
        spec.file, FrozenDict(headings), rows, FrozenDict(supplied), table.doubtful, faults, table.name_header
    )
    hidden = {key for key in headings if loaded.is_shown(key, spec) is False}
    problems.found += [fault for key, found in faults.items() if key not in hidden for fault in found]
    for name in (*spec.units, *spec.labels):
        if loaded.key_of(name) not in headings:
            problems.add(place, f'{spec.file} has no column "{name}". {suggestion(name, headings)}')
    if isinstance(spec, Peers):  # which columns the calculation needs or derives is settled later
        return loaded
    check_chosen_columns(spec, loaded, (), place, problems)
    return loaded.without(hidden)


def check_chosen_columns(
    spec: TableFile, table: FigureTable, derived: Iterable[str], place: str, problems: Problems
) -> None:
    known = {key: key for key in derived} | {key: heading.header for key, heading in table.headings.items()}
    for name in (*(spec.show or ()), *spec.hide):
        key = table.key_of(name)
        if key not in (*known, "name", ROW_NUMBER):
            problems.add(place, f'{spec.file} has no column "{name}" to show or hide. {offer(name, known.values())}')
        elif name in spec.hide and key in map(table.key_of, spec.show or ()):
            problems.add(place, f'"{name}" is in both show and hide. Remove it from one.')


def _figures(table: Table, column: TableColumn, key: str, spec: TableFile) -> tuple[Heading, dict[int, Decimal]]:
    stated = next(
        (
            u
            for name, u in spec.units.items()
            if key == meaning_of(name) or header_key(name) in (key, header_key(column.header))
        ),
        None,
    )
    numbers = table.numbers(column, small=key in QUANTITIES or key == "raw_beta")
    has_unit = any(number.unit or stated for number in numbers.values())
    unit: Unit = unit_of(key) if key in QUANTITIES or key in PEER_FIGURES or not has_unit else "percent"
    if unit == "percent" and numbers and not has_unit:
        raise refusal(
            table.place(next(iter(numbers)), column),
            f'the column has no unit. Write it in the header, as "{column.header} (%)" or "{column.header} (bp)", '
            f'or set units = {{ {key} = "%" }} in the case.',
        )
    problems = Problems()
    values, summary_rows = {}, set(table.summary_rows)
    for row, number in numbers.items():
        given, place, cell = number.unit or stated, table.place(row, column), table.text(row, column)
        values[row] = in_percent(number.value, given) if given and unit == "percent" else number.value
        if key == "debt_to_equity" and given == "%":
            values[row], given = number.value.scaleb(-2), None
        if row in summary_rows:
            if (unit == "percent") != (given is not None) and given != "ratio":
                del values[row]
        elif unit == "percent" and not given:
            problems.add(place, f'"{cell}" has no unit. Write it as the other cells are written.')
        elif unit == "number" and given in ("%", "bp"):
            fraction = in_percent(number.value, given).scaleb(-2)
            problems.add(
                place,
                f'"{cell}" has the unit {given}, but this is a plain number. '
                f"If it means {fraction:f}, write that, with no unit in the cell or the header.",
            )
        elif rule := _impossibility(key, values[row]):
            problems.add(place, f'"{cell}" {rule}. Correct it.')
    problems.raise_any()
    decimals = max((decimals_of(values[row]) for row in table.rows if row in values), default=0)
    return Heading(column.header, unit, decimals), values


def _impossibility(key: str, value: Decimal) -> str | None:
    """A peer with more cash than debt has a negative gearing."""
    is_net_cash = (
        (key == "gearing" and value < 0)
        or (key == "debt_to_equity" and -1 < value < 0)
        or (key == "equity_share" and value > 100)
    )
    return QUANTITIES[key].impossibility(value) if key in QUANTITIES and not is_net_cash else None
