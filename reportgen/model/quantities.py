"""Every built-in quantity with its formulas, in the order in which documents list them.

A quantity that the case gives is taken as given. Any other is derived as written here. To add one, write its record
and translate its words; the Method section, the workbook and the analyses follow from that.
"""

from typing import Any

from reportgen.model.messages import N_
from reportgen.model.record import Formula, Record
from reportgen.model.units import Unit

# Parts of a subscript that are translated.
SUBSCRIPTS = PRE_TAX, POST_TAX, VANILLA, REAL, WITH_PREMIUM, RAW = (
    N_("pre-tax"),
    N_("post-tax"),
    N_("vanilla"),
    N_("real"),
    N_("with premium"),
    N_("raw"),
)

_FISHER = "Fisher (1930), The Theory of Interest"
_CAPM = "Sharpe (1964), Journal of Finance 19(3); Lintner (1965), Review of Economics and Statistics 47(1)"
_WACC = "Modigliani and Miller (1963), American Economic Review 53(3)"
_MILLER = "Miller (1977), Journal of Finance 32(2); Commission Notice 2019/C 375/01"
_PRACTITIONERS = "Fernández (2003), Levered and unlevered beta, IESE working paper 488"
_HAMADA = "Hamada (1972), Journal of Finance 27(2)"
_THREE_TERMS = "Johnsen (2017), report to Nkom on the cost of capital in telecommunications"
_VANILLA = "Officer (1994), Accounting and Finance 34(1)"

_COST: dict[str, Any] = {"unit": "percent", "step": "0.5", "usual": ("0.5", "25"), "terms": "scenario"}
_DEBT_COST = _COST | {"usual": ("-0.5", "20")}
_MARKET_RATE = _COST | {"usual": ("-2", "12")}
_WEIGHTED = "equity_share * cost_of_equity + gearing * cost_of_debt_post_tax"
_DEBT_ADJUSTMENT = N_("The adjustment for debt is what financing with debt adds to the first two terms.")
_REMAINDER = N_(
    "The adjustment for debt is what remains after the first two terms. Besides the effect of debt, it holds the "
    "effect of any further premium, stated value or rounding."
)
# The short forms of the adjustment for debt restate the CAPM, so they hold only while nothing else enters it.
_RESTATED = ("equity_beta", "cost_of_equity", "specific_risk_premium", "equity_share", "debt_to_equity")


def _formula(text: str, wording: str, source: str | None = None, **conditions: Any) -> Formula:
    lists = {key: conditions.pop(key, ()) for key in ("given", "untouched")}
    return Formula(text=text, wording=wording, source=source, when=conditions, **lists)


def _real(nominal: str, label: str, *subscripts: str, **facts: Any) -> Record:
    return Record(
        name=f"real_{nominal}",
        label=label,
        symbol=("WACC", REAL, *subscripts),
        formulas=(
            _formula(
                f"(1 + {nominal}) / (1 + inflation) - 1",
                N_("A real rate is the nominal rate deflated with Fisher's formula."),
                _FISHER,
                terms="nominal",
                compounding="fisher",
            ),
            _formula(
                f"{nominal} - inflation",
                N_("A real rate is the nominal rate less inflation."),
                _FISHER,
                terms="nominal",
                compounding="additive",
            ),
        ),
        **_COST | {"usual": ("-3", "20"), "terms": "real"} | facts,
    )


