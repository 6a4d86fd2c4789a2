import io

import pytest
from PIL import Image

from tests.support import INPUTS, PEERS, WITH_PEERS, document, refusal_of, text_of, words

BACKGROUND = "text/background.en.md"


def settings(lines, body="Ours."):
    return f"+++\n{lines}\n+++\n{body}"


@pytest.fixture
def write(make_case):
    def write(text, file=BACKGROUND, more="", language="en", **files):
        case = make_case(WITH_PEERS + more, {file: text, "peers.csv": PEERS, **files})
        return document(case, language=language).body

    return write


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("{{ rate }} and {{ gearing }}", "7.05% and 40%"),
        ("{{ rate(1) }}, {{ debt_premium.bp }}, {{ debt_premium.points }}", "7.1%, 150, 1.50"),
        ('{{ peers.count }}: {{ peers.mean.gearing }}, {{ peer("Bravo").rating }}', "3: 42%, BBB"),
        ('{% if kind == "decision" %}sets{% else %}proposes{% endif %}', "sets"),
        ('See table {{ ref("table-parameters") }} and [section](#method).', "See table 1 and section 2."),
        ("<!-- {{ nothing }} -->Kept", "Kept"),
        ("<script>alert(1)</script> & <b>", "<script>alert(1)</script> & <b>"),
        ("1. July is a date.", "1. July is a date."),
    ],
)
def test_what_a_text_shows(write, text, shown):
    assert words(write(text).xpath("//section[@id='background']/p")[0]) == shown


@pytest.mark.parametrize(("language", "quoted"), [("nb", "«x»"), ("sv", "”x”"), ("is", "„x“"), ("en", "“x”")])
def test_quotation_marks_and_live_figures_follow_the_language(write, language, quoted):
    body = write('"x" {{ equity_beta }}', f"text/background.{language}.md", language=language)
    assert f"{quoted} 0{'.' if language == 'en' else ','}80" in words(body)


def test_footnotes_formulas_pictures_and_tables(write):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    text = (
        'A note.[^a]\n\n[^a]: At {{ rate }}.\n\n$$x = (1 + r)^2$$ (own)\n\n![A map](map.png "Coverage"){#map}\n\n'
        '{{ caption("Costs", "costs") }}\n\n| A | B |\n|---|---|\n| x | {{ gearing }} |\n\n{{ chart("tornado") }}\n\n'
        'See {{ ref("own") }}, {{ ref("map") }}, {{ ref("costs") }} and {{ ref("chart-tornado") }}.'
    )
    section = write(text, **{"text/map.png": picture.getvalue()}).get_element_by_id("background")
    assert words(section.find_class("footnote")[0]) == "At 7.05%."
    assert words(section.find(".//msup")[0]) == "(1+r)"
    assert [words(each) for each in section.xpath(".//caption | .//figcaption")][:2] == [
        "Figure 1 Coverage",
        "Table 1 Costs",
    ]
    assert words(section).endswith("See 1, 1, 1 and 2.")


def test_a_text_is_appended_prepended_or_replaces(write):
    def section(action):
        return words(write(settings(f'action = "{action}"'), "text/gearing.en.md").get_element_by_id("gearing"))

    assert section("append").endswith("40%. Ours.")
    assert " Gearing Ours. Test Authority sets" in section("prepend").replace("Ours.", " Ours. ").replace("  ", " ")
    assert "40%" not in section("replace")


def test_sections_are_inserted_moved_and_dropped(write):
    more = '[sections]\ndrop = ["sensitivity", "peer-appendix"]\nmove = [{ section = "decision", before = "method" }]'
    body = write(settings('after = "result"', "# Fibre\n\nOurs.\n\n# More\n\nText."), "text/fibre.en.md", more)
    titles = [words(each) for each in body.xpath("//ol[@class='contents']/li[@class='level-1']")]
    assert titles == ["1 Decision", "2 Method", "3 Peer group", "4 Parameters", "5 Result", "6 Fibre"]
    assert "appendix" not in words(body)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("One.\n\n{{ gearng }}", f'{BACKGROUND}:3: unknown name "gearng". Did you mean "gearing"?'),
        (settings('action = "prepend"', "\n{{ inflation }}"), f"{BACKGROUND}:5: this case has no inflation"),
        ('One.\n{{ ref("methd") }}', f'{BACKGROUND}:2: the cross-reference "methd" leads nowhere'),
        ('{{ table("pers") }}', 'Did you mean "peers"?'),
        ('{{ chart("waterfall") }}', "no data for the chart"),
        ("{{ previous.rate }}", "no earlier rate"),
        ("{{ rate ", f"{BACKGROUND}:1"),
        ("A note.[^gone]", "the footnote [^gone] needs"),
        (r"$\fraq{a}{b}$", r"\fraq"),
        (settings('section = "methd"'), 'Did you mean "method"?'),
        ("![x](https://data.example/a.png)", "which a build never uses"),
        ("![x](../../a.png)", "outside the case folder"),
        ("![x](../peers.csv)", "is not a PNG, JPEG or SVG"),
        ("![x](linked.svg)", "links to other files"),
        ("[x](notes.txt)", "a link must start with"),
        ("{{ rate.__class__ }}", 'unknown name "__class__"'),
        ("{{ ''.__class__.__mro__ }}", "has no"),
        ('{% include "page.html" %}', "no loops, filters or arithmetic"),
        ("{% for x in 'abc' %}{% endfor %}", "no loops, filters or arithmetic"),
        ("{{ 9 ** 9 ** 9 }}", "no loops, filters or arithmetic"),
    ],
)
def test_a_fault_in_a_text_is_refused(write, text, wanted):
    linked = '<svg xmlns="http://www.w3.org/2000/svg"><image href="other.png"/></svg>'
    assert wanted in refusal_of(write, text, **{"linked.svg": linked})


def test_a_missing_translation_is_marked_and_reported(make_case):
    decision = 'languages = ["nb", "en"]\nappeal = "Tre uker."'
    doc = document(make_case(files={"text/background.nb.md": "Vår tekst."}, decision=decision))
    assert "not translated. Its language is Norwegian Bokmål.Vår tekst." in words(doc.body)
    assert "Tre uker. [nb]" in words(doc.body)
    assert {(each.code, each.place) for each in doc.findings} == {
        ("translation-missing", "text/background.nb.md"),
        ("translation-missing", "case.toml:6"),
    }


def test_only_a_translation_says_which_version_is_authoritative():
    assert "The Norwegian original is authoritative" in text_of(INPUTS / "nkom-2022")
    assert "oversettelse" not in text_of(INPUTS / "nkom-2022", language="nb")
