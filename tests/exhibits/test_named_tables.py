"""Named tables against hand arithmetic and pandas."""

import io
import random
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

import reportgen
from tests.exhibits.named_cases import BONDS, FILES, SERIES, TABLE, columns, workbook
from tests.support import refusal_of, values

DERIVED = TABLE + '[tables.t]\nfrom = "bonds"\n'
PANDAS = {"mean": "mean", "median": "median", "lowest": "min", "highest": "max", "count": "count", "deviation": "std"}


def approximately(expected):
    return pytest.approx([None if pd.isna(each) else each for each in expected], abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_groups_and_pivots_agree_with_pandas(make_case, seed):
    chance = random.Random(seed)
    statistic, theirs = list(PANDAS.items())[seed]
    content = "company,year,gearing (%),size\n" + "".join(
        f"{chance.choice(['Alpha', 'Bravo', 'Charlie', 'Delta'])},{chance.randint(2019, 2024)},"
        f"{chance.uniform(5, 70):.2f},{chance.choice(['', chance.randint(1, 900), chance.randint(1, 900)])}\n"
        for _ in range(80)
    )
    case = make_case(
        f"""[tables.rows]
        file = "rows.csv"
        formulas = {{ debt = "gearing * size" }}
        units = {{ debt = "number" }}
        where = {{ year = {{ from = 2020 }}, gearing = {{ below = "65 %" }} }}
        [tables.grouped]
        from = "rows"
        group = "year"
        statistics = {{ debt = "{statistic}", total = {{ column = "gearing", statistic = "sum" }} }}
        [tables.wide]
        from = "rows"
        pivot = {{ rows = "company", columns = "year", values = "gearing", statistic = "{statistic}" }}
        sort = "company"
        """,
        {"rows.csv": content},
    )
    frame = pd.read_csv(io.StringIO(content)).rename(columns={"gearing (%)": "gearing"})
    frame = frame.assign(debt=frame.gearing / 100 * frame["size"]).query("year >= 2020 and gearing < 65")
    grouped, wide = columns(case, "grouped"), columns(case, "wide")
    assert grouped["year"] == sorted(set(frame.year))
    assert grouped["debt"] == approximately(frame.groupby("year").debt.agg(theirs))
    assert grouped["total"] == approximately(frame.groupby("year").gearing.sum())
    expected = (
        frame.groupby(["company", "year"]).gearing.agg(theirs).unstack(fill_value=0 if theirs == "count" else None)
    )
    assert list(wide) == ["company", *(f"gearing_{year}" for year in expected)]
    for year in expected:
        assert wide[f"gearing_{year}"] == approximately(expected[year])


def test_ratings_keep_their_signs_and_run_from_the_best(make_case):
    pivot = 'pivot = { rows = "year", columns = "rating", values = "spread" }\n'
    case = make_case(DERIVED + pivot + '[tables.u]\nfrom = "t"\nshow = ["BBB", "BBB-"]', FILES)
    assert columns(case, "t") == {
        "year": [2024, 2025],
        "spread_a": [None, 3.5],
        "spread_bbb_plus": [1.4, 1.0],
        "spread_bbb": [2.6, None],
        "spread_bbb_minus": [None, 2.0],
    }
    assert list(columns(case, "u").values()) == [[2.6, None], [None, 2.0]]


def test_a_share_of_a_column_s_sum(make_case):
    case = make_case(DERIVED + 'formulas = { share = "spread / spread.sum" }', FILES)
    assert columns(case, "t")["share"] == pytest.approx([100 * each / 10.5 for each in (1, 1.4, 2, 2.6, 3.5)])


def test_a_formula_can_use_the_case_s_figures(make_case):
    case = make_case(DERIVED + 'formulas = { over = "yield - risk_free_rate" }', FILES)
    assert columns(case, "t")["over"] == [1.0, 0.9, 2.0, 2.1, 3.5]


def test_the_correlation_with_a_column(make_case):
    found = reportgen.calculate(make_case(DERIVED + 'correlation_with = "spread"', FILES)).tables["t"]
    frame = pd.read_csv(io.StringIO(BONDS))
    expected = frame["yield (%)"].corr(frame["yield (%)"] - frame["government (%)"])
    assert float(found.columns["yield"].correlation) == pytest.approx(expected)


def test_a_year_stands_for_all_of_its_days(make_case):
    case = make_case(SERIES + '[tables.t]\nseries = "short"\nwhere = { date = 2022 }', FILES)
    assert columns(case, "t")["date"] == [date(2022, month, 1) for month in range(1, 13)]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("", "2.1"),
        (', statistic = "median"', "2"),
        (', row = ["Bravo", 2024]', "2.6"),
        (', row = "Alpha", statistic = "mean"', "1.2"),
    ],
)
def test_a_parameter_from_a_table(make_case, keys, expected):
    found = values(make_case(TABLE, FILES, debt_premium=f'{{ table = "bonds", column = "spread"{keys} }}'))
    assert found["cost_of_debt"] == 3 + Decimal(expected)


