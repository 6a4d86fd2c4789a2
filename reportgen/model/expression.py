"""A formula is text such as `a + b * c`. Its value, its typeset form and its spreadsheet form come from one tree.

Python's parser supplies the precedence. It sees only numbered placeholders and signs, and nothing is ever executed.
"""

import ast
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from reportgen import limits
from reportgen.errors import suggestion
from reportgen.model.operations import FUNCTIONS, OPERATIONS, FormulaError


class Operation(NamedTuple):
    operator: str  # + - * / ^, "neg" for a leading minus, or a function
    operands: tuple["Expression", ...]


class Rate(NamedTuple):
    """A literal such as 1.2 % or 15 bp, in per cent."""

    percent: Decimal


Constant = Decimal | Rate
Expression = Operation | str | Constant

_TOKEN = re.compile(
    r"\s*(?:(?P<number>[0-9]{1,15}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})(?![0-9.])\s*(?P<unit>%|bps?\b)?"
    r"|(?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)?)|(?P<sign>[-+*/^(),])|(?P<other>\S))"
)
_AS_PASTED = str.maketrans("−–×·∙÷;", "--***/,")
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_PRECEDENCE = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_EXAMPLE = 'Write it as in "(risk_free_rate + 0.5 %) * 1.2".'


@lru_cache(maxsize=4096)
def parse(formula: str) -> Expression:
    if found := re.search(r"(?<![\w.])\d+,\d+", formula):
        raise FormulaError(
            f'has "{found[0]}". Write {found[0].replace(",", ".")} with a point, '
            "or put a space after a comma that parts two figures."
        )
    leaves: list[str | Constant] = []
    source = " ".join(_placeholders(formula.translate(_AS_PASTED).strip().removeprefix("="), leaves))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            expression = _convert(ast.parse(source, mode="eval").body, leaves)
    except (SyntaxError, RecursionError, MemoryError):
        cause = (
            "its brackets do not pair up" if source.count("(") != source.count(")") else "a sign or a figure is missing"
        )
        raise FormulaError(f"cannot be read: {cause}. {_EXAMPLE}") from None
    if _nesting(expression) > limits.FORMULA_NESTING:
        raise FormulaError(f"has more than {limits.FORMULA_NESTING} levels inside each other. Split it into workings.")
    return expression


def _nesting(expression: Expression) -> int:
    """As it is typeset, where a sum or a product is one row however long."""
    if not isinstance(expression, Operation):
        return 0
    first, *others = map(_nesting, expression.operands)
    is_row = expression.operator in ("+", "-", "*") and not needs_brackets(expression, 0)
    return max([first + (not is_row), *(each + 1 for each in others)])


def _placeholders(formula: str, leaves: list[str | Constant]) -> Iterator[str]:
    for token in _TOKEN.finditer(formula):
        if token["other"]:
            raise FormulaError(f'cannot hold "{token["other"]}" here. {_EXAMPLE}')
        if token["sign"]:
            yield "**" if token["sign"] == "^" else token["sign"]
            continue
        if token["name"]:
            leaves.append(token["name"])
        else:
            number = Decimal(token["number"])
            leaves.append(Rate(number if token["unit"] == "%" else number.scaleb(-2)) if token["unit"] else number)
        yield f"_{len(leaves) - 1}"


def _convert(node: ast.expr, leaves: list[str | Constant]) -> Expression:
    match node:
        case ast.Name(id=placeholder):
            return leaves[int(placeholder[1:])]
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _SIGNS:
            return Operation(_SIGNS[type(sign)], (_convert(left, leaves), _convert(right, leaves)))
        case ast.UnaryOp(op=sign, operand=operand):
            inner = _convert(operand, leaves)
            return Operation("neg", (inner,)) if isinstance(sign, ast.USub) else inner
        case ast.Call(func=ast.Name(id=placeholder), args=arguments, keywords=[]):
            if not isinstance(name := leaves[int(placeholder[1:])], str):
                raise SyntaxError
            if name.lower() not in FUNCTIONS:
                raise FormulaError(f'has no function "{name}". {suggestion(name, FUNCTIONS)} To multiply, write *.')
            if not arguments or (FUNCTIONS[name.lower()] and len(arguments) > 1):
                wanted = "one figure" if FUNCTIONS[name.lower()] else "some figures"
                raise FormulaError(f"needs {wanted} in the brackets of {name}. Correct it.")
            return Operation(name.lower(), tuple(_convert(each, leaves) for each in arguments))
    raise SyntaxError


def count_terms(formula: str) -> int:
    """Without parsing it, so that a formula can be refused before it is too deep to walk."""
    return sum(token["sign"] not in ("(", ")") for token in _TOKEN.finditer(formula))


def walk(expression: Expression) -> Iterator[Expression]:
    yield expression
    if isinstance(expression, Operation):
        for operand in expression.operands:
            yield from walk(operand)


def names_in(expression: Expression) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each for each in walk(expression) if isinstance(each, str)))


def evaluate(expression: Expression, value_of: Callable[[str], Decimal]) -> Decimal:
    """Rates enter and leave as fractions. Raises `FormulaError`."""
    if isinstance(expression, str):
        return value_of(expression)
    if isinstance(expression, Operation):
        return OPERATIONS[expression.operator](*[evaluate(operand, value_of) for operand in expression.operands])
    return expression.percent.scaleb(-2) if isinstance(expression, Rate) else expression


def substitute(expression: Expression, replacements: Mapping[str, Expression]) -> Expression:
    """Replaces names, also inside the replacements."""
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(substitute(each, replacements) for each in expression.operands))
    if isinstance(expression, str) and expression in replacements:
        return substitute(replacements[expression], replacements)
    return expression


def needs_brackets(parent: Operation, position: int) -> bool:
    """Spreadsheets and mathematics disagree on -a^b and a^b^c, so those always get brackets."""
    child = parent.operands[position]
    if not isinstance(child, Operation) or child.operator in FUNCTIONS or parent.operator in FUNCTIONS:
        return False
    if parent.operator in ("^", "neg") or (child.operator == "neg" and position):
        return True
    outer, inner = _PRECEDENCE[parent.operator], _PRECEDENCE[child.operator]
    return inner < outer or (inner == outer and position == 1 and parent.operator in "-/")


def as_typed(constant: Constant) -> str:
    return f"{constant.percent:f}%" if isinstance(constant, Rate) else f"{constant:f}"


def as_text(
    expression: Expression,
    name: Callable[[str], str] = str,
    symbols: Mapping[str, str] | None = None,
    constant: Callable[[Constant], str] = as_typed,
) -> str:
    """The formula on one line. `name` and `constant` spell those, and `symbols` respells signs and functions."""
    if not isinstance(expression, Operation):
        return name(expression) if isinstance(expression, str) else constant(expression)
    symbols, operator = symbols or {}, expression.operator
    operands = [as_text(operand, name, symbols, constant) for operand in expression.operands]
    if operator in FUNCTIONS:
        return f"{symbols.get(operator, operator)}({symbols.get(',', ', ').join(operands)})"
    bracketed = [f"({text})" if needs_brackets(expression, index) else text for index, text in enumerate(operands)]
    if operator == "neg":
        return symbols.get("-", "-").strip() + bracketed[0]
    return symbols.get(operator, f" {operator} ").join(bracketed)
