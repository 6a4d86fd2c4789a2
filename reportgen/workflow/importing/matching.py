"""Decides which chapters are standard sections. The rest stay where they were, under their own headings."""

import re
from collections.abc import Collection, Mapping

from reportgen.document.slugs import slug
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.chapters import Chapter
from reportgen.workflow.importing.sections import Section

_QUANTITY = vocabulary.whole_words("|".join(f"(?P<{name}>{each})" for name, each in vocabulary.QUANTITIES.items()))
_ANALYSIS = {"method", "peer-group", "parameters", "result", "change", "comparison", "sensitivity", "updates"}
# What may be taken out of a chapter, besides parameters. "Conclusion" under "Gearing" is not the result.
_INSIDE = {
    "background": {"legal-basis", "consultation", "notification", "method", "peer-group"},
    "statement-of-reasons": {*_ANALYSIS, "background", "legal-basis", "consultation", "notification", "consequences"},
    "method": {"peer-group", "parameters"},
    "parameters": _ANALYSIS,
    "decision": {"entry-into-force", "appeal"},
    "proposal": {"questions", "how-to-respond"},
}
_WITH_PARAMETERS = {"statement-of-reasons", "method", "parameters", "cost-of-equity", "cost-of-debt", "equity-beta"}
_AMONG_APPENDICES = {"glossary", "references"}
_EXACT, _PARTLY = 0, 1


def match_chapters(root: Chapter, sections: Mapping[str, Section], quantities: Collection[str]) -> None:
    """Sets each chapter's `section`. `quantities` are the sections that are parameters."""
    titles = {_bare(each.title): name for name, each in sections.items() if each.title}
    named = {chapter: _named(chapter, titles, quantities) for chapter in root.walk()}
    taken: set[str] = set()
    _lift_reasons(root, named, sections)
    parents = [root]
    while parents:
        wanted = [
            (named[chapter][1], chapter, parent)
            for parent in parents
            for chapter in parent.children
            if named[chapter][0] in sections and _fits(named[chapter][0], chapter, parent, quantities)
        ]
        # Two chapters that each have a "Gearing" are about two things, and neither is ours.
        homes: dict[str, set[Chapter]] = {}
        for _, chapter, parent in wanted:
            homes.setdefault(named[chapter][0], set()).add(parent)
        for _, chapter, _ in sorted(wanted, key=lambda each: each[0]):
            if (name := named[chapter][0]) not in taken and len(homes[name]) == 1:
                chapter.section = name
                taken.add(name)
        parents = [each for parent in parents for each in parent.children if not each.is_appendix]
        for chapter in parents:
            inside = {named[child][0] for child in chapter.children} & set(quantities) - taken
            if not chapter.section and len(inside) > 1 and "parameters" in sections.keys() - taken:
                is_alone = sum(any(named[c][0] in inside for c in each.children) for each in parents) == 1
                chapter.section = "parameters" if is_alone and chapter in root.children else ""
                taken.add(chapter.section)
        parents = [each for each in parents if each.section]


def _lift_reasons(root: Chapter, named: Mapping[Chapter, tuple[str, int]], sections: Collection[str]) -> None:
    """An outline without a chapter of reasons has the analysis at the top."""
    if "statement-of-reasons" in sections:
        return
    lifted: list[Chapter] = []
    for chapter in root.children:
        if named[chapter][0] == "statement-of-reasons" and chapter.children:
            inside, chapter.children = chapter.children, []
            lifted += [chapter, *inside] if chapter.items else inside
        else:
            lifted.append(chapter)
    root.children = lifted


def _fits(name: str, chapter: Chapter, parent: Chapter, quantities: Collection[str]) -> bool:
    if chapter.is_appendix:
        return name in _AMONG_APPENDICES
    if not parent.level:
        return True
    return parent.section in _WITH_PARAMETERS if name in quantities else name in _INSIDE.get(parent.section, ())


def _bare(title: str) -> str:
    return " ".join(re.sub(r"\([^()]*\)|[«»“”„\":?]", " ", title.lower()).split()).rstrip(".")


def _named(chapter: Chapter, titles: Mapping[str, str], quantities: Collection[str]) -> tuple[str, int]:
    """The section that a heading names, or "", and how closely."""
    title = _bare(chapter.title)
    if title in titles:
        return titles[title], _EXACT
    if subject := _QUANTITY.search(title):
        name = slug(subject.lastgroup)
        if name == "equity-beta" and name not in quantities:
            name = "asset-beta"
        # After a preposition it is what a chapter is about in passing, as in "Sensitivity to the gearing".
        if len(title[: subject.start()].split()) <= 1 or re.match(r"\w+ (of|av|á)( the)? $", title[: subject.start()]):
            return name, _EXACT if subject[0] == title else _PARTLY
    found = (name for name, pattern in vocabulary.SECTIONS.items() if re.fullmatch(pattern, title))
    return next(found, ""), _EXACT if len(title.split()) <= 2 else _PARTLY
