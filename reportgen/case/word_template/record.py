"""A Word template as it was read. Its XML is clean: it runs nothing, and refers to nothing but `pictures`."""

from dataclasses import dataclass
from typing import NamedTuple

from reportgen.model.values import Text
from reportgen.patterns import deferred

# The attribute of a w:t that stands for a field. It holds a position in `fields`.
SLOT = "slot"
# What a field can be given, as "{reference}".
FACTS = tuple("reference date recipients copies title subject kind authority case_officer contact year".split())
FACT = deferred(r"\{(\w+)\}")
ADDRESSED_KINDS = ("decision", "consultation")
HEAD = "head"


class Field(NamedTuple):
    name: str
    # With facts in braces. None only while the template is read, for a field that is not known yet.
    wording: Text | None
    # HEAD, or a key of `margins`.
    story: str

    @property
    def facts(self) -> set[str]:
        versions = self.wording.values() if isinstance(self.wording, dict) else [self.wording or ""]
        return {name for each in versions for name in FACT.findall(each)}


class Remark(NamedTuple):
    subject: str
    message: str
    remedy: str


class Picture(NamedTuple):
    ending: str
    media_type: str
    content: bytes


@dataclass(frozen=True)
class WordTemplate:
    file: str
    styles: bytes
    # The template's style ids, by ours.
    roles: dict[str, str]
    numbering: bytes | None
    colours_and_fonts: bytes | None
    # Headers and footers, by "header first", "footer default" and so on.
    margins: dict[str, bytes]
    # The blocks that open a letter, above its title.
    head: bytes
    # A relationship's id in the XML is a position here.
    pictures: tuple[Picture, ...]
    # The attributes of w:pgSz and w:pgMar, in twentieths of a point.
    page: dict[str, int]
    fields: tuple[Field, ...]
    remarks: tuple[Remark, ...]
