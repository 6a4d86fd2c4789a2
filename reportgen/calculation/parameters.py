"""A definition in the case becomes a quantity with its whole derivation."""

import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from reportgen.calculation.estimates import Estimator
from reportgen.calculation.quantity import PeerStatistic, Quantity
from reportgen.calculation.records import Peer
from reportgen.case.case import Case
from reportgen.case.definitions import Definition
from reportgen.errors import refusal
from reportgen.model import formulas
from reportgen.model.arithmetic import as_fraction, as_shown, decimals_of, is_exact, mean, rounded, tidied
from reportgen.model.expression import Expression, as_text, evaluate, names_in, parse
from reportgen.model.quantities import Unit
from reportgen.model.values import Amount
from reportgen.reading.dates import add_years
from reportgen.reading.window import cut

Fields = dict[str, Any]
_MOST_DECIMALS = 4
# These are round figures by nature: nobody writes a tax rate as 22.00 %.
_AS_TYPED = ("tax_rate", "gearing", "equity_share")


def make_quantity(name: str, unit: Unit, value: Decimal, definition: Definition | None, **fields: Any) -> Quantity:
    """Applies the floor and the rounding, and decides how many decimals to show."""
    is_typed = fields["origin"] in ("stated", "default")
    value = value if is_typed else tidied(value)
    if definition:
        remarks = ("label", "source", "note", "update", "reason")
        fields = {key: getattr(definition, key) for key in remarks} | fields
        fields["fixed"] = definition.fixed or (fields.get("fixed", False) and not definition.update)
        if definition.floor:
            fields["floor"] = definition.floor.value
            if value < definition.floor.value:
                fields["before_floor"], value = value, definition.floor.value
        if definition.round is not None:
            fields |= {"rounding": definition.round, "unrounded": value}
            value = rounded(value, definition.round)
    if fields.get("rounding") is not None or is_typed:
        decimals = min(decimals_of(value), 10 if fields.get("rounding") else _MOST_DECIMALS)
        decimals = decimals if name in _AS_TYPED else max(2, decimals)
    elif name in _AS_TYPED and is_exact(value, 0):
        decimals = 0
    else:
        decimals = 3 if unit == "number" and is_exact(value, 3) and not is_exact(value, 2) else 2
    return Quantity(name=name, unit=unit, value=value, decimals=decimals, **fields)


def apply_formula(formula: Expression, operands: Mapping[str, Quantity], unit: Unit, place: str) -> Fields:
    try:
        fraction = evaluate(formula, lambda name: as_fraction(operands[name].value, operands[name].unit))
    except ArithmeticError:
        raise refusal(place, f"{as_text(formula)} divides by zero. Correct the figures.") from None
    return {"value": as_shown(fraction, unit), "formula": as_text(formula), "operands": names_in(formula)}


class Resolver:
    def __init__(self, case: Case) -> None:
        self.case = case
        # Analyses resolve a definition many times. Only the peers differ between them.
        self._estimates: dict[int, tuple[Definition, Fields]] = {}

    def resolve(
        self, name: str, unit: Unit, definition: Definition, peers: Sequence[Peer], place: str, part: str = ""
    ) -> Quantity:
        """`name` is the parameter; `part` names the quantity where it is one of its parts."""
        inner = {
            keys: self.resolve(
                name, part_unit, each, peers, place, "estimate" if keys == ("estimate",) else f"x{index}"
            )
            for index, (keys, each, part_unit) in enumerate(definition.parts(unit), 1)
        }
        estimate = inner.pop(("estimate",), None)
        fields: Fields
        if definition.value:
            fields = {"origin": "stated", "value": definition.value.value}
        elif definition.peers:
            fields = self._from_peers(name, definition, peers, place)
        elif definition.series:
            if id(definition) not in self._estimates:
                self._estimates[id(definition)] = (
                    definition,
                    self._from_series(unit, definition, list(inner.values()), place),
                )
            fields = self._estimates[id(definition)][1]
        else:
            fields = _from_parts(unit, definition, list(inner.values()), place)
        return make_quantity(part or name, unit, definition=definition, estimate=estimate, **fields)

    def _from_peers(self, name: str, definition: Definition, peers: Sequence[Peer], place: str) -> Fields:
        assert self.case.peers and definition.peers
        column = self.case.peers.key_of(definition.column or name)
        by = self.case.peers.key_of(definition.by) if definition.by else None
        counted = [peer for peer in peers if not peer.excluded and column in peer.figures]
        values = [peer.figures[column] for peer in counted]
        if not values:
            raise refusal(place, f"no peer has a value for {column}. Fill in the column in {self.case.peers.file}.")
        if by:
            if lacking := [peer.name for peer in counted if peer.figures.get(by, 0) <= 0]:
                raise refusal(
                    place,
                    f"{', '.join(lacking)} has no {by} above zero to be weighted by. Add it, or exclude the peer.",
                )
            value = mean(peer.figures[by] * peer.figures[column] for peer in counted) / mean(
                p.figures[by] for p in counted
            )
        else:
            value = mean(values) if definition.peers == "mean" else statistics.median(values)
        statistic = PeerStatistic(column=column, statistic=definition.peers, count=len(values), by=by)
        return {"origin": "peers", "value": value, "peers": statistic}

    def _from_series(self, unit: Unit, definition: Definition, yearly: list[Quantity], place: str) -> Fields:
        is_index = definition.statistic == "inflation"
        estimator = Estimator(definition, "number" if is_index else unit, self.case.series, self.case.checksums, place)
        export = self.case.spec.output.licensed_data
        if is_index:
            return _inflation(estimator, yearly, export)
        if definition.bonds and definition.bonds[0].company:
            return _credit_spreads(estimator, export)
        value, record = estimator.estimate(export)
        return {"origin": "series", "value": value, "series": record}


