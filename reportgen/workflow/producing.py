"""One document in all its formats, in memory. This is the unit that runs in parallel."""

import gc
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.document.compose import compose
from reportgen.document.exhibits.chart import DataChart
from reportgen.document.tree import Document
from reportgen.errors import Problem, Problems, Unavailable
from reportgen.findings import Finding
from reportgen.workflow.helpers import Helpers
from reportgen.workflow.plan import RESULT_FORMATS, Task
from reportgen.writers.seal import sealed


@dataclass
class Product:
    files: dict[str, bytes] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    unavailable: list[Problem] = field(default_factory=list)


def produce(case: Case, result: Result, task: Task, helpers: Helpers | None = None) -> Product:
    """`helpers` that have nothing else to do draw the charts and formulas."""
    if "weasyprint" in sys.modules:
        gc.collect()  # the pages of the PDF before are cyclic garbage, and large
    product, problems = Product(), Problems()
    with problems.gathering():
        has_charts = "xlsx" in task.formats and (case.comparisons or any("chart(" in text.body for text in case.texts))
        is_needed = has_charts or set(task.formats) - set(RESULT_FORMATS)
        document = compose(case, result, task.kind, task.language) if is_needed else None
        for extension in task.formats:
            name = task.file_name(case, extension)
            try:
                if document and extension not in RESULT_FORMATS:
                    product.files[name] = _of_document(extension, document, helpers)
                else:
                    product.files[name] = _of_result(extension, case, result, task, document.called if document else [])
            except Unavailable as error:
                product.unavailable += error.problems
        product.findings = document.findings if document else []
    product.problems = problems.found
    return product


def _of_document(extension: str, document: Document, helpers: Helpers | None) -> bytes:
    if extension == "html":
        from reportgen.writers.html import write_html

        return write_html(document)
    if extension == "docx":
        from reportgen.writers.word import write_docx

        return sealed(write_docx(document))
    from reportgen.writers.pdf import write_pdf

    return write_pdf(document, helpers.start if helpers else None)


def _of_result(extension: str, case: Case, result: Result, task: Task, charts: Sequence[DataChart]) -> bytes:
    if extension == "json":
        return result.to_json().encode()
    from reportgen.language.language import Language
    from reportgen.writers.workbook import write_xlsx

    return sealed(write_xlsx(result, Language(case, task.language), case.theme.style.accent, charts))
