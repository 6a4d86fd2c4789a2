"""From the series as read to prices that can be regressed: mended, dated and screened."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from reportgen.calculation.beta_records import Correction, Role, Suspicion
from reportgen.calculation.price_dating import in_step
from reportgen.calculation.price_mending import as_declared, in_one_unit, without_filled_weekends, without_impossible
from reportgen.calculation.price_screening import suspicions
from reportgen.calculation.quotes import Quotes
from reportgen.case.beta_schema import Mending, Split, UnitChange
from reportgen.errors import refusal
from reportgen.reading.dates import DayFromUtc
from reportgen.reading.series import Series

# A bar that is dated this long before the first day can still end after it.
_MARGIN = timedelta(31)


@dataclass(frozen=True)
class Prepared:
    quotes: dict[Role, Quotes]
    corrections: tuple[Correction, ...]
    doubts: tuple[Suspicion, ...]

    def suspicions(self, excluded: Collection[date]) -> Iterator[Suspicion]:
        yield from self.doubts
        for role, quotes in self.quotes.items():
            yield from suspicions(quotes, self.quotes["index" if role == "share" else "share"], excluded)


def prepare(sources: Mapping[Role, Series], mendings: Mapping[Role, Mending], start: date, end: date) -> Prepared:
    """The prices from `start` to `end`, and what was done to them."""
    declared = {role: mendings.get(role, Mending()) for role in sources}
    mended = {role: _mended(role, series, declared[role], start, end) for role, series in sources.items()}
    dated, doubts = in_step(mended, {role: mending.dated for role, mending in declared.items()})
    used = {role: quotes.within(start, end) for role, quotes in dated.items()}
    corrections = [each for quotes in used.values() for each in quotes.corrections if _matters(each, quotes, start)]
    return Prepared(used, tuple(corrections), tuple(doubts))


def _mended(role: Role, series: Series, mending: Mending, start: date, end: date) -> Quotes:
    margin = timedelta(1) if series.frequency == "daily" else _MARGIN
    quotes = as_declared(Quotes.of(role, series, start - margin, end + timedelta(1)), mending)
    positive = quotes.prices > 0
    if len(bad := quotes.only(~positive).within(start, end).days):
        day, option = date.fromordinal(bad[0]), "--drop" if role == "share" else f"--{role}-drop"
        raise refusal(
            series.file,
            f'"{series.name}" is not above zero on {day}. Select prices, not returns. '
            f'If it is a bad quote, give this series drop = ["{day}"] ({option} "{day}").',
        )
    quotes = quotes.only(positive)
    if len(quotes.days) < 2:
        raise refusal(series.file, f'"{series.name}" has too few prices for a beta. Widen the window, or drop fewer.')
    if any(isinstance(day, DayFromUtc) for day, _ in series.observations):
        quotes = quotes.noting("time-zone")
    return without_impossible(in_one_unit(without_filled_weekends(quotes)))


def _matters(correction: Correction, quotes: Quotes, start: date) -> bool:
    """Whether it touches a price that is used."""
    if not correction.day or not len(quotes.days):
        return True
    if correction.factor:
        return quotes.day(0) < correction.day <= quotes.day(-1)
    return (correction.last or correction.day) >= min(start, quotes.day(0))


def remedied(mending: Mending, suspicion: Suspicion) -> Mending:
    """The declarations, had the user taken the remedy."""
    spots, days = suspicion.spots, {spot.day for spot in suspicion.spots}
    change: dict[str, object]
    match suspicion.kind:
        case "split":
            splits = [Split.model_construct(date=spot.day, ratio=spot.factor) for spot in spots if spot.factor]
            change = {"splits": (*mending.splits, *splits)}
        case "unit-change":
            changes = [UnitChange.model_construct(date=spot.day, factor=spot.factor) for spot in spots if spot.factor]
            change = {"unit_changes": (*mending.unit_changes, *changes)}
        case "needless-split":
            keys = ("splits", "unit_changes")
            change = {key: tuple(each for each in getattr(mending, key) if each.date not in days) for key in keys}
        case "thin-trading":
            change = {"drop": (*mending.drop, "unchanged")}
        case "dating":
            change = {"dated": suspicion.dated}
        case "different-days":
            change = {}
        case _:
            change = {"drop": (*mending.drop, *((spot.day, spot.last) for spot in spots))}
    return mending.model_copy(update=change)
