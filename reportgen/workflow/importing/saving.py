"""Tries the new files in memory, and then adds all of them to the case or none."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen import limits
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.folder import Folder
from reportgen.case.texts import load_texts
from reportgen.document.compose import compose
from reportgen.errors import InputError, Problem, Problems, refusal
from reportgen.workflow.importing.sections import kinds_of
from reportgen.workflow.publishing import write_failure
from reportgen.workflow.staging import staging_in


@dataclass(frozen=True)
class _WithFiles(Folder):
    added: Mapping[str, bytes] = field(default_factory=dict)

    def read(self, name: str, place: str, limit: int = limits.FILE_BYTES) -> bytes:
        if name not in self.added:
            return super().read(name, place, limit)
        if len(self.added[name]) > limit:
            raise refusal(name, f"the file is over the limit of {limit // limits.MEGABYTE} MB. Import less at a time.")
        return self.added[name]

    def names(self, pattern: str) -> list[str]:
        return sorted([*super().names(pattern), *(name for name in self.added if name.startswith("text/"))])


def try_out(case: Case, result: Result, files: Mapping[str, bytes], language: str, source: str) -> None:
    folder, problems = _WithFiles(case.folder.root, case.folder.allowed, added=files), Problems()
    with problems.gathering():
        trial = replace(case, folder=folder, texts=load_texts(folder, case.theme.languages, problems))
        for kind in dict.fromkeys([*case.spec.decision.kinds, *kinds_of(case)]):
            compose(trial, result, kind, language)
    if problems.found:
        cause = "with its text the case would not build, so nothing was written. Mend or remove this in Word:"
        raise InputError(Problem(source, cause), *problems.found)


def add_files(files: Mapping[str, bytes], root: Path) -> None:
    added: list[Path] = []
    target = root
    try:
        with staging_in(root) as staging:
            for number, content in enumerate(files.values()):
                (staging / str(number)).write_bytes(content)
            for number, name in enumerate(files):
                target = root / name
                if os.path.lexists(target):
                    raise refusal(str(target), "it exists, so nothing was written. Move it away, and import again.")
                if not target.parent.resolve().is_relative_to(root.resolve()):
                    raise refusal(
                        str(target.parent), "it leads out of the case, so nothing was written. Make it a folder."
                    )
                if not target.parent.is_dir():
                    target.parent.mkdir()
                    added.append(target.parent)
                added.append(target)
                (staging / str(number)).rename(target)
    except BaseException as error:
        for path in reversed(added):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        if isinstance(error, OSError):
            raise write_failure(target, error) from None
        raise
