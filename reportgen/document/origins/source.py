"""One typed text: what it shows under today's conditions, and where each piece of a block stands in it.

The blocks come from the one Markdown reader. Their words are found again here, in order, and what lies between them is
syntax. So this knows little of Markdown, and a block that it cannot find has no place.
"""

import html
import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from markupsafe import escape

from reportgen.document.origins.blocks import runs_in
from reportgen.document.origins.pieces import MARKS, PER_CENT, FilledIn, Piece, every, flat
from reportgen.document.origins.trace import Holds
from reportgen.document.own_text.sandbox import Name, expand
from reportgen.errors import InputError
from reportgen.model.values import KeyPath

EXHIBIT, _FILLED = "\ue017", "\ue018"
# Syntax that shows nothing, and syntax that belongs to the character before it.
_IDLE, _MORE = "\0", "\1"
_CODE = re.compile(r"(<!--.*?-->|\{\{.*?\}\}|\{%.*?%\})", re.DOTALL)
_PROBE = re.compile("\ue019(\\d+);(?:\ue000(\\d+)\ue001)?")
_BLOCK_CALL = re.compile(r"\{\{-?\s*(table|chart|equation|caption)\s*\(")
_OWN_CALL = re.compile(r"\{\{\s*text\s*\(")
_ADDRESS = r"\((?:[^()\n]|\([^()\n]*\))*\)"
_SYNTAX = re.compile(
    r"(?P<escape>\\[!-/:-@[-`{-~\n])|(?P<code>`[^`\n]+`)|(?P<entity>&#?\w+;)|(?P<br><br ?/?>)"
    r"|(?P<definition>^ {0,3}\[\^[^\]\s]+\]:)|(?P<note>\[\^[^\]\s]+\])|(?P<inline>\^\[)"
    rf"|(?P<picture>!\[(?:\\.|[^\]\\])*\]{_ADDRESS})|(?P<reference>\]\(#[^)\n]*\))"
    rf"|(?P<idle>\]{_ADDRESS}|\]\[[^\]^\n][^\]\n]*\]|\{{#[\w-]+\}}|</?su[bp]>|^ {{0,3}}\[[^\]\n]+\]: *<?\w+:\S+.*$"
    r"|^(?:```|~~~).*$|^(?=.*--)[ \t|:-]+$|^=+$)",
    re.MULTILINE,
)
_FORMULA = re.compile(r"\$\$[\s\S]+?\$\$(?: *\([^)\n]*\))?|\$(?:\\.|[^$\\])+\$")
_NOTE_TEXT = re.compile(r".*(?:\n(?!\[\^|[ \t]*$|#).*|(?:\n[ \t]*)*\n(?: {4}|\t).*)*", re.MULTILINE)
_OPENING = re.compile(r"[\s\0]*(?:>[ \t]*)*(?P<heading>#+[ \t]*)?")
_MARKER = re.compile(r"(?:[^\w\s]|o|\(?\w{1,7}[.)]|\d+(?:\.\d+)+\.?)(?=\s)")
_PER_CENT = re.compile(rf"\s*(?:{PER_CENT})")
_ALIKE = str.maketrans("“”„«»‘’‚\n\t\u00a0\u202f\u2011", '"""""\'\'\'    -')
_BARRIERS = {MARKS[kind] for kind in ("reference", "picture", "note", "own")} | {EXHIBIT}


@dataclass(eq=False)
class Condition:
    """An `if`. `tags` are the places in the typed text of its if, elif, else and endif."""

    tags: list[tuple[int, int]] = field(default_factory=list)

    def branch_at(self, offset: int) -> int:
        return sum(end <= offset for _, end in self.tags) - 1


@dataclass(frozen=True)
class Extent:
    """A block's lines in what the source shows. `marker` is the place of an item's label or a heading's #."""

    start: int
    end: int
    marker: tuple[int, int]


