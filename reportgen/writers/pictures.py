"""The PDF's charts and formulas as SVG. This is the part of a build that a helper process can do meanwhile."""

from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple
from xml.etree.ElementTree import tostring

from reportgen.errors import refusal

if TYPE_CHECKING:
    from reportgen.document.exhibits.chart import Shape
    from reportgen.document.exhibits.look import Look

TEXT_SIZE = 10.5


class Picture(NamedTuple):
    svg: str
    # Of a formula, in em: its width, and how far it reaches below the baseline.
    width: float = 0
    depth: float = 0


def prepare_to_draw() -> None:
    import_module("reportgen.document.exhibits.drawing.lines")
    _typeset("<math><mi>x</mi></math>", "x", "black")  # loads the font


def draw_all(
    charts: Sequence[tuple["Shape", float]], formulas: Sequence[tuple[str, str]], look: "Look"
) -> list[Picture]:
    """`charts` are shapes with their widths, and `formulas` MathML with its wording."""
    from reportgen.document.exhibits.drawing import draw

    drawn = [Picture(draw(shape, look, width)) for shape, width in charts]
    return drawn + [_typeset(mathml, wording, look.ink) for mathml, wording in formulas]


@lru_cache(maxsize=1024)
def _typeset(mathml: str, wording: str, ink: str) -> Picture:
    """WeasyPrint flattens MathML, so a formula becomes a picture."""
    from reportgen.writers.typesetting import typeset

    try:
        svg = typeset(mathml, TEXT_SIZE, ink)
    except Exception:  # ziamath raises many kinds
        raise refusal("text/", f"the formula {wording[:60]} cannot be typeset. Simplify it.") from None
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    return Picture(tostring(svg, encoding="unicode"), width / TEXT_SIZE, (top + height) / TEXT_SIZE)
