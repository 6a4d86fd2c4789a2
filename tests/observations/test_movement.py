"""Which causes of a change are named, on both sides of each threshold."""

from decimal import Decimal

import pytest

from reportgen.calculation.records import Change, Outcome, PeerEffect, QuantityChange, Step
from reportgen.model.expression import parse
from reportgen.observations.movement import (
    causes,
    contrary,
    effect_of,
    effects,
    has_interplay,
    is_main_offset,
    is_negligible,
    notable_peer_effects,
    shift,
    tally,
)
from reportgen.observations.operands import Moves, moves_behind


def step(name, shown, kind="parameter"):
    return Step.model_construct(name=name, kind=kind, shown=Decimal(shown))


def moved(old, new, direction, name="a", is_alike=True):
    old, new = (tuple(map(Decimal, each.split())) for each in (old, new))
    means = {"old": sum(old) / len(old), "new": sum(new) / len(new)}
    return QuantityChange.model_construct(
        name=name,
        unit="number",
        decimals=2,
        old_values=old,
        new_values=new,
        direction=direction,
        is_alike=is_alike,
        **means,
    )


def change(steps, *quantities, difference=None):
    """Steps that are given as figures are named a, b, c and so on."""
    if isinstance(steps, str):
        steps = [step(name, shown) for name, shown in zip("abcde", steps.split(), strict=False)]
    whole = Decimal(difference or sum(each.shown for each in steps))
    return Change.model_construct(
        steps=steps,
        direction="rose" if whole > 0 else "fell" if whole else "unchanged",
        quantities={each.name: each for each in quantities},
        difference=whole,
    )


@pytest.mark.parametrize(
    ("steps", "driver", "second", "offset", "rest"),
    [
        ("1.00", "a", None, None, "0"),
        ("1.00 0.01", "a", "b", None, "0"),
        ("1.00 0.19 0.01", "a", None, None, "0.20"),
        ("1.00 0.20 0.01 0.01", "a", "b", None, "0.02"),
        ("-0.19 -1.00 -0.01", "b", None, None, "-0.20"),
        ("-0.20 -1.00 -0.01 -0.01", "b", "a", None, "-0.02"),
        ("0.50 0.50 0.50 0.50", "a", "b", None, "0.50"),
        ("1.00 -0.01 -0.02", "a", None, "c", "0"),
        ("1.00 -0.01 -0.02 -0.01", "a", None, "c", "-0.02"),
        ("-1.00 0.70 0.60", "b", "c", "a", "0"),
        ("-0.40 0.40", "a", None, "b", "0"),
        ("0.00 0.01", "b", None, None, "0"),
    ],
)
def test_the_causes_that_are_named(steps, driver, second, offset, rest):
    found = causes(change(steps))
    assert [each and each.step.name for each in (found.driver, found.second, found.offset)] == [driver, second, offset]
    assert found.rest == Decimal(rest)


@pytest.mark.parametrize(
    ("steps", "third", "second_offset"),
    [("1.00 0.50 0.19 -0.30 -0.19", None, None), ("1.00 0.50 0.20 -0.30 -0.20", "c", "e")],
)
def test_a_further_cause_is_named_from_a_fifth_of_the_first(steps, third, second_offset):
    found = causes(change(steps))
    assert [each and each.step.name for each in (found.third, found.second_offset)] == [third, second_offset]


@pytest.mark.parametrize("steps", ["", "0.00 0.00", [step("rounding", "0.01", "rounding")]])
def test_nothing_is_a_cause_where_no_step_shows(steps):
    assert causes(change(steps)) is None


@pytest.mark.parametrize(
    ("steps", "difference", "most"),
    [
        ("0.51 0.30 0.19", None, ["a"]),
        ("0.50 0.30 0.20", None, []),
        ("-0.49 -0.51", None, ["b"]),
        ("0.99 0.01", None, ["a"]),
        ("1.00", None, []),
        ("1.20 -0.20", None, []),
        ("0.60 0.60 -0.20", None, []),
        ("0.40 -0.40", None, []),
        # The rates as they are stated may differ by more or by less than the steps.
        ("0.55 0.45", "1.1", []),
        ("0.03 0.01", "0.0", []),
    ],
)
def test_more_than_half_of_the_change(steps, difference, most):
    assert [each.step.name for each in effects(change(steps, difference=difference)) if each.is_most] == most


@pytest.mark.parametrize(
    ("quantity", "cause", "how"),
    [
        (moved("2", "3", "rose"), "higher", "rose"),
        (moved("0", "-1", "fell"), "lower", "fell"),
        (moved("0", "0", "unchanged"), "changed", "same"),
        (moved("3.001", "3", "unchanged"), "changed", "same_as_shown"),
        (moved("2 2", "3 3", "rose"), "higher", "rose"),
        (moved("2 4", "2 5", "rose"), "higher", "mixed"),
        (moved("2 4", "1 4", "fell"), "lower", "mixed"),
        (moved("3", "2 6", "rose"), "changed", "mixed"),
        (moved("2 6", "3", "fell"), "changed", "mixed"),
    ],
)
def test_a_parameter_is_higher_or_lower_only_if_no_scenario_disagrees(quantity, cause, how):
    assert effects(change("0.10", quantity))[0].cause == cause
    assert shift(quantity) == how


