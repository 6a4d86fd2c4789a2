import re

import pytest

import reportgen
from tests.support import PEERS, WITH_PEERS, case_text

WHOLE = {
    "jurisdiction": '"NO"',
    "date": "2026-05-12",
    "under": '"section 12 of the Act"',
    "appeal_to": '"the Board"',
    "appeal_via": '"the Authority"',
    "appeal_weeks": "4",
    "appeal_from": '"receipt"',
    "signatories": '[{ title = "Director" }]',
}
NO_APPEAL = {key: None for key in WHOLE if key.startswith("appeal")}
CODES = ("missing-legal-basis", "missing-date", "missing-appeal", "missing-signatory", "missing-reason")
PREVIOUS = '[previous]\ncase = "old"\n'


def keys(**changes):
    return "\n".join(f"{key} = {value}" for key, value in (WHOLE | changes).items() if value)


def found(case):
    return [each for each in reportgen.check(case) if each.code in CODES]


def subjects(case):
    return [each.subject for each in found(case)]


def since(**old):
    return {"more": PREVIOUS, "files": {"old/case.toml": case_text(year=2025, **old)}}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"under": None}, "missing-legal-basis"),
        ({"date": None, "in_force": "2026-02-01"}, "missing-date"),
        ({"signatories": None}, "missing-signatory"),
        (NO_APPEAL, "missing-appeal"),
        *(({key: None}, "missing-appeal") for key in NO_APPEAL),
    ],
)
def test_what_is_missing_is_found_and_the_pasted_remedy_mends_it(make_case, changes, code):
    [finding] = found(make_case(decision=keys(**changes)))
    assert finding.code == code and re.search(r"case\.toml:\d+$", finding.place)
    pasted = "\n".join(re.findall(r'\w+ = (?:\[.*?\]|"[^"]*"|[\d-]+)', finding.remedy))
    mended = reportgen.check(make_case(decision=f"{keys(**changes)}\n{pasted}"))
    assert {each.code for each in mended} == {"missing-source"}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        dict.fromkeys(WHOLE),
        {"under": None, "legal_basis": '"The Act gives the power."'},
        NO_APPEAL | {"appeal": '"There is no appeal."'},
        {"jurisdiction": '"IS"', "appeal_via": None},
        dict.fromkeys(WHOLE) | {"jurisdiction": '"SE"', "kinds": '["report", "factsheet"]'},
    ],
)
def test_nothing_is_asked_that_the_case_has_or_does_not_need(make_case, changes):
    assert found(make_case(decision=keys(**changes))) == []


def test_a_consultation_needs_its_own_date_and_no_appeal(make_case):
    decision = keys(**NO_APPEAL, signatories=None, kinds='["consultation"]')
    assert subjects(make_case(decision=decision)) == ["consultation"]
    assert subjects(make_case("[consultation]\ndate = 2026-01-01", decision=decision)) == []


def test_a_dropped_notice_is_missing(make_case):
    assert subjects(make_case('[sections]\ndrop = ["decision.appeal"]', decision=keys())) == ["appeal"]


OUTSIDE = {"more": WITH_PEERS + 'minimum_rating = "BBB-"', "files": {"peers.csv": PEERS}}
# The rate is 0.6 * 7 / 0.8 + 0.4 * 4.5 = 7.05, and a point of the risk-free rate moves it by 1.15.
UNREASONED = [
    ("equity_beta", {"equity_beta": "{ low = 0.7, high = 0.9 }"}),
    ("cost_of_debt", {"cost_of_debt": '"5 %"'}),
    ("gearing", {"more": WITH_PEERS, "files": {"peers.csv": PEERS}, "gearing": '"50 %"'}),
    ("Charlie", OUTSIDE),
    ("risk_free_rate", since(risk_free_rate='"2.70 %"')),  # 0.35 of 6.71
    ("rate", since(risk_free_rate='"2.8 %"', debt_premium='"100 bp"')),  # 0.23 and 0.20 of 6.62
]


@pytest.mark.parametrize(("subject", "settings"), UNREASONED)
def test_a_missing_reason_is_found_and_the_named_file_mends_it(make_case, subject, settings):
    assert found(make_case(decision=keys(jurisdiction=None), **settings)) == []
    assert found(make_case(decision=keys(kinds='["summary"]'), **settings)) == []
    case = make_case(decision=keys(), **settings)
    [finding] = found(case)
    assert (finding.code, finding.subject) == ("missing-reason", subject)
    file = case / re.search(r"text/\S+\.md", finding.remedy)[0]
    file.parent.mkdir()
    file.write_text("\n")
    assert subjects(case) == [subject]
    file.write_text("This is the reason.")
    assert not {"missing-reason", "text-not-shown"} & {each.code for each in reportgen.check(case)}


@pytest.mark.parametrize(
    "settings",
    [
        {"equity_beta": '{ low = 0.7, high = 0.9, note = "The ends are as likely." }'},
        {"cost_of_debt": '{ value = "5 %", reason = "Loans cost more." }'},
        {"cost_of_debt": '"4.5 %"'},
        {"more": WITH_PEERS, "files": {"peers.csv": PEERS}, "gearing": '"42 %"'},
        since(risk_free_rate='"2.72 %"'),  # 0.32 of 6.73
        since(risk_free_rate='"2 %"') | {"risk_free_rate": '{ value = "3 %", note = "Yields have risen." }'},
    ],
)
def test_a_reason_is_not_asked_twice_or_for_little(make_case, settings):
    assert found(make_case(decision=keys(), **settings)) == []


@pytest.mark.parametrize("key", ["under", "appeal_from", "appeal_under", "publication"])
def test_the_new_texts_are_checked_like_the_others(make_case, key):
    line, both = f'{key} = "the rule on 7.05 %"', 'languages = ["en", "nb"]\nkinds = ["decision", "consultation"]\n'
    settings = (
        {"more": f"[consultation]\n{line}", "decision": both} if key == "publication" else {"decision": both + line}
    )
    findings = reportgen.check(make_case(**settings))
    assert ("typed-figure", key) in [(each.code, each.subject) for each in findings]
    assert any(each.code == "translation-missing" and "case.toml" in each.place for each in findings)
