"""A matplotlib figure with one pair of axes. Data go on the axes, and labels in points from the top left corner."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

import matplotlib
import numpy
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform
from numpy.typing import ArrayLike, NDArray

from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, SIZE, Box, Point
from reportgen.document.exhibits.drawing.lean_svg import lean
from reportgen.document.exhibits.look import Look

WHITE = "#ffffff"
SOLID: tuple[float, ...] = ()
# In points. They differ enough to be told apart in print.
DASHES = ((4.0, 2.2), (1.0, 1.6), (6.0, 1.8, 1.0, 1.8), (9.0, 2.5))
_SETTINGS: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "reportgen",
    "text.parse_math": False,
    "lines.scale_dashes": False,
    "lines.solid_capstyle": "round",
    "path.simplify_threshold": 0.25,
    "axes.titley": 1.0,  # or matplotlib measures every tick to make room for a title
}
_GAP = (numpy.nan, numpy.nan)


class Pen(NamedTuple):
    colour: str
    weight: float = 0.5
    dashes: tuple[float, ...] = SOLID


class Fill(NamedTuple):
    colour: str
    outline: str = "none"


@contextmanager
def house_settings() -> Iterator[None]:
    """The user's own matplotlibrc must not reach a decision."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


class Layer:
    """Draws in one system of coordinates."""

    def __init__(self, axes: Axes, transform: Transform) -> None:
        self._axes = axes
        self._common: dict[str, Any] = {"transform": transform, "clip_on": False}

    def line(self, points: ArrayLike, pen: Pen) -> None:
        x, y = numpy.asarray(points, dtype=float).reshape(-1, 2).T
        dashes = (0, pen.dashes) if pen.dashes else "-"
        self._axes.add_artist(Line2D(x, y, color=pen.colour, lw=pen.weight, ls=dashes, zorder=2, **self._common))

    def strokes(self, pairs: Iterable[tuple[Point, Point]], pen: Pen) -> None:
        """Many short lines as one path."""
        self.line([point for start, end in pairs for point in (start, end, _GAP)], pen)

    def polygons(self, outlines: Sequence[Sequence[Point]], fill: Fill, behind: bool = False) -> None:
        """All have the same number of corners."""
        if outlines:
            path = Path.make_compound_path_from_polys(numpy.array(outlines, dtype=float))
            style: dict[str, Any] = {"fc": fill.colour, "ec": fill.outline, "lw": 0.7, "joinstyle": "round"}
            self._axes.add_artist(PathPatch(path, zorder=0 if behind else 2, **style, **self._common))

    def boxes(self, boxes: Iterable[Box], fill: Fill, behind: bool = False) -> None:
        corners = [((left, top), (right, top), (right, bottom), (left, bottom)) for left, top, right, bottom in boxes]
        self.polygons(corners, fill, behind)


class Canvas:
    def __init__(self, look: Look, size: Point, frame: Box, across: Point, up: Point) -> None:
        """The axes fill `frame`. `across` are the values at its left and right edge, `up` at its bottom and top."""
        self.look, self.frame = look, frame
        self.width, self.height = width, height = size
        self.font = FontProperties(family=look.family, fname=look.font, size=SIZE)
        self._figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        place = frame.left / width, 1 - frame.bottom / height, frame.width / width, frame.height / height
        self.axes = self._figure.add_axes(place, frameon=False, xlim=across, ylim=up)
        self.axes.set_axis_off()
        self._from_top = Affine2D().scale(1, -1).translate(0, height)
        self._to_page = (self.axes.transData + self._from_top.inverted()).frozen()
        self.data, self.page = Layer(self.axes, self.axes.transData), Layer(self.axes, self._from_top)

    def on_page(self, points: ArrayLike) -> NDArray[numpy.float64]:
        return self._to_page.transform(numpy.asarray(points, dtype=float).reshape(-1, 2))

    def x(self, value: float) -> float:
        return float(self.on_page((value, 0))[0, 0])

    def y(self, value: float) -> float:
        return float(self.on_page((0, value))[0, 1])

    def dots(self, places: ArrayLike, colour: str, size: float) -> None:
        """On the page. A stroke with round ends takes a quarter of a circle's points, and hidden dots are left out."""
        visible = numpy.asarray(places, dtype=float).reshape(-1, 2)
        _, firsts = numpy.unique(numpy.round(visible * 2 / size), axis=0, return_index=True)
        self.page.strokes((((x - 0.05, y), (x + 0.05, y)) for x, y in visible[firsts]), Pen(colour, size))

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
        style: dict[str, Any] = {"color": colour or self.look.ink, "ha": align, "fontproperties": self.font}
        for index, line in enumerate(lines):
            baseline = y + 0.33 * SIZE + LINE_HEIGHT * (index - (len(lines) - 1) / 2)
            self._figure.add_artist(Text(x, baseline, " ".join(line.splitlines()), transform=self._from_top, **style))

    def svg(self) -> str:
        written = io.BytesIO()
        FigureCanvasSVG(self._figure).print_svg(written, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        return lean(written.getvalue(), self.look.family, SIZE, self.look.ink.lower())
