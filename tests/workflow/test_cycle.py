"""new, roll, diff and explain."""

import json
import tomllib

import pytest

import reportgen
from tests.support import EXAMPLES, INPUTS, PEERS, WITH_PEERS

YEARS = "year,value\n" + "".join(f"{year},{year - 2020}\n" for year in range(2020, 2027))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_new_case_stands_alone_and_gives_its_examples_figures(run, tmp_path, example):
    assert run("new", tmp_path / "mine", "--from", example)[0] == 0
    assert reportgen.calculate(tmp_path / "mine").analyses == reportgen.calculate(INPUTS / example).analyses


def test_new_and_roll_never_overwrite(run, make_case, tmp_path):
    old, taken = make_case(), make_case(name="taken")
    before = contents(tmp_path)
    for command in ["new", taken], ["roll", old, taken], ["roll", old, old / "next"]:
        assert run(*command)[0] == 2
    assert contents(tmp_path) == before


def test_roll_makes_next_years_case(run, make_case, tmp_path):
    old = make_case(
        files={"y.csv": YEARS, "text/background.en.md": "Ours."},
        decision="date = 2026-05-01\napplies_to = 2027-02-28",
        risk_free_rate='{ series = "y.csv", from = "2021", to = "2025" }  # the bond',
        equity_beta="{ value = 0.8, fixed = true }",
        inflation='{ yearly = { 2026 = "2 %", 2027 = "3 %" } }',
    )
    before, new = contents(old), tmp_path / "next"
    assert run("roll", old, new)[0] == 0
    assert contents(old) == before
    text = (new / "case.toml").read_text("utf-8")
    rolled = tomllib.loads(text)
    assert "# the bond" in text and (new / "text/background.en.md").read_text() == "Ours."
    assert (rolled["decision"]["year"], str(rolled["decision"]["applies_to"])) == (2027, "2028-02-29")
    assert "date" not in rolled["decision"]
    assert rolled["parameters"]["inflation"]["yearly"] == {"2027": "3 %", "2028": "3 %"}
    change = reportgen.calculate(new).analyses["base"].change.quantities["risk_free_rate"]
    assert (change.old, change.new) == (3, 4)
    due = {each.subject for each in reportgen.check(new) if each.code == "due-for-review"}
    assert due == {"equity_risk_premium", "gearing", "debt_premium", "tax_rate", "inflation"}


@pytest.mark.parametrize("example", sorted(set(EXAMPLES) - {"demo"}))
def test_a_rolled_example_has_an_unchanged_rate(run, tmp_path, example):
    assert run("roll", INPUTS / example, tmp_path / "next")[0] == 0
    assert {each.change.direction for each in reportgen.calculate(tmp_path / "next").analyses.values()} == {"unchanged"}


def test_roll_says_which_data_next_year_lacks(run, tmp_path):
    status, _, errors = run("roll", INPUTS / "demo", tmp_path / "next")
    assert status == 0
    assert "data/prices.csv" in errors and "data/yields.csv" in errors


@pytest.fixture
def two_years(make_case):
    files = {"peers.csv": PEERS, "text/background.en.md": "Old words."}
    old = make_case(WITH_PEERS, files, name="old", year=2025, risk_free_rate='"2 %"')
    files = {
        "peers.csv": PEERS.replace("Alpha", "Delta").replace(",40,", ",41,"),
        "text/background.en.md": "New words.",
    }
    return old, make_case(WITH_PEERS + '[method]\nrelevering = "hamada"', files)


def test_diff_shows_parameters_peers_method_text_and_effects(run, two_years):
    lines = [" ".join(line.split()) for line in run("diff", *two_years)[1].splitlines()]
    wanted = ["Rate: 5.90 % -> 7.05 % (+1.15 percentage points)", "risk_free_rate +1.15 +1.15"]
    wanted += ["risk_free_rate 2.00 % -> 3.00 %", "relevering miller -> hamada", "Delta joined", "Alpha left"]
    wanted += ["Bravo, gearing 40 -> 41", "-Old words.", "+New words."]
    assert [line for line in wanted if line not in lines] == []


def test_diff_takes_a_stored_result_without_its_case(run, two_years, tmp_path):
    old, new = two_years
    (tmp_path / "old.json").write_text(run("calc", old, "--json")[1], "utf-16")  # as PowerShell redirects it
    (old / "case.toml").unlink()
    found = json.loads(run("diff", tmp_path / "old.json", new, "--json")[1])
    assert (found["rates"]["base"]["difference"], found["peers"]["joined"]) == ("1.15", ["Delta"])


def test_diff_works_where_the_scenarios_differ(run):
    out = " ".join(run("diff", INPUTS / "pts-2011", INPUTS / "pts-2013")[1].split())
    assert "8.8 % -> 7.5 %" in out and "low.gearing 30 % -> 40.0 %" in out


def test_explain_goes_down_to_each_source(run):
    out = run("explain", INPUTS / "nkom-2022", "wacc_pre_tax")[1]
    assert out.startswith("wacc_pre_tax = 5.33%")
    assert all(
        each in out for each in ("1.43% + 0.75 × 5.48% = 5.54%", "Source: Norges Bank", "peers.csv", "Elisa Oyj")
    )
    assert 'Did you mean "gearing"?' in run("explain", INPUTS / "nkom-2022", "gearng")[2]
