import re
import time

import pytest

import reportgen
from reportgen import limits, resources
from reportgen.document.exhibits.library import ExhibitLibrary
from tests.support import INPUTS, ROOT, built, document, refusal_of, text_of, write_files


def test_a_shared_theme_reaches_the_page_and_the_charts(make_case, tmp_path):
    theme = 'accent = "#7a1020"\nlogo = "logo.svg"\naddress = ["1 Quay Street"]\nmargins = { left = 35 }\n'
    files = {
        "theme.toml": theme + 'fonts.headings = { regular = "own.ttf" }',
        "logo.svg": (INPUTS / "demo/logo.svg").read_bytes(),
        "own.ttf": (resources.FONTS / "SourceSerif4-Regular.ttf").read_bytes(),
    }
    write_files(tmp_path / "house", files)
    case = make_case('[output]\ntheme = "../house"')
    page = built(case, "html", tmp_path).read_text("utf-8")
    chart = re.search(r"<svg.*?</svg>", page, re.DOTALL)[0]
    assert "#7a1020" in chart and "Source Serif 4" in chart and "#1f4e79" not in page
    assert "1 Quay Street" in page and 'class="logo"' in page
    assert "24mm 35mm" in document(case).style_sheet("print")


def test_a_colour_that_cannot_be_read_on_white_is_refused(make_case):
    assert "too light" in refusal_of(reportgen.load, make_case(files={"theme.toml": 'accent = "#ffcc00"'}))


def test_a_term_is_replaced_everywhere():
    text = text_of(INPUTS / "rme-2022", "decision", "nb")
    assert "Referanserente (WACC) 2022" in text
    assert "kalkulatorisk" not in text.lower()


def test_a_term_that_the_text_lacks_is_refused(make_case):
    assert 'has no "gearng"' in refusal_of(document, make_case('[terms.en]\ngearng = "leverage"'))


def with_template(make_case, source):
    return make_case(files={"templates/sections/updates.html": source})


def test_a_template_is_overridden(make_case):
    source = '<section id="updates"><h2>Next</h2><p>After {{ decision.year }}: {{ rates[0].figure }}</p></section>'
    assert "After 2026: 7.05%" in text_of(with_template(make_case, source))


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("\n{{ decison.year }}", "templates/sections/updates.html:2"),
        ("{{ view.__class__.__init__ }}", "unsafe"),
        ('<img src="other.png">', "cannot use src"),
        ("<script>1</script>", "cannot use <script>"),
    ],
)
def test_a_template_is_held_in_its_sandbox(make_case, source, wanted):
    assert wanted in refusal_of(document, with_template(make_case, source))


@pytest.mark.parametrize("step", ["", "text"], ids=["silent", "writing"])
def test_an_endless_template_is_stopped(make_case, monkeypatch, step):
    monkeypatch.setattr(limits, "TEMPLATE_SECONDS", 0.2)
    source = "{% set s = 'abcdefghijklmnopqrstuvwxyz' %}" + "{% for x in s %}" * 9 + step + "{% endfor %}" * 9
    assert "over the limit of 0.2 seconds" in refusal_of(document, with_template(make_case, source))


def test_a_template_that_fills_the_memory_is_stopped(make_case, monkeypatch):
    monkeypatch.setattr(limits, "TEMPLATE_BYTES", 10 * limits.MEGABYTE)
    source = "{% set s = 'x' %}" + "{% set s = s + s %}" * 25 + "{{ s|length }}"  # 2 to the 25th is 34 MB
    assert "or 10 MB" in refusal_of(document, with_template(make_case, source))


def test_the_last_line_is_held_to_the_limit_too(make_case, monkeypatch):
    monkeypatch.setattr(limits, "TEMPLATE_BYTES", 10 * limits.MEGABYTE)
    source = "{% set s = 'x' %}" + "{% set s = s + s %}" * 18 + "\n{{ s" + " + s" * 63 + " }}"  # 0.3 MB, then 17
    case = make_case(files={"templates/sections/updates.html": source, "templates/sections/glossary.html": ""})
    assert refusal_of(document, case).startswith("templates/sections/updates.html:2: the template fails: it is over")


def test_a_template_is_charged_for_what_it_calls_and_not_for_our_own_work(make_case, monkeypatch):
    made, table = [], ExhibitLibrary.table

    def slow_table(*arguments, **options):
        made.append(arguments)
        return table(*arguments, **options)

    monkeypatch.setattr(ExhibitLibrary, "table", slow_table)
    monkeypatch.setattr(time, "thread_time", lambda: 3600 * len(made))
    # Our tables stand both before and after this section.
    section = "templates/sections/history.html"
    assert "Sound" in text_of(make_case(files={section: "<p>Sound</p>"})) and len(made) > 1
    calling = make_case(files={section: '{{ table("parameters") }}'})
    assert f"{section}:1: the template fails: it is over the limit" in refusal_of(document, calling)


def test_a_fifth_language_needs_only_a_catalogue(make_case):
    english = (ROOT / "locales/en/LC_MESSAGES/messages.po").read_text("utf-8")
    danish = english.replace("Language: en_GB", "Language: da").replace('msgstr "Method"', 'msgstr "Metoden"')
    case = make_case(
        files={"locales/da/LC_MESSAGES/messages.po": danish}, decision='languages = ["da"]\ndate = 2026-05-01'
    )
    text = text_of(case, language="da")
    assert "Metoden" in text and "7,05 %" in text and "1. maj 2026" in text
