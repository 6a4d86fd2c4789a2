"""The words for the basis, the evidence, other authorities and sensitivity. See wording.py for the arithmetic."""

import re
from datetime import date, timedelta

import pytest

import reportgen
from reportgen.calculation.beta_records import Correction
from reportgen.document.compose import compose
from tests.document.wording import COMPARISON, lines, percent, said, table, yields
from tests.support import PARAMETERS, WITH_PEERS, document

SERIES = '{{ series = "yields.csv"{} }}'


@pytest.mark.parametrize(
    ("method", "inflation", "stated"),
    [
        ("", None, "7.05% (before tax)."),
        ('headline = "wacc_post_tax"', None, "5.64% (after tax)."),
        # 1.0705 / 1.02 = 1.0495, and 1.0564 / 1.02 = 1.0357.
        ("", '"2 %"', "7.05% (nominal, before tax). That is 4.95% in real terms."),
        ('headline = "wacc_post_tax"', '"2 %"', "5.64% (nominal, after tax). That is 3.57% in real terms."),
        ('headline = "real_wacc_pre_tax"', '"2 %"', "4.95% (real, before tax). That is 7.05% in nominal terms."),
        ('headline = "real_wacc_post_tax"', '"2 %"', "3.57% (real, after tax). That is 5.64% in nominal terms."),
        ('terms = "real"', None, "7.05% (real, before tax)."),
    ],
)
def test_real_or_nominal_and_before_or_after_tax(make_case, method, inflation, stated):
    doc = document(make_case(f"[method]\n{method}", inflation=inflation))
    assert f"sets the cost of capital (WACC) at {stated}" in said(doc, "in-brief")
    assert stated.partition(" That ")[0] in said(doc, "decision")
    assert ("3.00% in real terms" in said(doc, "risk-free-rate")) == ("terms" in method)


@pytest.mark.parametrize(
    ("others", "median", "place"),
    [
        ("5 6 7", "is higher than that of each of the three", "with a median of 6.00%."),
        ("6 6", "is above", "Every other authority in the comparison uses a lower value."),
        ("9 8", "is lower than that of each of the two", "with a median of 8.50%."),
        ("9 9", "is below", "Every other authority in the comparison uses a higher value."),
        ("6 7.04 8", "is above", "Only Charlie is higher, at 8.00%"),
        ("6 7.06 8", "is below", "two of them are above 7.05%."),
        ("8 7.05 6", "equals the median", "while the lowest figure is 6.00% (Charlie)."),
        ("6 7.05", "is above", "so none is higher."),
        ("7.05 7.05", "equals the median", "Every other authority in the comparison uses the same value."),
        ("8 8", "is below", "The other authorities all use 8.00%."),
        ("8", "before tax is 7.05%", "The one other authority in the comparison (Alpha) uses 8.00%."),
    ],
)
def test_the_place_among_other_authorities(make_case, others, median, place):
    doc = document(make_case(COMPARISON, {"others.csv": table("wacc_pre_tax (%)", others)}))
    assert median in lines(doc, "comparison")[1]
    assert place in lines(doc, "comparison")[1]


def test_the_share_of_others_below_leaves_out_a_tie(make_case):
    others = table("wacc_pre_tax (%)", "5 6 7 7.05 8 8 8 9 9 9", "ABCDEFGHIJ")
    rows = lines(document(make_case(COMPARISON, {"others.csv": others})), "comparison")
    assert {"Rank | 7", "Share of the others below | 30%"} <= set(rows)


@pytest.mark.parametrize(
    ("betas", "sentence"),
    [
        ("0.9 0.7 0.8", "The peers’ values range from 0.70 at Bravo to 0.90 at Alpha ("),
        ("0.7 0.7 0.7 0.7 0.9", "from 0.70 at Alpha and three others to 0.90 at Echo ("),
        ("0.0 0.9 0.9", "from 0.00 at Alpha to 0.90 at Bravo and Charlie ("),
        ("0.8 0.8", "Every peer has the value 0.80 ("),
        ("0.8 0.8", "[Every peer that is counted has the value 0.80.]"),
        ("0.8", "The equity beta is that of a single peer, Alpha."),
    ],
)
def test_the_extremes_among_the_peers_are_named(make_case, betas, sentence):
    peers = table("equity_beta", " ".join(each + "0" for each in betas.split()))
    text = said(document(make_case(WITH_PEERS, {"peers.csv": peers}, equity_beta='{ peers = "mean" }')), "equity-beta")
    assert sentence in text
    assert ("range" in text.partition("Figure 1")[0]) == ("from" in sentence)


