"""The frame of the charts that show their axes, with labels in a margin on the right."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.document.exhibits.drawing.canvas import Canvas, Pen
from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, Box, Place, Point, Ruler, spread_out
from reportgen.document.exhibits.drawing.ticks import Ticks, show_axes
from reportgen.document.exhibits.look import Look, tint

MOST_TAGS = 30
_TALLEST = 400
_LEADER, _KEY = 8, 14
_BETWEEN_TAGS = 2


class Tag(NamedTuple):
    """The label of a line, with the line's last point."""

    text: str
    end: Point
    pen: Pen
    colour: str


class Plot:
    def __init__(
        self,
        look: Look,
        size: Point,
        across: Iterator[Ticks],
        up: Ticks,
        titles: tuple[str, str] = ("", ""),
        tags: Sequence[Tag] = (),
    ) -> None:
        """`across` are the choices of ticks. The plot grows taller than `size` if its tags need that."""
        self.ruler = ruler = Ruler(look)
        width, height = size
        for most in 6, 3, 2, 1:
            self._lines = {tag: ruler.wrapped(tag.text, max(0.22 * width, 66), most) for tag in tags}
            needed = sum(LINE_HEIGHT * len(self._lines[tag]) + _BETWEEN_TAGS for tag in tags)
            if needed <= _TALLEST:
                break
        left = ruler.width(*up.texts) + 5
        self._key = _KEY if len(tags) > 1 else 0  # a piece of the line, before its label
        margin = (
            ruler.width(*(line for lines in self._lines.values() for line in lines)) + _LEADER + self._key + 4
            if tags
            else 0
        )
        # The outermost ticks' labels reach beyond the frame, by half their width at most.
        for ticks in across:
            overhang = ruler.width(*ticks.texts) / 2 + 1
            start, end = max(left, overhang), width - max(margin, overhang)
            end = max(end, start + 10)
            if ticks.fit(ruler, end - start):
                break
        below, above = (ruler.wrapped(title, width - left, 3) for title in titles)
        top = 6 + (LINE_HEIGHT * len(above) + 5 if above else 0)
        frame = Box(start, top, end, top + max(height, needed))
        total = frame.bottom + 18 + (LINE_HEIGHT * len(below) + 3 if below else 0)
        self.canvas = canvas = Canvas(look, (width, total), frame, ticks.limits, up.limits)
        show_axes(canvas, ticks, up)
        canvas.text(0, 1 + LINE_HEIGHT * len(above) / 2, above)
        middle = min((start + end) / 2, width - ruler.width(*below) / 2)
        canvas.text(max(middle, ruler.width(*below) / 2), total - 2 - LINE_HEIGHT * len(below) / 2, below, "center")

    def tag_in_margin(self, tags: Sequence[Tag], reach_margin: bool = False) -> None:
        """A leader runs from each line to its label. `reach_margin` says that the lines cross the whole plot."""
        canvas, frame = self.canvas, self.canvas.frame
        tags = sorted(tags, key=lambda tag: -tag.end[1])
        ends = canvas.on_page([tag.end for tag in tags])
        heights = [LINE_HEIGHT * len(self._lines[tag]) + _BETWEEN_TAGS for tag in tags]
        middles = spread_out(list(ends[:, 1]), heights, frame.top - 6, frame.bottom + 5)
        edge, leaders = frame.right, []
        for tag, (x, y), middle in zip(tags, ends, middles, strict=True):
            if x < edge - 3 and not reach_margin:
                canvas.page.line([(x, y), (edge, y)], Pen(tint(canvas.look.ink, 0.4), 0.4, (0.5, 1.5)))
            leaders.append(((edge + 2, y), (edge + _LEADER, middle)))
            if self._key:
                canvas.page.line([(edge + _LEADER + 1, middle), (edge + _LEADER + self._key, middle)], tag.pen)
            canvas.text(edge + _LEADER + self._key + 3, middle, self._lines[tag], colour=tag.colour)
        canvas.page.strokes(leaders, Pen(tint(canvas.look.ink, 0.5), 0.35))

    def tag_in_place(self, labels: Sequence[tuple[Place, list[str], str]]) -> None:
        """Each has its place, lines and colour."""
        canvas = self.canvas
        canvas.page.strokes((at.leader for at, _, _ in labels if at.leader), Pen(tint(canvas.look.ink, 0.6), 0.35))
        for (box, _), lines, colour in labels:
            canvas.text(box.left + box.width / 2, box.top + box.height / 2, lines, "center", colour)
