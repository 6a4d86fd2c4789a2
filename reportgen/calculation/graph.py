"""A result as a graph that can be calculated again, with some of it replaced. It also works on a stored result.

Every what-if comes from here. It runs the same `settled` as the case's own calculation, on what depends on the change.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from graphlib import TopologicalSorter

from reportgen.calculation.peer_rows import PeerRows
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.settling import settled
from reportgen.estimators.peers import PeerStatistic
from reportgen.estimators.quantity import Quantity
from reportgen.model.formulas import followed
from reportgen.model.nodes import Node, node_of, reached
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import FOLLOWERS
from reportgen.model.record import Record
from reportgen.model.units import as_fraction


def estimate_of(node: Node) -> Node:
    """The node of the estimate that stands beside a stated value."""
    return node[0], f"{node[1]} estimate"


@dataclass(frozen=True, eq=False)
class Rule:
    """How one node gets its value."""

    quantity: Quantity
    record: Record
    # The node behind each name in its formulas.
    operands: Mapping[str, Node]
    peers: PeerRows | None = None
    # The parameters that also serve the peers' formulas.
    links: Mapping[str, Node] | None = None

    @property
    def needs(self) -> tuple[Node, ...]:
        return *self.operands.values(), *(self.links or {}).values()

    def within(self, scenario: str) -> "Rule":
        """Without the links to other scenarios, so that the peers keep the value from [parameters]."""
        own = {name: node for name, node in (self.links or {}).items() if node[0] == scenario}
        return replace(self, links=own) if self.links else self

    def stating(self, value: Decimal) -> "Rule":
        """As `--set` does it."""
        own = self.quantity
        stated = Quantity(name=own.name, value=value, unit=own.unit, decimals=own.decimals, origin="stated")
        return Rule(stated, self.record, {})

    def with_quantity(self, **changes: object) -> "Rule":
        return replace(self, quantity=self.quantity.model_copy(update=changes))


Changes = Mapping[Node, Rule | Decimal]


class _Trial:
    """The surroundings of one rule at a time."""

    def __init__(self, rules: Mapping[Node, Rule], known: Mapping[Node, Decimal]) -> None:
        self._rules, self._known = rules, known
        self.found: dict[Node, Decimal] = {}

    def value(self, node: Node) -> Decimal:
        return self.found[node] if node in self.found else self._known[node]

    def fraction(self, name: str) -> Decimal:
        node = self._rule.operands[name]
        return as_fraction(self.value(node), self._rules[node].quantity.unit)

    def of_peers(self, taken: PeerStatistic) -> Decimal:
        assert self._rule.peers
        return self._rule.peers.statistic(taken, {k: self.value(node) for k, node in (self._rule.links or {}).items()})

    def settle(self, node: Node, how: Rule | Decimal) -> None:
        if isinstance(how, Rule):
            self._rule = how
            how = settled(how.quantity, self)
        record = self._rules[node].record
        if record.possible and (rule := record.impossibility(how)):
            raise FormulaError(f"gives a {record.name} that is impossible: it {rule}.")
        self.found[node] = how


class Graph:
    def __init__(
        self, rules: Mapping[Node, Rule], known: Mapping[Node, Decimal] | None = None, spare: Changes | None = None
    ) -> None:
        """Without `known` values it calculates them. `spare` holds rules that will be tried, for what they need."""
        needs = {node: list(rule.needs) for node, rule in rules.items()}
        for node, rule in (spare or {}).items():
            needs[node] += rule.needs if isinstance(rule, Rule) else ()
        self.rules, self._needs = rules, needs
        self._position = {node: at for at, node in enumerate(TopologicalSorter(needs).static_order())}
        self._plans: dict[object, list[Node]] = {}
        self._upstreams: dict[tuple[Node, ...], list[Node]] = {}
        if known is None:
            trial = _Trial(rules, {})
            for node in self._position:
                trial.settle(node, rules[node])
            known = trial.found
        self.values = known

    @classmethod
    def of(cls, result: Result) -> "Graph":
        rules = rules_of(result)
        return cls(rules, {node: rule.quantity.value for node, rule in rules.items()})

    def upstream(self, *targets: Node) -> list[Node]:
        """The targets and what they depend on, each after what it needs."""
        if targets not in self._upstreams:
            self._upstreams[targets] = sorted(reached(targets, self._needs.__getitem__), key=self._position.__getitem__)
        return self._upstreams[targets]

    def affected(self, targets: Sequence[Node], changed: Iterable[Node]) -> list[Node]:
        key = tuple(targets), frozenset(changed)
        if key not in self._plans:
            dirty, plan = set(key[1]), []
            for node in self.upstream(*targets):
                if node in dirty or not dirty.isdisjoint(self._needs[node]):
                    dirty.add(node)
                    plan.append(node)
            self._plans[key] = plan
        return self._plans[key]

    def values_with(self, targets: Sequence[Node], changes: Changes) -> list[Decimal]:
        """Raises `FormulaError` where the formulas cannot take the change."""
        trial = _Trial(self.rules, self.values)
        for node in self.affected(targets, changes):
            trial.settle(node, changes.get(node, self.rules[node]))
        return [trial.value(node) for node in targets]

    def value_with(self, target: Node, changes: Changes) -> Decimal:
        return self.values_with((target,), changes)[0]

    def restates(self, first: Node, second: Node) -> bool:
        """Whether the two are one calculation on two bases, which a stated WACC and a derived one are not."""
        if first not in self.rules or second not in self.rules:
            return False
        shared = set(self.upstream(first)) & set(self.upstream(second))
        rates = [
            node for node in self.upstream(first, second) if self.rules[node].record.family or node in (first, second)
        ]
        own = [self.rules[node] for node in rates if node not in shared]
        return all(each.quantity.is_derived and (each.record.is_own or not each.quantity.own_formula) for each in own)

    def followers(self, node: Node) -> list[Node]:
        """The share and the ratio that the case gives beside the gearing."""
        found = ((node[0], name) for name in FOLLOWERS.get(node[1], ()))
        return [
            each
            for each in found
            if each in self.rules and self.rules[each].record.follows and not self.rules[each].operands
        ]

    def setting(self, values: Mapping[Node, Decimal]) -> dict[Node, Decimal]:
        """What `--set` of these values changes."""
        moved = {
            each: followed(self.rules[each].record, self.values[each], self.values[node], value)
            for node, value in values.items()
            for each in self.followers(node)
        }
        return moved | dict(values)


def rules_of(result: Result, rename: Callable[[Node], Node] = lambda node: node) -> dict[Node, Rule]:
    peers = PeerRows.of(result.peers) if result.peers else None
    rules = {}
    for scenario in result.scenarios.values():
        links = {name: rename(node) for name, node in _links(result, scenario).items()}
        for name, quantity in scenario.quantities.items():
            node, record = (scenario.name, name), result.record(name)
            if scenario.combines:
                rules[rename(node)] = _mean_rule(result, scenario, quantity, rename)
                continue
            rules[rename(node)] = _with_peers(rule_of(quantity, record, scenario, rename), peers, links)
            if quantity.estimate:
                unbounded = record.model_copy(update={"possible": None})
                rule = rule_of(quantity.estimate, unbounded, scenario, rename)
                rules[rename(estimate_of(node))] = _with_peers(rule, peers, links)
    return rules


def rule_of(quantity: Quantity, record: Record, scenario: Scenario, rename: Callable[[Node], Node]) -> Rule:
    return Rule(quantity, record, {name: rename(node_of(name, scenario.name)) for name in quantity.names_used()})


def _links(result: Result, scenario: Scenario) -> dict[str, Node]:
    """The peers take a parameter from [parameters]. Where the scenario has another value, a sibling stands for it."""
    return {
        name: (each.name, name)
        for name, value in (result.peers.constants.items() if result.peers else ())
        for each in (*result.calculated, scenario)
        if name in each.quantities and each.quantities[name].value == value
    }


def _with_peers(rule: Rule, peers: PeerRows | None, links: Mapping[str, Node]) -> Rule:
    taken = [part.peers for part in rule.quantity.walk(with_estimates=False) if part.peers]
    if not taken or not peers:
        return rule
    used = {name for each in taken for column in (each.column, each.by or "") for name in peers.inputs_of(column)}
    return replace(rule, peers=peers, links={name: node for name, node in links.items() if name in used})


def _mean_rule(result: Result, mean: Scenario, quantity: Quantity, rename: Callable[[Node], Node]) -> Rule:
    nodes = [rename((each.name, quantity.name)) for each in result.counted_in(mean, quantity.name)]
    operands = {f"x{index}": node for index, node in enumerate(nodes, 1)}
    with_formula = quantity.model_copy(update={"formula": f"mean({', '.join(operands)})"})
    return Rule(with_formula, result.record(quantity.name), operands)
