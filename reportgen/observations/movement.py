"""What moved the rate since the previous case, and how each parameter moved."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from reportgen.calculation.records import Change, PeerEffect, QuantityChange, Step
from reportgen.model.arithmetic import decimals_of, rounded

# A further driver or offset is named where its effect is at least this share of the first one's.
NOTABLE = Decimal("0.2")
# The step of a parameter that is found in a new way holds its new data too, so it is no effect of the method.
_OF_VALUES = ("parameter", "redefined")
# A change is "mainly due to" a cause with at least this share of the effects in its direction.
MAIN = Decimal("0.6")
_MOST_LISTED = 3
_MOST_IN_A_SENTENCE = 8
Cause = Literal["higher", "lower", "changed", "spread", "single", "method"]
Share = Literal["whole", "sole", "main", "largest"]


@dataclass(frozen=True)
class Effect:
    step: Step
    cause: Cause
    size: Decimal
    raises: bool
    # The largest, more than half of the whole change, and less than all of it.
    is_most: bool


@dataclass(frozen=True)
class Causes:
    driver: Effect
    second: Effect | None
    third: Effect | None
    # The largest effects in the other direction.
    offset: Effect | None
    second_offset: Effect | None
    # The steps of the other parameters, where they show.
    others: tuple[Step, ...]
    # How much of the change the driver explains. None where the change is better told effect by effect.
    share: Share | None

    @property
    def rest(self) -> Decimal:
        return sum((step.shown for step in self.others), Decimal(0))

    @property
    def rest_size(self) -> Decimal:
        return abs(self.rest)

    @property
    def rest_raises(self) -> bool:
        return self.rest > 0

    @property
    def few_others(self) -> list[str]:
        """Their names, where they are few and all pull the same way."""
        is_one_way = len({step.shown > 0 for step in self.others}) == 1
        return [step.name for step in self.others] if is_one_way and len(self.others) <= _MOST_LISTED else []

    @property
    def named(self) -> list[Step]:
        return [each.step for each in (self.driver, self.second, self.third, self.offset, self.second_offset) if each]


def _cause(change: Change, step: Step) -> Cause:
    if step.kind not in _OF_VALUES:
        return "method"
    if (moved := change.quantities.get(step.name)) and moved.is_alike:
        if moved.old == moved.new and shift(moved) == "mixed":
            return "single" if len({*moved.new_values}) == 1 else "spread"
        # A mean can rise while one scenario's value falls.
        ends = [pick(moved.new_values) - pick(moved.old_values) for pick in (min, max)]
        if moved.direction == "rose" and min(ends) >= 0:
            return "higher"
        if moved.direction == "fell" and max(ends) <= 0:
            return "lower"
    return "changed"


def effects(change: Change) -> list[Effect]:
    """Those that show, the largest first."""

    def is_most(step: Step) -> bool:
        wholes = change.difference, change.steps_total
        is_largest = all(abs(each.shown) < abs(step.shown) for each in change.steps if each is not step)
        return is_largest and all(whole and Decimal("0.5") < step.shown / whole < 1 for whole in wholes)

    found = [
        Effect(step, _cause(change, step), abs(step.shown), step.shown > 0, is_most(step))
        for step in change.steps
        if step.shown and step.kind != "rounding"
    ]
    return sorted(found, key=lambda each: -each.size)


def effect_of(change: Change, name: str) -> Effect | None:
    """Of a parameter's new value, where that is all that has happened to it."""
    own = [each for each in effects(change) if each.step.name == name]
    if len(own) != 1 or own[0].step.kind not in _OF_VALUES:
        return None
    # "The change" would puzzle beside two values that look the same.
    moved = change.quantities.get(name)
    return own[0] if moved and moved.is_alike and moved.enters_rate and moved.direction != "unchanged" else None


def _last_decimal(shown: Decimal) -> Decimal:
    return Decimal(1).scaleb(-decimals_of(shown))


def _is_decisive(change: Change, effect: Effect) -> bool:
    """Whether the new rate would be another without it. A floor or a cap can leave a step without that."""
    moved = change.quantities.get(effect.step.name)
    if effect.cause == "method" or not moved or not moved.held:
        return True
    return moved.held.rate != change.new and (moved.held.rate < change.new) == effect.raises


