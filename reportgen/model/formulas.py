"""Which of the built-in formulas a method uses, and the formulas for a single peer."""

from collections.abc import Collection, Mapping
from decimal import Decimal

from reportgen.model.expression import Expression, evaluate, parse, substitute
from reportgen.model.quantities import QUANTITIES
from reportgen.model.record import Formula, Record, Relevering
from reportgen.model.units import as_fraction, as_shown

# For each peer, from its own row. Each stands after those that it needs.
_PEER = {
    "gearing": "net_debt / (net_debt + market_value)",
    "equity_share": "1 - gearing",
    "equity_beta": "raw_beta",
    "asset_beta": "",
    "cost_of_debt": "risk_free_rate + debt_premium",
}
PEER_ORDER = tuple(_PEER)
# Blume (1971), Journal of Finance 26(1).
_PEER_BLUME = "blume_weight * raw_beta + market_weight"
BLUME_WEIGHTS = ("blume_weight", "market_weight")
# The formulas of the equity beta, solved for the asset beta.
_PEER_ASSET_BETA = {
    "miller": "equity_beta * (1 - gearing) + debt_beta * gearing",
    "practitioners": "equity_beta * (1 - gearing)",
    "hamada": "equity_beta / (1 + (1 - tax_rate) * gearing / (1 - gearing))",
}


def formula_of(
    record: Record, choices: Mapping[str, str], given: Collection[str], touched: Collection[str]
) -> Formula | None:
    """`touched` names the quantities that the case gives or rounds."""
    for formula in record.formulas:
        if (
            formula.when.items() <= choices.items()
            and all(name in given for name in formula.given)
            and not any(name in touched for name in formula.untouched)
        ):
            return formula
    return None


def formulas_for(choices: Mapping[str, str], given: Collection[str], touched: Collection[str]) -> dict[str, Expression]:
    found = {name: formula_of(record, choices, given, touched) for name, record in QUANTITIES.items()}
    formulas = {name: parse(formula.text) for name, formula in found.items() if formula}
    # Readers expect 1 − g and the risk-free rate themselves, unless the case has set these apart.
    aliases = {name: each for name, each in formulas.items() if QUANTITIES[name].is_written_out and name not in touched}
    return {name: substitute(formula, aliases) for name, formula in formulas.items()}


def follower_formula(record: Record) -> Expression:
    """The quantity in terms of the one that it follows, and of nothing else."""
    others = {name: parse(each.formulas[0].text) for name, each in QUANTITIES.items() if each.follows == record.follows}
    return substitute(record.name, others)


def followed(record: Record, own: Decimal, before: Decimal, after: Decimal) -> Decimal:
    """A stated share or ratio moves by as much as its formula does, when what it follows goes from before to after."""
    unit, formula = QUANTITIES[str(record.follows)].unit, follower_formula(record)

    def at(value: Decimal) -> Decimal:
        return as_shown(evaluate(formula, lambda _: as_fraction(value, unit)), record.unit)

    return own + at(after) - at(before)


def peer_formulas(unlevering: Relevering, blume: bool) -> dict[str, Expression]:
    formulas = _PEER | {"asset_beta": _PEER_ASSET_BETA[unlevering]} | ({"equity_beta": _PEER_BLUME} if blume else {})
    return {name: parse(formula) for name, formula in formulas.items()}
