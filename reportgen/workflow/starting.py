"""A new case folder, from an example."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tomlkit

from reportgen import resources
from reportgen.calculation.calculate import calculate
from reportgen.case.case import Case
from reportgen.case.loading import CASE_FILE, load_case
from reportgen.errors import refusal, suggestion
from reportgen.workflow.publishing import write_failure
from reportgen.workflow.staging import staging_in

_STORED_PREVIOUS = "previous.json"


@contextmanager
def new_folder(target: Path) -> Iterator[Path]:
    """A folder to fill, which takes the target's place only when it is complete."""
    try:
        if os.path.lexists(target) and not (target.is_dir() and not any(target.iterdir())):
            raise refusal(str(target), "it already exists, and nothing is overwritten. Name a new or empty folder.")
        parent = target.resolve().parent
        parent.mkdir(parents=True, exist_ok=True)
        with staging_in(parent) as staging:
            draft = staging / "case"
            yield draft
            if not target.exists():
                draft.rename(target)
            for entry in list(draft.iterdir()) if draft.exists() else ():
                shutil.move(entry, target / entry.name)
    except OSError as error:
        raise write_failure(target, error) from None


def start_case(target: Path, example: str) -> None:
    if example not in resources.example_names():
        raise refusal(
            f"--from {example}", f"there is no such example. {suggestion(example, resources.example_names())}"
        )
    case = load_case(resources.EXAMPLES / example)
    with new_folder(target) as draft:
        # Without the package's permissions, which may be read-only.
        for source in (path for path in case.folder.root.rglob("*") if path.is_file()):
            copy = draft / source.relative_to(case.folder.root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(source.read_bytes())
        if isinstance(case.previous, Case) and not case.previous.path.is_relative_to(case.folder.root):
            # The copy must stand alone, so it gets the earlier example as a stored result.
            (draft / _STORED_PREVIOUS).write_text(calculate(case.previous).to_json(), "utf-8")
            settings = tomlkit.parse((draft / CASE_FILE).read_text("utf-8"))
            settings["previous"]["case"] = _STORED_PREVIOUS
            (draft / CASE_FILE).write_text(tomlkit.dumps(settings), "utf-8")
