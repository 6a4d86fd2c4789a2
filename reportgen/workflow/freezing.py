"""Stores a case's result as its draft."""

import os
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from reportgen import limits, resources
from reportgen.calculation.calculate import Progress, calculate
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.commands import command
from reportgen.case.draft import DRAFT_FILE, is_previous_case
from reportgen.errors import refusal
from reportgen.reading.files import read_bytes
from reportgen.workflow.publishing import publish


@dataclass(frozen=True)
class Frozen:
    path: Path
    result: Result
    set_aside: Path | None = None
    was_stored: bool = False


def freeze_case(case: Case, replace: bool = False, progress: Progress | None = None) -> Frozen:
    """`case` is loaded without its draft, so that a damaged one can be replaced."""
    root = case.folder.root
    target = root / DRAFT_FILE
    if root.is_relative_to(resources.EXAMPLES):
        raise refusal(case.name, f"a shipped example is never changed. Copy it: reportgen new mine --from {case.name}")
    if is_previous_case(case.spec, case.folder):
        raise refusal(case.places("previous", "case"), f"{DRAFT_FILE} is the name for the draft. Rename that file.")
    result = calculate(case, progress=progress)
    # The draft had no responses, whatever the case holds by now.
    consultation = result.consultation.model_copy(update={"responses": (), "responses_file": None})
    files = {DRAFT_FILE: result.model_copy(update={"consultation": consultation}).to_json().encode()}
    if len(files[DRAFT_FILE]) > limits.FILE_BYTES:
        limit = limits.FILE_BYTES // limits.MEGABYTE
        raise refusal(DRAFT_FILE, f"it would be over the limit of {limit} MB. Keep less in [tables] and [series].")
    aside = None
    if os.path.lexists(target):
        earlier = read_bytes(case.folder.locate(DRAFT_FILE, DRAFT_FILE), DRAFT_FILE)
        if earlier == files[DRAFT_FILE]:
            return Frozen(target, result, was_stored=True)
        if not replace:
            raise refusal(
                str(target),
                "a draft is already frozen, and the decision is compared with it. If a new draft has gone out in its "
                f"place, run: {command('freeze', case.path, '--replace', allowed=case.folder.allowed)}",
            )
        aside = next(path for number in count(1) if not os.path.lexists(path := root / f"draft-{number}.json"))
        files = {aside.name: earlier, **files}
    publish(files, root)
    return Frozen(target, result, aside)
