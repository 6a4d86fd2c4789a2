"""The case's changes to an outline: its texts, and the sections that it moves or drops."""

from collections.abc import Callable, Collection, Iterator, Sequence

from lxml import html

from reportgen.case.case import Case
from reportgen.case.facts import KINDS
from reportgen.case.texts import TextFile
from reportgen.document.slugs import slug
from reportgen.document.tree import Element
from reportgen.errors import Problems, suggestion
from reportgen.findings import Finding

# A new section goes into the short kinds only where its text names them.
_LONG_KINDS = ("decision", "consultation", "annex", "report")


def chosen_texts(case: Case, language: str, kind: str) -> list[TextFile]:
    """One version of each text: in the language, or else in the authoritative one, or else in any."""
    chosen = []
    for name in dict.fromkeys(text.name for text in case.texts):
        versions = {text.language: text for text in case.texts if text.name == name}
        wanted = "en" if any(text.section == "abstract" for text in versions.values()) else language
        chosen.append(
            next(versions[code] for code in (wanted, *case.spec.decision.languages, *versions) if code in versions)
        )
    return [text for text in chosen if kind in (text.placement.kinds or KINDS)]


class Editor:
    def __init__(self, case: Case, root: Element, kind: str, standard: Collection[str], problems: Problems) -> None:
        """`standard` names the sections of all kinds."""
        self._case, self._root, self._kind, self._problems = case, root, kind, problems
        self._standard = {*standard, *(each.get("id") for each in root.iter("section"))}
        self._known = {*self._standard, *(slug(text.section) for text in case.texts if self._is_new(text))}
        self.findings: list[Finding] = []

    def _is_new(self, text: TextFile) -> bool:
        return slug(text.section) not in self._standard and bool(text.placement.after or text.placement.before)

    def _section(self, name: str) -> Element | None:
        return next((each for each in self._root.iter("section") if each.get("id") == slug(name)), None)

    def _check(self, name: str, place: str, remedy: str = "") -> bool:
        is_known = slug(name) in self._known or self._section(name) is not None
        if not is_known:
            self._problems.add(
                place, f'there is no section "{name}". {suggestion(slug(name), sorted(self._known))}{remedy}'
            )
        return is_known

    def apply(self, texts: Sequence[TextFile], read: Callable[[TextFile], Element]) -> None:
        edited = {slug(text.section) for text in texts}
        for text in self._in_order(texts):
            placement, section, place = text.placement, self._section(text.section), f"{text.file}:1"
            anchor = placement.after or placement.before
            remedy = ' For a new section, start the file with the lines +++, after = "method" and +++.'
            if not self._check(text.section, place, remedy) or (anchor and not self._check(anchor, place)):
                continue
            is_wanted = self._is_new(text) and self._kind in (placement.kinds or _LONG_KINDS)
            if section is None and is_wanted and self._section(str(anchor)) is not None:
                section = html.fragment_fromstring(
                    f'<section id="{slug(text.section)}" data-own=""><h2></h2></section>'
                )
            if section is None:
                if is_wanted or placement.kinds:
                    message = f'A {self._kind} has no section "{anchor or text.section}", so the text is not in it.'
                    self.findings.append(
                        Finding("text-not-shown", place, text.name, message, "Name another section, or set kinds.")
                    )
                continue
            with self._problems.gathering():
                self._fill(section, text, read(text), edited)
            if anchor:
                self._move(section, anchor, bool(placement.after), place)
        self._move_and_drop()

    def _in_order(self, texts: Sequence[TextFile]) -> Iterator[TextFile]:
        """A text waits for the new section that it belongs to or stands by. File names decide the rest."""
        waiting = [text for text in texts if not text.placement.after] + [
            text for text in reversed(texts) if text.placement.after
        ]
        while waiting:
            unmade = {slug(text.section): text for text in waiting if self._is_new(text)}
            ready = [
                text
                for text in waiting
                if slug(text.placement.after or text.placement.before or "") not in unmade
                and (self._is_new(text) or slug(text.section) not in unmade)
            ]
            if not ready:
                self._problems.add(
                    f"{waiting[0].file}:1",
                    "the new sections are placed by each other. Place one by a standard section.",
                )
                return
            yield from ready
            waiting = [text for text in waiting if text not in ready]

    def _fill(self, section: Element, text: TextFile, content: Element, edited: Collection[str]) -> None:
        heading, placement = section.find("h2"), text.placement
        # A file that opens with a heading can give the section its title.
        is_titled = len(content) and content[0].tag == "section" and not placement.title
        if (
            is_titled
            and heading is not None
            and (
                not heading.text_content()
                or (placement.action == "replace" and len(content) == 1)
                or content[0][0].text_content() == heading.text_content()
            )
        ):
            content[0].extend(content[1:])
            content = content[0]
            section.replace(heading, heading := content[0])
        elif placement.title and heading is not None:
            heading.clear()
            heading.text = placement.title
        if heading is not None and not heading.text_content():
            self._problems.add(f"{text.file}:1", "a new section needs a title. Start the text with # and the title.")
        if placement.action == "replace":
            for old in [each for each in section if each is not heading and each.get("id") not in edited]:
                section.remove(old)
        subsections = [each for each in content if each.tag == "section"]
        blocks = [each for each in content if each.tag != "section"]
        own_text_ends = next((at for at, each in enumerate(section) if each.tag == "section"), len(section))
        is_first = placement.action == "prepend"
        position = int(heading is not None) if is_first else own_text_ends
        if (marks := section.xpath("./p[@data-reasons]")) and "action" not in placement.model_fields_set:
            position = section.index(marks[-1])
        section[position:position] = blocks
        position = own_text_ends + len(blocks) if is_first else len(section)
        section[position:position] = subsections

    def _move(self, section: Element, anchor: str, is_after: bool, place: str) -> None:
        if (target := self._section(anchor)) is None:
            return
        if target is section or section in target.iterancestors():
            self._problems.add(place, f'a section cannot be placed by "{anchor}", which is part of it. Name another.')
            return
        (target.addnext if is_after else target.addprevious)(section)
        # Numbering goes by position: among the appendices it is one, and elsewhere it is not.
        if "appendix" in target.classes and (is_after or "appendix" in getattr(section.getprevious(), "classes", ())):
            section.classes.add("appendix")
        else:
            section.classes.discard("appendix")

    def _move_and_drop(self) -> None:
        spec, places = self._case.spec.sections, self._case.places
        for index, move in enumerate(spec.move):
            place, anchor, section = (
                places("sections", "move", index),
                str(move.after or move.before),
                self._section(move.section),
            )
            is_known = self._check(move.section, place) and self._check(anchor, place)
            if is_known and section is not None and self._kind in (move.kinds or KINDS):
                self._move(section, anchor, bool(move.after), place)
        dropped = []
        for entry in spec.drop:
            kind, _, name = entry.rpartition(".")
            if kind and kind not in KINDS:
                self._problems.add(places("sections", "drop"), f'there is no kind "{kind}". {suggestion(kind, KINDS)}')
            elif self._check(name, places("sections", "drop")) and kind in ("", self._kind):
                dropped.append(self._section(name))
        for section in dropped:
            if section is not None and section.getparent() is not None:
                section.drop_tree()
