"""The change in the rate from one result to another, and each parameter's share of it.

A share is the Shapley value: the parameter's mean effect over every order in which the parameters could change.
So the shares add up to the change and depend on no order.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, product
from math import comb

from reportgen.calculation.quantity import Scenario
from reportgen.calculation.recalculation import outcome, recalculate, roundings_of, waterfall
from reportgen.calculation.records import Change, Direction, QuantityChange
from reportgen.calculation.result import Result
from reportgen.errors import listing, refusal, suggestion
from reportgen.model.arithmetic import decimals_of, mean, rounded
from reportgen.model.expression import Expression, names_in
from reportgen.model.formulas import formulas_for
from reportgen.model.quantities import QUANTITIES


@dataclass(frozen=True)
class _Leaf:
    scenario: Scenario
    # In the weighted form whatever the case prints, so that two forms of one method count as the same.
    formulas: dict[str, Expression]

    def value(self, name: str) -> Decimal:
        return self.scenario.quantities[name].value


def _leaves(result: Result, scenario: Scenario) -> list[_Leaf]:
    found = []
    for leaf in result.behind(scenario):
        formulas = formulas_for(result.method.relevering, result.method.compounding, "weighted", leaf.terms, QUANTITIES)
        derived = {name for name, each in leaf.quantities.items() if each.is_derived}
        usable = {n: f for n, f in formulas.items() if n in derived and set(names_in(f)) <= leaf.quantities.keys()}
        found.append(_Leaf(leaf, usable))
    return found


def counterpart(old: Result, new: Scenario, chosen: str | None, place: str) -> Scenario | None:
    """The old scenario that the new one follows. None where the old result has no rate in the same terms."""
    if chosen and chosen not in old.scenarios:
        raise refusal(place, f'the previous case has no scenario "{chosen}". {suggestion(chosen, old.scenarios)}')

    def is_comparable(scenario: Scenario) -> bool:
        return scenario.terms == new.terms and new.headline in scenario.quantities

    same_name = [each for each in old.scenarios.values() if each.name == new.name]
    preferred = (
        [old.scenarios[chosen]]
        if chosen
        else [each for each in same_name if each in old.deciding or len(old.deciding) > 1]
    )
    candidates = list(filter(is_comparable, preferred)) or ([] if chosen else list(filter(is_comparable, old.deciding)))
    if len(candidates) > 1:
        names = listing(each.name for each in candidates)
        raise refusal(
            place, f'the previous case sets several rates: {names}. Name one with scenario = "..." (--scenario).'
        )
    return candidates[0] if candidates else None


def direction(old: Decimal, new: Decimal) -> Direction:
    return "rose" if new > old else "fell" if new < old else "unchanged"


def compare(old_result: Result, old: Scenario, new_result: Result, new: Scenario) -> Change:
    headline, decimals = new.headline, new.quantities[new.headline].decimals
    olds, news = _leaves(old_result, old), _leaves(new_result, new)
    by_name = {leaf.scenario.name: leaf for leaf in olds}
    # Where the scenarios differ, every old one meets every new one, which keeps both means.
    same_names = by_name.keys() == {leaf.scenario.name for leaf in news}
    pairs = [(by_name[leaf.scenario.name], leaf) for leaf in news] if same_names else list(product(olds, news))
    players = _frontier(headline, [*olds, *news])
    moved = [name for name in players if any(before.value(name) != after.value(name) for before, after in pairs)]

    def rate(changed: Collection[str], rounding_of: int | None = None) -> Decimal:
        return mean(
            recalculate(
                headline,
                pair[0].formulas,
                {name: pair[name in changed].value(name) for name in players},
                {} if rounding_of is None else roundings_of(pair[rounding_of].scenario),
            )
            for pair in pairs
        )

    start, end = old.quantities[headline].value, new.quantities[headline].value
    quantities = {}
    for name, after in new.quantities.items():
        if not (before := old.quantities.get(name)):
            continue
        shown = max(before.decimals, after.decimals)
        effects = {}
        if name in players:
            others = [each for each in moved if each != name]
            effects["alone"] = outcome(start + rate([name], 0) - rate([], 0), start, decimals)
            effects["held"] = outcome(end + rate(others, 1) - rate(moved, 1), end, decimals)
        quantities[name] = QuantityChange(
            name=name,
            unit=after.unit,
            decimals=shown,
            old=before.value,
            new=after.value,
            old_values=tuple(leaf.value(name) for leaf in olds),
            new_values=tuple(leaf.value(name) for leaf in news),
            direction=direction(rounded(before.value, shown), rounded(after.value, shown)),
            **effects,
        )
    rates = {frozenset(group): rate(group) for size in range(len(moved) + 1) for group in combinations(moved, size)}
    is_restated = start != old.quantities[old.headline].value
    old_rate = rounded(start, decimals_of(new.rate)) if is_restated else old.rate
    return Change(
        year=old_result.decision.year,
        scenario=old.name,
        old_is_mean=bool(old.combines),
        old_is_restated=is_restated,
        old=start,
        new=end,
        old_rate=old_rate,
        difference=new.rate - old_rate,
        direction=direction(old_rate, new.rate),
        quantities=quantities,
        steps=waterfall(start, end, {name: _shapley(name, len(moved), rates) for name in moved}, decimals),
    )


def _frontier(headline: str, leaves: list[_Leaf]) -> list[str]:
    """The quantities below which the two methods are no longer the same, or nothing is left to derive."""

    def below(name: str) -> set[str]:
        formulas = {leaf.formulas.get(name) for leaf in leaves}
        formula = formulas.pop()
        return (
            {name}
            if formulas or formula is None
            else {each for operand in names_in(formula) for each in below(operand)}
        )

    found = below(headline)
    return [name for name in QUANTITIES if name in found]


def _shapley(player: str, count: int, rates: Mapping[frozenset[str], Decimal]) -> Decimal:
    effects = (
        (rates[group | {player}] - rate) / comb(count - 1, len(group))
        for group, rate in rates.items()
        if player not in group
    )
    return sum(effects, Decimal(0)) / count
