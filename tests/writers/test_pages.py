"""How the PDF's pages are filled and broken."""

import io
import random
import re
import subprocess

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.support import (
    PEERS,
    WITH_PEERS,
    built,
    case_text,
    needs_pango,
    pdf_pages,
    program,
    shared,
    write_files,
)
from tests.writers.paper import MARGINS, MM, WIDE_PEERS, gaps, lines_by_page, words_by_page

pytestmark = needs_pango

PARTS = 18


def picture(height):
    Image.new("L", (500, height), 128).save(saved := io.BytesIO(), "PNG")
    return saved.getvalue()


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """Sections of text with footnotes, and tables and pictures of many heights."""
    chance, text, files = random.Random(1), "", {}
    for n in range(PARTS):
        text += f"## Part{n}x\n\nOne line opens it.\n\n"
        if chance.random() < 0.5:
            files[f"{n}.png"] = picture(chance.randrange(150, 480))
            text += f'![Grey]({n}.png "Picture{n}x")\n\n'
        else:
            rows = "".join(f"| row{n}x{row} | {row} |\n" for row in range(chance.randrange(4, 22)))
            text += f'{{{{ caption("Caption{n}x") }}}}\n\n| Head{n}x | Value |\n|---|---|\n{rows}\n'
        text += f"{'Some words. ' * chance.randrange(20, 70)}call{n}x[^{n}]\n\n[^{n}]: note{n}x {'and so on ' * n}\n\n"
    files |= {"case.toml": case_text(decision='reference = "26/0417"'), "text/background.en.md": text}
    folder = write_files(tmp_path_factory.mktemp("crowded"), files)
    return built(folder, "pdf", folder / "out")


def test_no_page_but_the_last_is_more_than_a_quarter_empty(crowded):
    assert max(gaps(crowded)[:-1]) <= 0.25


def test_exhibits_that_move_are_all_there_once_and_in_order(crowded):
    text = " ".join(pdf_pages(crowded))
    for label, caption in ("Table", "Caption"), ("Figure", "Picture"):
        numbers = [int(each) for each in re.findall(rf"{label} (\d+) {caption}", text)]
        assert numbers == list(range(1, len(numbers) + 1))
    places = {int(found[1]): found.start() for found in re.finditer(r"(?:Caption|Picture)(\d+)x", text)}
    assert sorted(places) == list(range(PARTS))
    assert all(place > text.rindex(f"Part{n}x") for n, place in places.items()), "an exhibit has moved backwards"
    assert any(place > text.index(f"call{n}x") for n, place in places.items()), "nothing had to move"


def test_a_split_table_repeats_its_head_and_leaves_no_row_alone(crowded):
    for page in pdf_pages(crowded):
        for n in {*re.findall(r"(?:row|Head|Caption)(\d+)x", page)}:
            assert f"Head{n}x" in page and page.count(f"row{n}x") >= 2


def test_footnotes_stay_with_their_calls_among_moving_exhibits(crowded):
    pages = pdf_pages(crowded)
    assert [re.findall(r"call(\d+)x", page) for page in pages] == [re.findall(r"note(\d+)x", page) for page in pages]
    assert re.findall(r"call(\d+)x", " ".join(pages)) == [str(n) for n in range(PARTS)]


def test_no_heading_ends_a_page_with_one_line(crowded):
    for lines in lines_by_page(crowded)[1:]:
        text = re.split(r"\n\d+ ?note", "\n".join(lines))[0]
        assert not re.search(r"Part\d+x(\n.*)?\Z", text)


def test_long_contents_fit_the_first_page_and_the_reference_heads_the_others(crowded):
    first, *others = words_by_page(crowded)
    assert "Sensitivity" in [word.text for word in first]
    assert all(any(word.text == "26/0417" and word.bottom < MARGINS.top * MM for word in page) for page in others)


