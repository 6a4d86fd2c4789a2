"""How much work the analyses of a case are. It is counted beforehand, so that too much is refused at once."""

from reportgen import limits
from reportgen.calculation.graph import Graph, Rule
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.sensitivity import GRID_REACH, moving_nodes
from reportgen.case.case import Case
from reportgen.errors import refusal
from reportgen.model.expression import count_terms

# Settling a quantity costs about as much as this many terms of a formula.
_PER_QUANTITY = 8
# Below this share of the limit the work takes a few seconds at the most, and shows no progress.
_QUIET_SHARE = 20


def _steps_of(rule: Rule) -> int:
    return sum(_PER_QUANTITY + count_terms(part.formula or "") for part in rule.quantity.walk(with_estimates=False))


def _steps(case: Case, result: Result, graph: Graph, scenario: Scenario) -> int:
    spec, rate, moving = (
        case.spec.sensitivity,
        [(scenario.name, scenario.headline)],
        moving_nodes(result, graph, scenario),
    )

    def one_trial(*names: str) -> int:
        nodes = [node for name in names for node in moving.get(name, ())]
        return sum(_steps_of(graph.rules[node]) for node in graph.affected(rate, nodes))

    whole = one_trial(*moving)
    steps = sum(2 * one_trial(name) for name in moving) + len(GRID_REACH) ** 2 * whole
    steps += sum(len(axis.values) * one_trial(axis.parameter) for axis in spec.axes)
    if spec.rows and spec.columns:
        steps += (
            len(spec.rows.values) * len(spec.columns.values) * one_trial(spec.rows.parameter, spec.columns.parameter)
        )
    with_peers = [name for name, nodes in moving.items() if any(graph.rules[node].peers for node in nodes)]
    if result.peers and with_peers:
        count = len(result.peers.included)
        steps += count * one_trial(*with_peers) + count * count * len(with_peers) // len(result.deciding)
    return steps


def is_long(case: Case, result: Result, graph: Graph, bridge_trials: dict[str, int]) -> bool:
    """Whether to show progress. `bridge_trials` says how many whole calculations each rate's bridge takes."""
    steps = 0
    for scenario in result.deciding:
        first = result.behind(scenario)[0]
        whole = sum(_steps_of(graph.rules[node]) for node in graph.upstream((first.name, first.headline)))
        steps += _steps(case, result, graph, scenario) + bridge_trials.get(scenario.name, 0) * whole
    if steps > limits.ANALYSIS_STEPS:
        raise refusal(
            case.places("sensitivity")
            if case.spec.sensitivity.rows or case.spec.sensitivity.axes
            else case.places("scenarios"),
            f"the analyses would take over a minute: {steps:,} steps, and the limit is {limits.ANALYSIS_STEPS:,}. "
            "Use fewer values on the axes or fewer scenarios, or name the one that sets the rate under [method].",
        )
    return steps > limits.ANALYSIS_STEPS // _QUIET_SHARE
