"""What `merge` keeps in the folder `edits/`: the case's rewordings of the standard text, and what is still open."""

from typing import Annotated, NamedTuple, Self, TypeVar

from pydantic import Field, StrictInt, model_validator

from reportgen.case.facts import Kind
from reportgen.case.folder import Folder
from reportgen.case.parsing import validate
from reportgen.case.toml_file import Places, parse_toml
from reportgen.errors import Problems, refusal
from reportgen.model.values import Model
from reportgen.patterns import deferred

FOLDER = "edits"
OPEN_FILE = f"{FOLDER}/open.toml"
_NAME = deferred(rf"{FOLDER}/rewordings\.(?P<language>[a-z]{{2,3}})\.toml")
_Count = Annotated[StrictInt, Field(ge=1)]
_File = TypeVar("_File", bound=Model)


class Standard(NamedTuple):
    """A standard paragraph, known by its words. It is at `position` `among` those alike in its section."""

    section: str
    words: str
    position: int = 1
    among: int = 1


class Quotation(Model):
    section: str = ""
    standard: str
    position: _Count = 1
    among: _Count = 1


class Rewording(Model):
    """It replaces `standard`, or else is new and stands `after` a block. An empty text deletes the paragraph."""

    kind: Kind
    section: str = ""
    standard: str | None = None
    after: str | None = None
    position: _Count = 1
    among: _Count = 1
    text: str
    # How deep a new item lies in its list.
    level: _Count = 1
    # Other standard paragraphs that it takes words or figures from.
    draws_on: tuple[Quotation, ...] = ()
    # The way that each of its figures had moved since last time.
    facts: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.standard is None) == (self.after is None):
            raise ValueError("give standard or after, and not both.")
        return self

    @property
    def replaced(self) -> Standard | None:
        return None if self.standard is None else Standard(self.section, self.standard, self.position, self.among)

    @property
    def rests_on(self) -> list[Standard]:
        """Their figures are numbered in this order."""
        quoted = [Standard(each.section, each.standard, each.position, each.among) for each in self.draws_on]
        return [self.replaced, *quoted] if self.replaced else quoted


class Rewordings(Model):
    paragraphs: tuple[Rewording, ...] = ()


class NotTaken(Model):
    """An edit that `merge` could not take, with the editor's text."""

    place: str
    section: str = ""
    why: str
    ours: str = ""
    theirs: str = ""


class Behind(Model):
    """A text whose version in another language was edited. It is behind until its `checksum` changes."""

    language: str
    edited_in: str
    file: str
    # A key of case.toml, or the section of some rewordings.
    part: str = ""
    checksum: str


class Typed(Model):
    """A figure that the editor typed, and which of the case's it then equalled."""

    language: str
    figure: str
    equalled: str


class OpenPoints(Model):
    not_taken: tuple[NotTaken, ...] = ()
    behind: tuple[Behind, ...] = ()
    typed: tuple[Typed, ...] = ()


def rewordings_file(language: str) -> str:
    return f"{FOLDER}/rewordings.{language}.toml"


def load_rewordings(folder: Folder, language: str) -> tuple[tuple[Rewording, ...], Places]:
    loaded, places = _load(folder, rewordings_file(language), Rewordings)
    return loaded.paragraphs, places


def load_open_points(folder: Folder) -> tuple[OpenPoints, Places]:
    return _load(folder, OPEN_FILE, OpenPoints)


def check_edits(folder: Folder, problems: Problems) -> None:
    """Reads them with the rest of the case, for their faults and their checksums."""
    for file in folder.names(f"{FOLDER}/rewordings*"):
        with problems.gathering():
            if not (named := _NAME.fullmatch(file)):
                raise refusal(file, f"it would not be used. Name it as {rewordings_file('nb')}, or move it away.")
            load_rewordings(folder, named["language"])


def _load(folder: Folder, file: str, model: type[_File]) -> tuple[_File, Places]:
    return _parsed(folder.read_text(file, file) if folder.names(file) else "", file, model)


def _parsed(text: str, file: str, model: type[_File]) -> tuple[_File, Places]:
    raw, places = parse_toml(text, file)
    return validate(model, raw, places), places
