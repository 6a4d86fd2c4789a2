"""`{ value = "1.43 %" }`, and `{ low = ..., high = ... }` with no value, which gives the midpoint."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pydantic import Field

from reportgen.estimators.estimator import Estimator, Fields, Request, Spreadsheet
from reportgen.model.arithmetic import mean
from reportgen.model.messages import N_
from reportgen.model.units import Unit
from reportgen.model.values import Figure, Model, Text

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.quantity import Quantity


class StatedKeys(Model):
    value: Figure | None = Field(None, description='A rate, "1.43 %" or "115 bp"; a plain beta; or "480 MSEK".')
    reason: Text | None = None
    low: Figure | None = Field(None, description="The value in the low calculation.")
    high: Figure | None = Field(None, description="The value in the high calculation.")


class Stated(Estimator):
    key = "value"
    needs = {"estimate": "value", "reason": "value"}
    origins = {"stated": None, "default": N_("The value is a standard assumption, not an estimate.")}

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        yield (
            definition.estimate and not definition.reason,
            'a value that departs from its estimate needs reason = "...".',
        )

    def unit(self, definition: "Definition") -> Unit:
        assert definition.value
        return definition.value.unit

    def estimate(self, request: Request) -> Fields:
        assert request.definition.value
        return {"origin": "stated", "value": request.definition.value.value}


class Midpoint(Estimator):
    key = "low"
    needs = {"low": "high", "high": "low"}
    origins = {"midpoint": N_("{figure} is the midpoint between the low and the high value.")}

    def unit(self, definition: "Definition") -> Unit:
        assert definition.low
        return definition.low.unit

    def estimate(self, request: Request) -> Fields:
        ends = request.definition.low, request.definition.high
        return {"origin": "midpoint", "value": mean(end.value for end in ends if end)}

    def spreadsheet(self, quantity: "Quantity", book: Spreadsheet) -> str:
        return f"AVERAGE({book.cell('low')},{book.cell('high')})"
