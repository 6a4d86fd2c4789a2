"""What single peers, roundings and unused parameters do to the rate."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from reportgen.calculation.graph import Changes, Graph, Rule
from reportgen.calculation.peer_rows import PeerRows
from reportgen.calculation.records import Outcome, Unused
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.steps import outcome
from reportgen.case.wiring import Wiring, names_in_definition
from reportgen.estimators.formula import derived
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import tidied
from reportgen.model.expression import names_in, substitute
from reportgen.model.nodes import Node, node_of, reached
from reportgen.model.operations import FormulaError


class Influence:
    def __init__(self, result: Result, graph: Graph, wiring: Wiring) -> None:
        self._result, self._graph, self._wiring = result, graph, wiring

    def _outcome(self, rate: Node, changes: Changes, decimals: int) -> Outcome:
        return outcome(self._graph.value_with(rate, changes), self._graph.values[rate], decimals)

    @cached_property
    def _each_peer_left_out(self) -> dict[str, PeerRows]:
        rows = next(rule.peers for rule in self._graph.rules.values() if rule.peers)
        return {name: rows.only(rows.given.keys() - {name}) for name in rows.given} if len(rows.given) > 1 else {}

    def without_peer(self, rate: Node, decimals: int) -> dict[str, Outcome]:
        rules = {node: rule for node in self._graph.upstream(rate) if (rule := self._graph.rules[node]).peers}
        found = {}
        for name, rows in self._each_peer_left_out.items() if rules else ():
            with suppress(FormulaError):  # it alone has a figure that is needed
                found[name] = self._outcome(rate, {node: replace(r, peers=rows) for node, r in rules.items()}, decimals)
        return found

    def without_rounding(self, rate: Node, decimals: int) -> dict[str, Outcome]:
        rules = {node: rule for node, rule in self._graph.rules.items() if rule.quantity.rounding is not None}
        in_rate = self._graph.upstream(rate)
        names = dict.fromkeys(node[1] for node, rule in rules.items() if not rule.record.is_own or node in in_rate)
        names = {name: None for name in names if name in self._wiring.records}
        groups = {name: [name] for name in names} | ({"all": list(names)} if len(names) > 1 else {})
        found = {}
        for key, group in groups.items():
            changes = {node: rule.with_quantity(rounding=None) for node, rule in rules.items() if node[1] in group}
            with suppress(FormulaError):
                found[key] = self._outcome(rate, changes, decimals)
        return found

    @cached_property
    def _wanted(self) -> set[str]:
        """What the case's own formulas name: an estimate or a cross-check is reason enough to give a parameter."""
        wiring = self._wiring
        named = [
            node_of(operand, scenario)
            for scenario in wiring.scenarios
            for definition in wiring.definitions(scenario).values()
            for operand in names_in_definition(definition)
        ]
        return {name for _, name in reached(named, lambda node: wiring.needs(node) or ())}

    def unused(self, scenario: Scenario, decimals: int) -> tuple[Unused, ...]:
        result, scenarios = self._result, self._result.behind(scenario)
        given = dict.fromkeys(
            name
            for each in scenarios
            for name, quantity in each.quantities.items()
            if (not quantity.is_derived or quantity.own_formula) and not result.record(name).is_own
        )
        used = {name for each in scenarios for name in each.in_use} | self._wanted
        used |= result.peers.constants.keys() if result.peers else set()
        return tuple(self._if_used(name, scenario, decimals) for name in given if name not in used)

    def _if_used(self, parameter: str, scenario: Scenario, decimals: int) -> Unused:
        graph, rate, scenarios = self._graph, (scenario.name, scenario.headline), self._result.behind(scenario)
        for through in scenarios[0].in_use:
            rules = {(each.name, through): rule for each in scenarios if (rule := self._by_formula(each, through))}
            needs = [node for rule in rules.values() for node in rule.needs]
            upstream = graph.upstream(*needs)
            if parameter in [name for _, name in upstream] and rules.keys().isdisjoint(upstream):
                with suppress(FormulaError):
                    other = Graph(graph.rules, graph.values, spare=rules)
                    value, changed = other.values_with([(scenario.name, through), rate], rules)
                    found = outcome(changed, graph.values[rate], decimals)
                    return Unused(parameter=parameter, through=through, through_value=tidied(value), outcome=found)
        return Unused(parameter=parameter)

    def _by_formula(self, scenario: Scenario, name: str) -> Rule | None:
        """The built-in formula of a quantity that the case gives, where it has all that the formula needs."""
        formula, own = self._wiring.formulas(scenario.name).get(name), scenario.quantities.get(name)
        if formula is None or not own or (own.is_derived and not own.own_formula):
            return None
        record = self._result.record(name)
        # A default that no formula in use needs is not in the result.
        defaults = {
            each: default
            for each in names_in(formula)
            if each not in scenario.quantities and (default := self._result.record(each).default) is not None
        }
        formula = substitute(formula, defaults)
        if any(each not in scenario.quantities for each in names_in(formula)):
            return None
        quantity = Quantity(name=name, unit=own.unit, value=own.value, decimals=own.decimals, **derived(formula))
        return Rule(quantity, record, {each: (scenario.name, each) for each in names_in(formula)})
