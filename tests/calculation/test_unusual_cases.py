"""Valid but unusual cases that once gave a wrong figure.

By hand, for USUAL: the equity beta is (0.5 − 0.04) / 0.6, and the WACC before tax 0.6 × 6.8333 / 0.78 + 1.8 = 7.056.
"""

import json
import re
from decimal import Decimal

import openpyxl
import pytest

import reportgen
from tests.support import KINDS, WITH_PEERS, built, document, lines_of, refusal_of, text_of, to_places, values

USUAL = {"equity_beta": None, "asset_beta": "0.5", "debt_beta": "0.1", "tax_rate": '"22 %"'}
PREVIOUS = '[previous]\ncase = "../old"\n'
FROM_PEERS = '{ peers = "mean" }'
FIXED, MOBILE = '[scenarios.fixed]\nlabel = "Fixed"\n', '[scenarios.mobile]\nlabel = "Mobile"\nasset_beta = 0.7\n'
COMPARED = '[[comparisons]]\nfile = "others.csv"\n'


@pytest.fixture
def usual(make_case):
    return lambda more="", files=None, **settings: make_case(more, files, **USUAL | settings)


@pytest.fixture
def earlier(usual):
    return lambda more="", files=None, **settings: usual(more, files, name="old", year=2025, **settings)


def shown(value):
    return str(to_places(value, "0.01"))


def analysis_of(case, scenario="base"):
    return reportgen.calculate(case).analyses[scenario]


def steps_of(change):
    return {(step.name, step.kind): shown(step.value) for step in change.steps}


def row_of(analysis, parameter):
    return next(row for row in analysis.one_way if row.parameter == parameter)


def test_the_named_previous_scenario_serves_only_a_rate_without_a_namesake(usual, earlier):
    earlier(FIXED + MOBILE)
    case = usual(f'{FIXED}{MOBILE}[scenarios.fibre]\nasset_beta = 0.6\n{PREVIOUS}scenario = "fixed"')
    mobile, fibre = (analysis_of(case, name).change for name in ("mobile", "fibre"))
    assert (mobile.scenario, str(mobile.old_rate), mobile.direction) == ("mobile", "8.34", "unchanged")
    assert (fibre.scenario, str(fibre.old_rate)) == ("fixed", "7.06")


def test_a_rate_without_a_namesake_is_new(usual, earlier, run):
    old, case = earlier(FIXED), usual(FIXED + MOBILE + PREVIOUS)
    analysis = analysis_of(case, "mobile")
    assert (analysis.change, analysis.new_since) == (None, 2025)
    assert "Rate (mobile): 8.34 % is new." in run("diff", old, case)[1]


def test_a_dropped_premium_is_a_step_of_a_fall(usual, earlier):
    earlier('[method]\nheadline = "wacc_with_premium"', wacc_premium='"1 %"')
    change = analysis_of(usual(PREVIOUS, risk_free_rate='"3.2 %"')).change
    assert (str(change.old_rate), shown(change.new), change.direction) == ("8.06", "7.29", "fell")
    assert steps_of(change) == {("risk_free_rate", "parameter"): "0.23", ("wacc_premium", "dropped"): "-1.00"}


def test_a_stated_cost_of_equity_before_tax_is_no_rounding(usual, earlier):
    form = '[method]\nform = "pre_tax"\n'
    earlier(form, cost_of_equity_pre_tax='"9 %"')
    analysis = analysis_of(usual(form + PREVIOUS, cost_of_equity_pre_tax='"11 %"'))
    assert steps_of(analysis.change) == {("cost_of_equity_pre_tax", "parameter"): "1.20"}
    assert {step.name: shown(step.value) for step in analysis.make_up}["equity"] == "5.15"


def test_the_effect_alone_keeps_the_roundings(usual, earlier):
    form, rounded = (
        '[method]\nform = "pre_tax"\n',
        {"equity_beta": "{ round = 1 }", "cost_of_equity_pre_tax": "{ round = 0 }"},
    )
    earlier(form, **rounded)
    change = analysis_of(usual(form + PREVIOUS, risk_free_rate='"3.3 %"', asset_beta="0.53", **rounded)).change
    assert shown(change.quantities["risk_free_rate"].alone.rate) == "7.32"


