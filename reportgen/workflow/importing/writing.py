"""A part becomes the Markdown of one file."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.case.texts import note_on_typed
from reportgen.reading.word.markdown import formula
from reportgen.reading.word.model import (
    Cell,
    Equation,
    Foreign,
    Note,
    Paragraph,
    Picture,
    Table,
    paragraphs_of,
    text_of,
)
from reportgen.workflow.importing import vocabulary
from reportgen.workflow.importing.chapters import Chapter
from reportgen.workflow.importing.figures import Figures, Setting
from reportgen.workflow.importing.inline import Inline, is_readable
from reportgen.workflow.importing.items import Exhibit, Item
from reportgen.workflow.importing.placing import Part
from reportgen.workflow.importing.references import References
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt

_LABEL = re.compile(
    r"\((\d{1,3}|\w|[ivxl]{2,7}|[IVXL]{2,7})\)|(\d{1,9}|\w|[ivxl]{2,7}|[IVXL]{2,7})[.)]|(\d\d?\.){1,4}\d\d?\.?"
)
# Sections whose figures are those of other years, other authorities or respondents.
_OF_THE_RATE = ("result", "decision", "proposal")
_FOREIGN = {"consultation", "notification", "change", "history", "comparison", "sensitivity", "references", "glossary"}
_FOREIGN_HEADING = re.compile(
    "|".join([*(f"^(?:{vocabulary.SECTIONS[name]})$" for name in sorted(_FOREIGN)), rf"\b(?:{vocabulary.ELSEWHERE})\b"])
)
_INDENT = "    "
_DEEPEST_LIST = 5


class Writer:
    def __init__(self, part: Part, figures: Figures, references: References, pictures: Mapping[Exhibit, str]) -> None:
        self._part, self._references, self._pictures = part, references, pictures
        self._inline = Inline(part, figures, references)
        self._lines: list[str] = []
        self._placed: list[tuple[int, Remark]] = []
        # The indents of the list items that are open.
        self._open: list[tuple[float, int]] = []

    def write(self, file: str, origin: str) -> tuple[str, list[Remark]]:
        if settings := self._part.settings:
            self._lines += [
                "+++",
                *(f"{key} = {json.dumps(each, ensure_ascii=False)}" for key, each in settings.items()),
                "+++",
            ]
        self._lines.append(origin)
        around: list[Setting] = []
        for chapter, depth in self._part.chapters():
            around[depth:] = [self._setting(chapter, around[depth - 1] if depth else None)]
            self._heading(chapter, depth)
            self._items(chapter.items, around[-1])
        for number, note, setting in self._inline.notes:
            self._add(f"[^{number}]: {self._inline.note(note, setting)}")
        if equal := dict(each.equal for _, each in self._placed if each.equal):
            self._add(note_on_typed(equal))
        return "\n".join([*self._lines, ""]), [replace(each, place=f"{file}:{line}") for line, each in self._placed]

    def _add(self, markdown: str, is_tight: bool = False) -> None:
        """What has been remarked since the last block concerns this one."""
        self._lines += [] if is_tight else [""]
        self._placed += ((len(self._lines) + 1, each) for each in self._inline.remarks)
        self._inline.remarks.clear()
        self._lines += markdown.split("\n")

    def _remark(self, topic: Topic, message: str) -> None:
        self._inline.remarks.append(Remark(topic, message))

    def _setting(self, chapter: Chapter, outer: Setting | None) -> Setting:
        title = chapter.title.lower()
        is_foreign = chapter.section in _FOREIGN or bool(not chapter.section and _FOREIGN_HEADING.search(title))
        if outer is None:
            is_ours = bool(chapter.section) and chapter.section != "peer-group"
            subject = "rate" if chapter.section in _OF_THE_RATE else (chapter.section or "").replace("-", "_")
            return Setting(is_ours=is_ours, is_foreign=is_foreign, subject=subject)
        # A subsection may be about anything, unless it is the conclusion.
        is_ours = outer.is_ours and bool(re.match(vocabulary.CONCLUDING, title))
        return Setting(chapter.title, is_ours, outer.is_foreign or is_foreign, outer.subject)

    def _heading(self, chapter: Chapter, depth: int) -> None:
        self._open.clear()
        if depth or self._part.is_new:
            name = f" {{#{self._references.names[chapter]}}}" if depth and chapter in self._references.names else ""
            title = self._inline.markdown(chapter.heading, Setting(is_foreign=True)).replace("\\\n", " ")
            self._add(f"{'#' * min(depth + 1, 6)} {re.sub(r'#$', '&#35;', title)}{name}")

    def _items(self, items: Sequence[Item], setting: Setting) -> None:
        lead = ""
        for item in items:
            if isinstance(item, Exhibit):
                self._open.clear()
                self._exhibit(item)
                continue
            is_quote = item.has_style("quote")
            own = replace(setting, lead=f"{setting.lead} {lead}", is_foreign=setting.is_foreign or is_quote)
            self._paragraph(item, self._inline.markdown(item.runs, own), is_quote)
            if item.text.rstrip().endswith(":") or not item.number:
                lead = item.text[-1000:] if item.text.rstrip().endswith(":") else ""

    def _paragraph(self, paragraph: Paragraph, text: str, is_quote: bool) -> None:
        number, was_in_list = paragraph.number, bool(self._open)
        if number and (number.format == "bullet" or _LABEL.fullmatch(label := _label(number.label))):
            position = (paragraph.indent, number.level)
            while self._open and self._open[-1] >= position:
                self._open.pop()
            del self._open[_DEEPEST_LIST:]
            start = _INDENT * len(self._open) + ("-   " if number.format == "bullet" else f"{label}\t")
            self._open.append(position)
            self._add(start + text.replace("\n", "\n" + _INDENT * len(self._open)), is_tight=was_in_list)
            return
        while self._open and (number or not 0 < self._open[-1][0] <= paragraph.indent):
            self._open.pop()
        if number:  # such as "§ 4" or "Article 2"
            text = f"{self._inline.label(number.label)}\u00a0{text}"
        start = _INDENT * len(self._open) + "> " * is_quote
        self._add(start + text.replace("\n", f"\n{start}"))

    def _exhibit(self, exhibit: Exhibit) -> None:
        content, name = exhibit.content, self._references.names.get(exhibit, "")
        caption = " ".join(self._inline.words(exhibit.caption).split())
        if isinstance(content, Table):
            if caption:
                self._add(f"{{{{ caption({_in_expression(caption)}{f', {json.dumps(name)}' if name else ''}) }}}}")
            self._table(content)
        elif isinstance(content, Equation):
            self._equation(content, name)
        elif isinstance(content, Picture):
            self._picture(content, self._pictures[exhibit], caption, name)
        else:
            self._lost(content, caption)
        if notes := [run for run in exhibit.caption if isinstance(run, Note)]:
            self._remark(Topic.CHANGED, "a caption cannot have a footnote, so the note stands below.")
            self._add(" ".join(self._inline.note(each, Setting(is_foreign=True)) for each in notes))

    def _lost(self, content: Foreign, caption: str) -> None:
        what = f"{content.what}{f', {excerpt(caption, 200)}' if caption else ''}"
        is_formula = "equation" in content.what
        remedy = "Type it again in LaTeX." if is_formula else "If it is needed, save it as PNG and show that."
        self._remark(Topic.LOST, f"{what}. {remedy}")
        self._add(f"<!-- Not carried: {re.sub(r'-{2,}|[{}]', '-', what)}. -->")

    def _equation(self, equation: Equation, name: str) -> None:
        if not is_readable(equation):
            self._add(self._inline.markdown([equation], Setting()))
            return
        self._inline.check_equation(equation)
        self._add(f"$${formula(equation.latex)}$${f' ({name})' if name else ''}")

    def _picture(self, picture: Picture, file: str, caption: str, name: str) -> None:
        if not (description := picture.description or caption):
            self._remark(Topic.DOUBT, "the picture has no description. Write one between [ and ].")
        title = f' "{_in_title(caption)}"' if caption else ""
        self._add(f"![{self._inline.label(description or file)}]({file}{title}){f'{{#{name}}}' if name else ''}")

    def _table(self, table: Table) -> None:
        cells = [cell for row in table.rows for cell in row.cells]
        if any(cell.span > 1 or cell.is_continued for cell in cells):
            self._remark(Topic.CHANGED, "the table's merged cells are parted, with the text in the first of each.")
        if any(isinstance(block, Table) for cell in cells for block in cell.blocks):
            self._remark(Topic.CHANGED, "a table inside this one became lines of text.")
        if any(re.search(r"\d[.,]\d|\d ?%", text_of(each.runs)) for each in paragraphs_of([table])):
            self._remark(
                Topic.DOUBT, "the table's figures are typed. Update them, or remove it if ours shows the same."
            )
        rows = [list(self._cells(row.cells, at == 0)) for at, row in enumerate(table.rows)]
        width = max(map(len, rows))
        rows.insert(1, ["---"] * width)
        self._add("\n".join(f"| {' | '.join(row + [''] * (width - len(row)))} |" for row in rows))

    def _cells(self, cells: Iterable[Cell], is_header: bool) -> Iterator[str]:
        for cell in cells:
            yield "<br>".join(self._inline.cell(cell, is_header)).replace("\\\n", "<br>").replace("|", "\\|")
            yield from [""] * (cell.span - 1)


def _label(label: str) -> str:
    """A bare 5 or a would be taken for text."""
    return f"{label}." if label.isalnum() else label


def _in_expression(text: str) -> str:
    """Curled quotation marks and braces would end it."""
    return re.sub("[“”„«»{}]|<(?=!)", lambda sign: f"\\u{ord(sign[0]):04x}", json.dumps(text, ensure_ascii=False))


def _in_title(text: str) -> str:
    return re.sub(r'["\\&{<]', lambda sign: f"&#{ord(sign[0])};", text)
