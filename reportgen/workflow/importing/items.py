"""Word's blocks become what a text can hold: paragraphs, and exhibits that stand alone with their captions."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from reportgen.reading.word.fields import joined
from reportgen.reading.word.model import (
    Block,
    Control,
    Equation,
    Field,
    Foreign,
    Link,
    Mark,
    Note,
    Number,
    Paragraph,
    Picture,
    Run,
    Table,
    Text,
    flattened,
    paragraphs_of,
    text_of,
)
from reportgen.workflow.importing import vocabulary

REFERENCES = ("REF", "PAGEREF", "NOTEREF")
NUMBER = r"(?:[A-Z][.\-‑]?)?\d+(?:[.\-‑–]\d+)*[a-z]?\b"
_CAPTION = re.compile(
    rf"\s*(?:(?P<table>{vocabulary.TABLE})|{vocabulary.FIGURE})\s*(?P<number>{NUMBER})(?P<stop>\s*[:.–—-]\s*|\t|\s*$)?\s*",
    re.IGNORECASE,
)
_EQUATION_NUMBER = re.compile(rf"[\s.,;]*(?:[(\[]\s*(?:[^\W\d]+ )?(?P<number>{NUMBER})\s*[)\]])?\s*")
_NUMBER_INSIDE = re.compile(rf"(?:\\#|\\ ) *\((?P<number>{NUMBER})\)$")
_TYPED_LABEL = re.compile(
    r"\s*(?:(?P<bullet>[•·▪◦\uf0b7\uf0a7]\s+|[-–*o]\t)|(?P<label>\(?\w{1,4}[.)]|\d[\d.]+\d)\t)\s*"
)
_LONGEST_CAPTION = 300


@dataclass(eq=False)
class Exhibit:
    """`number` is the one that it had in Word. A `Foreign` only marks the place of what cannot be carried."""

    content: Table | Picture | Equation | Foreign
    number: str = ""
    caption: tuple[Run, ...] = ()
    bookmarks: tuple[str, ...] = ()


Item = Paragraph | Exhibit


def bookmarks_in(runs: Iterable[Run]) -> tuple[str, ...]:
    return tuple(
        run.name for run in flattened(runs) if isinstance(run, Mark) and run.kind == "bookmark" and run.is_start
    )


def plain_runs(runs: Iterable[Run]) -> tuple[Run, ...]:
    """Without marks, and with controls and all fields but cross-references replaced by what they show."""

    def plain(runs: Iterable[Run]) -> Iterator[Run]:
        for run in runs:
            if isinstance(run, Control) or (isinstance(run, Field) and run.kind not in REFERENCES):
                yield from plain(run.runs)
            elif isinstance(run, Field | Link):
                yield replace(run, runs=plain_runs(run.runs))
            elif not isinstance(run, Mark):
                yield run

    return joined(plain(runs))


def without_start(runs: Iterable[Run], length: int) -> tuple[Run, ...]:
    """Without that many of the first characters."""
    rest: list[Run] = []
    for run in runs:
        size = len(text_of([run]))
        if length <= 0 or not size:
            rest.append(run)
        elif size > length:
            rest.append(Text(text_of([run])[length:], run.letters) if isinstance(run, Text) else run)
        length -= size
    return tuple(rest)


def is_contents(paragraph: Paragraph) -> bool:
    return (
        "TOC" in paragraph.fields
        or "Table of Contents" in paragraph.controls
        or bool(re.fullmatch(r"toc (\d|heading)|table of figures", paragraph.style))
        or any(isinstance(run, Field) and run.kind == "TOC" for run in paragraph.runs)
    )


def arrange(blocks: Iterable[Block], on_frame: Callable[[str], None]) -> list[Item]:
    """`on_frame` is given the text of each box or table that only served the layout, and is taken apart."""
    return _with_captions(list(_items(blocks, on_frame)))


def _items(blocks: Iterable[Block], on_frame: Callable[[str], None]) -> Iterator[Item]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield from () if is_contents(block) else _paragraph(block, on_frame)
            continue
        rows = [[run for each in paragraphs_of([Table((row,))]) for run in each.runs] for row in block.rows]
        if all(equations := list(map(_equations, rows))):
            yield from (each for row in equations for each in row)
        elif _is_frame(block):
            on_frame(" ".join(map(text_of, rows)))
            yield from _items((each for row in block.rows for cell in row.cells for each in cell.blocks), on_frame)
        else:
            yield Exhibit(block)


def _is_frame(table: Table) -> bool:
    """A box around text, or pictures side by side."""
    if all(len(row.cells) == 1 for row in table.rows):
        return True
    cells = [list(paragraphs_of(cell.blocks)) for row in table.rows for cell in row.cells]
    has_drawing = any(isinstance(run, Picture | Foreign) for cell in cells for each in cell for run in each.runs)
    return (has_drawing and len(cells) <= 6) or any(each.level for cell in cells for each in cell[:-1])


def _equations(runs: Iterable[Run]) -> list[Exhibit]:
    """The equations of a line that holds nothing else but their number."""
    runs = list(runs)
    plain = plain_runs(runs)
    equations = [run for run in plain if isinstance(run, Equation)]
    numbered = _EQUATION_NUMBER.fullmatch(text_of(plain))
    if not equations or not numbered or not all(isinstance(run, Equation | Text) for run in plain):
        return []
    exhibits = list(map(_equation, equations))
    exhibits[-1].number, exhibits[-1].bookmarks = numbered["number"] or exhibits[-1].number, bookmarks_in(runs)
    return exhibits


def _equation(equation: Equation) -> Exhibit:
    inside = _NUMBER_INSIDE.search(equation.latex)
    return (
        Exhibit(replace(equation, latex=equation.latex[: inside.start()]), inside["number"])
        if inside
        else Exhibit(equation)
    )


def _paragraph(paragraph: Paragraph, on_frame: Callable[[str], None]) -> Iterator[Item]:
    if not paragraph.level and not paragraph.number and (equations := _equations(paragraph.runs)):
        yield from equations
        return
    runs: list[Run] = []
    rest = paragraph
    for run in paragraph.runs:
        if isinstance(run, Equation) and run.is_display and not paragraph.level and not paragraph.number:
            yield from _if_any(replace(rest, runs=tuple(runs)))
            yield _equation(run)
            runs = []
        else:
            runs.append(run)
    yield from _if_any(replace(rest, runs=tuple(runs)))
    for run in flattened(paragraph.runs):
        if isinstance(run, Foreign) and run.blocks:
            on_frame(" ".join(each.text for each in paragraphs_of(run.blocks)))
            yield from _items(run.blocks, on_frame)
        elif isinstance(run, Picture | Foreign):
            yield Exhibit(run, bookmarks=bookmarks_in(paragraph.runs) if not paragraph.text.strip() else ())


def _if_any(paragraph: Paragraph) -> Iterator[Paragraph]:
    if paragraph.text.strip() or any(isinstance(run, Equation | Note) for run in flattened(paragraph.runs)):
        yield _with_typed_label(paragraph)


def _with_typed_label(paragraph: Paragraph) -> Paragraph:
    """Many type "a)" and a tab instead of using Word's lists."""
    typed = None if paragraph.number or paragraph.level else _TYPED_LABEL.match(paragraph.text)
    if not typed or typed.end() == len(paragraph.text):
        return paragraph
    number = Number("", 0, "bullet" if typed["bullet"] else "typed", 0, typed["label"] or "•")
    return replace(paragraph, runs=without_start(paragraph.runs, typed.end()), number=number)


