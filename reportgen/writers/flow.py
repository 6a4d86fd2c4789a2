"""WeasyPrint's boxes as one run of blocks, through all sections, and how far an exhibit may move along it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from reportgen.document.tree import HEADINGS

Box: TypeAlias = Any

# Tables are numbered in one series, and charts and pictures in another.
SERIES = {"caption", "figcaption"}
_HOLDERS = ("html", "body", "main", "section")
# Ids and classes. No exhibit moves into such a part, or out of it.
_CLOSED = {"contents", "decision", "entry-into-force", "appeal", "signature", "appendix", "landscape", "operative"}


class Block(NamedTuple):
    box: Box
    holder: Box
    # The closed part that it is in.
    part: Box | None

    @property
    def binds_next(self) -> bool:
        return bool(self.box.style["break_after"] == "avoid")

    @property
    def series(self) -> str | None:
        if self.box.element_tag != "figure":
            return None
        return next((tag for tag in SERIES if self.box.element.find(f".//{tag}") is not None), None)

    @property
    def has_footnote(self) -> bool:
        return any(each.get("class") == "footnote" for each in self.box.element.iter("span"))

    @property
    def is_pinned(self) -> bool:
        """An exhibit stays where a colon announces it, and where it is all that its heading has."""
        siblings = list(self.holder.children)
        if not (at := siblings.index(self.box)):
            return True
        if siblings[at - 1].element_tag in HEADINGS:
            return all(each.element_tag == "figure" for each in siblings[at:])
        return "".join(siblings[at - 1].element.itertext()).rstrip().endswith(":")


def classes(box: Box) -> set[str]:
    return set() if box.element is None else set(box.element.get("class", "").split())


def is_holder(box: Box) -> bool:
    has_sections = box.element_tag == "div" and box.element.find("section") is not None
    return (box.element_tag in _HOLDERS or has_sections) and not any(_is_line(each) for each in box.children)


def blocks(box: Box, holder: Box = None, part: Box = None) -> Iterator[Block]:
    if part is None and box.element_tag != "body" and _CLOSED & {*classes(box), box.element.get("id")}:
        part = box
    if not is_holder(box):
        yield Block(box, holder, part)
        return
    for child in box.children:
        yield from blocks(child, box, part)


def way_ahead(to_come: Sequence[Block], series: set[str]) -> list[Block]:
    """From the first exhibit of these series to the last block that they may all move behind."""
    way: list[Block] = []
    carries_footnote = False
    for block in to_come:
        moves = block.series in series
        if not way and not moves:
            continue
        is_closed = bool(way) and block.part is not way[0].part
        if is_closed or (block.is_pinned if moves else carries_footnote and block.has_footnote):
            break
        carries_footnote |= moves and block.has_footnote
        way.append(block)
    while way and (way[-1].series in series or way[-1].binds_next):
        way.pop()
    return way


def move(exhibits: Sequence[Block], holder: Box, neighbour: Box, behind: bool) -> None:
    for each in exhibits:
        each.holder.children = [box for box in each.holder.children if box is not each.box]
    children = list(holder.children)
    at = children.index(neighbour) + behind
    holder.children = [*children[:at], *(each.box for each in exhibits), *children[at:]]


def bottom(box: Box) -> float:
    """Of the last line. A block that goes on overleaf reaches to the foot of the page, whatever it holds."""
    if _is_line(box) or (not box.children and box.element_tag == "img"):
        return float(box.position_y + box.height)
    return max((bottom(each) for each in box.children if each.is_in_normal_flow()), default=0)


def _is_line(box: Box) -> bool:
    return type(box).__name__ == "LineBox"
