"""Gaps and faults in the series and the prices."""

from collections.abc import Iterator

from reportgen.calculation.beta_records import Regression
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.findings import Finding
from reportgen.review.suspect_prices import case_remedy, message


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for quantity in result.every_quantity():
        if quantity.series:
            yield from _gaps(quantity.series)
    for peer in result.peers.members if result.peers else ():
        if peer.regression:
            yield from regression_findings(peer.name, peer.regression)


def regression_findings(company: str, regression: Regression, table: str = "peers.betas") -> Iterator[Finding]:
    """`table` is where case.toml asks for the regression."""
    yield from _gaps(regression)
    for suspicion in regression.suspicions:
        remedy = case_remedy(suspicion, regression, company, table)
        yield Finding("suspect-prices", suspicion.file, company, message(suspicion, regression, company), remedy)


def _gaps(estimate: SeriesEstimate | Regression) -> Iterator[Finding]:
    for remark in estimate.remarks:
        file = estimate.files[0].file
        yield Finding("series-gap", file, file, remark, "Download the series again, or accept this.")
