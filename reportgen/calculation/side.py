"""One of the two calculations that a bridge joins."""

from dataclasses import dataclass
from decimal import Decimal

from reportgen.calculation.graph import Graph, rules_of
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.model.nodes import Node

# The two scenarios of a pair get one name, so that their nodes meet.
OWN = ""


@dataclass(frozen=True)
class Side:
    """One of the two calculations."""

    result: Result
    scenario: Scenario
    headline: str
    graph: Graph

    @classmethod
    def of(cls, result: Result, scenario: Scenario, headline: str) -> "Side":
        rules = rules_of(result, lambda node: (OWN, node[1]) if node[0] == scenario.name else node)
        if not result.method.combine:  # another scenario's parameter is none of this rate's
            rules = {node: rule.within(node[0]) for node, rule in rules.items()}
        return cls(
            result, scenario, headline, Graph(rules, {node: rule.quantity.value for node, rule in rules.items()})
        )

    @property
    def rate(self) -> Node:
        return OWN, self.headline

    def value(self, name: str) -> Decimal:
        return self.graph.values[OWN, name]

    def restates(self, first: str, second: str) -> bool:
        return self.graph.restates((OWN, first), (OWN, second))
