import tomllib
from decimal import Decimal

import pytest

import reportgen
from tests.support import INPUTS, ROOT, to_places, values

PUBLISHED = tomllib.loads((ROOT / "tests/data/published.toml").read_text("utf-8"))
FIGURES = [(case, figure) for case, source in PUBLISHED.items() for figure in source["figures"]]


def test_all_75_figures_are_listed():
    assert len(FIGURES) == 75


@pytest.mark.parametrize(("case", "figure"), FIGURES, ids=[f"{case}-{each['of']}" for case, each in FIGURES])
def test_a_published_figure_comes_out(case, figure):
    scenario, name = figure["of"].split(".")
    found = values(reportgen.load(INPUTS / case, overrides=figure.get("set", [])), scenario)[name]
    assert to_places(found, figure["is"]) == Decimal(figure["is"]), figure["see"]


def test_nkom_needs_rounded_means():
    unrounded = [f'{name}={{ peers = "mean" }}' for name in ("gearing", "equity_beta", "debt_premium")]
    found = values(reportgen.load(INPUTS / "nkom-2022", overrides=unrounded))
    assert to_places(found["wacc_pre_tax"], "0.01") == Decimal("5.32")


def test_fst_needs_unrounded_means():
    rounded = [f'{name}={{ peers = "mean", round = 2 }}' for name in ("gearing", "asset_beta", "debt_premium")]
    found = values(reportgen.load(INPUTS / "fst-2022", overrides=[*rounded, "equity_beta={ round = 2 }"]), "real")
    assert to_places(found["wacc_pre_tax"], "0.01") == Decimal("4.41")


def test_each_effect_alone_is_that_of_pts_table_10():
    change = reportgen.calculate(INPUTS / "pts-2013").analyses["base"].change
    alone = {"risk_free_rate": "8.01", "tax_rate": "8.42", "equity_risk_premium": "9.16", "asset_beta": "8.12"}
    held = {"risk_free_rate": "8.24", "debt_premium": "7.29", "tax_rate": "7.81", "asset_beta": "8.20"}
    assert {name: str(to_places(change.quantities[name].alone.rate, "0.01")) for name in alone} == alone
    assert {name: str(to_places(change.quantities[name].held.rate, "0.01")) for name in held} == held
    assert (change.old_rate, change.difference, change.direction) == (Decimal("8.8"), Decimal("-1.3"), "fell")


def test_the_grid_is_johnsens_table_8():
    grid = reportgen.calculate(INPUTS / "johnsen-2017").analyses["base"].grid
    found = [[str(to_places(rate, "0.1")) for rate in row] for row in grid.rates]
    assert found == [["4.8", "5.6", "6.5"], ["5.4", "6.4", "7.4"], ["5.9", "7.2", "8.4"]]


def test_johnsens_judged_beta_stands_beside_its_estimate():
    beta = reportgen.calculate(INPUTS / "johnsen-2017").scenarios["base"].quantities["asset_beta"]
    assert (beta.value, to_places(beta.estimate.value, "0.01")) == (Decimal("0.65"), Decimal("0.82"))


def test_who_came_and_went_is_that_of_nkom_table_1():
    fixed = reportgen.calculate(INPUTS / "nkom-2022").peers.earlier[0]
    assert set(fixed.left) == {"Swisscom", "British Telecom", "OTE", "TDC"}
    assert set(fixed.joined) == {"NOS", "Telekom Austria AG", "Telenet Group Holding N.V.", "Vodafone Group plc"}
