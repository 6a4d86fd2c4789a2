"""What `to_markdown` writes is read back by the case's own reader."""

import random

from reportgen.reading.word.markdown import escaped, to_markdown
from reportgen.reading.word.model import Control, Equation, Letters, Link, Note, Text
from tests.support import document, words

SIGNS = [
    *"*_`$[]()<>{}#!&\\|~^%:+-=.,«»– \n",
    "ord",
    "på",
    "5",
    "1.",
    "a)",
    "2.1",
    "{{",
    "{%",
    "<!--",
    "&amp;",
    "<sub>",
]


def read_back(make_case, paragraphs):
    text = '+++\nafter = "method"\n+++\n# Own\n\n' + "\n\n".join(paragraphs) + "\n\n[^1]: Note.\n"
    return document(make_case(files={"text/own.en.md": text})).body.get_element_by_id("own")[1:]


def letters_in(element, tag):
    return "".join("".join(each.text_content().split()) for each in element.iter(tag))


def test_any_typed_text_comes_back_with_its_emphasis(make_case):
    chance = random.Random(14)

    def run():
        letters = Letters(bold=chance.random() < 0.3, italic=chance.random() < 0.3)
        return Text("".join(chance.choices(SIGNS, k=chance.randint(1, 4))), letters)

    paragraphs = [[run() for _ in range(chance.randint(1, 5))] for _ in range(1500)]
    paragraphs = [runs for runs in paragraphs if "".join(each.text for each in runs).strip()]
    written = list(map(to_markdown, paragraphs))
    for runs, markdown, element in zip(paragraphs, written, read_back(make_case, written), strict=True):
        for tag, wanted in {"p": runs, "strong": [r for r in runs if r.letters.bold]}.items():
            assert letters_in(element, tag) == "".join("".join(each.text for each in wanted).split()), markdown


def test_plain_prose_stays_readable():
    assert escaped("Renten (før skatt) er 5,33 % – se S&P, a_b og § 4-9.") == (
        "Renten (før skatt) er 5,33 % – se S&P, a_b og § 4-9."
    )
    assert to_markdown([Text("a "), Text(" bold ", Letters(bold=True)), Text("b")]) == "a **bold** b"


def test_links_formulas_notes_and_live_figures_keep_apart_from_their_neighbours(make_case):
    figure, call = Control("gearing", (Text("x", Letters(bold=True)),)), Note("footnote", "1", ())
    runs = [Text("See!"), Link("https://example.org/a (b)", (Text("[this]"),)), Text(" 2"), Equation("{{x}}")]
    runs += [Text("3 {"), figure, Text("} ^"), call, Text("(so)")]
    markdown = to_markdown(runs, {figure: "{{ gearing }}", call: "[^1]"}.get)
    (element,) = read_back(make_case, [markdown])
    assert element.find("a").get("href") == "https://example.org/a%20%28b%29"
    assert element.find("math") is not None
    assert words(element).startswith("See![this] 2x3 {40")
    assert words(element).endswith("Note.(so)")
