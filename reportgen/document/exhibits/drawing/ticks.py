"""Chooses matplotlib's locator for an axis, and a formatter that writes as the document's language does."""

from collections.abc import Callable, Iterator
from datetime import UTC, date
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from matplotlib.dates import DayLocator, MonthLocator, YearLocator, num2date
from matplotlib.ticker import FixedLocator, FuncFormatter, Locator, MaxNLocator
from matplotlib.transforms import Affine2D

from reportgen.document.exhibits.drawing.canvas import Canvas
from reportgen.document.exhibits.drawing.labels import TO_BASELINE, Point, Ruler
from reportgen.document.exhibits.look import tint
from reportgen.language.formats import Formats
from reportgen.model.units import Unit

_STEPS = (1, 2, 5, 10)
_MOST_TICKS = 12
_YEARS = range(1000, 3000)


class Ticks(NamedTuple):
    limits: Point
    values: list[float]
    write: Callable[[float], str]

    @property
    def texts(self) -> list[str]:
        return [self.write(value) for value in self.values]

    def fit(self, ruler: Ruler, room: float) -> bool:
        """Side by side."""
        needed = (ruler.width(*self.texts) + 9) * (self.limits[1] - self.limits[0]) / room
        return all(after - before >= needed for before, after in pairwise(self.values))


def widened(low: float, high: float) -> Point:
    """An axis needs some length, also for a single value."""
    margin = 0 if high - low > 1e-9 * max(abs(low), abs(high), 1e-3) else 0.1 * abs(low) or 1
    return low - margin, high + margin


def _located(locator: Locator, low: float, high: float) -> list[float]:
    return [float(value) for value in locator.tick_values(low, high)]


def _writer(values: list[float], formats: Formats, unit: Unit) -> Callable[[float], str]:
    decimals = max(0, -Decimal(f"{values[1] - values[0]:.0e}").adjusted())
    return lambda value: formats.value(Decimal(value), unit, decimals)


def value_ticks(low: float, high: float, formats: Formats, is_percent: bool, steps: int = 6) -> Ticks:
    """The axis begins and ends at a tick."""
    values = _located(MaxNLocator(steps, steps=_STEPS), *widened(low, high))
    return Ticks((values[0], values[-1]), values, _writer(values, formats, "percent" if is_percent else "number"))


def are_years(values: list[float]) -> bool:
    return all(value % 1 == 0 and int(value) in _YEARS for value in values)


def number_ticks(values: list[float], formats: Formats, is_percent: bool = False, pad: float = 0) -> Iterator[Ticks]:
    """Ever fewer ticks within the values' range, which `pad` widens by that share at each end."""
    is_whole, is_years = all(value % 1 == 0 for value in values), not is_percent and are_years(values)
    low, high = min(values), max(values)
    low, high = (low - 1, high + 1) if is_whole and low == high and abs(low) < 1e6 else widened(low, high)
    low, high = low - pad * (high - low), high + pad * (high - low)
    for steps in 10, 7, 5, 3, 2:
        found = _located(MaxNLocator(steps, steps=_STEPS, integer=is_whole), low, high)
        write = "{:.0f}".format if is_years else _writer(found, formats, "percent" if is_percent else "number")
        slack = 1e-9 * (high - low)
        inside = [value for value in found if low - slack <= value <= high + slack]
        yield Ticks((low, high), inside, write)
    yield Ticks((low, high), inside[:1], write)


def date_ticks(low: float, high: float, formats: Formats) -> Iterator[Ticks]:
    """Ever fewer ticks between two of matplotlib's day numbers."""
    limits = (low, high) if low < high else (low - 1, high + 1)

    def ticks(values: list[float], write: Callable[[date], str]) -> Ticks:
        return Ticks(limits, values, lambda value: write(num2date(value, UTC).date()))

    def year(day: date) -> str:
        return str(day.year)

    # The rough number of days from tick to tick. Years alone serve as soon as there are three of them.
    choices: list[tuple[int, Callable[[], Locator], Callable[[date], str]]] = [
        (step, partial(DayLocator, range(1, 33 - step, step), tz=UTC), formats.day) for step in (1, 3, 7, 14)
    ]
    for step in (1, 2, 3, 6) if high - low < 3 * 365 else ():
        choices.append((30 * step, partial(MonthLocator, range(1, 13, step), tz=UTC), formats.short_month))
    choices += [(365 * step, partial(YearLocator, step, tz=UTC), year) for step in (1, 2, 5, 10, 20, 50, 100)]
    for days, locator, write in choices:
        if (high - low) / _MOST_TICKS <= days <= high - low:
            found = locator().tick_values(num2date(low, UTC), num2date(high, UTC))
            if len(inside := [float(value) for value in found if low <= value <= high]) > 1:
                yield ticks(inside, write)
    yield ticks(sorted({low, high}), formats.day)
    yield ticks([low], formats.day)


def show_axes(canvas: Canvas, across: Ticks, up: Ticks) -> None:
    """Faint rules for the values, and marks under the plot."""
    axes, ink = canvas.add_axes(), canvas.look.ink
    axes.tick_params(labelcolor=ink, color=tint(ink, 0.6), width=0.5)
    axes.tick_params("x", length=3, pad=3)
    axes.tick_params("y", left=False, length=0, pad=4)
    axes.grid(axis="y", color=tint(ink, 0.18), linewidth=0.4, clip_on=False)
    for axis, ticks in (axes.xaxis, across), (axes.yaxis, up):
        axis.set_major_locator(FixedLocator(ticks.values))
        axis.set_major_formatter(FuncFormatter(partial(_tick_text, ticks)))
        axis.set_label_coords(0, 0)  # or matplotlib measures every tick to make room for a label
        for tick in axis.get_major_ticks():
            tick.label1.set_fontproperties(canvas.font)
    for tick in axes.yaxis.get_major_ticks():  # centres the digits on their rule, whatever the font's descent
        tick.label1.set_verticalalignment("baseline")
        tick.label1.set_transform(tick.label1.get_transform() + Affine2D().translate(0, -TO_BASELINE))


def _tick_text(ticks: Ticks, value: float, _position: int) -> str:
    return ticks.write(value)
