"""A matplotlib figure that is drawn on in the data's units, or in points from its top left corner."""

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
from matplotlib.transforms import Affine2D, Bbox, BboxTransform, Transform
from numpy.typing import ArrayLike, NDArray

from reportgen.document.exhibits.drawing.labels import LINE_HEIGHT, SIZE, TO_BASELINE, Box, Point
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
# In a larger cloud, a dot that another nearly hides is left out.
_MOST_DOTS = 1000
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

    def __init__(self, figure: Figure, transform: Transform) -> None:
        self._figure = figure
        self._common: dict[str, Any] = {"transform": transform, "clip_on": False}

    def line(self, points: ArrayLike, pen: Pen) -> None:
        x, y = numpy.asarray(points, dtype=float).reshape(-1, 2).T
        dashes = (0, pen.dashes) if pen.dashes else "-"
        self._figure.add_artist(Line2D(x, y, color=pen.colour, lw=pen.weight, ls=dashes, zorder=2, **self._common))

    def strokes(self, pairs: Iterable[tuple[Point, Point]], pen: Pen) -> None:
        """Many short lines as one path."""
        self.line([point for start, end in pairs for point in (start, end, _GAP)], pen)

    def polygons(self, outlines: Sequence[Sequence[Point]], fill: Fill, behind: bool = False) -> None:
        """All have the same number of corners."""
        if outlines:
            path = Path.make_compound_path_from_polys(numpy.array(outlines, dtype=float))
            style: dict[str, Any] = {"fc": fill.colour, "ec": fill.outline, "lw": 0.7, "joinstyle": "round"}
            self._figure.add_artist(PathPatch(path, zorder=-1 if behind else 2, **style, **self._common))

    def boxes(self, boxes: Iterable[Box], fill: Fill, behind: bool = False) -> None:
        corners = [((left, top), (right, top), (right, bottom), (left, bottom)) for left, top, right, bottom in boxes]
        self.polygons(corners, fill, behind)


class Canvas:
    def __init__(self, look: Look, size: Point, frame: Box, across: Point, up: Point) -> None:
        """The data fill `frame`. `across` are the values at its left and right edge, `up` at its bottom and top."""
        self.look, self.frame = look, frame
        self.width, self.height = width, height = size
        self.font = FontProperties(family=look.family, fname=look.font, size=SIZE)
        self._figure = Figure((width / 72, height / 72), dpi=72, frameon=False)
        self._limits = across, up
        self._from_top = Affine2D().scale(1, -1).translate(0, height)
        corners = Bbox([(frame.left, frame.bottom), (frame.right, frame.top)])
        self._to_page = Affine2D(BboxTransform(Bbox(list(zip(across, up, strict=True))), corners).get_matrix())
        self.data, self.page = Layer(self._figure, self._to_page + self._from_top), Layer(self._figure, self._from_top)

    def add_axes(self) -> Axes:
        """Only for a chart that shows them, since they cost as much as all the rest of a bar chart."""
        frame, (across, up) = self.frame, self._limits
        left, bottom = frame.left / self.width, 1 - frame.bottom / self.height
        place = left, bottom, frame.width / self.width, frame.height / self.height
        return self._figure.add_axes(place, frameon=False, xlim=across, ylim=up)

    def on_page(self, points: ArrayLike) -> NDArray[numpy.float64]:
        return numpy.asarray(self._to_page.transform(numpy.asarray(points, dtype=float).reshape(-1, 2)))

    def x(self, value: float) -> float:
        return float(self.on_page((value, 0))[0, 0])

    def y(self, value: float) -> float:
        return float(self.on_page((0, value))[0, 1])

    def dots(self, places: ArrayLike, colour: str, size: float) -> None:
        """On the page. A stroke with round ends takes a quarter of a circle's points."""
        visible = numpy.asarray(places, dtype=float).reshape(-1, 2)
        if len(visible) > _MOST_DOTS:
            visible = visible[numpy.unique(numpy.round(visible / (0.7 * size)), axis=0, return_index=True)[1]]
        self.page.strokes((((x - 0.05, y), (x + 0.05, y)) for x, y in visible), Pen(colour, size))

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
            baseline = y + TO_BASELINE + LINE_HEIGHT * (index - (len(lines) - 1) / 2)
            self._figure.add_artist(Text(x, baseline, " ".join(line.splitlines()), transform=self._from_top, **style))

    def svg(self) -> str:
        written = io.BytesIO()
        FigureCanvasSVG(self._figure).print_svg(written, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        return lean(written.getvalue(), self.look.family, SIZE, self.look.ink.lower())