def _with_captions(items: list[Item]) -> list[Item]:
    """A caption goes to the exhibit before it, unless that has one, and else to the exhibit after it."""
    kept: list[Item] = []
    for at, item in enumerate(items):
        if not isinstance(item, Paragraph) or item.level or not _attach(item, [*kept[-1:], *items[at + 1 : at + 2]]):
            kept.append(item)
    return kept


def _attach(paragraph: Paragraph, neighbours: list[Item]) -> bool:
    label = _CAPTION.match(paragraph.text)
    is_counted = any(isinstance(run, Field) and run.kind == "SEQ" for run in flattened(paragraph.runs))
    is_typed = label and label["stop"] is not None and len(paragraph.text) <= _LONGEST_CAPTION and not paragraph.number
    if not (paragraph.has_style("caption") or (label and is_counted) or is_typed):
        return False
    free = [each for each in neighbours if isinstance(each, Exhibit) and not (each.caption or each.number)]
    free = [each for each in free if not isinstance(each.content, Equation)]
    # A table is often pasted as a picture, so a caption's word only decides between two.
    free.sort(key=lambda each: bool(label) and isinstance(each.content, Table) != bool(label and label["table"]))
    if not free:
        return False
    free[0].caption = without_start(plain_runs(paragraph.runs), label.end() if label else 0) or (Text(paragraph.text),)
    free[0].number = label["number"] if label else ""
    free[0].bookmarks += bookmarks_in(paragraph.runs)
    return True