def is_negligible(effect: Effect) -> bool:
    """Whether it shows only because the steps are rounded to add up."""
    return not rounded(effect.step.value, decimals_of(effect.size))


def is_only_a_share(change: Change, effect: Effect) -> bool:
    """Whether a step that is more than the last decimal would mislead as the effect on the new rate."""
    return not _is_decisive(change, effect) and effect.size > _last_decimal(effect.size)


def _share(change: Change, along: list[Effect], against: list[Effect]) -> Share | None:
    driver, *others = along
    if change.direction != ("rose" if driver.raises else "fell") or moves_only_an_estimate(change):
        return None
    if not _is_decisive(change, driver):
        return None
    if against and 2 * against[0].size > driver.size:
        return None
    if not others:
        return "whole" if not against and driver.size == abs(change.difference) else "sole"
    if driver.size >= MAIN * sum(each.size for each in along):
        return "main"
    return "largest" if driver.size > others[0].size else None


def causes(change: Change) -> Causes | None:
    if not (ranked := effects(change)):
        return None
    net = sum(each.step.shown for each in ranked)
    raises = net > 0 if net else ranked[0].raises
    along, against = ([each for each in ranked if each.raises == way] for way in (raises, not raises))
    least = NOTABLE * along[0].size
    drivers = [each for each in along if each.size >= least][:3]
    offsets = [each for each in against if each.size >= least][:2] or against[:1]
    left = [
        each for each in ranked if each not in (*drivers, *offsets) and each.cause not in ("spread", "single", "method")
    ]
    if len(left) == 1:
        # A sum of one is better named.
        own, room = (drivers, 3) if left[0].raises == raises else (offsets, 2)
        if len(own) < room:
            own.append(left.pop())
    _, second, third, *_ = [*drivers, None, None]
    offset, second_offset, *_ = [*offsets, None, None]
    rest = tuple(step for step in change.steps if any(step is each.step for each in left))
    return Causes(drivers[0], second, third, offset, second_offset, rest, _share(change, along, against))


def is_plainly_made_up(change: Change) -> bool:
    """Whether the effects are few enough for a list, and net to the way that the rate has gone."""
    found = effects(change)
    net = sum(each.step.shown for each in found)
    return 1 < len(found) <= _MOST_IN_A_SENTENCE and bool(net) and change.direction == ("rose" if net > 0 else "fell")


def is_main_offset(change: Change, effect: Effect) -> bool:
    """Whether it is the largest effect against the way that the rate has gone."""
    found = causes(change)
    is_against = change.direction == ("fell" if effect.raises else "rose")
    return bool(found and found.offset == effect and is_against and _is_decisive(change, effect))


def notable_peer_effects(change: Change) -> list[PeerEffect]:
    """For a summary: every new method, and new members where they matter."""
    least = NOTABLE * min(max((each.size for each in effects(change)), default=Decimal(0)), abs(change.difference))
    return [each for each in change.peer_effects if each.name != "peer_group" or (each.size and each.size >= least)]


def hardly_matters(change: Change, name: str) -> bool:
    """Whether a parameter has moved, and its step does not show."""
    own = [(step.kind, step.shown) for step in change.steps if step.name == name]
    moved = change.quantities.get(name)
    return bool(own == [("parameter", Decimal(0))] and moved and moved.enters_rate and shift(moved) in ("rose", "fell"))


def has_interplay(change: Change) -> bool:
    """Whether a parameter's effect alone differs from its step by more than rounding can explain."""
    tried = ((step, change.quantities.get(step.name)) for step in change.visible_steps)
    return any(
        abs(moved.alone.change - step.shown) > _last_decimal(step.shown)
        for step, moved in tried
        if moved and moved.alone
    )


def contrary(change: Change, name: str) -> QuantityChange | None:
    """The quantity, where it has moved in a way that the rate has not."""
    moved = change.quantities.get(name)
    return moved if moved and moved.is_alike and shift(moved) in {"rose", "fell"} - {change.direction} else None