def of_series(make_case, figures, keys=""):
    case = make_case(files={"yields.csv": yields(figures)}, risk_free_rate=SERIES.format(keys))
    return lines(document(case), "risk-free-rate")[1]


@pytest.mark.parametrize(
    ("figures", "course", "last"),
    [
        ("3 2 4", "ranged from 2.00% (February 2025) to 4.00% (March 2025)", "4.00%, is above the mean."),
        ("4 3 2", "ranged from 2.00% (March 2025) to 4.00% (January 2025)", "2.00%, is below the mean."),
        ("2 4 2 4 3", "moved between 2.00% and 4.00%", ""),
        ("2 4 3.004", "ranged from 2.00% (January 2025)", ""),
        ("0 0 0", "has stood at 0.00% throughout", ""),
    ],
)
def test_the_course_of_a_series(make_case, figures, course, last):
    text = of_series(make_case, figures)
    assert course in text
    assert text.partition("The last observation, ")[2] == last


def test_a_floor_that_does_not_bind_is_only_mentioned(make_case):
    text = of_series(make_case, "2 3 4", ', floor = "1 %"')
    assert "a floor of 1%, which does not bind." in text
    assert "applies" not in text


def test_a_floor_that_binds_is_not_taken_for_the_mean(make_case):
    # The last observation is above the mean of −2, and below the floor.
    floor = ', floor = "0 %"'
    text = of_series(make_case, "-3 -2 -1", floor)
    assert "at 0.00%. The floor of 0% applies. The value before the floor is −2.00%." in text
    assert "That value is the mean of three monthly observations" in text
    assert "−1.00%, is above the mean." in text
    assert "Mean −2.00%" in said(document(make_case(risk_free_rate=SERIES.format(floor))), "risk-free-rate")


def test_sensitivity_says_what_matters_and_what_does_not(make_case):
    steps = percent(risk_free_rate=1, equity_risk_premium=1, debt_premium=0.25, gearing=0.01, tax_rate=0.01)
    more = "[sensitivity.steps]\nequity_beta = 0.04\n" + "\n".join(f"{name} = {step}" for name, step in steps.items())
    text = lines(document(make_case(more)), "sensitivity")[1]
    assert "The results lie between 5.90% and 8.20%" in text
    assert "most sensitive to the risk-free rate" in text
    assert "With the risk-free rate at 2.00% or 4.00%, the rate would be 5.90% or 8.20% respectively." in text
    assert "up to 0.60 percentage points, is that of the equity risk premium." in text
    assert "changes in the debt premium move the rate by no more than 0.10 percentage points." in text
    assert "Varying the tax rate and the gearing leaves the rate unchanged at the precision shown." in text


def test_the_ratings_that_fall_short_are_named(make_case):
    peers = "name,rating,equity_beta\nAlpha,BBB-,0.7\nBravo,BB+,0.8\nCharlie,,0.9\n"
    text = said(document(make_case(WITH_PEERS + 'minimum_rating = "BBB-"', {"peers.csv": peers})), "peer-group")
    assert "one company with a lower rating: Bravo. The group includes one company without a rating: Charlie." in text
    assert "meets it" not in text


