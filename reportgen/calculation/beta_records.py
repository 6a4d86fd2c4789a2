"""The result's records of the regressions."""

from datetime import date
from typing import Literal

from pydantic import Field

from reportgen.case.beta_schema import Dating, ExcludedDay
from reportgen.estimators.series.keys import Sampling
from reportgen.estimators.series.record import SourceFile
from reportgen.model.values import Model, Points, Text, Value

Role = Literal["share", "index", "currency"]
CorrectionKind = Literal[
    "split",  # the prices before `day` are divided by `factor`
    "unit-change",  # the same, as from pence to pounds
    "dropped-quotes",  # `count` prices from `day` to `last` are left out
    "unchanged-prices",  # `count` prices that repeat the one before are left out
    "weekend-dates",  # `count` prices of Saturdays and Sundays are left out
    "time-zone",  # local midnight was written in UTC, so the dates are moved a day on
    "day-before",  # the prices were dated a day early, and are moved a day on
    "day-after",  # the prices were dated a day late, and are moved a day back
    "first-day",  # weekly or monthly bars were dated by their first day, and are moved to their last
]
SuspicionKind = Literal[
    "split",
    "unit-change",
    "needless-split",
    "bad-quote",
    "unchanged-run",
    "thin-trading",
    "weekend-dates",
    "dating",
    "different-days",
]


class Correction(Model):
    """A change to the prices of one series before they were regressed."""

    kind: CorrectionKind
    role: Role
    file: str
    series: str
    day: date | None = None
    last: date | None = None
    factor: Value | None = Field(None, description="The prices before the day are divided by it.")
    count: int | None = None
    declared: bool = Field(False, description="The user asked for it. Otherwise the screening was certain of it.")


class Spot(Model):
    day: date
    last: date
    move: Value | None = Field(None, description="The change of the price on the day, in per cent.")
    factor: Value | None = None


class Suspicion(Model):
    """What looks like one kind of fault in one series, and was left as it is."""

    kind: SuspicionKind
    role: Role
    file: str
    series: str
    spots: tuple[Spot, ...]
    count: int | None = None
    dated: Dating | None = None
    beta: Value | None = Field(None, description="The beta with the remedy, where enough prices are left for one.")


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
    corrections: tuple[Correction, ...] = ()
    suspicions: tuple[Suspicion, ...] = ()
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
