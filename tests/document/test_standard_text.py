"""The standard text says what the case supports, and no more."""

import re

import pytest

import reportgen
from tests.support import EXAMPLES, INPUTS, KINDS, LANGUAGES, PEERS, WITH_PEERS, document, text_of, words


def sections(doc):
    return doc.body.xpath("main/section/@id")


def formulas(example):
    return document(INPUTS / example).body.xpath("//section[@id='method']//math/@alttext")


@pytest.mark.parametrize("kind", KINDS)
def test_the_minimal_case_gives_every_kind_in_every_language(make_case, kind):
    for language in LANGUAGES:
        doc = document(make_case(), kind, language)
        assert re.search(r"7[.,]05 ?%", words(doc.body))
        assert not re.search(r"[{}]|None|\[en\]", words(doc.body))
        assert not doc.findings


def test_a_section_without_data_is_left_out(make_case):
    found = " ".join(sections(document(make_case())))
    assert found == "in-brief contents method parameters result sensitivity decision signature glossary"
    assert not re.search(r"(?i)peer|appeal|consult|nominal|inflation|previous|source", text_of(make_case()))


def test_a_decision_has_all_its_sections():
    doc = document(INPUTS / "nkom-2022")
    found = " ".join(doc.body.xpath("main/section/@id | //section[@id='statement-of-reasons']/section/@id"))
    assert found == (
        "in-brief contents background legal-basis consultation notification statement-of-reasons common-rate method "
        "peer-group parameters result history sensitivity consequences updates decision appeal signature glossary "
        "references peer-appendix"
    )


def test_a_consultation_proposes_and_does_not_decide():
    doc = document(INPUTS / "demo", "consultation")
    assert "NNA proposes to set" in words(doc.body)
    assert not re.search(
        r"NNA (sets|raises|lowers|keeps)|rate (rises|falls) by|may appeal|enters into force|Director General",
        words(doc.body),
    )
    assert {"questions", "how-to-respond", "glossary"} <= set(sections(doc))
    assert doc.marks == ("Draft",)


def test_a_consultation_in_another_language_has_an_english_abstract():
    abstract = document(INPUTS / "pts-2013", "consultation", "sv").body.get_element_by_id("abstract")
    assert abstract.get("lang") == "en-GB"
    assert "at 7.5% (before tax)" in words(abstract)


def test_an_annex_numbers_its_paragraphs_and_sets_scenarios_side_by_side():
    body = document(INPUTS / "fst-2022", "annex").body
    numbers = [int(each[0].get("data-number")) for each in body.find_class("cited")]
    assert numbers == list(range(1, len(numbers) + 1)) != []
    assert "Real model (in real terms)" in words(body.get_element_by_id("table-parameters"))
    assert [words(cell) for cell in body.get_element_by_id("table-parameters").find_class("key")[0][2:]] == [
        "4.40%",
        "7.93%",
    ]


def test_a_fact_sheet_fills_in_the_fixed_values():
    formula, *_ = document(INPUTS / "rme-2022", "factsheet").body.xpath("//math/@alttext")
    assert "(1.50% + Inflation + 0.875 × 5.00%)" in formula


def test_the_printed_formulas_follow_the_method():
    assert "WACC after tax = Risk-free rate + Business risk premium + Debt adjustment" in formulas("johnsen-2017")
    assert (
        formulas("rme-2022")[0]
        == "WACC before tax = (1 − Gearing) × Cost of equity before tax + Gearing × Cost of debt"
    )
    assert not any(each.startswith("Equity beta") for each in formulas("nkom-2022"))


@pytest.mark.parametrize(
    ("old", "sentence"),
    [
        ('"2 %"', "The rate rises by 1.15 percentage points, from 5.90% in 2025 to 7.05%."),
        ('"4 %"', "The rate falls by 1.15 percentage points, from 8.20% in 2025 to 7.05%."),
        ('"3.001 %"', "The rate is unchanged from 2025, at 7.05%."),
    ],
)
def test_the_prose_follows_the_direction(make_case, old, sentence):
    make_case(name="old", year=2025, risk_free_rate=old)
    assert sentence in text_of(make_case('[previous]\ncase = "../old"'))


