"""A sheet that holds several tables of series, one below another."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from reportgen.patterns import deferred
from reportgen.reading.dates import Frequency, date_readings
from reportgen.reading.grid import Grid
from reportgen.reading.numbers import is_missing, readings

_SENTENCE = deferred(r".{80}|( \S+){5}\.$")
# A year or a page above a part of one table.
_CONTINUES = deferred(r"\d|cont(inued|d|\.)|forts|framh", re.IGNORECASE)


@dataclass
class _Block:
    title: str
    header: list[int]
    length: Frequency
    rows: list[int] = field(default_factory=list)


def split_blocks(grid: Grid, dates: int) -> list[tuple[Grid, tuple[str, ...]]]:
    """Each block with the labels that tell it from the others: its title, and its frequency where they differ."""
    blocks = _joined(grid, dates, _found(grid, dates))
    if len(blocks) < 2:
        return [(grid, ())]
    differ = len({block.length for block in blocks}) > 1
    parts = []
    for block in blocks:
        indexes = [*block.header, *block.rows]
        rows = tuple(grid.rows[index] for index in indexes)
        part = replace(grid, rows=rows, numbers=tuple(grid.numbers[index] for index in indexes))
        parts.append((part, tuple(filter(None, (block.title, block.length if differ else "")))))
    return parts


def _found(grid: Grid, dates: int) -> list[_Block]:
    """A block starts at a header, or where a run of periods of another length starts."""
    if grid.transposed:
        return []
    known = {cell: next(iter(date_readings(cell).values()), None) for cell in {row[dates] for row in grid.rows}}
    dated = [(index, period.length) for index, row in enumerate(grid.rows) if (period := known[row[dates]])]
    blocks: list[_Block] = []
    previous = -1
    for length, group in groupby(dated, key=lambda each: each[1]):
        run = [index for index, _ in group]
        for index in run:
            above = range(previous + 1, index)
            header = [at for at in above if _is_header(grid.rows[at], dates)]
            # Among the rows, a header has an empty row or a title above it, or repeats the first header's corner.
            if blocks and header and header[0] == above[0]:
                corners = {grid.rows[at][dates] for at in blocks[0].header}
                header = header if grid.rows[header[0]][dates] in corners - {""} else []
            if header or not blocks or (length != blocks[-1].length and len(run) > 1):
                titles = [row[0] for at in above if at not in header and (row := [c for c in grid.rows[at] if c])]
                if blocks:  # a mistyped date stays with its block, so that the reader names it
                    blocks[-1].rows += [at for at in above if not header or at < header[0]]
                inherited = blocks[-1].header if blocks else []
                span = list(range(header[0], index)) if header else inherited
                blocks.append(
                    _Block(titles[-1] if titles and not _SENTENCE.search(titles[-1]) else "", span, length, [index])
                )
            else:
                blocks[-1].rows += [*above, index]
            previous = index
    if blocks:
        blocks[-1].rows += range(previous + 1, len(grid.rows))
    return blocks


def _is_header(row: tuple[str, ...], dates: int) -> bool:
    cells = [cell for column, cell in enumerate(row) if column != dates and not is_missing(cell)]
    return bool(cells) and not any(map(readings, cells))


def _joined(grid: Grid, dates: int, blocks: list[_Block]) -> list[_Block]:
    """A header that is only repeated, as on each page, starts no new block. Nor does a dated note."""
    joined: list[_Block] = []
    seen: set[str] = set()
    for block in blocks:
        rows = [grid.rows[at] for at in block.rows]
        filled = (row for row in rows if any(readings(cell) for at, cell in enumerate(row) if at != dates))
        days = {row[dates] for row in filled if date_readings(row[dates])} if len(blocks) > 1 else set()
        if not days:
            continue
        last = joined[-1] if joined else None
        if last and last.length == block.length and _titles(grid, last) == _titles(grid, block):
            is_renamed = block.title not in ("", last.title) and bool(last.title) and not _CONTINUES.search(block.title)
            is_copy = days <= seen and {row for row in rows if row[dates] in days} <= {grid.rows[i] for i in last.rows}
            if not is_renamed and (is_copy or not days & seen or (not block.title and not days <= seen)):
                last.rows += block.rows
                seen |= days
                continue
        joined.append(block)
        seen = days
    return joined


def _titles(grid: Grid, block: _Block) -> list[tuple[str, ...]]:
    return [grid.rows[at] for at in block.header if any(grid.rows[at])][-1:]
