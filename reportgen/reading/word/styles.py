"""A document's styles, each with what it inherits."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.reading.word.package import W, Xml, setting, switch, whole_number

_LONGEST_CHAIN = 20
# Word stores a built-in style under its English name. Converters and old templates store the name that users see.
_ENGLISH = {
    "heading": r"(overskrift|rubrik|fyrirsögn)(?= \d$)",
    "toc": r"(innh|innehåll|efnisyfirlit|contents)(?= \d$)",
    "title": r"(tittel|titel|titill|rubrik)$",
    "subtitle": r"(undertittel|underrubrik|undirtitill)$",
    "caption": r"(bildetekst|beskrivning|myndatexti|skýringartexti)$",
    "quote": r"(sitat|citat|tilvitnun|quotations|block quotation|block text|intense quote)$",
    "toc heading": r"(contents heading|overskrift for innholdsfortegnelse|innehållsförteckningsrubrik)$",
}


@dataclass(frozen=True)
class Style:
    """`names` are its own and those of the styles that it is based on. `outline` counts from 0, and 9 is body text."""

    names: tuple[str, ...] = ()
    outline: int | None = None
    list_id: str | None = None
    list_level: str | None = None
    indent: str | None = None
    bold: bool = False
    italic: bool = False
    hidden: bool = False
    shift: str | None = None


class Styles:
    def __init__(self, root: Xml | None) -> None:
        listed = [] if root is None else root.findall(f"{W}style")
        self._elements = {each.get(f"{W}styleId"): each for each in listed}
        self._resolved: dict[str | None, Style] = {}
        defaults = (each for each in listed if each.get(f"{W}type") == "paragraph" and each.get(f"{W}default") == "1")
        self.default: str | None = next((each.get(f"{W}styleId") for each in defaults), None)
        self.language = "" if root is None else setting(root.find(f"{W}docDefaults/*/{W}rPr"), "lang") or ""
        if (normal := self._elements.get(self.default)) is not None:
            self.language = setting(normal.find(f"{W}rPr"), "lang") or self.language

    def __getitem__(self, identifier: str | None) -> Style:
        if identifier not in self._resolved:
            self._resolved[identifier] = self._resolve(identifier)
        return self._resolved[identifier]

    def _chain(self, identifier: str | None) -> Iterator[Xml]:
        for _ in range(_LONGEST_CHAIN):
            if identifier is None or (element := self._elements.get(identifier)) is None:
                return
            yield element
            identifier = setting(element, "basedOn")

    def _resolve(self, identifier: str | None) -> Style:
        chain = list(self._chain(identifier))
        names = [_in_english(setting(each, "name") or "") for each in chain]
        if not chain and identifier:  # Word knows "Heading1" also where the file does not define it
            names = [_in_english(re.sub(r"(?<=\D)(?=\d$)", " ", identifier))]
        layouts, letters = ([each.find(W + part) for each in chain] for part in ("pPr", "rPr"))
        lists = [each.find(f"{W}numPr") for each in layouts if each is not None]

        def nearest(holders: list[Xml | None], name: str) -> str | None:
            return next((value for each in holders if (value := setting(each, name)) is not None), None)

        def is_on(name: str) -> bool:
            return next((value for each in letters if (value := switch(each, name)) is not None), False)

        outlines = (_outline(name, layout) for name, layout in zip(names, layouts or [None], strict=False))
        return Style(
            tuple(dict.fromkeys(names)),
            next((each for each in outlines if each is not None), None),
            nearest(lists, "numId"),
            nearest(lists, "ilvl"),
            next((value for each in layouts if (value := indent_of(each)) is not None), None),
            is_on("b"),
            is_on("i"),
            is_on("vanish"),
            nearest(letters, "vertAlign"),
        )


def indent_of(layout: Xml | None) -> str | None:
    indent = None if layout is None else layout.find(f"{W}ind")
    return None if indent is None else indent.get(f"{W}left") or indent.get(f"{W}start")


def _outline(name: str, layout: Xml | None) -> int | None:
    if built_in := re.fullmatch(r"heading ([1-9])", name):
        return int(built_in[1]) - 1
    stated = "9" if name in ("title", "subtitle", "toc heading") else setting(layout, "outlineLvl")
    return None if stated is None else whole_number(stated, 9)


def _in_english(name: str) -> str:
    name = " ".join(name[:250].partition(",")[0].casefold().split())
    known = ((english, re.match(local, name)) for english, local in _ENGLISH.items())
    return next((english + name[found.end() :] for english, found in known if found), name)
