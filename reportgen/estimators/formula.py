"""`{ formula = "(peer_beta + 1) / 2" }`, and every built-in formula."""

from typing import Annotated

from pydantic import AfterValidator, Field

from reportgen import limits
from reportgen.estimators.estimator import Estimator, Fields, Request
from reportgen.model.expression import Expression, as_text, count_terms, names_in, parse
from reportgen.model.messages import N_
from reportgen.model.operations import FormulaError
from reportgen.model.values import Model


def readable(formula: str) -> str:
    if len(formula) > limits.FORMULA_CHARACTERS or count_terms(formula) > limits.FORMULA_TERMS:
        raise ValueError(
            f"it is over the limit of {limits.FORMULA_CHARACTERS} characters "
            f"or {limits.FORMULA_TERMS} terms and signs. Split it into workings."
        )
    try:
        parse(formula)
    except FormulaError as error:
        raise ValueError(f'"{formula}" {error}') from None
    return formula


class FormulaKeys(Model):
    formula: Annotated[str, AfterValidator(readable)] | None = Field(
        None, description="It names quantities, workings and scenario.name. Rates enter it as fractions."
    )


def derived(formula: Expression) -> Fields:
    return {"origin": "formula", "formula": as_text(formula), "operands": names_in(formula)}


class FromFormula(Estimator):
    key = "formula"
    origins = {"formula": None, "scenarios": N_("{figure} is the mean of the scenarios.")}

    def estimate(self, request: Request) -> Fields:
        return derived(parse(str(request.definition.formula))) | {"own_formula": True}
