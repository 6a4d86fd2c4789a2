"""`draft.json`: the result that `freeze` stored when the draft went out."""

import json
import os
from contextlib import suppress

from pydantic import BaseModel, ValidationError

from reportgen.case.case import StoredResult
from reportgen.case.facts import Decision
from reportgen.case.folder import Folder
from reportgen.case.schema import CaseFile
from reportgen.errors import InputError, refusal
from reportgen.model.record import Record
from reportgen.model.values import Text, in_any_language
from reportgen.patterns import deferred
from reportgen.reading.files import decode, read_bytes
from reportgen.reading.grid import folded

DRAFT_FILE = "draft.json"
# With those that `freeze --replace` has set aside.
DRAFT_FILES = deferred(r"draft(-\d+)?\.json")
DAMAGED = (
    "Restore it from a backup, or save the attachment result.json of the consultation's PDF under this name. "
    "If there was no draft, move the file out of the case."
)


def is_previous_case(spec: CaseFile, folder: Folder) -> bool:
    """A case may use that name for last time's result."""
    return bool(spec.previous and folder.root / spec.previous.case.replace("\\", "/") == folder.root / DRAFT_FILE)


def load_draft(spec: CaseFile, folder: Folder) -> StoredResult | None:
    if not os.path.lexists(folder.root / DRAFT_FILE) or is_previous_case(spec, folder):
        return None
    content = folder.read(DRAFT_FILE, DRAFT_FILE)
    try:
        return StoredResult(DRAFT_FILE, decode(content, DRAFT_FILE)[0])
    except InputError:
        raise refusal(DRAFT_FILE, f"the file is damaged, or is no draft that reportgen stored. {DAMAGED}") from None


class _Records(BaseModel):
    records: dict[str, Record] = {}


def drafted_records(folder: Folder) -> dict[str, Record]:
    """The quantities of the draft, and of those that it replaced. Damage is reported where the draft is used."""
    found: dict[str, Record] = {}
    for name in filter(DRAFT_FILES.fullmatch, folder.names("draft*.json")):
        with suppress(InputError, ValidationError):
            content = read_bytes(folder.locate(name, name), name)
            found |= _Records.model_validate_json(decode(content, name)[0]).records
    return found


def _versions(*texts: Text | None) -> set[str]:
    return {folded(each) for text in texts if text for each in ([text] if isinstance(text, str) else text.values())}


def _differ(first: set[str], second: set[str]) -> bool:
    return bool(first and second and first.isdisjoint(second))


def check_identity(spec: CaseFile, then: Decision) -> None:
    """A folder that was copied by hand brings another decision's draft with it."""
    now = spec.decision
    name = ", ".join(filter(None, (in_any_language(then.authority), then.reference, str(then.year))))
    if spec.consultation.draft_of == name:
        return
    if then.year != now.year:
        cause = f"this is a draft for {then.year}, and the case is for {now.year}"
    elif _differ(_versions(then.authority, then.short_name), _versions(now.authority, now.short_name)):
        cause = f"this is a draft of another authority, {in_any_language(then.authority)}"
    elif _differ(_versions(then.subject), _versions(now.subject)) and not (
        then.reference and then.reference == now.reference
    ):
        cause = f"this is a draft on another subject, {in_any_language(then.subject or '')}"
    else:
        return
    raise refusal(
        DRAFT_FILE,
        f"{cause}. If it belongs to another case, move it out of this one. "
        f"If it is this decision's draft, add draft_of = {json.dumps(name, ensure_ascii=False)} under [consultation].",
    )
