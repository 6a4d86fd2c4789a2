"""The figures that a text can name. docs/text.md lists them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from markupsafe import Markup

from reportgen.calculation.records import Change, Column, Peer, PeerGroup
from reportgen.calculation.scenario import Scenario
from reportgen.document.draft_view import DraftView, as_drafted
from reportgen.document.exhibits.draft_table import from_draft
from reportgen.document.figures import LiveFigure
from reportgen.document.own_text.data_names import DataNames
from reportgen.document.own_text.sandbox import Mistake, Name, pick
from reportgen.document.slugs import slug
from reportgen.document.view import Rate, View
from reportgen.model.arithmetic import decimals_of
from reportgen.model.quantities import QUANTITIES
from reportgen.model.units import Unit

Members = dict[str, Callable[[], Name]]
_DIRECTIONS = ("rose", "fell", "unchanged")


def reference(target: object, place: str = "") -> Markup:
    """The number of a section, table, figure or equation. Numbering fills it in."""
    return Markup('<a data-ref="{}" data-place="{}"></a>').format(slug(target), place)


class Names:
    def __init__(self, view: View) -> None:
        self.view, self.result = view, view.result
        # The figures may be the draft's, but the facts are always today's.
        self._today = view.today if isinstance(view, DraftView) else view
        self._is_draft = self._today is not view

    def members(self) -> Members:
        view, result, today = self.view, self.result, self._today.result
        decision, consultation = today.decision, today.consultation
        scenarios = {name: partial(self._scenario, each) for name, each in result.scenarios.items()}
        days = {"date": decision.date, "applies_from": decision.applies_from, "applies_to": decision.applies_to}
        days |= {"consultation_date": consultation.date, "deadline": consultation.deadline}
        data = DataNames(view)
        return {
            # First, since a case may have a scenario or a working of the same name.
            "draft": self._draft,
            "since_draft": partial(self._of_only_rate, "since_draft"),
            **{name: partial(self._not_in_draft, name) for name in (*today.records, *today.scenarios)},
            "cell": lambda: Name(call=lambda table, row, column: data.cell(self._number, table, row, column)),
            "statistic": lambda: Name(
                call=lambda table, column, name: data.statistic(self._number, table, column, name)
            ),
            **scenarios,
            **{name: partial(self._quantity, name) for name in (*QUANTITIES, *result.records)},
            **{name: partial(self._day, name, day) for name, day in days.items()},
            **{name: partial(self._of_only_rate, name) for name in ("rate", "previous", "change")},
            "authority": lambda: Name(self._today.authority),
            "year": lambda: Name(decision.year),
            "scenario": lambda: Name(call=lambda name: scenarios[pick(name, scenarios, "scenario")]()),
            "peers": self._peers,
            "peer": lambda: Name(call=self._peer),
        }

    def _draft(self) -> Name:
        if not self._today.result.draft:
            raise Mistake("no draft is frozen. Store its figures with reportgen freeze, or remove this here.")
        return Name(members=Names(as_drafted(self._today)).members())

    def _not_in_draft(self, name: str) -> Name:
        raise Mistake(
            f"the draft had no {name}. Remove it here, or type the figure: a respondent's comment quotes the draft."
        )

    def _number(
        self,
        value: Decimal,
        unit: Unit | None,
        usual: int,
        live: LiveFigure | None = None,
        members: Members | None = None,
    ) -> Name:
        def shown(decimals: object) -> object:
            if not isinstance(decimals, int) or not 0 <= decimals <= 10:
                raise Mistake("decimals must be a whole number from 0 to 10.")
            text = self.view.formats.value(value, unit, decimals)
            return replace(live, text=text) if live else text

        members = dict(members or {})
        if unit == "percent":
            members["points"] = lambda: self._number(value, "number", usual)
            members["bp"] = lambda: self._number(value.scaleb(2), "number", max(0, usual - 2))
        return Name(
            shown(usual), members, lambda decimals: Name(shown(decimals)), subject=None if self._is_draft else live
        )

    def _day(self, name: str, day: date | None) -> Name:
        if not day:
            raise Mistake(f"the case has no {name.replace('_', ' ')}. Add it to case.toml.")
        return Name(self.view.formats.day(day))

    def _ends(self, live: LiveFigure, decimals: int) -> Members:
        """A figure that does not move with the range has its one value at both ends."""
        found, quantity = live.scenario.range, live.quantity
        if not found or live.key[2:] not in ((), ("estimate",)):
            return {}
        ends = (found.estimates if live.key[2:] else found.quantities).get(live.key[1])
        typed = [min(decimals_of(each), 4) for each in (quantity.low, quantity.high) if each is not None]
        return {
            end: partial(
                self._number, getattr(ends, end) if ends else quantity.value, quantity.unit, max([decimals, *typed])
            )
            for end in ("low", "high")
        }

    def _figure(self, live: LiveFigure) -> Name:
        view, quantity = self.view, live.quantity
        members: Members = {"label": lambda: Name(live.label)}
        members["unrounded"] = lambda: self._number(quantity.computed, quantity.unit, quantity.decimals)
        members |= self._ends(live, quantity.decimals)
        if source := view.source_of(quantity):
            members["source"] = lambda: Name(view.language.name(source))
        if estimate := view.figures.estimate(live):
            members["estimate"] = partial(self._figure, estimate)
        if parts := view.figures.parts(live):
            by_number = {str(number): part for number, part in enumerate(parts, 1)}
            members["part"] = lambda: Name(
                call=lambda number: self._figure(by_number[pick(str(number), by_number, "part")])
            )
        if counted := quantity.series or quantity.peers or quantity.table:
            members["count"] = lambda: Name(view.formats.number(counted.count))
        elif parts:
            members["count"] = lambda: Name(view.formats.number(len(parts)))
        if series := quantity.series:
            members["first"] = lambda: Name(view.formats.period(series.first, series.frequency))
            members["last"] = lambda: Name(view.formats.period(series.last, series.frequency))
        return self._number(quantity.value, quantity.unit, quantity.decimals, live, members)

    def _quantity(self, name: str) -> Name:
        """Without a scenario's name, a figure must be the same in all that set a rate."""
        result, deciding = self.result, self.result.deciding
        if result.record(name).family or any(name in each.stated for each in deciding):
            having = [each for each in deciding if name in each.quantities]
        else:
            behind = (
                result.calculated
                if result.spans_scenarios
                else [own for each in deciding for own in result.behind(each)]
            )
            having = [each for each in behind if name in each.in_use] or [
                each for each in behind if name in each.quantities
            ]
        if not having and self._is_draft:
            return self._not_in_draft(name)
        if not having:
            raise Mistake(f"this case has no {name}. Add it under [parameters], or remove it here.")
        if len({each.quantities[name].value for each in having}) > 1:
            raise Mistake(f"{name} differs between the scenarios. Name one, as in {having[0].name}.{name}.")
        return self._figure(self.view.figures.of(having[0], name))

    def _scenario(self, scenario: Scenario) -> Name:
        figures = self.view.figures

        def quantity(name: str) -> Name:
            return self._figure(figures.of(scenario, name))

        members: Members = {name: partial(quantity, name) for name in scenario.quantities}
        members["label"] = lambda: Name(figures.scenario_label(scenario))
        members["rate"] = partial(self._rate, scenario)
        rate = next((each for each in self.view.rates if each.scenario is scenario), None)
        if rate:
            members |= {"previous": partial(self._previous, rate), "change": partial(self._change, rate)}
            members["since_draft"] = members.get("since_draft") or partial(self._since_draft, rate)
        return Name(members=members, subject=None if self._is_draft else rate)

    def _rate(self, scenario: Scenario) -> Name:
        live, decimals = self.view.figures.rate(scenario), decimals_of(scenario.rate)
        return self._number(scenario.rate, live.quantity.unit, decimals, live, self._ends(live, decimals))

    def _of_only_rate(self, name: str) -> Name:
        first, *others = self.result.deciding
        if others:
            raise Mistake(f"the case sets several rates. Name a scenario, as in {first.name}.{name}.")
        return self._scenario(first).member(name)

    def _compared(self, rate: Rate) -> Change:
        if rate.analysis.new_since:
            raise Mistake(f"the rate is new: the case of {rate.analysis.new_since} has none like it. Remove this here.")
        if not rate.analysis.change:
            raise Mistake('there is no earlier rate to compare with. Add [previous] with case = "..." to case.toml.')
        return rate.analysis.change

    def _previous(self, rate: Rate) -> Name:
        change = self._compared(rate)
        members: Members = {
            name: partial(self._number, each.old, each.unit, each.decimals) for name, each in change.quantities.items()
        }
        members["rate"] = partial(
            self._number, change.old_rate, rate.figure.quantity.unit, decimals_of(change.old_rate)
        )
        return Name(members=members | {"year": lambda: Name(change.year)})

    def _change(self, rate: Rate) -> Name:
        change = self._compared(rate)
        directions = {name: each.direction for name, each in change.quantities.items()} | {"rate": change.direction}
        members: Members = {name: partial(Name, choices=_DIRECTIONS, subject=way) for name, way in directions.items()}
        return Name(self.view.size_of_change(rate), members)

    def _since_draft(self, rate: Rate) -> Name:
        self._draft()
        if self._is_draft:
            raise Mistake("a respondent's comment quotes the draft, and knows nothing later. Remove this here.")
        if not (compared := from_draft(self.view, rate)).analysis.change:
            raise Mistake("the rate has no counterpart in the draft. Remove this here.")
        return self._change(compared)

    def _group(self) -> PeerGroup:
        if not self.result.peers:
            raise Mistake('this case has no peers. Add [peers] with file = "peers.csv".')
        return self.result.peers

    def _in_columns(self, values: Mapping[str, Decimal | None], columns: Mapping[str, Column]) -> Members:
        found = {key: value for key, value in values.items() if value is not None and key in columns}
        return {
            key: partial(self._number, value, columns[key].unit, columns[key].decimals) for key, value in found.items()
        }

    def _peers(self) -> Name:
        group = self._group()

        def statistic(name: str) -> Name:
            values = {key: getattr(each.statistics, name) for key, each in group.columns.items() if each.statistics}
            columns = {
                key: each.model_copy(update={"decimals": self.view.statistic_decimals(key, each, values[key])})
                if key in values and name in ("mean", "median")
                else each
                for key, each in group.columns.items()
            }
            return Name(members=self._in_columns(values, columns))

        members: Members = {name: partial(statistic, name) for name in ("mean", "median", "lowest", "highest")}
        members["count"] = lambda: Name(self.view.formats.number(len(group.included)))
        members["names"] = lambda: Name(self.view.formats.join(peer.name for peer in group.included))
        return Name(members=members)

    def _peer(self, name: object) -> Name:
        group = self._group()
        peers: dict[str, Peer] = {peer.name: peer for peer in group.members}
        peer = peers[pick(name, peers, "peer")]
        texts: Members = {key: partial(Name, text) for key, text in peer.texts.items()}
        return Name(peer.name, texts | self._in_columns(peer.figures, group.columns), subject=peer)
