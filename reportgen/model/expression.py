"""A formula is text such as `a + b * c`. Its value, its typeset form and its spreadsheet form come from one tree."""

import ast
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from reportgen.model.arithmetic import mean


class Operation(NamedTuple):
    operator: str  # + - * /, or the function mean
    operands: tuple["Expression", ...]


Expression = Operation | str | Decimal

FUNCTIONS = ("mean",)
_SYMBOLS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}
_APPLY: dict[str, Callable[..., Decimal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "mean": lambda *values: mean(values),
}


@lru_cache(maxsize=1024)
def parse(formula: str) -> Expression:
    def convert(node: ast.expr) -> Expression:
        match node:
            case ast.Name(id=name):
                return name
            case ast.Constant(value=int(number)):
                return Decimal(number)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _SYMBOLS:
                return Operation(_SYMBOLS[type(op)], (convert(left), convert(right)))
            case ast.Call(func=ast.Name(id=function), args=arguments) if function in FUNCTIONS:
                return Operation(function, tuple(map(convert, arguments)))
        raise ValueError(f"not a formula: {formula}")

    try:
        return convert(ast.parse(formula, mode="eval").body)
    except SyntaxError:
        raise ValueError(f"not a formula: {formula}") from None


def names_in(expression: Expression) -> tuple[str, ...]:
    if isinstance(expression, Operation):
        return tuple(dict.fromkeys(name for operand in expression.operands for name in names_in(operand)))
    return (expression,) if isinstance(expression, str) else ()


def evaluate(expression: Expression, value_of: Callable[[str], Decimal]) -> Decimal:
    if isinstance(expression, Operation):
        return _APPLY[expression.operator](*[evaluate(operand, value_of) for operand in expression.operands])
    return value_of(expression) if isinstance(expression, str) else expression


def substitute(expression: Expression, replacements: Mapping[str, Expression]) -> Expression:
    """Replaces names, also inside the replacements."""
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(substitute(each, replacements) for each in expression.operands))
    if isinstance(expression, str) and expression in replacements:
        return substitute(replacements[expression], replacements)
    return expression


def needs_brackets(parent: Operation, position: int) -> bool:
    child = parent.operands[position]
    if not isinstance(child, Operation) or child.operator in FUNCTIONS or parent.operator in FUNCTIONS:
        return False
    outer, inner = _PRECEDENCE[parent.operator], _PRECEDENCE[child.operator]
    return inner < outer or (inner == outer and position == 1 and parent.operator in "-/")


def as_text(expression: Expression, leaf: Callable[[str], str] = str, symbols: Mapping[str, str] | None = None) -> str:
    """The formula on one line. `leaf` spells the names, and `symbols` respells operators and functions."""
    if not isinstance(expression, Operation):
        return leaf(expression) if isinstance(expression, str) else str(expression)
    symbols = symbols or {}
    operands = [as_text(operand, leaf, symbols) for operand in expression.operands]
    if expression.operator in FUNCTIONS:
        return f"{symbols.get(expression.operator, expression.operator)}({symbols.get(',', ', ').join(operands)})"
    bracketed = [f"({text})" if needs_brackets(expression, index) else text for index, text in enumerate(operands)]
    return symbols.get(expression.operator, f" {expression.operator} ").join(bracketed)
