"""Faults planted in synthetic prices. The true beta is statsmodels' on the clean ones."""

import json
import re
import shlex
from datetime import date

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.calculation.regression import BetaRequest, regress
from reportgen.reading.dates import read_dates
from reportgen.reading.series import read_series
from tests.calculation import planted_prices as planted
from tests.calculation.planted_prices import clean, fitted, true_beta
from tests.support import INPUTS, ROOT, WITH_PEERS, refusal_of, shared

ROLES = ["share", "index", "currency"]
DAY = "2020-06-12"


def before(prices, factor, day=DAY):
    return prices.where(prices.index >= day, prices * factor)


def on(prices, factor, day=DAY):
    return prices.where(prices.index != day, prices * factor)


def stale(prices):
    return prices.where((prices.index < DAY) | (prices.index > "2020-07-31")).ffill()


@pytest.fixture
def prices():
    return clean(3)


@pytest.fixture
def beta(run, tmp_path):
    def beta(prices, *options, status=0):
        for role, each in prices.items():
            each.to_csv(tmp_path / f"{role}.csv")
        files = [tmp_path / "share.csv", "--index", tmp_path / "index.csv", "--currency", tmp_path / "currency.csv"]
        found, out, errors = run("beta", *files, "--from", "2019", "--to", "2021", "--json", *options)
        assert found == status, errors
        return (json.loads(out) if out else {}) | {"said": errors}

    return beta


@pytest.fixture
def case(make_case):
    def case(prices, share="", index="", currency=""):
        keys = '[peers.betas]\nyears = 3\nto = "2021"\n'
        for role, table, more in (
            ("index", "index", index),
            ("share", 'companies."Alpha A/S"', share),
            ("currency", 'companies."Alpha A/S".currency', currency),
        ):
            keys += f'[peers.betas.{table}]\nseries = "{role}.csv"\n{more}\n'
        files = {f"{role}.csv": each.to_csv() for role, each in prices.items()} | {
            "peers.csv": "name,ticker\nAlpha A/S,A\n"
        }
        return make_case(WITH_PEERS + keys, files, equity_beta='{ peers = "mean" }')

    return case


def suspect(folder):
    return [finding for finding in reportgen.check(folder) if finding.code == "suspect-prices"]


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize(
    ("plant", "kind"),
    [
        (planted.scaled(100), "unit-change"),
        (planted.scaled(0.01), "unit-change"),
        (planted.in_utc, "time-zone"),
        (planted.filled_weekends, "weekend-dates"),
    ],
)
def test_what_is_certain_is_corrected_and_said(prices, beta, role, plant, kind):
    found = beta(prices | {role: plant(prices[role], np.random.default_rng(1))})
    assert float(found["beta"]) == pytest.approx(true_beta(prices))
    assert [(each["kind"], each["role"]) for each in found["corrections"]] == [(kind, role)]
    assert f"{role}.csv" in found["said"]
    assert not found["findings"]


@pytest.mark.parametrize("role", ["share", "index"])
@pytest.mark.parametrize("days", [-1, 1])
def test_dates_that_are_a_day_off_are_moved(prices, role, days):
    fit = fitted(prices | {role: prices[role].shift(days, freq="D")})
    assert float(fit.beta) == pytest.approx(true_beta(prices), abs=0.005)
    assert [each.kind for each in fit.corrections] == ["day-before" if days < 0 else "day-after"]


def test_a_market_that_trades_on_sundays_keeps_its_dates(prices):
    sundays = prices["share"].rename(lambda day: day + pd.Timedelta(days=2 * (day.weekday() == 4)))
    fit = fitted(prices | {"share": sundays})
    assert (fit.corrections, fit.suspicions) == ((), ())


@pytest.mark.parametrize("role", ["share", "index"])
@pytest.mark.parametrize(("first", "last"), [("MON", "SUN"), ("SUN", "SAT"), ("THU", "WED")])
def test_weekly_bars_meet_daily_prices_on_their_last_day(prices, role, first, last):
    full = {name: prices[name].reindex(planted.DAYS).ffill().bfill() for name in ("share", "index")}
    fit = fitted(full | {role: full[role].resample(f"W-{first}", label="left", closed="left").last()})
    weeks = {name: each.resample("W-WED" if last == "WED" else "W-FRI").last() for name, each in full.items()}
    assert float(fit.beta) == pytest.approx(true_beta(weeks, None))
    assert [(each.kind, each.role) for each in fit.corrections] == [("first-day", role)]


