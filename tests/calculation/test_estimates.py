"""Parameters from series, on small files whose answers can be worked out by hand."""

import hashlib
from datetime import date, timedelta

import pytest

import reportgen
from tests.support import refusal_of

# The value of a month is its number from January 2018: 1, 2, ... 48.
MONTHLY = "month,value\n" + "".join(f"{2018 + n // 12}-{n % 12 + 1:02},{n + 1}\n" for n in range(48))
# The value of a day in January and February 2021 is its day of the month.
DAILY = "date,value\n" + "".join(f"{day},{day.day}\n" for day in (date(2021, 1, 1) + timedelta(n) for n in range(59)))
CURVES = "year,Short,Long,B30,B34,X,Y,Z\n" + "".join(f"{year},2,3,1,5,4,6,3.5\n" for year in range(2020, 2025))
RETURNS = "year,Shares (%),Bonds (%)\n2019,50,0\n2020,-20,20\n2021,10,10\n"
SPREADS = (
    'benchmark = { select = "Long" }, bonds = [{ select = "X", company = "A", maturity = 2040-01-01 }, '
    '{ select = "Y", company = "A", maturity = 2022-01-01 }, { select = "Z", company = "B", maturity = 2040-01-01 }]'
)
PREMIUM = 'select = "Shares", benchmark = { select = "Bonds" }, statistic = '


@pytest.fixture
def estimate(make_case):
    def estimate(content, settings):
        case = make_case(files={"data.csv": content}, risk_free_rate=f'{{ series = "data.csv", {settings} }}')
        return reportgen.calculate(case).scenarios["base"].quantities["risk_free_rate"]

    return estimate


@pytest.mark.parametrize(
    ("content", "settings", "expected"),
    [
        (MONTHLY, 'from = "2018-04", to = "2019-03"', 9.5),
        (MONTHLY, 'years = 2, to = "2021-06"', 30.5),
        (MONTHLY, 'statistic = "rolling", years = 1, to = "2021"', 42.5),
        (MONTHLY, 'statistic = "latest", to = "2020-02"', 26),
        (MONTHLY, 'unit = "bp", from = "2018", to = "2018"', 0.065),
        (DAILY, 'frequency = "monthly"', (31 + 28) / 2),
        (DAILY, 'frequency = "monthly", sampling = "mean"', (16 + 14.5) / 2),
        (DAILY, 'frequency = "weekly", from = 2021-01-04, to = 2021-01-17', (10 + 17) / 2),
        # 2030 is nearest to ten years until 2022, and 2034 from 2023.
        (CURVES, 'bonds = [{ select = "B30", maturity = 2030-06-01 }, { select = "B34", maturity = 2034-06-01 }]', 2.6),
        (
            CURVES,
            'forward = { short = { select = "Short", years = 5 }, long = { select = "Long", years = 10 } }',
            100 * (1.03**2 / 1.02 - 1),
        ),
        (CURVES, SPREADS, ((1 + 3) / 2 + 0.5) / 2),
        (CURVES, SPREADS + ", minimum_years = 5", (1 + 0.5) / 2),
        (RETURNS, PREMIUM + '"arithmetic"', 10 / 3),
        (RETURNS, PREMIUM + '"geometric"', 0),
        (RETURNS, 'select = "Shares", statistic = "geometric"', 100 * (1.32 ** (1 / 3) - 1)),
        (
            MONTHLY,
            'statistic = "inflation", from = "2020", to = "2021", yearly = { 2022 = "2 %" }',
            (1200 / 18.5 + 1200 / 30.5 + 2) / 3,
        ),
    ],
    ids=range(16),
)
def test_an_estimate(estimate, content, settings, expected):
    assert float(estimate(content, settings).value) == pytest.approx(expected, abs=1e-9)


def test_curves_are_weighted_by_their_number_of_companies(make_case):
    parts = [f'{{ series = "c.csv", select = "{n}", label = "{n}", weight = {w} }}' for n, w in (("X", 3), ("Y", 1))]
    case = make_case(files={"c.csv": CURVES}, debt_premium=f"{{ weighted = [{', '.join(parts)}] }}")
    assert reportgen.calculate(case).scenarios["base"].quantities["debt_premium"].value == 4.5


def test_an_estimate_records_where_it_came_from(estimate):
    series = estimate(MONTHLY, 'from = "2018-04", to = "2019-03"').series
    assert (series.files[0].file, series.files[0].sha256) == ("data.csv", hashlib.sha256(MONTHLY.encode()).hexdigest())
    assert (series.start, series.end, series.count) == (date(2018, 4, 1), date(2019, 3, 31), 12)


@pytest.mark.parametrize("window", ['from = "2017-12", to = "2019-03"', 'years = 1, to = "2022-01"'])
def test_a_window_that_the_data_misses_by_a_month_is_refused(estimate, window):
    assert "does not cover the window" in refusal_of(estimate, MONTHLY, window)


def test_licensed_observations_stay_out_of_the_result(estimate):
    assert len(estimate(MONTHLY, "licensed = false").series.observations) == 48
    assert not estimate(MONTHLY, "licensed = true").series.observations
