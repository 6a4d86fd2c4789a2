"""What depends on what in a case, before any figure is calculated."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from graphlib import TopologicalSorter

from reportgen.case.schema import MEAN, CaseFile
from reportgen.estimators.definition import Definition
from reportgen.model.expression import Expression, names_in, parse
from reportgen.model.formulas import formulas_for
from reportgen.model.nodes import Node, node_of, reached
from reportgen.model.quantities import NOMINAL_TWINS, WACC_PREMIUM

# Stands for a scenario where only [parameters] count, as they do for the peers.
COMMON = ""


def names_in_definition(definition: Definition, with_estimates: bool = True) -> Iterator[str]:
    for path, part, _ in definition.walk("percent"):
        if part.formula and (with_estimates or "estimate" not in path):
            yield from names_in(parse(part.formula))


class Wiring:
    def __init__(self, spec: CaseFile) -> None:
        self.spec, self.records, self.scenarios = spec, spec.records, spec.every_scenario()
        self.definitions = cache(self._definitions)
        self.formulas = cache(self._formulas)
        self.needs = cache(self._needs)

    def _definitions(self, scenario: str) -> dict[str, Definition]:
        """`{ round = 2 }` in a scenario means: derive by the built-in formula, then round."""
        own = self.scenarios[scenario].parameters if scenario != COMMON else {}
        every = {**self.spec.workings, **self.spec.parameters, **own}
        return {name: each for name, each in every.items() if name in self.records}

    def given(self, scenario: str) -> list[str]:
        """The built-in quantities that the case gives."""
        return [
            name for name, each in self.definitions(scenario).items() if each.method and not self.records[name].is_own
        ]

    def _formulas(self, scenario: str) -> dict[str, Expression]:
        """The built-in ones. None of them reads a working that bears a built-in's name."""
        given, definitions = self.given(scenario), self.definitions(scenario)
        touched = [*given, *(name for name, each in definitions.items() if each.round is not None)]
        terms = self.spec.terms_of(scenario) if scenario != COMMON else self.spec.method.terms
        formulas = formulas_for(self.spec.method.choices(terms), given, touched)
        return {name: formula for name, formula in formulas.items() if not self.records[name].is_own}

    def _needs(self, node: Node, with_estimates: bool = True) -> tuple[Node, ...] | None:
        """None where nothing gives the quantity."""
        scenario, name = node
        if name not in self.records:
            return None
        if scenario == MEAN and self.spec.method.combine:
            return tuple((key, name) for key in self.scenarios)
        if scenario != COMMON and scenario not in self.scenarios:
            return None
        definition, formula = self.definitions(scenario).get(name), self.formulas(scenario).get(name)
        if definition and definition.method:
            return tuple(
                dict.fromkeys(node_of(each, scenario) for each in names_in_definition(definition, with_estimates))
            )
        if formula is not None and not any(self.records[each].is_own for each in names_in(formula)):
            return tuple((scenario, each) for each in names_in(formula))
        return () if self.records[name].default is not None else None

    def in_order(self, targets: Iterable[Node]) -> list[Node]:
        """Those that can be calculated, and what they need, each after that. Raises `graphlib.CycleError`."""
        needs = {node: self.needs(node) for node in reached(targets, lambda node: self.needs(node) or ())}
        available: dict[Node, None] = {}
        for node in TopologicalSorter({node: each or () for node, each in needs.items()}).static_order():
            if (own := needs[node]) is not None and all(each in available for each in own):
                available[node] = None
        return list(available)

    @cached_property
    def order(self) -> list[Node]:
        """All that can be calculated. A default stands in only for a formula that needs it."""
        order = self.in_order((scenario, name) for scenario in self.scenarios for name in self.records)
        needed = {each for node in order for each in self.needs(node) or ()}
        needed |= {(scenario, name) for scenario in self.scenarios for name in self.headlines(scenario)}
        return [
            node
            for node in order
            if node in needed or self.records[node[1]].default is None or node[1] in self.given(node[0])
        ]

    def headlines(self, scenario: str) -> tuple[str, ...]:
        """A scenario in real terms is never deflated again, and a premium may be for some scenarios only."""
        return tuple(dict.fromkeys(self._headline(name, scenario) for name in self.spec.method.headlines))

    def _headline(self, name: str, scenario: str) -> str:
        record = self.records.get(name)
        if not record or not record.family:
            return name
        having = [key for key in self.scenarios if WACC_PREMIUM in self.definitions(key)]
        if record.without_premium and having and scenario not in having and not self.spec.method.combine:
            name = record.without_premium
        return NOMINAL_TWINS.get(name, name) if self.spec.terms_of(scenario) == "real" else name

    @cached_property
    def in_use(self) -> set[Node]:
        """What the headlines depend on. A WACC is shown with the others of its family, so they count too."""
        shown: list[Node] = []
        for scenario in self.scenarios:
            families = {self.records[name].family for name in self.headlines(scenario)} - {None}
            family = [name for name, record in self.records.items() if record.family in families]
            shown += [(scenario, name) for name in (*self.headlines(scenario), *family)]
        available = set(self.order)
        return set(reached(filter(available.__contains__, shown), lambda node: self.needs(node, False) or ()))

    @cached_property
    def listing(self) -> list[str]:
        """The built-in order, with each working just before the first quantity that needs it."""
        needs: dict[str, list[str]] = {name: [] for name in self.records}
        for node in self.order:
            needs[node[1]] += [name for _, name in self.needs(node) or () if self.records[name].is_own]
        listed: dict[str, None] = {}
        for name in sorted(self.records, key=lambda name: self.records[name].is_own):
            _list_after_its_needs(name, needs, listed, set())
        return list(listed)


def _list_after_its_needs(name: str, needs: Mapping[str, list[str]], listed: dict[str, None], seen: set[str]) -> None:
    if name not in listed and name not in seen:
        seen.add(name)
        for each in dict.fromkeys(needs[name]):
            _list_after_its_needs(each, needs, listed, seen)
        listed[name] = None
