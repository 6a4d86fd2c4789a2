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

# The converter sets only the environments on the right in rows and columns.
_ROWS = {"align*": "aligned align alignat alignat* alignedat flalign flalign*", "matrix": "gather gather* gathered"}
_ROWS["matrix"] += " multline multline* eqnarray eqnarray*"
_ENVIRONMENTS = {name: known for known, names in _ROWS.items() for name in names.split()} | {"dcases": "cases"}
_AS_TEXT = r"\\(?:text\w*|mbox)\s*\{[^{}]*\}"


@lru_cache(maxsize=1024)
def to_mathml(latex: str, is_block: bool) -> Markup:
    from latex2mathml.converter import convert_to_element

    if len(latex) > limits.FORMULA_CHARACTERS:
        raise Mistake(f"the formula is over the limit of {limits.FORMULA_CHARACTERS} characters. Split it.")
    if re.search(r"\\(newcommand|renewcommand|def|let|newenvironment|DeclareMathOperator)\b", latex):
        raise Mistake("a formula cannot define commands. Write it out in full.")
    # In LaTeX a bare % starts a comment, which would cut the formula short without a word.
    source = re.sub(r"(?<!\\)%", r"\\%", latex)
    source = _with_known_rows(source)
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
    for row in list(root.iter("mrow", "mtd")):
        _join_decimals(row)
        _group_brackets(row)
    return Markup(etree.tostring(root, encoding="unicode", method="html"))


def _with_known_rows(source: str) -> str:
    source = re.sub(r"(\\begin\{align(?:ed)?at\*?\})\{\d+\}", r"\1", source)
    source = re.sub(r"\\(?:begin|end)\{equation\*?\}|\\(?:nonumber|notag)\b", "", source)
    source = re.sub(
        r"\\(begin|end)\{([\w*]+)\}", lambda found: f"\\{found[1]}{{{_ENVIRONMENTS.get(found[2], found[2])}}}", source
    )
    source = re.sub(r"\\\\\s*(?=\\end\b|$)", "", source)
    if "\\begin" in source or "\\substack" in source or "\\\\" not in source:
        return source
    rows = "align*" if re.search(r"(?<!\\)&", re.sub(_AS_TEXT, "", source)) else "matrix"
    return f"\\begin{{{rows}}}{source}\\end{{{rows}}}"


def _join_decimals(row: etree._Element) -> None:
    """The converter takes the comma of 0,5 for a separator, and a space would follow it."""
    for comma in row.xpath("mo[.=','][preceding-sibling::*[1][self::mn]][following-sibling::*[1][self::mn]]"):
        before, after = comma.getprevious(), comma.getnext()
        if before.text.isdigit() and after.text.isdigit():
            before.text += f",{after.text}"
            row.remove(comma)
            row.remove(after)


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
        if child.get("linebreak"):
            raise Mistake("the formula breaks a line where it cannot. Put all its rows in \\begin{aligned}.")
        wanted = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
        if len(child) != wanted.get(child.tag, len(child)):
            raise Mistake("a fraction, root or index in the formula lacks a part. Check its braces.")
        copy = etree.SubElement(
            target, child.tag, {key: value for key, value in child.items() if key in MATHML_ATTRIBUTES}
        )
        copy.text = re.sub(r"\\([%&$#_{}])", r"\1", text) or None
        _copy_children(child, copy)
