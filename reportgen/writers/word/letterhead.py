"""The headers, footers and letter's head of the authority's template, with the case's facts in their fields."""

import re
from dataclasses import replace
from itertools import count

from docx.document import Document as Word
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml import etree

from reportgen.case.word_template.record import ADDRESSED_KINDS, FACT, HEAD, SLOT, WordTemplate
from reportgen.document.exhibits.look import A4, POINTS_PER_MM
from reportgen.document.tree import Document, Element
from reportgen.language.language import plain
from reportgen.model.values import Text
from reportgen.writers.word.markup import TWIPS_PER_POINT, Xml, node, paragraph, with_text
from reportgen.writers.word.template_styles import mark_as_templates

# Above those of our own pictures.
_FIRST_DRAWING = 100_000


def on_paper_of(template: WordTemplate, document: Document) -> Document:
    """With margins that give our tables and charts the template's width."""
    page = {name: size / TWIPS_PER_POINT / POINTS_PER_MM for name, size in template.page.items()}
    left = page["left"] + page["gutter"]
    sides = {"left": left, "right": page["right"] + A4[0] - page["w"], "top": page["top"], "bottom": page["bottom"]}
    style_margins = document.theme.style.margins.model_copy(update=sides)
    style = document.theme.style.model_copy(update={"margins": style_margins})
    return replace(document, theme=replace(document.theme, style=style))


class Letterhead:
    def __init__(self, word: Word, document: Document, template: WordTemplate) -> None:
        self.template, self._word, self._document = template, word, document
        self._facts, self._drawings = _facts(document), count(_FIRST_DRAWING)
        self._pictures: dict[int, Part] = {}
        self._is_letter = document.kind in ADDRESSED_KINDS

    def head(self) -> list[Xml]:
        blocks = self._filled(self.template.head, self._word.part) if self._is_letter else []
        is_open = bool(blocks) and blocks[-1].tag == qn("w:tbl")
        return [*blocks, paragraph("Normal")] if is_open else blocks

    def margin(self, name: str, part: Part) -> list[Xml]:
        """Nothing where the template's is blank."""
        return self._filled(self.template.margins[name], part) if self._shows_anything(name) else []

    def counts_pages(self, pages: str) -> bool:
        return any(re.search(rb">\s*PAGE\b", self.template.margins[f"{side} {pages}"]) for side in ("header", "footer"))

    def leave_out_repeats(self, body: Element) -> None:
        """Takes out of our own head what the template's first page already shows."""
        if (header := body.find("header")) is None:
            return
        stories = {"header first", "footer first", *([HEAD] if self._is_letter else [])}
        fields = [each for each in self.template.fields if each.story in stories]
        shown = {fact for field in fields for fact in FACT.findall(self._version(field.wording))}
        repeats = [each for name in shown & {"recipients", "kind", "subject"} for each in header.find_class(name)]
        if "authority" in shown or self._names_the_sender():
            repeats += header.find_class("letterhead")
        if any(field.story == HEAD and "title" in field.facts for field in fields):
            repeats += header.findall("h1")
        values = {self._facts[name] for name in shown}
        for value in header.xpath("dl/dd"):
            repeats += [value.getprevious(), value] if _words(value) in values else []
        for each in repeats:
            if each is not None and not each.find_class("footnote"):
                each.drop_tree()

    def _names_the_sender(self) -> bool:
        """By a logo, or by words in a header that is more than fields and their labels."""
        header = self.template.margins["header first"]
        if re.search(rb":(blip|imagedata)\b", header + self.template.head * self._is_letter):
            return True
        texts = [each.text or "" for each in etree.fromstring(header).iter(qn("w:t")) if each.get(SLOT) is None]
        authority = self._facts["authority"].partition(" (")[0].casefold()
        has_fields = any(each.story == "header first" for each in self.template.fields)
        words = re.findall(r"[^\W\d]{5,}", "".join(texts))
        return authority in "".join(texts).casefold() or (bool(words) and not has_fields)

    def _shows_anything(self, name: str) -> bool:
        root = etree.fromstring(self.template.margins[name])
        return bool("".join(root.itertext()).strip()) or any(True for _ in root.iter("{*}drawing", "{*}pict"))

    def _version(self, wording: Text | None) -> str:
        return self._document.language.choose(wording, is_prose=False)[0] if wording else ""

    def _filled(self, source: bytes, part: Part) -> list[Xml]:
        root = parse_xml(source)
        mark_as_templates(root)
        for slot in root.findall(f".//{qn('w:t')}[@{SLOT}]"):
            wording = self._version(self.template.fields[int(slot.get(SLOT))].wording)
            for at, line in enumerate(FACT.sub(lambda found: self._facts.get(found[1], ""), wording).split("\n")):
                for each in [node("br")] * bool(at) + [with_text(node("t"), line)]:
                    slot.addprevious(each)
            slot.getparent().remove(slot)
        for each in root.iter():
            for key in list(each.attrib):
                if key.startswith(qn("r:")):
                    each.set(key, part.relate_to(self._picture(int(each.get(key))), RELATIONSHIP_TYPE.IMAGE))
            if each.tag == qn("wp:docPr"):
                each.set("id", str(next(self._drawings)))
        # Each with all the prefixes declared, since mc:Choice names them in an attribute.
        return [parse_xml(etree.tostring(each, with_tail=False)) for each in root]

    def _picture(self, at: int) -> Part:
        if at not in self._pictures:
            picture = self.template.pictures[at]
            name = PackURI(f"/word/media/letterhead{at}.{picture.ending}")
            self._pictures[at] = Part(name, picture.media_type, picture.content, self._word.part.package)
        return self._pictures[at]


def _words(each: Element) -> str:
    return re.sub(r"[ \n]+", " ", "".join(each.xpath(".//text()[not(ancestor::*[@class='footnote'])]"))).strip()


def _facts(document: Document) -> dict[str, str]:
    language, decision = document.language, document.result.decision
    issued = document.result.consultation.date if document.kind == "consultation" else decision.date

    def named(*texts: Text | None) -> str:
        return "\n".join(plain(language.name(each)) for each in texts)

    def shown(name: str) -> str:
        return "".join(map(_words, document.body.xpath(f"header/p[@class='{name}']")))

    return {
        "reference": " ".join((decision.reference or "").split()),
        "date": language.formats.day(issued) if issued else "",
        "recipients": named(*decision.recipients) if document.kind in ADDRESSED_KINDS else "",
        "copies": named(*decision.copies) if document.kind in ADDRESSED_KINDS else "",
        "title": document.title,
        "subject": shown("subject") or named(decision.subject),
        "kind": shown("kind"),
        "authority": document.authority,
        "case_officer": named(decision.case_officer),
        "contact": named(decision.contact),
        "year": str(decision.year),
    }
