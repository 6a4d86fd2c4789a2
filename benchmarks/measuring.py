"""One command as a new process, and how a ratio is told."""

import os
import subprocess
import sys
import time
from pathlib import Path

REPORTGEN = [sys.executable, "-m", "reportgen"]


def measure(command: list[object], folder: Path) -> tuple[float, float, float]:
    """Seconds, the megabytes of the largest process, and seconds of processor time."""
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as run:
        errors = run.stderr.read()
        _, status, usage = os.wait4(run.pid, 0)
    if status:
        raise SystemExit(errors.decode())
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, usage.ru_utime + usage.ru_stime


def report(name: str, ours: float, other: float, unit: str, target: float) -> None:
    verdict = "met" if ours / other <= target else "MISSED"
    print(f"{name}: {ours / other:.3f} ({ours:.2f} / {other:.2f} {unit}), target {target}: {verdict}", flush=True)
