"""How many decimals a formula's figures need, so that a reader with a calculator gets the printed answer."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import is_exact, rounded, working_precision
from reportgen.model.expression import Expression, evaluate
from reportgen.model.units import as_fraction, as_shown

_MOST_EXTRA = 8


class Filling(NamedTuple):
    decimals: dict[str, int]
    is_exact: bool


def filling(formula: Expression, operands: Mapping[str, Quantity], quantity: Quantity) -> Filling:
    answer = rounded(quantity.computed, quantity.decimals)
    for extra in range(_MOST_EXTRA + 1):
        decimals = {name: decimals_for(each, extra) for name, each in operands.items()}
        shown = {name: as_fraction(rounded(each.value, decimals[name]), each.unit) for name, each in operands.items()}
        if any(
            rounded(rounded(e.value, decimals[n]), e.decimals) != rounded(e.value, e.decimals)
            for n, e in operands.items()
        ):
            continue  # 7.5147 as 7.515 would seem to contradict the 7.51 that is printed elsewhere
        try:
            with working_precision():
                value = as_shown(evaluate(formula, shown.__getitem__), quantity.unit)
        except ArithmeticError:  # a divisor that rounds to zero
            continue
        if rounded(value, quantity.decimals) == answer:
            return Filling(decimals, is_exact(value, quantity.decimals))
    return Filling(decimals, False)


def decimals_for(quantity: Quantity, extra: int) -> int:
    """Up to `extra` more than usual, but no zeros at the end."""
    usual = quantity.decimals
    return next((count for count in range(usual, usual + extra) if is_exact(quantity.value, count)), usual + extra)
