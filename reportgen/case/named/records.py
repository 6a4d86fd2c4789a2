"""A named table and a named series, as the result holds them."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SkipValidation, WithJsonSchema, field_serializer, model_validator

from reportgen.case.named.keys import Measure
from reportgen.estimators.table import Statistic
from reportgen.model.units import Unit
from reportgen.model.values import Map, Model, Points, Text, Value
from reportgen.reading.dates import Frequency

Single = Decimal | int | date | str
# A year is an int. A cell with several values is a tuple.
Cell = Single | tuple[Single, ...] | None
Holds = Literal["figures", "years", "dates", "text"]
_READERS: dict[Holds, Any] = {"figures": Decimal, "years": int, "dates": date.fromisoformat, "text": str}


def _written(cell: Cell) -> object:
    if isinstance(cell, tuple):
        return [_written(each) for each in cell]
    return cell if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)


class DataColumn(Model):
    header: str
    holds: Holds
    unit: Unit = "number"
    decimals: int = 0
    label: Text | None = None
    meaning: str | None = Field(None, description="The built-in quantity or column whose name it is shown under.")
    statistic: Statistic | None = Field(None, description="What each cell is of its group.")
    pivoted: "Pivoted | None" = None
    formula: str | None = None
    summary: Map[Value] = Field({}, description="Every statistic of a column of figures that is not licensed.")
    is_summarised: bool = Field(True, description="Whether the table's summary is shown for it.")
    correlation: Value | None = Field(None, description="With the table's correlation_with.")
    licensed: bool = False
    cells: Annotated[SkipValidation[tuple[Cell, ...]], WithJsonSchema({"type": "array"})] = Field(
        (), description="Text, null or a list of texts. Empty where the data is licensed."
    )

    @field_serializer("cells", when_used="json")
    def _as_text(self, cells: tuple[Cell, ...]) -> list[object]:
        return [] if self.licensed else [_written(cell) for cell in cells]

    @field_serializer("summary", mode="wrap", when_used="json")
    def _unless_licensed(self, summary: dict[str, Decimal], written: Any) -> Any:
        return written({} if self.licensed else summary)

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, raw: Any) -> Any:
        if not isinstance(raw, dict) or not isinstance(raw.get("cells"), list) or raw.get("holds") not in _READERS:
            return raw
        read = _READERS[raw["holds"]]
        try:
            cells = [tuple(map(read, each)) if isinstance(each, list) else each and read(each) for each in raw["cells"]]
        except (ArithmeticError, TypeError):
            raise ValueError("a cell does not hold what its column does") from None
        return raw | {"cells": tuple(cells)}

    def with_(self, **changes: object) -> Self:
        return self.model_copy(update=changes)


class Pivoted(Model):
    """Where a pivot's column comes from."""

    values: DataColumn = Field(description="Without its cells.")
    across: DataColumn = Field(description="With the one cell that the column stands for.")
    is_alone: bool = Field(description="The pivot has the values of only one column.")


DataColumn.model_rebuild()


class NamedTable(Model):
    title: Text | None = None
    source: Text | None = None
    files: tuple[str, ...] = ()
    names: Map[Text] = {}
    summary: tuple[Statistic, ...] = Field((), description="The statistics that are shown below the rows.")
    correlation_with: str | None = None
    columns: Map[DataColumn]

    @property
    def height(self) -> int:
        return max((len(column.cells) for column in self.columns.values()), default=0)


class NamedSeries(Model):
    label: Text
    source: Text | None = None
    files: tuple[str, ...] = ()
    unit: Unit
    frequency: Frequency
    kind: Literal["read", "formula", "forward", "rolling_mean", "rolling_volatility", Measure] = "read"
    formula: str | None = None
    years: tuple[int, ...] = Field(
        (), description="The window of a rolling figure, or the maturities of a forward rate."
    )
    licensed: bool = False
    observations: Points = Field((), description="Empty where the data is licensed.")

    @field_serializer("observations", mode="wrap", when_used="json")
    def _unless_licensed(self, observations: Points, written: Any) -> Any:
        return written(() if self.licensed else observations)
