"""Decimal arithmetic that does not depend on the caller's context."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext

from reportgen.model.units import Unit, unit_suffix

_WORKING = Context(prec=34)
_WIDE = Context(prec=400)
# Each step is kept to this many decimals.
_KEPT = Decimal("1e-20")
# What those steps lose stays below this many digits. So 9.094999…9 is the tie that it stands for.
_SOUND_DIGITS = 16


def working_precision() -> AbstractContextManager[Context]:
    return localcontext(_WORKING)


def rounded(value: Decimal, decimals: int) -> Decimal:
    """Half away from zero, and never to a negative zero."""
    sound = max(decimals + 2, _SOUND_DIGITS - max(0, value.adjusted()))
    clean = value.quantize(Decimal(1).scaleb(-sound), context=_WIDE)
    result = clean.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE)
    return result if result else result.copy_abs()


def kept(value: Decimal) -> Decimal:
    """The value without the noise of division."""
    return value.quantize(_KEPT, context=_WIDE)


def tidied(value: Decimal) -> Decimal:
    """As it is kept, and without trailing zeros."""
    return Decimal(f"{kept(value).normalize(_WIDE):f}") if kept(value) else Decimal(0)


def as_meant(value: Decimal) -> Decimal:
    """For a final figure: 6.31293749999999999999 is 6.3129375, less what its steps lost."""
    short = rounded(value, 14)
    return tidied(short if abs(short - value) < 100 * _KEPT else value)


def decimals_of(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def is_exact(value: Decimal, decimals: int) -> bool:
    return rounded(value, decimals) == rounded(value, 14)


def mean(values: Iterable[Decimal]) -> Decimal:
    listed = list(values)
    return sum(listed, Decimal(0)) / len(listed)


def rounded_to_total(values: Sequence[Decimal], total: Decimal, decimals: int) -> list[Decimal]:
    """Rounds the values so that they add up to the total, moving those that are nearest to a tie."""
    shown = [rounded(value, decimals) for value in values]
    unit = Decimal(1).scaleb(-decimals)
    while shown and (short := rounded(total, decimals) - sum(shown)):
        step = unit.copy_sign(short)
        shown[max(range(len(shown)), key=lambda index: (values[index] - shown[index]) / step)] += step
    return shown


def in_plain_words(value: Decimal, unit: Unit | None, decimals: int) -> str:
    """For messages and the terminal. Documents use their language's formats."""
    return f"{rounded(value, decimals):f}" + unit_suffix(unit)
