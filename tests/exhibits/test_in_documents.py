"""Exhibits of named data in each format, and what must stay out of them."""

import json
import re
import zipfile
from decimal import Decimal

import openpyxl
import pytest

import reportgen
from reportgen.calculation.result import Result
from tests.exhibits.named_cases import BONDS, FILES, SERIES, TABLE
from tests.support import ROOT, built, convert, document, lines_of, needs_pango, pdf_pages, refusal_of

PIVOT = '[tables.wide]\nfrom = "bonds"\npivot = { rows = "company", columns = "year", values = "spread" }\n'
EVERY_KIND = [
    'table("wide", highlight="Alpha")',
    'chart("bars", "bonds", values="spread", reference="mean")',
    'chart("lines", ["short", "long"], reference=risk_free_rate)',
    'chart("scatter", "bonds", x="government", y="spread")',
]


@pytest.fixture
def showing(make_case):
    def make(*calls, keys=TABLE + PIVOT + SERIES, files=FILES, **settings):
        text = "".join(f"{{{{ {call} }}}}\n\n" for call in calls)
        return make_case(keys, {**files, "text/background.en.md": text}, **settings)

    return make


def cells_of(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]


def test_exhibits_have_a_number_a_caption_a_source_and_alt_text(showing):
    lines = lines_of(document(showing(*EVERY_KIND)))
    captions = [re.sub(r" \d+", "", line, count=1) for line in lines if re.match(r"(Table|Figure) \d+ [A-Z]", line)]
    assert {
        "Table Spread by company, 2024–2025",
        "Figure Spread by company, 2024–2025",
        "Figure Key figures over time, 2021–2025",
    } <= set(captions)
    assert {"Company | 2024 | 2025", "Alpha | 1.40% | 1.00%", "Charlie | – | 3.50%"} <= set(lines)
    assert "[Spread: from 1.00% (Alpha, BBB+, 2025) to 3.50% (Charlie, A, 2025). Mean 2.10%.]" in lines
    assert "Source: Bank S; Bank L." in lines


def test_numbers_names_and_dates_follow_the_language(showing):
    keys = TABLE + 'names = { Alpha = { en = "Alpha", nb = "Alfa" } }\n' + SERIES
    keys += '[tables.t]\nfrom = "bonds"\npivot = { rows = "company", columns = "government", values = "spread" }'
    lines = lines_of(document(showing('table("t")', 'table("short")', keys=keys), language="nb"))
    assert {"Selskap | 2,5 % | 3,0 %", "Alfa | 1,40 % | 1,00 %", "januar 2021 | 1,00 %"} <= set(lines)


def test_a_text_quotes_a_cell_and_a_statistic(showing):
    case = showing('cell("wide", "Bravo", 2024) }} and {{ statistic("bonds", "spread", "median")')
    assert "2.60% and 2.00%" in lines_of(document(case))


def test_a_summary_of_some_columns(showing):
    case = showing(
        'table("bonds", columns=["company", "yield", "spread"])', keys=TABLE + 'summary = "sum"\nsummary_of = "spread"'
    )
    assert "Sum | | 10.50%" in lines_of(document(case))


def test_one_scenario_less_another(showing):
    keys = '[scenarios.low]\nrisk_free_rate = "2 %"\n[scenarios.high]\nrisk_free_rate = "3.5 %"'
    lines = lines_of(document(showing('table("difference", "high", "low")', keys=keys)))
    # 1.5 × (0.6 / 0.8 + 0.4) = 1.725, between 5.90 and 7.625.
    assert "WACC before tax | 7.63% | 5.90% | +1.73" in lines


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ('table("bond")', 'Did you mean "bonds"'),
        ('table("bonds", columns="sprad")', 'Did you mean "spread"'),
        ('table("bonds", highlight="Alfa")', 'Did you mean "Alpha"'),
        ('table("bonds", transpose="yes")', "transpose=true"),
        ('table("bonds", colour="red")', "They take: name"),
        ('table("difference")', "scenario"),
        ('table("beta-runs")', "no data"),
        ("table([])", "table or series"),
        ('chart("bars")', "table or series"),
        ('chart("bars", "bonds", values="company")', "one figure in each cell"),
        ('chart("bars", "bonds", values="spread", reference=equity_beta)', "same unit"),
        ('chart("bars", "bonds", title=rate)', "a title is one text"),
        ('chart("lines", "bonds", values="spread")', 'by="..."'),
        ('chart("lines", "short", by="year")', "no effect"),
        ('chart("scatter", "bonds", x="spread")', "each axis"),
        ('chart("comparison", gearing)', "no comparison"),
        ('cell("bonds", "Alpha", "spread")', "2 rows"),
        ('cell("wide", "Charlie", 2024)', "empty"),
        ('cell("bonds", "Alpha")', "table, row, column"),
        ('statistic("bonds", "spread", "avg")', "no statistic"),
    ],
)
def test_a_mistake_in_a_call(showing, call, words):
    message = refusal_of(document, showing(call))
    assert words in message and "text/background.en.md:1" in message


