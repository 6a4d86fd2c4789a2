"""The runs of a paragraph become Markdown, with live figures, cross-references and footnotes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.document.own_text.formulas import to_mathml
from reportgen.document.own_text.sandbox import Mistake
from reportgen.reading.word.markdown import WEB_ADDRESS, escaped, formula, to_markdown
from reportgen.reading.word.model import (
    Cell,
    Control,
    Equation,
    Field,
    Foreign,
    Link,
    Note,
    Paragraph,
    Picture,
    Run,
    Table,
    Text,
    flattened,
    paragraphs_of,
    text_of,
)
from reportgen.workflow.importing.figures import OBJECT, Figures, Replacement, Setting
from reportgen.workflow.importing.items import plain_runs
from reportgen.workflow.importing.placing import Part
from reportgen.workflow.importing.references import References
from reportgen.workflow.importing.remarks import Remark, Topic, excerpt


def is_readable(equation: Equation) -> bool:
    try:
        to_mathml(formula(equation.latex), True)
    except Mistake:
        return False
    return True


class Inline:
    """`remarks` and `notes` gather until the file's writer takes them."""

    def __init__(self, part: Part, figures: Figures, references: References) -> None:
        self._part, self._figures, self._references = part, figures, references
        self.remarks: list[Remark] = []
        self.notes: list[tuple[int, Note, Setting]] = []

    def markdown(self, runs: Iterable[Run], setting: Setting | None) -> str:
        """Without a setting, the figures are not looked at."""
        runs = plain_runs(runs)
        text = "".join(map(_read_as, runs))
        self.remarks += self._references.typed(text)
        if struck := text_of(run for run in flattened(runs) if isinstance(run, Text) and run.letters.struck).strip():
            self.remarks.append(Remark(Topic.DOUBT, f"{excerpt(struck)} was struck through, and is now plain text."))
        if setting:
            runs = tuple(_with_live(runs, self._figures.judge(text, setting, self.remarks)))
        # A footnote may hang on any sentence of the paragraph.
        below = replace(setting or Setting(is_foreign=True), lead=f"{setting.lead if setting else ''} {text[:2000]}")
        return to_markdown(runs, lambda run: self._special(run, below))

    def label(self, text: str) -> str:
        return escaped(text)

    def words(self, runs: Sequence[Run]) -> str:
        """For a caption, which holds no markup."""
        text = "".join(run.latex if isinstance(run, Equation) else text_of([run]) for run in runs)
        self._figures.judge(text, Setting(is_foreign=True), self.remarks)
        return text

    def note(self, note: Note, setting: Setting) -> str:
        if any(isinstance(block, Table) for block in note.blocks):
            self.remarks.append(Remark(Topic.CHANGED, "a table in the footnote became running text."))
        lines = (self._line(each, setting) for each in paragraphs_of(note.blocks))
        return " ".join(filter(None, lines)).replace("\\\n", " ") or "…"

    def cell(self, cell: Cell, is_header: bool) -> Iterator[str]:
        for paragraph in paragraphs_of(cell.blocks):
            runs = plain_runs(paragraph.runs)
            if is_header:  # which is bold of itself
                runs = tuple(
                    replace(r, letters=replace(r.letters, bold=False)) if isinstance(r, Text) else r for r in runs
                )
            if line := self._line(replace(paragraph, runs=runs), None):
                # No list or heading can start in a cell.
                yield re.sub(r"^(\w*)\\(?=[-+.(>)])", r"\1", line)

    def _line(self, paragraph: Paragraph, setting: Setting | None) -> str:
        """A paragraph where there can be no list and no picture."""
        for run in flattened(paragraph.runs):
            if isinstance(run, Picture | Foreign):
                what = run.what if isinstance(run, Foreign) else "a picture"
                self.remarks.append(Remark(Topic.LOST, f"{what} in a table or a footnote."))
        label = [Text(f"{paragraph.number.label} ")] if paragraph.number else []
        return self.markdown([*label, *paragraph.runs], setting)

    def check_equation(self, equation: Equation) -> None:
        if equation.unknown:
            message = (
                f"the equation uses {' and '.join(equation.unknown[:3])}, which LaTeX lacks. Compare it with Word's."
            )
            self.remarks.append(Remark(Topic.CHANGED, message))
        if re.search(r"\d(\{,\}|\.)\d|\d *\\%", equation.latex):
            self.remarks.append(
                Remark(Topic.DOUBT, "the equation's figures are typed. Update them, or make them live.")
            )

    def _special(self, run: Run, setting: Setting) -> str | None:
        match run:
            case Control():  # only `_with_live` leaves any
                return run.tag
            case Note():
                self.notes.append((len(self.notes) + 1, run, setting))
                if run.kind == "endnote":
                    self.remarks.append(Remark(Topic.CHANGED, "an endnote became a footnote."))
                return f"[^{len(self.notes)}]"
            case Equation() if not is_readable(run):
                self.remarks.append(Remark(Topic.LOST, "an equation cannot be set, and stands as text. Type it again."))
                return escaped(run.latex)
            case Equation():
                self.check_equation(run)
            case Link() if not run.address.startswith("#") and not WEB_ADDRESS.match(run.address):
                message = (
                    f"the link from {excerpt(text_of(run.runs))} to {excerpt(run.address)}, which is not on the web."
                )
                self.remarks.append(Remark(Topic.LOST, message))
            case Field() | Link() if isinstance(run, Field) or run.address.startswith("#"):
                is_plain = all(isinstance(each, Text) for each in run.runs)
                return self._references.live(run, self._part, self.remarks) if is_plain else None
        return None


def _read_as(run: Run) -> str:
    """What a reader of the sentence sees. The 2 of a square is no part of the figure before it."""
    if isinstance(run, Text):
        return OBJECT * len(run.text) if run.letters.shift or run.letters.struck else run.text
    return "" if isinstance(run, Note | Picture | Foreign) else OBJECT


def _with_live(runs: Sequence[Run], lives: list[Replacement]) -> Iterator[Run]:
    start, waiting = 0, lives[::-1]
    for run in runs:
        end = start + len(_read_as(run))
        if not isinstance(run, Text):
            yield run
        at = start
        while isinstance(run, Text) and at < end:
            live = waiting[-1] if waiting else Replacement(end, end, "")
            stop = min(end, live.start if at < live.start else live.end)
            piece = replace(run, text=run.text[at - start : stop - start])
            if at <= live.start:
                yield piece if at < live.start else Control(live.expression, (piece,))
            if waiting and stop == live.end:
                waiting.pop()
            at = stop
        start = end
