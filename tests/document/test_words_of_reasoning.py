"""The sentences that connect figures. The figures follow from the slopes in wording.py."""

import pytest

from tests.document.wording import COMPARISON, after, lines, percent, said, table
from tests.support import WITH_PEERS, document


@pytest.mark.parametrize(
    ("old", "summary"),
    [
        (
            percent(risk_free_rate=2, debt_premium=2.5),
            "The rise is due to a higher risk-free rate, which adds 1.15 percentage points. "
            "Against this, a lower debt premium reduces the rate by 0.40 percentage points.",
        ),
        (
            percent(risk_free_rate=4, debt_premium=0.5),
            "The fall is due to a lower risk-free rate, which reduces the rate by 1.15 percentage points. "
            "Against this, a higher debt premium adds 0.40 percentage points.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=4),
            "The rise is mainly due to a higher risk-free rate, which adds 1.15 percentage points. "
            "A higher equity risk premium adds a further 0.60 percentage points.",
        ),
        (
            percent(risk_free_rate=4, equity_risk_premium=6),
            "The fall is mainly due to a lower risk-free rate, which reduces the rate by 1.15 percentage points. "
            "A lower equity risk premium takes off a further 0.60 percentage points.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=4, debt_premium=0.5),
            "The largest single cause is a higher risk-free rate, which adds 1.15 percentage points. "
            "A higher equity risk premium adds a further 0.60 percentage points, and a higher debt premium 0.40.",
        ),
        (
            percent(risk_free_rate=4, equity_risk_premium=6, debt_premium=2.5),
            "The largest single cause is a lower risk-free rate, which reduces the rate by 1.15 percentage points. "
            "A lower equity risk premium takes off a further 0.60 percentage points, and a lower debt premium 0.40.",
        ),
        (
            percent(risk_free_rate=2, equity_risk_premium=6),
            "7.05%. A higher risk-free rate adds 1.15 percentage points, while a lower equity risk premium",
        ),
    ],
)
def test_a_summary_leads_with_the_main_cause(make_case, old, summary):
    doc = after(make_case, old)
    assert summary in said(doc, "in-brief")
    assert "due to" not in said(doc, "change")


def test_icelandic_declines_a_cause(make_case):
    text = said(after(make_case, percent(risk_free_rate=2, debt_premium=2.5), language="is"), "in-brief")
    assert "vegna hærri áhættulausra vaxta" in text
    assert "lækkar um 0,40 prósentustig vegna lægra skuldaálags." in text


@pytest.mark.parametrize(
    ("old", "effect"),
    [
        (percent(risk_free_rate=2, debt_premium=2.5), "by 0.40 percentage points, and so limits the rise."),
        (
            percent(risk_free_rate=4, debt_premium=0.5),
            "adds 0.40 percentage points to the WACC, and so limits the fall.",
        ),
        (percent(risk_free_rate=2, debt_premium=0.5), "adds 0.40 percentage points to the WACC."),
    ],
)
def test_an_effect_against_the_change_is_said_to_limit_it(make_case, old, effect):
    assert effect in said(after(make_case, old), "debt-premium")


@pytest.mark.parametrize(
    ("old", "sentence"),
    [
        (percent(risk_free_rate=2), "The increase is due to a higher risk-free rate."),
        (percent(risk_free_rate=2, equity_risk_premium=6), "risk-free rate, and is partly offset by a lower equity"),
        (percent(risk_free_rate=4, equity_risk_premium=4), "The decrease is due to a lower risk-free rate, and is"),
        (
            percent(risk_free_rate=4, equity_risk_premium=7),
            "to a lower equity risk premium and a lower risk-free rate.",
        ),
    ],
)
def test_a_derived_figure_is_explained_by_its_operands_the_largest_first(make_case, old, sentence):
    assert sentence in said(after(make_case, old), "cost-of-equity")


def test_a_second_derived_figure_is_told_in_other_words(make_case):
    text = said(after(make_case, percent(risk_free_rate=2, debt_premium=2)), "cost-of-debt")
    assert "rises from 4.00% to 4.50% (equation 5). This follows from a higher risk-free rate, despite a lower" in text


