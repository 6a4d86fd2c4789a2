"""A peer or comparison file becomes rows of figures in known units."""

from dataclasses import dataclass
from decimal import Decimal

from reportgen import limits
from reportgen.case.folder import Folder
from reportgen.case.headers import ROW_NUMBER, header_key, meaning_of
from reportgen.case.peer_schema import TableFile
from reportgen.errors import Problems, refusal, suggestion
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import PEER_FIGURES, PEER_TEXTS, QUANTITIES, unit_of
from reportgen.model.units import Unit
from reportgen.model.values import FrozenDict
from reportgen.reading import words
from reportgen.reading.grid import folded
from reportgen.reading.numbers import in_percent, is_missing
from reportgen.reading.table import Table, TableColumn, read_table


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


@dataclass(frozen=True)
class FigureTable:
    file: str
    headings: dict[str, Heading]
    rows: tuple[Row, ...]
    # The file's own "mean" and "median" rows, which only `check` uses.
    supplied: dict[str, Row]

    def key_of(self, column: str) -> str:
        """The key of a column that the case names by its key or its header."""
        by_header = {header_key(heading.header): key for key, heading in self.headings.items()}
        return by_header.get(header_key(column)) or meaning_of(column) or header_key(column)


def load_table(spec: TableFile, folder: Folder, place: str, problems: Problems) -> FigureTable:
    """Faulty cells go to `problems`, so that the rest of the table can still be checked."""
    stated = {header_key(header): key for header, key in spec.columns.items()}

    def recognise(header: str) -> str | None:
        return stated.get(header_key(header)) or meaning_of(header)

    table = read_table(folder.read(spec.file, place), spec.file, recognise, spec.settings)
    if len(table.rows) > limits.PEERS or len(table.columns) > limits.PARTS:
        raise refusal(spec.file, f"over the limit of {limits.PEERS} rows or {limits.PARTS} columns. Shorten the table.")
    headings: dict[str, Heading] = {}
    figures: dict[str, dict[int, Decimal]] = {}
    texts: dict[str, TableColumn] = {}
    for column in table.columns:
        key = column.key or header_key(column.header)
        if key == ROW_NUMBER:
            continue
        if key in headings:
            problems.add(spec.file, f'two columns are called "{column.header}". Rename one.')
        if key in QUANTITIES or key in PEER_FIGURES or (key not in PEER_TEXTS and table.is_numeric(column)):
            headings[key] = Heading(column.header, unit_of(key))
            with problems.gathering():
                headings[key], figures[key] = _figures(table, column, key, spec)
        else:
            headings[key], texts[key] = Heading(column.header), column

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
    supplied = {name: row(i) for i in table.summary_rows for name, p in patterns.items() if p.fullmatch(table.name(i))}
    loaded = FigureTable(spec.file, FrozenDict(headings), tuple(map(row, table.rows)), FrozenDict(supplied))
    for name in (*spec.units, *spec.labels):
        if loaded.key_of(name) not in headings:
            problems.add(place, f'{spec.file} has no column "{name}". {suggestion(name, headings)}')
    return loaded


def _figures(table: Table, column: TableColumn, key: str, spec: TableFile) -> tuple[Heading, dict[int, Decimal]]:
    stated = next(
        (unit for name, unit in spec.units.items() if header_key(name) in (key, header_key(column.header))), None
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
    values = {}
    for row, number in numbers.items():
        given, place, cell = number.unit or stated, table.place(row, column), table.text(row, column)
        values[row] = in_percent(number.value, given) if given and unit == "percent" else number.value
        if row in table.summary_rows and unit == "percent" and not given:
            del values[row]
        elif unit == "percent" and not given:
            problems.add(place, f'"{cell}" has no unit. Write it as the other cells are written.')
        elif unit == "number" and given in ("%", "bp"):
            problems.add(place, f'"{cell}" has the unit {given}, but this is a plain number. Remove the unit.')
        elif row in table.rows and (rule := _impossibility(key, values[row])):
            problems.add(place, f'"{cell}" {rule}. Correct it.')
    problems.raise_any()
    decimals = max((decimals_of(values[row]) for row in table.rows if row in values), default=0)
    return Heading(column.header, unit, decimals), values


def _impossibility(key: str, value: Decimal) -> str | None:
    """A peer with more cash than debt has a negative gearing."""
    is_net_cash = (key == "gearing" and value < 0) or (key == "equity_share" and value > 100)
    return QUANTITIES[key].impossibility(value) if key in QUANTITIES and not is_net_cash else None
