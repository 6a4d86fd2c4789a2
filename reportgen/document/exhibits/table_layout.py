"""Column widths and decimal alignment, from the font's own measures. A table that is too wide is set in parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.document.exhibits.table import MISSING, Table
from reportgen.document.typefaces import Metrics
from reportgen.language.language import plain
from reportgen.model.units import CURRENCY

# All widths are in em.
_PADDING = 1.1
_BOLD = 1.06
_LONGEST_HEADER_WORD = 6.5
_LONGEST_WORD = 16
_NUMBER = re.compile(rf"[-+−±]?\d[\d\s.,]*(%|bp|{CURRENCY.pattern})?(\s\([\d.,]+\))?")
_KEPT_WHOLE = 24


@dataclass(frozen=True)
class Cell:
    content: object
    is_number: bool
    # Space after a figure, which brings its decimal mark in line with the others.
    pad: float = 0
    is_marked: bool = False


@dataclass(frozen=True)
class Part:
    shares: list[float]
    head: list[Cell]
    rows: list[tuple[str, list[Cell]]]

    @property
    def is_long(self) -> bool:
        return len(self.rows) > _KEPT_WHOLE


@dataclass(frozen=True)
class _Column:
    head: Cell
    cells: list[Cell]
    least: float
    # With the header's words unbroken, and with the body's cells on one line.
    unbroken: float
    wanted: float


def lay_out(table: Table, metrics: Metrics, decimal_mark: str, width: float) -> list[Part]:
    first, *others = (_column(table, index, metrics, decimal_mark) for index in range(len(table.head)))
    groups = [[first]]
    for column in others:
        if len(groups[-1]) > 1 and sum(each.least for each in (*groups[-1], column)) > width:
            groups.append([first])
        groups[-1].append(column)
    return [
        Part(
            _shares(group, width),
            [column.head for column in group],
            [(row.style, [column.cells[index] for column in group]) for index, row in enumerate(table.rows)],
        )
        for group in groups
    ]


def _column(table: Table, index: int, metrics: Metrics, decimal_mark: str) -> _Column:
    def longest_word(text: str) -> float:
        return _BOLD * max(map(metrics.width, text.split(" ")))

    texts = [plain(row.cells[index]) for row in table.rows]
    filled = [text for text in texts if text not in ("", MISSING)]
    is_number = index > 0 and bool(filled) and all(map(_NUMBER.fullmatch, filled))
    pads = [0.0] * len(texts)
    if is_number:
        tails = [metrics.width(_tail(text, decimal_mark)) for text in texts]
        longest = max(tails)
        pads = [
            round(longest - tail, 2) if text not in ("", MISSING) else 0
            for text, tail in zip(texts, tails, strict=True)
        ]
    wanted = max((_BOLD * metrics.width(text) + pad for text, pad in zip(texts, pads, strict=True)), default=0)
    # Text may wrap, but not into a sliver.
    least = wanted if is_number else min(_LONGEST_WORD, max([min(wanted, 9), *map(longest_word, texts)]))
    header = longest_word(plain(table.head[index]))
    return _Column(
        Cell(table.head[index], is_number),
        [
            Cell(row.cells[index], is_number, pads[at], table.marked == (at, index) or index in table.marked_columns)
            for at, row in enumerate(table.rows)
        ],
        _PADDING + max(least, min(header, _LONGEST_HEADER_WORD)),
        _PADDING + max(least, header),
        _PADDING + max(wanted, header if index else _BOLD * metrics.width(plain(table.head[0]))),
    )


def _tail(text: str, decimal_mark: str) -> str:
    """What follows the whole number."""
    return text[text.index(decimal_mark) :] if decimal_mark in text else re.sub(r".*\d", "", text)


def _shares(columns: Sequence[_Column], width: float) -> list[float]:
    """Spare room goes first to unbroken headers, then to unwrapped text, and then to all alike."""
    widths = [column.least for column in columns]
    for targets in [each.unbroken for each in columns], [each.wanted for each in columns]:
        lacking = [max(0.0, target - own) for target, own in zip(targets, widths, strict=True)]
        granted = min(1.0, max(0.0, width - sum(widths)) / (sum(lacking) or 1))
        widths = [own + granted * lack for own, lack in zip(widths, lacking, strict=True)]
    spare = max(0.0, width - sum(widths)) / len(widths)
    return [round(100 * (own + spare) / max(width, sum(widths)), 2) for own in widths]
