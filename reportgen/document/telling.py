"""How each parameter's section is told. Sections of one kind take turns among the wordings, as a writer's would."""

from collections.abc import Callable
from itertools import takewhile

from reportgen.document.observed import Observed
from reportgen.document.view import View
from reportgen.observations import movement


class Telling:
    def __init__(self, view: View, seen: Observed) -> None:
        self._view, self._seen = view, seen

    def is_set_outright(self, name: str) -> bool:
        """Whether the authority gives it one value of its own choice in every scenario."""
        view = self._view
        first, *others = view.variants(name)
        quantity = first.figure.quantity
        is_own = quantity.origin != "default" and not quantity.is_derived and not view.result.record(name).is_external
        return is_own and name in view.selection.inputs and not others and not first.label

    def peers_behind(self, name: str) -> int:
        """How many, where the value is nothing but their mean or median."""
        quantity = self._view.variants(name)[0].figure.quantity
        taken = quantity.peers
        is_plain = taken and taken.count > 1 and taken.statistic in ("mean", "median") and quantity.before_floor is None
        return taken.count if taken and is_plain and not quantity.overridden else 0

    def _has_one_effect(self, name: str) -> bool:
        first, *others = self._view.rates
        change = first.analysis.change
        is_plain = not others and not self._view.result.spans_scenarios and not self._seen.is_own_cause(first)
        return bool(is_plain and change and movement.effect_of(change, name))

    def _leads_the_change(self, name: str) -> bool:
        change = self._view.rates[0].analysis.change
        return bool(change and [each.step.name for each in movement.effects(change)[:1]] == [name])

    def _has_moved(self, name: str) -> bool:
        since = self._seen.since(name)
        return bool(since and since.shift in ("rose", "fell"))

    def is_change_told_apart(self, name: str) -> bool:
        """Whether the earlier value stands with the effect, or in a sentence of its own, and not in the opening."""
        is_plain = self.is_set_outright(name) and self._has_moved(name) and self._has_one_effect(name)
        return is_plain and bool(self.peers_behind(name) or not self._leads_the_change(name))

    def _turn(self, name: str, kind_of: Callable[[str], object]) -> int:
        """How many earlier sections are of its kind."""
        own, earlier = kind_of(name), takewhile(lambda each: each != name, self._view.selection.discussed)
        return sum(kind_of(each) == own for each in earlier) if own else 0

    def peer_turn(self, name: str) -> int:
        def statistic(each: str) -> object:
            taken = self._view.variants(each)[0].figure.quantity.peers
            return taken and self.is_set_outright(each) and self.peers_behind(each) and (taken.statistic, taken.count)

        return self._turn(name, statistic)

    def change_turn(self, name: str) -> int:
        return self._turn(name, self.is_change_told_apart)

    def derived_turn(self, name: str) -> int:
        return self._turn(name, lambda each: bool(self._view.shared_equation(each)) and self._has_moved(each))

    def abroad_turn(self, name: str) -> int:
        """Among those that are compared with all of the same authorities, whose values differ."""

        def others(each: str) -> object:
            found = self._seen.abroad(each)
            return found and not found.is_partial and not found.others.is_flat and found.comparison

        return self._turn(name, others)
