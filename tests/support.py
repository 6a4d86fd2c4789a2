"""What the tests share: small cases, ways to read documents, and the outside programs."""

import copy
import re
import shutil
import subprocess
import sys
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest
from lxml import html
from pypdf import PdfReader

import reportgen
from reportgen.document.compose import compose
from reportgen.writers.pdf import load_weasyprint

ROOT = Path(__file__).resolve().parents[1]
INPUTS = ROOT / "inputs"
EXAMPLES = sorted(path.name for path in INPUTS.iterdir())
LANGUAGES = ["nb", "sv", "is", "en"]
KINDS = ["decision", "consultation", "annex", "report", "factsheet", "summary"]
# Every kind from its own example, and every language.
SAMPLES = [
    ("nkom-2022", "decision", "nb"),
    ("pts-2013", "consultation", "sv"),
    ("fst-2022", "annex", "is"),
    ("demo", "report", "en"),
    ("rme-2022", "factsheet", "nb"),
    ("demo", "summary", "is"),
    ("demo", "summary", "multilingual"),
]
COMMAND = [sys.executable, "-m", "reportgen"]

# By hand: the cost of equity is 3 + 0.8 × 5 = 7, and the WACC before tax (0.6 × 7 + 0.4 × 4.5 × 0.8) / 0.8 = 7.05.
PARAMETERS = {
    "risk_free_rate": '"3 %"',
    "equity_risk_premium": '"5 %"',
    "equity_beta": "0.8",
    "gearing": '"40 %"',
    "debt_premium": '"150 bp"',
    "tax_rate": '"20 %"',
}
PEERS = "name,rating,gearing (%),equity_beta\nAlpha,A,30,0.70\nBravo,BBB,40,0.80\nCharlie,BB+,56,0.96\n"
WITH_PEERS = '[peers]\nfile = "peers.csv"\nsource = "Synthetic"\n'

BLOCKS = "h1 h2 h3 h4 h5 h6 p li dt dd tr caption figcaption div figure"
MARKS = dict.fromkeys(BLOCKS.split(), ("¶", "¶")) | dict.fromkeys(("th", "td"), ("", " | "))
MARKS |= {"sub": ("_{", "}"), "sup": ("^{", "}"), "footnote": (" (footnote: ", ")"), "br": (" ", "")}


def case_text(more="", decision="", year=2026, **parameters):
    """The parameters start on line 7. One that is None is left out."""
    lines = [f"{name} = {value}" for name, value in (PARAMETERS | parameters).items() if value is not None]
    head = ["format = 1", "[decision]", 'authority = "Test Authority"', f"year = {year}", decision, "[parameters]"]
    return "\n".join([*head, *lines, more, ""])


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def values(case, scenario="base"):
    return {name: each.value for name, each in reportgen.calculate(case).scenarios[scenario].quantities.items()}


def to_places(value, like):
    return Decimal(value).quantize(Decimal(like), ROUND_HALF_UP)


def refusal_of(action, *arguments, **options):
    with pytest.raises(reportgen.InputError) as caught:
        action(*arguments, **options)
    return str(caught.value)


def document(path, kind="decision", language="en"):
    case = reportgen.load(path)
    return compose(case, reportgen.calculate(case), kind, language)


def words(element):
    """The text with single spaces, no-break ones too."""
    return " ".join(html.tostring(element, method="text", encoding="unicode", with_tail=False).split())


def lines_of(doc):
    """A line for each block and table row, with formulas and charts by their wording."""
    body = copy.deepcopy(doc.body)
    for each in body.xpath(".//math | .//img"):
        wording = each.get("alttext") or each.get("alt")
        each.clear(keep_tail=True)
        each.text = f"[{wording}]"
    for each in body.iter():
        before, after = MARKS.get("footnote" if "footnote" in each.classes else each.tag, ("", ""))
        each.text, each.tail = before + (each.text or ""), after + (each.tail or "")
    return [line for block in words(body).split("¶") if (line := block.strip(" |"))]


def text_of(path, kind="decision", language="en"):
    return words(document(path, kind, language).body)


def built(path, extension, out, kind="decision", language="en"):
    return reportgen.build(path, out, kinds=[kind], languages=[language], formats=[extension]).files[0]


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}")
    return path


def program(*names):
    if not (found := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip(f"needs {names[0]} on the PATH")
    return found


def has_pango():
    try:
        return bool(load_weasyprint())
    except reportgen.InputError:
        return False


needs_pango = pytest.mark.skipif(not has_pango(), reason="needs the Pango library")


def pdf_pages(path):
    if sys.platform == "win32":  # where Poppler is seldom installed
        return [re.sub(r"\s+", " ", page.extract_text()) for page in PdfReader(path).pages]
    text = subprocess.run([program("pdftotext"), path, "-"], capture_output=True, check=True).stdout.decode()
    return [re.sub(r"\s+", " ", page) for page in text.split("\f")[:-1]]


def convert(paths, extension, out):
    """Through LibreOffice, with a profile of its own that makes it calculate every formula on opening."""
    profile = out / "profile"
    write_files(
        profile,
        {
            "user/registrymodifications.xcu": '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
            '<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode">'
            "<value>0</value></prop></item></oor:items>"
        },
    )
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", extension, "--outdir", out]
    subprocess.run([program("soffice"), *options, *paths], capture_output=True, check=True)
    return [out / f"{path.stem}.{extension}" for path in paths]
