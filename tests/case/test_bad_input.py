"""One mistake at a time, with the words that its message must hold."""

import pytest

import reportgen
from tests.support import PEERS, WITH_PEERS, case_text, refusal_of, values, write_files

MISTAKES = [
    ({"tax_rate": 22}, 'case.toml:12: tax_rate is 22, which has no unit. Write "22 %".'),
    ({"tax_rate": 0.22}, 'Write "22 %" or "0.22 %".'),
    ({"tax_rate": "22 %"}, "case.toml:12: cannot read `tax_rate = 22 %`"),
    ({"tax_rate": "“22 %”"}, "curly quotation marks"),
    ({"tax_rate": '"2O %"'}, '"2O %" is not a number'),
    ({"tax_rate": None}, "tax_rate is missing"),
    ({"tax_rate": None, "taxrate": '"22 %"'}, 'unknown key "taxrate". Did you mean "tax_rate"?'),
    ({"equity_beta": '"0.8 %"'}, "it is a plain number"),
    ({"equity_beta": None}, "equity_beta (or asset_beta) is missing"),
    ({"equity_beta": "nan"}, "is not a number"),
    ({"gearing": '"100 %"'}, "case.toml:10: gearing is 100 %, but it must be at least 0 % and below 100 %"),
    ({"gearing": '{ value = "40 %", sorce = "x" }'}, 'Did you mean "source"?'),
    ({"gearing": '{ value = "40 %", peers = "mean" }'}, "gives both value and peers"),
    ({"gearing": '{ peers = "mean" }'}, "Add [peers]"),
    ({"gearing": '{ series = "peer.csv" }'}, 'the file "peer.csv" is missing. Did you mean "peers.csv"?'),
    ({"gearing": '{ series = "../secret.csv" }'}, "outside the case folder"),
    ({"gearing": '{ series = "https://data.example/a.csv" }'}, "which a build never uses"),
    ({"gearing": '{ value = "40 %", estimate = "45 %" }'}, "needs reason"),
    ({"gearing": '{ weighted = [{ value = "40 %", weight = "90 %", label = "A" }] }'}, "add up to 90 %"),
    ({"decision": 'languages = ["de"]'}, 'case.toml:5: there is no catalogue for "de"'),
    ({"decision": "date = 01.06.2026"}, "Write a date as 2026-03-31"),
    ({"decision": 'appeal = "One.\n\nTwo."'}, 'stands between """'),
    ({"decision": 'date = "1.2.2026"'}, "is not a clear date"),
    ({"more": '[method]\nrelevering = "millar"'}, 'case.toml:14: relevering cannot be "millar"'),
    ({"more": '[method]\ncombine = "mean"'}, "at least two [scenarios]"),
    ({"more": '[method]\nheadline = "real_wacc_pre_tax"'}, "inflation is missing"),
    ({"more": '[methods]\nrelevering = "miller"'}, 'Did you mean "method"?'),
    ({"more": WITH_PEERS + 'exclude = { Alpa = "Why" }'}, 'Did you mean "Alpha"?'),
    ({"more": WITH_PEERS + "blume = [0.67, 0.33]"}, "would have no effect"),
    ({"more": '[previous]\ncase = "../gone"'}, 'the previous case "../gone" is missing'),
    ({"more": 'gearing = "41 %"'}, "given twice"),
]


@pytest.mark.parametrize(("settings", "wanted"), MISTAKES, ids=[wanted for _, wanted in MISTAKES])
def test_a_mistake_is_named(make_case, settings, wanted):
    assert wanted in refusal_of(reportgen.calculate, make_case(files={"peers.csv": PEERS}, **settings))


def test_every_problem_is_listed_at_once_and_nothing_is_written(make_case, run, tmp_path):
    case = make_case(
        WITH_PEERS + '[[comparisons]]\nfile = "gone.csv"',
        {"peers.csv": PEERS.replace("0.80", "O.8")},
        decision='colour = "red"',
        tax_rate=22,
        gearing='"100 %"',
        risk_free_rate=None,
    )
    status, out, errors = run("build", case, "--out", tmp_path / "out")
    assert (status, out, len(errors.splitlines())) == (2, "", 6)
    assert all(line.startswith(("case.toml:", "peers.csv, row 3")) for line in errors.splitlines())
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("override", "wanted"),
    [
        ("gearng=4%", 'Did you mean "gearing"?'),
        ("gearing=40", "no unit"),
        ("low.gearing=4%", "no scenario"),
        ("x", "no value"),
    ],
)
def test_a_mistake_in_set_is_placed_there(make_case, override, wanted):
    message = refusal_of(reportgen.load, make_case(), overrides=[override])
    assert message.startswith(f"--set {override}: ")
    assert wanted in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_saved_by_notepad_opens(tmp_path, encoding):
    text = case_text(decision='languages = ["no"]').replace("Test", "Blåbær").replace(" = ", "\u00a0= ")
    result = reportgen.calculate(write_files(tmp_path, {"case.toml": text.replace("\n", "\r\n").encode(encoding)}))
    assert (result.decision.authority, result.decision.languages) == ("Blåbær Authority", ("nb",))
    assert str(result.scenarios["base"].rate) == "7.05"


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    case = write_files(tmp_path, {"case.toml": case_text().replace("format = 1", "format = 2")})
    assert "Upgrade reportgen" in refusal_of(reportgen.load, case)


def test_only_the_user_can_allow_another_folder(make_case, tmp_path):
    write_files(tmp_path, {"data/g.csv": "year,g (%)\n2020,30\n2021,40\n"})
    case = make_case(gearing='{ series = "link.csv" }')
    (case / "link.csv").symlink_to(tmp_path / "data/g.csv")
    assert "outside the case folder" in refusal_of(reportgen.load, case)
    assert values(reportgen.load(case, allow=tmp_path / "data"))["gearing"] == 35
