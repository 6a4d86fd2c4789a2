"""`explain`, `diff` and `roll` on formulas, workings, amounts, ranges, percentiles and cells."""

import json
import tomllib

import pytest

import reportgen
from tests.calculation.test_formulas import MONEY, write_model
from tests.calculation.test_other_methods import workings
from tests.support import PEERS, WITH_PEERS


@pytest.fixture
def open_case(make_case):
    """By hand: (0.6 × (3 + 0.88 × 5) + 0.4 × (3 + 2.1) × 0.8) / 0.8 = 7.59 %, which is 151.80 of 2 000."""

    def make(name="case", spread=0.02, premium="spread + 10 bp", high="6 %", at=75, **settings):
        more = f'[method]\nheadline = ["revenue", "wacc_pre_tax"]\n{WITH_PEERS}{MONEY}'
        more += workings(spread='workbook = "model.xlsx"\ncell = "My inputs!B2"')
        parameters = {
            "equity_beta": f'{{ peers = "percentile", at = {at} }}',
            "equity_risk_premium": f'{{ low = "4 %", high = "{high}" }}',
            "debt_premium": f'{{ formula = "{premium}" }}',
        }
        return write_model(make_case(more, {"peers.csv": PEERS}, name, **parameters | settings), spread)

    return make


def test_explain_reaches_every_source(open_case, run):
    status, out, _ = run("explain", open_case(), "rate")
    assert status == 0
    wanted = "revenue = 151.80", "= assets * wacc_pre_tax", "= spread + 0.10%", "model.xlsx", "percentile", "midpoint"
    assert [each for each in wanted if each not in out] == []


def test_explain_follows_set_of_a_working(open_case, run):
    assert run("explain", open_case(), "debt_premium", "--set", "spread=3%")[1].startswith("debt_premium = 3.10")


@pytest.mark.parametrize(
    ("changed", "step", "effect"),
    [
        ({"spread": 0.03}, ("spread", "parameter"), "8.00"),
        ({"premium": "spread + 60 bp"}, ("debt_premium", "formula"), "4.00"),
        ({"high": "8 %"}, ("equity_risk_premium", "parameter"), "13.20"),
        ({"at": 50}, ("equity_beta", "redefined"), "-6.00"),
    ],
)
def test_diff_names_the_one_change_with_its_effect(open_case, run, changed, step, effect):
    old, new = open_case("old"), open_case(**changed)
    steps = json.loads(run("diff", old, new, "--json")[1])["rates"]["base"]["steps"]
    assert [((each["name"], each["kind"]), each["shown"]) for each in steps] == [(step, effect)]
    out = run("diff", old, new)[1]
    assert out.startswith("Rate: 151.80 MSEK -> ")
    assert "Also set, base.wacc_pre_tax: 7.59 -> " in out


def test_diff_sees_a_method_that_changes_in_one_scenario(make_case, run):
    scenarios = '[scenarios.low]\ndebt_premium = { formula = "%s" }\n[scenarios.high]\n'
    old, new = make_case(scenarios % "gearing / 40", name="old"), make_case(scenarios % "tax_rate / 20")
    changed = json.loads(run("diff", old, new, "--json")[1])["method"]
    assert changed == [{"name": "low.debt_premium", "old": "formula, gearing / 40", "new": "formula, tax_rate / 20"}]


def test_roll_keeps_the_rate_and_asks_about_what_was_typed(open_case, run, tmp_path):
    assert run("roll", open_case(), tmp_path / "next")[0] == 0
    settings = tomllib.loads((tmp_path / "next/case.toml").read_text("utf-8"))
    marked = {name for name, each in (settings["parameters"] | settings["workings"]).items() if each.get("review")}
    assert marked == {
        "risk_free_rate",
        "equity_risk_premium",
        "gearing",
        "debt_premium",
        "tax_rate",
        "assets",
        "spread",
    }
    change = reportgen.calculate(tmp_path / "next").analyses["base"].change
    assert (str(change.old_rate), change.direction, change.steps) == ("151.80", "unchanged", ())


def test_diff_sees_a_rounding_that_changes_in_a_part(make_case, run):
    parts = '{ mean = [{ label = "One", value = "1.26 %%", round = %d }, { label = "Two", value = "2 %%" }] }'
    old, new = make_case(name="old", debt_premium=parts % 1), make_case(debt_premium=parts % 0)
    assert [each["name"] for each in json.loads(run("diff", old, new, "--json")[1])["method"]] == ["debt_premium"]
