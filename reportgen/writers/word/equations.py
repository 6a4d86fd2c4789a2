"""MathML becomes Word's own equations (OMML), which can be edited."""

from collections.abc import Sequence

from reportgen.document.tree import Element
from reportgen.writers.word.markup import Content, Xml, node, with_text

_SHAPES = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "munderover": ("sSubSup", "e", "sub", "sup"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ACCENTS = {"^": "\u0302", "¯": "\u0305", "―": "\u0305", "~": "\u0303", "˙": "\u0307", "→": "\u20d7"}


def to_omml(math: Element) -> Xml:
    return node("m:oMath", _all(math))


def _all(elements: Sequence[Element]) -> Content:
    return [_convert(each) for each in elements]


def _convert(element: Element) -> Content:
    children = list(element)
    if element.tag == "mover" and (accent := _ACCENTS.get(children[1].text)):
        return node("m:acc", node("m:accPr", node("m:chr", val=accent)), node("m:e", _convert(children[0])))
    if element.tag in _SHAPES:
        shape, *slots = _SHAPES[element.tag]
        return node(
            f"m:{shape}", [node(f"m:{slot}", _convert(child)) for slot, child in zip(slots, children, strict=False)]
        )
    match element.tag:
        case "msqrt":
            return node("m:rad", node("m:radPr", node("m:degHide", val=1)), node("m:deg"), node("m:e", _all(children)))
        case "mroot":
            return node("m:rad", node("m:deg", _convert(children[1])), node("m:e", _convert(children[0])))
        case "mtable":
            return node("m:m", [node("m:mr", [node("m:e", _all(cell)) for cell in row]) for row in children])
        case "mrow" if _is_bracketed(children):
            signs = node("m:dPr", node("m:begChr", val=children[0].text), node("m:endChr", val=children[-1].text))
            return node("m:d", signs, node("m:e", _all(children[1:-1])))
        case "mi" | "mn" | "mo" | "mtext" | "mspace":
            return _run(element)
    return _all(children)


def _is_bracketed(children: list[Element]) -> bool:
    """One pair around it all, which (a) + (b) is not."""
    brackets = [each for each in children if each.tag == "mo" and each.text in (*_CLOSING, *_CLOSING.values())]
    return (
        len(brackets) == 2
        and brackets == [children[0], children[-1]]
        and _CLOSING.get(children[0].text) == children[-1].text
    )


def _run(element: Element) -> Xml:
    text = element.text or " "
    # As plain text, a decimal comma gets no space after it and a word no italics.
    is_plain = element.tag in ("mn", "mtext", "mspace") or (element.tag == "mi" and len(text) > 1)
    font = node("rPr", node("rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    return node("m:r", node("m:rPr", node("m:nor")) if is_plain else None, font, with_text(node("m:t"), text))
