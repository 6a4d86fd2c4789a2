"""Tells a table's rows of statistics from its companies or countries, by name and by arithmetic.

Only what is certain is left out in silence. Every other verdict comes with its reason, for a finding.
"""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod, sqrt
from typing import NamedTuple

from reportgen.reading import words
from reportgen.reading.statistic_names import Likeness, likeness

# Statistics stand at the top or among the last rows.
_LAST_ROWS = 8
# How likely a match may be by chance, where it is to raise a doubt, and where it is to settle one.
_ODD, _TELLING = 0.04, 0.001
# These are often some row's own figure.
_POSITIONS = ("median", "lowest value", "highest value", "quartile")


class Figure(NamedTuple):
    value: float
    # Half of its last digit.
    margin: float


@dataclass(frozen=True)
class Candidate:
    name: str
    figures: Mapping[int, Figure]
    # It has a country, a rating or other words, as a company has.
    is_described: bool
    ends_group: bool


class Verdict(NamedTuple):
    counts: bool
    doubt: str | None = None


class _Match(NamedTuple):
    statistic: str
    chance: float


class _Column:
    def __init__(self, figures: Sequence[Figure]) -> None:
        values = [figure.value for figure in figures]
        self.count, self.sum, self.range = len(values), sum(values), max(values) - min(values)
        self.margin = min(figure.margin for figure in figures)
        quartiles = [*statistics.quantiles(values)[::2], *statistics.quantiles(values, method="inclusive")[::2]]
        squares = sum((value - self.sum / self.count) ** 2 for value in values)  # `statistics` is slow with fractions
        self.statistics: dict[str, list[float]] = {
            "mean": [self.sum / self.count],
            "sum": [self.sum],
            "mean or the sum": [self.sum / self.count, self.sum],
            "standard deviation": [sqrt(squares / (self.count - 1)), sqrt(squares / self.count)],
            "range": [self.range],
            "median": [statistics.median(values)],
            "lowest value": [min(values)],
            "highest value": [max(values)],
            "quartile": quartiles,
            "number": [self.count],
        }

    def chance(self, figure: Figure, values: Sequence[float]) -> float | None:
        """How likely a company's figure is to lie so near, if it does. The rows are themselves rounded."""
        margin = figure.margin + self.margin / 2
        if all(abs(value - figure.value) > margin for value in values):
            return None
        return min(1, 2 * margin * len(values) / self.range) if self.range else 1


class _Others:
    def __init__(self, rows: Sequence[Candidate]) -> None:
        by_column: dict[int, list[Figure]] = {}
        for row in rows:
            for column, figure in row.figures.items():
                by_column.setdefault(column, []).append(figure)
        self.count = len(rows)
        self.columns = {column: _Column(figures) for column, figures in by_column.items() if len(figures) > 1}

    def _pairs(self, row: Candidate) -> list[tuple[_Column, Figure]]:
        return [(self.columns[at], figure) for at, figure in row.figures.items() if at in self.columns]

    def match(self, row: Candidate) -> _Match | None:
        """The statistic that all of the row's figures are."""
        pairs = self._pairs(row)
        for name in pairs[0][0].statistics if pairs else ():
            chances = [column.chance(figure, column.statistics[name]) for column, figure in pairs]
            if None not in chances:
                return _Match(name, prod(filter(None, chances)))
        return None

    def is_summed_in(self, row: Candidate) -> bool:
        pairs = self._pairs(row)
        return any((column.chance(figure, [column.sum]) or 1) < _ODD for column, figure in pairs if figure.value)

    def match_within(self, row: Candidate) -> _Match | None:
        """For a row that is one of these: the mean of the rest is then the mean of all."""
        pairs = self._pairs(row)
        chances = [column.chance(figure, column.statistics["mean"]) for column, figure in pairs]
        return _Match("mean", prod(filter(None, chances))) if pairs and None not in chances else None


def judge(rows: Sequence[Candidate]) -> dict[int, Verdict]:
    """The verdicts on the rows that are, or may be, statistics, by position."""
    kinds = [likeness(row.name) for row in rows]
    verdicts = {at: Verdict(False) for at, kind in enumerate(kinds) if kind is Likeness.CERTAIN}
    plain = [at for at, kind in enumerate(kinds) if kind is Likeness.NONE]
    matches = _unnamed_matches(rows, plain)
    companies = [at for at in plain if at not in matches]
    others, last = _Others([rows[at] for at in companies]), max(companies, default=-1)
    first_below = min((at for at in verdicts if at > last >= 0), default=len(rows))
    for at, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        if kind is Likeness.CERTAIN or (kind is Likeness.NONE and at not in matches):
            continue
        match = matches.get(at) or others.match(row)
        if kind is Likeness.PARTLY and row.is_described and not match:
            continue
        is_telling = bool(match and len(row.figures) > 1 and match.chance < _TELLING)
        if kind is Likeness.LIKELY:
            is_sure = at > last >= 0 or is_telling
        elif kind is Likeness.DOUBTFUL:
            # A company can well have the mean of the others, or share their highest value. One was called Total.
            is_named_so = match is not None and "mean" not in match.statistic and "total" not in row.name.casefold()
            has_no_figures = bool(others.columns) and not row.figures
            is_sure = at > first_below or is_telling or is_named_so or has_no_figures or others.is_summed_in(row)
        else:
            is_sure = is_telling and (kind is not Likeness.NONE or at > first_below)
        if is_sure and not row.is_described:
            verdicts[at] = Verdict(False)
            continue
        is_footer = at > last and not row.is_described and bool(words.SUMMARY_ROW.fullmatch(row.name))
        reason = f"its figures are the {match.statistic} of other rows" if match else "it has the name of a statistic"
        verdicts[at] = Verdict(not is_footer and kind is not Likeness.LIKELY, reason)
    return verdicts


def _unnamed_matches(rows: Sequence[Candidate], plain: list[int]) -> dict[int, _Match]:
    """Rows with ordinary names whose figures are a statistic of others, more closely than chance would have it."""
    found: dict[int, _Match] = {}

    def note(at: int, match: _Match | None, count: int, limit: float = _ODD) -> bool:
        figures = len(rows[at].figures)
        if not match or (figures < 2 and (count < 3 or match.statistic in (*_POSITIONS, "number"))):
            return False
        if match.chance < (limit / 10 if match.statistic in _POSITIONS else limit):
            found.setdefault(at, match)
        return at in found

    for end in range(max(2, len(plain) - _LAST_ROWS), len(plain)):
        above = _Others([rows[at] for at in plain[:end]])
        tail = {at: above.match(rows[at]) for at in plain[end:]}
        if all(tail.values()) and any([note(at, match, above.count) for at, match in tail.items()]):  # noqa: C419
            break
    rest = [at for at in plain if at not in found]
    if len(rest) > 3:
        note(rest[0], _Others([rows[at] for at in rest[1:]]).match(rows[rest[0]]), len(rest) - 1, _TELLING)
        everyone, start = _Others([rows[at] for at in rest]), 0
        for position, at in enumerate(rest):
            note(at, everyone.match_within(rows[at]), len(rest) - 1, _TELLING / len(rest))
            if rows[at].ends_group:
                group = _Others([rows[each] for each in rest[start:position]])
                note(at, group.match(rows[at]), group.count, _ODD / 10)
                start = position + 1
    return found
