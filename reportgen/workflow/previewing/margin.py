"""The notes beside a document: what feeds each part, which file to create, and the findings about it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from reportgen.case.case import Case
from reportgen.case.facts import MULTILINGUAL
from reportgen.case.texts import TextFile
from reportgen.document.compose import standard_sections
from reportgen.document.origins.tracing import places_of
from reportgen.document.own_text.edits import chosen_texts
from reportgen.document.slugs import slug
from reportgen.document.tree import Document, Element
from reportgen.findings import Finding
from reportgen.model.values import KeyPath
from reportgen.workflow.previewing.feeds import Feed, Feeds

_PLACE = re.compile(r"(?P<file>.*?)(?::(?P<line>\d+))?(?:, .*)?", re.DOTALL)
# These have no standard text, so they are missing from a document until the user writes them.
_LEFT_TO_THE_USER = {
    "decision": ("background", "legal-basis", "consequences"),
    "consultation": ("background", "legal-basis", "consequences"),
    "annex": ("background",),
    "report": ("background",),
}
# Findings whose place in case.toml does not tell the section that they are about.
_SECTION_OF = {
    "missing-legal-basis": "decision",
    "missing-appeal": "appeal",
    "missing-signatory": "signature",
    "peer-criteria": "peer-group",
}


@dataclass
class Note:
    beside: Element
    feed: Feed = field(default_factory=Feed)
    # Places in the user's texts.
    written: list[str] = field(default_factory=list)
    to_create: str | None = None
    # Files that would add a section which the document lacks.
    unwritten: list[str] = field(default_factory=list)
    # Each with its number in the list of findings.
    findings: list[tuple[int, Finding]] = field(default_factory=list)


def _file_and_line(place: str) -> tuple[str, int]:
    """Also of a place such as "peers.csv, row 6 (Orange)", which has no line."""
    found = _PLACE.fullmatch(place)
    assert found
    return found["file"], int(found["line"] or 1)


def _name(each: Element) -> str:
    """Without what makes a repeated id unique."""
    return str(each.get("id", "")).partition("--")[0]


class Margin:
    def __init__(self, case: Case, document: Document, feeds: Feeds) -> None:
        self._case, self._feeds, self._body, self._kind = case, feeds, document.body, document.kind
        self._language = document.language.code
        self._texts = {text.file: text for text in case.texts}
        self._chosen = chosen_texts(case, self._language, document.kind)
        self._origins = {each: _file_and_line(place) for each, place in places_of(document).items()}
        header = self._body.find("header")
        self._top = Note(self._body.find("main") if header is None else header, feeds.of_heading())
        self._top.unwritten = list(self._unwritten())
        self._notes = {self._top.beside: self._top}
        for each in self._body.iter("section", "figure"):
            self._notes[each] = self._of_section(each) if each.tag == "section" else self._of_exhibit(each)
        self._add_other_texts()

    def notes(self, findings: Sequence[Finding]) -> list[Note]:
        for number, finding in enumerate(findings, 1):
            self._concerned(finding).findings.append((number, finding))
        return list(self._notes.values())

    def _add_other_texts(self) -> None:
        """Sentences of case.toml and rewordings. A part names the first line that it has from each such file."""
        for block, (file, line) in sorted(self._origins.items(), key=lambda each: each[1]):
            note = next((self._notes[each] for each in block.iterancestors() if each in self._notes), None)
            is_new = note and file not in self._texts and not any(each.startswith(f"{file}:") for each in note.written)
            if note and is_new and f"{file}:{line}" not in (self._case.places(*key) for key in note.feed.keys):
                note.written.append(f"{file}:{line}")

    def _unwritten(self) -> Iterator[str]:
        dropped = {slug(each.removeprefix(f"{self._kind}.")) for each in self._case.spec.sections.drop}
        taken = {*dropped, *map(_name, self._body.iter("section")), *(text.name for text in self._case.texts)}
        for name in _LEFT_TO_THE_USER.get(self._kind, ()):
            if name not in taken:
                yield f"text/{name}.{self._language}.md"

    def _of_section(self, section: Element) -> Note:
        name, language, chosen = _name(section), self._language, self._chosen
        if MULTILINGUAL in self._body.classes and (tag := section.xpath("string(ancestor::*[@lang][1]/@lang)")):
            name, language = name.removesuffix(f"-{tag}"), tag.partition("-")[0]
            chosen = chosen_texts(self._case, language, self._kind)
        language = "en" if name == "abstract" else language
        if texts := [text for text in chosen if slug(text.section) == name]:
            untranslated = (f"text/{text.name}.{language}.md" for text in texts if text.language != language)
            written = [f"{text.file}:{text.first_line}" for text in texts]
            return Note(section, self._feeds.of_section(name), written, next(untranslated, None))
        if (origin := self._origins.get(section[0]) if len(section) else None) and origin[0] in self._texts:
            return Note(section, written=["{}:{}".format(*origin)])
        feed = self._feeds.of_section(name)
        return Note(section, feed, to_create=self._new_text(name, language) if self._is_standard(name, feed) else None)

    def _is_standard(self, name: str, feed: Feed) -> bool:
        return name != "contents" and (name in standard_sections() or bool(feed.keys))

    def _new_text(self, section: str, language: str) -> str | None:
        """None where a text of that name is there already, for another section or kind."""
        is_taken = any(slug(text.name) == section for text in self._case.texts)
        return None if is_taken else f"text/{section}.{language}.md"

    def _of_exhibit(self, figure: Element) -> Note:
        standard = self._feeds.of_exhibit(_name(figure))
        if not (origin := self._origins.get(figure)) or origin[0] not in self._texts:
            return Note(figure, standard)
        named = self._feeds.of_call(_block_at(self._texts[origin[0]], origin[1]))
        is_named = any(key[0] in ("tables", "series") for key in named.keys)
        return Note(figure, named if is_named or not standard.places else standard, ["{}:{}".format(*origin)])

    def _concerned(self, finding: Finding) -> Note:
        """The top of the document stands in where the finding is about nothing in it."""
        file, line = _file_and_line(finding.place)
        if file in self._texts:
            whole = self._by_id(slug(self._texts[file].section)) if finding.place == file else None
            return whole or self._in_text(self._texts[file], line) or self._top
        if note := self._by_id(_SECTION_OF.get(finding.code, "")):
            return note
        keys = self._keys_at(finding.place, file, line)
        if note := self._of_quantity(keys):
            return note
        if blocks := [each for each, origin in self._origins.items() if origin == (file, line)]:
            return self._by_block(blocks[-1])
        if keys:
            return self._by_keys(keys) or self._top
        if self._case.peers and file == self._case.peers.file:
            return self._by_id("table-peers") or self._by_id("peer-group") or self._by_file(file) or self._top
        return self._by_file(file) or self._top

    def _by_id(self, name: str) -> Note | None:
        return next((note for each, note in self._notes.items() if name and _name(each) == name), None)

    def _by_file(self, file: str) -> Note | None:
        fed = [note for note in self._notes.values() if file in note.feed.places]
        return min(fed, key=lambda note: note.beside.tag != "figure", default=None)

    def _in_text(self, text: TextFile, line: int) -> Note | None:
        """Beside its block. A version in another language has only the section in common with what is shown."""
        starts = [(own, each) for each, (file, own) in self._origins.items() if file == text.file and own <= line]
        if not starts:
            return self._by_id(slug(text.section))
        return self._by_block(max(starts, key=lambda start: start[0])[1])

    def _by_block(self, block: Element) -> Note:
        while block.getparent().tag not in ("section", "main", "body"):
            block = block.getparent()
        is_heading = block.getprevious() is None and block.getparent().tag == "section"
        beside = block.getparent() if is_heading else block
        return self._notes.setdefault(beside, Note(beside))

    def _keys_at(self, place: str, file: str, line: int) -> list[KeyPath]:
        places = self._case.places
        tried = [key for key, option in places.overridden.items() if option == place]
        return tried or [key for key, own in places.lines.items() if file == places.file and own == line]

    def _of_quantity(self, keys: Sequence[KeyPath]) -> Note | None:
        for key in keys:
            depth = {"parameters": 1, "workings": 1, "scenarios": 2}.get(str(key[0]))
            if depth and key[depth:] and (note := self._by_id(slug(key[depth]))):
                return note
        return None

    def _by_keys(self, keys: Sequence[KeyPath]) -> Note | None:
        """The part that is fed by the nearest table around one of the keys."""

        def nearness(note: Note) -> tuple[int, int]:
            around = [len(own) for own in note.feed.keys if any(key[: len(own)] == own for key in keys)]
            return max(around, default=0), -len(note.feed.keys)

        nearest = max(self._notes.values(), key=nearness)
        return nearest if nearness(nearest)[0] else None


def _block_at(text: TextFile, line: int) -> str:
    rest = "\n".join(text.body.split("\n")[line - text.first_line :])
    return re.split(r"\n\s*\n", rest, maxsplit=1)[0]
