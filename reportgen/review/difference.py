"""What differs between two results, as plain data for `diff`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from reportgen.calculation.change import compare
from reportgen.calculation.counterpart import counterpart, in_other_unit
from reportgen.calculation.peers import compare_groups
from reportgen.calculation.records import Peer, PeerGroup, StatedFigure
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import working_precision
from reportgen.model.names import company_key, key_today
from reportgen.model.units import unit_suffix

Entry = dict[str, Any]
_PEER_METHOD = {"unlevering", "constants", "debt_beta_by_rating", "minimum_rating"}
_WORDS = ("label", "source", "note", "comment", "reason", "update")


def difference(
    old: Result, new: Result, scenario: str | None = None, renamed: Mapping[str, str] | None = None
) -> Entry:
    with working_precision():
        pairs = [(counterpart(old, new, each, scenario, "diff"), each) for each in new.deciding]
        rates = {
            after.name: compare(old, before, new, after, renamed or {}) if before else None for before, after in pairs
        }
    return {
        "format": 1,
        "rates": {name: change and change.model_dump(mode="json", exclude_none=True) for name, change in rates.items()},
        "new_rates": {
            each.name: _stated(each, in_other_unit(old, new, each, scenario, "diff"))
            for before, each in pairs
            if not before
        },
        "headlines": _further_headlines(old, new, pairs),
        "parameters": _changed(*_side_by_side(old, new)),
        "method": _changed(_method(old, new), _method(new, old)),
        "peers": _peers(old.peers, new.peers, renamed or {}),
        "text": _changed(_text(old), _text(new)),
        "files": _changed(
            *({name: checksum for name, checksum in each.inputs.items() if name != "case.toml"} for each in (old, new))
        ),
    }


def _stated(scenario: Scenario, earlier: StatedFigure | None) -> Entry:
    found = {"value": f"{scenario.rate:f}", "unit": scenario.quantities[scenario.headline].unit}
    return found | ({"old_value": f"{earlier.value:f}", "old_unit": earlier.headline.unit} if earlier else {})


def _further_headlines(old: Result, new: Result, pairs: Sequence[tuple[Scenario | None, Scenario]]) -> list[Entry]:
    """Each beside its namesake in the rate's counterpart, whichever of them came first there."""
    entries = []
    for before, after in pairs:
        before = before or next((each for each in old.deciding if each.name == after.name), None)
        earlier = before.stated if before else {}
        for name in dict.fromkeys([*after.further, *(before.further if before else ())]):
            was, now = earlier.get(name), after.stated.get(name)
            units = old.record(name).unit if was is not None else "", new.record(name).unit if now is not None else ""
            units_differ = all(units) and units[0] != units[1]
            if name != after.headline and (was != now or units_differ):
                figures = [
                    None if value is None else f"{value:f}{unit_suffix(unit) if units_differ else ''}"
                    for value, unit in zip((was, now), units, strict=True)
                ]
                entries.append({"name": f"{after.name}.{name}", "old": figures[0], "new": figures[1]})
    return entries


def _changed(old: Mapping[str, object], new: Mapping[str, object]) -> list[Entry]:
    return [
        {"name": name, "old": old.get(name), "new": new.get(name)}
        for name in {**old, **new}
        if old.get(name) != new.get(name)
    ]


def _flat(value: Any, path: str) -> Iterator[tuple[str, object]]:
    if not isinstance(value, dict | list):
        yield path, value
        return
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
        yield from _flat(inner, f"{path}.{key}")


def _given(result: Result, other: Result | None = None) -> Iterator[tuple[str, Quantity]]:
    """What either result gives, by name; with its scenario where the scenarios disagree."""
    scenarios = result.calculated
    both = [*scenarios, *(other.calculated if other else ())]
    for name in dict.fromkeys(
        name
        for calculated in both
        for name, each in calculated.quantities.items()
        if not each.is_derived or each.own_formula or each.rounding is not None
    ):
        own = {
            calculated.name: calculated.quantities[name] for calculated in scenarios if name in calculated.quantities
        }
        is_shared = len(own) == len(scenarios) and len({each.value for each in own.values()}) == 1
        yield from ((name if is_shared else f"{scenario}.{name}", each) for scenario, each in own.items())
    # A result that was stored without records keeps its workings apart.
    yield from () if result.records else result.workings.items()


def _parameters(result: Result, other: Result) -> dict[str, object]:
    return {
        name: {"value": f"{each.value.normalize():f}", "unit": each.unit, "decimals": each.decimals}
        for name, each in _given(result, other)
    }


