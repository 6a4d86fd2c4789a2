"""A Word file (.docx) becomes the blocks and runs of `model`.

The XML is read directly. python-docx has no footnotes, fields, equations or tracked changes, and sets no limits.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from reportgen.reading.files import read_bytes
from reportgen.reading.word.model import (
    Block,
    Comment,
    Foreign,
    Mark,
    Note,
    Run,
    Text,
    WordFile,
    flattened,
    paragraphs_of,
)
from reportgen.reading.word.numbering import Numbering
from reportgen.reading.word.package import Package, Relation, W, Xml
from reportgen.reading.word.story import Shared, Story
from reportgen.reading.word.styles import Styles

_LONGEST_ANCHOR = 300


def read_word_file(path: Path) -> WordFile:
    return read_word(read_bytes(path, path.name), path.name)


def read_word(content: bytes, name: str) -> WordFile:
    """`name` is how messages name the file."""
    return _Reader(Package(content, name)).read()


class _Reader:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._main, self._root = package.main()
        styles = Styles(self._part("styles"))
        self._shared = Shared(package, styles, Numbering(self._part("numbering"), styles))
        self._notes = {kind: self._entries(kind) for kind in ("footnote", "endnote")}

    def _part(self, kind: str) -> Xml | None:
        return next(map(self._package.xml, self._package.related(self._main, kind)), None)

    def _entries(self, kind: str) -> dict[str, tuple[Xml, dict[str, Relation]]]:
        return {
            entry.get(f"{W}id", ""): (entry, relations)
            for part in self._package.related(self._main, f"{kind}s")
            for relations in [self._package.relations(part)]
            for entry in self._package.xml(part)
        }

    def _note(self, kind: str, identifier: str) -> Run:
        # Taken out, so that many calls of one long note cannot multiply it.
        if (found := self._notes[kind].pop(identifier, None)) is None:
            return Foreign(f"a {kind} whose text is missing")
        blocks = Story(self._shared, found[1]).blocks(found[0])
        return Note("footnote" if kind == "footnote" else "endnote", identifier, blocks)

    def _plain(self, holder: Xml) -> str:
        """The text of what stands beside the document, which must not count in its lists or its changes."""
        aside = Shared(self._package, self._shared.styles, Numbering(None, self._shared.styles))
        return "\n".join(filter(None, (each.text.strip() for each in paragraphs_of(Story(aside, {}).blocks(holder)))))

    def read(self) -> WordFile:
        package, shared = self._package, self._shared
        if (body := self._root.find(f"{W}body")) is None:
            raise package.damaged()
        blocks = Story(shared, package.relations(self._main), self._note).blocks(body)
        anchors = _anchors(blocks)
        comments = (
            Comment(key, entry.get(f"{W}author", ""), self._plain(entry), anchors.get(key, "").strip())
            for key, (entry, _) in self._entries("comment").items()
        )
        margins = (self._plain(package.xml(part)) for part in package.related(self._main, "header", "footer"))
        return WordFile(
            blocks,
            tuple(comments),
            tuple(shared.changes),
            next((tag for tag, _ in shared.languages.most_common(1)), ""),
            tuple(dict.fromkeys(filter(None, margins))),
            tuple(shared.hidden),
            dict(self._properties()),
            tuple(map(package.media, package.related(self._main, "customXml"))),
        )

    def _properties(self) -> Iterator[tuple[str, str]]:
        for part in self._package.related("", "custom-properties", "customProperties"):
            for each in self._package.xml(part):
                yield each.get("name", ""), "".join(text for value in each for text in value.itertext())
        if (settings := self._part("settings")) is not None:
            yield from ((each.get(f"{W}name", ""), each.get(f"{W}val", "")) for each in settings.iter(f"{W}docVar"))


def _all_runs(blocks: Iterable[Block]) -> Iterator[Run]:
    for paragraph in paragraphs_of(blocks):
        for run in flattened(paragraph.runs):
            yield from _all_runs(run.blocks) if isinstance(run, Note | Foreign) else [run]
        yield Text(" ")


def _anchors(blocks: Iterable[Block]) -> dict[str, str]:
    """The start of the text that each comment is about."""
    anchors: dict[str, str] = {}
    unended: set[str] = set()
    for run in _all_runs(blocks):
        if isinstance(run, Mark) and run.kind == "comment":
            (unended.add if run.is_start else unended.discard)(run.name)
        elif isinstance(run, Text) and run.text and unended:
            anchors |= {key: (anchors.get(key, "") + run.text[:_LONGEST_ANCHOR])[:_LONGEST_ANCHOR] for key in unended}
            unended = {key for key in unended if len(anchors[key]) < _LONGEST_ANCHOR}
    return anchors
