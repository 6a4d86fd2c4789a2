"""The words for a change since last time. The figures follow from the slopes in wording.py."""

import pytest

from tests.document.wording import after, lines, percent, said
from tests.support import PEERS, WITH_PEERS, document, lines_of


@pytest.mark.parametrize(
    ("old", "kind", "rate", "parameter"),
    [
        (
            2,
            "decision",
            "The rate rises by 1.15 percentage points, from 5.90% in 2025 to 7.05%. "
            "The whole rise is due to a higher risk-free rate.",
            "at 3.00%, up from 2.00% in 2025. The change adds 1.15 percentage points to the WACC.",
        ),
        (
            4,
            "decision",
            "The rate falls by 1.15 percentage points, from 8.20% in 2025 to 7.05%. "
            "The whole fall is due to a lower risk-free rate.",
            "at 3.00%, down from 4.00% in 2025. The change reduces the WACC by 1.15 percentage points.",
        ),
        (3, "decision", "The rate is unchanged from 2025, at 7.05%.", "Authority keeps the risk-free rate at 3.00%."),
        (2, "consultation", "would rise by 1.15", "proposes to raise the risk-free rate from 2.00% to 3.00%."),
        (4, "consultation", "would fall by 1.15", "proposes to lower the risk-free rate from 4.00% to 3.00%."),
        (3, "consultation", "would be unchanged from 2025", "proposes to keep the risk-free rate at 3.00%."),
        (2, "report", "would rise by 1.15", "The risk-free rate is 3.00%, up from 2.00% in 2025."),
        (4, "report", "would fall by 1.15", "The risk-free rate is 3.00%, down from 4.00% in 2025."),
        (3, "report", "would be unchanged from 2025", "The risk-free rate is 3.00%. That is the same as in 2025."),
    ],
)
def test_direction_and_mood(make_case, old, kind, rate, parameter):
    doc = after(make_case, percent(risk_free_rate=old), kind)
    assert rate in " ".join(lines_of(doc))
    assert parameter in said(doc, "risk-free-rate")


@pytest.mark.parametrize(
    ("old", "causes", "effect"),
    [
        (
            percent(risk_free_rate=2, equity_risk_premium=4),
            "A higher risk-free rate adds 1.15 percentage points, and a higher equity risk premium a further 0.60 (",
            "adds 1.15 percentage points to the WACC, more than half of the whole rise.",
        ),
        (
            percent(risk_free_rate=4, equity_risk_premium=6),
            "rate reduces the rate by 1.15 percentage points, and a lower equity risk premium by a further 0.60 (",
            "WACC by 1.15 percentage points, more than half of the whole fall.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=6),
            "rate adds 1.15 percentage points, while a lower equity risk premium reduces the rate by 0.60 (",
            "adds 1.15 percentage points to the WACC.",
        ),
        (
            percent(risk_free_rate=4, equity_risk_premium=4),
            "rate reduces the rate by 1.15 percentage points, while a higher equity risk premium adds 0.60 (",
            "WACC by 1.15 percentage points.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=4, debt_premium=2.5),
            "Against this, a lower debt premium reduces the rate by 0.40 percentage points.",
            "more than half of the whole rise.",
        ),
        (
            percent(risk_free_rate=2, debt_premium=1),
            "adds 1.15 percentage points, and a higher debt premium a further 0.20 (figure 2).",
            "more than half of the whole rise.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=4, debt_premium=0.5),
            "1.15 percentage points, a higher equity risk premium by 0.60 and a higher debt premium by 0.40 (",
            "adds 1.15 percentage points to the WACC, more than half of the whole rise.",
        ),
        (
            percent(risk_free_rate=4, equity_risk_premium=6, debt_premium=2.5),
            "reduces the rate by 1.15 percentage points, a lower equity risk premium by 0.60 and a lower debt premium",
            "more than half of the whole fall.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=6, debt_premium=2.5),
            "risk premium reduces the rate by 0.60 percentage points, and a lower debt premium by 0.40.",
            "adds 1.15 percentage points to the WACC.",
        ),
    ],
)
def test_what_drove_the_change_and_what_offset_it(make_case, old, causes, effect):
    doc = after(make_case, old, "annex")
    assert causes in said(doc, "change")
    assert effect in said(doc, "risk-free-rate")


