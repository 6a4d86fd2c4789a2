"""`earnings_yield` and `market_return`: an equity risk premium from market figures."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.estimators.estimator import Estimator, Fields, Request
from reportgen.estimators.parts import combined, named
from reportgen.model.messages import N_
from reportgen.model.units import Unit
from reportgen.model.values import KeyPath, Model

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition


class EarningsYield(Model):
    price_earnings: "Definition"
    risk_free_rate: "Definition"


class MarketReturn(Model):
    expected: "Definition"
    risk_free_rate: "Definition"
    beta: "Definition | None" = None


class MarketKeys(Model):
    earnings_yield: EarningsYield | None = None
    market_return: MarketReturn | None = None


class _FromMarket(Estimator):
    """Both are used in PTS (2013), consultation on the rate for the fixed network, tables 5 and 6."""

    def parts(self, definition: "Definition", unit: Unit) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        for name, part in getattr(definition, self.key) or ():
            if part:
                yield (self.key, name), part, "number" if name in ("price_earnings", "beta") else "percent"

    def gives_only_rates(self, definition: "Definition") -> bool:
        return True


class FromEarningsYield(_FromMarket):
    key = "earnings_yield"
    origins = {"earnings_yield": N_("{figure} is the earnings yield of the market less a risk-free rate.")}

    def estimate(self, request: Request) -> Fields:
        parts = named(request.parts, "price_earnings", "market_risk_free_rate")
        return combined(self.key, "1 / price_earnings - market_risk_free_rate", parts)


class FromMarketReturn(_FromMarket):
    key = "market_return"
    origins = {"market_return": N_("{figure} is derived from the expected market return less a risk-free rate.")}

    def estimate(self, request: Request) -> Fields:
        parts, excess = (
            named(request.parts, "market_return", "market_risk_free_rate", "market_beta"),
            ("market_return - market_risk_free_rate"),
        )
        return combined(self.key, f"({excess}) * market_beta" if len(parts) > 2 else excess, parts)
