"""Cells that say what they are: an input, a formula, or a value that is imported. Rates are stored as fractions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from reportgen.document.exhibits.look import tint
from reportgen.language.language import plain
from reportgen.model.units import Unit, as_fraction, is_currency

Role = Literal["input", "formula", "imported"]


def rounded_to(formula: str, decimals: int | None, unit: Unit) -> str:
    return formula if decimals is None else f"ROUND({formula},{decimals + 2 * (unit == 'percent')})"


@dataclass(frozen=True)
class Cell:
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: "Sheet") -> str:
        return self._address(xl_rowcol_to_cell(self.row, self.column, True, True), sheet)

    def down(self, count: int, sheet: "Sheet") -> str:
        """The range of `count` cells that starts here."""
        return self._address(xl_range_abs(self.row, self.column, self.row + count - 1, self.column), sheet)

    def _address(self, cells: str, user: "Sheet") -> str:
        return cells if user.name == self.sheet else f"{quote_sheetname(self.sheet)}!{cells}"


class Book:
    def __init__(self, workbook: Any, accent: str) -> None:
        self._workbook, self.accent = workbook, accent
        self._formats: dict[tuple[str, str], Any] = {}
        self._looks: dict[str, dict[str, object]] = {
            "text": {},
            "title": {"bold": True, "font_size": 14, "font_color": accent},
            "strong": {"bold": True},
            "head": {
                "bold": True,
                "font_color": accent,
                "bottom": 1,
                "bottom_color": accent,
                "text_wrap": True,
                "valign": "bottom",
            },
            "input": {"font_color": "#0000ff", "bg_color": "#fff8dc"},
            "formula": {},
            "imported": {"italic": True, "bg_color": "#e7e7e7"},
            "key": {"bold": True, "bg_color": tint(accent, 0.12)},
        }

    def sheet(self, name: object) -> "Sheet":
        """Excel allows 31 characters, no name twice, and not the name History."""
        wanted = re.sub(r"[][:*?/\\']", "", plain(name))[:27] or "_"
        taken = {"history", *(each.name.lower() for each in self._workbook.worksheets())}
        names = (wanted if number == 1 else f"{wanted} {number}" for number in range(1, len(taken) + 2))
        return Sheet(self, self._workbook.add_worksheet(next(each for each in names if each.lower() not in taken)))

    def chart(self, options: dict[str, str]) -> Any:
        return self._workbook.add_chart(options)

    def format(self, look: str, number_format: str = "General", is_right: bool = False) -> Any:
        key = look, f"{number_format}{is_right}"
        if key not in self._formats:
            # Text stands a little in, so that it does not touch the figure to its left.
            place = {"align": "right"} if is_right else {"indent": int(number_format == "@")}
            self._formats[key] = self._workbook.add_format({**self._looks[look], **place, "num_format": number_format})
        return self._formats[key]


class Sheet:
    def __init__(self, book: Book, worksheet: Any) -> None:
        self._book, self._worksheet = book, worksheet
        self.name: str = worksheet.name
        worksheet.set_landscape()
        worksheet.set_paper(9)
        worksheet.fit_to_pages(1, 0)

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.name, row, column)

    def widths(self, widths: Sequence[float], first: int = 0) -> None:
        for column, width in enumerate(widths, first):
            self._worksheet.set_column(column, column, width)

    def freeze(self, rows: int, columns: int = 0) -> None:
        self._worksheet.freeze_panes(rows, columns)

    def text(self, row: int, column: int, content: object, look: str = "text", is_right: bool = False) -> None:
        """Always a string, also where it starts with =."""
        if text := plain(content):
            self._worksheet.write_string(row, column, text[:32767], self._book.format(look, "@", is_right))

    def head(self, row: int, titles: Sequence[object], right: range = range(0), first: int = 0) -> None:
        for column, title in enumerate(titles, first):
            self.text(row, column, title or " ", "head", column in right)

    def day(self, row: int, column: int, day: date) -> None:
        if day.year < 1900:  # before a spreadsheet's calendar begins
            self.text(row, column, day.isoformat())
        else:
            self._worksheet.write_datetime(row, column, day, self._book.format("text", "yyyy-mm-dd"))

    def figure(
        self, row: int, column: int, value: Decimal, unit: Unit, decimals: int, look: str, formula: str | None = None
    ) -> Cell:
        """A formula is stored with its value, for readers that do not calculate."""
        pattern = ("0." + "0" * decimals).rstrip(".") + "%" * (unit == "percent")
        pattern = f'#,##{pattern} "{unit}"' if is_currency(unit) else pattern
        style, stored = self._book.format(look, pattern), float(as_fraction(value, unit))
        if formula:
            self._worksheet.write_formula(row, column, f"={formula}", style, stored)
        else:
            self._worksheet.write_number(row, column, stored, style)
        return self.cell(row, column)

    def chart(
        self, kind: str, top: int, rows: int, series: int, references: int, strong: Sequence[int], alt: str
    ) -> None:
        """Of the block whose heads are in row `top`: labels in the first column, and the reference lines last."""
        accent = self._book.accent
        chart = self._book.chart({"type": "column"} if kind == "bars" else {"type": "scatter", "subtype": "straight"})
        level = self._book.chart({"type": "line"}) if kind == "bars" and references else chart
        for column in range(1, series + 1):
            look: dict[str, object] = {}
            if is_reference := column > series - references:
                look = {"line": {"color": "#444444", "dash_type": "dash", "width": 1}}
            elif kind != "lines" and series - references == 1:
                fills = [{"fill": {"color": accent if at in strong else tint(accent, 0.45)}} for at in range(rows)]
                look = {"fill": {"color": tint(accent, 0.45)}, "points": fills if strong else []}
                look |= {"line": {"none": True}, "marker": {"type": "circle"}} if kind == "dots" else {}
            cells = {
                key: [self.name, top + 1, at, top + rows, at] for key, at in (("categories", 0), ("values", column))
            }
            (level if is_reference else chart).add_series({"name": [self.name, top, column], **cells, **look})
        if level is not chart:
            chart.combine(level)
        # A title that is given as a cell cannot be taken for a formula.
        chart.set_title({"name": [self.name, top - 1, 0], "name_font": {"size": 12}})
        chart.set_legend({"position": "bottom"} if series > 1 else {"none": True})
        chart.show_blanks_as("span")
        chart.set_size({"width": 640, "height": 380})
        self._worksheet.insert_chart(top, series + 3, chart, {"description": alt})