def test_each_correction_of_prices_is_stated_once(make_case):
    days = [day for at in range(365) if (day := date(2021, 1, 1) + timedelta(at)).weekday() < 5]
    rows = "".join(f"{day},{100 + at % 7},{100 + at % 7},{500 + at % 7}\n" for at, day in enumerate(days))
    more = """[peers.betas]
series = "prices.csv"
from = "2021-01"
to = "2021-12"
index = { select = "Index", drop = ["2021-06-01"] }
companies.Alpha = { splits = [{ date = 2021-03-01, ratio = "3:2" }], drop = ["2021-09-06..2021-09-08"] }
companies.Bravo = { unit_changes = [{ date = 2021-04-06, factor = 100 }] }
"""
    files = {"peers.csv": "name,ticker\nAlpha,A\nBravo,B\n", "prices.csv": "date,A,B,Index\n" + rows}
    found = lines(document(make_case(WITH_PEERS + more, files)), "betas")
    assert "Alpha: The prices before 1 March 2021 are divided by 1.5, for a share split." in found
    assert "Alpha: Between 6 September 2021 and 8 September 2021, three prices are left out." in found
    assert "Bravo: The prices before 6 April 2021 are divided by 100, for a change of unit." in found
    assert found.count("Index: The price of 1 June 2021 is left out.") == 1


@pytest.mark.parametrize(
    ("first", "last", "sentence"),
    [
        ("8", "", "The comparison has a figure for only one other authority (Alpha), which uses 8.00%."),
        ("8", "8", "The comparison has a figure for two other authorities. All of them use a higher value."),
        ("6", "6", "All of them use a lower value. The other authorities that have a figure all use 6.00%."),
        ("7.05", "7.05", "All of them use the same value."),
        ("6", "7.05", "so none is higher."),
        ("6", "8", "Only Charlie is higher, at 8.00%"),
    ],
)
def test_an_authority_without_a_figure_is_not_spoken_for(make_case, first, last, sentence):
    others = table("gearing (%),wacc_pre_tax (%)", f"30,{first} 35, 50,{last}")
    text = lines(document(make_case(COMPARISON, {"others.csv": others})), "comparison")[1]
    assert sentence in text
    assert "Every other authority" not in text


def test_a_peer_without_a_figure_is_not_spoken_for(make_case):
    peers = table("gearing (%),equity_beta", "30,0.8 30,0.8 40,")
    text = said(document(make_case(WITH_PEERS, {"peers.csv": peers}, equity_beta='{ peers = "mean" }')), "equity-beta")
    assert "No such figure is available for Charlie." in text
    assert "Every peer has" not in text


def with_prices(make_case):
    """Each day Alpha's return is twice that of the index, and Bravo's half of it."""
    rows, levels = "date,A,B,Index\n", [100, 100, 100]
    for at, day in enumerate(day for at in range(90) if (day := date(2021, 1, 1) + timedelta(at)).weekday() < 5):
        move = (at * at % 11 - 4) / 500 or 0.001
        levels = [level * (1 + beta * move) for level, beta in zip(levels, (2, 0.5, 1), strict=True)]
        rows += "{},{:.6f},{:.6f},{:.6f}\n".format(day, *levels)
    more = '[peers.betas]\nseries = "prices.csv"\nfrom = "2021-01"\nto = "2021-03"\nfrequency = "daily"\n'
    files = {"peers.csv": "name,ticker\nAlpha,A\nBravo,B\n", "prices.csv": rows}
    return make_case(WITH_PEERS + more + 'index = { select = "Index" }', files)


def test_the_extremes_among_the_raw_betas_are_named(make_case):
    text = said(document(with_prices(make_case)), "betas")
    assert "The returns are daily." in text
    assert "The raw betas range from 0.50 at Bravo to 2.00 at Alpha" in text
    assert "corrected" not in text


def test_the_corrections_that_screening_makes_are_put_into_words(make_case):
    sentences = {
        "unchanged-prices": "Prices that only repeat the one before are left out (4 in all).",
        "weekend-dates": "Prices that are dated on a Saturday or a Sunday are left out (4 in all).",
        "time-zone": "The dates are moved one day on, to the day of trading.",
        "day-before": "The dates are moved one day on, to the day of trading.",
        "day-after": "The dates are moved one day back, to the day of trading.",
        "first-day": "Each price is moved from the first day of its week or month to the last.",
    }
    case = reportgen.load(with_prices(make_case))
    result = reportgen.calculate(case)
    alpha, bravo = result.peers.members
    made = tuple(Correction(kind=kind, role="share", file="prices.csv", series="A", count=4) for kind in sentences)
    alpha = alpha.model_copy(update={"regression": alpha.regression.model_copy(update={"corrections": made})})
    result = result.model_copy(update={"peers": result.peers.model_copy(update={"members": (alpha, bravo)})})
    found = lines(compose(case, result, "decision", "en"), "betas")
    assert [each.removeprefix("Alpha: ") for each in found if each.startswith("Alpha: ")] == [*sentences.values()]


