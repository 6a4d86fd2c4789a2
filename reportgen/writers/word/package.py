"""The parts of a Word file besides its text: footnotes, fonts, settings and properties."""

import io
import uuid
import zipfile
from datetime import datetime

from docx.document import Document as Word
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import qn

from reportgen import resources
from reportgen.case.theme import Theme
from reportgen.document.tree import Document
from reportgen.writers.dating import issue_date
from reportgen.writers.page import typefaces
from reportgen.writers.word.baseline import NAMESPACE, Baseline
from reportgen.writers.word.markup import Xml, node, run

_OBFUSCATED_FONT = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
_ITEM = (
    '<ds:datastoreItem xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml" '
    'ds:itemID="{{{key}}}"><ds:schemaRefs><ds:schemaRef ds:uri="{namespace}"/></ds:schemaRefs></ds:datastoreItem>'
)
# Leftovers of python-docx's template.
_UNWANTED = ("thumbnail", "stylesWithEffects", "customXml", "fontTable", "extended-properties")


def _add_part(owner: Part, name: str, content_type: str, relationship: str, content: bytes) -> tuple[Part, str]:
    part = Part(PackURI(f"/word/{name}"), content_type, content, owner.package)
    return part, owner.relate_to(part, relationship)


def add_footnotes(word: Word, footnotes: list[Xml]) -> None:
    rules = [
        node("footnote", node("p", run(node(kind))), type=kind, id=number)
        for number, kind in ((-1, "separator"), (0, "continuationSeparator"))
    ]
    content = serialize_part_xml(node("footnotes", rules, footnotes))
    _add_part(word.part, "footnotes.xml", CONTENT_TYPE.WML_FOOTNOTES, RELATIONSHIP_TYPE.FOOTNOTES, content)


def add_baseline(word: Word, baseline: Baseline) -> None:
    """As custom XML, which Word and LibreOffice keep when they save."""
    item = Part(PackURI("/customXml/item1.xml"), CONTENT_TYPE.XML, baseline.to_xml(), word.part.package)
    description = _ITEM.format(key=str(uuid.uuid5(uuid.NAMESPACE_OID, NAMESPACE)).upper(), namespace=NAMESPACE)
    name, kind = PackURI("/customXml/itemProps1.xml"), CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES
    item.relate_to(Part(name, kind, description.encode(), word.part.package), RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    word.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def set_colours_and_fonts(word: Word, content: bytes | None) -> None:
    """Word calls this part the theme. A template's styles may name their fonts through it."""
    if content:
        word.part.part_related_by(RELATIONSHIP_TYPE.THEME)._blob = content


def embed_fonts(word: Word, theme: Theme | None) -> None:
    """Our own fonts, which few machines have. A theme's are only named, since their licence may forbid more."""
    for relationships in word.part.rels, word.part.package.rels:
        for key in [key for key, each in relationships.items() if each.reltype.endswith(_UNWANTED)]:
            del relationships[key]
    if theme is None:
        return
    table, _ = _add_part(word.part, "fontTable.xml", CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE, b"")
    fonts = node("fonts")
    for face in typefaces(theme, with_fallbacks=False):
        fonts.append(
            font := node("font", node("family", val="roman" if face is theme.body else "swiss"), name=face.name)
        )
        for style in ("regular", "italic") if face.files["regular"].parent == resources.FONTS else ():
            key, content = uuid.uuid5(uuid.NAMESPACE_OID, f"{face.name} {style}"), face.files[style].read_bytes()
            # ECMA-376 17.8.1: the first 32 bytes are masked with the key, back to front.
            masked = bytes(byte ^ mask for byte, mask in zip(content, 2 * key.bytes[::-1], strict=False)) + content[32:]
            _, identifier = _add_part(table, f"fonts/{key.hex}.odttf", _OBFUSCATED_FONT, RELATIONSHIP_TYPE.FONT, masked)
            font.append(embedded := node(f"embed{style.capitalize()}", fontKey=f"{{{str(key).upper()}}}"))
            embedded.set(qn("r:id"), identifier)
    table._blob = serialize_part_xml(fonts)


def describe(word: Word, document: Document, has_even_pages: bool) -> datetime:
    issued, properties = issue_date(document.result, document.kind), word.core_properties
    properties.title, properties.author, properties.language = (
        document.title[:255],
        document.authority[:255],
        document.language.tag,
    )
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = issued
    word.settings.element[:] = [
        node("embedTrueTypeFonts"),
        node("autoHyphenation"),
        *([node("evenAndOddHeaders")] if has_even_pages else []),
        *([node("updateFields", val="true")] if document.body.find_class("contents") else []),
        node("footnotePr", node("footnote", id=-1), node("footnote", id=0)),
        node(
            "compat",
            node("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15),
        ),
    ]
    return issued


def save(word: Word, issued: datetime) -> bytes:
    """Packed again, because python-docx dates each entry by the clock."""
    word.save(first := io.BytesIO())
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(second := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name, issued.timetuple()[:6]), source.read(name), zipfile.ZIP_DEFLATED)
    return second.getvalue()
