"""What a change in the peers does: who is in the group, Blume's adjustment, the unlevering and the statistic.

Each works through the parameters that come from the peers, whose steps already hold it. So it is no step of the bridge,
but the new case calculated again with that one thing as it was.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from reportgen.calculation.peer_rows import Figures, PeerRows, derive_row
from reportgen.calculation.records import Peer, PeerEffect, PeerGroup
from reportgen.calculation.side import Side
from reportgen.calculation.steps import outcome
from reportgen.estimators.peers import PeerStatistic
from reportgen.model.arithmetic import mean
from reportgen.model.expression import names_in
from reportgen.model.formulas import BLUME_WEIGHTS, peer_formulas
from reportgen.model.names import company_key, key_today
from reportgen.model.nodes import Node
from reportgen.model.operations import FormulaError

# The change, and the new peers with that change undone. None where the data do not allow it.
Undone = tuple[PeerEffect, PeerRows | None]


def peer_effects(
    olds: Sequence[Side], news: Sequence[Side], renamed: Mapping[str, str], decimals: int
) -> Iterator[PeerEffect]:
    old, new = olds[0].result.peers, news[0].result.peers
    before, after = _columns_by_parameter(olds), _columns_by_parameter(news)
    if not (old and new and before and after):
        return
    read_then, base = set().union(*before.values()), mean(side.value(side.headline) for side in news)
    for effect, rows in (
        *_group(old, new, after, renamed),
        *_blume(old, new, read_then, after),
        *_unlevering(old, new, read_then, after, news),
    ):
        figures = {}
        with suppress(FormulaError):  # none of the earlier peers has a figure that is needed
            if rows:
                found = outcome(mean(_rate_with(side, rows) for side in news), base, decimals)
                figures = {"rate": found.rate, "shown": 0 - found.change}
        yield effect.model_copy(update=figures)
    yield from _statistics(olds, news, base, decimals)


def _statistics(olds: Sequence[Side], news: Sequence[Side], base: Decimal, decimals: int) -> Iterator[PeerEffect]:
    """Such as the median in place of the mean, where all scenarios of a case take the same."""
    before, after = _statistics_by_parameter(olds), _statistics_by_parameter(news)
    for name in (name for name in after if len(after[name]) == len(before.get(name, ())) == 1):
        (old,), (new,) = before[name], after[name]
        if not old or not new or old.column != new.column or old == new:
            continue
        effect = PeerEffect(name="statistic", parameters=(name,), statistics=(old, new))
        with suppress(FormulaError):  # the table no longer has the weights
            found = outcome(mean(_rate_taking(side, name, old) for side in news), base, decimals)
            effect = effect.model_copy(update={"rate": found.rate, "shown": 0 - found.change})
        yield effect


def _statistics_by_parameter(sides: Sequence[Side]) -> dict[str, set[PeerStatistic | None]]:
    found: dict[str, set[PeerStatistic | None]] = {}
    for side in sides:
        for node in side.graph.upstream(side.rate):
            taken = side.graph.rules[node].quantity.peers
            found.setdefault(node[1], set()).add(taken and taken.model_copy(update={"count": 0}))
    return found


def _rate_taking(side: Side, name: str, taken: PeerStatistic) -> Decimal:
    nodes = (node for node in _from_peers(side) if node[1] == name)
    return side.graph.value_with(side.rate, {node: side.graph.rules[node].with_quantity(peers=taken) for node in nodes})


def _from_peers(side: Side) -> list[Node]:
    return [node for node in side.graph.upstream(side.rate) if side.graph.rules[node].peers]


def _rate_with(side: Side, rows: PeerRows) -> Decimal:
    changes = {node: replace(side.graph.rules[node], peers=rows) for node in _from_peers(side)}
    return side.graph.value_with(side.rate, changes)


def _columns_by_parameter(sides: Sequence[Side]) -> dict[str, set[str]]:
    """What the rate takes from the peers, and the columns and constants that each reads."""
    found: dict[str, set[str]] = {}
    for side in sides:
        for node in _from_peers(side):
            rule = side.graph.rules[node]
            assert rule.peers
            for taken in (part.peers for part in rule.quantity.walk(False) if part.peers):
                for column in filter(None, (taken.column, taken.by)):
                    found.setdefault(node[1], set()).update({column}, rule.peers.inputs_of(column))
    return found


def _reading(column: str, columns: Mapping[str, set[str]]) -> tuple[str, ...]:
    return tuple(name for name, read in columns.items() if column in read)


def _group(
    old: PeerGroup, new: PeerGroup, columns: Mapping[str, set[str]], renamed: Mapping[str, str]
) -> Iterator[Undone]:
    """A peer that left has its new figures where the table still holds them, and else those of last time."""
    then = {key_today(peer.name, renamed): peer for peer in old.included}
    if then.keys() == {company_key(peer.name) for peer in new.included}:
        return
    rows, today = PeerRows.of(new), {company_key(peer.name): peer for peer in new.members}
    given: dict[str, Figures] = {}
    earlier, read = [], set().union(*columns.values())
    for key, peer in then.items():
        twin = today.get(key)
        if twin and (not twin.excluded or read & peer.figures.keys() & new.columns.keys() <= twin.figures.keys()):
            given[twin.name] = twin.given
        else:
            given[peer.name] = _carried_over(peer, rows)
            earlier.append(peer.name)
    is_same_unit = all(
        old.columns[key].header_unit == new.columns[key].header_unit
        for key in read & old.columns.keys() & new.columns.keys()
    )
    effect = PeerEffect(name="peer_group", parameters=tuple(columns), earlier_figures=tuple(earlier))
    yield effect, PeerRows(given, rows.formulas, rows.constants) if is_same_unit or not earlier else None


def _carried_over(peer: Peer, rows: PeerRows) -> Figures:
    """Its earlier row, without the derived figures that the new formulas can give."""
    with suppress(FormulaError):
        derived = derive_row(peer.given, rows.formulas, rows.constants)
        return {key: value for key, value in peer.figures.items() if key not in derived}
    return peer.figures


def _blume(old: PeerGroup, new: PeerGroup, read_then: set[str], columns: Mapping[str, set[str]]) -> Iterator[Undone]:
    """A beta that is typed says nothing of how it was found, so the new ones must come from raw betas."""
    before = {name: old.constants[name] for name in BLUME_WEIGHTS if name in read_then}
    after = {name: new.constants[name] for name in BLUME_WEIGHTS if _reading(name, columns)}
    parameters = tuple(name for name in _reading("equity_beta", columns) if "raw_beta" in columns[name])
    if before != after and parameters and "equity_beta" in read_then:
        formula = peer_formulas(new.unlevering, blume=bool(before))["equity_beta"]
        rows = PeerRows.of(new).with_formula("equity_beta", formula, {**new.constants, **before})
        yield PeerEffect(name="blume", parameters=parameters), rows


def _unlevering(
    old: PeerGroup, new: PeerGroup, read_then: set[str], columns: Mapping[str, set[str]], news: Sequence[Side]
) -> Iterator[Undone]:
    was, now, parameters = PeerRows.of(old), PeerRows.of(new), _reading("asset_beta", columns)
    is_used = parameters and "asset_beta" in read_then and all(each.inputs_of("asset_beta") for each in (was, now))
    if old.unlevering == new.unlevering or not is_used:
        return
    formula, constants = was.formulas["asset_beta"], {**dict(_of_today(was.constants, news)), **now.constants}
    is_possible = all(
        "asset_beta" not in row or {*row, *constants}.issuperset(names_in(formula)) for row in now.figures({}).values()
    )
    rows = now.with_formula("asset_beta", formula, constants) if is_possible else None
    yield PeerEffect(name="unlevering", parameters=parameters), rows


def _of_today(constants: Figures, news: Sequence[Side]) -> Iterator[tuple[str, Decimal]]:
    """Such as Hamada's tax rate: the new case's where it has one, and none where its scenarios differ."""
    for name, earlier in constants.items():
        found = ((each.scenario.quantities.get(name), name in each.scenario.in_use) for each in news)
        values = {each.value for each, is_used in found if each and (is_used or each.origin != "default")}
        if len(values) < 2:
            yield name, next(iter(values), earlier)
