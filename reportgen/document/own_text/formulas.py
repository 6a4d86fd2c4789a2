"""A formula that the user wrote in LaTeX becomes MathML."""

import re
from functools import lru_cache
from html import unescape
from xml.etree.ElementTree import Element

from lxml import etree
from markupsafe import Markup

from reportgen import limits
from reportgen.document.own_text.sandbox import Mistake

MATHML_TAGS = frozenset(
    (
        "math mrow mi mn mo mtext mspace mstyle mfrac msqrt mroot "
        "msub msup msubsup munder mover munderover mtable mtr mtd"
    ).split()
)
MATHML_ATTRIBUTES = frozenset(
    "display displaystyle alttext mathvariant stretchy fence form accent width linethickness columnalign".split()
)


@lru_cache(maxsize=1024)
def to_mathml(latex: str, is_block: bool) -> Markup:
    from latex2mathml.converter import convert_to_element

    if len(latex) > limits.FORMULA_CHARACTERS:
        raise Mistake(f"the formula is over the limit of {limits.FORMULA_CHARACTERS} characters. Split it.")
    if re.search(r"\\(newcommand|renewcommand|def|let|newenvironment|DeclareMathOperator)\b", latex):
        raise Mistake("a formula cannot define commands. Write it out in full.")
    # In LaTeX a bare % starts a comment, which would cut the formula short without a word.
    source = re.sub(r"(?<!\\)%", r"\\%", latex)
    try:
        converted = convert_to_element(source)
        if source.replace("\\{", "").count("{") != source.replace("\\}", "").count("}"):
            raise ValueError
    except Exception:  # latex2mathml has a dozen kinds, with no common base
        raise Mistake(f"the formula {latex.strip()[:60]} cannot be read. Check its braces, ^ and _.") from None
    root = etree.Element("math", display="block" if is_block else "inline", alttext=" ".join(latex.split()))
    if is_block:
        root.set("displaystyle", "true")
    _copy_children(converted, root)
    for row in list(root.iter("mrow")):
        _group_brackets(row)
    return Markup(etree.tostring(root, encoding="unicode", method="html"))


def _group_brackets(row: etree._Element) -> None:
    """The converter hangs the exponent of (1 + r)^n on the bracket alone, which Word cannot set."""
    opened = []
    for child in list(row):
        sign = child[0] if child.tag in ("msub", "msup", "msubsup") else child
        if sign.tag == "mo" and sign.text in ("(", "[") and sign is child:
            opened.append(child)
        elif sign.tag == "mo" and sign.text in (")", "]") and opened:
            inside = row[row.index(opened.pop()) : row.index(child)]
            sign.addprevious(group := etree.Element("mrow"))
            group.extend([*inside, sign])


def _copy_children(source: Element, target: etree._Element) -> None:
    for child in source:
        text = unescape(child.text or "")
        # The converter prints a command that it does not know.
        if child.tag not in MATHML_TAGS or (re.match(r"\\\w", text) and child.tag != "mtext"):
            raise Mistake(f"the formula uses {text or child.tag}, which is not supported. Correct the command.")
        wanted = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
        if len(child) != wanted.get(child.tag, len(child)):
            raise Mistake("a fraction, root or index in the formula lacks a part. Check its braces.")
        copy = etree.SubElement(
            target, child.tag, {key: value for key, value in child.items() if key in MATHML_ATTRIBUTES}
        )
        copy.text = text.replace("\\%", "%") or None
        _copy_children(child, copy)
