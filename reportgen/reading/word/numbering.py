"""Counts list items and numbered headings as Word does (ECMA-376, part 1, section 17.9)."""

import re
from dataclasses import dataclass

from reportgen.reading.word.model import Number
from reportgen.reading.word.package import W, Xml, setting, switch, whole_number
from reportgen.reading.word.styles import Styles, indent_of

_LEVELS = range(9)
_ROMAN = (
    *((1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l")),
    *((40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i")),
)


@dataclass(frozen=True)
class _Level:
    format: str
    pattern: str
    start: int
    # It starts anew after an item on one of this many top levels.
    restarted_by: int
    is_legal: bool
    style: str | None
    indent: str | None


@dataclass
class _List:
    """Lists with one `definition` count on from each other, except on the levels that `restarts` names."""

    definition: str
    levels: dict[int, _Level]
    restarts: dict[int, int]


class Numbering:
    def __init__(self, root: Xml | None, styles: Styles) -> None:
        self._styles = styles
        definitions: list[Xml] = [] if root is None else root.findall(f"{W}abstractNum")
        lists: list[Xml] = [] if root is None else root.findall(f"{W}num")
        self._definitions = {each.get(f"{W}abstractNumId"): _levels(each.findall(f"{W}lvl")) for each in definitions}
        self._links = {each.get(f"{W}abstractNumId"): setting(each, "numStyleLink") for each in definitions}
        self._elements = {each.get(f"{W}numId"): each for each in lists}
        self._lists: dict[str, _List] = {}
        self._counts: dict[str, dict[int, int]] = {}

    def _list(self, list_id: str) -> _List:
        if list_id not in self._lists:
            element = self._elements[list_id]
            definition = setting(element, "abstractNumId") or ""
            if link := self._links.get(definition):
                definition = setting(self._elements.get(self._styles[link].list_id), "abstractNumId") or definition
            overrides = element.findall(f"{W}lvlOverride")
            restarts = {
                whole_number(each.get(f"{W}ilvl")): whole_number(start)
                for each in overrides
                if (start := setting(each, "startOverride")) is not None
            }
            own = _levels([level for each in overrides for level in each.findall(f"{W}lvl")])
            self._lists[list_id] = _List(definition, self._definitions.get(definition, {}) | own, restarts)
        return self._lists[list_id]

    def count(self, layout: Xml | None, style_id: str | None) -> tuple[Number | None, str | None]:
        """The number of the next paragraph, and the indent that its list gives it."""
        style, own = self._styles[style_id], None if layout is None else layout.find(f"{W}numPr")
        list_id = setting(own, "numId") or style.list_id
        if list_id is None or list_id == "0" or list_id not in self._elements:
            return None, None
        numbered = self._list(list_id)
        by_style = next((at for at, each in numbered.levels.items() if style_id and each.style == style_id), None)
        depth = whole_number(setting(own, "ilvl"), whole_number(style.list_level) if by_style is None else by_style)
        if (level := numbered.levels.get(depth)) is None:
            return None, None
        counts = self._advance(numbered, depth)

        def part(found: re.Match[str]) -> str:
            named = numbered.levels.get(at := int(found[1]) - 1)
            form = "decimal" if level.is_legal or not named else named.format
            return spelt(counts[at], form) if at in counts else ""

        label = "•" if level.format == "bullet" else re.sub(r"%([1-9])", part, level.pattern).strip()
        return (Number(list_id, depth, level.format, counts[depth], label) if label else None), level.indent

    def _advance(self, numbered: _List, depth: int) -> dict[int, int]:
        counts = self._counts.setdefault(numbered.definition, {})
        for at, level in numbered.levels.items():
            if at == depth or (at < depth and at not in counts):
                counts[at] = numbered.restarts.pop(at, counts[at] + 1 if at in counts else level.start)
            elif at > depth and depth < level.restarted_by:
                counts.pop(at, None)
        return counts


def _levels(elements: list[Xml]) -> dict[int, _Level]:
    return {
        depth: _Level(
            setting(each, "numFmt") or "decimal",
            (setting(each, "lvlText") or "")[:100],
            whole_number(setting(each, "start")),
            whole_number(setting(each, "lvlRestart"), depth),
            bool(switch(each, "isLgl")),
            setting(each, "pStyle"),
            indent_of(each.find(f"{W}pPr")),
        )
        for each in elements
        if (depth := whole_number(each.get(f"{W}ilvl"))) in _LEVELS
    }


def spelt(value: int, form: str) -> str:
    """A count in one of Word's formats. One that is not known here gives digits."""
    if form in ("none", "bullet"):
        return ""
    if form in ("lowerLetter", "upperLetter") and 0 < value <= 780:
        letters = chr(ord("a") + (value - 1) % 26) * ((value + 25) // 26)
    elif form in ("lowerRoman", "upperRoman") and 0 < value < 4000:
        letters = ""
        for worth, sign in _ROMAN:
            times, value = divmod(value, worth)
            letters += sign * times
    else:
        return f"{value:02}" if form == "decimalZero" else f"{value}." if form == "ordinal" else str(value)
    return letters.upper() if form.startswith("upper") else letters
