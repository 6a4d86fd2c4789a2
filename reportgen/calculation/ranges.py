"""Two more calculations: one with every low value, and one with every high value."""

from collections.abc import Callable

from reportgen.calculation.graph import Graph, estimate_of
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Ends, Range, Scenario
from reportgen.calculation.settling import floored
from reportgen.errors import refusal
from reportgen.model.arithmetic import decimals_of, rounded, tidied
from reportgen.model.nodes import Node
from reportgen.model.operations import FormulaError


def with_ranges(result: Result, graph: Graph, place_of: Callable[[Node], str]) -> dict[str, Scenario]:
    ranged = [node for node, rule in graph.rules.items() if rule.quantity.low is not None]
    if not ranged:
        return result.scenarios
    nodes, ends = list(graph.rules), []
    for end in "low", "high":
        values = {node: floored(q := graph.rules[node].quantity, getattr(q, end)) for node in ranged}
        try:
            changes = graph.setting(values)
            ends.append(dict(zip(nodes, graph.values_with(nodes, changes), strict=True)))
        except FormulaError as error:
            raise refusal(place_of(ranged[0]), f"with every {end} value, a formula {error}") from None
    moving = {
        node: Ends(low=tidied(ends[0][node]), high=tidied(ends[1][node])) for node in graph.affected(nodes, changes)
    }
    return {name: _with_range(scenario, moving) for name, scenario in result.scenarios.items()}


def _with_range(scenario: Scenario, moving: dict[Node, Ends]) -> Scenario:
    nodes = {name: (scenario.name, name) for name in scenario.quantities}
    quantities = {name: moving[node] for name, node in nodes.items() if node in moving}
    estimates = {name: moving[estimate_of(node)] for name, node in nodes.items() if estimate_of(node) in moving}
    rates = quantities.get(scenario.headline) or Ends(low=scenario.rate, high=scenario.rate)
    low, high = (rounded(each, decimals_of(scenario.rate)) for each in (rates.low, rates.high))
    return scenario.model_copy(update={"range": Range(low=low, high=high, quantities=quantities, estimates=estimates)})
