"""What looks like a fault in a series of prices, but could be real."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal

import numpy as np
from scipy.ndimage import median_filter

from reportgen.calculation.beta_records import Spot, Suspicion, SuspicionKind
from reportgen.calculation.quotes import SATURDAY, Quotes, figure, spread, tamed
from reportgen.reading.dates import DAYS

# Splits of 5:4 or 4:3 and a reverse split of 2:3 are left out: news moves a price that much far more often.
_SPLITS = np.array([1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100])
_RATIOS = np.concatenate([_SPLITS, 1 / _SPLITS[1:]])
# A step beyond this is suspect whatever its ratio.
_LARGEST_STEP = {"share": np.log(3.5), "index": np.log(1.4), "currency": np.log(1.4)}
_CRASH = np.log(1.8)
# In standard deviations.
_SPIKE, _STEP = 6, 5
_WIDEST_SPIKE = 3
_SHORTEST_RUN = {"daily": 5, "weekly": 3, "monthly": 2}
_THIN = 0.15


def suspicions(quotes: Quotes, other: Quotes, excluded: Collection[date]) -> Iterator[Suspicion]:
    """`other` shows what the market did. The user has already explained the moves of the `excluded` days."""
    if len(quotes.prices) > 2 and spread(quotes.moves):
        yield from _jumps(quotes, other, excluded)
        yield from _unchanged(quotes, other)
        yield from _weekends(quotes)


def _beside(quotes: Quotes, other: Quotes) -> np.ndarray:
    """The other series' moves over the same days, or zeros where it cannot tell."""
    if quotes.role == "currency" or len(other.days) < 2 or DAYS[other.frequency] > DAYS[quotes.frequency]:
        return np.zeros(len(quotes.days) - 1)
    at = np.maximum(np.searchsorted(other.days, quotes.days, side="right") - 1, 0)
    return np.asarray(np.diff(np.log(other.prices[at])))


def _jumps(quotes: Quotes, other: Quotes, excluded: Collection[date]) -> Iterator[Suspicion]:
    moves, market = quotes.moves, _beside(quotes, other)
    calm = tamed(market)
    own = moves - market * (tamed(moves) @ calm) / (calm @ calm) if calm.any() else moves
    # A fault in the other series is no move of this one, and a crash that both share is no fault.
    shared = (moves * market > 0) & (abs(market) > 0.4 * abs(moves)) & (abs(moves) < _CRASH)
    size = np.where(shared, 0, np.minimum(abs(moves), abs(own)))
    # A longer time between two prices allows a larger move, and so does a turbulent month.
    steps = np.diff(quotes.days)
    stretch = np.sqrt(np.maximum(steps / max(np.median(steps), 4), 1))
    usual = max(spread(own), spread(moves) / 2)
    noise = stretch * np.maximum(usual, 1.4826 * median_filter(abs(own), 21, mode="mirror"))
    found: dict[SuspicionKind, list[Spot]] = {"needless-split": [], "bad-quote": [], "split": [], "unit-change": []}

    def spot(first: int, last: int, move: float, factor: Decimal | None = None) -> Spot:
        return Spot(day=quotes.day(first), last=quotes.day(last), move=figure(100 * np.expm1(move)), factor=factor)

    settled = set(np.flatnonzero(np.isin(quotes.days[1:], [day.toordinal() for day in excluded])).tolist())
    for each in quotes.corrections:
        if each.declared and each.factor and each.day:
            at = int(np.searchsorted(quotes.written, each.day.toordinal())) - 1
            if 0 <= at < len(own) and abs(own[at]) > max(abs(own[at] - np.log(float(each.factor))), 3 * noise[at]):
                move = figure(100 * np.expm1(moves[at]))
                found["needless-split"].append(Spot(day=each.day, last=each.day, move=move, factor=each.factor))
                settled.add(at)
    for at in np.flatnonzero(size > _STEP * noise).tolist():
        if at in settled:
            continue
        if back := _way_back(at, moves, own, size, noise):
            found["bad-quote"].append(spot(at + 1, back, moves[at]))
            settled.update(range(at, back + 1))
        elif factor := _step(quotes, moves[at], own[at], noise[at]):
            if at in (0, len(moves) - 1):
                edge = at + 1 if at else 0
                found["bad-quote"].append(spot(edge, edge, moves[at] if at else -moves[at]))
            else:
                found["split" if quotes.role == "share" else "unit-change"].append(
                    spot(at + 1, at + 1, moves[at], factor)
                )
    yield from (quotes.suspicion(kind, spots=spots) for kind, spots in found.items() if spots)


