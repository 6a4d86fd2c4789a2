"""The public functions. Each imports its stages when it is called, so that `calc` never pays for a PDF."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from reportgen.calculation.calculate import calculate as _calculate
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.loading import load_case
from reportgen.findings import Finding
from reportgen.model.arithmetic import working_precision

PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Built:
    files: tuple[Path, ...]
    findings: tuple[Finding, ...]


def load(
    path: PathLike, *, overrides: Mapping[str, object] | Iterable[str] = (), allow: Iterable[PathLike] = ()
) -> Case:
    """Reads and validates a case. Raises `InputError` with every fault.

    `overrides` is `--set`: {"tax_rate": "25 %"} or ["low.gearing=30%"]. `allow` names more folders that it may read.
    """
    texts = (
        [f"{key}={value}" for key, value in overrides.items()] if isinstance(overrides, Mapping) else _listed(overrides)
    )
    folders = [allow] if isinstance(allow, str | os.PathLike) else allow
    with working_precision():
        return load_case(Path(path), texts, [Path(folder).resolve() for folder in folders])


def calculate(case: Case | PathLike) -> Result:
    """Every quantity of every scenario, with its derivation, and the analyses."""
    return _calculate(_loaded(case))


def check(case: Case | PathLike) -> list[Finding]:
    """What a careful colleague would point out, with the accepted findings marked."""
    from reportgen.workflow.checking import check_case

    with working_precision():
        return check_case(_loaded(case))


def build(
    case: Case | PathLike,
    out: PathLike = "out",
    *,
    kinds: Iterable[str] = (),
    languages: Iterable[str] = (),
    formats: Iterable[str] = (),
    jobs: int = 1,
    progress: Callable[[str], None] | None = None,
) -> Built:
    """Writes the documents into `out`: all of them, or none. What is not given is as on the command line.

    More than one job starts processes, so a script then needs `if __name__ == "__main__":`.
    """
    from reportgen.workflow.building import build_case
    from reportgen.workflow.plan import make_plan

    case = _loaded(case)
    plan = make_plan(case, _listed(kinds), _listed(languages), _listed(formats))
    with working_precision():
        files, findings = build_case(case, plan, Path(out), jobs, progress or (lambda _: None))
    return Built(tuple(files), tuple(findings))


def _loaded(case: Case | PathLike) -> Case:
    return case if isinstance(case, Case) else load(case)


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
