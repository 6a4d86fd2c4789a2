"""The result's records of the regressions."""

from datetime import date

from pydantic import Field

from reportgen.case.beta_schema import ExcludedDay
from reportgen.estimators.series.keys import Sampling
from reportgen.estimators.series.record import SourceFile
from reportgen.model.values import Model, Points, Text, Value


class Regression(Model):
    beta: Value
    standard_error: Value
    low: Value = Field(description="The lower end of the 95 % confidence interval.")
    high: Value
    r_squared: Value
    correlation: Value
    relative_risk: Value
    plain_beta: Value = Field(description="Correlation times relative risk: the beta without Dimson's lead and lag.")
    intercept: Value = Field(description="Of the plain regression, in per cent.")
    count: int
    first: date
    last: date
    files: tuple[SourceFile, ...] = ()
    converted: bool = False
    excluded: tuple[ExcludedDay, ...] = ()
    rolling: Points = ()
    rolling_correlation: Points = ()
    rolling_relative_risk: Points = ()
    remarks: tuple[str, ...] = ()
    returns: tuple[tuple[date, float, float], ...] = Field((), description="Date, index and share. Only on request.")
    drawn: tuple[tuple[date, float, float], ...] = Field((), exclude=True)


class BetaMethod(Model):
    index: Text
    start: date
    end: date
    frequency: Sampling
    dimson: bool
    rolling_years: int | None = None
    source: Text | None = None
    rolling_mean: Points = ()