def test_a_premium_for_one_scenario_in_its_first_year(make_case):
    make_case(name="old", year=2025)
    more = '[previous]\ncase = "../old"\n[method]\nheadline = "wacc_with_premium"\n'
    text = text_of(make_case(more + '[scenarios.copper]\n[scenarios.fibre]\nwacc_premium = "150 bp"'))
    assert "copper: 7.05% (before tax)fibre: 8.55% (before tax, with premium)" in text
    assert "copper: The rate is unchanged from 2025" in text
    assert "fibre: The rate rises by 1.50 percentage points, from 7.05% in 2025 to 8.55%." in text
    assert "restated" not in text


def test_an_earlier_rate_of_another_kind_is_said_to_be_restated(make_case):
    make_case('[method]\nheadline = "wacc_post_tax"', name="old", year=2025)
    assert (
        "The rate rises by 1.41 percentage points, from 5.64% in 2025 to 7.05%. The earlier rate has another basis "
        "(after tax) than the new one (before tax). Restated on the new basis, the earlier rate is 7.05%."
    ) in text_of(make_case('[previous]\ncase = "../old"'))


def test_the_one_scenario_that_sets_the_rate_is_named(make_case):
    more = '[method]\nscenario = "mobile"\n[scenarios.fixed]\n[scenarios.mobile]\ncost_of_debt = "6 %"'
    body = document(make_case(more)).body
    assert "at 7.65% before tax (mobile)" in words(body.get_element_by_id("decision"))
    assert "sets the debt premium at 1.50% (fixed)." in words(body.get_element_by_id("debt-premium"))
    assert [words(cell) for cell in body.xpath("//tr[th='Debt premium'][td='DP']/td")] == ["DP", "1.50%", "–"]


def test_an_excluded_peer_is_named_with_its_reason(make_case):
    text = text_of(make_case(WITH_PEERS + 'exclude = { Charlie = "It was sold." }', {"peers.csv": PEERS}))
    assert "consists of two companies: Alpha and Bravo." in text
    assert "Charlie is left out of the group. It was sold." in text


def test_a_trial_says_so_on_its_face(make_case, tmp_path):
    case = reportgen.load(make_case(), overrides={"tax_rate": "25 %"})
    page = reportgen.build(case, tmp_path, formats=["html"]).files[0].read_text("utf-8")
    assert "trial calculation with changed values: tax_rate=25 %" in page


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_says_that_no_authority_issued_it(example):
    for kind in KINDS:
        assert re.search("reconstruction|synthetic", words(document(INPUTS / example, kind).body.find("header")))


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_reader_with_a_calculator_gets_the_printed_answers(example):
    def number(text):
        return eval(re.sub(r"([\d.]+)%", r"(\1/100)", text).replace("×", "*").replace("−", "-"))

    sums = [re.split(" [=≈] ", each) for each in document(INPUTS / example).body.xpath("//math/@alttext")]
    filled = [each for each in sums if len(each) == 3]
    assert filled
    for _, working, answer in filled:
        decimals = len(answer.partition(".")[2].rstrip("%")) + 2 * answer.endswith("%")
        assert number(working) == pytest.approx(number(answer), abs=0.5001 * 10**-decimals)


def test_everything_is_numbered_in_order_and_every_reference_shows_its_targets_number():
    body = document(INPUTS / "demo", "report").body
    for path in "main/section[not(contains(@class, 'appendix'))]/h2", "//caption", "//figcaption", "//div[math]":
        numbers = body.xpath(f"{path}/span[@class='number']/@data-number")
        assert numbers == [str(each) for each in range(1, len(numbers) + 1)] != []
    assert body.xpath("main/section[contains(@class, 'appendix')]/h2/span/@data-number") == ["A", "B"]
    links = body.xpath("//p//a[starts-with(@href, '#')]")
    assert len(links) > 20
    for link in links:
        assert link.text == body.get_element_by_id(link.get("href")[1:]).xpath(".//@data-number")[0]
