"""CSV, TSV and their relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from reportgen.errors import refusal
from reportgen.patterns import deferred
from reportgen.reading.grid import Grid, make_grid

# In order of preference: a comma is also a decimal mark, and a space is also part of names.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_DECLARED = deferred(r'"?sep=(.)"?[;,\t ]*\n', re.IGNORECASE)


def read_delimited(text: str, name: str, encoding: str) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = _find_separator(text)
    widths: dict[int, int] = {}

    def numbered() -> Iterator[tuple[int, list[str]]]:
        line = 1
        try:
            for last_line, cells in _rows(text, separator):
                if any(cell.count("\n") > 1 and cell.count(separator) > 1 for cell in cells):
                    raise csv.Error("a quotation mark is not closed")
                if len(cells) > 1:
                    widths[line] = len(cells)
                yield line, cells
                line = last_line + 1
        except (csv.Error, ValueError) as error:
            raise refusal(f"{name}, row {line}", f"{error}. Check the row's quotation marks.") from None

    grid = make_grid(name, numbered(), f"{encoding} text, separated by {_SEPARATORS.get(separator, 'spaces')}")
    usual = Counter(widths.values()).most_common(1)[0][0] if widths else 0
    short_rows = frozenset(line for line, width in widths.items() if width < min(usual, grid.width))
    return replace(grid, separator=separator, short_rows=short_rows)


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        gap = r" {2,}" if "  " in text else " "
        yield from enumerate((re.split(gap, line.strip()) for line in text.split("\n")), 1)
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    for cells in reader:
        yield reader.line_num, cells


def _find_separator(text: str) -> str:
    """The most preferred separator that splits most rows alike."""
    sample = text[:1_000_000]
    regular = {}
    for separator in _SEPARATORS:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            for _, cells in islice(_rows(sample, separator), 300):
                if len(cells) > 1 and any(cell.strip() for cell in cells[1:]):
                    widths[len(cells)] += 1
        regular[separator] = max(widths.values(), default=0)
    best = max(regular.values())
    return next(separator for separator, count in regular.items() if count >= best / 2) if best else " "
