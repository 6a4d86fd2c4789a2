"""A live figure brings its unit. Where the text repeats it, as in `{{ gearing }} prosent`, it stands once."""

import re
from dataclasses import replace

from markupsafe import Markup

from reportgen.document.figures import LiveFigure
from reportgen.model.units import is_currency

_FIGURE = re.compile(r"(?P<number>.*[0-9])\u00a0?(?P<unit>%|(?<=\u00a0)\S+)")
_GAP = r"(?i)[*_]{0,3}(?:[^\S\n]*\n?[^\S\n]*|-)[*_]{0,3}"
_PER_CENT = re.compile(
    _GAP
    + r"(?:%|pro[sc]ent(?:poeng\w*|enhet\w*|s)?\b|prósent(?:um?|ustig\w*|a|i)?\b|per[ -]?cent\b|percentage[ -]points?\b"
    r"|(?:pst|pct|pp)\b)"
)
_BASIS_POINTS = re.compile(
    _GAP + r"(basis[ -]?(?:points?|punkt\w*|poeng)|baspunkt\w*|räntepunkt\w*|grunnpunkt\w*|bps?)\b"
)


class WrongUnit(Exception):
    """The text names another unit than the figure's. The message gives the remedy."""


def before_words(shown: object, following: str) -> object:
    """The figure as it stands before this text."""
    text = shown.text if isinstance(shown, LiveFigure) else shown
    if not isinstance(text, str) or isinstance(text, Markup) or not (figure := _FIGURE.fullmatch(text)):
        return shown
    unit = figure["unit"]
    if unit == "%" and (wrong := _BASIS_POINTS.match(following)):
        raise WrongUnit(f'this would read "{text} {wrong[1]}". Add .bp, as in {{{{ debt_premium.bp }}}}.')
    is_typed = (
        _PER_CENT.match(following) if unit == "%" else is_currency(unit) and re.match(rf"{_GAP}{unit}\b", following)
    )
    if not is_typed:
        return shown
    return replace(shown, text=figure["number"]) if isinstance(shown, LiveFigure) else figure["number"]
