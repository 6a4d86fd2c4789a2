"""Corrections of prices: those that the user declares, and those that are certain."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np

from reportgen.calculation.beta_records import CorrectionKind
from reportgen.calculation.quotes import SATURDAY, Quotes, spread
from reportgen.case.beta_schema import Mending
from reportgen.errors import refusal

_UNITS = tuple(map(Decimal, ("100", "0.01", "1000", "0.001")))
# No market moves a price this many times over, and straight back.
_IMPOSSIBLE = np.log(5)


def as_declared(quotes: Quotes, mending: Mending) -> Quotes:
    series = quotes.series
    spans = [span for span in mending.drop if span != "unchanged"]
    known = {day for day, _ in series.observations}.union(series.missing) if spans else set()
    for first, last in spans:
        hit = (quotes.written >= first.toordinal()) & (quotes.written <= last.toordinal())
        if hit.any():
            quotes = _without(quotes, hit, "dropped-quotes", declared=True)
        elif first == last and first not in known and series.observations[0][0] < first < series.observations[-1][0]:
            raise refusal(series.file, f'"{series.name}" has no price on {first} to drop. Correct the date.')
    if "unchanged" in mending.drop:
        quotes = _without(quotes, quotes.repeats, "unchanged-prices", declared=True)
    for split in mending.splits:
        quotes = _rescaled(quotes, split.date, split.ratio, "split")
    for change in mending.unit_changes:
        quotes = _rescaled(quotes, change.date, change.factor, "unit-change")
    return quotes


def in_one_unit(quotes: Quotes) -> Quotes:
    """A step of a hundred or a thousand times, give or take an ordinary move, is a change of unit."""
    moves, divisors = quotes.moves, np.ones(len(quotes.prices))
    tolerance = np.clip(5 * spread(moves), 0.15, 0.4)
    # A step that a declaration has made is the user's to look at.
    declared = [each.day.toordinal() for each in quotes.corrections if each.factor and each.day]
    free = ~np.isin(np.arange(len(moves)), np.searchsorted(quotes.written, declared) - 1)
    steps = sorted(
        (at, unit) for unit in _UNITS for at in np.flatnonzero(free & (abs(moves + np.log(float(unit))) < tolerance))
    )
    for at, unit in steps:
        divisors[at] = float(unit)
    found = [quotes.correction("unit-change", day=quotes.day(at + 1), factor=unit) for at, unit in steps]
    prices = quotes.prices / np.cumprod(divisors[::-1])[::-1]
    return replace(quotes, prices=prices, corrections=(*quotes.corrections, *found))


def without_impossible(quotes: Quotes) -> Quotes:
    out, back = quotes.moves[:-1], quotes.moves[1:]
    wild = np.flatnonzero((abs(out) > _IMPOSSIBLE) & (abs(out + back) < 0.15 * abs(out))) + 1
    # Of two in a row, one is the sound price between two bad ones, and nothing says which.
    wild = wild[~np.isin(wild, [wild - 1, wild + 1])]
    found = [quotes.correction("dropped-quotes", day=quotes.day(at), last=quotes.day(at), count=1) for at in wild]
    corrections = (*quotes.corrections, *found)
    return replace(quotes.only(~np.isin(np.arange(len(quotes.days)), wild)), corrections=corrections)


def without_filled_weekends(quotes: Quotes) -> Quotes:
    """Some services repeat Friday's price on Saturday and Sunday."""
    weekend = quotes.weekdays >= SATURDAY
    filled = weekend & quotes.repeats
    if quotes.frequency != "daily" or 2 * filled.sum() <= weekend.sum():
        return quotes
    return _without(quotes, filled, "weekend-dates")


def _without(quotes: Quotes, dropped: np.ndarray, kind: CorrectionKind, declared: bool = False) -> Quotes:
    if not len(at := np.flatnonzero(dropped)):
        return quotes
    noted = quotes.noting(kind, day=quotes.day(at[0]), last=quotes.day(at[-1]), count=len(at), declared=declared)
    return noted.only(~dropped)


def _rescaled(quotes: Quotes, day: date, factor: Decimal, kind: CorrectionKind) -> Quotes:
    earlier = quotes.written < day.toordinal()
    if earlier.all() or not earlier.any():
        return quotes
    prices = np.where(earlier, quotes.prices / float(factor), quotes.prices)
    return replace(quotes, prices=prices).noting(kind, day=day, factor=factor, declared=True)
