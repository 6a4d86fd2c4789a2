"""What a document lacks to have legal form. Only a case with a jurisdiction is asked."""

from collections.abc import Iterator
from datetime import date

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.findings import Finding
from reportgen.review import reasons

_APPEAL = {
    "appeal_to": ("to whom an appeal lies", '"..."'),
    "appeal_via": ("where it is sent", '"..."'),
    "appeal_weeks": ("the time limit", "3"),
    "appeal_from": ("from when the time runs", '"..."'),
}


def findings(case: Case, result: Result) -> Iterator[Finding]:
    decision = case.spec.decision
    if not decision.jurisdiction:
        return
    for kind in decision.kinds:
        if kind in ("decision", "consultation"):
            yield from _legal_basis(case, kind)
            yield from _date(case, kind)
    if "decision" in decision.kinds:
        yield from _appeal(case)
        yield from _signatory(case)
    yield from reasons.findings(case, result)


def _legal_basis(case: Case, kind: str) -> Iterator[Finding]:
    decision = case.spec.decision
    is_in_section = decision.legal_basis and not reasons.is_dropped(case, "legal-basis", kind)
    if not (reasons.has_words(decision.under) or is_in_section or reasons.has_text(case, "legal-basis", [kind])):
        yield Finding(
            "missing-legal-basis",
            case.places("decision"),
            "under",
            "No provision is cited for the power to set the rate.",
            'Add under = "..." to [decision], with the provision.',
        )


def _date(case: Case, kind: str) -> Iterator[Finding]:
    decision, consultation = case.spec.decision, case.spec.consultation
    if decision.date if kind == "decision" else consultation.date:
        return
    # The example must not be out of order with the case's other dates.
    if kind == "decision":
        later = [day for day in (decision.in_force, decision.applies_from) if isinstance(day, date)]
        example = min(later, default=max(consultation.deadline or date.min, date(decision.year, 12, 31)))
    else:
        example = min(filter(None, (consultation.deadline, decision.date, date(decision.year, 1, 1))))
    remedy = f"Add date = {example} to [{kind}], with the right day."
    yield Finding("missing-date", case.places(kind), kind, f"The {kind} has no date.", remedy)


def _dropped(case: Case, code: str, section: str) -> Finding:
    message = f'The decision is left without its section "{section}".'
    return Finding(code, case.places("sections", "drop"), section, message, "Remove it from drop under [sections].")


def _appeal(case: Case) -> Iterator[Finding]:
    decision = case.spec.decision
    if reasons.is_dropped(case, "appeal", "decision"):
        yield _dropped(case, "missing-appeal", "appeal")
        return
    given = [key for key in (*_APPEAL, "appeal_under") if reasons.has_words(getattr(decision, key))]
    # We cannot read free text, and it may say that there is no appeal.
    if not given and (reasons.has_words(decision.appeal) or reasons.has_text(case, "appeal", ["decision"])):
        return
    # In Iceland an appeal usually goes straight to the body that hears it.
    lacking = [key for key in _APPEAL if key not in given and (key, decision.jurisdiction) != ("appeal_via", "IS")]
    if lacking:
        untold = ", ".join(_APPEAL[key][0] for key in lacking)
        message = f"The notice of appeal lacks: {untold}." if given else "The decision has no notice of appeal."
        lines = " and ".join(f"{key} = {_APPEAL[key][1]}" for key in lacking)
        remedy = f"Add {lines} to [decision], each on its own line and with what your law says."
        yield Finding("missing-appeal", case.places("decision", *given[:1]), "appeal", message, remedy)


def _signatory(case: Case) -> Iterator[Finding]:
    if reasons.is_dropped(case, "signature", "decision"):
        yield _dropped(case, "missing-signatory", "signature")
    elif not any(reasons.has_words(each.name or each.title) for each in case.spec.decision.signatories):
        yield Finding(
            "missing-signatory",
            case.places("decision", "signatories"),
            "signature",
            "Nobody is named to sign the decision.",
            'Write signatories = [{ name = "...", title = "..." }] in [decision].',
        )
