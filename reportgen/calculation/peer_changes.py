"""The steps of a bridge that come from the peers: who is in the group, Blume's adjustment, and the unlevering."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache

from reportgen.calculation.graph import Rule
from reportgen.calculation.peer_rows import PeerRows
from reportgen.calculation.records import StepKey
from reportgen.calculation.result import Result
from reportgen.model.expression import names_in
from reportgen.model.formulas import BLUME_WEIGHTS, peer_formulas
from reportgen.model.names import company_key, key_today
from reportgen.model.nodes import Node

# The step; 1 where the edit takes it on the old side, and -1 where it undoes it on the new side; and the edit.
PeerChange = tuple[StepKey, int, Callable[[Rule], Rule]]
_GROUP, _BLUME = StepKey("peer_group", "method"), StepKey("blume", "method")


def _editing(change: Callable[[PeerRows], PeerRows]) -> Callable[[Rule], Rule]:
    once = cache(change)
    return lambda rule: replace(rule, peers=once(rule.peers)) if rule.peers else rule


def _in_use(rules: Mapping[Node, Rule]) -> tuple[PeerRows | None, set[str]]:
    """The peers, and the columns that the rate reads."""
    rows = next((rule.peers for rule in rules.values() if rule.peers), None)
    taken = {part.peers.column for rule in rules.values() for part in rule.quantity.walk(False) if part.peers}
    return rows, taken | {name for column in taken for name in (rows.inputs_of(column) if rows else ())}


def peer_changes(
    old: Result, new: Result, old_rules: Mapping[Node, Rule], new_rules: Mapping[Node, Rule], renamed: Mapping[str, str]
) -> Iterator[PeerChange]:
    (was, old_columns), (now, new_columns) = _in_use(old_rules), _in_use(new_rules)
    if not (was and now and old.peers and new.peers):
        return
    if "asset_beta" in old_columns & new_columns and "asset_beta" in was.formulas.keys() & now.formulas.keys():
        yield from _unlevering(old, new, was, now)
    plain = peer_formulas("miller", blume=False)["equity_beta"]
    before, after = (
        {name: rows.constants[name] for name in BLUME_WEIGHTS if name in columns}
        for rows, columns in ((was, old_columns), (now, new_columns))
    )
    if before and after and before != after:
        yield _BLUME, -1, _editing(lambda rows: PeerRows(rows.given, rows.formulas, {**rows.constants, **before}))
    elif before != after and "equity_beta" in (old_columns if after else new_columns):
        yield _BLUME, -1 if after else 1, _editing(lambda rows: rows.with_formula("equity_beta", plain, rows.constants))
    common = {key_today(name, renamed) for name in was.given} & set(map(company_key, now.given))
    stayers = [name for name in was.given if key_today(name, renamed) in common]
    stayed = [name for name in now.given if company_key(name) in common]
    if not common:
        yield _GROUP, 1, lambda rule: replace(rule, peers=_with_rows_of(rule.peers, now)) if rule.peers else rule
    if common and len(stayers) < len(was.given):
        yield _GROUP, 1, _editing(lambda rows: rows.only(stayers))
    if common and len(stayed) < len(now.given):
        yield _GROUP, -1, _editing(lambda rows: rows.only(stayed))


def _with_rows_of(rows: PeerRows, others: PeerRows) -> PeerRows:
    return PeerRows(others.given, {**others.formulas, **rows.formulas}, {**others.constants, **rows.constants})


def _unlevering(old: Result, new: Result, was: PeerRows, now: PeerRows) -> Iterator[PeerChange]:
    assert old.peers and new.peers
    if old.peers.unlevering == new.peers.unlevering:
        return
    # Where the unlevering only follows the relevering, the two are one change of method.
    is_one = all(each.peers and each.peers.unlevering == each.method.relevering for each in (old, new))
    key = StepKey("relevering" if is_one else "unlevering", "method")
    for direction, own, other in (-1, now, was), (1, was, now):
        formula, constants = other.formulas["asset_beta"], {**other.constants, **own.constants}
        rows = own.figures({}).values()
        if all("asset_beta" not in row or {*row, *constants}.issuperset(names_in(formula)) for row in rows):
            yield key, direction, _editing(lambda rows: rows.with_formula("asset_beta", formula, constants))  # noqa: B023
            return
