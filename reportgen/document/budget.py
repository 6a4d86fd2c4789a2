"""Bounds the time and the memory that overriding templates use in one render."""

import sys
import time
import tracemalloc
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from reportgen import limits
from reportgen.errors import refusal

OVERRIDES = "templates/"  # how the file name of an override starts; ours are absolute


class _Meter:
    """A trace function. It counts processor time, so that a busy machine does not get a sound template refused."""

    def __init__(self) -> None:
        self._ceiling: int | None = None
        self._outermost: FrameType | None = None
        self._entered = self._spent = 0.0

    def __call__(self, frame: FrameType, event: str, argument: object) -> Any:
        file = frame.f_code.co_filename
        if not (file.startswith(OVERRIDES) and (template := frame.f_globals.get("__jinja_template__"))):
            return None
        if self._ceiling is None:  # not before it is needed: it makes everything several times slower
            tracemalloc.start()
            self._ceiling = tracemalloc.get_traced_memory()[0] + limits.TEMPLATE_BYTES
        now = time.thread_time()
        if self._outermost is None:
            self._outermost, self._entered = frame, now
        spent = self._spent + now - self._entered
        if spent > limits.TEMPLATE_SECONDS or tracemalloc.get_traced_memory()[0] > self._ceiling:
            # The place comes from the frame, since one that is returning leaves no traceback.
            raise refusal(
                f"{file}:{template.get_corresponding_lineno(frame.f_lineno)}",
                f"the template fails: it is over the limit of {limits.TEMPLATE_SECONDS} seconds "
                f"or {limits.TEMPLATE_BYTES // limits.MEGABYTE} MB. Correct it, or delete it.",
            )
        if event == "return" and frame is self._outermost:  # a yield too: our own templates go on from here
            self._outermost, self._spent = None, spent
        return self


@contextmanager
def budget() -> Iterator[None]:
    """Checks both limits at each line of an override. The clock runs in an override and in what it calls."""
    was_tracing, tracer = tracemalloc.is_tracing(), sys.gettrace()
    if isinstance(tracer, _Meter):  # one template calls another
        yield
        return
    sys.settrace(_Meter())
    try:
        yield
    finally:
        sys.settrace(tracer)
        if not was_tracing:
            tracemalloc.stop()
