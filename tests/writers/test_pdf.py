import hashlib
import io
import json
import os
import re
import shutil
import subprocess

import pytest
from PIL import Image
from pypdf import PdfReader

import reportgen
from tests.support import (
    COMMAND,
    INPUTS,
    KINDS,
    LANGUAGES,
    SAMPLES,
    WITH_PEERS,
    built,
    needs_pango,
    pdf_pages,
    program,
    refusal_of,
    shared,
    write_files,
)

pytestmark = needs_pango


@pytest.fixture(scope="module")
def pdfs(tmp_path_factory):
    out = tmp_path_factory.mktemp("pdfs")
    return {(kind, language): built(INPUTS / case, "pdf", out, kind, language) for case, kind, language in SAMPLES}


OWN_TEXT = """A *[link](https://example.org)*, $x^2$, a note[^a] and [a long link WORDS](https://example.org).

[^a]: See [section](#method) and $y$.

# A heading[^b]

[^b]: Its note.

#### A level is skipped

- One
  - Two

> 1. Quoted

| | B |
|---|---|
| x[^c] | |

[^c]: In a cell.

![Clear](clear.png "A caption")

![Grey](grey.png)

![Print](print.jpg)

![Drawn](drawn.svg)
""".replace("WORDS", "that goes on " * 12)
DRAWING = """<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><linearGradient id="g">
<stop stop-color="red"/><stop offset="1" stop-opacity="0.3"/></linearGradient>
<rect width="90" height="30" fill="url(#g)" opacity="0.5"/><text y="20" opacity="0.5">Text</text></svg>"""


def own_material():
    files = {"text/background.en.md": OWN_TEXT, "drawn.svg": DRAWING, "theme.toml": 'logo = "logo.jpg"'}
    for name, mode in {"clear.png": "RGBA", "grey.png": "L", "print.jpg": "CMYK", "logo.jpg": "RGB"}.items():
        Image.new(mode, (40, 20)).save(saved := io.BytesIO(), "PNG" if name.endswith("png") else "JPEG")
        files[name] = saved.getvalue()
    return files


def test_every_kind_in_every_language_is_archival_and_accessible(pdfs, make_case, tmp_path):
    validator = shared("tools/validate-pdf")
    program("java")
    files = [*pdfs.values(), built(make_case("[output]\nderivation = true", own_material(), "own"), "pdf", tmp_path)]
    files += reportgen.build(make_case(), tmp_path, kinds=KINDS, languages=LANGUAGES, formats=["pdf"], jobs=2).files
    verdicts = subprocess.run(["bash", validator, *files], capture_output=True, text=True)
    assert verdicts.stdout.count(" PASS") == 2 * len(files), verdicts.stdout + verdicts.stderr


def test_only_our_own_fonts_are_embedded(pdfs):
    for path in pdfs.values():
        listed = subprocess.run([program("pdffonts"), path], capture_output=True, text=True).stdout.splitlines()[2:]
        assert listed and all(re.match(r"\w+\+Source-S(ans|erif)", line) for line in listed), listed


def test_page_counts(pdfs):
    counts = {key: len(PdfReader(path).pages) for key, path in pdfs.items()}
    assert counts["summary", "is"] == counts["summary", "multilingual"] == 1
    assert 2 <= counts["factsheet", "nb"] <= 4


def test_the_smallest_fact_sheet_has_two_pages(make_case, tmp_path):
    assert len(PdfReader(built(make_case(), "pdf", tmp_path, "factsheet")).pages) == 2


def test_a_summary_shrinks_to_one_page_or_is_refused(make_case, tmp_path):
    def summary(paragraphs):
        return built(make_case(files={"text/summary.en.md": "Words.\n\n" * paragraphs}), "pdf", tmp_path, "summary")

    assert len(PdfReader(summary(14)).pages) == 1
    assert "does not fit on one page" in refusal_of(summary, 80)


def test_title_language_bookmarks_and_the_attached_result(pdfs):
    reader = PdfReader(pdfs["decision", "nb"])
    assert (reader.metadata.title, reader.trailer["/Root"]["/Lang"]) == ("Kalkulatorisk rente (WACC) 2022", "nb")
    assert "1 Bakgrunn" in [each.title for each in reader.outline if not isinstance(each, list)]
    result = json.loads(reader.attachments["result.json"][0])
    assert result["version"] == reportgen.__version__
    assert result["inputs"]["peers.csv"] == hashlib.sha256((INPUTS / "nkom-2022/peers.csv").read_bytes()).hexdigest()


