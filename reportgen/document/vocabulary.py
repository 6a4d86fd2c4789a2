"""What documents call the figures that are no quantities: columns of a peer table, and parts of an estimate."""

from reportgen.model.messages import N_
from reportgen.model.quantities import RAW
from reportgen.model.record import Record

_TERMS: dict[str, tuple[str, ...]] = {
    # The label, the symbol's letter and its subscript.
    "raw_beta": (N_("Raw beta"), "β", RAW),
    "net_debt": (N_("Net debt"), "D"),
    "market_value": (N_("Market value"), "E"),
    "country": (N_("Country"),),
    "rating": (N_("Credit rating"),),
    "ticker": (N_("Ticker"),),
    "year": (N_("Year"),),
    "blume_weight": (N_("Weight of the raw beta"), "w", "1"),
    "market_weight": (N_("Weight of the market's beta"), "w", "2"),
    "price_earnings": (N_("Ratio of price to earnings"), "P/E"),
    "market_risk_free_rate": (N_("Risk-free rate"), "R", "f"),
    "market_return": (N_("Expected market return"), "R", "M"),
    "market_beta": (N_("Beta"), "β"),
    "price_index": (N_("Price index, mean for the year"), "I", "1"),
    "previous_price_index": (N_("Price index, mean for the year before"), "I", "0"),
    "estimate": (N_("Estimate"),),
}
TERMS = {
    name: Record(name=name, unit="number", label=label, symbol=symbol) for name, (label, *symbol) in _TERMS.items()
}
FREQUENCIES = {
    "daily": N_("daily"),
    "weekly": N_("weekly"),
    "monthly": N_("monthly"),
    "quarterly": N_("quarterly"),
    "yearly": N_("yearly"),
}
STATISTICS = {
    "mean": N_("Mean"),
    "median": N_("Median"),
    "weighted": N_("Weighted mean"),
    "percentile": N_("Percentile"),
}
TABLE_STATISTICS: dict[str, str] = {
    "mean": N_("Mean"),
    "median": N_("Median"),
    "lowest": N_("Lowest"),
    "highest": N_("Highest"),
    "sum": N_("Sum"),
    "count": N_("Number"),
    "deviation": N_("Standard deviation"),
}
