"""What the preview shows and hands out, without a browser."""

import io
import json
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from docx import Document
from lxml import html
from pypdf import PdfReader

import reportgen
from reportgen.workflow.preview import Preview
from tests.support import PEERS, WITH_PEERS, case_text, needs_pango, refusal_of, words, write_files

TEXT = "text/background.en.md"
SCENARIOS = '[scenarios.low]\ngearing = "30 %"\n[scenarios.high]\ngearing = "50 %"\n'


def shown(preview, *overrides, kind="decision", language="en"):
    return html.document_fromstring(preview.page(kind, language, overrides))


def rate(preview, *overrides):
    return words(html.fromstring(preview.rate(overrides)))


def note_of(page, name):
    each = page.get_element_by_id(name)
    path = "./*[position() < 3]" if each.tag == "section" else "preceding-sibling::*[1]"
    return words(each.xpath(f"{path}[@role='note']")[0])


def word_text(download):
    return " ".join(Document(io.BytesIO(download.content)).element.xpath("//w:t/text()"))


def test_no_cache_gives_a_stale_figure(make_case):
    settings = {"risk_free_rate": '{ series = "y.csv" }', "equity_beta": '{ peers = "mean" }'}
    files = {
        "peers.csv": PEERS,
        "y.csv": "year,value\n2020,3\n2021,3\n",
        TEXT: "$${{ rate }}$$",
        "old/case.toml": case_text(),
    }
    more = WITH_PEERS + '[previous]\ncase = "old"'
    preview = Preview(case := make_case(more, files, **settings))
    # Each edit keeps the size of its file.
    edits = [
        ("peers.csv", PEERS.replace("0.96", "0.99"), ">Mean 0.83</text>"),
        ("y.csv", "year,value\n2020,3\n2021,4\n", ">Mean 3.50%</text>"),
        ("case.toml", case_text(more, **settings).replace('"5 %"', '"6 %"'), "<mtext>8.36%</mtext>"),
        ("old/case.toml", case_text(risk_free_rate='"2 %"'), "from 5.90% in"),
        ("theme.toml", 'accent = "#7a1020"', 'fill="#7a1020"'),
    ]
    for name, content, wanted in edits:
        assert wanted not in preview.page("decision", "en")
        write_files(case, {name: content})
        assert wanted in preview.page("decision", "en")


def test_a_mistake_keeps_the_last_good_page_and_its_files(make_case):
    preview = Preview(case := make_case(files={TEXT: "Sound words."}))
    shown(preview)
    for name, broken in (TEXT, "{{ gearng }}"), ("case.toml", case_text(tax_rate="22")):
        write_files(case, {name: broken})
        for language in "en", "nb":  # the second has not been shown before
            page = shown(preview, language=language)
            [alert] = page.xpath("//*[@role='alert']")
            assert name in words(alert) and alert.xpath("following::main")
            assert "Sound words." in words(page.get_element_by_id("background"))
        assert "Sound words." in word_text(preview.download("decision", "en", "docx"))
    write_files(case, {TEXT: "Mended words.", "case.toml": case_text()})
    page = shown(preview)
    assert "Mended words." in words(page) and not page.xpath("//*[@role='alert']")


def test_a_case_that_was_never_good_has_only_the_message(make_case):
    preview = Preview(make_case(tax_rate="22"))
    assert "case.toml:12" in words(shown(preview).xpath("//*[@role='alert']")[0])
    assert "case.toml:12" in refusal_of(preview.download, "decision", "en", "docx")


