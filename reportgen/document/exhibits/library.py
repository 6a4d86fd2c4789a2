"""Every table and chart by name, and the markup that places one in a document."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from markupsafe import Markup

from reportgen.calculation.records import Comparison, Peer
from reportgen.case.theme import Theme
from reportgen.document.exhibits import (
    analysis_tables,
    change_table,
    draft_table,
    evidence_charts,
    parameter_tables,
    peer_tables,
    range_table,
    rate_charts,
    side_by_side,
)
from reportgen.document.exhibits.chart import Chart, DataChart, Shape
from reportgen.document.exhibits.look import text_width
from reportgen.document.exhibits.table import Table
from reportgen.document.exhibits.table_layout import lay_out
from reportgen.document.figures import LiveFigure
from reportgen.document.slugs import slug
from reportgen.document.typefaces import metrics_of
from reportgen.document.view import Rate, View
from reportgen.language.language import plain

Subject = Rate | LiveFigure | Peer | Comparison | None
TABLE_SIZE = 9


class Entry(NamedTuple):
    # What it must be told to show.
    needs: Literal["rate", "parameter", "peer", "comparison"] | None
    make: Callable[..., Table | Chart | None]


TABLES = {
    "parameters": Entry(None, parameter_tables.parameters),
    "key-figures": Entry(None, parameter_tables.key_figures),
    "updates": Entry(None, parameter_tables.updates),
    "estimates": Entry(None, parameter_tables.estimates),
    "parts": Entry("parameter", parameter_tables.parts),
    "bonds": Entry("parameter", parameter_tables.bonds),
    "peers": Entry(None, peer_tables.peers),
    "peer-groups": Entry(None, peer_tables.peer_groups),
    "debt-betas": Entry(None, peer_tables.debt_betas),
    "betas": Entry(None, peer_tables.betas),
    "beta-runs": Entry(None, side_by_side.beta_runs),
    "comparison": Entry("comparison", peer_tables.comparison),
    "range": Entry("rate", range_table.ranges),
    "sensitivity": Entry("rate", analysis_tables.sensitivity),
    "sweeps": Entry("rate", analysis_tables.sweeps),
    "grid": Entry("rate", analysis_tables.grid),
    "without-peer": Entry("rate", analysis_tables.without_peer),
    "change": Entry("rate", change_table.change),
    "since-draft": Entry("rate", draft_table.since_draft),
    "effects": Entry("rate", analysis_tables.effects),
    "history": Entry(None, analysis_tables.history),
}
CHARTS = {
    "peers": Entry("parameter", evidence_charts.peers),
    "series": Entry("parameter", evidence_charts.series),
    "scatter": Entry("peer", evidence_charts.scatter),
    "rolling-betas": Entry(None, evidence_charts.rolling_betas),
    "make-up": Entry("rate", rate_charts.make_up),
    "tornado": Entry("rate", rate_charts.tornado),
    "waterfall": Entry("rate", rate_charts.waterfall),
    "history": Entry(None, rate_charts.history),
    "comparison": Entry("comparison", rate_charts.comparison),
}


@dataclass(frozen=True)
class Exhibit:
    """It is false where the case has no data for it."""

    id: str = ""
    markup: Markup = Markup()

    def __bool__(self) -> bool:
        return bool(self.markup)

    def __html__(self) -> Markup:
        return self.markup


class ExhibitLibrary:
    def __init__(self, view: View, theme: Theme, macros: Mapping[str, Any], shapes: list[Shape]) -> None:
        """`shapes` gathers the document's charts. An image names its chart by position."""
        self._view, self._theme, self._macros, self._shapes = view, theme, macros, shapes
        self.called: list[DataChart] = []
        self._metrics = metrics_of(theme.headings.files["regular"])

    def _id(self, kind: str, name: str, subject: Subject) -> str:
        view = self._view
        match subject:
            case Rate() if subject.label:
                return slug(kind, name, subject.scenario.name)
            case LiveFigure():
                differs = len(view.variants(subject.key[1])) > 1
                return slug(kind, name, *subject.key[1:], subject.key[0] if differs else "")
            case Peer():
                return slug(kind, name, subject.name)
            case Comparison() if len(view.result.comparisons) > 1:
                return slug(kind, name, view.result.comparisons.index(subject) + 1)
        return slug(kind, name)

    def _make(self, entry: Entry, subject: Subject) -> Any:
        return entry.make(self._view, subject) if entry.needs else entry.make(self._view)

    def table(self, name: str, subject: Subject = None, landscape: bool = False, share: float = 1) -> Exhibit:
        """`share` is the part of the page's width that it may take."""
        table = self._make(TABLES[name], subject)
        return self.set_table(table, self._id("table", name, subject), landscape, share) if table else Exhibit()

    def set_table(self, table: Table, identifier: str, landscape: bool = False, share: float = 1) -> Exhibit:
        width = share * text_width(self._theme, landscape) / TABLE_SIZE
        parts = lay_out(table, self._metrics, self._view.formats.decimal_mark, width)
        return Exhibit(identifier, Markup(self._macros["table"](identifier, table, parts)))

    def chart(self, name: str, subject: Subject = None) -> Exhibit:
        chart = self._make(CHARTS[name], subject)
        return self.set_chart(chart, self._id("chart", name, subject)) if chart else Exhibit()

    def set_chart(self, chart: Chart, identifier: str) -> Exhibit:
        self._shapes.append(chart.shape)
        self.called += [chart] if isinstance(chart, DataChart) else []
        position, width = len(self._shapes) - 1, round(text_width(self._theme))
        return Exhibit(identifier, Markup(self._macros["chart"](identifier, chart, plain(chart.alt), position, width)))
