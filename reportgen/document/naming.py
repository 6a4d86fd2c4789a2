"""What a sentence calls a quantity, a cause, a holder of an extreme or an exhibit."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial

from markupsafe import Markup, escape

from reportgen.calculation.records import Change, HistoricRate, Peer, Step
from reportgen.document import causes
from reportgen.document.adjustments import disclosing, precisely
from reportgen.document.exhibits.analysis_tables import kind_then
from reportgen.document.exhibits.library import Exhibit
from reportgen.document.exhibits.peer_tables import row_name
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.names import reference
from reportgen.document.provenance import subject
from reportgen.document.terms import term, terms
from reportgen.document.view import Headline, Rate, Variant, View
from reportgen.language.language import plain, qualified
from reportgen.language.phrases import Phrase, capitalised
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_
from reportgen.observations.extremes import End
from reportgen.observations.movement import Effect, effects
from reportgen.observations.standing import Standing

_MOST_NAMED = 3
_PARTS = {
    # Translators: This and the next five are parts of the rate, as in "1.49 for debt after tax".
    "equity": N_("equity after tax"),
    "debt": N_("debt after tax"),
    "equity_vanilla": N_("equity"),
    "debt_vanilla": N_("debt"),
    "tax_rate": N_("tax"),
    "rounding": N_("rounding"),
}


def as_sentence(words: Markup) -> Markup:
    """The user's words, with a capital and a full stop. A name such as eBay keeps its spelling."""
    text = plain(words).strip()
    if not text or words.startswith("<span lang"):
        return words
    opened = capitalised(words) if text.split()[0].islower() else words
    return opened if re.search(r"[.?!][)\"”»“’]*$", text) else opened + "."


