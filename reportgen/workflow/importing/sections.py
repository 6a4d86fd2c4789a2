"""The standard sections that this case's documents have, found by writing them with a word of text in each."""

from dataclasses import dataclass, replace

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.texts import Placement, TextFile
from reportgen.document.compose import compose, standard_sections
from reportgen.document.slugs import slug
from reportgen.document.tree import Element, heading_of

LONG_KINDS = ("decision", "consultation", "annex", "report")
_PROBE = "probeprobeprobe"


@dataclass(frozen=True)
class Section:
    """`kinds` would show a text for it, and `filled` show it without one."""

    title: str
    kinds: frozenset[str]
    filled: frozenset[str]


def kinds_of(case: Case) -> tuple[str, ...]:
    """The kinds that an imported text must serve. One case is first a consultation and then a decision."""
    kinds = case.spec.decision.kinds
    cycle = ("decision", "consultation") if {"decision", "consultation"} & set(kinds) else ()
    return tuple(dict.fromkeys([*(each for each in kinds if each in LONG_KINDS), *cycle])) or kinds


def find_sections(case: Case, result: Result, language: str) -> dict[str, Section]:
    names = standard_sections() | {*map(slug, case.spec.workings)}
    probes = [
        TextFile("import", f"probe-{name}", language, Placement(section=name), _PROBE, 1) for name in sorted(names)
    ]
    probed, found = replace(case, texts=(*case.texts, *probes)), dict[str, Section]()
    for kind in kinds_of(case):
        for element in compose(probed, result, kind, language).body.iter("section"):
            if (name := element.get("id")) in names:
                known = found.get(name) or Section(_title(element), frozenset(), frozenset())
                is_filled = any(
                    each.text_content().strip() != _PROBE for each in element.iter("p", "li", "dd", "figure")
                )
                found[name] = Section(
                    known.title, known.kinds | {kind}, known.filled | {kind} if is_filled else known.filled
                )
    return found


def _title(section: Element) -> str:
    heading = heading_of(section)
    texts = [] if heading is None else heading.xpath(".//text()[not(parent::span[@class='number'])]")
    return " ".join("".join(texts).split())
