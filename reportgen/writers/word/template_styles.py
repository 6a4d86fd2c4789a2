"""The template's styles take the place of ours. Those that it lacks are kept, in its type."""

import copy
from collections.abc import Iterable

from docx.document import Document as Word
from docx.oxml import parse_xml
from docx.oxml.ns import qn

from reportgen.case.word_template.record import WordTemplate
from reportgen.document.tree import Document
from reportgen.writers.word.formatting import Formatting, flattened, number, size_of
from reportgen.writers.word.lists import HEADING_LIST, Lists, in_list
from reportgen.writers.word.markup import Xml, node, proofing, put

_VAL, _ID = qn("w:val"), qn("w:styleId")
_REFERENCES = [qn(f"w:{name}") for name in ("pStyle", "rStyle", "tblStyle", "basedOn", "next")]
# Until the last pass, these set the template's ids apart from ours.
_MARK, _OWN_LISTS = "template:", 100_000
# The others have single lines, since a fixed height would cut a picture or large type.
_RUNNING_TEXT = ("BodyText", "Proposal", "NumberedParagraph", "Quote", "Reference", "Term")
# What the document's structure rests on, whatever the template says.
_STRUCTURE = ("keepNext", "numPr", "outlineLvl")


def mark_as_templates(root: Xml) -> None:
    for each in root.iter(*_REFERENCES):
        each.set(_VAL, _MARK + each.get(_VAL, ""))
    _move_lists(root)


def _move_lists(root: Xml) -> None:
    places = {"numId": "val", "num": "numId", "abstractNumId": "val", "abstractNum": "abstractNumId"}
    for tag, key in places.items():
        for each in root.iter(qn(f"w:{tag}")):
            own = int(number({"": each.get(qn(f"w:{key}"), "")}, ""))
            each.set(qn(f"w:{key}"), str(own + _OWN_LISTS if own or tag != "numId" else 0))


