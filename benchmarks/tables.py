"""What ten times the rows of a named table cost: `python -m benchmarks.tables [ROUNDS]`, on Linux."""

import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.cases import write_case
from benchmarks.measuring import REPORTGEN, measure

SIZES = 1_000, 10_000
TARGET = 12


def report_tables(rounds: int, folder: Path) -> None:
    cases = [write_case(folder / f"rows{size}", rows=size) for size in SIZES]
    jobs = {"calc": ["calc"]} | {each: ["build", f"--format={each}"] for each in ("html", "xlsx", "docx", "pdf")}
    for name, job in jobs.items():
        runs = [[measure([*REPORTGEN, *job, case], folder) for case in cases] for _ in range(rounds)]
        for at, unit in enumerate(("s", "MB")):
            usual, large = (median(run[size][at] for run in runs) for size in (0, 1))
            verdict = "met" if large / usual <= TARGET else "MISSED"
            measured = f"{large / usual:.2f} ({large:.2f} / {usual:.2f} {unit})"
            print(f"{SIZES[1]} / {SIZES[0]} rows, {name}: {measured}, target {TARGET}: {verdict}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        report_tables(int(sys.argv[1]) if sys.argv[1:] else 1, Path(scratch))
