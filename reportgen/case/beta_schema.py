"""How a case asks for betas to be estimated from prices."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema, field_validator, model_validator

from reportgen.estimators.series.keys import Sampling, SeriesRef, Windowed
from reportgen.model.values import Day, Map, Model, Text, Years, read_day

Dating = Literal["close", "first-day", "day-before", "day-after"]
Dropped = tuple[date, date] | Literal["unchanged"]
_NUMBER = r"\d{1,9}(?:\.\d{1,12})?"


def read_ratio(raw: object) -> Decimal:
    found = re.fullmatch(rf"({_NUMBER}) ?(?::|-?for-?) ?({_NUMBER})", str(raw).strip())
    if not found or not all(map(Decimal, found.groups())):
        raise ValueError(
            f'"{raw}" is not the ratio of a split. Write new shares to old: "2:1", or "1:10" for a reverse split.'
        )
    return Decimal(found[1]) / Decimal(found[2])


def read_factor(raw: object) -> Decimal:
    if not re.fullmatch(_NUMBER, str(raw).strip()) or not Decimal(str(raw)):
        raise ValueError(
            f'"{raw}" is not a factor. Write what the earlier prices are divided by: 100 from pence to pounds, '
            "or 0.01 from pounds to pence."
        )
    return Decimal(str(raw))


def read_dropped(raw: object) -> Dropped:
    if raw == "unchanged":
        return "unchanged"
    first, _, last = str(raw).partition("..")
    try:
        days = read_day(first), read_day(last or first)
    except ValueError:
        raise ValueError(
            f'"{raw}" names no prices to drop. Write "2024-03-04", "2024-03-04..2024-03-15" or "unchanged".'
        ) from None
    return min(days), max(days)


_STRING = WithJsonSchema({"type": "string"})


class ExcludedDay(Model):
    date: Day
    reason: Text


class Split(Model):
    date: Day = Field(description="The first day with the new shares.")
    ratio: Annotated[Decimal, BeforeValidator(read_ratio), _STRING] = Field(description='New shares to old: "2:1".')


class UnitChange(Model):
    date: Day = Field(description="The first day in the new unit.")
    factor: Annotated[Decimal, BeforeValidator(read_factor)] = Field(description="Earlier prices are divided by it.")


class Mending(Model):
    """What the user knows to be wrong with one series of prices. Its days are written as in the file."""

    splits: tuple[Split, ...] = ()
    unit_changes: tuple[UnitChange, ...] = ()
    drop: tuple[Annotated[Dropped, PlainValidator(read_dropped), _STRING], ...] = Field(
        (), description='Prices to leave out: a day, "2024-03-04..2024-03-15" or "unchanged".'
    )
    dated: Dating | None = Field(None, description="How a date relates to the day of its price, if not as it seems.")

    @field_validator("splits", "unit_changes")
    @classmethod
    def _once_a_day(cls, events: tuple[Split | UnitChange, ...]) -> tuple[Split | UnitChange, ...]:
        if len({event.date for event in events}) < len(events):
            raise ValueError("one day is given twice. Keep one.")
        return events


class Prices(Mending, SeriesRef):
    """One series of prices."""


class Listing(Prices):
    currency: Prices | None = Field(None, description="An exchange rate by which the prices are multiplied.")
    divide: bool = Field(False, description="Divide by the exchange rate instead.")
    exclude: tuple[ExcludedDay, ...] = ()


class Betas(SeriesRef, Windowed):
    index: Prices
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
