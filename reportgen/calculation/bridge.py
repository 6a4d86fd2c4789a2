"""The steps from one scenario's old rate to its new one. Each step is a difference between two whole calculations.

the old rate
  what only the old calculation has: its kind of rate, a judgement
  the parameters, under the old method, each from its old value to its new and by its Shapley value
  what the new calculation brings: other formulas, a judgement, its kind of rate
  the roundings of derived quantities, which are switched off in between
the new rate
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from graphlib import CycleError

from reportgen.calculation.graph import Graph, Rule, estimate_of, rule_of
from reportgen.calculation.records import StepKey
from reportgen.calculation.shapley import shares
from reportgen.calculation.side import OWN, Side
from reportgen.calculation.steps import ROUNDING, is_nothing
from reportgen.estimators.formula import derived
from reportgen.estimators.quantity import Quantity
from reportgen.model.formulas import followed, formulas_for
from reportgen.model.nodes import Node, reached
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import FOLLOWERS, QUANTITIES, WACC_PREMIUM

BASIS, TOGETHER = StepKey("basis", "method"), StepKey("together", "method")
GEARING = "gearing"
Rules = dict[Node, Rule]


def _needed(rules: Mapping[Node, Rule], *roots: Node) -> Rules:
    return {node: rules[node] for node in reached(roots, lambda node: rules[node].needs)}


class Bridge:
    def __init__(self, old: Side, new: Side, most_trials: int) -> None:
        self._old, self._new, self._most_trials = old, new, most_trials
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
        is_reformed, structure = self._old.result.method.form != self._new.result.method.form, self._structure()
        old, new = (self._in_common_form(side, is_reformed, structure) for side in (self._old, self._new))
        self._pin(old, new)
        self._open_judgements(old, new, 1)
        self._open_judgements(new, old, -1)
        self._pin(old, new)  # again, for what only the estimates use
        old, new = _needed(old, self._root), _needed(new, self._root)
        self.steps[ROUNDING] = self._unround(old) - self._unround(new)
        self._formulas(self._parameters(old, new), new)

    def _unround(self, rules: Rules) -> Decimal:
        """Switches the roundings off, and returns what that does to the rate."""
        before = self._rate(rules)
        rules.update({node: rule.with_quantity(rounding=None) for node, rule in rules.items() if _has_formula(rule)})
        return self._rate(rules) - before

    def _structure(self) -> set[str]:
        """The gearing, the equity share and D/E say one thing. Where the sides give different ones: all of those."""
        sides, names = (self._old, self._new), {GEARING, *FOLLOWERS[GEARING]}
        old, new = (names.intersection(side.result.conditions(side.scenario)[1]) for side in sides)
        either = {GEARING} | old | new
        return either if old != new and all(either <= side.scenario.quantities.keys() for side in sides) else set()

    def _in_common_form(self, side: Side, is_reformed: bool, structure: Collection[str]) -> Rules:
        """In the weighted form, since the three terms hide the cost of equity, and as if it gave the `structure`."""
        rules, method = dict(side.graph.rules), side.result.method
        rules |= {(OWN, name): rules[OWN, name].stating(side.value(name)) for name in structure}
        is_weighted = method.form == "three_term" or is_reformed
        if not is_weighted and not structure:
            return rules
        choices, given, touched = side.result.conditions(side.scenario)
        choices |= {"form": "weighted"} if is_weighted else {}
        formulas = formulas_for(choices, [*given, *structure], [*touched, *structure])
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
            if _is_judged(node, rules, others) and node in _needed(rules, self._root):
                before = self._rate(rules)
                rules[node] = rules[estimate_of(node)]
                key = StepKey(node[1], "judgement" if direction < 0 else "earlier_judgement")
                self.steps[key] += direction * (self._rate(rules) - before)

    def _pin(self, old: Rules, new: Rules) -> None:
        """A parameter becomes a plain value, so that its step holds its whole change and no other step moves it.

        A quantity that one side derives and the other gives is a parameter on both.
        """
        values = [Graph(_needed(rules, self._root)).values for rules in (old, new)]
        pinned = []
        for node in values[0].keys() & values[1].keys():
            if _is_judged(node, old, new) or _is_judged(node, new, old):
                continue
            before, after = old[node], new[node]
            is_derived = _has_formula(before) and _has_formula(after)
            if _is_estimated_otherwise(before.quantity, after.quantity) or (
                not is_derived and before.operands != after.operands
            ):
                self._redefined.add(node[1])
            if not is_derived:
                self._note_player(node)
            if not is_derived or self._rests_on_namesake(node):
                pinned.append(node)
        for rules, known in zip((old, new), values, strict=True):
            rules.update({node: rules[node].stating(known[node]) for node in pinned})

    def _note_player(self, node: Node) -> None:
        if node not in self.players.get(node[1], ()) and not self._is_elsewhere(node):
            self.players.setdefault(node[1], []).append(node)

    def _is_elsewhere(self, node: Node) -> bool:
        """Another scenario's parameter, whose values are not those that documents show for this rate."""
        if node[0] == OWN or self._new.result.method.combine:
            return False
        sides = self._old.graph.values, self._new.graph.values
        return any(values.get(node) != values.get((OWN, node[1])) for values in sides)

    def _rests_on_namesake(self, node: Node) -> bool:
        """Such as a beta that is another scenario's beta and a margin. Documents show the scenario's own."""
        if node[0] != OWN or node == self._root or len(self._new.result.scenarios) == 1:
            return False
        graphs = self._old.graph, self._new.graph
        given = (each for graph in graphs for each in graph.upstream(node) if not _has_formula(graph.rules[each]))
        return any(each != node and each[1] == node[1] for each in given)

    def _parameters(self, old: Rules, new: Rules) -> Rules:
        """Returns the old formulas with the new parameters."""
        inputs = {node: new[node] for node, rule in old.items() if node in new and not _has_formula(rule)}
        moves = {node: (old[node].quantity.value, rule.quantity.value) for node, rule in inputs.items()}
        moved: dict[StepKey, list[Node]] = {}
        for node, (before, after) in moves.items():
            self._note_player(node)
            if before != after:
                moved.setdefault(self._step_of(node, moves), []).append(node)
        mixed = new | old
        graph = Graph(_needed(mixed, self._root))
        keys = {" ".join(key): key for key in moved}

        def rate(changed: frozenset[str]) -> Decimal:
            nodes = (node for name in changed for node in moved[keys[name]])
            return graph.value_with(self._root, {node: moves[node][1] for node in nodes})

        found = shares(sorted(keys), rate, self._most_trials)
        self.orders = found.orders
        for name, value in found.values.items():
            self.steps[keys[name]] += value
        return mixed | inputs

    def _step_of(self, node: Node, moves: Mapping[Node, tuple[Decimal, Decimal]]) -> StepKey:
        """A step bears a parameter's name only if it is the change that documents show for that parameter."""
        (scenario, name), record = node, self._new.graph.rules[node].record
        if (leader := moves.get((scenario, str(record.follows)))) and record.follows:
            before, after = moves[node]
            if leader[0] != leader[1] and (followed(record, before, *leader) - before) * (after - before) > 0:
                name = record.follows
        if self._is_elsewhere(node):
            return StepKey(name, "elsewhere")
        return StepKey(name, "redefined" if name in self._redefined else "parameter")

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
        peers, series, table = quantity.peers, quantity.series, quantity.table
        return (
            quantity.origin,
            peers and (peers.column, peers.statistic, peers.at, peers.by),
            series and (series.measure, series.statistic, series.maturities),
            table and table.statistic,
        )

    if before.floor != after.floor and (before.before_floor, after.before_floor) != (None, None):
        return True
    origins = {before.origin, after.origin}
    return origins.isdisjoint(("stated", "default", "workbook", "formula")) and method(before) != method(after)


def _text(rule: Rule) -> tuple[object, ...]:
    return rule.quantity.formula, rule.quantity.floor


def _has_formula(rule: Rule) -> bool:
    return rule.quantity.is_derived and bool(rule.operands)


def _is_judged(node: Node, rules: Rules, others: Rules) -> bool:
    """Stated beside an estimate by formula, where the other side derives it."""
    estimate = rules.get(estimate_of(node))
    is_open = estimate and estimate.quantity.is_derived and rules[node] is not estimate
    return bool(is_open) and node in others and others[node].quantity.is_derived


def _estimate_needs(rules: Rules, node: Node) -> tuple[Node, ...]:
    return rules[estimate_of(node)].needs if estimate_of(node) in rules else ()
