"""One scenario less another."""

from decimal import Decimal
from typing import NamedTuple

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.model.arithmetic import rounded
from reportgen.model.units import Unit


class Gap(NamedTuple):
    first: Decimal
    second: Decimal
    # Between the two as they are shown, so that a reader gets the same.
    difference: Decimal
    unit: Unit
    decimals: int


def scenario_less(result: Result, first: Scenario, second: Scenario) -> dict[str, Gap]:
    gaps = {}
    for name, own in first.quantities.items():
        other = second.quantities.get(name)
        if other and (first.terms == second.terms or result.record(name).terms != "scenario"):
            decimals = max(own.decimals, other.decimals)
            shown = rounded(own.value, decimals), rounded(other.value, decimals)
            gaps[name] = Gap(*shown, shown[0] - shown[1], own.unit, decimals)
    return gaps
