"""The items become a tree of chapters, by their headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from reportgen.reading.word.model import Note, Paragraph, Run, Text, flattened, paragraphs_of, text_of
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.items import Exhibit, Item, bookmarks_in, plain_runs, without_start
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt

_TYPED_NUMBER = re.compile(r"\s*(?P<number>\d{1,2}(?:\.\d{1,2})*|[A-Z](?:\.\d+)+|[IVX]+(?=\.))\.?\s+(?=[^\sa-zà-þ%])")
_APPENDIX = re.compile(rf"\s*(?i:{vocabulary.APPENDIX})(?:\s+(?P<number>\d+|[IVX]+|[A-Z])\b[\s.:–—-]*|\s*$|\s*[:–]\s*)")
# Some number their paragraphs with a heading's style.
_LONGEST_HEADING = 200
_LONGEST_BOLD_HEADING = 90
_SHORTEST_PROSE = 60
_LONGEST_CLOSING = 12


@dataclass(eq=False)
class Chapter:
    """`number` is the one that it had in Word. `section` is the standard section that takes its text, if any."""

    heading: tuple[Run, ...] = ()
    level: int = 0
    number: str = ""
    is_appendix: bool = False
    bookmarks: tuple[str, ...] = ()
    items: list[Item] = field(default_factory=list)
    children: list["Chapter"] = field(default_factory=list)
    section: str = ""

    @property
    def title(self) -> str:
        return " ".join(text_of(self.heading).split())

    def walk(self) -> Iterator["Chapter"]:
        yield self
        for child in self.children:
            yield from child.walk()


def outline(items: list[Item], remarks: list[Remark]) -> Chapter:
    """The root's own items are the text before the first heading."""
    if not any(isinstance(each, Paragraph) and _is_heading(each) for each in items):
        items = [_as_heading_if_bold(each) if isinstance(each, Paragraph) else each for each in items]
        if any(isinstance(each, Paragraph) and each.level for each in items):
            remarks.append(Remark(Topic.CHANGED, "it uses no heading styles, so short bold lines became headings."))
    stack = [root := Chapter()]
    for item in items:
        if not isinstance(item, Paragraph) or not _is_heading(item):
            stack[-1].items.append(item)
        elif not re.fullmatch(vocabulary.SECTIONS["contents"], (chapter := _chapter(item)).title, re.IGNORECASE):
            while stack[-1].level >= chapter.level:
                stack.pop()
            stack[-1].children.append(chapter)
            stack.append(chapter)
    _leave_out_letterhead(root, remarks)
    for chapter in root.walk():
        _move_notes_down(chapter, remarks)
        _leave_out_signatures(chapter, remarks)
    return root


def _is_heading(paragraph: Paragraph) -> bool:
    return bool(paragraph.level and paragraph.text.strip() and len(paragraph.text) <= _LONGEST_HEADING)


def _as_heading_if_bold(paragraph: Paragraph) -> Paragraph:
    text = paragraph.text.strip()
    words = [run for run in flattened(paragraph.runs) if isinstance(run, Text) and run.text.strip()]
    is_short = 0 < len(text) <= _LONGEST_BOLD_HEADING and text[-1] not in ".:,;" and "\n" not in text
    label = paragraph.number.label if paragraph.number else ""
    if not is_short or label == "•" or paragraph.has_style("title", "subtitle", "caption"):
        return paragraph
    typed = _TYPED_NUMBER.match(text)
    level = (typed["number"] if typed else label).strip(".").count(".") + 1
    return replace(paragraph, level=level) if all(run.letters.bold for run in words) else paragraph


