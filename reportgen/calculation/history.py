"""The rate beside our own earlier ones."""

from collections.abc import Iterator, Sequence

from reportgen.calculation.records import HistoricRate, StatedFigure
from reportgen.calculation.result import Result
from reportgen.case.schema import EarlierRate
from reportgen.model.record import Record


def rate_history(stated: Sequence[EarlierRate], previous: Result | None, current: Result) -> tuple[HistoricRate, ...]:
    """Each rate keeps its own basis. An earlier case counts where its figure has the unit of this one's."""
    rates = [
        HistoricRate(year=each.year, value=each.value.value, label=each.label, source=each.source, basis=each.basis)
        for each in stated
    ]
    if previous:
        headline, typed_as = (each.record(each.deciding[0].headline) for each in (current, previous))
        earlier = [*(each for each in previous.history if not each.is_current), *_decided(previous, False)]
        for each in (_with_first(headline, each) for each in earlier):
            if (each.headline or typed_as).unit == headline.unit and each.year not in {rate.year for rate in stated}:
                rates.append(each)
    return (*sorted(rates, key=lambda rate: rate.year), *_decided(current, True)) if rates else ()


def _decided(result: Result, is_current: bool) -> Iterator[HistoricRate]:
    several = len(result.deciding) > 1
    for each in result.deciding:
        yield HistoricRate(
            year=result.decision.year,
            value=each.rate,
            label=each.label if several else None,
            scenario=each.name if several else None,
            headline=result.record(each.headline),
            terms=each.terms,
            further=tuple(StatedFigure(headline=result.record(k), value=v) for k, v in each.further.items()),
            is_current=is_current,
        )


def _with_first(headline: Record, rate: HistoricRate) -> HistoricRate:
    """Where that decision set today's rate as one of its other headlines, that one stands for it."""
    same = next((each for each in rate.further if each.headline.name == headline.name), None)
    if not same or not rate.headline:
        return rate
    others = StatedFigure(headline=rate.headline, value=rate.value), *(each for each in rate.further if each != same)
    return rate.model_copy(update={"headline": same.headline, "value": same.value, "further": others})
