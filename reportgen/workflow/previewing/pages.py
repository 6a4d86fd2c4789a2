"""A document's HTML with the notes in its margin, and the preview's controls around it."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from lxml import html
from markupsafe import Markup

from reportgen import resources
from reportgen.document.compose import compose
from reportgen.document.tree import Element, heading_of, to_markup
from reportgen.findings import Finding
from reportgen.review import review
from reportgen.workflow.previewing.calculating import Calculated
from reportgen.workflow.previewing.feeds import Feeds
from reportgen.workflow.previewing.margin import Margin, Note
from reportgen.workflow.previewing.trial import Panel
from reportgen.writers.html import write_html
from reportgen.writers.page import parse_fragment

_NOTE, _FIGURE = "data-preview", "data-preview-figure"


@dataclass(frozen=True)
class Page:
    """The HTML, cut where the preview's own parts go: before the end of the head, and first in the body."""

    head: str = '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>reportgen</title>'
    opening: str = "<body>"
    content: str = "<main><h1>There is no document to show yet</h1></main></body>"
    findings: Sequence[Finding] = ()
    calculated: Calculated | None = None
    panel: Panel | None = None


class Pages:
    def __init__(self) -> None:
        loader = FileSystemLoader(resources.TEMPLATES)
        environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
        self._macros: Any = environment.get_template("preview.html").module
        self._style, self._script = (
            (resources.TEMPLATES / f"preview.{extension}").read_text("utf-8") for extension in ("css", "js")
        )
        self.script_hash = f"sha256-{b64encode(hashlib.sha256(self._script.encode()).digest()).decode()}"

    def of(self, calculated: Calculated, panel: Panel, kind: str, language: str) -> Page:
        case, result = calculated
        document, feeds = compose(case, result, kind, language), Feeds(case, result)
        findings = [each for each in review(case, result, document.findings) if not each.accepted]
        notes = Margin(case, document, feeds).notes(findings)
        # The writer works on a copy, in which these marks tell where the notes go.
        for position, note in enumerate(notes):
            note.beside.set(_NOTE, str(position))
        for figure in document.body.xpath(".//*[@data-live]"):
            figure.set(_FIGURE, figure.get("data-live"))
        head, _, rest = write_html(document).decode().partition("</head>")
        body = html.document_fromstring(f"<html>{rest}", html.HTMLParser(huge_tree=True)).body
        self._add_notes(body, notes)
        self._add_to_derivations(body, feeds)
        opening, _, content = to_markup(body).partition(">")
        return Page(head, f"{opening}>", content, findings, calculated, panel)

    def _add_notes(self, body: Element, notes: Sequence[Note]) -> None:
        by_position = {str(position): note for position, note in enumerate(notes)}
        for each in body.xpath(f".//*[@{_NOTE}]"):
            note = by_position.pop(each.attrib.pop(_NOTE), None)
            if not note or not (note.feed.places or note.written or note.to_create or note.findings):
                continue
            made = parse_fragment(self._macros.note(note))
            if each.tag == "section" and (heading := heading_of(each)) is not None:
                heading.addnext(made)
            elif each.tag in ("section", "header", "main"):
                each.insert(0, made)
            else:
                each.addprevious(made)

    def _add_to_derivations(self, body: Element, feeds: Feeds) -> None:
        addresses = {each.get("popovertarget"): each.attrib.pop(_FIGURE) for each in body.xpath(f".//*[@{_FIGURE}]")}
        for box in body.xpath(".//*[@popover]"):
            if places := feeds.of_figure(addresses.get(box.get("id"), "")).places:
                box.insert(1, parse_fragment(self._macros.figure_source(places)))

    def rate(self, **context: object) -> str:
        return str(self._macros.rate(**context))

    def whole(self, page: Page, asked: Sequence[str], **context: object) -> str:
        """`asked` are the overrides in the address. After a mistake, the page may lack them."""
        own = Markup('<style id="preview--style">{}</style><script type="module">{}</script>').format(
            Markup(self._style), Markup(self._script)
        )
        typed, others = page.panel.typed(asked) if page.panel else ({}, [])
        shown = page.calculated.case.overrides if page.calculated else ()
        controls = self._macros.controls(
            findings=page.findings, panel=page.panel, typed=typed, others=others, shown=shown, **context
        )
        return f"{page.head}{own}</head>\n{page.opening}{controls}{page.content}</html>\n"
