"""The whole calculation, in order."""

from collections.abc import Callable

from reportgen.calculation.change import MOST_TRIALS, compare, pairs_of
from reportgen.calculation.comparison import compare_abroad
from reportgen.calculation.counterpart import counterpart, in_other_unit
from reportgen.calculation.draft import with_draft
from reportgen.calculation.effort import is_long
from reportgen.calculation.graph import Graph
from reportgen.calculation.history import rate_history
from reportgen.calculation.influence import Influence
from reportgen.calculation.make_up import make_up
from reportgen.calculation.named_data import with_named_data
from reportgen.calculation.ranges import with_ranges
from reportgen.calculation.records import Analysis
from reportgen.calculation.result import FORMAT, Result, restore
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.scenarios import ScenarioCalculator
from reportgen.calculation.sensitivity import Sensitivity
from reportgen.case.case import Case, StoredResult
from reportgen.case.dependencies import path_of
from reportgen.case.previous import within_previous
from reportgen.case.schema import MEAN
from reportgen.case.wiring import Wiring
from reportgen.errors import InputError
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import working_precision
from reportgen.model.nodes import reached
from reportgen.model.values import FrozenDict
from reportgen.version import __version__

Progress = Callable[[str], None]


def calculate(case: Case, analyse: bool = True, progress: Progress | None = None) -> Result:
    """A previous case is calculated without analyses, which nothing would read."""
    with working_precision():
        previous, calculator = _previous(case), ScenarioCalculator(case)
        result, wiring = _without_analyses(case, calculator, previous), calculator.wiring
        graph = Graph.of(result)
        ranged = with_ranges(result, graph, lambda node: case.places(*path_of(wiring, node)))
        result = result.model_copy(update={"scenarios": FrozenDict(ranged)})
        tables = zip(case.spec.comparisons, case.comparisons, strict=True)
        update = {
            "comparisons": tuple(compare_abroad(*each, result, graph) for each in tables),
            "history": rate_history(case.spec.history, previous, result),
            "analyses": _analyses(case, result, graph, wiring, previous, progress) if analyse else result.analyses,
        }
        result = result.model_copy(update=update)
        return with_draft(case, with_named_data(case, result)) if analyse else result


def _previous(case: Case) -> Result | None:
    if not case.previous or not case.spec.previous:
        return None
    try:
        if isinstance(case.previous, StoredResult):
            return restore(case.previous)
        return calculate(case.previous, analyse=False)
    except InputError as error:
        raise within_previous(case.spec.previous.case, case.folder, case.places("previous", "case"), error) from None


def _without_analyses(case: Case, calculator: ScenarioCalculator, previous: Result | None) -> Result:
    spec, scenarios = case.spec, calculator.scenarios()
    names = [spec.method.scenario] if spec.method.scenario else [MEAN] if spec.method.combine else list(scenarios)
    spans = len(names) > 1 and _is_one_rate(calculator.wiring, scenarios)
    deciding = [scenarios[name] for name in (names[:1] if spans else names)]
    earlier_peers = (previous.decision.year, previous.peers) if previous and previous.peers else None
    found = {name for each in scenarios.values() for name in each.quantities}
    analyses = {each.name: Analysis(decimals=each.quantities[each.headline].decimals) for each in deciding}
    workings = {name: shared for name in spec.workings if (shared := _in_every_scenario(scenarios, name))}
    # Its parts are valid already, and building the validator of the whole would slow `calc`.
    return Result.model_construct(
        format=FORMAT,
        version=__version__,
        inputs=case.checksums,
        overrides=case.overrides,
        decision=spec.decision,
        consultation=spec.consultation,
        method=spec.method,
        records=FrozenDict((name, spec.records[name]) for name in calculator.wiring.listing if name in found),
        scenarios=FrozenDict(scenarios),
        spans_scenarios=spans,
        analyses=FrozenDict(analyses),
        workings=FrozenDict(workings),
        peers=calculator.peers.group(calculator.shared, earlier_peers) if calculator.peers else None,
    )


def _is_one_rate(wiring: Wiring, scenarios: dict[str, Scenario]) -> bool:
    """Whether the headline names scenarios in such a way that all of them draw on the same parameters."""

    def sources(scenario: Scenario) -> frozenset[tuple[str, str]]:
        nodes = reached([(scenario.name, scenario.headline)], lambda node: wiring.needs(node, False) or ())
        is_shared = {name for _, name in nodes if _in_every_scenario(scenarios, name)}
        return frozenset(node for node in nodes if not wiring.needs(node, False) and node[1] not in is_shared)

    found = {sources(each) for each in scenarios.values()}
    return (
        len(found) == 1 and len({key for key, _ in found.pop()}) > 1 and len({e.rate for e in scenarios.values()}) == 1
    )


def _in_every_scenario(scenarios: dict[str, Scenario], name: str) -> Quantity | None:
    """The quantity, where the scenarios that have it agree on its value."""
    own = [each.quantities[name] for each in scenarios.values() if name in each.quantities and not each.combines]
    return own[0] if len({each.value for each in own}) == 1 else None


def _analyses(
    case: Case, result: Result, graph: Graph, wiring: Wiring, previous: Result | None, progress: Progress | None
) -> dict[str, Analysis]:
    link, renamed = case.spec.previous, case.spec.peers.renamed if case.spec.peers else {}
    olds, trials, unconverted = {}, {}, {}
    for each in result.deciding if previous and link else ():
        assert previous and link
        if old := counterpart(previous, result, each, link.scenario, case.places("previous")):
            olds[each.name] = old
            # Each pair of scenarios also makes some dozens of whole calculations of its own.
            trials[each.name] = MOST_TRIALS // 4 + 40 * len(pairs_of(previous, old, result, each))
        else:
            unconverted[each.name] = in_other_unit(previous, result, each, link.scenario, case.places("previous"))
    shows_progress, influence, analyses = is_long(case, result, graph, trials), Influence(result, graph, wiring), {}
    for number, scenario in enumerate(result.deciding, 1):
        if shows_progress and progress:
            progress(f"[{number}/{len(result.deciding)}] Analysing {scenario.name}")
        rate, decimals = (scenario.name, scenario.headline), result.analyses[scenario.name].decimals
        sensitivity, old = Sensitivity(case, result, graph, scenario, decimals), olds.get(scenario.name)
        one_way = sensitivity.one_way()
        analyses[scenario.name] = Analysis(
            decimals=decimals,
            make_up=make_up(result, graph, scenario, decimals),
            one_way=one_way,
            sweeps=sensitivity.sweeps(),
            grid=sensitivity.grid(one_way),
            without_peer=influence.without_peer(rate, decimals),
            without_rounding=influence.without_rounding(rate, decimals),
            unused=influence.unused(scenario, decimals),
            change=compare(previous, old, result, scenario, renamed) if previous and old else None,
            new_since=previous.decision.year if previous and not old else None,
            in_other_unit=unconverted.get(scenario.name),
        )
    return FrozenDict(analyses)