@pytest.mark.parametrize(
    ("old", "tally"),
    [
        (percent(equity_risk_premium=4.9, debt_premium=1.4), "the equity risk premium and the debt premium rose ("),
        (percent(equity_risk_premium=4.9, debt_premium=1.6, tax_rate=21), "rose, while the tax rate and the debt"),
        ({}, "(figure 2). Figure 2"),
    ],
)
def test_what_rose_and_fell_is_listed_where_the_causes_have_not_said_it(make_case, old, tally):
    text = said(after(make_case, percent(risk_free_rate=2) | old, "annex"), "change")
    assert tally in text
    assert ("Between the two" in text) == bool(old)
    assert "the equity beta" in text and "stayed the same" in text


@pytest.mark.parametrize(
    ("kind", "old", "is_shown"),
    [
        ("decision", percent(risk_free_rate=2, equity_risk_premium=4), False),
        ("decision", percent(risk_free_rate=2, gearing=20), True),
        ("consultation", percent(risk_free_rate=2, equity_risk_premium=4), True),
    ],
)
def test_a_decision_has_the_effects_one_at_a_time_only_where_they_differ(make_case, kind, old, is_shown):
    # A point on the risk-free rate adds 1.15 at a gearing of 40 %, and 1.20 at 20 %.
    assert ("Had only" in said(after(make_case, old, kind), "change")) == is_shown


def test_a_higher_parameter_can_lower_the_rate(make_case):
    # At a gearing of 20 % the rate was 0.8 × 7 / 0.8 + 0.2 × 4.5 = 7.90.
    doc = after(make_case, percent(gearing=20))
    assert "The whole fall is due to a higher gearing." in said(doc, "in-brief")
    assert "up from 20" in said(doc, "gearing")
    assert "The change reduces the WACC by 0.85 percentage points." in said(doc, "gearing")


def test_an_authority_does_not_raise_the_tax_rate(make_case):
    # Without tax the rate was 0.6 × 7 + 0.4 × 4.5 = 6.00.
    text = said(after(make_case, percent(tax_rate=0)), "tax-rate")
    assert "is 20%, up from 0% in 2025. The change adds 1.05 percentage points to the WACC." in text
    assert "Authority" not in text


def test_an_unchanged_statutory_value_gets_one_sentence(make_case):
    _, sentence = lines(after(make_case, percent(risk_free_rate=2)), "tax-rate")
    assert sentence.endswith(" 20%.")
    assert sentence.count(".") == 1


def test_a_change_in_decimals_that_are_not_shown_is_not_called_none(make_case):
    old = {"gearing": '{ formula = "40.0001 %" }'} | percent(risk_free_rate=2)
    text = said(after(make_case, old), "change")
    assert "No change shows in the equity risk premium, the gearing" in text
    assert "stayed the same" not in text


def test_earlier_scenarios_are_given_by_their_range(make_case):
    scenarios = '[method]\ncombine = "mean"\n[scenarios.a]\ngearing = "30 %"\n[scenarios.b]\ngearing = "60 %"'
    text = said(after(make_case, {"more": scenarios}), "gearing")
    assert "In 2025 the scenarios’ lowest value was 30% and their highest 60%, with a mean of 45%." in text


def test_the_change_table_gives_the_change_the_effect_and_the_comment(make_case):
    old = percent(risk_free_rate=2, equity_risk_premium=6)
    doc = after(make_case, old, risk_free_rate='{ value = "3 %", comment = "Yields rose." }')
    rows = lines(doc, "table-change")
    assert "Parameter | Previous (2025) | New (2026) | Change | Effect on the rate | Explanation" in rows
    assert "Risk-free rate | 2.00% | 3.00% | +1.00 | +1.15 | Yields rose." in rows
    assert "Equity risk premium | 6.00% | 5.00% | −1.00 | −0.60" in rows
    assert "Cost of equity | 6.80% | 7.00% | +0.20" in rows
    assert "WACC before tax | 6.50% | 7.05% | +0.55 | +0.55" in rows
    draft = after(make_case, old, "consultation")
    assert "only the risk-free rate changed, the rate would have gone from 6.50% to 7.65%" in said(draft, "change")


