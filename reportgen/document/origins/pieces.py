"""A block's text in the small pieces that an edit keeps, removes or adds. The tree and a Word file give the same."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from lxml import html

from reportgen.language.formats import Formats

if TYPE_CHECKING:
    from reportgen.case.rewordings import Standard
    from reportgen.document.origins.source import Source

Kind = Literal["text", "figure", "reference", "formula", "picture", "cell", "note", "own"]
# What stands for a piece that is no plain text.
MARKS = {
    "reference": "\ue010",
    "formula": "\ue011",
    "picture": "\ue012",
    "cell": "|",
    "note": "\ue013",
    "own": "\ue014",
}
PER_CENT = r"[ \u00a0\u202f]?%|[ \u00a0]pro[sc]ent\b"
_NOTE_END, _FIGURE = "\ue015", "\ue016"
_SPACES = re.compile(r"\s+")
_PER_CENT = re.compile(rf"(?<=\d)(?:{PER_CENT})")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff")) | {0x2011: "-"}
_QUOTES = str.maketrans("“”„«»‘’‚", '"""""\'\'\'')


class Style(NamedTuple):
    bold: bool = False
    italic: bool = False
    # "sub" or "sup"
    shift: str = ""
    link: str = ""


PLAIN = Style()


@dataclass(eq=False)
class FilledIn:
    """What the build fills in: an expression as it was typed, or a figure of a standard paragraph by its number."""

    written: str = ""
    standard: "Standard | None" = None
    number: int = 0
    pieces: list["Piece"] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Piece:
    """`inner` is the text of a footnote, or the user's own text ("own") inside a block."""

    text: str
    kind: Kind = "text"
    style: Style = PLAIN
    inner: Sequence["Piece"] = ()
    element: html.HtmlElement | None = None
    live: FilledIn | None = None
    source: "Source | None" = None
    # Its place in what the source shows.
    start: int = 0
    end: int = 0
    # In an edited text: the piece of the document that this is, and whether it has come from another place.
    was: "Piece | None" = None
    is_moved: bool = False

    @property
    def is_space(self) -> bool:
        return self.kind == "text" and self.text.isspace()

    @property
    def key(self) -> str:
        """Equal for pieces that read the same. Word renumbers references, and a footnote is compared by itself."""
        if self.kind == "formula":
            return MARKS["formula"] + formula_key(self.text)
        return MARKS.get(self.kind) or ("\n" if self.text == "\n" else _SPACES.sub(" ", self.text))


def formula_key(latex: str) -> str:
    """Its signs in their order, without the grouping and spacing that change when another program saves it."""
    return re.sub(r"\\(?:text|math[a-z]+|operatorname|left|right|q?quad|[ ,;:!])|[\s{}~]", "", latex)


def every(pieces: Iterable[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        yield piece
        yield from every(piece.inner)


def opened(pieces: Iterable[Piece]) -> list[Piece]:
    """With the user's own text in its place."""
    return [each for piece in pieces for each in (piece.inner if piece.kind == "own" else [piece])]


def flat(pieces: Iterable[Piece]) -> str:
    """As one string, with single spaces."""
    parts = (
        f"{MARKS['note']}{flat(each.inner)}{_NOTE_END}" if each.kind == "note" else MARKS.get(each.kind, each.text)
        for each in opened(pieces)
    )
    return " ".join("".join(parts).translate(_INVISIBLE).split())


def loose(text: str) -> str:
    """Without the differences that a build makes itself: the shape of quotation marks, and the spelling of %."""
    return _PER_CENT.sub("%", text).translate(_QUOTES)


def readable(pieces: Iterable[Piece]) -> str:
    forms = {"formula": "[formula]", "picture": "[picture]", "cell": " | "}
    parts = (
        f"[footnote: {readable(each.inner)}]" if each.kind == "note" else forms.get(each.kind, each.text)
        for each in opened(pieces)
    )
    return " ".join("".join(parts).split())


class Splitter:
    """Knows how one language writes a figure: a number or a date."""

    def __init__(self, formats: Formats) -> None:
        months = "|".join(map(re.escape, formats.month_names()))
        number = r"(?:(?<![\w%)])[−+])?(?<!\w)\d+(?:[.,]\d+|[ \u00a0\u202f]\d{3}(?!\d))*"
        figure = rf"(?<!\w)(?:\d\d?\.?\s)?(?:{months})\s\d{{4}}(?!\d)|{number}"
        self._figure = re.compile(figure)
        self._piece = re.compile(rf"({figure})|(?<=\d)(?:{PER_CENT})|[^\W_]+|[^\S\n]+|.", re.DOTALL)

    def skeleton(self, text: str) -> str:
        """What stays the same while only figures change."""
        return self._figure.sub(_FIGURE, text)

    def split(self, runs: Sequence[Piece]) -> list[Piece]:
        """Runs of text become words, spaces, signs and figures. Spaces are single, and none is at an end."""
        pieces: list[Piece] = []
        texts: list[Piece] = []
        for run in runs:
            if run.kind == "text":
                texts.append(run)
                continue
            pieces += [*self._words(texts), replace(run, inner=self.split(run.inner))]
            texts = []
        return tidied([*pieces, *self._words(texts)])

    def _words(self, runs: Sequence[Piece]) -> Iterator[Piece]:
        texts = [run.text.translate(_INVISIBLE).replace("\t", " ") for run in runs]
        whole, at, end = "".join(texts), -1, 0
        for found in self._piece.finditer(whole):
            start = found.start()
            while start < found.end():
                while end <= start:
                    at, end = at + 1, end + len(texts[at + 1])
                # Only a word is parted where its emphasis changes.
                stop = found.end()
                if end < stop and found[0].isalpha() and runs[at].style != runs[at + 1].style:
                    stop = end
                yield Piece(whole[start:stop], "figure" if found[1] else "text", runs[at].style, (), runs[at].element)
                start = stop


def tidied(pieces: Iterable[Piece]) -> list[Piece]:
    kept: list[Piece] = []
    for piece in pieces:
        if piece.kind == "cell" or piece.text == "\n":
            while kept and kept[-1].is_space and kept[-1].text != "\n":
                kept.pop()
        is_idle = not kept or kept[-1].kind == "cell" or (kept[-1].is_space and piece.text != "\n")
        if not (piece.is_space and is_idle):
            kept.append(piece)
    while kept and kept[-1].is_space:
        kept.pop()
    return kept


@cache
def splitter(formats: Formats) -> Splitter:
    return Splitter(formats)
