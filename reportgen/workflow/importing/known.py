"""The figures of a case and of its previous one, with the names that a text calls them by."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from decimal import Decimal

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.model.arithmetic import decimals_of
from reportgen.model.units import Unit

_TAX_BASES = {"pre_tax", "post_tax", "vanilla"}
# Their records name no basis, since only a WACC's is stated in documents.
_TAX_BASIS_OF = {"cost_of_equity_pre_tax": "pre_tax", "cost_of_debt": "pre_tax", "cost_of_debt_post_tax": "post_tax"}


@dataclass(frozen=True)
class Known:
    """`is_single` says that every scenario has this value. `bases` are its tax basis and its terms, if it has any."""

    name: str
    expression: str
    value: Decimal
    unit: Unit
    decimals: int
    is_single: bool = False
    bases: frozenset[str] = frozenset()

    def fits(self, said: Set[str]) -> bool:
        """Whether a sentence that says "real" or "before tax" can mean it."""
        return all(not said & kind or not self.bases & kind or said & kind <= self.bases for kind in _KINDS)


_KINDS = (_TAX_BASES, {"real", "nominal"})


def _bases(result: Result, scenario: Scenario, name: str) -> frozenset[str]:
    record = result.record(name)
    terms = scenario.terms if record.terms == "scenario" else record.terms
    return frozenset(filter(None, (terms, record.tax_basis or _TAX_BASIS_OF.get(name))))


def current_figures(result: Result) -> Iterator[Known]:
    is_single = len(result.deciding) == 1
    for each in result.deciding:
        expression, unit = "rate" if is_single else f"{each.name}.rate", each.quantities[each.headline].unit
        bases = _bases(result, each, each.headline)
        yield Known("rate", expression, each.rate, unit, decimals_of(each.rate), is_single, bases)
    scenarios = result.scenarios.values()
    for name in dict.fromkeys(name for each in scenarios for name in each.quantities):
        having = [each for each in scenarios if name in each.quantities]
        is_single = len({each.quantities[name].value for each in having}) == 1
        is_single = is_single and all(name in each.quantities for each in result.deciding)
        for each in having[:1] if is_single else having:
            quantity, expression = each.quantities[name], name if is_single else f"{each.name}.{name}"
            bases = _bases(result, each, name)
            yield Known(name, expression, quantity.value, quantity.unit, quantity.decimals, is_single, bases)


def earlier_figures(result: Result) -> Iterator[Known]:
    for scenario, analysis in result.analyses.items():
        if change := analysis.change:
            start = f"{scenario}.previous" if len(result.analyses) > 1 else "previous"
            yield Known("rate", f"{start}.rate", change.old_rate, change.unit, decimals_of(change.old_rate))
            for name, each in change.quantities.items():
                yield Known(name, f"{start}.{name}", each.old, each.unit, each.decimals)
