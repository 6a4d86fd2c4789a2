"""Tables of how the rate moves: with its parameters, with its peers, and over time."""

from collections.abc import Iterable, Iterator

from markupsafe import Markup, escape

from reportgen.calculation.records import GridAxis, HistoricRate, OneWay, Outcome
from reportgen.calculation.sensitivity import moving_nodes
from reportgen.document.bases import is_real, kind_of, typed_basis
from reportgen.document.changes import step_label
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.terms import terms
from reportgen.document.view import Rate, View
from reportgen.language.language import qualified
from reportgen.model.arithmetic import decimals_of


def titled(title: Markup, rate: Rate) -> Markup:
    return qualified(title, rate.label)


def _outcome(view: View, rate: Rate, outcome: Outcome) -> list[str]:
    return [view.percent(rate, outcome.rate), view.difference(rate, outcome.change)]


def _notes(view: View, rate: Rate, *others: Markup) -> list[Markup]:
    base = qualified(escape(view.percent(rate, rate.figure.quantity.value)), rate.basis)
    return [view.language.say("The base case is {rate}.", rate=base), *others]


def _held(view: View, rate: Rate, names: Iterable[str]) -> Iterator[Markup]:
    """What a what-if does besides changing the parameter."""
    say, graph, moving = (
        view.language.say,
        view.selection.graph,
        moving_nodes(view.result, view.selection.graph, rate.scenario),
    )
    nodes = [node for name in names for node in moving.get(name, ())]
    if any(graph.rules[node].quantity.floor is not None for node in nodes):
        yield say("A parameter is not lowered below its floor.")
    if any(graph.rules[node].quantity.before_floor is not None for node in nodes):
        yield say("A parameter that stands at its floor is varied from the floor, and not from the value below it.")
    if any(each[1] in moving for node in nodes for each in graph.followers(node)):
        yield say("A given equity share or ratio of debt to equity moves with the gearing.")
    betas = [node for node in view.nodes_behind(rate) if node[1] == "equity_beta"]
    gearing = [node for node in nodes if node[1] == "gearing"]
    if betas and gearing and not {*gearing} & {*graph.upstream(*betas)}:
        yield say("The equity beta is held fixed when the gearing is varied.")


def one_way_rows(view: View, rate: Rate) -> list[OneWay]:
    """Of the parameters that the document shows. None where nothing moves the rate."""
    rows = [
        row
        for row in rate.analysis.one_way
        if row.has_effect
        or (row.parameter in view.selection.shown and view.selection.applies(rate.scenario, row.parameter))
    ]
    return rows if any(row.has_effect for row in rows) else []


def moves_several(view: View, rate: Rate, name: str) -> bool:
    """Whether the rate rests on different values of the parameter, of which a what-if shows the mean."""
    nodes = moving_nodes(view.result, view.selection.graph, rate.scenario).get(name, ())
    return len({view.result.scenarios[key].quantities[name].value for key, _ in nodes}) > 1


def _moved_in_each(view: View, rate: Rate, is_step: bool) -> list[Markup]:
    if not any(moves_several(view, rate, row.parameter) for row in rate.analysis.one_way):
        return []
    if is_step:
        return [view.language.say("Each scenario that uses a parameter moves by the same step. Their mean is shown.")]
    return [view.language.say("The scenarios that use a parameter all take the value shown.")]


def _from_unrounded(view: View, rate: Rate, rows: Iterable[OneWay]) -> list[Markup]:
    """A reader who types a value as it is shown may get another last digit."""
    is_longer = any(
        row.value is not None
        and view.in_step(rate, row.parameter, row.value, row.step)
        != view.in_step(rate, row.parameter, row.value, row.value)
        for row in rows
    )
    return [
        view.language.say("The variations start from the values in use, which have more decimals than are shown.")
    ] * is_longer


def _through_peers(view: View, rate: Rate) -> Iterator[Markup]:
    rules = (view.selection.graph.rules[node] for node in view.nodes_behind(rate))
    needed = {name for rule in rules if rule.quantity.peers for _, name in rule.needs}
    if names := [row.parameter for row in one_way_rows(view, rate) if row.parameter in needed]:
        yield view.language.say(
            "A change in {names} also changes the figures that are calculated for the peers, "
            "and the table includes that.",
            names=terms(view, names),
        )
        yield from rounded_statistics(view, rate, names)


