"""Finds the texts of `case.toml` in the blocks, where the templates have set them among their own words."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from lxml import html

from reportgen.case.taken_values import entries
from reportgen.case.toml_file import parse_toml
from reportgen.case.versions import dotted
from reportgen.document.origins.blocks import Role, blocks_of, runs_in
from reportgen.document.origins.pieces import Piece, Splitter, loose
from reportgen.document.origins.source import Extent, Source
from reportgen.document.origins.trace import ShownString, Trace
from reportgen.model.values import KeyPath
from reportgen.reading.grid import tidy

# Fewer words could be the standard text's own.
_FEWEST_WORDS = 3


@dataclass(frozen=True)
class _Paragraph:
    """One of a text's blocks. Several keys may hold the same text."""

    keys: tuple[str, ...]
    sources: tuple[Source, ...]
    number: int
    role: Role


def _keys(pieces: Sequence[Piece]) -> tuple[str, ...]:
    return tuple(loose(f"0{each.key}").lower() if each.kind != "formula" else "" for each in pieces)


class Strings:
    def __init__(self, trace: Trace, splitter: Splitter) -> None:
        case = trace.case
        self._file, self._splitter, self._languages = case.path.name, splitter, case.theme.languages
        content = case.folder.read_text(self._file, self._file)
        self._lines, (raw, self._places) = content.split("\n"), parse_toml(content, self._file)
        self._typed: dict[str, list[tuple[KeyPath, str]]] = {}
        for path, text in entries(raw):
            if isinstance(text, str):
                self._typed.setdefault(tidy(text), []).append((path, text))
        self._by_opening: dict[str, list[_Paragraph]] = {}
        for shown in {(each.typed, each.language): each for each in trace.strings}.values():
            self._add(shown)
        self._seen: Counter[_Paragraph] = Counter()
        self._found: dict[Source, list[tuple[int, Role, Piece]]] = {}

    def _add(self, shown: ShownString) -> None:
        sources = tuple(
            Source(text, self._file, self._line(path), shown.language, shown.names and shown.names(), shown.holds, path)
            for path, text in self._typed.get(tidy(shown.typed), ())
            if path[-1] == shown.language or path[-1] not in self._languages
        )
        blocks: list[tuple[list[Piece], Role]] = [(runs_in(shown.markup), "paragraph")]
        if shown.holds == "blocks":
            blocks = [(each.runs, each.role) for each in blocks_of(html.fragment_fromstring(shown.markup, "div"))]
        for number, (runs, role) in enumerate(blocks if sources else (), 1):
            if (keys := _keys(self._splitter.split(runs))) and role not in ("formula", "picture"):
                self._by_opening.setdefault(keys[0], []).append(_Paragraph(keys, sources, number, role))

    def _line(self, path: KeyPath) -> int:
        """Of its first words, which may follow the line that opens a long string."""
        line = int(self._places(*path).rpartition(":")[2])
        return line + self._lines[line - 1].rstrip().endswith(('= """', "= '''"))

    def framed(
        self, pieces: Sequence[Piece], only: Collection[str] | None = None, is_note: bool = False
    ) -> list[Piece]:
        """The pieces, with each text of the user's as one. `only` limits the texts by their names."""
        keys, frame, at = _keys(pieces), [], 0
        while at < len(pieces):
            fitting = [(self._fit(each, keys, at, is_note), each) for each in self._by_opening.get(keys[at], ())]
            length, paragraph = max(fitting, key=lambda each: each[0], default=(0, None))
            own = self._own(paragraph, pieces[at : at + length], only) if paragraph and length else None
            if not own and pieces[at].kind == "note":
                pieces[at].inner = self.framed(pieces[at].inner, only, is_note=True)
            frame.append(own or pieces[at])
            at += length if own else 1
        return frame

    def _fit(self, paragraph: _Paragraph, keys: tuple[str, ...], at: int, is_note: bool) -> int:
        """A sentence may have lost its full stop to the one that it is part of."""
        holds, own = paragraph.sources[0].holds, paragraph.keys
        if keys[at : at + len(own)] != own and (
            holds == "blocks" or own[-1] != "0." or keys[at : at + len(own) - 1] != own[:-1]
        ):
            return 0
        length = len(own) - (keys[at : at + len(own)] != own)
        is_last = at + length == len(keys)
        is_long = sum(key[1:].isalnum() for key in own) >= _FEWEST_WORDS
        if holds == "words":
            is_clear = len(paragraph.sources) == 1 and ((is_last and not at) or (is_note and len(own) > 1))
        else:
            is_clear = (
                is_last and not (at and paragraph.role == "row")
                if holds == "blocks"
                else is_long or (is_last and not at)
            )
        return length if is_clear else 0

    def _own(self, paragraph: _Paragraph, pieces: Sequence[Piece], only: Collection[str] | None) -> Piece | None:
        source = paragraph.sources[self._seen[paragraph] % len(paragraph.sources)]
        name = dotted(source.key) + (f" {paragraph.number}" if paragraph.number > 1 else "")
        self._seen[paragraph] += 1
        if only is not None and name not in only:
            return None
        own = Piece(name, "own", inner=pieces)
        self._found.setdefault(source, []).append((paragraph.number, paragraph.role, own))
        return own

    def place(self) -> dict[Piece, tuple[Source, Extent | None]]:
        """Each text that was found, with its place in its string."""
        placed: dict[Piece, tuple[Source, Extent | None]] = {}
        for source, found in self._found.items():
            starts = {1: 0}
            for number, role, own in sorted(found, key=lambda each: each[0]):
                at = starts.get(number)
                extent = source.locate(own.inner, role, max(starts.values()) if at is None else at)
                starts[number + 1] = extent.end if extent else max(starts.values())
                placed[own] = source, extent
        return placed
