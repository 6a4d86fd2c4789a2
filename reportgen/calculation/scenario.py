"""The result's record of one scenario."""

from collections.abc import Sequence

from pydantic import Field

from reportgen.estimators.quantity import Quantity
from reportgen.model.record import Terms
from reportgen.model.values import Map, Model, Text, Value


class Ends(Model):
    """A figure with every low value, and with every high one. The first need not be the lower."""

    low: Value
    high: Value


class Range(Ends):
    """The rates, at the decimals that the decision states."""

    quantities: Map[Ends] = Field(description="Those that have a range, or move with one.")
    estimates: Map[Ends] = Field({}, description="The same for the estimates beside stated values.")


class Scenario(Model):
    name: str
    label: Text | None = None
    terms: Terms
    combines: tuple[str, ...] = Field((), description="The scenarios of which this is the mean.")
    quantities: Map[Quantity] = Field(description="The workings among them.")
    headline: str = Field(description="The name of the quantity that is the rate.")
    rate: Value = Field(description="The headline quantity at the decimals that the decision states.")
    further: Map[Value] = Field({}, description="The other headlines, as the decision states them.")
    range: Range | None = None
    in_use: tuple[str, ...] = Field(description="The quantities that enter a headline, or a WACC shown beside it.")

    @property
    def is_within_range(self) -> bool:
        """A low gearing or tax rate need not lower the rate, so the two calculations need not enclose it."""
        return self.range is not None and self.range.low <= self.rate <= self.range.high

    @property
    def stated(self) -> dict[str, Value]:
        """Every headline, the rate first."""
        return {self.headline: self.rate, **self.further}


def counted_in_mean(scenarios: Sequence[Scenario], name: str) -> list[Scenario]:
    """The scenarios that use the quantity. Where none does: all of them, if all have it."""
    using = [each for each in scenarios if name in each.in_use]
    return using or (list(scenarios) if all(name in each.quantities for each in scenarios) else [])
