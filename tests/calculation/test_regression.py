"""Betas against statsmodels, on invented prices with different holidays."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import reportgen
from tests.support import WITH_PEERS

WINDOW = ["--from", "2019-01", "--to", "2021-12"]


@pytest.fixture
def prices(tmp_path):
    chance, days = np.random.default_rng(5), pd.bdate_range("2017-01-02", "2021-12-31", name="date")
    market, noise, currency = chance.normal(0, [[0.01], [0.012], [0.004]], (3, len(days)))
    moves = pd.DataFrame({"Index": market, "Share": 0.7 * market + noise, "Rate": currency}, days)
    frame = (100 * (1 + moves).cumprod()).round(4)
    frame.iloc[3::17, 0] = frame.iloc[4::23, 1] = np.nan
    frame.to_csv(tmp_path / "prices.csv")
    return frame


@pytest.fixture
def beta(run, tmp_path):
    def beta(*options):
        file = tmp_path / "prices.csv"
        status, out, errors = run(
            "beta", file, "--select", "Share", "--index", file, "--index-select", "Index", *WINDOW, "--json", *options
        )
        assert status == 0, errors
        return json.loads(out)

    return beta


def returns_of(prices, rule, start="2019"):
    common = prices.loc[start:].dropna()
    return (common.resample(rule).last().dropna() if rule else common).pct_change().dropna()


def fit(returns, *columns):
    return sm.OLS(returns["Share"], sm.add_constant(returns[["Index", *columns]])).fit()


@pytest.mark.parametrize(("frequency", "rule"), [("daily", None), ("weekly", "W-FRI"), ("monthly", "ME")])
def test_a_regression_agrees_with_statsmodels(prices, beta, frequency, rule):
    returns, found = returns_of(prices, rule), beta("--frequency", frequency)
    model = fit(returns)
    expected = {
        "beta": model.params["Index"],
        "standard_error": model.bse["Index"],
        "low": model.conf_int()[0]["Index"],
        "high": model.conf_int()[1]["Index"],
        "r_squared": model.rsquared,
        "correlation": returns["Share"].corr(returns["Index"]),
        "relative_risk": returns["Share"].std() / returns["Index"].std(),
        "count": model.nobs,
    }
    assert {key: float(found[key]) for key in expected} == pytest.approx(expected)


def test_dimsons_beta_is_the_sum_of_three_slopes(prices, beta):
    returns = returns_of(prices, "W-FRI")
    model = fit(returns.assign(lag=returns["Index"].shift(), lead=returns["Index"].shift(-1)).dropna(), "lag", "lead")
    total, found = model.t_test([0, 1, 1, 1]), beta("--dimson")
    assert [float(found["beta"]), float(found["standard_error"])] == pytest.approx([total.effect[0], total.sd[0, 0]])


def test_prices_are_converted_before_returns_are_taken(prices, beta, tmp_path):
    model = fit(returns_of(prices.assign(Share=prices["Share"] / prices["Rate"]), "W-FRI"))
    found = beta("--currency", tmp_path / "prices.csv", "--currency-select", "Rate", "--divide")
    assert float(found["beta"]) == pytest.approx(model.params["Index"])


def test_an_excluded_day_takes_its_return_out(prices, beta):
    returns = returns_of(prices, None)
    day = returns.index[100]
    found = beta("--frequency", "daily", "--exclude", f"{day.date()}=A bid")
    assert float(found["beta"]) == pytest.approx(fit(returns.drop(day)).params["Index"])


def test_a_rolling_beta_rests_on_its_own_years(prices, beta):
    day, last = beta("--frequency", "daily", "--rolling", "1")["rolling"][-1]
    assert day == "2021-12-31"
    assert float(last) == pytest.approx(fit(returns_of(prices, None).loc["2021":]).params["Index"])


def test_a_case_regresses_each_peer_and_exports_no_returns_unasked(prices, make_case):
    betas = 'betas = { series = "p.csv", index = { select = "Index" }, years = 3, to = "2021" }\n'
    files = {"p.csv": prices.to_csv(), "peers.csv": "name,ticker\nAlpha,Share\n"}
    result = reportgen.calculate(make_case(WITH_PEERS + betas, files, equity_beta='{ peers = "mean" }'))
    found = result.scenarios["base"].quantities["equity_beta"].value
    assert float(found) == pytest.approx(fit(returns_of(prices, "W-FRI")).params["Index"])
    assert json.loads(result.to_json())["peers"]["members"][0]["regression"]["returns"] == []
    asked = make_case(f"{WITH_PEERS}{betas}[output]\nlicensed_data = true", files)
    assert len(reportgen.calculate(asked).peers.members[0].regression.returns) == 156
