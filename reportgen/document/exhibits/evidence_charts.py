"""Charts of the data behind a parameter: peers, time series and regressions."""

from datetime import date

from reportgen.calculation.records import Peer
from reportgen.document.exhibits.chart import Bar, Bars, Chart, Level, Line, Lines, Scatter
from reportgen.document.exhibits.parameter_tables import statistic_name, window
from reportgen.document.figures import LiveFigure
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.language.language import plain
from reportgen.model.values import Points

_MOST_LABELLED_LINES = 10


def _floats(points: Points) -> tuple[tuple[date, float], ...]:
    return tuple((day, float(value)) for day, value in points)


def peers(view: View, live: LiveFigure) -> Chart | None:
    say, group, quantity = view.language.say, view.result.peers, view.figures.evidence(live).quantity
    if not group or not (taken := quantity.peers):
        return None
    column = group.columns[taken.column]
    values = sorted(
        ((p.figures[taken.column], p.name) for p in group.included if taken.column in p.figures),
        key=lambda each: -each[0],
    )
    bars = tuple(
        Bar(name, 0, float(value), view.formats.value(value, column.unit, column.decimals)) for value, name in values
    )
    name = plain(statistic_name(view, taken)) + ":" * (taken.at is not None)
    shown = view.figures.like(
        quantity, quantity.computed, view.statistic_decimals(taken.column, column, quantity.computed)
    )
    level = Level(float(quantity.computed), f"{name} {shown}")
    alt = say(
        "The values range from {low} ({lowest}) to {high} ({highest}). {level}.",
        low=bars[-1].text,
        lowest=bars[-1].label,
        high=bars[0].text,
        highest=bars[0].label,
        level=level.text,
    )
    if bars[0].text == bars[-1].text:
        alt = say("Every peer that is counted has the value {value}.", value=bars[0].text)
    caption = say("{parameter} in the peer group", parameter=view.column_label(taken.column, group.columns))
    notes = source_note(view, group.source)
    if group.source and any(taken.column in peer.derived for peer in group.included):
        notes = [say("Source: {source}; own calculations.", source=view.language.name(group.source))]
    return Chart(caption, alt, Bars(bars, level), tuple(notes))


def sharing_series(view: View, live: LiveFigure) -> list[LiveFigure]:
    """The figures of its parameter that are taken from the same observations, in the document's order."""
    own = view.figures.evidence(live).quantity.series
    wholes = [view.figures.evidence(variant.figure) for variant in view.variants(live.key[1])]
    return [
        each
        for whole in wholes
        for each in (whole, *view.figures.parts(whole))
        if own
        and (other := each.quantity.series)
        and (other.drawn, other.first, other.last) == (own.drawn, own.first, own.last)
    ]


def _level(view: View, live: LiveFigure) -> Level:
    say, quantity = view.language.say, live.quantity
    assert quantity.series
    names = {"latest": say("Last observation"), "geometric": say("Geometric mean")}
    name = names.get(quantity.series.statistic, say("Mean"))
    return Level(float(quantity.computed), f"{plain(name)} {view.figures.like(quantity, quantity.computed)}")


def series(view: View, live: LiveFigure) -> Chart | None:
    say, evidence = view.language.say, view.figures.evidence(live)
    quantity, found = evidence.quantity, evidence.quantity.series
    if not found or len(found.drawn) < 2:
        return None
    lines = [Line(plain(say("Observations")), _floats(found.drawn))]
    if rolling := tuple(point for point in found.rolling if point[0] >= found.drawn[0][0]):
        lines.append(Line(plain(say("Rolling mean")), _floats(rolling), is_strong=True))
    level, sharing = _level(view, evidence), sharing_series(view, live)
    others = tuple(other for other in dict.fromkeys(_level(view, each) for each in sharing) if other != level)
    low, high = (view.figures.like(quantity, pick(value for _, value in found.drawn)) for pick in (min, max))
    alt = say(
        "The series moves between {low} and {high}. {level} ({period}).",
        low=low,
        high=high,
        level=level.text,
        period=window(view, evidence),
    )
    shape = Lines(tuple(lines), view.formats, quantity.unit == "percent", (found.first, found.last), level, others)
    notes = [say("The shaded area is the period in use.")] if found.first < found.last else []
    label = view.figures.label(live.key[1]) if others else live.label
    return Chart(
        say("{parameter}: the series", parameter=label), alt, shape, (*notes, *source_note(view, quantity.source))
    )


def scatter(view: View, peer: Peer) -> Chart | None:
    say, fit, group = view.language.say, peer.regression, view.result.peers
    if not fit or not fit.drawn or not group or not group.betas:
        return None
    slope = view.formats.number(fit.plain_beta, 2)
    shape = Scatter(
        tuple((index, share) for _, index, share in fit.drawn),
        view.formats,
        float(fit.intercept),
        Level(float(fit.plain_beta), plain(say("Slope {value}", value=slope))),
        plain(say("Return on the index")),
        plain(say("Return on the share")),
    )
    alt = say(
        "The fitted line has a slope of {slope}, and the correlation is {correlation}.",
        slope=slope,
        correlation=view.formats.number(fit.correlation, 2),
    )
    notes = [say("The slope is the beta before the Dimson adjustment.")] if group.betas.dimson else []
    return Chart(
        say("{company}: returns against the index", company=peer.name),
        alt,
        shape,
        (*notes, *source_note(view, group.betas.source)),
    )


def rolling_betas(view: View) -> Chart | None:
    say, group = view.language.say, view.result.peers
    if not group or not (method := group.betas) or not method.rolling_years or len(method.rolling_mean) < 2:
        return None
    fitted = [
        (peer.name, peer.regression.rolling) for peer in group.included if peer.regression and peer.regression.rolling
    ]
    lines = [Line(name if len(fitted) <= _MOST_LABELLED_LINES else "", _floats(points)) for name, points in fitted]
    lines.append(Line(plain(say("Mean")), _floats(method.rolling_mean), is_strong=True))
    first, last = (view.formats.number(method.rolling_mean[index][1], 2) for index in (0, -1))
    alt = say("The mean of the raw betas starts at {first} and ends at {last}.", first=first, last=last)
    note = view.language.counted(
        "Each point rests on {count} year of returns.",
        "Each point rests on {count} years of returns.",
        method.rolling_years,
    )
    return Chart(
        say("Rolling betas"), alt, Lines(tuple(lines), view.formats, False), (note, *source_note(view, method.source))
    )
