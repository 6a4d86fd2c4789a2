"""The authority's own Word template."""

import zipfile

import pytest

import reportgen
from tests.support import KINDS, built, convert, pdf_pages, refusal_of
from tests.word_files import field, letter, p, packed, picture, style
from tests.workflow.word_editor import WordEditor
from tests.writers.word_files import find, schema_errors

FACTS = 'languages = ["nb"]\nreference = "26/0417"\ndate = 2026-06-01\nrecipients = ["Alfa & Bravo AS", "Charlie AS"]'


@pytest.fixture
def with_template(make_case):
    def make(parts=None, theme="", facts=FACTS):
        files = {"theme.toml": f'word = "brev.dotx"\n{theme}', "brev.dotx": packed(parts or letter())}
        return make_case(decision=facts, files=files)

    return make


def remarks(case):
    return [each for each in reportgen.check(case) if each.code == "word-template"]


def test_the_letterhead_is_filled_in_and_the_sample_text_is_gone(with_template, tmp_path):
    case = with_template()
    first, second, *_ = pdf_pages(*convert([built(case, "docx", tmp_path, language="nb")], "pdf", tmp_path))
    assert all(each in first for each in ("Vår ref.: 26/0417", "1. juni 2026", "Alfa & Bravo AS", "Charlie AS"))
    assert "Eksempeltekst" not in first and "Kaigata 1" in second and "Sak 26/0417" in second
    assert remarks(case) == []


@pytest.mark.parametrize("kind", KINDS)
def test_the_open_xml_sdk_accepts_every_kind_with_a_template(with_template, tmp_path, kind):
    assert schema_errors(built(with_template(), "docx", tmp_path, kind, "nb")) == []


def test_styles_are_known_by_their_nordic_names_or_by_the_theme(with_template, tmp_path):
    styles = style("Brdtekst", "Brødtekst", '<w:spacing w:after="333"/>') + style(
        "Egen", "Egen", '<w:ind w:left="444"/>'
    )
    path = built(with_template(letter(styles=styles), 'word_styles.Caption = "Egen"'), "docx", tmp_path, language="nb")
    used = set(find(path, "//w:pStyle/@w:val"))
    for setting in "w:spacing/@w:after='333'", "w:ind/@w:left='444'":
        assert used & set(find(path, f"//w:style[w:pPr/{setting}]/@w:styleId", "styles"))


def test_macros_and_outside_links_stay_behind(with_template, tmp_path):
    outside = p(field(r'INCLUDETEXT "\\\\server\\x.docx"', "x"), field("DDEAUTO cmd", "y"), picture(relation="web"))
    parts = letter(footer=outside) | {"word/vbaProject.bin": b"macro"}
    with zipfile.ZipFile(built(with_template(parts), "docx", tmp_path, language="nb")) as package:
        content = b"".join(name.encode() + package.read(name) for name in package.namelist())
    assert [each for each in (b"vbaProject", b"INCLUDETEXT", b"DDEAUTO", b"External") if each in content] == []


def test_an_unknown_field_and_an_old_letters_number_are_reported_until_the_theme_names_them(with_template, tmp_path):
    parts = letter(footer=p("Sak 21/04567-3 ", field("DOCPROPERTY Avdeling", "Tele")))
    assert {each.subject for each in remarks(with_template(parts))} == {"Avdeling", "21/04567-3"}
    case = with_template(parts, '[word_fields]\nAvdeling = "Marked {year}"\n"21/04567-3" = "{reference}"')
    assert remarks(case) == []
    assert "Sak 26/0417 Marked 2026" in pdf_pages(*convert([built(case, "docx", tmp_path)], "pdf", tmp_path))[1]


def test_a_field_that_the_case_cannot_fill_is_reported(with_template):
    assert any("reference" in each.message + each.remedy for each in remarks(with_template(facts='languages = ["nb"]')))


def test_a_file_that_is_no_template_is_refused(with_template):
    assert "brev.dotx" in refusal_of(reportgen.load, with_template({"a.txt": "a"}))


def test_a_letter_is_merged_like_any_other_file(with_template, run, tmp_path):
    case = with_template()
    word = WordEditor(path := built(case, "docx", tmp_path, language="nb"), False)
    assert run("merge", case, path)[0] == 0 and not (case / "edits").exists()
    word.replace("setter", "fastsetter", "Authority setter gjeldsandelen")
    assert run("merge", case, word.save(tmp_path / "edited.docx"))[0] == 0
    assert "fastsetter gjeldsandelen" in "".join(find(built(case, "docx", tmp_path, language="nb"), "//w:t/text()"))
