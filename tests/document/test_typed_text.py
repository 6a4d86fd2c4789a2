"""What is typed or pasted keeps its numbers and signs, and Markdown keeps its meaning."""

import io
import re

import pytest
from lxml import html
from PIL import Image

import reportgen
from reportgen.document.lists import labels
from tests.support import document, refusal_of, words


def shown(section):
    """Blocks are parted by ¶, an item is «label text», and marks are spelt as tags."""
    for ordered in section.iter("ol", "ul"):
        for item, label in zip(ordered, labels(ordered) if ordered.tag == "ol" else "•" * len(ordered), strict=True):
            item.text, item.tail = f"«{label} {item.text or ''}", "»"
    for each in list(section.iterdescendants()):
        if each.tag == "math":
            wording = each.get("alttext")
            each.clear(keep_tail=True)
            each.text = wording
        if each.tag in ("em", "strong", "sub", "sup", "math", "blockquote", "h3", "code"):
            each.text, each.tail = f"<{each.tag}>{each.text or ''}", f"</>{each.tail or ''}"
        elif each.tag == "br":
            each.text = "⏎"
        elif each.tag == "p" and each.getparent().tag != "li":
            each.tail = "¶"
    section.remove(section[0])
    return words(section).rstrip("¶")


@pytest.fixture
def write(make_case):
    def write(text, language="en", more="", **files):
        case = make_case(more, {f"text/background.{language}.md": text, **files})
        return document(case, language=language).body.get_element_by_id("background")

    return write


