"""Sentences that say where a figure came from. The documents and `explain` share them."""

from collections.abc import Iterator
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.filling import decimals_for
from reportgen.calculation.quantity import Quantity, SeriesEstimate
from reportgen.document.figures import LiveFigure
from reportgen.document.view import View
from reportgen.language.language import N_
from reportgen.model.values import Text

_ORIGINS = {
    "default": N_("This is a standard assumption, not an estimate."),
    "weighted": N_("This is a weighted mean."),
    "sum": N_("This is the sum of its parts."),
    "mean": N_("This is a simple mean."),
    "yearly": N_("This is the mean of yearly values."),
    "earnings_yield": N_("This is the earnings yield of the market less a risk-free rate."),
    "market_return": N_("This is derived from the expected market return less a risk-free rate."),
    "price_index": N_("This is the change in the yearly mean of a price index."),
    "spreads": N_(
        "This is a mean of credit spreads, taken first for each bond, "
        "then for each company, and then over the companies."
    ),
    "scenarios": N_("This is the mean of the scenarios."),
}
_FREQUENCIES = {
    "daily": N_("The observations are daily."),
    "weekly": N_("The observations are weekly."),
    "monthly": N_("The observations are monthly."),
    "quarterly": N_("The observations are quarterly."),
    "yearly": N_("The observations are yearly."),
}
_SAMPLINGS = {"last": N_("Each is the last value of its period."), "mean": N_("Each is the mean of its period.")}


def provenance(view: View, live: LiveFigure) -> list[Markup]:
    quantity, say = live.quantity, view.language.say
    sentences = [say(_ORIGINS[quantity.origin])] if quantity.origin in _ORIGINS else []
    if quantity.peers:
        sentences += _from_peers(view, quantity)
    if quantity.series:
        sentences += [*_statistic(view, quantity.series), *_observations(view, quantity.series)]
    if quantity.origin == "spreads":
        benchmarks = dict.fromkeys(view.language.name(each.series.benchmark) for each in quantity.walk() if each.series)
        sentences.append(_over(view, view.formats.join(benchmarks)))
    sentences += _adjustments(view, quantity)
    if quantity.overridden:
        sentences.append(say("The value was set for this trial calculation only."))
    return sentences + source_note(view, view.source_of(quantity))


def source_note(view: View, source: Text | None) -> list[Markup]:
    return [view.language.say("Source: {source}.", source=view.language.name(source))] if source else []


def data_files(view: View, quantity: Quantity) -> Markup:
    """Where to find the observations behind a figure and its parts."""
    own = [quantity, *(inner for part in quantity.parts for inner in part.walk())]
    files = dict.fromkeys(source.file for each in own if each.series for source in each.series.files)
    if not files:
        return Markup()
    return view.language.counted(
        "Data file: {files}.", "Data files: {files}.", len(files), files=view.formats.join(files)
    )


def _from_peers(view: View, quantity: Quantity) -> Iterator[Markup]:
    group, taken, counted = view.result.peers, quantity.peers, view.language.counted
    assert group and taken
    if taken.statistic == "mean":
        yield counted("This is the mean for {count} peer.", "This is the mean for {count} peers.", taken.count)
    elif taken.statistic == "median":
        yield counted("This is the median for {count} peer.", "This is the median for {count} peers.", taken.count)
    else:
        yield counted(
            "This is a weighted mean for {count} peer. Weights: {weights}.",
            "This is a weighted mean for {count} peers. Weights: {weights}.",
            taken.count,
            weights=view.column_label(str(taken.by), group.columns),
        )
    column = group.columns[taken.column]
    if taken.column != quantity.name and (quantity.name != "estimate" or column.label):
        yield view.language.say(
            "Column in the peer table: {column}.", column=view.column_label(taken.column, group.columns)
        )
    if column.formula:
        yield view.language.say("The peers' values are derived here from the figures in the source.")
    if (spread := column.statistics) and spread.lowest != spread.highest:
        low, high = (view.formats.value(each, column.unit, column.decimals) for each in (spread.lowest, spread.highest))
        yield view.language.say("The peers' values range from {low} to {high}.", low=low, high=high)
    if lacking := [peer.name for peer in group.included if taken.column not in peer.figures]:
        yield counted(
            "The value is missing for {count} peer, which is not counted: {names}.",
            "The value is missing for {count} peers, which are not counted: {names}.",
            len(lacking),
            names=view.formats.join(lacking),
        )


