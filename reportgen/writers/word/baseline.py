"""What a Word file remembers of how it was built, so that `merge` can tell the editor's changes from the case's.

It holds each block's figures, but only a checksum of its words: a deleted sentence must not travel on in the file.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from lxml import etree
from pydantic import BaseModel, ValidationError

from reportgen.case.facts import MULTILINGUAL
from reportgen.document.lists import labels
from reportgen.document.origins.blocks import Block, Element, blocks_of
from reportgen.document.origins.pieces import MARKS, Piece, every, opened, splitter
from reportgen.document.tree import Document
from reportgen.reading.word.equations import read_equation
from reportgen.writers.word.equations import to_omml

NAMESPACE = "urn:reportgen:baseline"
BULLET = "•"
Role = Literal["heading", "item", "text", "caption", "row", "formula", "picture"]


class Shape(NamedTuple):
    """What a block is, as far as a Word file shows it."""

    role: Role
    level: int = 0
    # An item's number or bullet.
    label: str = ""


class Fingerprint(NamedTuple):
    shape: Shape
    words: str
    emphasis: str
    figures: tuple[str, ...]


class Baseline(BaseModel):
    authority: str
    year: int
    kind: str
    language: str
    blocks: list[Fingerprint]
    # What each of our bookmarks stands for, in the order of their numbers.
    targets: list[str]
    # Checksums of the paragraphs that the authority's template puts first.
    letterhead: list[str]
    # Checksums of the words in the headers and footers.
    margins: list[str] | None = None

    def to_xml(self) -> bytes:
        root = etree.Element(f"{{{NAMESPACE}}}baseline", nsmap={None: NAMESPACE})
        root.text = self.model_dump_json()
        return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8"))


def baseline_in(parts: Iterable[bytes]) -> Baseline | None:
    for part in parts:
        try:
            root = etree.fromstring(part, etree.XMLParser(resolve_entities=False, huge_tree=True))
            if root.tag == f"{{{NAMESPACE}}}baseline":
                return Baseline.model_validate_json(root.text or "")
        except (etree.XMLSyntaxError, ValidationError):
            continue
    return None


def baseline_of(document: Document, letterhead: Iterable[str], margins: Iterable[etree._Element]) -> Baseline:
    split, shapes = splitter(document.language.formats).split, Shapes()
    blocks = () if document.is_landscape else blocks_of(document.body)
    return Baseline(
        authority=document.authority,
        year=document.result.decision.year,
        kind=document.kind,
        language=MULTILINGUAL if document.is_landscape else document.language.code,
        blocks=[fingerprint(shapes.of(each), with_latex(split([*each.label, *each.runs]))) for each in blocks],
        targets=[name.partition("--")[0] for name in dict.fromkeys(document.body.xpath(".//@id"))],
        letterhead=[checksum(["".join(each.split())]) for each in letterhead],
        margins=sorted({word for part in margins for text in _lines(part) for word in margin_words(text)}),
    )


def _lines(part: etree._Element) -> Iterator[str]:
    for paragraph in part.iter("{*}p"):
        yield "".join(each.text or " " for each in paragraph.iter("{*}t", "{*}tab", "{*}ptab", "{*}br", "{*}p"))


def margin_words(text: str) -> set[str]:
    """Without short numbers, which may be those of pages."""
    return {checksum([word])[:8] for word in re.findall(r"[^\W\d_]+|\d{4,}", text.casefold())}


def checksum(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()[:16]


def key_of(piece: Piece) -> str:
    """Equal for pieces that read the same and lead to the same place."""
    if piece.kind == "reference" and piece.element is not None:
        return piece.key + target_of(piece)
    return piece.key


def target_of(reference: Piece) -> str:
    assert reference.element is not None
    return str(reference.element.get("href", "#")[1:].partition("--")[0])


def fingerprint(shape: Shape, pieces: Sequence[Piece]) -> Fingerprint:
    def words(holder: Sequence[Piece]) -> Iterator[str]:
        for piece in opened(holder):
            yield "0" if piece.kind == "figure" else key_of(piece)
            yield from (*words(piece.inner), MARKS["note"]) if piece.kind == "note" else ()

    # A table's emphasis is the writer's.
    styled = [] if shape.role == "row" else [each for each in every(pieces) if has_emphasis(each)]
    return Fingerprint(
        shape,
        checksum(words(pieces)),
        checksum(repr(each.style) for each in styled)[:8],
        tuple(each.key for each in every(pieces) if each.kind == "figure"),
    )


def has_emphasis(piece: Piece) -> bool:
    return piece.kind in ("text", "figure") and not piece.is_space


def with_latex(pieces: list[Piece]) -> list[Piece]:
    """Gives each formula the text that it has when it is read back from Word."""
    for piece in every(pieces):
        if piece.kind == "formula" and piece.element is not None:
            piece.text = read_equation(to_omml(piece.element), False).latex
    return pieces


class Shapes:
    def __init__(self) -> None:
        self._labels: dict[Element, str] = {}

    def of(self, block: Block) -> Shape:
        if block.role == "heading":
            return Shape("heading", int(block.element.tag[1]) - 1)
        if block.role != "item":
            return Shape("text" if block.role == "paragraph" else block.role)
        item = block.element if block.element.tag == "li" else block.element.getparent()
        holder = item.getparent()
        if "references" in holder.classes:
            return Shape("text")
        if holder.tag == "ol" and item not in self._labels:
            self._labels |= dict(zip(holder, labels(holder), strict=True))
        return Shape("item", block.level, self._labels.get(item, BULLET))
