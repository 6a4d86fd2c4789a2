"""`{ workbook = "model.xlsx", cell = "Inputs!B4" }`: the value of a cell or of a defined name."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field, PlainValidator
from pydantic.json_schema import SkipJsonSchema

from reportgen.errors import refusal
from reportgen.estimators.estimator import Estimator, Fields, Request
from reportgen.model.units import CURRENCY, Unit
from reportgen.model.values import Amount, Model, read_amount
from reportgen.reading.cells import read_cell
from reportgen.reading.numbers import RateUnit, in_percent

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition

_RATE_UNITS: dict[str, RateUnit] = {"%": "%", "bp": "bp", "bps": "bp", "ratio": "ratio"}


def _as_read(raw: object) -> Amount:
    if not isinstance(raw, Amount):
        raise ValueError("this key cannot be typed. Remove it.")
    return raw


class CellKeys(Model):
    workbook: str | None = Field(None, description="An xlsx file.")
    cell: str | None = Field(None, description='Such as "Inputs!B4", or a defined name.')
    # Loading fills it in, since a working's unit must be known before its formulas can be checked.
    cell_value: SkipJsonSchema[Annotated[Amount, PlainValidator(_as_read)] | None] = None


class SourceCell(Model):
    file: str
    sha256: str
    cell: str


def value_of_cell(content: bytes, file: str, address: str, unit: object, place: str) -> Amount:
    """`unit` is what the definition says of a cell that does not show its own."""
    cell = read_cell(content, file, address, place)
    currency = CURRENCY.search(cell.literals)
    try:
        amount = read_amount(cell.text)
    except ValueError as error:
        raise refusal(place, f"{file}, {address}: {error}") from None
    if amount.unit != "number":
        return amount
    if stated := _RATE_UNITS.get(cell.literals.strip().lower()) or _RATE_UNITS.get(str(unit)):
        return Amount(in_percent(amount.value, stated), "percent", amount.typed)
    own = currency[0] if currency else str(unit) if CURRENCY.fullmatch(str(unit)) else "number"
    return Amount(amount.value, own, amount.typed)


class FromCell(Estimator):
    key = "workbook"
    needs = {"cell": "workbook"}
    origins = {"workbook": None}

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        yield definition.workbook and not definition.cell, 'say which cell to read, as in cell = "Inputs!B4".'

    def unit(self, definition: "Definition") -> Unit:
        return definition.cell_value.unit if definition.cell_value else "percent"

    def estimate(self, request: Request) -> Fields:
        definition = request.definition
        assert definition.cell_value and definition.workbook
        checksum = request.sources.checksums[definition.workbook]
        source = SourceCell(file=definition.workbook, sha256=checksum, cell=definition.cell)
        return {"origin": "workbook", "value": definition.cell_value.value, "cell": source}
