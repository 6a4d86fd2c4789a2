"""The case's files as they will be, while the edits are gathered."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import tomlkit

from reportgen.case.case import Case
from reportgen.case.rewordings import Quotation, Rewording, Standard, load_rewordings, rewordings_file
from reportgen.case.toml_file import with_plain_spaces
from reportgen.document.origins.pieces import Piece
from reportgen.document.origins.source import Source
from reportgen.document.own_text.sentences import holds_markdown
from reportgen.model.values import KeyPath
from reportgen.reading.files import decode
from reportgen.workflow.merging.markdown import EditWriter
from reportgen.workflow.merging.splices import Splices

_HEAD = (
    "# This case's own wording of the standard text, as reportgen merge has stored it. Delete an entry to undo it.\n"
    "# figure(1) is the first figure of the standard paragraph, and follows the case.\n"
)


@dataclass
class NewRewording:
    """`rests_on` starts with the paragraph that it replaces, if it replaces one."""

    keys: dict[str, Any]
    rests_on: list[Standard] = field(default_factory=list)


class Drafts:
    """`scenario` is the case's only one, if it has but one."""

    def __init__(self, case: Case, kind: str, language: str, scenario: str | None, moved: set[Piece]) -> None:
        self._case, self.kind, self.language, self._scenario, self._moved = case, kind, language, scenario, moved
        self.rewordings_file = rewordings_file(language)
        self._rewordings = load_rewordings(case.folder, language)[0]
        self._rests_on = [each.rests_on for each in self._rewordings]
        self._splices: dict[Source, Splices] = {}
        self.new_rewordings: list[NewRewording] = []
        self.new_texts: dict[str, str] = {}
        self.dropped: list[str] = []

    def splices(self, source: Source) -> Splices:
        return self._splices.setdefault(source, Splices(source, self._moved))

    def is_rewording(self, source: Source) -> bool:
        return source.file == self.rewordings_file

    def writer(
        self, source: Source | None = None, rests_on: list[Standard] | None = None, keeps_notes: bool = True
    ) -> EditWriter:
        if source and self.is_rewording(source):
            rests_on = self._rests_on[int(source.key[0])]
        return EditWriter(source if keeps_notes else None, rests_on, self._scenario)

    def add_rewording(self, standard: Standard, is_after: bool = False, **keys: Any) -> NewRewording:
        place = {"after" if is_after else "standard": standard.words, "position": standard.position}
        place |= {} if is_after else {"among": standard.among}
        made = NewRewording(
            {"kind": self.kind, "section": standard.section, **place, **keys}, [] if is_after else [standard]
        )
        self.new_rewordings.append(made)
        return made

    def edited_parts(self) -> Iterator[tuple[str, KeyPath]]:
        """Each file, with the key in case.toml or the section among the rewordings."""
        for source in self._splices:
            is_rewording = self.is_rewording(source)
            yield source.file, (self._rewordings[int(source.key[0])].section,) if is_rewording else source.key
        yield from ((self.rewordings_file, (each.keys["section"],)) for each in self.new_rewordings)

    def files(self) -> dict[str, bytes]:
        case_file, texts = self._case.path.name, dict(self.new_texts)
        strings = {source.key: _string(each) for source, each in self._splices.items() if source.file == case_file}
        reworded = {
            int(source.key[0]): each.text() for source, each in self._splices.items() if self.is_rewording(source)
        }
        for source, splices in self._splices.items():
            if not source.key:
                whole = self._read(source.file)
                ending = source.text[len(source.text.rstrip("\n")) :]
                texts[source.file] = whole[: len(whole) - len(source.text)] + splices.text().rstrip("\n") + ending
        if strings or self.dropped:
            texts[case_file] = _with_strings(self._read(case_file), strings, self.dropped)
        if reworded or self.new_rewordings:
            texts[self.rewordings_file] = self._with_rewordings(reworded)
        return {name: as_saved(self._case, name, text) for name, text in texts.items() if text != self._read(name)}

    def _read(self, name: str) -> str:
        return read_if_there(self._case, name)

    def _with_rewordings(self, reworded: dict[int, str]) -> str:
        document = tomlkit.parse(with_plain_spaces(self._read(self.rewordings_file)) or _HEAD)
        entries = document.setdefault("paragraphs", tomlkit.aot())
        for at in sorted(reworded, reverse=True):
            if not reworded[at].strip() and self._rewordings[at].after is not None:
                del entries[at]
                continue
            entries[at]["text"] = toml_string(reworded[at].strip("\n"))
            if self._rests_on[at] != self._rewordings[at].rests_on:
                entries[at]["draws_on"] = _quotations(self._rests_on[at][self._rewordings[at].after is None :])
        for each in self.new_rewordings:
            keys = Rewording(**each.keys).model_dump(exclude_defaults=True)
            quoted = each.rests_on["standard" in keys :]
            entries.append(toml_table(keys | ({"draws_on": _quotations(quoted)} if quoted else {})))
        return tomlkit.dumps(document)


