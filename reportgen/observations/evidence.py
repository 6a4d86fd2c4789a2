"""What the data behind one figure shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from reportgen.calculation.beta_records import Correction
from reportgen.calculation.records import PeerGroup
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import rounded
from reportgen.model.ratings import notch
from reportgen.model.values import Text
from reportgen.observations.extremes import Extremes, extremes

# A source that this many parameters share is named once, and not in a footnote to each.
_OFTEN = 4


def usual_source(sources: Sequence[Text | None]) -> Text | None:
    """None where a parameter has no source, since the usual one would seem to cover it."""
    most = max(sources, key=sources.count, default=None)
    return most if all(sources) and sources.count(most) >= _OFTEN else None


def among_peers(group: PeerGroup, column: str) -> Extremes[str] | None:
    figures = [(peer.name, peer.figures[column]) for peer in group.included if column in peer.figures]
    return extremes(figures, group.columns[column].decimals)


@dataclass(frozen=True)
class Course:
    """A series within the window, or over all that the chart shows where the window is one observation."""

    ends: Extremes[date]
    first: date
    last: Decimal
    # Against the estimate. None for yearly returns, of which the last says nothing.
    last_is: Literal["above", "below", "equal"] | None


def course(quantity: Quantity) -> Course | None:
    if not (series := quantity.series):
        return None
    start = series.first if series.count > 1 else date.min
    points = [point for point in series.drawn if start <= point[0] <= series.last]
    if len(points) < 2 or not (ends := extremes(points, quantity.decimals)):
        return None
    last, used = (rounded(each, quantity.decimals) for each in (points[-1][1], quantity.computed))
    if series.statistic in ("arithmetic", "geometric") or series.count == 1:
        return Course(ends, points[0][0], last, None)
    return Course(ends, points[0][0], last, "above" if last > used else "below" if last < used else "equal")


def short_of_rating(group: PeerGroup) -> tuple[list[str], list[str]]:
    """The peers in the group whose rating is too low, and those that have none."""
    short = [peer for peer in group.included if peer.name in group.below_minimum]
    is_rated = {peer.name: notch(peer.texts.get("rating", "")) is not None for peer in short}
    return [name for name in is_rated if is_rated[name]], [name for name in is_rated if not is_rated[name]]


def corrections(group: PeerGroup) -> list[tuple[str, Correction]]:
    """Each with its company. One to an index or an exchange rate has none, and is given once."""
    found = (
        (peer.name if each.role == "share" else "", each)
        for peer in group.members
        if peer.regression
        for each in peer.regression.corrections
    )
    return list({(name, each.model_dump_json()): (name, each) for name, each in found}.values())
