"""Summaries of a column of figures."""

import statistics
from collections.abc import Sequence
from decimal import Decimal

from reportgen.calculation.records import Peer, Statistics
from reportgen.model.arithmetic import mean, tidied


def summarise(rows: Sequence[Peer], column: str, correlate: str | None = None) -> Statistics | None:
    values = [row.figures[column] for row in rows if column in row.figures]
    if not values:
        return None
    pairs = [
        (row.figures[column], row.figures[correlate])
        for row in rows
        if correlate and {column, correlate} <= row.figures.keys()
    ]
    return Statistics(
        count=len(values),
        mean=tidied(mean(values)),
        median=tidied(statistics.median(values)),
        lowest=min(values),
        highest=max(values),
        deviation=tidied(statistics.stdev(values)) if len(values) > 1 else None,
        correlation=_correlation(pairs) if len(pairs) > 2 and column != correlate else None,
    )


def _correlation(pairs: Sequence[tuple[Decimal, Decimal]]) -> Decimal | None:
    """The standard library's takes floats only."""
    x_mean, y_mean = mean(x for x, _ in pairs), mean(y for _, y in pairs)
    spread = (mean((x - x_mean) ** 2 for x, _ in pairs) * mean((y - y_mean) ** 2 for _, y in pairs)).sqrt()
    return tidied(mean((x - x_mean) * (y - y_mean) for x, y in pairs) / spread) if spread else None
