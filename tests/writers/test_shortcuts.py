"""The shortcuts through WeasyPrint give the pages that it gives without them."""

import subprocess
from contextlib import nullcontext

import numpy
import pytest
from PIL import Image

from reportgen.writers import pdf
from reportgen.writers.shortcuts import path_operators
from tests.support import ROOT, document, needs_pango, program


@needs_pango
def test_the_pages_are_the_same(tmp_path, monkeypatch):
    decision, words = document(ROOT / "tests/format1/nkom-2022", language="nb"), []
    for name in "with", "without":
        path = tmp_path / f"{name}.pdf"
        path.write_bytes(pdf.write_pdf(decision))
        words.append(subprocess.check_output([program("pdftotext"), "-layout", path, "-"]))
        subprocess.run([program("pdftoppm"), "-r", "50", "-gray", path, tmp_path / name], check=True)
        monkeypatch.setattr(pdf, "shortcuts", nullcontext)
    assert words[0] == words[1]
    pages = [
        [numpy.asarray(Image.open(each), int) for each in sorted(tmp_path.glob(f"{name}-*"))]
        for name in ("with", "without")
    ]
    assert len(pages[0]) > 5
    for ours, theirs in zip(*pages, strict=True):
        # A point that lies on a pixel's edge may be rounded either way.
        assert numpy.count_nonzero(abs(ours - theirs) > 32) == 0


def test_a_quadratic_curve_becomes_a_cubic_one():
    """Its control points lie two thirds of the way from each end to the old one. After Z, the pen is at the start."""
    assert path_operators("M3 0L 9 -1.5 Z Q 0 3 6 9") == "3 0 m\n9 -1.5 l\nh\n1.000000 2.000000 2.000000 5.000000 6 9 c"


@pytest.mark.parametrize(
    "outline", ["", "m1 1", "M1 1 2 2", "M1,1", "M1 1l2 2", "M1e3 1", "M1 1H5", "M1 (", "M1-2 3", "M١ 1"]
)
def test_any_other_path_is_left_to_weasyprint(outline):
    assert path_operators(outline) is None
