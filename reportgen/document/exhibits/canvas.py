"""A matplotlib figure measured in points from its top left corner. Axes and ticks cost more than all the rest."""

import io
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import matplotlib
from lxml import etree
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from reportgen.document.exhibits.look import Look
from reportgen.document.typefaces import Metrics, metrics_of

SIZE = 8.5
LINE_HEIGHT = 1.12 * SIZE
_SVG = "{http://www.w3.org/2000/svg}"
Point = tuple[float, float]


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (self.end - self.start) * (value - self.low) / ((self.high - self.low) or 1)


class Ruler:
    def __init__(self, look: Look) -> None:
        self._metrics: Metrics = metrics_of(look.font)

    def width(self, text: str) -> float:
        return 1.04 * SIZE * self._metrics.width(text)

    def wrapped(self, text: str, room: float) -> list[str]:
        """Breaks at spaces, and inside a word only where that alone is too long."""
        lines: list[str] = []
        for word in text.split(" "):
            if lines and self.width(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
                continue
            while self.width(word) > room and len(word) > 4:
                fits = next(
                    count
                    for count in range(min(len(word) - 2, 100), 0, -1)
                    if count == 1 or self.width(word[:count] + "-") <= room
                )
                lines.append(word[:fits] + "-")
                word = word[fits:]
            lines.append(word)
        return lines


class Canvas:
    def __init__(self, look: Look, width: float, height: float) -> None:
        self.look, self.width, self.height = look, width, height
        self._figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        self._points = Affine2D().scale(1, -1).translate(0, height)
        self._font = FontProperties(family=look.family, fname=look.font, size=SIZE)

    def box(self, x: Point, y: Point, colour: str) -> None:
        corner, size = (x[0], y[0]), (x[1] - x[0], y[1] - y[0])
        self._figure.add_artist(
            Rectangle(corner, *size, facecolor=colour, linewidth=0, transform=self._points, clip_on=False)
        )

    def line(self, points: Iterable[Point], colour: str, weight: float = 0.6, dashed: bool = False) -> None:
        x, y = zip(*points, strict=True)
        style = (0, (4, 2.5)) if dashed else "-"
        line = Line2D(
            x, y, lw=weight, ls=style, color=colour, transform=self._points, clip_on=False, solid_capstyle="round"
        )
        self._figure.add_artist(line)

    def strokes(self, pairs: Iterable[tuple[Point, Point]], colour: str, weight: float = 0.6) -> None:
        """Many short lines as one path."""
        gap = (float("nan"), float("nan"))
        if points := [point for start, end in pairs for point in (start, end, gap)]:
            self.line(points, colour, weight)

    def text(
        self,
        x: float,
        y: float,
        lines: str | Sequence[str],
        align: Literal["left", "center", "right"] = "left",
        colour: str = "",
    ) -> None:
        """`y` is the middle of the lines."""
        lines = [lines] if isinstance(lines, str) else lines
        for index, line in enumerate(lines):
            baseline = y + 0.33 * SIZE + LINE_HEIGHT * (index - (len(lines) - 1) / 2)
            style: dict[str, Any] = {"color": colour or self.look.ink, "ha": align, "fontproperties": self._font}
            self._figure.add_artist(
                Text(x, baseline, line, transform=self._points, parse_math=False, usetex=False, **style)
            )

    def svg(self) -> str:
        written = io.BytesIO()
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "reportgen"}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the document reports missing glyphs itself
            FigureCanvasSVG(self._figure).print_svg(
                written, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
            )
        root = etree.fromstring(written.getvalue(), etree.XMLParser(remove_blank_text=True, resolve_entities=False))
        # Groups, ids and a global style sheet would slow WeasyPrint down and clash inside one HTML page.
        etree.strip_tags(root, f"{_SVG}g")
        etree.strip_elements(root, f"{_SVG}defs")
        for element in root:
            if element.get("transform", "").startswith("rotate(-0 "):
                del element.attrib["transform"]
        root.set("stroke-linejoin", "round")
        etree.cleanup_namespaces(root)
        return str(etree.tostring(root, encoding="unicode"))
