"""A premium on top of the WACC, where a rate lacks it."""

from decimal import Decimal

from reportgen.calculation.quantity import Quantity, Scenario
from reportgen.calculation.result import Result
from reportgen.model.quantities import QUANTITIES, without_premium


def leaves_out_premium(scenario: Scenario) -> bool:
    return "wacc_with_premium" in scenario.quantities and not scenario.headline.endswith("with_premium")


def with_zero_premium(old: Result) -> Result:
    """An earlier rate without a premium is compared with a new one as having a premium of zero."""
    return old.model_copy(update={"scenarios": {name: _extended(each) for name, each in old.scenarios.items()}})


def _extended(scenario: Scenario) -> Scenario:
    zero = Quantity(name="wacc_premium", value=Decimal(0), unit="percent", decimals=2, origin="default")
    added = {"wacc_premium": zero}
    for name in "wacc_with_premium", "real_wacc_with_premium":
        if same := scenario.quantities.get(without_premium(name)):
            added[name] = Quantity(
                name=name, value=same.value, unit="percent", decimals=same.decimals, origin="formula"
            )
    quantities = added | scenario.quantities
    return scenario.model_copy(update={"quantities": {key: quantities[key] for key in QUANTITIES if key in quantities}})
