"""A chart's shape goes in, and SVG comes out. matplotlib is imported only when the first one is drawn."""

import warnings
from functools import lru_cache
from typing import TYPE_CHECKING

from reportgen.document.exhibits.chart import Bars, Columns, Dots, GroupedBars, Lines, Scatter, Shape, Tornado
from reportgen.document.exhibits.look import Look

if TYPE_CHECKING:
    from reportgen.document.exhibits.drawing.canvas import Canvas


# The key holds every figure and label of the chart, so the cache cannot be stale.
@lru_cache(maxsize=256)
def draw(shape: Shape, look: Look, width: float) -> str:
    """`width` is in points."""
    from reportgen.document.exhibits.drawing.canvas import house_settings

    with house_settings(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the document reports missing glyphs itself
        return _drawn(shape, look, width).svg()


def _drawn(shape: Shape, look: Look, width: float) -> "Canvas":
    from reportgen.document.exhibits.drawing import bars, grouped_bars, lines, scatter

    match shape:
        case Bars():
            return bars.draw_bars(shape, look, width)
        case Columns():
            return bars.draw_columns(shape, look, width)
        case Tornado():
            return bars.draw_tornado(shape, look, width)
        case GroupedBars():
            return grouped_bars.draw_grouped_bars(shape, look, width)
        case Lines():
            return lines.draw_lines(shape, look, width)
        case Scatter():
            return scatter.draw_regression(shape, look, width)
        case Dots():
            return scatter.draw_dots(shape, look, width)
