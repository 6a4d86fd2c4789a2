"""The previous and the new values, with each change, its effect on the rate and the user's comment."""

from collections.abc import Iterator
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.records import Change, QuantityChange
from reportgen.document import causes
from reportgen.document.changes import earlier_kind, step_label
from reportgen.document.exhibits.analysis_tables import rounded_statistics, titled
from reportgen.document.exhibits.table import Row, Table
from reportgen.document.own_text.prose import Prose
from reportgen.document.view import Rate, View
from reportgen.model.arithmetic import decimals_of, rounded
from reportgen.model.units import Unit, is_currency
from reportgen.observations.movement import is_own_cause

_OF_ITS_ROW = ("parameter", "redefined")


def _signed(view: View, difference: Decimal, unit: Unit, decimals: int) -> str:
    return view.formats.value(difference, unit if is_currency(unit) else "number", decimals, signed=True)


def _values(view: View, moved: QuantityChange) -> list[str]:
    """The change is that between the two values as they are shown."""
    old, new = rounded(moved.old, moved.decimals), rounded(moved.new, moved.decimals)
    shown = [view.formats.value(each, moved.unit, moved.decimals) for each in (old, new)]
    return [*shown, _signed(view, new - old, moved.unit, moved.decimals)]


def _comment(view: View, rate: Rate, name: str) -> Markup:
    own = (each.quantities[name].comment for each in view.result.behind(rate.scenario) if name in each.quantities)
    return Markup("; ").join(dict.fromkeys(filter(None, map(Prose(view).inline, own))))


def _notes(view: View, rate: Rate, found: Change) -> list[Markup]:
    say = view.language.say
    if found.visible_steps and found.unit == "percent":
        notes = [say("Changes in percentages, and the effects, are in percentage points.")]
    else:
        notes = [say("Changes in percentages are in percentage points.")]
    notes += [say("The previous values are the means of that calculation's scenarios.")] * found.old_is_mean
    if found.old_label and found.scenario != rate.scenario.name:
        notes.append(
            say("The previous values are those of another scenario ({name}).", name=view.language.name(found.old_label))
        )
    notes += [say("The new values are the means of the scenarios that use them.")] * bool(rate.scenario.combines)
    if view.result.spans_scenarios:
        notes.append(say("The values are those of one scenario ({name}).", name=view.whose_values(rate)))
    return notes + list(_peer_notes(view, rate, found))


def _peer_notes(view: View, rate: Rate, found: Change) -> Iterator[Markup]:
    """They are no rows, since the rows add up and already hold them."""
    say = view.language.say
    for each in found.peer_effects:
        if each.rate is None or each.shown is None:
            continue
        yield say(
            "The effects include that of {cause} ({effect}), without which the new rate would be {rate}.",
            cause=causes.of_method(view, each, found),
            effect=view.difference(rate, each.shown),
            rate=view.percent(rate, each.rate),
        )
        if each.earlier_figures:
            names = view.formats.join(each.earlier_figures)
            yield say("That calculation uses the previous figures for {names}.", names=names)
        elif each.name == "peer_group":
            yield say("That calculation uses the earlier group with the new figures.")
        if each.name == "peer_group":
            yield from rounded_statistics(view, rate)


def change(view: View, rate: Rate) -> Table | None:
    say, found, headline = view.language.say, rate.analysis.change, rate.scenario.headline
    if not found:
        return None
    effects = {step.name: step for step in found.visible_steps if step.kind in _OF_ITS_ROW}
    stated, rows, is_listed = [view.as_stated(found.old_rate), rate.figure.text], [], False
    for name in view.selection.shown:
        moved = found.quantities.get(name)
        if not moved or not moved.is_alike or not view.selection.applies(rate.scenario, name):
            continue
        if name == headline and _values(view, moved)[:2] == stated and not earlier_kind(view, rate):
            is_listed = True
            if is_own_cause(found, headline):
                del effects[name]
            continue
        own = effects.pop(name, None)
        label = step_label(view, own, found) if own else view.figures.label(name)
        effect = view.difference(rate, own.shown) if own else ""
        rows.append(Row([label, *_values(view, moved), effect, _comment(view, rate, name)]))
    for step in found.visible_steps:
        if step.kind not in _OF_ITS_ROW or step.name in effects:
            rows.append(Row([step_label(view, step, found), "", "", "", view.difference(rate, step.shown), ""]))
    label = view.figures.label(headline) if is_listed else say("The rate as it is stated")
    difference = _signed(view, found.difference, found.unit, decimals_of(found.difference))
    total = view.difference(rate, found.steps_total) if found.visible_steps else ""
    rows.append(Row([label, *stated, difference, total, ""], "key"))
    head = [say("Parameter"), say("Previous ({year})", year=found.year)]
    head += [say("New ({year})", year=view.result.decision.year), say("Change"), say("Effect on the rate")]
    caption = titled(say("Previous and new values"), rate)
    return Table(caption, [*head, say("Explanation")], rows, _notes(view, rate, found)).without_empty_columns()
