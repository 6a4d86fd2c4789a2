"""An author at work in the running preview, whom `run.py` times in turns with the cold builds. For Linux."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from benchmarks.measuring import REPORTGEN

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
