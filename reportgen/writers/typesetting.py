"""Sets MathML with ziamath, in a time that grows with its size and not with its depth."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, tostring

import ziamath
from ziamath.nodes.mrow import Mrow

# What a row hands down for brackets to stretch to. A row inside it measures its own.
_OUTER = ("rowymin", "rowymax", "nostretch")


def typeset(mathml: str, size: float, ink: str) -> Element:
    ziamath.config.svg2 = False  # plain paths, which WeasyPrint draws faster than symbols
    ziamath.config.precision = 2
    ziamath.config.math.color = ink
    with _rows_measured_once():
        svg: Element = ziamath.Math(mathml, size=size).svgxml()
    return svg


@contextmanager
def _rows_measured_once() -> Iterator[None]:
    """ziamath sets each row twice, first to measure it. So every level of brackets or fractions doubles the work."""
    rows: Any = Mrow
    measure = getattr(rows, "_get_height_nostretch", None)
    if measure is None:
        yield
        return
    heights: dict[tuple[object, ...], Any] = {}

    def remembered(row: Any, line: list[Element], **options: Any) -> Any:
        own = {name: value for name, value in options.items() if name not in _OUTER}
        key = (*map(tostring, line), repr(row.style), repr(own))
        if key not in heights:
            heights[key] = measure(row, line, **own)
        return heights[key]

    rows._get_height_nostretch = remembered
    try:
        yield
    finally:
        rows._get_height_nostretch = measure