def _way_back(at: int, moves: np.ndarray, own: np.ndarray, size: np.ndarray, noise: np.ndarray) -> int | None:
    """The move that undoes this one, where the price returns at once to where it was."""
    for back in range(at + 1, min(at + 1 + _WIDEST_SPIKE, len(own))):
        least = min(size[at], size[back])
        left = min(abs(own[at : back + 1].sum()), abs(moves[at : back + 1].sum()))
        # Rumours, too, come and go within days, so a wider spike must be higher.
        high = least > (_SPIKE if back == at + 1 else 2 * _SPIKE) * noise[at] and least > 0.03
        # In a crisis the days around it are wild too.
        around = abs(np.append(moves[:at][-1:], moves[back + 1 : back + 2]))
        alone = least > min(2.5 * around.max(initial=0), 0.3)
        if (
            high
            and alone
            and moves[at] * moves[back] < 0
            and left < min(0.3 * least, 4 * noise[at] * (back - at) ** 0.5)
        ):
            return back
    return None


def _step(quotes: Quotes, move: float, own: float, noise: float) -> Decimal | None:
    """What the earlier prices would be divided by, if the move is a split or a new unit."""
    ratio = _RATIOS[np.argmin(abs(own + np.log(_RATIOS)))]
    miss = abs(own + np.log(ratio))
    round_ = miss < (min(2.5 * noise, 0.08) if ratio == 1.5 else min(max(3.5 * noise, 0.04), 0.2))
    huge = min(abs(move), abs(own)) > _LARGEST_STEP[quotes.role]
    if round_ and (huge or quotes.role == "share"):
        return Decimal(f"{ratio:.12g}").quantize(Decimal("1e-12")).normalize() + 0
    return figure(np.exp(-own)) if huge else None


def _unchanged(quotes: Quotes, other: Quotes) -> Iterator[Suspicion]:
    # A pegged currency rightly stands still.
    if quotes.role == "currency" and spread(quotes.moves) < 0.001:
        return
    repeats = quotes.repeats
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False))
    starts, lengths = edges[::2], edges[1::2] - edges[::2]
    shortest = _SHORTEST_RUN[quotes.frequency]
    # Some services fill holidays with the last price. A short run counts by the days on which the other series moved.
    moved = np.isin(quotes.days, other.days[~other.repeats]) | (
        quotes.frequency != "daily" or other.frequency != "daily"
    )
    open_days = np.append(0, np.cumsum(moved))
    long = (open_days[starts + lengths] - open_days[starts] >= shortest) | (lengths >= 2 * shortest)
    scattered = lengths[~long].sum()
    if scattered >= max(_THIN * (len(repeats) - lengths[long].sum()), 5) or repeats.mean() > 0.5:
        spot = Spot(day=quotes.day(starts[0]), last=quotes.day(edges[-1] - 1))
        yield quotes.suspicion("thin-trading", spots=(spot,), count=int(repeats.sum()))
    elif long.any():
        spots = [
            Spot(day=quotes.day(start), last=quotes.day(start + length - 1))
            for start, length in zip(starts[long], lengths[long], strict=True)
        ]
        yield quotes.suspicion("unchanged-run", spots=spots, count=int(lengths[long].sum()))


def _weekends(quotes: Quotes) -> Iterator[Suspicion]:
    """Stray ones. A market that is open on Sundays, or every day, has many."""
    stray = np.flatnonzero(quotes.weekdays >= SATURDAY)
    if quotes.frequency == "daily" and 0 < len(stray) <= len(quotes.days) / 25:
        spots = [Spot(day=quotes.day(at), last=quotes.day(at)) for at in stray]
        yield quotes.suspicion("weekend-dates", spots=spots, count=len(stray))
