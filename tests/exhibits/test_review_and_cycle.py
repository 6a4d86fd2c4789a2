"""Named data in check, roll, explain and diff."""

import tomllib

import pytest

import reportgen
from reportgen.review import review
from tests.exhibits.named_cases import BONDS, FILES, SERIES, TABLE, columns, synthetic_prices, workbook
from tests.support import PEERS, WITH_PEERS, built

ROWS = [line.split(",") for line in BONDS.splitlines()]
PREMIUM = '{ table = "bonds", column = "spread" }'
BETAS = WITH_PEERS + '[peers.betas]\nseries = "prices.csv"\nindex.select = "Index"\nyears = 2\nto = "2025"\n'


def found(path, code):
    case = reportgen.load(path)
    return [each for each in review(case, reportgen.calculate(case)) if each.code == code]


def with_prices(prices):
    return {"peers.csv": PEERS.replace("equity_beta", "other"), "prices.csv": prices.to_csv(float_format="%.4f")}


@pytest.mark.parametrize(
    ("content", "code", "name"),
    [
        (workbook(ROWS, hidden_rows=[6]), "hidden-row", "Charlie"),
        (BONDS + "Nordic,,,4.90,2.80\n", "statistics-row", "Nordic"),
        (BONDS + "Bravo,Mean,2025,5.05,2.75\n", "statistics-row", "Mean"),
    ],
    ids=["hidden", "by arithmetic", "a subtotal"],
)
def test_a_doubtful_row_is_reported_until_the_case_settles_it(make_case, content, code, name):
    case = make_case(TABLE, {"bonds.csv": content})
    (finding,) = found(case, code)
    assert f'skip_rows = ["{name}"]' in finding.remedy and "bonds.csv, row" in finding.place
    heights = []
    for key in "count_rows", "skip_rows":
        case = make_case(f'{TABLE}{key} = ["{name}"]', {"bonds.csv": content})
        assert found(case, code) == []
        heights.append(len(columns(case, "bonds")["company"]))
    assert heights[0] == heights[1] + 1


def test_a_column_of_comments_is_reported_until_it_is_hidden(make_case):
    files = {
        "bonds.csv": "".join(
            f"{line},{'ask Legal' if at else 'Kommentar'}\n" for at, line in enumerate(BONDS.splitlines())
        )
    }
    (finding,) = found(make_case(TABLE, files), "comment-column")
    assert 'hide = ["Kommentar"]' in finding.remedy
    assert found(make_case(TABLE + 'hide = ["Kommentar"]', files), "comment-column") == []


def test_a_series_without_a_source_or_with_a_gap(make_case):
    gap = "".join(line for line in FILES["yields.csv"].splitlines(True) if not line.startswith("2023-0"))
    case = make_case(SERIES.replace('source = "Bank L"', ""), {"yields.csv": gap})
    assert {"long", "short"} & {each.subject for each in found(case, "missing-source")} == {"long"}
    assert ["between 2022-12-01 and 2023-10-01" in each.message for each in found(case, "series-gap")] == [True, True]


def test_a_fault_in_prices_is_reported_once_whichever_run_meets_it(make_case):
    prices = synthetic_prices()
    prices.loc["2025-03-03":, "Alpha"] /= 2
    prices.loc["2022-06-01":, "Bravo"] /= 2
    runs = '[betas.long]\nyears = 4\n[betas.daily]\nyears = 4\nfrequency = "daily"\n'
    alpha, bravo = found(make_case(BETAS + runs, with_prices(prices)), "suspect-prices")
    assert (alpha.subject, bravo.subject) == ("Alpha", "Bravo")
    assert "[betas.long]" in bravo.message and "[peers.betas]" in bravo.remedy
    mended = 'companies.Bravo.splits = [{ date = 2022-06-01, ratio = "2:1" }]\n'
    assert len(found(make_case(BETAS + mended + runs, with_prices(prices)), "suspect-prices")) == 1


def test_the_prices_behind_betas_never_leave_the_case(make_case, tmp_path):
    prices = synthetic_prices()
    keys = '[series.index]\nlabel = "Index"\nfile = "prices.csv"\nselect = "Index"\nunit = "number"\n'
    stored = built(make_case(BETAS + keys, with_prices(prices)), "json", tmp_path / "out").read_text("utf-8")
    assert f"{prices.Index.iloc[500]:.4f}" not in stored


def test_roll_moves_windows_but_not_those_behind_a_fixed_value(make_case, run, tmp_path):
    keys = f"""{BETAS}[betas.inheriting]
        frequency = "monthly"
        [betas.own]
        to = "2024-06"
        {TABLE}where = {{ year = {{ from = 2024, to = 2025 }}, yield = {{ above = "1 %" }} }}
        {SERIES}years = 3
        to = "2025-12"
        [series.old]
        label = "Old"
        formula = "short"
        to = "2022"
        [tables.old]
        series = "old"
        where = {{ date = {{ from = "2021-06" }} }}
        """
    fixed = '{ table = "old", column = "old", fixed = true }'
    case = make_case(keys, FILES | with_prices(synthetic_prices()), debt_premium=PREMIUM, risk_free_rate=fixed)
    assert run("roll", case, tmp_path / "next")[0] == 0
    rolled = tomllib.loads((tmp_path / "next/case.toml").read_text("utf-8"))
    assert rolled["betas"] == {"inheriting": {"frequency": "monthly"}, "own": {"to": "2025-06"}}
    assert (rolled["series"]["long"]["to"], rolled["series"]["old"]["to"]) == ("2026-12", "2022")
    assert rolled["tables"]["bonds"]["where"] == {"year": {"from": 2025, "to": 2026}, "yield": {"above": "1 %"}}
    assert rolled["tables"]["old"]["where"] == {"date": {"from": "2021-06"}}
    assert rolled["parameters"]["debt_premium"]["review"] and "review" not in rolled["parameters"]["risk_free_rate"]


def test_explain_and_diff_for_a_value_from_a_table(make_case, run):
    old = make_case(TABLE, FILES, name="old", debt_premium=PREMIUM)
    new = make_case(TABLE, {"bonds.csv": BONDS.replace("6.5", "7.0")}, debt_premium=PREMIUM)
    explained = run("explain", new, "debt_premium")[1]
    assert [each for each in ("2.20", "mean", "bonds.csv", "Synthetic") if each not in explained] == []
    changes = run("diff", old, new)[1]
    assert [each for each in ("2.10", "2.20", "bonds.csv") if each not in changes] == []
