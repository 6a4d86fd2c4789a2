"""A chart's shape becomes SVG. matplotlib is imported only when the first one is drawn."""

from functools import lru_cache

from reportgen.document.exhibits.chart import Bars, Columns, Lines, Shape, Tornado
from reportgen.document.exhibits.look import Look


# The key holds every figure and label of the chart, so the cache cannot be stale.
@lru_cache(maxsize=256)
def draw(shape: Shape, look: Look, width: float) -> str:
    """`width` is in points."""
    import matplotlib

    from reportgen.document.exhibits import bar_drawing, plot_drawing

    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # the user's own matplotlibrc must not reach a decision
        match shape:
            case Bars():
                return bar_drawing.draw_bars(shape, look, width).svg()
            case Columns():
                return bar_drawing.draw_columns(shape, look, width).svg()
            case Tornado():
                return bar_drawing.draw_tornado(shape, look, width).svg()
            case Lines():
                return plot_drawing.draw_lines(shape, look, width).svg()
            case _:
                return plot_drawing.draw_scatter(shape, look, width).svg()
