"""Short texts of the case, fitted into our sentences whether or not they were typed with a capital or a full stop."""

import re
from collections.abc import Iterable
from functools import cached_property

from babel import Locale
from markupsafe import Markup, escape

from reportgen.case.case import Case
from reportgen.language.language import Language, plain
from reportgen.language.phrases import Phrase, lowered
from reportgen.model.values import Text

# The last full stop, also inside the mark of a text that is not translated.
_STOP = re.compile(r"(\S+)\.\s*((?: \[[\w-]+\]</span>)?)$")
_ABBREVIATION = re.compile(r"(?i)(?:\w{1,3}\.)+\w{1,4}|[eo]?hf|sf|m?gr|kap|st|mv|ff|etc|ltd|inc|co|corp")
_ARTICLE = re.compile(r"(?:The|An?) ")
# "Telenor's" and "Telenors" name an owner, but "Nätens" and "Selskapenes" do not.
_OWNER = {"en": r"\w+['’]s", "nb": r"\w+(?<!ene)(?<!en)(?<!et)s", "sv": r"\w+(?<!na)(?<!en)(?<!et)s"}
_MID_SENTENCE = re.compile(r"(?<=[a-zà-þ,] )[A-ZÀ-Þ]\w+")
_DOUBLED = re.compile(r"(?<= )([a-zà-þ]+(?: [a-zà-þ]+){0,2}) (?i:\1) ")


def without_stop(words: Markup) -> Markup:
    found = _STOP.search(text := str(words).strip())
    is_kept = not found or _ABBREVIATION.fullmatch(found[1])
    return Markup(text if is_kept else _STOP.sub(r"\1\2", text))


def as_name(words: Markup) -> Markup:
    """A name keeps its capital, but its article does not."""
    return without_stop(lowered(words) if _ARTICLE.match(words) else words)


def once(sentence: Markup) -> Markup:
    """Where the case repeats the last words of our frame, as in "from from the day"."""
    return Markup(_DOUBLED.sub(r"\1 ", f" {sentence}")[1:])


def run_in(lead: Markup, paragraphs: Markup) -> Markup:
    return Markup(str(paragraphs).replace("<p>", f"<p>{lead} ", 1))


class Clauses:
    def __init__(self, case: Case, language: Language) -> None:
        self._case, self._language = case, language

    @cached_property
    def _names(self) -> set[str]:
        """Words that the case itself shows to be names, and the countries and their adjectives."""
        case, decision, code = self._case, self._case.spec.decision, self._language.code

        def own(*texts: Text | None) -> list[str]:
            return [self._language.choose(text, is_prose=False)[0] for text in texts if text]

        prose = own(decision.title, decision.background, decision.legal_basis, decision.consequences)
        prose += [text.body for text in case.texts if text.language == code]
        locale = Locale.parse(self._language.formats.locale)
        names = own(decision.short_name, *decision.parties, *decision.recipients)
        names += [*locale.territories.values(), *locale.languages.values(), "European", "British", "Nordic"]
        # "Fixed Networks Ltd" does not make a name of "Fixed".
        single = {words[0] for name in names if 0 < len(words := name.split()) <= 2}
        return single | {
            word for text in prose for word in re.findall(rf"{_MID_SENTENCE.pattern}\b(?! [A-ZÀ-Þ])", text)
        }

    def _opens_with_name(self, text: str) -> bool:
        first, second = (*text.split(), "", "")[:2]
        word = re.split(r"\W", first)[0]
        is_owner = (owner := _OWNER.get(self._language.code)) and re.fullmatch(owner, first)
        return bool(is_owner or not first[1:].islower() or second[:1].isupper() or word in self._names)

    def fitted(self, words: Markup) -> Markup:
        """For the middle of a sentence."""
        return as_name(words) if self._opens_with_name(plain(words)) else without_stop(lowered(words))

    def names(self, texts: Iterable[Text]) -> Markup:
        return self._language.formats.join(as_name(self._language.name(text)) for text in texts)

    def deciders(self) -> list[Markup]:
        """The signatories but the case officer, who may sign and does not decide."""
        decision, language = self._case.spec.decision, self._language
        officer, found = plain(language.name(decision.case_officer)), []
        for person in decision.signatories:
            title = without_stop(language.name(person.title))
            if person.name and person.name not in officer:
                forms = Phrase(title, {"small": self.fitted(title)})
                # Translators: A signatory. {title:small} opens with a small letter.
                titled = language.phrase("{name} ({title})", name=person.name, title=forms)
                found.append(titled.plain if title else escape(person.name))
            elif title and not person.name and plain(title).casefold() != officer.casefold():
                # Translators: A signatory who has a title and no name, as in "the authority's Director General".
                found.append(language.say("the authority's {title}", title=self.fitted(title)))
        return found
