"""The rate beside our own earlier ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, takewhile
from typing import Literal

from reportgen.calculation.records import HistoricRate
from reportgen.model.arithmetic import decimals_of
from reportgen.model.values import Text
from reportgen.observations.extremes import Extremes, extremes

# "Each year since" takes at least this many yearly steps in one direction.
SHORTEST_RUN = 2
# Whether the words that a user typed for a basis are those of the current rate.
IsOurBasis = Callable[[Text], bool]


@dataclass(frozen=True)
class Latest:
    """The rates of the last year before this one."""

    rates: tuple[HistoricRate, ...]
    # How the current ones compare with all of them. None where they differ in kind, or some are above and some not.
    now: Literal["higher", "lower", "same"] | None


@dataclass(frozen=True)
class Trend:
    kind: Literal["rising", "falling", "turned_down", "turned_up", "highest", "lowest", "within"]
    earlier: Extremes[HistoricRate]
    # Where a run of rises or falls began.
    start: HistoricRate | None = None
    # The run has taken the rate beyond every earlier one, also those before the run.
    is_record: bool = False


def _are_alike(earlier: Sequence[HistoricRate], current: Sequence[HistoricRate], is_ours: IsOurBasis) -> bool:
    """A rate that is typed without a basis may be of any kind."""
    calculated = [each for each in (*earlier, *current) if each.headline]
    kinds = {(each.headline.name, str(each.headline.basis), each.terms) for each in calculated if each.headline}
    return len(kinds) == 1 and all(each.headline or (each.basis and is_ours(each.basis)) for each in earlier)


def latest(history: Sequence[HistoricRate], is_ours: IsOurBasis) -> Latest | None:
    current, earlier = [each for each in history if each.is_current], [each for each in history if not each.is_current]
    if not earlier:
        return None
    rates = tuple(each for each in earlier if each.year == earlier[-1].year)
    signs = {int(now.value.compare(then.value)) for now in current for then in rates}
    if len(signs) > 1 or not _are_alike(rates, current, is_ours):
        return Latest(rates, None)
    return Latest(rates, "higher" if signs == {1} else "lower" if signs == {-1} else "same")


def trend(history: Sequence[HistoricRate], is_ours: IsOurBasis) -> Trend | None:
    """Of one rate a year, all of one kind, with at least two before this one."""
    years = [each.year for each in history]
    if len(years) < 3 or len({*years}) < len(years) or not _are_alike(history[:-1], history[-1:], is_ours):
        return None
    *before, now = history
    earlier = extremes(((each, each.value) for each in before), max(decimals_of(each.value) for each in before))
    assert earlier
    steps = list(pairwise(history))[::-1]
    for sign in 1, -1:
        run = list(takewhile(partial(_follows, sign), steps))
        if len(run) >= SHORTEST_RUN:
            is_record = len(run) < len(steps) and all(now.value.compare(each.value) == sign for each in before)
            return Trend("rising" if sign > 0 else "falling", earlier, run[-1][0], is_record)
    for sign in 1, -1:
        run = list(takewhile(partial(_follows, sign), steps[1:]))
        is_whole = len(run) == len(steps) - 1 >= SHORTEST_RUN
        if is_whole and _follows(-sign, steps[0]):
            return Trend("turned_down" if sign > 0 else "turned_up", earlier, run[-1][0])
    if now.value > earlier.high.value:
        return Trend("highest", earlier)
    return Trend("lowest" if now.value < earlier.low.value else "within", earlier)


def _follows(sign: int, step: tuple[HistoricRate, HistoricRate]) -> bool:
    old, new = step
    return new.year == old.year + 1 and new.value.compare(old.value) == sign