def _side_by_side(old: Result, new: Result) -> list[dict[str, object]]:
    """Where only one result tells its scenarios apart, each of them meets the other's one value.

    A scenario that a case of several scenarios lacks had no value there.
    """
    sides = _parameters(old, new), _parameters(new, old)
    split = {key: key.rpartition(".") for side in sides for key in side if "." in key}
    return [
        {key: value for key, value in side.items() if key not in {name for _, _, name in split.values()}}
        | {
            key: side[name]
            for key, (scenario, _, name) in split.items()
            if name in side and (scenario in result.scenarios or len(result.deciding) == 1)
        }
        for side, result in zip(sides, (old, new), strict=True)
    ]


def _has_choices(part: Quantity) -> bool:
    return part.own_formula or bool(part.peers or part.table) or part.rounding is not None or part.floor is not None


def _how(quantity: Quantity) -> str:
    words: list[object] = [quantity.origin]
    if quantity.own_formula:
        words.append(quantity.formula)
    if quantity.peers:
        words += filter(None, [quantity.peers.statistic, quantity.peers.at, quantity.peers.by])
    if quantity.table:
        words.append(quantity.table.method)
    if quantity.cell:
        words += [quantity.cell.file, quantity.cell.cell]
    if series := quantity.series:
        words += [series.measure, series.statistic, series.frequency, f"{series.start} to {series.end}"]
    if quantity.parts:
        words.append(f"{len(quantity.parts)} parts")
        words += [f"({_how(part)})" for part in quantity.parts if _has_choices(part)]
    words += ["by judgement"] * bool(quantity.estimate and quantity.reason)
    words += [
        f"{key} {value}"
        for key in ("floor", "rounding", "low", "high")
        if (value := getattr(quantity, key)) is not None
    ]
    return ", ".join(map(str, words))


def _ways(result: Result, name: str) -> dict[str, str]:
    """How each scenario finds the quantity."""
    found = {each.name: each.quantities.get(name) or result.workings.get(name) for each in result.calculated}
    return {scenario: _how(quantity) for scenario, quantity in found.items() if quantity}


def _method(result: Result, other: Result) -> dict[str, object]:
    choices: dict[str, object] = dict(result.method.model_dump(mode="json", exclude_none=True))
    choices["scenarios"] = ", ".join(f"{calculated.name} ({calculated.terms})" for calculated in result.calculated)
    theirs = dict.fromkeys(name.rpartition(".")[2] for name, _ in _given(other, result))
    for name in theirs:
        ours, others = _ways(result, name), _ways(other, name)
        is_shared = all(len(set(each.values())) <= 1 for each in (ours, others))
        choices |= {name if is_shared else f"{scenario}.{name}": way for scenario, way in ours.items()}
    choices["peers"] = "a peer table" if result.peers else None
    if result.peers and other.peers:
        choices |= _flat(result.peers.model_dump(mode="json", include=_PEER_METHOD, exclude_none=True), "peers")
        if betas := result.peers.betas:
            choices |= _flat(betas.model_dump(mode="json", exclude={"rolling_mean"}, exclude_none=True), "peers.betas")
    return choices


def _text(result: Result) -> dict[str, object]:
    facts = result.model_dump(mode="json", include={"decision", "consultation"}, exclude_none=True)
    facts |= {
        name: each.model_dump(mode="json", include=set(_WORDS), exclude_none=True) for name, each in _given(result)
    }
    if result.peers:
        facts["peers"] = result.peers.model_dump(mode="json", include={"source", "criteria"}, exclude_none=True)
    return {path: value for key, table in facts.items() for path, value in _flat(table, key)}


def _peers(old: PeerGroup | None, new: PeerGroup | None, renamed: Mapping[str, str]) -> Entry:
    before, after = (old.included, new.included) if old and new else ([], [])
    group = compare_groups("old", [peer.name for peer in before], [peer.name for peer in after], renamed)
    earlier = {key_today(peer.name, renamed): peer for peer in before}

    def cells(peer: Peer) -> dict[str, object]:
        return {**peer.texts, **{key: f"{value.normalize():f}" for key, value in peer.figures.items()}}

    changed = [
        {"peer": peer.name, **entry}
        for peer in after
        if (twin := earlier.get(company_key(peer.name)))
        for entry in _changed(cells(twin), cells(peer))
    ]
    return {"joined": list(group.joined), "left": list(group.left), "changed": changed}
