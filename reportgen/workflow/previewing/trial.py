"""The panel for trying values: its fields, and each rate beside the saved one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import decimals_of, in_plain_words, rounded
from reportgen.model.units import Unit, unit_suffix
from reportgen.model.values import in_any_language


@dataclass(frozen=True)
class Field:
    # What --set calls it: NAME or SCENARIO.NAME.
    target: str
    label: str
    saved: str
    unit: str
    # How far an arrow key moves it.
    step: Decimal
    is_derived: bool


@dataclass(frozen=True)
class Rate:
    label: str
    value: str
    is_tried: bool
    # Both are empty where nothing is tried, or the saved case has no such rate.
    saved: str = ""
    change: str = ""


@dataclass(frozen=True)
class Panel:
    fields: list[Field]
    rates: list[Rate]

    def typed(self, overrides: Sequence[str]) -> tuple[dict[str, str], list[str]]:
        """What each field holds, and the overrides that have no field."""
        units, typed, others = {each.target: each.unit for each in self.fields}, {}, []
        for override in overrides:
            target, _, value = (part.strip() for part in override.partition("="))
            # A bare number in a field would gain the field's unit.
            if target in units and value.endswith(units[target]):
                typed[target] = value.removesuffix(units[target]).strip()
            else:
                others.append(override)
        return typed, others


def panel_of(result: Result, saved: Result | None) -> Panel:
    return Panel(_fields(saved or result), list(rates(result, saved)))


def _label(result: Result, quantity: Quantity, scenario: Scenario | None) -> str:
    label = in_any_language(quantity.label or result.record(quantity.name).label)
    return f"{label} ({in_any_language(scenario.label or scenario.name)})" if scenario else label


def _fields(result: Result) -> list[Field]:
    """One for a quantity that all scenarios share, and else one for each scenario."""
    found = []
    headlines = {name for each in result.deciding for name in each.stated}
    for name, record in result.records.items():
        having = [each for each in result.calculated if name in each.quantities]
        quantities = [each.quantities[name] for each in having]
        is_outcome = record.family or name in headlines
        if is_outcome and all(each.is_derived for each in quantities):
            continue
        is_shared = len(having) == len(result.calculated) and len({each.value for each in quantities}) == 1
        for scenario, quantity in zip([None] if is_shared else having, quantities, strict=False):
            fine = Decimal(1).scaleb(-quantity.decimals)
            found.append(
                Field(
                    target=f"{scenario.name}.{name}" if scenario else name,
                    label=_label(result, quantity, scenario),
                    saved=f"{rounded(quantity.value, quantity.decimals):f}",
                    unit=unit_suffix(quantity.unit).strip(),
                    step=max(fine, Decimal("0.1")) if quantity.unit == "percent" else fine,
                    is_derived=quantity.is_derived and not quantity.own_formula,
                )
            )
    return found


def rates(result: Result, saved: Result | None) -> Iterator[Rate]:
    is_named = len(result.scenarios) > 1 and not result.spans_scenarios
    for scenario in result.deciding:
        before = saved.scenarios.get(scenario.name) if saved and result.overrides else None
        for name, value in scenario.stated.items():
            quantity = scenario.quantities[name]
            label = _label(result, quantity, scenario if is_named else None)
            label += ", in real terms" * (scenario.terms == "real")
            rate = Rate(label, _stated(value, quantity.unit), bool(result.overrides))
            if before and name in before.stated and before.quantities[name].unit == quantity.unit:
                old = before.stated[name]
                rate = replace(rate, saved=_stated(old, quantity.unit), change=_change(old, value, quantity.unit))
            yield rate


def _stated(value: Decimal, unit: Unit | None) -> str:
    return in_plain_words(value, unit, decimals_of(value)).replace("-", "−").replace(" ", "\u00a0")


def _change(old: Decimal, new: Decimal, unit: Unit) -> str:
    """Between the rates as they are stated, so that the three figures add up."""
    if old == new:
        return "No change"
    size = f"{abs(new - old):f} percentage points" if unit == "percent" else _stated(abs(new - old), unit)
    return f"{'+' if new > old else '−'}{size}"
