"""Where our figure stands among those of other authorities."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from reportgen.calculation.records import Comparison, Peer
from reportgen.model.arithmetic import rounded
from reportgen.observations.extremes import Extremes, extremes


@dataclass(frozen=True)
class Standing:
    comparison: Comparison
    column: str
    others: Extremes[Peer]
    median: Decimal
    higher: int
    lower: int

    @property
    def place(self) -> Literal["beside_one", "equal", "lowest", "highest", "shares_highest", "shares_lowest", "among"]:
        if self.others.count == 1:
            return "beside_one"
        if not self.higher:
            return "highest" if self.lower == self.others.count else "shares_highest" if self.lower else "equal"
        return "lowest" if self.higher == self.others.count else "among" if self.lower else "shares_lowest"

    @property
    def years(self) -> list[int]:
        """Of the others' figures. Empty unless each of them has one."""
        given = [row.texts.get("year", "") for row in self.comparison.rows if self.column in row.figures]
        return sorted({*map(int, given)}) if all(len(each) == 4 and each.isdecimal() for each in given) else []

    @property
    def is_partial(self) -> bool:
        """Whether the table has an authority without this figure."""
        return self.others.count < len(self.comparison.rows)

    @property
    def share_below(self) -> Decimal:
        """In per cent."""
        return Decimal(100 * self.lower) / self.others.count


def standing(comparison: Comparison, column: str) -> Standing | None:
    rank, own = comparison.ranks.get(column), comparison.columns.get(column)
    if not rank or not own or not own.statistics:
        return None
    figures = [(row, rounded(row.figures[column], own.decimals)) for row in comparison.rows if column in row.figures]
    ours, others = rounded(rank.ours, own.decimals), extremes(figures, own.decimals)
    assert others
    higher, lower = sum(value > ours for _, value in figures), sum(value < ours for _, value in figures)
    return Standing(comparison, column, others, own.statistics.median, higher, lower)