def test_a_figure_that_was_stated_is_not_explained_by_its_operands(make_case):
    text = said(after(make_case, percent(risk_free_rate=2, cost_of_debt=4)), "cost-of-debt")
    assert "4.50%" in text
    assert "due to" not in text and "follows from" not in text


@pytest.mark.parametrize(("inflation", "is_said"), [(0, True), (1.5, False)])
def test_a_real_rate_that_goes_the_other_way_is_mentioned(make_case, inflation, is_said):
    # From 5.90 % with no inflation to 1.0705 / 1.02 − 1 = 4.95 %. With 1.5 % it was 4.33 %.
    doc = after(make_case, percent(risk_free_rate=2, inflation=inflation), **percent(inflation=2))
    assert ("The real rate falls from 5.90% to 4.95%." in said(doc, "in-brief")) == is_said
    assert ("The real rate" in said(doc, "in-brief")) == is_said


@pytest.mark.parametrize(
    ("given", "is_said"), [({}, True), ({"risk_free_rate": None, "real_risk_free_rate": '"1 %"'}, False)]
)
def test_inflation_is_said_not_to_enter_the_rate_only_where_it_does_not(make_case, given, is_said):
    doc = document(make_case(**percent(inflation=2), **given))
    assert ("does not enter the nominal rate" in said(doc, "inflation")) == is_said


@pytest.mark.parametrize(
    ("others", "sentence"),
    [
        ("1 2 4", "three other authorities compared, only Charlie uses a higher figure, 4.00%, while the lowest is 1"),
        ("1 2 3 4", "only Delta uses a higher figure"),
        ("1 2 3.01 5", "and two of them use more than 3.00%"),
        ("4 5", "is lower than those of the two other authorities compared, which lie between 4.00% (Alpha) and 5.00%"),
        ("1 2 2", "is higher than those of the three other authorities"),
        ("1 3", "is at the top of the range for two other authorities, which runs from 1.00% (Alpha) to 3.00% (Bravo)"),
        ("3 3 4", "is at the bottom of the range for three other authorities"),
    ],
)
def test_a_parameters_place_among_other_authorities(make_case, others, sentence):
    doc = document(make_case(COMPARISON, {"others.csv": table("risk_free_rate (%)", others)}))
    assert sentence in said(doc, "risk-free-rate")


@pytest.mark.parametrize(
    ("rows", "sentence"),
    [
        ("2024,6 2026,8", "The figures compared are from different years (2024–2026)."),
        ("2025,6 2025,8", "The figures of the others are from 2025."),
        ("2026,6 2026,8", None),
        ("2024,6 ,8", None),
        ("2024,6 2024,7 2020,", "The figures of the others are from 2024."),
    ],
)
def test_a_comparison_with_other_years_says_so(make_case, rows, sentence):
    doc = document(make_case(COMPARISON, {"others.csv": table("year,wacc_pre_tax (%)", rows)}))
    finding = lines(doc, "comparison")[1]
    assert finding.endswith(sentence) if sentence else "are from" not in finding


@pytest.mark.parametrize(
    ("header", "rows", "note", "source", "debt_beta"),
    [
        ("", "0.8,50% 1.0,50%", "from the other data.", "Synthetic; own calculations.", "used for every peer."),
        (",asset_beta", "0.8,50%,0.45 1.0,50%,", "where the source gives none.", "own calculations.", "every peer."),
        (",debt_beta", "0.8,50%,0.2 1.0,50%,", "from the other data.", "own calculations.", "own, 0.10 is used."),
    ],
)
def test_what_is_calculated_for_the_peers_is_not_credited_to_the_source(
    make_case, header, rows, note, source, debt_beta
):
    peers = {"peers.csv": table("equity_beta,gearing" + header, rows)}
    more = WITH_PEERS + 'derive = ["asset_beta"]'
    doc = document(make_case(more, peers, equity_beta=None, asset_beta='{ peers = "mean" }', debt_beta="0.1"))
    assert f"The figures under “Asset beta” are calculated {note}" in said(doc, "peer-appendix")
    assert said(doc, "asset-beta").endswith(source)
    assert said(doc, "peer-formulas").endswith(debt_beta)