def _chapter(paragraph: Paragraph) -> Chapter:
    label, runs = paragraph.number.label if paragraph.number else "", plain_runs(paragraph.runs)
    number, start = label.strip(".()•"), 0
    if not label and (typed := _TYPED_NUMBER.match(paragraph.text)):
        number, start = typed["number"], typed.end()
    appendix = _APPENDIX.match(label) or _APPENDIX.match(paragraph.text, start)
    if appendix:
        number = appendix["number"] or number
        if not _APPENDIX.match(label) and paragraph.text[appendix.end() :].strip():
            start = appendix.end()
    # A heading has a look of its own.
    plain = (replace(run, letters=replace(run.letters, bold=False)) if isinstance(run, Text) else run for run in runs)
    return Chapter(
        without_start(plain, start), paragraph.level or 1, number, bool(appendix), bookmarks_in(paragraph.runs)
    )


def _text_in(item: Item) -> str:
    if isinstance(item, Paragraph):
        return item.text
    inside = paragraphs_of([item.content]) if hasattr(item.content, "rows") else ()  # type: ignore[list-item]
    return " ".join(each.text for each in inside) or f"({type(item.content).__name__.lower()})"


def _is_prose(item: Item) -> bool:
    if isinstance(item, Exhibit):
        return bool(item.caption)
    text = item.text.strip()
    is_sentence = text.endswith((".", ":", "?", "!")) and (len(text) >= _SHORTEST_PROSE or len(text.split()) > 3)
    has_note = any(isinstance(run, Note) for run in item.runs)
    return has_note or (not item.has_style("title", "subtitle") and "\n" not in text and is_sentence)


def _leave_out_letterhead(root: Chapter, remarks: list[Remark]) -> None:
    """The title, the addresses and the date come from case.toml."""
    first = root.children[0] if root.children else None
    is_title = first and not first.number and len(first.children) > 1 and len(root.children) == 1
    if first and is_title and not any(re.fullmatch(each, first.title.lower()) for each in vocabulary.SECTIONS.values()):
        root.items += [Paragraph(first.heading, "title"), *first.items]
        root.children = first.children
    root.items = [each for each in root.items if not re.fullmatch(r"(?s).{1,200}(\t|\.{4} ?)\d+", _text_in(each))]
    if root.children:
        start = next((at for at, each in enumerate(root.items) if _is_prose(each)), len(root.items))
    else:
        start = next(
            (at for at, each in enumerate(root.items) if not (isinstance(each, Paragraph) and each.has_style("title"))),
            0,
        )
    _leave_out(root.items[:start], "the title and letterhead, which come from [decision] in case.toml", remarks)
    del root.items[:start]


def _leave_out_signatures(chapter: Chapter, remarks: list[Remark]) -> None:
    for at in range(max(len(chapter.items) - _LONGEST_CLOSING, 0), len(chapter.items)):
        if re.match(vocabulary.CLOSING, _text_in(chapter.items[at]).strip(), re.IGNORECASE):
            end = next((to for to in range(at, len(chapter.items)) if _is_prose(chapter.items[to])), len(chapter.items))
            _leave_out(chapter.items[at:end], "the signatures, which come from signatories in case.toml", remarks)
            del chapter.items[at:end]
            return


def _leave_out(items: list[Item], what: str, remarks: list[Remark]) -> None:
    if items:
        remarks.append(Remark(Topic.LOST, f"{what}: {excerpt(' | '.join(map(_text_in, items)), 2000)}."))


def _move_notes_down(chapter: Chapter, remarks: list[Remark]) -> None:
    """The heading may give way to ours, and its footnote must not go with it."""
    if not (notes := tuple(run for run in chapter.heading if isinstance(run, Note))):
        return
    chapter.heading = tuple(run for run in chapter.heading if not isinstance(run, Note))
    if chapter.items and isinstance(first := chapter.items[0], Paragraph):
        chapter.items[0] = replace(first, runs=(*first.runs, *notes))
    else:
        chapter.items[:0] = paragraphs_of(block for note in notes for block in note.blocks)
    remarks.append(
        Remark(Topic.CHANGED, f"the footnote of the heading {excerpt(chapter.title)} is in the text below it.")
    )
