"""Parameters that are unused, implausible, unsourced or not yet confirmed, and roundings that matter."""

from collections.abc import Iterator
from decimal import Decimal

from reportgen.calculation.records import Change
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.case.case import Case
from reportgen.case.dependencies import path_of
from reportgen.case.wiring import COMMON, Wiring
from reportgen.estimators.definition import Definition
from reportgen.estimators.quantity import Quantity
from reportgen.findings import Finding
from reportgen.model.arithmetic import decimals_of, in_plain_words, rounded
from reportgen.model.units import unit_suffix

# A rate this small with this many decimals was probably a fraction: 0.0143 % for 1.43 %.
_FRACTION_BELOW, _FRACTION_DECIMALS = Decimal("0.15"), 3


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for scenario in result.deciding:
        yield from _unused(case, result, scenario)
        yield from _premium_left_out(case, result, scenario)
        yield from _roundings(case, result, scenario)
        yield from _revised(case, scenario, result.analyses[scenario.name].change)
    for scenario in result.calculated:
        yield from _implausible(case, result, scenario)
        yield from _outside_range(case, scenario)
        yield from _inconsistent(case, scenario)
    yield from _unsourced(case, result)


def place_of(case: Case, scenario: Scenario, name: str) -> str:
    own = [key for key in scenario.combines or [scenario.name] if name in case.spec.every_scenario()[key].parameters]
    return case.places(*path_of(Wiring(case.spec), (own[0] if own else COMMON, name)))


def _shown(quantity: Quantity) -> str:
    return in_plain_words(quantity.value, quantity.unit, quantity.decimals)


def _rate(result: Result, scenario: Scenario) -> str:
    return f"the {scenario.name} rate" if len(result.deciding) > 1 else "the rate"


