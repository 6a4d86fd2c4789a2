"""A debt premium from the spreads of companies' bonds."""

from collections import defaultdict

from reportgen.errors import refusal
from reportgen.estimators.estimator import Fields, Request
from reportgen.estimators.parts import mean_of
from reportgen.estimators.series.observations import Observations
from reportgen.model.arithmetic import mean
from reportgen.reading.dates import add_years
from reportgen.reading.window import cut


def credit_spreads(request: Request, yields: Observations) -> Fields:
    """The mean over the companies of the mean over each company's bonds."""
    definition, place, export = request.definition, request.place, request.sources.exports_data
    by_company, omitted = defaultdict(list), []
    for bond in definition.bonds or ():
        reference = bond.benchmark or definition.benchmark
        assert reference and bond.company
        benchmark = yields.series(reference)
        window = cut(benchmark, *definition.window)
        spread = yields.spread(yields.series(bond), benchmark)
        last = min(window.end, add_years(bond.maturity, -(definition.minimum_years or 0)))
        observations = yields.sampled(
            [each for each in spread.observations if window.start <= each[0] <= last], spread.frequency
        )
        if not observations:
            omitted.append(spread.name)
            continue
        facts = {"measure": "spread", "benchmark": reference.label or benchmark.name, "remarks": window.gaps}
        record = yields.record(spread, window.start, window.end, observations, export, **facts)
        value = mean(value for _, value in observations)
        by_company[bond.company].append(
            request.part("percent", value=value, origin="series", series=record, label=spread.name)
        )
    if not by_company:
        raise refusal(
            place, "no bond has a quote in the window with enough time left. Check maturity and minimum_years."
        )
    companies = [
        request.part("percent", label=company, **mean_of("mean", bonds)) for company, bonds in by_company.items()
    ]
    return mean_of("spreads", companies) | {
        "minimum_years": definition.minimum_years,
        "omitted": tuple(omitted),
    }
