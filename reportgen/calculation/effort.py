"""How much work the analyses of a case are. It is counted beforehand, so that too much is refused at once.

The weights are measured, so that a step takes about two microseconds.
"""

from collections.abc import Iterable

from reportgen import limits
from reportgen.calculation.change import MOST_TRIALS
from reportgen.calculation.graph import Graph
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.sensitivity import GRID_REACH, moving_nodes
from reportgen.case.case import Case
from reportgen.errors import refusal
from reportgen.model.cost import steps_of_formula
from reportgen.model.nodes import Node

_PER_QUANTITY = 4
# Reading one peer for a statistic, and deriving its row again.
_PER_PEER = 0.5
_PER_PEER_ROW = 12
# Below this share of the limit the work takes a few seconds at the most, and shows no progress.
_QUIET_SHARE = 20


def _steps_of(graph: Graph, nodes: Iterable[Node]) -> float:
    parts = (part for node in nodes for part in graph.rules[node].quantity.walk(with_estimates=False))
    return sum(_PER_QUANTITY + steps_of_formula(part.formula or "0") for part in parts)


def _inputs(graph: Graph, nodes: Iterable[Node]) -> set[str]:
    return {node[1] for node in nodes if not (graph.rules[node].quantity.is_derived and graph.rules[node].operands)}


def _sensitivity(case: Case, result: Result, graph: Graph, scenario: Scenario) -> float:
    spec, rate = case.spec.sensitivity, (scenario.name, scenario.headline)
    moving = moving_nodes(result, graph, scenario)

    def one_trial(*names: str) -> float:
        return _steps_of(graph, graph.affected([rate], [node for name in names for node in moving.get(name, ())]))

    steps = sum(2 * one_trial(name) for name in _inputs(graph, graph.upstream(rate)))
    steps += sum(len(axis.values) * one_trial(axis.parameter) for axis in spec.axes)
    if spec.rows and spec.columns:
        cells = len(spec.rows.values) * len(spec.columns.values)
        steps += cells * one_trial(spec.rows.parameter, spec.columns.parameter)
    else:
        steps += len(GRID_REACH) ** 2 * one_trial(*moving)
    rounded = [name for name, nodes in moving.items() if graph.rules[nodes[0]].quantity.rounding is not None]
    with_peers = [name for name, nodes in moving.items() if any(graph.rules[node].peers for node in nodes)]
    return steps + sum(map(one_trial, rounded)) + _peer_count(result) * one_trial(*with_peers)


def _peer_count(result: Result) -> int:
    return len(result.peers.included) if result.peers else 0


def _without_each_peer(result: Result, graph: Graph) -> float:
    """The scenarios share these statistics."""
    rules = [graph.rules[node] for node in graph.upstream(*((each.name, each.headline) for each in result.deciding))]
    taken = {part.peers for rule in rules for part in rule.quantity.walk(with_estimates=False) if part.peers}
    return _PER_PEER * len(taken) * _peer_count(result) ** 2


def _bridge(result: Result, graph: Graph, scenario: Scenario, trials: int) -> float:
    """As if every input had changed. Of `trials`, a quarter of `MOST_TRIALS` is for shares, the rest for pairs."""
    first = result.behind(scenario)[0]
    nodes = graph.upstream((first.name, first.headline))
    inputs, for_pairs = len(_inputs(graph, nodes)), trials - MOST_TRIALS // 4
    for_shares = min(2**inputs * len(result.behind(scenario)), MOST_TRIALS)
    whole_calculations = for_shares + for_pairs * (1 + inputs / 16)
    return float(whole_calculations * _steps_of(graph, nodes) + for_pairs / 8 * _peer_count(result) * _PER_PEER_ROW)


def is_long(case: Case, result: Result, graph: Graph, bridge_trials: dict[str, int]) -> bool:
    """Whether to show progress. `bridge_trials` says how many whole calculations each rate's bridge takes."""
    steps = _without_each_peer(result, graph)
    steps += sum(_sensitivity(case, result, graph, scenario) for scenario in result.deciding)
    steps += sum(_bridge(result, graph, result.scenarios[name], trials) for name, trials in bridge_trials.items())
    if steps > limits.ANALYSIS_STEPS:
        spec = case.spec
        raise refusal(
            case.places("sensitivity" if spec.sensitivity.rows or spec.sensitivity.axes else "scenarios"),
            f"the analyses would take over a minute: {steps:,.0f} steps, and the limit is {limits.ANALYSIS_STEPS:,}. "
            "Use fewer values on the axes or fewer scenarios, or name the one that sets the rate under [method].",
        )
    return steps > limits.ANALYSIS_STEPS // _QUIET_SHARE
