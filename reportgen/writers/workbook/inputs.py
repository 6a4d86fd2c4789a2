"""Each figure that the case gives, with its parts and its source."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from markupsafe import Markup

from reportgen.document.figures import LiveFigure
from reportgen.document.provenance import data_files
from reportgen.document.view import View
from reportgen.estimators.definition import BY_ORIGIN
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_
from reportgen.model.nodes import Node, node_of
from reportgen.model.quantities import unit_of
from reportgen.writers.workbook.peers import PeerSheet
from reportgen.writers.workbook.series import SeriesSheet
from reportgen.writers.workbook.sheet import Cell, Role, Sheet, rounded_to

ROLES: dict[Role, str] = {"input": N_("Input"), "formula": N_("Formula"), "imported": N_("Imported")}
_LABEL, _SCENARIO, _VALUE, _WEIGHT, _FLOOR, _ROLE, _SOURCE, _LOW, _HIGH = range(9)


@dataclass(frozen=True)
class _Whereabouts:
    """What an estimator needs to know to write its formula."""

    cell: Callable[[str], str]
    peer_column: Callable[[str], str]
    observations: Callable[[Quantity], str | None]


def is_plain_formula(quantity: Quantity) -> bool:
    """It stands on the first sheet, and has no figure of its own to type."""
    return quantity.is_derived and quantity.floor is None and quantity.low is None


class Inputs:
    def __init__(
        self,
        sheet: Sheet,
        view: View,
        calculated: Mapping[Node, Cell],
        peers: PeerSheet | None,
        series: SeriesSheet | None,
    ) -> None:
        """`calculated` says where the first sheet has each quantity."""
        self._sheet, self._view, self._calculated, self._peers, self._series = sheet, view, calculated, peers, series
        say = view.language.say
        sheet.text(0, 0, say("Inputs"), "title")
        titles = [say("Parameter"), say("Scenario"), say("Value"), say("Weight"), say("Floor")]
        ends = [say("Low"), say("High")] if any(each.range for each in view.calculated) else []
        sheet.head(2, [*titles, say("Type"), say("Source"), *ends], range(_VALUE, _ROLE))
        sheet.widths([48, 22, 16, 10, 10, 12, 50, 12, 12])
        sheet.freeze(3)
        self._row = 3
        self.cells: dict[Node, Cell] = {}
        for name in dict.fromkeys(name for _, name in calculated):
            self._quantity(name)

    def _quantity(self, name: str) -> None:
        """Scenarios that define it alike share one cell, unless it depends on their own quantities."""
        view, groups = self._view, list[list[LiveFigure]]()
        for scenario in view.calculated:
            if (scenario.name, name) in self._calculated and not is_plain_formula(own := scenario.quantities[name]):
                is_shared = not any(each.is_derived for each in own.walk())
                twins = [each for each in groups if is_shared and each[0].quantity == own]
                groups += [] if twins else [[]]
                (twins[0] if twins else groups[-1]).append(view.figures.of(scenario, name))
        for group in groups:
            labels = [view.figures.scenario_label(live.scenario) for live in group]
            cell = self._figure(group[0], view.formats.join(labels if len(group) < len(view.calculated) else ()), 0)
            self.cells |= {(live.scenario.name, name): cell for live in group}

    def beside(self, node: Node, what: str) -> Cell:
        """The cell of a quantity's "floor", "low" or "high"."""
        return self._sheet.cell(self.cells[node].row, {"floor": _FLOOR, "low": _LOW, "high": _HIGH}[what])

    def constants(self) -> dict[str, Cell]:
        """What the peers' formulas take from the case. A parameter that all scenarios share is the same cell."""
        view, found = self._view, {}
        for name, value in view.result.peers.constants.items() if view.result.peers else ():
            sharing = [
                self.cells.get((each.name, name)) or self._calculated.get((each.name, name))
                for each in view.calculated
                if name in each.quantities and each.quantities[name].value == value
            ]
            if sharing and sharing[0]:
                found[name] = sharing[0]
                continue
            self._sheet.text(self._row, _LABEL, view.figures.label(name, is_column=True))
            self._sheet.text(self._row, _SCENARIO, view.language.say("Peer group"))
            self._sheet.text(self._row, _ROLE, view.language.say(ROLES["input"]))
            decimals = max(2, decimals_of(value))
            found[name] = self._sheet.figure(self._row, _VALUE, value, unit_of(name), decimals, "input")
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
        for key, column in ("low", _LOW), ("high", _HIGH):
            if (end := getattr(quantity, key)) is not None:
                operands[key] = sheet.figure(row, column, end, quantity.unit, quantity.decimals, "input")
        if quantity.is_derived:
            operands = {name: self._calculated[node_of(name, live.scenario.name)] for name in quantity.operands}
        formula = self._formula(live, operands)
        role: Role = "formula" if formula else "imported" if quantity.series else "input"
        sheet.text(row, _LABEL, "    " * depth + live.label, "text" if depth else "strong")
        sheet.text(row, _SCENARIO, scenario)
        files = data_files(view, quantity) if quantity.series or quantity.cell else ""
        sheet.text(
            row, _SOURCE, Markup(" · ").join(filter(None, [view.language.name(view.source_of(quantity)), files]))
        )
        if not formula and (quantity.floor is not None or quantity.rounding is not None):
            # The typed value needs a cell of its own, so that the floor and the rounding stay live.
            sheet.text(self._row, _LABEL, "    " * (depth + 1) + view.language.say("Before any floor or rounding"))
            sheet.text(self._row, _ROLE, view.language.say(ROLES[role]))
            typed = sheet.figure(self._row, _VALUE, quantity.computed, quantity.unit, quantity.decimals + 2, role)
            formula, role, self._row = typed.seen_from(sheet), "formula", self._row + 1
        if formula and quantity.floor is not None:
            floor = sheet.figure(row, _FLOOR, quantity.floor, quantity.unit, 2, "input")
            formula = f"MAX({formula},{floor.seen_from(sheet)})"
        sheet.text(row, _ROLE, view.language.say(ROLES[role]))
        formula = formula and rounded_to(formula, quantity.rounding, quantity.unit)
        return sheet.figure(row, _VALUE, quantity.value, quantity.unit, quantity.decimals, role, formula)

    def _formula(self, live: LiveFigure, operands: dict[str, Cell]) -> str | None:
        sheet, peers, series = self._sheet, self._peers, self._series
        whereabouts = _Whereabouts(
            lambda name: operands[name].seen_from(sheet),
            lambda key: peers.column(key, sheet) if peers else "",
            lambda quantity: series.observations(quantity, self._view.full_label(live), sheet) if series else None,
        )
        return BY_ORIGIN[live.quantity.origin].spreadsheet(live.quantity, whereabouts)
