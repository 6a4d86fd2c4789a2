"""The table that shows any named table, and the words for its columns and cells."""

import re
from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal

from markupsafe import Markup, escape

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
    "company": N_("Company"),
    "run": N_("Method"),
    "date": N_("Date"),
    "standard_error": N_("Standard error"),
    "correlation": N_("Correlation"),
    "relative_risk": N_("Relative risk"),
    "r_squared": N_("R²"),
}


def column_label(view: View, table: NamedTable, column: DataColumn) -> Markup:
    say, name = view.language.say, view.language.name
    # A bare "beta" could be any kind, so it keeps its header.
    meaning = "" if column.header.casefold() == "beta" else column.meaning or ""
    record, remark = QUANTITIES.get(meaning) or TERMS.get(meaning), re.search(r"\((.*)\)", column.header)
    if column.label:
        label = name(column.label)
    elif column.statistic == "count":
        label = say(TABLE_STATISTICS["count"])
    elif record or meaning in _MEANINGS or column.header == "name":
        label = view.figures.label_of(record) if record else say(_MEANINGS.get(meaning, N_("Name")))
        label = qualified(label, escape(remark[1] if remark else ""))
    else:
        label = name(table.names.get(column.header, column.header))
    if column.statistic not in (None, "count") and not column.label:
        label = qualified(label, Markup(say(TABLE_STATISTICS[column.statistic]).lower()))
    return (
        Markup("{}, {}").format(label, name(table.names.get(str(column.qualifier), column.qualifier)))
        if column.qualifier
        else label
    )


def cell_text(view: View, table: NamedTable, column: DataColumn, cell: Cell) -> Markup:
    if isinstance(cell, tuple):
        return Markup("; ").join(cell_text(view, table, column, each) for each in cell)
    if isinstance(cell, Decimal):
        return escape(view.formats.value(cell, column.unit, column.decimals))
    if isinstance(cell, date):
        is_monthly = all(each.day == 1 for each in column.cells[:60] if isinstance(each, date)) and cell.day == 1
        return escape(view.formats.period(cell, "monthly" if is_monthly and len(column.cells) > 2 else "daily"))
    return escape(MISSING) if cell is None else view.language.name(table.names.get(str(cell), str(cell)))


def statistic_decimals(column: DataColumn, statistic: str) -> int:
    if statistic == "count":
        return 0
    value = column.summary[statistic]
    return column.decimals if is_exact(value, column.decimals) or abs(value) >= 1000 else max(column.decimals, 2)


def statistic_text(view: View, column: DataColumn, statistic: str) -> str:
    unit = "number" if statistic == "count" else column.unit
    return view.formats.value(column.summary[statistic], unit, statistic_decimals(column, statistic))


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
    if table.summary and columns[0].holds == "figures":
        head, rows, columns = (
            [Markup(), *head],
            [Row(["", *row.cells], row.style) for row in rows],
            [columns[0], *columns],
        )
    for statistic in table.summary:
        cells = [statistic_text(view, each, statistic) if statistic in each.summary else "" for each in columns[1:]]
        rows.append(Row([view.language.say(TABLE_STATISTICS[statistic]), *cells], "total"))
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