def _unused(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    analysis, unit = result.analyses[scenario.name], scenario.quantities[scenario.headline].unit
    for unused in analysis.unused:
        name, remedy = unused.parameter, ""
        if any(name in each.in_use for each in result.calculated):
            continue  # another scenario needs it
        message = f"{name} is shown but does not enter the result."
        if not unused.through:
            message, remedy = f"{name} does not enter the result, so the documents leave it out.", "Remove it."
        if unused.through and unused.outcome and unused.through_value is not None:
            through, outcome = scenario.quantities[unused.through], unused.outcome
            message += (
                f" If it did, {through.name} would be "
                f"{in_plain_words(unused.through_value, through.unit, through.decimals)}"
                f" and {_rate(result, scenario)} {in_plain_words(outcome.rate, unit, analysis.decimals)}"
                f" ({outcome.change:+f}{' percentage points' if unit == 'percent' else unit_suffix(unit)})."
            )
            remedy = f"Remove {through.name} to derive it, or accept this with the reason for showing {name}."
        yield Finding("unused-parameter", place_of(case, scenario, name), name, message, remedy)


def _premium_left_out(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    if name := result.premium_left_out(scenario):
        whole = scenario.quantities[name]
        message = (
            f"wacc_premium is shown but does not enter {_rate(result, scenario)}. With it, that is {_shown(whole)}."
        )
        remedy = 'Set headline = "wacc_with_premium" under [method], or accept this if it is for information.'
        yield Finding("unused-parameter", place_of(case, scenario, "wacc_premium"), "wacc_premium", message, remedy)


def _roundings(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    outcomes, decimals = result.analyses[scenario.name].without_rounding, decimals_of(scenario.rate)
    unit = unit_suffix(scenario.quantities[scenario.headline].unit)
    moved = {name: rate for name, each in outcomes.items() if (rate := rounded(each.rate, decimals)) != scenario.rate}
    for name, rate in moved.items():
        if name == "all" and rate in [other for key, other in moved.items() if key != name]:
            continue
        what = "the declared roundings" if name == "all" else f"the rounding of {name}"
        message = f"Without {what}, {_rate(result, scenario)} would be {rate:f}{unit} and not {scenario.rate:f}{unit}."
        yield Finding(
            "rounding-changes-rate",
            place_of(case, scenario, name),
            name,
            message,
            "Remove round, or accept this if the method rounds.",
        )


def _revised(case: Case, scenario: Scenario, change: Change | None) -> Iterator[Finding]:
    for name, each in change.quantities.items() if change else ():
        is_fixed = [own.fixed for key, _, own in case.spec.every_definition() if key[-1] == name]
        is_changed = {*each.old_values} != {*each.new_values}
        if change and each.was_fixed and is_fixed and all(is_fixed) and is_changed and name in scenario.in_use:
            old, new = (in_plain_words(value, each.unit, each.decimals) for value in (each.old, each.new))
            message = f"{name} is fixed, but is {new} now and was {old} in {change.year}."
            remedy = "Correct it, or accept this with the reason for revising it."
            yield Finding("fixed-value-changed", place_of(case, scenario, name), name, message, remedy)


def _outside_range(case: Case, scenario: Scenario) -> Iterator[Finding]:
    for name, quantity in scenario.quantities.items():
        low, high = quantity.low, quantity.high
        if low is not None and high is not None and not min(low, high) <= quantity.computed <= max(low, high):
            message = f"{name} is {_shown(quantity)}, which is not between its low and its high value."
            yield Finding(
                "inconsistent-parameters", place_of(case, scenario, name), name, message, "Correct one of the three."
            )


def _implausible(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    for name, quantity in scenario.quantities.items():
        if not (usual := result.record(name).usual):
            continue
        value = quantity.value
        is_built_in = quantity.is_derived and not quantity.own_formula
        is_typed_rate = quantity.origin == "stated" and quantity.unit == "percent"
        is_fraction = (
            is_typed_rate and 0 < abs(value) < _FRACTION_BELOW and decimals_of(value.normalize()) >= _FRACTION_DECIMALS
        )
        if (is_built_in and name != scenario.headline) or (usual[0] <= value <= usual[1] and not is_fraction):
            continue
        low, high = (in_plain_words(each, quantity.unit, decimals_of(each)) for each in usual)
        message = (
            f"{name} is {_shown(quantity)}, which looks like a fraction."
            if is_fraction
            else f"{name} is {_shown(quantity)}, outside the usual range of {low} to {high}."
        )
        meant = [
            each
            for each in (value.scaleb(2), value.scaleb(-2))
            if value and usual[0] <= each <= usual[1] and not quantity.is_derived
        ]
        remedy = (
            f"Check its unit: {in_plain_words(meant[0], quantity.unit, quantity.decimals)} may be meant."
            if meant
            else "Check the figures behind it."
        )
        yield Finding("implausible-value", place_of(case, scenario, name), name, message, remedy)


def _inconsistent(case: Case, scenario: Scenario) -> Iterator[Finding]:
    def finding(name: str, message: str, remedy: str) -> Finding:
        return Finding("inconsistent-parameters", place_of(case, scenario, name), name, message, remedy)

    values = {name: each.value for name, each in scenario.quantities.items() if name not in case.spec.workings}
    if {"equity_share", "gearing"} <= values.keys() and abs(values["equity_share"] + values["gearing"] - 100) > Decimal(
        "0.01"
    ):
        yield finding(
            "equity_share",
            "equity_share and gearing do not add up to 100 %.",
            "Remove equity_share, so that it is derived.",
        )
    if {"cost_of_equity", "cost_of_debt"} <= values.keys() and values["cost_of_equity"] < values["cost_of_debt"]:
        equity, debt = (_shown(scenario.quantities[name]) for name in ("cost_of_equity", "cost_of_debt"))
        yield finding(
            "cost_of_equity",
            f"cost_of_equity ({equity}) is below cost_of_debt ({debt}).",
            "Check the beta and the premiums.",
        )
    if scenario.name.casefold() in ("real", "reell", "raun") and scenario.terms != "real":
        message = f'The scenario "{scenario.name}" is treated as nominal, so inflation would deflate it.'
        yield Finding(
            "inconsistent-parameters",
            case.places("scenarios", scenario.name),
            scenario.name,
            message,
            'Add terms = "real" to it.',
        )


def _has_source(definition: Definition, peers_have_one: bool) -> bool:
    if definition.source or definition.reason or definition.formula or not definition.method:
        return True
    if definition.table_value:
        return bool(definition.table_value.source)
    parts = [part for _, part, _ in definition.parts("percent")]
    if definition.peers or not parts or definition.series:
        return bool(definition.peers and peers_have_one)
    # In a weighted mean of sources, the labels name them.
    return bool(definition.weighted) or all(_has_source(part, peers_have_one) for part in parts)


def _unsourced(case: Case, result: Result) -> Iterator[Finding]:
    peers = case.spec.peers
    if peers and not peers.source:
        yield Finding(
            "missing-source",
            case.places("peers"),
            "peers",
            "The peer table has no source.",
            'Add source = "..." under [peers].',
        )
    for path, name, definition in case.spec.every_definition():
        # A working that is only for the text needs none.
        needs_one = not case.spec.records[name].is_own or any(name in each.in_use for each in result.calculated)
        if needs_one and not _has_source(definition, bool(peers)) and path not in case.places.overridden:
            remedy = (
                f'Write {name} = {{ value = "{definition.value.typed}", source = "..." }}.'
                if definition.value and path[0] != "workings"
                else 'Add source = "...".'
            )
            yield Finding("missing-source", case.places(*path), name, f"{name} has no source.", remedy)
