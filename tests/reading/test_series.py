import io
import json
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from reportgen.reading.grid import Settings
from reportgen.reading.series import read_series
from reportgen.reading.window import cut
from tests.support import convert, refusal_of

VALUES = [Decimal("1.5"), Decimal("-0.25"), Decimal("2.75")]
MONTHS = [date(2021, month, 1) for month in (3, 4, 5)]
NORDIC = "Måned;Rente på lån\nmars 2021;1,5\napril 2021;-0,25\nmai 2021;2,75\n"
JSON_STAT = {
    "id": ["Region", "Tid"],
    "role": {"time": ["Tid"]},
    "dimension": {
        "Region": {"category": {"index": ["01", "02"], "label": {"01": "Nord", "02": "Sør"}}},
        "Tid": {"category": {"index": {"2021M03": 0, "2021M04": 1, "2021M05": 2}}},
    },
    "value": [9, 9, None, 1.5, -0.25, 2.75],
}
LAYOUTS = {
    "plain": ("date,value\n2021-03,1.5\n2021-04,-0.25\n2021-05,2.75\n", []),
    "no header": ("2021-03,1.5\n2021-04,-0.25\n2021-05,2.75", []),
    "sep line": ("sep=|\r\nTid|Verdi\r\n2021M03|1,5\r\n2021M04|−0,25\r\n2021M05|2,75\r\n", []),
    "newest first": ("Month\tYield\nMay-21\t2.75 %\nApr-21\t-0.25 %\nMar-21\t1.5 %\n", []),
    "title and notes": (
        "Yields, monthly\n\nmånad;ränta\n2021 mars;1,5\n2021 apr;-0,25\n2021 maj;2,75\n\nKälla: X\n",
        [],
    ),
    "icelandic": ("Mánuður;Vextir\nmars 2021;1,5\napríl 2021;-0,25\nmaí 2021;2,75\nMeðaltal;1,33\n", []),
    "missing": ("d,v\n2021-02,..\n2021-03,1.5\n2021-04,(0.25)\n2021-05,2.75\n2021-06,n/a\n", []),
    "wide": (";2021M03;2021M04;2021M05\nNO;9;9;9\nSE;1,5;-0,25;2,75\n", ["se"]),
    "long": ("geo,time,value\nNO,2021-03,9\nSE,2021-03,1.5\nSE,2021-04,-0.25\nSE,2021-05,2.75\n", ["SE"]),
    "two headers": (",A,A\nDate,Open,Close\n2021-03,9,1.5\n2021-04,9,-0.25\n2021-05,9,2.75\n", ["A", "Close"]),
    "split date": ("Year,Month,Rate\n2021,3,1.5\n2021,4,-0.25\n2021,5,2.75\n", []),
    "eurostat": (
        "freq,geo\\TIME_PERIOD\t2021-02 \t2021-03 \t2021-04 \t2021-05 \nM,SE\t: \t1.5 e\t-0.25 \t2.75 bp\n",
        ["SE"],
    ),
    "json": (json.dumps([{"date": f"{m:%Y-%m}", "value": float(v)} for m, v in zip(MONTHS, VALUES, strict=True)]), []),
    "dates last": ("Yield,\n1.5,2021-03\n-0.25,2021-04\n２．７５,2021-05\n", []),
    "fenced json": (f"```json\n{json.dumps(JSON_STAT)}\n```\n", ["Sør"]),
    "json-stat": (json.dumps(JSON_STAT), ["Sør"]),
}


def read(content, select=(), **settings):
    return read_series(
        content if isinstance(content, bytes) else content.encode(), "f.csv", select, Settings(**settings)
    )