class TemplateStyles:
    """Made once our own styles are defined, which it replaces."""

    def __init__(self, word: Word, document: Document, template: WordTemplate, lists: Lists, scale: float) -> None:
        self._word, self._root = word, parse_xml(template.styles)
        _move_lists(self._root)
        self._own = {each.get(_ID): each for each in self._root.iterfind(qn("w:style"))}
        self._names = {flattened(each).get("name", "").lower() for each in self._own.values()}
        self._as_given = Formatting(copy.deepcopy(self._root), document.theme)
        self._numbering = parse_xml(template.numbering) if template.numbering else node("numbering")
        _move_lists(self._numbering)
        ours = {each.get(_ID): each for each in word.styles.element.iterfind(qn("w:style"))}
        self._ids = {key: template.roles.get(key) or self._free(key) for key in ours}
        for key, style in ours.items():
            if key in template.roles:
                self._adapt(key, style, lists, scale)
            else:
                self._add(key, style, scale)
        self._stop_inheritance({self._ids[key] for key in ours if key.startswith("Heading")})
        self._set_language(document.language.tag)
        part = word.part._styles_part
        part._element = self._root
        self.formatting = Formatting(self._root, document.theme, template.colours_and_fonts)

    def id_of(self, ours: str) -> str:
        return self._ids[ours]

    def finish(self, roots: Iterable[Xml], lists: Lists) -> None:
        """The last pass over all that names a style."""
        for link in self._numbering.findall(f".//{qn('w:pStyle')}"):
            if link.get(_VAL) in self._ids.values():
                link.getparent().remove(link)
        for each in (each for root in (*roots, lists.element) for each in root.iter(*_REFERENCES)):
            key = each.get(_VAL)
            each.set(_VAL, key.removeprefix(_MARK) if key.startswith(_MARK) else self._ids[key])
        lists.take_in(self._numbering)

    def _free(self, key: str) -> str:
        return self._free(f"{key}0") if key in self._own else key

    def _adapt(self, key: str, ours: Xml, lists: Lists, scale: float) -> None:
        style, given = self._own[self._ids[key]], self._as_given.in_style(self._ids[key])
        if (wanted := ours.find(qn("w:pPr"))) is None or key == "Normal":
            return
        settings = _settings(style, "pPr")
        if number(given, "numId"):  # its numbers might differ from those that the text and the PDF cite
            put(settings, in_list(0))
        for each in list(wanted):
            name = each.tag.rpartition("}")[2]
            if name in _STRUCTURE or (key in ("TOC1", "TOC2") and name in ("tabs", "ind")):
                if name == "tabs" and style.find(f".//{qn('w:tab')}[@{qn('w:leader')}='dot']") is not None:
                    each[-1].set(qn("w:leader"), "dot")
                put(settings, each)
        if key.startswith("Heading") and (level := self._level_of(given)) is not None:
            lists.style_heading(int(key[-1]) - 1, level)
        if scale != 1:
            put(_settings(style, "rPr"), node("sz", val=round(2 * size_of(given) * scale)))

    def _level_of(self, given: dict[str, str]) -> Xml | None:
        for used in self._numbering.iterfind(qn("w:num")):
            for definition in (
                self._numbering.iterfind(qn("w:abstractNum")) if used.get(qn("w:numId")) == given.get("numId") else ()
            ):
                if definition.get(qn("w:abstractNumId")) == flattened(used).get("abstractNumId"):
                    levels = definition.findall(qn("w:lvl"))
                    level = next(iter(levels[int(number(given, "ilvl")) :]), None)
                    return level if flattened(level).get("numFmt") == "decimal" else None
            if used.get(qn("w:numId")) == given.get("numId"):
                break
        return None

    def _add(self, key: str, style: Xml, scale: float) -> None:
        style.set(_ID, self._ids[key])
        if (name := style.find(qn("w:name"))).get(_VAL).lower() in self._names:
            name.set(_VAL, f"{name.get(_VAL)} (reportgen)")
            style.set(qn("w:customStyle"), "1")
        for each in style.findall(f".//{qn('w:rFonts')}"):
            each.getparent().remove(each)
        for each in style.iterchildren(*_REFERENCES):
            is_base = each.tag == qn("w:basedOn") and key != "BodyText"
            each.set(_VAL, self._ids["BodyText" if is_base else each.get(_VAL)])
        self._root.append(style)
        if (settings := style.find(qn("w:pPr"))) is None or key == "Normal":
            return
        if key == "BodyText":
            normal = self._as_given.in_style("")
            settings[:] = [] if number(normal, "spacing.after") else settings[:]
            if scale != 1:
                put(_settings(style, "rPr"), node("sz", val=round(2 * size_of(normal) * scale)))
        elif key not in _RUNNING_TEXT and not key.startswith("List"):
            own = flattened(settings)
            spacing = {side: own.get(f"spacing.{side}", 0) for side in ("before", "after")}
            put(settings, node("spacing", **spacing, line=240, lineRule="auto"))
            put(settings, node("jc", val=own.get("jc", "left")))
            if "ind" not in own and "numPr" not in own:
                put(settings, node("ind", left=0, right=0, firstLine=0))

    def _stop_inheritance(self, headings: set[str]) -> None:
        """A title that is based on a heading must get neither its number nor its place in the contents."""
        for key, style in self._own.items():
            if key not in headings and flattened(style).get("basedOn") in headings:
                settings = _settings(style, "pPr")
                if flattened(settings).get("numId") in (None, str(HEADING_LIST)):
                    put(settings, in_list(0))
                if key in self._ids.values():
                    put(settings, node("outlineLvl", val=9))

    def _set_language(self, tag: str) -> None:
        for each in self._root.findall(f".//{qn('w:lang')}"):
            each.getparent().remove(each)
        holder = self._root
        for name in "docDefaults", "rPrDefault", "rPr":
            if (inner := holder.find(qn(f"w:{name}"))) is None:
                holder.insert(0, inner := node(name))
            holder = inner
        put(holder, proofing(tag))


def _settings(style: Xml, name: str) -> Xml:
    if (found := style.find(qn(f"w:{name}"))) is None:
        put(style, found := node(name))
    return found