def _statistic(view: View, series: SeriesEstimate) -> Iterator[Markup]:
    say, counted = view.language.say, view.language.counted
    first, last = (view.formats.period(day, series.frequency) for day in (series.first, series.last))
    if series.statistic == "latest":
        yield say("This is the last observation in the period ({last}).", last=last)
    elif series.statistic == "geometric":
        yield say("This is the geometric mean for the years {first} to {last}.", first=first, last=last)
    elif series.statistic == "arithmetic":
        yield say("This is the arithmetic mean for the years {first} to {last}.", first=first, last=last)
    else:
        yield counted(
            "This is the mean of {count} observation from {first} to {last}.",
            "This is the mean of {count} observations from {first} to {last}.",
            series.count,
            first=first,
            last=last,
        )
    if series.rolling_years:
        yield counted(
            "It is the last point of a rolling mean over {count} year.",
            "It is the last point of a rolling mean over {count} years.",
            series.rolling_years,
        )


def _observations(view: View, series: SeriesEstimate) -> Iterator[Markup]:
    say = view.language.say
    if series.statistic not in ("arithmetic", "geometric"):
        yield say(_FREQUENCIES[series.frequency])
    if series.sampling:
        yield say(_SAMPLINGS[series.sampling])
    if series.measure == "nearest_bond":
        yield view.language.counted(
            "At each date, the yield is that of the bond whose remaining maturity is nearest to {count} year.",
            "At each date, the yield is that of the bond whose remaining maturity is nearest to {count} years.",
            series.maturities[0],
        )
    if series.measure == "forward":
        short, long = series.maturities
        yield say(
            "They are forward rates from year {short} to year {long}, implied by the yields at those two maturities.",
            short=short,
            long=long,
        )
    if series.benchmark:
        yield _over(view, view.language.name(series.benchmark))


def _over(view: View, benchmark: str) -> Markup:
    return view.language.say("The values are measured in excess of a benchmark: {benchmark}.", benchmark=benchmark)


def _adjustments(view: View, quantity: Quantity) -> Iterator[Markup]:
    say, like = view.language.say, view.figures.like
    if quantity.minimum_years:
        yield view.language.counted(
            "A bond counts only while it has at least {count} year left to maturity.",
            "A bond counts only while it has at least {count} years left to maturity.",
            quantity.minimum_years,
        )
    if quantity.omitted:
        yield say("Bonds without a quote that counts are left out: {names}.", names=view.formats.join(quantity.omitted))
    if quantity.floor is not None and quantity.before_floor is not None:
        before = _precisely(view, quantity, quantity.before_floor)
        yield say(
            "The calculation gives {before}, so the floor of {floor} applies.",
            before=before,
            floor=view.figures.exactly(quantity, quantity.floor),
        )
    elif quantity.floor is not None:
        yield say("It cannot be lower than {floor}.", floor=view.figures.exactly(quantity, quantity.floor))
    if quantity.unrounded is not None and quantity.unrounded != quantity.value:
        before = _precisely(view, quantity, quantity.unrounded)
        yield say(
            "It is rounded from {before} to {value} before use.", before=before, value=like(quantity, quantity.value)
        )


def _precisely(view: View, quantity: Quantity, value: Decimal) -> str:
    earlier = quantity.model_copy(update={"value": value})
    return view.figures.like(quantity, value, decimals_for(earlier, 2))
