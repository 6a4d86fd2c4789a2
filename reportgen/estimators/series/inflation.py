"""Inflation from a price index."""

from datetime import date

from reportgen.errors import refusal
from reportgen.estimators.estimator import Fields, Request
from reportgen.estimators.parts import by_year, combined, mean_of, named
from reportgen.estimators.series.observations import Observations
from reportgen.model.arithmetic import mean
from reportgen.reading.window import cut

_FROM_PRICE_INDEX = "price_index / previous_price_index - 1"


def inflation(request: Request, observations: Observations) -> Fields:
    """Each year's rise in the yearly mean of a price index, joined with the years that the case states."""
    definition, place, export = request.definition, request.place, request.sources.exports_data
    series, (start, end) = observations.series(definition), definition.window
    assert start and end
    if (start.month, start.day, end.month, end.day) != (1, 1, 12, 31):
        raise refusal(place, 'inflation is measured over whole years. Write for instance from = "2021", to = "2022".')
    levels = {}
    for year in range(start.year - 1, end.year + 1):
        window = cut(series, date(year, 1, 1), date(year, 12, 31))
        record = observations.record(
            series, window.start, window.end, window.observations, export, measure="level", remarks=window.gaps
        )
        level = mean(value for _, value in window.observations)
        levels[year] = request.part("number", origin="series", value=level, series=record)
    years = by_year(request)
    for year in range(start.year, end.year + 1):
        if year in years:
            raise refusal(place, f"{year} is both in the index's window and in yearly. Remove it from one.")
        parts = named([levels[year], levels[year - 1]], "price_index", "previous_price_index")
        fields = combined("price_index", _FROM_PRICE_INDEX, parts)
        years[year] = request.part("percent", label=str(year), **fields)
    return mean_of("yearly", [part for _, part in sorted(years.items())])