@pytest.mark.parametrize(
    ("is_new", "sentence", "row"),
    [
        (
            True,
            "introduction of Blume’s adjustment of the betas, the rate would be {} lower",
            "+0.75",
        ),
        (
            False,
            "removal of Blume’s adjustment of the betas, the rate would be {} higher",
            "−0.75",
        ),
    ],
)
def test_blumes_adjustment_is_a_named_step(make_case, is_new, sentence, row):
    # The mean raw beta of 0.6 becomes 0.5 × 0.6 + 0.5 = 0.8.
    peers = {"files": {"peers.csv": "name,raw_beta\nAlpha,0.5\nBravo,0.7\n"}, "equity_beta": '{ peers = "mean" }'}
    old, new = (WITH_PEERS + "blume = [0.5, 0.5]" * has_it for has_it in (not is_new, is_new))
    doc = after(make_case, peers | {"more": old}, more=new, **peers)
    assert sentence.format("0.75 percentage points") in said(doc, "in-brief")
    assert f"Blume’s adjustment of the betas ({row})" in said(doc, "change")


def test_a_change_of_formula_is_a_named_step(make_case):
    # The equity beta goes from 0.6 / 0.6 = 1 to 0.6 × (1 + 0.8 × 0.4 / 0.6) = 0.92, which reduces the rate by 0.30.
    betas = {"equity_beta": None, "asset_beta": "0.6"}
    old = betas | {"more": '[method]\nrelevering = "practitioners"'}
    doc = after(make_case, old, more='[method]\nrelevering = "hamada"', **betas)
    assert "practitioners’ formula to Hamada’s formula for the equity beta reduces the rate by 0.30" in said(
        doc, "change"
    )
    assert "Formula for relevering, from practitioners to Hamada | | | | −0.30" in lines(doc, "table-change")


@pytest.mark.parametrize(
    ("weights", "sentence"),
    [
        ("0.9, 0.1", ", the rate would be 0.15 percentage points lower."),
        ("1, 0", " has no visible effect on the rate."),
    ],
)
def test_a_change_of_method_is_named_however_small(make_case, weights, sentence):
    # The beta of 0.6 becomes 0.64, or stays.
    peers = {"files": {"peers.csv": "name,raw_beta\nAlpha,0.6\n"}, "equity_beta": '{ peers = "mean" }'}
    old = peers | percent(risk_free_rate=2) | {"more": WITH_PEERS}
    text = said(after(make_case, old, more=f"{WITH_PEERS}blume = [{weights}]", **peers), "change")
    assert f"introduction of Blume’s adjustment of the betas{sentence}" in text


def test_scenarios_that_moved_apart_are_neither_higher_nor_lower(make_case):
    # The mean goes from 3 to 4.
    scenarios = '[method]\ncombine = "mean"\n[scenarios.low]\n{}\n[scenarios.high]\n{}'
    new = scenarios.format('risk_free_rate = "2 %"', 'risk_free_rate = "6 %"')
    doc = after(make_case, {"more": scenarios.format("", "")}, more=new)
    assert "The change in the risk-free rate adds 1.15 percentage points (" in said(doc, "change")
    assert "at 2.00% (low) and 6.00% (high). In 2025 the value was 3.00%." in said(doc, "risk-free-rate")


def test_a_rate_that_rounding_holds_still_is_said_to(make_case):
    # 7.05 and 7.05 + 0.1 × 0.6 are both stated as 7.1.
    method = "[method]\ndecimals = 1"
    text = said(after(make_case, percent(equity_risk_premium=5.1) | {"more": method}, more=method), "in-brief")
    assert "unchanged from 2025, at 7.1%. Before they are rounded for the decision, the two rates are 7.11% and" in text
    assert "A lower equity risk premium reduces the rate by 0.06 percentage points." in text


def earlier(rates, more=""):
    years = enumerate(rates.split(), 2026 - len(rates.split()))
    return "".join(f'[[history]]\nyear = {year}\nvalue = "{rate} %"\n{more}\n' for year, rate in years)


