"""Chooses a reader by a file's content, since its name is often wrong."""

from reportgen.errors import refusal
from reportgen.reading.delimited import read_delimited
from reportgen.reading.files import decode
from reportgen.reading.grid import Grid, Settings
from reportgen.reading.json_tables import read_json
from reportgen.reading.workbooks import is_workbook, read_workbook


def read_grids(content: bytes, name: str, settings: Settings) -> dict[str, Grid]:
    """The file's non-empty grids by sheet name. A text file has one, with an empty name."""
    if is_workbook(content):
        grids = read_workbook(content, name, settings.sheet)
    else:
        text, encoding = decode(content, name, settings.encoding)
        start = text.lstrip()[:200]
        if start.startswith(("<", "%PDF")):
            raise refusal(name, "this is a web page, XML or PDF, not a table. Download the data as CSV or Excel.")
        is_json = start.startswith("{") or (start.startswith("[") and start[1:].lstrip().startswith(("{", "[", "]")))
        grids = {"": read_json(text, name) if is_json else read_delimited(text, name, encoding)}
    grids = {sheet: grid for sheet, grid in grids.items() if grid.width}
    if not grids:
        raise refusal(name, "the file holds no data. Check that it was saved or downloaded whole.")
    return grids
