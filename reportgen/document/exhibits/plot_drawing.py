"""Draws the charts that have axes: time series and scatter plots."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from math import ceil

from matplotlib.ticker import MaxNLocator

from reportgen.document.exhibits.canvas import LINE_HEIGHT, Canvas, Ruler, Scale
from reportgen.document.exhibits.chart import Lines, Scatter
from reportgen.document.exhibits.look import Look, tint
from reportgen.language.formats import Formats
from reportgen.model.arithmetic import decimals_of


def _ticks(values: Iterable[float], formats: Formats, is_percent: bool) -> dict[float, str]:
    listed = list(values)
    margin = 0.1 if max(listed) - min(listed) < 1e-6 else 0
    found = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(min(listed) - margin, max(listed) + margin)
    exact = [Decimal(f"{tick:.8f}").normalize() for tick in found]
    decimals = max(map(decimals_of, exact))
    return {float(tick): formats.value(tick, "percent" if is_percent else "number", decimals) for tick in exact}


def _date_ticks(first: date, last: date, most: int, formats: Formats) -> dict[date, str]:
    months = [date(year, month, 1) for year in range(first.year, last.year + 1) for month in range(1, 13)]
    months = [day for day in months if first <= day <= last]
    if len(years := [day for day in months if day.month == 1]) >= 3:
        return {day: str(day.year) for day in years[:: ceil(len(years) / most)]}
    shown = months[:: ceil(1.5 * len(months) / most)] if months else [first]
    return {day: formats.short_month(day) for day in shown}


def _value_axis(canvas: Canvas, ticks: dict[float, str], x: Scale, y: Scale) -> None:
    canvas.strokes((((x.start, y(tick)), (x.end, y(tick))) for tick in ticks), tint(canvas.look.ink, 0.18), 0.4)
    for tick, text in ticks.items():
        canvas.text(x.start - 4, y(tick), text, "right")


def _spread_out(wanted: list[tuple[float, float]], bottom: float) -> list[float]:
    """Middles for labels of these middles and heights, sorted from the top, so that none overlap."""
    middles, edge = [], 0.0
    for middle, height in wanted:
        middles.append(max(middle, edge + height / 2))
        edge = middles[-1] + height / 2
    for index, (_, height) in reversed(list(enumerate(wanted))):
        middles[index] = min(middles[index], bottom - height / 2)
        bottom = middles[index] - height / 2
    return middles


def draw_lines(shape: Lines, look: Look, width: float) -> Canvas:
    ruler, faint, level = Ruler(look), tint(look.ink, 0.7), shape.level
    labels = [
        (line.points[-1][1], line.label, look.accent if line.is_strong else faint) for line in shape.lines if line.label
    ]
    labels += [(level.value, level.text, look.accent)] if level else []
    wrapped = [
        (value, ruler.wrapped(text, 0.25 * width), colour) for value, text, colour in sorted(labels, reverse=True)
    ]
    height = max(160.0, 24 + LINE_HEIGHT * sum(len(lines) for _, lines, _ in wrapped))
    canvas, points = Canvas(look, width, height), [point for line in shape.lines for point in line.points]
    ticks = _ticks(
        [*(value for _, value in points), *([level.value] if level else [])], shape.formats, shape.is_percent
    )
    first, last = min(points)[0], max(points)[0]
    right = width - max(ruler.width(line) for _, lines, _ in wrapped for line in lines) - 13
    x = Scale(first.toordinal(), last.toordinal(), max(map(ruler.width, ticks.values())) + 5, right)
    y = Scale(min(ticks), max(ticks), height - 18, 6)
    start, end = (x(max(first, day).toordinal()) for day in shape.window or (first, last))
    if shape.window:
        canvas.box((start, end), (y.end, y.start), tint(look.accent, 0.09))
    _value_axis(canvas, ticks, x, y)
    days = {
        x(day.toordinal()): text
        for day, text in _date_ticks(first, last, max(2, int((right - x.start) / 36)), shape.formats).items()
    }
    canvas.strokes((((at, y.start), (at, y.start + 3)) for at in days), faint, 0.5)
    for at, text in days.items():
        canvas.text(at, y.start + 10, text, "center")
    for line in shape.lines:
        colour, weight = (look.accent, 1.6) if line.is_strong else (tint(look.ink, 0.55), 0.7)
        canvas.line([(x(day.toordinal()), y(value)) for day, value in line.points], colour, weight)
    if level:
        canvas.line([(min(start, end - 12), y(level.value)), (end, y(level.value))], look.accent, 1.3, dashed=True)
    middles = _spread_out([(y(value), LINE_HEIGHT * len(lines)) for value, lines, _ in wrapped], height - 12)
    for middle, (value, lines, colour) in zip(middles, wrapped, strict=True):
        canvas.line([(right + 2, y(value)), (right + 10, middle)], colour, 0.4)
        canvas.text(right + 12, middle, lines, colour=colour)
    return canvas


def draw_scatter(shape: Scatter, look: Look, width: float) -> Canvas:
    ruler, canvas = Ruler(look), Canvas(look, width, 200)
    across, up = (_ticks(values, shape.formats, True) for values in zip(*shape.points, strict=True))
    x = Scale(min(across), max(across), max(map(ruler.width, up.values())) + 5, width - 16)
    y = Scale(min(up), max(up), 170, 20)
    _value_axis(canvas, up, x, y)
    canvas.line([(x(0), y.start), (x(0), y.end)], tint(look.ink, 0.18), 0.4)
    for tick, text in across.items():
        canvas.text(x(tick), y.start + 9, text, "center")
    canvas.text(0, 6, shape.y_label)
    canvas.text((x.start + x.end) / 2, 193, shape.x_label, "center")
    dots = dict.fromkeys((round(x(index), 1), round(y(share), 1)) for index, share in shape.points)
    canvas.strokes((((left, top), (left + 0.1, top)) for left, top in dots), tint(look.accent, 0.5), 2.4)
    ends = [
        (x(index), y(shape.intercept + shape.slope.value * index))
        for index in (min(shape.points)[0], max(shape.points)[0])
    ]
    canvas.line(ends, look.accent, 1.4)
    canvas.text(width - 2, 6, shape.slope.text, "right", look.accent)
    return canvas
