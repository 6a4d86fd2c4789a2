"""What every estimator has, and what it is given to work with."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from reportgen.model.expression import Expression, as_text, evaluate, parse
from reportgen.model.units import Unit, as_shown
from reportgen.model.values import KeyPath

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.peers import PeerStatistic
    from reportgen.estimators.quantity import Quantity
    from reportgen.estimators.series.keys import SeriesRef
    from reportgen.reading.series import Series

# Fields of a `Quantity`. One that has a formula or a statistic of the peers leaves its value to `Estimator.value`.
Fields = dict[str, Any]
_IN_SPREADSHEETS = {"mean": "AVERAGE", "min": "MIN", "max": "MAX", "sqrt": "SQRT", "normal_quantile": "NORMSINV"}
_IN_SPREADSHEETS |= {sign: sign for sign in "+-*/^,"}


class Sources(NamedTuple):
    """The files of a case, as they were read."""

    series: Mapping["SeriesRef", "Series"]
    checksums: Mapping[str, str]
    exports_data: bool
    # The key of a peer column that the case names by its key or its header.
    column_key: Callable[[str], str]


class Surroundings(Protocol):
    """What a value can depend on. A what-if is the same arithmetic in other surroundings."""

    def fraction(self, name: str) -> Decimal:
        """Another quantity, as it enters a formula."""

    def of_peers(self, taken: "PeerStatistic") -> Decimal: ...


class Spreadsheet(Protocol):
    """Where a workbook holds what a value depends on."""

    def cell(self, name: str) -> str: ...

    def peer_column(self, key: str) -> str: ...

    def observations(self, quantity: "Quantity") -> str | None:
        """None where the data is licensed."""


class Request(NamedTuple):
    name: str
    unit: Unit
    definition: "Definition"
    # Its parts, already estimated.
    parts: list["Quantity"]
    place: str
    sources: Sources
    # The figures of each peer in the group.
    peers: Mapping[str, Mapping[str, Decimal]]
    # Makes a further part from a unit and fields.
    part: Callable[..., "Quantity"]


class Estimator:
    # The key of a definition that chooses it.
    key: ClassVar[str]
    # Its other keys, each with the key that it has no effect without.
    needs: ClassVar[Mapping[str, str]] = {}
    # The origins that it records, each with the sentence that documents say of it.
    origins: ClassVar[Mapping[str, str | None]]

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        """Whether the keys are wrong in some way, and the message for it."""
        return iter(())

    def parts(self, definition: "Definition", unit: Unit) -> Iterator[tuple[KeyPath, "Definition", Unit]]:
        return iter(())

    def unit(self, definition: "Definition") -> Unit:
        """Of a working that names none."""
        return "percent"

    def gives_only_rates(self, definition: "Definition") -> bool:
        return False

    def estimate(self, request: Request) -> Fields:
        raise NotImplementedError

    def value(self, quantity: "Quantity", surroundings: Surroundings) -> Decimal:
        """Before any floor or rounding."""
        if not quantity.formula:
            return quantity.computed
        return as_shown(evaluate(parse(quantity.formula), surroundings.fraction), quantity.unit)

    def spreadsheet(self, quantity: "Quantity", book: Spreadsheet) -> str | None:
        """None where the workbook cannot derive the value."""
        return spell(parse(quantity.formula), book.cell) if quantity.formula else None


def spell(formula: Expression, cell: Callable[[str], str]) -> str:
    """As a spreadsheet writes it."""
    return as_text(formula, cell, _IN_SPREADSHEETS)
