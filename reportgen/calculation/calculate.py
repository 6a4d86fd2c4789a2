"""The whole calculation, in order."""

from reportgen.calculation.change import compare, counterpart
from reportgen.calculation.comparison import compare_abroad, rate_history
from reportgen.calculation.influence import Influence, make_up
from reportgen.calculation.premium import with_zero_premium
from reportgen.calculation.quantity import Scenario
from reportgen.calculation.records import Analysis
from reportgen.calculation.result import FORMAT, Result, restore
from reportgen.calculation.scenarios import ScenarioCalculator
from reportgen.calculation.sensitivity import Sensitivity
from reportgen.case.case import Case, StoredResult
from reportgen.case.loading import within_previous
from reportgen.case.schema import MEAN
from reportgen.errors import InputError, refusal
from reportgen.model.arithmetic import working_precision
from reportgen.model.values import FrozenDict
from reportgen.version import __version__


def calculate(case: Case, analyse: bool = True) -> Result:
    """A previous case is calculated without analyses, which nothing would read."""
    with working_precision():
        spec, previous = case.spec, _previous(case)
        calculator = ScenarioCalculator(case)
        scenarios = calculator.scenarios()
        names = [spec.method.scenario] if spec.method.scenario else [MEAN] if spec.method.combine else list(scenarios)
        deciding = [scenarios[name] for name in names]
        earlier_peers = (previous.decision.year, previous.peers) if previous and previous.peers else None
        result = Result(
            format=FORMAT,
            version=__version__,
            inputs=case.checksums,
            overrides=case.overrides,
            decision=spec.decision,
            consultation=spec.consultation,
            method=spec.method,
            scenarios=scenarios,
            analyses={each.name: Analysis(decimals=each.quantities[each.headline].decimals) for each in deciding},
            workings=calculator.workings(),
            peers=calculator.peers.group(calculator.shared, earlier_peers) if calculator.peers else None,
            comparisons=tuple(
                compare_abroad(*each, deciding) for each in zip(spec.comparisons, case.comparisons, strict=True)
            ),
        )
        update: dict[str, object] = {"history": rate_history(spec.history, previous, result)}
        if analyse:
            previous = previous and with_zero_premium(previous)
            influence = Influence(calculator, scenarios)
            analyses = {each.name: _analyse(calculator, influence, result, each, previous) for each in deciding}
            update["analyses"] = FrozenDict(analyses)
            if previous and not any(analysis.change for analysis in analyses.values()):
                rate = f"{deciding[0].headline} in {deciding[0].terms} terms"
                raise refusal(
                    case.places("previous"),
                    f"the previous case has no {rate} to compare with. Use [[history]] instead.",
                )
        return result.model_copy(update=update)


def _previous(case: Case) -> Result | None:
    if isinstance(case.previous, StoredResult):
        return restore(case.previous)
    if not case.previous or not case.spec.previous:
        return None
    try:
        return calculate(case.previous, analyse=False)
    except InputError as error:
        raise within_previous(case.spec.previous.case, error) from None


def _analyse(
    calculator: ScenarioCalculator, influence: Influence, result: Result, scenario: Scenario, previous: Result | None
) -> Analysis:
    leaves, headline, link = result.behind(scenario), scenario.quantities[scenario.headline], calculator.spec.previous
    decimals = headline.decimals
    sensitivity = Sensitivity(calculator, scenario, leaves, decimals)
    one_way = sensitivity.one_way()
    old = (
        counterpart(previous, scenario, link.scenario, calculator.case.places("previous"))
        if previous and link
        else None
    )
    return Analysis(
        decimals=decimals,
        make_up=make_up(leaves, headline.value, result.method.form, decimals),
        one_way=one_way,
        sweeps=sensitivity.sweeps(),
        grid=sensitivity.grid(one_way),
        without_peer=influence.without_peer(leaves, scenario.name, decimals),
        without_rounding=influence.without_rounding(scenario.name, decimals),
        unused=influence.unused(leaves, scenario.name, decimals),
        change=compare(previous, old, result, scenario) if previous and old else None,
    )
