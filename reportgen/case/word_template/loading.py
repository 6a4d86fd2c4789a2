"""A .dotx or .docx file becomes a `WordTemplate`. Only the parts that are named here are taken, so no macro is."""

import copy
from collections.abc import Iterator, Mapping
from itertools import islice

from lxml import etree

from reportgen import limits
from reportgen.case.word_template.cleaning import Pictures, clean, drop_marks
from reportgen.case.word_template.fields import Fields
from reportgen.case.word_template.head import Opening, opening_of
from reportgen.case.word_template.labels import Labels
from reportgen.case.word_template.lines import FIELD, slots_in
from reportgen.case.word_template.names import TEXT
from reportgen.case.word_template.package import Package, R, W, Xml, is_on, part_of
from reportgen.case.word_template.record import HEAD, SLOT, Field, Remark, WordTemplate
from reportgen.case.word_template.remarks import place_of, typed_text
from reportgen.case.word_template.styles import roles_in
from reportgen.errors import refusal
from reportgen.model.values import Text

# A letter's head ends within this many paragraphs and tables.
_OPENING_BLOCKS = 60
_A4 = {"w": 11906, "h": 16838}
_MARGINS = {"top": 1417, "bottom": 1417, "left": 1417, "right": 1417, "header": 708, "footer": 708, "gutter": 0}
_TWIPS_PER_MM = 1440 / 25.4
_UNITS = {"mm": _TWIPS_PER_MM, "cm": 10 * _TWIPS_PER_MM, "in": 1440, "pt": 20}
_LEAST_TEXT_MM, _LARGEST_PAGE_MM = 110, 560


def load_template(
    content: bytes, file: str, wordings: Mapping[str, Text], styles: Mapping[str, str]
) -> tuple[WordTemplate, set[str]]:
    """With those of the theme's `wordings` that it had a use for."""
    reader = _Reader(Package(content, file), wordings)
    return reader.read(styles), reader.fields.used


