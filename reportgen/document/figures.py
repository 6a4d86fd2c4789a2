"""The result's quantities as a document shows them: named, formatted, and linked to their derivation."""

from dataclasses import dataclass, replace
from decimal import Decimal

from markupsafe import Markup, escape

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Ends, Scenario
from reportgen.document.vocabulary import TERMS
from reportgen.estimators.quantity import Quantity
from reportgen.language.language import Language, qualified
from reportgen.model.arithmetic import decimals_of
from reportgen.model.nodes import node_of
from reportgen.model.quantities import QUANTITIES, SUBSCRIPTS
from reportgen.model.record import Record


@dataclass(frozen=True)
class LiveFigure:
    """A figure in the text. `key` is its path in the result, such as ("base", "debt_premium", "x1")."""

    key: tuple[str, ...]
    quantity: Quantity
    scenario: Scenario
    label: Markup
    text: str

    @property
    def address(self) -> str:
        return "/".join(self.key)

    def __html__(self) -> Markup:
        return Markup('<span data-live="{}">{}</span>').format(self.address, self.text)


class Figures:
    def __init__(self, result: Result, language: Language) -> None:
        self._result, self._language = result, language
        self.by_address: dict[str, LiveFigure] = {}

    def _record(self, name: str, is_column: bool) -> Record:
        """A column of the peers keeps its meaning, also where a working bears its name."""
        return QUANTITIES.get(name) or TERMS[name] if is_column else self._result.record(name)

    def label_of(self, record: Record) -> Markup:
        return self._language.name(record.label) if record.is_own else self._language.say(str(record.label))

    def label(self, operand: str, is_column: bool = False) -> Markup:
        """The case's own label where every scenario has the same, or else the record's."""
        scenario, _, name = operand.rpartition(".")
        own = [each.quantities[name].label for each in self._result.calculated if name in each.quantities]
        if own and own[0] and all(each == own[0] for each in own) and not is_column:
            label = self._language.name(own[0])
        else:
            label = self.label_of(self._record(name, is_column))
        return qualified(label, self.scenario_label(self._result.scenarios[scenario]) if scenario else Markup())

    def scenario_label(self, scenario: Scenario) -> Markup:
        if scenario.combines:
            return self._language.say("Mean of the scenarios")
        return self._language.name(scenario.label) or escape(scenario.name)

    def symbol_parts(self, operand: str, is_column: bool = False) -> tuple[str, list[Markup]]:
        scenario, _, name = operand.rpartition(".")
        letter, *subscripts = self._record(name, is_column).symbol
        parts = [self._language.say(each) if each in SUBSCRIPTS else escape(each) for each in subscripts]
        return letter, parts + ([self.scenario_label(self._result.scenarios[scenario])] if scenario else [])

    def symbol(self, operand: str, is_column: bool = False) -> Markup:
        letter, subscripts = self.symbol_parts(operand, is_column)
        head = Markup("<var>{}</var>").format(letter) if len(letter) == 1 else escape(letter)
        return head + (Markup("<sub>{}</sub>").format(Markup(", ").join(subscripts)) if subscripts else "")

    def like(self, quantity: Quantity, value: Decimal, decimals: int = 0) -> str:
        """Another value in the quantity's unit, with at least its decimals."""
        return self._language.formats.value(value, quantity.unit, max(quantity.decimals, decimals))

    def exactly(self, quantity: Quantity, value: Decimal) -> str:
        """A typed value in the quantity's unit, with the decimals that it was typed with."""
        return self._language.formats.value(value, quantity.unit, decimals_of(value))

    def _live(self, key: tuple[str, ...], quantity: Quantity, scenario: Scenario, label: Markup) -> LiveFigure:
        live = LiveFigure(key, quantity, scenario, label, self.like(quantity, quantity.value))
        self.by_address[live.address] = live
        return live

    def of(self, scenario: Scenario, name: str) -> LiveFigure:
        quantity = scenario.quantities[name]
        return self._live(
            (scenario.name, name), quantity, scenario, self._language.name(quantity.label) or self.label(name)
        )

    def operand(self, scenario: Scenario, operand: str) -> LiveFigure:
        key, name = node_of(operand, scenario.name)
        return self.of(self._result.scenarios[key], name)

    def rate(self, scenario: Scenario, name: str | None = None) -> LiveFigure:
        """A headline, at the decimals that the decision states."""
        live, stated = self.of(scenario, name or scenario.headline), scenario.stated[name or scenario.headline]
        return replace(live, text=self._language.formats.value(stated, live.quantity.unit, decimals_of(stated)))

    def ends(self, live: LiveFigure, ends: Ends) -> tuple[str, str]:
        """The low and the high value, with the figure's decimals or those that they were typed with."""
        quantity, stated = live.quantity, live.scenario.stated.get(live.quantity.name)
        typed = [min(decimals_of(each), 4) for each in (quantity.low, quantity.high) if each is not None]
        decimals = max([quantity.decimals if stated is None else decimals_of(stated), *typed])
        low, high = (self._language.formats.value(each, quantity.unit, decimals) for each in (ends.low, ends.high))
        return low, high

    def _inner(self, outer: LiveFigure, part: Quantity) -> LiveFigure:
        ours = self.label_of(TERMS[part.name]) if part.name in TERMS else outer.label
        return self._live((*outer.key, part.name), part, outer.scenario, self._language.name(part.label) or ours)

    def parts(self, live: LiveFigure) -> list[LiveFigure]:
        return [self._inner(live, part) for part in live.quantity.parts]

    def estimate(self, live: LiveFigure) -> LiveFigure | None:
        return self._inner(live, live.quantity.estimate) if live.quantity.estimate else None

    def evidence(self, live: LiveFigure) -> LiveFigure:
        """What the data gives: the figure itself, unless it is chosen by judgement."""
        return self.estimate(live) or live

    def operands(self, live: LiveFigure) -> dict[str, Quantity]:
        return self._result.operands_of(live.scenario, live.quantity)