_RECORDS = (
    Record(
        name="real_risk_free_rate",
        label=N_("Real risk-free rate"),
        phrase=N_("the real risk-free rate"),
        symbol=("r", "f"),
        statement=N_("The real risk-free rate is {value}."),
        meaning=N_("The real risk-free rate is the return on a safe investment once inflation is taken out."),
        **_COST | {"usual": ("-4", "8"), "terms": "real"},
    ),
    Record(
        name="inflation",
        label=N_("Inflation"),
        phrase=N_("inflation"),
        is_external=True,
        symbol=("π",),
        statement=N_("Inflation is taken to be {value}."),
        meaning=N_("Inflation is the yearly rise in the general level of prices. It links real and nominal rates."),
        unit="percent",
        step="0.5",
        usual=("-2", "15"),
        possible="above_total_loss",
    ),
    Record(
        name="risk_free_rate",
        label=N_("Risk-free rate"),
        phrase=N_("the risk-free rate"),
        symbol=("R", "f"),
        statement=N_("The risk-free rate is {value}."),
        meaning=N_("The risk-free rate is the return that an investor can earn without taking any risk."),
        formulas=tuple(
            _formula(
                text,
                N_("The risk-free rate is derived from the real risk-free rate."),
                _FISHER,
                given=("real_risk_free_rate",),
                **when,
            )
            for text, when in (
                ("real_risk_free_rate", {"terms": "real"}),
                ("(1 + real_risk_free_rate) * (1 + inflation) - 1", {"compounding": "fisher"}),
                ("real_risk_free_rate + inflation", {"compounding": "additive"}),
            )
        ),
        real_twin="real_risk_free_rate",
        is_discussed=True,
        **_MARKET_RATE,
    ),
    Record(
        name="total_market_return",
        label=N_("Total market return"),
        phrase=N_("the total market return"),
        symbol=("TMR",),
        statement=N_("The total market return is {value}."),
        meaning=N_("The total market return is the return that investors expect on shares in general."),
        **_COST | {"usual": ("2", "20")},
    ),
    Record(
        name="equity_risk_premium",
        label=N_("Equity risk premium"),
        phrase=N_("the equity risk premium"),
        symbol=("ERP",),
        statement=N_("The equity risk premium is {value}."),
        meaning=N_("The equity risk premium is the extra return that investors require for holding shares in general."),
        formulas=(
            _formula(
                "total_market_return - risk_free_rate",
                N_("The equity risk premium is the total market return less the risk-free rate."),
                "Wright, Mason and Miles (2003), A study into certain aspects of the cost of capital",
                given=("total_market_return",),
            ),
        ),
        unit="percent",
        step="0.5",
        usual=("2", "12"),
        is_discussed=True,
    ),
    Record(
        name="gearing",
        label=N_("Gearing"),
        phrase=N_("the gearing"),
        symbol=("g",),
        statement=N_("The gearing is {value}."),
        meaning=N_("Gearing is debt as a share of debt and equity together."),
        formulas=(
            _formula(
                "1 - equity_share",
                N_("The gearing is the part of the capital that is not equity."),
                given=("equity_share",),
            ),
            _formula(
                "debt_to_equity / (1 + debt_to_equity)",
                N_("The gearing follows from the ratio of debt to equity."),
                given=("debt_to_equity",),
            ),
        ),
        unit="percent",
        step="5",
        usual=("2", "85"),
        possible="below_whole",
        is_discussed=True,
        is_round_figure=True,
    ),
    Record(
        name="equity_share",
        label=N_("Equity share"),
        phrase=N_("the equity share"),
        symbol=("w", "E"),
        statement=N_("The equity share is {value}."),
        formulas=(_formula("1 - gearing", N_("The equity share is the part of the capital that is not debt.")),),
        unit="percent",
        step="5",
        usual=("15", "100"),
        possible="above_nothing",
        follows="gearing",
        is_written_out=True,
        is_round_figure=True,
    ),
    Record(
        name="debt_to_equity",
        label=N_("Debt to equity"),
        phrase=N_("the ratio of debt to equity"),
        symbol=("D/E",),
        formulas=(_formula("gearing / equity_share", N_("The ratio of debt to equity follows from the gearing.")),),
        unit="number",
        step="0.1",
        usual=("0", "6"),
        follows="gearing",
    ),
    Record(
        name="tax_rate",
        label=N_("Tax rate"),
        phrase=N_("the tax rate"),
        is_external=True,
        symbol=("t",),
        statement=N_("The tax rate is {value}."),
        meaning=N_("The tax rate is the share of a company's profit that is paid in tax."),
        unit="percent",
        step="1",
        usual=("5", "55"),
        possible="below_whole",
        is_round_figure=True,
    ),
    Record(
        name="asset_beta",
        label=N_("Asset beta"),
        phrase=N_("the asset beta"),
        symbol=("β", "A"),
        statement=N_("The asset beta is {value}."),
        meaning=N_("The asset beta measures the market risk of the business itself, as if it had no debt."),
        unit="number",
        step="0.05",
        usual=("0.1", "1.6"),
    ),
    Record(
        name="debt_beta",
        label=N_("Debt beta"),
        phrase=N_("the debt beta"),
        symbol=("β", "D"),
        statement=N_("The debt beta is {value}."),
        meaning=N_("The debt beta measures the market risk that the lenders bear."),
        unit="number",
        default="0.1",  # Commission Notice 2019/C 375/01
        step="0.05",
        usual=("0", "0.5"),
    ),
    Record(
        name="equity_beta",
        label=N_("Equity beta"),
        phrase=N_("the equity beta"),
        symbol=("β", "E"),
        statement=N_("The equity beta is {value}."),
        meaning=N_("The equity beta measures how strongly a company's shares move with the stock market as a whole."),
        formulas=(
            _formula(
                "(asset_beta - gearing * debt_beta) / equity_share",
                N_(
                    "The equity beta is the asset beta relevered with Miller's formula, "
                    "in which the lenders bear a part of the risk."
                ),
                _MILLER,
                relevering="miller",
                given=("asset_beta",),
            ),
            _formula(
                "asset_beta / equity_share",
                N_(
                    "The equity beta is the asset beta relevered with the practitioners' formula, "
                    "which has no debt beta."
                ),
                _PRACTITIONERS,
                relevering="practitioners",
                given=("asset_beta",),
            ),
            _formula(
                "asset_beta * (1 + (1 - tax_rate) * debt_to_equity)",
                N_("The equity beta is the asset beta relevered with Hamada's formula, which allows for tax."),
                _HAMADA,
                relevering="hamada",
                given=("asset_beta",),
            ),
        ),
        unit="number",
        step="0.1",
        usual=("0.15", "2.5"),
        is_discussed=True,
    ),
    Record(
        name="specific_risk_premium",
        label=N_("Specific risk premium"),
        phrase=N_("the specific risk premium"),
        symbol=("SRP",),
        statement=N_("The specific risk premium is {value}."),
        meaning=N_("The specific risk premium is an addition to the cost of equity for risk that beta does not cover."),
        unit="percent",
        step="0.25",
        usual=("0", "8"),
        is_premium=True,
    ),
    Record(
        name="cost_of_equity",
        label=N_("Cost of equity"),
        phrase=N_("the cost of equity"),
        symbol=("R", "E"),
        statement=N_("The cost of equity is {value}."),
        meaning=N_("The cost of equity is the return that the owners require after the company has paid tax."),
        formulas=(
            _formula(
                "risk_free_rate + equity_beta * equity_risk_premium + specific_risk_premium",
                N_("The cost of equity follows the capital asset pricing model (CAPM), with a specific premium added."),
                _CAPM,
                given=("specific_risk_premium",),
            ),
            _formula(
                "risk_free_rate + equity_beta * equity_risk_premium",
                N_("The cost of equity follows the capital asset pricing model (CAPM)."),
                _CAPM,
            ),
        ),
        tax_basis="post_tax",
        is_discussed=True,
        **_COST,
    ),
    Record(
        name="cost_of_equity_pre_tax",
        label=N_("Cost of equity before tax"),
        phrase=N_("the cost of equity before tax"),
        symbol=("R", "E", PRE_TAX),
        formulas=(
            _formula(
                "cost_of_equity / (1 - tax_rate)",
                N_("The cost of equity before tax also covers the company's tax."),
                _VANILLA,
            ),
        ),
        **_COST,
    ),
    Record(
        name="debt_base_rate",
        label=N_("Base rate for debt"),
        phrase=N_("the base rate for debt"),
        symbol=("R", "B"),
        statement=N_("The base rate for debt is {value}."),
        meaning=N_("The base rate for debt is the market rate to which the debt premium is added."),
        formulas=(_formula("risk_free_rate", N_("The base rate for debt is the risk-free rate.")),),
        is_written_out=True,
        **_MARKET_RATE,
    ),
    Record(
        name="debt_premium",
        label=N_("Debt premium"),
        phrase=N_("the debt premium"),
        symbol=("DP",),
        statement=N_("The debt premium is {value}."),
        meaning=N_("The debt premium is the extra interest that lenders require for lending to the company."),
        unit="percent",
        step="0.25",
        usual=("0.1", "8"),
    ),
    Record(
        name="cost_of_debt",
        label=N_("Cost of debt"),
        phrase=N_("the cost of debt"),
        symbol=("R", "D"),
        statement=N_("The cost of debt is {value}."),
        meaning=N_("The cost of debt is the rate at which the company is assumed to borrow."),
        formulas=(
            _formula(
                "debt_base_rate + debt_premium",
                N_("The cost of debt is the risk-free rate plus the debt premium."),
                "Commission Notice 2019/C 375/01",
                untouched=("debt_base_rate",),
            ),
            _formula(
                "debt_base_rate + debt_premium",
                N_("The cost of debt is a market rate plus the debt premium."),
                "Commission Notice 2019/C 375/01",
            ),
        ),
        is_discussed=True,
        **_DEBT_COST,
    ),
    Record(
        name="cost_of_debt_post_tax",
        label=N_("Cost of debt after tax"),
        phrase=N_("the cost of debt after tax"),
        symbol=("R", "D", POST_TAX),
        formulas=(
            _formula(
                "cost_of_debt * (1 - tax_rate)",
                N_("The cost of debt after tax allows for the deduction of interest."),
                _WACC,
            ),
        ),
        **_DEBT_COST,
    ),
    Record(
        name="business_risk_premium",
        label=N_("Business risk premium"),
        phrase=N_("the business risk premium"),
        symbol=("BRP",),
        formulas=(
            _formula(
                "asset_beta * equity_risk_premium",
                N_("The premium for business risk is the asset beta times the equity risk premium."),
                _THREE_TERMS,
            ),
        ),
        **_COST | {"terms": None},
    ),
    Record(
        name="debt_adjustment",
        label=N_("Debt adjustment"),
        phrase=N_("the debt adjustment"),
        symbol=("δ",),
        formulas=(
            *(
                _formula(
                    f"gearing * (cost_of_debt_post_tax - risk_free_rate{borne_by_lenders})",
                    _DEBT_ADJUSTMENT,
                    _THREE_TERMS,
                    form="three_term",
                    relevering=relevering,
                    untouched=_RESTATED,
                )
                for relevering, borne_by_lenders in (
                    ("miller", " - debt_beta * equity_risk_premium"),
                    ("practitioners", ""),
                    ("hamada", " - tax_rate * business_risk_premium"),
                )
            ),
            _formula(
                f"{_WEIGHTED} - risk_free_rate - business_risk_premium",
                _REMAINDER,
                _THREE_TERMS,
                form="three_term",
            ),
            _formula("wacc_post_tax - risk_free_rate - business_risk_premium", _REMAINDER, _THREE_TERMS),
        ),
        unit="percent",
        step="0.1",
        usual=("-5", "5"),
    ),
    Record(
        name="wacc_vanilla",
        label=N_("Vanilla WACC"),
        symbol=("WACC", VANILLA),
        formulas=(
            _formula(
                "equity_share * cost_of_equity + gearing * cost_of_debt",
                N_(
                    "The vanilla WACC weights the cost of equity and the cost of debt by their shares of the capital, "
                    "with no adjustment for tax."
                ),
                _VANILLA,
            ),
        ),
        real_twin="real_wacc_vanilla",
        tax_basis="vanilla",
        family="vanilla",
        **_COST,
    ),
    Record(
        name="wacc_post_tax",
        label=N_("WACC after tax"),
        symbol=("WACC", POST_TAX),
        formulas=(
            _formula(
                _WEIGHTED,
                N_(
                    "The WACC after tax weights the cost of equity and the cost of debt by their shares of the capital."
                ),
                _WACC,
                form="weighted",
            ),
            _formula(
                "wacc_pre_tax * (1 - tax_rate)",
                N_("The WACC after tax is the WACC before tax, less the tax."),
                _VANILLA,
                form="pre_tax",
            ),
            _formula(
                "risk_free_rate + business_risk_premium + debt_adjustment",
                N_(
                    "The WACC after tax is written as three terms: the risk-free rate, "
                    "a premium for business risk and an adjustment for debt."
                ),
                _THREE_TERMS,
                form="three_term",
            ),
        ),
        real_twin="real_wacc_post_tax",
        tax_basis="post_tax",
        family="taxed",
        **_COST,
    ),
    Record(
        name="wacc_pre_tax",
        label=N_("WACC before tax"),
        symbol=("WACC", PRE_TAX),
        formulas=(
            _formula(
                "equity_share * cost_of_equity_pre_tax + gearing * cost_of_debt",
                N_(
                    "The WACC before tax weights the cost of equity and the cost of debt, both before tax, "
                    "by their shares of the capital."
                ),
                _VANILLA,
                form="pre_tax",
            ),
            _formula(
                "wacc_post_tax / (1 - tax_rate)",
                N_(
                    "The WACC before tax is the WACC after tax, "
                    "grossed up so that the return also covers the company's tax."
                ),
                _VANILLA,
            ),
        ),
        real_twin="real_wacc_pre_tax",
        tax_basis="pre_tax",
        family="taxed",
        **_COST,
    ),
    _real("wacc_vanilla", N_("Real vanilla WACC"), VANILLA, tax_basis="vanilla", family="vanilla"),
    _real("wacc_post_tax", N_("Real WACC after tax"), POST_TAX, tax_basis="post_tax", family="taxed"),
    _real("wacc_pre_tax", N_("Real WACC before tax"), PRE_TAX, tax_basis="pre_tax", family="taxed"),
    Record(
        name="wacc_premium",
        label=N_("Premium on the WACC"),
        phrase=N_("the premium on the WACC"),
        symbol=("p",),
        statement=N_("The premium on the WACC is {value}."),
        unit="percent",
        step="0.25",
        usual=("0", "6"),
        is_premium=True,
    ),
    Record(
        name="wacc_with_premium",
        label=N_("WACC with premium"),
        symbol=("WACC", WITH_PREMIUM),
        formulas=(_formula("wacc_pre_tax + wacc_premium", N_("A premium is added to the WACC before tax.")),),
        real_twin="real_wacc_with_premium",
        tax_basis="with_premium",
        family="taxed",
        without_premium="wacc_pre_tax",
        **_COST,
    ),
    _real(
        "wacc_with_premium",
        N_("Real WACC with premium"),
        WITH_PREMIUM,
        tax_basis="with_premium",
        family="taxed",
        without_premium="real_wacc_pre_tax",
    ),
)
QUANTITIES = {record.name: record for record in _RECORDS}
NOMINAL_TWINS = {record.real_twin: record.name for record in _RECORDS if record.real_twin}
FOLLOWERS = {each.follows: [r.name for r in _RECORDS if r.follows == each.follows] for each in _RECORDS if each.follows}
# The premium that turns a WACC into one with a premium.
WACC_PREMIUM = "wacc_premium"

# What a peer table can hold besides the quantities.
PEER_FIGURES = ("raw_beta", "net_debt", "market_value")
PEER_TEXTS = ("country", "rating", "ticker", "year")


def unit_of(column: str) -> Unit:
    """Of a column in a peer table."""
    return QUANTITIES[column].unit if column in QUANTITIES else "number"