@needs_pango
def test_exhibits_reach_every_format_and_text_stays_text(showing, tmp_path):
    name = "=1+1 <b>&{{ rate }} $x$"
    case = showing(*EVERY_KIND, files=FILES | {"bonds.csv": BONDS.replace("Charlie", name)})
    pdf, page, word, book = (built(case, each, tmp_path / "out") for each in ("pdf", "html", "docx", "xlsx"))
    assert name in " ".join(pdf_pages(pdf))
    assert "&lt;b&gt;&amp;{{ rate }}" in page.read_text("utf-8") and "<b>&" not in page.read_text("utf-8")
    body = zipfile.ZipFile(word).read("word/document.xml").decode()
    assert "=1+1 &lt;b&gt;&amp;{{ rate }}" in body and 'descr="Short: from 1.00%' in body
    assert {cell.data_type for cell in cells_of(book) if cell.value == name} == {"s"}
    assert sum(each.startswith("xl/charts/chart") for each in zipfile.ZipFile(book).namelist()) == 3


def test_the_workbook_s_formulas_give_our_figures(showing, tmp_path):
    keys = TABLE + 'summary = "median"\ncorrelation_with = "government"\n'
    keys += '[tables.doubled]\nfrom = "bonds"\nformulas = { yield = "yield * 2" }\n'
    case = showing(keys=keys, debt_premium='{ table = "bonds", column = "spread" }')
    (path,) = convert([built(case, "xlsx", tmp_path / "out")], "xlsx", tmp_path / "again")
    book = openpyxl.load_workbook(path, data_only=True)
    spreads = [0.01, 0.014, 0.02, 0.026, 0.035]
    # The covariance with 3, 2.5, 3, 2.5, 3 is 0.1, and the sums of squares are 3.92 and 0.3.
    assert [cell.value for cell in book["bonds"]["F"][3:]] == pytest.approx([*spreads, 0.02, 0.1 / (3.92 * 0.3) ** 0.5])
    assert [cell.value for cell in book["doubled"]["F"][3:]] == pytest.approx(spreads)


def test_licensed_data_stays_out_of_the_result_and_the_workbook(showing, tmp_path):
    keys = f"""{TABLE}licensed = true
        {PIVOT}
        [tables.top]
        from = "bonds"
        group = "year"
        statistics = {{ yield = "highest" }}
        [tables.again]
        file = "./bonds.csv"
        {SERIES}licensed = true
        [series.slope]
        label = "Slope"
        spread = ["long", "short"]
        [tables.rates]
        series = ["short", "slope"]
        """
    files = {"bonds.csv": BONDS.replace("6.5", "6.5731"), "yields.csv": FILES["yields.csv"].replace("3.18", "3.1873")}
    case = showing(*EVERY_KIND, keys=keys, files=files, debt_premium='{ table = "bonds", column = "spread" }')
    stored, book = (built(case, each, tmp_path / "out") for each in ("json", "xlsx"))
    published = stored.read_text("utf-8") + " ".join(str(cell.value).replace(".", "") for cell in cells_of(book))
    assert re.findall(r"6\.?573|3\.?573|3\.?1873|1\.?5973", published) == []
    assert "Charlie | – | 3.57%" in lines_of(document(case))


def test_a_stored_result_opens_again(showing, make_case, tmp_path):
    lists = '[tables.lists]\nfrom = "bonds"\ngroup = "year"\nstatistics = { company = "list", spread = "list" }\n'
    keys = TABLE + PIVOT + lists + SERIES + '[tables.rates]\nseries = ["short", "long"]'
    case = showing(keys=keys, debt_premium='{ table = "bonds", column = "spread" }')
    stored, result = built(case, "json", tmp_path / "out").read_text("utf-8"), reportgen.calculate(case)
    again = Result.model_validate(json.loads(stored))
    assert (again.tables, again.series) == (result.tables, result.series)
    later = make_case('[previous]\ncase = "old.json"', {"old.json": stored}, name="later", year=2027)
    assert reportgen.calculate(later).analyses["base"].change.quantities["debt_premium"].old == Decimal("2.1")


def test_the_manual_s_examples(make_case):
    page = (ROOT / "docs/exhibits.md").read_text("utf-8")
    keys, text = (re.findall(rf"```{kind}\n(.*?)```", page, re.DOTALL) for kind in ("toml", "markdown"))
    files = {
        "bonds.csv": re.sub(r"BBB[+-]", "BBB", BONDS),
        "yields.csv": FILES["yields.csv"].replace("Short,Long", "5 years,10 years"),
        "text/background.en.md": text[0],
    }
    case = make_case("".join(each for each in keys if "[betas." not in each), files, debt_premium=None)
    assert "The median is 2.00%, and Alpha pays 1.00%." in lines_of(document(case))
