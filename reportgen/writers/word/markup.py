"""Small builders for WordprocessingML. lxml escapes all text, so an & or a < cannot corrupt the file."""

from collections.abc import Iterable
from typing import TypeAlias

from babel.core import get_global
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml import etree

Xml: TypeAlias = etree._Element
Content: TypeAlias = Xml | Iterable["Content"] | None
TWIPS_PER_POINT = 20
# Of ECMA-376, from the first setting that `put` is used for. Word refuses a file that departs from them.
_ORDERS = {
    "style": "pPr rPr tblPr trPr tcPr tblStylePr",
    "lvl": "suff lvlText lvlPicBulletId legacy lvlJc pPr rPr",
    "pPr": "keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs "
    "suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd "
    "snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment "
    "textboxTightWrap outlineLvl divId cnfStyle rPr sectPr",
    "rPr": "sz szCs highlight u effect bdr shd fitText vertAlign rtl cs em lang eastAsianLayout specVanish oMath",
}


def node(name: str, /, *children: Content, **attributes: object) -> Xml:
    """`name` is "p" for w:p, or has its own prefix, which its attributes share. None among the children is skipped."""
    prefix, _, local = name.rpartition(":")
    made = OxmlElement(f"{prefix or 'w'}:{local}")
    for key, value in attributes.items():
        made.set(qn(f"{prefix or 'w'}:{key}"), str(value))
    made.extend(_flat(children))
    return made


def _flat(content: Content) -> list[Xml]:
    if content is None:
        return []
    return [content] if isinstance(content, etree._Element) else [each for part in content for each in _flat(part)]


def put(holder: Xml, setting: Xml) -> None:
    """In its place among the holder's settings, and instead of one of its kind."""
    order = [qn(f"w:{name}") for name in _ORDERS[etree.QName(holder).localname].split()]
    later = order[order.index(setting.tag) + 1 :]
    holder[:] = [each for each in holder if each.tag != setting.tag]
    # The additions of later versions of Word come last.
    places = (at for at, each in enumerate(holder) if each.tag in later or not each.tag.startswith(qn("w:")))
    holder.insert(next(places, len(holder)), setting)


def with_text(made: Xml, text: str) -> Xml:
    made.text = text
    made.set(qn("xml:space"), "preserve")
    return made


def run(*content: Content | str, style: Content = None) -> Xml:
    formats = _flat(style)
    parts = [with_text(node("t"), each) if isinstance(each, str) else each for each in content]
    return node("r", node("rPr", formats) if formats else None, *parts)


def tab() -> Xml:
    return run(node("tab"))


def paragraph(style: str, *content: Content, settings: Content = None) -> Xml:
    """`settings` must come in the schema's order, which Word insists on."""
    return node("p", node("pPr", node("pStyle", val=style), settings), *content)


def spacer(points: float = 8) -> Xml:
    return paragraph("Normal", settings=node("spacing", before=0, after=0, line=twips(points), lineRule="exact"))


def field_start(instruction: str) -> list[Xml]:
    code = with_text(node("instrText"), f" {instruction} ")
    return [run(node("fldChar", fldCharType="begin")), run(code), run(node("fldChar", fldCharType="separate"))]


def field_end() -> Xml:
    return run(node("fldChar", fldCharType="end"))


def field(instruction: str, *shown: Content) -> list[Xml]:
    return [*field_start(instruction), *_flat(shown), field_end()]


def proofing(tag: str) -> Xml:
    """Word knows a language only with its country, as in nb-NO."""
    if "-" not in tag and (likely := get_global("likely_subtags").get(tag)):
        tag = f"{tag}-{likely.rpartition('_')[2]}"
    return node("lang", val=tag)


def twips(points: float) -> int:
    return round(points * TWIPS_PER_POINT)


def colour(text: str) -> str:
    return text.lstrip("#").upper()


def border(side: str, hue: str, eighths: int = 4, space: int = 0) -> Xml:
    return node(side, val="single", sz=eighths, space=space, color=colour(hue))


def shade(hue: str) -> Xml:
    return node("shd", val="clear", color="auto", fill=colour(hue))


def tabs(*stops: tuple[str, float]) -> Xml:
    return node("tabs", [node("tab", val=kind, pos=twips(position)) for kind, position in stops])
