"""The result's records of the peer group and of the analyses."""

from decimal import Decimal
from typing import Literal, NamedTuple

from pydantic import Field

from reportgen.calculation.beta_records import BetaMethod, Regression
from reportgen.estimators.peers import PeerStatistic
from reportgen.model.record import Record, Relevering, Terms
from reportgen.model.units import Unit
from reportgen.model.values import Map, Model, Text, Value

Direction = Literal["rose", "fell", "unchanged"]


class Peer(Model):
    name: str
    figures: Map[Value]
    texts: Map[str]
    derived: tuple[str, ...] = Field((), description="The figures that come from the column's formula.")
    excluded: Text | None = Field(None, description="The reason for leaving the peer out.")
    regression: Regression | None = None

    @property
    def given(self) -> dict[str, Decimal]:
        return {key: value for key, value in self.figures.items() if key not in self.derived}


class Statistics(Model):
    count: int
    mean: Value
    median: Value
    lowest: Value
    highest: Value
    deviation: Value | None = None
    correlation: Value | None = None


class Column(Model):
    header: str
    label: Text | None = None
    unit: Unit | None = Field(None, description="None for text.")
    decimals: int = 0
    formula: str | None = None
    statistics: Statistics | None = None
    header_unit: str | None = Field(None, description='Such as "MEUR", where the header names one.')
    shown: bool | None = Field(None, description="As the case says. False where only the calculation needs it.")


class GroupInTime(Model):
    label: Text
    members: tuple[str, ...]
    joined: tuple[str, ...] = Field(description="Today's peers that were not in this group.")
    left: tuple[str, ...]


class PeerGroup(Model):
    file: str
    source: Text | None = None
    criteria: tuple[Text, ...] = ()
    minimum_rating: str | None = None
    below_minimum: tuple[str, ...] = Field((), description="Peers in the group that lack the minimum rating.")
    unlevering: Relevering
    constants: Map[Value] = Field({}, description="What the formulas use where a peer has no figure of its own.")
    debt_beta_by_rating: Map[Value] = {}
    spread: bool = False
    correlate: str | None = None
    columns: Map[Column]
    members: tuple[Peer, ...]
    betas: BetaMethod | None = None
    earlier: tuple[GroupInTime, ...] = ()

    @property
    def included(self) -> list[Peer]:
        return [peer for peer in self.members if not peer.excluded]


class Outcome(Model):
    """The rate with something changed."""

    rate: Value
    change: Value = Field(description="The difference between the two rates as tables show them.")


class Point(Outcome):
    value: Value


class OneWay(Model):
    parameter: str
    value: Value | None = Field(None, description="The value in use.")
    step: Value
    down: Point | None = Field(None, description="None where the formulas cannot take the value.")
    up: Point | None = None
    has_effect: bool


class Sweep(Model):
    parameter: str
    points: tuple[Point, ...]


class GridAxis(Model):
    parameter: str
    values: tuple[Value, ...]
    shifts: tuple[Value, ...] = Field((), description="Where `relative`: the step to each value, before any floor.")
    base: int | None = Field(None, description="The position of the case's own value.")
    relative: bool = Field(
        description="The values are steps from the case's own, which scenarios take each from theirs."
    )


class Grid(Model):
    rows: GridAxis
    columns: GridAxis
    rates: tuple[tuple[Value | None, ...], ...] = Field(description="None where the formulas cannot take the values.")


# "method" names a choice, "part" a part of the rate, and the others a quantity. "elsewhere" is another scenario's,
# and "where_given" is in those scenarios of a mean that do not derive it.
StepKind = Literal[
    "parameter",
    "redefined",
    "elsewhere",
    "where_given",
    "method",
    "added",
    "dropped",
    "formula",
    "removed",
    "judgement",
    "earlier_judgement",
    "part",
    "rounding",
]


class StepKey(NamedTuple):
    name: str
    kind: StepKind


class Step(Model):
    """One bar of a waterfall. The values add up exactly, and so do those that are shown."""

    name: str
    kind: StepKind = "parameter"
    value: Value
    shown: Value
    start: Value
    end: Value

    @property
    def is_visible(self) -> bool:
        return bool(self.shown) or self.kind != "rounding"


class Unused(Model):
    parameter: str
    through: str | None = Field(None, description="The given quantity that its formula would derive from it.")
    through_value: Value | None = None
    outcome: Outcome | None = None


