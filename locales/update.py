"""Brings the catalogues in line with the templates and the source: `python locales/update.py`.

A new message gets its English text at once. It is left empty in the other languages, and so is every twin with a
context, which fails the tests.
"""

import io
import re
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from reportgen.language.catalogue import NOT_A_RATE

LOCALES = Path(__file__).resolve().parent
METHODS = [("reportgen/**.py", "python"), ("templates/**.html", "jinja2")]
UNUSED_HEADERS = re.compile(rb'(?m)^"(Report-Msgid|POT?-|Last-Translator|Language-Team|Generated-By).*\n')
# Such a message gets a twin for a headline that is not a rate.
ABOUT_THE_RESULT = ("templates/", "reportgen/document/", "reportgen/writers/")
SPEAKS_OF_A_RATE = re.compile(r"(?i)\b(the|this|resulting|previous|new|earlier|two) rates?\b|^rate\b|percentage points")
OF_A_WACC = re.compile(
    r"is made|^.effect. percentage points$|^the (new|proposed) rate$|, against .*, a (rise|fall)"
    r"|Composition|rate comprises|points for|weighted average|one rate"
    r"|Before inflation|Converting it|(rate|are) in real terms|are in percentage points\."
)
_TWIN = "The same sentence for a result that is no rate: do not call it one, and leave out the percentage points."
KEYWORDS = {"_": None, "say": None, "N_": None, "phrase": None, "counted": (1, 2)}


def messages_in_use() -> Catalog:
    found = Catalog()
    for file, _, message, comments, _ in extract_from_dir(
        LOCALES.parent,
        METHODS,
        {"templates/**.html": {"silent": "false"}},
        KEYWORDS,
        ["Translators:"],
        strip_comment_tags=True,
    ):
        found.add(message, locations=[(file, None)], auto_comments=comments)
        if (
            file.startswith(ABOUT_THE_RESULT)
            and SPEAKS_OF_A_RATE.search(str(message))
            and not OF_A_WACC.search(str(message))
        ):
            found.add(message, locations=[(file, None)], auto_comments=[_TWIN], context=NOT_A_RATE)
    return found


def update(path: Path, in_use: Catalog) -> None:
    with path.open("rb") as file:
        catalogue = read_po(file)
    catalogue.update(in_use, no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue if path.parents[1].name == "en" else ():
        if message.context:
            continue
        if isinstance(message.id, str):
            message.string = message.string or message.id.replace("'", "’")
        elif not all(message.string):
            message.string = tuple(form.replace("'", "’") for form in message.id)
    save(path, catalogue)


def save(path: Path, catalogue: Catalog) -> None:
    write_po(written := io.BytesIO(), catalogue, width=0, ignore_obsolete=True, include_lineno=False)
    path.write_bytes(UNUSED_HEADERS.sub(b"", written.getvalue()))


if __name__ == "__main__":
    for catalogue_path in LOCALES.glob("*/LC_MESSAGES/messages.po"):
        update(catalogue_path, messages_in_use())