@pytest.mark.parametrize(
    ("betas", "sentence"),
    [
        # Without Charlie the mean falls from 0.8 to 0.6.
        ("0.6 0.6 1.2", "by at most 0.75 percentage points (table 4). The effect is largest for Charlie"),
        ("0.4 0.8 1.2", "by at most 0.75 percentage points (table 4). The effect is largest for Alpha and Charlie"),
        ("0.8 0.8 0.8", "Leaving out any one peer does not show in the rate"),
    ],
)
def test_the_peer_that_matters_most_is_named(make_case, betas, sentence):
    case = make_case(WITH_PEERS, {"peers.csv": table("equity_beta", betas)}, equity_beta='{ peers = "mean" }')
    assert sentence in said(document(case), "sensitivity")


@pytest.mark.parametrize(
    ("how", "figures", "sentence"),
    [
        ("sum", "1 2", "at 3.00%. The risk-free rate is the sum of 1.00% (A) and 2.00% (B)"),
        ("mean", "1 2", "at 1.50%. The risk-free rate is the mean of 1.00% (A) and 2.00% (B)"),
        ("mean", "3 5 1 4 2", "The values behind it range from 1.00% (C) to 5.00% (B)"),
    ],
)
def test_a_figure_of_several_parts(make_case, how, figures, sentence):
    labelled = zip("ABCDE", figures.split(), strict=False)
    parts = ", ".join(f'{{ label = "{label}", value = "{each} %" }}' for label, each in labelled)
    assert sentence in said(document(make_case(risk_free_rate=f"{{ {how} = [{parts}] }}")), "risk-free-rate")


def test_the_parts_of_the_rate_are_named(make_case):
    # 0.6 × 7, 0.4 × 4.5 × 0.8, and 7.05 − 5.64.
    parts = "4.20 percentage points for equity after tax, 1.44 for debt after tax and 1.41 for tax"
    assert parts in said(document(make_case()), "result")


@pytest.mark.parametrize(
    ("sources", "footnotes"), [("A A A A B C", "B C"), ("A A A B B C", "A A A B B C"), ("A A A A A -", "A A A A A")]
)
def test_a_source_that_most_parameters_share_is_named_once(make_case, sources, footnotes):
    given = {
        name: value if source == "-" else f'{{ value = {value}, source = "{source}" }}'
        for (name, value), source in zip(PARAMETERS.items(), sources.split(), strict=True)
    }
    text = said(document(make_case(**given)), "parameters")
    assert sorted(re.findall(r"footnote: Source: (\w)", text)) == footnotes.split()
    assert ("the source is A." in text) == ("A" not in footnotes)


def test_the_authoritys_own_row_is_not_one_of_the_others(make_case):
    case = make_case(COMPARISON, {"others.csv": "name,wacc_pre_tax\nAlpha,6%\nTest Authority,9%\nBravo,8%\n"})
    assert "median of 7.00%" in lines(document(case), "comparison")[1]
    assert [each.subject for each in reportgen.check(case) if each.code == "own-row"] == ["Test Authority"]


@pytest.mark.parametrize(("floor", "is_raised"), [("7.1", True), ("7", False)])
def test_a_rate_that_its_floor_has_raised_is_not_credited_to_the_parameters(make_case, floor, is_raised):
    more = f'[method]\nheadline = "allowed"\n[workings.allowed]\nformula = "wacc_pre_tax"\nfloor = "{floor} %"'
    doc = document(make_case(more + '\nlabel = "Allowed return"'))
    assert ("is raised to its floor" in said(doc, "in-brief")) == is_raised
    assert ("Together the parameters give" in said(doc, "result")) != is_raised
