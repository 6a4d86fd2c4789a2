"""The first sheet: every quantity of every scenario, down to the rate."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from reportgen.calculation.quantity import Scenario
from reportgen.document.exhibits.parameter_tables import scenario_headings
from reportgen.document.own_text.prose import Prose
from reportgen.document.view import View
from reportgen.language.language import N_
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import parse
from reportgen.writers.workbook.inputs import ROLES
from reportgen.writers.workbook.sheet import Cell, Sheet, rounded_to, spell

Cells = Mapping[tuple[str, str], Cell]
_FIRST_COLUMN = 2
_LEGEND = {
    "input": N_("A typed figure. Change it, and the workbook calculates again."),
    "formula": N_("Calculated in this workbook."),
    "imported": N_("Taken from data or from a calculation outside this workbook. It does not follow the inputs."),
}


def _opening(view: View) -> Iterator[Markup]:
    say, result = view.language.say, view.result
    yield view.language.name(result.decision.authority)
    yield from filter(None, [Prose(view).inline(result.decision.notice)])
    if result.overrides:
        yield say(
            "This is a trial calculation with changed values: {changes}.", changes=view.formats.join(result.overrides)
        )


def write_calculation(sheet: Sheet, view: View, inputs: Cells) -> Cells:
    say, scenarios = view.language.say, list(view.result.scenarios.values())
    sheet.text(0, 0, say("Cost of capital (WACC) {year}", year=view.result.decision.year), "title")
    for row, line in enumerate(_opening(view), 1):
        sheet.text(row, 0, line)
    names = [name for name in view.order if any(name in each.quantities for each in scenarios)]
    headings = scenario_headings(view)
    top, last_column = row + 3, _FIRST_COLUMN + len(scenarios)
    sheet.head(top - 1, [say("Parameter"), say("Name"), *headings, say("Formula")], range(_FIRST_COLUMN, last_column))
    sheet.widths([40, 26, *[18] * len(scenarios), 80])
    cells = {
        (scenario.name, name): sheet.cell(row, column)
        for column, scenario in enumerate(scenarios, _FIRST_COLUMN)
        for row, name in enumerate(names, top)
        if name in scenario.quantities
    }

    def formula(scenario: Scenario, name: str) -> str:
        quantity = scenario.quantities[name]
        if scenario.combines:
            return f"AVERAGE({','.join(cells[leaf, name].seen_from(sheet) for leaf in scenario.combines)})"
        if not quantity.is_derived:
            return inputs[scenario.name, name].seen_from(sheet)
        spelt = spell(parse(str(quantity.formula)), lambda operand: cells[scenario.name, operand].seen_from(sheet))
        return rounded_to(spelt, quantity.rounding, quantity.unit)

    for row, name in enumerate(names, top):
        sheet.text(row, 0, view.figures.label(name))
        sheet.text(row, 1, name)
        having = [each for each in scenarios if name in each.quantities]
        for scenario in having:
            quantity, column = scenario.quantities[name], cells[scenario.name, name].column
            sheet.figure(
                row, column, quantity.value, quantity.unit, quantity.decimals, "formula", formula(scenario, name)
            )
        sheet.text(
            row,
            last_column,
            " | ".join(
                dict.fromkeys(str(each.quantities[name].formula) for each in having if each.quantities[name].is_derived)
            ),
        )
    row = top + len(names)
    sheet.text(row, 0, say("The rate, rounded"), "key")
    sheet.text(row, 1, "rate", "key")
    for rate in view.rates:
        exact, decimals = cells[rate.scenario.name, rate.scenario.headline], decimals_of(rate.scenario.rate)
        sheet.figure(
            row,
            exact.column,
            rate.scenario.rate,
            "percent",
            decimals,
            "key",
            rounded_to(exact.seen_from(sheet), decimals, "percent"),
        )
    for below, (role, label) in enumerate(ROLES.items(), row + 2):
        sheet.text(below, 0, say(label), role)
        sheet.text(below, 1, say(_LEGEND[role]))
    return cells
