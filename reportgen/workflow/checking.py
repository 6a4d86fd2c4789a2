"""A check reviews the case and writes its documents in memory, so that it finds all that a build would."""

from reportgen.calculation.calculate import Progress, calculate
from reportgen.case.case import Case
from reportgen.document.compose import compose
from reportgen.errors import Problems
from reportgen.findings import Finding
from reportgen.review import review
from reportgen.workflow.plan import make_plan


def check_case(case: Case, progress: Progress | None = None) -> list[Finding]:
    result, problems = calculate(case, progress=progress), Problems()
    in_documents: list[Finding] = []
    for task in make_plan(case):
        with problems.gathering():
            in_documents += compose(case, result, task.kind, task.language).findings
    problems.raise_any()
    return review(case, result, in_documents)
