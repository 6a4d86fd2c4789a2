"""A table whose cells are prose: they may hold line breaks and any separator, and there need be no number in it."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from reportgen.errors import listing, refusal
from reportgen.reading.files import decode
from reportgen.reading.grid import Grid, Settings, make_grid, pastable, tidy
from reportgen.reading.workbooks import is_workbook, read_workbook

_SEPARATORS = "\t;,|"
_TITLE_ROWS = 50
# Whether a row of cells is the header.
HeaderTest = Callable[[tuple[str, ...]], bool]


def read_prose_table(content: bytes, name: str, settings: Settings, is_header: HeaderTest) -> tuple[Grid, int] | None:
    """The one table that has the header, and the index of that row."""
    if is_workbook(content):
        grids = read_workbook(content, name, settings.sheet)
    else:
        text = decode(content, name, settings.encoding)[0]
        grids = {each: _read_text(text, name, each) for each in _SEPARATORS if _has_header(text, each, is_header)}
    found = {
        sheet: (grid, headers[0])
        for sheet, grid in grids.items()
        if (headers := [at for at, row in enumerate(grid.rows[:_TITLE_ROWS]) if is_header(row)])
    }
    if len(found) > 1:
        raise refusal(
            name, f'several sheets hold a table: {listing(map(pastable, found))}. Name one with sheet = "...".'
        )
    return next(iter(found.values()), None)


def _has_header(text: str, separator: str, is_header: HeaderTest) -> bool:
    """Prose is full of commas and semicolons, so only the header can tell the separator."""
    with suppress(csv.Error):
        rows = islice(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), _TITLE_ROWS)
        return any(is_header(tuple(map(tidy, row))) for row in rows)
    return False


def _read_text(text: str, name: str, separator: str) -> Grid:
    widths: dict[int, int] = {}

    def numbered() -> Iterator[tuple[int, list[str]]]:
        """As a spreadsheet numbers them, where a cell of several lines is in one row."""
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for number, cells in enumerate(reader, 1):
                widths[number] = len(cells)
                yield number, cells
        except csv.Error as error:
            raise refusal(
                f"{name}, row {len(widths) + 1}", f"{error}. Check the row's quotation marks, or save it as xlsx."
            ) from None

    return replace(make_grid(name, numbered(), "text"), separator=separator)
