"""How a case asks for betas to be estimated from prices."""

from typing import Self

from pydantic import Field, model_validator

from reportgen.estimators.series.keys import Sampling, SeriesRef, Windowed
from reportgen.model.values import Day, Map, Model, Text, Years


class ExcludedDay(Model):
    date: Day
    reason: Text


class Listing(SeriesRef):
    currency: SeriesRef | None = Field(None, description="An exchange rate by which the prices are multiplied.")
    divide: bool = Field(False, description="Divide by the exchange rate instead.")
    exclude: tuple[ExcludedDay, ...] = ()


class Betas(SeriesRef, Windowed):
    index: SeriesRef
    index_name: Text | None = None
    source: Text | None = None
    frequency: Sampling = "weekly"
    dimson: bool = False
    rolling_years: Years | None = None
    exclude: tuple[ExcludedDay, ...] = ()
    companies: Map[Listing] = {}

    @model_validator(mode="after")
    def _has_window(self) -> Self:
        if not all(self.window):
            raise ValueError('betas need a window, as in years = 5, to = "2021-03".')
        return self
