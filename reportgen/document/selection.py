"""Which of a result's quantities a document shows: what its rate depends on, and what was weighed against that."""

from functools import cached_property

from reportgen.calculation.graph import Graph, estimate_of
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.model.nodes import Node, reached
from reportgen.model.quantities import QUANTITIES


class Selection:
    def __init__(self, result: Result) -> None:
        self._result, self.graph = result, Graph.of(result)

    def _names(self, nodes: set[Node]) -> set[str]:
        return {name for _, name in nodes if name in self._result.records}

    def beside(self, scenario: Scenario, name: str | None) -> bool:
        """Whether the quantity is the scenario's rate on another basis."""
        return name in scenario.in_use and all(
            self.graph.restates((each.name, scenario.headline), (each.name, str(name)))
            for each in self._result.behind(scenario)
        )

    @cached_property
    def entering(self) -> set[Node]:
        """What enters a headline, or the same rate on another basis."""
        result = self._result
        tops = [
            (each.name, name)
            for each in result.calculated
            for name in each.in_use
            if name in each.stated or (result.record(name).family and self.beside(each, name))
        ]
        return set(self.graph.upstream(*tops))

    @cached_property
    def weighed(self) -> set[Node]:
        """That, and what enters the estimates from which stated values depart."""
        rules = self.graph.rules

        def needs(node: Node) -> list[Node]:
            return [*rules[node].needs, *[estimate_of(node)] * (estimate_of(node) in rules)]

        return set(reached(self.entering, needs))

    def is_given(self, name: str) -> bool:
        own = [each.quantities[name] for each in self._result.calculated if name in each.quantities]
        return any(not quantity.is_derived or not quantity.operands for quantity in own)

    def is_used(self, name: str) -> bool:
        return any((each.name, name) in self.entering for each in self._result.calculated)

    def is_weighed(self, name: str) -> bool:
        return any((each.name, name) in self.weighed for each in self._result.calculated)

    def applies(self, scenario: Scenario, name: str) -> bool:
        """A parameter that only other scenarios use is not shown for this one."""
        if name == "cost_of_equity_pre_tax" and not self.is_weighed(name) and not self.is_given(name):
            return name in scenario.quantities and self.applies(scenario, "cost_of_equity")
        scenarios = self._result.behind(scenario)
        nodes = self.entering if self.is_used(name) else self.weighed
        is_own = any((each.name, name) in nodes for each in scenarios)
        return name in scenario.quantities and (is_own or not self.is_weighed(name))

    def is_idle(self, name: str) -> bool:
        """Shown, but not entering the result."""
        is_before_tax = name == "cost_of_equity_pre_tax" and not self.is_given(name)
        return not self.is_used("cost_of_equity" if is_before_tax and not self.is_used(name) else name)

    @cached_property
    def order(self) -> list[str]:
        """Every quantity that a text can belong to, with inflation where it is first needed."""
        names = list(self._result.records)
        for position, name in enumerate(built_in := list(QUANTITIES)):
            if name not in names:
                names.insert(names.index(built_in[position - 1]) + 1 if position else 0, name)
        users = [
            node[1] for node, rule in self.graph.rules.items() if "inflation" in rule.operands and node in self.weighed
        ]
        if not self._result.record("inflation").is_own:
            names.remove("inflation")
            last = names.index("real_wacc_vanilla")
            names.insert(min([last, *(names.index(name.split()[0]) for name in users)]), "inflation")
        return names

    @cached_property
    def shown(self) -> list[str]:
        result = self._result
        names = self._names(self.weighed)
        # What the case gives although it states the quantity that would follow from it.
        names |= {unused.parameter for each in result.analyses.values() for unused in each.unused if unused.through}
        has_tax = all(self.is_used(name) for name in ("cost_of_equity", "cost_of_debt", "tax_rate"))
        if has_tax and self.is_wacc and not self.is_given("cost_of_equity_pre_tax"):
            names |= {"cost_of_equity_pre_tax"} & result.records.keys()  # readers compare it with the cost of debt
        return [name for name in self.order if name in names]

    @cached_property
    def is_wacc(self) -> bool:
        return bool(self._result.record(self._result.deciding[0].headline).family)

    @cached_property
    def uses_wacc(self) -> bool:
        return any(self._result.record(name).family for name in self._names(self.weighed))

    @cached_property
    def supporting(self) -> list[str]:
        """Workings that are for the text, and the parameters that only they need."""
        own = [node for node, rule in self.graph.rules.items() if rule.record.is_own]
        names = self._names(set(self.graph.upstream(*own))) - {*self.shown}
        return [name for name in self.order if name in names]

    @cached_property
    def discussed(self) -> list[str]:
        """The quantities that get a section of their own. The others are the last steps of the result."""
        return [name for name in self.shown if self.is_given(name) or self._is_discussed(name)]

    def _is_discussed(self, name: str) -> bool:
        record, nodes = self._result.record(name), [node for node in self.weighed if node[1] == name]
        if not record.is_own and not any(self.graph.rules[node].quantity.own_formula for node in nodes):
            return record.is_discussed
        is_headline = any(name in each.stated for each in self._result.deciding)
        return not is_headline and not any(self.graph.rules[node].record.family for node in self.graph.upstream(*nodes))

    @cached_property
    def inputs(self) -> list[str]:
        return [name for name in self.shown if self.is_given(name) and not self.is_idle(name)]

    @cached_property
    def from_the_top(self) -> list[str]:
        """The shown quantities, each before those that its formula needs."""
        rules, listed = self.graph.rules, {}
        tops = [(each.name, name) for each in self._result.calculated for name in each.stated]
        pending = [*tops, *((each.name, name) for name in self.shown for each in self._result.calculated)][::-1]
        while pending:
            if (node := pending.pop()) in self.weighed and node not in listed:
                listed[node] = node[1]
                pending += [estimate_of(node), *list(rules[node].operands.values())[::-1]]
        return [name for name in dict.fromkeys(listed.values()) if name in self._result.records]

    def final_steps(self, scenario: Scenario) -> list[str]:
        """What is derived after the parameters, each step after those that it needs."""
        steps = [
            name
            for name in self.shown
            if (scenario.name, name) in self.weighed
            and scenario.quantities[name].is_derived
            and name not in self.discussed
        ]
        depth = {name: {each for _, each in self.graph.upstream((scenario.name, name))} & {*steps} for name in steps}
        return sorted(steps, key=lambda name: len(depth[name]))
