"""Every named quantity, in the order in which documents list them."""

from decimal import Decimal
from typing import Literal, NamedTuple

Unit = Literal["percent", "number"]


class Kind(NamedTuple):
    unit: Unit
    # The default step of the sensitivity table, and the range outside which `check` asks about a value.
    step: Decimal
    low: Decimal
    high: Decimal


def _kind(unit: Unit, step: str, low: str, high: str) -> Kind:
    return Kind(unit, Decimal(step), Decimal(low), Decimal(high))


_COST = _kind("percent", "0.5", "0.5", "25")
_REAL_COST = _kind("percent", "0.5", "-3", "20")

QUANTITIES: dict[str, Kind] = {
    "real_risk_free_rate": _kind("percent", "0.5", "-4", "8"),
    "inflation": _kind("percent", "0.5", "-2", "15"),
    "risk_free_rate": _kind("percent", "0.5", "-2", "12"),
    "equity_risk_premium": _kind("percent", "0.5", "2", "12"),
    "gearing": _kind("percent", "5", "2", "85"),
    "equity_share": _kind("percent", "5", "15", "100"),
    "debt_to_equity": _kind("number", "0.1", "0", "6"),
    "tax_rate": _kind("percent", "1", "5", "55"),
    "asset_beta": _kind("number", "0.05", "0.1", "1.6"),
    "debt_beta": _kind("number", "0.05", "0", "0.5"),
    "equity_beta": _kind("number", "0.1", "0.15", "2.5"),
    "cost_of_equity": _COST,
    "cost_of_equity_pre_tax": _COST,
    "debt_base_rate": _kind("percent", "0.5", "-2", "12"),
    "debt_premium": _kind("percent", "0.25", "0.1", "8"),
    "cost_of_debt": _kind("percent", "0.5", "-0.5", "20"),
    "cost_of_debt_post_tax": _kind("percent", "0.5", "-0.5", "20"),
    "business_risk_premium": _COST,
    "debt_adjustment": _kind("percent", "0.1", "-5", "5"),
    "wacc_post_tax": _COST,
    "wacc_pre_tax": _COST,
    "real_wacc_post_tax": _REAL_COST,
    "real_wacc_pre_tax": _REAL_COST,
    "wacc_premium": _kind("percent", "0.25", "0", "6"),
    "wacc_with_premium": _COST,
    "real_wacc_with_premium": _REAL_COST,
}

# The quantities that a case may choose as its rate.
HEADLINES = (
    "wacc_pre_tax",
    "wacc_post_tax",
    "real_wacc_pre_tax",
    "real_wacc_post_tax",
    "wacc_with_premium",
    "real_wacc_with_premium",
)
DEFAULTS = {"debt_beta": Decimal("0.1")}

# What a peer table can hold besides the quantities.
PEER_FIGURES = ("raw_beta", "net_debt", "market_value")
PEER_TEXTS = ("country", "rating", "ticker", "year")


def unit_of(name: str) -> Unit:
    return QUANTITIES[name].unit if name in QUANTITIES else "number"


def without_premium(headline: str) -> str:
    return headline.replace("with_premium", "pre_tax")


def impossibility(name: str, value: Decimal) -> str | None:
    """Why the formulas cannot take this value, if they cannot."""
    if name in ("gearing", "tax_rate") and not 0 <= value < 100:
        return "must be at least 0 % and below 100 %"
    if name == "equity_share" and not 0 < value <= 100:
        return "must be above 0 % and at most 100 %"
    if name == "inflation" and value <= -100:
        return "must be above -100 %"
    return None