def test_a_parameter_has_an_effect_of_its_own_only_if_its_value_is_all_that_changed():
    rose = moved("2", "3", "rose")
    found = effect_of(change("-0.25", rose), "a")
    assert (found.cause, found.size, found.raises) == ("higher", Decimal("0.25"), False)
    assert effect_of(change("0.00", rose), "a") is None
    assert effect_of(change("0.01", moved("3.001", "3", "unchanged")), "a") is None
    assert effect_of(change("0.25", moved("2", "3", "rose", is_alike=False)), "a") is None
    assert effect_of(change([step("a", "0.25", "added")], rose), "a") is None
    assert effect_of(change([step("a", "0.25"), step("a", "0.10", "formula")], rose), "a") is None


def test_the_tally_leaves_out_what_is_new_or_unlike():
    quantities = moved("2", "3", "rose"), moved("3", "2", "fell", "b"), moved("0", "0", "unchanged", "c")
    found = tally(change("", *quantities, moved("1", "3", "rose", "d", is_alike=False)), list("abcde"))
    assert (found.rose, found.fell, found.unchanged) == (("a",), ("b",), ("c",))


@pytest.mark.parametrize(
    ("steps", "difference", "share"),
    [
        ("0.30", None, "whole"),
        ("0.34", "0.3", "sole"),
        ("-1.00 0.50", None, "sole"),
        ("-1.00 0.51", None, None),
        ("0.60 0.40", None, "main"),
        ("0.59 0.41", None, "largest"),
        ("0.50 0.50", None, None),
        ("0.04", "0.0", None),
        ("0.02", "-0.1", None),
    ],
)
def test_how_much_of_the_change_the_driver_explains(steps, difference, share):
    assert causes(change(steps, difference=difference)).share == share


@pytest.mark.parametrize(
    ("steps", "difference", "offsets"),
    [
        ("1.00 -0.20 -0.30", None, ["c"]),
        ("-1.00 0.20", None, ["b"]),
        ("0.40 -0.40", None, []),
        ("0.05 -0.01", "0.0", []),
    ],
)
def test_only_the_largest_offset_limits_a_change_and_only_where_there_is_one(steps, difference, offsets):
    found = change(steps, difference=difference)
    assert [each.step.name for each in effects(found) if is_main_offset(found, each)] == offsets


@pytest.mark.parametrize(
    ("name", "shown", "is_told"),
    [("peer_group", "0.19", False), ("peer_group", "-0.20", True), ("peer_group", None, False), ("blume", "0", True)],
)
def test_a_summary_tells_of_new_peers_where_they_matter_and_of_every_new_method(name, shown, is_told):
    effect = PeerEffect.model_construct(name=name, shown=shown and Decimal(shown))
    assert bool(notable_peer_effects(change("1.00").model_copy(update={"peer_effects": [effect]}))) == is_told


@pytest.mark.parametrize(
    ("formula", "other", "kind", "moves"),
    [
        ("a + b", moved("2", "1", "fell", "b"), "parameter", ([("a", "higher")], [("b", "lower")])),
        ("a - b", moved("2", "1", "fell", "b"), "parameter", ([("a", "higher"), ("b", "lower")], [])),
        ("a + b", moved("2", "2", "unchanged", "b"), "parameter", ([("a", "higher")], [])),
        ("a * b", moved("-1", "1", "rose", "b"), "parameter", None),
        ("a / b", moved("0", "1", "rose", "b"), "parameter", None),
        ("a + b", moved("2", "2", "unchanged", "b"), "method", None),
        ("a + b", moved("2", "2.001", "unchanged", "b"), "parameter", None),
        ("a + b", moved("1 3", "1", "fell", "b"), "parameter", None),
        ("a + b", moved("2", "1", "fell", "b", is_alike=False), "parameter", None),
        ("a + b", moved("2", "1", "fell", "c"), "parameter", None),
    ],
)
def test_a_derived_change_is_put_down_to_its_operands_only_where_they_are_the_whole_story(formula, other, kind, moves):
    found = change([step("a", "1", kind)], moved("1", "3", "rose"), other, moved("1", "2", "rose", "whole"))
    assert moves_behind(found, "whole", parse(formula)) == (moves and Moves(*moves))


@pytest.mark.parametrize(("alone", "differs"), [("0.51", False), ("0.49", False), ("0.52", True), ("0.48", True)])
def test_interplay_is_more_than_the_last_decimal(alone, differs):
    tried = moved("1", "2", "rose").model_copy(update={"alone": Outcome.model_construct(change=Decimal(alone))})
    assert has_interplay(change("0.50", tried)) == differs


@pytest.mark.parametrize(
    ("steps", "twin", "is_contrary"),
    [
        ("0.10", moved("2", "1", "fell"), True),
        ("-0.10", moved("1", "2", "rose"), True),
        ("0.10", moved("1", "2", "rose"), False),
        ("0.10", moved("2", "1.999", "unchanged"), False),
        ("0.00", moved("2", "1", "fell"), True),
    ],
)
def test_a_twin_that_moves_the_other_way(steps, twin, is_contrary):
    assert bool(contrary(change(steps, twin), "a")) == is_contrary


@pytest.mark.parametrize(("value", "is_so"), [("0.0049", True), ("0.005", False)])
def test_a_step_that_shows_only_so_that_the_steps_add_up_is_negligible(value, is_so):
    (effect,) = effects(change([step("a", "0.01").model_copy(update={"value": Decimal(value)})]))
    assert is_negligible(effect) == is_so
