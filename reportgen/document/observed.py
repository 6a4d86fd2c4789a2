"""The observations that a template asks for, about the figures that its document shows."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from markupsafe import Markup

from reportgen.calculation.beta_records import Correction
from reportgen.calculation.named_data import Supplier
from reportgen.calculation.records import Change, Comparison, OneWay
from reportgen.document.bases import are_same_words, basis_of, typed_basis
from reportgen.document.exhibits.analysis_tables import one_way_rows
from reportgen.document.exhibits.evidence_charts import sharing_series
from reportgen.document.exhibits.parameter_tables import with_series
from reportgen.document.figures import LiveFigure
from reportgen.document.view import Rate, Variant, View
from reportgen.model.expression import parse
from reportgen.model.quantities import FOLLOWERS
from reportgen.model.values import Text
from reportgen.observations import evidence, movement
from reportgen.observations.extremes import Extremes, extremes
from reportgen.observations.influence import Influence, Tier, influence, reach, weightiest
from reportgen.observations.operands import Moves, moves_behind
from reportgen.observations.standing import Standing, standing
from reportgen.observations.trend import Latest, Trend, latest, trend


@dataclass(frozen=True)
class Since:
    """A quantity that has one value, beside its one earlier value. Both have the decimals that tell them apart."""

    shift: str
    year: int
    old: str
    new: object


class Observed:
    def __init__(self, view: View) -> None:
        self._view, self._result = view, view.result
        self.causes, self.effect_of, self.course = movement.causes, movement.effect_of, evidence.course
        self.other_methods, self.moves_only_an_estimate = movement.other_methods, movement.moves_only_an_estimate
        self.found_otherwise, self.is_cancelled = movement.found_otherwise, movement.is_cancelled
        self.is_rounded_to_add_up, self.earlier_floors = movement.is_rounded_to_add_up, movement.earlier_floors
        self.is_main_offset, self.notable_peer_effects = movement.is_main_offset, movement.notable_peer_effects
        self.hardly_matters, self.has_interplay = movement.hardly_matters, movement.has_interplay
        self.is_negligible = movement.is_negligible
        self.newly_derived, self.is_only_a_share = movement.newly_derived, movement.is_only_a_share

    def can_be_told_in_full(self, rate: Rate) -> bool:
        """Whether every effect fits into one sentence."""
        change = rate.analysis.change
        is_in_points = rate.figure.quantity.unit == "percent" and not self.is_own_cause(rate)
        return bool(change and is_in_points and movement.is_plainly_made_up(change))

    def contrary(self, rate: Rate, twin: LiveFigure | None) -> tuple[str, str, str] | None:
        """The direction and the two values of the rate in other terms, where it has gone the other way."""
        change = rate.analysis.change
        if change and change.direction == "unchanged" and self._view.before_rounding(rate):
            return None  # the twin follows the unrounded rate, which has moved
        if not (twin and change and (moved := movement.contrary(change, twin.key[1]))):
            return None
        old, new = (self._view.formats.value(each, moved.unit, moved.decimals) for each in (moved.old, moved.new))
        return moved.direction, old, new

    def moves_behind(self, name: str) -> Moves | None:
        """For a derived quantity with one value and one earlier value."""
        (_, change), *_ = self._view.earlier_values(name)
        quantity = self._view.variants(name)[0].figure.quantity
        return moves_behind(change, name, parse(str(quantity.formula))) if quantity.before_floor is None else None

    def at_floors(self, rate: Rate) -> list[str]:
        """What the rate rests on that a floor determines, in every scenario behind it."""
        rules = self._view.selection.graph.rules
        nodes = [node for node in self._view.nodes_behind(rate) if node[1] in self._result.records]
        free = {name for scenario, name in nodes if rules[scenario, name].quantity.before_floor is None}
        return list(dict.fromkeys(name for _, name in nodes if name not in {*free, rate.scenario.headline}))

    def indispensable_peers(self, rate: Rate) -> list[str]:
        """Those that the rate cannot be calculated without."""
        members = self._result.peers.included if self._result.peers else ()
        return [peer.name for peer in members if peer.name not in rate.analysis.without_peer]

    @cached_property
    def applies_in_another_year(self) -> bool:
        """Then "in 2025" would be taken for the year in which the earlier rate applied."""
        decision = self._result.decision
        return bool(decision.applies_from and decision.applies_from.year != decision.year)

    @cached_property
    def only_deflates(self) -> bool:
        """Whether inflation gives each rate's real twin, and enters nothing that is set."""
        view = self._view
        stated = [(rate.scenario.name, name) for rate in view.rates for name in rate.scenario.stated]
        is_entering = any(name == "inflation" for _, name in view.selection.graph.upstream(*stated))
        return not is_entering and all(map(view.in_real_terms, view.rates))

    def is_own_cause(self, rate: Rate) -> bool:
        return bool(rate.analysis.change and movement.is_own_cause(rate.analysis.change, rate.scenario.headline))

    def since(self, name: str) -> Since | None:
        view = self._view
        variants, earlier = view.variants(name), view.earlier_values(name)
        if len(variants) != 1 or len(earlier) != 1 or earlier[0][0] or self._is_partial(variants[0]):
            return None
        moved, live = earlier[0][1].quantities[name], variants[0].figure
        if (shift := movement.shift(moved)) == "mixed" or moved.new != live.quantity.value:
            return None
        decimals = max(moved.decimals, live.quantity.decimals)
        old, new = (view.formats.value(each, moved.unit, decimals) for each in (moved.old, moved.new))
        return Since(shift, earlier[0][1].year, old, live if new == live.text or old == new else new)

    def _is_partial(self, variant: Variant) -> bool:
        """Whether a scenario behind a rate lacks it."""
        behind = (each for rate in self._view.rates for each in self._result.behind(rate.scenario))
        return any(each not in variant.scenarios for each in behind)

    def tally(self, rate: Rate) -> movement.Tally:
        assert rate.analysis.change
        selection, change = self._view.selection, rate.analysis.change
        # The gearing has a step also where the case gives it as a share or a ratio.
        moved = {step.name for step in change.steps if step.kind == "parameter"}
        names = (name for name in selection.shown if name in selection.inputs or name in moved)
        return movement.tally(change, [name for name in names if selection.applies(rate.scenario, name)])

    def largest_alone(self, change: Change) -> movement.Effect | None:
        """A previous rate that was stated would have become nothing else."""
        tried = {name: each.alone for name, each in change.quantities.items() if each.alone and not each.also_moves}
        alone = {name for name, outcome in tried.items() if outcome.rate != change.old}
        return next(
            (each for each in movement.effects(change) if each.cause != "method" and each.step.name in alone), None
        )

    def _is_our_basis(self, words: Text) -> bool:
        view, typed = self._view, typed_basis(self._view.language, words)

        def is_own(rate: Rate) -> bool:
            told = basis_of(view.language, view.result.record(rate.scenario.headline), rate.scenario.terms, True)
            return are_same_words(typed, rate.basis) or are_same_words(typed, told)

        return all(map(is_own, view.rates))

    @cached_property
    def latest(self) -> Latest | None:
        found = latest(self._result.history, self._is_our_basis)
        return replace(found, now=None) if found and self._has_new_rate else found

    @cached_property
    def trend(self) -> Trend | None:
        return None if self._has_new_rate else trend(self._result.history, self._is_our_basis)

    @property
    def _has_new_rate(self) -> bool:
        return any(each.new_since for each in self._result.analyses.values())

    def among_peers(self, column: str) -> Extremes[str] | None:
        return evidence.among_peers(self._result.peers, column) if self._result.peers else None

    @cached_property
    def from_series(self) -> list[str]:
        view = self._view
        return [
            name
            for name in view.selection.discussed
            if any(any(with_series(view, view.figures.evidence(each.figure))) for each in view.variants(name))
        ]

    @cached_property
    def from_peers(self) -> list[str]:
        """The parameters of which a statistic of the peers is the whole or a part."""
        view = self._view
        return [
            name
            for name in view.selection.inputs
            if any(each.peers for variant in view.variants(name) for each in variant.figure.quantity.walk())
        ]

    @cached_property
    def usual_source(self) -> Text | None:
        view = self._view
        given = (name for name in view.selection.discussed if name in view.selection.inputs)
        return evidence.usual_source([view.shared_source(name) for name in given])

    @cached_property
    def corrections(self) -> list[tuple[str, Correction]]:
        return evidence.corrections(self._result.peers) if self._result.peers else []

    def short_of_rating(self) -> tuple[list[str], list[str]]:
        return evidence.short_of_rating(self._result.peers) if self._result.peers else ([], [])

    def among_parts(self, live: LiveFigure) -> Extremes[Markup] | None:
        parts = self._view.figures.parts(live)
        decimals = max((each.quantity.decimals for each in parts), default=0)
        return extremes(((each.label, each.quantity.value) for each in parts), decimals)

    def among_betas(self) -> Extremes[str] | None:
        members = self._result.peers.included if self._result.peers else ()
        return extremes(((peer.name, peer.regression.beta) for peer in members if peer.regression), 2)

    def among_runs(self) -> Extremes[str] | None:
        runs = Supplier(self._result).runs()
        return extremes(((key, run.means["raw_beta"]) for key, run in runs.items() if "raw_beta" in run.means), 2)

    def rolling_betas(self) -> Extremes[date] | None:
        group = self._result.peers
        return extremes(group.betas.rolling_mean, 2) if group and group.betas else None

    def standing(self, comparison: Comparison, column: str | None) -> Standing | None:
        return standing(comparison, column) if column else None

    def abroad(self, name: str) -> Standing | None:
        """In the first table of other authorities that has the parameter."""
        having = (each for each in self._result.comparisons if name in each.ranks and each.ranks[name].quantity == name)
        return next((found for each in having if (found := standing(each, name))), None)

    def influence(self, rate: Rate) -> Influence:
        return influence(one_way_rows(self._view, rate))

    def not_entering(self, rate: Rate, names: Iterable[str]) -> list[str]:
        entering = {name for _, name in self._view.nodes_behind(rate)}
        return [name for name in names if entering.isdisjoint((name, *FOLLOWERS.get(name, ())))]

    def step(self, rate: Rate, name: str) -> tuple[OneWay, Decimal] | None:
        """The parameter's row and its reach, where both a lower and a higher value could be tried."""
        rows = [row for row in rate.analysis.one_way if row.parameter == name and row.has_effect]
        if not rows or not all(point and point.value != rows[0].value for point in (rows[0].down, rows[0].up)):
            return None
        return rows[0], reach(rows[0]) or Decimal(0)

    def weightiest_peers(self, rate: Rate) -> Tier | None:
        return weightiest(rate.analysis.without_peer, rate.figure.quantity.value)

    def in_grid(self, rate: Rate) -> Extremes[None] | None:
        rows = rate.analysis.grid.rates if rate.analysis.grid else ()
        return extremes(((None, each) for row in rows for each in row if each is not None), rate.analysis.decimals)

    def in_sweeps(self, rate: Rate) -> Extremes[str] | None:
        points = ((sweep.parameter, point.rate) for sweep in rate.analysis.sweeps for point in sweep.points)
        return extremes(points, rate.analysis.decimals)

    def is_first_with_series(self, live: LiveFigure) -> bool:
        """A series that several figures are taken from is drawn once."""
        sharing = sharing_series(self._view, live)
        return not sharing or sharing[0].key == self._view.figures.evidence(live).key
