"""The user's own text: `text/NAME.LANGUAGE.md`, with optional settings between two `+++` lines."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, Self

from pydantic import model_validator

from reportgen import limits
from reportgen.case.facts import Kind
from reportgen.case.folder import Folder
from reportgen.case.images import load_picture, pictures_named
from reportgen.case.parsing import validate
from reportgen.case.rewordings import check_edits
from reportgen.case.toml_file import parse_toml
from reportgen.errors import InputError, Problems, refusal
from reportgen.model.values import Model, language_code
from reportgen.patterns import deferred

_NAME = deferred(r"text/(?P<name>[\w-]+)\.(?P<language>[a-z]{2,3})\.md(\.txt)?", re.IGNORECASE)
_README = deferred(
    r"(read.?me|les.?meg|läs.?mig|lestu.?mig|notes?|notater|anteckningar|to.?do|licen[cs]e|changelog)([-_. ].*)?",
    re.IGNORECASE,
)
_SETTINGS = deferred(r"\s*\+\+\+ *\n(.*?)^\+\+\+ *$\n?", re.DOTALL | re.MULTILINE)
_TYPED = "Typed, and equal to these when the text was imported:"


class Placement(Model):
    section: str | None = None
    action: Literal["append", "prepend", "replace"] = "append"
    title: str | None = None
    after: str | None = None
    before: str | None = None
    kinds: tuple[Kind, ...] = ()

    @model_validator(mode="after")
    def _one_anchor(self) -> Self:
        if self.after and self.before:
            raise ValueError("give after or before, not both.")
        return self


@dataclass(frozen=True)
class TextFile:
    file: str
    name: str
    language: str
    placement: Placement
    body: str
    first_line: int

    @property
    def section(self) -> str:
        return self.placement.section or self.name


def note_on_typed(equal: Mapping[str, str]) -> str:
    """For the end of an imported text, so that `check` knows those figures when the case's have moved on."""
    return f"<!-- {_TYPED} {'; '.join(f'{number} = {name}' for number, name in equal.items())} -->"


def typed_when_imported(body: str) -> dict[str, str]:
    listed = body.partition(f"<!-- {_TYPED}")[2].partition("-->")[0]
    return dict(re.findall(r"([-−–\d.,]+) = ([\w.]+)", listed))


def is_readme(file: str) -> bool:
    """Notes to colleagues, which are no text of the documents wherever they lie."""
    return bool(_README.fullmatch(file.rpartition("/")[2]))


def load_texts(folder: Folder, languages: list[str], problems: Problems) -> tuple[TextFile, ...]:
    files = [name for name in folder.names("text/**/*") if re.search(r"\.(md|markdown|txt)$", name, re.IGNORECASE)]
    files = [name for name in files if _NAME.fullmatch(name) or not is_readme(name)]
    if len(files) > limits.TEXT_FILES:
        raise refusal("text/", f"over the limit of {limits.TEXT_FILES} files. Join some of them.")
    check_edits(folder, problems)
    texts: dict[tuple[str, str], TextFile] = {}
    for file in files:
        with problems.gathering():
            text = _load(folder, file, languages)
            if (twin := texts.setdefault((text.name, text.language), text)) is not text:
                problems.add(file, f"{twin.file} is the same text in the same language. Keep one.")
    return tuple(texts.values())


def _load(folder: Folder, file: str, languages: list[str]) -> TextFile:
    named = _NAME.fullmatch(file)
    if not named or language_code(named["language"]) not in languages:
        raise refusal(
            file, f"name the file text/SECTION.LANGUAGE.md, with one of the languages {', '.join(languages)}."
        )
    body, first_line, placement = folder.read_text(file, file), 1, Placement()
    if settings := _SETTINGS.match(body):
        raw, places = parse_toml(settings[1], file, body[: settings.start(1)].count("\n") + 1)
        placement = validate(Placement, raw, places)
        body, first_line = body[settings.end() :], settings[0].count("\n") + 1
    elif re.match(r"\s*(\+\+\+|---\s*\n\w+ *[:=])", body):
        raise refusal(f"{file}:1", 'put the settings between two lines of +++, and write each as key = "value".')
    for picture in pictures_named(body):
        with suppress(InputError):  # read now for its checksum; a fault is reported with its line when it is shown
            load_picture(folder, picture, file)
    return TextFile(file, named["name"].lower(), language_code(named["language"]), placement, body, first_line)
