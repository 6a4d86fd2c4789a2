"""Series that are derived from others."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, pairwise

from reportgen.case.named.formulas import check_units
from reportgen.case.named.records import NamedSeries
from reportgen.errors import refusal
from reportgen.model.arithmetic import mean, tidied
from reportgen.model.expression import evaluate, parse
from reportgen.model.operations import FormulaError
from reportgen.model.units import Unit, as_fraction, as_shown
from reportgen.model.values import LARGEST, Points
from reportgen.reading.dates import DAYS, Frequency, add_years
from reportgen.reading.window import period_around

_PER_YEAR: dict[Frequency, int] = {"daily": 252, "weekly": 52, "monthly": 12, "quarterly": 4, "yearly": 1}
# How many days at a month's edge can lack an observation.
_CLOSED_DAYS: dict[Frequency, int] = {"daily": 4, "weekly": 6}


def one_for_each(observations: Points, frequency: Frequency, sampling: str) -> Points:
    """Dated by the period's last observation."""
    periods = defaultdict(list)
    for day, value in observations:
        periods[period_around(day, frequency)].append((day, value))
    return tuple(
        own[-1] if sampling == "last" else (own[-1][0], tidied(mean([value for _, value in own])))
        for own in periods.values()
    )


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
    check_units(formula, {name: each.unit for name, each in series.items()}, unit, place)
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


def _windows(series: NamedSeries, years: int, needs_earlier: bool) -> dict[date, tuple[int, int]]:
    """For each month's last observation, where its window starts and ends, if the data reaches back far enough."""
    days, is_dense = [day for day, _ in series.observations], DAYS[series.frequency] <= 7
    found = {}
    for day, end in {(day.year, day.month): (day, end) for end, day in enumerate(days, 1)}.values():
        # A window is whole months, whichever day of them was traded last. Only the data's end may cut one short.
        last = period_around(day, "monthly" if is_dense else series.frequency).end
        last = day if is_dense and end == len(days) and (last - day).days > _CLOSED_DAYS[series.frequency] else last
        opening = add_years(last + timedelta(1), -years)
        start = bisect_left(days, opening)
        slack = (
            _CLOSED_DAYS[series.frequency]
            if is_dense
            else (period_around(opening, series.frequency).end - opening).days
        )
        if start or (not needs_earlier and (days[0] - opening).days <= slack):
            found[day] = start, end
    return found


def rolling_mean(series: NamedSeries, years: int) -> Points:
    sums = list(accumulate((value for _, value in series.observations), initial=Decimal(0)))
    windows = _windows(series, years, needs_earlier=False)
    return tuple((day, tidied((sums[end] - sums[start]) / (end - start))) for day, (start, end) in windows.items())


def rolling_volatility(prices: NamedSeries, years: int, place: str) -> Points:
    """The sample standard deviation of simple returns, times the square root of the periods in a year."""
    if prices.unit == "percent" or any(value <= 0 for _, value in prices.observations):
        raise refusal(place, "a volatility is taken of prices, which are above zero and not in per cent. Name those.")
    returns = [Decimal(0), *(after / before - 1 for (_, before), (_, after) in pairwise(prices.observations))]
    sums, squares = (list(accumulate((each**power for each in returns), initial=Decimal(0))) for power in (1, 2))
    found = []
    for day, (start, end) in _windows(prices, years, needs_earlier=True).items():
        if (count := end - start) > 1:
            variance = (squares[end] - squares[start] - (sums[end] - sums[start]) ** 2 / count) / (count - 1)
            found.append((day, tidied(100 * (max(variance, Decimal(0)) * _PER_YEAR[prices.frequency]).sqrt())))
    return tuple(found)