@pytest.mark.parametrize(
    ("betas", "decimals", "sentence", "level"),
    [
        ("0.7 0.8", 1, "mean, 0.75, is rounded to 0.8 before", "Mean 0.75"),
    ],
)
def test_a_rounding_is_told_with_its_figure_and_the_chart_has_the_true_mean(
    make_case, betas, decimals, sentence, level
):
    beta = f'{{ peers = "mean", round = {decimals} }}'
    doc = document(make_case(WITH_PEERS, {"peers.csv": table("equity_beta", betas)}, equity_beta=beta))
    assert sentence in said(doc, "equity-beta")
    assert level in said(doc, "equity-beta")
    assert "The calculation rounds" not in said(doc, "method")


@pytest.mark.parametrize(
    ("language", "title", "sentence"),
    [
        ("en", "Decision on the rate for 2025", "This decision replaces “Decision on the rate for 2025”, dated 2 May"),
        ("en", "the decision on access", "This decision replaces the decision on access, dated 2 May 2025."),
        ("is", "Ákvörðun nr. 3/2025", "Ákvörðun þessi kemur í stað ákvörðunar nr. 3/2025, dags. 2. maí 2025."),
        ("is", "Úrskurður nr. 3/2025", "kemur í stað eftirfarandi: Úrskurður nr. 3/2025, dags. 2. maí 2025."),
    ],
)
def test_a_single_replaced_decision_is_a_sentence(make_case, language, title, sentence):
    replaces = f'replaces = [{{ title = {{ {language} = "{title}" }}, date = 2025-05-02 }}]'
    assert sentence in said(document(make_case(decision=replaces), language=language), "decision")


@pytest.mark.parametrize(
    ("rows", "second"), [("2,4 4,6 5,6", "within the other authorities’"), ("2,4 4,6 5,", "Of the two other")]
)
def test_the_other_authorities_are_introduced_once_unless_they_differ(make_case, rows, second):
    doc = document(make_case(COMPARISON, {"others.csv": table("risk_free_rate (%),equity_risk_premium (%)", rows)}))
    assert "By comparison, three other authorities" in said(doc, "risk-free-rate")
    assert second in said(doc, "equity-risk-premium")


def test_a_lesser_change_is_told_with_its_effect(make_case):
    doc = after(make_case, percent(risk_free_rate=2, equity_risk_premium=5.5, debt_premium=1))
    assert "up from 2.00% in 2025. The change adds 1.15" in said(doc, "risk-free-rate")
    assert "lowers the equity risk premium from 5.50% to 5.00%. The change reduces" in said(doc, "equity-risk-premium")
    assert "at 1.50%. The increase from the 2025 value of 1.00% adds 0.20 percentage" in said(doc, "debt-premium")


@pytest.mark.parametrize(("old", "sentence"), [(1.49, "The change hardly affects the WACC."), (1.48, "adds 0.01")])
def test_a_change_that_does_not_show_in_the_rate_is_said_not_to(make_case, old, sentence):
    assert sentence in said(after(make_case, percent(risk_free_rate=2, debt_premium=old)), "debt-premium")


@pytest.mark.parametrize(("statistic", "value"), [("mean", "0.80"), ("median", "0.70")])
def test_a_value_from_the_peers_says_so_at_once(make_case, statistic, value):
    peers = {"peers.csv": table("equity_beta", "0.60 0.70 1.10")}
    case = make_case(WITH_PEERS, peers, equity_beta=f'{{ peers = "{statistic}" }}')
    assert f"at {value}, based on the {statistic} for three peers." in said(document(case), "equity-beta")
    draft = said(document(case, "consultation"), "equity-beta")
    assert f"is the {statistic} of three peers, whose values range from 0.60 at Alpha to 1.10 at Charlie" in draft


