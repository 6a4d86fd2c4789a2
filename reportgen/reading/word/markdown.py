"""Runs become one paragraph of the Markdown that a case's texts are written in. Every typed sign stays that sign."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from urllib.parse import quote

from reportgen.reading.word.model import Control, Equation, Field, Letters, Link, Run, Text, flattened

Special = Callable[[Run], str | None]

WEB_ADDRESS = re.compile(r"(https?://|mailto:)\S", re.IGNORECASE)
_MARKUP = re.compile(r"[\\*$\[\]`]|(?<![^\W_])_|_(?![^\W_])|<(?=[^\s=])|(?<=<)!|&(?=#?\w+;)")
# What would start a heading, a quotation, a list, a rule or a table. The backslash goes before the last sign.
_LINE_START = re.compile(r"(?m)^(?:[#>+=~|:•–(-]|(?:\d{1,9}|[a-zA-Z]|[ivxlcdmIVXLCDM]+)[.)](?=\s|$)|\d+\.(?=\d))")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ue000\ue001\ufffe\uffff]")
_FACTORS = re.compile(r"(?:[^\W_]|[)\]%}])\*(?:[\w({]|[-−][0-9])")
_NOT_CLOSING = re.compile(r"[0-9)%}]\*(?:[0-9(]|[-−][0-9])|[(\[]\*[),.;:]")
_SHIFTS = {"subscript": "sub", "superscript": "sup"}


@dataclass(frozen=True)
class _Piece:
    text: str
    is_typed: bool
    stars: int = 0
    shift: str | None = None


def escaped(text: str) -> str:
    return to_markdown([Text(text)])


def to_markdown(runs: Iterable[Run], special: Special | None = None) -> str:
    """`special` is asked about every run that is not text, and gives its Markdown, or None for the usual.

    The usual is a web link, a formula, or the text that the run shows. Notes, pictures and marks give nothing.
    """
    text = _line(runs, special).strip(" \n")
    text = _LINE_START.sub(_with_backslash, re.sub(r" *\n *", "\n", text))
    return text.replace("\n", "\\\n")


def _with_backslash(start: re.Match[str]) -> str:
    text = start[0]
    return text if text in "•–" else f"{text[:-1]}\\{text[-1]}"


def formula(latex: str) -> str:
    """LaTeX that is not taken for a live figure or a comment."""
    return re.sub(r"\{(?=[{%])|<(?=!)", r"\g<0> ", latex)


def address_of(address: str) -> str:
    scheme, _, rest = address.partition(":")
    return f"{scheme.lower()}:" + quote(rest, safe="/:?#@!&+,;=%~*'").replace("&#", "&amp;#")


def _line(runs: Iterable[Run], special: Special | None) -> str:
    pieces = list(_pieces(runs, special))
    groups = [list(group) for _, group in groupby(_spaces_outside(pieces), lambda piece: piece.stars)]
    texts = [_group(group) for group in groups]
    made: list[str] = []
    sign = ""
    for at, (group, text) in enumerate(zip(groups, texts, strict=True)):
        if not (stars := group[0].stars):
            made.append(_side_by_side(made[-1], text, group[0]) if made else text)
            sign = ""
            continue
        before, after = groups[at - 1][-1] if at else None, groups[at + 1][0] if at + 1 < len(groups) else None
        sign = "_" if sign == "*" else "*"
        # Emphasis cannot open or close between a letter and punctuation. As an entity, the letter is punctuation.
        is_stuck_before = before and not before.stars and _is_letter(made[-1][-1], before) and not text[0].isalnum()
        is_stuck_after = after and not after.stars and _is_letter(texts[at + 1][0], after)
        is_stuck_after = is_stuck_after and (sign == "_" or not text[-1].isalnum())
        if sign == "*":  # between two factors it would multiply them, and in brackets it would mark a note
            if before and not made[-1].endswith("%}") and _FACTORS.match(f"{made[-1][-1]}*{text}"):
                is_stuck_before = True
            if after and _NOT_CLOSING.match(f"{text[-1]}*{texts[at + 1]}"):
                is_stuck_after = True
        if (before and is_stuck_before and not before.is_typed) or (after and is_stuck_after and not after.is_typed):
            sign = ""
        elif is_stuck_before:
            last = made[-1][-1]
            made[-1] = made[-1].removesuffix(_typed(last) if last == "]" else last) + _entity(last)
        if sign and is_stuck_after:
            texts[at + 1] = _entity(texts[at + 1][0]) + texts[at + 1][1:]
        if sign == "*" and group[0].is_typed and text[0] in "),.;:":  # a star before these marks a note
            text = _entity(text[0]) + text[1:]
        made.append(sign * stars + text + sign * stars)
    return "".join(made)


def _is_letter(character: str, piece: _Piece) -> bool:
    """Whether Markdown takes it for part of a word, as it does a live figure."""
    if not piece.is_typed:
        return character in "{}" or character.isalnum()
    return not character.isspace() and (character.isalnum() or not character.isascii())


def _entity(character: str) -> str:
    return f"&#{ord(character)};"


def _pieces(runs: Iterable[Run], special: Special | None) -> Iterator[_Piece]:
    for run in runs:
        if isinstance(run, Text):
            yield _piece(_UNPRINTABLE.sub("", run.text).replace("\t", " "), True, run.letters)
        elif special and (own := special(run)) is not None:
            yield _piece(own, False, next((each.letters for each in flattened([run]) if isinstance(each, Text)), None))
        elif isinstance(run, Link) and WEB_ADDRESS.match(run.address):
            shown = _line(_unlinked(run.runs), special)
            before, text, after = shown.partition(shown.strip()) if shown.strip() else (shown, "", "")
            link = f"[{text}]({address_of(run.address)})" if text else ""
            yield from (_Piece(before, True), _Piece(link, False), _Piece(after, True))
        elif isinstance(run, Link | Field | Control):
            yield from _pieces(run.runs, special)
        elif isinstance(run, Equation):
            yield _Piece(f"${formula(run.latex)}$", False)


def _unlinked(runs: Iterable[Run]) -> Iterator[Run]:
    for run in runs:
        yield from _unlinked(run.runs) if isinstance(run, Link) else [run]


def _piece(text: str, is_typed: bool, letters: Letters | None) -> _Piece:
    letters = letters or Letters()
    return _Piece(text, is_typed, 2 * letters.bold + letters.italic, letters.shift)


def _spaces_outside(pieces: list[_Piece]) -> Iterator[_Piece]:
    """Emphasis cannot start or end with a space."""
    for _, alike in groupby((each for each in pieces if each.text), lambda piece: piece.stars):
        group: list[_Piece] = []
        for (is_typed, shift), same in groupby(alike, lambda piece: (piece.is_typed, piece.shift)):
            for each in same:
                parts = re.split(r"(\s+)", each.text) if is_typed and (each.stars or shift) else [each.text]
                group += [replace(each, text=part, shift=None if part.isspace() else shift) for part in parts if part]
        solid = [at for at, each in enumerate(group) if not each.text.isspace()] or [-1]
        yield from (each if solid[0] <= at <= solid[-1] else replace(each, stars=0) for at, each in enumerate(group))


def _group(pieces: list[_Piece]) -> str:
    made: list[str] = []
    for (is_typed, shift), alike in groupby(pieces, lambda piece: (piece.is_typed, piece.shift)):
        texts = [each.text for each in alike]
        for text in [_typed("".join(texts))] if is_typed else texts:
            text = f"<{_SHIFTS[shift]}>{text}</{_SHIFTS[shift]}>" if shift else text
            if made and not is_typed and text[0] == "$" and made[-1][-1].isdigit():
                made[-1] = made[-1][:-1] + _entity(made[-1][-1])
            elif made and text[0] == "[" and made[-1][-1] in "!^":
                made[-1] = f"{made[-1][:-1]}\\{made[-1][-1]}"
            made.append(_side_by_side(made[-1], text, _Piece(text, is_typed)) if made else text)
    return "".join(made)


def _side_by_side(before: str, text: str, piece: _Piece) -> str:
    """The text, changed where it would join the footnote or the formula before it."""
    if before[-1] == "]" and text[0] in "(:":
        return f"\\{text}"
    if before[-1] == "$" and not before.endswith("\\$"):
        if piece.is_typed and text[0].isdigit():
            return _entity(text[0]) + text[1:]
        return f" {text}" if text[0] == "$" else text
    return text


def _typed(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", re.sub(" {2,}", " ", text))
    return re.sub(r"\{(?=[{%#]|$)", _entity("{"), text)
