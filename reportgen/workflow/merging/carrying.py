"""Which text of the case takes a change or a deletion: a Markdown file, `case.toml`, or a rewording."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from reportgen.calculation.result import Result
from reportgen.document.origins.blocks import name_of
from reportgen.document.origins.pieces import Piece, every, readable, tidied
from reportgen.document.origins.source import Extent, Source
from reportgen.document.origins.tracing import Origins
from reportgen.document.origins.writing import branches_of
from reportgen.document.own_text.rewording import directions
from reportgen.workflow.merging.alignment import Built, Edit
from reportgen.workflow.merging.drafts import Drafts
from reportgen.workflow.merging.screening import Screen, is_generated, named_section
from reportgen.workflow.merging.splices import is_unchanged
from reportgen.workflow.merging.words import original

_CAPTION_BEFORE = re.compile(r"\{\{\s*caption\((?:(?!\}\}).)*\}\}\s*\Z")


def framed(old: Sequence[Piece], new: Sequence[Piece], inners: dict[Piece, list[Piece]]) -> list[Piece]:
    """`new` with each text of case.toml as one piece again. `inners` gets the new words of each of those."""
    holders = {
        each: outer if outer.kind == "own" else None
        for outer in old
        for each in (outer.inner if outer.kind == "own" else [outer])
    }
    order, positions = list(holders), {each: at for at, each in enumerate(holders)}
    owners: list[Piece | None] = []
    last = -1
    for is_kept, pieces in groupby(enumerate(new), lambda each: original(each[1]) in holders):
        group = list(pieces)
        if is_kept:
            owners += [holders[each.was] for _, each in group if each.was]
            last = positions[group[-1][1].was or order[0]]
            continue
        following = new[group[-1][0] + 1].was if group[-1][0] + 1 < len(new) else None
        end = positions[following] if following else len(order)
        replaced = [each for each in order[last + 1 : end] if not each.is_space]
        # New words belong with what they replace, or else with the user's text beside them.
        beside = replaced or [order[at] for at in (last, end) if 0 <= at < len(order)]
        owner = holders[replaced[0]] if replaced else next(filter(None, map(holders.get, beside)), None)
        owners += [owner] * len(group)
    frame: list[Piece] = []
    for owner, held in groupby(zip(owners, new, strict=True), lambda each: each[0]):
        words = [
            replace(each, inner=framed(each.was.inner, each.inner, inners))
            if each.kind == "note" and each.was and not owner
            else each
            for _, each in held
        ]
        if not owner or not (inner := tidied(words)):
            frame += words
            continue
        inners[owner] = inner
        frame += [*words[: words[0].is_space], replace(owner, was=owner), *words[len(words) - words[-1].is_space :]]
    return frame


def typed_place(block: Built, origins: Origins) -> tuple[Source | None, Extent | None]:
    """Where a block is typed as Markdown: in a file, in a rewording or in case.toml."""
    origin = block.origin
    if origin.source:
        return origin.source, origin.extent or origin.call
    if origin.own and origins.strings[origin.own][0].holds == "blocks":
        return origins.strings[origin.own]
    return None, None


def typed_marker(block: Built, origins: Origins) -> str:
    source, extent = typed_place(block, origins)
    return source.shown[slice(*extent.marker)] if source and extent else ""


def counts_by_itself(item: Built, screen: Screen, origins: Origins) -> bool:
    """A list in which every item is typed as "1."."""
    holder = next(item.origin.block.element.iterancestors("ol", "ul"))
    markers = [typed_marker(each, origins) for each in screen.parts_of(holder) if each.shape[:2] == item.shape[:2]]
    return len(markers) > 1 and set(markers) == {"1."}


class Carrier:
    def __init__(self, origins: Origins, result: Result, screen: Screen, drafts: Drafts) -> None:
        self._origins, self._result, self._screen, self._drafts = origins, result, screen, drafts

    def carry(self, edits: Sequence[Edit]) -> None:
        """All but the writing of added and moved blocks in their new places."""
        leaving = {edit.old: edit for edit in edits if edit.old and (edit.is_placed or not edit.new)}
        done: set[Edit] = set()
        for edit in edits:
            if edit in done or not edit.old:
                continue
            if edit.old not in leaving:
                self._change(edit, edit.old)
            elif together := self._whole_part(edit, edit.old, leaving):
                done.update(together)
                for other in together:
                    other.place = edit.place
                    edit.bind(other)
            else:
                self._remove(edit, edit.old)

    def _whole_part(self, edit: Edit, old: Built, leaving: dict[Built, Edit]) -> list[Edit]:
        """The deletions that go with this one, where all of a section or of a called exhibit is gone."""
        section, origin = named_section(old), old.origin
        holder = section if section is not None else origin.block.exhibit if origin.source else None
        parts = self._screen.parts_of(holder) if holder is not None else []
        if holder is None or not all(each in leaving and not leaving[each].new for each in parts):
            return []
        if section is not None:
            self._drafts.dropped.append(f"{self._drafts.kind}.{name_of(section)}")
            edit.place = "case.toml, drop under [sections]"
        else:
            self._remove_exhibit(edit, parts)
        return [leaving[each] for each in parts]

    def _remove_exhibit(self, edit: Edit, parts: Sequence[Built]) -> None:
        source = parts[0].origin.source
        if not source or not (extents := [each for part in parts if (each := part.origin.call or part.origin.extent)]):
            return
        splices = self._drafts.splices(source)
        start, end = extents[0].start, source.line_end(extents[-1].end)
        splices.remove_block(
            start,
            end,
            [each for part in parts if part.origin.extent for each in part.origin.pieces],
            self._drafts.writer(source),
            False,
        )
        typed = splices.start_of(start)
        if caption := _CAPTION_BEFORE.search(source.text, max(0, typed - 1000), typed):
            splices.put(caption.span(), "")
        edit.place = self._place(source, start)

    def _place(self, source: Source, at: int) -> str:
        return f"{source.file}:{source.first_line if self._drafts.is_rewording(source) else source.line(at)}"

    def _remove(self, edit: Edit, old: Built) -> None:
        origin = old.origin
        source, extent, pieces = origin.source, origin.extent, origin.pieces
        if not source and origin.own and (found := self._origins.strings[origin.own])[1]:
            rest = found[0].shown[: found[1].start] + found[0].shown[found[1].end :]
            if found[0].holds == "blocks" and rest.strip() and self._is_editable(found[0], edit):
                (source, extent), pieces = found, list(origin.own.inner)
        if named_section(old) is not None:
            edit.refuse("The heading of a section cannot go while its text stays. Reword it, or delete all of it.")
        elif is_generated(old) or (old.shape.role == "caption" and not source):
            edit.refuse('It is generated. To leave it out, write the section with action = "replace".')
        elif source and extent:
            is_line = old.shape.role in ("row", "item") and source.shown[extent.end + 1 : extent.end + 2] != "\n"
            left = self._drafts.splices(source).remove_block(
                extent.start, extent.end, pieces, self._drafts.writer(source), is_line
            )
            edit.place = self._place(source, extent.start)
            if re.sub(r"\{%.*?%\}|<!--.*?-->|\s", "", left, flags=re.DOTALL):
                edit.notices.append("Its text under a condition that this document does not meet stays where it was.")
        else:
            self._reword(edit, old, [])

    def _is_editable(self, source: Source, edit: Edit) -> bool:
        """A name that serves every language, or an untranslated sentence, is changed only from the first language."""
        if edit.is_retried:
            return False
        return source.key[-1] == self._drafts.language or self._drafts.language == self._result.decision.languages[0]

    def _change(self, edit: Edit, old: Built) -> None:
        origin, new = old.origin, edit.pieces[len(old.label) :]
        inners: dict[Piece, list[Piece]] = {}
        frame = framed(origin.pieces, new, inners)
        changed = {own: inner for own, inner in inners.items() if not is_unchanged(own.inner, inner)}
        strings = {own: self._origins.strings[own] for own in changed}
        if not all(extent and self._is_editable(source, edit) for source, extent in strings.values()):
            frame, changed = new, {}
        for own, inner in changed.items():
            self._rewrite(edit, strings[own][0], own.inner, inner)
        if old.shape.role == "item" and edit.new and edit.base and edit.new.shape.label != edit.base.shape.label:
            self._relabel(old, edit.new.shape.label)
        if is_unchanged(origin.pieces, frame):
            return
        if origin.source and origin.extent:
            self._rewrite(edit, origin.source, origin.pieces, frame)
        elif not (origin.source and not edit.is_retried and self._retitle(edit, origin.source, origin.pieces, frame)):
            self._reword(edit, old, frame)

    def _rewrite(self, edit: Edit, source: Source, old: Sequence[Piece], new: Sequence[Piece]) -> None:
        if edit.is_retried:  # as if each text of case.toml inside it were typed there
            new = [each if original(each) in old else replace(each, is_moved=True) for each in new]
        self._drafts.splices(source).rewrite(old, new, self._drafts.writer(source), edit.is_retried)
        edit.place = self._place(source, old[0].start)
        kept = {each.was for each in every(new)}
        if any(len(branch[1].tags) > 2 for each in every(old) if each not in kept for branch in branches_of(each)):
            edit.notices.append("The edit touches a condition, so read what its other branches say.")

    def _retitle(self, edit: Edit, source: Source, old: Sequence[Piece], new: Sequence[Piece]) -> bool:
        """The caption that a text gives its table, chart or picture, in quotation marks."""
        before, after = (f'"{readable(each)}"' for each in (old, new))
        if (
            source.text.count(before) != 1
            or re.search(r'["\\{]', after[1:-1])
            or any(each.kind == "note" for each in new)
        ):
            return False
        start = source.text.index(before)
        self._drafts.splices(source).put((start, start + len(before)), after)
        edit.place = f"{source.file}:{source.first_line + source.text.count(chr(10), 0, start)}"
        return True

    def _relabel(self, old: Built, label: str) -> None:
        source, extent = typed_place(old, self._origins)
        if (
            source
            and extent
            and extent.marker[0] < extent.marker[1]
            and not counts_by_itself(old, self._screen, self._origins)
        ):
            splices = self._drafts.splices(source)
            splices.put(
                (splices.end_of(extent.marker[0]), splices.start_of(extent.marker[1])), "-" if label == "•" else label
            )

    def _reword(self, edit: Edit, old: Built, pieces: Sequence[Piece]) -> None:
        if not (standard := old.origin.standard):
            edit.refuse(
                f"It cannot be found in {old.origin.source.file if old.origin.source else 'a text'}. Type it there."
            )
            return
        made = self._drafts.add_rewording(
            standard, text="", facts=directions([old.origin], self._result) if pieces else {}
        )
        made.keys["text"] = self._drafts.writer(rests_on=made.rests_on).text(pieces)
        edit.place = edit.place or self._drafts.rewordings_file
