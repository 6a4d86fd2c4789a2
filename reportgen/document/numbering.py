"""Leaves out what is empty, numbers what is left, and resolves the cross-references and the contents."""

import copy
from collections import Counter
from itertools import count

from reportgen.document.tree import Element, element, heading_of, prepend
from reportgen.errors import Problems, suggestion
from reportgen.language.language import Language, plain

_CONTENTS_DEPTH = 2
# A paragraph that only has these classes is running text.
_CITED = {"lead"}


def prune(body: Element) -> None:
    for each in reversed(list(body.iter("p", "ul", "ol", "dl", "li", "section"))):
        content = [child for child in each if each.tag != "section" or child is not heading_of(each)]
        is_own_heading = each.get("data-own") is not None and each.tag == "section"
        if not content and not (each.text or "").strip() and not is_own_heading and "contents" not in each.classes:
            each.drop_tree()


def number_footnotes(root: Element) -> None:
    for number, note in enumerate(root.find_class("footnote"), 1):
        note.set("data-number", str(number))


def _letters(number: int) -> str:
    return (_letters((number - 1) // 26) if number > 26 else "") + chr(ord("A") + (number - 1) % 26)


class Numbering:
    def __init__(self, body: Element, language: Language, problems: Problems) -> None:
        self._body, self._language, self._problems = body, language, problems
        self._is_numbered = "numbered" in body.classes
        # What a reference to each element shows.
        self._numbers: dict[Element, str] = {}
        self._contents: list[tuple[int, Element]] = []

    def run(self) -> None:
        self.drop_loose_pointers()
        prune(self._body)
        self._make_ids_unique()
        self._sections(self._body.find("main"), 1, "" if self._is_numbered else None)
        self._exhibits()
        self._references()
        self._fill_contents()
        number_footnotes(self._body)

    def drop_loose_pointers(self) -> None:
        """Our own sentence about a section that the case has dropped goes with it."""
        prune(self._body)
        present = set(self._body.xpath(".//@id"))
        for pointer in self._body.find_class("pointer"):
            is_sound = self._is_numbered and all(target in present for target in pointer.xpath(".//@data-ref"))
            (pointer.drop_tag if is_sound else pointer.drop_tree)()

    def _make_ids_unique(self) -> None:
        """Where the user repeats a table of ours, a reference means the copy in its own section."""
        seen: Counter[str] = Counter()
        for each in self._body.xpath(".//section | .//figure | .//*[@id]"):
            name = each.get("id") or each.tag
            seen[name] += 1
            if seen[name] > 1 or not each.get("id"):
                each.set("id", f"{name}--{seen[name]}")

    def _label(self, target: Element, holder: Element, number: str, label: str) -> None:
        self._numbers[target] = number
        prepend(holder, element("span", label, class_="number", data_number=number), " ")

    def _sections(self, parent: Element, depth: int, prefix: str | None) -> None:
        numbers, appendices = count(1), count(1)
        for section in parent.xpath("./section | ./div/section"):
            if (heading := heading_of(section)) is None:
                self._sections(section, depth, None)
                continue
            heading.tag, number = f"h{min(depth + 1, 6)}", None
            self._numbers[section] = heading.text_content()
            if prefix is not None and depth == 1 and "appendix" in section.classes:
                number = _letters(next(appendices))
                self._label(section, heading, number, self._appendix(number))
            elif prefix is not None and "unnumbered" not in section.classes:
                number = f"{prefix}{next(numbers)}"
                self._label(section, heading, number, number)
            if depth <= _CONTENTS_DEPTH and (number or depth == 1) and "unlisted" not in section.classes:
                self._contents.append((depth, section))
            self._sections(section, depth + 1, number and f"{number}.")

    def _appendix(self, letter: str) -> str:
        if "annex" in self._body.classes:
            # Translators: An appendix to an annex. Use another word than the one for the annex itself.
            return plain(self._language.say("Appendix {letter}", letter=letter))
        return plain(self._language.say("Appendix {number}", number=letter))

    def _exhibits(self) -> None:
        say, body = self._language.say, self._body
        if not self._is_numbered:
            for figure in body.xpath(".//figure[.//caption or figcaption]"):
                self._numbers[figure] = figure.xpath(".//caption | figcaption")[0].text_content()
            return
        for number, figure in enumerate(body.xpath(".//figure[.//caption]"), 1):
            self._label(figure, figure.find(".//caption"), str(number), plain(say("Table {number}", number=number)))
        for number, figure in enumerate(body.xpath(".//figure[figcaption]"), 1):
            self._label(figure, figure.find("figcaption"), str(number), plain(say("Figure {number}", number=number)))
        for number, equation in enumerate(
            (each for each in body.find_class("equation") if "numbered" in each.classes), 1
        ):
            self._numbers[equation] = str(number)
            equation.append(element("span", f"({number})", class_="number", data_number=str(number)))
        if "cited-by-paragraph" in body.classes:
            paragraphs = [
                each for each in body.xpath(".//section[*[1]/span[@class='number']]/p") if set(each.classes) <= _CITED
            ]
            for number, paragraph in enumerate(paragraphs, 1):
                self._label(paragraph, paragraph, str(number), f"{number}.")
                paragraph.classes.add("cited")

    def _references(self) -> None:
        targets: dict[str, list[Element]] = {}
        for target in self._numbers:
            if target.get("id"):
                targets.setdefault(target.get("id").partition("--")[0], []).append(target)
        for link in self._body.xpath(".//a[@data-ref]"):
            name, place = link.attrib.pop("data-ref"), link.attrib.pop("data-place") or "templates/"
            if name not in targets:
                known = [each for each in targets if each not in ("section", "figure")]
                self._problems.add(
                    place, f'the cross-reference "{name}" leads nowhere in this document. {suggestion(name, known)}'
                )
                continue
            section = next(link.iterancestors("section"), None)
            target = next((each for each in targets[name] if each.getparent() is section), targets[name][0])
            link.set("href", f"#{target.get('id')}")
            link.text = self._numbers[target]

    def _fill_contents(self) -> None:
        for contents in self._body.find_class("contents"):
            for depth, section in self._contents:
                link = copy.deepcopy(section[0])
                link.tag, link.tail = "a", None
                link.attrib.clear()
                link.set("href", f"#{section.get('id')}")
                for note in link.find_class("footnote"):
                    note.drop_tree()
                for inner in link.xpath(".//a | .//*[@data-live]"):
                    inner.drop_tag()
                entry = element("li", class_=f"level-{depth}" + (" appendix" if "appendix" in section.classes else ""))
                entry.append(link)
                contents.append(entry)
