"""Which day each price belongs to. Dates that are out of step hide how a share moves with its index."""

import calendar
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from itertools import product

import numpy as np

from reportgen.calculation.beta_records import Role, Spot, Suspicion
from reportgen.calculation.quotes import FRIDAY, MONDAY, SATURDAY, SUNDAY, Quotes, matched, tamed
from reportgen.case.beta_schema import Dating

# In standard errors of a correlation: how strong it must be under another dating, and how much stronger than before.
_CERTAIN, _LIKELY, _POSSIBLE = (3.5, 3.0), (3.0, 2.0), (2.5, 1.0)
# A month's first trading day is no later than this.
_EARLY = 4
_PAIR: tuple[Role, Role] = ("share", "index")


def in_step(
    all_: Mapping[Role, Quotes], declared: Mapping[Role, Dating | None]
) -> tuple[dict[Role, Quotes], list[Suspicion]]:
    """The series with the dates on which their prices were set, and the doubts that remain."""
    alike = len({_calendar(quotes) for quotes in all_.values()}) == 1 and not any(declared.values())
    options = {role: [given] if (given := declared[role]) else _options(all_[role], alike) for role in all_}
    ends = [quotes.series.observations[-1][0] for quotes in all_.values() if quotes.frequency == "daily"]
    today = max(ends, default=None)
    dated = {
        (role, option): _unfinished(_redated(all_[role], option), today) for role in all_ for option in options[role]
    }
    chosen = {role: options[role][0] for role in all_}
    doubts: dict[Role, Dating] = {}

    pairs = list(product(options["share"], options["index"]))
    scores = [_agreement(dated["share", own], dated["index", market]) for own, market in pairs]
    best = int(np.argmax(scores))
    changes = {role: option for role, option in zip(_PAIR, pairs[best], strict=True) if option != chosen[role]}
    # Moving both series alike says nothing about either.
    if len(changes) == 2 and _calendar(all_["share"]) == _calendar(all_["index"]):
        changes = {}
    if _beats(scores[best], scores[0], _CERTAIN):
        chosen |= changes
    elif _beats(scores[best], scores[0], _POSSIBLE):
        doubts |= changes
    elif _calendar(all_["share"]) != _calendar(all_["index"]):
        for at, role in enumerate(_PAIR):
            rivals = [score for score, pair in zip(scores, pairs, strict=True) if pair[at] != chosen[role]]
            if rivals and _is_unusual(all_[role]) and not _beats(scores[0], max(rivals), _LIKELY):
                doubts[role] = options[role][1]

    if len(options.get("currency", ())) > 1:
        others = [dated[role, chosen[role]] for role in _PAIR]
        usual, other = (
            max(abs(_agreement(dated["currency", option], each)) for each in others) for option in options["currency"]
        )
        odd = _is_unusual(all_["currency"]) and not alike and not _beats(usual, other, _LIKELY)
        if _beats(other, usual, _CERTAIN):
            chosen["currency"] = options["currency"][1]
        elif odd or _beats(other, usual, _LIKELY):
            doubts["currency"] = options["currency"][1]

    found = {role: dated[role, option] for role, option in chosen.items()}
    for role, option in chosen.items():
        if option != "close":
            found[role] = found[role].noting(option, declared=bool(declared[role]))
    suspicions = [found[role].suspicion("dating", spots=_whole(found[role]), dated=doubts[role]) for role in doubts]
    settled = any(declared[role] or role in doubts for role in _PAIR)
    return found, [*suspicions, *_out_of_step(found["share"], found["index"], settled)]


def _calendar(quotes: Quotes) -> tuple[str, int]:
    """The frequency, and the usual weekday, the usual day of the month or the first day of the trading week."""
    counts = np.bincount(quotes.weekdays, minlength=7)
    if quotes.frequency == "daily":
        many = len(quotes.days) / 25
        if counts[SUNDAY] > many + counts[SATURDAY]:
            return "daily", SUNDAY
        return "daily", MONDAY + 1 if counts[SATURDAY] > many > counts[MONDAY] else MONDAY
    if quotes.frequency == "weekly":
        return "weekly", int(counts.argmax())
    usual = int(np.median([date.fromordinal(day).day for day in quotes.days.tolist()]))
    return "monthly", 1 if usual <= _EARLY else 31 if usual > 25 else usual


