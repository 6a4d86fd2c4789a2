"""What a sentence calls a quantity, a cause, a holder of an extreme or an exhibit."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from markupsafe import Markup, escape

from reportgen.calculation.records import Change, HistoricRate, Peer, PeerEffect, Step
from reportgen.document.changes import SWITCHED, method_label, statistic_names
from reportgen.document.exhibits.analysis_tables import kind_then
from reportgen.document.exhibits.library import Exhibit
from reportgen.document.exhibits.peer_tables import row_name
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.names import reference
from reportgen.document.provenance import subject
from reportgen.document.view import Rate, Variant, View
from reportgen.language.language import plain, qualified
from reportgen.language.phrases import Phrase, capitalised, lowered
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_
from reportgen.model.quantities import QUANTITIES
from reportgen.observations.extremes import End
from reportgen.observations.movement import Effect
from reportgen.observations.standing import Standing

_MOST_NAMED = 3
_CAUSES = {
    # Translators: This and the next open a clause such as "… adds 0.2 percentage points". {name:bare} has no article.
    "higher": N_("a higher {name:bare}"),
    "lower": N_("a lower {name:bare}"),
    "changed": N_("the change in {name}"),
    "spread": N_("the change in how {name} varies between scenarios"),
    "elsewhere": N_("the change in {name} in another scenario"),
    "where_given": N_("the change in {name} in the scenarios that do not derive it"),
    "added": N_("the introduction of {name}"),
    "dropped": N_("the removal of {name}"),
    "removed": N_("the removal of {name}"),
    "formula": N_("a change in how {name} is calculated"),
    "judgement": N_("stating {name} instead of calculating it"),
    "earlier_judgement": N_("calculating {name} instead of stating it"),
}
_NEW_FORMULAS = {
    # Translators: This and the next open a clause too. {old} and {new} are formulas, such as "Miller's formula".
    "relevering": N_("the change from {old} to {new} for the equity beta"),
    "unlevering": N_("the change from {old} to {new} for the peers' asset betas"),
}
_FORMULAS = {
    "miller": N_("Miller's formula"),
    "practitioners": N_("the practitioners' formula"),
    "hamada": N_("Hamada's formula"),
}
_PARTS = {
    # Translators: This and the next five are parts of the rate, as in "1.49 for debt after tax".
    "equity": N_("equity after tax"),
    "debt": N_("debt after tax"),
    "equity_vanilla": N_("equity"),
    "debt_vanilla": N_("debt"),
    "tax_rate": N_("tax"),
    "rounding": N_("rounding"),
}
# "A higher inflation" and "a higher “Peers' beta”" are no English.
_WITHOUT_ARTICLE = {"higher": N_("the rise in {name}"), "lower": N_("the fall in {name}")}


def as_sentence(words: Markup) -> Markup:
    """The user's words, with a capital and a full stop. A name such as eBay keeps its spelling."""
    text = plain(words).strip()
    if not text or words.startswith("<span lang"):
        return words
    opened = capitalised(words) if text.split()[0].islower() else words
    return opened if re.search(r"[.?!][)\"”»“’]*$", text) else opened + "."


def _in_sentence(label: Markup) -> Markup:
    return lowered(label) if plain(label)[1:2].islower() else label


class Naming:
    def __init__(self, view: View) -> None:
        self._view, self._language = view, view.language

    def term(self, name: str) -> Phrase:
        """A name that the case has given stands in quotes, since we cannot decline it."""
        view, language = self._view, self._language
        record, label = view.result.record(name), view.figures.label(name)
        if record.is_own or label != view.figures.label_of(record):
            # Translators: A name that the case has given to a figure. Give it the forms that the quantities have.
            return language.phrase("“{name}”", name=label)
        if not record.phrase:
            # Translators: A name that is not declined, such as WACC. Give it the forms that hold a verb.
            return language.phrase("{name}", name=_in_sentence(label))
        found = language.phrase(record.phrase)
        return Phrase(found.plain, {"bare": _in_sentence(label), **found.forms})

    def subject(self, live: LiveFigure) -> Phrase:
        """Of a sentence on where a figure comes from. It is named, since the user's text may stand before it."""
        name = self._language.phrase("the estimate") if len(live.key) > 2 else self.term(live.key[1])
        return subject(self._view, live, name)

    def terms(self, names: Iterable[str]) -> Phrase:
        return self._language.joined([self.term(name) for name in names])

    def method(self, step: Step | PeerEffect, change: Change) -> Phrase:
        phrase = self._language.phrase
        if kind := SWITCHED.get(change.choices.get(step.name, ("", ""))):
            return phrase(_CAUSES[kind], name=phrase("Blume's adjustment of the betas"))
        if isinstance(step, PeerEffect) and step.statistics:
            old, new = statistic_names(self._view, step.statistics)
            return phrase(
                "the change from {old} to {new} for {name}", old=old, new=new, name=self.term(step.parameters[0])
            )
        if step.name == "peer_group":
            return phrase("the change in the peer group")
        if step.name in _NEW_FORMULAS:
            old, new = (phrase(_FORMULAS[each]) for each in change.choices[step.name])
            return phrase(_NEW_FORMULAS[step.name], old=old, new=new)
        return phrase("a change of method ({what})", what=_in_sentence(method_label(self._view, step, change)))

    def cause(self, effect: Effect, change: Change) -> Phrase:
        phrase = self._language.phrase
        step = effect.step
        if step.kind == "method":
            return self.method(step, change)
        if step.kind == "rounding":
            return phrase("the difference in rounding")
        if step.name in self._view.result.records or step.name in QUANTITIES:
            name = self.term(step.name)
        else:
            old = change.old_headline
            name = phrase("“{name}”", name=self._view.figures.label_of(old) if old else step.name)
        if effect.cause in _WITHOUT_ARTICLE and name.form("bare") == name.plain:
            return phrase(_WITHOUT_ARTICLE[effect.cause], name=name)
        return phrase(_CAUSES[step.kind if effect.cause == "method" else effect.cause], name=name)

    def make_up(self, rate: Rate) -> Markup:
        view = self._view

        def part(step: Step, is_first: bool) -> Markup:
            name = self._language.phrase(_PARTS[step.name]) if step.name in _PARTS else self.term(step.name)
            points = view.points(rate, step.shown)
            if is_first:
                # Translators: This and the next are listed in "Of the rate, {parts}."
                return self._language.phrase(
                    "{part} accounts for {points} percentage points", part=name, points=points
                ).plain
            return self._language.phrase("{part} for {points}", part=name, points=points).plain

        steps = [step for step in rate.analysis.make_up if step.is_visible]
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

    def parts(self, parts: Sequence[LiveFigure]) -> Markup:
        return self.labelled((each, each.label) for each in parts)

    def authorities(self, found: Standing, end: End[Peer]) -> Markup:
        return self.few(row_name(self._view, found.comparison, row) for row in end.holders)

    def factor(self, value: Decimal) -> str:
        return self._view.formats.number(value, min(decimals_of(value.normalize()), 4))

    def earlier_rates(self, rates: Iterable[HistoricRate], with_basis: bool) -> Markup:
        view = self._view
        return self.labelled(
            (
                view.as_stated(each.value),
                Markup(", ").join(
                    filter(
                        None,
                        (
                            self._language.name(each.label or each.scenario),
                            (kind_then(view, each) or self._language.say("basis not given")) if with_basis else None,
                        ),
                    )
                ),
            )
            for each in rates
        )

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
