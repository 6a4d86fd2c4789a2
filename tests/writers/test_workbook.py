"""LibreOffice calculates every formula anew, and must get our figures."""

import openpyxl
import pytest

import reportgen
from tests.support import EXAMPLES, INPUTS, PEERS, WITH_PEERS, built, convert, values, write_files


def figures(path):
    book = openpyxl.load_workbook(path, data_only=True)
    cells = ((sheet.title, cell) for sheet in book for row in sheet.iter_rows() for cell in row)
    return {
        (title, cell.coordinate): cell.value
        for title, cell in cells
        if cell.data_type in "ne" and cell.value is not None
    }


def row_of(sheet, label, column=0):
    return next(row for row in sheet.iter_rows() if row[column].value == label)


def rates(path, result):
    sheet = openpyxl.load_workbook(path, data_only=True)["Calculation"]
    return [100 * cell.value for cell in row_of(sheet, result.deciding[0].headline, 1)[2 : 2 + len(result.scenarios)]]


def ours(result):
    return pytest.approx([float(each.quantities[each.headline].value) for each in result.scenarios.values()])


def changed_input(example):
    has_tax = "tax_rate" in values(INPUTS / example, next(iter(reportgen.calculate(INPUTS / example).scenarios)))
    return ("tax_rate", "Tax rate") if has_tax else ("gearing", "Gearing")


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    """For each example: as written, calculated anew, and calculated with another input."""
    out = tmp_path_factory.mktemp("workbooks")
    written = [built(INPUTS / example, "xlsx", out) for example in EXAMPLES]
    changed = [path.with_stem(f"{path.stem}-changed") for path in written]
    for example, path, target in zip(EXAMPLES, written, changed, strict=True):
        book = openpyxl.load_workbook(path)
        row_of(book["Inputs"], changed_input(example)[1])[2].value = 0.31
        book.save(target)
    converted = convert([*written, *changed], "xlsx", out / "converted")
    return dict(zip(EXAMPLES, zip(written, converted, converted[len(written) :], strict=False), strict=True))


@pytest.mark.parametrize("example", EXAMPLES)
def test_recalculation_gives_our_result_in_every_cell(workbooks, example):
    written, recalculated, _ = workbooks[example]
    result = reportgen.calculate(INPUTS / example)
    assert figures(recalculated) == pytest.approx(figures(written), abs=1e-9)
    assert rates(recalculated, result) == ours(result)


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_changed_input_gives_what_set_gives(workbooks, example):
    result = reportgen.calculate(reportgen.load(INPUTS / example, overrides={changed_input(example)[0]: "31 %"}))
    assert rates(workbooks[example][2], result) == ours(result)


def test_a_changed_peer_moves_the_rate_through_the_declared_rounding(make_case, tmp_path):
    case = make_case(WITH_PEERS, {"peers.csv": PEERS}, equity_beta='{ peers = "mean", round = 1 }')
    book = openpyxl.load_workbook(path := built(case, "xlsx", tmp_path))
    assert row_of(book["Inputs"], "Equity beta")[2].value.startswith("=ROUND(AVERAGE(")
    row_of(book["Peer group"], "Alpha")[3].value = 1.3
    book.save(path)
    write_files(case, {"peers.csv": PEERS.replace("0.70", "1.3")})
    assert values(case)["equity_beta"] == 1
    assert rates(convert([path], "xlsx", tmp_path / "new")[0], reportgen.calculate(case)) == pytest.approx([7.8])


def test_inputs_formulas_and_imported_values_look_different(workbooks):
    inputs = openpyxl.load_workbook(workbooks["demo"][0])["Inputs"]
    rows = [row_of(inputs, label) for label in ("Tax rate", "Gearing", "    Geometric premium")]
    assert [row[5].value for row in rows] == ["Input", "Formula", "Imported"]
    assert len({row[2].fill.fgColor.rgb for row in rows}) == 3


def test_the_sheets_are_labelled_in_the_language_and_a_name_stays_text(make_case, tmp_path):
    case = make_case(WITH_PEERS, {"peers.csv": PEERS.replace("Alpha", "=1+1")})
    book = openpyxl.load_workbook(built(case, "xlsx", tmp_path, language="nb"))
    assert book.sheetnames[0] == "Beregning"
    assert row_of(book["Sammenligningsgruppe"], "=1+1")[0].data_type == "s"


def test_returns_are_exported_only_on_request_and_then_give_the_betas(workbooks, copy_example, tmp_path):
    case = copy_example("demo", ("[previous]", "[output]\nlicensed_data = true\n[previous]"))
    path = built(case, "xlsx", tmp_path)
    assert len(figures(path)) > len(figures(workbooks["demo"][0])) + 5 * 2 * 250
    assert figures(convert([path], "xlsx", tmp_path / "new")[0]) == pytest.approx(figures(path), abs=1e-7)
