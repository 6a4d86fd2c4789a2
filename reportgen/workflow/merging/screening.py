"""The edits that no text of the case can take, each with what the user can do instead."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from reportgen.case.case import Case
from reportgen.document.origins.blocks import Element, name_of
from reportgen.document.origins.pieces import Piece, every, flat
from reportgen.document.tree import Document
from reportgen.errors import listing
from reportgen.workflow.merging.alignment import Built, Edit
from reportgen.workflow.merging.facts import Facts
from reportgen.workflow.merging.splices import is_unchanged
from reportgen.workflow.merging.words import Retyped, Words, original
from reportgen.workflow.previewing.feeds import Feeds

_EXHIBITS = {"row": "table", "picture": "chart or picture", "formula": "equation"}


def is_generated(block: Built) -> bool:
    """A table, chart or equation that the build makes, or a picture."""
    return block.shape.role in _EXHIBITS and not (block.shape.role == "row" and block.origin.extent)


def named_section(block: Built) -> Element | None:
    """The section that it heads, unless that is a mere subsection of the user's text."""
    section, origin = block.origin.block.element.getparent(), block.origin
    if block.shape.role != "heading" or section.tag != "section" or not name_of(section):
        return None
    typed = origin.source.shown[origin.extent.start : origin.extent.end] if origin.source and origin.extent else ""
    return None if "{#" in typed else section


def _is_from_file(block: Built) -> bool:
    return any("response-from-file" in each.classes for each in block.origin.block.element.iterancestors("div"))


def without_lost_headings(edits: Sequence[Edit]) -> list[Edit]:
    """Where the paragraph before a heading is deleted with its mark, LibreOffice makes the heading a paragraph."""
    lost = {
        flat(each.old.pieces): each
        for each in edits
        if each.old and not each.new and named_section(each.old) is not None
    }
    deleted, restored = {each.old.at for each in edits if each.old and not each.new}, []
    for edit in edits if lost else ():
        if not edit.new or edit.new.shape.role == "heading" or not (heading := lost.get(flat(edit.new.pieces))):
            continue
        assert heading.old
        if edit.old and not edit.is_placed and deleted.issuperset(range(edit.old.at + 1, heading.old.at + 1)):
            edit.new = None
            restored.append(heading)
        elif not edit.old and heading.old.at - 1 in deleted:
            restored += [heading, edit]
        else:
            edit.bind(heading)
    return [each for each in edits if each not in restored]


