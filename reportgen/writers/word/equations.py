"""MathML becomes Word's own equations (OMML), which can be edited."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from reportgen.document.tree import Element
from reportgen.writers.word.markup import Content, Xml, node, with_text

_SHAPES = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}
_LIMITS = {
    "msub": ("sub",),
    "munder": ("sub",),
    "msup": ("sup",),
    "mover": ("sup",),
    "msubsup": ("sub", "sup"),
    "munderover": ("sub", "sup"),
}
_LARGE_OPERATORS = frozenset("∑∏∐∫∬∭∮⋃⋂")
_ENDS_TERM = frozenset("+-−±=≈≠<>≤≥,;")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ACCENTS = {"^": "\u0302", "¯": "\u0305", "―": "\u0305", "~": "\u0303", "˙": "\u0307", "→": "\u20d7"}
_VARIANTS = {"normal": "p", "bold": "b", "bold-italic": "bi"}
# Word draws a dotted box in an empty slot, and LibreOffice a question mark.
_NOTHING = "\u200b"


def to_omml(math: Element) -> Xml:
    return node("m:oMath", _all(math))


def _all(elements: Sequence[Element]) -> Content:
    return list(_terms(list(elements))) or _letters(_NOTHING, node("m:nor"))


def _terms(elements: list[Element]) -> Iterator[Content]:
    """In Word a sum holds the term that follows it."""
    at = 0
    while at < len(elements):
        element, at = elements[at], at + 1
        if element.tag in _LIMITS and element[0].text in _LARGE_OPERATORS:
            term = list(takewhile(lambda each: each.tag != "mo" or each.text not in _ENDS_TERM, elements[at:]))
            at += len(term)
            yield _large_operator(element, term)
        else:
            yield _convert(element)


def _convert(element: Element) -> Content:
    children = list(element)
    match element.tag:
        case "mover" if accent := _ACCENTS.get(children[1].text):
            return node("m:acc", node("m:accPr", node("m:chr", val=accent)), node("m:e", _convert(children[0])))
        case "munder" if children[1].text in ("―", "¯", "_"):
            return node("m:bar", node("m:barPr", node("m:pos", val="bot")), node("m:e", _convert(children[0])))
        case "munderover":
            below = node("m:limLow", node("m:e", _convert(children[0])), node("m:lim", _convert(children[1])))
            return node("m:limUpp", node("m:e", below), node("m:lim", _convert(children[2])))
        case tag if tag in _SHAPES:
            shape, *slots = _SHAPES[tag]
            is_stack = element.get("linethickness", "1").rstrip("ptxem") == "0"
            return node(
                f"m:{shape}",
                node("m:fPr", node("m:type", val="noBar")) if is_stack else None,
                [node(f"m:{slot}", _convert(child)) for slot, child in zip(slots, children, strict=False)],
            )
        case "msqrt":
            return node("m:rad", node("m:radPr", node("m:degHide", val=1)), node("m:deg"), node("m:e", _all(children)))
        case "mroot":
            return node("m:rad", node("m:deg", _convert(children[1])), node("m:e", _convert(children[0])))
        case "mtable" if any(len(row) for row in children):
            return _matrix(children)
        case "mrow" if brackets := _bracketed(children):
            opening, inside, closing = brackets
            signs = node("m:dPr", node("m:begChr", val=opening), node("m:endChr", val=closing))
            return node("m:d", signs, node("m:e", _all(inside)))
        case "mi" | "mn" | "mo" | "mtext" | "mspace":
            return _run(element)
    return _all(children)


def _large_operator(element: Element, term: list[Element]) -> Xml:
    limits = dict(zip(_LIMITS[element.tag], element[1:], strict=False))
    settings = [
        node("m:chr", val=element[0].text),
        node("m:limLoc", val="subSup" if element.tag.startswith("ms") else "undOvr"),
        [node(f"m:{slot}Hide", val=1) for slot in ("sub", "sup") if slot not in limits],
    ]
    slots = [node(f"m:{slot}", _convert(limits[slot]) if slot in limits else None) for slot in ("sub", "sup")]
    return node("m:nary", node("m:naryPr", settings), slots, node("m:e", _all(term)))


def _matrix(rows: list[Element]) -> Xml:
    """Also the lines of `aligned`, whose columns meet at the sign with no gap."""
    widest = max(rows, key=len)
    sides = [side if (side := cell.get("columnalign")) in ("left", "right") else "center" for cell in widest]
    columns = [node("m:mc", node("m:mcPr", node("m:count", val=1), node("m:mcJc", val=side))) for side in sides]
    no_gap = [node("m:cGpRule", val=3), node("m:cGp", val=0)] if sides[:2] == ["right", "left"] else None
    return node(
        "m:m",
        node("m:mPr", node("m:plcHide", val=1), no_gap, node("m:mcs", columns)),
        [node("m:mr", [node("m:e", _all(cell)) for cell in (*row, *[()] * (len(widest) - len(row)))]) for row in rows],
    )


def _bracketed(children: list[Element]) -> tuple[str, list[Element], str] | None:
    """One pair around it all, which (a) + (b) is not. The brace of `cases` has no partner."""
    if len(children) < 2 or children[0].tag != "mo":
        return None
    first, last = children[0], children[-1]
    if first.get("fence") == "true" and first.get("form") == "prefix":
        if last.tag == "mo" and last.get("form") == "postfix":
            return first.text or "", children[1:-1], last.text or ""
        if len(children) == 2 and last.tag == "mtable":
            return first.text or "", [last], ""
    brackets = [each for each in children if each.tag == "mo" and each.text in (*_CLOSING, *_CLOSING.values())]
    is_pair = brackets == [first, last] and _CLOSING.get(first.text) == last.text
    return (first.text, children[1:-1], last.text) if is_pair else None


def _run(element: Element) -> Xml:
    text = element.text or (" " if element.tag == "mspace" else _NOTHING)
    variant = _VARIANTS.get(element.xpath("string(ancestor-or-self::*[@mathvariant][1]/@mathvariant)"))
    # As plain text, a decimal comma gets no space after it and a word no italics.
    is_word = element.tag in ("mi", "mn") and len(text) > 1 and not text.isdecimal()
    if is_word or element.tag == "mtext" or not element.text:
        return _letters(text, node("m:nor"), is_bold=variant in ("b", "bi"))
    return _letters(text, node("m:sty", val=variant) if variant else None)


def _letters(text: str, manner: Xml | None, is_bold: bool = False) -> Xml:
    font = node("rPr", node("rFonts", ascii="Cambria Math", hAnsi="Cambria Math"), node("b") if is_bold else None)
    return node("m:r", None if manner is None else node("m:rPr", manner), font, with_text(node("m:t"), text))
