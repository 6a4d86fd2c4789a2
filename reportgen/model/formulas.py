"""The formulas of the method. Rates enter them as fractions: 22 % is 0.22.

A quantity that the case gives is taken as given. Any other is derived as written here.
"""

from collections.abc import Collection
from typing import Literal

from reportgen.model.expression import Expression, parse, substitute

Relevering = Literal["miller", "practitioners", "hamada"]
Compounding = Literal["fisher", "additive"]
Form = Literal["weighted", "pre_tax", "three_term"]
Terms = Literal["nominal", "real"]

COMMON = {
    "equity_share": "1 - gearing",
    "debt_to_equity": "gearing / equity_share",
    "cost_of_equity": "risk_free_rate + equity_beta * equity_risk_premium",
    "cost_of_equity_pre_tax": "cost_of_equity / (1 - tax_rate)",
    "debt_base_rate": "risk_free_rate",
    "cost_of_debt": "debt_base_rate + debt_premium",
    "cost_of_debt_post_tax": "cost_of_debt * (1 - tax_rate)",
    "wacc_post_tax": "equity_share * cost_of_equity + gearing * cost_of_debt_post_tax",
    "wacc_pre_tax": "wacc_post_tax / (1 - tax_rate)",
    "business_risk_premium": "asset_beta * equity_risk_premium",
    "debt_adjustment": "wacc_post_tax - risk_free_rate - business_risk_premium",
    "wacc_with_premium": "wacc_pre_tax + wacc_premium",
}

EQUITY_BETA = {
    "miller": "(asset_beta - gearing * debt_beta) / equity_share",
    "practitioners": "asset_beta / equity_share",
    "hamada": "asset_beta * (1 + (1 - tax_rate) * debt_to_equity)",
}

NOMINAL_FROM_REAL = {
    "fisher": "(1 + real_risk_free_rate) * (1 + inflation) - 1",
    "additive": "real_risk_free_rate + inflation",
}
REAL_FROM_NOMINAL = {
    "fisher": "(1 + {nominal}) / (1 + inflation) - 1",
    "additive": "{nominal} - inflation",
}

# form = "pre_tax": the costs are weighted before tax.
PRE_TAX_FORM = {
    "wacc_pre_tax": "equity_share * cost_of_equity_pre_tax + gearing * cost_of_debt",
    "wacc_post_tax": "wacc_pre_tax * (1 - tax_rate)",
}

# form = "three_term": the last term is what debt adds to the first two.
THREE_TERM_FORM = "risk_free_rate + business_risk_premium + debt_adjustment"
DEBT_ADJUSTMENT = {
    "miller": "gearing * (cost_of_debt_post_tax - risk_free_rate - debt_beta * equity_risk_premium)",
    "practitioners": "gearing * (cost_of_debt_post_tax - risk_free_rate)",
    "hamada": "gearing * (cost_of_debt_post_tax - risk_free_rate - tax_rate * business_risk_premium)",
}
# Those short forms hold only where these are derived and unrounded. Otherwise the long form is used.
ELIMINATED = ("equity_beta", "cost_of_equity", "equity_share", "debt_to_equity")
LONG_DEBT_ADJUSTMENT = f"{COMMON['wacc_post_tax']} - risk_free_rate - business_risk_premium"

# What the post-tax WACC is made of, for the chart. The three-term form shows its own terms.
MAKE_UP = {
    "equity": "equity_share * cost_of_equity",
    "debt": "gearing * cost_of_debt_post_tax",
}

# For each peer, from its own row.
PEER = {
    "gearing": "net_debt / (net_debt + market_value)",
    "equity_share": "1 - gearing",
    "equity_beta": "raw_beta",
    "cost_of_debt": "risk_free_rate + debt_premium",
}
PEER_BLUME = "blume_weight * raw_beta + market_weight"
PEER_ASSET_BETA = {
    "miller": "equity_beta * (1 - gearing) + debt_beta * gearing",
    "practitioners": "equity_beta * (1 - gearing)",
    "hamada": "equity_beta / (1 + (1 - tax_rate) * gearing / (1 - gearing))",
}

# For a premium that is estimated from market figures.
FROM_EARNINGS_YIELD = "1 / price_earnings - market_risk_free_rate"
FROM_MARKET_RETURN = "market_return - market_risk_free_rate"
FROM_MARKET_RETURN_AND_BETA = f"({FROM_MARKET_RETURN}) * market_beta"
FROM_PRICE_INDEX = "price_index / previous_price_index - 1"


def formulas_for(
    relevering: Relevering, compounding: Compounding, form: Form, terms: Terms, defined: Collection[str]
) -> dict[str, Expression]:
    """The formulas of one method. `defined` names the quantities that the case gives or rounds."""
    formulas = COMMON | {"equity_beta": EQUITY_BETA[relevering]}
    if terms == "real":
        formulas["risk_free_rate"] = "real_risk_free_rate"
    else:
        formulas["risk_free_rate"] = NOMINAL_FROM_REAL[compounding]
        for nominal in "wacc_post_tax", "wacc_pre_tax", "wacc_with_premium":
            formulas[f"real_{nominal}"] = REAL_FROM_NOMINAL[compounding].format(nominal=nominal)
    if form == "pre_tax":
        formulas |= PRE_TAX_FORM
    if form == "three_term":
        is_short = not any(name in defined for name in ELIMINATED)
        formulas["wacc_post_tax"] = THREE_TERM_FORM
        formulas["debt_adjustment"] = DEBT_ADJUSTMENT[relevering] if is_short else LONG_DEBT_ADJUSTMENT
    # Readers expect 1 − g and the risk-free rate themselves, unless the case has set these two apart.
    aliases = {name: parse(formulas[name]) for name in ("equity_share", "debt_base_rate") if name not in defined}
    return {name: substitute(parse(formula), aliases) for name, formula in formulas.items()}


def peer_formulas(unlevering: Relevering, blume: bool) -> dict[str, Expression]:
    formulas = PEER | {"asset_beta": PEER_ASSET_BETA[unlevering]} | ({"equity_beta": PEER_BLUME} if blume else {})
    return {name: parse(formula) for name, formula in formulas.items()}
