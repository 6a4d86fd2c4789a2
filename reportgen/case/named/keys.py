"""`[tables.NAME]` and `[series.NAME]` in `case.toml`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from reportgen.estimators.formula import readable
from reportgen.estimators.series.keys import FileSettings, Sampling, Windowed
from reportgen.estimators.table import Statistic
from reportgen.model.expression import names_in, parse
from reportgen.model.values import Decimals, Map, Model, Names, Text, Years
from reportgen.reading.grid import Settings
from reportgen.reading.numbers import RateUnit

Measure = Literal["raw_beta", "asset_beta", "correlation", "relative_risk"]
ReadableFormula = Annotated[str, AfterValidator(readable)]
Typed = Annotated[str, BeforeValidator(str, json_schema_input_type=str | float)]


def _sign(raw: object) -> object:
    """A working's unit is written "percent"."""
    return "%" if raw in ("percent", "per cent") else raw


def _one_or_more(raw: object) -> object:
    return [raw] if isinstance(raw, str) else raw


Statistics = Annotated[
    tuple[Statistic, ...], BeforeValidator(_one_or_more, json_schema_input_type=Statistic | tuple[Statistic, ...])
]


def _also(*types: str) -> ConfigDict:
    """For the JSON Schema of a table that has a shorthand."""
    return ConfigDict(json_schema_extra={"type": ["object", *types]})


class Condition(Model):
    """A bare value or list means `is`."""

    model_config = _also("string", "number", "array")
    one_of: Names = Field((), alias="is")
    none_of: Names = Field((), alias="not")
    start: Typed | None = Field(None, alias="from")
    to: Typed | None = None
    above: Typed | None = None
    below: Typed | None = None

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, raw: Any) -> Any:
        return raw if isinstance(raw, dict) else {"is": raw}


class Aggregate(Model):
    """A bare word is the statistic of the column of the same name. "list" keeps every value."""

    model_config = _also("string")
    statistic: Statistic | Literal["list"]
    column: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, raw: Any) -> Any:
        return raw if isinstance(raw, dict) else {"statistic": raw}


class Pivot(Model):
    rows: Names = Field(min_length=1)
    columns: str
    values: Names = Field(min_length=1)
    statistic: Statistic | Literal["list"] | None = Field(None, description="Where several rows meet in one cell.")


class _Described(FileSettings):
    file: str | None = None
    source: Text | None = None
    licensed: bool = Field(False, description="Keeps the values out of the JSON and the workbook.")


class TableKeys(_Described):
    """The steps apply in the order of the keys here."""

    origin: str | None = Field(None, alias="from", description='Another table, "peers" or "betas".')
    series: Names = Field((), description="Named series, which become columns beside date and year.")
    title: Text | None = None
    count_rows: Names = Field((), description="Rows that count, though they are hidden or look like statistics.")
    skip_rows: Names = Field((), description="Rows of the file that are no part of the table.")
    columns: Map[str] = Field({}, description="The name that formulas use for a header.")
    units: Map[Annotated[Literal[RateUnit, "number", "text"], BeforeValidator(_sign, json_schema_input_type=str)]] = {}
    formulas: Map[ReadableFormula] = {}
    where: Map[Condition] = {}
    group: Names = ()
    statistics: Map[Aggregate] = {}
    pivot: Pivot | None = None
    sort: Names = Field((), description="Columns, with a - before one that runs from the highest.")
    show: Names = ()
    hide: Names = ()
    labels: Map[Text] = {}
    names: Map[Text] = Field({}, description="The text of a cell in each language.")
    decimals: Map[Decimals] = {}
    summary: Statistics = ()
    summary_of: Names = Field((), description="The only columns that the summary is shown for.")
    correlation_with: str | None = Field(None, description="A column. Adds a row of each column's correlation with it.")

    @property
    def settings(self) -> Settings:
        return replace(super().settings, count_rows=self.count_rows, skip_rows=self.skip_rows)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if sum(map(bool, (self.file, self.origin, self.series))) != 1:
            raise ValueError('say where it comes from with one of file = "...", from = "..." and series = [...].')
        for key in sorted(self.model_fields_set & {*FileSettings.model_fields, "columns", "count_rows", "skip_rows"}):
            if not self.file:
                raise ValueError(f"{key} has no effect without file. Remove it.")
        if bool(self.group) != bool(self.statistics):
            raise ValueError(
                'group and statistics go together, as in group = "year", statistics = { spread = "mean" }.'
            )
        return self


class Rolling(Model):
    of: str
    years: Years


class ForwardRate(Model):
    short: Rolling
    long: Rolling

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.short.years >= self.long.years:
            raise ValueError("the long maturity must have more years than the short one.")
        return self


class NamedSeriesKeys(_Described, Windowed):
    select: Names = ()
    spread: tuple[str, str] | None = Field(None, description="The first named series less the second.")
    formula: ReadableFormula | None = Field(None, description="Over named series, on the dates that all of them have.")
    forward: ForwardRate | None = None
    rolling_mean: Rolling | None = None
    rolling_volatility: Rolling | None = Field(None, description="Of a price's returns, per year.")
    betas: str | None = Field(None, description='A run of betas with rolling_years, or "peers" for [peers.betas].')
    peer: str | None = Field(None, description="By default the mean of all.")
    measure: Measure = "raw_beta"
    unit: Annotated[Literal[RateUnit, "number"], BeforeValidator(_sign, json_schema_input_type=str)] | None = None
    frequency: Sampling | None = Field(None, description="Keeps one value for each period.")
    sampling: Literal["last", "mean"] = Field("last", description="What stands for a week or a month.")
    label: Text

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        keys = ("file", "spread", "formula", "forward", "rolling_mean", "rolling_volatility", "betas")
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise ValueError(f"a series needs exactly one of {', '.join(keys)}.")
        for key, needed in ("select", "file"), ("peer", "betas"), ("measure", "betas"), ("sampling", "frequency"):
            if key in self.model_fields_set and not getattr(self, needed):
                raise ValueError(f"{key} has no effect without {needed}. Remove it.")
        if self.unit and not (self.file or (self.formula and self.unit in ("%", "number"))):
            raise ValueError('unit is for a file, or "%" or "number" for a formula. Remove it.')
        return self

    @property
    def operands(self) -> list[str]:
        """The named series that it is made from."""
        tenors = [self.forward.short, self.forward.long] if self.forward else []
        rolled = [each.of for each in (self.rolling_mean, self.rolling_volatility, *tenors) if each]
        return [*rolled, *(self.spread or ()), *(names_in(parse(self.formula)) if self.formula else ())]


def made_from(
    tables: Mapping[str, TableKeys], series: Mapping[str, NamedSeriesKeys], kind: str, name: str
) -> list[tuple[str, str]]:
    """A table or series, and all that it is made from, each as its kind and name."""
    found = [(kind, name)]
    for own_kind, own in found:
        if own_kind == "tables" and own in tables:
            origin = tables[own].origin
            more = [("tables", origin)] if origin else [("series", each) for each in tables[own].series]
        else:
            more = [("series", each) for each in series[own].operands] if own_kind == "series" and own in series else []
        found += [each for each in dict.fromkeys(more) if each not in found]
    return found
