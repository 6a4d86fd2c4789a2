"""What a build notes as it reads the case's texts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lxml import html
from markupsafe import Markup

from reportgen.case.case import Case
from reportgen.case.rewordings import Standard
from reportgen.case.texts import TextFile
from reportgen.document.own_text.sandbox import Name

# Blocks of Markdown, the Markdown of one sentence, or plain words.
Holds = Literal["blocks", "sentence", "words"]


class ShownText(NamedTuple):
    """A Markdown file or a rewording, with the elements that it became."""

    text: TextFile
    names: Name
    elements: list[html.HtmlElement]
    rewording: int | None


class ShownString(NamedTuple):
    """A text of `case.toml`, as it was handed to a template."""

    typed: str
    language: str
    holds: Holds
    markup: Markup
    names: Callable[[], Name] | None


@dataclass
class Trace:
    case: Case
    texts: list[ShownText] = field(default_factory=list)
    strings: list[ShownString] = field(default_factory=list)
    # Each standard paragraph as it was before the case reworded any.
    standards: dict[html.HtmlElement, Standard] = field(default_factory=dict)
