"""How a case says what a parameter is."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import Field, GetJsonSchemaHandler, StrictInt, model_validator

from reportgen import limits
from reportgen.model.quantities import Unit
from reportgen.model.values import Day, Figure, Map, Model, Names, Text, When
from reportgen.reading import numbers
from reportgen.reading.dates import add_years
from reportgen.reading.grid import DateOrder, DecimalMark, Settings

Years = Annotated[StrictInt, Field(ge=1, le=200)]
Decimals = Annotated[StrictInt, Field(ge=0, le=10)]
Sampling = Literal["daily", "weekly", "monthly"]
KeyPath = tuple[str | int, ...]


class FileSettings(Model):
    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None

    @property
    def settings(self) -> Settings:
        return Settings(self.sheet, self.encoding, self.decimal, self.date_order)


class SeriesRef(FileSettings):
    """One series of one file."""

    series: str | None = Field(None, description="The file.")
    select: Names = Field((), description="The labels that pick one series where the file has several.")
    unit: numbers.Unit | None = Field(None, description="The unit of the values where the file does not say.")

    def within(self, outer: "SeriesRef") -> "SeriesRef":
        """A reference that names no file reads the outer one's, with its settings."""
        own = {name: getattr(self, name) for name in SeriesRef.model_fields}
        if self.series is None:
            own = {name: value or (value if name == "select" else getattr(outer, name)) for name, value in own.items()}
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


class EarningsYield(Model):
    price_earnings: "Definition"
    risk_free_rate: "Definition"


class MarketReturn(Model):
    expected: "Definition"
    risk_free_rate: "Definition"
    beta: "Definition | None" = None


_METHODS = ("value", "peers", "series", "weighted", "sum", "mean", "yearly", "earnings_yield", "market_return")
_SERIES_KEYS = (
    *(set(SeriesRef.model_fields) - {"series"}),
    *Windowed.model_fields,
    *("statistic", "frequency", "sampling", "bonds", "benchmark", "forward", "licensed"),
)
_NEEDS = dict.fromkeys(_SERIES_KEYS, "series") | {
    "column": "peers",
    "by": "peers",
    "estimate": "value",
    "reason": "value",
    "nearest_years": "bonds",
    "minimum_years": "bonds",
}


class Definition(SeriesRef, Windowed):
    """One method, or only `round` and remarks for a quantity that its formula derives."""

    value: Figure | None = Field(None, description='A rate with its unit, "1.43 %" or "115 bp", or a plain beta.')
    estimate: "Definition | None" = Field(None, description="The estimate from which a judged value departs.")
    reason: Text | None = None

    peers: Literal["mean", "median", "weighted"] | None = None
    column: str | None = Field(None, description="The peer column, if not the parameter's own.")
    by: str | None = Field(None, description="The peer column that holds the weights.")

    weighted: "tuple[Definition, ...] | None" = Field(None, min_length=1, max_length=limits.PARTS)
    sum: "tuple[Definition, ...] | None" = Field(None, min_length=1, max_length=limits.PARTS)
    mean: "tuple[Definition, ...] | None" = Field(None, min_length=1, max_length=limits.PARTS)
    yearly: "Map[Definition] | None" = Field(None, min_length=1, max_length=limits.PARTS)
    earnings_yield: EarningsYield | None = None
    market_return: MarketReturn | None = None
    weight: Figure | None = None

    statistic: Literal["mean", "rolling", "latest", "inflation", "arithmetic", "geometric"] = "mean"
    frequency: Sampling | None = None
    sampling: Literal["last", "mean"] = Field("last", description="What stands for a week or a month.")
    bonds: tuple[Bond, ...] | None = Field(None, min_length=1, max_length=limits.PARTS)
    nearest_years: Years = 10
    minimum_years: Years | None = None
    benchmark: Benchmark | None = None
    forward: Forward | None = None
    licensed: bool = Field(False, description="Keeps the observations out of the JSON and the workbook.")

    floor: Figure | None = None
    round: Decimals | None = Field(None, description="Decimals to round to before use; of per cent for a rate.")
    label: Text | None = None
    source: Text | None = None
    note: Text | None = None
    fixed: bool = Field(False, description="The value stays from year to year.")
    update: Text | None = Field(None, description="When and how the value is updated.")
    review: bool = Field(False, description="Carried over from last year and not yet confirmed.")

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, raw: Any) -> Any:
        return raw if isinstance(raw, dict | Definition) else {"value": raw}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        found = handler(schema)
        handler.resolve_ref_schema(found)["type"] = ["object", "string", "number"]
        return found

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        given = self.model_fields_set
        methods = [name for name in _METHODS if name in given]
        if len(methods) > 1 and not (methods == ["series", "yearly"] and self.statistic == "inflation"):
            raise ValueError(f"gives both {methods[0]} and {methods[1]}. Keep one.")
        for key in sorted(given):
            if key in _NEEDS and _NEEDS[key] not in given:
                raise ValueError(f"{'from' if key == 'start' else key} has no effect without {_NEEDS[key]}. Add that.")
        for is_wrong, message in self._conflicts():
            if is_wrong:
                raise ValueError(message)
        return self

    def _conflicts(self) -> Iterator[tuple[object, str]]:
        is_level = self.statistic in ("mean", "rolling", "latest")
        companies = [bond.company for bond in self.bonds or () if bond.company]
        yield self.estimate and not self.reason, 'a value that departs from its estimate needs reason = "...".'
        yield (
            (self.peers == "weighted") != bool(self.by),
            'weight the peers as in peers = "weighted", by = "market_value".',
        )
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
        yield self.fixed and self.update, "is both fixed and updated. Keep one."
        yield self.floor and not self.method, "floor needs a value or a method to apply to."
        yield any(not year.isdecimal() for year in self.yearly or ()), 'yearly takes years as keys: { 2021 = "3.5 %" }.'

    @property
    def method(self) -> str | None:
        return next((name for name in _METHODS if getattr(self, name) is not None), None)

    @property
    def working_unit(self) -> Unit:
        """A working has no name to give its unit, so it is a rate unless it is made of plain numbers."""
        if self.value:
            return "percent" if self.value.is_rate else "number"
        if self.peers:
            return "number" if (self.column or "").endswith(("beta", "market_value", "net_debt")) else "percent"
        first = next(iter(self.weighted or self.sum or self.mean or (self.yearly or {}).values()), None)
        return first.working_unit if first else "percent"

    def parts(self, unit: Unit) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        """The definitions inside this one, with their keys and units."""
        for key in "weighted", "sum", "mean":
            yield from (((key, index), part, unit) for index, part in enumerate(getattr(self, key) or ()))
        yield from ((("yearly", year), part, unit) for year, part in (self.yearly or {}).items())
        if self.estimate:
            yield ("estimate",), self.estimate, unit
        for key in "earnings_yield", "market_return":
            for name, part in getattr(self, key) or ():
                if part:
                    yield (key, name), part, "number" if name in ("price_earnings", "beta") else "percent"

    def walk(self, unit: Unit, path: KeyPath = ()) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        yield path, self, unit
        for keys, part, part_unit in self.parts(unit):
            yield from part.walk(part_unit, (*path, *keys))

    def series_refs(self) -> list[SeriesRef]:
        tenors: list[SeriesRef] = [self.forward.short, self.forward.long] if self.forward else []
        own: list[SeriesRef] = [*(self.bonds or tenors or [self])]
        benchmarks = [self.benchmark, *(bond.benchmark for bond in self.bonds or ())]
        return [ref.within(self) for ref in (*own, *filter(None, benchmarks))] if self.series else []
