"""A share's beta, by ordinary least squares on simple returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from reportgen.calculation.beta_records import Regression
from reportgen.case.beta_schema import ExcludedDay
from reportgen.errors import refusal
from reportgen.estimators.series.keys import Sampling
from reportgen.model.values import Points
from reportgen.reading.dates import DAYS, add_years
from reportgen.reading.series import Series
from reportgen.reading.window import between, cut

_PERIODS = {"daily": "D", "weekly": "W-SUN", "monthly": "M"}
_FEWEST_RETURNS = 10
# Rolling betas reach this many years before the window, where there is data.
_ROLLING_HISTORY = 5


@dataclass(frozen=True)
class BetaRequest:
    share: Series
    index: Series
    start: date
    end: date
    frequency: Sampling = "weekly"
    dimson: bool = False
    rolling_years: int | None = None
    currency: Series | None = None
    divide: bool = False
    excluded: Sequence[ExcludedDay] = ()


def regress(request: BetaRequest) -> Regression:
    share = request.share
    remarks: list[str] = []
    for series in filter(None, (share, request.index, request.currency)):
        remarks += cut(series, request.start, request.end).remarks
        if DAYS[series.frequency] > DAYS[request.frequency]:
            raise refusal(series.file, f'"{series.name}" is {series.frequency}. Choose that frequency or a lower one.')
    prices = _aligned_prices(request, request.start)
    excluded = [day for day in request.excluded if request.start <= day.date <= request.end]
    for day in excluded:
        if pd.Timestamp(day.date) not in prices.index[1:]:
            raise refusal(share.file, f'"{share.name}" has no return on {day.date} to exclude. Correct the date.')
    returns = _returns(prices, request)
    market, own = returns["index"].to_numpy(), returns["share"].to_numpy()
    if len(own) < _FEWEST_RETURNS or not market.std() or not own.std():
        raise refusal(
            share.file,
            f'"{share.name}" and the index share {len(own)} {request.frequency} returns, and a beta needs at least '
            f"{_FEWEST_RETURNS} that vary. Widen the window, or check the selection.",
        )
    beta, error, r_squared, count, freedom = _fit(market, own, request.dimson)
    margin = stdtrit(freedom, 0.975) * error
    correlation, relative_risk = np.corrcoef(market, own)[0, 1], own.std() / market.std()
    return Regression(
        beta=_decimal(beta),
        standard_error=_decimal(error),
        low=_decimal(beta - margin),
        high=_decimal(beta + margin),
        r_squared=_decimal(r_squared),
        correlation=_decimal(correlation),
        relative_risk=_decimal(relative_risk),
        plain_beta=_decimal(correlation * relative_risk),
        intercept=_decimal(100 * (own.mean() - correlation * relative_risk * market.mean())),
        count=count,
        first=prices.index[0].date(),
        last=prices.index[-1].date(),
        converted=bool(request.currency),
        excluded=tuple(excluded),
        **(_rolling(request, request.rolling_years) if request.rolling_years else {}),
        remarks=tuple(remarks),
        drawn=tuple(
            zip(returns.index.date, (100 * market).round(8).tolist(), (100 * own).round(8).tolist(), strict=True)
        ),
    )


def _decimal(number: float) -> Decimal:
    """Ten decimals are the same on every processor."""
    return Decimal(f"{number:.10f}") + 0


def _aligned_prices(request: BetaRequest, start: date) -> pd.DataFrame:
    """Prices on the days on which every market was open, so that each return spans the same time."""
    sources = {"share": request.share, "index": request.index, "currency": request.currency}
    coarsest = max((series.frequency for series in sources.values() if series), key=DAYS.__getitem__)
    columns, own_days = {}, {}
    for name, series in sources.items():
        if series:
            observations = between(series, start, request.end)
            if bad := next((day for day, price in observations if price <= 0), None):
                raise refusal(series.file, f'"{series.name}" is not above zero on {bad}. Select prices, not returns.')
            days = pd.DatetimeIndex([day for day, _ in observations])
            prices = pd.Series([float(price) for _, price in observations], index=days)
            # Weekly and monthly files date one period differently, so they meet by period.
            periods = days.to_period(_PERIODS[coarsest])
            columns[name], own_days[name] = prices.groupby(periods).last(), days.to_series().groupby(periods).last()
    frame = pd.DataFrame(columns).dropna()
    frame.index = pd.DatetimeIndex(own_days["share"][frame.index])
    if request.currency:
        frame["share"] *= frame.pop("currency") ** (-1 if request.divide else 1)
    return frame


def _returns(prices: pd.DataFrame, request: BetaRequest) -> pd.DataFrame:
    """From each period's last common day to the next. An excluded day's move is taken out of both series."""
    growth = (prices / prices.shift()).iloc[1:]
    growth = growth.drop([pd.Timestamp(day.date) for day in request.excluded], errors="ignore")
    if growth.empty:
        return growth
    periods = growth.index.to_period(_PERIODS[request.frequency])
    returns = growth.groupby(periods).prod() - 1
    returns.index = pd.DatetimeIndex(growth.index.to_series().groupby(periods).last())
    # The first period only supplies the opening price.
    return returns[periods.unique() != prices.index[0].to_period(_PERIODS[request.frequency])]


def _fit(market: np.ndarray, own: np.ndarray, dimson: bool) -> tuple[float, float, float, int, int]:
    """Beta, its standard error, R², the observations and the degrees of freedom. Dimson's beta sums three slopes."""
    regressors, own = ([market[:-2], market[1:-1], market[2:]], own[1:-1]) if dimson else ([market], own)
    design = np.column_stack([np.ones(len(own)), *regressors])
    inverse = np.linalg.pinv(design.T @ design)
    coefficients = inverse @ design.T @ own
    residual = float(((own - design @ coefficients) ** 2).sum())
    freedom = len(own) - design.shape[1]
    error = (residual / freedom * inverse[1:, 1:].sum()) ** 0.5
    return coefficients[1:].sum(), error, 1 - residual / (own.var() * len(own)), len(own), freedom


def _rolling(request: BetaRequest, years: int) -> dict[str, Points]:
    prices = _aligned_prices(request, add_years(request.start, -_ROLLING_HISTORY))
    returns = _returns(prices, request)
    days, market, own = returns.index, returns["index"].to_numpy(), returns["share"].to_numpy()
    points: list[tuple[date, float, float, float]] = []
    for month in days.to_period("M").unique():
        end = min(month.end_time.date(), request.end)
        start = add_years(end, -years)
        first, last = days.searchsorted([pd.Timestamp(start), pd.Timestamp(end)], side="right")
        if (
            start + timedelta(7) >= prices.index[0].date()
            and last - first >= _FEWEST_RETURNS
            and own[first:last].std()
            and market[first:last].std()
        ):
            index, share = market[first:last], own[first:last]
            points.append(
                (end, _fit(index, share, request.dimson)[0], np.corrcoef(index, share)[0, 1], share.std() / index.std())
            )
    names = ("rolling", "rolling_correlation", "rolling_relative_risk")
    return {name: tuple((end, _decimal(figures[at])) for end, *figures in points) for at, name in enumerate(names)}
