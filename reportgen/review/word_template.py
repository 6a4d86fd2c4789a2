"""What the authority's Word template would leave empty, or carry over from an old letter."""

from collections.abc import Iterator

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.word_template.record import ADDRESSED_KINDS, HEAD
from reportgen.findings import Finding

# A letter does well without the others.
_NEEDED = ("reference", "date", "recipients")


def findings(case: Case, result: Result) -> Iterator[Finding]:
    decision = result.decision
    letters = [kind for kind in decision.kinds if kind in ADDRESSED_KINDS]
    for template in case.theme.word_templates.values():
        for remark in template.remarks:
            yield Finding("word-template", template.file, *remark)
        wanted = {fact for field in template.fields if letters or field.story != HEAD for fact in field.facts}
        for fact in (each for each in _NEEDED if each in wanted):
            for kind in letters if fact == "recipients" else decision.kinds:
                table = "consultation" if (kind, fact) == ("consultation", "date") else "decision"
                if not getattr(getattr(result, table), fact):
                    message = f"The template has a place for the {fact}, which is left empty."
                    yield Finding("word-template", template.file, fact, message, f"Add {fact} under [{table}].")
