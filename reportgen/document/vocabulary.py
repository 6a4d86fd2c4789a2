"""What documents call each quantity. Names decline in some languages, so each has its own whole sentence."""

from typing import NamedTuple

from reportgen.language.language import N_

ANY_VALUE = N_("The value is {value}.")


class Term(NamedTuple):
    label: str
    # The letter, then the parts of the subscript. Parts that are in SUBSCRIPTS are translated.
    symbol: tuple[str, ...]
    statement: str = ANY_VALUE
    meaning: str | None = None


SUBSCRIPTS = PRE_TAX, POST_TAX, REAL, WITH_PREMIUM, RAW = (
    N_("pre-tax"),
    N_("post-tax"),
    N_("real"),
    N_("with premium"),
    N_("raw"),
)

TERMS = {
    "real_risk_free_rate": Term(
        N_("Real risk-free rate"),
        ("r", "f"),
        N_("The real risk-free rate is {value}."),
        N_("The real risk-free rate is the return on a safe investment once inflation is taken out."),
    ),
    "inflation": Term(
        N_("Inflation"),
        ("π",),
        N_("Inflation is taken to be {value}."),
        N_("Inflation is the yearly rise in the general level of prices. It links real and nominal rates."),
    ),
    "risk_free_rate": Term(
        N_("Risk-free rate"),
        ("R", "f"),
        N_("The risk-free rate is {value}."),
        N_("The risk-free rate is the return that an investor can earn without taking any risk."),
    ),
    "equity_risk_premium": Term(
        N_("Equity risk premium"),
        ("ERP",),
        N_("The equity risk premium is {value}."),
        N_("The equity risk premium is the extra return that investors require for holding shares in general."),
    ),
    "gearing": Term(
        N_("Gearing"),
        ("g",),
        N_("The gearing is {value}."),
        N_("Gearing is debt as a share of debt and equity together."),
    ),
    "equity_share": Term(N_("Equity share"), ("w", "E"), N_("The equity share is {value}.")),
    "debt_to_equity": Term(N_("Debt to equity"), ("D/E",)),
    "tax_rate": Term(
        N_("Tax rate"),
        ("t",),
        N_("The tax rate is {value}."),
        N_("The tax rate is the share of a company's profit that is paid in tax."),
    ),
    "asset_beta": Term(
        N_("Asset beta"),
        ("β", "A"),
        N_("The asset beta is {value}."),
        N_("The asset beta measures the market risk of the business itself, as if it had no debt."),
    ),
    "debt_beta": Term(
        N_("Debt beta"),
        ("β", "D"),
        N_("The debt beta is {value}."),
        N_("The debt beta measures the market risk that the lenders bear."),
    ),
    "equity_beta": Term(
        N_("Equity beta"),
        ("β", "E"),
        N_("The equity beta is {value}."),
        N_("The equity beta measures how strongly a company's shares move with the stock market as a whole."),
    ),
    "cost_of_equity": Term(
        N_("Cost of equity"),
        ("R", "E"),
        N_("The cost of equity is {value}."),
        N_("The cost of equity is the return that the owners require after the company has paid tax."),
    ),
    "cost_of_equity_pre_tax": Term(N_("Cost of equity before tax"), ("R", "E", PRE_TAX)),
    "debt_base_rate": Term(
        N_("Base rate for debt"),
        ("R", "B"),
        N_("The base rate for debt is {value}."),
        N_("The base rate for debt is the market rate to which the debt premium is added."),
    ),
    "debt_premium": Term(
        N_("Debt premium"),
        ("DP",),
        N_("The debt premium is {value}."),
        N_("The debt premium is the extra interest that lenders require for lending to the company."),
    ),
    "cost_of_debt": Term(
        N_("Cost of debt"),
        ("R", "D"),
        N_("The cost of debt is {value}."),
        N_("The cost of debt is the rate at which the company is assumed to borrow."),
    ),
    "cost_of_debt_post_tax": Term(N_("Cost of debt after tax"), ("R", "D", POST_TAX)),
    "business_risk_premium": Term(N_("Business risk premium"), ("BRP",)),
    "debt_adjustment": Term(N_("Debt adjustment"), ("δ",)),
    "wacc_post_tax": Term(N_("WACC after tax"), ("WACC", POST_TAX)),
    "wacc_pre_tax": Term(N_("WACC before tax"), ("WACC", PRE_TAX)),
    "real_wacc_post_tax": Term(N_("Real WACC after tax"), ("WACC", REAL, POST_TAX)),
    "real_wacc_pre_tax": Term(N_("Real WACC before tax"), ("WACC", REAL, PRE_TAX)),
    "wacc_premium": Term(N_("Premium on the WACC"), ("p",), N_("The premium on the WACC is {value}.")),
    "wacc_with_premium": Term(N_("WACC with premium"), ("WACC", WITH_PREMIUM)),
    "real_wacc_with_premium": Term(N_("Real WACC with premium"), ("WACC", REAL, WITH_PREMIUM)),
    # Columns of the peer table.
    "raw_beta": Term(N_("Raw beta"), ("β", RAW)),
    "net_debt": Term(N_("Net debt"), ("D",)),
    "market_value": Term(N_("Market value"), ("E",)),
    "country": Term(N_("Country"), ()),
    "rating": Term(N_("Credit rating"), ()),
    "ticker": Term(N_("Ticker"), ()),
    "year": Term(N_("Year"), ()),
    "blume_weight": Term(N_("Weight of the raw beta"), ("w", "1")),
    "market_weight": Term(N_("Weight of the market's beta"), ("w", "2")),
    # Parts of an estimate.
    "price_earnings": Term(N_("Ratio of price to earnings"), ("P/E",)),
    "market_risk_free_rate": Term(N_("Risk-free rate"), ("R", "f")),
    "market_return": Term(N_("Expected market return"), ("R", "M")),
    "market_beta": Term(N_("Beta"), ("β",)),
    "price_index": Term(N_("Price index, mean for the year"), ("I", "1")),
    "previous_price_index": Term(N_("Price index, mean for the year before"), ("I", "0")),
    "estimate": Term(N_("Estimate"), ()),
    # Bars of a waterfall.
    "equity": Term(N_("Equity"), ()),
    "debt": Term(N_("Debt"), ()),
    "rounding": Term(N_("Rounding"), ()),
}

FREQUENCIES = {
    "daily": N_("daily"),
    "weekly": N_("weekly"),
    "monthly": N_("monthly"),
    "quarterly": N_("quarterly"),
    "yearly": N_("yearly"),
}
STATISTICS = {"mean": N_("Mean"), "median": N_("Median"), "weighted": N_("Weighted mean")}
