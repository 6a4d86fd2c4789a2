"""`{ peers = "mean" }`: a statistic of one column in the peer table."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from reportgen.errors import refusal
from reportgen.estimators.estimator import Estimator, Fields, Request, Spreadsheet, Surroundings
from reportgen.model.arithmetic import mean
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import PEER_FIGURES, QUANTITIES, unit_of
from reportgen.model.units import Unit
from reportgen.model.values import Figure, Model, Value

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.quantity import Quantity

Statistic = Literal["mean", "median", "weighted", "percentile"]


class PeerKeys(Model):
    peers: Statistic | None = None
    column: str | None = Field(None, description="The peer column, if not the parameter's own.")
    by: str | None = Field(None, description="The peer column that holds the weights.")
    at: Figure | None = Field(None, description="Which percentile, from 0 to 100.")


class PeerStatistic(Model):
    column: str
    statistic: Statistic
    count: int
    by: str | None = None
    at: Value | None = None


def percentile(values: Sequence[Decimal], at: Decimal) -> Decimal:
    """Interpolated as Excel's PERCENTILE.INC: definition 7 in Hyndman and Fan (1996)."""
    ordered = sorted(values)
    below, share = divmod(at * (len(ordered) - 1) / 100, 1)
    lower = ordered[int(below)]
    return lower + share * (ordered[int(below) + 1] - lower) if share else lower


def statistic_of(taken: PeerStatistic, peers: Mapping[str, Mapping[str, Decimal]]) -> Decimal:
    counted = [figures for figures in peers.values() if taken.column in figures]
    values = [figures[taken.column] for figures in counted]
    if not values or (taken.by and any(taken.by not in figures for figures in counted)):
        raise FormulaError(f"has no peer with a value for {taken.column}.")
    if taken.by:
        return mean(row[taken.by] * row[taken.column] for row in counted) / mean(row[taken.by] for row in counted)
    if taken.at is not None:
        return percentile(values, taken.at)
    return mean(values) if taken.statistic == "mean" else statistics.median(values)


class FromPeers(Estimator):
    key = "peers"
    needs = {"column": "peers", "by": "peers", "at": "peers"}
    origins = {"peers": None}

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        at = definition.at
        yield (
            (definition.peers == "weighted") != bool(definition.by),
            'weight the peers as in peers = "weighted", by = "market_value".',
        )
        yield (
            (definition.peers == "percentile") != bool(at)
            or (at and (not 0 <= at.value <= 100 or (0 < at.value < 1 and not at.is_rate))),
            'take a percentile as in peers = "percentile", at = 75, with a number from 0 to 100.',
        )

    def unit(self, definition: "Definition") -> Unit:
        column = definition.column or ""
        if column in QUANTITIES or column in PEER_FIGURES:
            return unit_of(column)
        return "number" if column.endswith("beta") else "percent"

    def estimate(self, request: Request) -> Fields:
        definition, key_of = request.definition, request.sources.column_key
        column, by = key_of(definition.column or request.name), key_of(definition.by) if definition.by else None
        counted = {name: figures for name, figures in request.peers.items() if column in figures}
        if not counted:
            raise refusal(request.place, f"no peer has a value for {column}. Fill in the column in the peer table.")
        if by and (lacking := [name for name, figures in counted.items() if figures.get(by, 0) <= 0]):
            message = f"{', '.join(lacking)} has no {by} above zero to be weighted by. Add it, or exclude the peer."
            raise refusal(request.place, message)
        at = definition.at.value if definition.at else None
        taken = PeerStatistic(column=column, statistic=definition.peers, count=len(counted), by=by, at=at)
        return {"origin": "peers", "peers": taken}

    def value(self, quantity: "Quantity", surroundings: Surroundings) -> Decimal:
        assert quantity.peers
        return surroundings.of_peers(quantity.peers)

    def spreadsheet(self, quantity: "Quantity", book: Spreadsheet) -> str:
        """Empty cells are left out, as in the case."""
        taken = quantity.peers
        assert taken
        values = book.peer_column(taken.column)
        if taken.by:
            weights = book.peer_column(taken.by)
            return f"SUMPRODUCT({values},{weights})/SUMPRODUCT(--ISNUMBER({values}),{weights})"
        if taken.at is not None:
            return f"PERCENTILE({values},{taken.at:f}%)"
        return f"{'AVERAGE' if taken.statistic == 'mean' else 'MEDIAN'}({values})"
