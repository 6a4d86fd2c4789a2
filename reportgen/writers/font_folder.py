"""The folder into which WeasyPrint copies the fonts of one PDF, for Fontconfig to read."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from reportgen.errors import Problem, Unavailable

_PREFIX = "reportgen-fonts-"
_ABANDONED_SECONDS = 3600


@contextmanager
def font_configuration() -> Iterator[Any]:
    from weasyprint.text.fonts import FontConfiguration

    parent = _ascii_folder() if sys.platform == "win32" else tempfile.gettempdir()
    # Windows cannot delete a font that is in use, so a later build does.
    for earlier in Path(parent).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - earlier.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(earlier, ignore_errors=True)
    configuration = FontConfiguration()
    configuration._folder = folder = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=parent))
    try:
        yield configuration
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _ascii_folder() -> str:
    """Where a letter such as ø is in the path, as it is for many users, Fontconfig silently takes another font."""
    usual = tempfile.gettempdir()
    for folder in usual, _short_name(usual), os.environ.get("PROGRAMDATA", ""), os.environ.get("PUBLIC", ""):
        if folder and folder.isascii() and _can_hold_folders(folder):
            return folder
    remedy = "Set TEMP to a folder whose path has only the letters A to Z."
    raise Unavailable(Problem("pdf", f"no PDF was written, since fonts cannot be read from {usual}. {remedy}"))


def _short_name(folder: str) -> str:
    """The MS-DOS name, which not every disk keeps."""
    import ctypes

    name = ctypes.create_unicode_buffer(1024)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetShortPathNameW(folder, name, len(name))
    return name.value


def _can_hold_folders(folder: str) -> bool:
    """Where it cannot, `mkdtemp` would try without end."""
    trial = Path(folder, f"{_PREFIX}{os.urandom(4).hex()}")
    try:
        trial.mkdir()
        trial.rmdir()
    except OSError:
        return False
    return True
