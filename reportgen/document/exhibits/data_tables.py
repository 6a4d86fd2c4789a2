"""The table that shows any named table, and the words for its columns and cells."""

import re
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from markupsafe import Markup, escape

from reportgen.calculation.named_data import OWN_RUN
from reportgen.case.named.records import Cell, DataColumn, NamedTable
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.document.vocabulary import TABLE_STATISTICS, TERMS
from reportgen.language.language import qualified
from reportgen.model.arithmetic import is_exact
from reportgen.model.messages import N_
from reportgen.model.quantities import QUANTITIES

_MEANINGS = {
    "name": N_("Name"),
    "company": N_("Company"),
    "run": N_("Method"),
    "date": N_("Date"),
    "standard_error": N_("Standard error"),
    "correlation": N_("Correlation"),
    "relative_risk": N_("Relative risk"),
    "r_squared": N_("R²"),
}


def meaning_shown(column: DataColumn) -> str | None:
    """A column of names holds companies only where its header says so."""
    is_company = column.meaning == "name" and column.header.casefold() not in ("name", "navn", "namn", "nafn")
    return "company" if is_company else column.meaning


def column_label(view: View, table: NamedTable, column: DataColumn) -> Markup:
    say, name = view.language.say, view.language.name
    if (origin := column.pivoted) and not column.label:
        head = cell_text(view, table, origin.across, origin.across.cells[0])
        return head if origin.is_alone else Markup("{}, {}").format(column_label(view, table, origin.values), head)
    # A bare "beta" could be any kind, so it keeps its header.
    meaning = "" if column.header.casefold() == "beta" else meaning_shown(column) or ""
    record, remark = QUANTITIES.get(meaning) or TERMS.get(meaning), re.search(r"\((.*)\)", column.header)
    if column.label:
        label = name(column.label)
    elif column.statistic == "count":
        label = say(TABLE_STATISTICS["count"])
    elif record or meaning in _MEANINGS:
        label = view.figures.label_of(record) if record else say(_MEANINGS[meaning])
        label = qualified(label, escape(remark[1] if remark else ""))
    else:
        own = column.header.replace("_", " ").capitalize() if column.header.islower() else column.header
        label = name(table.names.get(column.header, own))
    if column.statistic not in (None, "count") and not column.label:
        label = qualified(label, Markup(say(TABLE_STATISTICS[column.statistic]).lower()))
    return label


def cell_text(view: View, table: NamedTable, column: DataColumn, cell: Cell) -> Markup:
    if isinstance(cell, tuple):
        return Markup("; ").join(cell_text(view, table, column, each) for each in cell)
    if isinstance(cell, Decimal):
        return escape(view.formats.value(cell, column.unit, column.decimals))
    if isinstance(cell, date):
        is_monthly = cell.day == 1 and all(each.day == 1 for each in column.cells[:60] if isinstance(each, date))
        return escape(view.formats.period(cell, "monthly" if is_monthly and len(column.cells) > 2 else "daily"))
    if cell == OWN_RUN and column.meaning == "run":
        return view.language.say("In use")
    return escape(MISSING) if cell is None else view.language.name(table.names.get(str(cell), str(cell)))


def statistic_decimals(column: DataColumn, statistic: str) -> int:
    if statistic == "count":
        return 0
    value = column.summary[statistic]
    return column.decimals if is_exact(value, column.decimals) or abs(value) >= 1000 else max(column.decimals, 2)


def statistic_text(view: View, column: DataColumn, statistic: str) -> str:
    unit = "number" if statistic == "count" else column.unit
    return view.formats.value(column.summary[statistic], unit, statistic_decimals(column, statistic))


def correlation_label(view: View, table: NamedTable) -> Markup:
    other = column_label(view, table, table.columns[str(table.correlation_with)])
    return qualified(view.language.say(_MEANINGS["correlation"]), other)


def data_table(
    view: View, table: NamedTable, keys: Sequence[str], title: Markup, highlighted: Collection[int], transpose: bool
) -> Table:
    columns = [table.columns[key] for key in keys]
    head = [column_label(view, table, each) for each in columns]
    rows = [
        Row(
            [cell_text(view, table, *each) for each in zip(columns, cells, strict=True)],
            "key" if at in highlighted else "",
        )
        for at, cells in enumerate(zip(*(each.cells for each in columns), strict=True))
    ]
    # The first column names the statistic, so figures there need a column of names before them.
    if (table.summary or table.correlation_with) and columns[0].holds == "figures":
        head, rows, columns = (
            [Markup(), *head],
            [Row(["", *row.cells], row.style) for row in rows],
            [columns[0], *columns],
        )
    for statistic in table.summary:
        cells = [
            statistic_text(view, each, statistic) if statistic in each.summary and each.is_summarised else ""
            for each in columns[1:]
        ]
        rows.append(Row([view.language.say(TABLE_STATISTICS[statistic]), *cells], "total"))
    if table.correlation_with:
        cells = ["" if each.correlation is None else view.formats.number(each.correlation, 2) for each in columns[1:]]
        rows.append(Row([correlation_label(view, table), *cells], "total"))
    if transpose:
        turned = list(zip(head, *(row.cells for row in rows), strict=True))
        marked = frozenset(at + 1 for at in highlighted)
        return Table(
            title,
            turned[0],
            [Row(cells) for cells in turned[1:]],
            source_note(view, table.source),
            marked_columns=marked,
        )
    return Table(title, head, rows, source_note(view, table.source))