def test_the_debt_beta_alone_unlevers_the_peers_again(usual, earlier):
    files = {"peers.csv": "name,gearing (%),equity_beta\nOne,35,0.8\nTwo,45,0.9\n"}
    earlier(WITH_PEERS, files, asset_beta=FROM_PEERS, gearing=FROM_PEERS)
    case = usual(WITH_PEERS + PREVIOUS, files, asset_beta=FROM_PEERS, gearing=FROM_PEERS, debt_beta="0.3")
    assert shown(analysis_of(case).change.quantities["debt_beta"].alone.rate) == "7.36"


def test_sensitivity_stops_at_a_floor(usual):
    analysis = analysis_of(usual(risk_free_rate='{ value = "-0.3 %", floor = "0 %" }'))
    down = row_of(analysis, "risk_free_rate").down
    assert (down.value, shown(down.rate)) == (0, "3.55")


def test_a_stated_equity_share_moves_with_the_gearing(usual):
    case = usual(equity_share='"60 %"')
    assert shown(row_of(analysis_of(case), "gearing").up.rate) == "7.06"
    assert values(reportgen.load(case, overrides=["gearing=45 %"]))["equity_share"] == 55


def test_a_tie_that_a_division_hides_is_rounded_up(usual):
    rates = {"risk_free_rate": '"4.3 %"', "equity_risk_premium": '"5.3 %"', "debt_premium": '"1.1 %"'}
    case = usual(**rates, asset_beta="0.6", tax_rate='"20 %"')
    assert str(reportgen.calculate(case).scenarios["base"].rate) == "9.10"


def test_a_real_and_a_nominal_scenario_share_a_workbook(usual, tmp_path):
    scenarios = '[scenarios.nominal]\n[scenarios.real]\nterms = "real"'
    case = usual(scenarios, risk_free_rate=None, real_risk_free_rate='"1 %"', inflation='"2 %"')
    sheet = openpyxl.load_workbook(built(case, "xlsx", tmp_path), data_only=True)["Calculation"]
    row = next(row for row in sheet.values if row[1] == "wacc_pre_tax")
    assert [shown(100 * rate) for rate in row[2:4]] == ["7.08", "4.72"]


def test_a_stated_rate_stands_beside_what_the_parameters_give(usual):
    case = usual(wacc_pre_tax='{ value = "7.5 %", reason = "It is phased in." }')
    rate = reportgen.calculate(case).scenarios["base"].quantities["wacc_pre_tax"]
    assert (rate.origin, shown(rate.value), shown(rate.estimate.value)) == ("stated", "7.50", "7.06")
    assert all(each in text_of(case) for each in ("7.06", "It is phased in."))


def test_the_rounding_of_a_part_is_disclosed(usual):
    parts = '{ mean = [{ label = "Survey", value = "5.46 %", round = 0 }, { label = "History", value = "4 %" }] }'
    case = usual(equity_risk_premium=parts)
    assert values(case)["equity_risk_premium"] == Decimal("4.5")
    assert any("Survey" in line and "round" in line.lower() for line in lines_of(document(case)))


@pytest.mark.parametrize("kind", KINDS)
def test_a_rounding_is_disclosed_though_its_section_is_replaced(usual, kind):
    text = {"text/equity-beta.en.md": '+++\naction = "replace"\n+++\nIt is {{ equity_beta }}.\n'}
    case = usual("", text, equity_beta="{ round = 1 }")
    assert shown(values(case)["wacc_pre_tax"]) == "7.18"
    assert any("equity beta" in line.lower() and "round" in line.lower() for line in lines_of(document(case, kind)))