def rounded_statistics(view: View, rate: Rate, needing: Iterable[str] = ()) -> Iterator[Markup]:
    """A rounding can make a small change in the peers look large, or hide it."""
    rules = {node: view.selection.graph.rules[node] for node in view.nodes_behind(rate)}
    names = dict.fromkeys(
        name
        for (_, name), rule in rules.items()
        if rule.quantity.peers
        and rule.quantity.rounding is not None
        and name in view.result.records
        and (not needing or {*needing} & {each for _, each in rule.needs})
    )
    if names:
        yield view.language.say("The figures are also affected by the rounding of {names}.", names=terms(view, names))


def sensitivity(view: View, rate: Rate) -> Table | None:
    say, rows = view.language.say, []
    for row in one_way_rows(view, rate):
        values = [row.down.value if row.down else None, row.value, row.up.value if row.up else None]
        cells = [MISSING if value is None else view.in_step(rate, row.parameter, value, row.step) for value in values]
        cells += [view.percent(rate, point.rate) if point else MISSING for point in (row.down, row.up)]
        rows.append(Row([view.figures.label(row.parameter), *cells]))
    head = [say("Parameter"), say("Lower value"), say("Value in use"), say("Higher value")]
    head += [say("Rate at lower value"), say("Rate at higher value")]
    notes = _notes(
        view,
        rate,
        *_moved_in_each(view, rate, True),
        *_through_peers(view, rate),
        *_from_unrounded(view, rate, one_way_rows(view, rate)),
        *_held(view, rate, [row.parameter for row in rate.analysis.one_way]),
    )
    return Table(titled(say("The rate when one parameter changes"), rate), head, rows, notes) if rows else None


def sweeps(view: View, rate: Rate) -> Table | None:
    say = view.language.say
    rows = [
        Row(
            [
                view.figures.label(sweep.parameter),
                view.in_step(rate, sweep.parameter, point.value, point.value),
                *_outcome(view, rate, point),
            ]
        )
        for sweep in rate.analysis.sweeps
        for point in sweep.points
    ]
    head = [say("Parameter"), say("Value"), say("Rate"), say("Change (percentage points)")]
    notes = _notes(
        view,
        rate,
        *_moved_in_each(view, rate, False),
        *_held(view, rate, [each.parameter for each in rate.analysis.sweeps]),
    )
    return Table(titled(say("The rate at selected values"), rate), head, rows, notes) if rows else None


def grid(view: View, rate: Rate) -> Table | None:
    say, found = view.language.say, rate.analysis.grid
    if not found:
        return None

    def labels(axis: GridAxis) -> list[str]:
        step = axis.values[-1] - axis.values[-2] if axis.relative and len(axis.values) > 1 else None
        finest = step or max(axis.values, key=decimals_of)
        return [view.in_step(rate, axis.parameter, value, finest) for value in axis.values]

    down, across = view.figures.label(found.rows.parameter), view.figures.label(found.columns.parameter)
    rows = [
        Row([label, *(MISSING if each is None else view.percent(rate, each) for each in rates)])
        for label, rates in zip(labels(found.rows), found.rates, strict=True)
    ]
    head = [down, *(view.figures.symbol(found.columns.parameter) + " = " + label for label in labels(found.columns))]
    layout = say("Rows: {rows}. Columns: {columns}.", rows=down, columns=across)
    notes = [layout, *_notes(view, rate, *_moved_in_each(view, rate, found.rows.relative))]
    stepped = [axis.parameter for axis in (found.rows, found.columns) if axis.relative]
    notes += _from_unrounded(view, rate, (row for row in one_way_rows(view, rate) if row.parameter in stepped))
    notes += _held(view, rate, [found.rows.parameter, found.columns.parameter])
    marked = (
        None if found.rows.base is None or found.columns.base is None else (found.rows.base, found.columns.base + 1)
    )
    return Table(titled(say("The rate when two parameters change"), rate), head, rows, notes, marked)


def without_peer(view: View, rate: Rate) -> Table | None:
    say = view.language.say
    rows = [Row([name, *_outcome(view, rate, outcome)]) for name, outcome in rate.analysis.without_peer.items()]
    head = [say("Peer left out"), say("Rate"), say("Change (percentage points)")]
    notes = _notes(view, rate, say("Parameters that do not come from the peer table are unchanged."))
    notes += rounded_statistics(view, rate)
    return Table(titled(say("The rate when one peer is left out"), rate), head, rows, notes) if rows else None


