"""The case's own formulas and workings, and what is refused."""

import builtins
from decimal import Decimal

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.workbook.defined_name import DefinedName

import reportgen
from reportgen.estimators.peers import percentile
from reportgen.model.expression import Operation, Rate, as_text, evaluate, parse
from reportgen.model.operations import FormulaError
from tests.calculation.test_other_methods import workings
from tests.support import PEERS, WITH_PEERS, refusal_of, values

SEEDED = settings(max_examples=100, derandomize=True, deadline=None, database=None)
MONEY = workings(assets='value = "2 000 MSEK"', revenue='formula = "assets * wacc_pre_tax"\nunit = "MSEK"')


def base_of(case, *overrides):
    return reportgen.calculate(reportgen.load(case, overrides=overrides)).scenarios["base"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("2 + 3 * 4", "14"),
        ("(2 + 3) * 4", "20"),
        ("10 - 4 - 3", "3"),
        ("24 / 4 / 2", "3"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 ^ -1", "0.5"),
        ("3 - -2", "5"),
        ("1.2 % + 15 bp + .5", "0.5135"),
        ("0.1 + 0.2", "0.3"),
        ("=6 × 2 − 8 ÷ 4", "10"),
        ("min(3, 1, 2) + MAX(3; 7) + mean(1, 2, 6)", "11"),
        ("sqrt(2.25)", "1.5"),
    ],
)
def test_a_formula_is_read_as_in_mathematics(formula, expected):
    assert evaluate(parse(formula), {}.__getitem__) == Decimal(expected)


def test_the_normal_quantile_is_that_of_the_tables():
    assert round(evaluate(parse("normal_quantile(97.5 %)"), {}.__getitem__), 5) == Decimal("1.95996")


def _operations(inner):
    binary = st.builds(Operation, st.sampled_from([*"+-*/^", "max"]), st.tuples(inner, inner))
    return binary | st.builds(Operation, st.just("neg"), st.tuples(inner))


@SEEDED
@given(st.recursive(st.sampled_from(["a", "low.b", Decimal("1.5"), Rate(Decimal(7))]), _operations, max_leaves=6))
def test_a_printed_formula_gives_the_same_figure(formula):
    def outcome(expression):
        try:
            return float(evaluate(expression, {"a": Decimal(2), "low.b": Decimal(3)}.__getitem__))
        except FormulaError:
            return None

    assert outcome(parse(as_text(formula))) == pytest.approx(outcome(formula))


@pytest.mark.parametrize(
    "formula", ["open('x')", "a[0]", "a.b.c", "a if b else c", "a < b", "a ** b", "2 a", "1, 2", "(1"]
)
def test_what_is_no_arithmetic_is_refused(formula):
    with pytest.raises(FormulaError):
        parse(formula)


def test_a_formula_never_reaches_eval(monkeypatch):
    with monkeypatch.context() as patch:
        for name in "eval", "exec":
            patch.delattr(builtins, name)
        found = evaluate(parse("max(never_seen, 2) * 4"), lambda _: Decimal(3))
    assert found == 12


@pytest.mark.parametrize("name", ["lambda", "yield", "in", "max"])
def test_a_word_of_python_can_name_a_working(make_case, name):
    case = make_case(workings(**{name: 'value = "1 %"'}), debt_premium=f'{{ formula = "max({name}, 0) * 2" }}')
    assert values(case)["cost_of_debt"] == 5


def test_a_formula_reads_another_scenario(make_case):
    scenarios = '[scenarios.low]\n[scenarios.high]\nequity_beta = { formula = "low.equity_beta + 0.2" }'
    assert values(make_case(scenarios), "high")["cost_of_equity"] == 8


def test_a_working_enters_the_rate_only_where_a_formula_names_it(make_case):
    case = make_case(workings(spread='value = "1 %"', aside='value = "9 %"'), debt_premium='{ formula = "2 * spread" }')
    result = reportgen.calculate(case)
    assert result.deciding[0].rate == Decimal("7.25")
    assert {"spread", "aside"} & {row.parameter for row in result.analyses["base"].one_way} == {"spread"}
    assert base_of(case, "spread=1.5 %").rate == Decimal("7.65")


