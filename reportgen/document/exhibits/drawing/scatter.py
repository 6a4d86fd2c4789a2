"""Draws named points, and the returns behind a regression."""

from itertools import cycle

import numpy

from reportgen.document.exhibits.chart import Axis, Dots, Scatter
from reportgen.document.exhibits.drawing.canvas import DASHES, WHITE, Canvas, Fill, Pen
from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, FreeRoom, Ruler
from reportgen.document.exhibits.drawing.plot import MOST_TAGS, Plot, Tag
from reportgen.document.exhibits.drawing.ticks import number_ticks, value_ticks, widened
from reportgen.document.exhibits.look import Look, tint
from reportgen.model.units import is_currency

# In a larger cloud, only the strong points and the outermost are named.
_MOST_NAMED, _OUTERMOST = 60, 10


def draw_regression(shape: Scatter, look: Look, width: float) -> Canvas:
    points = numpy.array(shape.points)
    fitted = [(x, shape.intercept + shape.slope.value * x) for x in (points[:, 0].min(), points[:, 0].max())]
    values = [points[:, 1].min(), points[:, 1].max(), *(y for _, y in fitted)]
    across = number_ticks(points[:, 0].tolist(), shape.formats, is_percent=True, pad=0.04)
    up = value_ticks(min(values), max(values), shape.formats, is_percent=True)
    title = "".join(Ruler(look).wrapped(shape.y_label, width - Ruler(look).width(shape.slope.text) - 40, 1))
    canvas = Plot(look, (width, 150), across, up, (shape.x_label, title)).canvas
    if fitted[0][0] < 0 < fitted[1][0]:
        canvas.data.line([(0, limit) for limit in up.limits], Pen(tint(look.ink, 0.18), 0.4))
    canvas.dots(canvas.on_page(points), tint(look.accent, 0.5), 2.4)
    canvas.data.line(fitted, Pen(look.accent, 1.4))
    canvas.text(width - 2, 1 + LINE_HEIGHT / 2, shape.slope.text, "right", look.accent)
    return canvas


def _title(axis: Axis) -> str:
    """A currency is given once, and not at every tick."""
    if not is_currency(axis.unit) or axis.unit in axis.label:
        return axis.label
    return f"{axis.label} ({axis.unit})" if axis.label else axis.unit


def draw_dots(shape: Dots, look: Look, width: float) -> Canvas:
    dots, formats = shape.dots, shape.formats
    xs = [dot.x for dot in dots] or [0.0]
    ys = [*(dot.y for dot in dots), *(level.value for level in shape.references)] or [0.0]
    low, high = widened(min(ys), max(ys))
    pad = 0.03 * (high - low)  # keeps a dot off the edge, but does not take the axis across zero
    up = value_ticks(low - pad if not 0 <= low < pad else 0, high + pad, formats, shape.y.unit == "percent", steps=7)
    across = number_ticks(xs, formats, shape.x.unit == "percent", pad=0.08)
    tags = [
        Tag(level.text, (max(xs), level.value), Pen(look.ink, 0.6, dashes), look.ink)
        for level, dashes in zip(shape.references[:MOST_TAGS], cycle(DASHES))
    ]
    plot = Plot(look, (width, 190 if len(dots) <= 20 else 250), across, up, (_title(shape.x), _title(shape.y)), tags)
    canvas, frame = plot.canvas, plot.canvas.frame
    room, places = FreeRoom(frame), canvas.on_page([(dot.x, dot.y) for dot in dots])
    for tag in tags:
        line = [(x, canvas.y(tag.end[1])) for x in (frame.left, frame.right)]
        canvas.page.line(line, tag.pen)
        room.add_line(line)
    plot.tag_in_margin(tags, reach_margin=True)
    if not dots:
        return canvas

    is_strong, is_cloud = numpy.array([dot.is_strong for dot in dots]), len(dots) > _MOST_NAMED
    room.add_dots(places)
    remoteness = numpy.hypot(*((places - places.mean(axis=0)) / (places.std(axis=0) + 1)).T)
    # The crowded middle chooses first, since the outer points have room to spare.
    others = [at for at in remoteness.argsort(kind="stable") if not is_strong[at]]
    labels = []
    for at in [*numpy.flatnonzero(is_strong)[:_MOST_NAMED], *(others[-_OUTERMOST:] if is_cloud else others)]:
        dot, point = dots[at], (places[at, 0], places[at, 1])
        if lines := plot.ruler.wrapped(dot.label, max(0.22 * width, 70), 3):
            size = plot.ruler.width(*lines), LINE_HEIGHT * len(lines)
            if place := room.take(point, *size, may_cover=dot.is_strong):
                labels.append((place, lines, look.accent if dot.is_strong else look.ink))
    canvas.dots(places[~is_strong], tint(look.accent, 0.42), 2.4 if is_cloud else 4.5)
    canvas.page.boxes((place.box for place, _, _ in labels), Fill(WHITE))  # hides the rules behind the names
    plot.tag_in_place(labels)
    canvas.dots(places[is_strong], look.accent, 6.5)
    return canvas
