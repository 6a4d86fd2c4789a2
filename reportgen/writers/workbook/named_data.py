"""A sheet for each named table, one for the named series, and the charts that the texts call for."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from reportgen.case.named.columns import find_column
from reportgen.case.named.records import DataColumn, NamedTable
from reportgen.document.exhibits.chart import Bar, Bars, DataChart, Dot, Dots, GroupedBars, Level, Lines
from reportgen.document.exhibits.data_tables import cell_text, column_label, correlation_label, statistic_decimals
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.document.vocabulary import TABLE_STATISTICS
from reportgen.estimators.estimator import spell
from reportgen.estimators.table import IN_SPREADSHEETS
from reportgen.language.language import plain
from reportgen.model.expression import names_in, parse
from reportgen.writers.workbook.sheet import Book, Sheet

_FIRST_ROW = 3
# Rows that a chart covers.
_CHART_HEIGHT = 20


def write_tables(book: Book, view: View) -> None:
    for name, table in view.result.tables.items():
        if open_columns := {key: each for key, each in table.columns.items() if not each.licensed}:
            _table(book.sheet(name), view, table.model_copy(update={"columns": open_columns}), name)


def _table(sheet: Sheet, view: View, table: NamedTable, name: str) -> None:
    sheet.text(0, 0, view.language.name(table.title or name), "title")
    for note in source_note(view, table.source):
        sheet.text(1, 0, note)
    # Where the first column holds figures, the names of the statistics need one of their own.
    first = int(bool(table.summary or table.correlation_with) and next(iter(table.columns.values())).holds == "figures")
    positions = {key: at for at, key in enumerate(table.columns, first)}
    heads = [column_label(view, table, each) for each in table.columns.values()]
    sheet.head(_FIRST_ROW - 1, heads, range(1, len(heads) + 1), first)
    sheet.widths([28, *[18] * len(heads)])
    sheet.freeze(_FIRST_ROW, 1)
    for key, column in table.columns.items():
        _column(sheet, view, table, column, positions[key], positions)
        for row, statistic in enumerate(table.summary, _FIRST_ROW + table.height):
            sheet.text(row, 0, view.language.say(TABLE_STATISTICS[statistic]), "key")
            if statistic in column.summary and column.is_summarised:
                cells = sheet.cell(_FIRST_ROW, positions[key]).down(table.height, sheet)
                formula = (
                    None
                    if any(isinstance(each, tuple) for each in column.cells)
                    else f"{IN_SPREADSHEETS[statistic]}({cells})"
                )
                unit, decimals = (
                    "number" if statistic == "count" else column.unit,
                    statistic_decimals(column, statistic),
                )
                sheet.figure(row, positions[key], column.summary[statistic], unit, decimals, "key", formula)
        if column.correlation is not None and table.correlation_with in positions:
            row = _FIRST_ROW + table.height + len(table.summary)
            both = (sheet.cell(_FIRST_ROW, positions[each]) for each in (key, str(table.correlation_with)))
            formula = f"CORREL({','.join(cell.down(table.height, sheet) for cell in both)})"
            sheet.text(row, 0, correlation_label(view, table), "key")
            sheet.figure(row, positions[key], column.correlation, "number", 2, "key", formula)


def _column(
    sheet: Sheet, view: View, table: NamedTable, column: DataColumn, at: int, positions: dict[str, int]
) -> None:
    formula = parse(column.formula) if column.formula else None
    operands = {name: find_column(table.columns, name) for name in (names_in(formula) if formula is not None else ())}
    is_live = formula is not None and all(
        key and "." not in name and table.columns[key] is not column for name, key in operands.items()
    )
    for row, cell in enumerate(column.cells, _FIRST_ROW):
        if isinstance(cell, Decimal):
            cells = {name: sheet.cell(row, positions[key]).seen_from(sheet) for name, key in operands.items() if key}
            spelt = spell(formula, cells.__getitem__) if formula is not None and is_live else None
            sheet.figure(row, at, cell, column.unit, column.decimals, "formula" if spelt else "imported", spelt)
        elif isinstance(cell, date):
            sheet.day(row, at, cell)
        elif isinstance(cell, int):
            sheet.figure(row, at, Decimal(cell), "number", 0, "text")
        elif cell is not None:
            sheet.text(row, at, cell_text(view, table, column, cell), is_right=column.holds == "figures")


class ChartSheet:
    """Each chart is one of Excel's own, beside the values that it draws."""

    def __init__(self, sheet: Sheet, view: View) -> None:
        self._sheet, self._view, self._row = sheet, view, 0
        sheet.widths([28, *[14] * 7])

    def write(self, charts: Sequence[DataChart]) -> None:
        for chart in charts:
            self._sheet.text(self._row, 0, chart.caption, "title")
            if chart.is_licensed:
                self._sheet.text(self._row + 1, 0, self._view.language.say("The data is licensed, and is left out."))
                self._row += 3
            else:
                self._chart(chart)

    def _chart(self, chart: DataChart) -> None:
        shape, top = chart.shape, self._row + 1
        assert isinstance(shape, Bars | GroupedBars | Lines | Dots)
        heading, labels, series = _values(shape, plain(chart.caption))
        series += [(each.text, [each.value] * len(labels)) for each in shape.references]
        unit = "percent" if chart.is_percent else "number"
        self._sheet.head(top, [heading, *(name for name, _ in series)], range(1, len(series) + 1))
        for row, label in enumerate(labels, top + 1):
            if isinstance(label, date):
                self._sheet.day(row, 0, label)
            elif isinstance(label, str):
                self._sheet.text(row, 0, label)
            else:
                own = shape.x.unit if isinstance(shape, Dots) else "number"
                self._sheet.figure(row, 0, Decimal(repr(label)), own, 0 if label == int(label) else 2, "imported")
        for column, (_, values) in enumerate(series, 1):
            for row, value in enumerate(values, top + 1):
                if value is not None:
                    self._sheet.figure(row, column, Decimal(repr(value)), unit, 2, "imported")
        for row, dot in enumerate(shape.dots if isinstance(shape, Dots) else (), top + 1):
            self._sheet.text(row, len(series) + 1, dot.label)
        kind = "dots" if isinstance(shape, Dots) else "lines" if isinstance(shape, Lines) else "bars"
        rows: Sequence[Bar | Dot] = (
            shape.dots if isinstance(shape, Dots) else shape.bars if isinstance(shape, Bars) else ()
        )
        strong = [at for at, each in enumerate(rows) if each.is_strong]
        self._sheet.chart(kind, top, len(labels), len(series), len(shape.references), strong, plain(chart.alt))
        self._row = top + max(len(labels), _CHART_HEIGHT) + 3


def _values(
    shape: Bars | GroupedBars | Lines | Dots, caption: str
) -> tuple[str, list[Any], list[tuple[str, list[float | None]]]]:
    """The heading and the labels of the rows, then each series with its name."""

    def value(level: Level | None) -> float | None:
        return level.value if level else None

    if isinstance(shape, Bars):
        return "", [bar.label for bar in shape.bars], [(caption, [bar.end for bar in shape.bars])]
    if isinstance(shape, GroupedBars):
        series = [(name, [value(group.values[at]) for group in shape.groups]) for at, name in enumerate(shape.legend)]
        return "", [group.label for group in shape.groups], series
    if isinstance(shape, Dots):
        return shape.x.label, [dot.x for dot in shape.dots], [(shape.y.label, [dot.y for dot in shape.dots])]
    points: list[dict[Any, float]] = [dict(line.points) for line in shape.lines]
    across = sorted({key for each in points for key in each})
    return (
        shape.x_label,
        across,
        [(line.label, [own.get(key) for key in across]) for line, own in zip(shape.lines, points, strict=True)],
    )
