"""One language's voice: whole sentences from its catalogue, and the case's texts in it."""

import html
import re
from collections.abc import Mapping, Sequence
from functools import cached_property

from markupsafe import Markup, escape

from reportgen.case.case import Case
from reportgen.language.catalogue import NOT_A_RATE, catalogue_for
from reportgen.language.formats import Formats
from reportgen.language.phrases import COUNTS, Phrase, capitalised, lowered, split_forms
from reportgen.model.values import Text

_SLOT = re.compile(r"\{(\w+)(?::(\w+))?\}(\.?)")
_WORD = re.compile(r"[^\W\d_]+")
_CODE = re.compile(r"\{[^}]*\}|\S*[@/]\S*")
_PER_CENT = re.compile(r"\s?%$")
_CASES = ("acc", "dat", "gen")
# An abbreviated provision, as "12. gr. netlaga", and an acronym are the same in every form.
_INDECLINABLE = re.compile(r"\d+\.\s\w{2,5}\.\s|[A-ZÁÐÉÍÓÚÝÞÆÖ]{2,}$")
_TAG = re.compile(r"<[^>]*>")


def plain(markup: object) -> str:
    return html.unescape(_TAG.sub("", escape(markup)))


def qualified(title: Markup, label: Markup) -> Markup:
    """With the label in brackets, if there is one."""
    return Markup("{} ({})").format(title, label) if label else title


def fallback(content: object, language: str, place: str) -> Markup:
    """Text in another language than the document's. The mark is for the reader, and the place for the warning."""
    return Markup('<span lang="{0}" data-fallback="{2}">{1} [{0}]</span>').format(language, content, place)


def _context(case: Case) -> str | None:
    """A headline that is an amount or a plain number is not called a rate, and has no percentage points."""
    return None if case.spec.records[case.spec.method.headlines[0]].unit == "percent" else NOT_A_RATE