@pytest.mark.parametrize("holds", ["first", "last"])
def test_a_month_dated_by_its_first_day_may_hold_either_close(holds):
    prices = clean(1)
    full = {name: prices[name].reindex(planted.DAYS).ffill().bfill() for name in ("share", "index")}
    months = {name: getattr(each.resample("BMS"), holds)() for name, each in full.items()}
    fit = fitted({"share": full["share"], "index": months["index"]}, "monthly")
    assert float(fit.beta) == pytest.approx(true_beta(months, None))


def test_weekly_closes_of_different_days_are_reported(prices, beta):
    rules = {"share": "W-WED", "index": "W-FRI", "currency": "W-FRI"}
    weekly = {role: prices[role].resample(rule).last() for role, rule in rules.items()}
    assert "different-days" in [each["kind"] for each in beta(weekly)["suspicions"]]
    assert "different-days" not in [each["kind"] for each in beta(weekly, "--dimson")["suspicions"]]


DOUBTFUL = [
    ("share", lambda prices: before(prices, 2), "2:1", 1e-6),
    ("share", lambda prices: before(prices, 1.5), "3:2", 1e-6),
    ("share", lambda prices: before(prices, 0.1), "1:10", 1e-6),
    ("share", lambda prices: before(before(prices, 3), 2, "2021-03-02"), "2021-03-02", 1e-6),
    ("index", lambda prices: before(prices, 10), DAY, 1e-6),
    ("currency", lambda prices: before(prices, 7.5345), DAY, 0.01),
    *[(role, lambda prices: on(prices, 1.4), DAY, 0.02) for role in ROLES],
    ("share", lambda prices: on(prices, 2, "2021-12-31"), "2021-12-31", 0.02),
    ("share", stale, "2020-07-31", 1e-6),
    ("share", lambda prices: planted.thin(prices, np.random.default_rng(2)), "thin trading", 1e-6),
    ("share", lambda prices: prices.shift(1, freq="B"), "a day late", 0.005),
]


@pytest.mark.parametrize(("role", "plant", "words", "tolerance"), DOUBTFUL)
def test_a_remedy_works_when_pasted_back(prices, beta, case, role, plant, words, tolerance):
    faulty = prices | {role: plant(prices[role])}
    found = beta(faulty)
    [finding], [suspicion] = found["findings"], found["suspicions"]
    assert words in finding["message"]
    assert finding["message"] in found["said"]
    assert "'" not in finding["remedy"]
    mended = beta(faulty, *shlex.split(finding["remedy"].partition(", add ")[2]))
    assert (mended["beta"], mended["findings"]) == (suspicion["beta"], [])
    untraded = faulty["share"].index[faulty["share"].diff() == 0]
    traded = prices | {"share": prices["share"].drop(untraded, errors="ignore")}
    assert float(mended["beta"]) == pytest.approx(true_beta(traded), abs=tolerance)
    assert all(each["declared"] for each in mended["corrections"])

    [finding] = suspect(case(faulty))
    assert (finding.place, finding.subject) == (f"{role}.csv", "Alpha A/S")
    assert f"to {float(mended['beta']):.4f}" in finding.message
    folder = case(faulty, **{role: re.search(r", add (.*?) to (companies|index)", finding.remedy)[1]})
    assert not suspect(folder)
    result = reportgen.calculate(folder)
    assert f"{result.peers.members[0].regression.beta:f}" == mended["beta"]
    stored = json.loads(result.to_json())["peers"]["members"][0]["regression"]["corrections"]
    assert {(each["file"], each["declared"]) for each in stored} == {(f"{role}.csv", True)}


def test_an_impossible_quote_is_dropped(prices):
    fit = fitted(prices | {"share": on(prices["share"], 10)})
    assert float(fit.beta) == pytest.approx(true_beta(prices | {"share": prices["share"].drop(DAY)}))
    assert [(each.kind, str(each.day)) for each in fit.corrections] == [("dropped-quotes", DAY)]


def test_a_zero_is_refused_until_it_is_dropped(prices, beta):
    faulty = prices | {"index": on(prices["index"], 0)}
    assert f'--index-drop "{DAY}"' in beta(faulty, status=2)["said"]
    expected = true_beta(prices | {"index": prices["index"].drop(DAY)})
    assert float(beta(faulty, "--index-drop", DAY)["beta"]) == pytest.approx(expected)


