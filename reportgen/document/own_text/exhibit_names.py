"""What a Markdown file can call besides figures: table(), chart(), equation(), caption() and ref()."""

from dataclasses import dataclass, replace

from markupsafe import Markup

from reportgen import limits
from reportgen.calculation.records import Peer
from reportgen.case.facts import KINDS
from reportgen.case.named.library import SUPPLIED
from reportgen.document.exhibits import rate_charts
from reportgen.document.exhibits.library import CHARTS, TABLES, ExhibitLibrary, Subject
from reportgen.document.exhibits.side_by_side import difference
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.data_names import CHART_KINDS, DataNames, title_of
from reportgen.document.own_text.names import Members, Names, reference
from reportgen.document.own_text.sandbox import Mistake, Name, pick
from reportgen.document.slugs import slug
from reportgen.document.view import Rate, View
from reportgen.model.expression import parse


@dataclass(frozen=True)
class Caption:
    """The title and name of the user's table that follows."""

    title: str
    id: str

    def __html__(self) -> Markup:
        return Markup()


class ExhibitNames:
    def __init__(self, view: View, exhibits: ExhibitLibrary, kind: str) -> None:
        self._view, self._exhibits, self._kind = view, exhibits, kind
        self._figures = Name(members=Names(view).members())
        self._data, self._blocks = DataNames(view), 0

    def root(self, file: str) -> Name:
        members: Members = {
            "kind": lambda: Name(choices=KINDS, subject=self._kind),
            "table": lambda: Name(call=self._table),
            "chart": lambda: Name(call=self._chart),
            "equation": lambda: Name(call=self._equation),
            "caption": lambda: Name(call=lambda title, name="": Name(Caption(str(title), slug(name)), is_block=True)),
            "ref": lambda: Name(call=lambda target: Name(reference(target, file))),
        }
        return Name(members={**self._figures.members, **members})

    def _count(self) -> None:
        self._blocks += 1
        if self._blocks > limits.TEXT_BLOCKS:
            raise Mistake(f"the texts are over the limit of {limits.TEXT_BLOCKS} tables and charts. Remove some.")

    def _table(
        self,
        name: object,
        of: object = None,
        less: object = None,
        *,
        columns: object = None,
        highlight: object = None,
        title: object = None,
        transpose: object = False,
        id: object = None,
    ) -> Name:
        self._count()
        if self._data.has(name) or (name in SUPPLIED and any((columns, highlight, title, transpose))):
            table = self._data.table(name, columns, highlight, title, transpose)
            return Name(self._exhibits.set_table(table, slug(id) if id else slug("table", name)), is_block=True)
        if name == "difference":
            scenarios = self._view.result.scenarios
            first, second = (scenarios[pick(each, scenarios, "scenario")] for each in (of, less))
            table = difference(self._view, first, second)
            return Name(
                self._exhibits.set_table(
                    replace(table, caption=title_of(title) or table.caption), slug(id or "table difference")
                ),
                is_block=True,
            )
        if any((less, columns, highlight, title, transpose, id)) and isinstance(name, str) and name in TABLES:
            raise Mistake("only a table under [tables] takes such options. Remove them.")
        return self._built_in("table", name, of)

    def _chart(self, name: object, of: object = None, **options: object) -> Name:
        self._count()
        own = options.pop("id", None)
        if name == "bars" or name == "lines" or (name == "scatter" and options):
            chart = self._data.chart(str(name), of, options)
            return Name(self._exhibits.set_chart(chart, slug(own) if own else slug("chart", of)), is_block=True)
        if name == "comparison" and isinstance(of, Name) and isinstance(of.subject, LiveFigure):
            return self._by_country(of.subject, options.pop("number", None), own)
        if options or own:
            raise Mistake("only bars, lines and scatter take such options. Remove them.")
        return self._built_in("chart", name, of)

    def _by_country(self, live: LiveFigure, number: object, own: object) -> Name:
        for at, comparison in enumerate(self._view.result.comparisons, 1):
            keys = [key for key, rank in comparison.ranks.items() if rank.quantity == live.quantity.name]
            if keys and number in (None, at) and (chart := rate_charts.comparison(self._view, comparison, keys[0])):
                identifier = slug(own) if own else slug("chart comparison", live.quantity.name)
                return Name(self._exhibits.set_chart(chart, identifier), is_block=True)
        raise Mistake(f"no comparison has a column of {live.quantity.name} in the same terms. Add it to the file.")

    def _built_in(self, kind: str, name: object, of: object) -> Name:
        entries, place = (TABLES, self._exhibits.table) if kind == "table" else (CHARTS, self._exhibits.chart)
        own = dict.fromkeys(CHART_KINDS if kind == "chart" else ["difference", *self._view.result.tables])
        name = pick(name.replace("_", "-") if isinstance(name, str) else name, {**entries, **own}, kind)
        if name in entries and (exhibit := place(name, self._subject(entries[name].needs, of, f'{kind}("{name}", '))):
            return Name(exhibit, is_block=True)
        raise Mistake(f'this case has no data for the {kind} "{name}". Add the data, or remove the {kind}.')

    def _subject(self, needs: str | None, given: object, start: str) -> Subject:
        rates, comparisons = self._view.rates, self._view.result.comparisons
        if needs is None:
            if given is not None:
                raise Mistake(f"it needs nothing but its name. Write {start.removesuffix(', ')}).")
            return None
        if needs == "comparison":
            numbered = {str(number): each for number, each in enumerate(comparisons, 1)}
            return numbered[pick(str(1 if given is None else given), numbered, "comparison")]
        if needs == "rate" and given is None and len(rates) == 1:
            return rates[0]
        if isinstance(given, str):
            finder = {"rate": "scenario", "peer": "peer"}.get(needs)
            given = (
                call(given) if finder and (call := self._figures.member(finder).call) else self._figures.member(given)
            )
        subject = given.subject if isinstance(given, Name) else None
        wanted, example = {
            "rate": (Rate, f'"{rates[0].scenario.name}"'),
            "parameter": (LiveFigure, "gearing"),
            "peer": (Peer, '"Company name"'),
        }[needs]
        if not isinstance(subject, Rate | LiveFigure | Peer) or not isinstance(subject, wanted):
            raise Mistake(f"say which {needs} it is for, as in {start}{example}).")
        return subject

    def _equation(self, of: object, filled: object = False) -> Name:
        live = self._subject("parameter", of, "equation(")
        if not isinstance(live, LiveFigure) or not live.quantity.is_derived or not live.quantity.formula:
            raise Mistake("the figure is not derived by a formula, so it has no equation. Name one that is.")
        equations, name = self._view.equations, live.key[1]
        if filled is True:
            return Name(Markup('<div class="equation">{}</div>').format(equations.filled(live)), is_block=True)
        math = equations.general(name, parse(live.quantity.formula))
        return Name(
            Markup('<div class="equation numbered" id="{}">{}</div>').format(slug("equation", name), math),
            is_block=True,
        )
