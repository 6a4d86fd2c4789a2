"""The table of the low and the high calculation."""

from markupsafe import Markup

from reportgen.calculation.scenario import Ends
from reportgen.document.exhibits.analysis_tables import titled
from reportgen.document.exhibits.table import Row, Table
from reportgen.document.figures import LiveFigure
from reportgen.document.view import Rate, View
from reportgen.language.language import qualified


def _cells(view: View, live: LiveFigure, ends: Ends) -> list[object]:
    low, high = view.figures.ends(live, ends)
    return [low, live, high]


def ranges(view: View, rate: Rate) -> Table | None:
    say, scenario, figures = view.language.say, rate.scenario, view.figures
    if not (found := scenario.range):
        return None
    rows = []
    for name in view.selection.shown:
        if not view.selection.applies(scenario, name):
            continue
        live = figures.rate(scenario, name) if name in scenario.stated else figures.of(scenario, name)
        if name in found.estimates and (estimate := figures.estimate(live)):
            label = qualified(live.label, Markup(estimate.label.lower()))
            rows.append(Row([label, *_cells(view, estimate, found.estimates[name])]))
        if name in found.quantities:
            rows.append(
                Row([live.label, *_cells(view, live, found.quantities[name])], "key" if name in scenario.stated else "")
            )
    notes = [
        say(
            "Each given range is at its lower end in the low column, and at its upper end in the high one. "
            "The other figures are calculated from those values."
        )
    ]
    notes += [say("The values are the means of the scenarios.")] if scenario.combines else []
    head = [say("Parameter"), say("Low"), say("Value in use"), say("High")]
    return Table(titled(say("The low and the high calculation"), rate), head, rows, notes) if rows else None
