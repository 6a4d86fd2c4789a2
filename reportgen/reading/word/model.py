"""What a Word file holds, with its tracked changes accepted: blocks, which are made of runs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, slots=True)
class Letters:
    """Emphasis that the run itself asks for. What its paragraph's style adds is left out."""

    bold: bool = False
    italic: bool = False
    shift: Literal["subscript", "superscript"] | None = None
    struck: bool = False
    underlined: bool = False
    style: str = ""


@dataclass(frozen=True, slots=True)
class Text:
    """A tab is \\t and a line break is \\n."""

    text: str
    letters: Letters = Letters()


@dataclass(frozen=True, slots=True)
class Note:
    kind: Literal["footnote", "endnote"]
    id: str
    blocks: tuple["Block", ...]


@dataclass(frozen=True, slots=True)
class Picture:
    """`name` is that of the file inside the document, such as image1.png. `width` is in points.

    `crop` holds the shares that Word hides at the left, top, right and bottom.
    """

    name: str
    content: bytes = field(repr=False)
    description: str = ""
    width: float = 0
    crop: tuple[float, ...] = (0, 0, 0, 0)


@dataclass(frozen=True, slots=True)
class Equation:
    """`unknown` names the constructions that LaTeX could only approach."""

    latex: str
    is_display: bool = False
    unknown: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Link:
    """`address` is a URL, or # and a bookmark's name."""

    address: str
    runs: tuple["Run", ...]


@dataclass(frozen=True, slots=True)
class Field:
    """`kind` is such as REF or SEQ, `arguments` are the words after it, and `runs` are what it shows."""

    kind: str
    arguments: tuple[str, ...]
    runs: tuple["Run", ...]


@dataclass(frozen=True, slots=True)
class Control:
    """A content control inside a paragraph."""

    tag: str
    runs: tuple["Run", ...]


@dataclass(frozen=True, slots=True)
class Mark:
    """One end of a bookmark, or of the text that a comment is about. A comment's name is its id."""

    kind: Literal["bookmark", "comment"]
    name: str
    is_start: bool


@dataclass(frozen=True, slots=True)
class Foreign:
    """What has no place in the model: a chart, a shape, an embedded object, a text box with its blocks."""

    what: str
    blocks: tuple["Block", ...] = ()


Run = Text | Note | Picture | Equation | Link | Field | Control | Mark | Foreign


@dataclass(frozen=True, slots=True)
class Number:
    """A paragraph's place in a list. `label` is what Word shows, such as "2.1", "b)" or "•"."""

    list_id: str
    level: int
    format: str
    value: int
    label: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    """`style` is the style's name in lower case, which is English for a built-in one, such as "heading 1".

    `based_on` names the styles that it inherits from, and `level` is 1 to 9 for a heading. `controls` are the tags
    of the content controls around it, and `fields` the kinds of the fields that span paragraphs, such as TOC.
    """

    runs: tuple[Run, ...]
    style: str = "normal"
    based_on: tuple[str, ...] = ()
    level: int | None = None
    number: Number | None = None
    indent: float = 0
    id: str = ""
    controls: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    is_tracked: bool = False

    @property
    def text(self) -> str:
        return text_of(self.runs)

    def has_style(self, *names: str) -> bool:
        return not {self.style, *self.based_on}.isdisjoint(names)


@dataclass(frozen=True, slots=True)
class Cell:
    """`span` counts its columns. `is_continued` says that it is merged with the cell above."""

    blocks: tuple["Block", ...]
    span: int = 1
    is_continued: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    is_header: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """`title` is the one under Alt Text, which no reader sees."""

    rows: tuple[Row, ...]
    style: str = ""
    title: str = ""
    controls: tuple[str, ...] = ()


Block = Paragraph | Table


@dataclass(frozen=True, slots=True)
class Comment:
    """`about` is the text that it is anchored to."""

    id: str
    author: str
    text: str
    about: str


@dataclass(frozen=True, slots=True)
class Change:
    kind: Literal["inserted", "deleted", "moved from", "moved to"]
    author: str
    text: str


@dataclass(frozen=True)
class WordFile:
    """`language` is the tag that most of the text is proofed in, and `margins` the text of headers and footers.

    `hidden` is the text that is formatted as hidden, which the blocks leave out.
    `properties` holds the custom properties and the document variables, and `custom_xml` the custom XML parts.
    """

    blocks: tuple[Block, ...]
    comments: tuple[Comment, ...] = ()
    changes: tuple[Change, ...] = ()
    language: str = ""
    margins: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()
    properties: Mapping[str, str] = field(default_factory=dict)
    custom_xml: tuple[bytes, ...] = field(default=(), repr=False)


def flattened(runs: Iterable[Run]) -> Iterator[Run]:
    """Every run, and after a link, a field or a control the runs inside it."""
    for run in runs:
        yield run
        if isinstance(run, Link | Field | Control):
            yield from flattened(run.runs)


def text_of(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in flattened(runs) if isinstance(run, Text))


def paragraphs_of(blocks: Iterable[Block]) -> Iterator[Paragraph]:
    """In reading order, with those in tables."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
        else:
            yield from paragraphs_of(each for row in block.rows for cell in row.cells for each in cell.blocks)
