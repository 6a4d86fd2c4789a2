"""Excel (xlsx, xls) and OpenDocument workbooks.

A cell formatted as per cent stores a fraction, so each reader looks at formats as well as values. That is why
python-calamine is not used: it gives neither formats nor hidden rows.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from reportgen import limits
from reportgen.errors import InputError, refusal
from reportgen.patterns import deferred
from reportgen.reading.grid import Grid, Merge, Stored, Uncalculated, chosen_sheets, make_grid
from reportgen.reading.numbers import split_unit
from reportgen.reading.packed_size import check_workbooks


@dataclass
class Layout:
    """What a sheet holds besides its cells. Rows count from 1 and columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    day_offset: int = 0


Rows = Iterator[list[str]]
Sheets = dict[str, Callable[[Layout], Rows]]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Text, a colour or a condition, and the characters after _ and *, which only make room.
_LITERALS = deferred(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_STRICT = deferred(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_DAYS_TO_1904 = 1462
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_MOST_COLUMNS = 16_384


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, name: str, wanted: str | None) -> dict[str, Grid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that do not touch values
            sheets = _open(content, name)
            return {
                sheet: _grid(name if len(sheets) == 1 else f'{name}, sheet "{sheet}"', sheet, sheets[sheet])
                for sheet in chosen_sheets(sheets, wanted, name)
            }
    except InputError:
        raise
    except Exception:  # the three libraries raise almost anything on a damaged file
        raise refusal(name, "the workbook is damaged or has a password. Open it and save it again as xlsx.") from None


def _grid(name: str, sheet: str, rows: Callable[[Layout], Rows]) -> Grid:
    layout = Layout()
    grid = make_grid(name, enumerate(rows(layout), 1), f'workbook, sheet "{sheet}"')
    return replace(
        grid.with_merges(layout.merges),
        hidden_rows=frozenset(layout.hidden_rows),
        hidden_columns=frozenset(layout.hidden_columns),
        day_offset=layout.day_offset,
    )


def _open(content: bytes, name: str) -> Sheets:
    if content.startswith(_OLE):
        return _xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_workbooks([archive], name)
    members = archive.namelist()
    if "xl/workbook.bin" in members:
        raise refusal(name, "this is a binary workbook (xlsb), which is not read. Save it as xlsx.")
    if any(member.startswith(("word/", "ppt/")) for member in members):
        raise refusal(name, "this is a document, not a workbook. Copy its table into a workbook, and save it as xlsx.")
    return _ods(archive.read("content.xml")) if "content.xml" in members else _xlsx(as_transitional(content))


def as_transitional(content: bytes) -> bytes:
    """Strict Open XML differs from the usual kind in its namespaces, which openpyxl does not know."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    marked = (member for member in archive.namelist() if member.endswith(("workbook.xml", ".rels")))
    if not any(_STRICT.search(archive.read(member)) for member in marked):
        return content
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as usual:
        for member in archive.namelist():
            usual.writestr(member, _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(member)))
    return saved.getvalue()


@lru_cache(maxsize=256)
def _shown_as(number_format: str, is_negative: bool) -> tuple[int, str]:
    """The power of ten by which the format scales a number, and the unit that it prints."""
    sections = re.findall(r'(?:"[^"]*"|[\\_*].|[^;])+', number_format) or [""]
    section = sections[1] if is_negative and len(sections) > 1 else sections[0]
    if "%" in _LITERALS.sub("", section):
        return 2, "%"
    printed = "".join(text + character for text, character in _LITERALS.findall(section)).strip("() -")
    return 0, "%" if "%" in printed else " bp" if split_unit(printed)[1] == "bp" else ""


def _cell(value: object, number_format: str = "") -> str:
    if isinstance(value, datetime):
        value = value.date()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
        scale, unit = _shown_as(number_format, number < 0)
        return Stored(f"{number.scaleb(scale):f}{unit}")
    return "" if value is None else str(value)


def _xlsx(content: bytes) -> Sheets:
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False))

    archive = zipfile.ZipFile(io.BytesIO(content))
    books = (archive.read(member) for member in archive.namelist() if member.endswith("workbook.xml"))
    awaits_calculation = any(re.search(rb"fullCalcOnLoad=.(1|true)", book) for book in books)

    def rows(title: str, layout: Layout) -> Rows:
        layout.day_offset = _DAYS_TO_1904 if values.epoch.year == 1904 else 0
        with values[title]._get_source() as source:
            has_results = _scan_sheet(source, layout)
        # Programs that cannot calculate store 0 for every formula, and ask Excel to calculate on opening.
        is_unset = awaits_calculation and not has_results
        for sheet in values[title], formulas[title]:
            sheet.reset_dimensions()  # many exporters write a wrong size
        for stored, typed in zip(values[title].iter_rows(), formulas[title].iter_rows(), strict=True):
            yield [
                Uncalculated("a formula")
                if (cell.value is None or is_unset) and source.data_type == "f" and cell.data_type != "str"
                else _cell(cell.value, cell.number_format or "")
                for cell, source in zip(stored, typed, strict=True)
            ]

    return {sheet.title: partial(rows, sheet.title) for sheet in values.worksheets}


def _scan_sheet(source: Any, layout: Layout) -> bool:
    """Fills in the layout, which openpyxl skips when it streams. Says whether a formula has a value other than 0."""
    from lxml import etree
    from openpyxl.utils import range_boundaries

    has_results, number = False, 0
    tags = ("{*}row", "{*}col", "{*}mergeCell")
    for _, element in etree.iterparse(source, tag=tags, resolve_entities=False):
        tag = etree.QName(element).localname
        is_hidden = element.get("hidden") in ("1", "true") or float(element.get("ht") or element.get("width") or 1) == 0
        if tag == "row":
            number = int(element.get("r", number + 1))
            layout.hidden_rows.update([number] * is_hidden)
            results = (formula.getparent().findtext("{*}v") for formula in element.iter("{*}f"))
            has_results = has_results or any(result not in (None, "", "0") for result in results)
            element.clear()
        elif tag == "col" and is_hidden:
            last = min(int(element.get("max")), _MOST_COLUMNS)
            layout.hidden_columns.update(range(max(int(element.get("min")) - 1, 0), last))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            layout.merges.append(Merge(top or 1, (left or 1) - 1, bottom or limits.ROWS, (right or _MOST_COLUMNS) - 1))
    return has_results


def _xls(content: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        return _cell(cell.value, book.format_map[book.xf_list[cell.xf_index].format_key].format_str or "")

    def rows(sheet: Any, layout: Layout) -> Rows:
        layout.day_offset = _DAYS_TO_1904 * book.datemode
        layout.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        layout.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        layout.merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells]
        return ([text(cell) for cell in row] for row in sheet.get_rows())

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _ods(content: bytes) -> Sheets:
    from lxml import etree

    def text(cell: Any) -> str:
        kind = cell.get(f"{_OFFICE}value-type")
        if kind in ("float", "currency", "percentage"):
            return _cell(float(cell.get(f"{_OFFICE}value")), "%" if kind == "percentage" else "")
        if kind == "date":
            return str(cell.get(f"{_OFFICE}date-value"))[:10]
        shown = "\n".join("".join(paragraph.itertext()) for paragraph in cell.findall(_PARAGRAPH))
        return Uncalculated("a formula") if kind is None and not shown and cell.get(f"{_TABLE}formula") else shown

    def is_hidden(element: Any) -> bool:
        return element.get(f"{_TABLE}visibility") in ("collapse", "filter")

    def rows(table: Any, layout: Layout) -> Rows:
        if (first_day := root.find(f".//{_TABLE}null-date")) is not None:
            first = date.fromisoformat(first_day.get(f"{_TABLE}date-value", "1899-12-30")[:10])
            layout.day_offset = (first - date(1899, 12, 30)).days
        at = 0
        for column in table.iter(f"{_TABLE}table-column"):
            end = min(at + int(column.get(f"{_TABLE}number-columns-repeated", 1)), _MOST_COLUMNS)
            layout.hidden_columns.update(range(at, end) if is_hidden(column) else ())
            at = end
        number = 1
        for row in table.iter(f"{_TABLE}table-row"):
            cells: list[str] = []
            for cell in row:
                down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
                if down or across:
                    layout.merges.append(Merge(number, len(cells), number + down, len(cells) + across))
                repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                cells += [text(cell)] * min(repeats, _MOST_COLUMNS - len(cells))
            # A sheet often ends with a million repeats of an empty row.
            repeats = min(int(row.get(f"{_TABLE}number-rows-repeated", 1)), limits.ROWS + 1 if any(cells) else 1000)
            layout.hidden_rows.update(range(number, number + repeats) if is_hidden(row) and any(cells) else ())
            number += repeats
            yield from [cells if any(cells) else []] * repeats

    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    return {table.get(f"{_TABLE}name"): partial(rows, table) for table in root.iter(f"{_TABLE}table")}