def test_a_mean_counts_only_the_scenarios_that_use_a_parameter(usual, earlier):
    earlier(asset_beta="0.6")
    scenarios = '[method]\ncombine = "mean"\n[scenarios.low]\nequity_beta = 0.6\n[scenarios.high]\nasset_beta = 0.6\n'
    beta = analysis_of(usual(scenarios + PREVIOUS), "mean").change.quantities["asset_beta"]
    assert (shown(beta.old), shown(beta.new), beta.direction) == ("0.60", "0.60", "unchanged")


def test_a_change_that_only_the_decimals_make_is_known_as_such(usual, earlier, run):
    old, case = earlier("[method]\ndecimals = 1"), usual(PREVIOUS)
    change = analysis_of(case).change
    assert (str(change.difference), change.steps, change.is_turned_by_rounding) == ("-0.04", (), True)
    assert "Before the rates are rounded: 7.0564 % -> 7.0564 %" in run("diff", old, case)[1]


def test_a_rank_without_the_premium_names_what_is_compared(usual):
    files = {"others.csv": "name,wacc_pre_tax (%)\nOne,7.2\nTwo,7.3\n"}
    case = usual(f'[method]\nheadline = "wacc_with_premium"\n{COMPARED}', files, wacc_premium='"0.5 %"')
    result = reportgen.calculate(case)
    rank = result.comparisons[0].ranks["wacc_pre_tax"]
    assert (str(result.deciding[0].rate), rank.quantity, shown(rank.ours)) == ("7.56", "wacc_pre_tax", "7.06")


def test_a_real_rate_is_ranked_only_among_real_ones(usual):
    files = {"others.csv": "name,debt_base_rate (%),real_wacc_pre_tax (%)\nOne,3.1,4.5\nTwo,3.3,4.9\n"}
    case = usual(f'[method]\nterms = "real"\n{COMPARED}', files, risk_free_rate='"1 %"', debt_base_rate='"1.2 %"')
    ranks = reportgen.calculate(case).comparisons[0].ranks
    assert {key: (rank.quantity, rank.rank) for key, rank in ranks.items()} == {
        "real_wacc_pre_tax": ("wacc_pre_tax", 2)
    }


def test_the_history_keeps_every_year_with_its_basis(usual, earlier):
    earlier()
    more = f'[method]\nheadline = "real_wacc_pre_tax"\n[[history]]\nyear = 2024\nvalue = "6.9 %"\n{PREVIOUS}'
    history = reportgen.calculate(usual(more, inflation='"2 %"')).history
    found = [(each.year, each.headline and each.headline.name) for each in history]
    assert found == [(2024, None), (2025, "wacc_pre_tax"), (2026, "real_wacc_pre_tax")]


def test_a_fixed_value_that_changed_is_asked_about(usual, earlier, run):
    earlier(equity_risk_premium='{ value = "5 %", fixed = true }')
    case = usual(PREVIOUS, equity_risk_premium='{ value = "5.5 %", fixed = true }')
    premium = analysis_of(case).change.quantities["equity_risk_premium"]
    assert (premium.was_fixed, premium.direction) == (True, "rose")
    assert "fixed-value-changed" in run("check", case, "--json")[1]


def test_another_relevering_is_a_step_with_its_effect(usual, earlier, run):
    """Hamada gives a beta of 0.76 for Miller's 0.7667, which is 0.6 × 5 × 0.0067 / 0.78 = 0.026 points."""
    old, case = earlier(), usual(f'[method]\nrelevering = "hamada"\n{PREVIOUS}')
    assert steps_of(analysis_of(case).change) == {("relevering", "method"): "-0.03"}
    assert json.loads(run("diff", old, case, "--json")[1])["rates"]["base"]["choices"] == {
        "relevering": ["miller", "hamada"]
    }


def test_the_peers_means_are_printed_as_they_are_used(usual):
    files = {"peers.csv": "name,gearing (%),equity_beta\nOne,35,0.8\nTwo,50,0.9\n"}
    case = usual(WITH_PEERS, files, asset_beta=None, debt_beta=None, equity_beta=FROM_PEERS, gearing=FROM_PEERS)
    means = [line for line in lines_of(document(case)) if line.startswith("Mean |")]
    assert any("42.5" in line and "0.85" in line for line in means)
    assert not any("43" in line or "0.9" in line for line in means)


