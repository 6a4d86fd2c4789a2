"""Extremes, influence, standing and trend, with thresholds, ties, one figure, all equal and zero."""

from dataclasses import astuple
from decimal import Decimal

import pytest

from reportgen.calculation.records import (
    Column,
    Comparison,
    HistoricRate,
    OneWay,
    Outcome,
    Peer,
    Point,
    Rank,
    Statistics,
)
from reportgen.model.quantities import QUANTITIES
from reportgen.observations.extremes import extremes
from reportgen.observations.influence import influence, reach, weightiest
from reportgen.observations.standing import standing
from reportgen.observations.trend import latest, trend


def named(figures):
    return dict(zip("abcde", map(Decimal, figures.split()), strict=False))


def tier(found):
    return found and f"{''.join(found.names)} {found.size}"


@pytest.mark.parametrize(
    ("figures", "low", "high", "is_flat"),
    [
        ("2 -1 3", ("-1", "b"), ("3", "c"), False),
        ("1 3 1 3", ("1", "ac"), ("3", "bd"), False),
        ("0.995 1.004 1.005", ("1", "ab"), ("1.01", "c"), False),
        ("0.996 1.004", ("1", "ab"), ("1", "ab"), True),
        ("0 0", ("0", "ab"), ("0", "ab"), True),
        ("7", ("7", "a"), ("7", "a"), True),
    ],
)
def test_extremes_are_those_of_the_figures_as_shown(figures, low, high, is_flat):
    found = extremes(named(figures).items(), 2)
    assert [astuple(found.low), astuple(found.high)] == [(Decimal(end), tuple(who)) for end, who in (low, high)]
    assert (found.is_flat, found.count) == (is_flat, len(figures.split()))


def test_no_figures_have_no_extremes():
    assert extremes([], 2) is None


def row(name, down, up, lower_value=0):
    down, up = (
        None if change is None else Point.model_construct(value=value, change=Decimal(change))
        for value, change in ((lower_value, down), (2, up))
    )
    return OneWay.model_construct(parameter=name, value=1, down=down, up=up)


@pytest.mark.parametrize(
    ("sizes", "most", "second", "slight", "none"),
    [
        ("1.00 0.11", "a 1.00", "b 0.11", None, ""),
        ("1.00 0.10", "a 1.00", None, "b 0.10", ""),
        ("0.01 0.30 1.00 0.50 0.05", "c 1.00", "d 0.50", "ae 0.05", ""),
        ("1.00 0.50 1.00 0.50", "ac 1.00", "bd 0.50", None, ""),
        ("0.01 0.00", "a 0.01", None, None, "b"),
        ("0.50 0.50", None, None, None, ""),
        ("0.50", None, None, None, ""),
        ("0.00 0.00", None, None, None, "ab"),
        ("", None, None, None, ""),
    ],
)
def test_what_matters_and_what_hardly_does(sizes, most, second, slight, none):
    found = influence([row(name, -size, size) for name, size in named(sizes).items()])
    assert [tier(found.most), tier(found.next), tier(found.slight)] == [most, second, slight]
    assert found.none == tuple(none)


def test_the_reach_is_the_larger_side_of_those_that_could_be_tried():
    assert reach(row("a", "-0.3", "0.2")) == Decimal("0.3")
    assert reach(row("a", None, "0.2")) == Decimal("0.2")
    held_by_a_floor = row("a", "0", None, lower_value=1)
    assert reach(held_by_a_floor) is None
    assert influence([held_by_a_floor]).none == ()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [("0.05 -0.06", "b 0.06"), ("0.06 -0.06 0.01", "ab 0.06"), ("0.01", "a 0.01"), ("0 0", None), ("", None)],
)
def test_the_peer_that_weighs_most(changes, expected):
    outcomes = {name: Outcome(rate=7 + change, change=change) for name, change in named(changes).items()}
    assert tier(weightiest(outcomes, Decimal(7))) == expected


def test_no_peer_is_named_where_only_rounding_makes_it_the_weightiest():
    # 7.004 is shown as 7.00, and 0.641 to each side as 7.65 and 6.36.
    outcomes = {"a": Outcome(rate="7.645", change="0.65"), "b": Outcome(rate="6.363", change="-0.64")}
    assert tier(weightiest(outcomes, Decimal("7.004"))) == " 0.65"


@pytest.mark.parametrize(
    ("gearing", "slight"), [("0.5", ("tax_rate",)), ("0.05", ("gearing", "debt_to_equity", "tax_rate"))]
)
def test_the_capital_structure_does_not_both_matter_and_not(gearing, slight):
    sizes = {"risk_free_rate": "1", "gearing": gearing, "debt_to_equity": "0.05", "tax_rate": "0.05"}
    assert influence([row(name, -Decimal(size), Decimal(size)) for name, size in sizes.items()]).slight.names == slight


