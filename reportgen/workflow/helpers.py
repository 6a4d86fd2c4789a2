"""Other processes that take part of a build. They are spawned, which works alike on Linux, macOS and Windows."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, Self, TypeVar

from reportgen.errors import refusal

Answer = TypeVar("Answer")


def collect_seldom() -> None:
    """Layout makes millions of objects that stay in use, and the usual threshold scans them again and again."""
    gc.set_threshold(1_000_000, 5, 5)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process stops its helpers
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_seldom()


def _end_with_parent() -> None:
    """A process that is killed cannot stop its helpers, and they would wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class Helpers:
    def __init__(self, count: int) -> None:
        self._others = set(multiprocessing.active_children())
        self._pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _prepare)

    def start(self, function: Callable[..., Answer], *arguments: Any) -> Callable[[], Answer]:
        """Starts the call, and returns what waits for its answer."""
        future = self._pool.submit(function, *arguments)

        def wait() -> Answer:
            try:
                return future.result()
            except BrokenProcessPool:
                raise refusal(
                    "build", "a helper process stopped, perhaps for lack of memory. Retry with --jobs 1."
                ) from None

        return wait

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown(cancel_futures=True)
