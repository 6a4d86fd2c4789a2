"""Fills a page that WeasyPrint would leave with a gap: a table splits, or the text that follows an exhibit goes first.

CSS has no floats of this kind. So we look at each page as it is made, change the boxes that are still to come, and make
that page again. Only such pages cost more, and exhibits of one kind never pass each other.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import dropwhile
from typing import Any

from reportgen.writers.flow import SERIES, Block, Box, blocks, bottom, classes, is_holder, move, way_ahead

# As a part of the page's height. A smaller gap is better than an exhibit away from its text.
_TOLERATED = 0.19
_MOST_EMPTY = 0.23
_WORTH_A_MOVE = 0.02
# A table with fewer rows moves rather than splits.
_ROWS_TO_SPLIT = 9
# A chart that nothing can pass shrinks by these steps, in per cent of its width.
_SMALLER = (93, 86, 80)
_SPLITTABLE = {"table", "operative", "proposal", "symbols", "response"}


@contextmanager
def filled_pages() -> Iterator[None]:
    from weasyprint.layout import page

    lay_out = page.block_level_layout

    def amended(context: Any, box: Box, *rest: Any, **options: Any) -> Any:
        # A page that is made once more, for its page numbers, must end where it did.
        if not box.is_for_root_element or len(context.page_maker) > context.current_page:
            return lay_out(context, box, *rest, **options)
        *plain, positioned, _, margins = rest
        position, restore_footnotes = box.position_y, _footnotes_as_now(context)
        floats, broken = list(context.excluded_shapes), dict(context.broken_out_of_flow)

        def attempt() -> Any:
            box.position_y = position
            positioned.clear()
            restore_footnotes()
            # Text would otherwise flow around the floats of the attempt before.
            context.excluded_shapes, context.broken_out_of_flow = list(floats), dict(broken)
            return lay_out(context, box, *plain, positioned, positioned, list(margins))

        return _Page(context, box, attempt).filled()

    page.block_level_layout = amended
    try:
        yield
    finally:
        page.block_level_layout = lay_out


def _footnotes_as_now(context: Any) -> Callable[[], None]:
    lists = {
        name: list(getattr(context, name)) for name in ("footnotes", "current_page_footnotes", "reported_footnotes")
    }
    area = context.current_footnote_area
    sizes = context.page_bottom, area.height

    def restore() -> None:
        for name, notes in lists.items():
            setattr(context, name, list(notes))
        area.children = context.current_page_footnotes
        context.page_bottom, area.height = sizes

    return restore


class _Page:
    def __init__(self, context: Any, root: Box, attempt: Callable[[], Any]) -> None:
        self._context, self._root, self._attempt = context, root, attempt
        self._made = attempt()

    def filled(self) -> Any:
        if self._context.current_page == 1 and self._is_full():
            self._shorten_contents()
        while self._gap() > _TOLERATED and not self._ends_before_appendix() and (obstacle := self._obstacle()):
            is_long = len(obstacle.box.element.findall(".//tbody/tr")) >= _ROWS_TO_SPLIT
            if is_long and self._split(obstacle):
                continue
            if self._postpone(obstacle) or not (self._split(obstacle) or self._shrink(obstacle)):
                break
        return self._made

    def _is_full(self) -> bool:
        """Other pages end on purpose."""
        _, resume, next_page, *_ = self._made
        return resume is not None and next_page["break"] == "any"

    def _ends_before_appendix(self) -> bool:
        _, box, is_begun = self._break()
        return "appendix" in classes(box) and not is_begun

    def _gap(self) -> float:
        height = self._context.current_footnote_area.page.height
        return float((self._context.page_bottom - bottom(self._made[0])) / height) if self._is_full() else 0

    def _break(self) -> tuple[Box, Box, bool]:
        """What the next page starts with: its holder, the box, and whether this page has a part of it."""
        holder, box, resume = None, self._root, self._made[1]
        while resume and is_holder(box):
            ((index, resume),) = resume.items()
            holder, box = box, box.children[index]
        return holder, box, bool(resume)

    def _to_come(self) -> list[Block]:
        if self._made[1] is None or (first := next(blocks(self._break()[1]), None)) is None:
            return []
        return list(dropwhile(lambda block: block.box is not first.box, blocks(self._root)))

    def _obstacle(self) -> Block | None:
        """The block that did not fit, behind the headings and the like that went with it."""
        return next((block for block in self._to_come() if not block.binds_next), None)

    def _shorten_contents(self) -> None:
        """To the chapters alone, if that brings them all onto the first page. Otherwise they move to the next."""

        def overleaf() -> list[Box]:
            return [block.box for block in self._to_come() if "contents" in classes(block.box)]

        for contents in overleaf()[:1]:
            entries = contents.children
            contents.children = [each for each in entries if "level-2" not in classes(each)]
            self._made = self._attempt()
            if overleaf():
                contents.children = entries
                self._made = self._attempt()
                self._turn_page_before(contents)

    def _turn_page_before(self, contents: Box) -> None:
        """Where only their start is on this page. WeasyPrint splits columns whatever their style says."""
        section, box, is_begun = self._break()
        if box is not contents or not is_begun:
            return
        room = self._context.page_bottom - next(
            each.position_y for each in self._made[0].descendants() if each.element is section.element
        )
        if room <= _MOST_EMPTY * self._context.current_footnote_area.page.height:
            section.style["break_before"] = "page"
            self._made = self._attempt()

    def _split(self, obstacle: Block) -> bool:
        whole = [
            box
            for box in obstacle.box.descendants()
            if classes(box) & _SPLITTABLE and box.style["break_inside"] == "avoid"
        ]
        for box in whole:
            box.style["break_inside"] = "auto"
        if whole:
            self._made = self._attempt()
        return bool(whole)

    def _shrink(self, obstacle: Block) -> bool:
        if "chart" not in classes(obstacle.box) or self._gap() <= _MOST_EMPTY:
            return False
        chart = next(box for box in obstacle.box.descendants() if box.element_tag == "img")
        whole = chart.style["width"]
        for width in (*(whole._replace(value=each) for each in _SMALLER), whole):
            chart.style["width"] = width
            self._made = self._attempt()
            if all(block.box is not obstacle.box for block in self._to_come()):
                return True
        return False

    def _postpone(self, obstacle: Block) -> bool:
        """The exhibit waits for the next page, and so does each later one of its series that the text reaches."""
        gap, to_come, series = self._gap(), self._to_come(), set[str]()
        as_written = {block.holder: block.holder.children for block in to_come}

        def undo() -> None:
            for holder, children in as_written.items():
                holder.children = children

        ways = {frozenset(each): way_ahead(to_come, each) for each in ({obstacle.series or ""}, SERIES)}
        way: list[Block] = []
        # An exhibit of the other series may then be in the way, and wait too.
        while obstacle.series and obstacle.series not in series:
            if not (wider := ways[frozenset({*series, obstacle.series})]):
                break
            way, series = wider, {*series, obstacle.series}
            undo()
            move([each for each in way if each.series in series], way[-1].holder, way[-1].box, behind=True)
            self._made = self._attempt()
            if self._gap() > _TOLERATED:
                obstacle = self._obstacle() or obstacle
        if not way:
            return False
        if self._gap() > gap - _WORTH_A_MOVE:
            undo()
            self._made = self._attempt()
            return False
        self._call_back(way, series, undo)
        return True

    def _call_back(self, way: list[Block], series: set[str], undo: Callable[[], None]) -> None:
        """The exhibits that the text has passed open the next page. The others return to their places."""
        boxes, first = [block.box for block in way], next(iter(self._to_come()), None)
        if first is None or first.box not in boxes or first.series in series:
            return
        holder, neighbour, is_begun = self._break()
        at = boxes.index(first.box)
        if is_begun:
            while way[at].binds_next or way[at].series in series:
                at += 1
            holder, neighbour = way[at].holder, way[at].box
        undo()
        move([each for each in way[:at] if each.series in series], holder, neighbour, behind=is_begun)
