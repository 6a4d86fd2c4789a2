"""The change since last time in unusual pairs of cases.

By hand, for the minimal case: the rate is 0.75 × the cost of equity + 0.4 × the cost of debt = 7.05 %, so 0.1 on the
equity beta adds 0.375, and a point on the risk-free rate 1.15.
"""

from decimal import Decimal

import openpyxl
import pytest

import reportgen
from tests.support import WITH_PEERS, built, convert, document, lines_of, text_of, values

PREVIOUS = '[previous]\ncase = "../old"\n'
FROM_PEERS = '{ peers = "mean" }'
LEVERED = {"equity_beta": None, "asset_beta": "0.5", "debt_beta": "0"}


def close(expected):
    return pytest.approx(expected, abs=1e-9)


def peers(header="equity_beta", **rows):
    return {"peers.csv": f"name,{header}\n" + "".join(f"{name},{cells}\n" for name, cells in rows.items())}


def steps_of(change):
    return {(step.name, step.kind): float(step.value) for step in change.steps}


@pytest.fixture
def pair(make_case):
    def make(old, new):
        make_case(name="old", year=2025, **old)
        return make_case(**new | {"more": new.get("more", "") + "\n" + PREVIOUS})

    return make


def change_of(case, scenario="base"):
    return reportgen.calculate(case).analyses[scenario].change


def with_betas(more="", header="equity_beta", **rows):
    return {"more": WITH_PEERS + more, "files": peers(header, **rows), "equity_beta": FROM_PEERS}


def test_a_parameter_carries_its_whole_change_when_the_group_changes(pair, run):
    # Those who stayed rose by 0.1, and yet the mean fell from 0.9 to 0.7. With Gone for New it would be 2.9 / 3.
    case = pair(with_betas(One=0.6, Two=0.8, Gone=1.3), with_betas(One=0.7, Two=0.9, New=0.5))
    change = change_of(case)
    assert steps_of(change) == close({("equity_beta", "parameter"): -0.75})
    (group,) = change.peer_effects
    assert (group.name, group.parameters, group.earlier_figures) == ("peer_group", ("equity_beta",), ("Gone",))
    assert (float(group.rate), float(group.shown)) == close((7.675, -1))
    assert any("0.90 | 0.70 | −0.20 | −0.75" in line for line in lines_of(document(case)))
    assert "7.68%" in text_of(case)
    assert "Included in equity_beta: peer_group, -1.00." in run("diff", case.parent / "old", case)[1]


def test_an_unchanged_mean_of_other_peers_has_no_step(pair):
    change = change_of(pair(with_betas(One=0.7, Gone=0.9), with_betas(One=0.6, New=1.0)))
    assert change.steps == ()
    assert float(change.peer_effects[0].rate) == close(7.05 - 3.75 * 0.05)


def test_a_peer_that_is_now_excluded_counts_with_its_new_figures(pair):
    new = with_betas('exclude = { Two = "Taken over." }', One=0.8, Two=1.2)
    (group,) = change_of(pair(with_betas(One=0.7, Two=0.9), new)).peer_effects
    assert (float(group.rate), group.earlier_figures) == (close(7.8), ())


def test_a_renamed_peer_is_no_change_of_group(pair):
    new = with_betas('renamed = { Two = "Second" }', One=0.7, Second=1.1)
    assert change_of(pair(with_betas(One=0.7, Two=0.9), new)).peer_effects == ()


def test_a_group_without_the_figures_for_a_recalculation_is_named_without_an_effect(pair):
    new = with_betas(header="equity_beta,gearing (%)", New="0.8,40") | {"gearing": FROM_PEERS}
    case = pair(with_betas(Gone=0.8), new)
    (group,) = change_of(case).peer_effects
    assert (group.rate, group.shown) == (None, None)
    assert "peer group" in document(case).body.get_element_by_id("change").text_content()


def test_blumes_adjustment_lies_within_the_beta(pair):
    # The raw beta falls from 0.7 to 0.6, and the adjustment lifts that to 0.8.
    new = with_betas("blume = [0.5, 0.5]", "raw_beta", One=0.6)
    change = change_of(pair(with_betas(header="raw_beta", One=0.7), new))
    assert steps_of(change) == close({("equity_beta", "parameter"): 0.375})
    assert [(each.name, float(each.shown)) for each in change.peer_effects] == [("blume", 0.75)]


def test_a_debt_beta_that_unlevers_the_peers_leaves_the_asset_beta_its_own_change(pair):
    # The asset beta goes from 0.5 to 0.45 + 0.1. The rate has 6.25 × (asset beta − 0.4 × debt beta).
    def side(beta, debt_beta):
        own = {"equity_beta": None, "asset_beta": FROM_PEERS, "debt_beta": debt_beta}
        return with_betas(header="equity_beta,gearing (%)", One=f"{beta},50") | own

    expected = {("asset_beta", "parameter"): 0.3125, ("debt_beta", "parameter"): -0.5}
    change = change_of(pair(side(1.0, "0"), side(0.9, "0.2")))
    assert steps_of(change) == close(expected)
    # Alone, it also lifts the asset beta to 0.6.
    alone = change.quantities["debt_beta"]
    assert (float(alone.alone.rate - change.old), alone.also_moves) == (close(0.125), ("asset_beta",))


