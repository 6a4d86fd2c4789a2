"""A case that came by e-mail puts nothing active into a page, reads nothing outside itself and ends in time."""

import base64
import io
from xml.etree.ElementTree import tostring

import pytest
import ziamath
from PIL import Image
from ziamath.nodes.mnode import Mnode

import reportgen
from reportgen import limits
from reportgen.document.own_text.formulas import to_mathml
from reportgen.writers.html import write_html
from reportgen.writers.print_page import pictures_wanted
from reportgen.writers.typesetting import typeset
from tests.support import document, refusal_of

BOX = '{% for tree in trees %}<div data-explains="{{ tree.figure.address }}">@</div>{% endfor %}'


def html_with(make_case, name, source):
    return write_html(document(make_case(files={f"templates/{name}.html": source}))).decode()


@pytest.mark.parametrize("name", ["parts/explanations", "sections/updates"])
@pytest.mark.parametrize(
    "markup",
    [
        "<script>alert(1)</script>",
        '<a href=" JavaScript:alert(1)">x</a>',
        '<img src="https://outside.invalid/a.png" alt="x">',
        '<img srcset="https://outside.invalid/a.png 1x" alt="x">',
        '<p onclick="alert(1)">x</p>',
        '<p style="background: u\\72l(https://outside.invalid/a.png)">x</p>',
        '<svg><a xlink:href="javascript:alert(1)"><text>x</text></a></svg>',
        '<svg><image href="https://outside.invalid/a.png"/></svg>',
        '<math href="https://outside.invalid/"><mi onclick="alert(1)">x</mi></math>',
        '<iframe srcdoc="x"></iframe>',
        '<meta http-equiv="refresh" content="0">',
        '<table background="https://outside.invalid/a.png"></table>',
    ],
)
def test_a_template_cannot_put_anything_active_in_the_page(make_case, name, markup):
    source = BOX.replace("@", markup) if "explanations" in name else markup
    assert "a template cannot use" in refusal_of(html_with, make_case, name, source)


def test_a_sound_override_of_the_explanations_is_used(make_case):
    source = "<!-- Ours --><p>Stray</p>" + BOX.replace("@", "<strong>Ours: {{ tree.figure.text }}</strong>")
    page = html_with(make_case, "parts/explanations", source)
    assert "<strong>Ours: 7.05%</strong>" in page and "<!--" not in page


def test_a_number_that_the_writers_need_is_checked(make_case):
    assert "cannot use this start" in refusal_of(html_with, make_case, "sections/updates", '<ol start="x"><li>a</ol>')


def embedded(size):
    Image.new("1", size).save(picture := io.BytesIO(), "PNG")
    return (
        f'<image width="9" height="9" href="data:image/png;base64,{base64.encodebytes(picture.getvalue()).decode()}"/>'
    )


def with_svg(make_case, content, size='width="90" height="90"'):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" {size}>{content}</svg>'
    return document(make_case(files={"text/background.en.md": "![A map](map.svg)", "map.svg": svg}))


COPIES = '<g id="g0"/>' + "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(9))


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ('<image href="#/../../x.png"/>', "links to other files"),
        ('<image x:href="#x.png"/>', "links to other files"),
        ('<image href="data:image/png/../../../x.png"/>', "links to other files"),
        ('<g id="/../x.png"/><filter><feImage href="#/../x.png"/></filter>', "links to other files"),
        (embedded((9000, 9000)), "pixels"),
        (COPIES, "shapes"),
        ('<g id="g"><use href="#g"/></g>', "shapes"),
    ],
    ids=range(7),
)
def test_an_svg_is_held_to_itself(make_case, content, wanted):
    assert wanted in refusal_of(with_svg, make_case, content)


def test_an_svg_too_tall_to_draw(make_case):
    assert "as tall as it is wide" in refusal_of(with_svg, make_case, "", 'viewBox="0 0 1 1e5"')


def test_an_svg_may_hold_a_picture_and_copy_its_own_shapes(make_case):
    assert len(with_svg(make_case, embedded((4, 4)) + '<g id="g"/><use x:href="#g"/>').images) == 1


def nested(depth):
    return str(to_mathml(r"\left(a + \frac{1}{\sqrt{b^{" * depth + "x" + r"}}}\right)" * depth, True))


def test_a_formula_is_set_as_ziamath_alone_sets_it():
    for mathml in nested(1), nested(2), str(to_mathml(r"(1 + \frac{a}{b})^2 + x_{(1 + \frac{a}{b})}", True)):
        assert tostring(typeset(mathml, 10, "black")) == tostring(ziamath.Math(mathml, size=10).svgxml())


def test_the_work_on_a_formula_does_not_double_with_each_level(monkeypatch):
    made, make = [], Mnode.__init__
    monkeypatch.setattr(Mnode, "__init__", lambda *given, **options: made.append(1) or make(*given, **options))
    typeset(nested(2), 10, "black")
    shallow = len(made)
    typeset(nested(4), 10, "black")
    assert len(made) - shallow < 5 * shallow


def test_a_pdf_of_too_many_formulas_is_refused_before_one_is_drawn(make_case):
    text = f"$${'1 + ' * 400}x$$\n\n" * 40
    message = refusal_of(pictures_wanted, document(make_case(files={"text/background.en.md": text})))
    assert "signs in its formulas, and the limit for a PDF is 25,000" in message


def test_a_pdf_of_too_many_cells_is_refused(make_case, monkeypatch):
    monkeypatch.setattr(limits, "PDF_BOXES", 20)
    assert "cells and paragraphs" in refusal_of(pictures_wanted, document(make_case()))


def test_named_tables_share_one_limit(make_case, monkeypatch):
    monkeypatch.setattr(limits, "NAMED_CELLS", 10)
    more = '[tables.a]\nfile = "a.csv"\n[tables.b]\nfrom = "a"\n'
    case = make_case(more, {"a.csv": "name,x\nA,1\nB,2\nC,3\n"})
    assert "10 cells in all" in refusal_of(lambda: reportgen.calculate(reportgen.load(case)))
