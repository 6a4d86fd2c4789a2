"""Word's cross-references become ours, since every section, table, figure and equation gets a new number."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.case.case import Case
from reportgen.document.slugs import slug
from reportgen.reading.word.markdown import escaped
from reportgen.reading.word.model import Equation, Field, Link, Paragraph, Picture, Table, text_of
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.chapters import Chapter
from reportgen.workflow.importing.items import NUMBER, Exhibit, bookmarks_in
from reportgen.workflow.importing.placing import Part, unused
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt
from reportgen.workflow.importing.sections import Section

_KINDS = {Table: "table", Picture: "figure", Equation: "equation"}
_SHOWN = re.compile(rf"(?s)(?P<before>\s*(?:[^\W\d]+\.?\s+)?\(?)(?P<number>{NUMBER}|[A-Z]\b|[IVX]+\b)(?P<after>.*)")
_TYPED = vocabulary.whole_words(
    "(?:"
    + "|".join(f"(?P<{kind}>{words})" for kind, words in vocabulary.CITED.items())
    + rf")\s\(?(?P<number>{NUMBER})"
)


@dataclass(frozen=True)
class _Target:
    name: str
    title: str
    kinds: frozenset[str]


class References:
    def __init__(self, parts: Sequence[Part], sections: Mapping[str, Section], case: Case, language: str) -> None:
        self.names: dict[Chapter | Exhibit, str] = {}
        self._by_bookmark: dict[str, _Target] = {}
        self._by_number: dict[tuple[str, str], _Target] = {}
        # The labels of list items are kept, so a reference to one stays right as it is.
        self._items: dict[str, str] = {}
        own = " ".join(text.body for text in case.texts if text.language == language)
        self._taken = set(re.findall(r"(?:section|table|figure|equation)-[\w-]+", own))
        for part in parts:
            kinds = sections[part.section].filled if part.is_empty else part.kinds
            for chapter, depth in part.chapters():
                self._add(chapter, "section", chapter.title, kinds, "" if depth else part.section)
                self._add_items(chapter, part.kinds)

    def _add_items(self, chapter: Chapter, kinds: frozenset[str]) -> None:
        for item in chapter.items:
            if isinstance(item, Paragraph):
                self._items |= dict.fromkeys(bookmarks_in(item.runs), item.number.label if item.number else "")
            elif (kind := _KINDS.get(type(item.content))) and (item.caption or kind == "equation"):
                self._add(item, kind, text_of(item.caption).strip(), kinds)

    def _add(self, holder: Chapter | Exhibit, kind: str, title: str, kinds: frozenset[str], name: str = "") -> None:
        if not (name or holder.number or holder.bookmarks) or not kinds:
            return
        self.names[holder] = name or unused(slug(kind, holder.number or len(self.names)), self._taken)
        target = _Target(self.names[holder], title, kinds)
        self._by_bookmark |= dict.fromkeys(holder.bookmarks, target)
        self._by_number.setdefault((kind, holder.number), target)

    def live(self, run: Field | Link, part: Part, remarks: list[Remark]) -> str | None:
        """The Markdown of a cross-reference, or None where it stays the text that Word showed."""
        is_page = isinstance(run, Field) and run.kind != "REF"
        bookmark = run.address[1:] if isinstance(run, Link) else "".join(run.arguments[:1])
        shown, target = text_of(run.runs), self._by_bookmark.get(bookmark)
        numbered = _SHOWN.fullmatch(shown)
        if is_page or target is None:
            if is_page or (bookmark not in self._items and (numbered or bookmark.startswith("_Ref"))):
                what = "a page's or a footnote's number" if is_page else "a cross-reference to what is not carried"
                remarks.append(Remark(Topic.DOUBT, f"{excerpt(shown)} is {what}, and is now typed. Correct it."))
            return None
        if isinstance(run, Field) and "\\p" in run.arguments and not numbered:  # "above" or "below"
            remarks.append(
                Remark(Topic.DOUBT, f"{excerpt(shown)} pointed to {excerpt(target.title)}, which may have moved.")
            )
            return None
        call = f'{{{{ ref("{target.name}") }}}}'
        if absent := part.kinds - target.kinds:
            test = " or ".join(f'kind == "{each}"' for each in sorted(target.kinds))
            call = f"{{% if {test} %}}{call}{{% else %}}*{escaped(target.title) or '…'}*{{% endif %}}"
            message = (
                f"{excerpt(shown)} refers to what a {min(absent)} does not have. There it gives the title instead."
            )
            remarks.append(Remark(Topic.CHANGED, message))
        if numbered and shown.strip() != target.title:
            after = numbered["after"].removeprefix(".") if not numbered["before"].strip() else numbered["after"]
            return _with_spaces(numbered["before"]) + call + _with_spaces(after)
        return f"{_with_spaces(shown.rstrip())} ({call}){' ' * shown.endswith(' ')}"

    def typed(self, text: str) -> Iterator[Remark]:
        """A typed "section 4" may mean another document's, so it is only pointed out."""
        for found in _TYPED.finditer(text):
            kind = next(kind for kind in vocabulary.CITED if found[kind])
            if target := self._by_number.get((kind, found["number"])):
                remedy = f'If it means this document\'s, write {{{{ ref("{target.name}") }}}}.'
                yield Remark(Topic.DOUBT, f"{excerpt(found[0])} is typed, and the numbers are new. {remedy}")
            elif kind != "section":
                yield Remark(Topic.DOUBT, f"{excerpt(found[0])} is typed, and no such {kind} was carried.")


def _with_spaces(text: str) -> str:
    inner = text.strip(" ")
    return text.replace(inner, escaped(inner).replace("\\(", "(", 1)) if inner else text
