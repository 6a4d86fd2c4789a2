"""Chooses among the estimates that a series can give, and writes its statistic for the workbook."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.estimators.estimator import Estimator, Fields, Request, Spreadsheet
from reportgen.estimators.series.inflation import inflation
from reportgen.estimators.series.keys import SeriesKeys
from reportgen.estimators.series.observations import Observations
from reportgen.estimators.series.spreads import credit_spreads
from reportgen.model.messages import N_

if TYPE_CHECKING:
    from reportgen.estimators.definition import Definition
    from reportgen.estimators.quantity import Quantity


class FromSeries(Estimator):
    key = "series"
    needs = dict.fromkeys(SeriesKeys.model_fields.keys() - {"series", "unit"}, "series") | {
        "nearest_years": "bonds",
        "minimum_years": "bonds",
    }
    origins = {
        "series": None,
        "price_index": N_("{figure} is the change in the yearly mean of a price index."),
        "spreads": N_(
            "{figure} is a mean of credit spreads, taken first for each bond, "
            "then for each company, and then over the companies."
        ),
    }

    def conflicts(self, definition: "Definition") -> Iterator[tuple[object, str]]:
        return definition.series_conflicts()

    def gives_only_rates(self, definition: "Definition") -> bool:
        return bool(definition.bonds or definition.forward)

    def estimate(self, request: Request) -> Fields:
        definition, sources = request.definition, request.sources
        is_index = definition.statistic == "inflation"
        unit = "number" if is_index else request.unit
        observations = Observations(definition, unit, sources.series, sources.checksums, request.place)
        if is_index:
            return inflation(request, observations)
        if definition.bonds and definition.bonds[0].company:
            return credit_spreads(request, observations)
        value, record = observations.estimate(sources.exports_data)
        return {"origin": "series", "value": value, "series": record}

    def spreadsheet(self, quantity: "Quantity", book: Spreadsheet) -> str | None:
        if not (series := quantity.series):
            return super().spreadsheet(quantity, book)
        if not (cells := book.observations(quantity)):
            return None
        if series.statistic != "geometric":
            return f"AVERAGE({cells})"
        # Over a benchmark it needs both series, and the result holds their difference.
        return None if series.benchmark else f"EXP(SUMPRODUCT(LN(1+{cells}))/COUNT({cells}))-1"
