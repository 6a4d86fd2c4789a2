"""Word's equations (OMML) become LaTeX."""

import re
import unicodedata

from reportgen.reading.word.model import Equation
from reportgen.reading.word.package import M, W, Xml, local_name, setting, switch

_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"
_COMMANDS = {
    **dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", f"{_GREEK} upsilon varphi chi psi omega".split(), strict=True)),
    **dict(zip("ΓΔΘΛΠΣΦΩ", "Gamma Delta Theta Lambda Pi Sigma Phi Omega".split(), strict=True)),
    **dict(zip("×·⋅∙±≤≥≠≈∞→", "times cdot cdot cdot pm le ge ne approx infty to".split(), strict=True)),
    **dict(zip("∑∏∫\\~", "sum prod int backslash sim".split(), strict=True)),
}
_SIGNS = {
    **{sign: f"\\{name} " for sign, name in _COMMANDS.items() if name != "o"},
    **{sign: f"\\{sign}" for sign in "{}%#&_"},
    **{"−": "-", "–": "-", "^": "\\text{ˆ}", "$": "\\text{＄}"},
}
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot", "\u20d7": "vec"}
_ACCENTS |= {"^": "hat", "~": "tilde", "¯": "bar", "\u0308": "ddot"}
_INVISIBLE = re.compile("[\u200b\u2061-\u2064]")
_WRAPPERS = frozenset("oMath e num den sub sup deg lim fName box borderBox ins moveTo sdt sdtContent smartTag".split())
_WITHOUT_CONTENT = re.compile(r".*Pr|del|moveFrom|proofErr|.*(Start|End)")


def read_equation(math: Xml, is_display: bool) -> Equation:
    writer = _Writer()
    latex = re.sub(r"(?<!\\) +(?=[ }^_])", "", writer.inside(math))
    return Equation(re.sub(r"^(\\? )+|(?<!\\)(\\? )+$", "", latex), is_display, tuple(writer.unknown))


class _Writer:
    def __init__(self) -> None:
        self.unknown: dict[str, None] = {}

    def inside(self, holder: Xml | None) -> str:
        return "" if holder is None else "".join(map(self._element, holder))

    def _element(self, element: Xml) -> str:
        name = local_name(element)
        if _WITHOUT_CONTENT.fullmatch(name):
            return ""
        settings = element.find(f"{M}{name}Pr")
        if settings is not None and settings.find(f"{M}ctrlPr/{W}del") is not None:
            return "".join(map(self.inside, (each for each in element if each is not settings)))

        def part(slot: str) -> str:
            return self.inside(element.find(M + slot))

        def index(sign: str, slot: str) -> str:
            return f"{sign}{{{content}}}" if (content := part(slot)).strip("\\ ") else ""

        def stated(key: str, default: str) -> str:
            return default if (value := setting(settings, key, M)) is None else value

        match name:
            case "r":
                return _run(element)
            case "f" if stated("type", "bar") in ("lin", "skw"):
                return f"{_bracketed(part('num'))}/{_bracketed(part('den'))}"
            case "f" if stated("type", "bar") == "noBar":
                return f"\\begin{{matrix}}{part('num')} \\\\ {part('den')}\\end{{matrix}}"
            case "f":
                return f"\\frac{{{part('num')}}}{{{part('den')}}}"
            case "sSub" | "sSup" | "sSubSup":
                return _grouped(part("e")) + index("_", "sub") + index("^", "sup")
            case "sPre":
                return "{}" + index("_", "sub") + index("^", "sup") + part("e")
            case "rad":
                return f"\\sqrt{f'[{degree}]' if (degree := part('deg')) else ''}{{{part('e')}}}"
            case "d":
                content = _math(stated("sepChr", "|")).join(map(self.inside, element.findall(f"{M}e")))
                return _fenced(stated("begChr", "("), content, stated("endChr", ")"))
            case "nary":
                return f"{_math(stated('chr', '∫'))}{index('_', 'sub')}{index('^', 'sup')} {part('e')}"
            case "func":
                return f"{part('fName')}\\,{part('e')}"
            case "acc" if accent := _ACCENTS.get(stated("chr", "\u0302")):
                return f"\\{accent}{{{part('e')}}}"
            case "bar":
                return f"\\{'overline' if stated('pos', 'bot') == 'top' else 'underline'}{{{part('e')}}}"
            case "groupChr" if stated("chr", "⏟") in "⏟⏞":
                return f"\\{'overbrace' if stated('chr', '⏟') == '⏞' else 'underbrace'}{{{part('e')}}}"
            case "limLow" | "limUpp":
                return f"\\{'underset' if name == 'limLow' else 'overset'}{{{part('lim')}}}{{{part('e')}}}"
            case "m":
                rows = (" & ".join(map(self.inside, row.findall(f"{M}e"))) for row in element.findall(f"{M}mr"))
                return "\\begin{matrix}" + " \\\\ ".join(rows) + "\\end{matrix}"
            case "eqArr":
                return _lines([self.inside(each).replace("\\&", "") for each in element.findall(f"{M}e")])
            case "phant":
                return "" if switch(settings, "show", M) is False else part("e")
        if name not in _WRAPPERS:
            self.unknown[name] = None
        return self.inside(element)


def _lines(lines: list[str]) -> str:
    return lines[0] if len(lines) == 1 else "\\begin{matrix}" + " \\\\ ".join(lines) + "\\end{matrix}"


def _run(run: Xml) -> str:
    if run.find(f"{W}del") is not None or run.find(f"{W}moveFrom") is not None:
        return ""
    text = _INVISIBLE.sub("", "".join(each.text or "" for each in run.iter(f"{M}t", f"{W}t")))
    # The slanted alphabets of mathematics become plain letters, which LaTeX slants itself.
    text = "".join(unicodedata.normalize("NFKC", each) if each > "\uffff" else each for each in text)
    text, settings = re.sub(r"\s", " ", text), run.find(f".//{M}rPr")
    if switch(settings, "nor", M) or setting(settings, "sty", M) in ("p", "b"):
        words = re.split(r"((?: *[^\W\d_α-ωΑ-Ω])+(?:[ .-]+[^\W\d_]+)* *)", text)
        return "".join(f"\\text{{{each}}}" if at % 2 else _math(each) for at, each in enumerate(words))
    return _math(text)


def _math(text: str) -> str:
    text = "".join(_SIGNS.get(each, each) for each in re.sub(r"(?<=\w) +(?=\w)", "\0", text).replace(" ", ""))
    # A bare comma would get a space after it.
    return re.sub(r"(?<=\d),(?=\d)", "{,}", text).replace("\0", "\\ ")


def _is_one_sign(latex: str) -> bool:
    return bool(re.fullmatch(r"\w|\\[a-zA-Z]+ ?|\\text\{[^{}]*\}", latex))


def _grouped(latex: str) -> str:
    return latex if _is_one_sign(latex) else f"{{{latex}}}"


def _bracketed(latex: str) -> str:
    """Side by side, a + b over c needs brackets to keep its meaning."""
    bare = latex
    while (shorter := re.sub(r"\([^()]*\)|[_^]\{[^{}]*\}|\\left|\\right", "", bare)) != bare and len(bare) < 2000:
        bare = shorter
    return f"({latex})" if re.search(r"[-+*/]|\\(times|cdot|pm)", bare) else latex


def _fenced(opening: str, content: str, closing: str) -> str:
    if opening and closing and not re.search(r"\\(frac|begin|sum|prod|int)", content):
        return _math(opening) + content + _math(closing)
    return f"\\left{_math(opening) or '.'}{content}\\right{_math(closing) or '.'}"
