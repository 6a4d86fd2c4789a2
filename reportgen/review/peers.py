"""A peer table that disagrees with itself or with the case's criteria."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import combinations, product

from reportgen.calculation.peer_rows import peer_figure
from reportgen.calculation.records import Peer, PeerGroup
from reportgen.calculation.result import Result
from reportgen.calculation.statistics import summarise
from reportgen.case.case import Case
from reportgen.case.peers import formulas_for_table
from reportgen.case.tables import FigureTable, quoted
from reportgen.findings import Finding
from reportgen.model import ratings
from reportgen.model.arithmetic import decimals_of, in_plain_words
from reportgen.model.expression import as_text, names_in
from reportgen.model.names import look_alike
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import QUANTITIES, unit_of

# A spreadsheet's unrounded figures still carry the noise of floating point.
_FINEST = 6
_TINY = 25


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for others, comparison in zip(case.comparisons, result.comparisons, strict=True):
        yield from _summaries(others, list(comparison.rows), list(comparison.rows))
    if (table := case.peers) and (group := result.peers):
        places = {row.name: row.place for row in table.rows}
        rows = {row.name: row for row in table.rows}
        for peer in group.included:
            # The result lacks the hidden columns.
            row = rows[peer.name]
            whole = peer.model_copy(update={"figures": {**row.figures, **peer.figures}, "texts": row.texts})
            yield from _row(table, group, whole, _assumed(result, group, whole), places[peer.name])
            yield from _unit_slips(group, peer, places[peer.name])
        yield from _summaries(table, group.included, list(group.members))
        yield from _spellings(case, group, places)
        yield from _criteria(case, group, places)


def _half_unit(decimals: int) -> Decimal:
    return Decimal("0.5").scaleb(-min(decimals, _FINEST))


def _assumed(result: Result, group: PeerGroup, peer: Peer) -> dict[str, Decimal]:
    """What the method takes where the row has no figure."""
    quantities = result.calculated[0].quantities
    assumed = {
        "debt_beta": quantities["debt_beta"].value
        if "debt_beta" in quantities
        else QUANTITIES["debt_beta"].default or Decimal(0),
        **group.constants,
    }
    if rating := ratings.rating_class(peer.texts.get("rating", ""), list(group.debt_beta_by_rating)):
        assumed["debt_beta"] = group.debt_beta_by_rating[rating]
    return assumed


def _row(
    table: FigureTable, group: PeerGroup, peer: Peer, assumed: Mapping[str, Decimal], place: str
) -> Iterator[Finding]:
    """A figure is wrong only where no values that round to the printed ones would give it."""
    formulas = formulas_for_table(table, group.unlevering, "blume_weight" in group.constants)
    known = {**assumed, **peer.figures}

    def ends(name: str) -> set[Decimal]:
        is_typed = name in table.headings and name in peer.figures
        margin = _half_unit(table.headings[name].decimals) if is_typed else Decimal(0)
        return {known[name] - margin, known[name] + margin}

    for name, formula in formulas.items():
        operands = names_in(formula)
        is_comparable = isinstance(formula, tuple) and name in peer.figures and name not in peer.derived
        if not is_comparable or any(each not in known or each in peer.derived for each in operands):
            continue
        try:
            possible = [
                peer_figure(name, formula, dict(zip(operands, corner, strict=True)))
                for corner in product(*map(ends, operands))
            ]
            expected = peer_figure(name, formula, known)
        except FormulaError:  # it divides by zero
            continue
        if min(ends(name)) > max(possible) or max(ends(name)) < min(possible):
            decimals = min(table.headings[name].decimals, _FINEST)
            stated, computed = (
                in_plain_words(value, unit_of(name), count)
                for value, count in ((known[name], decimals), (expected, decimals + 1))
            )
            message = f"{name} is {stated}, but {as_text(formula)} gives {computed}."
            yield Finding("peer-inconsistent", place, peer.name, message, "Check the row against its source.")


def _unit_slips(group: PeerGroup, peer: Peer, place: str) -> Iterator[Finding]:
    """Single companies vary more than a parameter does."""
    for name, value in peer.figures.items():
        if name not in QUANTITIES or name in peer.derived:
            continue
        statistics, (low, high) = group.columns[name].statistics, QUANTITIES[name].usual or (0, 0)
        # A rate of interest can well be near zero, but a gearing of 0.36 % among others of 40 % was a fraction.
        is_tiny = statistics and low > 0 and 0 < value < statistics.median / _TINY
        if is_tiny or abs(value) > 3 * high:
            side = "below the other peers'" if is_tiny else "above the usual"
            message = f"{name} is {in_plain_words(value, unit_of(name), decimals_of(value))}, which is far {side}."
            yield Finding("implausible-value", place, peer.name, message, "Check its unit and its decimal mark.")


def _summaries(table: FigureTable, included: list[Peer], everyone: list[Peer]) -> Iterator[Finding]:
    for statistic, row in table.supplied.items():
        for key, stated in row.figures.items():
            heading = table.headings[key]
            # The file's own row may or may not count the excluded peers.
            ours = [getattr(found, statistic) for rows in (included, everyone) if (found := summarise(rows, key))]
            margin = _half_unit(heading.decimals) + _half_unit(decimals_of(stated))
            if ours and all(abs(value - stated) > margin for value in ours):
                given, computed = (
                    in_plain_words(value, heading.unit, min(heading.decimals + 1, _FINEST))
                    for value in (stated, ours[0])
                )
                message = f"The file's {statistic} of {key} is {given}, but its rows give {computed}."
                yield Finding(
                    "peer-summary",
                    row.place,
                    key,
                    message,
                    "Look for a missing or mistyped row. The rows are what is used.",
                )


def _spellings(case: Case, group: PeerGroup, places: Mapping[str, str]) -> Iterator[Finding]:
    for first, second in combinations((peer.name for peer in group.included), 2):
        if look_alike(first, second):
            message = f'"{first}" and "{second}" may be one company, which would count twice.'
            yield Finding("peer-spelling", places[second], second, message, "Keep one of the rows.")
    for earlier in group.earlier:
        for old, new in product(earlier.left, earlier.joined):
            if look_alike(old, new):
                message = f'"{old}" is said to have left and "{new}" to have joined, but they may be one company.'
                yield Finding(
                    "peer-spelling",
                    places[new],
                    new,
                    message,
                    f"Add renamed = {{ {quoted(old)} = {quoted(new)} }} under [peers].",
                )


def _criteria(case: Case, group: PeerGroup, places: Mapping[str, str]) -> Iterator[Finding]:
    countries = case.spec.peers.countries if case.spec.peers else ()
    remedy = "Exclude it under [peers.exclude], or accept this with the reason for keeping it."
    texts = {row.name: row.texts for row in case.peers.rows} if case.peers else {}
    for peer in group.included:
        rating, country = (texts[peer.name].get(key, "missing") for key in ("rating", "country"))
        if peer.name in group.below_minimum:
            message = f"The rating of {peer.name} is {rating}, and the criterion is {group.minimum_rating} or better."
            yield Finding("peer-criteria", places[peer.name], peer.name, message, remedy)
        if countries and country.casefold() not in map(str.casefold, countries):
            message = f"The country of {peer.name} is {country}, and the criterion is one of {', '.join(countries)}."
            yield Finding("peer-criteria", places[peer.name], peer.name, message, remedy)
