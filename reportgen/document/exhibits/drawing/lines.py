"""Draws lines over dates or numbers, each with its label at its end."""

from datetime import date
from itertools import cycle, islice

import numpy
from matplotlib.dates import date2num
from numpy.typing import NDArray

from reportgen.document.exhibits.chart import Line, Lines
from reportgen.document.exhibits.drawing.canvas import DASHES, SOLID, Canvas, Fill, Pen
from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, Box, FreeRoom
from reportgen.document.exhibits.drawing.plot import MOST_TAGS, Plot, Tag
from reportgen.document.exhibits.drawing.ticks import date_ticks, number_ticks, value_ticks
from reportgen.document.exhibits.look import Look, tint

_HEIGHT = 140


def distinct_pens(look: Look, count: int, beside_strong: bool = False) -> list[Pen]:
    """Fifteen pens that differ in grey too. The full accent is left to a strong line, where there is one."""
    light, thin = Pen(tint(look.accent, 0.4), 1.5), Pen(look.ink, 0.5)
    dark = Pen(tint(look.ink, 0.85), 1.0) if beside_strong else Pen(look.accent, 1.4)
    dashed = [tone._replace(dashes=dashes) for tone in (dark, light, thin) for dashes in DASHES]
    # Dashes get lost in a jagged line, so tone and weight tell the first lines apart.
    pens = [light, thin, *dashed, dark] if beside_strong else [dark, light, thin, *dashed]
    return list(islice(cycle(pens), count))


def _pens(lines: list[Line], look: Look) -> list[Pen]:
    named = [line for line in lines if line.label and not line.is_strong]
    has_strong = any(line.is_strong for line in lines)
    plain = iter(distinct_pens(look, len(named), has_strong))
    strong = (Pen(look.accent, 1.8, dashes) for dashes in cycle((SOLID, *DASHES)))
    background = Pen(tint(look.ink, 0.35), 0.6) if len(lines) > 1 else Pen(look.accent, 1.2)
    return [next(strong) if line.is_strong else next(plain) if line.label else background for line in lines]


def _numbers(line: Line) -> NDArray[numpy.float64]:
    first = line.points[0][0]
    if isinstance(first, date):  # date2num is slow for a list of dates
        shift = date2num(first) - first.toordinal()
    points = numpy.array([(x.toordinal() + shift if isinstance(x, date) else x, y) for x, y in line.points], float)
    return points[points[:, 0].argsort(kind="stable")]


def draw_lines(shape: Lines, look: Look, width: float) -> Canvas:
    lines = sorted((line for line in shape.lines if line.points), key=lambda line: (line.is_strong, bool(line.label)))
    paths, pens = [_numbers(line) for line in lines], _pens(lines, look)
    if (shape.level and len(lines) == 1) or (len(lines) == 2 and lines[1].is_strong):
        # Observations recede behind what is computed from them.
        pens[0] = pens[0] if lines[0].is_strong else Pen(tint(look.ink, 0.55), 0.7)
    points = numpy.concatenate(paths or [numpy.zeros((1, 2))])
    first, last = float(points[:, 0].min()), float(points[:, 0].max())
    is_dated = bool(lines) and isinstance(lines[0].points[0][0], date)
    start, end = (
        (min(max(float(date2num(day)), first), last) for day in shape.window) if shape.window else (first, last)
    )

    levels = [
        Tag(each.text, (last, each.value), Pen(look.ink, 0.6, dashes), look.ink)
        for each, dashes in zip(shape.references, cycle(DASHES[::-1]))
    ]
    if shape.level:
        levels.append(Tag(shape.level.text, (end, shape.level.value), Pen(look.accent, 1.3, DASHES[0]), look.accent))
    named = [
        Tag(line.label, (path[-1, 0], path[-1, 1]), pen, look.accent if line.is_strong else look.ink)
        for line, path, pen in zip(lines, paths, pens, strict=True)
        if line.label
    ]
    tags = [tag for tag in (*named, *levels) if tag.text][-MOST_TAGS:]
    values = [points[:, 1].min(), points[:, 1].max(), *(tag.end[1] for tag in levels)]
    up = value_ticks(min(values), max(values), shape.formats, shape.is_percent)
    across = date_ticks(first, last, shape.formats) if is_dated else number_ticks(points[:, 0].tolist(), shape.formats)
    plot = Plot(look, (width, _HEIGHT + 5 * min(len(named), 12)), across, up, (shape.x_label, shape.suffix), tags)
    canvas, frame = plot.canvas, plot.canvas.frame

    if shape.window:
        canvas.data.boxes([Box(start, up.limits[1], end, up.limits[0])], Fill(tint(look.accent, 0.09)), behind=True)
    if up.limits[0] < 0 < up.limits[1]:
        canvas.page.line([(frame.left, canvas.y(0)), (frame.right, canvas.y(0))], Pen(tint(look.ink, 0.45), 0.4))
    drawn = [canvas.on_page(path) for path in paths]
    for tag in levels:
        is_level = bool(shape.level) and tag is levels[-1]
        left, right = (canvas.x(start), canvas.x(end)) if is_level else (frame.left, frame.right)
        y = canvas.y(tag.end[1])
        drawn.append(numpy.array([(max(frame.left, min(left, right - 12)), y), (right, y)]))
    for path, pen in zip(drawn, [*pens, *(tag.pen for tag in levels)], strict=True):
        canvas.page.line(path, pen)
        if len(path) == 1:
            canvas.dots(path, pen.colour, 4)
    plot.tag_in_margin(_tag_early_ends(plot, tags, drawn))
    return canvas


def _tag_early_ends(plot: Plot, tags: list[Tag], drawn: list[NDArray[numpy.float64]]) -> list[Tag]:
    """A line that stops far from the margin has its label where it stops, if there is room. Returns the other tags."""
    canvas = plot.canvas
    early = [tag for tag in tags if canvas.x(tag.end[0]) < canvas.frame.right - 25]
    if not early:
        return tags
    room, placed = FreeRoom(canvas.frame), {}
    for path in drawn:
        room.add_line(path)
    for tag in early:
        end, lines = (canvas.x(tag.end[0]), canvas.y(tag.end[1])), plot.ruler.wrapped(tag.text, 0.25 * canvas.width)
        canvas.dots(end, tag.pen.colour, 3)
        if place := room.take(end, plot.ruler.width(*lines), LINE_HEIGHT * len(lines)):
            placed[tag] = place, lines, tag.colour
    plot.tag_in_place(list(placed.values()))
    return [tag for tag in tags if tag not in placed]
