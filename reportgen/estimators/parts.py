"""`sum`, `mean`, `weighted` and `yearly`: a figure that is made of parts, each of which is a definition."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pydantic import Field

from reportgen import limits
from reportgen.estimators.estimator import Estimator, Fields, Request
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import as_text, names_in, parse
from reportgen.model.messages import N_
from reportgen.model.units import Unit
from reportgen.model.values import Figure, KeyPath, Map, Model

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.quantity import Quantity


class PartKeys(Model):
    weighted: tuple["Definition", ...] | None = Field(None, min_length=1, max_length=limits.PARTS)
    sum: tuple["Definition", ...] | None = Field(None, min_length=1, max_length=limits.PARTS)
    mean: tuple["Definition", ...] | None = Field(None, min_length=1, max_length=limits.PARTS)
    yearly: Map["Definition"] | None = Field(None, min_length=1, max_length=limits.PARTS)
    weight: Figure | None = None


def combined(origin: str, formula: str, parts: Sequence["Quantity"]) -> Fields:
    """The formula names the parts and their weights."""
    expression = parse(formula)
    return {"origin": origin, "parts": tuple(parts), "formula": as_text(expression), "operands": names_in(expression)}


def named(parts: Sequence["Quantity"], *names: str) -> list["Quantity"]:
    return [part.model_copy(update={"name": name}) for part, name in zip(parts, names, strict=False)]


def mean_of(origin: str, parts: Sequence["Quantity"]) -> Fields:
    names = [f"x{index}" for index in range(1, len(parts) + 1)]
    return combined(origin, f"mean({', '.join(names)})", named(parts, *names))


def by_year(request: Request) -> dict[int, "Quantity"]:
    years = zip(request.definition.yearly or (), request.parts, strict=True)
    return {int(year): part.model_copy(update={"label": year}) for year, part in years}


class _Listed(Estimator):
    def parts(self, definition: "Definition", unit: Unit) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        listed = getattr(definition, self.key) or ()
        for key, part in listed.items() if isinstance(listed, dict) else enumerate(listed):
            yield (self.key, key), part, unit

    def unit(self, definition: "Definition") -> Unit:
        """That of the first part which is no formula, since a formula has no unit of its own."""
        parts = [part for _, part, _ in self.parts(definition, "percent")]
        return next((part for part in parts if not part.formula), parts[0]).own_unit


class Sum(_Listed):
    key = "sum"
    origins = {"sum": N_("{figure} is the sum of its parts.")}

    def estimate(self, request: Request) -> Fields:
        return combined("sum", " + ".join(part.name for part in request.parts), request.parts)


class Mean(_Listed):
    key = "mean"
    origins = {"mean": N_("{figure} is a simple mean.")}

    def estimate(self, request: Request) -> Fields:
        return mean_of("mean", request.parts)


class Yearly(_Listed):
    key = "yearly"
    origins = {"yearly": N_("{figure} is the mean of yearly values.")}

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        years = definition.yearly or ()
        yield any(not year.isdecimal() for year in years), 'yearly takes years as keys: { 2021 = "3.5 %" }.'

    def estimate(self, request: Request) -> Fields:
        return mean_of("yearly", [part for _, part in sorted(by_year(request).items())])


class Weighted(_Listed):
    key = "weighted"
    origins = {"weighted": N_("{figure} is a weighted mean.")}

    def estimate(self, request: Request) -> Fields:
        parts, amounts = [], [each.weight for each in request.definition.weighted or () if each.weight]
        for index, (part, amount) in enumerate(zip(request.parts, amounts, strict=True), 1):
            weight = request.part(amount.unit, origin="stated", value=amount.value)
            weight = weight.model_copy(update={"name": f"w{index}", "decimals": decimals_of(amount.value)})
            parts.append(part.model_copy(update={"weight": weight}))
        products = " + ".join(f"w{index} * {part.name}" for index, part in enumerate(parts, 1))
        total = " + ".join(f"w{index}" for index in range(1, len(parts) + 1))
        return combined("weighted", f"({products}) / ({total})", parts)
