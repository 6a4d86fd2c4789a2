"""The form of the standard text: counts, per cent, order, citations, and the direction words of each language."""

import re
from itertools import groupby, pairwise

import pytest
from babel.messages.pofile import read_po

import reportgen
from reportgen.language.language import Language
from tests.document.wording import after, lines, percent, said, yields
from tests.support import INPUTS, ROOT, document, words

UP_AND_DOWN = {
    "en": (
        r"\b(rises?|risen|rose|raise[sd]?|adds|up from)\b",
        r"\b(falls?|fallen|fell|reduces|to lower|lowers|lowered|takes|down from)\b",
    ),
    "nb": (r"\b(øk(e|er|t|ning|ningen)|opp)\b", r"\b(reduser\w*|ned|nedgang\w*)\b"),
    "sv": (r"\b(höj|ök|uppgång)", r"\b(sänk|minsk|nedgång)"),
    "is": (r"\b(hækk|leggur (?!til))", r"\b(lækk|dregur)"),
}
# For each pair: what picks the messages, and the two words in each language.
PAIRS = [
    (r"percentage points|The whole|from \{old\}|each year since|Between the two|^the (rise|fall) in", UP_AND_DOWN),
    (
        r"(higher|lower) (value|than in|than any|rating)|would be .* (higher|lower)\.$",
        {"en": ("higher", "lower"), "nb": ("høyere", "lavere"), "sv": ("högre", "lägre"), "is": ("hærr", "lægr")},
    ),
    (
        r"^a (higher|lower) ",
        {"en": ("higher", "lower"), "nb": ("høyere", "lavere"), "sv": ("högre", "lägre"), "is": ("hækkun", "lækkun")},
    ),
    (
        r"is (above|below) the",
        {"en": ("above", "below"), "nb": ("over", "under"), "sv": ("över", "under"), "is": ("yfir", "undir")},
    ),
    (
        r"^(real|nominal)(,|$)|in (real|nominal) terms\.$",
        {"en": ("real", "nominal"), "nb": ("re[ea]l", "nomin"), "sv": ("real", "nomin"), "is": ("raun", "nafn")},
    ),
    (
        r"^(\w+, )?(before|after) tax",
        {"en": ("before", "after"), "nb": ("før", "etter"), "sv": ("före", "efter"), "is": ("fyrir", "eftir")},
    ),
]


@pytest.mark.parametrize("language", ["nb", "sv", "is"])
def test_a_translation_has_the_direction_words_of_the_english_in_their_order(language):
    def directions(text, pair):
        words = re.sub(r"\{\w+", "", text).lower()
        ways = (found.lastgroup for found in re.finditer("(?P<first>{})|(?P<second>{})".format(*pair), words))
        return [way for way, _ in groupby(ways)]

    with (ROOT / "locales" / language / "LC_MESSAGES" / "messages.po").open("rb") as file:
        messages = [
            (each.id[0], form) if each.pluralizable else (each.id, form)
            for each in read_po(file)
            for form in (each.string if each.pluralizable else [each.string])
        ]
    for picks, pair in PAIRS:
        picked = [each for each in messages if re.search(picks, each[0]) and directions(each[0], pair["en"])]
        assert len(picked) >= 2
        picked = [each for each in picked if "samanborið við {old}" not in each[1]]  # the two figures say it
        assert [own for en, own in picked if directions(own, pair[language]) != directions(en, pair["en"])] == []


@pytest.mark.parametrize(
    ("language", "count", "form", "expected"),
    [
        ("en", 0, "word", "0"),
        ("en", 12, "word", "twelve"),
        ("en", 13, "word", "13"),
        ("en", 2, None, "2"),
        ("nb", 1, "word", "ett"),
        ("nb", 1, "c", "én"),
        ("sv", 1, "c", "en"),
        ("sv", 2, "c", "två"),
        ("is", 2, "f", "tvær"),
        ("is", 3, "gen", "þriggja"),
        ("is", 5, "dat", "fimm"),
    ],
)
def test_a_small_count_is_a_word_in_the_form_that_is_asked_for(make_case, language, count, form, expected):
    assert Language(reportgen.load(make_case()), language).count(count).form(form) == expected


@pytest.mark.parametrize(("language", "word"), [("nb", "prosent"), ("sv", "procent")])
def test_per_cent_is_a_word_in_running_text_and_a_sign_in_tables(make_case, language, word):
    doc = document(make_case(), language=language)
    assert f"3,00 {word}" in said(doc, "risk-free-rate")
    assert "3,00 %" in said(doc, "table-parameters")
    assert word not in said(doc, "table-parameters")


@pytest.mark.parametrize(
    ("language", "ordered"), [("nb", "Zink Ære Øre År"), ("sv", "Zink År Ära Öre"), ("is", "Arður Álag Beta Þak Öld")]
)
def test_each_language_has_its_own_alphabet(make_case, language, ordered):
    key = Language(reportgen.load(make_case()), language).alphabetical
    assert all(key(first) < key(second) for first, second in pairwise(ordered.split()))


def test_the_glossary_is_alphabetical(make_case):
    terms = document(make_case(), "consultation").body.xpath("//*[@id='glossary']//dt/text()")
    assert len(terms) > 5
    assert terms == sorted(terms, key=str.lower)


def test_own_text_stands_between_the_change_and_the_evidence(make_case):
    files = {"yields.csv": yields("2 3 4"), "text/risk-free-rate.en.md": "Bonds are safe."}
    series = '{ series = "yields.csv", source = "Central bank" }'
    doc = after(make_case, percent(risk_free_rate=2), files=files, risk_free_rate=series)
    _, change, reasons, evidence, *_ = lines(doc, "risk-free-rate")
    assert "up from 2.00% in 2025. (footnote: Source: Central bank.) The change adds 1.15" in change
    assert reasons == "Bonds are safe."
    assert evidence.startswith("The risk-free rate is the mean of three monthly observations")


@pytest.fixture(scope="module")
def demo():
    return document(INPUTS / "demo").body


def test_a_decision_names_no_file(demo):
    assert not re.search(r"\.(csv|xlsx|toml|md)\b", words(demo))


def test_every_table_and_figure_is_cited_from_a_sentence(demo):
    exhibits = set(demo.xpath("//*[self::figure or self::table]/@id"))
    in_appendices = demo.xpath("main/section[contains(@class, 'appendix')]//@id")
    assert len(exhibits) > 20
    assert exhibits - {each[1:] for each in demo.xpath("//p//a/@href")} - set(in_appendices) == set()


def test_a_series_is_drawn_once(make_case):
    parts = ", ".join(f'{{ label = "{each}", series = "yields.csv", from = "2025-01" }}' for each in "AB")
    doc = document(make_case(files={"yields.csv": yields("2 3 4")}, risk_free_rate=f"{{ mean = [{parts}] }}"))
    assert len(doc.body.xpath("//*[@id='risk-free-rate']//figcaption")) == 1


@pytest.mark.parametrize(("labels", "shown"), [("Low High", "low high"), ("Telenor Low", "Telenor Low")])
def test_a_label_gets_a_small_letter_only_where_it_is_no_name(make_case, labels, shown):
    more = '[scenarios.a]\nlabel = "{}"\n[scenarios.b]\nlabel = "{}"\nrisk_free_rate = "4 %"'.format(*labels.split())
    assert "at 3.00% ({}) and 4.00% ({}).".format(*shown.split()) in said(document(make_case(more)), "risk-free-rate")
