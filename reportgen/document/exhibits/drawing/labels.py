"""Measures labels, and finds room for them. Lengths are in points."""

from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

import numpy
from numpy.typing import ArrayLike

from reportgen.document.exhibits.look import Look
from reportgen.document.typefaces import metrics_of

SIZE = 8.5
LINE_HEIGHT = 1.12 * SIZE
# Down from the middle of a digit.
TO_BASELINE = 0.33 * SIZE
Point = tuple[float, float]
# Beside a point is best, then above or below it, then at a corner.
_DIRECTIONS = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))
_DISTANCES = (4.5, 12, 20, 30, 42, 56)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Ruler:
    def __init__(self, look: Look) -> None:
        self._metrics = metrics_of(look.font)

    def width(self, *lines: str) -> float:
        return 1.04 * SIZE * max(map(self._metrics.width, lines), default=0)

    def wrapped(self, text: str, room: float, most: int = 6) -> list[str]:
        """Breaks at spaces, and inside a word only where that alone is too long. What is left out becomes "…"."""
        lines: list[str] = []
        for word in filter(None, " ".join(text.splitlines()).split(" ")):
            if lines and self.width(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
                continue
            while len(lines) <= most and len(word) > 2 and self.width(word) > room:
                start = self._start(word[:-2], "-", room)
                lines.append(start + "-")
                word = word[len(start) :]
            lines.append(word)
            if len(lines) > most:
                return [*lines[: most - 1], self._start(" ".join(lines[most - 1 :]), "…", room).rstrip("- ") + "…"]
        return lines

    def _start(self, text: str, mark: str, room: float) -> str:
        count = 1
        while count < len(text) and self.width(text[: count + 1] + mark) <= room:
            count += 1
        return text[:count]


def spread_out(wanted: Sequence[float], sizes: Sequence[float], start: float, end: float) -> list[float]:
    """Middles for labels along a line, in the given order: none overlap, and a crowd is centred on its wishes."""
    # Each crowd has its size, its number of labels, and the sum of the starts that they would like it to have.
    crowds: list[tuple[float, int, float]] = []

    def start_of(size: float, count: int, wishes: float) -> float:
        return max(start, min(wishes / count, end - size))

    for middle, size in zip(wanted, sizes, strict=True):
        count, wishes = 1, middle - size / 2
        while crowds and start_of(*crowds[-1]) + crowds[-1][0] > start_of(size, count, wishes):
            before, others, their_wishes = crowds.pop()
            size, count, wishes = size + before, count + others, wishes - count * before + their_wishes
        crowds.append((size, count, wishes))
    middles: list[float] = []
    for crowd in crowds:
        edge = start_of(*crowd)
        for size in sizes[len(middles) : len(middles) + crowd[1]]:
            middles.append(edge + size / 2)
            edge += size
    return middles


class Place(NamedTuple):
    box: Box
    # From the point to a label that stands away from it.
    leader: tuple[Point, Point] | None


class FreeRoom:
    """Which square points of a frame hold a mark or a label."""

    def __init__(self, frame: Box) -> None:
        self._frame = frame
        self._marks = numpy.zeros((int(frame.right) + 2, int(frame.bottom) + 2), dtype=bool)
        self._dots, self._labels = self._marks.copy(), self._marks.copy()

    def _cells(self, points: ArrayLike) -> tuple[numpy.ndarray, ...]:
        cells = numpy.asarray(points, dtype=float).reshape(-1, 2).astype(int)
        return tuple(cells.clip(0, numpy.array(self._marks.shape) - 1).T)

    def _along(self, points: ArrayLike) -> tuple[numpy.ndarray, ...]:
        x, y = numpy.asarray(points, dtype=float).T
        travelled = numpy.append(0, numpy.hypot(numpy.diff(x), numpy.diff(y)).cumsum())
        steps = numpy.linspace(0, travelled[-1], int(travelled[-1] / 2) + 2)
        return self._cells(numpy.column_stack([numpy.interp(steps, travelled, each) for each in (x, y)]))

    def add_dots(self, points: ArrayLike) -> None:
        for offset in product(range(-2, 3), repeat=2):
            self._dots[self._cells(numpy.add(points, offset))] = True
        self._marks |= self._dots

    def _is_clear(self, place: Place) -> bool:
        """A leader that passed through another dot would seem to come from it."""
        crosses_dot = place.leader and self._dots[self._along(place.leader)][3:].any()
        return not crosses_dot and not self._marks[_under(place.box)].any()

    def add_line(self, points: ArrayLike) -> None:
        self._marks[self._along(points)] = True

    def _places(self, point: Point, width: float, height: float) -> Iterator[Place]:
        """Those inside the frame and clear of other labels, the nearest first."""
        (x, y), frame = point, self._frame
        for distance, (across, down) in product(_DISTANCES, _DIRECTIONS):
            reach = distance * (0.8 if across and down else 1)
            near = x + across * reach, y + down * reach
            left, top = near[0] + (across - 1) * width / 2, near[1] + (down - 1) * height / 2
            box = Box(left, top, left + width, top + height)
            is_inside = frame.left <= left <= frame.right - width and frame.top <= top <= frame.bottom - height
            leader = (point, near) if distance > _DISTANCES[0] else None
            if (
                is_inside
                and not self._labels[_under(box)].any()
                and not (leader and self._labels[self._along(leader)].any())
            ):
                yield Place(box, leader)

    def take(self, point: Point, width: float, height: float, may_cover: bool = False) -> Place | None:
        """The nearest free place for a point's label. With `may_cover`, it hides marks rather than be left out."""
        free = (place for place in self._places(point, width, height) if self._is_clear(place))
        place = next(chain(free, self._places(point, width, height) if may_cover else ()), None)
        if place:
            box = place.box
            self._labels[_under(box._replace(left=max(0, box.left - 2), right=box.right + 2))] = True
            if place.leader:
                self.add_line(place.leader)
        return place


def _under(box: Box) -> tuple[slice, slice]:
    return slice(int(box.left), int(box.right) + 1), slice(int(box.top), int(box.bottom) + 1)
