"""From a result to a finished document: outline, the user's edits, numbering."""

import re
from collections.abc import Sequence
from functools import cache, partial

from lxml import html
from markupsafe import Markup

from reportgen import resources
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.facts import MULTILINGUAL
from reportgen.case.images import Image
from reportgen.case.rewordings import rewordings_file
from reportgen.case.texts import TextFile
from reportgen.document import screening
from reportgen.document.adjustments import disclose
from reportgen.document.exhibits.chart import Shape
from reportgen.document.exhibits.look import tint
from reportgen.document.numbering import Numbering, number_footnotes
from reportgen.document.origins.trace import Trace
from reportgen.document.own_text.edits import Editor, chosen_texts
from reportgen.document.renderer import Renderer
from reportgen.document.running_text import join_paragraphs, spell_per_cent
from reportgen.document.slugs import slug
from reportgen.document.templating import Templates
from reportgen.document.tree import Document, Element, element
from reportgen.errors import Problems, refusal
from reportgen.findings import Finding
from reportgen.language.language import plain
from reportgen.model.quantities import QUANTITIES

_SECTION = re.compile(r'<section[^>]* id="([a-z-]+)"')
_MOST_SIDE_BY_SIDE = 5


@cache
def standard_sections() -> frozenset[str]:
    sources = (path.read_text("utf-8") for path in resources.TEMPLATES.rglob("*.html"))
    return frozenset(name for source in sources for name in _SECTION.findall(source)) | {*map(slug, QUANTITIES)}


def compose(case: Case, result: Result, kind: str, code: str) -> Document:
    """`code` is a language, or "multilingual" for the summary in all of the case's languages."""
    composer = _Composer(case, result, kind)
    languages = result.decision.languages
    if code != MULTILINGUAL:
        body = composer.write(code, f"kinds/{kind}.html")
    elif len(languages) > _MOST_SIDE_BY_SIDE:
        raise refusal(
            case.places("decision", "languages"),
            f"one sheet holds at most {_MOST_SIDE_BY_SIDE} languages. Name one with --lang.",
        )
    else:
        body = _side_by_side([composer.write(each, "kinds/multilingual.html") for each in languages])
    composer.problems.raise_any()
    renderer = composer.renderer(languages[0] if code == MULTILINGUAL else code)
    findings = [*composer.findings, *screening.missing_glyphs(body, case.theme)]
    say = renderer.language.say
    revised = list(renderer.draft.findings()) if renderer.draft else []
    findings += revised
    marks = [say("Revised draft") if revised else say("Draft")] * (kind == "consultation")
    marks += [say("Trial calculation")] * bool(result.overrides)
    return Document(
        kind=kind,
        language=renderer.language,
        title=next((" ".join(each.text_content().split()) for each in body.iter("h1")), kind),
        authority=plain(renderer.language.name(result.decision.authority)),
        marks=tuple(map(plain, marks)),
        body=body,
        shapes=composer.shapes,
        images=composer.images,
        called=renderer.exhibits.called,
        theme=case.theme,
        result=result,
        style_sheet=partial(_style_sheet, case),
        explanations=lambda addresses: Markup() if code == MULTILINGUAL else renderer.explanations(addresses),
        findings=findings,
        trace=composer.trace,
    )


class _Composer:
    def __init__(self, case: Case, result: Result, kind: str) -> None:
        self._case, self._kind = case, kind
        self.problems = Problems()
        self.findings: list[Finding] = []
        self.shapes: list[Shape] = []
        # The logo, if there is one, is the first image.
        self.images: list[Image] = [case.theme.logo] if case.theme.logo else []
        self.trace = Trace(case)
        self.renderer = cache(
            lambda code: Renderer(case, result, kind, code, self.problems, self.shapes, self.images, self.trace)
        )

    def write(self, code: str, outline: str) -> Element:
        case, renderer = self._case, self.renderer(code)

        def read(text: TextFile) -> Element:
            return (self.renderer("en") if text.section == "abstract" else renderer).read(text)

        page = renderer.render(outline, in_english=lambda template: self.renderer("en").render(template))
        body = html.document_fromstring(
            f"<html>{page}</html>", html.HTMLParser(remove_comments=True, huge_tree=True)
        ).body
        if case.theme.templates:
            screening.screen_tree(body, len(self.images), len(self.shapes))
        own_sections = {name for source in case.theme.templates.values() for name in _SECTION.findall(source)}
        own_sections |= {*map(slug, case.spec.workings), *(slug("sensitivity", name) for name in case.spec.scenarios)}
        editor = Editor(case, body, self._kind, standard_sections() | own_sections, self.problems)
        editor.apply(chosen_texts(case, code, self._kind), read)
        join_paragraphs(body)
        disclose(body, renderer.view)
        spell_per_cent(body, renderer.language)
        numbering = Numbering(body, renderer.language, self.problems)
        if case.folder.names(rewordings_file(code)):
            from reportgen.document.own_text.rewording import reword

            numbering.drop_loose_pointers()
            self.findings += reword(body, renderer, self.trace, self._kind)
            spell_per_cent(body, renderer.language)
        numbering.run()
        if body.xpath(".//span[@data-fallback]") and (header := body.find("header")) is not None:
            note = renderer.language.say(
                "Text that is followed by a language code in square brackets is not translated."
            )
            header.append(element("p", plain(note), class_="notice"))
        self.findings += [*editor.findings, *screening.fallbacks(body, code)]
        body.set("lang", renderer.language.tag)
        return body


def _side_by_side(bodies: Sequence[Element]) -> Element:
    """Each language's page becomes a column of the first one's."""
    columns = element("div", class_="columns")
    for body in bodies:
        column = element("div", class_="column", lang=body.get("lang"))
        column.extend(body.find("main"))
        for each in column.xpath(".//*[@id]"):
            each.set("id", f"{each.get('id')}-{body.get('lang')}")
        for link in column.xpath(".//a[starts-with(@href, '#')]"):
            link.set("href", f"{link.get('href')}-{body.get('lang')}")
        for figure in column.xpath(".//*[@data-live]"):
            figure.drop_tag()
        columns.append(column)
    bodies[0].find("main").append(columns)
    number_footnotes(columns)
    return bodies[0]


def _style_sheet(case: Case, medium: str) -> str:
    """`medium` is "print" or "screen"."""
    theme, templates = case.theme, Templates(case.theme.templates)
    context = {"style": theme.style, "tint": tint, "body_font": theme.body.name, "heading_font": theme.headings.name}
    names = [f"styles/{name}.css" for name in ("document", "legal-form", medium, "house")]
    return "\n".join(screening.screen_style(name, templates.render(name, context)) for name in names)
