"""Follows the currencies through a formula, so that kronor are never added to euro or printed as a rate."""

from collections.abc import Callable
from decimal import Decimal

from reportgen.model.expression import Expression, Operation
from reportgen.model.operations import FormulaError
from reportgen.model.units import Unit, is_currency

# Each currency's power: an amount has 1, and an amount over an amount has none.
Powers = dict[str, Decimal]


def check_currency(formula: Expression, unit: Unit, unit_of: Callable[[str], Unit]) -> None:
    """Raises `FormulaError` unless the formula gives a figure in `unit`."""
    found, wanted = _powers(formula, unit_of), _of_unit(unit)
    if found == wanted:
        return
    if list(found.values()) == [1]:
        raise FormulaError(
            f'gives an amount in {_named(found)}, not {_described(wanted)}. Set unit = "{_named(found)}".'
        )
    if len(found) > 1:
        raise FormulaError(f"mixes the currencies {_named(found)}. State every amount in one of them.")
    raise FormulaError(f"gives {_described(found)}, not {_described(wanted)}. Correct the formula or its unit.")


def _of_unit(unit: Unit) -> Powers:
    return {unit: Decimal(1)} if is_currency(unit) else {}


def _named(powers: Powers) -> str:
    return " and ".join(powers)


def _described(powers: Powers) -> str:
    if not powers:
        return "a rate or a plain number"
    return f"an amount in {_named(powers)}" if list(powers.values()) == [1] else f"a power of {_named(powers)}"


def _scaled(powers: Powers, factor: Decimal) -> Powers:
    return {currency: power * factor for currency, power in powers.items() if factor}


def _powers(expression: Expression, unit_of: Callable[[str], Unit]) -> Powers:
    if not isinstance(expression, Operation):
        return _of_unit(unit_of(expression)) if isinstance(expression, str) else {}
    operator, each = expression.operator, [_powers(operand, unit_of) for operand in expression.operands]
    if operator in ("*", "/"):
        left, right = each[0], _scaled(each[1], Decimal(1 if operator == "*" else -1))
        total = {currency: left.get(currency, 0) + right.get(currency, Decimal(0)) for currency in left | right}
        return {currency: power for currency, power in total.items() if power}
    if operator == "sqrt":
        return _scaled(each[0], Decimal("0.5"))
    if operator == "^" and isinstance(exponent := expression.operands[1], Decimal):
        return _scaled(each[0], exponent)
    if operator in ("^", "normal_quantile") and any(each):
        raise FormulaError(f"uses an amount where {operator} needs a plain number. Divide it by another amount.")
    # Zero is zero in any currency, as in max(profit, 0).
    first, *others = [powers for powers, operand in zip(each, expression.operands, strict=True) if operand != 0] or [{}]
    for other in others:
        if other != first and other and first and other.keys() != first.keys():
            raise FormulaError(f"mixes the currencies {_named(first | other)}. State every amount in one of them.")
        if other != first:
            raise FormulaError(
                f"mixes {_described(first)} with {_described(other)}. Give each amount its currency, in a working."
            )
    return first