@dataclass(eq=False)
class Source:
    """`key` is its path in case.toml, or its number among the rewordings."""

    text: str
    file: str
    first_line: int
    language: str
    names: Name | None
    holds: Holds = "blocks"
    key: KeyPath = ()

    @cached_property
    def _parts(self) -> list[tuple[int, str]]:
        parts, offset = [], 0
        for part in [self.text] if self.names is None else _CODE.split(self.text):
            parts.append((offset, part))
            offset += len(part)
        return parts

    def _taken(self) -> Iterator[tuple[int, str | None]]:
        """The parts that the conditions let through, with what each expression shows. The sandbox itself decides."""
        if self.names is None:
            yield 0, None
            return
        probe = []
        for at, (_, part) in enumerate(self._parts):
            is_figure = at % 2 and part.startswith("{{") and not _BLOCK_CALL.match(part)
            probe.append(part if at % 2 and part[:2] in ("{%", "<!") else f"\ue019{at};{part if is_figure else ''}")
        try:
            expanded = expand("".join(probe), self.names, lambda _: self.file)
        except InputError:
            return
        for found in _PROBE.finditer(expanded.text):
            part = self._parts[at := int(found[1])][1]
            if found[2] and not _OWN_CALL.match(part):
                yield at, flat(runs_in(escape(expanded.fragments[int(found[2])].shown)))
            elif at % 2:
                yield at, MARKS["own"] if found[2] else _IDLE if "caption" in part.partition("(")[0] else EXHIBIT
            else:
                yield at, None

    @cached_property
    def _shown(self) -> tuple[str, str, "array[int]", dict[int, int]]:
        typed, words, starts, expressions = [], [], array("i"), {}
        for at, filled in self._taken():
            offset, part = self._parts[at]
            if filled is None:
                starts.extend(range(offset, offset + len(part)))
            else:
                filled, expressions[offset] = filled or _IDLE, offset + len(part)
                starts.extend([offset] * len(filled))
            typed.append(part if filled is None else _FILLED * len(filled))
            words.append(part if filled is None else filled)
        starts.append(len(self.text))
        return "".join(typed), "".join(words), starts, expressions

    @property
    def shown(self) -> str:
        """The text without comments, tags and untaken branches, and with filler for what an expression shows."""
        return self._shown[0]

    def span(self, at: int) -> tuple[int, int]:
        """Where a character of `shown` was typed."""
        _, _, starts, expressions = self._shown
        return starts[at], expressions.get(starts[at], starts[at] + 1)

    def typed(self, start: int, end: int) -> str:
        return "".join(self.text[slice(*span)] for span in dict.fromkeys(map(self.span, range(start, end))))

    @cached_property
    def _unshown(self) -> list[tuple[int, int]]:
        shown = set(self._shown[2])
        return [(offset, offset + len(part)) for offset, part in self._parts if part and offset not in shown]

    def hidden(self, start: int, end: int) -> list[tuple[int, int]]:
        """The comments, tags and untaken parts between two places in the typed text."""
        return self._unshown[bisect_left(self._unshown, (start,)) : bisect_left(self._unshown, (end,))]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [found.end() for found in re.finditer("\n", self.text)]

    def line(self, at: int) -> int:
        return self.first_line + bisect_right(self._line_starts, self.span(at)[0])

    @cached_property
    def conditions(self) -> list[Condition]:
        """Each before those inside it."""
        found: list[Condition] = []
        unclosed: list[Condition] = []
        for offset, part in self._parts[1::2]:
            word = re.match(r"\{%[-+]?\s*(\w+)", part)
            if word and word[1] == "if":
                found.append(Condition())
                unclosed.append(found[-1])
            if word and unclosed:
                (unclosed.pop() if word[1] == "endif" else unclosed[-1]).tags.append((offset, offset + len(part)))
        return found

    def conditions_at(self, offset: int) -> list[Condition]:
        """Those around a place in the typed text, from the outermost."""
        ends, around = self._nesting
        return around[bisect_right(ends, offset)]

    @cached_property
    def _nesting(self) -> tuple[list[int], list[list[Condition]]]:
        turns = sorted((each.tags[at][1], at, each) for each in self.conditions for at in (0, -1))
        around: list[list[Condition]] = [[]]
        for _, at, condition in turns:
            around.append(around[-1][:-1] if at else [*around[-1], condition])
        return [end for end, _, _ in turns], around

    @cached_property
    def _layout(self) -> tuple[str, dict[str, tuple[int, int, int]]]:
        """What to search in, which is as long as `shown`; and each footnote's start, the start of its text and end."""
        typed, words = self._shown[:2]
        letters, notes = list(_lowered(words)), {}
        for found in _SYNTAX.finditer(typed) if self.holds != "words" else ():
            start, end = found.span()
            match found.lastgroup:
                case "escape":
                    letters[start] = _IDLE
                case "entity" | "br":
                    sign = " " if found["br"] else html.unescape(found[0])
                    letters[start:end] = _lowered(sign).ljust(end - start, _MORE)
                case "note" | "inline" | "picture":
                    letters[start:end] = MARKS["picture" if found["picture"] else "note"].ljust(end - start, _MORE)
                case "reference":
                    letters[start:end] = f" {MARKS['reference']}".ljust(end - start, _MORE)
                case "definition" if text := _NOTE_TEXT.match(typed, end):
                    notes[found[0].strip()[:-1]] = (start, end, text.end())
                case "idle":
                    letters[start:end] = _IDLE * (end - start)
        return "".join(letters), notes

    @cached_property
    def _skipped(self) -> dict[int, int]:
        return {start: end for start, _, end in self._layout[1].values()}

    def note_of(self, piece: Piece) -> tuple[int, int, int] | None:
        """None for a footnote that is written where it is called."""
        return self._layout[1].get(self.shown[piece.start : piece.end])

    def opening(self, at: int) -> int:
        """Where the next block starts."""
        letters = self._layout[0]
        while at < len(letters):
            is_rule = letters[at] in "*_-" and re.compile(r"[*_ -]{3,}$", re.MULTILINE).match(self.shown, at)
            if at in self._skipped:
                at = self._skipped[at]
            elif is_rule:
                at = is_rule.end()
            elif letters[at] in f" {_IDLE}{_MORE}":
                at += 1
            else:
                break
        return at

    def line_end(self, at: int) -> int:
        return end if (end := self.shown.find("\n", at)) >= 0 else len(self.shown)

    def exhibit_at(self, at: int) -> int | None:
        """The end of the call, the picture or the formula that starts here."""
        if self._layout[0][at : at + 1] in (EXHIBIT, MARKS["picture"]):
            return at + 1 if self._layout[0][at] == EXHIBIT else self.line_end(at)
        formula = _FORMULA.match(self.shown, at)
        return formula.end() if formula else None

    def locate(self, pieces: Sequence[Piece], role: str, at: int) -> Extent | None:
        """Gives a block's pieces their places, at `at` or where its words come next."""
        extent = self._place_block(pieces, role, at)
        if not extent and (later := self._find(pieces, at)) is not None:
            extent = self._place_block(pieces, role, later)
        for piece in every(pieces) if not extent else ():
            piece.source = piece.live = None
        return extent

    def _place_block(self, pieces: Sequence[Piece], role: str, at: int) -> Extent | None:
        start = self.opening(at)
        opening = _OPENING.match(self.shown, start)
        assert opening
        marker = opening.span("heading") if opening["heading"] else (start, start)
        at = opening.end() if role == "heading" else start
        if role == "item" and (label := _MARKER.match(self.shown, opening.end())):
            marker, at = label.span(), label.end()
        elif role == "row" and self.shown.startswith("|", start):
            at += 1
        if (end := self.place(pieces, at)) is None:
            return None
        return Extent(self.shown.rfind("\n", 0, start) + 1, self.line_end(end), marker)

    def _find(self, pieces: Sequence[Piece], at: int) -> int | None:
        words = [re.escape(_lowered(each.text)) for each in pieces[:12] if each.text.isalpha()]
        found = words and re.compile(r"[^a-z]{0,40}".join(words)).search(self._layout[0], at, at + 20_000)
        return self.shown.rfind("\n", 0, found.start()) + 1 if found else None

    def place(self, pieces: Sequence[Piece], at: int) -> int | None:
        """The end of the last piece."""
        lives: dict[int, FilledIn] = {}
        starts = self._shown[2]
        for piece in pieces:
            if (found := self._next(piece, at)) is None and (piece.kind != "text" or piece.text.isalnum()):
                return None
            piece.start, piece.end = found or (at, at)
            if piece.kind == "note":
                note = self.note_of(piece)
                if (end := self.place(piece.inner, note[1] if note else piece.end)) is None:
                    return None
                piece.end = piece.end if note else self.shown.find("]", end) + 1
            piece.source, at = self, piece.end
            if piece.kind != "note" and _FILLED in self.shown[piece.start : at]:
                live = lives.setdefault(starts[self.shown.index(_FILLED, piece.start)], FilledIn())
                live.pieces.append(piece)
                piece.live = live
        for live in lives.values():
            live.written = self.typed(live.pieces[0].start, live.pieces[-1].end)
        return at

    def _next(self, piece: Piece, at: int) -> tuple[int, int] | None:
        letters = self._layout[0]
        wanted = MARKS.get(piece.kind) or (" " if piece.is_space else _lowered(piece.text))
        if letters.startswith(wanted, at) and piece.kind == "text":
            start, end = at, at + len(wanted)
        elif wanted[-1:] in "%t" and _PER_CENT.fullmatch(wanted) and (unit := _PER_CENT.match(letters, at)):
            start, end = unit.span()
        else:
            start = end = at
            for position, letter in enumerate(wanted):
                while not letters.startswith(letter, end):
                    if piece.kind == "formula" and (formula := _FORMULA.match(self.shown, end)):
                        return formula.span()
                    if end >= len(letters) or letters[end].isalnum() or letters[end] in _BARRIERS:
                        return None
                    end += 1
                start, end = start if position else end, end + 1
        while letters.startswith(_MORE, end) or (piece.is_space and letters.startswith(" ", end)):
            end += 1
        return start - (start > 0 and letters[start - 1] == _IDLE and self.shown[start - 1] == "\\"), end


def _lowered(text: str) -> str:
    """As long as the text."""
    return text.replace("İ", "I").lower().translate(_ALIKE)
