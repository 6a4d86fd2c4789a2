"""A build: calculate, make every file in memory, and only then replace what is on the disk."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.calculation.calculate import calculate
from reportgen.case.case import Case
from reportgen.errors import InputError
from reportgen.findings import Finding
from reportgen.shells import quoted
from reportgen.workflow.helpers import Helpers
from reportgen.workflow.plan import Task
from reportgen.workflow.publishing import check_folder, publish
from reportgen.writers.pictures import prepare_to_draw

if TYPE_CHECKING:
    from reportgen.workflow.producing import Product


def build_case(
    case: Case, plan: Sequence[Task], out: Path, jobs: int, progress: Callable[[str], None]
) -> tuple[list[Path], list[Finding]]:
    check_folder(out)
    # A helper takes a second to start, which only a PDF or a long list earns back.
    has_pdf = any("pdf" in task.formats for task in plan)
    jobs = min(jobs, max(2, len(plan))) if has_pdf or len(plan) > 8 else 1
    with ExitStack() as stack:
        helpers = stack.enter_context(Helpers(jobs - 1)) if jobs > 1 else None
        if helpers:
            for _ in range(jobs - 1):
                helpers.start(prepare_to_draw)
        from reportgen.review import review  # after the helpers are on their way
        from reportgen.workflow.producing import produce

        result = calculate(case, progress=progress)

        def products() -> Iterator[tuple[Task, "Product"]]:
            away = {
                task: helpers.start(produce, case, result, task)
                for at, task in enumerate(plan)
                if helpers and at % jobs
            }
            for task in plan:
                if task not in away:
                    yield task, produce(case, result, task, helpers if len(plan) == 1 else None)
            yield from ((task, wait()) for task, wait in away.items())

        made: dict[Task, Product] = {}
        progress(f"Building {len(plan)} document(s) from {case.name}")
        for task, product in products():
            if product.problems:
                raise InputError(*product.problems)
            made[task] = product
            progress(f"[{len(made)}/{len(plan)}] {task.kind}, {task.language}")
    files = {name: content for task in plan for name, content in made[task].files.items()}
    findings = review(case, result, [finding for task in plan for finding in made[task].findings])
    written = publish(files, out, lambda kept: progress(_set_aside(case, kept))) if files else []
    if unavailable := [problem for product in made.values() for problem in product.unavailable]:
        for line in (*(each for each in findings if not each.accepted), *(f"Wrote {path}" for path in written)):
            progress(str(line))
        raise InputError(*unavailable)
    return written, findings


def _set_aside(case: Case, kept: Path) -> str:
    said = f"{kept}: this file was edited after it was built, so it is set aside under this name."
    if kept.suffix != ".docx":
        return f"{said} The new workbook is made from the case alone."
    return f"{said} To take the edits into the case, run: reportgen merge {quoted(case.path.parent)} {quoted(kept)}"
