"""Tables that set like beside like: runs of betas, and one scenario less another."""

from markupsafe import Markup

from reportgen.calculation.beta_runs import BetaRun
from reportgen.calculation.differences import scenario_less
from reportgen.calculation.named_data import Supplier
from reportgen.calculation.scenario import Scenario
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.document.vocabulary import FREQUENCIES


def _described(view: View, label: Markup, run: BetaRun) -> Markup:
    say, method = view.language.say, run.method
    words = say(
        "{name}: {frequency} returns from {first} to {last}, against {index}.",
        name=label,
        frequency=say(FREQUENCIES[method.frequency]),
        first=view.formats.day(method.start),
        last=view.formats.day(method.end),
        index=view.language.name(method.index),
    )
    return words + (" " + say("With the Dimson adjustment.") if method.dimson else "")


def beta_runs(view: View) -> Table | None:
    say, number, runs = view.language.say, view.formats.number, Supplier(view.result).runs()
    if not view.result.beta_runs:
        return None
    labels = {
        key: view.language.name(run.label or key) if key in view.result.beta_runs else say("In use")
        for key, run in runs.items()
    }
    names = dict.fromkeys(name for run in runs.values() for name in run.fits)
    rows = [
        Row(
            [
                name,
                *(
                    f"{number(fit.beta, 2)} ({number(fit.standard_error, 2)})"
                    if (fit := run.fits.get(name))
                    else MISSING
                    for run in runs.values()
                ),
            ]
        )
        for name in names
    ]
    means = {"raw_beta": say("Mean raw beta"), "asset_beta": say("Mean asset beta")}
    means |= {"correlation": say("Mean correlation"), "relative_risk": say("Mean relative risk")}
    for key, label in means.items():
        if all(key in run.means for run in runs.values()):
            rows.append(Row([label, *(number(run.means[key], 2) for run in runs.values())], "total"))
    notes = [say("Raw betas, with their standard errors in brackets.")]
    notes += [_described(view, labels[key], run) for key, run in runs.items()]
    notes += dict.fromkeys(note for run in runs.values() for note in source_note(view, run.method.source))
    return Table(say("Betas by several methods"), [say("Company"), *labels.values()], rows, notes)


def difference(view: View, first: Scenario, second: Scenario) -> Table:
    say, figures, rows = view.language.say, view.figures, []
    for name, gap in scenario_less(view.result, first, second).items():
        if name in view.selection.shown and all(view.selection.applies(each, name) for each in (first, second)):
            values = [view.formats.value(value, gap.unit, gap.decimals) for value in (gap.first, gap.second)]
            less = view.formats.value(
                gap.difference, "number" if gap.unit == "percent" else gap.unit, gap.decimals, True
            )
            rows.append(Row([figures.label(name), *values, less], "key" if name == first.headline else ""))
    labels = [figures.scenario_label(each) for each in (first, second)]
    notes = [
        say(
            "The difference is the first column less the second. "
            "Differences between percentages are in percentage points."
        )
    ]
    notes += [say("Real and nominal rates are left out, since they cannot be compared.")] * (
        first.terms != second.terms
    )
    return Table(say("Two scenarios side by side"), [say("Parameter"), *labels, say("Difference")], rows, notes)
