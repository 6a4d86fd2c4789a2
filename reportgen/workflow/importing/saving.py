"""Tries the new files in memory, and then adds all of them to the case or none."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.folder import Folder
from reportgen.case.texts import load_texts
from reportgen.document.compose import compose
from reportgen.errors import InputError, Problem, Problems, refusal
from reportgen.workflow.importing.sections import kinds_of
from reportgen.workflow.publishing import publish


def try_out(case: Case, result: Result, files: Mapping[str, bytes], language: str, source: str) -> None:
    folder, problems = Folder(case.folder.root, case.folder.allowed, unsaved=files), Problems()
    with problems.gathering():
        trial = replace(case, folder=folder, texts=load_texts(folder, case.theme.languages, problems))
        for kind in dict.fromkeys([*case.spec.decision.kinds, *kinds_of(case)]):
            compose(trial, result, kind, language)
    if problems.found:
        cause = "with its text the case would not build, so nothing was written. Mend or remove this in Word:"
        raise InputError(Problem(source, cause), *problems.found)


def add_files(files: Mapping[str, bytes], root: Path) -> None:
    for name in files:
        if os.path.lexists(root / name):
            raise refusal(str(root / name), "it exists, so nothing was written. Move it away, and import again.")
    publish(files, root)
