"""Every scenario's quantities: those that the case gives, and all that the formulas derive from them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from reportgen.calculation.peer_rows import PeerRows
from reportgen.calculation.peers import PeerCalculator
from reportgen.calculation.scenario import Scenario, counted_in_mean
from reportgen.calculation.settling import make_quantity
from reportgen.case.case import Case
from reportgen.case.dependencies import path_of
from reportgen.case.schema import MEAN
from reportgen.case.wiring import COMMON, Wiring
from reportgen.errors import InputError, Problems, refusal
from reportgen.estimators.definition import Definition
from reportgen.estimators.estimator import Fields, Request, Sources
from reportgen.estimators.formula import derived
from reportgen.estimators.peers import PeerStatistic
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import in_plain_words, mean, rounded, tidied
from reportgen.model.expression import names_in
from reportgen.model.formulas import followed
from reportgen.model.nodes import Node, node_of
from reportgen.model.operations import FormulaError
from reportgen.model.units import Unit, as_fraction
from reportgen.model.values import Amount, FrozenDict, KeyPath

Found = dict[Node, Quantity]


@dataclass(frozen=True)
class _InScenario:
    scenario: str
    found: Found
    peers: PeerRows | None

    def operand(self, name: str) -> Quantity:
        return self.found[node_of(name, self.scenario)]

    def fraction(self, name: str) -> Decimal:
        return as_fraction(self.operand(name).value, self.operand(name).unit)

    def of_peers(self, taken: PeerStatistic) -> Decimal:
        assert self.peers
        return self.peers.statistic(taken, {})


class ScenarioCalculator:
    def __init__(self, case: Case) -> None:
        self.case, self.spec, self.wiring = case, case.spec, Wiring(case.spec)
        key_of = case.peers.key_of if case.peers else str
        self._sources = Sources(case.series, case.checksums, case.spec.output.licensed_data, key_of)
        # A series is estimated once, whatever the number of scenarios.
        self._from_series: dict[KeyPath, Fields] = {}
        self._rows: PeerRows | None = None
        self.shared: dict[str, Decimal] = {}
        problems = Problems()
        with problems.gathering():
            self.peers = PeerCalculator(case, case.spec.peers, case.peers) if case.spec.peers and case.peers else None
        # Every estimate is made now, so that one run names all the files that fall short.
        for path, name, part, unit in case.spec.every_part():
            with problems.gathering():
                if part.series and not part.yearly:
                    self._resolve(name, "", unit, part, path, _InScenario(COMMON, {}, None))
        problems.raise_any()
        if self.peers:
            self.shared = {name: self._shared(name) for name in self.peers.shared_parameters()}
            self._rows = self.peers.rows(self.shared)

    def _shared(self, name: str) -> Decimal:
        order, definitions = self.wiring.in_order([(COMMON, name)]), self.wiring.definitions(COMMON)
        own = [definitions.get(each) if scenario == COMMON else None for scenario, each in order]
        is_sound = (COMMON, name) in order and all(scenario == COMMON for scenario, _ in order)
        if not is_sound or any(part.peers for each in own if each for _, part, _ in each.walk("percent")):
            raise refusal(
                self.case.places("parameters", name),
                f"unlevering needs each peer's {name}. Add that column, or state one under [parameters].",
            )
        return self._calculate(order, {})[COMMON, name].value

    def scenarios(self) -> dict[str, Scenario]:
        found = self._calculate(self.wiring.order, {})
        if moved := self._followers(found):
            found = self._calculate(self.wiring.order, moved)
        found |= {node: self._beside_its_formula(node, found) for node in found if found[node].origin == "stated"}
        scenarios = {}
        for key, spec in self.wiring.scenarios.items():
            quantities = {name: found[key, name] for name in self.wiring.listing if (key, name) in found}
            in_use = [name for name in quantities if (key, name) in self.wiring.in_use]
            fields = {"label": spec.label, "terms": self.spec.terms_of(key)}
            scenarios[key] = self._finish(key, quantities, self.wiring.headlines(key), in_use, **fields)
        if self.spec.method.combine:
            scenarios[MEAN] = self._mean(list(scenarios.values()))
        return scenarios

    def _calculate(self, order: Iterable[Node], replaced: Mapping[Node, Definition]) -> Found:
        found: Found = {}
        problems = Problems()
        for node in order:
            if all(each in found for each in self.wiring.needs(node) or ()):
                with problems.gathering():
                    found[node] = self._quantity(node, found, replaced.get(node))
        problems.raise_any()
        return found

    def _quantity(self, node: Node, found: Found, replacement: Definition | None) -> Quantity:
        (scenario, name), path, places = node, path_of(self.wiring, node), self.case.places
        record, around = self.wiring.records[name], _InScenario(scenario, found, self._rows)
        if scenario == MEAN and self.spec.method.combine:
            return self._mean_of([found[each] for each in self.wiring.needs(node) or ()])
        definition = replacement or self.wiring.definitions(scenario).get(name)
        formula = self.wiring.formulas(scenario).get(name)
        if definition and definition.method:
            quantity = self._resolve(name, "", record.unit, definition, path, around)
            quantity = quantity.model_copy(update={"overridden": path in places.overridden or bool(replacement)})
        else:
            fields = {"origin": "default", "value": record.default} if formula is None else derived(formula)
            quantity = self._make(name, "", record.unit, definition, path, around, fields)
        if rule := record.impossibility(quantity.value):
            raise refusal(
                places(*path), f"{name} comes to {in_plain_words(quantity.value, record.unit, 2)}, but it {rule}."
            )
        return quantity

    def _resolve(
        self, name: str, part: str, unit: Unit, definition: Definition, path: KeyPath, around: _InScenario
    ) -> Quantity:
        """`name` is the parameter; `part` names the quantity where it is one of its parts."""
        inner = {
            keys: self._resolve(
                name, "estimate" if keys == ("estimate",) else f"x{index}", own_unit, each, (*path, *keys), around
            )
            for index, (keys, each, own_unit) in enumerate(definition.parts(unit), 1)
        }
        estimate = inner.pop(("estimate",), None)
        assert definition.estimator
        if not (fields := self._from_series.get(path)):
            peers = around.peers.figures({}) if around.peers and definition.peers else {}
            make_part = partial(make_quantity, "", surroundings=around)
            place = self.case.places(*path)
            request = Request(name, unit, definition, list(inner.values()), place, self._sources, peers, make_part)
            fields = definition.estimator.estimate(request)
            self._from_series |= {path: fields} if definition.series and not inner else {}
        return self._make(name, part, unit, definition, path, around, fields | {"estimate": estimate})

    def _make(
        self,
        name: str,
        part: str,
        unit: Unit,
        definition: Definition | None,
        path: KeyPath,
        around: _InScenario,
        fields: Fields,
    ) -> Quantity:
        if fields["origin"] == "formula":
            operands = [around.operand(each) for each in fields["operands"]]
            fields["fixed"] = bool(operands) and all(each.fixed or each.origin == "default" for each in operands)
        try:
            record = None if part else self.wiring.records[name]
            return make_quantity(part or name, unit, around, definition, record, **fields)
        except FormulaError as error:
            where = f" in scenario {around.scenario}" if len(self.wiring.scenarios) > 1 and around.scenario else ""
            what = f"{name} = {fields['formula']}" if "formula" in fields else name
            raise refusal(self.case.places(*path, "formula"), f"{what}{where} {error}") from None

    def _followers(self, found: Found) -> dict[Node, Definition]:
        """Where --set replaces the gearing, a share or ratio that the case gives moves with it."""
        moved: dict[Node, Definition] = {}
        if self.case.untried:
            with suppress(InputError):  # it is whole only with what --set adds
                before = ScenarioCalculator(self.case.untried).scenarios()
                for (scenario, name), own in found.items():
                    record = self.wiring.records[name]
                    leader = found.get((scenario, str(record.follows)))
                    old = before[scenario].quantities.get(str(record.follows))
                    if leader and leader.overridden and old and not own.overridden and not own.names_used():
                        value = tidied(followed(record, own.value, old.value, leader.value))
                        moved[scenario, name] = Definition(value=Amount(value, own.unit, ""), label=own.label)
        return moved

    def _beside_its_formula(self, node: Node, found: Found) -> Quantity:
        """A stated rate, or a value that is stated for a reason, is shown beside what the formula would give."""
        (scenario, name), quantity = node, found[node]
        record, formula = self.wiring.records[name], self.wiring.formulas(scenario).get(name)
        is_judged = quantity.reason or record.family or name in self.wiring.headlines(scenario)
        if quantity.estimate or not is_judged or formula is None or record.follows:
            return quantity
        operands = [(scenario, each) for each in names_in(formula)]
        if any(each not in found or self.wiring.records[each[1]].is_own for each in operands):
            return quantity
        if node in self.wiring.in_order(operands):  # the formula would only give the value back
            return quantity
        try:
            estimate = make_quantity("estimate", record.unit, _InScenario(scenario, found, None), **derived(formula))
        except FormulaError:
            return quantity
        return quantity.model_copy(update={"estimate": estimate})

    def _mean_of(self, each: list[Quantity]) -> Quantity:
        name, value = each[0].name, mean(quantity.value for quantity in each)
        fields = {"origin": "scenarios", "value": value, "label": each[0].label}
        found = make_quantity(
            name, each[0].unit, _InScenario(MEAN, {}, None), None, self.wiring.records[name], **fields
        )
        is_same = len({quantity.value for quantity in each}) == 1
        return found.model_copy(update={"decimals": each[0].decimals}) if is_same else found

    def _mean(self, scenarios: list[Scenario]) -> Scenario:
        quantities = {
            name: self._mean_of([each.quantities[name] for each in counted])
            for name in self.wiring.listing
            if (counted := counted_in_mean(scenarios, name))
        }
        in_use = [name for name in quantities if any(name in each.in_use for each in scenarios)]
        fields = {"terms": scenarios[0].terms, "combines": tuple(each.name for each in scenarios)}
        return self._finish(MEAN, quantities, tuple(scenarios[0].stated), in_use, **fields)

    def _finish(
        self,
        name: str,
        quantities: dict[str, Quantity],
        headlines: tuple[str, ...],
        in_use: list[str],
        **fields: object,
    ) -> Scenario:
        stated = {}
        for headline in headlines:
            quantity, decimals = quantities[headline], self.spec.method.decimals
            if decimals is None or quantity.unit != quantities[headlines[0]].unit:
                decimals = quantity.decimals if quantity.rounding is None else quantity.rounding
            if decimals > quantity.decimals:
                quantities[headline] = quantity.model_copy(update={"decimals": decimals})
            stated[headline] = rounded(quantity.value, decimals)
        return Scenario.model_validate(
            {
                "name": name,
                "quantities": FrozenDict(quantities),
                "headline": headlines[0],
                "rate": stated.pop(headlines[0]),
                "further": stated,
                "in_use": tuple(in_use),
                **fields,
            }
        )