SAVED = {
    "a title and a note": "Bonds\nAs of December,2025\n\n" + BONDS + "\nSource: Synthetic\n",
    "semicolons": BONDS.replace(",", ";").replace(".", ","),
    "a mean": BONDS + "Mean,,,4.9,2.8\n",
    "a deviation in Norwegian": BONDS + "Std.avv.,,,1.05,0.27\n",
    "a statistic named in another column": BONDS + ",Medeltal,,4.9,2.8\n",
    "units in a second row": BONDS.replace(" (%)", "").replace("government\n", "government\n,,,%,%\n"),
    "an empty first column": "".join(f",{line}\n" for line in BONDS.splitlines()),
    "merged names": workbook(
        [
            [None if at in (2, 4) and not n else cell for n, cell in enumerate(line.split(","))]
            for at, line in enumerate(BONDS.splitlines())
        ],
        merged=["A2:A3", "A4:A5"],
    ),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it(make_case, content):
    found = columns(make_case(TABLE, {"bonds.csv": content}), "bonds")
    assert found["company"] == ["Alpha", "Alpha", "Bravo", "Bravo", "Charlie"]
    assert found["spread"] == [1.0, 1.4, 2.0, 2.6, 3.5]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('formulas = { x = "yeild * 2" }', 'Did you mean "yield"'),
        ('formulas = { x = "yield / (year - 2024)" }', "row 2 (Alpha)"),
        ('formulas = { x = "yield + year" }', "year, which has no unit"),
        ('formulas = { x = "company * 2" }', "does not hold one figure"),
        ('where = { company = "Alfa" }', 'no row has "Alfa"'),
        ("where = { spread = { above = 2 } }", "with %"),
        ("where = { year = 1999 }", "no row meets"),
        ('group = "year"', "go together"),
        ('group = "year"\nstatistics = { company = "mean" }', "holds no figures"),
        ('group = "year"\nstatistics = { year = "count" }', "names the groups"),
        ('pivot = { rows = "company", columns = "company", values = "spread" }', "several rows"),
        ('sort = "size"', 'no column "size"'),
        ('units = { spread = "bp" }', "already has its unit"),
        ('sheet = "Data"', "no effect without file"),
        ('correlation_with = "company"', "holds no figures"),
        ('[tables.u]\nfrom = "v"\n[tables.v]\nfrom = "u"', "cycle"),
        ('[tables.u]\nfrom = "peers"', "Add [peers]"),
        ('[workings.w]\ntable = "bonds"\ncolumn = "spread"\nrow = "Alfa"', 'Did you mean "Alpha"'),
        ('[workings.w]\ntable = "bonds"\ncolumn = "spread"\nrow = "Alpha"', "2 figures fit"),
        ('[workings.w]\ntable = "bonds"\ncolumn = "rating"', "holds no figures"),
    ],
)
def test_a_mistake_in_the_keys(make_case, keys, words):
    message = refusal_of(reportgen.calculate, make_case(DERIVED + keys, FILES))
    assert words in message and "case.toml:" in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (BONDS.replace("5.0", "5.O"), "bonds.csv, row 4, yield (%)"),
        (BONDS.replace("yield (%)", "yield"), "yield, which has no unit"),
        (BONDS.partition("\n")[2], "bonds.csv, row 1: the first row holds data"),
        (BONDS + ",,,24.5,14.0\n", "bonds.csv, row 7: the last row has no name"),
        (BONDS.partition("\n")[0], "no rows"),
    ],
)
def test_a_mistake_in_the_file(make_case, content, words):
    assert words in refusal_of(reportgen.calculate, make_case(TABLE, {"bonds.csv": content}))


def test_plain_numbers_do_not_become_a_rate(make_case):
    files = {"bonds.csv": BONDS.replace(" (%)", "")}
    typed = make_case(TABLE, files, debt_premium='{ table = "bonds", column = "spread" }')
    assert "debt_premium" in refusal_of(reportgen.calculate, typed)
    assert "has no unit" in refusal_of(reportgen.calculate, make_case(TABLE + 'units = { spread = "%" }', files))
    stated = make_case(TABLE + 'units = { yield = "percent", government = "%" }', files)
    assert columns(stated, "bonds")["spread"][0] == 1.0


def test_calc_and_diff_say_how_a_value_is_taken_from_a_table(make_case, run):
    def case(statistic):
        premium = f'{{ table = "bonds", column = "spread", statistic = "{statistic}" }}'
        files = {"bonds.csv": "name,spread (%)\nOne,1\nTwo,2\nThree,6\n"}
        return make_case('[tables.bonds]\nfile = "bonds.csv"', files, statistic, debt_premium=premium)

    assert "median of spread in the table bonds" in run("calc", case("median"))[1]
    out = run("diff", case("mean"), case("median"))[1]
    assert "mean of spread in the table bonds  ->  table, median of spread" in out
    assert "debt_premium (new value and method)" in out
