"""What documents call the steps from the previous rate, and how that rate differs in kind from the new one."""

from collections.abc import Iterable
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.records import Change, PeerEffect, Step
from reportgen.document.bases import is_real, kind_of
from reportgen.document.view import Rate, View
from reportgen.estimators.peers import PeerStatistic
from reportgen.language.phrases import Phrase
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_

_OF_QUANTITY = {
    "redefined": N_("{name} (new value and method)"),
    "elsewhere": N_("{name} (in another scenario)"),
    "where_given": N_("{name} (in the scenarios that do not derive it)"),
    "added": N_("{name} (added)"),
    "dropped": N_("{name} (removed)"),
    "formula": N_("{name} (calculated in another way)"),
    "removed": N_("{name} (no longer used)"),
    "judgement": N_("{name} (stated instead of calculated)"),
    "earlier_judgement": N_("{name} (calculated instead of stated)"),
}
_OF_METHOD = {
    "relevering": N_("Formula for relevering"),
    "unlevering": N_("Formula for unlevering"),
    "compounding": N_("Link between real and nominal rates"),
    "form": N_("Form of the WACC"),
    "blume": N_("Blume's adjustment"),
    "peer_group": N_("Members of the peer group"),
    "basis": N_("Basis of the rate"),
    "together": N_("Method and parameters together"),
}
_STATISTICS = {
    # Translators: This and the next three are statistics of the peers, as in "the change from the mean to the median".
    "mean": N_("the mean"),
    "median": N_("the median"),
    "weighted": N_("the mean weighted by “{weights}”"),
    "percentile": N_("percentile {at}"),
}
# Blume's adjustment is on or off.
SWITCHED = {("off", "on"): "added", ("on", "off"): "dropped"}
_CHOICES = {
    "miller": N_("Miller"),
    "practitioners": N_("practitioners"),
    "hamada": N_("Hamada"),
    "fisher": N_("Fisher"),
    "additive": N_("addition"),
}


def statistic_names(view: View, statistics: Iterable[PeerStatistic]) -> list[Phrase]:
    return [
        view.language.phrase(
            _STATISTICS[each.statistic],
            at=view.formats.number(each.at or 0, decimals_of(each.at or Decimal(0))),
            weights=view.column_label(each.by, view.result.peers.columns) if each.by and view.result.peers else "",
        )
        for each in statistics
    ]


def method_label(view: View, step: Step | PeerEffect, change: Change) -> Markup:
    say, choices = view.language.say, change.choices.get(step.name, ("", ""))
    if isinstance(step, PeerEffect) and step.statistics:
        before, after = (each.plain for each in statistic_names(view, step.statistics))
        return view.figures.label(step.parameters[0]) + ", " + say("from {old} to {new}", old=before, new=after)
    if choices in SWITCHED:
        return say(_OF_QUANTITY[SWITCHED[choices]], name=say(_OF_METHOD[step.name]))
    old, new = map(_CHOICES.get, choices)
    detail = say("from {old} to {new}", old=say(old), new=say(new)) if old and new else Markup()
    return Markup(", ").join(filter(None, (say(_OF_METHOD[step.name]), detail)))


def step_label(view: View, step: Step, change: Change) -> Markup:
    say, figures = view.language.say, view.figures
    if step.kind == "rounding":
        return say("Rounding")
    if step.kind == "method":
        return method_label(view, step, change)
    is_gone = step.kind == "removed" and change.old_headline
    name = figures.label_of(change.old_headline) if is_gone and change.old_headline else figures.label(step.name)
    return say(_OF_QUANTITY[step.kind], name=name) if step.kind in _OF_QUANTITY else name


def earlier_kind(view: View, rate: Rate) -> tuple[Markup, Markup] | None:
    """The kinds of the previous rate and of the new one, where they differ."""
    change, record, terms = rate.analysis.change, view.result.record(rate.scenario.headline), rate.scenario.terms
    if not change or not (old := change.old_headline):
        return None
    was_real, now_real = is_real(old, change.old_terms), is_real(record, terms)
    if (old.name, old.basis, was_real) == (record.name, record.basis, now_real):
        return None
    is_told = view.tells_terms or was_real != now_real
    before = kind_of(view.language, old, view.figures.label_of(old), change.old_terms, is_told)
    after = kind_of(view.language, record, rate.figure.label, terms, is_told)
    return (before, after) if before != after else None
