"""Draws the charts that are made of bars. Each bar carries its own figure, so none needs an axis."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from reportgen.document.exhibits.canvas import LINE_HEIGHT, SIZE, Canvas, Ruler, Scale
from reportgen.document.exhibits.chart import Bars, Columns, Level, Tornado
from reportgen.document.exhibits.look import Look, tint

_ROW, _THICKNESS, _GAP, _HEADROOM = 13.0, 8.0, 6.0, 16.0
# More bars than this do not fit a page with their labels, so they are drawn thin, with only the ends named.
_MOST_LABELLED = 40
_DENSE_HEIGHT = 260


def _colour(look: Look, is_strong: bool) -> str:
    return look.accent if is_strong else tint(look.accent, 0.42)


class _Rows:
    """Labelled rows down the left side of a canvas."""

    def __init__(self, look: Look, width: float, labels: Sequence[str], top: float, bottom: float = 2) -> None:
        self.ruler, self.is_dense = Ruler(look), len(labels) > _MOST_LABELLED
        self.named = {0, len(labels) - 1} if self.is_dense else set(range(len(labels)))
        lines = [self.ruler.wrapped(label, 0.4 * width) if at in self.named else [] for at, label in enumerate(labels)]
        heights = [
            _DENSE_HEIGHT / len(labels) if self.is_dense else _ROW + LINE_HEIGHT * (len(each) - 1) for each in lines
        ]
        margin = SIZE if self.is_dense else 0
        edges = list(accumulate(heights, initial=top + margin))
        self.middles = [(above + below) / 2 for above, below in pairwise(edges)]
        self.half = 0.4 * heights[0] if self.is_dense else _THICKNESS / 2
        self.top, self.bottom = top, edges[-1]
        self.left = max(self.ruler.width(line) for each in lines for line in each) + _GAP
        self.canvas = Canvas(look, width, self.bottom + margin + bottom)
        for middle, each in zip(self.middles, lines, strict=True):
            self.canvas.text(self.left - _GAP, middle, each, "right")

    def bar(self, index: int, start: float, end: float, colour: str) -> None:
        self.canvas.box((start, end), (self.middles[index] - self.half, self.middles[index] + self.half), colour)

    def level(self, x: float, level: Level, dashed: bool) -> None:
        self.canvas.line([(x, self.top - 3), (x, self.bottom)], self.canvas.look.ink, 0.8, dashed)
        half = self.ruler.width(level.text) / 2
        self.canvas.text(min(max(x, half), self.canvas.width - half), self.top - 10, level.text, "center")


def draw_bars(shape: Bars, look: Look, width: float) -> Canvas:
    rows = _Rows(look, width, [bar.label for bar in shape.bars], _HEADROOM if shape.level else 2)
    canvas, ends = rows.canvas, [0.0, *(end for bar in shape.bars for end in (bar.start, bar.end))]
    right = width - max(rows.ruler.width(bar.text) for bar in shape.bars) - 2 * _GAP
    x = Scale(min(ends), max(ends), rows.left, right)
    for index, bar in enumerate(shape.bars):
        rows.bar(index, x(bar.start), x(bar.end), _colour(look, bar.is_strong))
        if index in rows.named and shape.level:  # in a column of their own, clear of the level's line
            canvas.text(width - 1, rows.middles[index], bar.text, "right")
        elif index in rows.named:
            canvas.text(x(max(bar.start, bar.end)) + 4, rows.middles[index], bar.text)
    if shape.joined:
        links = zip(shape.bars, pairwise(rows.middles), strict=False)
        canvas.strokes(
            (((x(bar.end), above - rows.half), (x(bar.end), below + rows.half)) for bar, (above, below) in links),
            tint(look.ink, 0.6),
            0.4,
        )
    canvas.line([(x(0), rows.top), (x(0), rows.bottom)], tint(look.ink, 0.6), 0.5)
    if shape.level:
        rows.level(x(shape.level.value), shape.level, dashed=True)
    return canvas


def draw_tornado(shape: Tornado, look: Look, width: float) -> Canvas:
    rows = _Rows(look, width, [label for label, _, _ in shape.rows], _HEADROOM, bottom=20)
    canvas, base, colours = rows.canvas, shape.base.value, (_colour(look, is_strong=False), look.accent)
    ends = [end for _, *pair in shape.rows for end in pair if end]
    reach, room = max(abs(end.value - base) for end in ends), max(rows.ruler.width(end.text) for end in ends) + _GAP
    x = Scale(base - reach, base + reach, rows.left + room, width - room)
    for index, (_, *pair) in enumerate(shape.rows):
        drawn = [(end, colour) for end, colour in zip(pair, colours, strict=True) if end]
        sides = set()
        # The longer bar first. Where both point one way, the shorter lies on it and the table gives its figure.
        for end, colour in sorted(drawn, key=lambda each: -abs(each[0].value - base)):
            rows.bar(index, x(base), x(end.value), colour)
            if (is_right := end.value > base) not in sides:
                canvas.text(
                    x(end.value) + (4 if is_right else -4),
                    rows.middles[index],
                    end.text,
                    "left" if is_right else "right",
                )
            sides.add(is_right)
    rows.level(x(base), shape.base, dashed=False)
    widths = [rows.ruler.width(label) + 24 for label in shape.legend]
    left, y = min(x(base) - widths[0], width - sum(widths) + 12), rows.bottom + 12
    for label, colour, offset in zip(shape.legend, colours, (0, widths[0]), strict=True):
        canvas.box((left + offset, left + offset + 8), (y - 4, y + 4), colour)
        canvas.text(left + offset + 12, y, label)
    return canvas


def draw_columns(shape: Columns, look: Look, width: float) -> Canvas:
    canvas, ends = Canvas(look, width, 130), [0.0, *(bar.end for bar in shape.bars)]
    y, slot = Scale(min(ends), max(ends), 114, 14), width / len(shape.bars)
    for index, bar in enumerate(shape.bars):
        middle, half = slot * (index + 0.5), min(18, 0.35 * slot)
        canvas.box((middle - half, middle + half), (y(0), y(bar.end)), _colour(look, bar.is_strong))
        canvas.text(middle, y(max(bar.end, 0)) - 7, bar.text, "center")
        canvas.text(middle, 123, bar.label, "center")
    canvas.line([(0, y(0)), (width, y(0))], tint(look.ink, 0.6), 0.5)
    return canvas
