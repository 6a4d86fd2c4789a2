"""The zip file that a Word template is, read within limits."""

import io
import posixpath
import zipfile
from typing import NamedTuple, TypeAlias
from urllib.parse import unquote

from lxml import etree

from reportgen import limits
from reportgen.errors import InputError, refusal

Xml: TypeAlias = etree._Element
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
VAL = f"{W}val"
SAVE_AGAIN = "Open it in Word and save it as a Word template (.dotx), without a password."


class Relation(NamedTuple):
    kind: str
    # None where it leads out of the file.
    part: str | None


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._bytes_left, self._tags_left = limits.UNPACKED_WORD_TEMPLATE_BYTES, limits.WORD_TEMPLATE_TAGS
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        except Exception:  # a damaged directory raises many kinds
            raise refusal(name, f"this is not a .dotx or .docx file, or it has a password. {SAVE_AGAIN}") from None
        self._members = {each.filename.replace("\\", "/").lower(): each for each in self._archive.infolist()}

    def damaged(self) -> InputError:
        return refusal(self.name, f"the file is damaged, or is no Word document. {SAVE_AGAIN}")

    def too_large(self, limit: str) -> InputError:
        return refusal(self.name, f"the template is over the limit of {limit}. Save a copy with only the letterhead.")

    def has(self, part: str | None) -> bool:
        return part in self._members

    def read(self, part: str) -> bytes:
        # Python cannot bound what the other methods of compression unpack, and Word uses none of them.
        if not self.has(part) or self._members[part].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged()
        try:
            with self._archive.open(self._members[part]) as stream:
                content = stream.read(self._bytes_left + 1)
        except Exception:  # zipfile and zlib raise many kinds
            raise self.damaged() from None
        self._bytes_left -= len(content)
        if self._bytes_left < 0:
            raise self.too_large(f"{limits.UNPACKED_WORD_TEMPLATE_BYTES // limits.MEGABYTE} MB unpacked")
        return content

    def xml(self, part: str, root: str) -> Xml:
        content = self.read(part)
        self._tags_left -= content.count(b"<") + content.count(b"=")
        if self._tags_left < 0:
            raise self.too_large(f"{limits.WORD_TEMPLATE_TAGS:,} tags and attributes")
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            found = etree.fromstring(content, parser)
        except etree.XMLSyntaxError:
            raise self.damaged() from None
        if found.tag.startswith("{http://purl.oclc.org/"):
            raise refusal(self.name, f"the file is saved as Strict Open XML. {SAVE_AGAIN}")
        if found.getroottree().docinfo.doctype or not found.tag.endswith(root):
            raise self.damaged()
        return found

    def relations(self, part: str) -> dict[str, Relation]:
        folder, name = posixpath.split(part)
        if not self.has(listing := posixpath.join(folder, "_rels", f"{name}.rels")):
            return {}
        return {
            each.get("Id"): Relation(
                each.get("Type", "").rpartition("/")[2],
                None
                if each.get("TargetMode") == "External"
                else posixpath.normpath(posixpath.join("/", folder, unquote(each.get("Target", ""))))
                .lstrip("/")
                .lower(),
            )
            for each in self.xml(listing, "Relationships")
        }


def part_of(relations: dict[str, Relation], kind: str) -> str | None:
    return next((each.part for each in relations.values() if each.kind == kind), None)


def remove(each: Xml) -> None:
    if (parent := each.getparent()) is not None:
        parent.remove(each)


def unwrap(wrapper: Xml, content: Xml | None = None) -> None:
    for child in list(wrapper if content is None else content):
        wrapper.addprevious(child)
    remove(wrapper)


def value_of(holder: Xml, path: str) -> str:
    """`path` is written without prefixes, as "pPr/pStyle"."""
    found = holder.find("/".join(W + step for step in path.split("/")))
    return "" if found is None else str(found.get(VAL, ""))


def is_on(setting: Xml | None) -> bool:
    return setting is not None and setting.get(VAL) not in ("0", "false", "off")
