"""The texts and tables of a case that `roll` can mark under `[check.review]`, by the names that they have there."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.case.case import Case
from reportgen.case.rewordings import load_rewordings, rewordings_file
from reportgen.case.taken_values import entries
from reportgen.case.toml_file import parse_toml
from reportgen.model.values import KeyPath

# The keys whose strings a document prints.
_PRINTED = frozenset(
    "title subject notice background legal_basis consequences update appeal appeal_from appeal_under under references "
    "publication questions respond_to criteria exclude label labels source note comment reason basis".split()
)
# These describe earlier years, or are not printed.
_TIMELESS = (("history",), ("check",), ("terms",), ("peers", "earlier"))
_NOT_WORDS = re.compile(r"\{\{.{0,1000}?\}\}|\{%.{0,1000}?%\}|<!--.{0,5000}?-->", re.DOTALL)
_TITLE = re.compile(r"""(?:title\s*=|caption\s*\()\s*(["“„«'].*?["”“»'])""")
QUOTES_DRAFT = "a figure from the draft"
_DRAFT = re.compile(r"(?<![\w\"'])(?:draft(?=\s*\.)|since_draft\b)")


@dataclass(frozen=True)
class Markable:
    place: str
    # In every language. A live figure follows the year by itself, unless it is the draft's.
    words: str


def name_of(path: Iterable[str | int]) -> str:
    """It needs no more than double quotes in any shell."""
    return re.sub(r"[\"'“”„`$%!\\]", "", ".".join(str(key + 1) if isinstance(key, int) else key for key in path))


def value_name(path: KeyPath) -> str:
    """That of the parameter, working or peer table to which a path leads."""
    return name_of(path[1:3] if path[0] == "scenarios" else path[:1] if path[0] == "peers" else path[1:2])


def holds(words: str, typed: str) -> bool:
    return bool(re.search(rf"(?<!\w){re.escape(typed)}(?!\w|[.,]\d)", words))


def _typed(text: str) -> str:
    def kept(found: re.Match[str]) -> str:
        words = [*_TITLE.findall(found[0]), *[QUOTES_DRAFT] * bool(_DRAFT.search(found[0]))]
        return " " if found[0].startswith("<") else " ".join(["", *words, ""])

    return _NOT_WORDS.sub(kept, text)


def _strings(raw: dict[str, Any], languages: Iterable[str]) -> Iterator[tuple[KeyPath, str]]:
    codes = {*languages, "no"}
    for path, value in entries(raw):
        if isinstance(value, str) and not any(path[: len(start)] == start for start in _TIMELESS):
            own = path[:-1] if path[-1] in codes else path
            if _PRINTED & set(own[-2:]) and own[-1] not in ("date", "to", "from"):
                yield own, value


def markable(case: Case) -> dict[str, Markable]:
    raw, places = parse_toml(case.folder.read_text(case.path.name, case.path.name), case.path.name)
    found: dict[str, Markable] = {}
    for path, value in _strings(raw, case.theme.languages):
        earlier = found[name_of(path)].words if name_of(path) in found else ""
        found[name_of(path)] = Markable(places(*path), f"{earlier}\n{_typed(value)}")
    for text in case.texts:
        found[name_of([text.file])] = Markable(f"{text.file}:1", f"{text.placement.title or ''}\n{_typed(text.body)}")
    for language in case.spec.decision.languages:
        if rewordings := load_rewordings(case.folder, language)[0]:
            file = rewordings_file(language)
            found[file] = Markable(f"{file}:1", "\n".join(_typed(each.text) for each in rewordings))
    tables: list[KeyPath] = [("comparisons", index) for index in range(len(case.spec.comparisons))]
    tables += [("tables", name) for name in case.spec.tables]
    return found | {name_of(path): Markable(places(*path), "") for path in tables}


def still_marked(case: Case) -> Iterator[tuple[str, Markable, list[str]]]:
    """With last year's words that each still holds. A mark lapses with the last of them."""
    marks = case.spec.check.review
    for name, each in markable(case).items() if marks else ():
        left = [typed for typed in marks.get(name, ()) if holds(each.words, typed)]
        if left or marks.get(name) == ():
            yield name, each, left
