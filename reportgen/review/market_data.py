"""Gaps and faults in the series and the prices."""

import re
from collections.abc import Iterator
from dataclasses import replace

from reportgen.calculation.beta_records import Regression, Suspicion
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.findings import Finding
from reportgen.review import named_data
from reportgen.review.suspect_prices import case_remedy, message

# Their days are those of the window, and so differ between runs.
_OF_THE_WHOLE_SERIES = ("thin-trading", "dating", "different-days")


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for quantity in result.every_quantity():
        if quantity.series:
            yield from _gaps(quantity.series)
    for peer in result.peers.members if result.peers else ():
        if peer.regression:
            yield from regression_findings(peer.name, peer.regression)
    yield from _of_runs(case, result)
    yield from named_data.findings(case, result)


def _of_runs(case: Case, result: Result) -> Iterator[Finding]:
    """Only the faults that no earlier run has met, since one remedy mends them in all."""
    seen: set[tuple[object, ...]] = set()

    def is_new(company: str, fault: Suspicion | str) -> bool:
        if isinstance(fault, str):
            marks = {(fault.partition('" ')[0], day) for day in re.findall(r"\d{4}-\d\d-\d\d", fault)} or {(fault, "")}
            own: set[tuple[object, ...]] = {*marks}
        else:
            days = [spot.day for spot in fault.spots] if fault.kind not in _OF_THE_WHOLE_SERIES else [None]
            own = {(company, fault.file, fault.series, fault.kind, day) for day in days}
        is_unseen = not own <= seen
        seen.update(own)
        return is_unseen

    for peer in result.peers.members if result.peers else ():
        for fault in (*peer.regression.suspicions, *peer.regression.remarks) if peer.regression else ():
            is_new(peer.name, fault)  # type: ignore[arg-type]
    for name, run in result.beta_runs.items():
        for company, fit in run.fits.items():
            remarks = tuple(remark for remark in fit.remarks if is_new(company, remark))
            yield from _gaps(fit.model_copy(update={"remarks": remarks}))
            for suspicion in (each for each in fit.suspicions if is_new(company, each)):
                alone = fit.model_copy(update={"remarks": (), "suspicions": (suspicion,)})
                for finding in regression_findings(company, alone, _mended_in(case, name, suspicion)):
                    yield replace(finding, message=f"In [betas.{name}]: {finding.message}")


def _mended_in(case: Case, name: str, suspicion: Suspicion) -> str:
    """A run that inherits its prices is mended where they are named."""
    run, own = case.spec.betas[name], case.spec.peers.betas if case.spec.peers else None
    keys = ("index",) if suspicion.role == "index" else ("series", "companies")
    is_inherited = own and all(getattr(run, key) == getattr(own, key) for key in keys)
    return "peers.betas" if is_inherited and suspicion.kind != "different-days" else f"betas.{name}"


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
