"""Tables of the parameters and of what each is made from."""

from collections.abc import Iterator

from markupsafe import Markup

from reportgen.calculation.scenario import Scenario
from reportgen.document.adjustments import disclosing, precisely
from reportgen.document.exhibits.table import MISSING, Row, Table
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.prose import Prose
from reportgen.document.view import View
from reportgen.document.vocabulary import FREQUENCIES, STATISTICS
from reportgen.estimators.peers import PeerStatistic
from reportgen.estimators.series.record import SeriesEstimate
from reportgen.language.language import qualified
from reportgen.model.arithmetic import decimals_of


def _scenario_heading(view: View, scenario: Scenario) -> Markup:
    label = view.figures.scenario_label(scenario)
    return view.language.say("{scenario} (in real terms)", scenario=label) if scenario.terms == "real" else label


def scenario_headings(view: View) -> list[Markup]:
    """The head of each scenario's column. A lone scenario needs no name."""
    scenarios = list(view.result.scenarios.values())
    if len(scenarios) == 1 and scenarios[0].terms != "real":
        return [view.language.say("Value")]
    if len(scenarios) == 1 and not scenarios[0].label:
        return [view.language.say("{scenario} (in real terms)", scenario=view.language.say("Value"))]
    return [_scenario_heading(view, each) for each in scenarios]


def _side_by_side(view: View, names: list[str]) -> tuple[list[Markup], list[Row]]:
    say, figures, scenarios = view.language.say, view.figures, list(view.result.scenarios.values())

    def cell(scenario: Scenario, name: str) -> object:
        if scenario.combines and name not in scenario.stated and not view.result.record(name).family:
            return ""
        return figures.of(scenario, name) if view.selection.applies(scenario, name) else MISSING

    is_rounded = any(rate.figure.text != figures.of(rate.scenario, rate.scenario.headline).text for rate in view.rates)
    headlines = {
        name for rate in view.rates for name in rate.scenario.stated if not is_rounded or name != rate.scenario.headline
    }
    rows = [
        Row(
            [figures.label(name) + "*" * view.selection.is_idle(name), figures.symbol(name)]
            + [cell(scenario, name) for scenario in scenarios],
            "key" if name in headlines else "",
        )
        for name in names
    ]
    if is_rounded:
        rates = {rate.scenario.name: rate.figure for rate in view.rates}
        rows.append(Row([say("The rate, rounded"), "", *(rates.get(each.name, "") for each in scenarios)], "key"))
    return [say("Parameter"), say("Symbol"), *scenario_headings(view)], rows


def parameters(view: View) -> Table:
    say = view.language.say
    has_idle = any(map(view.selection.is_idle, view.selection.shown))
    notes = [Markup("* ") + say("Shown for information. It does not enter the result.")] if has_idle else []
    return Table(say("Parameters and result"), *_side_by_side(view, view.selection.shown), notes)


def key_figures(view: View) -> Table:
    """The short form, for a single page."""
    selection, costs = view.selection, filter(view.selection.is_used, ("cost_of_equity", "cost_of_debt"))
    wanted = {*selection.inputs, *costs, *(name for rate in view.rates for name in rate.scenario.stated)}
    head, rows = _side_by_side(view, [name for name in view.selection.shown if name in wanted])
    rows = [Row([row.cells[0], *row.cells[2:]], row.style) for row in rows]
    return Table(view.language.say("Parameters and result"), [head[0], *head[2:]], rows)


def updates(view: View) -> Table:
    say, prose, rows = view.language.say, Prose(view), []
    variants = [variant for name in view.selection.inputs for variant in view.variants(name)]
    is_told = any(variant.figure.quantity.fixed or variant.figure.quantity.update for variant in variants)
    for variant in variants:
        live, quantity = variant.figure, variant.figure.quantity
        status = (
            say("Fixed") if quantity.fixed else prose.inline(quantity.update) or (say("Not fixed") if is_told else "")
        )
        if quantity.fixed and (revision := view.revision(variant)):
            status = say("Fixed; revised from {value} in {year}", value=revision[0], year=revision[1])
        label = qualified(live.label, variant.label)
        source = view.language.name(view.source_of(quantity))
        rows.append(Row([label, view.figures.symbol(quantity.name), live, status, source]))
    head = [say("Parameter"), say("Symbol"), say("Value"), say("Fixed or updated"), say("Source")]
    return Table(say("The parameters and their values"), head, rows).without_empty_columns()


