"""A value from a series: its mean, its latest observation, or a premium from yearly returns."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate, groupby
from math import prod

from reportgen.errors import refusal
from reportgen.estimators.series.keys import Bond, Forward, SeriesKeys, SeriesRef
from reportgen.estimators.series.record import BondInUse, SeriesEstimate, SourceFile
from reportgen.model.arithmetic import mean, tidied
from reportgen.model.units import Unit
from reportgen.reading.dates import DAYS, Frequency, add_years
from reportgen.reading.numbers import in_percent
from reportgen.reading.series import Observation, Series
from reportgen.reading.window import between, cut, period_around


class Observations:
    """The observations behind one definition. `place` is where it stands in the case."""

    def __init__(
        self,
        definition: SeriesKeys,
        unit: Unit,
        loaded: Mapping[SeriesRef, Series],
        checksums: Mapping[str, str],
        place: str,
    ) -> None:
        self.definition, self.unit, self.loaded, self.place = definition, unit, loaded, place
        names = dict.fromkeys(str(ref.series) for ref in definition.series_refs())
        self.files = tuple(SourceFile(file=name, sha256=checksums[name]) for name in names)

    def series(self, ref: SeriesRef) -> Series:
        """Rates in per cent, which is also the unit of a file that names none."""
        ref = ref.within(self.definition)
        series = self.loaded[ref]
        unit = series.unit or ref.unit
        if self.unit != "percent" and unit in ("%", "bp"):
            raise refusal(
                self.place, f'"{series.name}" is in {unit}, but a plain number is needed. Select another series.'
            )
        if self.unit != "percent" or unit in (None, "%"):
            return series
        assert unit
        return replace(series, observations=tuple((day, in_percent(value, unit)) for day, value in series.observations))

    def estimate(self, export: bool) -> tuple[Decimal, SeriesEstimate]:
        definition = self.definition
        facts: dict[str, object] = {"measure": "level"}
        chosen: dict[date, str] = {}
        if definition.bonds:
            series, chosen = self._nearest_bond(definition.bonds)
            facts = {"measure": "nearest_bond", "maturities": (definition.nearest_years,)}
        elif forward := definition.forward:
            series = self._forward(forward)
            facts = {"measure": "forward", "maturities": (forward.short.years, forward.long.years)}
        else:
            series = self.series(definition)
        gross, benchmark = series, self.series(definition.benchmark) if definition.benchmark else None
        if benchmark and definition.benchmark:
            series = self.spread(series, benchmark)
            facts["benchmark"] = definition.benchmark.label or benchmark.name
            facts |= {"measure": "spread"} if facts["measure"] == "level" else {}
        if definition.statistic in ("arithmetic", "geometric") and series.frequency != "yearly":
            raise refusal(self.place, f'a premium needs yearly returns, but "{series.name}" is {series.frequency}.')
        start, end = definition.window
        if definition.statistic == "latest" and not start:  # only the end has to be covered
            earlier = between(series, date.min, end or date.max) or series.observations
            start = earlier[-1][0]
        window = cut(series, start, end)
        observations = self.sampled(window.observations, series.frequency)
        value = self._statistic(observations, gross, benchmark)
        if definition.statistic == "latest":
            observations = observations[-1:]
        if chosen:
            used = [(day, chosen[day]) for day, _ in window.observations]
            runs = [(name, [day for day, _ in run]) for name, run in groupby(used, key=lambda each: each[1])]
            facts["bonds"] = tuple(BondInUse(name=name, first=days[0], last=days[-1]) for name, days in runs)
        if definition.statistic == "rolling":
            assert definition.years
            whole = self.sampled(between(series, date.min, window.end), series.frequency)
            facts |= {"rolling_years": definition.years, "rolling": _rolling_mean(whole, definition.years)}
        span = max(window.end - window.start, timedelta(730))
        around = between(series, window.start - span * (1 if definition.statistic == "rolling" else 0.5), window.end)
        facts["drawn"] = self.sampled(around, series.frequency)
        return value, self.record(series, window.start, window.end, observations, export, remarks=window.gaps, **facts)

    def record(
        self, series: Series, start: date, end: date, observations: Sequence[Observation], export: bool, **facts: object
    ) -> SeriesEstimate:
        definition = self.definition
        frequency = definition.frequency or series.frequency
        first = observations[0][0] if definition.statistic == "latest" else start
        in_use = {day for day, _ in between(series, first, observations[-1][0])}
        if definition.sampling == "last":
            in_use = {day for day, _ in observations}
        return SeriesEstimate.model_validate(
            {
                "files": self.files,
                "name": series.name,
                "statistic": "mean" if definition.statistic == "inflation" else definition.statistic,
                "start": start,
                "end": end,
                "first": observations[0][0],
                "last": observations[-1][0],
                "count": len(observations),
                "provisional": [day for day in series.provisional if day in in_use],
                "hidden": [day for day in series.hidden if day in in_use],
                "frequency": frequency,
                "sampling": definition.sampling if frequency != series.frequency else None,
                "observations": observations if export or not definition.licensed else (),
                **facts,
            }
        )

    def sampled(self, observations: Sequence[Observation], own: Frequency) -> tuple[Observation, ...]:
        frequency = self.definition.frequency or own
        if DAYS[frequency] < DAYS[own]:
            raise refusal(self.place, f"the data is {own}, so it has no {frequency} values. Remove frequency.")
        if frequency == own:
            return tuple(observations)
        periods = [
            list(group) for _, group in groupby(observations, key=lambda each: period_around(each[0], frequency))
        ]
        if self.definition.sampling == "last":
            return tuple(period[-1] for period in periods)
        return tuple((period[-1][0], tidied(mean(value for _, value in period))) for period in periods)

    def _pairs(self, first: Series, second: Series) -> list[tuple[date, Decimal, Decimal]]:
        if first.frequency != second.frequency:
            raise refusal(
                self.place,
                f'"{first.name}" is {first.frequency} and "{second.name}" {second.frequency}. Use one frequency.',
            )
        others = {period_around(day, first.frequency): value for day, value in second.observations}
        keyed = ((day, value, period_around(day, first.frequency)) for day, value in first.observations)
        if pairs := [(day, value, others[period]) for day, value, period in keyed if period in others]:
            return pairs
        raise refusal(self.place, f'"{first.name}" and "{second.name}" have no date in common. Check the selection.')

    def spread(self, series: Series, benchmark: Series) -> Series:
        spreads = tuple((day, own - other) for day, own, other in self._pairs(series, benchmark))
        return _marked(replace(series, observations=spreads), lambda _: (series, benchmark))

    def _forward(self, forward: Forward) -> Series:
        """(1 + long)^m = (1 + short)^n · (1 + forward)^(m − n)"""
        short, long, n, m = (
            self.series(forward.short),
            self.series(forward.long),
            forward.short.years,
            forward.long.years,
        )
        rates = [
            (day, _growth(self._factor(at_long) ** m / self._factor(at_short) ** n, m - n))
            for day, at_short, at_long in self._pairs(short, long)
        ]
        joined = replace(short, name=f"{short.name} / {long.name}", observations=tuple(rates))
        return _marked(joined, lambda _: (short, long))

    def _factor(self, percent: Decimal) -> Decimal:
        if percent <= -100:
            raise refusal(self.place, f"the series holds {percent} %, which cannot be compounded. Check its unit.")
        return 1 + percent / 100

    def _nearest_bond(self, bonds: Sequence[Bond]) -> tuple[Series, dict[date, str]]:
        """A day on which the nearest bond has no quote is left out, not filled from another bond."""
        listed = [(bond.maturity, series := self.series(bond), dict(series.observations)) for bond in bonds]
        observations, chosen, sources = [], {}, {}
        for day in sorted({day for _, _, yields in listed for day in yields}):
            wanted = add_years(day, self.definition.nearest_years)
            traded = [each for each in listed if each[1].observations[0][0] <= day <= each[1].observations[-1][0]]
            _, series, yields = min(traded, key=lambda each: (abs(each[0] - wanted), each[0]))
            if day in yields:
                observations.append((day, yields[day]))
                chosen[day], sources[day] = series.name, (series,)
        name = ", ".join(series.name for _, series, _ in listed)
        return _marked(replace(listed[0][1], name=name, observations=tuple(observations)), sources.__getitem__), chosen

    def _statistic(self, observations: Sequence[Observation], gross: Series, benchmark: Series | None) -> Decimal:
        if self.definition.statistic == "latest":
            return observations[-1][1]
        if self.definition.statistic != "geometric":
            return mean(value for _, value in observations)
        returns = dict(gross.observations)
        # The benchmark's return is the gross return less the excess.
        factors = [self._factor(returns[day]) / self._factor(returns[day] - excess) for day, excess in observations]
        return _growth(prod(factors, start=Decimal(1)), len(factors))


def _marked(derived: Series, sources: Callable[[date], Sequence[Series]]) -> Series:
    """A derived observation is provisional or hidden where one that it comes from is."""

    def inherited(marks: Callable[[Series], tuple[date, ...]]) -> tuple[date, ...]:
        days = []
        for day, _ in derived.observations:
            for marked in filter(None, map(marks, sources(day))):
                period = period_around(day, derived.frequency)
                if bisect_left(marked, period.start) < bisect_right(marked, period.end):
                    days.append(day)
        return tuple(dict.fromkeys(days))

    return replace(derived, provisional=inherited(lambda s: s.provisional), hidden=inherited(lambda s: s.hidden))


def _growth(factor: Decimal, years: int) -> Decimal:
    return tidied((factor ** (Decimal(1) / years) - 1) * 100)


def _rolling_mean(observations: Sequence[Observation], years: int) -> tuple[Observation, ...]:
    """At each month's last observation, where the data reaches back far enough."""
    days = [day for day, _ in observations]
    sums = list(accumulate((value for _, value in observations), initial=Decimal(0)))
    points = {}
    for index, day in enumerate(days, 1):
        if first := bisect_right(days, add_years(day, -years)):
            points[day.year, day.month] = (day, (sums[index] - sums[first]) / (index - first))
    return tuple((day, tidied(value)) for day, value in points.values())
