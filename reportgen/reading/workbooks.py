"""Excel (xlsx, xls) and OpenDocument workbooks.

A cell formatted as per cent stores a fraction, so each reader looks at formats as well as values.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from reportgen import limits
from reportgen.errors import InputError, refusal, suggestion
from reportgen.reading.grid import Grid, Stored, Uncalculated, folded, make_grid

Rows = Iterator[list[str]]
Sheets = dict[str, Callable[[], Rows]]

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')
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
            chosen = [sheet for sheet in sheets if wanted is None or folded(sheet) == folded(wanted)]
            if wanted and not chosen:
                raise refusal(name, f'there is no sheet "{wanted}". {suggestion(wanted, sheets)}')
            return {
                sheet: make_grid(
                    name if len(sheets) == 1 else f'{name}, sheet "{sheet}"',
                    enumerate(sheets[sheet](), 1),
                    f'workbook, sheet "{sheet}"',
                )
                for sheet in chosen
            }
    except InputError:
        raise
    except Exception:  # the three libraries raise almost anything on a damaged file
        raise refusal(name, "the workbook is damaged or has a password. Open it and save it again as xlsx.") from None


def _open(content: bytes, name: str) -> Sheets:
    if content.startswith(_OLE):
        return _xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        limit = limits.UNPACKED_WORKBOOK_BYTES // limits.MEGABYTE
        raise refusal(name, f"the workbook unpacks to over the limit of {limit} MB. Save only the sheet that you need.")
    return _ods(archive.read("content.xml")) if "content.xml" in archive.namelist() else _xlsx(content)


def _cell(value: object, number_format: str = "") -> str:
    if isinstance(value, datetime):
        value = value.date()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
        if "%" in _LITERALS.sub("", number_format):
            return Stored(f"{number.scaleb(2):f}%")
        return Stored(f"{number:f}%" if "%" in number_format else f"{number:f}")
    return "" if value is None else str(value)


def _xlsx(content: bytes) -> Sheets:
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False))

    def rows(title: str) -> Rows:
        for sheet in values[title], formulas[title]:
            sheet.reset_dimensions()  # many exporters write a wrong size
        for stored, typed in zip(values[title].iter_rows(), formulas[title].iter_rows(), strict=True):
            yield [
                Uncalculated("a formula")
                if cell.value is None and source.data_type == "f" and cell.data_type != "str"
                else _cell(cell.value, cell.number_format or "")
                for cell, source in zip(stored, typed, strict=True)
            ]

    return {sheet.title: partial(rows, sheet.title) for sheet in values.worksheets}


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

    def rows(sheet: Any) -> Rows:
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
        shown = " ".join("".join(paragraph.itertext()) for paragraph in cell.findall(_PARAGRAPH))
        return Uncalculated("a formula") if kind is None and not shown and cell.get(f"{_TABLE}formula") else shown

    def rows(table: Any) -> Rows:
        for row in table.iter(f"{_TABLE}table-row"):
            cells: list[str] = []
            for cell in row:
                repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                cells += [text(cell)] * min(repeats, _MOST_COLUMNS - len(cells))
            repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
            # A sheet often ends with a million repeats of an empty row.
            yield from [cells] * min(repeats, limits.ROWS + 1) if any(cells) else [[]] * min(repeats, 1000)

    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    return {table.get(f"{_TABLE}name"): partial(rows, table) for table in root.iter(f"{_TABLE}table")}
