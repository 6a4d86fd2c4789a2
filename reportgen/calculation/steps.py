"""Differences between rates, as tables and waterfalls show them."""

from collections.abc import Mapping
from decimal import Decimal

from reportgen.calculation.records import Outcome, Step, StepKey
from reportgen.model.arithmetic import as_meant, rounded, rounded_to_total

ROUNDING = StepKey("rounding", "rounding")


def is_nothing(difference: Decimal, scale: Decimal) -> bool:
    """Whether it is only what the last kept decimals of a figure of that size lose."""
    return abs(difference) <= Decimal("1e-14") * max(Decimal(1), abs(scale))


def outcome(rate: Decimal, base: Decimal, decimals: int) -> Outcome:
    return Outcome(rate=as_meant(rate), change=rounded(rate, decimals) - rounded(base, decimals))


def waterfall(start: Decimal, end: Decimal, values: Mapping[StepKey, Decimal], decimals: int) -> tuple[Step, ...]:
    """The values must explain the whole of the way from `start` to `end`."""
    exact = {key: as_meant(value) for key, value in values.items() if key != ROUNDING or not is_nothing(value, end)}
    rest = end - start - sum(exact.values())
    if not is_nothing(rest, max(map(abs, (start, end, *exact.values())))):
        raise AssertionError(f"The steps from {start} to {end} leave {rest} unexplained: {exact}")
    if exact:  # the last of the kept decimals
        exact[max(exact, key=lambda key: abs(exact[key]))] += rest
    shown = rounded_to_total(list(exact.values()), rounded(end, decimals) - rounded(start, decimals), decimals)
    steps, level = [], start
    for (key, value), as_shown in zip(exact.items(), shown, strict=True):
        steps.append(Step(name=key.name, kind=key.kind, value=value, shown=as_shown, start=level, end=level + value))
        level += value
    return tuple(steps)
