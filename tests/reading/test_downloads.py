"""Kinds of files that are easy to misread. All figures are synthetic."""

import gzip
import io
import json
import random
import re
import shlex
import tomllib
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter
import xlwt

import reportgen
from reportgen.reading.cells import read_cell
from reportgen.reading.window import cut
from tests.reading.test_rows_and_columns import found, workbook
from tests.reading.test_series import JSON_STAT, LAYOUTS, assert_usual, read, xlsx
from tests.support import convert, refusal_of, values

PLAIN = LAYOUTS["plain"][0]
PC_AXIS = """CHARSET="ANSI";\nTITLE="Rente; etter land";\nUNITS="prosent";\nSTUB="land";\nSTUB[en]="country";
HEADING="måned";\nVALUES("land")="Nord","Sør";\nCODES("land")="01","02";
VALUES("måned")="2021M03","2021M04",\n"2021M05";\nDATA=\n9 ".." 9\n1.5 -0.25 2.75;\n"""


def numbers(series):
    return [float(value) for _, value in series.observations]


def zipped(files):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return saved.getvalue()


def written(cells, number_format="General", **options):
    """As a program that cannot calculate writes it."""
    with xlsxwriter.Workbook(saved := io.BytesIO(), options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Date", "Yield"])
        for row, (day, cell) in enumerate(cells, 1):
            sheet.write(row, 0, day)
            sheet.write(row, 1, cell[0], book.add_format({"num_format": number_format}), *cell[1:])
    return saved.getvalue()


def test_an_archive_is_read():
    assert_usual(read(gzip.compress(PLAIN.encode())))
    assert_usual(read(zipped({"a.csv": PLAIN, "readme.txt": "About the data", "__MACOSX/._a.csv": b"\0"})))
    assert_usual(read(zipped({"a.xlsx": xlsx()})))
    assert_usual(read(zipped({"a.csv": "d,v\n2020,1\n2021,2\n", "b.csv": PLAIN}), sheet="b.csv"))


def test_pc_axis():
    series = read(PC_AXIS.encode("cp1252"), ["Sør"])
    assert_usual(series)
    assert series.unit == "%"


def test_strict_open_xml():
    usual = zipfile.ZipFile(io.BytesIO(xlsx()))
    namespace = rb"schemas\.openxmlformats\.org/(spreadsheetml|officeDocument)/2006/"
    strict = zipped({n: re.sub(namespace, rb"purl.oclc.org/ooxml/\1/", usual.read(n)) for n in usual.namelist()})
    assert_usual(read(strict))
    assert read_cell(strict, "f.xlsx", "B4", "here").text == "1.5%"


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        (zipped({"a.pdf": "x"}), "holds no table"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "a document, not a workbook"),
        (PC_AXIS.replace(" 2.75", ""), "5 values"),
        ('Date,Yield\n2020,"3,125"\n2021,"3,250"\n', "3125 or 3.125"),
        ("d,v\n2019,-999\n2020,3.5\n2021,4.5\n", 'missing = "-999"'),
        (written([("2020", ["=1+1"]), ("2021", ["=2+1"])]), "formula without a stored value"),
    ],
    ids=range(6),
)
def test_the_true_cause_is_named(content, wanted):
    assert wanted in refusal_of(read, content)


def test_a_formula_that_gives_zero_is_read():
    assert numbers(read(written([("2020", ["=1-1", 0]), ("2021", ["=2+1", 3])]))) == [0, 3]


@pytest.mark.parametrize(
    ("number_format", "value", "unit"),
    [("0.0_%", 2.5, None), ("0.0*%", 2.5, None), ('0.0" %"', 2.5, "%"), ("0.0%_)", 250, "%"), ('0" bp"', 2.5, "bp")],
)
def test_a_number_is_read_as_its_format_shows_it(number_format, value, unit):
    series = read(written([("2020", [2.5]), ("2021", [2.5])], number_format))
    assert (numbers(series)[0], series.unit) == (value, unit)


def test_day_numbers_count_from_the_workbooks_first_day():
    days = [date(2022, 3, 1), date(2022, 4, 1)]
    content = written([((day - date(1904, 1, 1)).days, [1.5]) for day in days], date_1904=True)
    assert [day for day, _ in read(content).observations] == days


