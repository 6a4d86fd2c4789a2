"""What the result keeps of an estimate from a series."""

from datetime import date
from typing import Literal

from pydantic import Field

from reportgen.model.values import Model, Points, Text
from reportgen.reading.dates import Frequency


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
    provisional: tuple[date, ...] = Field((), description="Flagged as forecasts, estimates or provisional.")
    hidden: tuple[date, ...] = Field((), description="In hidden rows, of which the case says nothing.")
    observations: Points = Field((), description="Empty where the data is licensed.")
    rolling: Points = ()
    # The window with its surroundings, for the chart alone.
    drawn: Points = Field((), exclude=True)
