"""The zip archive of a Word file and its XML parts, opened within limits. The file may have come by e-mail."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from typing import TypeAlias
from urllib.parse import unquote

from lxml import etree

from reportgen import limits
from reportgen.errors import InputError, refusal

Xml: TypeAlias = etree._Element
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"


# "Strict Open XML" is the same format under other names.
_STRICT = {
    b"http://purl.oclc.org/ooxml/wordprocessingml/main": W[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/math": M[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": R[1:-1].encode(),
}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Open it in Word, and save it as a Word document (.docx)."


@dataclass(frozen=True)
class Relation:
    """`kind` is the last word of its type. `target` is a part's name, or the address of something outside."""

    kind: str
    target: str
    is_outside: bool


class Package:
    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self._unpacked = self._xml_bytes = self._nodes = 0
        self._media: dict[str, bytes] = {}
        if not content.startswith(b"PK"):
            raise refusal(name, _why_not_word(content))
        # Counted before zipfile makes an object of each entry.
        self._check(content.count(b"PK\x01\x02"), limits.WORD_PARTS, f"{limits.WORD_PARTS:,} parts")
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        except Exception:  # zipfile raises half a dozen kinds on a damaged directory
            raise self.damaged() from None
        self._members = {_key(each.filename): each for each in self._archive.infolist()}

    def damaged(self) -> InputError:
        return refusal(self.name, f"the file is damaged or incomplete. {_SAVE_AS}")

    def past_limit(self, limit: str) -> InputError:
        return refusal(self.name, f"the file is over the limit of {limit}. Split it, or save less in it.")

    def _check(self, amount: int, limit: int, in_words: str) -> None:
        if amount > limit:
            raise self.past_limit(in_words)

    def has(self, part: str) -> bool:
        return _key(part) in self._members

    def main(self) -> tuple[str, Xml]:
        """The name and the root of the part that holds the text."""
        parts = self.related("", "officeDocument")
        if parts and (root := self.xml(parts[0])).tag == f"{W}document":
            return parts[0], root
        if self.has("content.xml"):
            raise refusal(self.name, f"this is an OpenDocument file. {_SAVE_AS}")
        if not parts and self.has("word/document.xml"):
            raise self.damaged()
        raise refusal(self.name, "this is not a Word document, but a workbook or another archive. Name a .docx file.")

    def media(self, part: str) -> bytes:
        if part not in self._media:
            self._media[part] = self._read(part)
        return self._media[part]

    def _member(self, part: str) -> zipfile.ZipInfo:
        member = self._members.get(_key(part))
        # Word uses no other method, and the others cannot be unpacked a limited piece at a time.
        if member is None or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged()
        if member.flag_bits & 1:
            raise refusal(self.name, "the file has a password. Save a copy without it.")
        return member

    def _read(self, part: str) -> bytes:
        member = self._member(part)
        self._unpacked += member.file_size
        self._check(
            self._unpacked, limits.WORD_UNPACKED_BYTES, f"{limits.WORD_UNPACKED_BYTES // limits.MEGABYTE} MB unpacked"
        )
        try:
            with self._archive.open(member) as opened:
                return opened.read(member.file_size + 1)  # the stated size may be a lie
        except Exception:  # as above, and zlib's
            raise self.damaged() from None

    def xml(self, part: str) -> Xml:
        self._xml_bytes += self._member(part).file_size
        self._check(
            self._xml_bytes,
            limits.WORD_XML_BYTES,
            f"{limits.WORD_XML_BYTES // limits.MEGABYTE} MB of text and formatting",
        )
        content = self._read(part)
        self._nodes += content.count(b"<") + content.count(b"=")
        self._check(self._nodes, limits.WORD_NODES, f"{limits.WORD_NODES:,} XML tags and attributes")
        # Without its zero bytes, UTF-16 reads as ASCII.
        if b"<!DOCTYPE" in content.replace(b"\0", b""):
            raise refusal(self.name, f"the file declares XML entities, which Word never does. {_SAVE_AS}")
        for strict, usual in _STRICT.items():
            content = content.replace(strict, usual)
        parser = etree.XMLParser(
            resolve_entities=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            # Stated, so that no other encoding can hide a declaration from the test above.
            encoding="utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8",
        )
        too_deep = self.past_limit(f"{limits.WORD_DEPTH} levels of XML nesting")
        try:
            root = etree.fromstring(content, parser)
        except etree.XMLSyntaxError as error:
            raise (too_deep if "depth" in str(error) else self.damaged()) from None
        if root.xpath(f"boolean({'/*' * (limits.WORD_DEPTH + 1)})"):
            raise too_deep
        return root

    def relations(self, part: str) -> dict[str, Relation]:
        folder, file = posixpath.split(part)
        if not self.has(listed := posixpath.join(folder, "_rels", f"{file}.rels")):
            return {}
        found = {}
        for each in self.xml(listed):
            target, is_outside = each.get("Target", ""), each.get("TargetMode") == "External"
            inside = posixpath.normpath(posixpath.join("/", folder, target.replace("\\", "/"))).lstrip("/")
            kind = each.get("Type", "").rpartition("/")[2]
            found[each.get("Id", "")] = Relation(kind, target if is_outside else inside, is_outside)
        return found

    def related(self, part: str, *kinds: str) -> list[str]:
        """The parts of those kinds that a part names. The package itself is the part ""."""
        named = (each.target for each in self.relations(part).values() if each.kind in kinds and not each.is_outside)
        return [each for each in dict.fromkeys(named) if self.has(each)]


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _why_not_word(content: bytes) -> str:
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            return "the file is encrypted. Open it in Word, and save a copy without a password or a protecting label."
        return f"this is the old format of Office (.doc). {_SAVE_AS}"
    if not content:
        return "the file is empty. Copy or save it again."
    known = {b"%PDF": "a PDF file", b"{\\rtf": "an RTF file"}
    what = next((name for start, name in known.items() if content.startswith(start)), "not a .docx file")
    return f"this is {what}. {_SAVE_AS}"


def setting(holder: Xml | None, name: str, namespace: str = W) -> str | None:
    """The `val` of a child. A child without one gives ""."""
    child = None if holder is None else holder.find(namespace + name)
    return None if child is None else str(child.get(f"{namespace}val", ""))


def switch(holder: Xml | None, name: str, namespace: str = W) -> bool | None:
    value = setting(holder, name, namespace)
    return None if value is None else value not in ("0", "false", "off", "none")


def whole_number(text: str | None, default: int = 0) -> int:
    return int(text) if text and re.fullmatch(r"-?[0-9]{1,9}", text) else default


def local_name(element: Xml) -> str:
    return str(element.tag).rpartition("}")[2]
