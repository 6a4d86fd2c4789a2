"""Seeded properties of the arithmetic."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import permutations
from math import floor

import pytest

import reportgen
from reportgen.model.arithmetic import rounded, rounded_to_total
from tests.support import WITH_PEERS, values

RANGES = {
    "risk_free_rate": (-1, 6),
    "equity_risk_premium": (3, 8),
    "gearing": (5, 80),
    "debt_premium": (0.2, 4),
    "tax_rate": (0, 40),
}
SEEDS = range(8)
RELEVERINGS = ["miller", "practitioners", "hamada"]


def draw(seed):
    chance = random.Random(seed)
    rates = {name: round(chance.uniform(*ends), 2) for name, ends in RANGES.items()}
    return rates | {"asset_beta": round(chance.uniform(0.2, 1.1), 3)}


def typed(figures):
    return {name: f'"{value} %"' if name in RANGES else value for name, value in figures.items()} | {
        "equity_beta": None
    }


def wacc(risk_free_rate, equity_risk_premium, gearing, debt_premium, tax_rate, asset_beta):
    """Miller's method from the textbook, in floats."""
    debt, kept = gearing / 100, 1 - tax_rate / 100
    beta = asset_beta + (asset_beta - 0.1) * debt / (1 - debt)
    return (1 - debt) * (risk_free_rate + beta * equity_risk_premium) / kept + debt * (risk_free_rate + debt_premium)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_rate_and_its_sensitivity_are_the_textbooks(make_case, seed):
    figures = draw(seed)
    result = reportgen.calculate(make_case(**typed(figures)))
    assert float(result.scenarios["base"].quantities["wacc_pre_tax"].value) == pytest.approx(wacc(**figures))
    analysis = result.analyses["base"]
    assert {row.parameter for row in analysis.one_way} == {*figures, "debt_beta"}
    for row in (each for each in analysis.one_way if each.parameter in figures):
        assert float(row.up.rate) == pytest.approx(wacc(**figures | {row.parameter: float(row.up.value)}))
    grid = analysis.grid
    corner = {grid.rows.parameter: float(grid.rows.values[0]), grid.columns.parameter: float(grid.columns.values[-1])}
    assert float(grid.rates[0][-1]) == pytest.approx(wacc(**figures | corner))


@pytest.mark.parametrize("relevering", RELEVERINGS)
@pytest.mark.parametrize("seed", SEEDS)
def test_relevering_undoes_unlevering(make_case, seed, relevering):
    figures = draw(seed)
    beta, from_peers = figures["asset_beta"] + 0.5, '{ peers = "mean" }'
    case = make_case(
        f'{WITH_PEERS}[method]\nrelevering = "{relevering}"',
        {"peers.csv": f"name,gearing (%),equity_beta\nOnly,{figures['gearing']},{beta:.4f}\n"},
        **typed(figures) | {"gearing": from_peers, "asset_beta": from_peers},
    )
    found = values(case)
    assert float(found["equity_beta"]) == pytest.approx(beta, abs=1e-12)
    assert found["asset_beta"] < found["equity_beta"]


@pytest.mark.parametrize("relevering", RELEVERINGS)
@pytest.mark.parametrize("beta", [None, "{ round = 1 }"])
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_three_forms_give_one_rate(make_case, seed, relevering, beta):
    settings = typed(draw(seed)) | {"equity_beta": beta}
    rates = [
        float(values(make_case(f'[method]\nrelevering = "{relevering}"\nform = "{form}"', **settings))["wacc_pre_tax"])
        for form in ("weighted", "three_term", "pre_tax")
    ]
    assert rates == pytest.approx([rates[0]] * 3, abs=1e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_waterfall_adds_up_and_is_the_mean_over_every_order(make_case, seed):
    old, new = draw(seed), draw(seed + 100)
    make_case(name="old", year=2025, **typed(old))
    change = reportgen.calculate(make_case('[previous]\ncase = "../old"', **typed(new))).analyses["base"].change
    assert sum(Fraction(step.value) for step in change.steps) == Fraction(change.new) - Fraction(change.old)
    assert sum(step.shown for step in change.steps) == change.difference
    orders, shares = list(permutations(old)), dict.fromkeys(old, 0.0)
    for order in orders:
        state = dict(old)
        for name in order:
            before, state[name] = wacc(**state), new[name]
            shares[name] += (wacc(**state) - before) / len(orders)
    assert {step.name: float(step.value) for step in change.steps} == pytest.approx(shares)


def test_rounding_is_half_away_from_zero():
    chance = random.Random(1)
    for _ in range(2000):
        value, decimals = Decimal(chance.randint(-(10**5), 10**5) * 5).scaleb(-4), chance.randint(0, 4)
        size = Fraction(floor(abs(Fraction(value)) * 10**decimals + Fraction(1, 2)), 10**decimals)
        assert Fraction(rounded(value, decimals)) == (size if value > 0 else -size)


def test_parts_are_rounded_to_their_total_without_moving_far():
    chance = random.Random(2)
    for _ in range(300):
        parts = [Decimal(chance.randint(-9999, 9999)).scaleb(-4) for _ in range(chance.randint(1, 8))]
        shown = rounded_to_total(parts, sum(parts), 2)
        assert abs(sum(shown) - sum(parts)) <= Decimal("0.005")
        assert all(abs(a - b) < Decimal("0.01") for a, b in zip(shown, parts, strict=True))
