"""Everything that writes in one language for one kind of document: the templates' context, and the user's texts."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from lxml import html
from markupsafe import Markup

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.images import Image
from reportgen.case.texts import TextFile
from reportgen.document.changes import earlier_kind
from reportgen.document.derivation import derive
from reportgen.document.draft_view import as_drafted
from reportgen.document.exhibits.analysis_tables import moves_several, one_way_rows
from reportgen.document.exhibits.chart import Shape
from reportgen.document.exhibits.library import ExhibitLibrary
from reportgen.document.naming import Naming, as_sentence
from reportgen.document.observed import Observed
from reportgen.document.origins.trace import Holds, ShownString, ShownText, Trace
from reportgen.document.own_text import clauses
from reportgen.document.own_text.exhibit_names import ExhibitNames
from reportgen.document.own_text.names import Members, reference
from reportgen.document.own_text.prose import Prose
from reportgen.document.own_text.sandbox import Name
from reportgen.document.plain_formula import plain_formulas
from reportgen.document.provenance import data_files, how_found, provenance
from reportgen.document.responses import Responses
from reportgen.document.since_draft import since_draft
from reportgen.document.slugs import slug
from reportgen.document.telling import Telling
from reportgen.document.templating import Templates
from reportgen.document.tree import Element, element
from reportgen.document.view import View
from reportgen.errors import Problems
from reportgen.language.language import Language
from reportgen.language.phrases import Phrase, capitalised
from reportgen.model.arithmetic import decimals_of
from reportgen.model.expression import parse
from reportgen.model.values import Text

_PARTS = "parts/exhibits.html"


class Renderer:
    def __init__(
        self,
        case: Case,
        result: Result,
        kind: str,
        code: str,
        problems: Problems,
        shapes: list[Shape],
        images: list[Image],
        trace: Trace | None = None,
    ) -> None:
        self._case, self._images, self._trace = case, images, trace or Trace(case)
        self.language = Language(case, code)
        self.view = View(result, self.language, problems)
        self.templates = Templates(case.theme.templates)
        macros = {
            name: partial(self.templates.call, _PARTS, name, {"_": self.language.say}) for name in ("table", "chart")
        }
        self.exhibits = ExhibitLibrary(self.view, case.theme, macros, shapes)
        self._names = ExhibitNames(self.view, self.exhibits, kind)
        self.naming = Naming(self.view)
        self._drafted = as_drafted(self.view)
        self.draft = since_draft(case, self._drafted, kind)
        self._context = self._make_context(kind)

    def _make_context(self, kind: str) -> dict[str, Any]:
        view, language, result = self.view, self.language, self.view.result
        prose = Prose(view, self._reader)
        fitting = clauses.Clauses(self._case, language)

        def typed(value: Decimal, unit: Any = "number", fewest: int = 0) -> str:
            return view.formats.value(value, unit, max(fewest, decimals_of(value)))

        return {
            "_": language.say,
            "counted": language.counted,
            "phrase": language.phrase,
            "as_phrase": Phrase,
            "language": language,
            "kind": kind,
            "is_draft": kind == "consultation",
            "result": result,
            "decision": result.decision,
            "consultation": result.consultation,
            "draft": self.draft,
            "responses": Responses(self._case, view, self._drafted),
            "quoted": Prose(self._drafted, self._reader).paragraphs,
            "method": result.method,
            "peers": result.peers,
            "style": self._case.theme.style,
            "has_logo": self._case.theme.logo is not None,
            "with_derivation": self._case.spec.output.derivation,
            "view": view,
            "figures": view.figures,
            "selection": view.selection,
            "rates": view.rates,
            "one_way_rows": partial(one_way_rows, view),
            "moves_several": partial(moves_several, view),
            "earlier_kind": partial(earlier_kind, view),
            "seen": (seen := Observed(view)),
            "telling": Telling(view, seen),
            "words": self.naming,
            "term": self.naming.term,
            "cite": self.naming.cite,
            "sentence": as_sentence,
            "how_found": lambda live, *more, **named: Markup(" ").join(how_found(view, live, *more, **named)),
            "authority": Phrase(view.authority) if view.is_authority_common_noun else view.authority,
            "name": self._traced(language.name, "words"),
            "inline": self._traced(prose.inline, "sentence"),
            "prose": self._traced(prose.paragraphs, "blocks"),
            "fitted": fitting.fitted,
            "names": fitting.names,
            "decided_by": fitting.deciders,
            "as_name": clauses.as_name,
            "without_stop": clauses.without_stop,
            "once": clauses.once,
            "run_in": clauses.run_in,
            "capitalised": capitalised,
            "day": view.formats.day,
            "join": view.formats.join,
            "typed": typed,
            "table": self.exhibits.table,
            "chart": self.exhibits.chart,
            "ref": reference,
            "slug": slug,
            "general": lambda name, formula, **options: view.equations.general(name, parse(formula), **options),
            "filled": view.equations.filled,
            "plain_formulas": partial(plain_formulas, view),
            "has_own_text": lambda section: any(text.section == section for text in self._case.texts),
            "has_text": lambda markup: bool(markup.strip()),
            "provenance": lambda live: Markup(" ").join(provenance(view, live)),
            "data_files": partial(data_files, view),
            "derive": partial(derive, view),
        }

    def _traced(self, write: Callable[[Text | None], Markup], holds: Holds) -> Callable[[Text | None], Markup]:
        def traced(text: Text | None) -> Markup:
            markup = write(text)
            if text and markup:
                typed, code = self.language.choose(text, is_prose=holds != "words")
                names = None if holds == "words" else partial(self._names.root, self._case.path.name)
                self._trace.strings.append(ShownString(typed, code, holds, markup, names))
            return markup

        return traced

    def render(self, template: str, **extra: object) -> Markup:
        return Markup(self.templates.render(template, self._context | extra))

    def explanations(self, addresses: list[str]) -> Markup:
        figures = self.view.figures.by_address
        trees = [derive(self.view, figures[each]) for each in addresses if each in figures]
        return self.render("parts/explanations.html", trees=trees)

    def _reader(self, text: TextFile) -> Any:
        from reportgen.document.own_text.markdown import MarkdownReader

        return MarkdownReader(text, self.view, self.exhibits, self._case.folder, self._images)

    def read(self, text: TextFile, more: Members | None = None, rewording: int | None = None) -> Element:
        """`more` are names beside the usual ones."""
        names = Name(members={**self._names.root(text.file).members, **(more or {})})
        content = self._reader(text).read(names)
        self._trace.texts.append(ShownText(text, names, list(content.iter()), rewording))
        if text.language != self.language.code:
            self._mark_as_fallback(content, text)
        return content

    def _mark_as_fallback(self, content: Element, text: TextFile) -> None:
        for block in content.xpath(".//p[not(@class)] | .//li | .//h2"):
            block.set("lang", text.language)
            block.set("data-fallback", text.file)
        name = self.view.formats.language_name(text.language)
        note = element("p", class_="fallback")
        note.append(
            html.fragment_fromstring(
                self.language.say("The text below is not translated. Its language is {language}.", language=name),
                "span",
            )
        )
        is_titled = len(content) and content[0].tag == "section"
        (content[0] if is_titled else content).insert(1 if is_titled else 0, note)
