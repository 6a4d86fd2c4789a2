"""`{ table = "bonds", column = "spread", statistic = "median" }`: a statistic or a cell of a named table."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, PlainValidator
from pydantic.json_schema import SkipJsonSchema

from reportgen.estimators.estimator import Estimator, Fields, Request, Spreadsheet
from reportgen.model.arithmetic import mean, tidied
from reportgen.model.units import Unit
from reportgen.model.values import Model, Names, Text, Value

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.quantity import Quantity

Statistic = Literal["mean", "median", "lowest", "highest", "sum", "count", "deviation"]
STATISTICS: dict[Statistic, Callable[[Sequence[Decimal]], Decimal | None]] = {
    "mean": lambda values: tidied(mean(values)),
    "median": lambda values: tidied(statistics.median(values)),
    "lowest": min,
    "highest": max,
    "sum": lambda values: sum(values, Decimal(0)),
    "count": lambda values: Decimal(len(values)),
    "deviation": lambda values: tidied(statistics.stdev(values)) if len(values) > 1 else None,
}
IN_SPREADSHEETS = dict(zip(STATISTICS, ("AVERAGE", "MEDIAN", "MIN", "MAX", "SUM", "COUNT", "STDEV"), strict=True))


class TableStatistic(Model):
    table: str
    column: str
    title: Text | None = None
    source: Text | None = None
    files: tuple[str, ...]
    statistic: Statistic
    row: tuple[str, ...] = Field((), description="The names that pick its rows.")
    unit: Unit
    value: Value
    count: int
    values: tuple[Value, ...] = Field((), description="Empty where the data is licensed.")

    @property
    def method(self) -> str:
        """For the terminal."""
        rows = f" for {', '.join(self.row)}" if self.row else ""
        return f"{self.statistic} of {self.column} in the table {self.table}{rows}"


def _as_taken(raw: object) -> TableStatistic:
    if not isinstance(raw, TableStatistic):
        raise ValueError("this key cannot be typed. Remove it.")
    return raw


class FromTableKeys(Model):
    table: str | None = Field(None, description="A table under [tables].")
    row: Names = Field((), description="The names that pick one row, or the rows of the statistic.")
    # Loading fills it in, since a working's unit must be known before its formulas can be checked.
    table_value: SkipJsonSchema[Annotated[TableStatistic, PlainValidator(_as_taken)] | None] = None


class FromTable(Estimator):
    key = "table"
    needs = {"row": "table", "column": "table", "statistic": "table"}
    origins = {"table": None}

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        is_of_tables = definition.statistic in STATISTICS
        yield definition.table and not is_of_tables, f"a table has the statistics {', '.join(STATISTICS)}. Choose one."
        yield (
            definition.series and is_of_tables and definition.statistic != "mean",
            f"a series has no {definition.statistic}. Name it under [series], and take that of a table made from it.",
        )

    def unit(self, definition: "Definition") -> Unit:
        return definition.table_value.unit if definition.table_value else "percent"

    def estimate(self, request: Request) -> Fields:
        taken = request.definition.table_value
        assert taken
        return {"origin": "table", "value": taken.value, "table": taken}

    def spreadsheet(self, quantity: "Quantity", book: Spreadsheet) -> str | None:
        cells = book.observations(quantity)
        return f"{IN_SPREADSHEETS[quantity.table.statistic]}({cells})" if cells and quantity.table else None
