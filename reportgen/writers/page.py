"""What the HTML and the PDF share: a page around the tree, and fonts."""

import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from urllib.parse import unquote

from lxml import html
from markupsafe import Markup

from reportgen.case.theme import BODY, HEADINGS, Theme, Typeface
from reportgen.document.lists import labels
from reportgen.document.tree import Document, Element, to_markup
from reportgen.language.language import plain
from reportgen.version import __version__
from reportgen.writers.arrangement import arranged
from reportgen.writers.page_screening import screened

_DESCRIPTORS = {
    "regular": "font-weight: 400",
    "italic": "font-weight: 400; font-style: italic",
    "bold": "font-weight: 600",
}
_CELL_PADDING = 0.5
# In characters, which the usual indent of a list holds.
_LABEL_ROOM = 3
# In characters, for the authority, the title and the reference together.
_LINK_WITHIN = re.compile(r'<a [^<>]*href="#[^"]*%[^"]*"')
_HEAD_LENGTH = 108
_PAGE = Markup(
    '<!DOCTYPE html>\n<html lang="{lang}"><head><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>'
    '<meta name="author" content="{author}"><meta name="generator" content="reportgen {version}">'
    "<style>\n{style}</style></head>\n{body}</html>\n"
)


def working_copy(document: Document) -> Element:
    body = arranged(document)
    for cell in body.xpath(".//*[@data-pad]"):
        cell.set("style", f"padding-right: {_CELL_PADDING + float(cell.attrib.pop('data-pad')):.2f}em")
    for ordered in body.xpath(".//ol[@start or @type or @data-mark]"):
        _spell_labels(ordered)
    for each in body.xpath(".//*[@class]"):
        if not each.get("class").strip():
            del each.attrib["class"]
    return body


def _spell_labels(ordered: Element) -> None:
    """WeasyPrint ignores `start` and `type`, and HTML has no attribute for the bracket of "a)"."""
    spelt = labels(ordered)
    for item, label in zip(ordered, spelt, strict=True):
        item.set("style", f"list-style-type: {quoted(label + ' ')}")
    if (longest := max(map(len, spelt), default=0)) > _LABEL_ROOM:
        ordered.set("style", f"padding-left: {0.5 * longest + 0.3:.1f}em")
    ordered.attrib.pop("data-mark", None)


def quoted(text: str) -> str:
    """As a string in CSS."""
    return '"' + re.sub(r'["\\<>&\n]', lambda found: f"\\{ord(found[0]):06x}", text) + '"'


def _with_letters(link: re.Match[str]) -> str:
    """lxml writes "æ" in a link as %C3%A6, and WeasyPrint then finds no page for the target."""
    return re.sub(r"(%[89A-F][\dA-F])+", lambda letters: unquote(letters[0]), link[0])


def page(document: Document, body: Element, style: str) -> str:
    facts = {
        "lang": document.language.tag,
        "title": document.title,
        "author": document.authority,
        "version": __version__,
    }
    markup = Markup(_LINK_WITHIN.sub(_with_letters, re.sub(r"\n\s+", "\n", to_markup(body))))
    return screened(str(_PAGE.format(style=Markup(style), body=markup, **facts)))


def running_heads(document: Document) -> list[str]:
    """The authority, and the title with the reference, short enough to share a line. The reference is never cut."""
    reference = " ".join((document.result.decision.reference or "").split())
    room = max(_HEAD_LENGTH - len(reference), 40)
    authority = textwrap.shorten(document.authority, max(room // 2, room - len(document.title)), placeholder=" …")
    title = textwrap.shorten(document.title, room - len(authority), placeholder=" …")
    return [authority, f"{title} · {reference}" if reference else title]


def page_label(document: Document) -> list[str]:
    """Words at the even positions, and "page" or "pages" at the odd ones."""
    return plain(document.language.say("Page {page} of {pages}", page="|page|", pages="|pages|")).split("|")


def parse_fragment(markup: str) -> Element:
    return html.fragment_fromstring(markup, parser=html.HTMLParser(huge_tree=True))


def typefaces(theme: Theme, with_fallbacks: bool) -> list[Typeface]:
    """Our own fonts fill in the characters that a theme's fonts lack."""
    return list(
        {
            each.name: each for each in (*((BODY, HEADINGS) if with_fallbacks else ()), theme.body, theme.headings)
        }.values()
    )


def font_faces(faces: list[Typeface], address: Callable[[Path], str]) -> Iterator[str]:
    for face in faces:
        for style, path in face.files.items():
            yield f'@font-face {{ font-family: "{face.name}"; {_DESCRIPTORS[style]}; src: url({address(path)}); }}'
