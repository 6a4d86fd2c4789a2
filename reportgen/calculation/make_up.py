"""What a WACC is made of, for its chart."""

from collections.abc import Sequence
from decimal import Decimal

from reportgen.calculation.graph import Graph
from reportgen.calculation.records import Step, StepKey
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.steps import ROUNDING, waterfall
from reportgen.model.arithmetic import mean
from reportgen.model.expression import evaluate, names_in, parse
from reportgen.model.quantities import NOMINAL_TWINS, WACC_PREMIUM
from reportgen.model.units import as_fraction, as_shown

# The terms of the sum that each form starts from, after tax unless the WACC is vanilla.
_TERMS = {
    "vanilla": {"equity_vanilla": "equity_share * cost_of_equity", "debt_vanilla": "gearing * cost_of_debt"},
    "weighted": {"equity": "equity_share * cost_of_equity", "debt": "gearing * cost_of_debt_post_tax"},
    "pre_tax": {
        "equity": "equity_share * cost_of_equity_pre_tax * (1 - tax_rate)",
        "debt": "gearing * cost_of_debt * (1 - tax_rate)",
    },
    "three_term": {name: name for name in ("risk_free_rate", "business_risk_premium", "debt_adjustment")},
}


def _form(result: Result, scenarios: Sequence[Scenario]) -> str:
    """An adjustment for debt that is a remainder holds more than debt, so the rate is then split by its weights."""
    adjustments = (each.quantities.get("debt_adjustment") for each in scenarios)
    is_remainder = any(each and "cost_of_equity" in each.operands for each in adjustments)
    return "weighted" if result.method.form == "three_term" and is_remainder else result.method.form


def make_up(result: Result, graph: Graph, scenario: Scenario, decimals: int) -> tuple[Step, ...]:
    """Nothing where the rate is no WACC, or where the case states a WACC or has its own formula for one."""
    record, scenarios = result.record(scenario.headline), result.behind(scenario)
    waccs = [
        graph.rules[node].quantity
        for each in scenarios
        for node in graph.upstream((each.name, scenario.headline))
        if graph.rules[node].record.family
    ]
    if not record.family or any(not each.is_derived or each.own_formula for each in waccs):
        return ()
    nominal = NOMINAL_TWINS.get(record.name, record.name)
    terms = dict(_TERMS["vanilla" if record.family == "vanilla" else _form(result, scenarios)])
    if record.tax_basis in ("pre_tax", "with_premium"):
        terms["tax_rate"] = "wacc_pre_tax - wacc_post_tax"
    if record.without_premium:
        terms[WACC_PREMIUM] = WACC_PREMIUM
    if nominal != record.name:
        terms["inflation"] = f"{record.name} - {nominal}"
    needed = {name for formula in terms.values() for name in names_in(parse(formula))}
    if any(needed - each.quantities.keys() for each in scenarios):
        return ()
    unrounded = {node: rule.with_quantity(rounding=None) for node, rule in graph.rules.items() if rule.record.family}
    other = [each.quantities[name] for each in scenarios for name in needed if result.record(name).family]
    if any(not each.is_derived or each.own_formula for each in other):
        return ()

    def term(formula: str, each: Scenario) -> Decimal:
        def fraction(name: str) -> Decimal:
            return as_fraction(graph.value_with((each.name, name), unrounded), each.quantities[name].unit)

        return as_shown(evaluate(parse(formula), fraction), "percent")

    values = {StepKey(name, "part"): mean(term(formula, each) for each in scenarios) for name, formula in terms.items()}
    node = scenario.name, scenario.headline
    values[ROUNDING] = graph.values[node] - graph.value_with(node, unrounded)
    return waterfall(Decimal(0), graph.values[node], values, decimals)
