"""The part of a series between two dates, with what is wrong with it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from reportgen.errors import refusal
from reportgen.reading.dates import DAYS, Frequency, Period, date_readings
from reportgen.reading.series import Observation, Series

# Markets close for several days at Easter and Christmas.
_LONGEST_STEP: dict[Frequency, int] = {"daily": 7, "weekly": 11, "monthly": 45, "quarterly": 135, "yearly": 500}


@dataclass(frozen=True)
class Window:
    start: date
    end: date
    observations: tuple[Observation, ...]
    # Gaps and duplicate dates.
    gaps: tuple[str, ...]
    # Provisional values and hidden rows, which have findings of their own.
    cautions: tuple[str, ...] = ()

    @property
    def remarks(self) -> tuple[str, ...]:
        return (*self.gaps, *self.cautions)


def provisional_remark(name: str, days: Sequence[date]) -> str:
    return f'"{name}" has {len(days)} value(s) flagged as a forecast, an estimate or provisional: {_some(days)}.'


def hidden_remark(name: str, days: Sequence[date]) -> str:
    return f'"{name}" has {len(days)} value(s) in hidden rows, which are counted: {_some(days)}.'


def _some(days: Sequence[date]) -> str:
    return ", ".join(map(str, days[:5])) + (f" and {len(days) - 5} more" if len(days) > 5 else "")


def read_period(text: str) -> Period:
    """One end of a window, as the user types it."""
    options = set(date_readings(text.strip()).values())
    if len(options) != 1:
        raise ValueError(f'"{text}" is not a clear date. Write "2021", "2021-03" or "2021-03-31".')
    return options.pop()


def period_around(day: date, frequency: Frequency) -> Period:
    if frequency in ("daily", "weekly"):
        return Period(date.fromordinal(day.toordinal() - (day.weekday() if frequency == "weekly" else 0)), frequency)
    months = {"monthly": 1, "quarterly": 3, "yearly": 12}[frequency]
    return Period(date(day.year, (day.month - 1) // months * months + 1, 1), frequency)


def between(series: Series, start: date, end: date) -> tuple[Observation, ...]:
    first = bisect_left(series.observations, start, key=lambda observation: observation[0])
    return series.observations[first : bisect_right(series.observations, end, key=lambda observation: observation[0])]


def cut(series: Series, start: date | None, end: date | None) -> Window:
    """Both ends are included. A window that the data does not cover is refused."""
    first, last = series.observations[0][0], series.observations[-1][0]
    last_covered = period_around(last, series.frequency).end if DAYS[series.frequency] > 7 else last
    start, end = start or first, end or last_covered
    inside = between(series, start, end)
    if start > end or not inside or not _reaches(series.frequency, start, end, inside[0][0], inside[-1][0]):
        within = f" (within the window, {inside[0][0]} to {inside[-1][0]})" if inside else ""
        raise refusal(
            series.file,
            f'"{series.name}" runs from {first} to {last}{within} and does not cover the window {start} to {end}. '
            "Download the whole period, or change from and to.",
        )
    remarks = []
    days = [day for day, _ in inside]
    if gaps := [(a, b) for a, b in pairwise(days) if (b - a).days > _LONGEST_STEP[series.frequency]]:
        shown = "; ".join(f"between {a} and {b}" for a, b in gaps[:5])
        remarks.append(f'"{series.name}" has {len(gaps)} gap(s) in its {series.frequency} values: {shown}.')
    if repeated := [day for day in series.repeated if start <= day <= end]:
        shown = ", ".join(map(str, repeated[:5]))
        remarks.append(f'"{series.name}" has {len(repeated)} duplicate date(s) with one value, counted once: {shown}.')
    cautions = [
        remark(series.name, within_window)
        for remark, marked in ((provisional_remark, series.provisional), (hidden_remark, series.hidden))
        if (within_window := [day for day in marked if start <= day <= end])
    ]
    return Window(start, end, inside, tuple(remarks), tuple(cautions))


def _reaches(frequency: Frequency, start: date, end: date, first: date, last: date) -> bool:
    if DAYS[frequency] <= 7:
        return max((first - start).days, (end - last).days) <= _LONGEST_STEP[frequency] - 1
    return (period_around(first, frequency).start - start).days < 28 and (
        end - period_around(last, frequency).end
    ).days < 28
