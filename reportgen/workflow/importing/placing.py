"""Gives each section's text a file of its own, under a name that no text of the case has."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from reportgen.case.case import Case
from reportgen.case.texts import Placement, TextFile
from reportgen.document.compose import standard_sections
from reportgen.document.slugs import slug
from reportgen.reading.word.model import Text
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.chapters import Chapter
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt
from reportgen.workflow.importing.sections import LONG_KINDS, Section, kinds_of

_ORIGIN = re.compile(r"<!-- Imported from (?P<source>.*), part (?P<part>\d+) of (?P<of>\d+)\. -->")
# What follows one of these belongs to that kind of document alone.
_ENDINGS = {"decision", "entry-into-force", "appeal", "proposal", "questions", "how-to-respond"}
_LAST_APPENDIX = ("peer-appendix", "glossary")
_LONGEST_NAME = 40


@dataclass(eq=False)
class Part:
    """One file. `kinds` are the kinds of document that show it."""

    chapter: Chapter
    section: str
    kinds: frozenset[str]
    name: str = ""
    settings: dict[str, str | list[str]] = field(default_factory=dict)

    @property
    def is_new(self) -> bool:
        return not self.chapter.section

    def chapters(self, chapter: Chapter | None = None, depth: int = 0) -> Iterator[tuple[Chapter, int]]:
        """Its chapter, and those inside it that no other section took, with their depths."""
        yield (chapter := chapter or self.chapter), depth
        for child in chapter.children:
            yield from () if child.section else self.chapters(child, depth + 1)

    @property
    def is_empty(self) -> bool:
        return not self.is_new and not self.chapter.items and all(each.section for each in self.chapter.children)


def origin(source: str, part: int, of: int) -> str:
    """The first line of each file. By it, a second import knows the first."""
    return f"<!-- Imported from {re.sub(r'-{2,}|[<>]', '-', source)}, part {part} of {of}. -->"


def imported_texts(case: Case, source: str, language: str) -> list[TextFile]:
    start = origin(source, 0, 0).rpartition(", part")[0] + ", part"
    return [text for text in case.texts if text.language == language and start in text.body]


def place(root: Chapter, case: Case, sections: Mapping[str, Section], language: str) -> tuple[list[Part], list[Remark]]:
    kinds = frozenset(kinds_of(case))
    _give_opening_a_home(root, sections)
    parts: list[Part] = []
    for chapter in list(root.walk())[1:]:
        if chapter.section:
            parts.append(Part(chapter, chapter.section, sections[chapter.section].kinds))
        elif chapter in root.children:
            parts.append(Part(chapter, "", kinds))
    before: list[str] = []
    for part in parts:
        if part.is_new:
            _anchor(part, before, parts, sections)
        elif part.chapter in root.children:
            before.append(part.section)
    written = [part for part in parts if not part.is_empty]
    return parts, _name(written, case, language)


def _give_opening_a_home(root: Chapter, sections: Mapping[str, Section]) -> None:
    """Text before the first heading opens the background."""
    if not root.items:
        return
    home = next((name for name in ("background", "about", "summary") if name in sections), "")
    chapter = next((each for each in root.walk() if home and each.section == home), None)
    if chapter is None:
        root.children.insert(0, chapter := Chapter((Text(sections[home].title if home else "…"),), 1, section=home))
    chapter.items[:0], root.items = root.items, []


def _anchor(part: Part, before: list[str], parts: list[Part], sections: Mapping[str, Section]) -> None:
    """A new section stands by the nearest standard one that every kind of document has."""
    every_kind = part.kinds
    common = [name for name, each in sections.items() if each.kinds == every_kind and name != "contents"]
    later = (each.section for each in parts if each.section in common)
    last = next((name for name in reversed(before) if name != "abstract"), "")
    if part.chapter.is_appendix and (appendices := [name for name in _LAST_APPENDIX if name in common]):
        part.settings["after"] = appendices[0]
    elif last in _ENDINGS or last in common:
        part.settings["after"], part.kinds = last, sections[last].kinds
    elif last:
        fallback = "method" if "method" in common else common[-1]
        part.settings["before"] = fallback
    else:
        first = next(later, "")
        part.settings["before"] = (
            first
            if first not in ("", "in-brief")
            else next((name for name in ("background", "method") if name in common), common[-1])
        )
    if part.kinds != every_kind or not every_kind <= set(LONG_KINDS):
        part.settings["kinds"] = sorted(part.kinds)


def _name(parts: list[Part], case: Case, language: str) -> list[Remark]:
    remarks = []
    taken = {text.name for text in case.texts if text.language == language}
    sections = {*standard_sections(), *map(slug, case.spec.records), *(slug(text.section) for text in case.texts)}
    twins = _other_language(parts, case, language, taken)
    width = max(len(str(len(parts))), 2)
    for at, part in enumerate(parts, 1):
        if twin := twins.get(at):
            part.name, part.section = twin.name, slug(twin.section)
            part.settings = _settings_of(twin.placement)
            continue
        if part.is_new:
            title = "" if re.fullmatch(vocabulary.APPENDIX, part.chapter.title.lower()) else part.chapter.title
            short = slug(title or part.chapter.title)
            short = short[:_LONGEST_NAME].rpartition("-")[0] if len(short) > _LONGEST_NAME else short
            part.section = unused(short or "section", sections)
        # The number keeps the new sections in their order.
        part.name = unused(f"{at:0{width}}-{part.section}" if part.is_new else part.section, taken)
        if part.name != part.section:
            part.settings = {"section": part.section, **part.settings}
    for part in parts:
        others = [each.file for each in case.texts if each.language == language and slug(each.section) == part.section]
        if others:
            message = f"{' and '.join(others)} has text for the same section, and is unchanged. Both are shown."
            remarks.append(Remark(Topic.DOUBT, message, f"text/{part.name}.{language}.md"))
    if not twins and (
        other := next((t for t in case.texts if t.language != language and _ORIGIN.search(t.body)), None)
    ):
        message = (
            f"its sections differ from those that were imported in {excerpt(other.language)}. "
            "If it is a translation, give the files of each section one name."
        )
        remarks.append(Remark(Topic.DOUBT, message))
    return remarks


def _settings_of(placement: Placement) -> dict[str, str | list[str]]:
    return placement.model_dump(mode="json", exclude_unset=True, exclude={"title"})


def _other_language(parts: list[Part], case: Case, language: str, taken: set[str]) -> dict[int, TextFile]:
    """The files of an earlier import that this one translates, part for part."""
    imports: dict[tuple[str, str], dict[int, TextFile]] = {}
    for text in case.texts:
        if text.language != language and (found := _ORIGIN.search(text.body)) and found["of"] == str(len(parts)):
            imports.setdefault((text.language, found["source"]), {})[int(found["part"][:9])] = text

    def is_twin(part: Part, text: TextFile | None) -> bool:
        if text is None or text.name in taken:
            return False
        return slug(text.section) not in standard_sections() if part.is_new else slug(text.section) == part.section

    alike = (texts for texts in imports.values() if all(is_twin(p, texts.get(at)) for at, p in enumerate(parts, 1)))
    return next(alike, {})


def unused(name: str, taken: set[str]) -> str:
    """The name, with a number after it if it is taken. It is taken from then on."""
    free, count = name, 1
    while free in taken:
        free = f"{name}-{(count := count + 1)}"
    taken.add(free)
    return free