def _options(quotes: Quotes, alike: bool) -> list[Dating]:
    """What the dates can mean, the usual meaning first. Series that are all dated alike need no moving."""
    match _calendar(quotes):
        case "daily", 6:
            return ["close", "day-before"]
        case "daily", 1:
            return ["close", "day-after"] if alike else ["day-after", "close"]
        case ("daily", _) | ("monthly", 31):
            return ["close"]
        case ("weekly", 0) | ("monthly", 1) if not alike:
            return ["first-day", "close"]
    return ["close", "first-day"]


def _is_unusual(quotes: Quotes) -> bool:
    """No convention says what these dates mean."""
    frequency, usual = _calendar(quotes)
    return usual not in {"daily": (MONDAY, MONDAY + 1), "weekly": (MONDAY, FRIDAY), "monthly": (1, 31)}[frequency]


def _redated(quotes: Quotes, dating: Dating) -> Quotes:
    days, weekdays, (frequency, usual) = quotes.days, quotes.weekdays, _calendar(quotes)
    if dating == "close" or (dating == "first-day" and frequency == "daily"):
        return quotes
    if dating == "first-day" and frequency == "weekly":
        days = days + 6 - (weekdays - usual) % 7
        days -= np.maximum((days - 1) % 7 - FRIDAY, 0)
    elif dating == "first-day":
        days = np.array([_end_of_bar(date.fromordinal(day), usual == 1).toordinal() for day in days.tolist()])
    elif frequency != "daily":
        days = days + (1 if dating == "day-before" else -1)
    elif dating == "day-after":
        days = days - np.where(weekdays == MONDAY, 3, 1)
    elif usual == SUNDAY:
        # London's midnight falls on the day before only in summer, so a week with a Friday stays.
        days = days + ~np.isin(days // 7, days[weekdays == FRIDAY] // 7)
    else:
        days = days + np.where(weekdays == FRIDAY, 3, 1)
    # A download may end with today's price, in the period of its last bar. The later price stands.
    latest = days < np.append(np.minimum.accumulate(days[::-1])[::-1][1:], np.inf)
    return replace(quotes, days=days).only(latest)


def _unfinished(quotes: Quotes, today: date | None) -> Quotes:
    """Where the daily prices end within a file's last bar, that bar ends there too."""
    if not today or quotes.frequency == "daily" or quotes.day(-1) != quotes.series.observations[-1][0]:
        return quotes
    if not quotes.written[-1] <= today.toordinal() < quotes.days[-1]:
        return quotes
    return replace(quotes, days=np.append(quotes.days[:-1], today.toordinal()))


def _end_of_bar(first: date, whole_month: bool) -> date:
    length = calendar.monthrange(first.year, first.month)[1]
    return first.replace(day=length) if whole_month else first + timedelta(length - 1)


def _agreement(one: Quotes, other: Quotes) -> float:
    """The correlation of the returns in standard errors, by Fisher's transformation."""
    first, second = (tamed(quotes.moves) for quotes in matched([one, other]))
    if len(first) < 8 or not first.std() or not second.std():
        return 0.0
    return float(np.arctanh(np.clip(np.corrcoef(first, second)[0, 1], -0.9999, 0.9999)) * np.sqrt(len(first) - 3))


def _beats(score: float, rival: float, bar: tuple[float, float]) -> bool:
    return score >= bar[0] and score - rival >= bar[1]


def _whole(quotes: Quotes) -> tuple[Spot, ...]:
    return (Spot(day=quotes.day(0), last=quotes.day(-1)),)


def _out_of_step(share: Quotes, index: Quotes, settled: bool) -> Iterator[Suspicion]:
    (frequency, own), (other, market) = _calendar(share), _calendar(index)
    if frequency != other:
        return
    if frequency == "daily" and not settled:
        shifts: tuple[Dating, ...] = ("day-before", "day-after")
        score, shift = max((_agreement(_redated(share, shift), index), shift) for shift in shifts)
        if _beats(score, _agreement(share, index), _CERTAIN):
            yield share.suspicion("dating", spots=_whole(share), dated=shift)
    apart = min(own, FRIDAY) != min(market, FRIDAY) if frequency == "weekly" else 3 < abs(own - market) < 28
    if apart and frequency != "daily":
        odd = share if own < market else index
        yield odd.suspicion("different-days", spots=_whole(odd))
