"""The steps from one scenario's old rate to its new one. Each step is a difference between two whole calculations.

the old rate
  what only the old calculation has: its kind of rate, a judgement, peers that left, Blume's adjustment
  the parameters, under the old method, each by its Shapley value
  what the new calculation brings: peers that joined, other formulas, a judgement, its kind of rate
  the roundings of derived quantities, which are switched off in between
the new rate
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from graphlib import CycleError

from reportgen.calculation.graph import Graph, Rule, estimate_of, rule_of, rules_of
from reportgen.calculation.peer_changes import peer_changes
from reportgen.calculation.records import StepKey
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.shapley import shares
from reportgen.calculation.steps import ROUNDING, is_nothing
from reportgen.estimators.formula import derived
from reportgen.estimators.quantity import Quantity
from reportgen.model.formulas import formulas_for
from reportgen.model.nodes import Node, reached
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import QUANTITIES, WACC_PREMIUM

# The two scenarios of a pair get one name, so that their nodes meet.
OWN = ""
BASIS, TOGETHER = StepKey("basis", "method"), StepKey("together", "method")
Rules = dict[Node, Rule]


@dataclass(frozen=True)
class Side:
    """One of the two calculations."""

    result: Result
    scenario: Scenario
    headline: str
    graph: Graph

    @classmethod
    def of(cls, result: Result, scenario: Scenario, headline: str) -> "Side":
        rules = rules_of(result, lambda node: (OWN, node[1]) if node[0] == scenario.name else node)
        if not result.method.combine:  # another scenario's parameter is none of this rate's
            rules = {node: rule.within(node[0]) for node, rule in rules.items()}
        return cls(
            result, scenario, headline, Graph(rules, {node: rule.quantity.value for node, rule in rules.items()})
        )

    def value(self, name: str) -> Decimal:
        return self.graph.values[OWN, name]

    def restates(self, first: str, second: str) -> bool:
        return self.graph.restates((OWN, first), (OWN, second))


def _needed(rules: Mapping[Node, Rule], *roots: Node) -> Rules:
    return {node: rules[node] for node in reached(roots, lambda node: rules[node].needs)}


class Bridge:
    def __init__(self, old: Side, new: Side, renamed: Mapping[str, str], most_trials: int) -> None:
        self._old, self._new, self._renamed, self._most_trials = old, new, renamed, most_trials
        self.steps: dict[StepKey, Decimal] = defaultdict(Decimal)
        # The parameters that both calculations use, and how many orders their shares rest on.
        self.players: dict[str, list[Node]] = {}
        self.orders: int | None = None
        # The old rate on the basis of the new one, where the old calculation gives that.
        self.restated: Decimal | None = None
        self._redefined: set[str] = set()
        start, end = self._kinds_of_rate()
        so_far = dict(self.steps)
        try:
            if start != end or old.scenario.terms != new.scenario.terms:
                raise FormulaError("mixes two kinds of rate.")
            self._root = OWN, start
            self._within_one_kind()
        except (FormulaError, CycleError):  # no mixture of the two calculations can be calculated
            self.steps, self.players = defaultdict(Decimal, so_far), {}
            if not is_nothing(rest := new.value(end) - old.value(start), old.value(start)):
                self.steps[TOGETHER] = rest

    def _kinds_of_rate(self) -> tuple[str, str]:
        """Steps from each headline towards the other, and returns where the two sides then stand."""
        old, new = self._old, self._new
        start, end = old.headline, new.headline
        was, now = old.result.record(start), new.result.record(end)
        if (
            was.without_premium
            and not now.without_premium
            and not now.is_own
            and old.restates(start, was.without_premium)
        ):
            start = was.without_premium
            self.steps[StepKey(WACC_PREMIUM, "dropped")] = old.value(start) - old.value(old.headline)
        if (
            now.without_premium
            and not was.without_premium
            and not was.is_own
            and new.restates(end, now.without_premium)
        ):
            end = now.without_premium
            self.steps[StepKey(WACC_PREMIUM, "added")] = new.value(new.headline) - new.value(end)
        for first, last in self._meeting_points(start, end):
            if old.restates(start, first) and new.restates(end, last):
                if (first, last) != (start, end):
                    key = StepKey(end, "formula") if now.is_own else StepKey(start, "removed") if was.is_own else BASIS
                    self.steps[key] = old.value(first) - old.value(start) + new.value(end) - new.value(last)
                    is_whole = last == new.headline and first != start and key == BASIS
                    self.restated = old.value(first) if is_whole else None
                return first, last
        return start, end

    def _meeting_points(self, start: str, end: str) -> Iterator[tuple[str, str]]:
        """Pairs of an old and a new quantity that are the same kind of rate, the nearest first."""
        old, new = self._old, self._new
        family = [name for name in new.scenario.in_use if new.result.record(name).family]
        for name in end, start, *family:
            twin = new.result.record(name).real_twin if name in new.scenario.quantities else None
            if old.scenario.terms == new.scenario.terms:
                yield name, name
            elif twin:
                yield (name, twin) if old.scenario.terms == "real" else (twin, name)

    def _rate(self, rules: Rules) -> Decimal:
        return Graph(_needed(rules, self._root)).values[self._root]

    def _within_one_kind(self) -> None:
        is_reformed = self._old.result.method.form != self._new.result.method.form
        old, new = (self._in_weighted_form(side, is_reformed) for side in (self._old, self._new))
        self._open_judgements(old, new, 1)
        self._open_judgements(new, old, -1)
        self._pin(old, new)
        old, new = _needed(old, self._root), _needed(new, self._root)
        self.steps[ROUNDING] = self._change(old, _unrounded, 1) + self._change(new, _unrounded, -1)
        for key, direction, edit in peer_changes(self._old.result, self._new.result, old, new, self._renamed):
            self.steps[key] += self._change(old if direction > 0 else new, edit, direction)
        self._formulas(self._parameters(old, new), new)

    def _change(self, rules: Rules, edit: Callable[[Rule], Rule], direction: int) -> Decimal:
        """Edits the rules. On the new side the edit undoes a step, so its effect counts the other way."""
        before = self._rate(rules)
        rules.update({node: edit(rule) for node, rule in rules.items()})
        return direction * (self._rate(rules) - before)

    def _in_weighted_form(self, side: Side, is_reformed: bool) -> Rules:
        """Forms are ways of printing one method, and the three terms hide the cost of equity."""
        rules, method = dict(side.graph.rules), side.result.method
        if method.form != "three_term" and not is_reformed:
            return rules
        choices, given, touched = side.result.conditions(side.scenario)
        formulas = formulas_for(choices | {"form": "weighted"}, given, touched)
        weighted, kept = dict(rules), [self._root]
        for name, formula in formulas.items():
            node = estimate_of((OWN, name)) if name in given else (OWN, name)
            rule = rules.get(node)
            if rule and rule.quantity.is_derived and not rule.quantity.own_formula and not rule.record.is_own:
                quantity = rule.quantity.model_copy(update=derived(formula))
                weighted[node] = rule_of(quantity, rule.record, side.scenario, lambda node: (OWN, node[1]))
                kept += [node] * (name in given)
        try:
            values = Graph(_needed(weighted, *kept)).values
        except (KeyError, CycleError):  # it lacks something that only the weighted form needs
            return rules
        return (
            weighted if all(is_nothing(values[each] - side.graph.values[each], Decimal(1)) for each in kept) else rules
        )

    def _open_judgements(self, rules: Rules, others: Rules, direction: int) -> None:
        """Where one side states what the other derives, the distance to its own estimate is a step."""
        for node in reached([self._root], lambda node: rules[node].needs or _estimate_needs(rules, node)):
            estimate, is_derived_there = (
                rules.get(estimate_of(node)),
                node in others and others[node].quantity.is_derived,
            )
            if estimate and estimate.quantity.is_derived and is_derived_there and node in _needed(rules, self._root):
                before = self._rate(rules)
                rules[node] = estimate
                key = StepKey(node[1], "judgement" if direction < 0 else "earlier_judgement")
                self.steps[key] += direction * (self._rate(rules) - before)

    def _pin(self, old: Rules, new: Rules) -> None:
        """A quantity that one side derives and the other gives is a parameter on both."""
        values = [Graph(_needed(rules, self._root)).values for rules in (old, new)]
        for node in values[0].keys() & values[1].keys():
            before, after = old[node], new[node]
            is_derived = before.quantity.is_derived and after.quantity.is_derived and before.operands and after.operands
            if _is_estimated_otherwise(before.quantity, after.quantity):
                self._redefined.add(node[1])
            if not is_derived and before.operands != after.operands:
                self._redefined.add(node[1])
                for rules, known in zip((old, new), values, strict=True):
                    rules[node] = rules[node].stating(known[node]) if rules[node].operands else rules[node]

    def _parameters(self, old: Rules, new: Rules) -> Rules:
        """Returns the old formulas with the new parameters."""
        inputs = {
            node: new[node]
            for node, rule in old.items()
            if node in new and not (rule.quantity.is_derived and rule.operands and new[node].operands)
        }
        mixed = new | old
        for node, rule in inputs.items():
            leader = node[0], str(rule.record.follows)
            self.players.setdefault(leader[1] if leader in inputs else node[1], []).append(node)
        graph = Graph({node: mixed[node] for node in _needed_by_either(mixed, inputs, self._root)}, spare=inputs)
        moved = [
            name
            for name, nodes in self.players.items()
            if any(graph.value_with(node, {node: inputs[node]}) != graph.values[node] for node in nodes)
        ]
        # What does not move by itself changes first, so that the last mixture has every new parameter.
        still = {node: inputs[node] for name, nodes in self.players.items() if name not in moved for node in nodes}
        graph = Graph({**graph.rules, **still}, graph.values, spare=inputs)

        def rate(changed: frozenset[str]) -> Decimal:
            return graph.value_with(self._root, {node: inputs[node] for name in changed for node in self.players[name]})

        found = shares(sorted(moved), rate, self._most_trials)
        self.orders = found.orders
        for name, value in found.values.items():
            self.steps[StepKey(name, "redefined" if name in self._redefined else "parameter")] += value
        return mixed | inputs

    def _formulas(self, mixed: Rules, new: Rules) -> None:
        """From the bottom up, so that each new formula finds only new ones below it."""
        rate = self._rate(mixed)
        for node in Graph(new).upstream(self._root):
            before, mixed[node] = mixed[node], new[node]
            if before is not new[node] and _text(before) != _text(new[node]):
                effect, key = self._rate(mixed) - rate, self._named(before, new[node])
                rate += effect
                is_cosmetic = key.name == "form" or not (
                    before.quantity.own_formula or new[node].quantity.own_formula or key.kind != "formula"
                )
                if not (is_cosmetic and is_nothing(effect, rate)):
                    self.steps[key] += effect

    def _named(self, before: Rule, after: Rule) -> StepKey:
        old, new, record = self._old, self._new, after.record
        if not before.quantity.own_formula and not after.quantity.own_formula:
            for name in before.operands.keys() ^ after.operands.keys():
                if name in QUANTITIES and QUANTITIES[name].is_premium:
                    return StepKey(name, "added" if name in after.operands else "dropped")
            for choice in "relevering", "compounding", "form":
                is_changed = getattr(old.result.method, choice) != getattr(new.result.method, choice)
                if is_changed and any(choice in formula.when for formula in record.formulas):
                    return StepKey(choice, "method")
        return StepKey(record.name, "formula")


def _is_estimated_otherwise(before: Quantity, after: Quantity) -> bool:
    """A typed value says nothing of how it was found."""

    def method(quantity: Quantity) -> tuple[object, ...]:
        peers, series = quantity.peers, quantity.series
        return (
            quantity.origin,
            peers and (peers.column, peers.statistic, peers.at, peers.by),
            series and (series.measure, series.statistic, series.maturities),
        )

    origins = {before.origin, after.origin}
    return origins.isdisjoint(("stated", "default", "workbook", "formula")) and method(before) != method(after)


def _text(rule: Rule) -> tuple[object, ...]:
    return rule.quantity.formula, rule.quantity.floor


def _unrounded(rule: Rule) -> Rule:
    """A parameter's own rounding is part of its value."""
    return rule.with_quantity(rounding=None) if rule.quantity.is_derived and rule.operands else rule


def _estimate_needs(rules: Rules, node: Node) -> tuple[Node, ...]:
    return rules[estimate_of(node)].needs if estimate_of(node) in rules else ()


def _needed_by_either(rules: Rules, others: Rules, root: Node) -> list[Node]:
    return reached([root], lambda node: (*rules[node].needs, *(others[node].needs if node in others else ())))