def test_a_failure_of_our_own_keeps_the_page_too(make_case, monkeypatch, capsys):
    preview = Preview(make_case(files={TEXT: "Sound words."}))
    shown(preview)
    monkeypatch.setattr("reportgen.workflow.previewing.pages.compose", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in (text := words(shown(preview).body)) and "Sound words." in text
    assert "Traceback" in capsys.readouterr().err


def test_sections_and_exhibits_say_what_feeds_them(make_case):
    files = {
        "peers.csv": PEERS,
        "y.csv": "year,value\n2020,3\n2021,4\n",
        "t.csv": "name,size\nA,1\nB,2\n",
        TEXT: '+++\naction = "append"\n+++\nWords.\n\n# Deeper\n\n{{ table("sizes", id="own") }}\n',
    }
    more = WITH_PEERS + '[tables.sizes]\nfile = "t.csv"\ntitle = "Sizes"\nsource = "Synthetic"'
    page = shown(
        Preview(
            make_case(more, files, risk_free_rate='{ series = "y.csv", source = "S" }', gearing='{ peers = "mean" }')
        )
    )
    assert note_of(page, "background") == f"Text {TEXT}:4"
    assert note_of(page, page.xpath("//*[@id='background']/section/@id")[0]) == f"Text {TEXT}:6"
    assert note_of(page, "own") == f"Text {TEXT}:8 From case.toml:16 t.csv"
    assert note_of(page, "risk-free-rate") == "From case.toml:7 y.csv Add text text/risk-free-rate.en.md"
    assert note_of(page, "chart-peers-gearing") == "From case.toml:10, 14 peers.csv"
    # The cost of equity comes from the risk-free rate, the premium and the beta.
    assert "From case.toml:7–9 y.csv" in [words(each) for each in page.find_class("preview-figure")]


@pytest.mark.parametrize("kind", ["decision", "consultation", "annex", "report", "factsheet", "summary"])
def test_each_file_that_it_says_to_create_puts_its_words_in_the_document(make_case, kind):
    preview = Preview(case := make_case(WITH_PEERS, {"peers.csv": PEERS}, gearing='{ peers = "mean" }'))
    page = shown(preview, kind=kind)
    parts = page.xpath("//main//section[@id!='contents'] | //main//figure")
    assert [each.get("id") for each in parts if not note_of(page, each.get("id"))] == []
    files = page.xpath("//*[@class='preview-source'][span='Add text']//code/text()")
    write_files(case, {file: f"Written in `{file}`." for file in files})
    page = shown(preview, kind=kind)
    assert files and [file for file in files if f"Written in {file}." not in words(page.body)] == []
    assert "Add text" not in words(page.body)


def test_an_untranslated_text_names_the_file_that_is_missing(make_case):
    note = note_of(shown(Preview(make_case(files={TEXT: "Words."})), language="nb"), "background")
    assert note.startswith(f"Text {TEXT}:1 Add text text/background.nb.md") and "translation-missing" in note


def test_findings_stand_beside_what_they_concern(make_case):
    files = {"peers.csv": PEERS, TEXT: "One.\n\nThe rate is 7.05 %.\n\nThree.", "stray.en.md": "Lost."}
    accepted = '[[check.accept]]\ncode = "missing-source"\nsubject = "gearing"\nreason = "Known"'
    case = make_case(f'{WITH_PEERS}minimum_rating = "BBB-"\n{accepted}', files)
    page = shown(Preview(case))
    assert "tax_rate has no source" in note_of(page, "tax-rate") and "Warning" not in note_of(page, "gearing")
    assert "Charlie" in note_of(page, "peer-group")
    assert "stray-text" in words(page.body.find("header"))
    [typed] = page.xpath("//*[@role='note'][contains(., 'typed-figure')]")
    assert words(typed.getnext()).startswith("The rate is 7.05")
    links = page.xpath("//*[@id='preview--findings']//a/@href")
    assert len(links) == len([each for each in reportgen.check(case) if not each.accepted])
    assert all(page.get_element_by_id(link[1:]) is not None for link in links)


def test_a_sentence_of_the_case_file_has_its_line_and_its_finding(make_case):
    sentences = 'languages = ["nb", "en"]\nconsequences.nb = "Den gjelder."\nconsequences.en = "It is 7.05 %."'
    page = shown(Preview(make_case(decision=sentences)))
    assert note_of(page, "consequences").startswith("Text case.toml:7 From case.toml:6")
    assert "case.toml:7 · typed-figure" in words(page.get_element_by_id("consequences"))


def test_a_tried_value_gives_the_rate_and_its_change_from_what_is_saved_now(make_case):
    preview = Preview(case := make_case())
    assert rate(preview).endswith("7.05 % As saved")
    # 0.6 × 7 / 0.75 + 0.4 × 4.5 = 7.40
    assert rate(preview, "tax_rate=25%").endswith("7.40 % saved: 7.05 % +0.35 percentage points")
    # 0.6 × 7 / 0.7 + 1.8 = 7.80
    write_files(case, {"case.toml": case_text(tax_rate='"30 %"')})
    assert rate(preview, "tax_rate=25%").endswith("7.40 % saved: 7.80 % −0.40 percentage points")
    assert rate(preview, "tax_rate=30%").endswith("No change")
    assert "below 100 %" in rate(preview, "tax_rate=100%") and "7." not in rate(preview, "tax_rate=100%")


def test_a_trial_of_a_case_that_is_whole_only_with_it_claims_no_change(make_case):
    assert rate(Preview(make_case(tax_rate=None)), "tax_rate=25%").endswith("7.40 % A trial")


def test_a_parameter_that_differs_between_scenarios_has_a_field_for_each(make_case):
    preview = Preview(make_case(SCENARIOS))
    page = shown(preview, "low.gearing=40 %", "debt_premium=1.5", kind="summary")
    assert "debt_premium=1.5" in page.xpath("string(//textarea)")  # a field would add the unit that it lacks
    page = shown(preview, "low.gearing=40 %", kind="summary")
    fields = {each.name: (each.get("placeholder"), each.value) for each in page.xpath("//input[@name]")}
    assert fields["low.gearing"] == ("30", "40") and fields["high.gearing"] == ("50", "")
    assert fields["tax_rate"] == ("20", "") and "gearing" not in fields
    # With 30 %: 0.7 × 7 / 0.8 + 0.3 × 4.5 = 7.475
    low, high = map(words, page.find_class("preview-rate"))
    assert low.endswith("(low) 7.05 % saved: 7.48 % −0.43 percentage points") and high.endswith("No change")


def test_a_refused_trial_never_names_an_untried_file_as_a_trial(make_case):
    preview = Preview(make_case())
    page = shown(preview, "tax_rate=<b>")
    assert "<b>" in words(page.xpath("//*[@role='alert']")[0]) and not page.find_class("draft")
    assert [parse_qs(urlsplit(each).query) for each in page.xpath("//@data-file")] == [{}] * 3
    assert "--set tax_rate" in refusal_of(preview.download, "decision", "en", "docx", ["tax_rate=<b>"])


@needs_pango
def test_downloads_are_marked_as_a_trial_and_nothing_is_written(make_case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    preview, tried = Preview(case := make_case()), ["tax_rate=25%"]
    shown(preview, *tried, kind="summary")
    write_files(case, {"text/summary.en.md": "Later words."})
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    pdf, word, workbook = (preview.download("summary", "en", each, tried) for each in ("pdf", "docx", "xlsx"))
    assert pdf.name == "case-summary-en-trial.pdf"
    reader, sheets = PdfReader(io.BytesIO(pdf.content)), openpyxl.load_workbook(io.BytesIO(workbook.content))
    cells = " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row)
    for text in reader.pages[0].extract_text(), word_text(word), cells:
        assert "tax_rate=25%" in text
    assert "7.40" in word_text(word) and "Later words." in word_text(word)
    # The result was calculated before the text was written, and must still name it.
    fresh = reportgen.calculate(reportgen.load(case, overrides=tried))
    assert json.loads(reader.attachments["result.json"][0]) == json.loads(fresh.to_json())
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_the_sheet_in_several_languages_has_sources_for_each_and_no_workbook(make_case):
    preview = Preview(make_case(decision='languages = ["nb", "en"]', files={"text/summary.en.md": "Words."}))
    page = shown(preview, kind="summary", language="multilingual")
    norwegian, english = (words(each) for each in page.find_class("column"))
    assert "Add text text/summary.nb.md" in norwegian and "Add text text/" not in english
    assert len(page.xpath("//@data-file")) == 2 and preview.download("summary", "multilingual", "xlsx") is None
