"""Series that are derived from others."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise

from reportgen.case.named.records import NamedSeries
from reportgen.errors import refusal
from reportgen.model.arithmetic import tidied
from reportgen.model.expression import evaluate, parse
from reportgen.model.operations import FormulaError
from reportgen.model.units import Unit, as_fraction, as_shown
from reportgen.model.values import LARGEST, Points
from reportgen.reading.dates import DAYS, Frequency, add_years
from reportgen.reading.window import period_around

_PER_YEAR: dict[Frequency, int] = {"daily": 252, "weekly": 52, "monthly": 12, "quarterly": 4, "yearly": 1}


def last_of_each(observations: Points, frequency: Frequency) -> Points:
    return tuple({period_around(day, frequency): (day, value) for day, value in observations}.values())


def side_by_side(series: Mapping[str, NamedSeries], place: str) -> list[tuple[date, dict[str, Decimal]]]:
    """Each period that any of them has, with the values of those that do."""
    if len(frequencies := {each.frequency for each in series.values()}) > 1:
        coarsest = max(frequencies, key=DAYS.__getitem__)
        names = ", ".join(f"{name} is {each.frequency}" for name, each in series.items())
        raise refusal(place, f'the series differ in frequency: {names}. Give each frequency = "{coarsest}".')
    periods: dict[object, tuple[date, dict[str, Decimal]]] = {}
    for name, each in series.items():
        for day, value in each.observations:
            periods.setdefault(period_around(day, each.frequency), (day, {}))[1][name] = value
    return sorted(periods.values(), key=lambda each: each[0])


def by_formula(text: str, series: Mapping[str, NamedSeries], unit: Unit, place: str) -> Points:
    formula, found = parse(text), []
    for day, values in side_by_side(series, place):
        if len(values) == len(series):
            fractions = {name: as_fraction(value, series[name].unit) for name, value in values.items()}
            try:
                value = as_shown(evaluate(formula, fractions.__getitem__), unit)
                if abs(value) >= LARGEST:
                    raise FormulaError("gives a figure of more than 15 digits. Check it.")
            except FormulaError as error:
                raise refusal(place, f"on {day}, {text} {error}") from None
            found.append((day, tidied(value)))
    return tuple(found)


def forward_formula(short: int, long: int) -> str:
    """(1 + long)^m = (1 + short)^n · (1 + forward)^(m − n)"""
    return f"((1 + long) ^ {long} / (1 + short) ^ {short}) ^ (1 / {long - short}) - 1"


def _windows(days: Sequence[date], years: int) -> dict[date, tuple[int, int]]:
    """For each month's last day, where its window starts and ends, if the data reaches back far enough."""
    months = {(day.year, day.month): (day, end) for end, day in enumerate(days, 1)}
    found = {day: (bisect_right(days, _start(day, years)), end) for day, end in months.values()}
    return {day: window for day, window in found.items() if window[0]}


def _start(day: date, years: int) -> date:
    """A month's last day looks back to a month's last day, also in February."""
    return add_years(day + timedelta(1), -years) - timedelta(1)


def rolling_mean(series: NamedSeries, years: int) -> Points:
    sums = list(accumulate((value for _, value in series.observations), initial=Decimal(0)))
    windows = _windows([day for day, _ in series.observations], years)
    return tuple((day, tidied((sums[end] - sums[start]) / (end - start))) for day, (start, end) in windows.items())


def rolling_volatility(prices: NamedSeries, years: int, place: str) -> Points:
    """The sample standard deviation of simple returns, times the square root of the periods in a year."""
    if prices.unit == "percent" or any(value <= 0 for _, value in prices.observations):
        raise refusal(place, "a volatility is taken of prices, which are above zero and not in per cent. Name those.")
    returns = [Decimal(0), *(after / before - 1 for (_, before), (_, after) in pairwise(prices.observations))]
    sums, squares = (list(accumulate((each**power for each in returns), initial=Decimal(0))) for power in (1, 2))
    found = []
    for day, (start, end) in _windows([day for day, _ in prices.observations], years).items():
        if (count := end - start) > 1:
            variance = (squares[end] - squares[start] - (sums[end] - sums[start]) ** 2 / count) / (count - 1)
            found.append((day, tidied(100 * (max(variance, Decimal(0)) * _PER_YEAR[prices.frequency]).sqrt())))
    return tuple(found)
