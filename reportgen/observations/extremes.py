"""The lowest and the highest of some figures, with everyone who has them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from reportgen.model.arithmetic import rounded

Holder = TypeVar("Holder")


@dataclass(frozen=True)
class End(Generic[Holder]):
    value: Decimal
    holders: tuple[Holder, ...]


@dataclass(frozen=True)
class Extremes(Generic[Holder]):
    low: End[Holder]
    high: End[Holder]
    count: int

    @property
    def is_flat(self) -> bool:
        return self.low.value == self.high.value


def extremes(figures: Iterable[tuple[Holder, Decimal]], decimals: int) -> Extremes[Holder] | None:
    shown = [(holder, rounded(value, decimals)) for holder, value in figures]
    if not shown:
        return None
    ends = (pick(value for _, value in shown) for pick in (min, max))
    low, high = (End(end, tuple(holder for holder, value in shown if value == end)) for end in ends)
    return Extremes(low, high, len(shown))
