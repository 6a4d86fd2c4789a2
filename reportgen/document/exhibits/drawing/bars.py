"""Draws bars, waterfalls, tornadoes and columns. Each bar carries its own figure, so none shows an axis."""

from itertools import pairwise

from reportgen.document.exhibits.chart import Bar, Bars, Columns, Tornado
from reportgen.document.exhibits.drawing.canvas import WHITE, Canvas, Fill, Pen
from reportgen.document.exhibits.drawing.labels import Box, Ruler
from reportgen.document.exhibits.drawing.rows import GAP, Rows
from reportgen.document.exhibits.drawing.ticks import widened
from reportgen.document.exhibits.look import Look, tint

# Charts that share a scale leave this much for their figures, which is enough for any rate.
_SHARED_FIGURE = 36
# How much of a bridge's shorter total is shown, as a share of the steps' range.
_STUMP = 0.22


def _fill(look: Look, is_strong: bool) -> Fill:
    return Fill(look.accent if is_strong else tint(look.accent, 0.42))


def _origin(shape: Bars) -> float:
    """Where the bars begin: at zero, or for a bridge just short of its steps."""
    if not shape.joined or len(shape.bars) < 3:
        return 0
    first, *steps, last = shape.bars
    if not (first.is_strong and last.is_strong) or first.start or last.start:
        return 0
    values = [first.end, last.end, *(end for step in steps for end in (step.start, step.end)), *(shape.span or ())]
    values += [level.value for level in (shape.level, *shape.references) if level]
    low, high = min(values), max(values)
    stump = _STUMP * (high - low)
    if low > 2 * stump > 0:
        return low - stump
    return high + stump if high < -2 * stump < 0 else 0


def _break_marks(rows: Rows, origin: float) -> None:
    """A slanted gap shows that a total is longer than it is drawn."""
    canvas, reach = rows.canvas, rows.half + 1.5
    x = canvas.x(origin) + (9 if origin > 0 else -9)
    middles = [canvas.frame.top + rows.middles[row] for row in (0, -1)]
    gaps = [[(x, y - reach), (x + 3, y - reach), (x, y + reach), (x - 3, y + reach)] for y in middles]
    canvas.page.polygons(gaps, Fill(WHITE))
    edges = [edge for a, b, c, d in gaps for edge in ((a, d), (b, c))]
    canvas.page.strokes(edges, Pen(canvas.look.accent))


def draw_bars(shape: Bars, look: Look, width: float) -> Canvas:
    bars, origin = list(shape.bars), _origin(shape)
    if origin:
        bars[0], bars[-1] = bars[0]._replace(start=origin), bars[-1]._replace(start=origin)
    levels = [level for level in (shape.level, *shape.references) if level]
    strong = [row for row, bar in enumerate(bars) if bar.is_strong]
    rows = Rows(look, width, [bar.label for bar in bars], strong, is_shared=bool(shape.span))
    room = max(rows.ruler.width(*(bars[row].text for row in rows.named)), _SHARED_FIGURE if shape.span else 0)
    values = [origin, *(end for bar in bars for end in (bar.start, bar.end)), *(shape.span or ())]
    canvas = rows.open(values, (0, room + 2 * GAP), levels)

    def fill(bar: Bar) -> Fill:
        if shape.joined and not bar.is_strong and not rows.is_dense:  # a fall is hollow
            return Fill(WHITE if bar.end < bar.start else _fill(look, is_strong=False).colour, look.accent)
        return _fill(look, bar.is_strong)

    if shape.joined and not rows.is_dense:
        links = zip(bars, pairwise(rows.middles), strict=False)
        canvas.data.strokes(
            (((bar.end, above), (bar.end, below)) for bar, (above, below) in links), Pen(tint(look.ink, 0.6), 0.4)
        )
    by_fill: dict[Fill, list[tuple[int, float, float]]] = {}
    for row, bar in sorted(enumerate(bars), key=lambda each: each[1].is_strong):
        by_fill.setdefault(fill(bar), []).append((row, bar.start, bar.end))
    for style, alike in by_fill.items():
        rows.bars(alike, style)
    # In a column of their own, the figures are clear of reference lines and of other rows' bars.
    in_column = bool(levels) or rows.is_dense
    for row in rows.named:
        rows.figure(row, bars[row].text, None if in_column else canvas.x(max(bars[row].start, bars[row].end)))
    if origin:
        _break_marks(rows, origin)
    else:
        rows.zero_line()
    rows.level_lines()
    return canvas


def draw_tornado(shape: Tornado, look: Look, width: float) -> Canvas:
    rows = Rows(look, width, [label for label, _, _ in shape.rows], is_shared=bool(shape.span))
    base, fills = shape.base.value, (_fill(look, is_strong=False), _fill(look, is_strong=True))
    ends = [end for _, *pair in shape.rows for end in pair if end]
    room = max(rows.ruler.width(*(end.text for end in ends)), _SHARED_FIGURE if shape.span else 0) + GAP
    values = [*(end.value for end in ends), *(shape.span or ())]
    canvas = rows.open(values, (room, room), [shape.base], list(zip(shape.legend, fills, strict=True)))
    # Where both bars point one way, the shorter lies on the longer and the table gives its figure.
    layers: dict[tuple[bool, Fill], list[tuple[int, float, float]]] = {}
    for row, (_, *pair) in enumerate(shape.rows):
        drawn = [(end, fill) for end, fill in zip(pair, fills, strict=True) if end]
        sides = set()
        for end, fill in sorted(drawn, key=lambda each: -abs(each[0].value - base)):
            is_left = end.value <= base
            layers.setdefault((is_left in sides, fill), []).append((row, base, end.value))
            if is_left not in sides and row in rows.named:
                rows.figure(row, end.text, canvas.x(end.value), is_left)
            sides.add(is_left)
    for (_, fill), alike in sorted(layers.items()):
        rows.bars(alike, fill)
    rows.level_lines(dashed=False)
    return canvas


def draw_columns(shape: Columns, look: Look, width: float) -> Canvas:
    bars, slot = shape.bars, width / max(len(shape.bars), 1)
    if not bars or Ruler(look).width(*(text for bar in bars for text in (bar.label, bar.text))) + 2 > slot:
        return draw_bars(Bars(bars, span=shape.span), look, width)
    values = [0.0, *(bar.end for bar in bars), *(shape.span or ())]
    limits = widened(min(values), max(values)) if any(values) else (0, 1)
    canvas = Canvas(look, (width, 130), Box(0, 14, width, 114), (-0.5, len(bars) - 0.5), limits)
    half = min(18 / slot, 0.35)
    for is_strong in False, True:
        alike = [Box(at - half, bar.end, at + half, 0) for at, bar in enumerate(bars) if bar.is_strong == is_strong]
        canvas.data.boxes(alike, _fill(look, is_strong))
    for at, bar in enumerate(bars):
        canvas.text(canvas.x(at), canvas.y(max(bar.end, 0)) - 7, bar.text, "center")
        canvas.text(canvas.x(at), 123, bar.label, "center")
    canvas.data.line([(-0.5, 0), (len(bars) - 0.5, 0)], Pen(tint(look.ink, 0.6)))
    return canvas
