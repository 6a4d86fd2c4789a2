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
            "Against this, a lower debt premium takes back 0.40 percentage points.",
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
            "7.05%. A higher risk-free rate adds 1.15 percentage points, and a lower equity risk premium takes back",
        ),
    ],
)
def test_a_summary_leads_with_the_main_cause(make_case, old, summary):
    doc = after(make_case, old)
    assert summary in said(doc, "in-brief")
    assert "due to" not in said(doc, "change")


def test_icelandic_declines_a_cause(make_case):
    text = said(after(make_case, percent(risk_free_rate=2, debt_premium=2.5), language="is"), "in-brief")
    assert "rekja til hærri áhættulausra vaxta" in text
    assert "lækkar um 0,40 prósentustig vegna lægra skuldaálags." in text


@pytest.mark.parametrize(
    ("old", "effect"),
    [
        (percent(risk_free_rate=2, debt_premium=2.5), "by 0.40 percentage points, and so limits the rise."),
        (
            percent(risk_free_rate=4, debt_premium=0.5),
            "adds 0.40 percentage points to the rate, and so limits the fall.",
        ),
        (percent(risk_free_rate=2, debt_premium=0.5), "adds 0.40 percentage points to the rate."),
    ],
)
def test_an_effect_against_the_change_is_said_to_limit_it(make_case, old, effect):
    assert effect in said(after(make_case, old), "debt-premium")


@pytest.mark.parametrize(
    ("old", "sentence"),
    [
        (percent(risk_free_rate=2), "The change results from a higher risk-free rate."),
        (percent(risk_free_rate=2, debt_premium=2), "net result of a higher risk-free rate and a lower debt premium."),
    ],
)
def test_a_derived_figure_is_explained_by_its_operands(make_case, old, sentence):
    assert sentence in said(after(make_case, old), "cost-of-debt")


def test_a_figure_that_was_stated_is_not_explained_by_its_operands(make_case):
    text = said(after(make_case, percent(risk_free_rate=2, cost_of_debt=4)), "cost-of-debt")
    assert "4.50%" in text
    assert "result" not in text


@pytest.mark.parametrize(("inflation", "is_said"), [(0, True), (1.5, False)])
def test_a_real_rate_that_goes_the_other_way_is_mentioned(make_case, inflation, is_said):
    # From 5.90 % with no inflation to 1.0705 / 1.02 − 1 = 4.95 %. With 1.5 % it was 4.33 %.
    doc = after(make_case, percent(risk_free_rate=2, inflation=inflation), **percent(inflation=2))
    assert ("In real terms, by contrast, there is a fall from 5.90% to 4.95%." in said(doc, "in-brief")) == is_said
    assert ("by contrast" in said(doc, "in-brief")) == is_said


@pytest.mark.parametrize(
    ("given", "is_said"), [({}, True), ({"risk_free_rate": None, "real_risk_free_rate": '"1 %"'}, False)]
)
def test_inflation_is_said_not_to_enter_the_rate_only_where_it_does_not(make_case, given, is_said):
    doc = document(make_case(**percent(inflation=2), **given))
    assert ("does not enter the nominal rate" in said(doc, "inflation")) == is_said


@pytest.mark.parametrize(
    ("others", "sentence"),
    [
        ("1 2 2 4", "Only one of four other authorities uses a higher value, 4.00% (Delta), and the lowest is 1.00%"),
        ("1 4 4 5", "Only one of four other authorities uses a lower value, 1.00% (Alpha), and the highest is 5.00%"),
        ("1 2 4", "three other authorities range from 1.00% (Alpha) to 4.00% (Charlie), and one of them is higher"),
        ("1 2 3 4", "and one of them is higher"),
        ("1 2 4 5", "and two of them are higher"),
        ("4 5", "The two other authorities compared all use a higher value, from 4.00% (Alpha) to 5.00% (Bravo)"),
        ("1 2 2", "The three other authorities compared all use a lower value"),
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
    assert finding.endswith(sentence) if sentence else "figures" not in finding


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
        ("0.7 0.9", 1, "rounded to one decimal.", "Mean 0.8"),
        ("0.7 0.8", 1, "from 0.75 to 0.8 before use.", "Mean 0.75"),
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
