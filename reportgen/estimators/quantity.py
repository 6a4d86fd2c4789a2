"""The result's record of one value and of where it came from."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from pydantic import Field

from reportgen.estimators.peers import PeerStatistic
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.estimators.table import TableStatistic
from reportgen.estimators.workbook_cell import SourceCell
from reportgen.model.units import Unit
from reportgen.model.values import Model, Text, Value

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
    "midpoint",
    "workbook",
    "table",
]


class Quantity(Model):
    """Rates are in per cent. In `formula` they count as fractions."""

    name: str
    value: Value
    unit: Unit
    decimals: int = Field(description="How many decimals documents show.")
    origin: Origin
    formula: str | None = None
    operands: tuple[str, ...] = Field(
        (), description="Names of its parts and their weights, or else of other quantities: name, or scenario.name."
    )
    own_formula: bool = Field(False, description="The formula is the case's, not a built-in one.")
    parts: tuple["Quantity", ...] = ()
    weight: "Quantity | None" = None
    peers: PeerStatistic | None = None
    series: SeriesEstimate | None = None
    cell: SourceCell | None = None
    table: TableStatistic | None = None
    low: Value | None = None
    high: Value | None = None
    estimate: "Quantity | None" = Field(None, description="The estimate from which a stated value departs.")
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
    comment: Text | None = None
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

    def walk(self, with_estimates: bool = True) -> Iterator["Quantity"]:
        yield self
        for part in (*self.parts, *([self.estimate] if self.estimate and with_estimates else ())):
            yield from part.walk(with_estimates)

    def names_used(self) -> tuple[str, ...]:
        """The other quantities that its value depends on, also through its parts."""
        return tuple(dict.fromkeys(name for each in self.walk(False) if each.is_derived for name in each.operands))
