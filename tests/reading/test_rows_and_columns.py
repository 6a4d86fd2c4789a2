"""Which rows and columns of a table count, and which are published. All figures are synthetic."""

import io
import json
import re
import unicodedata
from decimal import Decimal

import openpyxl
import pytest

import reportgen
from reportgen.case.headers import meaning_of
from reportgen.reading.grid import Settings
from reportgen.reading.table import read_table
from tests.support import WITH_PEERS, built, document, lines_of, refusal_of, values

HEAD = "name;gearing (%);equity_beta\n"
# By hand: the means are 42.0 and 0.74, and the standard deviations 9.4 and 0.15.
ROWS = "Alpha;31,2;0,61\nBravo;52,7;0,93\nCharlie;38,0;0,63\nDelta;46,1;0,79\n"
FOUR = ["Alpha", "Bravo", "Charlie", "Delta"]
FROM_PEERS = {"gearing": '{ peers = "mean" }'}


def table(text):
    found = read_table(text.encode(), "f.csv", meaning_of, Settings())
    return [found.name(row) for row in found.rows], [row.name for row in found.doubtful]


def found(case, code):
    return [each for each in reportgen.check(case) if each.code == code]


def workbook(rows, hidden=(), hidden_columns="", merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for number in hidden:
        book.active.row_dimensions[number].hidden = True
    for letter in hidden_columns:
        book.active.column_dimensions[letter].hidden = True
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


STATISTICS = (
    "Std.avv.|St. dev.|Standard deviation|Standardavvik|Standardavvikelse|Staðalfrávik|Upper quartile|1. kvartil|"
    "Övre kvartilen|Efri fjórðungsmörk|75th percentile|90-persentil|Mean excluding Bravo|Snitt uten Bravo|"
    "Medel exkl. Bravo AB|Meðaltal án Bravo|Total market|Totalt marked|Min–max|Variasjonsbredde|Nordic average|"
    "Gj.snitt|Median (n = 4)|Lägsta värde|Vegið meðaltal|Number of peers|Interquartile range|Peer group median|"
    "St.frávik|Spännvidd|Markaðurinn í heild|Hela marknaden|Coefficient of variation|Mean w/o Bravo"
)


@pytest.mark.parametrize("name", STATISTICS.split("|"))
def test_a_statistic_is_known_by_its_name(name):
    assert table(f"{HEAD}{ROWS}{name};7,7;0,11\n") == (FOUR, [])


@pytest.mark.parametrize("name", ["TotalEnergies", "Total S.A.", "Range Resources", "Standard Chartered", "Maxis"])
def test_a_company_with_a_statistic_in_its_name_counts(name):
    assert table(f"{HEAD}{ROWS}{name};27,7;0,51\n") == ([*FOUR, name], [])


@pytest.mark.parametrize("row", ["SD;9,4;0,15", "Highest;52,7;0,93", "Range;31–53;0,6–0,9", "Total;168,0;"])
def test_arithmetic_settles_a_doubtful_name(row):
    assert table(f"{HEAD}{ROWS}{row}\n") == (FOUR, [])


@pytest.mark.parametrize(
    "row",
    [
        "Echo;42,0;0,74",
        "Echo;9,4;0,15",
        "Echo;42,0;",
        "Median Technologies;20,0;1,10",
        "Total Nordic;20,0;1,10",
        "25 %;20,0;1,10",
    ],
)
def test_what_may_be_a_company_is_counted_with_a_doubt(row):
    name = row.partition(";")[0]
    assert table(f"{HEAD}{ROWS}{row}\n") == ([*FOUR, name], [name])


def test_one_figure_at_the_mean_makes_no_statistic():
    assert table(f"{HEAD}{ROWS}Echo;42,0;0,55\n") == ([*FOUR, "Echo"], [])


def test_a_company_called_total_is_never_dropped_in_silence():
    assert table(f"{HEAD}Total;42,0;0,55\n{ROWS}") == (["Total", *FOUR], ["Total"])
    assert table(f"{HEAD}{ROWS}Total;42,0;0,55\n") == (FOUR, ["Total"])


@pytest.mark.parametrize(("choice", "count"), [(0, 4), (1, 5)])
@pytest.mark.parametrize("code", ["statistics-row", "hidden-row"])
def test_what_a_finding_offers_settles_a_row(make_case, code, choice, count):
    name = 'The "E" \\ Co'
    rows = [[cell.replace(",", ".") for cell in line.split(";")] for line in (HEAD + ROWS).splitlines()]
    last = [name, "42.0", "0.74"] if code == "statistics-row" else [name, "25.0", "0.5"]
    files = {"peers.csv": workbook([*rows, last], hidden=[6] if code == "hidden-row" else [])}
    (finding,) = found(make_case(WITH_PEERS, files, **FROM_PEERS), code)
    case = make_case(WITH_PEERS + re.findall(r"\w+_rows = \[.*?\]", finding.remedy)[choice], files, **FROM_PEERS)
    assert (found(case, code), len(reportgen.calculate(case).peers.members)) == ([], count)


@pytest.mark.parametrize(("choice", "gearing"), [("skip", 40), ("count", 50)])
def test_one_key_settles_all_hidden_rows(make_case, choice, gearing):
    files = {"peers.csv": workbook([["name", "gearing (%)"], ["A", 30], ["B", 70], ["C", 50]], hidden=[3])}
    case = make_case(f'{WITH_PEERS}hidden_rows = "{choice}"', files, **FROM_PEERS)
    assert (found(case, "hidden-row"), values(case)["gearing"]) == ([], gearing)


def test_a_cell_that_is_merged_downwards_belongs_to_each_row(make_case):
    rows = [["name", "country", "gearing (%)"], ["A", "NO", 30], ["B", None, 50]]
    case = make_case(WITH_PEERS, {"peers.csv": workbook(rows, merged=["B2:B3"])})
    assert [peer.texts["country"] for peer in reportgen.calculate(case).peers.members] == ["NO", "NO"]


def test_a_decomposed_name_in_a_workbook_is_the_name_that_the_case_types(make_case):
    rows = [["name", "gearing (%)"], [unicodedata.normalize("NFD", "Ísnet"), 30], ["B", 50]]
    case = make_case(WITH_PEERS + 'exclude = { "Ísnet" = "Sold" }', {"peers.csv": workbook(rows)}, **FROM_PEERS)
    assert values(case)["gearing"] == 50


COMMENTED = (
    "name;rating;Nettoskuld (MSEK);Börsvärde (MSEK);Intern kommentar;Pris\n"
    "Alpha;A;300;700;Secret;8712\nBravo;BBB;500;500;;9934\n"
)


def head_of_table(case):
    return next(line for line in lines_of(document(case)) if line.startswith("Company |"))


def test_a_column_of_comments_is_reported_until_the_case_decides(make_case):
    (finding,) = found(make_case(WITH_PEERS, {"peers.csv": COMMENTED}), "comment-column")
    for key in re.search(r"hide = \[.*?\]", finding.remedy)[0], 'show = ["Intern kommentar"]':
        assert found(make_case(WITH_PEERS + key, {"peers.csv": COMMENTED}), "comment-column") == []


def test_a_column_that_the_workbook_hides_is_reported(make_case):
    files = {"peers.csv": workbook([["name", "gearing (%)", "Owner"], ["A", 30, "X"]], hidden_columns="C")}
    assert [each.subject for each in found(make_case(WITH_PEERS, files), "comment-column")] == ["Owner"]


def test_a_hidden_column_is_published_nowhere_unless_it_is_needed(make_case, tmp_path):
    keys = 'minimum_rating = "BBB-"\nshow = ["gearing", "Börsvärde (MSEK)"]'
    case = make_case(WITH_PEERS + keys, {"peers.csv": COMMENTED}, **FROM_PEERS)
    assert head_of_table(case) == "Company | Gearing | Market value (MSEK)"
    book = openpyxl.load_workbook(built(case, "xlsx", tmp_path / "out"))
    cells = str([cell for sheet in book for row in sheet.values for cell in row])
    result = built(case, "json", tmp_path / "out").read_text("utf-8")
    assert [word for word in ("Secret", "kommentar", "8712") if word in cells + result] == []
    assert "Net debt (MSEK)" in cells
    assert list(json.loads(result)["peers"]["columns"]) == ["gearing", "market_value", "net_debt"]
    assert (values(case)["gearing"], found(case, "peer-criteria")) == (40, [])


def test_a_comparison_hides_and_orders_its_columns(make_case):
    files = {"c.csv": "name,Note,tax_rate (%),gearing (%)\nNorth,Secret,20,30\n"}
    case = make_case('[[comparisons]]\nfile = "c.csv"\nshow = ["gearing", "tax_rate"]', files)
    (comparison,) = reportgen.calculate(case).comparisons
    assert (list(comparison.columns), comparison.rows[0].texts) == (["gearing", "tax_rate"], {})


def test_a_fault_in_a_hidden_column_matters_only_if_it_is_needed(make_case):
    files, keys = {"peers.csv": "name,gearing (%),beta\nA,4O,0.5\nB,50,0.6\n"}, WITH_PEERS + 'hide = ["gearing"]'
    assert list(reportgen.calculate(make_case(keys, files)).peers.columns) == ["equity_beta"]
    assert '"4O" is not a number' in refusal_of(reportgen.load, make_case(keys, files, **FROM_PEERS))


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ('hide = ["Intern komentar"]', 'Did you mean "Intern kommentar"?'),
        ('skip_rows = ["Alfa"]', 'Did you mean "Alpha"?'),
        ('show = ["Pris"]\nhide = ["Pris"]', "both show and hide"),
    ],
)
def test_a_wrong_choice_is_refused(make_case, keys, wanted):
    assert wanted in refusal_of(reportgen.load, make_case(WITH_PEERS + keys, {"peers.csv": COMMENTED}))


