"""One run of regressions: every company's beta by one method."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from reportgen.calculation.beta_records import BetaMethod, Regression
from reportgen.case.beta_schema import Betas, Mending
from reportgen.case.case import Case
from reportgen.case.prices import listing_of
from reportgen.case.tables import Row
from reportgen.errors import Problems
from reportgen.estimators.series.record import SourceFile
from reportgen.model.arithmetic import mean, tidied


def regressions(case: Case, betas: Betas, rows: Iterable[Row]) -> dict[str, Regression]:
    from reportgen.calculation.regression import BetaRequest, regress  # pandas takes long to import

    start, end = betas.window
    assert start and end
    found, problems = {}, Problems()
    for row in rows:
        if not (listing := listing_of(betas, row)):
            continue
        refs = [ref.within(betas) for ref in (listing, betas.index, listing.currency) if ref]
        share, index, *currency = (case.series[ref] for ref in refs)
        request = BetaRequest(
            *(share, index, start, end, betas.frequency, betas.dimson, betas.rolling_years),
            currency=next(iter(currency), None),
            divide=listing.divide,
            excluded=(*betas.exclude, *listing.exclude),
            mendings={"share": listing, "index": betas.index, "currency": listing.currency or Mending()},
        )
        with problems.gathering():
            regression = regress(request)
            files = dict.fromkeys(str(ref.series) for ref in refs)
            found[row.name] = regression.model_copy(
                update={
                    "files": tuple(SourceFile(file=name, sha256=case.checksums[name]) for name in files),
                    "returns": regression.drawn if case.spec.output.licensed_data else (),
                }
            )
    problems.raise_any()
    return found


def beta_method(case: Case, betas: Betas, fits: Mapping[str, Regression]) -> BetaMethod:
    start, end = betas.window
    assert start and end
    by_day: dict[date, list[Decimal]] = defaultdict(list)
    for regression in fits.values():
        for day, beta in regression.rolling:
            by_day[day].append(beta)
    return BetaMethod(
        index=betas.index_name or case.series[betas.index.within(betas)].name,
        start=start,
        end=end,
        frequency=betas.frequency,
        dimson=betas.dimson,
        rolling_years=betas.rolling_years,
        source=betas.source,
        rolling_mean=tuple((day, tidied(mean(all_))) for day, all_ in sorted(by_day.items()) if len(all_) == len(fits)),
    )