def read_if_there(case: Case, name: str) -> str:
    is_there = name in case.checksums or case.folder.names(name)
    return case.folder.read_text(name, name) if is_there else ""


def as_saved(case: Case, name: str, text: str) -> bytes:
    """With the line ends and the encoding that the file has, where that can hold the text."""
    if not read_if_there(case, name):
        return text.encode()
    before = case.folder.read(name, name)
    encoding = decode(before, name)[1]
    text = text.replace("\n", "\r\n") if "\r\n" in before.decode(encoding) else text
    try:
        content = text.encode(encoding)
        return content if decode(content, name)[0] == decode(text.encode(), name)[0] else text.encode()
    except UnicodeEncodeError:
        return text.encode()


def toml_string(text: str, is_long: bool = False) -> Any:
    if "\n" not in text and not is_long:
        is_literal = ('"' in text or "\\" in text) and "'" not in text and text.isprintable()
        return tomlkit.string(text, literal=is_literal)
    written = tomlkit.string(text, multiline=True).as_string()
    return tomlkit.value(f'"""\n{written[3:]}')


def toml_table(keys: dict[str, Any]) -> Any:
    table = tomlkit.table()
    for key, value in keys.items():
        table[key] = (
            toml_string(value) if isinstance(value, str) else _inline(value) if isinstance(value, dict) else value
        )
    table.trivia.indent = "\n"
    return table


def _inline(keys: dict[str, Any]) -> Any:
    (table := tomlkit.inline_table()).update(keys)
    return table


def _quotations(standards: Sequence[Standard]) -> Any:
    entries = tomlkit.array()
    for section, words, position, among in standards:
        quotation = Quotation(section=section, standard=words, position=position, among=among)
        entries.append(_inline(quotation.model_dump(exclude_defaults=True)))
    return entries.multiline(True)


def _string(splices: Splices) -> str:
    """A text of case.toml is read as Markdown only where it plainly is, and otherwise its backslashes would show."""
    plain = splices.text(lambda text: re.sub(r"\\([!-/:-@[-`{-~])", r"\1", text))
    is_plain = splices.source.holds == "words" or not holds_markdown(re.sub(r"\{\{.*?\}\}", "0", plain))
    text = plain if is_plain else splices.text()
    return text.rstrip("\n") + splices.source.text[len(splices.source.text.rstrip("\n")) :]


def _with_strings(content: str, strings: dict[KeyPath, str], dropped: Sequence[str]) -> str:
    document = tomlkit.parse(with_plain_spaces(content))
    for path, text in strings.items():
        holder: Any = document
        for step in path[:-1]:
            holder = holder[step]
        holder[path[-1]] = toml_string(text, holder[path[-1]].as_string().startswith(('"""\n', "'''\n")))
    if dropped:
        document.setdefault("sections", tomlkit.table()).setdefault("drop", tomlkit.array()).extend(dropped)
    return tomlkit.dumps(document)
