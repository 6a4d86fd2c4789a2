"""Chooses a reader by a file's content, since its name is often wrong."""

from dataclasses import replace

from reportgen import limits
from reportgen.errors import Problems, refusal
from reportgen.patterns import deferred
from reportgen.reading.archives import unpack
from reportgen.reading.cubes import is_pc_axis, read_pc_axis
from reportgen.reading.delimited import read_delimited
from reportgen.reading.files import decode
from reportgen.reading.grid import Grid, Settings, chosen_sheets
from reportgen.reading.json_tables import read_json
from reportgen.reading.missing_marks import without_marks
from reportgen.reading.workbooks import is_workbook, read_workbook

# As it is copied from a web page: under a code fence or a comment.
_WRAPPED_JSON = deferred(r"(?:(?:```|//).*\n)+(?=\s*[{\[])")


def read_grids(content: bytes, name: str, settings: Settings) -> dict[str, Grid]:
    """The file's non-empty grids by the name of the sheet, dataset or packed file. A lone table's name is empty."""
    members = unpack(content, name)
    grids = _read(content, name, settings) if members is None else _read_packed(members, name, settings)
    grids = {sheet: without_marks(grid, settings.missing) for sheet, grid in grids.items() if grid.width}
    if not grids:
        raise refusal(name, "the file holds no data. Check that it was saved or downloaded whole.")
    return grids


def _read(content: bytes, name: str, settings: Settings) -> dict[str, Grid]:
    if is_workbook(content):
        return read_workbook(content, name, settings.sheet)
    if content.startswith((b"7z\xbc\xaf", b"Rar!\x1a")):
        raise refusal(name, "this kind of archive is not read. Unpack it, and name the table that it holds.")
    text, encoding = ("%PDF", "") if content.startswith(b"%PDF") else decode(content, name, settings.encoding)
    if wrapped := _WRAPPED_JSON.match(text):  # its lines are kept, for the places of faults
        text = "\n" * wrapped[0].count("\n") + text[wrapped.end() :].rstrip().removesuffix("```")
    start = text.lstrip()[:200]
    if start.startswith(("<", "%PDF")):
        raise refusal(name, "this is a web page, XML or PDF, not a table. Download the data as CSV or Excel.")
    if start.startswith("{") or (start.startswith("[") and start[1:].lstrip().startswith(("{", "[", "]"))):
        return read_json(text, name, settings.sheet)
    return {"": read_pc_axis(text, name) if is_pc_axis(text) else read_delimited(text, name, encoding)}


def _read_packed(members: dict[str, bytes], name: str, settings: Settings) -> dict[str, Grid]:
    if len(members) == 1:
        return _read(next(iter(members.values())), name, settings)
    grids, problems = {}, Problems()
    for member, content in members.items():
        with problems.gathering():
            for sheet, grid in _read(content, f"{name}, {member}", replace(settings, sheet=None)).items():
                grids[f"{member}, {sheet}" if sheet else member] = grid
        if sum(len(grid.rows) * grid.width for grid in grids.values()) > limits.CELLS:
            raise refusal(
                name, f"the archive is over the limit of {limits.CELLS} cells. Unpack the file that you need."
            )
    problems.raise_any()
    return {sheet: grids[sheet] for sheet in chosen_sheets(grids, settings.sheet, name)}