LISTS = [
    ("5. e\n6. f", "«5. e»«6. f»"),
    ("Then:\n5. e\n6. f", "Then:¶«5. e»«6. f»"),
    ("1. a\n3. c\n7. g", "«1. a»«3. c»«7. g»"),
    ("3. c\n2. b\n2. b", "«3. c»«2. b»«2. b»"),
    ("1. a\n2. b\n\n1. c\n2. d", "«1. a»«2. b»«1. c»«2. d»"),
    ("1) a\n2) b", "«1) a»«2) b»"),
    ("(1) a\n(2) b", "«(1) a»«(2) b»"),
    ("01. a\n02. b", "«01. a»«02. b»"),
    ("If:\na) x\nb) y\nd) z", "If:¶«a) x»«b) y»«d) z»"),
    ("(a) x\n\n(b) y", "«(a) x»«(b) y»"),
    ("A. x\nB. y", "«A. x»«B. y»"),
    ("h) x\ni) y\nj) z", "«h) x»«i) y»«j) z»"),
    ("(iv) x\n(v) y\n(vi) z", "«(iv) x»«(v) y»«(vi) z»"),
    ("z) x\næ) y", "«z) x»«æ) y»"),
    ("2.1 x\n2.2 y", "«2.1 x»«2.2 y»"),
    ("c)\talone", "«c) alone»"),
    ("1.\tx\na)\ty\nb)\tz\n2.\tw", "«1. x«a) y»«b) z»»«2. w»"),
    ("1.\tx\n    (i)\ty\n\n        more\n2.\tw", "«1. x«(i) ymore»»«2. w»"),
    ("1. a\n2.\n3. c", "«1. a»«2. ⏎»«3. c»"),
    ("> a) x\n> b) y", "<blockquote>«a) x»«b) y»</>"),
    ("•\tx\n•\ty", "«• x»«• y»"),
    ("\uf0b7\tx\n\uf0b7\ty", "«• x»«• y»"),
    ("– x\n– y", "«• x»«• y»"),
    ("-\u00a0x\n-\u00a0y", "«• x»«• y»"),
    ("1.\u00a0x\n2.\u00a0y", "«1. x»«2. y»"),
    ("1. May we ask?\n2. Why?", "«1. May we ask?»«2. Why?»"),
]
DATES = [
    ("- 5. juni: møte", "«• 5. juni: møte»"),
    ("- 5. kapittel\n- 9. kapittel", "«• 5. kapittel»«• 9. kapittel»"),
    ("> 17. mai", "<blockquote>17. mai¶</>"),
    ("1. jan. 2026\n1. jul. 2026", "1. jan. 2026⏎ 1. jul. 2026"),
    ("1. kvartal 2025\n\n1. kvartal 2026", "1. kvartal 2025¶1. kvartal 2026"),
    ("1. The draft of\n17. mai\n2. The next", "«1. The draft of 17. mai»«2. The next»"),
    ("2024. That year", "2024. That year"),
    ("Note.[^a]\n\n[^a]: 5. juni 2026", "Note.5. juni 2026"),
    ("7.", "7."),
]
SIGNS = [
    *("US$/NOK og A$/NOK", "US$m and A$m", "Cost ($) and price ($)", "$5 or even 6$", "$m/$bn", "$5 to $6"),
    *("0,5*5,4*2", "a*b*c", "(1-t)*D*(1+r)", "r = beta*premium*share", "2**3**2", "beta*premium + debt*share"),
    *("2*3 and r* too", "Alpha (*) and Beta (*)", "5%*, 6%*, 7%", "r_f and r_m", r"\\server\share", "[1]: Damodaran"),
    *("+ 0,5 points", "- 0,5 points", "> 50 % debt", ">= 3", "A. Smith wrote", "– so it goes", "x<y and <b>"),
]
MARKDOWN = [
    ("1. a\n1. b\n1. c", "«1. a»«2. b»«3. c»"),
    ('1. a\n{% if kind == "annex" %}2. b\n{% endif %}3. c', "«1. a»«2. c»"),
    ('1. a\n2. {% if kind == "annex" %}b{% endif %}\n3. c', "«1. a»«2. c»"),
    ("- 5 peers\n- 6 banks", "«• 5 peers»«• 6 banks»"),
    ("+ x\n+ 6 banks", "«• x»«• 6 banks»"),
    ("- 1. x\n  2. y", "«• «1. x»«2. y»»"),
    ("as in point\nb) above, until\n2024. Then", "as in point b) above, until 2024. Then"),
    ("*risk*premium, un*believ*able, CO*2*", "<em>risk</>premium, un<em>believ</>able, CO<em>2</>"),
    ("**5**, *2*3 is six* and (*x*)", "<strong>5</>, <em>2*3 is six</> and (<em>x</>)"),
    ("CO$_2$, $a/b$, $r^*$ and $2 x$", "CO<math>_2</>, <math>a/b</>, <math>r^*</> and <math>2 x</>"),
    ("> 5. The states shall", "<blockquote>«5. The states shall»</>"),
    ("```\na) x\nb) y\n```", "<code>a) x⏎b) y</>"),
    (r"a\) x" + "\n" + r"b\) y \*z\*", "a) x b) y *z*"),
]
FROM_WORD = [
    ("one\x0btwo\x0cthree", "one⏎two⏎three"),
    ("2020\x1e2025", "2020-2025"),
    ("##\u00a0Title\n\u00a0\nText", "<h3>1.1 Title</>Text"),
    ("+ 0,5 rate\n- 0,3 beta\n- 0,1 tax", "+ 0,5 rate⏎ - 0,3 beta⏎ - 0,1 tax"),
    ("{{ equity_beta }}*{{ gearing }}*2", "0.80*40%*2"),
    ("R<sub>e</sub> m<sup>*2*</sup><br>x", "R<sub>e</> m<sup><em>2</></>⏎x"),
]


@pytest.mark.parametrize(("typed", "wanted"), [*LISTS, *DATES, *zip(SIGNS, SIGNS, strict=True), *MARKDOWN, *FROM_WORD])
def test_what_is_typed_is_shown(write, typed, wanted):
    assert shown(write(typed)) == wanted