class Screen:
    def __init__(self, case: Case, document: Document, ours: Sequence[Built]) -> None:
        result = document.result
        self._case, self._result, self._kind, self._language = case, result, document.kind, document.language.code
        self._facts = Facts(result, document.language)
        self._ours = {each.origin.block.element: each for each in ours}
        self._feeds = Feeds(case, result)

    def parts_of(self, holder: Element) -> list[Built]:
        return [self._ours[each] for each in holder.iter() if each in self._ours]

    def moved_sections(self, edits: Sequence[Edit]) -> list[Edit]:
        """A whole section stays where it is, and takes the edits inside it."""
        made: list[Edit] = []
        inside: set[Built] = set()
        anchor: Built | None = None
        for edit in edits:
            if (
                edit.is_placed
                and edit.old
                and edit.old not in inside
                and (section := named_section(edit.old)) is not None
            ):
                inside = set(self.parts_of(section))
                entry = f'{{ section = "{name_of(section)}", after = "NAME", kinds = ["{self._kind}"] }}'
                why = f"The section is moved, which is set in case.toml. Under [sections], write move = [{entry}]."
                made.append(replace(edit, refusal=why, bound=[]))
            if edit.is_placed and edit.old in inside and edit.new:
                anchor = edit.old
                made += [replace(edit, is_placed=False)] * (edit.new.print != edit.base)
            elif edit.is_placed and not edit.old and anchor and made and edit.after is made[-1].after:
                made.append(replace(edit, after=anchor))
            else:
                made.append(edit)
                anchor = anchor if edit.new is None else None
        return made

    def screen(self, edits: Sequence[Edit], words: Words) -> None:
        last: Edit | None = None
        for edit in edits:
            if edit.is_relabelling and last and (last.new or last.old):
                edit.bind(last)  # the number follows from the item that is added or deleted
            elif (edit.new or edit.old) and (edit.new or edit.old).shape.role == "item":  # type: ignore[union-attr]
                last = edit
        for edit in edits:
            if not edit.refusal and (why := self._why_not(edit, words)):
                edit.refuse(why)
            if edit.new and edit.old:
                edit.notices += [f"The live figure {each} is gone." for each in words.dropped(edit)]
            edit.notices += [f"{each} is typed, so it will not follow the case." for each in words.typed(edit)]

    def _why_not(self, edit: Edit, words: Words) -> str | None:
        old, new = edit.old, edit.new
        if new and new.foreign:
            return f"It holds {listing(new.foreign)}, which a text cannot. Save that as a picture, or type it."
        if any(each.kind == "picture" and not original(each) for each in every(edit.pieces)):
            return "It is a new picture. Save it in the case, and write ![What it shows](file.png) in a text."
        if old and new and is_generated(old):
            return self._generated(old, edit)
        if (
            not old
            and new
            and new.shape.role == "row"
            and not new.is_first_row
            and edit.after
            and is_generated(edit.after)
        ):
            return self._generated(edit.after, edit)
        if not old:
            return None
        if (source := old.origin.source) and source.language != self._language and old.origin.section != "abstract":
            wanted = source.file.replace(f".{source.language}.", f".{self._language}.")
            return f"The text is not translated, so the edit would change {source.file}. Write it in {wanted}."
        if new and (retyped := list(words.retyped(edit))):
            return " ".join(dict.fromkeys(map(self._retyped, retyped)))
        if not source and (sheet := self._case.spec.consultation.responses_file) and _is_from_file(old):
            return f"The response is kept in {sheet.file}, which is never written to. Make the change in its row there."
        if new and (facts := self._typed_over(edit, old, words)):
            return " ".join(dict.fromkeys(facts))
        if new and not is_unchanged(old.label, edit.pieces[: len(old.label)]):
            return "The term is a label of the standard text. Change it under [terms] in case.toml."
        return None

    def _typed_over(self, edit: Edit, old: Built, words: Words) -> list[str]:
        """A rewording still holds facts of its standard paragraph, beside words that are the editor's own."""
        standard = old.origin.standard
        if old.origin.source and not standard:
            return []
        ours = standard.words if standard and old.origin.source else None
        return [why for run in words.runs_of(edit) for why in self._facts.typed_over(*run, ours)]

    def _generated(self, old: Built, edit: Edit) -> str:
        exhibit, what = old.origin.block.exhibit, _EXHIBITS[old.shape.role]
        if edit.is_placed and edit.old:
            return f"The {what} is moved. Call for it in the text where you want it, and leave the Word file as it is."
        if old.origin.source and old.origin.call and old.shape.role == "formula":
            return f"An equation is changed where it is written: {self._line(old)}."
        kept = {each.was for each in edit.pieces}
        changed = [each for each in (edit.old.pieces if edit.old else ()) if each.kind == "figure" and each not in kept]
        if remedy := self._parameters(changed):
            return f"The {what} is generated. {remedy}"
        places = self._feeds.of_exhibit(name_of(exhibit)).places if exhibit is not None else ()
        places = (self._line(old),) if old.origin.call else places
        return f"The {what} is generated. Change what it is made from: {', '.join(places) or 'case.toml'}."

    def _line(self, old: Built) -> str:
        assert old.origin.source and old.origin.call
        return f"{old.origin.source.file}:{old.origin.source.line(old.origin.call.start)}"

    def _retyped(self, retyped: Retyped) -> str:
        first = retyped.pieces[0]
        said = f'"{retyped.was}" is changed to "{retyped.now}", but the build fills it in.'
        if first.kind == "reference":
            return f"{said} It is a cross-reference. Insert one under References in Word."
        written = first.live.written if first.live and not first.live.standard else None
        facts = f"Change what {written} stands for" if written else "Change the fact or the data behind it"
        return f"{said} {self._parameters(retyped.pieces) or f'{facts} in case.toml, and merge again.'}"

    def _parameters(self, pieces: Iterable[Piece]) -> str:
        addresses = (each.element.get("data-live") for each in pieces if each.element is not None)
        return " ".join(map(self._parameter, dict.fromkeys(filter(None, addresses))))

    def _parameter(self, address: str) -> str:
        feed, name = self._feeds.of_figure(address), address.split("/")[1]
        keys = [key for key in feed.keys if key in self._case.places.lines]
        if any(key[-1] == name for key in keys):
            own = next(key for key in keys if key[-1] == name)
            files = [each for each in feed.places if not each.startswith(f"{self._case.places.file}:")]
            data = f" or its data in {', '.join(files)}" if files else ""
            return f"Change {name} ({self._case.places(*own)}){data}, and merge again."
        inputs = ", ".join(dict.fromkeys(f"{key[-1]} ({self._case.places(*key)})" for key in keys))
        return f"It is {name}, which is calculated. Change one of {inputs}, and merge again."
