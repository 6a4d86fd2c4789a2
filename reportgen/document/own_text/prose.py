"""The sentences in `case.toml`. They take live figures, cross-references and Markdown."""

from collections.abc import Callable
from functools import cached_property

from markupsafe import Markup

from reportgen.document.own_text.names import Members, Names, reference
from reportgen.document.own_text.sandbox import Name
from reportgen.document.own_text.sentences import BlockReader, Sentences
from reportgen.document.view import View
from reportgen.errors import Problems
from reportgen.model.values import Text


class Prose:
    def __init__(self, view: View, read: BlockReader | None = None) -> None:
        self._read = read
        self._view, self._language = view, view.language
        self._problems: Problems = view.problems

    @cached_property
    def _members(self) -> Members:
        return Names(self._view).members()

    def _written(self, text: Text | None, write: Callable[[Sentences], Markup]) -> Markup:
        if text is None:
            return Markup()
        version, code = self._language.choose(text, is_prose=True)
        place = self._language.place_of(version)
        root = Name(members=self._members | {"ref": lambda: Name(call=lambda target: Name(reference(target, place)))})
        foreign = None if code == self._language.code else code
        with self._problems.gathering():
            return write(Sentences(version, root, place, foreign, self._view.allowance))
        return Markup()

    def inline(self, text: Text | None) -> Markup:
        return self._written(text, Sentences.inline)

    def paragraphs(self, text: Text | None) -> Markup:
        return self._written(text, lambda sentences: sentences.paragraphs(self._read, self._problems))
