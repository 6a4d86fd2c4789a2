"""Sentences that say where a figure came from. The documents and `explain` share them."""

from collections.abc import Iterator
from functools import partial

from markupsafe import Markup

from reportgen.calculation.scenario import Ends
from reportgen.document.adjustments import disclosing, precisely
from reportgen.document.figures import LiveFigure
from reportgen.document.view import View
from reportgen.document.vocabulary import TABLE_STATISTICS
from reportgen.estimators.definition import BY_ORIGIN
from reportgen.estimators.quantity import Quantity
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.estimators.table import TableStatistic
from reportgen.language.phrases import Phrase
from reportgen.model.arithmetic import decimals_of
from reportgen.model.messages import N_
from reportgen.model.values import Text

_OBSERVATIONS = {
    # Translators: This and the next four follow a count, as in "the mean of 60 monthly observations".
    "daily": N_("daily observations"),
    "weekly": N_("weekly observations"),
    "monthly": N_("monthly observations"),
    "quarterly": N_("quarterly observations"),
    "yearly": N_("yearly observations"),
}
_SAMPLINGS = {"last": N_("Each is the last value of its period."), "mean": N_("Each is the mean of its period.")}
_ROUNDED = {
    "mean": N_("The mean, {before}, is rounded to {value} before use."),
    "median": N_("The median, {before}, is rounded to {value} before use."),
}


def provenance(view: View, live: LiveFigure) -> list[Markup]:
    """All of it, with the source."""
    return [*how_found(view, live), *source_note(view, view.source_of(live.quantity))]


def subject(view: View, live: LiveFigure, name: Phrase | None = None) -> Phrase:
    """What a sentence on the figure's origin calls it."""
    if live.quantity.before_floor is not None:
        # Translators: This and the next are the {figure} that opens a sentence, as a quantity's name may be.
        return view.language.phrase("that value")
    return name or view.language.phrase("the figure")


def how_found(
    view: View,
    live: LiveFigure,
    instead: Markup | None = None,
    name: Phrase | None = None,
    spread: str = "",
    is_rounding_told: bool = False,
) -> list[Markup]:
    """`instead` takes the place of the sentence that names the estimator, and `spread` is said before any rounding."""
    quantity, say, figure = live.quantity, view.language.say, subject(view, live, name)
    sentences = list(_raised_to_floor(view, live))
    if origin := BY_ORIGIN[quantity.origin].origins[quantity.origin]:
        sentences.append(instead or say(origin, figure=figure))
    if quantity.peers:
        sentences += _from_peers(view, quantity, live.key[1], figure, instead)
    if quantity.table:
        sentences += _from_table(view, quantity.table, figure)
    if quantity.series:
        sentences += [*_statistic(view, quantity.series, figure), *_observations(view, quantity.series)]
    if quantity.origin == "spreads":
        benchmarks = dict.fromkeys(view.language.name(each.series.benchmark) for each in quantity.walk() if each.series)
        sentences.append(_over(view, view.formats.join(benchmarks)))
    sentences += [Markup("{}").format(spread)] if spread else []
    sentences += _adjustments(view, live, is_rounding_told)
    if quantity.overridden:
        sentences.append(say("The value was set for this trial calculation only."))
    return sentences


def source_note(view: View, source: Text | None) -> list[Markup]:
    return [view.language.say("Source: {source}.", source=view.language.name(source))] if source else []


def data_files(view: View, quantity: Quantity) -> Markup:
    """Where to find the observations behind a figure and its parts."""
    own = [quantity, *(inner for part in quantity.parts for inner in part.walk())]
    files = dict.fromkeys(source.file for each in own if each.series for source in each.series.files)
    files |= dict.fromkeys(f"{each.cell.file} ({each.cell.cell})" for each in own if each.cell)
    files |= dict.fromkeys(file for each in own if each.table for file in each.table.files)
    if not files:
        return Markup()
    return view.language.counted(
        "Data file: {files}.", "Data files: {files}.", len(files), files=view.formats.join(files)
    )


def _from_peers(
    view: View, quantity: Quantity, parameter: str, figure: Phrase, instead: Markup | None
) -> Iterator[Markup]:
    group, taken, counted = view.result.peers, quantity.peers, partial(view.language.counted, figure=figure)
    assert group and taken
    if instead:
        yield instead
    elif taken.count == 1:
        only = next(peer.name for peer in group.included if taken.column in peer.figures)
        yield view.language.say("{figure} is that of a single peer, {name}.", figure=figure, name=only)
    elif taken.statistic == "mean":
        yield counted("{figure} is the mean of {count} peer.", "{figure} is the mean of {count} peers.", taken.count)
    elif taken.statistic == "median":
        yield counted(
            "{figure} is the median of {count} peer.", "{figure} is the median of {count} peers.", taken.count
        )
    elif taken.at is not None:
        yield counted(
            "{figure} is percentile {at} for {count} peer.",
            "{figure} is percentile {at} for {count} peers.",
            taken.count,
            at=view.formats.number(taken.at, decimals_of(taken.at)),
        )
    else:
        yield counted(
            "{figure} is the mean of {count:word} peer, weighted by “{weights}”.",
            "{figure} is the mean of {count:word} peers, weighted by “{weights}”.",
            taken.count,
            weights=view.column_label(str(taken.by), group.columns),
        )
    if taken.column != parameter:
        yield view.language.say(
            "It is taken from the column “{column}” of the peer table.",
            column=view.column_label(taken.column, group.columns),
        )
    lacking = [peer.name for peer in group.included if taken.column not in peer.figures]
    if len(lacking) == 1:
        yield view.language.say("No such figure is available for {name}.", name=lacking[0])
    elif lacking:
        yield counted(
            "The value is missing for {count} peer, which is not counted: {names}.",
            "The value is missing for {count} peers, which are not counted: {names}.",
            len(lacking),
            names=view.formats.join(lacking),
        )


