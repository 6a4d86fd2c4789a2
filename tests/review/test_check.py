import json

import pytest

import reportgen
from reportgen.findings import CODES
from tests.support import INPUTS, PARAMETERS, PEERS, ROOT, WITH_PEERS, case_text, needs_pango, write_files

SOURCED = {name: f'{{ value = {value}, source = "Synthetic" }}' for name, value in PARAMETERS.items()}
TEXT, TWO = "text/background.en.md", 'languages = ["en", "nb"]'
YEARS = "year,value\n2019,3\n2020,3\n2021,3\n2022,3\n"
OLD = {"old/case.toml": case_text(year=2025, risk_free_rate='"2.17 %"')}


def peers(table, more=""):
    return {"more": WITH_PEERS + more, "files": {"peers.csv": table}}


def sourced(definition):
    return f'{{ {definition}, source = "Synthetic" }}'


# Each changes a case that is otherwise clean.
FINDINGS = [
    (
        "peer-inconsistent",
        "gives 2.250",
        peers("name,debt_premium (bp),risk_free_rate (%),cost_of_debt (%)\nA,54,1.71,2.13"),
    ),
    ("peer-inconsistent", "asset_beta is 0.68", peers("name,equity_beta,gearing (%),asset_beta\nA,0.78,31.90,0.68")),
    ("peer-inconsistent", "equity_share is 57", peers("name,gearing (%),equity_share (%)\nA,31.9,57")),
    ("peer-summary", "its rows give 42.0", peers(PEERS + "Mean,,45,0.82\n")),
    ("peer-spelling", "count twice", peers("name,gearing (%)\nTele2 AB,20\nTele 2,21\n")),
    (
        "peer-spelling",
        'The text has "Tele 2"',
        {"more": WITH_PEERS, "files": {"peers.csv": "name,gearing (%)\nTele2 AB,20\n", TEXT: "We include Tele 2."}},
    ),
    ("peer-criteria", "Charlie is BB+", peers(PEERS, 'minimum_rating = "Baa3"')),
    ("peer-criteria", "is US", peers("name,country,gearing (%)\nA,US,20\nB,NO,30\n", 'countries = ["NO"]')),
    ("unused-parameter", "the rate 6.93 %", {"asset_beta": sourced("value = 0.5")}),
    ("rounding-changes-rate", "7.10 % and not 7.05 %", {"risk_free_rate": sourced('value = "3.04 %", round = 1')}),
    ("implausible-value", "looks like a fraction", {"risk_free_rate": sourced('value = "0.0143 %"')}),
    ("implausible-value", "22.00 % may be meant", {"tax_rate": sourced('value = "0.22 %"')}),
    ("implausible-value", "far below the other peers'", peers("name,gearing (%)\nA,40\nB,0.36\nC,45\n")),
    ("unused-parameter", "With it, that is 8.05 %", {"wacc_premium": sourced('value = "1 %"')}),
    ("retroactive-rate", "before the decision", {"decision": "date = 2026-05-01\napplies_from = 2026-01-01"}),
    ("inconsistent-parameters", "add up to 100", {"equity_share": sourced('value = "55 %"')}),
    ("missing-source", "tax_rate has no source", {"tax_rate": '"20 %"'}),
    ("due-for-review", "tax_rate is carried over", {"tax_rate": sourced('value = "20 %", review = true')}),
    (
        "windows-disagree",
        "2020-01-01",
        {
            "files": {"y.csv": YEARS},
            "risk_free_rate": sourced('series = "y.csv"'),
            "debt_premium": sourced('series = "y.csv", from = 2020'),
        },
    ),
    (
        "series-gap",
        "between 2022-01-01 and 2024-01-01",
        {"files": {"y.csv": YEARS + "2024,3\n"}, "risk_free_rate": sourced('series = "y.csv"')},
    ),
    ("dates-out-of-order", "is before", {"decision": "date = 2026-05-01\nin_force = 2026-04-01"}),
    ("typed-figure", "{{ rate }}", {"files": {TEXT: "We set 7.05 per cent."}}),
    ("typed-figure", "{{ debt_premium }}", {"decision": 'background = "It is 150 basis points."'}),
    (
        "stale-figure",
        "previous.risk_free_rate",
        {"more": '[previous]\ncase = "old"', "files": OLD | {TEXT: "It is 2,17 %."}},
    ),
    (
        "translation-differs",
        "lacks 32 and adds 35",
        {"decision": TWO, "files": {TEXT: "Of 32 bonds.", "text/background.nb.md": "Av 35 obligasjoner."}},
    ),
    (
        "translation-differs",
        "lacks a heading",
        {"decision": TWO, "files": {TEXT: "One.\n\n# More\n\nTwo.", "text/background.nb.md": "En."}},
    ),
    ("translation-missing", "background.nb.md", {"decision": TWO, "files": {TEXT: "Ours."}}),
    ("text-not-shown", "has no section", {"files": {"text/about.en.md": '+++\nkinds = ["decision"]\n+++\nOurs.'}}),
    ("missing-glyph", "U+6771", {"files": {TEXT: "In 東京."}}),
    ("unused-acceptance", "left to accept", {"more": '[[check.accept]]\ncode = "peer-criteria"\nreason = "Why"'}),
]


