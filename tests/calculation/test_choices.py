"""Each choice of method, against a calculation by hand."""

import decimal
import statistics
from decimal import Decimal

import pytest
from pydantic import ValidationError

import reportgen
from tests.support import PEERS, WITH_PEERS, case_text, refusal_of, values

PREMIUM = "equity_risk_premium"
LOW_AND_HIGH = '[scenarios.low]\ngearing = "20 %"\n[scenarios.high]\ngearing = "60 %"\n'
BY_HAND = [
    ("", {}, "wacc_pre_tax", 7.05),
    ("", {"inflation": '"2 %"'}, "real_wacc_pre_tax", 100 * (1.0705 / 1.02 - 1)),
    ('[method]\ncompounding = "additive"', {"inflation": '"2 %"'}, "real_wacc_pre_tax", 5.05),
    ("", {"risk_free_rate": None, "real_risk_free_rate": '"1 %"', "inflation": '"2 %"'}, "risk_free_rate", 3.02),
    ("", {"debt_base_rate": '"4 %"'}, "cost_of_debt", 5.5),
    ("", {"cost_of_debt": '"6 %"', "debt_premium": None}, "wacc_pre_tax", 7.65),
    ("", {"wacc_premium": '"150 bp"'}, "wacc_with_premium", 8.55),
    ("", {"equity_beta": None, "asset_beta": 0.52}, "equity_beta", 0.8),
    ('[method]\nrelevering = "practitioners"', {"equity_beta": None, "asset_beta": 0.48}, "equity_beta", 0.8),
    ('[method]\nrelevering = "Hamada"', {"equity_beta": None, "asset_beta": 0.6}, "equity_beta", 0.92),
    ("", {"equity_beta": "{ round = 1 }", "asset_beta": 0.5}, "cost_of_equity", 7),
    ("", {"risk_free_rate": '{ value = "1,425 %", round = 2 }'}, "risk_free_rate", 1.43),
    ("", {"inflation": '{ yearly = { 2025 = "1 %", 2026 = "4 %" }, floor = "0 %" }'}, "inflation", 2.5),
    ("", {"inflation": '{ yearly = { 2025 = "1 %", 2026 = "−4 %" }, floor = "0 %" }'}, "inflation", 0),
    ("", {PREMIUM: '{ sum = [{ value = "4 %", label = "A" }, { value = "15 bp", label = "B" }] }'}, PREMIUM, 4.15),
    ("", {PREMIUM: '{ earnings_yield = { price_earnings = 12.5, risk_free_rate = "2 %" } }'}, PREMIUM, 6),
    ("", {PREMIUM: '{ market_return = { expected = "9 %", risk_free_rate = "2.5 %" } }'}, PREMIUM, 6.5),
    (
        "",
        {
            "equity_beta": '{ weighted = [{ value = 1, weight = 3, label = "A" }, '
            '{ value = 2, weight = 1, label = "B" }] }'
        },
        "equity_beta",
        1.25,
    ),
    (WITH_PEERS, {"gearing": '{ peers = "mean" }'}, "gearing", 42),
    (WITH_PEERS, {"gearing": '{ peers = "median" }'}, "gearing", 40),
    (WITH_PEERS, {"equity_beta": '{ peers = "weighted", by = "gearing" }'}, "equity_beta", 106.76 / 126),
    (WITH_PEERS + 'exclude = { Charlie = "Junk." }', {"gearing": '{ peers = "mean" }'}, "gearing", 35),
]


@pytest.mark.parametrize(("more", "parameters", "name", "expected"), BY_HAND)
def test_a_choice_gives_the_figure_worked_out_by_hand(make_case, more, parameters, name, expected):
    assert float(values(make_case(more, {"peers.csv": PEERS}, **parameters))[name]) == pytest.approx(expected)


def test_a_peers_figures_are_derived_from_its_own_row(make_case):
    peers = (
        "name,rating,raw_beta,net_debt,market_value,debt_premium (bp),risk_free_rate (%)\nA,Baa3,0.7,25,75,120,1.5\n"
    )
    more = 'blume = [0.67, 0.33]\ndebt_beta_by_rating = { A = 0.05, BBB = 0.2 }\nderive = ["cost_of_debt"]'
    case = make_case(WITH_PEERS + more, {"peers.csv": peers}, equity_beta=None, asset_beta='{ peers = "mean" }')
    figures = reportgen.calculate(case).peers.members[0].figures
    expected = {"gearing": "25", "equity_beta": "0.799", "asset_beta": "0.64925", "cost_of_debt": "2.7"}
    assert {name: figures[name] for name in expected} == {name: Decimal(each) for name, each in expected.items()}