def effects(view: View, rate: Rate) -> Table | None:
    say, found = view.language.say, rate.analysis.change
    if not found or not found.visible_steps:
        return None
    rows = []
    for step in found.visible_steps:
        each = found.quantities.get(step.name) if step.kind in ("parameter", "redefined") else None
        alone = _outcome(view, rate, each.alone) if each and each.alone else ["", ""]
        held = view.percent(rate, each.held.rate) if each and each.held else ""
        rows.append(Row([step_label(view, step, found), *alone, held, view.difference(rate, step.shown)]))
    total = view.difference(rate, found.steps_total)
    head = [say("Change"), say("Previous rate with only this changed"), say("Effect alone")]
    head += [say("New rate without this change"), say("Contribution to the change")]
    notes = [say("Effects and contributions are in percentage points.")] * (rate.figure.quantity.unit == "percent")
    parameters = [step for step in found.steps if step.kind in ("parameter", "redefined")]
    if found.orders:
        notes.append(
            say(
                "A parameter's contribution is its mean effect over {count} of the orders "
                "in which the parameters could change.",
                count=view.formats.number(found.orders),
            )
        )
    elif len(parameters) > 1:
        notes.append(
            say(
                "A parameter's effect depends on the order of the changes. "
                "Its contribution is the mean over every possible order."
            )
        )
    if parameters and any(step.kind not in ("parameter", "redefined", "rounding") for step in found.steps):
        notes.append(say("The parameters change under one method, and each change of formula is a step of its own."))
    notes.append(say("The contributions are rounded so that they add up."))
    moved = [found.quantities[step.name] for step in parameters if step.name in found.quantities]
    for each in (each for each in moved if each.also_moves):
        notes.append(
            say(
                "{name}: in a calculation that derives other figures from it ({others}), those move with it. "
                "Its contribution leaves that out.",
                name=view.figures.label(each.name),
                others=view.formats.join(map(view.figures.label, each.also_moves)),
            )
        )
    for each in (each for each in moved if each.direction == "unchanged"):
        name = view.figures.label(each.name)
        if len({*each.old_values}) > 1 or len({*each.new_values}) > 1:
            notes.append(say("{name}: the mean is unchanged, but not the value in each scenario.", name=name))
        elif each.old != each.new:
            notes.append(say("{name}: the change lies in decimals that are not shown.", name=name))
    rows.append(Row([say("Sum"), "", "", "", total], "key"))
    return Table(titled(say("The effect of each change on the rate"), rate), head, rows, notes).without_empty_columns()


def kind_then(view: View, rate: HistoricRate) -> Markup:
    if not (record := rate.headline):
        return typed_basis(view.language, rate.basis)
    is_told = view.tells_terms or any(
        each.headline and is_real(each.headline, each.terms) for each in view.result.history
    )
    return kind_of(view.language, record, view.figures.label_of(record), rate.terms, is_told)


def history_notes(view: View) -> list[Markup]:
    """The basis of the rates, where it is not named beside each."""
    kinds = {kind_then(view, each) for each in view.result.history}
    if len(known := kinds - {Markup()}) != 1:
        return []
    if known == kinds:
        return [view.language.say("All figures are stated on this basis: {basis}.", basis=known.pop())]
    years = dict.fromkeys(each.year for each in view.result.history if kind_then(view, each))
    return [
        view.language.say(
            "The figures for {years} are stated on this basis: {basis}.",
            years=view.formats.join(years),
            basis=known.pop(),
        )
    ]


def period_label(view: View, rate: HistoricRate) -> Markup:
    label = view.language.name(rate.label or rate.scenario)
    period = Markup("{}").format(rate.year) + (Markup(", ") + label if label else "")
    return (
        period
        if history_notes(view)
        else qualified(period, kind_then(view, rate) or view.language.say("basis not given"))
    )


def history(view: View) -> Table | None:
    say = view.language.say
    rows = [
        Row(
            [
                period_label(view, each),
                view.as_stated(each.value),
                say("This document") if each.is_current else view.language.name(each.source),
            ],
            "key" if each.is_current else "",
        )
        for each in view.result.history
    ]
    return (
        Table(say("The rate over time"), [say("Year"), say("Rate"), say("Source")], rows, history_notes(view))
        if rows
        else None
    )