def _combine(origin: str, formula: str, parts: Sequence[Quantity], unit: Unit, place: str) -> Fields:
    operands = {each.name: each for part in parts for each in (part, part.weight) if each}
    return {"origin": origin, "parts": tuple(parts), **apply_formula(parse(formula), operands, unit, place)}


def _mean_of(origin: str, parts: Sequence[Quantity], unit: Unit, place: str) -> Fields:
    numbered = [part.model_copy(update={"name": f"x{index}"}) for index, part in enumerate(parts, 1)]
    return _combine(origin, f"mean({', '.join(part.name for part in numbered)})", numbered, unit, place)


def _named(parts: Sequence[Quantity], *names: str) -> list[Quantity]:
    return [part.model_copy(update={"name": name}) for part, name in zip(parts, names, strict=False)]


def _weight(name: str, amount: Amount | None) -> Quantity:
    assert amount
    unit: Unit = "percent" if amount.is_rate else "number"
    return Quantity(name=name, value=amount.value, unit=unit, decimals=decimals_of(amount.value), origin="stated")


def _with_years(definition: Definition, parts: Sequence[Quantity]) -> dict[int, Quantity]:
    return {
        int(year): part.model_copy(update={"label": year})
        for year, part in zip(definition.yearly or (), parts, strict=True)
    }


def _from_parts(unit: Unit, definition: Definition, parts: list[Quantity], place: str) -> Fields:
    if definition.weighted:
        weights = [_weight(f"w{index}", each.weight) for index, each in enumerate(definition.weighted, 1)]
        parts = [part.model_copy(update={"weight": weight}) for part, weight in zip(parts, weights, strict=True)]
        products = " + ".join(f"{weight.name} * {part.name}" for part, weight in zip(parts, weights, strict=True))
        return _combine(
            "weighted", f"({products}) / ({' + '.join(weight.name for weight in weights)})", parts, unit, place
        )
    if definition.sum:
        return _combine("sum", " + ".join(part.name for part in parts), parts, unit, place)
    if definition.earnings_yield:
        parts = _named(parts, "price_earnings", "market_risk_free_rate")
        return _combine("earnings_yield", formulas.FROM_EARNINGS_YIELD, parts, unit, place)
    if definition.market_return:
        formula = formulas.FROM_MARKET_RETURN_AND_BETA if definition.market_return.beta else formulas.FROM_MARKET_RETURN
        return _combine(
            "market_return",
            formula,
            _named(parts, "market_return", "market_risk_free_rate", "market_beta"),
            unit,
            place,
        )
    if definition.yearly:
        return _mean_of("yearly", [part for _, part in sorted(_with_years(definition, parts).items())], unit, place)
    return _mean_of("mean", parts, unit, place)


def _inflation(estimator: Estimator, forecasts: list[Quantity], export: bool) -> Fields:
    """Each year's rise in the yearly mean of a price index, joined with the years that the case states."""
    definition, place = estimator.definition, estimator.place
    series, (start, end) = estimator.series(definition), definition.window
    assert start and end
    if (start.month, start.day, end.month, end.day) != (1, 1, 12, 31):
        raise refusal(place, 'inflation is measured over whole years. Write for instance from = "2021", to = "2022".')
    levels = {}
    for year in range(start.year - 1, end.year + 1):
        window = cut(series, date(year, 1, 1), date(year, 12, 31))
        record = estimator.record(
            series, window.start, window.end, window.observations, export, measure="level", remarks=window.remarks
        )
        level = mean(value for _, value in window.observations)
        levels[year] = make_quantity("", "number", level, None, origin="series", series=record)
    years = _with_years(definition, forecasts)
    for year in range(start.year, end.year + 1):
        if year in years:
            raise refusal(place, f"{year} is both in the index's window and in yearly. Remove it from one.")
        parts = _named([levels[year], levels[year - 1]], "price_index", "previous_price_index")
        fields = _combine("price_index", formulas.FROM_PRICE_INDEX, parts, "percent", place)
        years[year] = make_quantity("", "percent", definition=None, label=str(year), **fields)
    return _mean_of("yearly", [part for _, part in sorted(years.items())], "percent", place)


def _credit_spreads(estimator: Estimator, export: bool) -> Fields:
    """The mean over the companies of the mean over each company's bonds."""
    definition, place = estimator.definition, estimator.place
    by_company, omitted = defaultdict(list), []
    for bond in definition.bonds or ():
        reference = bond.benchmark or definition.benchmark
        assert reference and bond.company
        benchmark = estimator.series(reference)
        window = cut(benchmark, *definition.window)
        spread = estimator.spread(estimator.series(bond), benchmark)
        last = min(window.end, add_years(bond.maturity, -(definition.minimum_years or 0)))
        observations = estimator.sampled(
            [each for each in spread.observations if window.start <= each[0] <= last], spread.frequency
        )
        if not observations:
            omitted.append(spread.name)
            continue
        facts = {"measure": "spread", "benchmark": reference.label or benchmark.name, "remarks": window.remarks}
        record = estimator.record(spread, window.start, window.end, observations, export, **facts)
        value = mean(value for _, value in observations)
        by_company[bond.company].append(
            make_quantity("", "percent", value, None, origin="series", series=record, label=spread.name)
        )
    if not by_company:
        raise refusal(
            place, "no bond has a quote in the window with enough time left. Check maturity and minimum_years."
        )
    companies = [
        make_quantity("", "percent", definition=None, label=company, **_mean_of("mean", bonds, "percent", place))
        for company, bonds in by_company.items()
    ]
    return _mean_of("spreads", companies, "percent", place) | {
        "minimum_years": definition.minimum_years,
        "omitted": tuple(omitted),
    }