def window(view: View, live: LiveFigure) -> Markup:
    assert live.quantity.series
    series = live.quantity.series
    first, last = (view.formats.period(day, series.frequency) for day in (series.first, series.last))
    if first == last or series.frequency == "yearly":
        return Markup("–").join(dict.fromkeys((first, last)))
    return view.language.say("{first} to {last}", first=first, last=last)


def statistic_name(view: View, taken: PeerStatistic) -> Markup:
    name = view.language.say(STATISTICS[taken.statistic])
    return name if taken.at is None else name + f" {view.formats.number(taken.at, decimals_of(taken.at))}"


def _basis(view: View, part: LiveFigure) -> Markup:
    quantity, say = part.quantity, view.language.say
    facts: list[str] = []
    if quantity.series:
        facts.append(window(view, part))
    elif quantity.peers:
        facts.append(say("Peer group") + ": " + statistic_name(view, quantity.peers).lower())
    elif len(quantity.parts) > 1 or quantity.is_derived:
        facts += [view.equations.general_text(str(quantity.formula))] if quantity.is_derived else []
        facts.append(view.equations.filled_text(part, with_answer=False))
    elif quantity.parts:
        facts.append(view.figures.parts(part)[0].label)
    if quantity.before_floor is not None:
        before = precisely(view, quantity, quantity.before_floor)
        facts.append(disclosing(part, "floor", say("raised to the floor from {before}", before=before)))
    if quantity.unrounded is not None and quantity.unrounded != quantity.value:
        before = precisely(view, quantity, quantity.unrounded)
        facts.append(disclosing(part, "rounding", say("rounded from {before}", before=before)))
    facts += filter(None, [view.language.name(quantity.source), Prose(view).inline(quantity.note or quantity.reason)])
    return Markup("; ").join(facts)


def _part_rows(view: View, live: LiveFigure) -> Iterator[Row]:
    for part in view.figures.parts(live):
        weight = part.quantity.weight
        yield Row([part.label, _basis(view, part), view.figures.like(weight, weight.value) if weight else "", part])
        if part.quantity.origin != "price_index":
            yield from (
                Row([inner.label, _basis(view, inner), "", inner], "inner") for inner in view.figures.parts(part)
            )


def parts(view: View, live: LiveFigure) -> Table | None:
    say, evidence = view.language.say, view.figures.evidence(live)
    quantity = evidence.quantity
    if not quantity.parts:
        return None
    totals = {
        "sum": say("Sum"),
        "weighted": say("Weighted mean"),
        "earnings_yield": say("Result"),
        "market_return": say("Result"),
    }
    total = Row(
        [totals.get(quantity.origin, say("Mean")), "", "", view.figures.like(quantity, quantity.computed)], "key"
    )
    head = [say("Year") if quantity.origin == "yearly" else say("Component"), say("Basis"), say("Weight"), say("Value")]
    caption = say("{parameter}: how the figure is made up", parameter=live.label)
    return Table(caption, head, [*_part_rows(view, evidence), total]).without_empty_columns()


def bonds(view: View, live: LiveFigure) -> Table | None:
    say, series = view.language.say, view.figures.evidence(live).quantity.series
    if not series or not series.bonds:
        return None
    frequency = "daily" if series.sampling else series.frequency
    rows = [
        Row([bond.name, *(view.formats.period(day, frequency) for day in (bond.first, bond.last))])
        for bond in series.bonds
    ]
    caption = say("{parameter}: the bond in use at each time", parameter=live.label)
    return Table(caption, [say("Bond"), say("First observation"), say("Last observation")], rows)


def with_series(view: View, live: LiveFigure) -> Iterator[tuple[LiveFigure, SeriesEstimate]]:
    """The levels of a price index are no estimates in themselves."""
    if live.quantity.series:
        yield live, live.quantity.series
    for part in view.figures.parts(live) if live.quantity.origin != "price_index" else ():
        yield from with_series(view, part)


def estimates(view: View) -> Table | None:
    say, rows = view.language.say, []
    for variant in (variant for name in view.selection.discussed for variant in view.variants(name)):
        outer = qualified(variant.figure.label, variant.label)
        evidence = view.figures.evidence(variant.figure)
        for live, series in with_series(view, evidence):
            label = outer if live is evidence else outer + ": " + live.label
            facts = [window(view, live), say(FREQUENCIES[series.frequency]), view.formats.number(series.count)]
            rows.append(Row([label, *facts, view.figures.like(live.quantity, live.quantity.computed)]))
    head = [say("Parameter"), say("Period"), say("Frequency"), say("Observations"), say("Estimate")]
    return Table(say("Estimates from time series"), head, rows) if rows else None
