"""The result's quantities as a document shows them: named, formatted, and linked to their derivation."""

from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup, escape

from reportgen.calculation.quantity import Quantity, Scenario
from reportgen.calculation.result import Result
from reportgen.document.vocabulary import SUBSCRIPTS, TERMS
from reportgen.language.language import Language
from reportgen.model.arithmetic import decimals_of


@dataclass(frozen=True)
class LiveFigure:
    """A figure in the text. `key` is its path in the result, such as ("base", "debt_premium", "x1")."""

    key: tuple[str, ...]
    quantity: Quantity
    scenario: Scenario | None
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

    def label(self, name: str) -> Markup:
        """The case's own label where every scenario has the same, or else ours."""
        own = [leaf.quantities[name].label for leaf in self._result.calculated if name in leaf.quantities]
        if own and own[0] and all(each == own[0] for each in own):
            return self._language.name(own[0])
        return self._language.say(TERMS[name].label)

    def scenario_label(self, scenario: Scenario) -> Markup:
        if scenario.combines:
            return self._language.say("Mean of the scenarios")
        return self._language.name(scenario.label) or escape(scenario.name)

    def symbol_parts(self, name: str) -> tuple[str, list[Markup]]:
        letter, *subscripts = TERMS[name].symbol
        return letter, [self._language.say(each) if each in SUBSCRIPTS else escape(each) for each in subscripts]

    def symbol(self, name: str) -> Markup:
        letter, subscripts = self.symbol_parts(name)
        head = Markup("<var>{}</var>").format(letter) if len(letter) == 1 else escape(letter)
        return head + (Markup("<sub>{}</sub>").format(Markup(", ").join(subscripts)) if subscripts else "")

    def like(self, quantity: Quantity, value: Decimal, decimals: int = 0) -> str:
        """Another value in the quantity's unit, with at least its decimals."""
        return self._language.formats.value(value, quantity.unit, max(quantity.decimals, decimals))

    def exactly(self, quantity: Quantity, value: Decimal) -> str:
        """A typed value in the quantity's unit, with the decimals that it was typed with."""
        return self._language.formats.value(value, quantity.unit, decimals_of(value))

    def _live(self, key: tuple[str, ...], quantity: Quantity, scenario: Scenario | None, label: Markup) -> LiveFigure:
        live = LiveFigure(key, quantity, scenario, label, self.like(quantity, quantity.value))
        self.by_address[live.address] = live
        return live

    def of(self, scenario: Scenario, name: str) -> LiveFigure:
        quantity = scenario.quantities[name]
        return self._live(
            (scenario.name, name), quantity, scenario, self._language.name(quantity.label) or self.label(name)
        )

    def working(self, name: str) -> LiveFigure:
        quantity = self._result.workings[name]
        return self._live(("", name), quantity, None, self._language.name(quantity.label))

    def rate(self, scenario: Scenario) -> LiveFigure:
        """The headline quantity, at the decimals that the decision states."""
        live = self.of(scenario, scenario.headline)
        text = self._language.formats.percent(scenario.rate, decimals_of(scenario.rate))
        return LiveFigure(live.key, live.quantity, scenario, live.label, text)

    def _inner(self, outer: LiveFigure, part: Quantity) -> LiveFigure:
        label = self._language.name(part.label) or (self.label(part.name) if part.name in TERMS else outer.label)
        return self._live((*outer.key, part.name), part, outer.scenario, label)

    def parts(self, live: LiveFigure) -> list[LiveFigure]:
        return [self._inner(live, part) for part in live.quantity.parts]

    def estimate(self, live: LiveFigure) -> LiveFigure | None:
        return self._inner(live, live.quantity.estimate) if live.quantity.estimate else None

    def evidence(self, live: LiveFigure) -> LiveFigure:
        """What the data gives: the figure itself, unless it is chosen by judgement."""
        return self.estimate(live) or live

    def operands(self, live: LiveFigure) -> dict[str, Quantity]:
        return live.scenario.operands_of(live.quantity) if live.scenario else live.quantity.own_operands()
