"""Which parameters and peers matter for the rate, and which hardly do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from reportgen.calculation.records import OneWay, Outcome
from reportgen.calculation.steps import is_nothing
from reportgen.model.quantities import FOLLOWERS

# A step hardly matters where its effect is at most this share of the largest.
SLIGHT = Decimal("0.1")


@dataclass(frozen=True)
class Tier:
    names: tuple[str, ...]
    # The most that any of them moves the rate, as tables show it.
    size: Decimal


@dataclass(frozen=True)
class Influence:
    # None where there is nothing to rank, since all matter alike.
    most: Tier | None
    next: Tier | None
    slight: Tier | None
    none: tuple[str, ...]


def reach(row: OneWay) -> Decimal | None:
    """None where no other value could be tried."""
    return max((abs(point.change) for point in (row.down, row.up) if point and point.value != row.value), default=None)


def _tier(sizes: Mapping[str, Decimal]) -> Tier | None:
    return Tier(tuple(sizes), max(sizes.values())) if sizes else None


def _largest(sizes: Mapping[str, Decimal]) -> Tier | None:
    return _tier({name: size for name, size in sizes.items() if size == max(sizes.values())})


def influence(rows: Sequence[OneWay]) -> Influence:
    sizes = {row.parameter: size for row in rows if (size := reach(row)) is not None}
    none = tuple(name for name, size in sizes.items() if not size)
    if len({*sizes.values()}) < 2:
        return Influence(None, None, None, none)
    largest = max(sizes.values())
    # The gearing, the equity share and D/E are one thing in different steps, so it matters if any of them does.
    structure = {"gearing", *FOLLOWERS["gearing"]}
    left_out = structure if any(sizes.get(name, 0) > SLIGHT * largest for name in structure) else set()
    return Influence(
        _largest(sizes),
        _largest({name: size for name, size in sizes.items() if SLIGHT * largest < size < largest}),
        _tier({name: size for name, size in sizes.items() if 0 < size <= SLIGHT * largest and name not in left_out}),
        tuple(name for name in none if name not in left_out),
    )


def weightiest(without_peer: Mapping[str, Outcome], rate: Decimal) -> Tier | None:
    """The peers whose absence moves the rate most. None where no peer's does. No names where rounding picks them."""
    shown = _largest({name: abs(outcome.change) for name, outcome in without_peer.items() if outcome.change})
    if not shown:
        return None
    exact = {name: abs(outcome.rate - rate) for name, outcome in without_peer.items()}
    least = min(exact[name] for name in shown.names)
    rivals = (size for name, size in exact.items() if name not in shown.names)
    return Tier((), shown.size) if any(size > least or is_nothing(least - size, rate) for size in rivals) else shown
