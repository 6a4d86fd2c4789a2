"""The first sheet: every quantity of every scenario, down to the rate."""

from collections.abc import Mapping

from reportgen.calculation.graph import estimate_of
from reportgen.document.exhibits.parameter_tables import scenario_headings
from reportgen.document.own_text.prose import Prose
from reportgen.document.view import View
from reportgen.estimators.estimator import spell
from reportgen.language.language import plain
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import parse
from reportgen.model.messages import N_
from reportgen.model.nodes import Node, reached
from reportgen.writers.workbook.inputs import ROLES
from reportgen.writers.workbook.sheet import Cell, Sheet, rounded_to

_FIRST_COLUMN = 2
_LEGEND = {
    "input": N_("A typed figure. Change it, and the workbook calculates again."),
    "formula": N_("Calculated in this workbook."),
    "imported": N_("Taken from data or from a calculation outside this workbook. It does not follow the inputs."),
}


class CalculationSheet:
    def __init__(self, sheet: Sheet, view: View) -> None:
        """Places every quantity, so that the other sheets can refer to it before it is written."""
        self._sheet, self._view, self._rules = sheet, view, view.selection.graph.rules
        result, selection, say = view.result, view.selection, view.language.say
        self._opening = [
            view.language.name(result.decision.authority),
            *filter(None, [Prose(view).inline(result.decision.notice)]),
        ]
        if result.overrides:
            changes = view.formats.join(result.overrides)
            self._opening.append(say("This is a trial calculation with changed values: {changes}.", changes=changes))
        shown = [node for node in self._rules if node[1] in (*selection.shown, *selection.supporting)]
        needed = {name for _, name in reached(shown, self._needs)}
        self._names, self._top = [name for name in selection.order if name in needed], len(self._opening) + 3
        self.cells: dict[Node, Cell] = {
            (scenario.name, name): sheet.cell(row, column)
            for row, name in enumerate(self._names, self._top)
            for column, scenario in enumerate(result.scenarios.values(), _FIRST_COLUMN)
            if name in scenario.quantities
        }

    def _needs(self, node: Node) -> list[Node]:
        """In every scenario, since a row has them all."""
        own = [(scenario, node[1]) for scenario in self._view.result.scenarios]
        return [
            need
            for each in own
            for key in (each, estimate_of(each))
            if key in self._rules
            for need in self._rules[key].needs
        ]

    def _formula(self, node: Node, inputs: Mapping[Node, Cell]) -> str:
        if node in inputs:
            return inputs[node].seen_from(self._sheet)
        rule = self._rules[node]
        spelt = spell(
            parse(str(rule.quantity.formula)), lambda name: self.cells[rule.operands[name]].seen_from(self._sheet)
        )
        return rounded_to(spelt, rule.quantity.rounding, rule.quantity.unit)

    def write(self, inputs: Mapping[Node, Cell]) -> None:
        sheet, view, say = self._sheet, self._view, self._view.language.say
        sheet.text(0, 0, f"{plain(view.title)} {view.result.decision.year}", "title")
        for row, line in enumerate(self._opening, 1):
            sheet.text(row, 0, line)
        last_column = _FIRST_COLUMN + len(view.result.scenarios)
        heads = [say("Parameter"), say("Name"), *scenario_headings(view), say("Formula")]
        sheet.head(self._top - 1, heads, range(_FIRST_COLUMN, last_column))
        sheet.widths([40, 26, *[18] * len(view.result.scenarios), 80])
        for row, name in enumerate(self._names, self._top):
            sheet.text(row, 0, view.figures.label(name))
            sheet.text(row, 1, name)
            having = {
                each.name: each.quantities[name] for each in view.result.scenarios.values() if name in each.quantities
            }
            for scenario, own in having.items():
                formula = self._formula((scenario, name), inputs)
                sheet.figure(
                    row, self.cells[scenario, name].column, own.value, own.unit, own.decimals, "formula", formula
                )
            sheet.text(
                row,
                last_column,
                " | ".join(dict.fromkeys(str(own.formula) for own in having.values() if own.is_derived)),
            )
        row = self._top + len(self._names)
        sheet.text(row, 0, say("The rate, rounded"), "key")
        sheet.text(row, 1, "rate", "key")
        for rate in view.rates:
            exact, stated, unit = (
                self.cells[rate.scenario.name, rate.scenario.headline],
                rate.scenario.rate,
                rate.figure.quantity.unit,
            )
            formula = rounded_to(exact.seen_from(sheet), decimals_of(stated), unit)
            sheet.figure(row, exact.column, stated, unit, decimals_of(stated), "key", formula)
        for below, (role, label) in enumerate(ROLES.items(), row + 2):
            sheet.text(below, 0, say(label), role)
            sheet.text(below, 1, say(_LEGEND[role]))
