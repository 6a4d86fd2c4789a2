"""The caption of an exhibit that has no title: what it shows, by what, and for which years."""

from collections.abc import Iterable, Sequence
from datetime import date

from markupsafe import Markup

from reportgen.case.named.records import DataColumn, NamedTable
from reportgen.document.exhibits.data_tables import column_label, meaning_shown
from reportgen.document.view import View
from reportgen.model.messages import N_
from reportgen.model.quantities import QUANTITIES

_BY = {
    # Translators: A caption. The subject is the heading of a column, such as "Gearing".
    "year": N_("{subject} by year"),
    "date": N_("{subject} over time"),
    "company": N_("{subject} by company"),
    "country": N_("{subject} by country"),
    "rating": N_("{subject} by credit rating"),
    "run": N_("{subject} by method"),
}


def _kind(column: DataColumn) -> str | None:
    return column.holds.removesuffix("s") if column.holds in ("years", "dates") else meaning_shown(column)


def caption(view: View, subjects: Iterable[Markup], by: str | None, years: Sequence[int]) -> Markup:
    # The exhibit names each of several subjects itself, and a list of headings makes a poor sentence.
    first, *more = dict.fromkeys(subjects)
    subject = view.language.say("Key figures") if more else first
    words = view.language.say(_BY[by], subject=subject) if by in _BY else subject
    span = "–".join(dict.fromkeys(map(str, (min(years), max(years))))) if years else ""
    return Markup("{}, {}").format(words, span) if span else words


def scatter_caption(view: View, table: NamedTable, x: DataColumn, y: DataColumn) -> Markup:
    across = column_label(view, table, x)
    # The user's own heading may start with a name, and so keeps its capital.
    if x.meaning in QUANTITIES and not x.label and across[1:2].islower():
        across = across[:1].lower() + across[1:]
    return view.formats.join([column_label(view, table, y), across])


def table_caption(view: View, table: NamedTable, naming: Sequence[DataColumn], values: Sequence[DataColumn]) -> Markup:
    naming = [*naming, *(each.pivoted.across for each in values if each.pivoted)]
    subjects = [column_label(view, table, each.pivoted.values if each.pivoted else each) for each in values]
    years = [
        cell.year if isinstance(cell, date) else cell
        for each in naming
        for cell in each.cells
        if isinstance(cell, date | int)
    ]
    return caption(view, subjects, next((kind for each in naming if (kind := _kind(each)) in _BY), None), years)
