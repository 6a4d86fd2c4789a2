"""Which of the editor's words, figures and footnotes were there before, in the same block or in another."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from reportgen.document.origins.pieces import FilledIn, Piece, every, opened
from reportgen.workflow.merging.alignment import CONFLICT, Edit, in_order
from reportgen.writers.word.baseline import has_emphasis, key_of

# So many pieces in a row are a moved passage, and not the same words by chance.
_PASSAGE = 5
_UNIT = re.compile(r"\s?(%|pro[sc]ent)")
_SPELLED_UNIT = re.compile(r"\s?(%|pr[oó][sc]ent|per ?cent|bp\b|basis)")


class Retyped(NamedTuple):
    """Something that the build fills in, and what the editor has put in its place."""

    pieces: Sequence[Piece]
    was: str
    now: str


def text_of(pieces: Sequence[Piece]) -> str:
    return "".join(each.text for each in pieces)


def original(piece: Piece) -> Piece | None:
    """The piece that stood in this place."""
    return None if piece.is_moved else piece.was


def _kept(old: Piece, new: Piece, has_own_emphasis: bool = False) -> Piece:
    style = new.style if (has_emphasis(old) or old.is_space) and not has_own_emphasis else old.style
    return replace(old, style=style, was=old)


def _is_measure(pieces: Sequence[Piece], at: int) -> bool:
    """A figure with decimals or a unit, as against a count or the number of a section."""
    following = text_of(pieces[at + 1 : at + 5])
    return bool(re.search(r"\d[.,]\d", pieces[at].text) or _SPELLED_UNIT.match(following))


class Words:
    """Fills in the `pieces` of each edit."""

    def __init__(self, edits: Sequence[Edit]) -> None:
        self._edits = edits
        # The figures as the editor saw them, where the case has since got others.
        self._seen: dict[Piece, str] = {}
        # Each run of pieces, such as a block or a footnote, beside what has become of it.
        self._pairs: dict[Edit, list[tuple[Sequence[Piece], list[Piece]]]] = {}
        for edit in edits:
            self._compare(edit)
        self._used = {each.was for edit in edits for each in every(edit.pieces) if each.was}
        self._find_passages()
        self._find_figures()

    def _key(self, piece: Piece) -> str:
        return self._seen.get(piece) or key_of(piece)

    def _compare(self, edit: Edit) -> None:
        old = edit.old.pieces if edit.old and not edit.refusal else []
        if old and edit.base:
            figures = (each for each in every(old) if each.kind == "figure")
            self._seen |= {
                each: seen for each, seen in zip(figures, edit.base.figures, strict=False) if seen != each.key
            }
        self._pairs[edit] = []
        edit.pieces = self._compared(edit, old, edit.new.pieces if edit.new else [])

    def _compared(self, edit: Edit, old: Sequence[Piece], new: Sequence[Piece]) -> list[Piece]:
        """Spaces are kept only beside a word that is, so that a rewritten passage is one change."""
        ones, others = ([at for at, each in enumerate(side) if not each.is_space] for side in (old, new))
        today = {old[at].key: self._key(old[at]) for at in ones if old[at] in self._seen}
        known = {self._key(old[at]) for at in ones}
        # The editor may have typed the very figure that the case has since been given.
        keys = [key if key in known else today.get(key, key) for key in (key_of(new[at]) for at in others)]
        pairs = [(ones[a], others[b]) for a, b in in_order([self._key(old[at]) for at in ones], keys)]
        # A unit belongs to its figure, wherever that goes.
        together = set(pairs)
        pairs = [(a, b) for a, b in pairs if not _UNIT.fullmatch(old[a].text) or (a - 1, b - 1) in together]
        was = {b: a for a, b in pairs}
        taken = set(was.values())
        for step in 1, -1:
            for a, b in ((a + step, b + step) for a, b in pairs):
                is_free = 0 <= a < len(old) and 0 <= b < len(new) and b not in was and a not in taken
                if is_free and old[a].is_space and old[a].key == new[b].key:
                    was[b] = a
                    taken.add(a)
        is_row = bool(edit.new and edit.new.shape.role == "row")
        made = [_kept(old[was[at]], each, is_row) if at in was else replace(each) for at, each in enumerate(new)]
        for each, theirs in zip(made, new, strict=True):
            if each.kind == "note":
                each.inner = self._compared(edit, opened(each.was.inner) if each.was else [], theirs.inner)
        self._pairs[edit].append((old, made))
        for gone in (each for at, each in enumerate(old) if each.kind == "note" and at not in taken):
            self._pairs[edit].append((opened(gone.inner), []))
        return made

    def _runs(self) -> Iterator[tuple[Edit, Sequence[Piece], list[Piece]]]:
        return ((edit, *pair) for edit in self._edits if not edit.refusal for pair in self._pairs[edit])

    def _move(self, old: Sequence[Piece], new: list[Piece], at: int) -> None:
        for step, piece in enumerate(old):
            new[at + step] = replace(_kept(piece, new[at + step]), inner=new[at + step].inner, is_moved=True)
            self._used.add(piece)

    def _shared(self, old: Sequence[Piece], start: int, new: Sequence[Piece], at: int) -> int:
        """How many pieces in a row are alike, and still unaccounted for."""
        length = 0
        while start + length < len(old) and at + length < len(new):
            one, other = old[start + length], new[at + length]
            if one in self._used or other.was or self._key(one) != key_of(other):
                break
            length += 1
        return length

    def _find_passages(self) -> None:
        """As when a paragraph is split, or a sentence moved."""
        removed: dict[tuple[str, ...], tuple[Edit, Sequence[Piece], int]] = {}
        for edit, old, _ in self._runs():
            for at in range(len(old) - _PASSAGE + 1):
                if self._used.isdisjoint(passage := old[at : at + _PASSAGE]):
                    removed.setdefault(tuple(map(self._key, passage)), (edit, old, at))
        for edit, _, new in self._runs():
            for at in range(len(new) - _PASSAGE + 1):
                if new[at].was or not (found := removed.get(tuple(map(key_of, new[at : at + _PASSAGE])))):
                    continue
                giver, old, start = found
                passage = old[start : start + self._shared(old, start, new, at)]
                # Plain words are simply typed again, and then neither edit depends on the other.
                if any(each.live or each.kind == "note" or _has_condition(each) for each in passage):
                    self._move(passage, new, at)
                    edit.bind(giver)

    def _find_figures(self) -> None:
        """A figure on its own stays live within its block, or wherever nothing else could be meant."""
        removed: dict[str, list[tuple[Edit, FilledIn, bool]]] = {}
        for edit, old, _ in self._runs():
            for at, piece in enumerate(old):
                if piece.live and piece is piece.live.pieces[0] and piece not in self._used:
                    removed.setdefault(self._key(piece), []).append((edit, piece.live, _is_measure(old, at)))
        for edit, _, new in self._runs():
            for at, piece in enumerate(new):
                waiting = [] if piece.was else removed.get(key_of(piece), [])
                is_clear = len({live.written for _, live, _ in waiting}) == 1
                for giver, live, is_measure in sorted(waiting, key=lambda each: each[0] is not edit):
                    rest = new[at : at + len(live.pieces)]
                    is_same = list(map(self._key, live.pieces)) == list(map(key_of, rest))
                    is_free = live.pieces[0] not in self._used and not any(each.was for each in rest)
                    if is_same and is_free and (giver is edit or (is_clear and is_measure)):
                        self._move(live.pieces, new, at)
                        edit.bind(giver)
                        break

    def runs_of(self, edit: Edit) -> list[tuple[Sequence[Piece], list[Piece]]]:
        return self._pairs[edit]

    def retyped(self, edit: Edit) -> Iterator[Retyped]:
        """Also makes plain what is left of a live figure that the editor has broken up."""
        for old, new in self._pairs[edit]:
            in_place = {each.was: at for at, each in enumerate(new) if original(each)}
            for live, group in groupby(enumerate(old), lambda each: each[1].live):
                places = [at for at, _ in group]
                if live:
                    yield from self._retyped(old, new, places, in_place)
                elif any(old[at] in self._seen and old[at] not in self._used for at in places) and edit.new:
                    edit.refuse(CONFLICT)

    def _retyped(
        self, old: Sequence[Piece], new: list[Piece], places: list[int], in_place: Mapping[Piece | None, int]
    ) -> Iterator[Retyped]:
        pieces = [old[at] for at in places]
        solid = [each for each in pieces if not each.is_space and not _UNIT.fullmatch(each.text)]
        kept = [in_place[each] for each in pieces if each in in_place]
        if all(each in in_place for each in solid) and (not kept or kept[-1] - kept[0] < len(pieces)):
            return
        if all(each in self._used for each in solid) and not any(each in in_place for each in solid):
            self._make_plain(new, kept)
            return
        before = next(
            (in_place[each] for each in reversed(old[: places[0]]) if each in in_place and each.text.isalnum()), -1
        )
        after = next(
            (in_place[each] for each in old[places[-1] + 1 :] if each in in_place and each.text.isalpha()), len(new)
        )
        added = [at for at in range(before + 1, after) if not new[at].was and new[at].text.strip().strip("%")]
        figures = [at for at in added if new[at].kind == "figure"]
        gone = next(
            (at for at in places if old[at].kind in ("figure", "reference") and old[at] not in self._used), None
        )
        if gone is not None:
            # Among many new words, a figure of another sort is more likely a section of the law.
            is_rewritten = len(added) >= _PASSAGE
            if found := [at for at in figures if not is_rewritten or (_is_measure(new, at) and _is_measure(old, gone))]:
                yield Retyped(pieces, self._seen.get(old[gone], old[gone].text), new[found[0]].text)
                return
        if 2 * sum(each in in_place for each in solid) > len(solid) or any(new[at].kind == "figure" for at in kept):
            yield Retyped(pieces, text_of(pieces), text_of(new[before + 1 : after]).strip())
            return
        self._make_plain(new, kept)

    def _make_plain(self, new: list[Piece], places: Sequence[int]) -> None:
        for at in places:
            new[at] = Piece(new[at].text, new[at].kind, new[at].style)

    def dropped(self, edit: Edit) -> list[str]:
        """The live figures that are gone from a block that stays."""
        return [
            text_of(each.live.pieces)
            for old, _ in self._pairs[edit]
            for at, each in enumerate(old)
            if each.live and each.kind == "figure" and each not in self._used and _is_measure(old, at)
        ]

    def typed(self, edit: Edit) -> list[str]:
        return [
            each.text
            for _, new in self._pairs[edit]
            for at, each in enumerate(new)
            if each.kind == "figure" and not each.was and _is_measure(new, at)
        ]


def _has_condition(piece: Piece) -> bool:
    return bool(piece.source and piece.source.conditions_at(piece.source.span(piece.start)[0]))
