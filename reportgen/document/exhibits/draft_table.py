"""The values that have changed since the frozen draft, with their effects, beside last time's."""

from dataclasses import replace
from decimal import Decimal

from reportgen.calculation.records import Change, QuantityChange
from reportgen.document.changes import earlier_kind, step_label
from reportgen.document.exhibits.analysis_tables import titled
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.view import Rate, View
from reportgen.model.arithmetic import decimals_of, rounded
from reportgen.model.units import Unit, is_currency

# A parameter that looks unchanged gets up to so many decimals more.
_MORE_DECIMALS = 3
_OF_ITS_ROW = ("parameter", "redefined", "added")


def from_draft(view: View, rate: Rate) -> Rate:
    """The rate with the change from the draft in the place of that from last time, for all that words a change."""
    change = (view.result.since_draft or {}).get(rate.scenario.name)
    return replace(rate, analysis=rate.analysis.model_copy(update={"change": change, "new_since": None}))


def last_year(view: View, rate: Rate) -> Change | None:
    """The change from last time, where all three rates have one basis."""
    return None if earlier_kind(view, rate) or earlier_kind(view, from_draft(view, rate)) else rate.analysis.change


def _decimals(moved: QuantityChange, more: int) -> int | None:
    """The fewest that tell the two values apart."""
    counts = range(moved.decimals, moved.decimals + more + 1)
    return next((count for count in counts if rounded(moved.old, count) != rounded(moved.new, count)), None)


def changed_rows(view: View, rate: Rate) -> dict[str, int]:
    """The quantities to list for a rate `from_draft`, each with its decimals."""
    change, rows = rate.analysis.change, {}
    for name in view.selection.shown if change else ():
        assert change
        moved = change.quantities.get(name)
        if not moved or not moved.is_alike or name == rate.scenario.headline:
            continue
        decimals = _decimals(moved, _MORE_DECIMALS * view.selection.is_given(name))
        if decimals is not None and view.selection.applies(rate.scenario, name):
            rows[name] = decimals
    return rows


def _cells(view: View, old: Decimal, new: Decimal, unit: Unit, decimals: tuple[int, int]) -> list[str]:
    """The change is that between the two values as they are shown."""
    value, difference = view.formats.value, rounded(new, decimals[1]) - rounded(old, decimals[0])
    signed = value(difference, unit if is_currency(unit) else "number", max(decimals), signed=True)
    return [value(old, unit, decimals[0]), value(new, unit, decimals[1]), signed]


def since_draft(view: View, today: Rate) -> Table | None:
    say, rate, yearly = view.language.say, from_draft(view, today), last_year(view, today)
    change, listed = rate.analysis.change, changed_rows(view, rate)
    if not change or not (listed or change.visible_steps):
        return None
    steps, rows = list(change.visible_steps), []
    for name, decimals in listed.items():
        moved, before = change.quantities[name], yearly.quantities.get(name) if yearly else None
        previous = view.formats.value(before.old, before.unit, decimals) if before and before.is_alike else MISSING
        own = next((each for each in steps if each.name == name and each.kind in _OF_ITS_ROW), None)
        steps = [each for each in steps if each is not own]
        label = step_label(view, own, change) if own else view.figures.label(name)
        values = _cells(view, moved.old, moved.new, moved.unit, (decimals, decimals))
        rows.append(Row([label, previous if yearly else "", *values, view.difference(rate, own.shown) if own else ""]))
    rows += [Row([step_label(view, each, change), *[""] * 4, view.difference(rate, each.shown)]) for each in steps]
    old, new = change.old_rate, rate.scenario.rate
    stated = _cells(view, old, new, change.unit, (decimals_of(old), decimals_of(new)))
    total = view.difference(rate, change.steps_total) if change.visible_steps else ""
    previous = view.as_stated(yearly.old_rate, rate) if yearly else ""
    rows.append(Row([say("The rate as it is stated"), previous, *stated, total], "key"))
    head = [say("Parameter"), say("Previous ({year})", year=yearly.year if yearly else ""), say("In the draft")]
    head += [say("Now"), say("Change from the draft"), say("Effect on the rate")]
    if change.visible_steps and change.unit == "percent":
        notes = [say("Changes in percentages, and the effects, are in percentage points.")]
    else:
        notes = [say("Changes in percentages are in percentage points.")]
    notes += [say("The draft's values are the means of its scenarios.")] * change.old_is_mean
    notes += [say("The new values are the means of the scenarios that use them.")] * bool(rate.scenario.combines)
    notes += [say("The previous values are the means of that calculation's scenarios.")] * bool(
        yearly and yearly.old_is_mean
    )
    return Table(titled(say("Changes from the draft"), rate), head, rows, notes).without_empty_columns()
