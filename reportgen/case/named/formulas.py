"""Sums whose units do not agree, which would be wrong by a factor of 100."""

from collections.abc import Mapping

from reportgen.errors import refusal
from reportgen.model.expression import Expression, Operation, Rate, walk
from reportgen.model.units import Unit

_SUMS = ("+", "-", "neg")


def _terms(formula: Expression) -> list[Expression]:
    if isinstance(formula, Operation) and formula.operator in _SUMS:
        return [term for operand in formula.operands for term in _terms(operand)]
    return [formula]


def check_units(formula: Expression, units: Mapping[str, Unit], unit: Unit, place: str) -> None:
    """`unit` is that of the result. A constant or a product, as in 1 - gearing, may be of any kind."""
    remedy = 'Say which are in per cent, with "%" as their unit. If a fraction is meant, write "ratio".'
    for part in walk(formula):
        terms = _terms(part)
        plain = [term for term in terms if isinstance(term, str) and units[term] != "percent"]
        has_rate = any(isinstance(term, Rate) or (isinstance(term, str) and units[term] == "percent") for term in terms)
        if plain and has_rate:
            raise refusal(place, f"the formula adds or subtracts a rate and {plain[0]}, which has no unit. {remedy}")
        if part is formula and unit == "percent" and len(plain) == len(terms):
            raise refusal(place, f"the formula is to give a rate, but {plain[0]} has no unit. {remedy}")
