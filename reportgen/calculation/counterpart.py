"""Which of the previous case's rates a new one is compared with."""

from reportgen.calculation.graph import Graph
from reportgen.calculation.records import StatedFigure
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.case.schema import BASE, MEAN
from reportgen.errors import listing, refusal, suggestion
from reportgen.model.quantities import QUANTITIES


def counterpart(old: Result, new: Result, scenario: Scenario, chosen: str | None, place: str) -> Scenario | None:
    candidates = _candidates(old, new, scenario, chosen, place)
    candidates = [each for each in candidates if earlier_headline(old, each, new, scenario)]
    candidates = [each for each in candidates if each.terms == scenario.terms] or candidates
    if len(candidates) > 1:
        names = listing(each.name for each in candidates)
        raise refusal(
            place, f'the previous case sets several rates: {names}. Name one with scenario = "..." (--scenario).'
        )
    return candidates[0] if candidates else None


def in_other_unit(old: Result, new: Result, scenario: Scenario, chosen: str | None, place: str) -> StatedFigure | None:
    """Last time's figure of the same name, where no change can be worked out because its currency or unit differs."""
    name = scenario.headline
    having = [each for each in _candidates(old, new, scenario, chosen, place) if name in each.stated]
    if len(having) != 1 or old.record(name).unit == new.record(name).unit:
        return None
    return StatedFigure(headline=old.record(name), value=having[0].stated[name])


def _candidates(old: Result, new: Result, scenario: Scenario, chosen: str | None, place: str) -> list[Scenario]:
    """Its namesake; else the one that the case names; else the only one, unless the two have names that differ."""
    if chosen and chosen not in old.scenarios:
        raise refusal(place, f'the previous case has no scenario "{chosen}". {suggestion(chosen, old.scenarios)}')
    decided = {each.name: each for each in old.deciding}
    # Where neither case names its rate, the names say nothing.
    if scenario.name in decided and (_is_named(new, scenario) or not chosen):
        return [decided[scenario.name]]
    if chosen:
        return [old.scenarios[chosen]]
    taken = {each.name for each in new.deciding}
    return [
        each
        for each in decided.values()
        if each.name not in taken and not (_is_named(old, each) and _is_named(new, scenario))
    ]


def _is_named(result: Result, scenario: Scenario) -> bool:
    """A scenario that `[method] scenario` picks is one estimate of the case's only rate, and no rate of its own."""
    return scenario.name not in (BASE, MEAN) and not result.method.scenario and not result.spans_scenarios


def earlier_headline(old: Result, before: Scenario, new: Result, after: Scenario) -> str | None:
    """What the previous case decided in the rate's place. None where it decided nothing of the kind."""
    was, now = old.record(before.headline), new.record(after.headline)
    if now.name in before.stated and old.record(now.name).unit == now.unit:
        return now.name
    if was.unit != now.unit:
        return None
    if was.family and now.family:
        return was.name
    # A working that adjusts a rate takes that rate's place, and the other way round.
    is_adjusted = now.is_own and (after.name, was.name) in Graph.of(new).upstream((after.name, now.name))
    was_adjusted = was.is_own and (before.name, now.name) in Graph.of(old).upstream((before.name, was.name))
    is_twin = now.name in QUANTITIES and (was.real_twin == now.name or now.real_twin == was.name)
    return was.name if is_adjusted or was_adjusted or is_twin else None