@pytest.mark.parametrize("ratio", ["2:1", "100:1"])
def test_a_split_declared_for_adjusted_prices_is_reported(prices, beta, ratio):
    [suspicion] = beta(prices, "--split", f"{DAY}={ratio}")["suspicions"]
    assert (suspicion["kind"], float(suspicion["beta"])) == ("needless-split", pytest.approx(true_beta(prices)))


def test_an_excluded_day_is_not_suspected(prices, beta):
    assert not beta(prices | {"share": before(prices["share"], 2)}, "--exclude", f"{DAY}=A demerger")["findings"]


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--split", DAY, "2:1"),
        ("--split", f"{DAY}=0:1", "2:1"),
        ("--split", "June=2:1", "not a clear date"),
        ("--index-unit-change", f"{DAY}=-1", "not a factor"),
        ("--drop", "2020", "names no prices"),
        ("--drop", "2020-06-13", "no price on 2020-06-13"),
        ("--drop", "2010-01-01..2030-01-01", "too few prices"),
    ],
)
def test_a_bad_declaration_is_refused(prices, beta, option, value, words):
    assert words in beta(prices, option, value, status=2)["said"]


def test_a_bare_number_is_no_ratio(prices, case):
    assert '"2:1"' in refusal_of(reportgen.load, case(prices, f"splits = [{{ date = {DAY}, ratio = 2 }}]"))


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["2024-01-07 23:00:00+00:00", "2024-01-08 23:00:00+00:00"], 8),
        (["2024-01-04T23:00:00Z", "2024-01-11T23:00:00Z"], 5),
        (["2024-01-07 22:00", "2024-01-08 22:00"], 8),
        (["2024-01-04T21:00:00Z", "2024-01-05T21:00:00Z"], 4),  # New York's close
        (["2024-01-04T23:00:00Z", "2024-01-05T23:00:00Z"], 4),  # a Friday stays one
        (["2024-01-08 00:00:00+01:00", "2024-01-09 00:00:00+01:00"], 8),
    ],
)
def test_only_midnight_moves_to_the_next_day(cells, first):
    assert read_dates(cells, str, None)[0].start == date(2024, 1, first)


def test_unix_times_of_midnight_in_oslo_are_local_days():
    series = read_series(b"date,close\n1704668400,1.5\n1704754800,1.6\n", "prices.csv")
    assert [day for day, _ in series.observations] == [date(2024, 1, 8), date(2024, 1, 9)]


def test_crashes_and_company_news_raise_no_alarm():
    assert [alarm for seed in range(15) for alarm in planted.alarms(seed)] == []


@pytest.mark.parametrize("folder", [INPUTS / "demo", ROOT / "tests/format1/demo"])
def test_the_demo_needs_no_correction(folder):
    fits = [peer.regression for peer in reportgen.calculate(folder).peers.members if peer.regression]
    assert fits
    assert not any(fit.corrections or fit.suspicions for fit in fits)


def test_real_downloads_raise_no_alarm():
    def read(name, *select):
        return read_series(shared(f"market-data/{name}").read_bytes(), name, select)

    tickers = shared("market-data/telecom-prices.csv").read_text("utf-8").splitlines()[0].split(",")[1:]
    index, krona = read("yahoo-stoxx600.csv", "Close"), read("sedlabanki-daily.csv")
    shares = [read("telecom-prices.csv", ticker) for ticker in tickers]
    shares += [read("yfinance-three-headers.csv", "Close"), read("yahoo-with-nulls.csv", "Close")]
    shares += [read("nasdaq-nordic.csv", "Closing price"), read("investing-stoxx600.csv", "Price")]
    for share in (*shares, read("bloomberg-ftse.xlsx")):
        days = [[day for day, _ in series.observations] for series in (share, index, krona)]
        window = max(each[0] for each in days), min(each[-1] for each in days)
        fit = regress(BetaRequest(share, index, *window, "daily", currency=krona))
        assert (fit.corrections, fit.suspicions) == ((), ()), share.name


@pytest.mark.parametrize(("name", "expected"), [("clean", 0.6955), ("utc", 0.6955), ("weekly", 0.6545)])
def test_the_reported_cases(name, expected):
    result = reportgen.calculate(shared(f"reports/data/prices-{name}"))
    assert float(result.peers.members[0].regression.beta) == pytest.approx(expected, abs=5e-5)