def comparison(ours, others):
    rows = [Peer.model_construct(name=name, figures={"x": value}) for name, value in named(others).items()]
    return Comparison.model_construct(
        rows=[*rows, Peer.model_construct(name="Without a figure", figures={})],
        ranks={"x": Rank.model_construct(ours=Decimal(ours))},
        columns={"x": Column.model_construct(decimals=2, statistics=Statistics.model_construct(median=None))},
    )


@pytest.mark.parametrize(
    ("ours", "others", "place", "higher", "share_below"),
    [
        ("5", "4", "beside_one", 0, 100),
        ("5", "5", "beside_one", 0, 0),
        ("0", "0 0", "equal", 0, 0),
        ("5.004", "5 4.996", "equal", 0, 0),
        ("5.005", "5 4", "highest", 0, 100),
        ("5.004", "5 4", "shares_highest", 0, 50),
        ("4.994", "5 6", "lowest", 2, 0),
        ("4.995", "5 6", "shares_lowest", 1, 0),
        ("5", "4 5 6 7", "among", 2, 25),
    ],
)
def test_the_place_among_other_authorities(ours, others, place, higher, share_below):
    found = standing(comparison(ours, others), "x")
    assert (found.place, found.higher, found.share_below) == (place, higher, share_below)


def test_a_column_without_our_figure_gives_no_place():
    assert standing(comparison("5", "4 6"), "y") is None


def history(rates, **last_earlier):
    """Rates of 2026 are the current ones. One without a year follows the one before, and the last is of 2026."""
    found = []
    for index, each in enumerate(rates.split(), 2027 - len(rates.split())):
        year, _, value = each.rpartition(":")
        year = int(year or index)
        own = {"headline": QUANTITIES["wacc_pre_tax"], "terms": "nominal", "is_current": True} if year == 2026 else {}
        own = own or (last_earlier if year == 2025 and last_earlier else {"basis": "before tax"})
        found.append(HistoricRate.model_construct(year=year, value=Decimal(value), **own))
    return found


def is_ours(basis):
    return basis == "before tax"


@pytest.mark.parametrize(
    ("rates", "kind", "since"),
    [
        ("5 6 7", "rising", 2024),
        ("6 5 7", "highest", None),
        ("9 4 5 6 7", "rising", 2023),
        ("2 1 0", "falling", 2024),
        ("8 9 7", "lowest", None),
        ("6 6 7", "highest", None),
        ("6 7 7", "within", None),
        ("7 8 7", "within", None),
        ("0 0 0", "within", None),
        ("2023:5 6 7", "highest", None),
        ("2020:4 5 6 7", "rising", 2024),
        ("2023:9 2024:8 7", "lowest", None),
    ],
)
def test_a_run_takes_two_yearly_steps(rates, kind, since):
    found = trend(history(rates), is_ours)
    assert (found.kind, found.start and found.start.year) == (kind, since)


@pytest.mark.parametrize("rates", ["", "6 7", "2025:5 6 7", "5 6 2026:7 8"])
def test_a_trend_takes_three_years_with_one_rate_each(rates):
    assert trend(history(rates), is_ours) is None


@pytest.mark.parametrize(
    ("rates", "now"),
    [
        ("9 6.99 7", "higher"),
        ("5 7.01 7", "lower"),
        ("0.0 0", "same"),
        ("2025:8 9 7", "lower"),
        ("2025:6 9 7", None),
        ("2025:7 9 7", None),
        ("2025:7 2026:6 8", None),
    ],
)
def test_the_rate_is_compared_with_every_rate_of_the_last_year(rates, now):
    assert latest(history(rates), is_ours).now == now


def test_a_first_rate_has_no_latest():
    assert latest(history("7"), is_ours) is None


@pytest.mark.parametrize(
    ("earlier", "is_alike"),
    [
        ({"basis": "before tax"}, True),
        ({"basis": "after tax"}, False),
        ({"basis": None}, False),
        ({"headline": QUANTITIES["wacc_pre_tax"], "terms": "nominal"}, True),
        ({"headline": QUANTITIES["wacc_pre_tax"], "terms": "real"}, False),
        ({"headline": QUANTITIES["wacc_post_tax"], "terms": "nominal"}, False),
    ],
)
def test_only_like_is_compared_with_like(earlier, is_alike):
    rates = history("5 6 7", **earlier)
    assert latest(rates, is_ours).now == ("higher" if is_alike else None)
    assert bool(trend(rates, is_ours)) == is_alike


def test_no_peers_are_named_where_a_tie_as_printed_hides_a_weightier_one():
    # 7.004 is shown as 7.00. The effect of b, 0.036, is larger than that of c, 0.032, but is printed as smaller.
    rates = {"a": ("7.043", "0.04"), "b": ("6.968", "-0.03"), "c": ("7.036", "0.04")}
    outcomes = {name: Outcome(rate=rate, change=change) for name, (rate, change) in rates.items()}
    assert tier(weightiest(outcomes, Decimal("7.004"))) == " 0.04"
