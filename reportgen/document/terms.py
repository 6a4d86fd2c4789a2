"""What a sentence calls a quantity, in each form that the catalogue gives."""

from collections.abc import Iterable

from markupsafe import Markup

from reportgen.document.view import View
from reportgen.language.language import plain
from reportgen.language.phrases import Phrase, lowered


def in_sentence(label: Markup) -> Markup:
    return lowered(label) if plain(label)[1:2].islower() else label


def quoted(view: View, label: Markup | str) -> Phrase:
    # Translators: A name that the case has given to a figure. Give it the forms that the quantities have.
    return view.language.phrase("“{name}”", name=label)


def term(view: View, name: str) -> Phrase:
    """A name that the case has given stands in quotes, since we cannot decline it.

    Only a name that can follow "a higher" has the form `bare`.
    """
    record, label = view.result.record(name), view.figures.label(name)
    if record.is_own or label != view.figures.label_of(record):
        return quoted(view, label)
    if not record.phrase:
        # Translators: A name that is not declined, such as WACC. Give it the forms that hold a verb.
        return view.language.phrase("the {name}", name=in_sentence(label))
    found, bare = view.language.phrase(record.phrase), in_sentence(label)
    return found if bare == found.plain else Phrase(found.plain, {"bare": bare, **found.forms})


def terms(view: View, names: Iterable[str]) -> Phrase:
    return view.language.joined([term(view, name) for name in names])
