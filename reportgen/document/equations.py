"""An expression becomes MathML or one line of text, with symbols or with its figures filled in."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce

from markupsafe import Markup, escape

from reportgen.calculation.filling import filling
from reportgen.document.figures import Figures, LiveFigure
from reportgen.language.formats import MINUS
from reportgen.language.language import plain
from reportgen.model.expression import Expression, Operation, as_text, needs_brackets, parse

_SIGNS = {"+": "+", "-": MINUS, "*": "·"}
_IN_TEXT = {"-": f" {MINUS} ", "*": " × "}


def _element(tag: str, *children: object) -> Markup:
    return Markup("<{0}>{1}</{0}>").format(tag, Markup().join(map(escape, children)))


def _bracketed(content: Markup) -> Markup:
    return _element("mrow", _element("mo", "("), content, _element("mo", ")"))


def _spelt_out(expression: Expression) -> Expression:
    """A mean is printed as a sum over a count."""
    if not isinstance(expression, Operation):
        return expression
    operands = tuple(map(_spelt_out, expression.operands))
    if expression.operator != "mean":
        return Operation(expression.operator, operands)
    total = reduce(lambda left, right: Operation("+", (left, right)), operands)
    return Operation("/", (total, Decimal(len(operands)))) if len(operands) > 1 else total


def _mathml(expression: Expression, leaf: Callable[[str], Markup]) -> Markup:
    if not isinstance(expression, Operation):
        return leaf(expression) if isinstance(expression, str) else _element("mn", expression)
    operands = [_mathml(operand, leaf) for operand in expression.operands]
    if expression.operator == "/":
        return _element("mfrac", *(_element("mrow", operand) for operand in operands))
    for position, operand in enumerate(expression.operands):
        if isinstance(operand, Operation) and operand.operator != "/" and needs_brackets(expression, position):
            operands[position] = _bracketed(operands[position])
    return _element("mo", _SIGNS[expression.operator]).join(operands)


def _number(text: str, is_operand: bool = True) -> Markup:
    number = _element("mn", text)
    return _bracketed(number) if is_operand and text.startswith(MINUS) else number


class Equations:
    def __init__(self, figures: Figures) -> None:
        self._figures = figures

    def _symbol(self, name: str) -> Markup:
        letter, subscripts = self._figures.symbol_parts(name)
        head = _element("mi" if len(letter) == 1 else "mtext", letter)
        return _element("msub", head, _element("mtext", ", ".join(map(plain, subscripts)))) if subscripts else head

    def _math(self, left: Markup, right: Markup, spoken: str, sign: str = "=") -> Markup:
        body = _element("mrow", left, _element("mo", sign), right)
        return Markup('<math display="block" displaystyle="true" alttext="{}">{}</math>').format(spoken, body)

    def _spoken(self, name: str) -> str:
        return plain(self._figures.label(name))

    def general(
        self, name: str, formula: Expression, fixed: Mapping[str, str] | None = None, exact: bool = True
    ) -> Markup:
        """In symbols, except for the `fixed` names, whose figures are filled in."""
        fixed, sign = fixed or {}, "=" if exact else "≈"
        right = _mathml(formula, lambda each: _number(fixed[each]) if each in fixed else self._symbol(each))
        spoken = as_text(formula, lambda each: fixed.get(each) or self._spoken(each), _IN_TEXT)
        return self._math(self._symbol(name), right, f"{self._spoken(name)} {sign} {spoken}", sign)

    def _filling(self, live: LiveFigure) -> tuple[Expression, dict[str, str], str, str]:
        quantity, operands = live.quantity, self._figures.operands(live)
        formula = parse(str(quantity.formula))
        decimals, exact = filling(formula, operands, quantity)
        texts = {name: self._figures.like(each, each.value, decimals[name]) for name, each in operands.items()}
        return _spelt_out(formula), texts, "=" if exact else "≈", self._figures.like(quantity, quantity.computed)

    def filled(self, live: LiveFigure) -> Markup:
        formula, texts, sign, answer = self._filling(live)
        right = _mathml(formula, lambda name: _number(texts[name]))
        if isinstance(formula, Operation):
            right += _element("mo", sign) + _number(answer, is_operand=False)
        return self._math(self._symbol(live.quantity.name), right, f"{plain(live.label)} = {self.filled_text(live)}")

    def filled_text(self, live: LiveFigure, with_answer: bool = True) -> str:
        formula, texts, sign, answer = self._filling(live)
        text = as_text(formula, lambda name: f"({texts[name]})" if texts[name][0] == MINUS else texts[name], _IN_TEXT)
        return f"{text} {sign} {answer}" if with_answer and isinstance(formula, Operation) else text

    def general_text(self, formula: str) -> Markup:
        symbols = _IN_TEXT | {"*": " · "}
        return Markup(as_text(parse(formula), lambda name: str(self._figures.symbol(name)), symbols))
