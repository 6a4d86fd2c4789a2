"""Changes to one typed text. What the editor did not touch, or could not see, keeps its every character."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from reportgen.document.origins.pieces import PLAIN, Piece, every, opened
from reportgen.document.origins.source import Condition, Source
from reportgen.document.origins.writing import Branch, Part, branches_of
from reportgen.workflow.merging.markdown import EditWriter
from reportgen.workflow.merging.words import original
from reportgen.writers.word.baseline import has_emphasis

_OPENERS = re.compile(r"(?:[*_\[`<]|<su[bp]>)*\Z")
_CLOSERS = re.compile(r"(?:[*_`>]|\]\((?:[^()\n]|\([^()\n]*\))*\)|\]\[[^\]\n]*\]|</su[bp]>)*")
_LONGEST_MARKUP = 20

Span = tuple[int, int]


def is_unchanged(old: Sequence[Piece], new: Sequence[Piece]) -> bool:
    return len(old) == len(new) and all(
        original(after) is before
        and (after.style == before.style or not has_emphasis(before))
        and (before.kind != "note" or is_unchanged(before.inner, after.inner))
        for before, after in zip(old, new, strict=True)
    )


@dataclass
class Splices:
    """`moved` holds the pieces that are written anew in another place."""

    source: Source
    moved: set[Piece]
    _changes: list[tuple[int, int, str]] = field(default_factory=list)

    def text(self, unescape: Callable[[str], str] = str) -> str:
        parts, at = [], 0
        for start, end, text in sorted(self._changes, key=lambda each: each[:2]):
            parts += [self.source.text[at:start], unescape(text)]
            at = max(at, end)
        return "".join([*parts, self.source.text[at:]])

    def put(self, span: Span, text: str) -> None:
        if (*span, text) not in self._changes[-20:]:  # a text that the document shows twice
            self._changes.append((*span, text))

    def start_of(self, at: int) -> int:
        """In the typed text, right after the character before this one of `shown`."""
        return self.source.span(at - 1)[1] if at else 0

    def end_of(self, at: int) -> int:
        """In the typed text, right before this character of `shown`."""
        return self.source.span(at)[0]

    def outermost(self, start: int, end: int) -> int:
        """The first place between the two that is under the fewest conditions."""
        places = [start, *(stop for _, stop in self.source.hidden(start, end))]
        return min(places, key=lambda at: len(self.source.conditions_at(at)))

    def rewrite(self, old: Sequence[Piece], new: Sequence[Piece], writer: EditWriter, is_whole: bool) -> None:
        """A block or a footnote. Unless `is_whole`, only the words between two untouched spaces are written anew."""
        source, has_markup = self.source, self.source.holds != "words"
        start, end = old[0].start, old[-1].end
        if has_markup and (opener := _OPENERS.search(source.shown, max(0, start - _LONGEST_MARKUP), start)):
            start, end = opener.start(), end + len(closer[0] if (closer := _CLOSERS.match(source.shown, end)) else "")
        positions = {each: at for at, each in enumerate(old)}
        stops = [
            (positions[each.was], at) for at, each in enumerate(new) if each.was and not is_whole and self._parts(each)
        ]
        for (a, b), (next_a, next_b) in zip([(-1, -1), *stops], [*stops, (len(old), len(new))], strict=True):
            before, after = old[a + 1 : next_a], new[b + 1 : next_b]
            span = (
                self.start_of(old[a].end if a >= 0 else start),
                self.end_of(old[next_a].start if next_a < len(old) else end),
            )
            if not self._reads_alike(before, after):
                is_mid_line = a >= 0 and source.text[span[0] - 1] != "\n"
                self.put(span, writer.join(self._among_hidden(span, before, after, writer), is_mid_line))
        self._rewrite_notes(old, new, writer, is_whole)

    def _parts(self, piece: Piece) -> bool:
        """Whether no markup reaches across it."""
        old = original(piece)
        if not old or old.live or not old.is_space or old.text == "\n" or old.start == old.end:
            return False
        return old.style == piece.style == PLAIN and self.source.shown[old.start : old.end].isspace()

    def _reads_alike(self, old: Sequence[Piece], new: Sequence[Piece]) -> bool:
        """A footnote whose text stands elsewhere is changed there."""
        return len(old) == len(new) and all(
            original(after) is before
            if before.kind == "note" and self.source.note_of(before)
            else is_unchanged([before], [after])
            for before, after in zip(old, new, strict=True)
        )

    def _rewrite_notes(self, old: Sequence[Piece], new: Sequence[Piece], writer: EditWriter, is_whole: bool) -> None:
        kept = {original(each): each for each in new if each.kind == "note"}
        for note in (each for each in old if each.kind == "note"):
            if not (definition := self.source.note_of(note)):
                continue
            if note in kept and kept[note].inner:
                self.rewrite(note.inner, kept[note].inner, writer, is_whole)
            elif self.source.text.count(self.source.typed(note.start, note.end)) <= 2:
                self.remove(definition[0], definition[2], note.inner)

    def remove_block(self, start: int, end: int, pieces: Sequence[Piece], writer: EditWriter, is_line: bool) -> str:
        self._rewrite_notes(pieces, [], writer, False)
        return self.remove(start, end, pieces, is_line)

    def remove(self, start: int, end: int, pieces: Sequence[Piece], is_line: bool = False) -> str:
        """Whole lines of `shown`. `is_line` says that no empty line parts them from their neighbours.

        Returns what is left of them, which the editor never saw.
        """
        first, last, text = self.start_of(start), self.end_of(end), self.source.text
        left = "".join(text[a:b] for a, b in self._staying((first, last), opened(pieces), [], None))
        gap = None if left else re.compile(r"\n" if is_line else r"\s*\n").match(text, last)
        self.put((first, gap.end() if gap else last), left)
        return left

    def _offset(self, piece: Piece) -> int:
        return self.source.span(piece.start)[0]

    def _staying(self, span: Span, old: Sequence[Piece], kept: Sequence[Piece], added_at: int | None) -> list[Span]:
        """The comments, tags and untaken branches in a span, without the conditions that go with their words."""
        shown = [each for each in every(old) if each.source is self.source and not each.is_space]
        staying = {each.was for each in kept}

        def is_gone(condition: Condition) -> bool:
            start, end = condition.tags[0][0], condition.tags[-1][1]
            inside = [each for each in shown if start <= self._offset(each) < end]
            if not inside or start < span[0] or end > span[1] or not staying.isdisjoint(inside):
                return False
            is_alone = not any(each.text.isalnum() for each in shown if each not in staying and each not in inside)
            if is_alone and added_at is not None:
                return False
            return not is_alone or self.moved.issuperset(inside) or len(condition.tags) == 2

        around = {each for piece in shown for each in self.source.conditions_at(self._offset(piece))}
        gone = [(each.tags[0][0], each.tags[-1][1]) for each in around if is_gone(each)]
        # A footnote that is written where it is called is written anew, with its conditions.
        notes = (each for each in old if each.kind == "note" and not self.source.note_of(each))
        gone += [(self._offset(each), self.start_of(each.end)) for each in notes]
        return [each for each in self.source.hidden(*span) if not any(a <= each[0] < b for a, b in gone)]

    def _among_hidden(
        self, span: Span, old: Sequence[Piece], new: Sequence[Piece], writer: EditWriter
    ) -> Iterator[Part]:
        kept = [each for each in new if original(each)]
        has_added = any(not each.is_space for each in new if not original(each))
        hidden = self._staying(span, old, kept, span[0] if has_added else None)[::-1]
        staying = set(hidden)
        positions, last = {each: at for at, each in enumerate(old)}, -1

        def until(offset: int) -> Iterator[Part]:
            while hidden and hidden[-1][0] < offset:
                yield self.source.text[slice(*hidden.pop())]

        groups = [(is_kept, list(group)) for is_kept, group in groupby(new, lambda each: bool(original(each)))]
        for at, (is_kept, group) in enumerate(groups):
            if is_kept:
                for piece in group:
                    yield from until(self._offset(piece))
                    yield piece
                last = positions[group[-1].was or group[-1]]
                continue
            following = groups[at + 1][1][0].was if at + 1 < len(groups) else None
            replaced = [
                each for each in old[last + 1 : positions[following] if following else None] if not each.is_space
            ]
            start = self.start_of(old[last].end) if last >= 0 else span[0]
            offset = (
                self._place_of_added(replaced)
                if replaced
                else self.outermost(start, self._offset(following) if following else span[1])
            )
            yield from until(offset)
            yield from writer.under_conditions(group, self._branches_at(offset, span, staying))
        yield from until(span[1] + 1)

    def _place_of_added(self, replaced: Sequence[Piece]) -> int:
        """New words stand under a condition only where all that they replace did."""
        return self._offset(min(replaced, key=lambda each: len(branches_of(each))))

    def _branches_at(self, offset: int, span: Span, staying: set[Span]) -> list[Branch]:
        return [
            (self.source, each, each.branch_at(offset))
            for each in self.source.conditions_at(offset)
            if each.tags[0] in staying or each.tags[0][0] < span[0]
        ]