@pytest.mark.parametrize("note", ["Missing data are shown as -99.99 or -999.", "Saknade värden: -999, -99.99"])
def test_a_mark_that_a_note_declares_is_missing(note):
    assert numbers(read(f"{note}\n\nd,v\n2018,-99.99\n2019,-999.0\n2020,3.5\n2021,4.5\n")) == [3.5, 4.5]


def test_a_setting_says_what_is_missing():
    text = "d,v\n2019,-999\n2020,3.5\n2021,4.5\n"
    assert [numbers(read(text, missing=mark)) for mark in ("-999", "none")] == [[3.5, 4.5], [-999, 3.5, 4.5]]


HEADED = [["", "North", "", "South", ""], ["Date", "2y", "7y", "2y", "7y"], *([y, 1, 2, 3, 4] for y in (2020, 2021))]


def merged_xls():
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    sheet.write_merge(0, 0, 1, 2, "North")
    sheet.write_merge(0, 0, 3, 4, "South")
    for row, cells in enumerate([["Date", "a", "b", "c", "d"], *HEADED[2:]], 1):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(3).hidden = True
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_merged_headers_and_hidden_rows_are_seen_in_every_kind_of_workbook(tmp_path):
    rows = [HEADED[0], ["Date", "a", "b", "c", "d"], *HEADED[2:]]
    (tmp_path / "f.xlsx").write_bytes(usual := workbook(rows, hidden=[4], merged=["B1:C1", "D1:E1"]))
    for content in usual, merged_xls(), convert([tmp_path / "f.xlsx"], "ods", tmp_path)[0].read_bytes():
        assert "2 series fit" in refusal_of(read, content, ["South"])
        assert read(content, ["South", "d"]).hidden == (date(2021, 1, 1),)
        assert numbers(read(content, ["South", "d"], hidden_rows="skip")) == [4]


def test_a_merged_header_that_was_saved_as_csv_covers_its_columns():
    text = "\n".join(",".join(map(str, row)) for row in HEADED)
    assert "2 series fit" in refusal_of(read, text, ["South"])
    assert numbers(read(text, ["South", "7y"])) == [4, 4]


def test_either_of_two_blocks_can_be_selected():
    text = "Returns\n\n,A,B\n202001,1,2\n202002,3,4\n\nWhole years\n,A,B\n2018,5,6\n2019,7,8\n"
    assert [numbers(read(text, s)) for s in (["A", "monthly"], ["Whole years", "B"])] == [[1, 3], [6, 8]]


def test_a_repeated_header_starts_no_new_series_but_another_header_does():
    text = "Date,North\n2020-01,1\n2020-02,2\n\nDate,{}\n2020-03,3\n2020-04,4\n"
    assert numbers(read(text.format("North"))) == [1, 2, 3, 4]
    assert numbers(read(text.format("South"), ["South"])) == [3, 4]


def test_blocks_under_different_titles_are_not_joined():
    text = "North\nDate,Y\n2020-01,1\n2020-02,2\n\n{}\nDate,Y\n2020-03,3\n2020-04,4\n"
    assert '"North", "South"' in refusal_of(read, text.format("South"))
    assert numbers(read(text.format("Page 2"))) == [1, 2, 3, 4]


def test_a_code_selects_its_own_series_and_no_near_one_is_suggested():
    text = "Date,A long title of the northern series (X.M.NO.10),(X.M.SE.10)\n2020,1,2\n2021,1,2\n"
    assert numbers(read(text, ["X.M.NO.10"])) == [1, 1]
    assert "Did you mean" not in refusal_of(read, text, ["X.M.DK.10"])


def json_stat(**changes):
    return json.dumps(JSON_STAT | changes)


def test_json_stat_with_dates_in_its_labels_and_a_unit():
    time = {"category": {"index": ["a", "b", "c"], "label": {"a": "2021M03", "b": "2021M04", "c": "2021M05"}}}
    region = {"category": JSON_STAT["dimension"]["Region"]["category"] | {"unit": {"02": {"label": "basispunkter"}}}}
    for role in JSON_STAT["role"], {}:
        series = read(json_stat(dimension={"Region": region, "Tid": time}, role=role), ["Sør"])
        assert_usual(series)
        assert series.unit == "bp"


