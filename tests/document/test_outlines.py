import re
import zipfile

import pytest

import reportgen
from reportgen.workflow.rolling import roll_case
from tests.support import ROOT, built, document, text_of, words

EXAMPLE = re.search(r"year = 2026\n(.*?)\n\[consultation\]", (ROOT / "docs/legal-form.md").read_text("utf-8"), re.S)[1]
MORE = 'background = "Prices are capped."\nupdate = "It is set anew each May."\nin_force = "immediately"\n'


def whole(jurisdiction):
    return EXAMPLE.replace('jurisdiction = "NO"', f'jurisdiction = "{jurisdiction}"' if jurisdiction else "") + MORE


def section(case, name, kind="decision"):
    return words(document(case, kind).body.get_element_by_id(name))


@pytest.mark.parametrize(
    ("jurisdiction", "order"),
    [
        ("NO", "in-brief contents background statement-of-reasons decision appeal signature copies-to"),
        ("IS", "in-brief contents background statement-of-reasons decision appeal signature copies-to"),
        ("SE", "parties-to-the-case the-matter decision contents background statement-of-reasons appeal signature"),
        (None, "in-brief background method result updates decision entry-into-force appeal signature copies-to"),
    ],
)
def test_each_outline_has_its_order_and_shows_every_key(make_case, jurisdiction, order):
    body = document(make_case(decision=whole(jurisdiction))).body
    assert [each for each in body.xpath("main/section/@id") if each in order.split()] == order.split()
    for given in "section 12", "section 30", "Alfa Nett", "Ministry", "N. N.", "wacc@", "Appeals Board":
        assert given in words(body)
    assert words(body).count("anew each May") == words(body).count("into force immediately") == 1


def test_the_ruling_stands_alone(make_case):
    ruling = section(make_case(decision=whole("NO") + 'replaces = [{ title = "Decision 1/25" }]'), "decision")
    for part in "under section 12", "7.05%", "before tax", "for access to fixed", "Alfa", "immediately", "May", "1/25":
        assert part in ruling


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Access to networks.", "access to networks."),
        ("for access", "access."),
        ("The grid of Orange S.A.", "the grid of Orange S.A."),
        ("Statnett's grid", "Statnett's grid."),
        ("Norwegian networks", "Norwegian networks."),
        ("LTE networks", "LTE networks."),
        ("Alfa networks", "Alfa networks."),
        ("Gas & <b>oil</b>", "gas & <b>oil</b>."),
    ],
)
def test_the_subject_fits_the_sentence(make_case, typed, shown):
    case = make_case(decision=f'subject = "{typed}"\nparties = ["Alfa AS"]')
    assert f"used for {shown} The" in section(case, "proposal", "consultation")
    assert f"(WACC) for {shown.rstrip('.')}" in section(case, "decision")


@pytest.mark.parametrize(
    ("given", "notice"),
    [
        ("appeal_weeks = 1", "The decision may be appealed. The time limit is one week."),
        ('appeal_to = "The Board."', "The decision may be appealed to the Board."),
        ('appeal_weeks = 26\nappeal_from = "From receipt."', "appealed. The time limit is 26 weeks from receipt."),
        ('appeal_to = "Nefnd hf."\nappeal_under = "Section 3."', "appealed to Nefnd hf. under section 3."),
        ('appeal = "There is none."', "Right of appeal There is none."),
    ],
)
def test_the_notice_says_only_what_is_given(make_case, given, notice):
    assert section(make_case(decision=given), "appeal").endswith(notice)


def test_a_swedish_case_officer_who_signs_has_not_decided(make_case):
    people = 'signatories = [{ name = "M. M.", title = "Director" }, { name = "N. N." }]\ncase_officer = "N. N."'
    ending = section(make_case(decision=f'jurisdiction = "SE"\n{people}'), "signature")
    assert ending.startswith("The decision was made by M. M. (Director). The case was presented by N. N. ")


def test_a_consultation_has_its_contact_and_notice(make_case):
    case = make_case('[consultation]\npublication = "Responses are public."', decision=whole("SE"))
    assert section(case, "how-to-respond", "consultation").endswith(
        "Responses are public. Questions may be put to wacc@authority.example."
    )
    assert "appeal" not in text_of(case, "consultation")


def test_word_and_html_have_the_keys(make_case, tmp_path):
    case = make_case(decision=whole("SE"))
    word = zipfile.ZipFile(built(case, "docx", tmp_path / "out")).read("word/document.xml").decode()
    for output in word, built(case, "html", tmp_path / "out").read_text("utf-8"):
        assert all(each in output for each in ("Alfa Nett AS", "three weeks", "presented by N. N.", "The Ministry"))


def test_roll_keeps_the_form_but_not_the_date(make_case, tmp_path):
    old = reportgen.load(make_case(decision=whole("IS")))
    roll_case(old, reportgen.calculate(old), tmp_path / "next")
    expected = old.spec.decision.model_dump() | {"year": 2027, "date": None}
    assert reportgen.load(tmp_path / "next").spec.decision.model_dump() == expected
