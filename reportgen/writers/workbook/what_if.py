"""One cell's formula for a quantity with some values replaced: the formulas in between, written into each other."""

from collections.abc import Mapping

from reportgen.calculation.graph import Graph
from reportgen.estimators.estimator import spell
from reportgen.model.expression import parse
from reportgen.model.formulas import follower_formula
from reportgen.model.nodes import Node
from reportgen.writers.workbook.inputs import Inputs
from reportgen.writers.workbook.sheet import Cell, Sheet, rounded_to

# Excel allows 8,192 characters.
_LONGEST_FORMULA = 8000


class WhatIf:
    def __init__(self, sheet: Sheet, graph: Graph, cells: Mapping[Node, Cell], inputs: Inputs) -> None:
        self._sheet, self._graph, self._cells, self._inputs = sheet, graph, cells, inputs

    def here(self, node: Node) -> str:
        return self._cells[node].seen_from(self._sheet)

    def beside(self, node: Node, what: str) -> str:
        return self._inputs.beside(node, what).seen_from(self._sheet)

    def floored(self, node: Node, formula: str) -> str:
        has_floor = self._graph.rules[node].quantity.floor is not None
        return f"MAX({formula},{self.beside(node, 'floor')})" if has_floor else formula

    def formula(self, target: Node, replaced: Mapping[Node, str]) -> str | None:
        """None where it would need the peers or a figure's parts over again, or would be too long."""
        graph, spelt = self._graph, dict(replaced)
        for node, value in replaced.items():
            for each in graph.followers(node):
                formula = follower_formula(graph.rules[each].record)
                after, before = (spell(formula, lambda _, cell=cell: cell) for cell in (value, self.here(node)))  # type: ignore[misc]
                spelt.setdefault(each, f"({self.here(each)}+({after})-({before}))" if each in self._cells else "")
        for node in graph.affected([target], spelt):
            rule = graph.rules[node]
            if node in spelt:
                continue
            if rule.quantity.parts or not rule.quantity.formula:
                return None
            cells = {name: spelt.get(each) or self.here(each) for name, each in rule.operands.items()}
            text = self.floored(node, spell(parse(rule.quantity.formula), cells.__getitem__))
            spelt[node] = (
                f"({text})"
                if rule.quantity.rounding is None
                else rounded_to(text, rule.quantity.rounding, rule.quantity.unit)
            )
            if len(spelt[node]) > _LONGEST_FORMULA:
                return None
        return spelt.get(target) or self.here(target)
