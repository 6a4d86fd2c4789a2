"""Which text each block of a document came from: a Markdown file, `case.toml`, a rewording or the standard text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from reportgen.case.rewordings import Standard
from reportgen.document.origins.blocks import Block, Element, blocks_of, name_of
from reportgen.document.origins.pieces import FilledIn, Piece, every, readable, splitter
from reportgen.document.origins.source import Extent, Source
from reportgen.document.origins.strings import Strings
from reportgen.document.origins.trace import ShownText, Trace
from reportgen.document.origins.writing import Writer
from reportgen.document.tree import Document
from reportgen.language.formats import Formats


@dataclass(eq=False)
class Origin:
    """A block of a Markdown file or of a rewording has a `source`, and an `extent` in it if it was typed there.

    Any other is `standard`, though its pieces may hold the user's own text.
    """

    block: Block
    section: str
    pieces: list[Piece] = field(default_factory=list)
    source: Source | None = None
    extent: Extent | None = None
    rewording: int | None = None
    standard: Standard | None = None
    # The lines that call for the table, chart, picture or formula that it is part of.
    call: Extent | None = None

    @property
    def own(self) -> Piece | None:
        """A text of `case.toml` that is all that the block says."""
        return self.pieces[0] if len(self.pieces) == 1 and self.pieces[0].kind == "own" else None


class Origins:
    def __init__(self, body: Element, trace: Trace, formats: Formats) -> None:
        self._trace, self.splitter = trace, splitter(formats)
        self._strings = Strings(trace, self.splitter)
        self.blocks = [Origin(block, block.section) for block in blocks_of(body)]
        self.strings: dict[Piece, tuple[Source, Extent | None]] = {}
        self._in_texts: list[tuple[Source, list[Origin]]] = []
        by_element = {each.block.element: each for each in self.blocks}
        for shown in trace.texts:
            self._claim(shown, [by_element[each] for each in shown.elements if each in by_element])
        for origin in self.blocks:
            if not origin.source or origin.rewording is not None or _can_be_reworded(origin):
                named = re.findall(r'text\("([^"]+)"\)', origin.source.text) if origin.source else None
                origin.pieces = self._strings.framed(self.splitter.split(origin.block.runs), named)

    def _claim(self, shown: ShownText, origins: list[Origin]) -> None:
        text, key = shown.text, () if shown.rewording is None else (shown.rewording,)
        source = Source(text.body, text.file, text.first_line, text.language, shown.names, key=key)
        for origin in origins:
            origin.source, origin.rewording = source, shown.rewording
        self._in_texts.append((source, origins))

    def name_standards(self) -> None:
        """Gives each standard paragraph the words by which a rewording knows it, and numbers its figures."""
        ours = [each for each in self.blocks if _can_be_reworded(each)]
        words = {}
        for origin in ours:
            for number, piece in enumerate(slots(origin.pieces), 1):
                piece.live = FilledIn(slot_call(piece, number), number=number, pieces=[piece])
            words[origin] = (origin.section, Writer().text(origin.pieces))
        among, seen = Counter(words.values()), Counter[tuple[str, str]]()
        for origin, key in words.items():
            seen[key] += 1
            origin.standard = self._trace.standards.get(origin.block.element) or Standard(*key, seen[key], among[key])
            for piece in slots(origin.pieces):
                assert piece.live
                piece.live.standard = origin.standard

    def place(self) -> None:
        """Finds each of the user's blocks in its text."""
        for source, origins in self._in_texts:
            at, called = 0, dict[Element, Extent]()
            for origin in origins:
                if (exhibit := origin.block.exhibit) is not None and exhibit not in called:
                    start = source.opening(at)
                    if (end := source.exhibit_at(start)) is not None:
                        called[exhibit], at = Extent(start, end, (start, start)), end
                origin.pieces = origin.pieces or self.splitter.split(origin.block.runs)
                origin.call = called.get(exhibit)
                if not origin.call and origin.block.role != "caption":
                    origin.extent = source.locate(origin.pieces, origin.block.role, at)
                    at = origin.extent.end if origin.extent else at
        self.strings = self._strings.place()

    def place_of(self, origin: Origin) -> str | None:
        """The file and line, as in "text/gearing.en.md:3". None for a block that is all ours."""
        source, extent = origin.source, origin.extent or origin.call
        if not source and (own := next((each for each in every(origin.pieces) if each.kind == "own"), None)):
            source, extent = self.strings[own]
        if not source:
            return None
        is_counted = extent and origin.rewording is None
        return f"{source.file}:{source.line(extent.start) if extent and is_counted else source.first_line}"


def origins_of(document: Document) -> Origins:
    origins = Origins(document.body, document.trace, document.language.formats)
    origins.place()
    return origins


def places_of(document: Document) -> dict[Element, str]:
    """The file and line of each of the user's blocks, and of each exhibit that a text calls for."""
    origins, places = origins_of(document), {}
    for origin in reversed(origins.blocks):
        if place := origins.place_of(origin):
            places[origin.block.element] = place
            if origin.source and (exhibit := origin.block.exhibit) is not None and (origin.call or origin.extent):
                places[exhibit] = place
    return places


def _can_be_reworded(origin: Origin) -> bool:
    block = origin.block
    is_made = block.exhibit is not None and origin.rewording is None
    return block.role not in ("row", "formula", "picture") and (not origin.source or is_made)


def slots(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """What a rewording takes from the standard paragraph as it is on the day."""
    for piece in pieces:
        if piece.kind == "note":
            yield from slots(piece.inner)
        elif piece.kind != "text":
            yield piece


def slot_call(piece: Piece, number: int) -> str:
    return f'{{{{ text("{piece.text}") }}}}' if piece.kind == "own" else f"{{{{ figure({number}) }}}}"


class Anchors:
    """Names blocks in their order, so that a new paragraph can say which one it stands after."""

    def __init__(self) -> None:
        self._seen: Counter[tuple[str, str]] = Counter()
        self._exhibits: dict[Element, Standard] = {}

    def of(self, origin: Origin) -> Standard:
        block = origin.block
        if (exhibit := block.exhibit) is not None:
            if exhibit not in self._exhibits:
                self._exhibits[exhibit] = self.next(origin.section, name_of(exhibit) or "exhibit")
            return self._exhibits[exhibit]
        if block.role == "heading" and name_of(block.element.getparent()):
            return Standard(origin.section, "")
        if origin.own:
            return self.next(origin.section, origin.own.text.partition(" ")[0])
        return origin.standard or self.next(origin.section, origin.source.file if origin.source else "")

    def next(self, section: str, name: str) -> Standard:
        self._seen[section, name] += 1
        return Standard(section, name, self._seen[section, name])


def opening_words(pieces: Iterable[Piece], most: int = 60) -> str:
    text = readable(pieces)
    return text if len(text) <= most else f"{text[:most].rsplit(' ', 1)[0]} ..."
