"""The careful colleague: a case and its result become findings. It changes nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.findings import Finding
from reportgen.model.values import in_any_language
from reportgen.review import (
    carried_over,
    dates,
    files,
    legal_form,
    market_data,
    merged,
    parameters,
    peers,
    prose,
    word_template,
)

# Only a build of the document concerned can tell that these are gone.
_OF_DOCUMENTS = (
    "translation-missing",
    "text-not-shown",
    "missing-glyph",
    "page-count",
    "revised-draft",
    "rewording-outdated",
)


def review(case: Case, result: Result, of_documents: Iterable[Finding] = ()) -> list[Finding]:
    found = [
        finding
        for part in (
            files,
            peers,
            parameters,
            carried_over,
            dates,
            market_data,
            prose,
            legal_form,
            word_template,
            merged,
        )
        for finding in part.findings(case, result)
    ]
    return list(_with_acceptances(case, list(dict.fromkeys([*found, *of_documents]))))


def _with_acceptances(case: Case, findings: list[Finding]) -> Iterator[Finding]:
    acceptances, used = case.spec.check.accept, set()
    for finding in findings:
        fitting = [
            at
            for at, each in enumerate(acceptances)
            if each.code == finding.code and each.subject in (None, finding.subject)
        ]
        used.update(fitting)
        yield replace(finding, accepted=in_any_language(acceptances[fitting[0]].reason)) if fitting else finding
    for index, acceptance in enumerate(acceptances):
        if index not in used and acceptance.code not in _OF_DOCUMENTS and not case.overrides:
            subject = f' about "{acceptance.subject}"' if acceptance.subject else ""
            message = f"No {acceptance.code} finding{subject} is left to accept."
            yield Finding(
                "unused-acceptance",
                case.places("check", "accept", index),
                acceptance.code,
                message,
                "Remove the entry, or correct its subject.",
            )