def other_methods(change: Change) -> list[Effect]:
    """Every change of method that is not among the causes, also one that does not show, and rounding that does.

    A changed spread between scenarios is told with them, where it shows.
    """
    named = found.named if (found := causes(change)) else []
    others = ((step, _cause(change, step)) for step in change.visible_steps if step not in named)
    return [
        Effect(step, cause, abs(step.shown), step.shown > 0, False)
        for step, cause in others
        if cause == "method" or (cause in ("spread", "single") and step.shown)
    ]


def found_otherwise(change: Change) -> list[str]:
    """The parameters with a new method whose own effect is not known."""
    known = {name for each in change.peer_effects if each.statistics for name in each.parameters}
    return [step.name for step in change.steps if step.kind == "redefined" and step.name not in known]


def is_cancelled(change: Change, effect: PeerEffect) -> bool:
    """Whether the parameters that a change in the peers works through have not moved after all."""
    moved = [change.quantities.get(name) for name in effect.parameters]
    return all(each and is_same(each) for each in moved)


def is_own_cause(change: Change, headline: str) -> bool:
    """Whether nothing has moved a stated rate but its own value, which explains nothing."""
    return [(step.name, step.kind) for step in change.visible_steps] == [(headline, "parameter")]


def moves_only_an_estimate(change: Change) -> bool:
    """Whether a parameter has an effect, though a stated value has since taken its place in the rate."""
    moved = (change.quantities.get(step.name) for step in change.visible_steps if step.kind == "parameter")
    return any(each and not each.enters_rate for each in moved)


def shift(moved: QuantityChange) -> Literal["rose", "fell", "same", "same_as_shown", "mixed"]:
    """ "mixed" is where the scenarios did not agree, then or now."""
    if len({*moved.old_values}) > 1 or len({*moved.new_values}) > 1:
        return "mixed"
    if moved.direction == "unchanged":
        return "same" if moved.old == moved.new else "same_as_shown"
    return moved.direction


def is_same(moved: QuantityChange) -> bool:
    return moved.old == moved.new and {*moved.old_values} == {*moved.new_values}


@dataclass(frozen=True)
class Tally:
    rose: tuple[str, ...]
    fell: tuple[str, ...]
    unchanged: tuple[str, ...]
    # The mean over the scenarios looks as before, and their own values do not.
    same_mean: tuple[str, ...]
    # Whether those that look unchanged are so in every decimal and scenario.
    is_exact: bool


def tally(change: Change, names: list[str]) -> Tally:
    known = [each for name in names if (each := change.quantities.get(name)) and each.is_alike]
    rose, fell, level = (
        tuple(each.name for each in known if each.direction == way) for way in ("rose", "fell", "unchanged")
    )
    # Scenarios that swap their values have the same ones as before, and only the step shows it.
    swapped = {step.name for step in change.steps if step.shown} & {
        each.name for each in known if shift(each) == "mixed"
    }
    same_mean = tuple(name for name in level if name in swapped or _has_other_values(change.quantities[name]))
    unchanged = tuple(name for name in level if name not in same_mean)
    return Tally(rose, fell, unchanged, same_mean, all(is_same(change.quantities[name]) for name in unchanged))


def _has_other_values(moved: QuantityChange) -> bool:
    old, new = ({rounded(each, moved.decimals) for each in values} for values in (moved.old_values, moved.new_values))
    return old != new


def newly_derived(change: Change) -> list[str]:
    """Those that were stated and now follow from others, where no step says so."""
    told = {step.name for step in change.visible_steps if step.kind != "parameter"}
    return [
        name
        for name, each in change.quantities.items()
        if each.is_newly_derived and each.enters_rate and name not in told
    ]


def is_rounded_to_add_up(change: Change) -> bool:
    """Whether an effect is shown as other than its own nearest figure."""
    return any(step.shown != rounded(step.value, decimals_of(step.shown)) for step in change.visible_steps)


def earlier_floors(change: Change) -> list[str]:
    """Those whose old value was a floor, so that their change is not that of the data."""
    return [
        name for name, each in change.quantities.items() if each.was_at_floor and each.enters_rate and not is_same(each)
    ]
