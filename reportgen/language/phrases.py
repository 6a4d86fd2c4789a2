"""Words that change their form with their place in a sentence. The catalogue gives the forms and chooses among them.

A phrase is translated as `plain form | dat=another form`, and a sentence asks for a form with `{name:dat}`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from reportgen.model.messages import N_

# Translators: A count in a sentence, which asks for it with {count:word}. Add forms as in "tvö | gen=tveggja".
COUNTS = (
    N_("one"),
    N_("two"),
    N_("three"),
    N_("four"),
    N_("five"),
    N_("six"),
    N_("seven"),
    N_("eight"),
    N_("nine"),
    N_("ten"),
    N_("eleven"),
    N_("twelve"),
)


@dataclass(frozen=True)
class Phrase:
    plain: Markup
    forms: Mapping[str, Markup] = field(default_factory=dict)
    # For a form that it lacks, where that is not the plain one.
    otherwise: Markup | None = None

    def form(self, name: str | None) -> Markup:
        return self.forms.get(name, self.otherwise or self.plain) if name else self.plain

    def __html__(self) -> Markup:
        return self.plain


def split_forms(translation: str) -> tuple[str, dict[str, str]]:
    first, *others = translation.split(" | ")
    return first, {name.strip(): words for name, _, words in (each.partition("=") for each in others)}


def capitalised(words: Markup) -> Markup:
    """Markup that opens with a tag is left as it is."""
    return Markup(str(words)[:1].upper() + str(words)[1:])


def lowered(words: Markup) -> Markup:
    return Markup(str(words)[:1].lower() + str(words)[1:])
