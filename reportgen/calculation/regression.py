"""A share's beta, by ordinary least squares on simple returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from reportgen.calculation.beta_records import Regression, Role, Suspicion
from reportgen.calculation.price_preparation import Prepared, prepare, remedied
from reportgen.calculation.quotes import matched
from reportgen.case.beta_schema import ExcludedDay, Mending
from reportgen.errors import InputError, refusal
from reportgen.estimators.series.keys import Sampling
from reportgen.model.values import Points
from reportgen.reading.dates import DAYS, add_years
from reportgen.reading.series import Series
from reportgen.reading.window import cut

_PERIODS = {"daily": "D", "weekly": "W-SUN", "monthly": "M"}
_FEWEST_RETURNS = 10
# Rolling betas reach this many years before the window, where there is data.
_ROLLING_HISTORY = 5
# Sound prices can have these traits, so they are reported only where the beta depends on them.
_HARMLESS_IF_SMALL = ("unchanged-run", "thin-trading", "weekend-dates", "dating")
_SMALL = Decimal("0.005")
# So many prices in unchanged runs are worth knowing of, whatever the remedy does.
_MANY_UNCHANGED = 10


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
    mendings: Mapping[Role, Mending] = field(default_factory=dict)

    @property
    def sources(self) -> dict[Role, Series]:
        roles: dict[Role, Series | None] = {"share": self.share, "index": self.index, "currency": self.currency}
        return {role: series for role, series in roles.items() if series}

    @property
    def earliest(self) -> date:
        return add_years(self.start, -_ROLLING_HISTORY) if self.rolling_years else self.start


def regress(request: BetaRequest) -> Regression:
    remarks: list[str] = []
    for series in request.sources.values():
        remarks += cut(series, request.start, request.end).remarks
        if DAYS[series.frequency] > DAYS[request.frequency]:
            raise refusal(series.file, f'"{series.name}" is {series.frequency}. Choose that frequency or a lower one.')
    prepared = prepare(request.sources, request.mendings, request.earliest, request.end)
    prices = _aligned_prices(prepared, request, request.start)
    excluded = [day for day in request.excluded if request.start <= day.date <= request.end]
    for day in excluded:
        if pd.Timestamp(_day_of_price(prepared, day.date)) not in prices.index[1:]:
            share = request.share
            raise refusal(share.file, f'"{share.name}" has no return on {day.date} to exclude. Correct the date.')
    returns = _returns(prices, prepared, request)
    market, own = _varying(returns, request)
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
        **(_rolling(prepared, request, request.rolling_years) if request.rolling_years else {}),
        remarks=tuple(remarks),
        corrections=prepared.corrections,
        suspicions=tuple(_suspicions(prepared, request, _decimal(beta))),
        drawn=tuple(
            zip(returns.index.date, (100 * market).round(8).tolist(), (100 * own).round(8).tolist(), strict=True)
        ),
    )


def _decimal(number: float) -> Decimal:
    """Ten decimals are the same on every processor."""
    return Decimal(f"{number:.10f}") + 0


def _varying(returns: pd.DataFrame, request: BetaRequest) -> tuple[np.ndarray, np.ndarray]:
    market, own = returns["index"].to_numpy(), returns["share"].to_numpy()
    if len(own) < _FEWEST_RETURNS or not market.std() or not own.std():
        raise refusal(
            request.share.file,
            f'"{request.share.name}" and the index share {len(own)} {request.frequency} returns, and a beta needs at '
            f"least {_FEWEST_RETURNS} that vary. Widen the window, or check the selection.",
        )
    return market, own


def _suspicions(prepared: Prepared, request: BetaRequest, beta: Decimal) -> Iterator[Suspicion]:
    """Each with the beta that its remedy gives. There is one for each kind and series, so the refits are few."""
    for suspicion in prepared.suspicions([_day_of_price(prepared, day.date) for day in request.excluded]):
        if suspicion.kind == "different-days" and request.dimson:
            continue
        mending = remedied(request.mendings.get(suspicion.role, Mending()), suspicion)
        dimson = request.dimson or suspicion.kind == "different-days"
        other = _beta_alone(replace(request, mendings={**request.mendings, suspicion.role: mending}, dimson=dimson))
        stale = suspicion.kind == "unchanged-run" and (suspicion.count or 0) >= _MANY_UNCHANGED
        if stale or other is None or suspicion.kind not in _HARMLESS_IF_SMALL or abs(other - beta) >= _SMALL:
            yield suspicion.model_copy(update={"beta": other})


def _beta_alone(request: BetaRequest) -> Decimal | None:
    try:
        prepared = prepare(request.sources, request.mendings, request.earliest, request.end)
        returns = _returns(_aligned_prices(prepared, request, request.start), prepared, request)
        return _decimal(_fit(*_varying(returns, request), request.dimson)[0])
    except InputError:
        return None


def _day_of_price(prepared: Prepared, day: date) -> date:
    """The user may name a weekly or monthly bar by the date that the file gives it."""
    share = prepared.quotes["share"]
    moved = share.days[share.written == day.toordinal()]
    return date.fromordinal(moved[0]) if len(moved) and share.frequency != "daily" else day


def _aligned_prices(prepared: Prepared, request: BetaRequest, start: date) -> pd.DataFrame:
    share, index, *currency = matched([quotes.within(start, request.end) for quotes in prepared.quotes.values()])
    own = share.prices * currency[0].prices ** (-1 if request.divide else 1) if currency else share.prices
    days = pd.DatetimeIndex([date.fromordinal(day) for day in share.days.tolist()])
    return pd.DataFrame({"share": own, "index": index.prices}, days)


def _returns(prices: pd.DataFrame, prepared: Prepared, request: BetaRequest) -> pd.DataFrame:
    """From each period's last common day to the next. An excluded day's move is taken out of both series."""
    growth = (prices / prices.shift()).iloc[1:]
    growth = growth.drop([pd.Timestamp(_day_of_price(prepared, day.date)) for day in request.excluded], errors="ignore")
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


def _rolling(prepared: Prepared, request: BetaRequest, years: int) -> dict[str, Points]:
    prices = _aligned_prices(prepared, request, request.earliest)
    returns = _returns(prices, prepared, request)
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
