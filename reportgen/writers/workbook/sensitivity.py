"""The sensitivity tables and the range. Each cell is the whole formula of the rate, with some values replaced."""

from collections.abc import Mapping
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.records import Grid, GridAxis
from reportgen.calculation.sensitivity import moving_nodes
from reportgen.document.exhibits.analysis_tables import one_way_rows, titled
from reportgen.document.view import Rate, View
from reportgen.model.nodes import Node
from reportgen.model.units import as_fraction
from reportgen.writers.workbook.sheet import Sheet
from reportgen.writers.workbook.what_if import WhatIf

# What stands in a parameter's place, in each scenario behind the rate.
Replaced = dict[Node, str]


class SensitivitySheet:
    def __init__(self, sheet: Sheet, view: View, what_if: WhatIf) -> None:
        self._sheet, self._view, self._what_if, self._say = sheet, view, what_if, view.language.say
        self._graph, self._row = view.selection.graph, 0

    def write(self) -> None:
        self._sheet.widths([40, *[16] * 25])
        for rate in self._view.rates:
            self._moving = moving_nodes(self._view.result, self._graph, rate.scenario)
            self._range(rate)
            self._one_way(rate)
            self._sweeps(rate)
            if rate.analysis.grid:
                self._grid(rate, rate.analysis.grid)
            self._without_peer(rate)

    def _open(self, title: Markup, rate: Rate, heads: list[Markup]) -> None:
        self._row += 1 if self._row else 0
        self._sheet.text(self._row, 0, titled(title, rate), "title")
        self._sheet.head(self._row + 1, heads, range(1, len(heads)))
        self._row += 2

    def _nodes(self, rate: Rate, name: str) -> list[Node]:
        return self._moving.get(name) or [
            (each.name, name) for each in self._view.result.counted_in(rate.scenario, name)
        ]

    def _outcome(self, column: int, node: Node, value: Decimal, decimals: int, replaced: Mapping[Node, str]) -> None:
        formula, unit = self._what_if.formula(node, replaced), self._graph.rules[node].quantity.unit
        self._sheet.figure(self._row, column, value, unit, decimals, "formula" if formula else "imported", formula)

    def _rate(self, column: int, rate: Rate, value: Decimal, replaced: Replaced) -> None:
        self._outcome(column, (rate.scenario.name, rate.scenario.headline), value, rate.analysis.decimals, replaced)

    def _value(self, row: int, column: int, node: Node, value: Decimal, formula: str | None = None) -> str:
        quantity, look = self._graph.rules[node].quantity, "formula" if formula else "input"
        cell = self._sheet.figure(row, column, value, quantity.unit, max(quantity.decimals, 2), look, formula)
        return cell.seen_from(self._sheet)

    def _typed(self, row: int, column: int, nodes: list[Node], value: Decimal) -> Replaced:
        cell = self._value(row, column, nodes[0], value)
        return {node: self._what_if.floored(node, cell) for node in nodes}

    def _shifted(self, row: int, column: int, nodes: list[Node], value: Decimal, shift: str) -> Replaced:
        """Each scenario moves from its own value, and the cell shows their mean."""
        moved = {node: self._what_if.floored(node, f"({self._what_if.here(node)}{shift})") for node in nodes}
        formula = f"AVERAGE({','.join(moved.values())})" if len(nodes) > 1 else moved[nodes[0]]
        cell = self._value(row, column, nodes[0], value, formula)
        return moved if len(nodes) > 1 else {nodes[0]: cell}

    def _range(self, rate: Rate) -> None:
        say, what_if, scenario = self._say, self._what_if, rate.scenario
        names = [name for name in self._view.selection.shown if scenario.range and name in scenario.range.quantities]
        if not names or not scenario.range:
            return
        self._open(say("The low and the high calculation"), rate, [say("Parameter"), say("Low"), say("High")])
        for name in names:
            node = scenario.name, name
            ranged = [each for each in self._graph.upstream(node) if self._graph.rules[each].quantity.low is not None]
            self._sheet.text(self._row, 0, self._view.figures.label(name))
            for column, end in (1, "low"), (2, "high"):
                replaced = {each: what_if.floored(each, what_if.beside(each, end)) for each in ranged}
                value = getattr(scenario.range.quantities[name], end)
                self._outcome(column, node, value, scenario.quantities[name].decimals, replaced)
            self._row += 1

    def _one_way(self, rate: Rate) -> None:
        say, rows = self._say, one_way_rows(self._view, rate)
        heads = [say("Parameter"), say("Step"), say("Lower value"), say("Higher value")]
        if rows:
            heads += [say("Rate at lower value"), say("Rate at higher value")]
            self._open(say("The rate when one parameter changes"), rate, heads)
        for row in rows:
            nodes = self._nodes(rate, row.parameter)
            self._sheet.text(self._row, 0, self._view.figures.label(row.parameter))
            step = self._value(self._row, 1, nodes[0], row.step)
            for column, sign, point in (2, "-", row.down), (3, "+", row.up):
                if point:
                    self._rate(
                        column + 2, rate, point.rate, self._shifted(self._row, column, nodes, point.value, sign + step)
                    )
            self._row += 1

    def _sweeps(self, rate: Rate) -> None:
        say = self._say
        if rate.analysis.sweeps:
            self._open(say("The rate at selected values"), rate, [say("Parameter"), say("Value"), say("Rate")])
        for sweep in rate.analysis.sweeps:
            for point in sweep.points:
                self._sheet.text(self._row, 0, self._view.figures.label(sweep.parameter))
                self._rate(
                    2, rate, point.rate, self._typed(self._row, 1, self._nodes(rate, sweep.parameter), point.value)
                )
                self._row += 1

    def _on_axis(self, rate: Rate, axis: GridAxis, position: int, row: int, column: int) -> Replaced:
        nodes, value = self._nodes(rate, axis.parameter), axis.values[position]
        if not axis.relative:
            return self._typed(row, column, nodes, value)
        shift = as_fraction(axis.shifts[position], self._graph.rules[nodes[0]].quantity.unit)
        return self._shifted(row, column, nodes, value, f"{shift:+f}")

    def _grid(self, rate: Rate, grid: Grid) -> None:
        down, across = (self._view.figures.label(axis.parameter) for axis in (grid.rows, grid.columns))
        self._open(self._say("The rate when two parameters change"), rate, [down])
        columns = [
            self._on_axis(rate, grid.columns, at, self._row - 1, at + 1) for at in range(len(grid.columns.values))
        ]
        for position, rates in enumerate(grid.rates):
            row = self._on_axis(rate, grid.rows, position, self._row, 0)
            for at, (column, value) in enumerate(zip(columns, rates, strict=True), 1):
                if value is not None:
                    self._rate(at, rate, value, row | column)
            self._row += 1
        self._sheet.text(self._row, 0, self._say("Rows: {rows}. Columns: {columns}.", rows=down, columns=across))
        self._row += 1

    def _without_peer(self, rate: Rate) -> None:
        say = self._say
        if rate.analysis.without_peer:
            self._open(say("The rate when one peer is left out"), rate, [say("Peer left out"), say("Rate")])
        for name, outcome in rate.analysis.without_peer.items():
            self._sheet.text(self._row, 0, name)
            self._sheet.figure(
                self._row, 1, outcome.rate, rate.figure.quantity.unit, rate.analysis.decimals, "imported"
            )
            self._row += 1
