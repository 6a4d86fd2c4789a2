"""The tree as the run of headings, paragraphs, items, table rows and pictures that a reader meets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from lxml import html

from reportgen.document.origins.pieces import PLAIN, Piece, Style

Element: TypeAlias = html.HtmlElement
Role = Literal["heading", "paragraph", "item", "caption", "row", "formula", "picture"]
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_BLOCKS = {*_HEADINGS, *"p ul ol li dl dt dd div nav figure table section blockquote caption figcaption".split()}
_SPACES = re.compile(r"[ \t\r\n]+")
_LISTS = ("ul", "ol")


@dataclass(eq=False)
class Block:
    """`label` is the term before a definition, which stands in the same paragraph of a Word file."""

    element: Element
    role: Role
    runs: list[Piece]
    label: list[Piece] = field(default_factory=list)

    @property
    def section(self) -> str:
        """The nearest one that has a name."""
        names = (name_of(each) for each in self.element.iterancestors("section"))
        return next(filter(None, names), "")

    @property
    def exhibit(self) -> Element | None:
        """The table, chart, picture or equation that it is part of."""
        return self.element if self.role == "formula" else next(self.element.iterancestors("figure"), None)

    @property
    def level(self) -> int:
        """How deep a heading or an item lies, from 1."""
        holders = ("section",) if self.role == "heading" else _LISTS
        return sum(1 for _ in self.element.iterancestors(*holders))


def name_of(element: Element) -> str:
    """Its id, without what numbering adds to make it unique."""
    name = element.get("id", "").partition("--")[0]
    return "" if name == element.tag else str(name)


def blocks_of(holder: Element) -> Iterator[Block]:
    """Without the contents, the empty blocks and the numbers that the document gives."""
    for each in holder:
        classes = each.get("class", "").split()
        if "contents" in classes:
            continue
        if "equation" in classes:
            yield Block(each, "formula", [Piece("", "formula", element=each.find("math"))])
        elif each.tag == "img" and holder.tag == "figure":
            yield Block(each, "picture", [Piece("", "picture")])
        elif each.tag == "tr":
            yield Block(each, "row", [run for cell in each for run in (Piece("", "cell"), *runs_of(cell))][1:])
        elif each.tag in (*_HEADINGS, "p", "li", "dd", "caption", "figcaption"):
            yield from _of_text(each)
        elif each.tag in _BLOCKS or each.tag in ("header", "main", "footer", "thead", "tbody"):
            yield from blocks_of(each)


def _of_text(element: Element) -> Iterator[Block]:
    runs, parent = runs_of(element), element.getparent()
    if any(run.kind != "text" or run.text.strip() for run in runs):
        opens = element.tag == "p" and element is parent[0] and not (parent.text or "").strip()
        holder = parent if opens and parent.tag in ("li", "dd") else element
        roles: dict[str, Role] = {"li": "item", "caption": "caption", "figcaption": "caption"}
        role: Role = "heading" if element.tag in _HEADINGS else roles.get(holder.tag, "paragraph")
        term = holder.getprevious() if holder.tag == "dd" else None
        yield Block(element, role, runs, [] if term is None else _label(term))
    if element.tag in ("li", "dd"):
        yield from blocks_of(element)


def is_stacked(terms: Element) -> bool:
    """Whether each term of a `dl` is in bold on a line of its own."""
    return bool({"glossary", "derivation"} & set(terms.classes))


def _label(term: Element) -> list[Piece]:
    is_own_line = is_stacked(term.getparent())
    return [*runs_of(term, Style(bold=is_own_line)), Piece("\n" if is_own_line else " ")]


def runs_of(holder: Element, style: Style = PLAIN, figure: Element | None = None) -> list[Piece]:
    """What stands in the holder's own lines. A run inside a live figure names that figure's element."""

    def text(words: str | None) -> list[Piece]:
        return [Piece(_SPACES.sub(" ", words), style=style, element=figure)] if words else []

    runs = text(holder.text)
    for each in holder:
        classes, address = each.get("class", "").split(), each.get("href", "")
        if each.tag == "br":
            runs.append(Piece("\n"))
        elif each.tag == "math":
            runs.append(Piece("", "formula", style, element=each))
        elif each.tag == "img":
            runs.append(Piece("", "picture", element=each))
        elif "footnote" in classes:
            runs.append(Piece("", "note", inner=runs_of(each)))
        elif each.tag == "a" and (address.startswith("#") or each.get("data-ref")):
            runs.append(Piece(each.text_content(), "reference", style, element=each))
        elif each.tag not in _BLOCKS and "number" not in classes:
            inner = Style(
                style.bold or each.tag == "strong",
                style.italic or each.tag in ("em", "var"),
                each.tag if each.tag in ("sub", "sup") else style.shift,
                address or style.link,
            )
            runs += runs_of(each, inner, each if each.get("data-live") else figure)
        runs += text(each.tail)
    return runs


def runs_in(markup: str) -> list[Piece]:
    return runs_of(html.fragment_fromstring(f"<div>{markup}</div>"))
