"""Tells whether one language's version of a text has been touched since another's was edited."""

import hashlib

from reportgen.case.case import Case
from reportgen.case.rewordings import FOLDER, Behind, load_rewordings
from reportgen.case.taken_values import entries
from reportgen.case.toml_file import parse_toml
from reportgen.model.values import KeyPath


def dotted(key: KeyPath) -> str:
    return ".".join(str(each + 1 if isinstance(each, int) else each) for each in key)


def strings_of(case: Case) -> dict[str, str]:
    raw = parse_toml(case.folder.read_text(case.path.name, case.path.name), case.path.name)[0]
    return {dotted(path): text for path, text in entries(raw) if isinstance(text, str)}


def checksum_of(case: Case, file: str, part: str) -> str:
    """`part` is a key of case.toml, or a section among a language's rewordings."""
    if file == case.path.name:
        text = strings_of(case).get(part, "")
    elif file.startswith(f"{FOLDER}/"):
        language = next((each for each in case.theme.languages if file.endswith(f".{each}.toml")), "")
        text = "\n".join(each.text + "¶" for each in load_rewordings(case.folder, language)[0] if each.section == part)
    else:
        text = next((each.body for each in case.texts if each.file == file), "")
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def is_still_behind(case: Case, entry: Behind) -> bool:
    return checksum_of(case, entry.file, entry.part) == entry.checksum
