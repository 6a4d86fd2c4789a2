"""The work and the cells of a case's named tables and series, counted before each is calculated."""

from collections.abc import Collection

from reportgen import limits
from reportgen.errors import refusal
from reportgen.model.cost import steps_of_formula

# Besides its formula: rounding it, and its share of the column's statistics.
_PER_DERIVED_CELL = 5


class DataEffort:
    def __init__(self) -> None:
        self._cells, self._steps = 0, 0.0

    def add(self, rows: int, columns: int, formulas: Collection[str], place: str) -> None:
        self._cells += rows * (columns + len(formulas))
        self._steps += rows * sum(_PER_DERIVED_CELL + steps_of_formula(each) for each in formulas)
        if self._cells > limits.NAMED_CELLS:
            raise refusal(
                place,
                f"the named tables and series are over the limit of {limits.NAMED_CELLS:,} cells in all. "
                "Save smaller extracts.",
            )
        if self._steps > limits.ANALYSIS_STEPS:
            raise refusal(
                place,
                f"the formulas would take over a minute: {self._steps:,.0f} steps, and the limit is "
                f"{limits.ANALYSIS_STEPS:,}. Use fewer rows or fewer formulas.",
            )