def test_a_premium_whose_part_uses_the_risk_free_rate_carries_its_whole_change(pair):
    parts = '{ label = "Market", formula = "8 % - risk_free_rate" }, { label = "Survey", value = "5 %" }'
    premium = {"equity_risk_premium": f"{{ mean = [{parts}] }}"}
    change = change_of(pair(premium, premium | {"risk_free_rate": '"4 %"'}))
    expected = {("risk_free_rate", "parameter"): 1.15, ("equity_risk_premium", "parameter"): -0.3}
    assert steps_of(change) == close(expected)


def structure(way, gearing):
    share = f'"{100 - gearing} %"'
    return {
        "gearing": {"gearing": f'"{gearing} %"'},
        "share": {"gearing": None, "equity_share": share},
        "ratio": {"gearing": None, "debt_to_equity": gearing / (100 - gearing)},
        "both": {"gearing": f'"{gearing} %"', "equity_share": share},
        "peers": {"gearing": FROM_PEERS, "more": WITH_PEERS, "files": peers("gearing (%)", One=gearing)},
    }[way]


WAYS = ["gearing", "share", "ratio", "both", "peers"]


@pytest.mark.parametrize(("method", "effect"), [("form = 'three_term'", 0.225), ("relevering = 'hamada'", 0.0375)])
@pytest.mark.parametrize(("old", "new"), [(old, new) for old in WAYS for new in WAYS if old != new])
def test_the_gearing_is_one_parameter_however_it_is_given(pair, old, new, method, effect):
    """From 20 % to 50 %. The rate is 3.75 + 3.125 + 0.75 g, and by Hamada's formula 0.625 g less."""
    sides = [LEVERED | structure(way, gearing) for way, gearing in ((old, 20), (new, 50))]
    sides = [each | {"more": f"{each.get('more', '')}[method]\n{method}"} for each in sides]
    assert steps_of(change_of(pair(*sides))) == close({("gearing", "parameter"): effect})


def test_a_share_that_changes_beside_an_unchanged_gearing_has_the_step(pair):
    change = change_of(pair({"equity_share": '"55 %"'}, {}))
    assert steps_of(change) == close({("equity_share", "parameter"): 0.05 * 7 / 0.8})


def two_scenarios(first, second):
    return {"more": f"[scenarios.a]\n{first}\n[scenarios.b]\n{second}\n"}


@pytest.mark.parametrize(
    ("name", "second", "value", "up"),
    [
        ("equity_beta", 'equity_beta = { formula = "a.equity_beta * 1.5" }', "1.2", 7.05 + 3.75 * 0.5),
        ("risk_free_rate", 'risk_free_rate = "5 %"\ncost_of_debt = { formula = "a.cost_of_debt" }', "5", 8.925),
    ],
)
def test_a_scenario_that_draws_on_another_tries_its_own_value(make_case, name, second, value, up):
    case = make_case(**two_scenarios("", second))
    analysis = reportgen.calculate(case).analyses["b"]
    row = next(row for row in analysis.one_way if row.parameter == name)
    assert (row.value, float(row.up.rate)) == (Decimal(value), close(up))
    tried = reportgen.load(case, overrides=[f"b.{name}={row.up.value}{'%' * (name == 'risk_free_rate')}"])
    assert float(values(tried, "b")["wacc_pre_tax"]) == close(up)


def test_the_workbook_tries_the_same_value_in_a_scenario_that_draws_on_another(make_case, tmp_path):
    case = make_case(**two_scenarios("", 'equity_beta = { formula = "a.equity_beta * 1.5" }'))
    (path,) = convert([built(case, "xlsx", tmp_path / "built")], "xlsx", tmp_path / "again")
    rows = openpyxl.load_workbook(path, data_only=True)["Sensitivity"].values
    assert [row[2:6] for row in rows if row[0] == "Equity beta"][-1] == close((1.1, 1.3, 0.08175, 0.08925))


def test_a_parameter_that_is_another_scenarios_and_a_margin_carries_its_whole_change(pair):
    old = two_scenarios("", 'equity_beta = { formula = "a.equity_beta + 0.3" }')
    new = two_scenarios("equity_beta = 0.9", 'equity_beta = { formula = "a.equity_beta + 0.1" }')
    assert steps_of(change_of(pair(old, new), "b")) == close({("equity_beta", "parameter"): -0.375})


def test_another_scenarios_parameter_is_not_taken_for_this_ones(pair):
    second = 'cost_of_debt = { formula = "a.cost_of_debt" }'
    case = pair(two_scenarios("", second), two_scenarios('risk_free_rate = "4 %"', second))
    assert steps_of(change_of(case, "b")) == close({("risk_free_rate", "elsewhere"): 0.4})
    assert "in another scenario" in text_of(case)