class QuantityChange(Model):
    name: str
    unit: Unit
    decimals: int
    old: Value
    new: Value
    old_values: tuple[Value, ...] = Field(description="In each scenario behind the old value.")
    new_values: tuple[Value, ...]
    direction: Direction
    old_rate: Value | None = Field(None, description="As the previous case states it, where it was a headline.")
    is_alike: bool = Field(True, description="The two are in the same terms, and both or neither are in use.")
    enters_rate: bool = Field(True, description="The new rate depends on it, which a stated rate does not.")
    was_fixed: bool = False
    was_at_floor: bool = Field(False, description="A floor raised the old value, in every scenario behind it.")
    is_newly_derived: bool = Field(False, description="It was given in every scenario, and now follows from others.")
    alone: Outcome | None = Field(None, description="The old rate with only this parameter changed.")
    held: Outcome | None = Field(None, description="The new rate with only this parameter left as it was.")
    also_moves: tuple[str, ...] = Field(
        (), description="Parameters with steps of their own, which `alone` or `held` calculates from this one."
    )


class StatedFigure(Model):
    """A headline as its decision states it."""

    headline: Record
    value: Value


class PeerEffect(Model):
    """A change in the peers. The steps of its parameters include it, so it is not added to them."""

    name: Literal["peer_group", "blume", "unlevering", "statistic"]
    parameters: tuple[str, ...] = Field(description="Those through which it reaches the rate.")
    rate: Value | None = Field(None, description="The new rate with only this as it was, where the data allow that.")
    shown: Value | None = Field(None, description="The new rate less that one, as tables show them.")
    earlier_figures: tuple[str, ...] = Field((), description="Peers that left, and count with last time's figures.")
    statistics: tuple[PeerStatistic, PeerStatistic] | None = Field(None, description="The old and the new statistic.")

    @property
    def size(self) -> Decimal:
        return abs(self.shown or Decimal(0))


class Change(Model):
    year: int
    scenario: str
    old_label: Text | None = Field(None, description="Of that scenario, where the previous case had several.")
    old_headline: Record | None = None
    old_terms: Terms | None = None
    old_is_mean: bool
    has_other_scenarios: bool = Field(False, description="Both rates are means, but not of the same scenarios.")
    old_first: StatedFigure | None = Field(None, description="The previous rate, where this was a further headline.")
    old_is_restated: bool = Field(description="The previous case set another kind of rate, and also gives this kind.")
    restated: Value | None = Field(None, description="The previous rate as the new kind of rate.")
    old: Value
    new: Value
    old_rate: Value = Field(description="As the previous case states it.")
    difference: Value = Field(description="Between the two rates as they are stated.")
    direction: Direction
    quantities: Map[QuantityChange]
    steps: tuple[Step, ...]
    in_other_unit: Map[StatedFigure] = Field({}, description="Further headlines that had another currency or unit.")
    peer_effects: tuple[PeerEffect, ...] = ()
    choices: Map[tuple[str, str]] = Field({}, description="The old and the new choice of method, where they differ.")
    orders: int | None = Field(None, description="How many orders the shares rest on, where not on all.")

    @property
    def unit(self) -> Unit:
        return self.old_headline.unit if self.old_headline else "percent"

    @property
    def visible_steps(self) -> list[Step]:
        return [step for step in self.steps if step.is_visible]

    @property
    def is_turned_by_rounding(self) -> bool:
        """Whether the rates as they are stated move another way than the steps do."""
        return self.difference.compare(0) != self.steps_total.compare(0)

    @property
    def steps_total(self) -> Decimal:
        return sum((step.shown for step in self.steps), Decimal(0))


class Analysis(Model):
    """Everything that is worked out about the rate of one scenario."""

    decimals: int
    make_up: tuple[Step, ...] = ()
    one_way: tuple[OneWay, ...] = Field((), description="The largest effect comes first.")
    sweeps: tuple[Sweep, ...] = ()
    grid: Grid | None = None
    without_peer: Map[Outcome] = {}
    without_rounding: Map[Outcome] = Field({}, description='By quantity, and "all".')
    unused: tuple[Unused, ...] = ()
    change: Change | None = None
    new_since: int | None = Field(None, description="The year of a previous case that set no such rate.")
    in_other_unit: StatedFigure | None = Field(
        None, description="With `new_since`: that case's figure, where it differs only in its currency or unit."
    )


class Rank(Model):
    ours: Value
    quantity: str | None = Field(None, description="Ours, which in real terms need not bear the column's name.")
    rank: int = Field(description="1 is the highest.")
    of: int
    shared: bool
    against_median: Literal["above", "below", "equal"]


class Comparison(Model):
    file: str
    title: Text | None = None
    source: Text | None = None
    scenario: str
    terms: Terms = "nominal"
    names: Map[Text] = {}
    columns: Map[Column]
    rows: tuple[Peer, ...]
    ranks: Map[Rank]


class HistoricRate(Model):
    year: int
    value: Value
    label: Text | None = None
    source: Text | None = None
    scenario: str | None = None
    headline: Record | None = Field(None, description="With `terms`, the basis of a rate that a case calculated.")
    terms: Terms | None = None
    basis: Text | None = Field(None, description="That of a typed rate.")
    further: tuple[StatedFigure, ...] = Field((), description="The other headlines of that decision.")
    is_current: bool = False