def _from_table(view: View, taken: TableStatistic, figure: Phrase) -> Iterator[Markup]:
    say, table = partial(view.language.say, figure=figure), view.result.tables.get(taken.table)
    if taken.count > 1 or taken.statistic == "count":
        statistic = Markup(say(TABLE_STATISTICS[taken.statistic]).lower())
        yield view.language.counted(
            "It is taken from {count} value ({statistic}).",
            "It is taken from {count} values ({statistic}).",
            taken.count,
            statistic=statistic,
        )
    rows = [view.language.name(table.names.get(name, name) if table else name) for name in taken.row]
    title, row = view.language.name(taken.title), Markup(", ").join(rows)
    if title and row:
        yield say("{figure} is taken from the row “{row}” of the table “{table}”.", row=row, table=title)
    elif title or row:
        yield say("The data is that of “{name}”.", name=title or row)


def _statistic(view: View, series: SeriesEstimate, figure: Phrase) -> Iterator[Markup]:
    say, counted = partial(view.language.say, figure=figure), view.language.counted
    first, last = (view.formats.period(day, series.frequency) for day in (series.first, series.last))
    if series.statistic == "latest":
        yield say("{figure} is the last observation in the period ({last}).", last=last)
    elif series.statistic == "geometric":
        yield say("{figure} is the geometric mean for {first}–{last}.", first=first, last=last)
    elif series.statistic == "arithmetic":
        yield say("{figure} is the arithmetic mean for {first}–{last}.", first=first, last=last)
    elif series.count == 1:
        yield say("{figure} is a single observation ({last}).", last=last)
    else:
        yield say(
            "{figure} is the mean of {count:word} {observations} from {first} to {last}.",
            count=view.language.count(series.count),
            observations=say(_OBSERVATIONS[series.frequency]),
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
            "The observations are forward rates from year {short} to year {long}, "
            "implied by the yields at those two maturities.",
            short=short,
            long=long,
        )
    if series.benchmark:
        yield _over(view, view.language.name(series.benchmark))


def _over(view: View, benchmark: str) -> Markup:
    return view.language.say("The values are measured in excess of a benchmark: {benchmark}.", benchmark=benchmark)


def _raised_to_floor(view: View, live: LiveFigure) -> Iterator[Markup]:
    """It comes first, since what follows is true of the value before the floor."""
    quantity = live.quantity
    if quantity.floor is not None and quantity.before_floor is not None:
        floor, before = view.figures.exactly(quantity, quantity.floor), precisely(view, quantity, quantity.before_floor)
        words = view.language.say(
            "The floor of {floor} applies. The value before the floor is {before}.", floor=floor, before=before
        )
        yield disclosing(live, "floor", words)


def _adjustments(view: View, live: LiveFigure, is_rounding_told: bool) -> Iterator[Markup]:
    say, quantity = view.language.say, live.quantity
    if quantity.minimum_years:
        yield view.language.counted(
            "A bond counts only while it has at least {count} year left to maturity.",
            "A bond counts only while it has at least {count} years left to maturity.",
            quantity.minimum_years,
        )
    if quantity.omitted:
        yield say("Bonds without a quote that counts are left out: {names}.", names=view.formats.join(quantity.omitted))
    if quantity.floor is not None and quantity.before_floor is None:
        floor = view.figures.exactly(quantity, quantity.floor)
        yield disclosing(
            live, "floor", say("The value is subject to a floor of {floor}, which does not bind.", floor=floor)
        )
    if quantity.unrounded is not None and quantity.unrounded != quantity.value and not is_rounding_told:
        before = precisely(view, quantity, quantity.unrounded)
        value = view.formats.value(quantity.value, quantity.unit, quantity.rounding or 0)
        if view.selection.is_idle(live.key[1]):
            words = say("The value is rounded from {before} to {value}.", before=before, value=value)
        elif (taken := quantity.peers) and taken.count > 1 and taken.statistic in _ROUNDED and quantity.floor is None:
            words = say(_ROUNDED[taken.statistic], before=before, value=value)
        else:
            words = say("The value is rounded from {before} to {value} before use.", before=before, value=value)
        yield disclosing(live, "rounding", words)
    if quantity.low is not None and quantity.high is not None:
        low, high = view.figures.ends(live, Ends(low=quantity.low, high=quantity.high))
        yield say("The low value is {low}, and the high value is {high}.", low=low, high=high)
        if quantity.floor is not None and quantity.low < quantity.floor:
            yield say("The low calculation uses the floor instead.")
