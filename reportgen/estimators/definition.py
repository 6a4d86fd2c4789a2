"""How a case says what a figure is: the keys of one estimator, and those that any can add."""

from collections.abc import Iterator
from typing import Any, Literal, Self

from pydantic import Field, GetJsonSchemaHandler, model_validator

from reportgen.estimators import formula, market, parts, peers, stated, table, workbook_cell
from reportgen.estimators.estimator import Estimator
from reportgen.estimators.series.estimator import FromSeries
from reportgen.estimators.series.keys import SeriesKeys
from reportgen.model.units import CURRENCY, Unit
from reportgen.model.values import Decimals, Figure, KeyPath, Text

# A definition uses the first whose key it has. So `low` chooses the midpoint only where nothing else gives a value.
ESTIMATORS: tuple[Estimator, ...] = (
    stated.Stated(),
    peers.FromPeers(),
    FromSeries(),
    parts.Weighted(),
    parts.Sum(),
    parts.Mean(),
    parts.Yearly(),
    market.FromEarningsYield(),
    market.FromMarketReturn(),
    formula.FromFormula(),
    workbook_cell.FromCell(),
    table.FromTable(),
    stated.Midpoint(),
)
BY_ORIGIN = {origin: estimator for estimator in ESTIMATORS for origin in estimator.origins}
_NEEDS = {key: [each.needs[key] for each in ESTIMATORS if key in each.needs] for own in ESTIMATORS for key in own.needs}
_UNITS_OF_FILES = ("%", "bp", "ratio")


class Definition(
    table.FromTableKeys,
    workbook_cell.CellKeys,
    formula.FormulaKeys,
    market.MarketKeys,
    parts.PartKeys,
    SeriesKeys,
    peers.PeerKeys,
    stated.StatedKeys,
):
    """One method, or only `round` and remarks for a quantity that its built-in formula derives."""

    estimate: "Definition | None" = Field(None, description="The estimate from which a judged value departs.")
    unit: str | None = Field(  # type: ignore[assignment]
        None, description='"percent", "number" or a currency. For a file that names none: "%", "bp" or "ratio".'
    )
    statistic: Literal[table.Statistic, "rolling", "latest", "inflation", "arithmetic", "geometric"] = "mean"  # type: ignore[assignment]
    floor: Figure | None = None
    round: Decimals | None = Field(None, description="Decimals to round to before use; of per cent for a rate.")
    label: Text | None = None
    symbol: str | None = Field(None, max_length=30, description="A working's symbol in equations, such as R_A.")
    basis: Text | None = Field(None, description="What a working is stated with as a rate, such as real, vanilla.")
    source: Text | None = None
    note: Text | None = None
    comment: Text | None = Field(None, description="A few words beside it in the table of previous and new values.")
    fixed: bool = Field(False, description="The value stays from year to year.")
    update: Text | None = Field(None, description="When and how the value is updated.")
    review: bool = Field(False, description="Carried over from last year and not yet confirmed.")

    @model_validator(mode="before")
    @classmethod
    def _shorthand(cls, raw: Any) -> Any:
        return raw if isinstance(raw, dict | Definition) else {"value": raw}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        found = handler(schema)
        handler.resolve_ref_schema(found)["type"] = ["object", "string", "number"]
        return found

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        given = self.model_fields_set
        methods = [each.key for each in ESTIMATORS if each.key in given - {"low"}]
        if len(methods) > 1 and not (methods == ["series", "yearly"] and self.statistic == "inflation"):
            raise ValueError(f"gives both {methods[0]} and {methods[1]}. Keep one.")
        for key in sorted(given):
            if key in _NEEDS and given.isdisjoint(_NEEDS[key]):
                raise ValueError(
                    f"{'from' if key == 'start' else key} has no effect without {' or '.join(_NEEDS[key])}. Add that."
                )
        for is_wrong, message in self._conflicts():
            if is_wrong:
                raise ValueError(message)
        return self

    def _conflicts(self) -> Iterator[tuple[object, str]]:
        for estimator in ESTIMATORS:
            yield from estimator.conflicts(self)
        yield self.fixed and self.update, "is both fixed and updated. Keep one."
        yield self.floor and not self.method, "floor needs a value or a method to apply to."
        units = ("percent", "number", "%", *(_UNITS_OF_FILES if self.series or self.workbook else ()))
        yield (
            self.unit is not None and self.unit not in units and not CURRENCY.fullmatch(self.unit),
            f'unit cannot be "{self.unit}". Write "percent", "number" or a currency such as "MSEK"; '
            'for a series or a cell also "bp" or "ratio".',
        )

    @property
    def estimator(self) -> Estimator | None:
        return next((each for each in ESTIMATORS if getattr(self, each.key) is not None), None)

    @property
    def method(self) -> str | None:
        return self.estimator.key if self.estimator else None

    @property
    def stated_unit(self) -> Unit | None:
        return "percent" if self.unit in _UNITS_OF_FILES else self.unit

    @property
    def own_unit(self) -> Unit:
        """A working has no built-in record to give its unit."""
        return self.stated_unit or (self.estimator.unit(self) if self.estimator else "percent")

    def parts(self, unit: Unit) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        """The definitions inside this one, with their keys and units."""
        for estimator in ESTIMATORS:
            yield from estimator.parts(self, unit)
        if self.estimate:
            yield ("estimate",), self.estimate, unit

    def walk(self, unit: Unit, path: KeyPath = ()) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        yield path, self, unit
        for keys, part, part_unit in self.parts(unit):
            yield from part.walk(part_unit, (*path, *keys))


# Its keys hold definitions, and pydantic looks that name up in the module of the keys.
market.Definition = Definition  # type: ignore[attr-defined]
