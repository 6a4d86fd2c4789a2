"""Tables of the peers, and of other authorities' figures."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.records import Column, Comparison, Peer
from reportgen.document.exhibits.analysis_tables import titled
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.language.phrases import capitalised
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_
from reportgen.model.ratings import UNRATED
from reportgen.observations.standing import standing

_FEWEST_FOR_SHARES = 8
_CENTRE = {"mean": N_("Mean"), "median": N_("Median")}
_SPREAD = {"deviation": N_("Standard deviation"), "lowest": N_("Lowest"), "highest": N_("Highest")}


def column_heading(view: View, key: str, columns: Mapping[str, Column]) -> Markup:
    """The column's label with the unit of its header, unless the label has one of its own."""
    label, unit = view.column_label(key, columns), columns[key].header_unit
    has_own = columns[key].label and any(mark in label for mark in "(,[")
    return label if not unit or has_own or unit in label.striptags() else label + f" ({unit})"


def _figure(view: View, column: Column, value: Decimal | None, decimals: int = 0) -> str:
    return MISSING if value is None else view.formats.value(value, column.unit, max(column.decimals, decimals))


def _cells(view: View, row: Peer, columns: Mapping[str, Column]) -> list[str]:
    return [
        _figure(view, column, row.figures.get(key)) if column.unit else row.texts.get(key, MISSING)
        for key, column in columns.items()
    ]


def _summary_rows(view: View, columns: Mapping[str, Column], names: Mapping[str, str]) -> Iterator[Row]:
    for statistic, label in names.items():
        cells = []
        for key, column in columns.items():
            value = getattr(column.statistics, statistic, None)
            is_cell = value is None or statistic in ("lowest", "highest")
            decimals = 0 if is_cell or value is None else view.statistic_decimals(key, column, value)
            cells.append(_figure(view, column, value, decimals) if column.statistics else "")
        yield Row([view.language.say(label), *cells], "total")


def _calculated(view: View, members: Sequence[Peer], columns: Mapping[str, Column]) -> Iterator[Markup]:
    say = view.language.say
    derived = [key for key in columns if any(key in peer.derived for peer in members)]
    partly = [key for key in derived if view.peers_with_own(key)]

    def listed(keys: Iterable[str]) -> Markup:
        return view.formats.join(say("“{column}”", column=view.column_label(key, columns)) for key in keys)

    if wholly := [key for key in derived if key not in partly]:
        yield say("The figures under {columns} are calculated from the other data.", columns=listed(wholly))
    if partly:
        yield say("The figures under {columns} are calculated where the source gives none.", columns=listed(partly))


def peers(view: View) -> Table | None:
    say, group = view.language.say, view.result.peers
    if not group:
        return None
    columns = {
        key: column
        for key, column in group.columns.items()
        if column.shown or (column.shown is None and key != "ticker")
    }
    rows = [
        Row(
            [peer.name + ("†" if peer.excluded else ""), *_cells(view, peer, columns)], "muted" if peer.excluded else ""
        )
        for peer in group.members
    ]
    rows += _summary_rows(view, columns, _CENTRE | (_SPREAD if group.spread else {}))
    notes = source_note(view, group.source)
    if group.correlate:
        found = [each.statistics.correlation if each.statistics else None for each in columns.values()]
        rows.append(
            Row(
                [say("Correlation"), *("" if each is None else view.formats.number(each, 2) for each in found)], "total"
            )
        )
        notes.append(
            say(
                "Correlations are with the column “{column}”.", column=view.column_label(group.correlate, group.columns)
            )
        )
    notes += _calculated(view, group.members, columns)
    if len(group.included) < len(group.members):
        notes.append(Markup("† ") + say("Excluded, and not counted in the rows below the companies."))
    head = [say("Company"), *(column_heading(view, key, columns) for key in columns)]
    return Table(say("Figures for the peer group"), head, rows, notes)


