"""Reads one flow of text, such as the body or a footnote, with its tracked changes accepted."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from reportgen import limits
from reportgen.reading.word.drawings import read_drawing
from reportgen.reading.word.equations import read_equation
from reportgen.reading.word.fields import Piece, Sign, field_of, folded, joined
from reportgen.reading.word.model import (
    Block,
    Cell,
    Change,
    Control,
    Field,
    Foreign,
    Letters,
    Link,
    Mark,
    Paragraph,
    Row,
    Run,
    Table,
    Text,
)
from reportgen.reading.word.numbering import Numbering
from reportgen.reading.word.package import (
    M,
    Package,
    R,
    Relation,
    W,
    Xml,
    local_name,
    setting,
    switch,
    whole_number,
)
from reportgen.reading.word.styles import Styles, indent_of
from reportgen.reading.word.symbols import from_symbol_font

_PARAGRAPH_ID = "{http://schemas.microsoft.com/office/word/2010/wordml}paraId"
_CHANGES: dict[str, Literal["inserted", "deleted", "moved from", "moved to"]] = {
    f"{W}ins": "inserted",
    f"{W}del": "deleted",
    f"{W}moveFrom": "moved from",
    f"{W}moveTo": "moved to",
}
_REMOVALS = (f"{W}del", f"{W}moveFrom")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "noBreakHyphen": "\u2011"}
_MARKS = ("bookmarkStart", "bookmarkEnd", "commentRangeStart", "commentRangeEnd")
_MOST_COLUMNS = 63  # Word's own limit
_TWIPS_PER_POINT = 20


@dataclass
class Shared:
    """What all the flows of a file use, and what is gathered while they are read."""

    package: Package
    styles: Styles
    numbering: Numbering
    changes: list[Change] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)
    languages: Counter[str] = field(default_factory=Counter)
    bookmarks: dict[str, str] = field(default_factory=dict)
    anchored_comments: set[str] = field(default_factory=set)


class Story:
    def __init__(
        self, shared: Shared, relations: Mapping[str, Relation], note: Callable[[str, str], Run] | None = None
    ) -> None:
        """`note` reads a footnote or an endnote by its kind and id."""
        self._shared, self._relations, self._note = shared, relations, note
        self._open_fields: list[str] = []
        self._field_depth = 0

    def blocks(self, holder: Xml) -> tuple[Block, ...]:
        blocks: list[Block] = []
        # Marks between paragraphs: a start goes to the next one, and an end to the one before.
        marks: list[Piece] = []
        endings: dict[int, list[Mark]] = {}
        # The paragraphs whose ends are deleted, so that their text runs on in the next.
        waiting: list[tuple[Xml, tuple[str, ...]]] = []
        carried: list[Piece] = []

        def close(element: Xml, controls: tuple[str, ...]) -> None:
            first = waiting[0][0] if waiting else element
            blocks.append(self._paragraph(element, [*marks, *carried], controls, first))
            for each in (marks, waiting, carried):
                each.clear()

        for element, controls in self._children(holder, ()):
            name = local_name(element)
            if name == "p":
                pieces = folded(self._pieces(element))
                if not _is_removed(element.find(f"{W}pPr/{W}rPr")):
                    carried += pieces
                    close(element, controls)
                elif any(map(_is_content, pieces)):
                    carried += pieces
                    waiting.append((element, controls))
                else:
                    carried += [each for each in pieces if not _is_bookmark(each)]
            elif name in ("tbl", "altChunk"):
                if waiting:
                    close(*waiting[-1])
                if name == "altChunk":
                    blocks.append(Paragraph((Foreign("an embedded document"),), controls=controls))
                elif (table := self._table(element, controls)).rows:
                    blocks.append(table)
            elif name in _MARKS:
                mark = self._mark(element)
                if not mark.is_start and not marks and blocks and isinstance(blocks[-1], Paragraph):
                    endings.setdefault(len(blocks) - 1, []).append(mark)
                else:
                    marks.append(mark)
        if waiting:
            close(*waiting[-1])
        return tuple(
            replace(each, runs=(*each.runs, *endings[at])) if at in endings and isinstance(each, Paragraph) else each
            for at, each in enumerate(blocks)
        )

    def _children(self, holder: Xml, controls: tuple[str, ...]) -> Iterator[tuple[Xml, tuple[str, ...]]]:
        """Blocks, rows or cells, taken out of what wraps them, with the tags of the controls around each."""
        for child in holder:
            name = local_name(child)
            if name == "sdt":
                yield from self._children(child, (*controls, _tag_of(child)))
            elif name == "AlternateContent":
                yield from self._children(_alternative(child), controls)
            elif name in ("sdtContent", "customXml", "ins", "moveTo"):
                yield from self._children(child, controls)
            else:
                yield child, controls

    def _paragraph(self, element: Xml, pieces: list[Piece], controls: tuple[str, ...], first: Xml) -> Paragraph:
        layout, styles = element.find(f"{W}pPr"), self._shared.styles
        style_id = setting(layout, "pStyle") or styles.default
        style, pieces = styles[style_id], folded(pieces)
        outline = whole_number(setting(layout, "outlineLvl"), 9 if style.outline is None else style.outline)
        number, list_indent = self._shared.numbering.count(layout, style_id)
        return Paragraph(
            joined(pieces),
            *((style.names[0], style.names[1:]) if style.names else ("normal", ())),
            outline + 1 if 0 <= outline < 9 else None,
            number,
            whole_number(indent_of(layout) or list_indent or style.indent) / _TWIPS_PER_POINT,
            first.get(_PARAGRAPH_ID, ""),
            controls,
            self._fields_around(pieces),
            first is not element or next(element.iter(*_CHANGES), None) is not None,
        )

    def _fields_around(self, pieces: list[Piece]) -> tuple[str, ...]:
        around = list(self._open_fields)
        for at, piece in enumerate(pieces):
            if isinstance(piece, Sign) and piece.kind == "begin":
                opened = field_of(piece.text, ())
                self._open_fields.append(opened.kind if isinstance(opened, Field) else "HYPERLINK")
                around.append(self._open_fields[-1])
            elif isinstance(piece, Sign) and piece.kind == "end" and self._open_fields:
                kind = self._open_fields.pop()
                # The contents often end at the very start of the paragraph after them.
                if not any(map(_is_content, pieces[:at])):
                    around.remove(kind)
        return tuple(around)

    def _table(self, table: Xml, controls: tuple[str, ...]) -> Table:
        rows = []
        for row, around in self._children(table, ()):
            settings = row.find(f"{W}trPr")
            if local_name(row) != "tr":
                continue
            if _is_removed(settings):
                self._record(next(settings.iter(*_REMOVALS)), row)
                continue
            cells = [Cell((), _span(settings, "gridBefore"))] if switch(settings, "gridBefore") else []
            for cell, _ in self._children(row, around):
                own = cell.find(f"{W}tcPr")
                if local_name(cell) == "tc" and setting(own, "cellDel") is None:
                    is_continued = setting(own, "vMerge") in ("", "continue")
                    cells.append(Cell(self.blocks(cell), _span(own, "gridSpan"), is_continued))
            if sum(cell.span for cell in cells) > 2 * _MOST_COLUMNS:
                raise self._shared.package.past_limit(f"{2 * _MOST_COLUMNS} columns in a table")
            if cells:
                rows.append(Row(tuple(cells), bool(switch(settings, "tblHeader"))))
        settings = table.find(f"{W}tblPr")
        style = self._shared.styles[setting(settings, "tblStyle")]
        return Table(tuple(rows), "".join(style.names[:1]), setting(settings, "tblCaption") or "", controls)

    def _record(self, change: Xml, holder: Xml) -> None:
        texts = holder.iter(f"{W}t", f"{W}delText", f"{M}t")
        if text := "".join(each.text or "" for each in texts):
            self._shared.changes.append(Change(_CHANGES[change.tag], change.get(f"{W}author", ""), text[:2000]))

    def _pieces(self, holder: Xml) -> Iterator[Piece]:
        for child in holder:
            name = local_name(child)
            if child.tag == f"{W}r":
                yield from self._run(child)
            elif child.tag in _CHANGES:
                self._record(child, child)
                if child.tag not in _REMOVALS:
                    yield from self._pieces(child)
            elif name in _MARKS:
                yield self._mark(child)
            elif name == "oMath":
                if (equation := read_equation(child, local_name(holder) == "oMathPara")).latex:
                    yield equation
            elif name in ("hyperlink", "fldSimple", "sdt"):
                yield from self._wrapped(child)
            elif name == "AlternateContent":
                yield from self._pieces(_alternative(child))
            elif not name.endswith("Pr"):
                yield from self._pieces(child)

    def _wrapped(self, element: Xml) -> Iterator[Piece]:
        pieces = folded(self._pieces(element))
        runs, name = joined(pieces), local_name(element)
        if not any(map(_is_content, runs)) and next(element.iter(*_REMOVALS), None) is not None:
            yield from runs
        elif name == "sdt":
            yield Control(_tag_of(element), runs)
        elif name == "fldSimple":
            yield field_of(element.get(f"{W}instr", ""), runs)
        else:
            relation, anchor = self._relations.get(element.get(f"{R}id", "")), element.get(f"{W}anchor")
            yield Link((relation.target if relation else "") + (f"#{anchor}" if anchor else ""), runs)
        yield from (each for each in pieces if isinstance(each, Sign))

    def _mark(self, element: Xml) -> Mark:
        name, identifier = local_name(element), element.get(f"{W}id", "")
        if name.startswith("comment"):
            self._shared.anchored_comments.add(identifier)
            return Mark("comment", identifier, name.endswith("Start"))
        if name == "bookmarkStart":
            self._shared.bookmarks[identifier] = element.get(f"{W}name", "")
        return Mark("bookmark", self._shared.bookmarks.get(identifier, ""), name.endswith("Start"))

    def _run(self, run: Xml) -> Iterator[Piece]:
        settings = run.find(f"{W}rPr")
        letters, is_hidden, is_symbol = self._look(settings)
        is_symbol = is_symbol and run.find(f"{W}t") is not None  # a w:sym names its own font
        for piece in self._contents(run, letters):
            if isinstance(piece, Text) and is_hidden:
                self._shared.hidden.append(piece.text)
            elif isinstance(piece, Text):
                self._shared.languages[setting(settings, "lang") or self._shared.styles.language] += len(piece.text)
                yield (Text(from_symbol_font(piece.text), letters) if is_symbol else piece)
            else:
                yield piece

    def _look(self, settings: Xml | None) -> tuple[Letters, bool, bool]:
        """Its letters, whether it is hidden, and whether its font is Symbol."""
        if settings is None:
            return Letters(), False, False
        style = self._shared.styles[setting(settings, "rStyle")]
        bold, italic, hidden = (
            inherited if (own := switch(settings, name)) is None else own
            for name, inherited in (("b", style.bold), ("i", style.italic), ("vanish", style.hidden))
        )
        shift: Any = setting(settings, "vertAlign") or style.shift
        letters = Letters(
            bold,
            italic,
            shift if shift in ("subscript", "superscript") else None,
            bool(switch(settings, "strike") or switch(settings, "dstrike")),
            bool(switch(settings, "u")),
            "".join(style.names[:1]),
        )
        fonts = settings.find(f"{W}rFonts")
        return letters, hidden, fonts is not None and fonts.get(f"{W}ascii") == "Symbol"

    def _contents(self, run: Iterable[Xml], letters: Letters) -> Iterator[Piece]:
        for child in run:
            identifier = child.get(f"{W}id", "")
            match name := local_name(child):
                case "t" if child.text:
                    text = re.sub("[\u00ad\u200b\ufeff]", "", child.text).replace("\n", " ")
                    yield Text(unicodedata.normalize("NFC", text), letters)
                case "br":
                    yield Text(" " if child.get(f"{W}type") in ("page", "column") else "\n", letters)
                case "tab" | "ptab" | "cr" | "noBreakHyphen":
                    yield Text(_CHARACTERS[name], letters)
                case "sym":
                    yield _symbol(child, letters)
                case "instrText":
                    yield Sign("instruction", child.text or "")
                case "fldChar":
                    yield self._sign(child.get(f"{W}fldCharType"))
                case "footnoteReference" | "endnoteReference":
                    kind = name.removesuffix("Reference")
                    yield self._note(kind, identifier) if self._note else Foreign(f"a {kind} where Word allows none")
                case "commentReference" if identifier not in self._shared.anchored_comments:
                    self._shared.anchored_comments.add(identifier)
                    yield from (Mark("comment", identifier, True), Mark("comment", identifier, False))
                case "drawing" | "pict" | "object":
                    box = Story(self._shared, self._relations, self._note)
                    yield from read_drawing(child, self._shared.package, self._relations, box.blocks)
                case "AlternateContent":
                    yield from self._contents(_alternative(child), letters)
                case "ruby":
                    yield from (each for base in child.findall(f"{W}rubyBase") for each in self._pieces(base))

    def _sign(self, kind: str | None) -> Sign:
        self._field_depth = max(self._field_depth + (kind == "begin") - (kind == "end"), 0)
        if self._field_depth > limits.WORD_FIELD_DEPTH:
            raise self._shared.package.past_limit(f"{limits.WORD_FIELD_DEPTH} fields inside each other")
        return Sign("begin" if kind == "begin" else "end" if kind == "end" else "separate")


def _symbol(element: Xml, letters: Letters) -> Text | Foreign:
    code, font = element.get(f"{W}char", ""), element.get(f"{W}font", "")
    sign = chr(int(code, 16)) if re.fullmatch(r"[0-9a-fA-F]{2,4}", code) else "\0"
    shown = from_symbol_font(sign) if font == "Symbol" else sign
    is_known = shown.isprintable() and "dings" not in font
    return Text(shown, letters) if is_known else Foreign(f"a sign in the font {font[:40]}")


def _alternative(element: Xml) -> Xml:
    """Word offers new things twice: as they are, and in an older form."""
    choice, fallback = element.find("{*}Choice"), element.find("{*}Fallback")
    if choice is not None and (fallback is None or next(choice.iter(f"{W}drawing", f"{M}oMath"), None) is not None):
        return choice
    return element if fallback is None else fallback


def _tag_of(control: Xml) -> str:
    settings = control.find(f"{W}sdtPr")
    gallery = None if settings is None else setting(settings.find(f"{W}docPartObj"), "docPartGallery")
    return setting(settings, "tag") or gallery or ""


def _span(settings: Xml | None, name: str) -> int:
    return min(max(whole_number(setting(settings, name), 1), 1), _MOST_COLUMNS)


def _is_removed(settings: Xml | None) -> bool:
    return settings is not None and any(each.tag in _REMOVALS for each in settings)


def _is_bookmark(piece: Piece) -> bool:
    return isinstance(piece, Mark) and piece.kind == "bookmark"


def _is_content(piece: Piece) -> bool:
    return not isinstance(piece, Mark | Sign)
