"""Three versions of a document become a list of edits: as it was built, as the editor left it, and as it is today."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property

from reportgen.document.origins.pieces import Piece, every, opened
from reportgen.document.origins.tracing import Origin, Origins
from reportgen.workflow.merging.edited import Edited
from reportgen.writers.word.baseline import Fingerprint, Shape, Shapes, fingerprint, with_latex

# The share of their words that two blocks must have in common to be one, in the same place and after a move.
_ALIKE, _ALIKE_ELSEWHERE = 0.35, 0.6
# How far apart two blocks of one edited stretch may stand, and how many pairs are tried for a move.
_REACH, _MOST_PAIRS = 30, 250_000
# The position in the base of a block that it does not have.
_NEW = -1
CONFLICT = "Conflict: the case has changed this paragraph too since the Word file was built."

Pairs = list[tuple[int, int]]


@dataclass(eq=False)
class Built:
    """A block of the document that the case gives today. `label` is the term before a definition."""

    origin: Origin
    shape: Shape
    label: list[Piece]
    at: int

    @cached_property
    def pieces(self) -> list[Piece]:
        return [*self.label, *opened(self.origin.pieces)]

    @cached_property
    def print(self) -> Fingerprint:
        return fingerprint(self.shape, self.pieces)


@dataclass(eq=False)
class Edit:
    """A block that is changed, deleted (no `new`), added (no `old`) or moved.

    One that is added or moved stands `after` a block that stays. `base` is what the Word file was built with.
    """

    old: Built | None
    new: Edited | None
    base: Fingerprint | None = None
    after: Built | None = None
    is_placed: bool = False
    # The editor's text, in which each piece that was there before says which one it `was`.
    pieces: list[Piece] = field(default_factory=list)
    # Edits that stand or fall with it.
    bound: list["Edit"] = field(default_factory=list)
    # Why it is not taken.
    refusal: str = ""
    # The first try did not give the editor's text, so it is stored in the plainest way.
    is_retried: bool = False
    # The file and line that takes it.
    place: str = ""
    notices: list[str] = field(default_factory=list)

    @property
    def near(self) -> Built | None:
        return self.old or self.after

    @property
    def is_relabelling(self) -> bool:
        """An item that has only got another number."""
        if not self.base or not self.new or self.is_placed:
            return False
        return self.base[1:] == self.new.print[1:] and self.base.shape.label != self.new.shape.label

    def bind(self, other: "Edit") -> None:
        if other is not self:
            self.bound.append(other)
            other.bound.append(self)

    def refuse(self, why: str) -> None:
        self.refusal = self.refusal or why
        waiting = [self]
        while waiting:
            for other in waiting.pop().bound:
                if not other.refusal:
                    other.refusal = "It belongs with another edit that is not taken."
                    waiting.append(other)


def built_blocks(origins: Origins) -> list[Built]:
    shapes = Shapes()
    return [
        Built(each, shapes.of(each.block), _label(each, origins), at)
        for at, each in enumerate(origins.blocks)
        if with_latex(each.pieces)
    ]


def _label(origin: Origin, origins: Origins) -> list[Piece]:
    label = origin.block.label
    return [*with_latex(origins.splitter.split(label[:-1])), label[-1]] if label else []


def _reading(each: Fingerprint) -> Hashable:
    return each.shape[:2], each.words, each.figures


def _wording(each: Fingerprint) -> Hashable:
    return each.shape[:2], each.words


def _role(each: Fingerprint) -> Hashable:
    return each.shape[:2]


def _gaps(pairs: Pairs, first: int, second: int) -> Iterator[tuple[range, range]]:
    for (a, b), (next_a, next_b) in zip([(-1, -1), *pairs], [*pairs, (first, second)], strict=True):
        if a + 1 < next_a and b + 1 < next_b:
            yield range(a + 1, next_a), range(b + 1, next_b)


def in_order(first: Sequence[Hashable], second: Sequence[Hashable]) -> Pairs:
    """The positions of what both have, in the same order."""
    if first == second:
        return [(at, at) for at in range(len(first))]
    blocks = SequenceMatcher(None, first, second, autojunk=len(first) * len(second) > _MOST_PAIRS).get_matching_blocks()
    return [(a + step, b + step) for a, b, size in blocks for step in range(size)]


def _matched(
    first: Sequence[Fingerprint], second: Sequence[Fingerprint], *keys: Callable[[Fingerprint], Hashable]
) -> Pairs:
    """By the first key, and what lies between those by the next."""
    pairs: Pairs = []
    for key in keys:
        for ones, others in list(_gaps(pairs, len(first), len(second))):
            found = in_order([key(first[at]) for at in ones], [key(second[at]) for at in others])
            pairs += [(ones[a], others[b]) for a, b in found]
        pairs.sort()
    return pairs


def _elsewhere(first: Sequence[Fingerprint], second: Sequence[Fingerprint], pairs: Pairs) -> Pairs:
    """Those that are left over on both sides, and have the same words."""
    found: Pairs = []
    for key in _reading, _wording:
        taken, others = {a for a, _ in (*pairs, *found)}, {b for _, b in (*pairs, *found)}
        waiting: dict[Hashable, list[int]] = {}
        for at in reversed(range(len(first))):
            if at not in taken:
                waiting.setdefault(key(first[at]), []).append(at)
        found += [
            (same.pop(), at) for at, each in enumerate(second) if at not in others and (same := waiting.get(key(each)))
        ]
    return found


def _words(pieces: Sequence[Piece]) -> frozenset[str]:
    return frozenset(each.key.lower() for each in every(pieces) if each.text[:1].isalnum() or each.kind == "formula")


class Alignment:
    def __init__(self, base: Sequence[Fingerprint], ours: Sequence[Built], theirs: Sequence[Edited]) -> None:
        self._base, self._theirs = base, theirs
        today, edited = [each.print for each in ours], [each.print for each in theirs]
        same = _matched(base, today, _reading, _wording)
        moved = _elsewhere(base, today, same)
        # Today's version of each block, and the likeliest one where the case has changed its words.
        self._same = {a: ours[b] for a, b in (*same, *moved)}
        self.unchanged = len(self._same)
        unknown = {b for _, b in moved}
        guessed = _matched(base, today, _reading, _wording, _role)
        self._today = {a: ours[b] for a, b in guessed if b not in unknown} | self._same
        # What the case already says as the editor does, as after an earlier merge.
        self._settled = {b: ours[a] for a, b in _matched(today, edited, _reading, _wording)}
        self._new_today = Counter(map(_wording, today)) - Counter(map(_wording, base))
        self._their_words = [_words(each.pieces) for each in theirs]
        self._our_words = {at: _words(each.pieces) for at, each in self._today.items()}

        pairs = _matched(base, edited, _reading)
        self._moves = {b: a for a, b in _elsewhere(base, edited, _matched(base, edited, _reading, _wording))}
        self._pair_up(pairs)
        self._stays = {b: a for a, b in pairs}

    def _likeness(self, a: int, b: int) -> float:
        if _role(self._base[a]) != _role(self._theirs[b].print):
            return 0
        if self._base[a].words == self._theirs[b].print.words:
            return 1
        ours, theirs = self._our_words.get(a, frozenset()), self._their_words[b]
        return 2 * len(ours & theirs) / (len(ours) + len(theirs) or 1)

    def _pair_up(self, pairs: Pairs) -> None:
        """Adds the blocks that are alike, then finds those that are alike elsewhere, then pairs the rest by place."""

        def gaps() -> Iterator[tuple[list[int], list[int]]]:
            moved = set(self._moves.values())
            for ones, others in list(_gaps(sorted(pairs), len(self._base), len(self._theirs))):
                yield [a for a in ones if a not in moved], [b for b in others if b not in self._moves]

        for ones, others in gaps():
            pairs += self._alike_in_order(ones, others)
        taken, found = {a for a, _ in pairs} | {*self._moves.values()}, {b for _, b in pairs} | {*self._moves}
        ones = [a for a in self._same if a not in taken and self._base[a].shape.role in ("text", "item")]
        others = [b for b in range(len(self._theirs)) if b not in found]
        if len(ones) * len(others) <= _MOST_PAIRS:
            for score, a, b in sorted(((self._likeness(a, b), a, b) for a in ones for b in others), reverse=True):
                if score >= _ALIKE_ELSEWHERE and a not in taken and b not in self._moves:
                    self._moves[b] = a
                    taken.add(a)
        for ones, others in gaps():
            found_here = in_order([_role(self._base[a]) for a in ones], [_role(self._theirs[b].print) for b in others])
            pairs += [(ones[a], others[b]) for a, b in found_here]

    def _alike_in_order(self, ones: Sequence[int], others: Sequence[int]) -> Pairs:
        """The best pairs first, as long as they cross none that is chosen."""
        scores = [
            (-score, abs(at - own), a, others[own])
            for at, a in enumerate(ones)
            for middle in [at * len(others) // len(ones)]
            for own in range(max(0, middle - _REACH), min(len(others), middle + _REACH))
            if (score := self._likeness(a, others[own])) >= _ALIKE
        ]
        chosen: Pairs = []
        for _, _, a, b in sorted(scores):
            at = bisect_left(chosen, (a, -1))
            if (not at or chosen[at - 1][1] < b) and (at == len(chosen) or (chosen[at][0] > a and chosen[at][1] > b)):
                chosen.insert(at, (a, b))
        return chosen

    def counterpart(self, at: int) -> Built | None:
        """Today's block for one of the editor's, or for the nearest before it."""
        known = self._stays | self._moves
        return next((self._today[known[b]] for b in range(at, -1, -1) if known.get(b) in self._today), None)

    def edits(self) -> list[Edit]:
        """In the order of the edited file, with each deletion where the block stood."""
        edits: list[Edit] = []
        kept, next_base = {*self._stays.values(), *self._moves.values()}, 0
        after: Built | None = None
        for b, new in enumerate(self._theirs):
            a = self._stays.get(b, self._moves.get(b, _NEW))
            if b in self._stays:
                edits += [
                    edit for at in range(next_base, self._stays[b]) if at not in kept for edit in self._deleted(at)
                ]
                next_base = self._stays[b] + 1
            settled = self._settled.get(b)
            is_placed = b not in self._stays and not (settled and (a != _NEW or self._new_today[_wording(new.print)]))
            if is_placed or (a != _NEW and new.print != self._base[a] and not (settled and settled.print == new.print)):
                edits += self._changed(a, new, after, is_placed, settled)
            if not is_placed:
                after = self._same.get(a) or settled or self._today.get(a) or after
        return edits + [
            edit for at in range(next_base, len(self._base)) if at not in kept for edit in self._deleted(at)
        ]

    def _changed(
        self, a: int, new: Edited, after: Built | None, is_placed: bool, settled: Built | None
    ) -> Iterator[Edit]:
        if a == _NEW:
            yield Edit(None, new, after=after, is_placed=True)
            return
        edit = Edit(self._today.get(a), new, self._base[a], after, is_placed)
        if a not in self._same:
            if edit.is_relabelling or (settled and _are_own_figures(new.print, self._base[a], settled.print)):
                return
            edit.refuse(CONFLICT if edit.old else "The case no longer has this paragraph.")
        yield edit

    def _deleted(self, a: int) -> Iterator[Edit]:
        if a in self._same:
            yield Edit(self._same[a], None, self._base[a])
        elif (old := self._today.get(a)) and old not in self._settled_blocks:
            yield Edit(old, None, self._base[a], refusal=CONFLICT)

    @cached_property
    def _settled_blocks(self) -> set[Built]:
        return set(self._settled.values())


def _are_own_figures(theirs: Fingerprint, base: Fingerprint, ours: Fingerprint) -> bool:
    """The editor's figures differ from today's only because the case has moved on."""
    return all(each in base.figures or each == own for each, own in zip(theirs.figures, ours.figures, strict=True))