def test_each_dataset_of_a_bundle_can_be_selected():
    bundle = json.dumps({"first": JSON_STAT | {"value": [7] * 6}, "second": JSON_STAT})
    assert '"first", "second"' in refusal_of(read, bundle)
    assert_usual(read(bundle, ["second", "Sør"]))
    assert_usual(read(bundle, ["Sør"], sheet="second"))


@pytest.mark.parametrize(
    "text",
    [
        json_stat(status={"5": "f"}),
        json_stat(status=["a"] * 5 + ["x"], extension={"status": {"label": {"x": "provisional"}}}),
        "area,TIME_PERIOD,OBS_VALUE,OBS_STATUS\nSør,2021-03,1.5,A\nSør,2021-04,-0.25,B\nSør,2021-05,2.75,P\n",
        "Date,Sør\n2021-03,1.5 b\n2021-04,-0.25\n2021-05,2.75 e\n",
    ],
    ids=range(4),
)
def test_a_flagged_value_is_reported_where_it_is_used(make_case, text):
    assert "provisional: 2021-05-01" in cut(read(text, ["Sør"]), None, None).remarks[0]
    for end, count in ("2021-05", 1), ("2021-04", 0):
        case = make_case(files={"f": text}, risk_free_rate=f'{{ series = "f", select = "Sør", to = "{end}" }}')
        assert (len(found(case, "provisional-data")), found(case, "series-gap")) == (count, [])


def test_a_flag_on_the_benchmark_is_reported(make_case):
    files = {"f": "Date,A,B\n2020,5,1\n2021,5,2 p\n"}
    case = make_case(files=files, debt_premium='{ series = "f", select = "A", benchmark = { select = "B" } }')
    assert "2021-01-01" in found(case, "provisional-data")[0].message


def test_a_hidden_observation_is_reported_until_the_case_decides(make_case):
    files = {"f": workbook([["Year", "Yield"], [2019, 1], [2020, 2], [2021, 6]], hidden=[4])}
    assert len(found(make_case(files=files, risk_free_rate='{ series = "f" }'), "hidden-row")) == 1
    case = make_case(files=files, risk_free_rate='{ series = "f", hidden_rows = "skip" }')
    assert (values(case)["risk_free_rate"], found(case, "hidden-row")) == (Decimal("1.5"), [])


LABELS = [
    "North",
    "north",
    "10y",
    "A; B",
    "A",
    "B",
    'The "10"',
    "geo\\time",
    "US$bn",
    "Rate (%)",
    "Rate",
    "x (K.1)",
    "",
]


def test_every_offered_series_can_be_pasted_into_a_case_and_a_command():
    chance, offered = random.Random(7), 0
    for _ in range(150):
        width = chance.randint(2, 5)
        headers = [["Date", *chance.choices(LABELS, k=width)] for _ in range(chance.randint(1, 3))]
        headers[-1][-1] = headers[-1][-1] or "Last"
        rows = [*headers, *([f"2020-0{month}", *map(str, range(width))] for month in (1, 2))]
        text = "\n".join("\t".join('"' + cell.replace('"', '""') + '"' for cell in row) for row in rows)
        message = refusal_of(read, text, chance.choice([[], ["Q.9.Z"]]))
        offers = re.findall(r'"[^"]*"', re.split("series fit:|The choices are", message)[1])
        assert not re.search(r"\$\w|`", "".join(offers))
        for paste in (lambda offer: tomllib.loads(f"select = [{offer}]")["select"]), shlex.split:
            assert [numbers(read(text, paste(offer)))[0] for offer in offers] == list(range(width)), text
        offered += len(offers)
    assert offered > 300


def test_an_offer_works_through_the_command_and_the_case(make_case, run):
    text = "\n".join(",".join(map(str, row)) for row in HEADED)
    case = make_case(files={"f.csv": text}, risk_free_rate='{ series = "f.csv" }')
    offer = re.findall(r'"[^"]*"', refusal_of(reportgen.load, case))[-1]
    assert json.loads(run("series", case / "f.csv", "--select", *shlex.split(offer), "--json")[1])["mean"] == "4"
    assert values(make_case(risk_free_rate=f'{{ series = "f.csv", select = {offer} }}'))["risk_free_rate"] == 4
