"""What a chart shows, with every label already in the document's language. Equal shapes are drawn once."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from reportgen.language.formats import Formats
from reportgen.model.units import Unit

# The lowest and highest value that an axis must cover. Charts of one kind, width and span have one scale.
Span = tuple[float, float]


class Bar(NamedTuple):
    label: str
    start: float
    end: float
    text: str
    is_strong: bool = False


class Level(NamedTuple):
    value: float
    text: str


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, against a level or joined as a waterfall.

    A waterfall between two strong bars is a bridge. Its axis is cut short of zero, unless the span includes zero.
    """

    bars: tuple[Bar, ...]
    level: Level | None = None
    joined: bool = False
    # Further reference lines.
    references: tuple[Level, ...] = ()
    span: Span | None = None


class Group(NamedTuple):
    label: str
    # One for each name in the legend, or None where it has no value.
    values: tuple[Level | None, ...]
    is_strong: bool = False


@dataclass(frozen=True)
class GroupedBars:
    """Several horizontal bars for each label."""

    groups: tuple[Group, ...]
    legend: tuple[str, ...]
    references: tuple[Level, ...] = ()


@dataclass(frozen=True)
class Columns:
    bars: tuple[Bar, ...]
    span: Span | None = None


@dataclass(frozen=True)
class Tornado:
    base: Level
    # The label, and the rate at the parameter's lower and at its higher value.
    rows: tuple[tuple[str, Level | None, Level | None], ...]
    legend: tuple[str, str]
    span: Span | None = None


class Line(NamedTuple):
    label: str
    # Over dates, or over plain numbers such as years or maturities.
    points: tuple[tuple[date, float], ...] | tuple[tuple[float, float], ...]
    is_strong: bool = False


@dataclass(frozen=True)
class Lines:
    lines: tuple[Line, ...]
    formats: Formats
    is_percent: bool
    window: tuple[date, date] | None = None
    level: Level | None = None
    references: tuple[Level, ...] = ()
    # What follows a value that is not in per cent, such as a currency.
    suffix: str = ""
    x_label: str = ""


@dataclass(frozen=True)
class Scatter:
    points: tuple[tuple[float, float], ...]
    formats: Formats
    intercept: float
    slope: Level
    x_label: str
    y_label: str


class Dot(NamedTuple):
    label: str
    x: float
    y: float
    is_strong: bool = False


class Axis(NamedTuple):
    label: str
    unit: Unit


@dataclass(frozen=True)
class Dots:
    """A scatter of named points."""

    dots: tuple[Dot, ...]
    formats: Formats
    x: Axis
    y: Axis
    # Horizontal lines.
    references: tuple[Level, ...] = ()


Shape = GroupedBars | Dots | Bars | Columns | Tornado | Lines | Scatter


@dataclass(frozen=True)
class Chart:
    caption: object
    # The finding, for a reader who cannot see the chart.
    alt: object
    shape: Shape
    notes: tuple[object, ...] = ()


@dataclass(frozen=True)
class DataChart(Chart):
    """One that a text has made from the case's data, and that the workbook therefore has too."""

    is_percent: bool = False
    is_licensed: bool = False
