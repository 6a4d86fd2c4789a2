"""The editor's pieces as Markdown for one text, in which each live figure needs a name that the text knows."""

import re
from collections.abc import Iterable, Sequence

from reportgen.case.rewordings import Standard
from reportgen.document.origins.pieces import Piece
from reportgen.document.origins.source import Source
from reportgen.document.origins.tracing import slot_call
from reportgen.document.origins.writing import Part, Writer
from reportgen.workflow.merging.words import original
from reportgen.writers.word.baseline import target_of

_SLOT = re.compile(r'\{\{ (?:figure\(\d+\)|text\("[^"]*"\)) \}\}')


def slots_in(standard: Standard) -> list[str]:
    return _SLOT.findall(standard.words)


class EditWriter(Writer):
    """`rests_on` is a rewording's standard paragraphs, and grows with those that it takes figures from."""

    def __init__(self, source: Source | None, rests_on: list[Standard] | None, scenario: str | None) -> None:
        self._source, self._rests_on, self._scenario = source, rests_on, scenario

    def note(self, piece: Piece) -> str:
        if (old := original(piece)) and self._source and old.source is self._source and self._source.note_of(old):
            return self._source.typed(old.start, old.end)
        return super().note(piece)

    def live(self, piece: Piece) -> str | None:
        assert piece.live
        if (standard := piece.live.standard) is None:
            return piece.live.written
        if self._rests_on is None:
            return self._by_name(piece)
        if standard not in self._rests_on:
            self._rests_on.append(standard)
        earlier = self._rests_on[: self._rests_on.index(standard)]
        return slot_call(piece, piece.live.number + sum(len(slots_in(each)) for each in earlier))

    def _by_name(self, piece: Piece) -> str | None:
        """A figure of the standard text, in the user's own. Its unit follows as typed text."""
        address = piece.element.get("data-live", "") if piece.element is not None else ""
        scenario, _, name = address.partition("/")
        if piece.kind != "figure" or not name.isidentifier():
            return None
        start = "" if scenario == self._scenario else f'scenario("{scenario}").'
        return f"{{{{ {start}{name} }}}}"

    def join(self, parts: Iterable[Part], is_mid_line: bool = False) -> str:
        return super().join(self._named(list(parts)), is_mid_line)

    def _named(self, parts: Sequence[Part]) -> Iterable[Part]:
        for at, part in enumerate(parts):
            before = parts[at - 1] if at else None
            is_named = isinstance(before, Piece) and before.live and before.live.standard and self._rests_on is None
            if isinstance(part, str):
                yield part
            elif part.kind == "reference" and not (part.live and self.live(part)):
                yield f'{{{{ ref("{target_of(part)}") }}}}'
            elif not (is_named and isinstance(before, Piece) and self._by_name(before) and part.text.strip() == "%"):
                yield part
