"""What a paragraph's and a run's settings come to, once their styles are followed, and how large their type is."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from docx.oxml.ns import qn
from lxml import etree

from reportgen.case.theme import BODY, HEADINGS, Theme
from reportgen.document.typefaces import metrics_of
from reportgen.writers.word.markup import TWIPS_PER_POINT, Xml

# "keepNext" or "sz" has the value of w:val, and "spacing.after" that of another attribute.
Settings: TypeAlias = dict[str, str]

_VAL = qn("w:val")
_DEEPEST_STYLE = 20
_OWN_LINES = {BODY.name: 1.371, HEADINGS.name: 1.326}
# Fonts whose files we lack: roughly how wide their text is beside Source Sans, and their line's height in em.
_COMMON = {
    "arial": (1.09, 1.15),
    "times new roman": (0.98, 1.15),
    "calibri": (0.99, 1.22),
    "aptos": (1.06, 1.22),
    "cambria": (1.06, 1.17),
    "georgia": (1.09, 1.14),
    "garamond": (0.94, 1.13),
    "segoe ui": (1.09, 1.33),
    "tahoma": (1.08, 1.21),
    "verdana": (1.25, 1.22),
    "dejavu sans": (1.25, 1.17),
}
_ALIKE = {"liberation serif": "times new roman", "times": "times new roman", "carlito": "calibri"}


class Font(NamedTuple):
    # Both in em.
    width: Callable[[str], float]
    line: float


def flattened(holder: Xml | None) -> Settings:
    found: Settings = {}
    for setting in () if holder is None else holder:
        name = setting.tag.rpartition("}")[2]
        found[name] = setting.get(_VAL, "1")
        if name == "rFonts" and (font := setting.get(qn("w:asciiTheme")) or setting.get(qn("w:ascii"))):
            found["font"] = font
        elif name in ("spacing", "ind"):
            found |= {f"{name}.{key.rpartition('}')[2]}": value for key, value in setting.items()}
        elif name == "numPr":
            found |= flattened(setting)
    return found


def number(settings: Settings, *names: str, default: float = 0) -> float:
    """A template may hold anything."""
    text = next((settings[name] for name in names if name in settings), "")
    return float(text) if text.removeprefix("-").isdecimal() and len(text) < 7 else default


def points(settings: Settings, *names: str) -> float:
    return number(settings, *names) / TWIPS_PER_POINT


def size_of(settings: Settings) -> float:
    return max(1, number(settings, "sz", default=20) / 2)


def is_set(settings: Settings, name: str) -> bool:
    return settings.get(name, "0") not in ("0", "false", "off")


class Formatting:
    def __init__(self, styles: Xml, theme: Theme, colours_and_fonts: bytes | None = None) -> None:
        self._styles = {each.get(qn("w:styleId")): each for each in styles.iterfind(qn("w:style"))}
        self._defaults: Settings = {}
        for each in styles.iterfind(f"{qn('w:docDefaults')}/*/*"):
            self._defaults |= flattened(each)
        usual = (key for key, each in self._styles.items() if each.get(qn("w:default")) in ("1", "true"))
        self._normal = next((key for key in usual if self._styles[key].get(qn("w:type")) == "paragraph"), "")
        self._files = {face.name: face.files["regular"] for face in (theme.body, theme.headings)}
        named = etree.fromstring(colours_and_fonts).iterfind(".//{*}fontScheme/*/{*}latin") if colours_and_fonts else ()
        self._of_theme = {each.getparent().tag.rpartition("}")[2][:5]: each.get("typeface", "") for each in named}
        self.of_style, self.font = cache(self._of_style), cache(self._font)

    def _of_style(self, key: str) -> Settings:
        found: Settings = {}
        for _ in range(_DEEPEST_STYLE):
            if (style := self._styles.get(key)) is None:
                break
            found = flattened(style.find(qn("w:pPr"))) | flattened(style.find(qn("w:rPr"))) | found
            key = flattened(style).get("basedOn", "")
        return found

    def in_style(self, key: str) -> Settings:
        return self._defaults | self.of_style(key or self._normal)

    def of_paragraph(self, paragraph: Xml) -> Settings:
        own = flattened(paragraph.find(qn("w:pPr")))
        return self.in_style(own.get("pStyle", "")) | own

    def of_run(self, run: Xml, around: Settings) -> Settings:
        own = flattened(run.find(qn("w:rPr")))
        return around | self.of_style(own.get("rStyle", "")) | own if own else around

    def _font(self, name: str) -> Font:
        name = self._of_theme.get(name[:5], name)
        if name in self._files:
            return Font(cache(metrics_of(self._files[name]).width), _OWN_LINES.get(name, 1.2))
        metrics, (wider, line) = metrics_of(HEADINGS.files["regular"]), likeness(name)
        return Font(cache(lambda text: wider * metrics.width(text)), line)

    def widening(self, key: str) -> float:
        """Of a table's text in this style, beside the type that its columns were measured in."""
        name = self.in_style(key).get("font", "")
        # Most fonts have wider digits than their letters suggest.
        return 1.03 * likeness(self._of_theme.get(name[:5], name))[0]


def likeness(font: str) -> tuple[float, float]:
    return _COMMON.get(_ALIKE.get(font.lower(), font.lower()), _COMMON["arial"])
