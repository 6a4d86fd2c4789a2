"""Derived series and runs of betas against pandas and numpy."""

import numpy as np
import pandas as pd
import pytest

import reportgen
from tests.exhibits.named_cases import FILES, SERIES, columns, synthetic_prices
from tests.support import PEERS, WITH_PEERS, refusal_of

READ = "".join(
    f'[series.{name}]\nlabel = "{name}"\nfile = "data.csv"\nselect = "{name}"\nunit = "{unit}"\n'
    for name, unit in (("five", "%"), ("ten", "%"), ("price", "number"))
)
DERIVED = {
    "slope": 'spread = ["ten", "five"]',
    "forward": 'forward = { short = { of = "five", years = 5 }, long = { of = "ten", years = 10 } }',
    "smooth": 'rolling_mean = { of = "ten", years = 2 }',
    "risk": 'rolling_volatility = { of = "price", years = 1 }',
    "monthly": 'formula = "ten"\nfrequency = "monthly"\nsampling = "mean"',
}


def observed(result, name):
    return [float(value) for _, value in result.series[name].observations]


@pytest.mark.parametrize(("seed", "step", "per_year"), [(1, "B", 252), (2, "W-FRI", 52), (3, "BME", 12), (4, "MS", 12)])
def test_derived_series_agree_with_pandas(make_case, seed, step, per_year):
    chance, days = np.random.default_rng(seed), pd.date_range("2020-01-01", "2023-12-31", freq=step, name="Date")
    walks = chance.normal(0, 0.02, (len(days), 3)).cumsum(axis=0)
    frame = pd.DataFrame(np.exp(walks) * [2, 3, 100], days, ["five", "ten", "price"]).round(4)
    keys = "".join(f'[series.{name}]\nlabel = "{name}"\n{how}\n' for name, how in DERIVED.items())
    result = reportgen.calculate(make_case(READ + keys, {"data.csv": frame.to_csv(float_format="%.4f")}))
    months, returns = days.to_period("M"), frame.price.pct_change()

    def rolling(values, length, first):
        return [values[(months > last - length) & (months <= last)] for last in months.unique()[first:]]

    forward = 100 * (((1 + frame.ten / 100) ** 10 / (1 + frame.five / 100) ** 5) ** 0.2 - 1)
    assert observed(result, "slope") == pytest.approx(list(frame.ten - frame.five))
    assert observed(result, "forward") == pytest.approx(list(forward))
    assert observed(result, "monthly") == pytest.approx(list(frame.ten.groupby(months).mean()))
    assert observed(result, "smooth") == pytest.approx([each.mean() for each in rolling(frame.ten, 24, 23)])
    volatility = [100 * each.std() * per_year**0.5 for each in rolling(returns, 12, 12)]
    assert observed(result, "risk") == pytest.approx(volatility)


def test_a_derived_series_has_the_sources_of_its_parts(make_case):
    case = make_case(SERIES + '[series.slope]\nlabel = "Slope"\nspread = ["long", "short"]', FILES)
    assert reportgen.calculate(case).series["slope"].source == "Bank L; Bank S"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('spread = ["long", "shrot"]', 'Did you mean "short"'),
        ('formula = "x + 1"', "cycle"),
        ('formula = "long"\nyears = 5\nto = "2026-12"', "does not cover the window"),
        ('formula = "long"\nfrequency = "daily"', "the data is monthly"),
        ('rolling_mean = { of = "long", years = 9 }', "no observation"),
        ('rolling_volatility = { of = "long", years = 1 }', "taken of prices"),
        ('file = "yields.csv"\nselect = "Long"', 'Add unit = "%"'),
        ('spread = ["long", "short"]\nunit = "bp"', "unit is for a file"),
        ('betas = "peers"', 'no run of betas "peers"'),
        ("", "exactly one of"),
    ],
)
def test_a_mistake_in_a_series(make_case, keys, words):
    message = refusal_of(reportgen.calculate, make_case(f'{SERIES}[series.x]\nlabel = "X"\n{keys}', FILES))
    assert words in message and "case.toml:" in message


def test_runs_of_betas_agree_with_numpy(make_case):
    prices, moves = synthetic_prices(), ["Alpha", "Bravo", "Charlie"]
    keys = """[peers.betas]
        series = "prices.csv"
        index.select = "Index"
        years = 3
        to = "2025"
        [betas.monthly]
        frequency = "monthly"
        years = 2
        rolling_years = 2
        [tables.t]
        from = "betas"
        where = { run = "monthly" }
        [series.alike]
        label = "Correlation"
        betas = "monthly"
        measure = "correlation"
        """
    files = {"peers.csv": PEERS.replace("equity_beta", "other"), "prices.csv": prices.to_csv(float_format="%.4f")}
    case = make_case(WITH_PEERS + keys, files, debt_beta="0.1")
    returns, found = prices.resample("ME").last().pct_change().loc["2024-02":], columns(case, "t")
    slopes = [np.polyfit(returns.Index, returns[name], 1)[0] for name in moves]
    assert found["raw_beta"] == pytest.approx(slopes)
    assert found["gearing"] == [30, 40, 56]
    assert found["asset_beta"] == pytest.approx(np.add(np.multiply(slopes, [0.7, 0.6, 0.44]), [0.03, 0.04, 0.056]))
    last_window = prices.resample("ME").last().pct_change().tail(24)
    correlations = last_window[moves].corrwith(last_window.Index)
    assert observed(reportgen.calculate(case), "alike")[-1] == pytest.approx(correlations.mean(), abs=1e-4)
