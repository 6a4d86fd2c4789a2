"""Charts of the rate: what it is made of, how it moves, and how it compares."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.records import Analysis, Comparison, Point, Step
from reportgen.document.changes import earlier_kind, step_label
from reportgen.document.exhibits.analysis_tables import history_notes, period_label, titled
from reportgen.document.exhibits.chart import Bar, Bars, Chart, Columns, DataChart, Level, Span, Tornado
from reportgen.document.exhibits.peer_tables import our_name, row_name
from reportgen.document.provenance import source_note
from reportgen.document.view import Rate, View
from reportgen.language.language import plain

_MOST_COLUMNS = 8


def _total(view: View, rate: Rate, label: Markup, value: Decimal) -> Bar:
    return Bar(plain(label), 0, float(value), view.percent(rate, value), is_strong=True)


def _steps(view: View, rate: Rate, steps: Sequence[Step], label: Callable[[Step], Markup]) -> list[Bar]:
    return [
        Bar(plain(label(step)), float(step.start), float(step.end), view.difference(rate, step.shown)) for step in steps
    ]


def _listed(bars: Sequence[Bar]) -> str:
    return "; ".join(f"{bar.label} {bar.text}" for bar in bars)


def _shared(view: View, levels: Callable[[Analysis], Iterable[Decimal]]) -> Span | None:
    """The rates of one document share a scale."""
    found = [float(level) for rate in view.rates for level in levels(rate.analysis)]
    return (min(found), max(found)) if found and len(view.rates) > 1 else None


def _made_of(analysis: Analysis) -> list[Decimal]:
    return [level for step in analysis.make_up for level in (step.start, step.end)]


def _bridged(analysis: Analysis) -> list[Decimal]:
    return [level for step in (analysis.change.steps if analysis.change else ()) for level in (step.start, step.end)]


def _tried(analysis: Analysis) -> list[Decimal]:
    return [point.rate for row in analysis.one_way for point in (row.down, row.up) if point]


def make_up(view: View, rate: Rate) -> Chart | None:
    say = view.language.say
    if not rate.analysis.make_up:
        return None
    labels = {"equity": say("Equity, after tax"), "debt": say("Debt, after tax"), "tax_rate": say("Tax")}
    labels |= {"equity_vanilla": say("Equity"), "debt_vanilla": say("Debt"), "rounding": say("Rounding")}
    parts = [step for step in rate.analysis.make_up if step.is_visible]
    steps = _steps(view, rate, parts, lambda step: labels.get(step.name) or view.figures.label(step.name))
    total = _total(view, rate, rate.figure.label, rate.figure.quantity.value)
    alt = say(
        "The rate of {rate} is made up of these parts, in percentage points: {parts}.",
        rate=total.text,
        parts=_listed(steps),
    )
    note = say("The parts are in percentage points, rounded so that they add up.")
    return Chart(
        titled(say("Composition of the rate"), rate),
        alt,
        Bars((*steps, total), joined=True, span=_shared(view, _made_of)),
        (note,),
    )


def waterfall(view: View, rate: Rate) -> Chart | None:
    say, change = view.language.say, rate.analysis.change
    if not change or not change.visible_steps:
        return None
    ends = [say("Previous ({year})", year=change.year), say("New ({year})", year=view.result.decision.year)]
    if kinds := earlier_kind(view, rate):
        ends = [Markup("{}: {}").format(*each) for each in zip(ends, kinds, strict=True)]
    old, new = _total(view, rate, ends[0], change.old), _total(view, rate, ends[1], change.new)
    steps = _steps(view, rate, change.visible_steps, lambda step: step_label(view, step, change))
    alt = say(
        "From {old} to {new}, by these steps in percentage points: {parts}.",
        old=old.text,
        new=new.text,
        parts=_listed(steps),
    )
    note = say("The parts are in percentage points, rounded so that they add up.")
    return Chart(
        titled(say("From the previous rate to the new one"), rate),
        alt,
        Bars((old, *steps, new), joined=True, span=_shared(view, _bridged)),
        (note,),
    )


def tornado(view: View, rate: Rate) -> Chart | None:
    say, base = view.language.say, rate.figure.quantity.value

    def level(point: Point | None) -> Level | None:
        return Level(float(point.rate), view.percent(rate, point.rate)) if point else None

    moving = [row for row in rate.analysis.one_way if any(point and point.change for point in (row.down, row.up))]
    if not moving:
        return None
    rows = tuple((plain(view.figures.label(row.parameter)), level(row.down), level(row.up)) for row in moving)
    ends = sorted(end for end in rows[0][1:] if end)
    alt = say(
        "Largest effect: {parameter}, which moves the rate to {rates}.",
        parameter=rows[0][0],
        rates=view.formats.join(end.text for end in ends),
    )
    shape = Tornado(
        Level(float(base), view.percent(rate, base)),
        rows,
        (plain(say("Lower value")), plain(say("Higher value"))),
        _shared(view, _tried),
    )
    return Chart(titled(say("The parameters ranked by their effect on the rate"), rate), alt, shape)


def history(view: View) -> Chart | None:
    say, rates = view.language.say, view.result.history
    if not rates:
        return None
    bars = tuple(
        Bar(plain(period_label(view, each)), 0, float(each.value), view.as_stated(each.value), each.is_current)
        for each in rates
    )
    is_yearly = 3 < len(rates) <= _MOST_COLUMNS and all(bar.label.isdecimal() for bar in bars)
    alt = say("The rate year by year: {parts}.", parts=_listed(bars))
    return Chart(
        say("Development of the rate"), alt, Columns(bars) if is_yearly else Bars(bars), tuple(history_notes(view))
    )


def comparison(view: View, comparison: Comparison, column: str | None = None) -> Chart | None:
    """Of the rate, unless another column is named."""
    say, key = view.language.say, column or view.compared_rate(comparison)
    if not key or not (statistics := comparison.columns[key].statistics):
        return None
    rank, unit, decimals = comparison.ranks[key], comparison.columns[key].unit, comparison.columns[key].decimals

    def bar(label: Markup, value: Decimal, is_ours: bool = False) -> Bar:
        return Bar(plain(label), 0, float(value), view.formats.value(value, unit, decimals), is_ours)

    ours = bar(our_name(view, comparison), rank.ours, is_ours=True)
    bars = [bar(row_name(view, comparison, row), row.figures[key]) for row in comparison.rows if key in row.figures]
    median = view.formats.value(statistics.median, unit, decimals)
    shape = Bars(
        tuple(sorted([ours, *bars], key=lambda each: -each.end)),
        references=(Level(float(statistics.median), plain(say("Median") + f" {median}")),),
    )
    alt = say("The value here is {rate}, and the median of the others is {median}.", rate=ours.text, median=median)
    caption = say("{parameter} in comparison", parameter=view.column_label(key, comparison.columns))
    is_real = comparison.terms == "real" and key == view.compared_rate(comparison)
    notes = [*source_note(view, comparison.source), *[say("The rates are in real terms.")] * is_real]
    return DataChart(caption, alt, shape, tuple(notes), is_percent=unit == "percent")