def test_pages_with_moved_exhibits_are_archival_and_accessible(crowded):
    program("java")
    verdicts = subprocess.run(["bash", shared("tools/validate-pdf"), crowded], capture_output=True, text=True)
    assert verdicts.stdout.count(" PASS") == 2, verdicts.stdout + verdicts.stderr


def test_contents_too_long_for_two_columns_list_the_chapters(make_case, tmp_path):
    text = "".join(f"## Part{n}x\n\nWords.\n\n" for n in range(90))
    first = pdf_pages(built(make_case(files={"text/background.en.md": text}), "pdf", tmp_path))[0]
    assert "Sensitivity" in first and "Part89x" not in first


@pytest.mark.parametrize("paragraphs", [0, 12, 24])
def test_a_signature_has_text_above_it(make_case, tmp_path, paragraphs):
    appeal = "Appeal within a month.\\n\\n" * (paragraphs + 1)
    case = make_case(decision=f'appeal = "{appeal}"\nsignatories = [{{ title = "Undersigned" }}]')
    assert "Appeal within" in next(page for page in pdf_pages(built(case, "pdf", tmp_path)) if "Undersigned" in page)


@pytest.mark.parametrize(("peers", "turns"), [(PEERS, False), (WIDE_PEERS, True)], ids=["narrow", "wide"])
def test_a_page_turns_only_for_a_table_that_needs_it(make_case, tmp_path, peers, turns):
    pages = PdfReader(built(make_case(WITH_PEERS, {"peers.csv": peers}), "pdf", tmp_path)).pages
    assert [page.mediabox.width > page.mediabox.height for page in pages] == [False] * (len(pages) - 1) + [turns]


def test_a_narrow_table_is_narrow_and_text_is_not_hyphenated(make_case, tmp_path):
    text = "| Year | Lastcolumn |\n|---|---|\n| 2020 | 1 |\n\n" + "Swisscom og regnskapsåret i Telekommunikasjon. " * 60
    path = built(make_case(files={"text/background.nb.md": text}), "pdf", tmp_path, language="nb")
    words = [word for page in words_by_page(path) for word in page]
    assert next(word.right for word in words if word.text == "Lastcolumn") < 0.6 * 210 * MM
    assert [sum(word.text.startswith(each) for word in words) for each in ("Swisscom", "Telekommunikasjon")] == [60, 60]


@pytest.mark.parametrize("paragraphs", [15, 17, 18])
def test_contents_that_would_only_start_on_the_first_page_stand_whole_on_the_next(make_case, tmp_path, paragraphs):
    texts = {"text/in-brief.en.md": "Words.\n\n" * paragraphs, "text/background.en.md": "## Part\n\nWords.\n\n" * 9}
    path = built(make_case(files=texts, decision="date = 2026-05-12"), "pdf", tmp_path)
    assert "Glossary" in next(page for page in pdf_pages(path) if "Contents" in page)
    assert "Date 12 May 2026" in lines_by_page(path)[0], "a page that is made again keeps its labels in place"


def test_a_table_that_is_a_little_too_wide_is_set_smaller_and_not_in_parts(make_case, tmp_path):
    head = "name,wacc_pre_tax,risk_free_rate,equity_risk_premium,gearing,debt_premium,asset_beta,year"
    others = f"{head}\nDe förenade nederländerna,6%,3%,5%,40%,1%,0.5,2025\n"
    case = make_case('[[comparisons]]\nfile = "others.csv"', {"others.csv": others})
    assert " ".join(pdf_pages(built(case, "pdf", tmp_path, language="sv"))).count("Placering ") == 1


@pytest.mark.parametrize("height", [420, 520, 620])
def test_a_page_that_is_filled_anew_keeps_each_symbol_by_its_meaning(make_case, tmp_path, height):
    text = '![Grey](tall.png "Tall")\n\n' + "Some words.\n\n" * 12
    case = make_case(WITH_PEERS, {"peers.csv": PEERS, "tall.png": picture(height), "text/peer-group.en.md": text})
    assert "ERP Equity risk premium" in [line for page in lines_by_page(built(case, "pdf", tmp_path)) for line in page]
