"""The responses to a consultation, gathered under their topics."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup, escape

from reportgen.case.case import Case
from reportgen.case.facts import Response
from reportgen.document.naming import Naming
from reportgen.document.view import View
from reportgen.language.language import plain
from reportgen.language.phrases import Phrase, capitalised
from reportgen.model.quantities import QUANTITIES
from reportgen.model.values import Text, in_any_language
from reportgen.observations.draft import is_shown_alike
from reportgen.reading.grid import folded


@dataclass(frozen=True)
class Topic:
    id: str
    # Empty for the responses that name no topic.
    title: Markup
    parameters: list[str]
    responses: list[Response]


@dataclass(frozen=True)
class Values:
    """A parameter in the draft and today. One is empty where that calculation has no such quantity."""

    name: Phrase
    old: Markup
    new: Markup
    is_same: bool


class Responses:
    def __init__(self, case: Case, view: View, drafted: View) -> None:
        self._case, self._view, self._drafted = case, view, drafted

    def is_from_file(self, response: Response) -> bool:
        place = self._case.place_of_text(in_any_language(response.comment))
        return bool(place and not place.startswith(f"{self._case.places.file}:"))

    def _key(self, topic: Text) -> str:
        """From the authoritative version, so that every language has the same groups."""
        first = self._view.language.authoritative
        return folded(topic if isinstance(topic, str) else topic.get(first) or next(iter(topic.values())))

    @cached_property
    def topics(self) -> list[Topic]:
        """In the order in which they first occur. A response with only a parameter joins that parameter's topic."""
        responses = self._view.result.consultation.responses
        homes = {each.parameter: self._key(each.topic) for each in reversed(responses) if each.topic and each.parameter}
        groups: dict[str, list[Response]] = {}
        for each in responses:
            by_parameter = homes.get(each.parameter, each.parameter.replace("_", " ")) if each.parameter else ""
            groups.setdefault(self._key(each.topic) if each.topic else by_parameter, []).append(each)
        ordered = sorted(groups.items(), key=lambda group: not group[0])
        return [self._topic(number, members) for number, (_, members) in enumerate(ordered, 1)]

    def _topic(self, number: int, members: list[Response]) -> Topic:
        view = self._view
        parameters = list(dict.fromkeys(each.parameter for each in members if each.parameter))
        if named := sorted((each.topic for each in members if each.topic), key=lambda topic: isinstance(topic, str)):
            title = capitalised(view.language.name(named[0]))
        else:
            title = self._label(parameters[0]) if parameters else Markup()
        return Topic(f"responses-{number}", title, parameters, members)

    def _knowing(self, name: str) -> View | None:
        """A working may be the draft's alone, or that of a draft before it."""
        views = self._view, self._drafted
        return next((each for each in views if name in each.result.records or name in QUANTITIES), None)

    def _label(self, name: str) -> Markup:
        view = self._knowing(name)
        return view.figures.label(name) if view else capitalised(escape(name.replace("_", " ")))

    def about(self, parameter: str) -> list[Topic]:
        return [each for each in self.topics if parameter in each.parameters]

    def values(self, name: str) -> Values | None:
        if not (view := self._knowing(name)):
            return None
        old, new = (_value(each, name) for each in (self._drafted, self._view))
        is_same = plain(old) == plain(new) or is_shown_alike(self._drafted.result, self._view.result, name)
        return Values(Naming(view).term(name), old, new, is_same)


def _value(view: View, name: str) -> Markup:
    is_there = any(name in each.quantities for each in view.calculated)
    return Naming(view).variants(view.variants(name)) if is_there else Markup()
