"""Tables of how the rate moves: with its parameters, with its peers, and over time."""

from markupsafe import Markup

from reportgen.calculation.records import GridAxis, HistoricRate, Outcome
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.view import Rate, View
from reportgen.language.language import N_, qualified
from reportgen.model.arithmetic import decimals_of

_DIRECTIONS = {"rose": N_("Up"), "fell": N_("Down"), "unchanged": N_("Unchanged")}


def titled(title: Markup, rate: Rate) -> Markup:
    return qualified(title, rate.label)


def _outcome(view: View, rate: Rate, outcome: Outcome) -> list[str]:
    return [view.percent(rate, outcome.rate), view.formats.number(outcome.change, rate.analysis.decimals, signed=True)]


def _notes(view: View, rate: Rate, *others: Markup) -> list[Markup]:
    base = view.percent(rate, rate.figure.quantity.value)
    return [
        view.language.say("With nothing changed, the rate is {rate} ({basis}).", rate=base, basis=rate.basis),
        *others,
    ]


def _moved_in_each(view: View, rate: Rate, is_step: bool) -> list[Markup]:
    if not rate.scenario.combines:
        return []
    if is_step:
        return [view.language.say("Every scenario moves by the same step, and the table shows their means.")]
    return [view.language.say("Every scenario takes the value shown.")]


def sensitivity(view: View, rate: Rate) -> Table | None:
    say, rows = view.language.say, []
    for row in rate.analysis.one_way:
        own = rate.scenario.quantities[row.parameter].value
        values = [row.down.value if row.down else None, own, row.up.value if row.up else None]
        cells = [MISSING if value is None else view.in_step(rate, row.parameter, value, row.step) for value in values]
        cells += [view.percent(rate, point.rate) if point else MISSING for point in (row.down, row.up)]
        rows.append(Row([view.figures.label(row.parameter), *cells]))
    head = [say("Parameter"), say("Lower value"), say("Value in use"), say("Higher value")]
    head += [say("Rate at lower value"), say("Rate at higher value")]
    notes = _notes(view, rate, *_moved_in_each(view, rate, True))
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
    notes = _notes(view, rate, *_moved_in_each(view, rate, False))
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
        Row([label, *(view.percent(rate, each) for each in rates)])
        for label, rates in zip(labels(found.rows), found.rates, strict=True)
    ]
    head = [down, *(view.figures.symbol(found.columns.parameter) + " = " + label for label in labels(found.columns))]
    layout = say("Rows: {rows}. Columns: {columns}.", rows=down, columns=across)
    notes = [layout, *_notes(view, rate, *_moved_in_each(view, rate, found.rows.relative))]
    marked = (
        None if found.rows.base is None or found.columns.base is None else (found.rows.base, found.columns.base + 1)
    )
    return Table(titled(say("The rate when two parameters change"), rate), head, rows, notes, marked)


def without_peer(view: View, rate: Rate) -> Table | None:
    say = view.language.say
    rows = [Row([name, *_outcome(view, rate, outcome)]) for name, outcome in rate.analysis.without_peer.items()]
    head = [say("Peer left out"), say("Rate"), say("Change (percentage points)")]
    return (
        Table(titled(say("The rate when one peer is left out"), rate), head, rows, _notes(view, rate)) if rows else None
    )


def _period_heads(view: View, year: int) -> list[Markup]:
    say = view.language.say
    return [say("Previous ({year})", year=year), say("New ({year})", year=view.result.decision.year)]


def change(view: View, rate: Rate) -> Table | None:
    say, found = view.language.say, rate.analysis.change
    if not found:
        return None
    rows = []
    for name in view.order:
        if (each := found.quantities.get(name)) and (
            each.alone or (name in view.shown and view.applies(rate.scenario, name))
        ):
            old, new = (view.formats.value(value, each.unit, each.decimals) for value in (each.old, each.new))
            cells = [view.figures.label(name), old, new, say(_DIRECTIONS[each.direction])]
            rows.append(Row(cells, "key" if name == rate.scenario.headline else ""))
    notes = [say("The previous values are the means of that calculation's scenarios.")] if found.old_is_mean else []
    notes += [say("The new values are the means of the scenarios.")] if rate.scenario.combines else []
    head = [say("Parameter"), *_period_heads(view, found.year), say("Direction")]
    return Table(titled(say("Previous and new values"), rate), head, rows, notes)


def effects(view: View, rate: Rate) -> Table | None:
    say, found, decimals = view.language.say, rate.analysis.change, rate.analysis.decimals
    if not found or not found.visible_steps:
        return None
    rows = []
    for step in found.visible_steps:
        each = found.quantities.get(step.name)
        alone = _outcome(view, rate, each.alone) if each and each.alone else ["", ""]
        held = view.percent(rate, each.held.rate) if each and each.held else ""
        rows.append(
            Row([view.figures.label(step.name), *alone, held, view.formats.number(step.shown, decimals, signed=True)])
        )
    total = view.formats.number(found.steps_total, decimals, signed=True)
    head = [say("Parameter"), say("Previous rate with only this changed"), say("Effect alone")]
    head += [say("New rate with only this unchanged"), say("Share of the change")]
    notes = [
        say("Effects and shares are in percentage points."),
        say(
            "A share is the parameter's mean effect over every order in which the changes could be made, "
            "rounded so that the shares add up."
        ),
    ]
    if any(
        step.name in found.quantities and found.quantities[step.name].direction == "unchanged" for step in found.steps
    ):
        notes.append(say("A parameter that looks unchanged can differ between scenarios or in later decimals."))
    return Table(
        titled(say("Each parameter's effect on the rate"), rate),
        head,
        [*rows, Row([say("Sum"), "", "", "", total], "key")],
        notes,
    )


def period_label(view: View, rate: HistoricRate) -> Markup:
    label = view.language.name(rate.label or rate.scenario)
    return Markup("{}").format(rate.year) + (Markup(", ") + label if label else "")


def history(view: View) -> Table | None:
    say = view.language.say
    rows = [
        Row(
            [
                period_label(view, each),
                view.as_stated(each.value),
                say("This calculation") if each.is_current else view.language.name(each.source),
            ],
            "key" if each.is_current else "",
        )
        for each in view.result.history
    ]
    return Table(say("The rate over time"), [say("Year"), say("Rate"), say("Source")], rows) if rows else None