def test_no_built_in_formula_reads_a_working_of_the_same_name(make_case):
    found = values(make_case(workings(specific_risk_premium='value = "2 %"', inflation='value = "2 %"')))
    assert (found["cost_of_equity"], found["inflation"]) == (7, 2)
    assert "real_wacc_pre_tax" not in found


def test_an_amount_can_be_one_of_several_headlines(make_case):
    case = make_case(f'[method]\nheadline = ["revenue", "wacc_pre_tax"]\n{MONEY}')
    assert base_of(case).stated == {"revenue": 141, "wacc_pre_tax": Decimal("7.05")}
    assert base_of(case).quantities["revenue"].unit == "MSEK"
    assert base_of(case, "assets=4 000 MSEK").rate == 282


@SEEDED
@given(st.lists(st.integers(-999, 999), min_size=1, max_size=12), st.integers(0, 100))
def test_a_percentile_is_numpys(figures, at):
    assert float(percentile(list(map(Decimal, figures)), Decimal(at))) == pytest.approx(np.percentile(figures, at))


def test_a_percentile_of_the_peers(make_case):
    case = make_case(WITH_PEERS, {"peers.csv": PEERS}, equity_beta='{ peers = "percentile", at = 75 }')
    assert values(case)["equity_beta"] == Decimal("0.88")


def test_low_and_high_give_a_range_around_their_midpoint(make_case):
    scenario = base_of(make_case(equity_beta="{ low = 0.6, high = 1.0 }"))
    assert [str(each) for each in (scenario.range.low, scenario.rate, scenario.range.high)] == ["6.30", "7.05", "7.80"]
    assert scenario.is_within_range


def test_a_low_gearing_gives_no_low_end(make_case):
    scenario = base_of(make_case(gearing='{ low = "30 %", high = "50 %" }'))
    assert (str(scenario.range.low), str(scenario.range.high), scenario.is_within_range) == ("7.48", "6.63", False)


def write_model(folder, premium=0.02):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "My inputs"
    sheet["B2"], sheet["B3"], sheet["B4"] = premium, 0.9, 200
    sheet["B2"].number_format = "0.00%"
    book.defined_names["Beta"] = DefinedName("Beta", attr_text="'My inputs'!$B$3")
    book.save(folder / "model.xlsx")
    return folder


@pytest.mark.parametrize(
    ("name", "keys", "expected"),
    [
        ("debt_premium", "cell = \"'My inputs'!B2\"", "2"),
        ("debt_premium", 'cell = "My inputs!B4", unit = "bp"', "2"),
        ("equity_beta", 'cell = "Beta"', "0.9"),
    ],
)
def test_a_value_comes_from_a_cell_or_a_defined_name(make_case, name, keys, expected):
    case = write_model(make_case(**{name: f'{{ workbook = "model.xlsx", {keys} }}'}))
    assert values(case)[name] == Decimal(expected)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("cost_of_debt / 3", "in a cycle: debt_premium -> cost_of_debt -> debt_premium"),
        ("risk_free_rat / 2", 'unknown name "risk_free_rat"'),
        ("other.gearing", 'unknown scenario "other"'),
        ("1 % / (gearing - 40 %)", "divides by zero"),
        ("kronor / euro", "mixes the currencies MSEK and MEUR"),
        ("(kronor + 1) / kronor", "mixes an amount in MSEK with a rate or a plain number"),
        ("9 ^ 9 ^ 9", "runaway power"),
        ("sqrt(-gearing)", "square root of a negative"),
        pytest.param("sqrt(" * 21 + "gearing" + ")" * 21, "more than 20 levels", id="nested"),
        ("1,5 %", "Write 1.5 with a point"),
    ],
)
def test_a_faulty_formula_is_refused_with_its_line_and_cause(make_case, formula, cause):
    amounts = workings(kronor='value = "5 MSEK"', euro='value = "5 MEUR"')
    message = refusal_of(reportgen.calculate, make_case(amounts, debt_premium=f'{{ formula = "{formula}" }}'))
    assert message.startswith("case.toml:11: ")
    assert cause in message
