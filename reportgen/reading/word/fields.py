"""Word stores a field as three signs among the runs: its start, the end of its instruction, and its end."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from reportgen.reading.word.model import Field, Link, Mark, Run, Text, text_of


@dataclass(frozen=True, slots=True)
class Sign:
    kind: Literal["begin", "instruction", "separate", "end"]
    text: str = ""


Piece = Run | Sign


@dataclass
class _Open:
    instruction: list[str] = field(default_factory=list)
    is_shown: bool = False
    pieces: list[Piece] = field(default_factory=list)


def folded(pieces: Iterable[Piece]) -> list[Piece]:
    """Each whole field becomes one run. The signs of one that starts or ends elsewhere are left."""
    stack = [_Open(is_shown=True)]

    def add(piece: Piece) -> None:
        if stack[-1].is_shown or isinstance(piece, Mark):
            stack[-1].pieces.append(piece)
        elif not isinstance(piece, Sign):
            stack[-1].instruction.append(text_of([piece]))

    for piece in pieces:
        if isinstance(piece, Sign) and piece.kind == "begin":
            stack.append(_Open([piece.text]))
        elif not isinstance(piece, Sign) or len(stack) == 1:
            add(piece)
        elif piece.kind == "instruction":
            stack[-1].instruction.append(piece.text)
        elif piece.kind == "separate":
            stack[-1].is_shown = True
        else:
            whole = stack.pop()
            add(field_of("".join(whole.instruction), joined(whole.pieces)))
    for each in stack[1:]:
        stack[0].pieces += [Sign("begin", "".join(each.instruction)), *[Sign("separate")] * each.is_shown, *each.pieces]
    return stack[0].pieces


def field_of(instruction: str, runs: tuple[Run, ...]) -> Field | Link:
    kind, *arguments = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', instruction)] or [""]
    if kind.upper() == "HYPERLINK" and arguments:
        address = "" if re.fullmatch(r"\\\w", arguments[0]) else arguments[0]
        anchor = arguments[arguments.index("\\l") + 1 :][:1] if "\\l" in arguments else []
        return Link("#".join([address, *anchor]), runs)
    if kind.startswith("_Ref"):  # the word REF may be left out
        return Field("REF", (kind, *arguments), runs)
    return Field(kind.upper(), tuple(arguments), runs)


def joined(pieces: Iterable[Piece]) -> tuple[Run, ...]:
    """Word splits a text wherever it was edited or proofed. Neighbours that look alike become one."""
    runs: list[Run] = []
    whole = (each for each in pieces if not isinstance(each, Sign))
    for letters, group in groupby(whole, lambda run: run.letters if isinstance(run, Text) else None):
        alike = list(group)
        runs += alike if letters is None else [Text(text_of(alike), letters)]
    return tuple(runs)