class _Reader:
    def __init__(self, package: Package, wordings: Mapping[str, Text]) -> None:
        self._package, self._wordings = package, wordings
        if not (main := part_of(package.relations(""), "officeDocument")):
            raise package.damaged()
        self._body = package.xml(main, f"{W}document").find(f"{W}body")
        if self._body is None:
            raise package.damaged()
        self._relations, self._pictures = package.relations(main), Pictures(package)
        self.fields = Fields(package, wordings)
        self._labels = Labels(self.fields)
        self._elements_left = limits.LETTERHEAD_ELEMENTS

    def read(self, stated: Mapping[str, str]) -> WordTemplate:
        styles, file = self._part("styles", f"{W}styles"), self._package.name
        styles = etree.Element(f"{W}styles") if styles is None else styles
        sections = self._body.xpath("*[local-name()='sectPr'] | */*/*[local-name()='sectPr']")
        section, references = self._margins_of(sections or [etree.Element(f"{W}sectPr")])
        page = self._page(section)
        stories = {name: self._margin(name, key) for name, key in references.items()}
        stories[HEAD], opening = self._head(roles_in(styles, stated, {}, file))
        self._replace_texts(stories, opening.old_title)
        remarks = [*self._settle_unknown(stories), *typed_text(stories, self._labels.is_label)]
        if self._pictures.is_any_lost:
            message = "A picture that is only linked, or a chart or other object, is left out."
            remarks.append(Remark("picture", message, "Insert it in the template as a picture, without a link."))
        fields = self._fields_in(stories)
        numbering, theme = self._part("numbering", f"{W}numbering"), self._part("theme", "}theme")
        return WordTemplate(
            file=file,
            styles=etree.tostring(styles),
            roles=roles_in(styles, stated, opening.styles, file),
            numbering=None if numbering is None else etree.tostring(numbering),
            colours_and_fonts=None if theme is None else etree.tostring(theme),
            head=etree.tostring(stories.pop(HEAD)),
            margins={name: etree.tostring(root) for name, root in stories.items()},
            pictures=self._pictures.all(),
            page=page,
            fields=fields,
            remarks=tuple(dict.fromkeys(remarks)),
        )

    def _part(self, kind: str, root: str) -> Xml | None:
        if not (name := part_of(self._relations, kind)):
            return None
        clean(found := self._package.xml(name, root))
        Pictures(self._package).take(found, {})
        return found

    def _margins_of(self, sections: list[Xml]) -> tuple[Xml, dict[str, str | None]]:
        """The section whose pages the text runs on, and the headers and footers by name."""
        first = sections[0]
        has_first_page = is_on(first.find(f"{W}titlePg"))
        upright = [each for each in sections[1:2] if each.find(f"{W}pgSz[@{W}orient='landscape']") is None]
        running = first if has_first_page or not upright else upright[0]
        settings = self._part("settings", f"{W}settings")
        has_even = settings is not None and is_on(settings.find(f"{W}evenAndOddHeaders"))

        def key(side: str, pages: str, *owners: Xml) -> str | None:
            found = (each.find(f"{W}{side}Reference[@{W}type='{pages}']") for each in owners)
            return next((str(each.get(f"{R}id")) for each in found if each is not None), None)

        references = {}
        for side in "header", "footer":
            references[f"{side} first"] = key(side, "first" if has_first_page else "default", first)
            for pages in ("default", "even")[: 1 + has_even]:
                references[f"{side} {pages}"] = key(side, pages, running, first)
        return running, references

    def _page(self, section: Xml) -> dict[str, int]:
        page = {}
        for tag, defaults in ("pgSz", _A4), ("pgMar", _MARGINS):
            given = section.find(W + tag)
            for name, default in defaults.items():
                text = str(default if given is None else given.get(W + name, default))
                try:
                    page[name] = round(float(text[:-2]) * _UNITS[text[-2:]] if text[-2:] in _UNITS else float(text))
                except (ValueError, OverflowError):
                    raise self._package.damaged() from None
        if any(abs(size) > _LARGEST_PAGE_MM * _TWIPS_PER_MM for size in page.values()):
            raise self._package.damaged()
        width = page["w"] - page["left"] - page["right"] - page["gutter"]
        height = page["h"] - abs(page["top"]) - abs(page["bottom"])
        if min(width, height) < _LEAST_TEXT_MM * _TWIPS_PER_MM or page["w"] > page["h"]:
            raise refusal(
                self._package.name,
                f"its page must be upright, with at least {_LEAST_TEXT_MM} mm between the margins for tables and "
                "charts. Change that in Word under Layout.",
            )
        return page

    def _prepare(self, root: Xml, story: str) -> None:
        clean(root)
        # Long texts cost as much as many elements.
        self._elements_left -= sum(1 + len(each.text or "") // 20 for each in root.iter())
        if self._elements_left < 0:
            raise self._package.too_large(f"{limits.LETTERHEAD_ELEMENTS:,} elements in its letterhead")
        self.fields.find(root, story)
        drop_marks(root)
        self._labels.follow(root)

    def _margin(self, story: str, key: str | None) -> Xml:
        tag = f"{W}hdr" if story.startswith("header") else f"{W}ftr"
        if key is None:
            return etree.Element(tag)
        if key not in self._relations or not (part := self._relations[key].part):
            raise self._package.damaged()
        self._prepare(root := self._package.xml(part, tag), story)
        self._pictures.take(root, self._package.relations(part))
        return root

    def _head(self, roles: dict[str, str]) -> tuple[Xml, Opening]:
        root = etree.Element(f"{W}body", nsmap=self._body.nsmap)
        size = 0
        for block in islice(self._body.iterchildren(f"{W}p", f"{W}tbl", f"{W}sdt", f"{W}customXml"), _OPENING_BLOCKS):
            size += sum(1 + len(each.text or "") // 20 for each in block.iter())
            if size > self._elements_left and len(root):  # an old letter's long table
                break
            root.append(copy.deepcopy(block))
        self._prepare(root, HEAD)
        titles = [key for role, key in roles.items() if role.startswith(("Title", "Heading"))]
        blocks = list(root.iterchildren(f"{W}p", f"{W}tbl"))
        opening = opening_of(blocks, self.fields.found, titles, roles.get("Normal", ""))
        root[:] = opening.head
        self._pictures.take(root, self._relations)
        return root, opening

    def _replace_texts(self, stories: dict[str, Xml], old_title: str) -> None:
        """A name in the theme that is no field's is typed text. A running head may repeat the old letter's title."""
        for text, wording in self._wordings.items():
            if text in self.fields.used or not text.strip() or FIELD in text:
                continue
            if sum(self.fields.replace_text(root, story, text, wording) for story, root in stories.items()):
                self.fields.used.add(text)
        for story, root in stories.items() if " " in old_title else ():
            self.fields.replace_text(root, story, old_title, "{title}")

    def _settle_unknown(self, stories: dict[str, Xml]) -> Iterator[Remark]:
        """A field that we do not know keeps its content, and loses its prompt."""
        for at in (at for root in stories.values() for at in slots_in(root)):
            field, content = self.fields.found[at], self.fields.contents.get(at, "")
            if field.wording is None:
                outcome = f'keeps its text "{content[:60]}"' if content else "is left empty"
                yield Remark(
                    field.name,
                    f'The field "{field.name}" in the {place_of(field.story)} is unknown, and {outcome}.',
                    f'Say what it gets under word_fields in theme.toml, as in "{field.name}" = "{{reference}}" or "".',
                )
                self.fields.found[at] = field._replace(wording=content.replace("{", "(").replace("}", ")"))

    def _fields_in(self, stories: dict[str, Xml]) -> tuple[Field, ...]:
        """Numbered anew, without those in the text that was left out."""
        fields: list[Field] = []
        for slot in (each for root in stories.values() for each in root.iterfind(f".//{W}t[@{SLOT}]")):
            field = self.fields.found[int(slot.get(SLOT))]
            slot.set(SLOT, str(len(fields)))
            fields.append(field._replace(wording="") if field.wording == TEXT else field)
        return tuple(fields)
