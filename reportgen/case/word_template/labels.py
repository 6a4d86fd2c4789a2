"""A label such as "Our ref.:" tells what stands after it or under it, be that a field, an old value or nothing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reportgen.case.word_template.fields import Fields
from reportgen.case.word_template.lines import (
    FIELD,
    isolate,
    replace_runs,
    run_like,
    runs_in,
    slots_in,
    text_element,
    text_of,
)
from reportgen.case.word_template.names import TEXT, wording_of_label
from reportgen.case.word_template.package import W, Xml
from reportgen.model.values import Text

_PIECE = re.compile(r"[^\t\n|·•]+")
_INLINE = re.compile(rf"(?P<label>[^\d:{FIELD}]{{2,30}})(?::\s*|\s|(?={FIELD}))(?P<value>(?<![^\W\d_])\S.*)?")
# Words that also head the authority's own address, or open a letter.
_NO_LABELS = (TEXT, "{authority}", "{contact}", "{title}", "{kind}", "{year}")
_NUMBERS = ("{reference}", "{date}", "")
_NUMBER = re.compile(rf"[\w./:–{FIELD}-]*[\d{FIELD}][\w./:–{FIELD}-]*|[Xx./-]{{4,}}")
_DAY = re.compile(r"\d{1,2}\.? [^\W\d]{3,9}\.? \d{4}")


class Piece(NamedTuple):
    """What stands between tabs and line breaks."""

    paragraph: Xml
    start: int
    text: str


def pieces_of(paragraph: Xml) -> list[Piece]:
    return [
        Piece(paragraph, found.end() - len(found[0].lstrip()), found[0].strip())
        for found in _PIECE.finditer(text_of(paragraph))
        if found[0].strip()
    ]


class Labels:
    def __init__(self, fields: Fields) -> None:
        self._fields = fields

    def follow(self, root: Xml) -> None:
        for paragraph in root.findall(f".//{W}p"):
            for at in reversed(range(len(pieces_of(paragraph)))):
                pieces = pieces_of(paragraph)
                if self._wording(pieces[at].text) is not None:
                    self._alone(pieces, at)
                elif (found := _INLINE.fullmatch(pieces[at].text)) and found["value"]:
                    value = Piece(paragraph, pieces[at].start + found.start("value"), found["value"])
                    self._take(found["label"], value, is_sure=":" in pieces[at].text[: found.start("value")])

    def is_label(self, text: str) -> bool:
        return text.endswith(":") or wording_of_label(text) is not None or self._fields.is_stated(text)

    def _wording(self, label: str) -> Text | None:
        if FIELD in label:
            return None
        if self._fields.is_stated(label) and (label.endswith(":") or wording_of_label(label) is not None):
            return self._fields.stated(label)
        return None if (found := wording_of_label(label)) in _NO_LABELS else found

    def _alone(self, pieces: list[Piece], at: int) -> None:
        label, empty = pieces[at], None
        for place in self._places(pieces, at):
            if not isinstance(place, Piece):
                empty = place if empty is None else empty
            elif not self.is_label(place.text) and self._take(label.text, place, is_sure=False):
                return
        if (wording := self._wording(label.text)) and empty is not None:
            empty.append(self._fields.slot(label.text, wording, next(runs_in(empty), None)))
        elif wording and label.text.endswith(":"):
            last = isolate(label.paragraph, label.start, label.start + len(label.text))[-1]
            last.addnext(self._fields.slot(label.text, wording, last))
            last.addnext(run_like(last, text_element(" ")))

    def _places(self, pieces: list[Piece], at: int) -> Iterator[Piece | Xml]:
        """Where a label's value may stand, the likeliest first. An empty cell is given as its paragraph."""
        paragraph = pieces[at].paragraph
        yield from pieces[at + 1 : at + 2]
        following = next(paragraph.itersiblings(f"{W}p", f"{W}tbl"), None)
        if following is not None and following.tag == f"{W}p":
            column = _column(pieces[at])
            yield from [each for each in pieces_of(following) if _column(each) == column][:1]
        if len(pieces) == 1 and (cell := paragraph.getparent()).tag == f"{W}tc":
            row = cell.getparent()
            below: list[Xml] = next(row.itersiblings(f"{W}tr"), [])
            column = row.findall(f"{W}tc").index(cell)
            cells = [*cell.itersiblings(f"{W}tc")][:1] + [each for each in below if each.tag == f"{W}tc"][column:][:1]
            if following is not None and following.tag == f"{W}p" and not text_of(following).strip():
                yield following
            for first in (each for near in cells for each in near.findall(f"{W}p")[:1]):
                yield next(iter(pieces_of(first)), first)

    def _take(self, label: str, value: Piece, is_sure: bool) -> bool:
        """Whether this is the label's value."""
        if (wording := self._wording(label + ":" * is_sure)) is None:
            return False
        if wording in _NUMBERS and not value.text.startswith(FIELD):
            if not (found := _DAY.match(value.text) or _NUMBER.match(value.text)):
                return False
            value = value._replace(text=found[0])
        elif not is_sure and not value.text.startswith(FIELD):
            return False
        runs = isolate(value.paragraph, value.start, value.start + len(value.text))
        if not (slots := [at for run in runs for at in slots_in(run)]):
            replace_runs(runs, self._fields.slot(label, wording, runs[0]))
            return True
        field = self._fields.found[slots[0]]
        # A date picker beside "Your date" is not our date, but a reference under "Date" belongs to another label.
        if field.wording is None or (not wording and not self._fields.is_stated(field.name)):
            self._fields.found[slots[0]] = field._replace(wording=wording)
        return self._fields.found[slots[0]].wording == wording or self._fields.is_stated(field.name)


def _column(piece: Piece) -> int:
    return text_of(piece.paragraph).count("\t", 0, piece.start)
