"""One series of prices as arrays, and how several are matched day by day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, Self

import numpy as np

from reportgen.calculation.beta_records import Correction, CorrectionKind, Role, Suspicion, SuspicionKind
from reportgen.reading.dates import DAYS, Frequency
from reportgen.reading.series import Series
from reportgen.reading.window import between

MONDAY, FRIDAY, SATURDAY, SUNDAY = 0, 4, 5, 6


@dataclass(frozen=True)
class Quotes:
    role: Role
    series: Series
    # Days are ordinals. `written` is as the file has them, and `days` is when each price was set.
    written: np.ndarray
    days: np.ndarray
    prices: np.ndarray
    corrections: tuple[Correction, ...] = ()

    @classmethod
    def of(cls, role: Role, series: Series, start: date, end: date) -> Self:
        observations = between(series, start, end)
        days = np.array([day.toordinal() for day, _ in observations], dtype=int)
        return cls(role, series, days, days, np.array([float(price) for _, price in observations]))

    @property
    def frequency(self) -> Frequency:
        return self.series.frequency

    @property
    def weekdays(self) -> np.ndarray:
        return np.asarray((self.days - 1) % 7)

    @property
    def moves(self) -> np.ndarray:
        """Log returns. Move `n` leads to price `n + 1`."""
        return np.asarray(np.diff(np.log(self.prices)))

    @property
    def repeats(self) -> np.ndarray:
        """Which prices are the same as the one before."""
        return np.asarray(np.diff(self.prices, prepend=np.nan) == 0)

    def day(self, at: int | np.integer) -> date:
        return date.fromordinal(int(self.written[at]))

    def only(self, kept: np.ndarray) -> Self:
        return replace(self, written=self.written[kept], days=self.days[kept], prices=self.prices[kept])

    def within(self, start: date, end: date) -> Self:
        return self.only((self.days >= start.toordinal()) & (self.days <= end.toordinal()))

    def correction(self, kind: CorrectionKind, **facts: Any) -> Correction:
        return Correction(kind=kind, role=self.role, file=self.series.file, series=self.series.name, **facts)

    def noting(self, kind: CorrectionKind, **facts: Any) -> Self:
        return replace(self, corrections=(*self.corrections, self.correction(kind, **facts)))

    def suspicion(self, kind: SuspicionKind, **facts: Any) -> Suspicion:
        return Suspicion(kind=kind, role=self.role, file=self.series.file, series=self.series.name, **facts)


def matched(all_: Sequence[Quotes]) -> list[Quotes]:
    """Each series on the days on which all have a price, so that each return spans the same time.

    The series with the fewest prices a year sets the days. A more frequent one gives its latest price by then.
    """
    if not all(len(quotes.days) for quotes in all_):
        return [quotes.only(np.zeros(0, int)) for quotes in all_]
    anchor = max(all_, key=lambda quotes: DAYS[quotes.frequency])
    kept, picks = np.ones(len(anchor.days), bool), []
    for quotes in all_:
        ahead = DAYS[anchor.frequency] // 2 if quotes.frequency == anchor.frequency else 0
        behind = ahead if quotes.frequency == anchor.frequency else DAYS[anchor.frequency] - 1
        at = np.searchsorted(quotes.days, anchor.days + ahead, side="right") - 1
        kept &= (at >= 0) & (anchor.days - quotes.days[at] <= behind) & (np.diff(at, prepend=-1) > 0)
        picks.append(at)
    return [quotes.only(at[kept]) for quotes, at in zip(all_, picks, strict=True)]


def spread(moves: np.ndarray) -> float:
    """A standard deviation that neither a few wild moves nor unchanged prices disturb."""
    sizes = np.abs(moves[moves != 0])
    return 1.4826 * float(np.median(sizes)) if len(sizes) else 0.0


def tamed(moves: np.ndarray) -> np.ndarray:
    """The moves cut off at three standard deviations, so that one fault cannot decide a comparison."""
    limit = 3 * spread(moves)
    return np.asarray(np.clip(moves, -limit, limit))


def figure(number: float) -> Decimal:
    """Four significant digits, without an exponent."""
    return Decimal(f"{Decimal(f'{number:.4g}'):f}")