class Naming:
    def __init__(self, view: View) -> None:
        self._view, self._language = view, view.language
        self.term, self.terms = partial(term, view), partial(terms, view)
        self.cause, self.method = partial(causes.of_effect, view), partial(causes.of_method, view)

    def subject(self, live: LiveFigure) -> Phrase:
        """Of a sentence on where a figure comes from. It is named, since the user's text may stand before it."""
        name = self._language.phrase("the estimate") if len(live.key) > 2 else self.term(live.key[1])
        return subject(self._view, live, name)

    def moves(self, moves: Iterable[tuple[str, str]]) -> Phrase:
        return self._language.joined([causes.of_quantity(self._view, self.term(name), way) for name, way in moves])

    def make_up(self, rate: Rate, deducted: bool = False) -> Markup:
        view, phrase = self._view, self._language.phrase

        def part(step: Step, is_first: bool) -> Markup:
            name = phrase(_PARTS[step.name]) if step.name in _PARTS else self.term(step.name)
            points = view.points(rate, abs(step.shown))
            if step.shown < 0:
                # Translators: This and the next two are listed in "The rate comprises {parts}, less {deductions}."
                return phrase("{points} on account of {part}", part=name, points=points).plain
            if is_first:
                return phrase("{points} percentage points for {part}", part=name, points=points).plain
            return phrase("{points} for {part}", part=name, points=points).plain

        steps = [step for step in rate.analysis.make_up if step.is_visible and (step.shown < 0) == deducted]
        return view.formats.join(part(step, step is steps[0]) for step in steps)

    def few(self, names: Iterable[object]) -> Markup:
        """Those who share an extreme."""
        listed = list(dict.fromkeys(names))
        if len(listed) <= _MOST_NAMED:
            return self._view.formats.join(listed)
        return self._language.counted(
            "{name} and {count:word} other", "{name} and {count:word} others", len(listed) - 1, name=listed[0]
        )

    def labelled(self, pairs: Iterable[tuple[object, Markup]]) -> Markup:
        """Figures with their labels, as in "4% (low) and 6% (high)"."""
        figures, labels = zip(*pairs, strict=True)
        return self._view.formats.join(
            qualified(Markup("{}").format(figure), label)
            for figure, label in zip(figures, self._language.in_sentence(labels), strict=True)
        )

    def variants(self, variants: Sequence[Variant]) -> Markup:
        """A parameter's value, or its values with their scenarios."""
        is_in_all = sum(len(each.scenarios) for each in variants) == len(self._view.calculated)
        if is_in_all and len({(each.figure.text, self._is_real(each)) for each in variants}) == 1:
            return self.with_terms(variants[0], variants[0].figure)
        has_real = any(map(self._is_real, variants))

        def told_apart(each: Variant) -> Markup:
            if has_real and not any(scenario.terms == "real" for scenario in each.scenarios):
                return self._language.say("{value} in nominal terms", value=each.figure)
            return self.with_terms(each, each.figure)

        return self.labelled((told_apart(each), each.label) for each in variants)

    def _is_real(self, variant: Variant) -> bool:
        return variant.is_real and self._view.result.record(variant.figure.key[1]).terms == "scenario"

    def with_terms(self, variant: Variant, value: object) -> Markup:
        return self._language.say("{value} in real terms", value=value) if self._is_real(variant) else escape(value)

    def with_unrounded(self, live: LiveFigure, value: Markup) -> Markup:
        quantity = live.quantity
        if quantity.unrounded is None or quantity.unrounded == quantity.value:
            return value
        before = precisely(self._view, quantity, quantity.unrounded)
        words = self._language.say("{value} ({before} before rounding)", value=value, before=before)
        return disclosing(live, "rounding", words)

    def contributions(self, rate: Rate, change: Change, raises: bool, with_unit: bool = False) -> Phrase | None:
        """Every effect in one direction, with its size. Only the first can have the unit."""
        found = [each for each in effects(change) if each.raises == raises]

        def sized(effect: Effect) -> Phrase:
            cause, size = self.cause(effect, change), escape(self._view.difference(rate, effect.step.shown))
            if with_unit and effect is found[0]:
                size = self._language.say("{effect} percentage points", effect=size)
            forms = {form: qualified(words, size) for form, words in cause.forms.items()}
            return Phrase(qualified(cause.plain, size), forms)

        return self._language.joined([*map(sized, found)]) if found else None

    def further(self) -> Markup:
        """The figures that are set beside the rate, each by its name."""
        view = self._view

        def named(each: Headline) -> Markup:
            name = each.figure.key[1]
            called = self._language.phrase("the WACC") if view.result.record(name).family else term(view, name)
            basis = Markup(": ").join(filter(None, (each.label, view.basis(each.scenario, name))))
            return self._language.phrase(
                "{name} at {value}", name=called, value=qualified(escape(each.figure), basis)
            ).plain

        return view.formats.join(map(named, view.stated_apart))

    def parts(self, parts: Sequence[LiveFigure]) -> Markup:
        return self.labelled((each, each.label) for each in parts)

    def authorities(self, found: Standing, end: End[Peer]) -> Markup:
        return self.few(row_name(self._view, found.comparison, row) for row in end.holders)

    def earlier_group(self, label: Markup) -> Phrase:
        if label.isdecimal():
            # Translators: This and the next are the {group} of "Compared with {group}".
            return self._language.phrase("the group used in {year}", year=label)
        return self._language.phrase("the earlier group ({name})", name=label)

    def factor(self, value: Decimal) -> str:
        return self._view.formats.number(value, min(decimals_of(value.normalize()), 4))

    def earlier_rates(self, rates: Iterable[HistoricRate], with_basis: bool) -> Markup:
        def described(rate: HistoricRate) -> Markup:
            label = self._language.name(rate.label or rate.scenario)
            if not with_basis:
                return label
            basis = kind_then(self._view, rate) or self._language.say("basis not given")
            is_in_basis = plain(label).casefold() in re.findall(r"\w+", plain(basis).casefold())
            return Markup(", ").join(filter(None, (None if is_in_basis else label, basis)))

        return self.labelled((self._view.as_stated(each.value), described(each)) for each in rates)

    def cite(self, *exhibits: Exhibit | str, equation: str = "") -> Phrase | None:
        """For the `see` of a sentence. It goes where the kind has no numbers."""
        language, pointer = self._language, Markup('<span class="pointer">{}</span>')
        cited = [
            language.phrase("table {number}", number=reference(each.id))
            if each.id.startswith("table")
            else language.phrase("figure {number}", number=reference(each.id))
            for each in exhibits
            if isinstance(each, Exhibit) and each
        ]
        if equation:
            cited.append(language.phrase("equation {number}", number=reference(equation)))
        if not cited:
            return None
        listed = language.joined(cited)
        # Translators: A citation at the end of a sentence that already ends with a bracket.
        second = language.phrase("; see {exhibits}", exhibits=listed).plain
        return Phrase(pointer.format(Markup(" ({})").format(listed)), {"after_bracket": pointer.format(second)})
