"""The running preview against cold builds: `python -m benchmarks.preview [ROUNDS]`, on Linux."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from statistics import median
from urllib.request import ProxyHandler, build_opener

from benchmarks.measuring import REPORTGEN, measure

TEXT_EDIT, PDF, WHAT_IF, WHAT_IF_PAGE = "text edit", "PDF after a text edit", "what-if", "what-if with its page"


class Author:
    """Does to a running preview what its page does. No edit and no tried value is ever repeated."""

    def __init__(self, case: Path, address: str, process: int) -> None:
        self._case, self._address, self._process, self._numbers = case, address, process, count(1)
        self._open = build_opener(ProxyHandler({})).open

    def fetch(self, path: str) -> bytes:
        with self._open(self._address + path) as response:
            return response.read()

    def edit_text(self) -> None:
        word = f"Edit{next(self._numbers)}"
        with (self._case / "text/background.nb.md").open("a", encoding="utf-8") as text:
            text.write(f"\n{word}\n")
        assert word.encode() in self.fetch("decision/nb")

    def pdf_after_edit(self) -> None:
        self.edit_text()
        assert self.fetch("decision/nb.pdf").startswith(b"%PDF")

    def what_if(self) -> str:
        query = f"?set=risk_free_rate%3D{2 + next(self._numbers) / 50:.2f}%25"
        assert b"percentage points" in self.fetch(f"rate{query}")
        return query

    def what_if_with_page(self) -> None:
        assert b'class="draft"' in self.fetch(f"decision/nb{self.what_if()}")

    def _processor_seconds(self) -> float:
        fields = Path(f"/proc/{self._process}/stat").read_text("utf-8").rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def _pause(self) -> None:
        """Until the server has tidied up, as it has when a person acts next."""
        before = None
        while before != (before := self._processor_seconds()):
            time.sleep(0.15)

    def timed(self, action: Callable[[], object]) -> tuple[float, float]:
        """Seconds by the clock, and of the server's processor time."""
        self._pause()
        start, used = time.perf_counter(), self._processor_seconds()
        action()
        return time.perf_counter() - start, self._processor_seconds() - used

    def round(self) -> dict[str, tuple[float, float]]:
        times = {WHAT_IF: self.timed(self.what_if), WHAT_IF_PAGE: self.timed(self.what_if_with_page)}
        self.fetch("decision/nb")  # back to the saved values
        return times | {TEXT_EDIT: self.timed(self.edit_text), PDF: self.timed(self.pdf_after_edit)}


@contextmanager
def author_at_work(case: Path, folder: Path) -> Iterator[Author]:
    copy = shutil.copytree(case, folder / "preview")
    command = [*REPORTGEN, "serve", copy, "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            author = Author(copy, server.stdout.readline().strip(), server.pid)
            author.fetch("decision/nb")
            yield author
        finally:
            server.terminate()


def preview_seconds(case: Path, folder: Path, rounds: int) -> dict[str, float]:
    """The median of each action by the clock."""
    with author_at_work(case, folder) as author:
        runs = [author.round() for _ in range(rounds)]
    return {name: median(run[name][0] for run in runs) for name in runs[0]}


def main(rounds: int, folder: Path) -> None:
    from benchmarks.run import TYPST

    root = Path(__file__).resolve().parents[1]
    case, runs = root / "tests/format1/nkom-2022", defaultdict(list)
    compileall.compile_dir(root / "reportgen", quiet=1)
    os.environ["PYTHONPATH"] = str(root)  # the cold builds run in another folder
    measure([sys.executable, root / "benchmarks/rivals.py", case, "nb", folder], folder)
    cold = {
        "Typst": [sys.executable, "-c", TYPST],
        "cold PDF": [*REPORTGEN, "build", case, "--format=pdf", "--lang=nb"],
    }
    with author_at_work(case, folder) as author:
        for _ in range(rounds):  # in turns, so that a busy minute touches all alike
            for name, times in author.round().items():
                runs[name].append(times)
            for name, command in cold.items():
                runs[name].append(measure(command, folder)[::2])
    for ours, other, target in (
        (PDF, "Typst", 1.5),
        (WHAT_IF, "cold PDF", 0.05),
        (WHAT_IF_PAGE, "cold PDF", 0.05),
        (TEXT_EDIT, "cold PDF", 0.1),
    ):
        for at, kind in enumerate(("clock", "processor")):
            mine, theirs = (median(run[at] for run in runs[name]) for name in (ours, other))
            verdict = "met" if mine <= target * theirs else "MISSED"
            print(f"{ours} / {other}, {kind}: {mine / theirs:.3f} ({mine:.2f} / {theirs:.2f} s), {target} {verdict}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 5, Path(scratch))
