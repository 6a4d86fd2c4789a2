"""Dates that are out of order, and windows that disagree."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.findings import Finding
from reportgen.model.values import KeyPath
from reportgen.review.parameters import place_of


class _Window(NamedTuple):
    name: str
    place: str
    start: date
    end: date


def findings(case: Case, result: Result) -> Iterator[Finding]:
    yield from _order(case, result)
    windows = list(dict.fromkeys(_windows(case, result)))
    for window in windows[1:]:
        first = windows[0]
        if any(abs((own - other).days) > 27 for own, other in ((window.start, first.start), (window.end, first.end))):
            message = (
                f"The window of {window.name} is {window.start} to {window.end}, "
                f"but that of {first.name} is {first.start} to {first.end}."
            )
            yield Finding(
                "windows-disagree",
                window.place,
                window.name,
                message,
                "Use one window, or accept this with the reason.",
            )
    for window in windows:
        if result.decision.date and window.end > result.decision.date:
            message = f"The window of {window.name} ends on {window.end}, after the date of the decision."
            yield Finding(
                "dates-out-of-order", window.place, window.name, message, "Correct one of the dates.", "error"
            )
    yield from _retroactive(case, result)


def _retroactive(case: Case, result: Result) -> Iterator[Finding]:
    decision = result.decision
    start = decision.in_force if isinstance(decision.in_force, date) else decision.date
    if start and decision.applies_from and decision.applies_from < start:
        message = f"The rate applies from {decision.applies_from}, before the decision does ({start})."
        remedy = "Correct one of the dates, or accept this if the rate is meant to reach back."
        yield Finding("retroactive-rate", case.places("decision", "applies_from"), "applies_from", message, remedy)


def _order(case: Case, result: Result) -> Iterator[Finding]:
    decision, consultation, notification = result.decision, result.consultation, result.decision.notification
    days: dict[KeyPath, object] = {
        ("decision", key): getattr(decision, key) for key in ("date", "in_force", "applies_from", "applies_to")
    }
    days |= {("consultation", key): getattr(consultation, key) for key in ("date", "deadline")}
    days |= {("decision", "notification", key): getattr(notification, key, None) for key in ("date", "answered")}
    days |= {("decision", "replaces", index, "date"): each.date for index, each in enumerate(decision.replaces)}
    decided: KeyPath = ("decision", "date")
    chains: list[list[KeyPath]] = [
        [("consultation", "date"), ("consultation", "deadline"), decided, ("decision", "in_force")],
        [
            ("consultation", "date"),
            ("decision", "notification", "date"),
            ("decision", "notification", "answered"),
            decided,
        ],
        [("decision", "applies_from"), ("decision", "applies_to")],
        *([path, decided] for path in days if "replaces" in path),
    ]
    for chain in chains:
        dated = [
            (".".join(key for key in path if isinstance(key, str)), path, day)
            for path in chain
            if isinstance(day := days[path], date)
        ]
        for (first, _, earlier), (second, path, later) in pairwise(dated):
            if later < earlier:
                message = f"{second} ({later}) is before {first} ({earlier})."
                yield Finding(
                    "dates-out-of-order", case.places(*path), second, message, "Correct one of the dates.", "error"
                )
    for analysis in result.analyses.values():
        if analysis.change and analysis.change.year > decision.year:
            message = f"The previous case is from {analysis.change.year}, which is later than this one."
            yield Finding(
                "dates-out-of-order", case.places("previous"), "previous", message, "Link an earlier case.", "error"
            )


def _windows(case: Case, result: Result) -> Iterator[_Window]:
    """Means of market data. A premium over many decades, or a price index, has a window of its own by nature."""
    for scenario in result.calculated:
        for name, quantity in scenario.quantities.items():
            is_for_text = result.record(name).is_own and name not in scenario.in_use
            for part in () if is_for_text else quantity.walk():
                if (
                    part.series
                    and part.series.statistic in ("mean", "rolling")
                    and not part.name.endswith("price_index")
                ):
                    yield _Window(name, place_of(case, scenario, name), part.series.start, part.series.end)
    if result.peers and (betas := result.peers.betas):
        yield _Window("betas", case.places("peers", "betas"), betas.start, betas.end)
