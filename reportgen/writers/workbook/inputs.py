"""Each figure that the case gives, with its parts and its source."""

from markupsafe import Markup

from reportgen.document.figures import LiveFigure
from reportgen.document.provenance import data_files
from reportgen.document.view import View
from reportgen.language.language import N_
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import parse
from reportgen.model.quantities import unit_of
from reportgen.writers.workbook.peers import PeerSheet
from reportgen.writers.workbook.series import SeriesSheet
from reportgen.writers.workbook.sheet import Cell, Role, Sheet, rounded_to, spell

ROLES: dict[Role, str] = {"input": N_("Input"), "formula": N_("Formula"), "imported": N_("Imported")}
_LABEL, _SCENARIO, _VALUE, _WEIGHT, _FLOOR, _ROLE, _SOURCE = range(7)


class Inputs:
    def __init__(self, sheet: Sheet, view: View, peers: PeerSheet | None, series: SeriesSheet | None) -> None:
        self._sheet, self._view, self._peers, self._series = sheet, view, peers, series
        say = view.language.say
        sheet.text(0, 0, say("Inputs"), "title")
        titles = [
            say("Parameter"),
            say("Scenario"),
            say("Value"),
            say("Weight"),
            say("Floor"),
            say("Type"),
            say("Source"),
        ]
        sheet.head(2, titles, range(_VALUE, _ROLE))
        sheet.widths([48, 22, 12, 10, 10, 12, 70])
        sheet.freeze(3)
        self._row = 3
        # By scenario and quantity.
        self.cells: dict[tuple[str, str], Cell] = {}
        for name in filter(view.is_given, view.order):
            for variant in (each for each in view.variants(name) if not each.figure.quantity.is_derived):
                cell = self._figure(variant.figure, variant.label, 0)
                self.cells |= {(scenario.name, name): cell for scenario in variant.scenarios}
        for working in view.workings:
            self._figure(working.figure, say("Supporting figures"), 0)

    def constants(self) -> dict[str, Cell]:
        """What the peers' formulas take from the case. A parameter that all scenarios share is the same cell."""
        view, found = self._view, {}
        for name, value in view.result.peers.constants.items() if view.result.peers else ():
            sharing = {
                self.cells.get((leaf.name, name))
                for leaf in view.calculated
                if name in leaf.quantities and leaf.quantities[name].value == value
            }
            if len(sharing) == 1 and (cell := sharing.pop()):
                found[name] = cell
                continue
            self._sheet.text(self._row, _LABEL, view.figures.label(name))
            self._sheet.text(self._row, _SCENARIO, view.language.say("Peer group"))
            self._sheet.text(self._row, _ROLE, view.language.say(ROLES["input"]))
            found[name] = self._sheet.figure(
                self._row, _VALUE, value, unit_of(name), max(2, decimals_of(value)), "input"
            )
            self._row += 1
        return found

    def _figure(self, live: LiveFigure, scenario: Markup, depth: int) -> Cell:
        sheet, view, quantity, row = self._sheet, self._view, live.quantity, self._row
        self._row += 1
        operands: dict[str, Cell] = {}
        for part in view.figures.parts(live):
            operands[part.quantity.name] = cell = self._figure(part, Markup(), depth + 1)
            if weight := part.quantity.weight:
                operands[weight.name] = sheet.figure(
                    cell.row, _WEIGHT, weight.value, weight.unit, weight.decimals, "input"
                )
        if estimate := view.figures.estimate(live):
            self._figure(estimate, Markup(), depth + 1)
        formula = self._formula(live, operands)
        role: Role = "formula" if formula else "imported" if quantity.series else "input"
        sheet.text(row, _LABEL, "    " * depth + live.label, "text" if depth else "strong")
        sheet.text(row, _SCENARIO, scenario)
        sheet.text(
            row,
            _SOURCE,
            Markup(" · ").join(
                filter(
                    None,
                    [
                        view.language.name(view.source_of(quantity)),
                        data_files(view, quantity) if quantity.series else "",
                    ],
                )
            ),
        )
        if not formula and (quantity.floor is not None or quantity.rounding is not None):
            # The typed value needs a cell of its own, so that the floor and the rounding stay live.
            sheet.text(self._row, _LABEL, "    " * (depth + 1) + view.language.say("Before any floor or rounding"))
            sheet.text(self._row, _ROLE, view.language.say(ROLES[role]))
            formula = sheet.figure(
                self._row, _VALUE, quantity.computed, quantity.unit, quantity.decimals + 2, role
            ).seen_from(sheet)
            role, self._row = "formula", self._row + 1
        if formula and quantity.floor is not None:
            floor = sheet.figure(row, _FLOOR, quantity.floor, quantity.unit, 2, "input")
            formula = f"MAX({formula},{floor.seen_from(sheet)})"
        sheet.text(row, _ROLE, view.language.say(ROLES[role]))
        formula = formula and rounded_to(formula, quantity.rounding, quantity.unit)
        return sheet.figure(row, _VALUE, quantity.value, quantity.unit, quantity.decimals, role, formula)

    def _formula(self, live: LiveFigure, operands: dict[str, Cell]) -> str | None:
        quantity = live.quantity
        if quantity.formula:
            return spell(parse(quantity.formula), lambda name: operands[name].seen_from(self._sheet))
        if quantity.peers and self._peers:
            return self._peers.statistic(quantity.peers, self._sheet)
        return self._series.estimate(quantity, self._view.full_label(live), self._sheet) if self._series else None
