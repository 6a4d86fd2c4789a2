"""Word's own numbering: of headings, of cited paragraphs and of lists."""

import copy

from docx.document import Document as Word
from docx.oxml.ns import qn

from reportgen.document.lists import labels
from reportgen.document.tree import Element
from reportgen.writers.word.markup import Xml, node, put, twips

HEADING_LIST, PARAGRAPH_LIST, BULLET_LIST = 1, 2, 3
LIST_INDENT, _CITED_INDENT = 20, 26
LEVELS = 9
# Further on, Word would count in another way than the HTML, so each item gets its label as fixed text.
_LAST_COUNTED = {"Letter": 26, "Roman": 3999, "decimal": 32767}
_FORMS = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}


def in_list(number: int, level: int = 0) -> Xml:
    return node("numPr", node("ilvl", val=level), node("numId", val=number))


def _level(level: int, form: str, text: str, left: float, hanging: float, style: str = "", start: int = 1) -> Xml:
    return node(
        "lvl",
        node("start", val=start),
        node("numFmt", val=form),
        node("pStyle", val=style) if style else None,
        node("lvlText", val=text),
        node("lvlJc", val="left"),
        node("pPr", node("ind", left=twips(left), hanging=twips(hanging))),
        ilvl=level,
    )


def _heading_level(at: int) -> Xml:
    text, indent = ".".join(f"%{each + 1}" for each in range(at + 1)), 26 + 5 * at
    return _level(at, "decimal", text, indent, indent, f"Heading{at + 1}")


class Lists:
    def __init__(self, word: Word) -> None:
        self.element = word.part.numbering_part.element
        self.element[:] = []
        self._count = 0
        self._add([_heading_level(at) for at in range(5)])
        self._add([_level(0, "decimal", "%1.", _CITED_INDENT, _CITED_INDENT, "NumberedParagraph")])
        self._add(
            [_level(at, "bullet", "–" if at else "•", LIST_INDENT * (at + 1), LIST_INDENT) for at in range(LEVELS)]
        )

    def _add(self, levels: list[Xml]) -> int:
        """Lists that shared a definition would share their counters. All definitions come before the first list."""
        self._count += 1
        definition = node("abstractNum", node("multiLevelType", val="multilevel"), levels, abstractNumId=self._count)
        self.element.insert(self._count - 1, definition)
        self.element.append(node("num", node("abstractNumId", val=self._count), numId=self._count))
        return self._count

    def style_heading(self, level: int, model: Xml) -> None:
        """Our number, with the indent and the type that a template gives its own."""
        for each in model.iterchildren(qn("w:suff"), qn("w:pPr"), qn("w:rPr")):
            put(self.element[HEADING_LIST - 1].findall(qn("w:lvl"))[level], copy.deepcopy(each))

    def take_in(self, numbering: Xml) -> None:
        self.element[self._count : self._count] = numbering.findall(qn("w:abstractNum"))
        self.element.extend(numbering.findall(qn("w:num")))

    def numbers_for(self, block: Element, level: int) -> list[int]:
        """The list that each item belongs to."""
        if block.tag == "ul":
            return [BULLET_LIST] * len(block)
        form, mark = _FORMS.get(block.get("type"), "decimal"), block.get("data-mark", "#.")
        start, last = int(block.get("start", 1)), _LAST_COUNTED[form.removeprefix("lower").removeprefix("upper")]
        counted = self._new(level, form, mark, min(start, _LAST_COUNTED["decimal"]))
        return [
            counted if start + at <= last and (start or form == "decimal") else self._new(level, "decimal", label, 1)
            for at, label in enumerate(labels(block))
        ]

    def _new(self, level: int, form: str, mark: str, start: int) -> int:
        # Room for a label such as (viii) or 2.10.
        hanging = max(LIST_INDENT, 5 * (len(mark) + (3 if form.endswith("Roman") else 1)))
        above = [_level(at, "none", "", LIST_INDENT * (at + 1), LIST_INDENT) for at in range(level)]
        text = mark.replace("#", f"%{level + 1}")
        return self._add([*above, _level(level, form, text, LIST_INDENT * level + hanging, hanging, start=start)])