def test_the_contents_give_the_right_page_and_each_page_its_head_and_number(pdfs):
    pages = pdf_pages(pdfs["decision", "nb"])
    first = subprocess.run(["pdftotext", "-layout", "-l", "1", pdfs["decision", "nb"], "-"], capture_output=True)
    number, page = re.search(r"(\d+) +Følsomhet +(\d+)", first.stdout.decode()).groups()
    assert f"{number} Følsomhet" in pages[int(page) - 1]
    assert all(f"Side {at} av {len(pages)}" in text and "(Nkom)" in text for at, text in enumerate(pages, 1))


def test_a_draft_is_marked_on_every_page(pdfs):
    assert all("Utkast" in page for page in pdf_pages(pdfs["consultation", "sv"]))


def test_footnotes_stand_on_their_page_and_table_headers_repeat(make_case, tmp_path):
    text = "".join(f"{'Some words. ' * (20 + n * 7 % 23)}call{n}x[^{n}]\n\n[^{n}]: note{n}x\n\n" for n in range(150))
    peers = "name,gearing (%)\n" + "".join(f"Firm{n},40\n" for n in range(45))
    pages = pdf_pages(
        built(make_case(WITH_PEERS, {"text/background.en.md": text, "peers.csv": peers}), "pdf", tmp_path)
    )
    assert [re.findall(r"call(\d+)x", page) for page in pages] == [re.findall(r"note(\d+)x", page) for page in pages]
    assert all(f"call{n}x{n + 1}" in "".join(pages) for n in range(150)), "a call has left its word"
    assert sum(page.count("call") for page in pages) == 150
    assert "Firm44" in pages[-1] and "Firm0 " not in pages[-1] and "Company" in pages[-1]


def test_a_line_that_just_fits_is_not_broken_after_its_first_word(make_case, tmp_path):
    debt_beta = '{ value = 0.1, source = "NNA" }'
    path = built(make_case(equity_beta=None, asset_beta=0.5, debt_beta=debt_beta), "pdf", tmp_path)
    lines = subprocess.run([program("pdftotext"), path, "-"], capture_output=True).stdout.decode().splitlines()
    assert "The" not in lines


def test_the_derivation_is_an_optional_appendix(make_case, tmp_path):
    last = pdf_pages(built(make_case("[output]\nderivation = true"), "pdf", tmp_path))[-2:]
    assert "Appendix B Derivation of the rate" in " ".join(last)


def test_css_that_cannot_be_used_fails_the_build(make_case, tmp_path):
    case = make_case(files={"templates/styles/house.css": "p { colr: red }"})
    assert "colr" in refusal_of(built, case, "pdf", tmp_path, "summary")


def test_a_second_build_from_another_folder_gives_the_same_bytes(tmp_path):
    contents = []
    for jobs, zone in ("1", "UTC"), ("2", "Pacific/Auckland"):
        case = shutil.copytree(INPUTS / "demo", tmp_path / jobs / "demo")
        formats = [f"--format={each}" for each in ("pdf", "html", "docx", "xlsx", "json")]
        command = [*COMMAND, "build", case, "--kind=decision", "--lang=nb", "--jobs", jobs, *formats]
        subprocess.run(command, cwd=case.parent, env=os.environ | {"TZ": zone}, check=True, capture_output=True)
        contents.append({path.name: hashlib.sha256(path.read_bytes()).digest() for path in case.parent.glob("out/*")})
    assert len(contents[0]) == 5
    assert contents[0] == contents[1]


def test_without_pango_html_still_builds_and_the_message_says_what_to_install(make_case, tmp_path):
    write_files(tmp_path, {"weasyprint.py": "raise OSError('cannot load library libpango-1.0-0')"})

    def build(*options):
        command = [*COMMAND, "build", make_case(), *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    failed = build()
    assert failed.returncode == 2 and "Traceback" not in failed.stderr
    assert all(word in failed.stderr for word in ("Pango", "Linux", "macOS", "Windows"))
    assert [path.name for path in tmp_path.glob("out/*")] == ["case-decision-en.html"]
    assert build("--format=html").returncode == 0


@pytest.mark.parametrize("address", ["administration@regulations.example", "https://regulations.example/consultation"])
def test_an_address_is_never_hyphenated(make_case, tmp_path, address):
    text = "".join(f"{'In it. ' * n}{address} is ours.\n\n" for n in range(8, 18))
    pages = pdf_pages(built(make_case(files={"text/background.en.md": text}), "pdf", tmp_path))
    assert "".join(pages).replace(" ", "").count(address) == 10
