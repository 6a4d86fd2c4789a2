"""Pango and the fonts are found on a machine without administrator's rights."""

import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdf
import pytest

from reportgen.writers.pdf import write_pdf
from tests.support import ROOT, document, needs_pango, write_files

# As on a Mac without Homebrew: no library is found by its name alone.
WITHOUT_SYSTEM_PANGO = """
import cffi, os, sys
usual = cffi.FFI.dlopen
cffi.FFI.dlopen = lambda ffi, name, flags=0: usual(ffi, name if os.path.isabs(name) else "/none/" + name, flags)
from reportgen.writers.pango import load_weasyprint
weasyprint = load_weasyprint()
print(weasyprint.urls.__name__, len(weasyprint.HTML(string="Text").render().pages))
"""
MAC_NAMES = {
    "libgobject-2.0.so": "libgobject-2.0.0.dylib",
    "libpango-1.0.so": "libpango-1.0.dylib",
    "libharfbuzz.so": "libharfbuzz.0.dylib",
    "libfontconfig.so": "libfontconfig.1.dylib",
    "libpangoft2-1.0.so": "libpangoft2-1.0.dylib",
}


@needs_pango
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's libraries, which stand in for the wheel's")
def test_the_wheel_serves_where_the_system_has_no_pango(tmp_path):
    def load():
        command = [sys.executable, "-c", WITHOUT_SYSTEM_PANGO]
        return subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)

    assert b"the Pango library is missing" in load().stderr
    wheel = write_files(tmp_path / "gstreamer_libs", {"__init__.py": "", "lib/.keep": ""})
    loaded = [Path(word) for word in Path("/proc/self/maps").read_text().split() if word.startswith("/")]
    for linux, mac in MAC_NAMES.items():
        (wheel / "lib" / mac).symlink_to(next(path for path in loaded if path.name.startswith(linux)))
    assert load().stdout.split() == [b"weasyprint.urls", b"1"]


@needs_pango
def test_a_user_with_a_nordic_name_gets_our_fonts(make_case, tmp_path, monkeypatch):
    home = write_files(tmp_path / "Bjørn Čuonjá", {"reportgen-fonts-yesterday/font": ""})
    os.utime(home / "reportgen-fonts-yesterday", (0, 0))
    monkeypatch.setattr(tempfile, "tempdir", str(home))
    (page,) = pypdf.PdfReader(io.BytesIO(write_pdf(document(make_case(), "summary")))).pages
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert fonts and all("+Source-S" in font for font in fonts)
    # Windows keeps this build's fonts until the next.
    assert not (home / "reportgen-fonts-yesterday").exists() and len(list(home.iterdir())) <= (os.name == "nt")
