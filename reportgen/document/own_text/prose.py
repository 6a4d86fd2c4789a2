"""The sentences in `case.toml`. They take live figures and cross-references, but no Markdown."""

import re
from functools import cached_property

from markupsafe import Markup, escape

from reportgen.document.own_text.names import Members, Names, reference
from reportgen.document.own_text.sandbox import Name, expand
from reportgen.document.view import View
from reportgen.errors import Problems
from reportgen.language.formats import NO_BREAK
from reportgen.language.language import fallback
from reportgen.model.values import Text


def with_firm_spaces(text: str) -> str:
    """A line never breaks between a number and its % or §."""
    return re.sub(r"(?<=\d) (?=[%§])|(?<=§) (?=\d)", NO_BREAK, text)


class Prose:
    def __init__(self, view: View) -> None:
        self._view, self._language = view, view.language
        self._problems: Problems = view.problems

    @cached_property
    def _members(self) -> Members:
        return Names(self._view).members()

    def _paragraphs(self, text: Text | None) -> list[Markup]:
        if text is None:
            return []
        version, code = self._language.choose(text, is_prose=True)
        place = self._language.place_of(version)
        root = Name(members=self._members | {"ref": lambda: Name(call=lambda target: Name(reference(target, place)))})
        with self._problems.gathering():
            expanded = expand(version, root, lambda _: place)
            blocks = re.split(r"\n\s*\n", with_firm_spaces(expanded.text))
            paragraphs = [expanded.filled(escape(block.replace("\n", " "))) for block in blocks if block.strip()]
            return paragraphs if code == self._language.code else [fallback(each, code, place) for each in paragraphs]
        return []

    def inline(self, text: Text | None) -> Markup:
        return Markup(" ").join(self._paragraphs(text))

    def paragraphs(self, text: Text | None) -> Markup:
        return Markup().join(Markup("<p>{}</p>").format(each) for each in self._paragraphs(text))
