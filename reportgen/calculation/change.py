"""The change from the rate that was decided last time to the new one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import product

from reportgen.calculation.bridge import Bridge
from reportgen.calculation.counterpart import earlier_headline
from reportgen.calculation.peer_changes import peer_effects
from reportgen.calculation.records import Change, Direction, Outcome, QuantityChange, StatedFigure, StepKey
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.side import OWN, Side
from reportgen.calculation.steps import ROUNDING, outcome, waterfall
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import decimals_of, mean, rounded, tidied
from reportgen.model.operations import FormulaError

# How many mixtures of old and new parameters one bridge may calculate. It is enough for every order of eleven.
MOST_TRIALS = 2048
_OF_PARAMETERS = "parameter", "redefined"
Pair = tuple[Side, Side]


def direction(old: Decimal, new: Decimal) -> Direction:
    return "rose" if new > old else "fell" if new < old else "unchanged"


def pairs_of(old_result: Result, old: Scenario, new_result: Result, new: Scenario) -> list[tuple[Scenario, Scenario]]:
    """Where the scenarios behind the two rates differ, every old one meets every new one, which keeps both means."""
    olds, news = {each.name: each for each in old_result.behind(old)}, new_result.behind(new)
    if olds.keys() == {each.name for each in news}:
        return [(olds[each.name], each) for each in news]
    return list(product(olds.values(), news))


def compare(old_result: Result, old: Scenario, new_result: Result, new: Scenario, renamed: Mapping[str, str]) -> Change:
    was, decimals = earlier_headline(old_result, old, new_result, new), new.quantities[new.headline].decimals
    assert was
    olds = {each.name: Side.of(old_result, each, was) for each in old_result.behind(old)}
    news = {each.name: Side.of(new_result, each, new.headline) for each in new_result.behind(new)}
    pairs = [(olds[a.name], news[b.name]) for a, b in pairs_of(old_result, old, new_result, new)]
    bridges = [Bridge(*pair, MOST_TRIALS // len(pairs)) for pair in pairs]
    order = {name: at for at, name in enumerate(new.quantities)}
    steps = _mean_steps(pairs, bridges)
    keys = sorted(
        steps,
        key=lambda key: (
            key == ROUNDING,
            order[key.name] if key.kind in _OF_PARAMETERS and key.name in order else len(order),
        ),
    )
    values = {key: steps[key] for key in keys}
    start, end, old_rate = old.quantities[was].value, new.quantities[new.headline].value, old.stated[was]
    restated = [bridge.restated for bridge in bridges if bridge.restated is not None]
    quantities, following = {}, _following([*olds.values(), *news.values()], keys)
    in_rate = {name for side in news.values() for _, name in side.graph.upstream(side.rate)}
    for name, after in new.quantities.items():
        if before := _earlier(old_result, old, new_result, new, name):
            shown = max(before[0].decimals, after.decimals)
            old_value = tidied(mean(each.value for each in before)) if len(before) > 1 else before[0].value
            shown = max(old.quantities[name].decimals, after.decimals) if name in old.quantities else shown
            is_player = any(name in bridge.players for bridge in bridges)
            now = [each.quantities[name] for each in new_result.counted_in(new, name)]
            quantities[name] = QuantityChange(
                name=name,
                unit=after.unit,
                decimals=shown,
                old=old_value,
                new=after.value,
                old_values=tuple(each.value for each in before),
                new_values=tuple(each.value for each in now),
                direction=direction(rounded(old_value, shown), rounded(after.value, shown)),
                old_rate=old.stated.get(name),
                is_alike=_is_alike(old, new, new_result, name),
                enters_rate=name in in_rate,
                was_fixed=all(each.fixed for each in before),
                was_at_floor=all(each.before_floor is not None for each in before),
                is_newly_derived=not any(each.is_derived for each in before)
                and all(each.operands and not each.parts for each in now),
                alone=_exchanged(name, pairs, bridges, 0, start, decimals) if is_player else None,
                held=_exchanged(name, pairs, bridges, 1, end, decimals) if is_player else None,
                also_moves=following.get(name, ()),
            )
    return Change(
        year=old_result.decision.year,
        scenario=old.name,
        old_label=(old.label or old.name) if len(old_result.calculated) > 1 and not old.combines else None,
        old_headline=old_result.record(was),
        old_terms=old.terms,
        old_is_mean=bool(old.combines),
        has_other_scenarios=bool(old.combines and new.combines) and olds.keys() != news.keys(),
        old_first=StatedFigure(headline=old_result.record(old.headline), value=old.rate)
        if was != old.headline
        else None,
        old_is_restated=len(restated) == len(bridges),
        restated=rounded(mean(restated), decimals_of(new.rate)) if len(restated) == len(bridges) else None,
        old=start,
        new=end,
        old_rate=old_rate,
        difference=new.rate - old_rate,
        direction=direction(old_rate, new.rate),
        quantities=quantities,
        steps=waterfall(start, end, values, decimals),
        in_other_unit={
            name: StatedFigure(headline=old_result.record(name), value=old.stated[name])
            for name in new.further
            if name in old.stated and old_result.record(name).unit != new_result.record(name).unit
        },
        peer_effects=tuple(peer_effects(list(olds.values()), list(news.values()), renamed, decimals)),
        choices=_choices(old_result, new_result),
        orders=min((bridge.orders for bridge in bridges if bridge.orders), default=None),
    )


def _mean_steps(pairs: Sequence[Pair], bridges: Sequence[Bridge]) -> dict[StepKey, Decimal]:
    """Documents show one change for a parameter, that of its mean. So it has one step, which says if it holds less."""

    def is_partial(name: str) -> bool:
        return any(
            name not in bridge.players
            and all(name in side.scenario.in_use for side in (old, new))
            and old.value(name) != new.value(name)
            for (old, new), bridge in zip(pairs, bridges, strict=True)
        )

    keys = {key: key for bridge in bridges for key in bridge.steps}
    for key in keys if len(bridges) > 1 else ():
        if key.kind in _OF_PARAMETERS and is_partial(key.name):
            keys[key] = StepKey(key.name, "where_given")
        elif key.kind == "parameter":
            keys[key] = keys.get(StepKey(key.name, "redefined"), key)
    found = dict.fromkeys(keys.values(), Decimal(0))
    for key, merged in keys.items():
        found[merged] += mean(bridge.steps.get(key, Decimal(0)) for bridge in bridges)
    return found


def _following(sides: Sequence[Side], keys: Sequence[StepKey]) -> dict[str, tuple[str, ...]]:
    """For each name, the parameters with steps that either case calculates from it."""
    found: dict[str, dict[str, None]] = {}
    for key in (key for key in keys if key.kind in _OF_PARAMETERS):
        for side in (side for side in sides if (OWN, key.name) in side.graph.upstream(side.rate)):
            for _, name in side.graph.upstream((OWN, key.name)):
                if name != key.name and side.result.record(name).follows != key.name:
                    found.setdefault(name, {})[key.name] = None
    return {name: tuple(names) for name, names in found.items()}


def _choices(old: Result, new: Result) -> dict[str, tuple[str, str]]:
    pairs = {key: (getattr(old.method, key), getattr(new.method, key)) for key in ("relevering", "compounding", "form")}
    if old.peers and new.peers:
        was, now = ("on" if "blume_weight" in each.constants else "off" for each in (old.peers, new.peers))
        pairs |= {"unlevering": (old.peers.unlevering, new.peers.unlevering), "blume": (was, now)}
    return {key: pair for key, pair in pairs.items() if pair[0] != pair[1]}


def _earlier(old_result: Result, old: Scenario, new_result: Result, new: Scenario, name: str) -> list[Quantity]:
    """The quantity in each old scenario that counts. A premium that did not exist was zero."""
    record, after = new_result.record(name), new.quantities[name]
    if found := [each.quantities[name] for each in old_result.counted_in(old, name)]:
        return found if found[0].unit == after.unit else []
    if record.is_premium:
        return [Quantity(name=name, value=Decimal(0), unit=after.unit, decimals=2, origin="default")]
    if record.without_premium:
        return [each.quantities[record.without_premium] for each in old_result.counted_in(old, record.without_premium)]
    return []


def _is_alike(old: Scenario, new: Scenario, result: Result, name: str) -> bool:
    record = result.record(name)
    if record.terms == "scenario" and old.terms != new.terms:
        return False
    return record.is_premium or bool(record.without_premium) or (name in old.in_use) == (name in new.in_use)


def _exchanged(
    name: str, pairs: Sequence[Pair], bridges: Sequence[Bridge], own: int, base: Decimal, decimals: int
) -> Outcome | None:
    """One side's rate, as `--set` gives it with the other side's value of the parameter."""
    rates = []
    with suppress(FormulaError):
        for pair, bridge in zip(pairs, bridges, strict=True):
            side, other = pair[own], pair[1 - own]
            values = {node: other.graph.values[node] for node in bridge.players.get(name, ())}
            rates.append(side.graph.value_with(side.rate, side.graph.setting(values)))
        return outcome(mean(rates), base, decimals)
    return None
