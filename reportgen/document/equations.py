"""An expression becomes MathML or one line of text, with symbols or with its figures filled in."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce

from markupsafe import Markup, escape

from reportgen.calculation.filling import filling
from reportgen.document.figures import Figures, LiveFigure
from reportgen.language.formats import MINUS, Formats
from reportgen.language.language import plain
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import Constant, Expression, Operation, Rate, as_text, needs_brackets, parse
from reportgen.model.operations import FUNCTIONS

_SIGNS = {"+": "+", "-": MINUS, "*": "·"}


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


def _number(text: str, is_operand: bool = True) -> Markup:
    number = _element("mn", text)
    return _bracketed(number) if is_operand and text.startswith(MINUS) else number


class Equations:
    def __init__(self, figures: Figures, formats: Formats) -> None:
        self._figures, self._formats = figures, formats
        # A comma cannot part the figures of a function where it is the decimal mark.
        self._comma = ";" if formats.decimal_mark == "," else ","
        self._in_text = {
            "-": f" {MINUS} ",
            "*": " × ",
            "^": "^",
            ",": f"{self._comma} ",
            "sqrt": "√",
            "normal_quantile": "Φ^(−1)",
        }

    def _constant(self, constant: Constant) -> str:
        if isinstance(constant, Rate):
            return self._formats.percent(constant.percent, decimals_of(constant.percent))
        return self._formats.number(constant, decimals_of(constant))

    def _as_text(self, formula: Expression, name: Callable[[str], str], **signs: str) -> str:
        return as_text(_spelt_out(formula), name, self._in_text | signs, self._constant)

    def _mathml(self, expression: Expression, name: Callable[[str], Markup]) -> Markup:
        if not isinstance(expression, Operation):
            return name(expression) if isinstance(expression, str) else _element("mn", self._constant(expression))
        operator, operands = expression.operator, [self._mathml(operand, name) for operand in expression.operands]
        if operator == "/":
            return _element("mfrac", *(_element("mrow", operand) for operand in operands))
        if operator == "sqrt":
            return _element("msqrt", operands[0])
        if operator in FUNCTIONS:
            inverse = _element("msup", _element("mtext", "Φ"), _element("mn", f"{MINUS}1"))
            head = inverse if operator == "normal_quantile" else _element("mtext", operator)
            return head + _bracketed(_element("mo", self._comma).join(operands))
        for position, operand in enumerate(expression.operands):
            is_set_apart = position if operator == "^" else isinstance(operand, Operation) and operand.operator == "/"
            # In 5 %² the power would seem to belong to the 5.
            has_unit = operator == "^" and not position and operands[0].startswith("<mn>") and "%" in operands[0]
            if has_unit or (not is_set_apart and needs_brackets(expression, position)):
                operands[position] = _bracketed(operands[position])
        if operator == "^":
            return _element("msup", *(_element("mrow", operand) for operand in operands))
        if operator == "neg":
            return _element("mrow", _element("mo", MINUS), operands[0])
        return _element("mo", _SIGNS[operator]).join(operands)

    def _symbol(self, name: str, is_column: bool = False) -> Markup:
        letter, subscripts = self._figures.symbol_parts(name, is_column)
        head = _element("mi" if len(letter) == 1 else "mtext", letter)
        return _element("msub", head, _element("mtext", ", ".join(map(plain, subscripts)))) if subscripts else head

    def _math(self, left: Markup, right: Markup, spoken: str, sign: str = "=") -> Markup:
        body = _element("mrow", left, _element("mo", sign), right)
        return Markup('<math display="block" displaystyle="true" alttext="{}">{}</math>').format(spoken, body)

    def general(
        self,
        name: str,
        formula: Expression,
        fixed: Mapping[str, str] | None = None,
        exact: bool = True,
        of_peers: bool = False,
    ) -> Markup:
        """In symbols, except for the `fixed` names, whose figures are filled in."""
        fixed, sign = fixed or {}, "=" if exact else "≈"

        def spoken(each: str) -> str:
            return fixed.get(each) or plain(self._figures.label(each, of_peers))

        right = self._mathml(
            _spelt_out(formula), lambda each: _number(fixed[each]) if each in fixed else self._symbol(each, of_peers)
        )
        wording = f"{spoken(name)} {sign} {self._as_text(formula, spoken)}"
        return self._math(self._symbol(name, of_peers), right, wording, sign)

    def _filling(self, live: LiveFigure) -> tuple[Expression, dict[str, str], str, str]:
        quantity, operands = live.quantity, self._figures.operands(live)
        formula = parse(str(quantity.formula))
        decimals, exact = filling(formula, operands, quantity)
        texts = {name: self._figures.like(each, each.value, decimals[name]) for name, each in operands.items()}
        return _spelt_out(formula), texts, "=" if exact else "≈", self._figures.like(quantity, quantity.computed)

    def filled(self, live: LiveFigure) -> Markup:
        formula, texts, sign, answer = self._filling(live)
        right = self._mathml(formula, lambda name: _number(texts[name]))
        if isinstance(formula, Operation):
            right += _element("mo", sign) + _number(answer, is_operand=False)
        return self._math(self._symbol(live.key[1]), right, f"{plain(live.label)} = {self.filled_text(live)}")

    def filled_text(self, live: LiveFigure, with_answer: bool = True) -> str:
        formula, texts, sign, answer = self._filling(live)
        text = self._as_text(formula, lambda name: f"({texts[name]})" if texts[name][0] == MINUS else texts[name])
        return f"{text} {sign} {answer}" if with_answer and isinstance(formula, Operation) else text

    def general_text(self, formula: str, of_peers: bool = False) -> Markup:
        return Markup(
            self._as_text(parse(formula), lambda name: str(self._figures.symbol(name, of_peers)), **{"*": " · "})
        )