def test_debt_and_market_value_in_different_units_are_refused(make_case):
    files = {"peers.csv": "name,Net debt (MEUR),Market cap (EUR bn)\nA,300,0.7\n"}
    assert "different units" in refusal_of(reportgen.load, make_case(WITH_PEERS, files, **FROM_PEERS))


@pytest.mark.parametrize("text", ["debt_to_equity\nA,25%\nB,100 %", "D/E (%)\nA,25\nB,100", "Debt/Equity\nA,0.25\nB,1"])
def test_the_gearing_follows_from_debt_to_equity(make_case, text):
    peers = reportgen.calculate(make_case(WITH_PEERS, {"peers.csv": f"name,{text}\n"}, **FROM_PEERS)).peers.members
    assert [(each.figures["debt_to_equity"], each.figures["gearing"]) for each in peers] == [
        (Decimal("0.25"), 20),
        (1, 50),
    ]


@pytest.mark.parametrize(
    "file",
    [
        "gearing.en.md",
        "gearing.md",
        "texts/gearing.en.md",
        "tekst/own.nb.md",
        "text/gearing.en.docx",
        "text/gearing.en",
        "text/gearing.en.md.rtf",
        "data/gearing.en.md",
    ],
)
def test_a_stray_text_is_reported(make_case, file):
    assert [each.subject for each in found(make_case(files={file: "Words."}), "stray-text")] == [file]


def test_a_sound_case_may_keep_notes_and_sources(make_case):
    kept = "README.md notes.en.md text/README.md method.docx minutes.txt old/gearing.en.md text/gearing.en.docx"
    files = dict.fromkeys([*kept.split(), "text/gearing.en.md", "out/case-decision-en.html"], "Words.")
    assert found(make_case(files=files), "stray-text") == []


@pytest.mark.parametrize(("on_disk", "in_case"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_name_that_a_mac_has_decomposed_is_found(make_case, on_disk, in_case):
    stored, named = (unicodedata.normalize(form, "år/jämförelse.csv") for form in (on_disk, in_case))
    text = unicodedata.normalize(on_disk, "text/översikt.en.md")
    files = {stored: HEAD + ROWS, text: '+++\nafter = "method"\ntitle = "T"\n+++\nWords.'}
    case = make_case(f'[peers]\nfile = "{named}"', files, **FROM_PEERS)
    assert (values(case)["gearing"], reportgen.load(case).texts[0].name) == (42, "översikt")