def test_a_careful_case_has_no_findings(make_case):
    text = "Under section 20 of the Act of 2003 we set {{ rate }}. Alpha has 12.5 % of the market."
    table = "name,equity_beta,gearing (%),asset_beta\nAlpha,0.78,31.90,0.56\nB,0.46,13.61,0.41\nMean,0.62,22.76,0.49\n"
    assert reportgen.check(make_case(WITH_PEERS, {TEXT: text, "peers.csv": table}, **SOURCED)) == []


@pytest.mark.parametrize(("code", "wanted", "change"), FINDINGS, ids=[each[0] for each in FINDINGS])
def test_a_finding(make_case, code, wanted, change):
    (finding,) = reportgen.check(make_case(**SOURCED | change))
    assert finding.code == code
    assert wanted in str(finding)
    assert finding.place and finding.remedy


@needs_pango
def test_a_long_fact_sheet_is_reported_by_the_build(make_case, tmp_path):
    case = make_case(files={"text/about.en.md": "Words.\n\n" * 150}, **SOURCED)
    findings = reportgen.build(case, tmp_path, kinds=["factsheet"], formats=["pdf"]).findings
    assert [each.code for each in findings] == ["page-count"]


def test_a_text_in_a_language_that_the_case_does_not_use_is_not_compared(make_case):
    files = {TEXT: "Of 32 bonds.", "text/background.sv.md": "Av 35 obligationer."}
    assert reportgen.check(make_case(files=files, **SOURCED)) == []


def test_every_code_is_documented():
    manual = (ROOT / "docs/check.md").read_text("utf-8")
    assert [code for code in CODES if f"`{code}`" not in manual] == []


def test_exit_status_and_acceptance(make_case, run):
    warned = SOURCED | {"tax_rate": '"20 %"'}
    assert run("check", make_case(**warned))[0] == 0
    assert run("check", make_case(**warned), "--strict")[0] == 1
    assert run("check", make_case(decision="date = 2026-05-01\nin_force = 2026-04-01"))[0] == 1
    accept = '[[check.accept]]\ncode = "missing-source"\nsubject = "tax_rate"\nreason = "The law"'
    status, out, _ = run("check", make_case(accept, **warned), "--strict", "--json")
    assert (status, json.loads(out)["findings"][0]["accepted"]) == (0, "The law")


def test_build_prints_the_same_warnings(run, tmp_path):
    warnings = run("check", INPUTS / "nkom-2022")[1].splitlines()[:-1]
    assert set(warnings) < set(run("build", INPUTS / "nkom-2022", "--format=html", "--out", tmp_path)[2].splitlines())


def found_in(case):
    return {(each.code, each.subject): each.message for each in reportgen.check(case) if not each.accepted}


def test_nkoms_own_mistakes():
    found = found_in(INPUTS / "nkom-2022")
    assert {subject for code, subject in found if code == "peer-criteria"} == {
        "Telecom Italia",
        "Telenet Group Holding N.V.",
    }
    assert "equity_beta would be 0.71 and the rate 5.15 %" in found["unused-parameter", "asset_beta"]


@pytest.mark.parametrize(
    ("old", "new", "peer"),
    [
        ("BBB-,54", "BBB-,42", "NOS"),
        ("100,1.43", "100,1.38", "Telenor ASA"),
        ("asset_beta", "equity share (ratio)", "NOS"),
    ],
)
def test_the_mistakes_of_nkoms_appendix(copy_example, old, new, peer):
    case = copy_example("nkom-2022")
    assert ("peer-inconsistent", peer) not in found_in(case)
    write_files(case, {"peers.csv": (case / "peers.csv").read_text("utf-8").replace(old, new)})
    assert ("peer-inconsistent", peer) in found_in(case)


def test_ptss_two_equity_ratios():
    assert "54.8 %" in found_in(INPUTS / "pts-2013")["peer-inconsistent", "Telekom Austria"]


def test_files_that_the_case_does_not_use_are_no_stray_texts(make_case):
    case = make_case(files={"model.xlsx": "", "old/result.json": "", "a.b.c7": "", "method.nb": "Text"})
    assert [each.subject for each in reportgen.check(case) if each.code == "stray-text"] == ["method.nb"]
