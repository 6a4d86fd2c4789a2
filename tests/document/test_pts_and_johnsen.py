"""The exhibits of two reconstructions, against the figures that their sources print."""

import re
from decimal import Decimal
from functools import cache

import pytest

import reportgen
from reportgen.case.named.columns import rows_named
from tests.support import INPUTS, document, to_places, words

PTS, JOHNSEN = "pts-2013", "johnsen-2017"


@cache
def result(example):
    return reportgen.calculate(INPUTS / example)


def figure(example, table, row, column):
    """`row` is a list of names, or the name of a statistic."""
    columns = result(example).tables[table].columns
    if isinstance(row, str):
        return columns[column].summary[row]
    (at,) = rows_named(columns, row)
    return columns[column].cells[at]


@pytest.mark.parametrize(
    ("example", "table", "row", "column", "published"),
    [
        (PTS, "accounts", "mean", "sales", "191190"),  # table 3
        (PTS, "accounts", "mean", "value", "148597"),
        (PTS, "accounts", "mean", "leverage", "2.18"),
        (PTS, "earnings", ["2012"], "inverse", "7.52"),  # table 5
        (PTS, "earnings", ["2012"], "premium", "5.93"),
        (PTS, "returns", ["2010"], "premium", "10.66"),  # table 6
        (PTS, "returns", "mean", "premium", "8.05"),
        (JOHNSEN, "terms", ["Før skatt"], "safe", "4.58"),  # table 1
        (JOHNSEN, "terms", ["Før skatt"], "risk", "4.64"),
        (JOHNSEN, "terms", ["Før skatt"], "borrowing", "-0.16"),
        (JOHNSEN, "terms", ["Etter skatt"], "real", "4.37"),
        (JOHNSEN, "regimes", ["Storbritannia", "2015"], "borrowing", "-0.26"),  # table 2
        (JOHNSEN, "regimes", ["Storbritannia", "2007"], "real_wacc_pre_tax", "11.48"),
        (JOHNSEN, "regimes", ["Sverige", "2016"], "wacc_pre_tax", "7.30"),
        (JOHNSEN, "regimes", ["Danmark", "2012"], "real_wacc_pre_tax", "4.40"),
        (JOHNSEN, "national_premiums", "mean", "arithmetic", "5.78"),  # table 4
        (JOHNSEN, "national_premiums", "mean", "survey", "6.42"),
        (JOHNSEN, "indices", ["Telenor"], "home", "0.73"),  # table 5
        (JOHNSEN, "indices", ["Telenor"], "in_dollars", "1.13"),
        (JOHNSEN, "segments", "sum", "contribution", "0.79"),  # table 7
        (JOHNSEN, "networks", ["Storbritannia", "2011"], "gap", "-0.04"),  # table 9
        (JOHNSEN, "frequencies", "deviation", "month_end", "0.39"),  # table A.1
        (JOHNSEN, "periods", "mean", "relative", "1.58"),  # table A.2
        (JOHNSEN, "normalised", ["Normal indeksrisiko"], "beta_then", "0.60"),  # footnote 14
    ],
)
def test_a_computed_cell_is_the_published_one(example, table, row, column, published):
    assert to_places(figure(example, table, row, column), published) == Decimal(published)


def test_denmarks_three_levels_share_a_cell_as_in_pts_table_9():
    assert figure(PTS, "levels", ["Danmark"], "wacc_pre_tax") == tuple(map(Decimal, ("5.37", "5.42", "5.51")))


@pytest.mark.parametrize("column", ["gearing", "debt_premium", "wacc_pre_tax"])
def test_pts_two_files_of_countries_agree(column):
    tables = result(PTS).tables
    middles = [cell[1] if isinstance(cell, tuple) else cell for cell in tables["levels"].columns[column].cells]
    (compared,) = (each for each in tables["countries"].columns.values() if each.meaning == column)
    assert middles == list(compared.cells)


def test_johnsens_fixed_networks_are_those_of_table_9():
    fixed = result(JOHNSEN).scenarios["fixed"].quantities["real_wacc_pre_tax"].value
    assert to_places(fixed, "0.01") == Decimal("5.69")


def test_johnsens_row_for_norway_is_the_case_itself():
    own = result(JOHNSEN).scenarios["base"].quantities["real_wacc_pre_tax"].value
    assert abs(figure(JOHNSEN, "regimes", ["Norge", "2016"], "real_wacc_pre_tax") - own) < Decimal("1e-20")


def test_pts_says_that_blumes_adjustment_is_new_and_what_it_does():
    text = words(document(INPUTS / PTS, "consultation", "sv").body.get_element_by_id("asset-beta"))
    assert "Blume-justeringen är ny" in text
    assert "från 0,62 till 0,74" in text  # section 7.2.6


@pytest.mark.parametrize(("example", "language"), [(PTS, "sv"), (JOHNSEN, "nb")])
def test_the_reasoning_is_of_full_length(example, language):
    texts = " ".join(path.read_text("utf-8") for path in (INPUTS / example / "text").glob(f"*.{language}.md"))
    prose = re.sub(r"\{\{.*?\}\}|\+\+\+.*?\+\+\+", "", texts, flags=re.DOTALL)
    assert len(re.findall(r"[^\W\d]\S*", prose)) >= 1500
