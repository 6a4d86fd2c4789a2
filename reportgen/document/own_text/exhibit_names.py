"""What a Markdown file can call besides figures: table(), chart(), equation(), caption() and ref()."""

from dataclasses import dataclass
from functools import partial

from markupsafe import Markup

from reportgen import limits
from reportgen.calculation.records import Peer
from reportgen.case.facts import KINDS
from reportgen.document.exhibits.library import CHARTS, TABLES, ExhibitLibrary, Subject
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.names import Members, Names, pick, reference
from reportgen.document.own_text.sandbox import Mistake, Name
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
        self._blocks = 0

    def root(self, file: str) -> Name:
        members: Members = {
            "kind": lambda: Name(choices=KINDS, subject=self._kind),
            "table": lambda: Name(call=partial(self._exhibit, "table")),
            "chart": lambda: Name(call=partial(self._exhibit, "chart")),
            "equation": lambda: Name(call=self._equation),
            "caption": lambda: Name(call=lambda title, name="": Name(Caption(str(title), slug(name)), is_block=True)),
            "ref": lambda: Name(call=lambda target: Name(reference(target, file))),
        }
        return Name(members={**self._figures.members, **members})

    def _exhibit(self, kind: str, name: object, of: object = None) -> Name:
        self._blocks += 1
        if self._blocks > limits.TEXT_BLOCKS:
            raise Mistake(f"the texts are over the limit of {limits.TEXT_BLOCKS} tables and charts. Remove some.")
        entries, place = (TABLES, self._exhibits.table) if kind == "table" else (CHARTS, self._exhibits.chart)
        name = pick(name.replace("_", "-") if isinstance(name, str) else name, entries, kind)
        if exhibit := place(name, self._subject(entries[name].needs, of, f'{kind}("{name}", ')):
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
