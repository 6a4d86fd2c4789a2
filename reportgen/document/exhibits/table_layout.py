"""Column widths and decimal alignment, from the font's own measures. A table that is too wide is set in parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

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
# Between the columns of a table that has room, and what a caption and notes need.
_AIR, _NARROWEST = 1.2, 28
_LONGEST_HEADER_LINE = 11
# A table that is a little narrower than the text looks like a mistake.
_NEARLY_FULL = 0.86
# A table's type shrinks by this, as in print.css, where that spares it a second part, broken headers or a turned page.
SMALL = 8 / 9


class Measures(NamedTuple):
    least: float
    # With the header's words unbroken, with the body's cells on one line, and with a short header on one line too.
    unbroken: float
    wanted: float
    roomy: float


@dataclass(frozen=True)
class Cell:
    content: object
    is_number: bool
    # Space after a figure, which brings its decimal mark in line with the others.
    pad: float = 0
    is_marked: bool = False
    # One of its words is wider than the column.
    is_tight: bool = False


@dataclass(frozen=True)
class Part:
    shares: list[float]
    head: list[Cell]
    rows: list[tuple[str, list[Cell]]]
    measures: list[Measures]
    # How much of the width it takes, in per cent.
    extent: float
    scale: float = 1

    @property
    def is_long(self) -> bool:
        return len(self.rows) > _KEPT_WHOLE


@dataclass(frozen=True)
class _Column:
    head: Cell
    cells: list[Cell]
    measures: Measures


def lay_out(table: Table, metrics: Metrics, decimal_mark: str, width: float) -> list[Part]:
    first, *others = (_column(table, index, metrics, decimal_mark) for index in range(len(table.head)))
    least, unbroken, *_ = map(sum, zip(*(each.measures for each in (first, *others)), strict=True))
    if unbroken > width and least <= width / SMALL:
        return [replace(_part(table, [first, *others], metrics, width / SMALL), scale=round(SMALL, 3))]
    groups = [[first]]
    for column in others:
        if len(groups[-1]) > 1 and sum(each.measures.least for each in (*groups[-1], column)) > width:
            groups.append([first])
        groups[-1].append(column)
    return [_part(table, group, metrics, width) for group in groups]


def _part(table: Table, columns: Sequence[_Column], metrics: Metrics, width: float) -> Part:
    measures = [column.measures for column in columns]
    widths = fit(measures, width)

    def placed(cells: Sequence[Cell]) -> list[Cell]:
        return [
            replace(cell, is_tight=True) if _PADDING + _longest_word(plain(cell.content), metrics) > own + 0.1 else cell
            for cell, own in zip(cells, widths, strict=True)
        ]

    return Part(
        [round(100 * own / sum(widths), 2) for own in widths],
        placed([column.head for column in columns]),
        [(row.style, placed([column.cells[at] for column in columns])) for at, row in enumerate(table.rows)],
        measures,
        round(100 * sum(widths) / width, 1),
    )


def _longest_word(text: str, metrics: Metrics) -> float:
    return _BOLD * max(map(metrics.width, text.split(" ")))


def _column(table: Table, index: int, metrics: Metrics, decimal_mark: str) -> _Column:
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
    least = (
        wanted
        if is_number
        else min(_LONGEST_WORD, max([min(wanted, 9), *(_longest_word(text, metrics) for text in texts)]))
    )
    header, header_line = (
        _longest_word(plain(table.head[index]), metrics),
        _BOLD * metrics.width(plain(table.head[index])),
    )
    needs = (
        max(least, min(header, _LONGEST_HEADER_WORD)),
        max(least, header),
        max(wanted, header if index else header_line),
        max(wanted, header, min(header_line, _LONGEST_HEADER_LINE)),
    )
    return _Column(
        Cell(table.head[index], is_number),
        [
            Cell(row.cells[index], is_number, pads[at], table.marked == (at, index) or index in table.marked_columns)
            for at, row in enumerate(table.rows)
        ],
        Measures(*(round(_PADDING + each, 2) for each in needs)),
    )


def _tail(text: str, decimal_mark: str) -> str:
    """What follows the whole number."""
    return text[text.index(decimal_mark) :] if decimal_mark in text else re.sub(r".*\d", "", text)


def fit(columns: Sequence[Measures], width: float) -> list[float]:
    """Spare room goes first to unbroken headers, then to unwrapped text. A table takes no more than it can use."""
    widths = [column.least for column in columns]
    for at in sorted(range(len(columns)), key=lambda at: columns[at].unbroken - columns[at].least):
        widths[at] = min(columns[at].unbroken, widths[at] + max(0.0, width - sum(widths)))
    for targets in [each.wanted for each in columns], [each.roomy for each in columns]:
        lacking = [max(0.0, target - own) for target, own in zip(targets, widths, strict=True)]
        granted = min(1.0, max(0.0, width - sum(widths)) / (sum(lacking) or 1))
        widths = [own + granted * lack for own, lack in zip(widths, lacking, strict=True)]
    whole = max(sum(widths) + _AIR * len(widths), _NARROWEST)
    if whole > _NEARLY_FULL * width:
        whole = width
    if whole < sum(widths):
        return [own * whole / sum(widths) for own in widths]
    return [own + (whole - sum(widths)) / len(widths) for own in widths]