def assert_usual(series):
    assert list(series.observations) == list(zip(MONTHS, VALUES, strict=True))
    assert series.frequency == "monthly"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_same_series(layout):
    assert_usual(read(*LAYOUTS[layout]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac_roman"])
def test_an_encoding_is_recognised(encoding):
    assert_usual(read(NORDIC.encode(encoding), ["Rente på lån"]))


def xlsx(last=0.0275):
    book = openpyxl.Workbook()
    for row in [["A title"], [], ["Date", "Yield"], *zip(MONTHS, [0.015, -0.0025, last], strict=True)]:
        book.active.append(row)
    for cell in book.active["B"]:
        cell.number_format = "0.00%"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_xlsx_gives_per_cent_as_the_cell_shows_it():
    assert_usual(read(xlsx()))


def test_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, (month, value) in enumerate(zip(MONTHS, VALUES, strict=True)):
        sheet.write(row, 0, month, xlwt.easyxf(num_format_str="DD.MM.YYYY"))
        sheet.write(row, 1, float(value / 100), xlwt.easyxf(num_format_str="0.00%"))
    book.save(saved := io.BytesIO())
    assert_usual(read(saved.getvalue()))


def test_ods(tmp_path):
    (tmp_path / "f.xlsx").write_bytes(xlsx())
    assert_usual(read(convert([tmp_path / "f.xlsx"], "ods", tmp_path)[0].read_bytes()))


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("2021Q2", date(2021, 4, 1)),
        ("31.03.2021", date(2021, 3, 31)),
        ("03/31/2021", date(2021, 3, 31)),
        ("Dec 31, 2021", date(2021, 12, 31)),
        ("Jan-86", date(1986, 1, 1)),
        ("1. desember 2021", date(2021, 12, 1)),
        ("2021-03-31T00:00:00Z", date(2021, 3, 31)),
    ],
)
def test_a_way_to_write_a_date(cell, day):
    assert read(f"date;value\n{cell};1,5\n").observations[0][0] == day


def test_one_date_decides_the_order_of_its_column():
    assert read("d,v\n01.02.2022,1\n01.03.2022,2\n13.03.2022,3\n").observations[0][0] == date(2022, 2, 1)


def test_a_setting_decides_what_is_ambiguous():
    series = read("d;v\n01.02.2022;1.234\n01.03.2022;2.345\n", date_order="dmy", decimal=",")
    assert series.observations[0] == (date(2022, 2, 1), 1234)


def test_thousands_marks_and_a_true_minus():
    series = read("d;v\n2019;1.234,56\n2020;−0,25\n2021;1 000,5\n")
    assert [str(value) for _, value in series.observations] == ["1234.56", "-0.25", "1000.5"]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("d,v\n01.02.2022,1\n01.03.2022,2\n", ["ambiguous", "2022-02-01", "2022-01-02", "date_order"]),
        ("d;v\n2020;1.234\n2021;2.345\n", ["1.234 or 1234", "decimal"]),
        ("d,NO,SE\n2020,1,2\n2021,1,2\n", ['"NO", "SE"', "select"]),
        ("d,v\n2019,1.5\n2020,1.O\n2021,1.7\n", ["row 3", '"1.O" is not a number']),
        ("d;v\n2019;1,43\n2020;1.52\n2021;1,7\n", ["row 3", "decimal comma"]),
        ("d,v\n2021-01-29,1\n2021-02-30,1\n2021-03-31,1\n", ["row 3", "is not a date"]),
        ("d,v\n2020-01,1\n2020-01,2\n2020-02,2\n", ["row 3", "duplicate date"]),
        ("d,v\n2020-01,1,5\n2020-02,2.5\n2020-03,2.5\n", ["row 2", "more cells"]),
        ("<html><body>Log in</body></html>", ["web page"]),
        ("", ["no data"]),
        (b"PK\x03\x04 cut short", ["damaged"]),
        (xlsx("=B5*2"), ["row 6", "formula without a stored value"]),
    ],
    ids=range(12),
)
def test_a_doubt_or_a_fault_is_named(content, wanted):
    message = refusal_of(read, content)
    assert [word for word in wanted if word not in message] == []


def test_gaps_and_harmless_duplicates_are_remarked_on():
    remarks = cut(read("d,v\n2020-01,1\n2020-01,1\n2020-02,2\n2020-05,2\n"), None, None).remarks
    assert "between 2020-02-01 and 2020-05-01" in remarks[0]
    assert "duplicate" in remarks[1]
