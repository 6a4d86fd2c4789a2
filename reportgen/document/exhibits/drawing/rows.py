"""The frame of the charts whose bars lie down: labels on the left, reference lines named above, a legend below."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from reportgen.document.exhibits.chart import Level
from reportgen.document.exhibits.drawing.canvas import DASHES, SOLID, Canvas, Fill, Pen
from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, Box, Point, Ruler, spread_out
from reportgen.document.exhibits.drawing.ticks import widened
from reportgen.document.exhibits.look import Look, tint

ROW, THICKNESS, GAP = 13.0, 8.0, 6.0
# What a page has room for, beside the caption and the notes.
TALLEST = 540
_DENSE_HEIGHT, _DENSE_NAMES = 300, 12
_THINNEST = 0.75
_SWATCH = 12


def sample(count: int, strong: Sequence[int]) -> list[int]:
    """The rows to name where not all can be: the strong ones, and others at even distances."""
    named = list(strong[:: len(strong) // _DENSE_NAMES + 1])
    even = sorted({round(step * (count - 1) / (_DENSE_NAMES - 1)) for step in range(_DENSE_NAMES)})
    return sorted(named + [row for row in even if all(abs(row - other) > count / 30 for other in named)])


class Rows:
    """Rows that are too many for a page are dense: thin, and named only here and there."""

    def __init__(
        self,
        look: Look,
        width: float,
        labels: Sequence[str],
        strong: Sequence[int] = (),
        pitch: float = ROW,
        is_shared: bool = False,
    ) -> None:
        """The labels of charts that share a scale take the same room in each."""
        self.look, self.width, self.ruler = look, width, Ruler(look)
        room, count = (0.33 if is_shared else 0.4) * width, len(labels)
        self._lines: dict[int, list[str]] = {}
        heights: list[float] = []
        for most in (6, 3, 2, 1) if count * (pitch - 3) <= TALLEST else ():
            self._lines = {row: self.ruler.wrapped(label, room, most) for row, label in enumerate(labels)}
            heights = [max(pitch, ROW + LINE_HEIGHT * (len(lines) - 1)) for lines in self._lines.values()]
            if sum(heights) <= TALLEST + 3 * count:
                break
        self.is_dense = len(heights) < count
        if self.is_dense:
            self._lines = {row: self.ruler.wrapped(labels[row], room, 1) for row in sample(count, strong)}
            heights = [_DENSE_HEIGHT / count] * count
        squeeze = max(0.0, sum(heights) - TALLEST) / max(count, 1)
        edges = list(accumulate((height - squeeze for height in heights), initial=0.0))
        self.depth = edges[-1] or ROW
        self.bands = list(pairwise(edges))
        # Down from the top of the frame, which is also how the data count.
        self.middles = [(above + below) / 2 for above, below in self.bands]
        self.half = (0.4 if heights[0] > 2 else 0.5) * heights[0] if self.is_dense else THICKNESS / 2
        wanted = [self.middles[row] for row in self._lines]
        if self.is_dense:
            wanted = spread_out(wanted, [LINE_HEIGHT + 1] * len(wanted), -4, self.depth + 4)
        self.named = dict(zip(self._lines, wanted, strict=True))
        widest = room if is_shared else self.ruler.width(*(line for lines in self._lines.values() for line in lines))
        self.left = widest + GAP * (2 if self.is_dense else 1)

    def open(
        self,
        values: Iterable[float],
        margins: Point,
        levels: Sequence[Level] = (),
        legend: Sequence[tuple[str, Fill | Pen]] = (),
    ) -> Canvas:
        """The axis covers the values and the levels, and leaves `margins` on each side for figures."""
        covered = [*values, *(level.value for level in levels)]
        self._levels = sorted(levels)
        room = self.width / max(len(levels), 1) - GAP
        if sum(self.ruler.width(level.text) + GAP for level in levels) <= self.width:
            room = self.width
        self._headings = [self.ruler.wrapped(level.text, room, 4) for level in self._levels]
        top = 8 + LINE_HEIGHT * max(map(len, self._headings)) if levels else 5 if self.is_dense else 2
        left = self.left + margins[0]
        frame = Box(left, top, max(self.width - margins[1], left + 10), top + self.depth)
        keys = self._legend_places([label for label, _ in legend])
        height = frame.bottom + (keys[-1][1] + 8 if keys else 5 if self.is_dense else 2)
        limits = widened(min(covered), max(covered)) if any(covered) else (0, 1)
        self.canvas = canvas = Canvas(self.look, (self.width, height), frame, limits, (self.depth, 0))
        for row, lines in self._lines.items():
            canvas.text(self.left - GAP * (2 if self.is_dense else 1), top + self.named[row], lines, "right")
        if self.is_dense:
            leaders = [
                ((self.left - 10, top + y), (self.left - 2, top + self.middles[row])) for row, y in self.named.items()
            ]
            canvas.page.strokes(leaders, Pen(tint(self.look.ink, 0.6), 0.4))
        for (x, y, label), (_, style) in zip(keys, legend, strict=True):
            y += frame.bottom
            if isinstance(style, Fill):
                canvas.page.boxes([Box(x + 4, y - 4, x + _SWATCH, y + 4)], style)
            else:
                canvas.page.line([(x, y), (x + _SWATCH, y)], style)
            canvas.text(x + _SWATCH + 4, y, label)
        return canvas

    def _legend_places(self, labels: Sequence[str]) -> list[tuple[float, float, str]]:
        texts = ["".join(self.ruler.wrapped(label, self.width - 2 * _SWATCH, 1)) for label in labels]
        widths = [self.ruler.width(text) + _SWATCH + 12 for text in texts]
        x, y = max(0, min(self.left - 4, self.width - sum(widths))), 13.0
        places = []
        for text, width in zip(texts, widths, strict=True):
            if x and x + width > self.width + 1:
                x, y = 0, y + ROW
            places.append((x, y, text))
            x += width
        return places

    def bars(self, bars: Iterable[tuple[int, float, float]], fill: Fill) -> None:
        """Each has its row, start and end. Bars too thin to be seen are drawn as one with their neighbours."""
        together = int(_THINNEST / (2 * self.half)) + 1
        boxes: dict[int, Box] = {}
        for row, start, end in bars:
            first = row - row % together
            last = min(first + together, len(self.middles)) - 1
            known = boxes.get(first) or Box(start, self.middles[first] - self.half, end, self.middles[last] + self.half)
            left, right = min(known.left, start, end), max(known.right, start, end)
            boxes[first] = Box(left, known.top, right, known.bottom)
        self.canvas.data.boxes(boxes.values(), fill)

    def figure(self, row: int, text: str, x: float | None = None, leftwards: bool = False) -> None:
        """Beside `x` on the page, or else in a column at the right edge."""
        if row in self.named:
            at = self.width - 1 if x is None else x + (-4 if leftwards else 4)
            align = x is None or leftwards
            self.canvas.text(at, self.canvas.frame.top + self.named[row], text, "right" if align else "left")

    def zero_line(self) -> None:
        self.canvas.data.line([(0, 0), (0, self.depth)], Pen(tint(self.look.ink, 0.6)))

    def level_lines(self, dashed: bool = True) -> None:
        canvas, frame = self.canvas, self.canvas.frame
        places = [canvas.x(level.value) for level in self._levels]
        widths = [self.ruler.width(*lines) + GAP for lines in self._headings]
        middles = spread_out(places, widths, -GAP / 2, self.width + GAP / 2)
        for index, (x, middle, lines) in enumerate(zip(places, middles, self._headings, strict=True)):
            pen = Pen(self.look.ink, 0.8, DASHES[index % len(DASHES)] if dashed else SOLID)
            reach = max(0, widths[index] / 2 - 2 * GAP) if len(places) > 1 else self.width
            under_label = min(max(x, middle - reach), middle + reach)
            canvas.page.line([(x, frame.top - 1), (x, frame.bottom)], pen)
            canvas.page.line([(under_label, frame.top - 6), (x, frame.top - 1)], Pen(self.look.ink))
            canvas.text(middle, frame.top - 7.5 - LINE_HEIGHT * len(lines) / 2, lines, "center")
