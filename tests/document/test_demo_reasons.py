"""The demo argues from its data: each claim in words is recalculated here from the files, or read off the result."""

import csv
import re
import statistics
import tomllib
from collections import Counter
from decimal import Decimal

import pytest

import reportgen
from reportgen.document.compose import compose
from tests.support import INPUTS, LANGUAGES, text_of, words, write_files

DEMO = INPUTS / "demo"
LIVE = re.compile(r"\{\{.*?\}\}")
YEARS = range(2021, 2026)


def rows(name, delimiter=","):
    return list(csv.DictReader((DEMO / name).read_text(encoding="utf-8").splitlines()[2:], delimiter=delimiter))


def yearly_mean(column, year):
    months = [row for row in rows("data/yields.csv", ";") if row["Month"].startswith(str(year))]
    return statistics.mean(float(row[column].replace(",", ".")) for row in months)


def live_figures(text):
    """What a text calls for, apart from titles and the authority's name, which a language may use more or less."""
    return Counter(re.sub(r'title="[^"]*"', "", each) for each in LIVE.findall(text) if each != "{{ authority }}")


def translated(value):
    if isinstance(value, dict) and "en" in value:
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from translated(each)


@pytest.fixture(scope="module")
def result():
    return reportgen.calculate(DEMO)


@pytest.fixture(scope="module")
def english(result):
    return compose(reportgen.load(DEMO), result, "decision", "en").body


def column(result, table, name):
    return result.tables[table].columns[name].cells


def test_the_four_languages_call_for_the_same_figures_and_type_none():
    texts = list(translated(tomllib.loads((DEMO / "case.toml").read_text(encoding="utf-8"))))
    for path in DEMO.glob("text/*.en.md"):
        names = {each: path.name.replace(".en.", f".{each}.") for each in LANGUAGES}
        texts.append({each: path.with_name(name).read_text(encoding="utf-8") for each, name in names.items()})
    assert len(texts) > 50
    for text in texts:
        assert set(text) == set(LANGUAGES)
        for each in text.values():
            assert live_figures(each) == live_figures(text["en"])
            assert not re.search(r"\d[.,]\d|\d ?%", LIVE.sub("", each))


def test_yields_climbed_each_year_and_their_mean_lags(english):
    means = [yearly_mean("10 years", year) for year in YEARS]
    assert means == sorted(means)
    assert f"went from {means[0]:.2f}% to {means[-1]:.2f}%" in words(english)
    table = [[words(cell) for cell in row] for row in english.get_element_by_id("yields").xpath(".//tbody/tr")]
    assert [row[1] for row in table] == [f"{each:.2f}%" for each in means]
    for _, spot, forward, rolling in table:
        assert Decimal(rolling[:-1]) < Decimal(spot[:-1]) < Decimal(forward[:-1])


def test_a_weaker_rating_pays_more_in_every_year_and_the_spreads_change_little(english):
    ratings = {row["ticker"]: row["rating"] for row in rows("peers.csv")}
    assert [ratings[each] for each in ("AURO", "LUND", "KVIK")] == ["A-", "BBB", "BBB-"]
    spreads = [
        [yearly_mean(bond, year) - yearly_mean("10 years", year) for year in YEARS]
        for bond in ("AURO 2034", "LUND 2032", "KVIK 2033")
    ]
    assert all(strong < middle < weak for strong, middle, weak in zip(*spreads, strict=True))
    assert all(max(each) - min(each) < 0.1 for each in spreads)
    assert f"paid {statistics.mean(spreads[0]):.2f} percentage points above" in words(english)


def test_the_premium_is_the_lowest_of_all_and_the_rate_above_the_median(result):
    ours, others = result.scenarios["base"].quantities, rows("countries.csv")
    assert ours["equity_risk_premium"].value < min(Decimal(row["equity_risk_premium (%)"]) for row in others)
    assert ours["wacc_pre_tax"].value > statistics.median(Decimal(row["wacc_pre_tax (%)"]) for row in others)


def test_two_peers_outweigh_the_rest_and_the_most_geared_is_no_outlier(result):
    peers = [row for row in rows("peers.csv") if row["name"] not in ("Skarv Tele", "Mean")]
    sizes = {row["name"]: float(row["market_value"]) for row in peers}
    assert sizes["Aurora Nett"] + sizes["Fjordlinje"] > sum(sizes.values()) / 2
    assert max(peers, key=lambda row: float(row["net_debt"]) / float(row["market_value"]))["name"] == "Kvikk Samband"
    betas = dict(
        zip(column(result, "asset_betas", "name"), column(result, "asset_betas", "asset_beta_peers"), strict=True)
    )
    assert min(betas.values()) < betas["Kvikk Samband"] < max(betas.values())


def test_other_runs_confirm_the_beta_and_monthly_returns_are_less_precise(result):
    betas = column(result, "runs", "asset_beta")
    assert max(betas) - min(betas) < Decimal("0.01")
    weekly, monthly, _ = column(result, "runs", "standard_error")
    assert weekly < monthly


def test_every_exhibit_of_the_cross_checks_is_cited(english):
    appendix = english.get_element_by_id("evidence")
    exhibits = set(appendix.xpath(".//figure/@id | .//table/@id"))
    assert len(exhibits) == 9
    assert exhibits == {each[1:] for each in appendix.xpath(".//p//a/@href")}


@pytest.mark.parametrize("example", ["ofwat-2024", "ei-2024"])
def test_a_reconstruction_says_what_it_rests_on(example):
    text = text_of(INPUTS / example)
    assert "did not issue this document" in text and "via secondary sources" in text


def test_the_starters_commented_keys_work_once_the_marks_are_removed(tmp_path):
    case = re.sub(r"(?m)^# (?=\w+ = )", "", (INPUTS / "starter/case.toml").read_text(encoding="utf-8"))
    write_files(tmp_path, {"case.toml": case, "peers.csv": (INPUTS / "starter/peers.csv").read_bytes()})
    text = text_of(tmp_path)
    assert "section 12 of the Act" in text and "the day on which the party received the decision" in text
