"""Every scenario's quantities: those that the case gives, and all that the formulas derive from them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal

from reportgen.calculation.parameters import Resolver, apply_formula, make_quantity
from reportgen.calculation.peers import PeerCalculator
from reportgen.calculation.quantity import Quantity, Scenario
from reportgen.calculation.records import Peer
from reportgen.case.case import Case
from reportgen.case.definitions import Definition
from reportgen.case.schema import MEAN
from reportgen.errors import Problems, refusal
from reportgen.model.arithmetic import mean, rounded, tidied
from reportgen.model.expression import names_in
from reportgen.model.formulas import formulas_for
from reportgen.model.quantities import DEFAULTS, HEADLINES, QUANTITIES, impossibility, unit_of
from reportgen.model.values import FrozenDict

# Changes a scenario's definitions, to see what the rate would then be.
Edit = Callable[[dict[str, Definition]], dict[str, Definition]]


class ScenarioCalculator:
    def __init__(self, case: Case) -> None:
        self.case, self.spec = case, case.spec
        self.resolver = Resolver(case)
        problems = Problems()
        with problems.gathering():
            self.peers = PeerCalculator(case, case.spec.peers, case.peers) if case.spec.peers and case.peers else None
        # Every estimate is made now, so that one run names all the files that fall short.
        for path, name, part, unit in case.spec.every_part():
            with problems.gathering():
                if part.series and not part.yearly:
                    self.resolver.resolve(name, unit, part, (), case.places(*path))
        problems.raise_any()
        self.shared = {name: self._shared(name) for name in self.peers.shared_parameters()} if self.peers else {}
        self.members = self.peers.members(self.shared) if self.peers else ()

    def _shared(self, name: str) -> Decimal:
        definition, place = self.spec.parameters.get(name), self.case.places("parameters", name)
        if name in DEFAULTS and not (definition and definition.method):
            return DEFAULTS[name]
        if not definition or not definition.method or any(part.peers for _, part, _ in definition.walk(unit_of(name))):
            raise refusal(
                place, f"unlevering needs each peer's {name}. Add that column, or state one under [parameters]."
            )
        return self.resolver.resolve(name, unit_of(name), definition, (), place).value

    def workings(self) -> dict[str, Quantity]:
        return {
            name: self.resolver.resolve(name, each.working_unit, each, self.members, self.case.places("workings", name))
            for name, each in self.spec.workings.items()
        }

    def scenarios(self, edit: Edit | None = None, members: Sequence[Peer] | None = None) -> dict[str, Scenario]:
        found, problems = {}, Problems()
        for name in self.spec.every_scenario():
            definitions = self.spec.definitions(name)
            with problems.gathering():
                found[name] = self._scenario(name, edit(definitions) if edit else definitions, members or self.members)
        problems.raise_any()
        if self.spec.method.combine:
            found[MEAN] = self._mean(list(found.values()))
        return found

    def _scenario(self, key: str, definitions: Mapping[str, Definition], members: Sequence[Peer]) -> Scenario:
        method, spec, places = self.spec.method, self.spec.every_scenario()[key], self.case.places
        defined = [name for name, each in definitions.items() if each.method or each.round is not None]
        formulas = formulas_for(method.relevering, method.compounding, method.form, spec.terms, defined)
        paths = {
            name: ("scenarios", key, name) if name in spec.parameters else ("parameters", name) for name in QUANTITIES
        }
        found: dict[str, Quantity] = {}
        problems = Problems()
        for name, definition in definitions.items():
            if definition.method:
                with problems.gathering():
                    quantity = self.resolver.resolve(name, unit_of(name), definition, members, places(*paths[name]))
                    found[name] = quantity.model_copy(update={"overridden": paths[name] in places.overridden})
                    if rule := impossibility(name, quantity.value):
                        problems.add(
                            places(*paths[name]), f"{name} comes to {rounded(quantity.value, 2)} %, but it {rule}."
                        )
        problems.raise_any()

        def is_available(name: str) -> bool:
            return (
                name in found
                or name in DEFAULTS
                or (name in formulas and all(map(is_available, names_in(formulas[name]))))
            )

        def derive(name: str) -> Quantity:
            if name not in found and name in DEFAULTS:
                found[name] = make_quantity(
                    name, unit_of(name), DEFAULTS[name], definitions.get(name), origin="default"
                )
            elif name not in found:
                operands = {operand: derive(operand) for operand in names_in(formulas[name])}
                fields = apply_formula(formulas[name], operands, unit_of(name), places(*paths[name]))
                fixed = all(each.fixed or each.origin == "default" for each in operands.values())
                found[name] = make_quantity(
                    name, unit_of(name), definition=definitions.get(name), origin="formula", fixed=fixed, **fields
                )
            return found[name]

        for name in filter(is_available, formulas):
            derive(name)
        headline = self.spec.headline(key)
        if headline not in found:
            raise refusal(places("parameters"), f"{headline} cannot be derived. Add the parameters that it needs.")
        quantities = {name: found[name] for name in QUANTITIES if name in found}
        return self._finish(
            key, quantities, headline, reached_from(quantities, HEADLINES), label=spec.label, terms=spec.terms
        )

    def _mean(self, leaves: list[Scenario]) -> Scenario:
        quantities = {}
        for name in QUANTITIES:
            if all(name in leaf.quantities for leaf in leaves):
                each = [leaf.quantities[name] for leaf in leaves]
                quantity = make_quantity(
                    name, unit_of(name), mean(q.value for q in each), None, origin="scenarios", label=each[0].label
                )
                same = len({q.value for q in each}) == 1
                quantities[name] = quantity.model_copy(update={"decimals": each[0].decimals}) if same else quantity
        in_use = {name for leaf in leaves for name in leaf.in_use}
        combines = tuple(leaf.name for leaf in leaves)
        return self._finish(MEAN, quantities, leaves[0].headline, in_use, terms=leaves[0].terms, combines=combines)

    def _finish(
        self, name: str, quantities: dict[str, Quantity], headline: str, in_use: set[str], **fields: object
    ) -> Scenario:
        quantity, decimals = quantities[headline], self.spec.method.decimals
        if decimals is None:
            decimals = quantity.decimals if quantity.rounding is None else quantity.rounding
        if decimals > quantity.decimals:
            quantities[headline] = quantity.model_copy(update={"decimals": decimals})
        return Scenario.model_validate(
            {
                "name": name,
                "quantities": FrozenDict(quantities),
                "headline": headline,
                "rate": rounded(tidied(quantity.value), decimals),
                "in_use": tuple(each for each in quantities if each in in_use),
                **fields,
            }
        )


def reached_from(quantities: Mapping[str, Quantity], names: Iterable[str]) -> set[str]:
    """The named quantities and all that their formulas use."""
    reached = {name for name in names if name in quantities}
    for name in list(reached):
        if quantities[name].is_derived:
            reached |= reached_from(quantities, quantities[name].operands)
    return reached
