"""A language's messages: the shipped catalogue, the theme's own over it, and the user's terms in both."""

import gettext
import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import PoFileError, read_po

from reportgen import resources
from reportgen.case.case import Case
from reportgen.errors import Problems, refusal

# The context of the messages that stand in for others where the headline is not a rate.
NOT_A_RATE = "the headline is an amount or a plain number"
PLACEHOLDER = re.compile(r"\{(\w+)(?::\w+)?\}")


@dataclass(frozen=True)
class Catalogue:
    locale: str
    plural_form: Callable[[int], int]
    # Each message's forms, by its English singular.
    messages: Mapping[str, tuple[str, ...]]


def catalogue_for(case: Case, language: str, context: str | None = None) -> Catalogue:
    shipped = resources.LOCALES / language / "LC_MESSAGES" / "messages.po"
    sources = [(shipped.name, shipped.read_text("utf-8"))] if shipped.is_file() else []
    sources += filter(None, [case.theme.catalogues.get(language)])
    layers = [_parse(name, text, language, context) for name, text in sources]
    catalogue = replace(layers[0], messages={key: forms for layer in layers for key, forms in layer.messages.items()})
    for terms, places in (case.spec.terms, case.places), (case.theme.style.terms, case.theme.places):
        if own := terms.get(language):
            catalogue = _with_terms(catalogue, own, places("terms", language), layers, language)
    return catalogue


@lru_cache(maxsize=16)
def _parse(name: str, text: str, language: str, context: str | None) -> Catalogue:
    try:
        parsed = read_po(io.BytesIO(text.encode()), charset="utf-8", abort_invalid=True)
        locale = str(Locale.parse(parsed.locale_identifier or language))
        plural_form = gettext.c2py(parsed.plural_expr)
    except (PoFileError, ValueError, UnknownLocaleError, LookupError) as error:
        raise refusal(name, f"this is not a valid catalogue ({error}). Mend it in a PO editor.") from None
    messages: dict[str, tuple[str, ...]] = {}
    problems = Problems()
    for message in parsed:
        ids, forms = ((each,) if isinstance(each, str) else tuple(each or ()) for each in (message.id, message.string))
        if not ids[0] or message.fuzzy or not forms or not all(forms):
            continue
        wanted = set(PLACEHOLDER.findall(ids[-1]))
        if any(set(PLACEHOLDER.findall(form)) != wanted for form in forms):
            names = ", ".join(f"{{{each}}}" for each in sorted(wanted)) or "none"
            problems.add(f"{name}:{message.lineno}", f"the placeholders differ from the English ones. Use {names}.")
        if message.context == context or (not message.context and ids[0] not in messages):
            messages[ids[0]] = forms
    problems.raise_any()
    return Catalogue(locale, plural_form, messages)


def _with_terms(
    catalogue: Catalogue, terms: Mapping[str, str], place: str, layers: list[Catalogue], language: str
) -> Catalogue:
    """Replaces whole words, the longest phrase first, and keeps a capital that starts a sentence."""
    by_lower = {old.lower(): new for old, new in terms.items()}
    everything = "\n".join(form for layer in layers for forms in layer.messages.values() for form in forms).lower()

    def whole(phrases: list[str]) -> re.Pattern[str]:
        return re.compile(rf"(?<![\w{{:])(?:{'|'.join(map(re.escape, phrases))})(?![\w}}=]|:\w)", re.IGNORECASE)

    problems = Problems()
    for old, new in by_lower.items():
        if not old.strip() or not (whole([old]).search(everything) or _was_released(old, language)):
            problems.add(place, f'the standard text has no "{old}" to replace. Write it as a document spells it.')
        if re.search(r"[{}]", old + new):
            problems.add(place, f'the term "{old}" has a {{ or }}. Use words only.')
    problems.raise_any()
    pattern = whole(sorted(by_lower, key=len, reverse=True))

    def swap(found: re.Match[str]) -> str:
        new = by_lower.get(found[0].lower(), found[0])
        return new[:1].upper() + new[1:] if found[0][0].isupper() else new

    swapped = {key: tuple(pattern.sub(swap, form) for form in forms) for key, forms in catalogue.messages.items()}
    return replace(catalogue, messages=swapped)


def _was_released(term: str, language: str) -> bool:
    """A case that replaces words which the standard text has since lost must still open."""
    path = resources.LOCALES / language / "released-words.txt"
    return path.is_file() and set(path.read_text("utf-8").split()).issuperset(re.findall(r"\w+", term) or [""])