@pytest.mark.parametrize(
    ("rates", "kind", "sentences"),
    [
        ("6.5", "decision", ["The rate is higher than in 2025, when it was 6.5%"]),
        ("7.06", "decision", ["The rate is lower than in 2025, when it was 7.06%"]),
        ("7.05 7.05", "decision", ["The rate is the same as in 2025"]),
        ("9.0 5.0 6.0", "decision", ["The rate has risen each year since 2024, when it was 5.0%"]),
        ("9.0 8.0", "decision", ["The rate has fallen each year since 2024, when it was 9.0%"]),
        ("5.0 6.0", "consultation", ["The rate would then have risen each year since 2024"]),
        ("9.0 8.0", "report", ["The rate would then have fallen each year since 2024"]),
        ("6.0 5.0", "decision", ["range from 5.0% in 2025 to 6.0% in 2024", "is higher than any of them."]),
        ("8.0 8.0 9.0", "decision", ["from 8.0% in 2023 and 2024 to 9.0% in 2025", "is lower than any of them."]),
        ("6.0 9.0", "decision", ["range from 6.0% in 2024 to 9.0% in 2025", "lies within that range."]),
    ],
)
def test_the_rate_over_time(make_case, rates, kind, sentences):
    text = said(document(make_case(earlier(rates, 'basis = "before tax"')), kind), "history")
    assert [each for each in sentences if each not in text] == []


@pytest.mark.parametrize("basis", ["før skatt", "nominal before tax"])
def test_a_basis_that_is_typed_once_serves_every_language(make_case, basis):
    case = make_case(earlier("6.5", f'basis = "{basis}"'), decision='languages = ["nb", "sv"]')
    assert "är högre än 2025, då den var 6,5 procent" in said(document(case, language="sv"), "history")


def test_a_rate_without_a_basis_is_given_but_not_ranked(make_case):
    assert "6.0% (basis not given)" in said(document(make_case(earlier("5.0 6.0"))), "history")


def test_a_rate_on_another_basis_is_given_but_not_ranked(make_case):
    doc = document(make_case(earlier("5.0 6.0", 'basis = "after tax"')))
    for section in "in-brief", "history":
        assert "In 2025 the rate was 6.0% (after tax)" in said(doc, section)


@pytest.mark.parametrize(
    ("names", "sentence"),
    [
        ('"Alpha", "Bravo", "Delta"', "used in 2025, Charlie is new. Delta is no longer included ("),
        ('"Alpha"', "used in 2025, Bravo and Charlie are new ("),
        ('"Alpha", "Bravo", "Charlie", "Delta"', "used in 2025, Delta is no longer included ("),
        ('"Charlie", "Bravo", "Alpha"', "The group is the same as the earlier one (2025)"),
    ],
)
def test_the_peers_that_came_and_went(make_case, names, sentence):
    more = WITH_PEERS + f'earlier = [{{ label = "2025", names = [{names}] }}]'
    assert sentence in said(document(make_case(more, {"peers.csv": PEERS})), "peer-group")


def test_a_stated_rate_is_not_given_as_its_own_cause(make_case):
    doc = after(make_case, percent(wacc_pre_tax=6.5), **percent(wacc_pre_tax=7))
    assert "The rate rises by 0.50 percentage points" in said(doc, "change")
    assert "adds" not in " ".join(lines_of(doc))
    assert [row for row in lines(doc, "table-change") if "+0.50" in row] == [
        "WACC before tax | 6.50% | 7.00% | +0.50 | +0.50"
    ]


@pytest.mark.parametrize("stated", [{}, percent(wacc_pre_tax=7.5)])
def test_effects_under_a_newly_stated_rate_are_said_to_be_on_the_calculated_one(make_case, stated):
    text = said(after(make_case, percent(risk_free_rate=2), **stated), "in-brief")
    assert ("those on the calculated figure" in text) == bool(stated)


def test_a_rate_over_several_scenarios_names_the_one_whose_values_are_compared(make_case):
    blend = """[method]
headline = "blend"
[scenarios.a]
[scenarios.b]
risk_free_rate = "{} %"
[workings.blend]
label = "Blend"
formula = "0.3 * a.wacc_pre_tax + 0.7 * b.wacc_pre_tax"
"""
    doc = after(make_case, {"more": blend.format(4)}, more=blend.format(5))
    assert "a: The risk-free rate, the equity" in said(doc, "change")
    assert "a: In 2025 the value was 3.00%." in said(doc, "risk-free-rate")


def from_peers(statistic, betas):
    rows = "".join(f"{name},{beta}\n" for name, beta in zip(("Alpha", "Bravo", "Charlie"), betas, strict=False))
    return {
        "more": WITH_PEERS,
        "files": {"peers.csv": f"name,equity_beta\n{rows}"},
        "equity_beta": f'{{ peers = "{statistic}" }}',
    }


