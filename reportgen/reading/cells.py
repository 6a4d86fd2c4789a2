"""One cell of a workbook, by its address or by a defined name."""

import io
import warnings
from typing import Any, NamedTuple

from reportgen.errors import InputError, refusal, suggestion
from reportgen.patterns import deferred
from reportgen.reading.grid import Uncalculated, folded
from reportgen.reading.workbooks import as_transitional, read_workbook

_ADDRESS = deferred(r"=?(?:(?P<sheet>.+)!)?\$?(?P<column>[A-Za-z]{1,3})\$?(?P<row>[1-9]\d{0,6})")
_LITERAL = deferred(r'"([^"]*)"|\\(.)|\[\$([^]-]*)')


class Cell(NamedTuple):
    text: str
    # The words in its number format, such as a currency.
    literals: str


def read_cell(content: bytes, file: str, address: str, place: str) -> Cell:
    from openpyxl.utils import column_index_from_string

    book = _open(content, file)
    found = _ADDRESS.fullmatch(_defined(book, address) or address.strip())
    if not found:
        names = suggestion(address, book.defined_names) if book.defined_names else ""
        raise refusal(
            place, f'"{address}" is no single cell or defined name in {file}. Write it as "Inputs!B4". {names}'
        )
    if not found["sheet"] and len(book.sheetnames) > 1:
        raise refusal(place, f'{file} has several sheets. Name one, as in "{book.sheetnames[0]}!{address}".')
    wanted = (found["sheet"] or book.sheetnames[0]).strip("'").replace("''", "'")
    ((sheet, grid),) = read_workbook(content, file, wanted).items()
    row, column = int(found["row"]), column_index_from_string(found["column"].upper())
    text = grid.rows[grid.numbers.index(row)][column - 1] if row in grid.numbers and column <= grid.width else ""
    if isinstance(text, Uncalculated):
        raise refusal(place, f"{file}, {address} is a formula without a stored value. Open the workbook and save it.")
    if not text:
        raise refusal(place, f"{file}, {address} is empty. Name the cell that holds the value.")
    number_format = book[sheet].cell(row, column).number_format.partition(";")[0]
    return Cell(text, "".join("".join(parts) for parts in _LITERAL.findall(number_format)))


def _open(content: bytes, file: str) -> Any:
    from openpyxl import load_workbook

    try:
        read_workbook(content, file, None)  # for its limits
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return load_workbook(io.BytesIO(as_transitional(content)), read_only=True, data_only=True)
    except InputError:
        raise
    except Exception:  # openpyxl raises almost anything on another format
        raise refusal(file, "a single cell can be read only from an Excel workbook. Save it as xlsx.") from None


def _defined(book: Any, name: str) -> str | None:
    """A name of the whole workbook, or of one sheet."""
    names = {folded(key): each.attr_text for key, each in book.defined_names.items()}
    for sheet in book.worksheets:
        names |= {folded(f"{sheet.title}!{key}"): each.attr_text for key, each in sheet.defined_names.items()}
    return names.get(folded(name.replace("'", "")))
