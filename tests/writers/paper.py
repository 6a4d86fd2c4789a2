"""Measures of real PDFs, taken with Poppler and so independent of the layout engine."""

import io
import subprocess
from itertools import groupby
from typing import NamedTuple

from lxml import html
from PIL import Image
from pypdf import PdfReader

from reportgen.case.theme import Style
from tests.support import program

MM = 72 / 25.4
MARGINS = Style().margins
WIDE_PEERS = (
    "name,country,rating,gearing (%),equity_beta,asset_beta,debt_premium (bp),risk_free_rate (%),tax_rate (%),"
    "market_value,net_debt\nAlphabetical Networks,Liechtenstein,BBB,30,0.70,0.50,120,1.25,22,1234567890,123456789\n"
)


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float


def words_by_page(path):
    found = subprocess.run([program("pdftotext"), "-bbox", path, "-"], capture_output=True, check=True).stdout
    return [
        [Word(word.text, *(float(word.get(side)) for side in ("xmin", "ymin", "xmax", "ymax"))) for word in page]
        for page in html.fromstring(found).iter("page")
    ]


def lines_by_page(path):
    """Without the running head and the foot."""
    found = subprocess.run([program("pdftotext"), "-layout", path, "-"], capture_output=True, check=True).stdout
    pages = [page.splitlines() for page in found.decode().split("\f")[:-1]]
    lines = [[" ".join(line.split()) for line in page if line.strip()] for page in pages]
    return [page[bool(at) : -1] for at, page in enumerate(lines)]


def gaps(path):
    """For each page, its tallest band without ink, as a part of the height between the margins."""
    command = [program("pdftoppm"), "-r", "36", "-gray", path]
    stream, found = io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout), []
    for _ in PdfReader(path).pages:
        _, (width, height), _ = stream.readline(), map(int, stream.readline().split()), stream.readline()
        page = Image.frombytes("L", (width, height), stream.read(width * height))
        rows = range(round(MARGINS.top * MM / 2), height - round(MARGINS.bottom * MM / 2))
        is_blank = [page.crop((0, y, width, y + 1)).getextrema()[0] > 250 for y in rows]
        found.append(max(len(list(band)) for blank, band in groupby(is_blank) if blank) / len(rows))
    return found
