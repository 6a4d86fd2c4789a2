"""freeze, what the documents say of the draft, responses, and the marks of roll."""

import tomllib

import openpyxl
import pytest

import reportgen
from tests.support import KINDS, LANGUAGES, document, refusal_of, text_of, words, write_files

# By hand, the rate is 1.15 × the risk-free rate + 3.6 at a gearing of 40 %: 7.05 at 3 %, 8.20 at 4 % and 5.90 at 2 %.
RAISED = {"risk_free_rate": '"4 %"'}
RESPONSE = """[[consultation.responses]]
respondent = "Alfa"
parameter = "risk_free_rate"
comment = '''{{ risk_free_rate }} is too low, because:

- yields have *risen*
- the window is long'''
assessment = "We now use {{ risk_free_rate }}, up from {{ draft.risk_free_rate }}."
"""


@pytest.fixture
def frozen(run, make_case):
    case = make_case()
    assert run("freeze", case)[0] == 0
    return case


def section(case, name, kind="decision"):
    return words(document(case, kind).body.get_element_by_id(name))


def findings(case, code):
    return [each for each in reportgen.check(case) if each.code == code]


def test_the_decision_says_what_was_proposed_and_what_changed_since(frozen, make_case):
    make_case(name="old", year=2025, risk_free_rate='"2 %"')
    make_case('[previous]\ncase = "../old"', **RAISED)
    assert "7.05%" in section(frozen, "in-brief")
    since_draft, since_last_year = section(frozen, "since-draft"), section(frozen, "change")
    assert all(each in since_draft for each in ("7.05%", "8.20%", "1.15")) and "2.30" not in since_draft
    assert all(each in since_last_year for each in ("5.90%", "8.20%", "2.30")) and "7.05%" not in since_last_year


@pytest.mark.parametrize("language", LANGUAGES)
def test_only_a_consultation_with_other_figures_is_marked_as_revised(frozen, make_case, language):
    def mark():
        return document(frozen, "consultation", language).marks

    as_sent = mark()
    make_case(**RAISED)
    assert mark() != as_sent
    assert all(text_of(frozen, kind, language) for kind in KINDS)


def test_rebuilding_the_consultation_with_other_figures_is_reported(frozen, make_case, run, tmp_path):
    command = ["build", frozen, "--kind=consultation", "--format=html", "--out", tmp_path]
    assert "revised-draft" not in run(*command)[2]
    make_case(**RAISED)
    assert "revised-draft" in run(*command)[2]


def test_a_typed_figure_from_the_draft_is_stale(frozen, make_case):
    make_case(files={"text/result.en.md": "A rate of 7.05% is fair."}, **RAISED)
    [finding] = findings(frozen, "stale-figure")
    assert "draft" in finding.message


def test_a_frozen_draft_is_replaced_only_on_request_and_then_kept(frozen, make_case, run):
    first = (frozen / "draft.json").read_bytes()
    assert run("freeze", frozen)[0] == 0
    make_case(**RAISED)
    status, _, errors = run("freeze", frozen)
    assert (status, (frozen / "draft.json").read_bytes()) == (2, first) and "--replace" in errors
    assert run("freeze", frozen, "--replace")[0] == 0
    assert (frozen / "draft-1.json").read_bytes() == first and "7.05%" not in text_of(frozen)


def test_another_years_draft_and_a_damaged_one_are_refused(frozen, make_case):
    assert "draft_of" in refusal_of(reportgen.calculate, make_case(year=2027))
    assert "draft.json" in refusal_of(reportgen.calculate, make_case(files={"draft.json": "{"}))


def test_a_text_cannot_quote_a_draft_that_was_not_frozen(make_case):
    assert "freeze" in refusal_of(text_of, make_case(files={"text/result.en.md": "{{ draft.rate }}"}))


def test_a_comment_quotes_the_draft_and_the_assessment_today(frozen, make_case):
    make_case(RESPONSE, **RAISED)
    responses = document(frozen).body.get_element_by_id("consultation")
    assert "3.00% is too low" in words(responses) and "We now use 4.00%, up from 3.00%." in words(responses)
    assert len(responses.xpath(".//ul/li")) == 2 and responses.xpath(".//li//em/text()") == ["risen"]


def responses_in_a_workbook(case, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(case / "responses.xlsx")


def test_responses_come_from_a_workbook_and_are_grouped_by_topic(frozen, make_case):
    make_case('[consultation]\nresponses_file = "responses.xlsx"')
    rows = [("Alfa", "Debt", "One.", "Yes."), ("Bravo", "Tax", "Two.", "No."), ("Charlie", "Debt", "Three.", "No.")]
    responses_in_a_workbook(frozen, ("Høringsinstans", "Tema", "Merknad", "Vurdering"), *rows)
    text = section(frozen, "consultation")
    assert text.index("Debt") < text.index("One.") < text.index("Three.") < text.index("Tax") < text.index("Two.")


def test_a_column_of_internal_notes_is_not_published_by_accident(frozen, make_case):
    make_case('[consultation]\nresponses_file = "responses.xlsx"')
    responses_in_a_workbook(frozen, ("Respondent", "Comment", "Assessment", "Status"), ("A", "B", "C", "Ask the boss"))
    assert "hide" in refusal_of(text_of, frozen)
    make_case('[consultation]\nresponses_file = { file = "responses.xlsx", hide = ["Status"] }')
    assert "boss" not in text_of(frozen) + reportgen.calculate(frozen).to_json()


def test_roll_drops_the_draft_and_marks_last_years_words_until_they_are_confirmed(frozen, make_case, run, tmp_path):
    texts = {"text/result.en.md": "We proposed {{ draft.rate }}.", "text/method.en.md": "As the Act of 2003 says."}
    texts["text/background.en.md"] = "A rate of 8.20% is fair."
    make_case(RESPONSE, texts, decision='title = "The rate for 2026"', **RAISED)
    new = tmp_path / "next"
    assert run("roll", frozen, new)[0] == 0
    assert not (new / "draft.json").exists()
    write_files(new, {"text/result.en.md": "Rewritten."})
    assert "Alfa" not in text_of(new)

    def due():
        return {each.subject for each in findings(new, "due-for-review")}

    assert {"decision.title", "text/background.en.md", "gearing"} <= due()
    assert not {"text/method.en.md", "text/result.en.md"} & due()
    before = due()
    assert run("confirm", new, "gearing", "decision.title")[0] == 0
    assert due() == before - {"gearing", "decision.title"}
    assert run("confirm", new, "gearng")[0] == 2 and run("confirm", new, "--all")[0] == 0
    assert due() == set()
    assert tomllib.loads((new / "case.toml").read_text("utf-8"))["parameters"]["gearing"] == "40 %"


@pytest.mark.parametrize("name", ["notes.txt", "notes.toml", "notes.json"])
@pytest.mark.parametrize("content", ["hunter2 hunter2", 'hunter2 = "hunter2"', '{"hunter2": "hunter2", "format": 1}'])
def test_an_outside_file_that_is_named_as_the_previous_case_is_not_quoted(make_case, tmp_path, name, content):
    write_files(tmp_path, {name: content})
    refusal = refusal_of(reportgen.calculate, make_case(f'[previous]\ncase = "../{name}"'))
    assert name in refusal and "hunter2" not in refusal