@pytest.mark.parametrize(
    ("language", "typed", "wanted"),
    [
        ("nb", "{{ gearing }} prosent, {{ gearing }} % og {{ gearing }}.", "40 prosent, 40 prosent og 40 prosent."),
        ("nb", "{{ debt_premium }} prosentpoeng", "1,50 prosentpoeng"),
        ("sv", "**{{ gearing }}** procent", "<strong>40</> procent"),
        ("is", "{{ gearing }} prósent", "40 prósent"),
        ("en", "{{ gearing }}% or {{ gearing }}\nper cent", "40% or 40 per cent"),
        ("en", "The {{ gearing }} percentile", "The 40% percentile"),
        ("en", "{{ base }} MSEK", "480 MSEK"),
    ],
)
def test_a_unit_stands_once(write, language, typed, wanted):
    assert shown(write(typed, language, '[workings.base]\nlabel = "Base"\nvalue = "480 MSEK"')) == wanted


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("One.\n{{ debt_premium }} basis points", ':2: this would read "1.50% basis points". Add .bp'),
        ("| A | B |\n|---|---|\n| 1 | 2 | 3 |", ":3: this row has more cells"),
        ("A.[^a]\n\n[^a]: One.\n[^a]: Two.", "two footnotes are named [^a]"),
        ("".join(f"{'  ' * at}- x\n" for at in range(30)), "nest deeper than the limit"),
        (r"$$\begin{foo} a \\ b \end{foo}$$", "breaks a line where it cannot"),
    ],
)
def test_what_would_be_lost_is_refused(write, typed, wanted):
    assert wanted in refusal_of(write, typed)


def test_a_deep_list_keeps_every_item(write):
    assert words(write("".join(f"{'  ' * at}- x\n" for at in range(20)))).count("x") == 20


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("[x](https://example.org/{{ year }}/a)", "https://example.org/2026/a"),
        ("<https://example.org/?y={{ year }}>", "https://example.org/?y=2026"),
        ("[x](https://example.org/Our decision.pdf)", "https://example.org/Our%20decision.pdf"),
    ],
)
def test_the_address_of_a_link(write, typed, address):
    assert write(typed).find(".//a").get("href") == address


@pytest.mark.parametrize(
    "typed", ['my maps/net (2).png "Net"', "my maps\\net (2).png “Net”", "<my maps/net (2).png> 'Net'"]
)
def test_a_picture_with_spaces_in_its_name(make_case, typed):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    case = make_case(files={"text/background.en.md": f"![A map]({typed})", "my maps/net (2).png": picture.getvalue()})
    assert words(document(case).body.find_class("picture")[0]) == "Figure 1 Net"
    assert "my maps/net (2).png" in reportgen.calculate(case).to_json()


@pytest.mark.parametrize(
    "latex",
    [
        *(
            rf"\begin{{{name}}} a &= 0,5 \\ c &= d \\ \end{{{name}}}"
            for name in ("aligned", "align", "split", "eqnarray")
        ),
        r"\begin{gathered} a = 0,5 \\ c = d \end{gathered}",
        r"a &= 0,5 \\ c &= d",
    ],
)
def test_a_formula_in_rows(write, latex):
    math = write(f"$${latex}$$").find(".//math")
    assert [words(row) for row in math.iter("mtr")] == ["a=0,5", "c=d"]
    assert words(math.find(".//mn")) == "0,5"


def test_signs_in_the_words_of_a_formula(write):
    assert words(write(r"$\text{S\&P in US\$}$").find(".//math")) == "S&P in US$"


def test_the_sentences_of_the_case_take_markdown(make_case):
    more = (
        '[[consultation.responses]]\nrespondent = "Alfa"\ncomment = """a) *one* way\nb) 2*3*4"""\n'
        'assessment = "See [this](page 4) and [that](x), at $\\\\nosuch$."'
    )
    body = document(make_case(more, decision='subject = "A *new* rate"')).body
    text = shown(body.get_element_by_id("consultation"))
    assert re.search(r"Alfa.*¶«a\) <em>one</> way»«b\) 2\*3\*4»", text)
    assert r"See [this](page 4) and [that](x), at $\nosuch$." in text
    assert b"A <em>new</em> rate" in html.tostring(body.find("header"))
