"""Loads WeasyPrint with Pango: the system's, or the one in a wheel that pip installs on Windows and macOS."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from reportgen.errors import Problem, Unavailable

INSTALL_PANGO = """no PDF was written, since the Pango library is missing. No other format needs it. To get it:
  Linux:    sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0   (or: sudo dnf install pango)
  macOS:    brew install pango, or pip install gstreamer-libs in reportgen's environment
  Windows:  pip install gstreamer-libs in reportgen's environment. It needs a Python for x64, also on an ARM machine"""


@cache
def load_weasyprint() -> ModuleType:
    routes: list[contextlib.AbstractContextManager[None]] = [contextlib.nullcontext()]
    routes += [_libraries_in(wheel)] if (wheel := _wheel()) else []
    # On Windows, other programs put parts of other versions on the PATH.
    for route in reversed(routes) if os.name == "nt" else routes:
        try:
            with route, contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice
                return import_module("weasyprint")
        except OSError:
            for name in [name for name in sys.modules if name.startswith("weasyprint.")]:
                del sys.modules[name]
    raise Unavailable(Problem("pdf", INSTALL_PANGO))


def _wheel() -> Path | None:
    found = find_spec("gstreamer_libs")
    return Path(found.origin).parent if found and found.origin else None


@contextlib.contextmanager
def _libraries_in(wheel: Path) -> Iterator[None]:
    """WeasyPrint asks for each library by several names, and gets the wheel's or none, so that no two versions mix.

    The search path cannot do this: macOS reads it only when a program starts.
    """
    from cffi import FFI

    folder, usual = wheel / ("bin" if os.name == "nt" else "lib"), FFI.dlopen

    def dlopen(ffi: FFI, name: str, flags: int = 0) -> Any:
        for path in folder / name, folder / f"{name}.dll":
            if path.is_file():
                return usual(ffi, str(path), flags)
        raise OSError(f"{name} is not in {folder}")

    if sys.platform == "win32":
        os.add_dll_directory(str(folder))  # for the libraries that these need in turn
    else:  # the wheel's Fontconfig would look in the folder in which it was compiled
        os.environ.setdefault("FONTCONFIG_PATH", str(wheel / "etc/fonts"))
    FFI.dlopen = dlopen
    try:
        yield
    finally:
        FFI.dlopen = usual
