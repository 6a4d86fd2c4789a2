"""Gaps and faults in the series and the prices."""

from collections.abc import Iterator

from reportgen.calculation.beta_records import Regression
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.findings import Finding


def findings(case: Case, result: Result) -> Iterator[Finding]:
    records = [quantity.series for quantity in result.every_quantity() if quantity.series]
    fits = [peer.regression for peer in (result.peers.members if result.peers else ()) if peer.regression]
    estimates: list[SeriesEstimate | Regression] = [*records, *fits]
    for estimate in estimates:
        for remark in estimate.remarks:
            file = estimate.files[0].file
            yield Finding("series-gap", file, file, remark, "Download the series again, or accept this.")