def test_a_new_statistic_is_not_credited_with_the_new_data(make_case):
    # The beta goes from a median of 0.6 to a mean of 0.8. The new median is 1.0.
    text = said(
        after(make_case, from_peers("median", (0.5, 0.6, 0.9)), **from_peers("mean", (0.4, 1.0, 1.0))), "change"
    )
    assert "A higher equity beta adds 0.75 percentage points" in text
    assert "from the median to the mean for the equity beta, the rate would be 0.75 percentage points higher" in text
    assert "without which the new rate would be 7.80%." in text


def test_a_floor_that_is_dropped_is_a_change_of_method(make_case):
    text = said(after(make_case, {"risk_free_rate": '{ value = "2 %", floor = "4 %" }'}), "change")
    assert "A lower risk-free rate reduces the rate by 1.15" in text
    assert "The method for the risk-free rate has changed too" in text
    assert "In 2025, a floor determined the risk-free rate." in text


def test_a_floor_that_did_not_bind_is_not_said_to_have(make_case):
    assert "floor" not in said(after(make_case, {"risk_free_rate": '{ value = "2 %", floor = "1 %" }'}), "change")


def test_a_change_of_peers_that_new_figures_cancel_is_said_to_be_cancelled(make_case):
    # The mean is 0.8 both times, and would be 0.6 without Charlie.
    text = said(after(make_case, from_peers("mean", (0.8, 0.8)), **from_peers("mean", (0.6, 0.6, 1.2))), "change")
    assert "the peer group, the rate would be 0.75 percentage points lower. Other changes cancel that effect." in text


def test_rounding_is_not_taken_for_other_parameters(make_case):
    # 6.90 % and 7.05 % are both rounded to 7 %.
    rounded = {"wacc_pre_tax": "{ round = 0 }", "more": "[method]\ndecimals = 2\n"}
    text = said(after(make_case, percent(equity_risk_premium=4.75) | rounded, **rounded), "change")
    assert "The difference in rounding reduces the rate by 0.15 percentage points." in text


def test_a_further_figure_that_has_become_the_rate_is_said_to_have_been_one(make_case):
    old = {"more": '[method]\nheadline = ["wacc_post_tax", "wacc_pre_tax"]'}
    assert "the main one was 5.64% (WACC after tax)" in said(after(make_case, old), "change")


def test_the_gearing_is_said_to_move_also_where_the_case_gives_the_equity_share(make_case):
    text = said(after(make_case, percent(gearing=30), gearing=None, equity_share='"60 %"'), "change")
    assert "A higher gearing reduces the rate" in text


def test_an_estimate_that_comes_out_as_last_time_is_not_said_to_be_kept(make_case):
    text = said(after(make_case, from_peers("mean", (0.8, 0.8)), **from_peers("mean", (0.7, 0.9))), "equity-beta")
    assert "That is the same as in 2025." in text


@pytest.mark.parametrize(("names", "is_said"), [("ab", False), ("abc", True)])
def test_a_mean_of_other_scenarios_is_said_to_be_one(make_case, names, is_said):
    def mean_of(names):
        own = (f'[scenarios.{name}]\nrisk_free_rate = "{rate} %"\n' for rate, name in enumerate(names, 2))
        return '[method]\ncombine = "mean"\n' + "".join(own)

    doc = after(make_case, {"more": mean_of("ab")}, more=mean_of(names))
    assert ("behind the mean are not the same as in 2025" in said(doc, "in-brief")) == is_said


@pytest.mark.parametrize(
    ("old", "sentence"),
    [
        ({"debt_premium": 1.3, "equity_risk_premium": 4.9}, "add a net 0.14 percentage points."),
        ({"debt_premium": 1.7, "equity_risk_premium": 5.5}, "and a lower debt premium by 0.08."),
        ({"debt_premium": 1.7, "equity_risk_premium": 5.5, "tax_rate": 21}, "reduce the rate by a net 0.1"),
    ],
)
def test_the_lesser_effects_are_summed_with_their_direction(make_case, old, sentence):
    assert sentence in said(after(make_case, percent(risk_free_rate=2, **old)), "in-brief")