def peer_groups(view: View) -> Table | None:
    say, group = view.language.say, view.result.peers
    if not group or not group.earlier:
        return None
    groups = [*(each.members for each in group.earlier), [peer.name for peer in group.included]]
    names = dict.fromkeys(name for members in reversed(groups) for name in members)
    rows = [Row([name, *(say("Yes") if name in members else MISSING for members in groups)]) for name in names]
    rows.append(Row([say("Number of peers"), *(view.formats.number(len(members)) for members in groups)], "total"))
    head = [say("Company"), *(view.language.name(each.label) for each in group.earlier), view.result.decision.year]
    return Table(say("The peer group over time"), head, rows)


def debt_betas(view: View) -> Table | None:
    say, group = view.language.say, view.result.peers
    if not group or not group.debt_beta_by_rating:
        return None
    rows = [
        Row([say("No rating") if rating == UNRATED else rating, view.formats.number(beta, max(2, decimals_of(beta)))])
        for rating, beta in group.debt_beta_by_rating.items()
    ]
    return Table(say("Debt beta by credit rating"), [say("Credit rating"), say("Debt beta")], rows)


def betas(view: View) -> Table | None:
    say, number, group = view.language.say, view.formats.number, view.result.peers
    if not group or not group.betas:
        return None
    rows = []
    for peer in group.members:
        if fit := peer.regression:
            figures = (
                fit.beta,
                fit.standard_error,
                fit.low,
                fit.high,
                fit.r_squared,
                fit.correlation,
                fit.relative_risk,
            )
            rows.append(Row([peer.name, *(number(each, 2) for each in figures), number(fit.count)]))
    head = [say("Company"), say("Raw beta"), say("Standard error"), say("Lower limit"), say("Upper limit"), "R²"]
    head += [say("Correlation"), say("Relative risk"), say("Number of returns")]
    notes = [
        say("The limits are those of the {level} confidence interval.", level=view.formats.percent(Decimal(95), 0)),
        say("Relative risk is the standard deviation of the share's returns divided by that of the index."),
        say("Correlation times relative risk gives the beta before the Dimson adjustment.")
        if group.betas.dimson
        else say("Correlation times relative risk gives the beta."),
    ]
    return Table(
        say("Estimated betas and their uncertainty"), head, rows, [*notes, *source_note(view, group.betas.source)]
    )


def row_name(view: View, comparison: Comparison, row: Peer) -> Markup:
    return view.language.name(comparison.names.get(row.name, row.name))


def our_name(view: View, comparison: Comparison) -> Markup:
    name = capitalised(view.authority) if view.is_authority_common_noun else view.authority
    return titled(name, view.compared(comparison))


def comparison(view: View, comparison: Comparison) -> Table:
    say, columns, ranks = view.language.say, comparison.columns, comparison.ranks
    rows = [Row([row_name(view, comparison, row), *_cells(view, row, columns)]) for row in comparison.rows]
    rows += _summary_rows(view, columns, _CENTRE)
    notes = source_note(view, comparison.source)
    if ranks:
        ours = [_figure(view, column, ranks[key].ours) if key in ranks else "" for key, column in columns.items()]
        rows.append(Row([our_name(view, comparison), *ours], "key"))
        rows.append(
            Row([say("Rank"), *(view.formats.number(ranks[key].rank) if key in ranks else "" for key in columns)])
        )
        shares = {key: found.share_below for key in ranks if (found := standing(comparison, key))}
        if len(comparison.rows) >= _FEWEST_FOR_SHARES:
            below = (view.formats.percent(shares[key], 0) if key in shares else "" for key in columns)
            rows.append(Row([say("Share of the others below"), *below]))
        notes.insert(
            0, say("The mean and the median are those of the others. The rank is counted from the highest value.")
        )
        if any(each.shared for each in ranks.values()):
            notes.insert(1, say("Equal values share a rank."))
    notes += [say("The rates are in real terms.")] if comparison.terms == "real" else []
    head = [say("Name"), *(column_heading(view, key, columns) for key in columns)]
    return Table(view.language.name(comparison.title) or say("Other authorities' figures"), head, rows, notes)
