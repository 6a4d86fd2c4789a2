"""What the writers get: one finished tree, and the things that it points to.

The tree is a `body` of `header`, `main` and `footer`. Besides ordinary text elements it holds:

    section            a heading and blocks; the classes "appendix" and "landscape"
    figure             a table with its caption, or a figcaption with an img; then p.note
    img                data-chart or data-image, which is a position in `shapes` or `images`
    div.equation       MathML, and its number
    span.number        the number of a heading, a caption or a paragraph
    span.footnote      the note, where it is called
    span[data-live]    a figure that `explanations` derives
    a[href^="#"]       a cross-reference, which holds the number
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from lxml import html
from markupsafe import Markup

from reportgen.calculation.result import Result
from reportgen.case.facts import MULTILINGUAL
from reportgen.case.images import Image
from reportgen.case.theme import Theme
from reportgen.document.exhibits.chart import DataChart, Shape
from reportgen.document.origins.trace import Trace
from reportgen.findings import Finding
from reportgen.language.language import Language

Element: TypeAlias = html.HtmlElement
HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")


@dataclass(frozen=True)
class Document:
    kind: str
    language: Language
    title: str
    authority: str
    # What every page says beside its number: that it is a draft or a trial.
    marks: tuple[str, ...]
    body: Element
    shapes: list[Shape]
    images: list[Image]
    # The charts that the texts have made from the case's data.
    called: list[DataChart]
    theme: Theme
    result: Result
    style_sheet: Callable[[str], str]
    explanations: Callable[[list[str]], Markup]
    findings: list[Finding]
    # What `origins.tracing.Origins` works from.
    trace: Trace

    @property
    def page_mark(self) -> str:
        return " · ".join(self.marks)

    @property
    def is_landscape(self) -> bool:
        return MULTILINGUAL in self.body.classes


def element(tag: str, text: str | None = None, **attributes: str) -> Element:
    made = html.Element(tag, {key.rstrip("_").replace("_", "-"): value for key, value in attributes.items()})
    made.text = text
    return made


def prepend(parent: Element, child: Element, gap: str = "") -> None:
    child.tail, parent.text = gap + (parent.text or ""), None
    parent.insert(0, child)


def heading_of(section: Element) -> Element | None:
    return section[0] if len(section) and section[0].tag in HEADINGS else None


def to_markup(root: Element) -> str:
    return str(html.tostring(root, encoding="unicode", with_tail=False))