@pytest.mark.parametrize(("rounding", "is_said"), [(", round = 1", True), ("", False)])
def test_leaving_out_a_peer_is_said_to_be_affected_by_rounding(make_case, rounding, is_said):
    peers = {"peers.csv": table("equity_beta", "0.60 0.70 1.10")}
    doc = document(make_case(WITH_PEERS, peers, equity_beta=f'{{ peers = "mean"{rounding} }}'))
    assert ("affected by the rounding of the equity beta" in said(doc, "sensitivity")) == is_said


@pytest.mark.parametrize(
    ("language", "typed"),
    [("sv", "nominell, före skatt"), ("nb", "Nominell før skatt"), ("is", "nafnvextir fyrir skatta")],
)
def test_a_basis_is_known_as_people_type_it(make_case, language, typed):
    history = f'[[history]]\nyear = 2025\nvalue = "6 %"\nbasis = "{typed}"'
    case = make_case(history, decision=f'languages = ["{language}", "en"]', **percent(inflation=2))
    assert "the rate is higher than in 2025" in said(document(case), "in-brief")


@pytest.mark.parametrize(
    ("rates", "is_record"), [("7.04 5 6", True), ("7.05 5 6", False), ("4 5 6", False)], ids=["above", "level", "all"]
)
def test_a_run_that_passes_every_earlier_rate_says_so(make_case, rates, is_record):
    history = "".join(
        f'[[history]]\nyear = {year}\nvalue = "{rate} %"\nbasis = "before tax"\n'
        for year, rate in enumerate(rates.split(), 2023)
    )
    text = said(document(make_case(history)), "history")
    assert "has risen each year" in text
    assert ("higher than any earlier one" in text) == is_record


@pytest.mark.parametrize(("short", "shown"), [("TA", " (TA)"), ("the Authority", ""), ("Test", "")])
def test_the_letterhead_introduces_a_short_name(make_case, short, shown):
    doc = document(make_case(decision=f'short_name = "{short}"'))
    assert doc.body.find_class("authority")[0].text_content() == "Test Authority" + shown


def test_what_a_floor_absorbs_is_not_said_to_offset_anything(make_case):
    # The cost of debt goes from 5 + 1 = 6 to its floor of 5, whether the premium is 1 or 1.5.
    floor = {"cost_of_debt": '{ formula = "risk_free_rate + debt_premium", floor = "5 %" }'}
    doc = after(make_case, percent(risk_free_rate=5, debt_premium=1) | floor, **floor)
    assert "limits" not in said(doc, "debt-premium") and "debt premium" not in lines(doc, "cost-of-debt")[1]
    assert "a floor determines the cost of debt." in said(doc, "in-brief")


def test_a_figure_that_is_newly_derived_is_said_to_be(make_case):
    doc = after(make_case, percent(risk_free_rate=2, cost_of_debt=4.5, debt_premium=1) | {"debt_premium": None})
    assert "now derives the cost of debt, where that of 2025 used a stated value." in said(doc, "in-brief")


def test_an_unchanged_mean_is_not_called_no_change(make_case):
    scenarios = '[method]\ncombine = "mean"\n[scenarios.low]\n{}\n[scenarios.high]\n{}'
    new = scenarios.format('risk_free_rate = "2 %"', 'risk_free_rate = "4 %"')
    text = said(after(make_case, {"more": scenarios.format("", "")}, more=new), "change")
    assert "For the risk-free rate, the mean is as before, but the scenarios’ own values are not." in text
    assert "No change shows" not in text


def test_a_peer_that_cannot_be_left_out_is_named(make_case):
    peers = {"peers.csv": table("equity_beta,debt_premium (%)", "0.6,1.5 0.7, 1.1,")}
    given = dict.fromkeys(("equity_beta", "debt_premium"), '{ peers = "mean" }')
    # Without Charlie the beta is 0.65 and not 0.80.
    text = said(document(make_case(WITH_PEERS, peers, **given)), "sensitivity")
    assert "cannot be calculated without Alpha. Leaving out one of the other peers moves it by at most 0.56" in text