class Language:
    def __init__(self, case: Case, code: str) -> None:
        self.code = code
        self.authoritative = case.spec.decision.languages[0]
        self._catalogue = catalogue_for(case, code, _context(case))
        self._case = case
        self._own_forms = {
            (words.casefold(), str(form)): declined
            for words, forms in case.spec.forms.get(code, {}).items()
            for form, declined in forms.items()
            if declined.strip()
        }
        self.formats = Formats(self._catalogue.locale)
        self.tag = self._catalogue.locale.replace("_", "-")

    @cached_property
    def original(self) -> "Language":
        """The case's authoritative language."""
        return self if self.code == self.authoritative else Language(self._case, self.authoritative)

    def say(self, message: str, /, **values: object) -> Markup:
        return self._fill(message, self._catalogue.messages.get(message, (None,))[0], values)

    def counted(self, one: str, several: str, count: int, /, **values: object) -> Markup:
        forms = self._catalogue.messages.get(one)
        form = forms[min(self._catalogue.plural_form(count), len(forms) - 1)] if forms else None
        return self._fill(one if count == 1 else several, form, {"count": self.count(count), **values})

    def phrase(self, message: str, /, **values: object) -> Phrase:
        """Part of a sentence, in each form that the catalogue gives."""
        translated = self._catalogue.messages.get(message, (None,))[0]
        first, others = split_forms(translated or message)
        forms = {name: self._fill(message, words, values, is_part=True) for name, words in others.items()}
        return Phrase(self._fill(message, translated and first, values, is_part=True), forms)

    def count(self, count: int) -> Phrase:
        """In digits, unless the sentence asks for a form of the word and the count is small."""
        digits = escape(self.formats.number(count))
        if not 0 < count <= len(COUNTS) or COUNTS[count - 1] not in self._catalogue.messages:
            return Phrase(digits)
        word = self.phrase(COUNTS[count - 1])
        return Phrase(digits, word.forms, word.plain)

    def joined(self, phrases: Sequence[Phrase]) -> Phrase:
        join, names = self.formats.join, {name for each in phrases for name in each.forms}
        return Phrase(join(phrases), {name: join(each.form(name) for each in phrases) for name in names})

    def _fill(
        self, english: str, translated: str | None, values: Mapping[str, object], is_part: bool = False
    ) -> Markup:
        """`see` among the values is a citation, which goes before the last full stop."""

        def slot(found: re.Match[str]) -> str:
            given = values[found[1]]
            value = (
                given.form(found[2]) if isinstance(given, Phrase) else self._declined(given, found[2]) or escape(given)
            )
            if found[2] == "bare":
                value = Markup(_PER_CENT.sub("", value))
            if (
                isinstance(given, Phrase)
                and not is_part
                and (not found.start() or found.string[: found.start()].endswith(". "))
            ):
                value = capitalised(value)
            # "Orange S.A." ends a sentence with its own full stop.
            return str(value) + ("" if found[3] and plain(value).endswith((".", "?", "!")) else found[3])

        # A translation may offer "words that decline the case's own || words that need not".
        *better, plainest = (translated or english).split(" || ")
        words = next((each for each in better if self._can_decline(each, values)), plainest)
        if values.get("see"):
            form = ":after_bracket" if plain(Markup(_SLOT.sub(slot, escape(words[:-1])))).endswith(")") else ""
            words = f"{words[:-1]}{{see{form}}}{words[-1:]}"
        filled = Markup(_SLOT.sub(slot, escape(words)))
        return filled if translated or self.code == "en" else fallback(filled, "en", "the catalogue")

    def _declined(self, words: object, form: str | None) -> Markup:
        """The case's own words in that form. Empty where it is not known."""
        if form not in _CASES:
            return Markup()
        text = plain(words)
        if declined := self._own_forms.get((text.casefold(), form)):
            return escape(declined)
        # Translators: With the forms acc, dat and gen, a title that opens with this word is declined.
        head, (first, _, rest) = self.phrase("decision"), text.partition(" ")
        if form in head.forms and first.casefold() == head.plain and words == escape(text):
            return head.forms[form] + " " * bool(rest) + rest
        return escape(words) if _INDECLINABLE.match(text) else Markup()

    def _can_decline(self, words: str, values: Mapping[str, object]) -> bool:
        asked = ((values[name], form) for name, form, _ in _SLOT.findall(words) if form in _CASES)
        return all(isinstance(given, Phrase) or self._declined(given, form) for given, form in asked)

    def choose(self, text: Text, is_prose: bool) -> tuple[str, str]:
        """The best version and its language. A lone string is a name, or else prose in the authoritative language."""
        if isinstance(text, str):
            return text, self.authoritative if is_prose else self.code
        code = next(code for code in (self.code, self.authoritative, "en", *text) if code in text)
        return text[code], code

    @cached_property
    def _ordinary_words(self) -> set[str]:
        """Those that the catalogue or the case's prose writes with a small letter."""
        texts = [form for forms in self._catalogue.messages.values() for form in forms]
        # Translators: Words that often open the name of a scenario or a part, and that are never a proper name.
        texts.append(plain(self.say("low high base main central fixed mobile electricity gas water fibre copper")))
        # Translators: More such words.
        texts.append(plain(self.say("historical implied expected survey arithmetic geometric synthetic issuance")))
        texts += [each.body for each in self._case.texts if each.language == self.code]
        texts += [
            self.choose(each, False)[0]
            for each in (self._case.spec.decision.subject, self._case.spec.decision.title)
            if each
        ]
        return {word for text in texts for word in _WORD.findall(_CODE.sub("", text)) if word.islower()}

    def in_sentence(self, labels: Sequence[Markup]) -> list[Markup]:
        """With a small letter, where each is known to open with an ordinary word and not with a name."""
        firsts = [found[0] for label in labels if (found := _WORD.match(label))]
        if all(word[1:].islower() and word.lower() in self._ordinary_words for word in firsts):
            return [lowered(label) for label in labels]
        return list(labels)

    def alphabetical(self, label: object) -> list[int]:
        """A key to sort by."""
        # Translators: The letters of the language in their order, by which the glossary is sorted.
        letters = plain(self.say("a b c d e f g h i j k l m n o p q r s t u v w x y z")).split()
        return [
            letters.index(each) if each in letters else -1 if each.isspace() else ord(each)
            for each in plain(label).lower()
        ]

    def place_of(self, version: str) -> str:
        return self._case.place_of_text(version) or "case.toml"

    def name(self, text: Text | None) -> Markup:
        """A name, label or source, which may well be the same in every language."""
        if text is None:
            return Markup()
        version, code = self.choose(text, is_prose=False)
        return escape(version) if code == self.code else fallback(version, code, self.place_of(version))
