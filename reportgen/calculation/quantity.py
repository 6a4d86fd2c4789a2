"""The result's record of one value and of where it came from."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, WithJsonSchema

from reportgen.model.formulas import Terms
from reportgen.model.quantities import Unit
from reportgen.model.values import Map, Model, Text
from reportgen.reading.dates import Frequency

Value = Annotated[
    Decimal,
    PlainSerializer(lambda value: f"{value:f}", when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Points = tuple[tuple[date, Value], ...]

Origin = Literal[
    "stated",
    "default",
    "formula",
    "peers",
    "series",
    "weighted",
    "sum",
    "mean",
    "yearly",
    "earnings_yield",
    "market_return",
    "price_index",
    "spreads",
    "scenarios",
]


class SourceFile(Model):
    file: str
    sha256: str


class BondInUse(Model):
    name: str
    first: date
    last: date


class SeriesEstimate(Model):
    files: tuple[SourceFile, ...]
    name: str
    measure: Literal["level", "spread", "nearest_bond", "forward"]
    statistic: Literal["mean", "rolling", "latest", "arithmetic", "geometric"]
    start: date
    end: date
    first: date
    last: date
    count: int
    frequency: Frequency
    # How a week or a month was taken from more frequent data, if it was.
    sampling: Literal["last", "mean"] | None = None
    benchmark: Text | None = None
    # The window of a rolling mean, the wanted maturity of a bond, or the two maturities of a forward rate.
    rolling_years: int | None = None
    maturities: tuple[int, ...] = ()
    bonds: tuple[BondInUse, ...] = ()
    remarks: tuple[str, ...] = ()
    observations: Points = Field((), description="Empty where the data is licensed.")
    rolling: Points = ()
    # The window with its surroundings, for the chart alone.
    drawn: Points = Field((), exclude=True)


class PeerStatistic(Model):
    column: str
    statistic: Literal["mean", "median", "weighted"]
    count: int
    by: str | None = None


class Quantity(Model):
    """Rates are in per cent. In `formula` they count as fractions."""

    name: str
    value: Value
    unit: Unit
    decimals: int = Field(description="How many decimals documents show.")
    origin: Origin
    formula: str | None = None
    operands: tuple[str, ...] = Field(
        (), description="Names of its parts and their weights, or else of the scenario's quantities."
    )
    parts: tuple["Quantity", ...] = ()
    weight: "Quantity | None" = None
    peers: PeerStatistic | None = None
    series: SeriesEstimate | None = None
    estimate: "Quantity | None" = Field(None, description="The estimate from which a judged value departs.")
    reason: Text | None = None
    minimum_years: int | None = None
    omitted: tuple[str, ...] = Field((), description="Bonds without an observation that qualifies.")
    floor: Value | None = None
    before_floor: Value | None = Field(None, description="Present where the floor took effect.")
    rounding: int | None = Field(None, description="Decimals that the case rounds it to before use.")
    unrounded: Value | None = None
    label: Text | None = None
    source: Text | None = None
    note: Text | None = None
    update: Text | None = None
    fixed: bool = False
    overridden: bool = Field(False, description="Set for this run only.")

    @property
    def is_derived(self) -> bool:
        return self.origin == "formula"

    @property
    def computed(self) -> Decimal:
        """The value before any floor or rounding."""
        return next(value for value in (self.before_floor, self.unrounded, self.value) if value is not None)

    def own_operands(self) -> dict[str, "Quantity"]:
        return {each.name: each for part in self.parts for each in (part, part.weight) if each}

    def walk(self) -> Iterator["Quantity"]:
        yield self
        for part in (*self.parts, *filter(None, [self.estimate])):
            yield from part.walk()


class Scenario(Model):
    name: str
    label: Text | None = None
    terms: Terms
    combines: tuple[str, ...] = Field((), description="The scenarios of which this is the mean.")
    quantities: Map[Quantity]
    headline: str = Field(description="The name of the quantity that is the rate.")
    rate: Value = Field(description="The headline quantity at the decimals that the decision states.")
    in_use: tuple[str, ...] = Field(description="The quantities that enter a WACC of this scenario.")

    def operands_of(self, quantity: Quantity) -> dict[str, Quantity]:
        return quantity.own_operands() or {name: self.quantities[name] for name in quantity.operands}