def test_decimal_commas_in_a_list_are_refused(usual):
    case = usual('[sensitivity]\naxes = [{ parameter = "asset_beta", values = [0,35, 0,45] }]')
    assert "0.35" in refusal_of(reportgen.calculate, case)


def test_a_range_of_the_common_tax_rate_moves_the_peers_of_a_scenario_with_its_own(usual):
    files = {"peers.csv": "name,gearing (%),equity_beta\nOne,50,0.9\n"}
    more = f'{WITH_PEERS}[method]\nrelevering = "hamada"\n[scenarios.common]\n[scenarios.own]\ntax_rate = "30 %"'
    case = usual(more, files, asset_beta=FROM_PEERS, debt_beta=None, tax_rate='{ low = "20 %", high = "50 %" }')
    result = reportgen.calculate(case)
    assert dict(result.scenarios["own"].range.quantities["asset_beta"]) == {
        "low": Decimal("0.5"),
        "high": Decimal("0.6"),
    }
    assert row_of(result.analyses["own"], "tax_rate").value == 30


@pytest.mark.parametrize("form", ["weighted", "pre_tax", "three_term"])
def test_a_stated_rate_that_is_given_up_is_a_step_in_every_form(usual, earlier, form):
    """The parameters give 5.504 % after tax, and Hamada's beta takes 0.6 × 5 × 0.0067 off that."""
    earlier(
        f'[method]\nform = "{form}"\nheadline = "wacc_post_tax"', wacc_post_tax='{ value = "6 %", reason = "Chosen." }'
    )
    case = usual(f'[method]\nheadline = "wacc_post_tax"\nrelevering = "hamada"\n{PREVIOUS}')
    steps = steps_of(analysis_of(case).change)
    assert steps == {("wacc_post_tax", "earlier_judgement"): "-0.50", ("relevering", "method"): "-0.02"}


def test_a_specific_premium_is_not_put_down_to_debt(usual):
    """With no debt and no tax, the rate is 3 + 0.5 × 5 + 1, and all of it is equity."""
    method = '[method]\nform = "three_term"\nheadline = "wacc_post_tax"'
    case = usual(method, gearing='"0 %"', tax_rate='"0 %"', specific_risk_premium='"1 %"')
    parts = {step.name: shown(step.value) for step in analysis_of(case).make_up if step.value}
    assert parts == {"equity": "6.50"}
    assert "it holds the effect of any further premium" in text_of(case)
    assert "what financing with debt adds" in text_of(usual(method, name="plain"))


@pytest.mark.parametrize(("then", "said"), [("high", "0.60 (high case)"), ("low", "0.40 (low case)")])
def test_an_earlier_value_names_its_scenario(usual, earlier, then, said):
    def scenarios(chosen, low, high):
        return (
            f'[method]\nscenario = "{chosen}"\n[scenarios.low]\nlabel = "Low case"\nasset_beta = {low}\n'
            f'[scenarios.high]\nlabel = "High case"\nasset_beta = {high}\n'
        )

    earlier(scenarios(then, 0.4, 0.6))
    text = text_of(usual(scenarios("low", 0.5, 0.7) + PREVIOUS))
    assert f"In 2025 the value was {said}." in text
    assert ("rests on another scenario (high case) than the new one (low case)" in text) == (then == "high")
    assert ("previous values are those of another scenario" in text) == (then == "high")


def test_a_stated_rate_is_not_said_to_have_become_itself(usual, earlier):
    earlier(wacc_pre_tax='{ value = "7 %", reason = "Chosen." }')
    text = text_of(usual(PREVIOUS, debt_premium='"100 bp"'))
    assert "would have become" not in text and "The steps add up to" in text


