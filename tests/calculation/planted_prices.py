"""Synthetic prices with planted faults. `python -m tests.calculation.planted_prices` measures the screening."""

from collections import Counter
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import statsmodels.api as sm

from reportgen.calculation.regression import BetaRequest, regress
from reportgen.reading.dates import frequency_of, read_dates
from reportgen.reading.series import Series

START, END = date(2019, 1, 1), date(2021, 12, 31)
DAYS = pd.bdate_range("2018-12-03", "2022-01-31", name="date")


def clean(seed):
    """Fat tails, a month of crash, holidays, and one day on which news moves the share by 10 to 30 %."""
    chance = np.random.default_rng(seed)
    market, noise, rate = chance.standard_t(4, (3, len(DAYS))) / 2**0.5
    crash, turmoil = chance.integers(60, 700), np.ones(len(DAYS))
    turmoil[crash : crash + 22] = 3
    market = 0.009 * market * turmoil
    market[crash + 5 : crash + 8] = -0.11, 0.09, -0.12
    share = chance.uniform(0.4, 1.2) * market + chance.uniform(0.008, 0.018) * noise * turmoil**0.5
    share[chance.integers(30, 780)] = chance.choice([-1, 1]) * chance.uniform(0.1, 0.3)
    moves = pd.DataFrame({"share": share, "index": market, "currency": 0.004 * rate}, DAYS).clip(-0.3, 0.3)
    prices = ([100, 500, 10] * (1 + moves).cumprod()).round(4)
    return {role: prices[role][chance.random(len(DAYS)) > 0.02] for role in prices}


def true_beta(prices, rule="W-SUN"):
    common = pd.DataFrame(prices).loc[str(START) : str(END)].dropna()
    common["share"] *= common.pop("currency") if "currency" in common else 1
    returns = (common.resample(rule).last().dropna() if rule else common).pct_change().dropna()
    return sm.OLS(returns["share"], sm.add_constant(returns["index"])).fit().params["index"]


def some_day(prices, chance):
    return int(chance.integers(60, len(prices) - 80))


def scaled(*factors):
    def plant(prices, chance):
        earlier = np.arange(len(prices)) < some_day(prices, chance)
        return prices.where(~earlier, prices * chance.choice(factors))

    return plant


def bad_quote(*factors):
    def plant(prices, chance):
        # The last of its week, so that a weekly beta depends on it.
        day = prices.index[prices.index.day_of_week == 4][chance.integers(10, 140)]
        return prices.where(prices.index != day, prices * chance.choice(factors))

    return plant


def unchanged(prices, chance):
    first, at = some_day(prices, chance), np.arange(len(prices))
    return prices.where((at <= first) | (at > first + chance.integers(10, 40))).ffill()


def thin(prices, chance):
    return prices.where(chance.random(len(prices)) > chance.uniform(0.3, 0.7)).ffill().dropna()


def filled_weekends(prices, chance):
    every_day = prices.asfreq("D").ffill()
    return every_day[(every_day.index.day_of_week > 4) | every_day.index.isin(prices.index)]


def in_utc(prices, chance):
    zone = chance.choice(["Europe/Oslo", "Europe/London", "Europe/Helsinki"])
    return prices.tz_localize(str(zone)).tz_convert("UTC")


def day_early(prices, chance):
    return prices.shift(-1, freq="D")


def weekly_bars(prices, chance):
    return prices.resample(str(chance.choice(["W-MON", "W-SUN", "W-THU"])), label="left", closed="left").last()


def monthly_bars(prices, chance):
    return prices.resample("MS").last()


FAULTS = {
    "Split, 2:1 to 10:1, or reverse": scaled(2, 3, 4, 5, 10, 0.5, 0.2, 0.1),
    "Split, 3:2": scaled(1.5),
    "Pence and pounds": scaled(100, 0.01),
    "One quote off by a factor of 2 to 100": bad_quote(0.01, 0.1, 0.5, 2, 10, 100),
    "One quote off by 20 %": bad_quote(0.8, 1.2),
    "Unchanged for 10 to 40 days": unchanged,
    "No trade on 30 to 70 % of days": thin,
    "Weekends filled": filled_weekends,
    "Midnight in UTC": in_utc,
    "A day early, with no time": day_early,
    "Weekly bars by first day": weekly_bars,
    "Monthly bars by first day": monthly_bars,
}


def as_series(role, prices):
    periods = read_dates([str(day) for day in prices.index], str, None)
    observations = tuple((period.start, Decimal(str(price))) for period, price in zip(periods, prices, strict=True))
    return Series(f"{role}.csv", role, "", frequency_of(periods), None, observations)


def fitted(prices, frequency="weekly"):
    series = {role: as_series(role, each) for role, each in prices.items()}
    return regress(BetaRequest(start=START, end=END, frequency=frequency, **series))


def outcome(fault, role, seed):
    """Whether the fault is caught. If not, whether it moves the beta by 0.01 or more."""
    prices, monthly = clean(seed), FAULTS[fault] is monthly_bars
    faulty = prices | {role: FAULTS[fault](prices[role], np.random.default_rng([seed, 1]))}
    fit = fitted(faulty, "monthly" if monthly else "weekly")
    if any(each.role == role for each in (*fit.corrections, *fit.suspicions)):
        return "caught"
    return "missed" if abs(float(fit.beta) - true_beta(prices, "ME" if monthly else "W-SUN")) >= 0.01 else "harmless"


def alarms(seed):
    fit = fitted(clean(seed))
    return [*fit.corrections, *fit.suspicions]


if __name__ == "__main__":
    print("Fault: caught / harmless / missed, of 20, in the share, the index and the exchange rate")
    for name in FAULTS:
        counts = [Counter(outcome(name, role, seed) for seed in range(1000, 1020)) for role in clean(0)]
        print(f"| {name} |", *(f"{each['caught']} / {each['harmless']} / {each['missed']} |" for each in counts))
    print("Clean sets with an alarm, of 200:", sum(bool(alarms(seed)) for seed in range(1000, 1200)))
