"""Where a template's body stops being the head of a letter, and becomes a sample or an old letter's text."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from reportgen.case.word_template.lines import runs_in, slots_in, text_of
from reportgen.case.word_template.names import TEXT
from reportgen.case.word_template.package import W, Xml, remove, value_of
from reportgen.case.word_template.record import Field

# In characters. No line of a letter's head is this long.
_PROSE = 120
_OF_THE_HEAD = ("{reference}", "{date}", "{recipients}")
_CLOSING = re.compile(r"\s*(med (vennlig |vänlig )?h[iäe]l|yours |kind regards|virðingarfyllst|með kveðju)", re.I)


class Opening(NamedTuple):
    head: list[Xml]
    # The styles in which the template shows its title and its text, by ours.
    styles: dict[str, str]
    old_title: str


def opening_of(blocks: Sequence[Xml], fields: Sequence[Field], titles: Collection[str], normal: str) -> Opening:
    """`titles` are the ids of the title's and the headings' styles."""

    def holds(block: Xml, *wordings: str) -> bool:
        return any(fields[at].wording in wordings for run in runs_in(block) for at in slots_in(run))

    def is_text(block: Xml) -> bool:
        if block.tag != f"{W}p":
            return holds(block, TEXT) or any(len(text_of(each)) > 3 * _PROSE for each in block.iter(f"{W}p"))
        text = text_of(block)
        is_prose = max(map(len, re.split("[\t\n]", text))) > _PROSE or bool(_CLOSING.match(text))
        is_title = bool(text.strip()) and value_of(block, "pPr/pStyle") in titles
        return block.find(f"{W}pPr/{W}framePr") is None and (holds(block, TEXT, "{title}") or is_title or is_prose)

    end = next((at for at, block in enumerate(blocks) if is_text(block)), len(blocks))
    first = blocks[end] if end < len(blocks) and blocks[end].tag == f"{W}p" else None
    is_marked = first is not None and (holds(first, TEXT, "{title}") or value_of(first, "pPr/pStyle") in titles)
    head = list(blocks[:end])
    while head and not is_marked and not _has_shape(head[-1]):
        if any(fields[at].wording in _OF_THE_HEAD for at in slots_in(head[-1])):
            break
        head.pop()
    styles = {
        role: value_of(block, "pPr/pStyle") or normal
        for block in reversed(blocks[end:])
        for role, wording in (("Title", "{title}"), ("BodyText", TEXT))
        if block.tag == f"{W}p" and holds(block, wording)
    }
    old_title = text_of(first).strip() if first is not None and is_marked and not slots_in(first) else ""
    if first is not None and first.find(".//{*}anchor") is not None:  # a logo or a box is often tied to the title
        for each in list(first):
            if each.find(".//{*}anchor") is None:
                remove(each)
        head.append(first)
    return Opening(head, styles, old_title)


def _has_shape(block: Xml) -> bool:
    return any(block.find(f".//{W}{tag}") is not None for tag in ("drawing", "pict", "framePr"))