def test_a_ratio_that_is_typed_rounded_is_no_change_of_gearing(pair):
    hamada = LEVERED | {"more": '[method]\nrelevering = "hamada"'}
    change = change_of(pair(hamada, hamada | {"debt_to_equity": "0.7"}))
    assert steps_of(change) == close({("debt_to_equity", "parameter"): 3.75 * 0.5 * 0.8 * (0.7 - 2 / 3)})


def mean_of(first, second):
    return {"more": '[method]\ncombine = "mean"\n' + two_scenarios(first, second)["more"]}


def test_a_parameter_of_a_mean_has_one_step(pair):
    # The mean beta goes from 0.9 to 1.05.
    new = mean_of("equity_beta = 0.6", 'equity_beta = { formula = "a.equity_beta * 2.5" }')
    change = change_of(pair(mean_of("", "equity_beta = 1.0"), new), "mean")
    assert steps_of(change) == close({("equity_beta", "redefined"): 3.75 * 0.15})


def test_a_step_that_covers_only_some_scenarios_says_so(pair):
    # The mean equity beta rises, though the one that is given falls.
    old, new = mean_of("equity_beta = 0.8", ""), mean_of("equity_beta = 0.7", "asset_beta = 0.8")
    case = pair(LEVERED | old, LEVERED | new)
    expected = {("equity_beta", "where_given"): -0.375 / 2, ("asset_beta", "parameter"): 6.25 * 0.3 / 2}
    assert steps_of(change_of(case, "mean")) == close(expected)
    assert any(line.startswith("Equity beta (") and line.endswith("−0.19") for line in lines_of(document(case)))


def revenue(unit, *headlines):
    workings = f'assets = {{ label = "Assets", value = "1000 {unit}" }}\n'
    workings += f'revenue = {{ label = "Revenue", formula = "assets * wacc_pre_tax", unit = "{unit}" }}'
    return {"more": f"[method]\nheadline = {list(headlines)}\n[workings]\n{workings}"}


def test_a_further_headline_in_another_currency_is_shown(pair, run):
    case = pair(*(revenue(unit, "wacc_pre_tax", "revenue") for unit in ("MSEK", "MEUR")))
    assert "70.50 MSEK" in text_of(case)
    assert "Also set, base.revenue: 70.50 MSEK -> 70.50 MEUR" in run("diff", case.parent / "old", case)[1]


def test_diff_follows_the_headlines_through_a_new_order(pair, run):
    new = revenue("MSEK", "wacc_pre_tax", "revenue") | {"risk_free_rate": '"4 %"'}
    case = pair(revenue("MSEK", "revenue", "wacc_pre_tax"), new)
    lines = run("diff", case.parent / "old", case)[1].splitlines()
    assert [line for line in lines if line.startswith("Also set")] == ["Also set, base.revenue: 70.50 -> 82.00"]


def test_a_headline_in_another_currency_is_shown_and_not_compared(pair, run):
    case = pair(revenue("MSEK", "revenue"), revenue("MEUR", "revenue"))
    then = reportgen.calculate(case).analyses["base"].in_other_unit
    assert (then.value, then.headline.unit) == (Decimal("70.5"), "MSEK")
    assert "SEK" in text_of(case)
    assert "70.50 MSEK -> 70.50 MEUR" in run("diff", case.parent / "old", case)[1]


def test_the_history_follows_the_headline_through_a_new_order(make_case):
    before = '[method]\nheadline = ["wacc_post_tax", "wacc_pre_tax"]\n'
    make_case(before, name="older", year=2024, risk_free_rate='"2 %"')
    make_case(before + '[previous]\ncase = "../older"', name="old", year=2025, risk_free_rate='"4 %"')
    history = reportgen.calculate(make_case(PREVIOUS)).history
    assert [(each.headline.name, str(each.value)) for each in history] == [
        ("wacc_pre_tax", value) for value in ("5.90", "8.20", "7.05")
    ]


def test_a_parameter_is_given_no_effect_on_a_stated_rate(pair):
    new = {"risk_free_rate": '"4 %"', "wacc_pre_tax": '{ value = "7 %", reason = "Chosen." }'}
    case = pair({}, new)
    assert not change_of(case).quantities["risk_free_rate"].enters_rate
    assert "1.15" not in document(case).body.get_element_by_id("risk-free-rate").text_content()


@pytest.mark.parametrize("tax", ["20 %", "30 %"])
def test_the_old_unlevering_is_tried_with_todays_tax_rate(pair, tax):
    def case(formula, tax_rate):
        more = f'[peers]\nfile = "peers.csv"\nunlevering = "{formula}"'
        files = peers("equity_beta,gearing", Alpha="0.9,50%")
        return LEVERED | {"asset_beta": FROM_PEERS, "tax_rate": f'"{tax_rate}"', "more": more, "files": files}

    result = reportgen.calculate(pair(case("hamada", tax), case("practitioners", "20 %")))
    (effect,) = result.analyses["base"].change.peer_effects
    # Hamada at 20 % gives 0.9 / 1.8 = 0.5, which is 0.8333 at 40 % gearing; the practitioners' 0.45 is 0.75.
    assert float(effect.rate - result.scenarios["base"].quantities["wacc_pre_tax"].value) == close(0.3125)
