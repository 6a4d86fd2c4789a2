"""Text cells become dates, with one order of day and month for a whole column."""

import calendar
import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from reportgen.errors import Problems, refusal
from reportgen.patterns import deferred
from reportgen.reading.grid import DateOrder

Frequency = Literal["daily", "weekly", "monthly", "quarterly", "yearly"]
DAYS: dict[Frequency, int] = {"daily": 1, "weekly": 7, "monthly": 31, "quarterly": 92, "yearly": 366}

_MONTHS = (
    "january januar januari janúar",
    "february februar februari febrúar",
    "march mars marts",
    "april apríl",
    "may mai maj maí",
    "june juni júní",
    "july juli júlí",
    "august augusti ágúst",
    "september",
    "october oktober október",
    "november nóvember",
    "december desember",
)
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_TIME = deferred(r"(?:t|,? )(?:kl\.? )?\d{1,2}[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?$")
_ON_THE_HOUR = deferred(r"[t ](\d\d):00(?::00(?:\.0+)?)? ?(z|utc|\+00:?00)?$", re.IGNORECASE)
_WEEKDAY = deferred(r"^(?:mon|tue|wed|thu|fri|sat|sun|\w+dag)\w*\.?,? ")
_Y, _SHORT_Y, _GAP, _NAME = r"(?P<y>\d{4})", r"(?P<y>\d{4}|\d\d)", r"[-./ ,']{0,2}", r"(?P<name>[^\W\d_]{3,9})"
_DAY = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_Y}[-./](?P<m>\d\d?)[-./](?P<d>\d\d?)",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)?",
        rf"{_Y}(?:[- ]?m|[-/])(?P<m>\d\d?)",
        rf"{_Y}m(?P<m>\d\d)d(?P<d>\d\d)",
        rf"{_Y}\.(?P<m>\d\d)",
        rf"(?P<m>\d\d?)[-./]{_Y}",
        rf"{_Y}[- ]?(?:q|k|kv|á)(?P<q>[1-4])",
        rf"(?:q|k|kv)(?P<q>[1-4])[- /]{_Y}",
        rf"(?P<q>[1-4])\. ?(?:kv|kvartal|ársfj|ársfjórðungur)\.? {_Y}",
        rf"{_Y}[- ]?[wuv](?P<w>\d\d)",
        _Y,
        rf"{_NAME}{_GAP}{_SHORT_Y}",
        rf"{_Y}{_GAP}{_NAME}\.?(?:{_GAP}{_DAY})?",
        rf"{_DAY}{_GAP}{_NAME}{_GAP}{_SHORT_Y}",
        rf"{_NAME}{_GAP}{_DAY}[-/ ,]{{1,2}}{_SHORT_Y}",
    )
]
_ISO = deferred(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_THREE_NUMBERS = deferred(r"(\d\d?)([-./]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_YEARS = range(1800, 2200)
# Europe's midnights fall at this hour of UTC or later.
_LATE = 21


class DayFromUtc(date):
    """A day whose midnight the file wrote in UTC, and so on the day before. The type lets a result say so."""


class Period(NamedTuple):
    """A day, or a longer period known by its first day."""

    start: date
    length: Frequency = "daily"

    @property
    def end(self) -> date:
        if self.length in ("daily", "weekly"):
            return self.start + timedelta(DAYS[self.length] - 1)
        month = self.start.month + {"monthly": 0, "quarterly": 2, "yearly": 11}[self.length]
        return date(self.start.year, month, calendar.monthrange(self.start.year, month)[1])


def month_number(name: str) -> int | None:
    return _MONTH_NUMBERS.get(name.casefold().rstrip("."))


def add_years(day: date, years: int) -> date:
    year = day.year + years
    return date(year, day.month, min(day.day, calendar.monthrange(year, day.month)[1]))


def _year(text: str) -> int:
    year = int(text) + (0 if len(text) == 4 else 2000 if int(text) < 50 else 1900)
    if year not in _YEARS:
        raise ValueError(text)
    return year


def _period(parts: dict[str, str | None]) -> Period:
    year = _year(parts["y"] or "")
    if quarter := parts.get("q"):
        return Period(date(year, 3 * int(quarter) - 2, 1), "quarterly")
    if week := parts.get("w"):
        return Period(date.fromisocalendar(year, int(week), 1), "weekly")
    name, number, day = parts.get("name"), parts.get("m"), parts.get("d")
    if not name and not number:
        return Period(date(year, 1, 1), "yearly")
    month = (month_number(name) or 0) if name else int(number or 0)
    return Period(date(year, month, int(day))) if day else Period(date(year, month, 1), "monthly")


def date_readings(cell: str) -> dict[DateOrder, Period]:
    """What the cell means under each order of day, month and year that it allows."""
    if _ISO.fullmatch(cell):
        try:
            day = date.fromisoformat(cell)
        except ValueError:
            return {}
        return dict.fromkeys(_ORDERS, Period(day)) if day.year in _YEARS else {}
    if not 4 <= len(cell) <= 50:
        return {}
    text = _WEEKDAY.sub("", _TIME.sub("", cell.casefold().replace("–", "-").replace("−", "-"))).strip("*' ")
    if match := _THREE_NUMBERS.fullmatch(text):
        found = {}
        for order in _ORDERS if len(match[4]) == 2 and match[2] == "-" else _ORDERS[:2]:
            with suppress(ValueError):
                found[order] = _period(dict(zip(order, match.group(1, 3, 4), strict=True)))
        return found
    for form in _FORMS:
        if match := form.fullmatch(text):
            with suppress(ValueError):
                return dict.fromkeys(_ORDERS, _period(match.groupdict()))
    return {}


def from_serial(cell: str) -> str:
    """A spreadsheet's day number or a Unix time as an ISO date. Anything else is left as it is."""
    if re.fullmatch(r"[1-6][0-9]{4}([.,]0+)?", cell):
        return (date(1899, 12, 30) + timedelta(int(cell[:5]))).isoformat()
    if re.fullmatch(r"1[0-9]{9}(000)?", cell):
        moment = datetime.fromtimestamp(int(cell[:10]), UTC)
        return moment.isoformat() if moment.hour >= _LATE else moment.date().isoformat()
    return cell


def read_dates(cells: Sequence[str], place: Callable[[int], str], stated: DateOrder | None) -> list[Period]:
    return _in_local_time(cells, _as_written(cells, place, stated))


def _in_local_time(cells: Sequence[str], periods: list[Period]) -> list[Period]:
    """Midnight in Oslo is 23:00 or 22:00 UTC on the day before.

    New York closes at such hours too, so the dates move only where the calendar is no worse for it.
    """
    times = []
    for cell in cells:
        if not (time := _ON_THE_HOUR.search(cell)) or 0 < int(time[1]) < _LATE:
            return periods
        times.append(time)
    late = [int(time[1]) >= _LATE for time in times]
    written = [period.start for period, is_late in zip(periods, late, strict=True) if is_late]
    if not written:
        return periods
    moved = [day + timedelta(1) for day in written]
    before, after = (sum(day.weekday() > 4 for day in days) for days in (written, moved))
    in_utc = all(time[2] for time in times)
    # No market closes at 23:00 UTC. A series of every day has a weekend day more or less by chance.
    midnight = in_utc and any(time[1] == "23" for time in times) and after <= before + bool(before)
    if not (midnight or after == 0 < before or (in_utc and all(day.day == 1 for day in moved))):
        return periods
    return [
        Period(DayFromUtc.fromordinal(period.start.toordinal() + 1)) if is_late else period
        for period, is_late in zip(periods, late, strict=True)
    ]


def _as_written(cells: Sequence[str], place: Callable[[int], str], stated: DateOrder | None) -> list[Period]:
    options = {cell: date_readings(cell) for cell in cells}
    votes = Counter(order for each in options.values() for order in each)
    orders = [stated] if stated else [order for order in _ORDERS if votes[order] == max(votes.values(), default=0)]
    problems = Problems()
    for index, cell in enumerate(cells):
        if not options[cell]:
            problems.add(place(index), f'"{cell[:60]}" is not a date. Write it as in the other rows, or as 2021-03-31.')
        elif not all(order in options[cell] for order in orders):
            problems.add(place(index), f'"{cell}" has day and month in another order than the rest. Use one order.')
    problems.raise_any()
    columns = {order: [options[cell][order] for cell in cells] for order in orders}
    if len({tuple(column) for column in columns.values()}) == 1:
        return columns[orders[0]]
    whole_months = [order for order, column in columns.items() if _is_run_of_months(column)]
    if len(whole_months) == 1:
        return columns[whole_months[0]]
    index = next(i for i in range(len(cells)) if len({column[i] for column in columns.values()}) > 1)
    choices = " or ".join(f'{column[index].start} ("{order}")' for order, column in columns.items())
    raise refusal(
        place(index),
        f'the date "{cells[index]}" is ambiguous: it can be {choices}. '
        "Set date_order in the case (--date-order on the command line).",
    )


def _is_run_of_months(column: list[Period]) -> bool:
    """Over a year of evenly spaced firsts of the month cannot be a few days of each January."""
    days = sorted({period.start for period in column})
    steps = {(b.year - a.year) * 12 + b.month - a.month for a, b in pairwise(days)}
    return all(day.day == 1 for day in days) and steps in ({1}, {3}) and (days[-1] - days[0]).days >= 365


def frequency_of(periods: Sequence[Period]) -> Frequency:
    if periods[0].length != "daily" or len(days := sorted({period.start for period in periods})) < 2:
        return periods[0].length
    usual = median((later - earlier).days for earlier, later in pairwise(days))
    bounds: dict[Frequency, int] = {"daily": 4, "weekly": 20, "monthly": 60, "quarterly": 200}
    return next((frequency for frequency, bound in bounds.items() if usual <= bound), "yearly")