@pytest.mark.parametrize(("year", "sentence"), [(2026, "from 5.90% in 2025 to"), (2027, "the 2025 calculation, the")])
def test_the_year_of_a_calculation_is_not_taken_for_that_of_its_use(make_case, year, sentence):
    doc = after(make_case, percent(risk_free_rate=2), decision=f"applies_from = {year}-01-01")
    assert sentence in said(doc, "in-brief")


def test_a_negative_part_of_the_rate_is_deducted(make_case):
    # 7.05 − (1.0705 / 1.02 − 1) × 100 = 2.10
    doc = document(make_case('[method]\nheadline = "real_wacc_pre_tax"', **percent(inflation=2)))
    assert "for tax (figure 1). Converting it to real terms takes off 2.10 percentage points." in said(doc, "result")


def test_lesser_effects_that_pull_both_ways_are_not_named_as_if_they_did_not(make_case):
    text = said(
        after(make_case, percent(risk_free_rate=2, equity_risk_premium=5.2, debt_premium=1.3, tax_rate=21)), "in-brief"
    )
    assert "The other parameters" in text and "Changes in the" not in text


@pytest.mark.parametrize(
    ("old", "sentences"),
    [
        (
            percent(risk_free_rate=2, equity_risk_premium=6, debt_premium=1.4),
            "7.05%, against 6.46% in the previous calculation, a rise of 0.59 percentage points. The rise comes "
            "from a higher risk-free rate (+1.15 percentage points) and a higher debt premium (+0.04); see figure 2. "
            "It is partly offset by a lower equity risk premium (−0.60).",
        ),
        (percent(risk_free_rate=4, debt_premium=1), "partly offset by a higher debt premium (+0.20)."),
        (percent(risk_free_rate=4, debt_premium=2), "a fall of 1.35 percentage points. The fall comes from a lower"),
    ],
)
def test_a_decisions_section_on_the_change_names_every_effect_and_does_not_repeat_the_summary(
    make_case, old, sentences
):
    doc = after(make_case, old)
    assert sentences in said(doc, "change")
    assert "comes from" not in said(doc, "in-brief")


def test_effects_that_cancel_out_are_said_to(make_case):
    doc = after(make_case, percent(equity_risk_premium=4, debt_premium=3))
    assert "at 7.05%. The effects of the changes cancel out." in said(doc, "in-brief")


def test_later_values_from_the_same_peers_are_told_more_briefly(make_case):
    peers = {"peers.csv": table("gearing (%),equity_beta,debt_premium (%)", "30,0.71,1.0 40,0.80,1.5 50,0.93,2.0")}
    given = dict.fromkeys(("gearing", "debt_premium"), '{ peers = "mean" }')
    doc = document(make_case(WITH_PEERS, peers, equity_beta='{ peers = "mean", round = 1 }', **given))
    assert "based on the mean for three peers" in said(doc, "gearing")
    beta = said(doc, "equity-beta")
    assert "Using the peers’ mean, Test Authority sets the equity beta at 0.80 (0.8133 before rounding)." in beta
    assert "Alpha has the lowest value, 0.71, and Charlie the highest, 0.93" in beta
    assert "rounded" not in beta and "calculation rounds" not in said(doc, "method")
    assert "at 1.50%, based on the peers’ mean." in said(doc, "debt-premium")


def test_one_wacc_on_two_bases_is_set_in_one_sentence(make_case):
    # 1.0705 / 1.02 − 1 = 4.95 %, and the nominal rate was 5.90 %.
    both = {"more": '[method]\nheadline = ["real_wacc_pre_tax", "wacc_pre_tax"]\n'} | percent(inflation=2)
    doc = after(make_case, both | percent(risk_free_rate=2), **both)
    assert "at 4.95% (real, before tax) and 7.05% (nominal, before tax)." in said(doc, "decision")
    assert "also sets" not in said(doc, "decision")
    assert "On another basis (nominal, before tax), the rate goes from 5.90% to 7.05%." in said(doc, "in-brief")


@pytest.mark.parametrize(("rate", "place"), [(7.05, "equals the highest"), (7.06, "lies within")])
def test_a_rate_that_equals_the_record_is_not_only_within_the_range(make_case, rate, place):
    rows = (f'[[history]]\nyear = {y}\nvalue = "{v} %"\nbasis = "before tax"\n' for y, v in ((2024, rate), (2025, 6)))
    assert place in said(document(make_case("".join(rows))), "history")


