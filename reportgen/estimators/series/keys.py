"""How a case names a series, its window and what is estimated from it."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from reportgen import limits
from reportgen.model.values import Day, Model, Names, Text, When, Years
from reportgen.reading import numbers
from reportgen.reading.dates import add_years
from reportgen.reading.grid import DateOrder, DecimalMark, HiddenRows, Settings

Sampling = Literal["daily", "weekly", "monthly"]


class FileSettings(Model):
    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    hidden_rows: HiddenRows | None = Field(None, description="Whether the rows that a workbook hides count.")
    missing: str | None = Field(None, description='The file\'s mark for a missing value, such as "-999", or "none".')

    @property
    def settings(self) -> Settings:
        return Settings(self.sheet, self.encoding, self.decimal, self.date_order, self.hidden_rows, self.missing)


class SeriesRef(FileSettings):
    """One series of one file."""

    series: str | None = Field(None, description="The file.")
    select: Names = Field((), description="The labels that pick one series where the file has several.")
    unit: numbers.RateUnit | None = Field(None, description="The unit of the values where the file does not say.")

    def within(self, outer: "SeriesRef") -> "SeriesRef":
        """A reference that names no file reads the outer one's, with its settings."""
        own = {name: getattr(self, name) for name in SeriesRef.model_fields}
        if self.series is None:
            own = {name: value or (value if name == "select" else getattr(outer, name)) for name, value in own.items()}
        if own["unit"] not in get_args(numbers.RateUnit):  # it is the unit of a working, not of the file
            own["unit"] = None
        return SeriesRef.model_construct(**own)


class Windowed(Model):
    start: When | None = Field(None, alias="from")
    to: When | None = None
    years: Years | None = Field(None, description="The window is this many years up to `to`.")

    @model_validator(mode="after")
    def _one_window(self) -> Self:
        if self.years and (self.start or not self.to):
            raise ValueError('give from and to, or years and to, as in years = 5, to = "2021-03".')
        if self.start and self.to and self.start.start > self.to.end:
            raise ValueError("from is later than to. Swap them.")
        return self

    @property
    def window(self) -> tuple[date | None, date | None]:
        if self.years and self.to:
            return add_years(self.to.end + timedelta(1), -self.years), self.to.end
        return self.start.start if self.start else None, self.to.end if self.to else None


class Benchmark(SeriesRef):
    label: Text | None = Field(None, description="What documents call it, if not by its header.")


class Bond(SeriesRef):
    maturity: Day
    company: str | None = None
    benchmark: Benchmark | None = None


class Tenor(SeriesRef):
    years: Years


class Forward(Model):
    short: Tenor
    long: Tenor

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.short.years >= self.long.years:
            raise ValueError("the long maturity must have more years than the short one.")
        return self


class SeriesKeys(SeriesRef, Windowed):
    statistic: Literal["mean", "rolling", "latest", "inflation", "arithmetic", "geometric"] = "mean"
    frequency: Sampling | None = None
    sampling: Literal["last", "mean"] = Field("last", description="What stands for a week or a month.")
    bonds: tuple[Bond, ...] | None = Field(None, min_length=1, max_length=limits.PARTS)
    nearest_years: Years = 10
    minimum_years: Years | None = None
    benchmark: Benchmark | None = None
    forward: Forward | None = None
    licensed: bool = Field(False, description="Keeps the observations out of the JSON and the workbook.")

    def series_refs(self) -> list[SeriesRef]:
        tenors: list[SeriesRef] = [self.forward.short, self.forward.long] if self.forward else []
        own: list[SeriesRef] = [*(self.bonds or tenors or [self])]
        benchmarks = [self.benchmark, *(bond.benchmark for bond in self.bonds or ())]
        return [ref.within(self) for ref in (*own, *filter(None, benchmarks))] if self.series else []

    def series_conflicts(self) -> Iterator[tuple[object, str]]:
        is_level = self.statistic in ("mean", "rolling", "latest")
        companies = [bond.company for bond in self.bonds or () if bond.company]
        yield (
            self.statistic == "rolling" and not self.years,
            'a rolling mean needs years and to, as in years = 7, to = "2013-04".',
        )
        yield (
            self.statistic == "inflation" and not all(self.window),
            'inflation needs its years, as in from = "2021", to = "2022".',
        )
        yield self.statistic == "inflation" and self.benchmark, "inflation takes no benchmark. Remove it."
        yield (
            not is_level and (self.bonds or self.forward or self.frequency),
            f"{self.statistic} takes no bonds, forward or frequency.",
        )
        yield self.bonds and self.forward, "gives both bonds and forward. Keep one."
        yield (self.bonds or self.forward) and self.select, "select belongs in each bond or maturity. Move it there."
        yield companies and len(companies) != len(self.bonds or ()), "name the company of every bond, or of none."
        yield companies and self.statistic != "mean", "credit spreads are means over the window. Remove statistic."
        yield self.minimum_years and not companies, "minimum_years is for credit spreads. Name each bond's company."
        yield not companies and any(b.benchmark for b in self.bonds or ()), "a bond's own benchmark needs its company."
        yield (
            companies and not all(bond.benchmark or self.benchmark for bond in self.bonds or ()),
            'credit spreads need a benchmark, as in benchmark = { select = "10Y" }.',
        )
