"""What ten times the rows of a named table cost: `python -m benchmarks.tables [ROUNDS [JOB...]]`, on Linux."""

import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.cases import write_case
from benchmarks.measuring import REPORTGEN, measure, report

SIZES = 1_000, 10_000
TARGET = 12
JOBS = {"calc": ["calc"]} | {each: ["build", f"--format={each}"] for each in ("html", "xlsx", "docx", "pdf")}


def report_tables(rounds: int, folder: Path, names: Sequence[str] = tuple(JOBS)) -> None:
    cases = [write_case(folder / f"rows{size}", rows=size) for size in SIZES]
    for name in names:
        runs = [[measure([*REPORTGEN, *JOBS[name], case], folder) for case in cases] for _ in range(rounds)]
        # A long run meets more of other work on the machine than a short one, so the clock would mislead.
        for at, unit in (2, "s of processor time"), (1, "MB"):
            usual, large = (median(run[size][at] for run in runs) for size in (0, 1))
            report(f"{SIZES[1]} / {SIZES[0]} rows, {name}", large, usual, unit, TARGET)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        report_tables(int(sys.argv[1]) if sys.argv[1:] else 1, Path(scratch), sys.argv[2:] or tuple(JOBS))
