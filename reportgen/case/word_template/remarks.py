"""What a template would carry into every document, and that may belong to an old letter."""

import re
from collections.abc import Callable, Iterator, Mapping

from reportgen.case.word_template.labels import pieces_of
from reportgen.case.word_template.lines import FIELD
from reportgen.case.word_template.package import W, Xml
from reportgen.case.word_template.record import HEAD, Remark
from reportgen.errors import listing

_DATED = re.compile(
    r"\b\d{1,2}[./]\d{1,2}[./](19|20)?\d\d\b(?![.\d])|\b(19|20)\d\d-\d\d-\d\d\b"
    r"|\b\d{1,2}\.? (jan|feb|mar|apr|ma[iíjy]|j[uú][nl]|[aá]g?[uú]|sep|o[kc]t|n[oó]v|de[cs])\w{0,7}\.? (19|20)\d\d\b"
    # As 21/04567-3, 12-5678 and 2021090012, but no telephone number.
    r"|(?<![\d+-] )\b((19|20)?\d\d/\d{3,6}(-\d+)?|(20)?[12]\d-\d{3,6}|20[0-4]\d(0[1-9]|1[0-2])\d{3,4})\b(?![ -]\d)"
    r"|\b(x{2,}[./-])*x{3,}\b|\b(klikk her|klicka här|click here|smelltu hér)\b",
    re.IGNORECASE,
)
_REPLACE = "If it belongs to one letter, delete it there, or say under word_fields in theme.toml what replaces it."


def place_of(story: str) -> str:
    side, _, pages = story.partition(" ")
    return {"": "head of the letter", "first": f"first page's {side}", "even": f"even pages' {side}"}.get(pages, side)


def typed_text(stories: Mapping[str, Xml], is_label: Callable[[str], bool]) -> Iterator[Remark]:
    for story, root in stories.items():
        texts = [piece.text for paragraph in root.iter(f"{W}p") for piece in pieces_of(paragraph)]
        for found in (each[0] for text in texts for each in _DATED.finditer(text)):
            message = f'The {place_of(story)} has the typed "{found}", which every document will show.'
            yield Remark(found, message, _REPLACE)
        parts = (each.strip(" ,") for text in texts for each in text.split(FIELD))
        typed = dict.fromkeys(each[:60] for each in parts if re.search(r"\w", each) and not is_label(each))
        if story == HEAD and typed:
            message = f"The {place_of(story)} has typed text, which every letter will show: {listing(typed)}."
            yield Remark("typed text", message, _REPLACE)