def test_an_operand_is_not_shown_with_decimals_that_round_to_another_figure(make_case):
    # The WACC is 7.5147, which as 7.515 would read as 7.52.
    doc = document(make_case(**percent(risk_free_rate=3.40409, inflation=2)))
    assert "7.5147%" in said(doc, "result") and "7.515%" not in said(doc, "result")


def test_a_share_that_a_floor_absorbs_is_not_called_an_effect(make_case):
    floor = {"cost_of_debt": '{ formula = "risk_free_rate + debt_premium", floor = "5 %" }'}
    text = said(after(make_case, percent(risk_free_rate=5, debt_premium=1) | floor, **floor), "debt-premium")
    # 0.75 × 7 + 0.4 × 5 = 7.25, and the premium's step is half of 0.4 × 0.5.
    assert (
        "counts for +0.10 percentage points in the breakdown, although the new rate would be 7.25% without it" in text
    )


def test_scenarios_that_swap_their_values_have_not_stayed_the_same(make_case):
    scenarios = '[method]\ncombine = "mean"\n[scenarios.a]\nequity_beta = {}\n[scenarios.b]\nequity_beta = {}\n{}'
    old, new = (scenarios.format(*betas, 'gearing = "10 %"') for betas in ((0.6, 1.2), (1.2, 0.6)))
    assert "For the equity beta, the mean is as before" in said(after(make_case, {"more": old}, more=new), "change")


def test_what_rests_on_the_unrounded_rate_says_so(make_case):
    more = "[method]\ndecimals = 1\n" + COMPARISON
    doc = document(make_case(more, {"others.csv": table("wacc_pre_tax (%)", "6 7.08")}, **percent(inflation=2)))
    assert "Before rounding, it corresponds to 4.95% in real terms." in said(doc, "in-brief")
    assert "The comparison uses the rate before it is rounded to 7.1%." in said(doc, "comparison")


def test_a_further_figure_is_set_by_its_name(make_case):
    doc = document(make_case('[method]\nheadline = ["wacc_pre_tax", "cost_of_debt"]'))
    assert "also sets the cost of debt at 4.50%" in said(doc, "decision")


@pytest.mark.parametrize(("given", "is_held"), [({}, True), ({"equity_beta": None, "asset_beta": "0.5"}, False)])
def test_an_equity_beta_that_does_not_follow_the_gearing_is_said_not_to(make_case, given, is_held):
    assert ("equity beta is held fixed" in said(document(make_case(**given)), "sensitivity")) == is_held


def test_the_previous_peer_group_is_told_by_the_rate_that_it_would_give(make_case):
    given = {"equity_beta": '{ peers = "mean" }', "more": WITH_PEERS}
    old = given | {"files": {"peers.csv": table("equity_beta", "0.6 1.4", ("Alpha", "Gone"))}}
    doc = after(make_case, old, files={"peers.csv": table("equity_beta", "0.7 0.9")}, **given)
    # The mean of 0.7 and 1.4 is 1.05, which is 0.25 × 3.75 above 7.05.
    assert "previous peer group, and the previous figures for Gone, the new rate would be 7.99%." in said(doc, "change")


@pytest.mark.parametrize(
    ("rates", "sentence"),
    [
        ("6 7 8", "rose each year, from 6% in 2023 to 8% in 2025, and the new one is lower"),
        ("8 7 6", "fell each year, from 8% in 2023 to 6% in 2025, and the new one is higher"),
        ("7 7 8", "The earlier rates range"),
        ("5 6 7.05", "The earlier rates range"),
    ],
)
def test_a_run_that_the_new_rate_ends(make_case, rates, sentence):
    rows = enumerate(rates.split(), 2023)
    history = "".join(f'[[history]]\nyear = {year}\nvalue = "{rate} %"\nbasis = "before tax"\n' for year, rate in rows)
    assert sentence in said(document(make_case(history)), "history")
