"""Where the blocks that the editor has added or moved are written."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from reportgen.case.case import Case
from reportgen.case.rewordings import Standard
from reportgen.document.origins.blocks import name_of
from reportgen.document.origins.pieces import readable
from reportgen.document.origins.source import Extent, Source
from reportgen.document.origins.tracing import Anchors, Origins
from reportgen.document.slugs import slug
from reportgen.reading.word.markdown import formula
from reportgen.workflow.importing.placing import unused
from reportgen.workflow.merging.alignment import Built, Edit
from reportgen.workflow.merging.carrying import counts_by_itself, typed_marker, typed_place
from reportgen.workflow.merging.drafts import Drafts
from reportgen.workflow.merging.markdown import EditWriter
from reportgen.workflow.merging.screening import Screen, named_section
from reportgen.writers.word.baseline import BULLET, Shape

_INDENT = "    "
_LONGEST_NAME = 40


def _shape(edit: Edit) -> Shape:
    assert edit.new
    return edit.new.shape


def _gap(first: Shape, second: Shape) -> str:
    return "\n" if first.role == second.role and first.role in ("item", "row") else "\n\n"


class Placer:
    def __init__(self, case: Case, origins: Origins, ours: Sequence[Built], screen: Screen, drafts: Drafts) -> None:
        self._origins, self._ours, self._screen, self._drafts = origins, ours, screen, drafts
        self._names = {*(text.name for text in case.texts), *(each.origin.section for each in ours)}

    def place(self, edits: Sequence[Edit]) -> None:
        leaving = {edit.old for edit in edits if edit.old and (edit.is_placed or not edit.new)}
        placed = (edit for edit in edits if edit.is_placed)
        runs = {after: list(run) for after, run in groupby(sorted(placed, key=_position), lambda edit: edit.after)}
        for edit in runs.pop(None, []):
            edit.refuse("It stands before the document's own text, whose head comes from the theme or the template.")
        # A rewording counts the blocks of a file as they will be, so the other texts are settled on the way.
        anchors = Anchors()
        staying = [each for each in self._ours if each not in leaving or not each.origin.source]
        for block, following in zip(staying, [*staying[1:], None], strict=True):
            anchor = anchors.of(block.origin)
            if run := self._without_chapters(block, runs.get(block, [])):
                source = self._in_text(run, block, following)
                if not source:
                    self._as_rewording(run, anchor, block)
                for edit in run if source and not source.key else ():
                    if source and _shape(edit).role in ("text", "item"):
                        anchors.next(block.origin.section, source.file)

    def _without_chapters(self, after: Built, run: list[Edit]) -> list[Edit]:
        """A new heading as high as one of the outline's starts a file of its own. Returns what comes before."""
        sections = list(after.origin.block.element.iterancestors("section"))[::-1]
        headings = {level: next(iter(self._screen.parts_of(each[0])), None) for level, each in enumerate(sections, 1)}
        names = {
            level: name_of(sections[level - 1])
            for level, each in headings.items()
            if each and named_section(each) is not None
        }
        starts = [at for at, edit in enumerate(run) if _shape(edit).role == "heading" and _shape(edit).level in names]
        starts = [
            at
            for at in starts
            if _shape(run[at]).level <= min(_shape(run[each]).level for each in starts if each <= at)
        ]
        for start, end in zip(starts, [*starts[1:], len(run)], strict=False):
            level = _shape(run[start]).level
            name = unused(slug(readable(run[start].pieces))[:_LONGEST_NAME].strip("-") or "section", self._names)
            file = f"text/{name}.{self._drafts.language}.md"
            text = self._written(run[start:end], self._drafts.writer(), {level: "#"}, {})
            settings = f'after = "{names[level]}"\nkinds = ["{self._drafts.kind}"]'
            self._drafts.new_texts[file], names[level] = f"+++\n{settings}\n+++\n{text}\n", name
            for edit in run[start:end]:
                edit.place = file
                edit.bind(run[start])
        return run[: starts[0]] if starts else run

    def _in_text(self, run: list[Edit], after: Built, following: Built | None) -> Source | None:
        """The user's text that it follows, or else the one that it comes before."""
        if any(edit.is_retried for edit in run):
            return None
        is_ours = any(edit.old and edit.old.origin.standard for edit in run)
        for beside in filter(None, (after, following)):
            source, extent = typed_place(beside, self._origins)
            is_near = beside is after or (
                beside.shape.role != "heading" and beside.origin.section == after.origin.section
            )
            if not source or not extent or not is_near or source.language != self._drafts.language:
                continue
            if (
                self._drafts.is_rewording(source)
                and beside.shape.role != "text"
                and not typed_marker(beside, self._origins)
            ):
                continue
            if is_ours and not self._drafts.is_rewording(source):
                continue
            self._splice(run, source, extent, beside, beside is after)
            return source
        return None

    def _splice(self, run: list[Edit], source: Source, extent: Extent, beside: Built, is_after: bool) -> None:
        splices = self._drafts.splices(source)
        text = self._written(run, self._drafts.writer(source, keeps_notes=False), *self._markers(source, beside))
        if is_after:
            end = source.line_end(extent.end)
            if beside.shape.role == "row" and (rule := re.compile(r"\n(?=.*--)[ \t|:-]+").match(source.shown, end)):
                end = rule.end()
            # Past the end of a condition that holds the block before, since the new one is for every document.
            following = re.compile(r"\s*").match(source.shown, end)
            start = splices.end_of(end)
            at = splices.outermost(start, splices.end_of(following.end() if following else end))
            rest = source.text[at:]
            is_tight = rest.startswith("\n") and rest[1:2].strip() and _gap(_shape(run[-1]), beside.shape) != "\n"
            closing = "\n" if is_tight else "" if rest[:1] in ("\n", "") else "\n\n"
            splices.put((at, at), _gap(beside.shape, _shape(run[0])) + text + closing)
        else:
            opening = len(source.shown[: extent.start].rstrip())
            end = splices.start_of(extent.start)
            start = splices.outermost(splices.start_of(opening), end)
            at = end if len(source.conditions_at(end)) <= len(source.conditions_at(start)) else start
            splices.put((at, at), "\n\n" * (0 < at < end) + text + _gap(_shape(run[-1]), beside.shape))
        for edit in run:
            edit.place = (
                f"{source.file}:{source.first_line if self._drafts.is_rewording(source) else source.line(extent.start)}"
            )

    def _markers(self, source: Source, beside: Built) -> tuple[dict[int, str], dict[int, tuple[str, str]]]:
        """How this text writes a heading of each level, and the indent and the bullet of an item."""
        headings: dict[int, str] = {}
        items: dict[int, tuple[str, str]] = {}
        sections = list(beside.origin.block.element.iterancestors("section"))
        for block in self._screen.parts_of(sections[-1]) if sections else ():
            own, extent = typed_place(block, self._origins)
            if own is not source or not extent or not (marker := typed_marker(block, self._origins).strip()):
                continue
            if block.shape.role == "heading":
                headings[block.shape.level] = marker
            elif block.shape.role == "item" and (block.at <= beside.at or block.shape.level not in items):
                is_repeated = block.shape.label == BULLET or counts_by_itself(block, self._screen, self._origins)
                items[block.shape.level] = (source.shown[extent.start : extent.marker[0]], marker * is_repeated)
        return headings or {len(sections) + 1: "#"}, items

    def _as_rewording(self, run: list[Edit], anchor: Standard, after: Built) -> None:
        first = _shape(run[0])
        level = first.level if first.role == "item" else 1
        made = self._drafts.add_rewording(anchor, is_after=True, text="", level=level)
        made.rests_on += [each.old.origin.standard for each in run if each.old and each.old.origin.standard]
        depth = sum(1 for _ in after.origin.block.element.iterancestors("section"))
        writer = self._drafts.writer(rests_on=made.rests_on)
        made.keys["text"] = self._written(run, writer, {depth + 1: "#"}, {level: ("", "")})
        for edit in run:
            edit.place = self._drafts.rewordings_file

    def _written(
        self, run: Sequence[Edit], writer: EditWriter, headings: dict[int, str], items: dict[int, tuple[str, str]]
    ) -> str:
        lines = list(self._lines(run, writer, headings, items))
        gaps = [_gap(_shape(a), _shape(b)) if not (b.new and b.new.is_first_row) else "\n\n" for a, b in pairwise(run)]
        return "".join(line + gap for line, gap in zip(lines, [*gaps, ""], strict=True))

    def _lines(
        self, run: Sequence[Edit], writer: EditWriter, headings: dict[int, str], items: dict[int, tuple[str, str]]
    ) -> Iterator[str]:
        for edit in run:
            assert edit.new
            (role, level, label), text = edit.new.shape, writer.text(edit.pieces)
            if role == "heading":
                known = max((each for each in headings if each <= level), default=min(headings))
                name = name_of(edit.old.origin.block.element.getparent()) if edit.old else ""
                yield f"{headings[known]}{'#' * (level - known)} {text}" + f" {{#{name}}}" * bool(name)
            elif role == "item":
                known = max((each for each in items if each <= level), default=1)
                indent, marker = items.get(known, ("", ""))
                is_alike = known == level and marker and (label == BULLET) != marker[0].isdigit()
                own = marker if is_alike else "-" if label == BULLET else label
                yield f"{indent}{_INDENT * (level - known)}{own} " + text.replace("\n", f"\n{indent}{_INDENT}")
            elif role == "row":
                columns = 1 + sum(each.kind == "cell" for each in edit.pieces)
                yield f"| {text} |" + f"\n|{'---|' * columns}" * edit.new.is_first_row
            elif role == "caption":
                yield '{{ caption("%s") }}' % readable(edit.pieces).replace('"', "”").replace("\\", "")  # noqa: UP031
            else:
                yield f"$${formula(edit.pieces[0].text)}$$" if role == "formula" else text


def _position(edit: Edit) -> int:
    return edit.after.at if edit.after else -1
