"""Equations and captions as Word itself wants them."""

import pytest

from tests.support import built, case_text, convert, pdf_pages, write_files
from tests.writers.word_files import find, schema_errors

FORMULAS = [
    r"\binom{81}{82} + \frac{83}{84}",
    r"\begin{aligned} a &= 85 + c \\ d + e &= 86 \end{aligned}",
    r"y = \begin{cases} 87 & x > 0 \\ 88 \end{cases}",
    r"\sum_{i=89}^{90} 91 x_i + 92",
    r"\left| 93 \right| + \underline{94} + \sqrt{} + \int_0 x",
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    text = "".join(f"$${each}$$\n\n" for each in FORMULAS)
    folder = write_files(tmp_path_factory.mktemp("case"), {"case.toml": case_text(), "text/background.en.md": text})
    return built(folder, "docx", folder / "out")


def test_the_sdk_accepts_the_formulas_and_libreoffice_reads_them(path, tmp_path):
    assert schema_errors(path) == []
    assert "¿" not in " ".join(pdf_pages(convert([path], "pdf", tmp_path)[0]))


def test_a_binomial_has_brackets_and_no_bar(path):
    assert find(path, "//m:d/m:e/m:f[m:fPr/m:type/@m:val='noBar']//m:t/text()") == ["81", "82"]
    assert find(path, "//m:f[not(m:fPr)][m:num//m:t='83']/m:den//m:t/text()") == ["84"]


def test_aligned_lines_meet_at_their_signs(path):
    lines = "//m:m[.//m:t='85']"
    assert find(path, f"{lines}//m:mcJc/@m:val") == ["right", "left"]
    cells = ["".join(cell.itertext()).replace("\u200b", "") for cell in find(path, f"{lines}/m:mr/m:e")]
    assert cells == ["a", "=85+c", "d+e", "=86"]


def test_cases_have_one_brace_and_even_rows(path):
    assert find(path, "//m:d[m:e/m:m//m:t='87']/m:dPr/*/@m:val") == ["{", ""]
    assert len(find(path, "//m:m[.//m:t='87']/m:mr/m:e")) == 4


def test_a_sum_has_its_limits_and_holds_only_its_term(path):
    parts = ["".join(find(path, f"//m:nary[.//m:t='90']/m:{slot}//m:t/text()")) for slot in ("sub", "sup", "e")]
    assert parts == ["i=89", "90", "91xi"]


def test_a_numbered_equation_is_displayed_in_a_table_without_borders(path):
    tables = "//w:tbl[w:tr/w:tc[3]//w:instrText[contains(., 'SEQ Equation')]]"
    assert len(find(path, tables)) == len(find(path, f"{tables}/w:tr/w:tc[2]/w:p[not(w:r)]/m:oMathPara")) > 1
    assert find(path, f"{tables}//w:tblStyle | {tables}//w:tblBorders | //w:p[m:oMath][w:r/w:tab]") == []
    assert find(path, "//w:tbl[following-sibling::*[1][self::w:tbl]]") == [], "Word joins neighbouring tables"


@pytest.mark.parametrize(
    ("language", "labels"),
    [("nb", "Tabell Figur Formel"), ("sv", "Tabell Figur Ekvation"), ("is", "Tafla Mynd Jafna")],
)
def test_captions_are_counted_by_the_languages_own_words(make_case, tmp_path, language, labels):
    fields = find(built(make_case(), "docx", tmp_path, language=language), "//w:instrText[contains(., 'ARABIC')]")
    assert {each.text.split()[1] for each in fields} == set(labels.split())
