"""Pieces become Markdown again. What was live stays live, and what stood under a condition stays under it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from reportgen.document.origins.pieces import PLAIN, Piece, Style
from reportgen.document.origins.source import Condition, Source
from reportgen.reading.word.markdown import formula, to_markdown
from reportgen.reading.word.model import Control, Letters, Link, Run, Text

# A part is a piece to be written, or Markdown that stays as it is.
Part = Piece | str
Branch = tuple[Source, Condition, int]
_NEW_LINE, _MID_LINE = "\ue01a", "\ue01b"


def _letters(style: Style) -> Letters:
    return Letters(style.bold, style.italic, {"sub": "subscript", "sup": "superscript"}.get(style.shift))  # type: ignore[arg-type]


def branches_of(piece: Piece) -> list[Branch]:
    if not piece.source:
        return []
    offset = piece.source.span(piece.start)[0]
    return [(piece.source, each, each.branch_at(offset)) for each in piece.source.conditions_at(offset)]


def opening_of(branch: Branch, with_others: bool = False) -> str:
    source, condition, number = branch
    tags = condition.tags[: number + 1]
    return source.text[tags[0][0] : tags[-1][1]] if with_others else "".join(source.text[a:b] for a, b in tags)


def closing_of(branch: Branch, with_others: bool = False) -> str:
    source, condition, number = branch
    return source.text[condition.tags[number + 1 if with_others else -1][0] : condition.tags[-1][1]]


def fills(pieces: Iterable[Piece], branch: Branch) -> bool:
    """Whether the pieces are all of a branch, of a condition that lies within one paragraph."""
    source, condition, number = branch
    (_, start), (end, _) = condition.tags[number : number + 2]
    spans = [(source.span(each.start)[0], source.span(each.end - 1)[1]) for each in pieces if each.source is source]
    inside = [span for span in spans if start <= span[0] < end]
    is_inline = "\n\n" not in source.text[condition.tags[0][0] : condition.tags[-1][1]]
    return (
        bool(inside)
        and is_inline
        and not (source.text[start : inside[0][0]] + source.text[inside[-1][1] : end]).strip(" \n*_")
    )


class Writer:
    """Footnotes are written where they are called. A subclass may do that, and live pieces, in its own way."""

    def note(self, piece: Piece) -> str:
        return f"^[{self.text(piece.inner)}]"

    def live(self, piece: Piece) -> str | None:
        """None where it cannot stay live, and is written as it reads."""
        return piece.live.written if piece.live else None

    def text(self, pieces: Sequence[Piece]) -> str:
        return self.join(self.under_conditions(pieces))

    def under_conditions(self, pieces: Sequence[Piece], around: Sequence[Branch] = ()) -> Iterator[Part]:
        """`around` are the conditions that hold already where the pieces will stand."""
        standing: list[Branch] = []
        groups = [(branches, list(group)) for branches, group in groupby(pieces, branches_of)]
        for at, (branches, group) in enumerate([*groups, ([], [])]):
            wanted = [each for each in branches if each not in around]
            is_new_inside = group and not group[0].source and 0 < at < len(groups) - 1
            if not (is_new_inside and groups[at - 1][0] == groups[at + 1][0]):
                while standing != wanted[: len(standing)]:
                    yield closing_of(standing[-1], fills(pieces, standing.pop()))
                for branch in wanted[len(standing) :]:
                    yield opening_of(branch, fills(pieces, branch))
                    standing.append(branch)
            yield from group

    def join(self, parts: Iterable[Part], is_mid_line: bool = False) -> str:
        runs: list[Run] = [Text(_MID_LINE)] * is_mid_line
        for address, group in groupby(parts, lambda part: part.style.link if isinstance(part, Piece) else ""):
            inner = [run for run in map(self._run, group) if run]
            runs += [Link(address, tuple(inner))] if address else inner
        runs += [Text(_MID_LINE)] * bool(runs and isinstance(runs[-1], Text) and runs[-1].text.isspace())
        written = to_markdown(runs, lambda run: run.tag if isinstance(run, Control) else None)
        return written.replace(_MID_LINE, "").replace(_NEW_LINE, "\n")

    def _run(self, part: Part) -> Run | None:
        if isinstance(part, str):
            return _as_typed(part, PLAIN)
        if part.kind == "note":
            return _as_typed(self.note(part), PLAIN)
        if part.live and (written := self.live(part)) is not None:
            return _as_typed(written, part.style) if (part.was or part) is part.live.pieces[0] else None
        if part.kind == "formula":
            typed = part.source.typed(part.start, part.end) if part.source else f"${formula(part.text)}$"
            return _as_typed(typed, PLAIN)
        if part.kind == "cell":
            return _as_typed(" | ", PLAIN)
        return Text(part.text, _letters(part.style))


def _as_typed(markdown: str, style: Style) -> Run | None:
    return Control(markdown.replace("\n", _NEW_LINE), (Text("", _letters(style)),)) if markdown else None
