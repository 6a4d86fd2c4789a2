"""What the signs and functions of a formula do, and where they give no figure."""

import operator
from collections.abc import Callable
from decimal import Context, Decimal
from statistics import NormalDist

from reportgen.model.arithmetic import mean

# What is left of a difference that is zero, such as 1 / 3 * 3 - 1.
_NOTHING = Decimal("1e-18")
_MOST_POWER_DIGITS = 30
_ROUGH = Context(prec=4)


class FormulaError(ArithmeticError):
    """The message continues "the formula ...", and gives the cause and the remedy."""


def _divide(dividend: Decimal, divisor: Decimal) -> Decimal:
    if abs(divisor) < _NOTHING:
        raise FormulaError("divides by zero. Correct the figures.")
    return dividend / divisor


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base:
        if exponent <= 0:
            raise FormulaError("divides by zero, by raising 0 to a power that is not above 0. Correct the figures.")
        return base
    if base < 0 and exponent != exponent.to_integral_value():
        raise FormulaError("raises a negative figure to a fractional power. Correct the figures.")
    if abs(abs(base).log10(_ROUGH) * exponent) > _MOST_POWER_DIGITS:
        raise FormulaError(f"has a runaway power, of more than {_MOST_POWER_DIGITS} digits. Check its exponent.")
    return base**exponent


def _root(value: Decimal) -> Decimal:
    if value < 0:
        raise FormulaError("takes the square root of a negative figure. Correct the figures.")
    return value.sqrt()


def _normal_quantile(probability: Decimal) -> Decimal:
    if not 0 < float(probability) < 1:
        raise FormulaError("needs a probability above 0 and below 1. Write for instance normal_quantile(67 %).")
    # Fourteen decimals are the same on every processor.
    return Decimal(f"{NormalDist().inv_cdf(float(probability)):.14f}")


# Whether each takes exactly one figure.
FUNCTIONS = {"min": False, "max": False, "mean": False, "sqrt": True, "normal_quantile": True}
OPERATIONS: dict[str, Callable[..., Decimal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "^": _power,
    "neg": operator.neg,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "mean": lambda *values: mean(values),
    "sqrt": _root,
    "normal_quantile": _normal_quantile,
}
