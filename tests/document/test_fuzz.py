"""Seeded nonsense for the readers of formulas and Markdown. FUZZ_ROUNDS=100 makes a run of some minutes."""

import math
import os
import random
import re
from decimal import Decimal

import pytest
from lxml import html

import reportgen
from reportgen.case.texts import Placement, TextFile
from reportgen.document.lists import labels
from reportgen.document.own_text.formulas import to_mathml
from reportgen.document.own_text.sandbox import Mistake
from reportgen.document.renderer import Renderer
from reportgen.errors import InputError, Problems
from reportgen.model.arithmetic import working_precision
from reportgen.model.expression import as_text, evaluate, parse
from reportgen.model.operations import FormulaError
from reportgen.writers.pictures import _typeset
from reportgen.writers.word.equations import to_omml

SEEDS = range(int(os.environ.get("FUZZ_ROUNDS", "1")))
VALUES = {"a": Decimal("0.7"), "b": Decimal(-3), "z": Decimal(0)}
TERMS = [
    *"a b z 0 1 2 0.5 .5 999999999999999 0.00000000000000000001 5% 15bp".split(),
    *"+ - * / ^ ( ) ( ) , ; = − × ** // . _0 1e5".split(),
    *"min( max( mean( sqrt( normal_quantile( MAX( not if a.b ² ٣ é \\ \0 ' [ # 1,5 1. (*a) ()".split(),
    *(" ", "\n", "\u00a0"),
]
LATEX = [
    *r"a 1 0,5 + = ( ) [ ] { } { } ^ _ & \\ % # ~ ' < > |".split(),
    *r"\frac \sqrt \binom \left( \right) \left. \right| \sum \bar".split(),
    *r"\text{a&b} \text \mathbf \begin{aligned} \end{aligned}".split(),
    *r"\begin{cases} \end{cases} \begin{array} \end{array}".split(),
    *r"\over \limits \, \quad \hspace{9em} \big \tag &lt; &#0; &#x1;".split(),
    *r"\char \operatorname{x} \underbrace \not \\[2pt]".split(),
    *(" ", "å"),
]
STARTS = [
    "",
    "",
    "",
    "  ",
    "    ",
    "> ",
    "- ",
    "+ ",
    "* ",
    "• ",
    "– ",
    "1. ",
    "2. ",
    "3) ",
    "7.\t",
    "a) ",
    "b) ",
    "(i) ",
    "2.1 ",
]
WORDS = [
    *"x y 5 17. mai 0,5 * ** _ $ $$ ` ``` | --- [ ] ( ) \\ < > # <sub> </sub> <br> ! \x0b \x0c".split(" "),
    "{{ year }}",
]


def strings(seed, pieces, count, longest):
    generator = random.Random(seed)
    return ("".join(generator.choices(pieces, k=generator.randint(1, longest))) for _ in range(count))


def value_of(expression):
    try:
        with working_precision():
            return evaluate(expression, lambda name: VALUES.get(name, Decimal(2)))
    except FormulaError:
        return None


def sound_formula(generator, depth):
    if not depth or generator.random() < 0.2:
        return generator.choice(["a", "b", "z", "2", "0.5", "3"])
    left, right = (sound_formula(generator, depth - 1) for _ in range(2))
    forms = ["{} + {}", "{} - {}", "{} * {}", "{} / {}", "({} - {})", "-{}", "({})^2", "{}^-2", "max({}, {})"]
    return generator.choice(forms).format(left, right)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_formula_is_refused_or_is_printed_as_it_is_calculated(seed):
    read = 0
    for formula in strings(seed, TERMS, 10_000, 7):
        try:
            expression = parse(formula)
        except FormulaError:
            continue
        read += 1
        assert value_of(parse(as_text(expression))) == value_of(expression), formula
    assert read > 100


@pytest.mark.parametrize("seed", SEEDS)
def test_a_formula_has_the_value_that_python_gives(seed):
    generator = random.Random(seed)
    for formula in (sound_formula(generator, 4) for _ in range(500)):
        if (value := value_of(parse(formula))) is not None:
            wanted = eval(formula.replace("^", "**"), {name: float(each) for name, each in VALUES.items()})
            assert math.isclose(value, wanted, rel_tol=1e-6, abs_tol=1e-6), formula
            assert math.isclose(value_of(parse(as_text(parse(formula)))), value, abs_tol=1e-12), formula


@pytest.mark.parametrize("seed", SEEDS)
def test_latex_is_refused_or_reaches_every_format(seed):
    for latex in strings(seed, LATEX, 600, 6):
        try:
            mathml = str(to_mathml(latex, True))
        except Mistake:
            continue
        assert to_omml(html.fragment_fromstring(mathml)) is not None, latex
        assert _typeset(mathml, latex, "black").width > 0, latex


@pytest.mark.parametrize("seed", SEEDS)
def test_markdown_is_refused_or_keeps_every_digit_and_letter(make_case, seed):
    case, generator, problems = reportgen.load(make_case()), random.Random(seed), Problems()
    renderer = Renderer(case, reportgen.calculate(case), "decision", "en", problems, [], [])
    for _ in range(500):
        lines = [
            "".join(generator.choices(STARTS, k=generator.randint(1, 2)))
            + generator.choice(["", " "]).join(generator.choices(WORDS, k=generator.randint(0, 4)))
            for _ in range(generator.randint(1, 5))
        ]
        typed = "\n".join(lines)
        problems.found.clear()
        try:
            content = renderer.read(TextFile("text/a.en.md", "a", "en", Placement(), typed, 1))
        except InputError:
            continue
        # A list of ones counts, and what follows ``` names a programming language.
        if problems.found or len(re.findall(r"\b1\. ", typed)) > 1 or "```" in typed or content.xpath(".//math"):
            continue
        for ordered in content.iter("ol"):
            for item, label in zip(ordered, labels(ordered), strict=True):
                item.text = label + (item.text or "")
        wanted, shown = (
            re.sub(r"</?sub>|<br>|[\W_]", "", each)
            for each in (typed.replace("{{ year }}", "2026"), content.text_content())
        )
        assert shown == wanted, typed