def test_an_empty_cell_is_left_out_and_not_taken_for_zero(make_case):
    case = make_case(WITH_PEERS, {"peers.csv": PEERS + "Delta,A,,0.9\n"}, gearing='{ peers = "mean" }')
    gearing = reportgen.calculate(case).scenarios["base"].quantities["gearing"]
    assert (gearing.value, gearing.peers.count) == (42, 3)


def test_spread_and_correlation_are_the_standard_librarys(make_case):
    case = make_case(WITH_PEERS + 'correlate = "gearing"', {"peers.csv": PEERS + "Delta,A,20,0.9\n"})
    found, betas = reportgen.calculate(case).peers.columns["equity_beta"].statistics, [0.7, 0.8, 0.96, 0.9]
    assert float(found.deviation) == pytest.approx(statistics.stdev(betas))
    assert float(found.correlation) == pytest.approx(statistics.correlation([30, 40, 56, 20], betas))


def test_leaving_out_a_peer_calculates_the_mean_again(make_case):
    case = make_case(WITH_PEERS, {"peers.csv": PEERS}, equity_beta='{ peers = "mean" }')
    assert reportgen.calculate(case).analyses["base"].without_peer["Charlie"].rate == Decimal("6.8625")


def test_the_mean_scenario_is_the_mean_of_the_rates(make_case):
    result = reportgen.calculate(make_case(LOW_AND_HIGH + '[method]\ncombine = "mean"'))
    assert {name: str(each.rate) for name, each in result.scenarios.items()} == {
        "low": "7.90",
        "high": "6.20",
        "mean": "7.05",
    }


def test_a_real_scenario_is_never_deflated_again(make_case):
    more = '[method]\nheadline = "real_wacc_pre_tax"\n[scenarios.real]\nterms = "real"'
    scenario = reportgen.calculate(make_case(more, inflation='"2 %"')).scenarios["real"]
    assert scenario.rate == Decimal("7.05")
    assert "real_wacc_pre_tax" not in scenario.quantities


@pytest.mark.parametrize(
    ("overrides", "low", "high"),
    [(["gearing=40%"], 40, 40), (["low.gearing=10 %"], 10, 60), (["low.gearing=10%", "gearing=40%"], 10, 40)],
)
def test_set_reaches_every_scenario_unless_one_is_named(make_case, overrides, low, high):
    case = reportgen.load(make_case(LOW_AND_HIGH), overrides=overrides)
    assert (values(case, "low")["gearing"], values(case, "high")["gearing"]) == (low, high)


def test_set_may_take_a_sensitivity_axis_out_of_the_rate():
    assert values(reportgen.load("johnsen-2017", overrides={"equity_beta": 1}))["equity_beta"] == 1


def test_our_rank_among_the_others(make_case):
    files = {"others.csv": "name,wacc_pre_tax (%)\nA,8.0\nB,6.5\nC,7.0\nMean,7.2\n"}
    comparison = reportgen.calculate(make_case('[[comparisons]]\nfile = "others.csv"', files)).comparisons[0]
    rank = comparison.ranks["wacc_pre_tax"]
    assert (rank.rank, rank.of, rank.against_median) == (2, 4, "above")


def test_the_history_grows_along_the_chain_of_cases(make_case):
    make_case('[[history]]\nyear = 2020\nvalue = "9 %"', name="old", year=2025, gearing='"20 %"')
    history = reportgen.calculate(make_case('[previous]\ncase = "../old"')).history
    assert [(each.year, str(each.value)) for each in history] == [(2020, "9"), (2025, "7.90"), (2026, "7.05")]


def test_a_previous_case_with_several_rates_must_be_told_which(make_case):
    files = {"old/case.toml": case_text(LOW_AND_HIGH, year=2025)}
    assert "sets several rates" in refusal_of(reportgen.calculate, make_case('[previous]\ncase = "old"', files))


def test_the_result_is_frozen(make_case):
    result = reportgen.calculate(make_case())
    with pytest.raises(ValidationError):
        result.scenarios["base"].rate = Decimal(1)
    with pytest.raises(TypeError):
        result.scenarios["base"].quantities["gearing"] = None


def test_the_callers_decimal_context_changes_nothing(make_case):
    case = make_case(gearing='"39.2157 %"')
    usual = reportgen.calculate(case)
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        assert reportgen.calculate(case) == usual