def test_a_rounded_value_that_is_not_used_is_not_said_to_be(usual):
    rounded = "{ value = 0.456, round = 2 }"
    assert "rounded from 0.456 to 0.46 before use." in text_of(usual(asset_beta=rounded))
    assert "rounded from 0.456 to 0.46." in text_of(usual(asset_beta=rounded, equity_beta="0.8", name="idle"))


@pytest.mark.parametrize(("stated", "is_told"), [("7.5", True), ("7.056", False)])
def test_a_fact_sheet_tells_of_effects_that_are_rounded_to_add_up(usual, earlier, stated, is_told):
    """From 7.50 to 7.52, the steps +0.468 and −0.444 would round to a sum of 0.03. From 7.06 to 7.41, 0.351 fits."""
    earlier(wacc_pre_tax=f'{{ value = "{stated} %", reason = "Chosen." }}')
    text = text_of(usual(PREVIOUS, risk_free_rate='"3.4 %"' if is_told else '"3.3 %"'), "factsheet")
    assert ("The contributions are rounded so that they add up." in text) == is_told


@pytest.mark.parametrize(("name", "opening"), [("the Authority", "The Authority"), ("eNett", "eNett")])
def test_a_short_name_opens_a_sentence_with_a_capital_only_if_it_is_a_common_noun(usual, name, opening):
    lines = lines_of(document(usual(decision=f'short_name = "{name}"')))
    assert {line.partition(" sets ")[0] for line in lines if " sets the " in line} == {opening}


def test_no_analysis_is_promised_where_nothing_moves_the_rate(usual):
    stated = usual("[method]\ndecimals = 0", wacc_pre_tax='{ value = "6.5 %", reason = "Chosen." }')
    assert "Before it is rounded, the rate is 6.50%. " in text_of(stated)
    assert "7.06%, and the analyses start from that figure." in text_of(usual("[method]\ndecimals = 0", name="plain"))


@pytest.mark.parametrize(("before", "said"), [(2, "up from"), (4, "down from")])
def test_a_derived_value_gives_its_equation_and_its_direction(usual, earlier, before, said):
    earlier(risk_free_rate=f'"{before} %"')
    assert re.search(
        rf"By equation 3, the cost of equity comes to [\d.]+%, {said} [\d.]+% in 2025", text_of(usual(PREVIOUS))
    )


def test_a_mean_that_stays_is_not_said_to_have_changed(usual, earlier):
    earlier(
        '[method]\ncombine = "mean"\n[scenarios.low]\ngearing = "20 %"\n'
        '[scenarios.high]\ngearing = "60 %"\ndebt_premium = "3 %"'
    )
    text = text_of(usual(PREVIOUS))
    assert (
        "move to a single value for the gearing" in text
        and "one value replaces the earlier ones" in text
        and "change in the gearing" not in text
    )


def test_a_parameter_that_does_not_enter_the_rate_is_not_said_to_matter_little(usual):
    text = text_of(usual(inflation='"2 %"'))
    assert "The assumed inflation affects only the rate in real terms." in text and "Varying inflation" not in text


@pytest.mark.parametrize(("column", "is_told"), [("equity_beta", True), ("asset_beta", False)])
def test_a_debt_beta_that_unlevers_the_peers_is_said_to_move_them(usual, column, is_told):
    files = {"peers.csv": f"name,{column},gearing (%)\nAlpha,0.6,30\nBravo,0.8,50\n"}
    text = text_of(usual(WITH_PEERS, files, asset_beta=FROM_PEERS))
    assert ("A change in the debt beta also changes the figures that are calculated for the peers" in text) == is_told


def test_a_summary_lists_its_roundings_in_a_sentence(usual):
    case = usual(asset_beta="{ value = 0.456, round = 2 }", debt_premium='{ value = "1.5 %", round = 2 }')
    assert "rounds the asset beta from 0.456 to 0.46 and the debt premium to two decimals." in text_of(case, "summary")
    assert "The calculation also rounds the debt premium to two decimals." in text_of(case)
