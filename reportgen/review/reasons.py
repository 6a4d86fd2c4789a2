"""Judgements, large changes and peers outside the criteria, for which the documents give no reason."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.case.case import Case
from reportgen.document.slugs import slug
from reportgen.estimators.quantity import Quantity
from reportgen.findings import Finding
from reportgen.model.arithmetic import decimals_of, in_plain_words, rounded
from reportgen.review import peers
from reportgen.review.parameters import place_of

# As a share of the previous rate, so that it also serves a headline that is an amount.
_LARGE = Decimal("0.05")
_REASONED_KINDS = ("decision", "consultation", "annex", "report")


def has_words(given: object) -> bool:
    if hasattr(given, "values"):
        return any(map(has_words, given.values()))
    return bool(given and str(given).strip())


def is_dropped(case: Case, section: str, kind: str) -> bool:
    entries = (entry.rpartition(".") for entry in case.spec.sections.drop)
    return any(slug(name) == slug(section) and only in ("", kind) for only, _, name in entries)


def has_text(case: Case, section: str, kinds: Iterable[str] = _REASONED_KINDS) -> bool:
    """Whether one of the case's documents of these kinds shows its own text in the section."""
    return any(
        slug(text.section) == slug(section) and text.body.strip() and kind in (text.placement.kinds or [kind])
        for kind in kinds
        if kind in case.spec.decision.kinds and not is_dropped(case, section, kind)
        for text in case.texts
    )


def findings(case: Case, result: Result) -> Iterator[Finding]:
    if set(case.spec.decision.kinds).isdisjoint(_REASONED_KINDS):
        return
    for scenario in result.calculated:
        yield from _judgements(case, result, scenario)
    for scenario in result.deciding:
        yield from _large_changes(case, result, scenario)
    if not has_text(case, "peer-group"):
        for each in (each for each in peers.findings(case, result) if each.code == "peer-criteria"):
            message = f"{each.subject} is kept outside the criteria, and the documents give no reason."
            yield _finding(case, each.place, each.subject, message, "peer-group")


def _finding(case: Case, place: str, subject: str, message: str, section: str) -> Finding:
    remedy = f"Write the reason in text/{slug(section)}.{case.spec.decision.languages[0]}.md"
    if any(is_dropped(case, section, kind) for kind in case.spec.decision.kinds):
        remedy += f', and remove "{slug(section)}" from drop under [sections]'
    return Finding("missing-reason", place, subject, message, f"{remedy}.")


def _is_reasoned(case: Case, name: str, scenarios: Iterable[Scenario]) -> bool:
    parts = [part for each in scenarios if name in each.quantities for part in each.quantities[name].walk()]
    return any(has_words(part.reason) or has_words(part.note) for part in parts) or has_text(case, name)


def _judgement(result: Result, quantity: Quantity) -> str | None:
    """What makes the value a choice, where the case shows that it is one."""
    if quantity.origin == "midpoint":
        return "is the midpoint of a range"
    if quantity.origin != "stated" or quantity.overridden:
        return None
    column = result.peers.columns.get(quantity.name) if result.peers else None
    unused = [each for analysis in result.analyses.values() for each in analysis.unused]
    derived = [
        each.through_value for each in unused if each.through == quantity.name and each.through_value is not None
    ]
    if quantity.estimate:
        source, evidence = "its estimate is", [quantity.estimate.value]
    elif derived:
        source, evidence = "its formula gives", derived
    elif column and column.statistics:
        source, evidence = "the peers' mean is", [column.statistics.mean, column.statistics.median]
    else:
        return None
    decimals = max(decimals_of(quantity.value), quantity.decimals)
    if any(rounded(each, decimals) == quantity.value for each in evidence):
        return None
    stated, found = (in_plain_words(each, quantity.unit, decimals) for each in (quantity.value, evidence[0]))
    return f"is set at {stated} where {source} {found}"


def _judgements(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    for name, quantity in scenario.quantities.items():
        cause = name in scenario.in_use and _judgement(result, quantity)
        if cause and not _is_reasoned(case, name, [scenario]):
            message = f"{name} {cause}, and the documents give no reason."
            yield _finding(case, place_of(case, scenario, name), name, message, name)


def _large_changes(case: Case, result: Result, scenario: Scenario) -> Iterator[Finding]:
    change = result.analyses[scenario.name].change
    if not change or has_text(case, "change"):
        return
    behind = [result.scenarios[name] for name in scenario.combines] or [scenario]

    def is_large(value: Decimal) -> bool:
        return bool(value) and abs(value) >= _LARGE * abs(change.old_rate)

    def told(what: str, value: Decimal) -> str:
        points = change.unit == "percent"
        size = in_plain_words(abs(value), "number" if points else change.unit, decimals_of(value))
        verb, unit = "raises" if value > 0 else "lowers", " percentage points" * points
        return f"{what} {verb} the rate by {size}{unit}, and the documents give no reason."

    large = [step for step in change.steps if step.kind != "rounding" and is_large(step.shown)]
    of_peers = [(each, each.shown) for each in change.peer_effects if each.shown and is_large(each.shown)]
    for each, shown in of_peers:
        is_explained = each.statistics and _is_reasoned(case, each.parameters[0], behind)
        if not is_explained and not has_text(case, section := "peer-group" if each.name == "peer_group" else "method"):
            yield _finding(case, case.places("previous"), each.name, told(f"The change of {each.name}", shown), section)
    for step in large:
        # A reason for the change in the peers also explains the parameter that follows from it.
        if not is_large(step.shown - sum(shown for each, shown in of_peers if step.name in each.parameters)):
            continue
        name, message = step.name, told(f"The change of {step.name}", step.shown)
        if step.kind != "method" and any(name in each.in_use for each in behind):
            if not _is_reasoned(case, name, behind):
                yield _finding(case, place_of(case, scenario, name), name, message, name)
        elif not has_text(case, "method"):
            yield _finding(case, case.places("previous"), name, message, "method")
    if not large and not of_peers and is_large(change.difference):
        message = told("The sum of the changes", change.difference)
        yield _finding(case, case.places("previous"), "rate", message, "change")
