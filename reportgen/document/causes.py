"""What a sentence calls the cause of a change: a parameter that has moved, or a new method."""

from reportgen.calculation.records import Change, PeerEffect, Step
from reportgen.document.changes import SWITCHED, method_label, statistic_names
from reportgen.document.terms import in_sentence, quoted, term
from reportgen.document.view import View
from reportgen.language.phrases import Phrase
from reportgen.model.messages import N_
from reportgen.model.quantities import QUANTITIES
from reportgen.observations.movement import Effect

_CAUSES = {
    # Translators: This and the next open a clause such as "… adds 0.2 percentage points". {name:bare} has no article.
    "higher": N_("a higher {name:bare}"),
    "lower": N_("a lower {name:bare}"),
    "changed": N_("the change in {name}"),
    "spread": N_("the change in how {name} varies between scenarios"),
    "single": N_("the move to a single value for {name}"),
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
# "A higher inflation" and "a higher “Peers' beta”" are no English.
_WITHOUT_ARTICLE = {"higher": N_("the rise in {name}"), "lower": N_("the fall in {name}")}


def of_quantity(view: View, name: Phrase, kind: str) -> Phrase:
    is_without_article = kind in _WITHOUT_ARTICLE and "bare" not in name.forms
    return view.language.phrase((_WITHOUT_ARTICLE if is_without_article else _CAUSES)[kind], name=name)


def of_method(view: View, step: Step | PeerEffect, change: Change) -> Phrase:
    phrase = view.language.phrase
    if kind := SWITCHED.get(change.choices.get(step.name, ("", ""))):
        return of_quantity(view, phrase("Blume's adjustment of the betas"), kind)
    if isinstance(step, PeerEffect) and step.statistics:
        old, new = statistic_names(view, step.statistics)
        return phrase(
            "the change from {old} to {new} for {name}", old=old, new=new, name=term(view, step.parameters[0])
        )
    if step.name == "together":
        return phrase("the interplay of the new method and the new values")
    if step.name == "peer_group":
        return phrase("the change in the peer group")
    if step.name in _NEW_FORMULAS:
        old, new = (phrase(_FORMULAS[each]) for each in change.choices[step.name])
        return phrase(_NEW_FORMULAS[step.name], old=old, new=new)
    return phrase("a change of method ({what})", what=in_sentence(method_label(view, step, change)))


def of_effect(view: View, effect: Effect, change: Change) -> Phrase:
    step, old = effect.step, change.old_headline
    if step.kind == "method":
        return of_method(view, step, change)
    if step.kind == "rounding":
        return view.language.phrase("the difference in rounding")
    if step.name in view.result.records or step.name in QUANTITIES:
        name = term(view, step.name)
    else:
        name = quoted(view, view.figures.label_of(old) if old else step.name)
    return of_quantity(view, name, step.kind if effect.cause == "method" else effect.cause)
