"""The words that say what kind of rate a figure is."""

from markupsafe import Markup

from reportgen.language.language import Language, plain
from reportgen.model.messages import N_
from reportgen.model.record import Record, TaxBasis, Terms
from reportgen.model.values import Text

# By tax basis: where the case does not tell nominal from real, nominal, and real.
_BASES: dict[TaxBasis | None, tuple[str, str, str]] = {
    "pre_tax": (N_("before tax"), N_("nominal, before tax"), N_("real, before tax")),
    "post_tax": (N_("after tax"), N_("nominal, after tax"), N_("real, after tax")),
    "vanilla": (N_("vanilla"), N_("nominal, vanilla"), N_("real, vanilla")),
    "with_premium": (
        N_("before tax, with premium"),
        N_("nominal, before tax, with premium"),
        N_("real, before tax, with premium"),
    ),
    None: ("", N_("nominal"), N_("real")),
}


def is_real(record: Record, terms: Terms | None) -> bool:
    return record.terms == "real" or (record.terms == "scenario" and terms == "real")


def basis_of(language: Language, record: Record, terms: Terms | None, is_told: bool) -> Markup:
    """`is_told` says whether nominal is told from real. A working has the case's own words, or none."""
    if not record.terms:
        return language.name(record.basis)
    words = _BASES[record.tax_basis][2 if is_real(record, terms) else int(is_told)]
    return language.say(words) if words else Markup()


def tax_basis_of(language: Language, wacc: Record) -> Markup:
    return language.say(_BASES[wacc.tax_basis][0])


def kind_of(language: Language, record: Record, label: Markup, terms: Terms | None, is_told: bool) -> Markup:
    """The basis, and the quantity's name where it is no WACC."""
    basis = basis_of(language, record, terms, is_told)
    return basis if record.family else Markup(", ").join(filter(None, (label, basis)))


def are_same_words(first: object, second: object) -> bool:
    """In any order, and with or without commas."""
    first, second = (sorted(plain(each).casefold().replace(",", " ").split()) for each in (first, second))
    return first == second


def _in_our_spelling(language: Language, typed: str) -> str:
    # Translators: How people type the words of a basis: ours first, then the others. One after a lone "/" is skipped.
    groups = [each.split("/") for each in plain(language.say("nominal/nominally tax/taxes")).split()]
    ours = {other: first for first, *others in groups for other in others}
    return " ".join(ours.get(word, word) for word in typed.casefold().replace(",", " ").split())


def typed_basis(language: Language, typed: Text | None) -> Markup:
    """One of our own bases, typed in English or in the authoritative language, serves every language."""
    if typed:
        original = language.original
        version = original.choose(typed, is_prose=False)[0]
        spelled = _in_our_spelling(original, version)
        for words in filter(None, (each for three in _BASES.values() for each in three)):
            own = _in_our_spelling(original, plain(original.say(words)))
            if are_same_words(version, words) or are_same_words(spelled, own):
                return language.say(words)
    return language.name(typed)
