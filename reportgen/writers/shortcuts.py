"""Spares WeasyPrint work that changes nothing on the page."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_STYLE_IN_PICTURES = ("font_family", "font_style", "font_weight", "font_size", "direction")
_COMMAND = re.compile(r"([A-Za-z])([^A-Za-z]*)")
_PLAIN_NUMBERS = re.compile(r"(?: ?-?\d+(?:\.\d+)?(?= |$))* ?")
_NUMBERS_TAKEN = {"M": 2, "L": 2, "Q": 4, "C": 6, "Z": 0, "z": 0}


@contextmanager
def shortcuts() -> Iterator[None]:
    """For one document, since they remember its fonts."""
    from weasyprint import svg
    from weasyprint.text import line_break

    with (
        # The layout of pages holds this function already, so only pictures find the amended one.
        _amended(vars(line_break), "split_first_line", _letters_shaped_once),
        _amended(svg.TAGS, "path", _paths_at_once),
    ):
        yield


@contextmanager
def _amended(names: dict[str, Any], name: str, amend: Callable[[Any], Any]) -> Iterator[None]:
    usual = names[name]
    names[name] = amend(usual)
    try:
        yield
    finally:
        names[name] = usual


def _letters_shaped_once(split_first_line: Callable[..., Any]) -> Callable[..., Any]:
    """A picture's text is shaped letter by letter, and each letter once more as it is drawn."""
    known: dict[object, Any] = {}

    def amended(text: str, style: Any, *rest: Any) -> Any:
        key = text, style.font_config, *(repr(style[name]) for name in _STYLE_IN_PICTURES)
        if key not in known:
            layout, *_ = known[key] = split_first_line(text, style, *rest)
            if len(text) == 1:
                layout.reactivate(style)
                layout.reactivate = lambda _: None
        return known[key]

    return amended


def _paths_at_once(draw_path: Callable[..., None]) -> Callable[..., None]:
    """Our charts and formulas have plain paths, which need none of the general parser."""

    def amended(svg: Any, node: Any, font_size: float) -> None:
        has_markers = any(name.startswith("marker") for name in node.attrib)
        if not has_markers and (operators := path_operators(node.get("d", ""))):
            svg.stream.stream.append(operators.encode())
        else:
            draw_path(svg, node, font_size)

    return amended


def path_operators(outline: str) -> str | None:
    """An SVG path in PDF's words, if it has only absolute commands, each with its own letter."""
    if not outline.startswith("M") or not outline.isascii():
        return None
    operators: list[str] = []
    start = here = ["0", "0"]
    for letter, text in _COMMAND.findall(outline):
        numbers = text.split()
        if len(numbers) != _NUMBERS_TAKEN.get(letter) or not _PLAIN_NUMBERS.fullmatch(text):
            return None
        if letter == "Q":  # PDF has only cubic curves
            x0, y0, x1, y1, x2, y2 = map(float, here + numbers)
            pulls = (x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3
            operators.append("{:f} {:f} {:f} {:f} {} {} c".format(*pulls, *numbers[2:]))
        else:
            operators.append(f"{text.strip()} {letter.lower()}" if numbers else "h")
        start = numbers if letter == "M" else start
        here = numbers[-2:] or start
    return "\n".join(operators)
