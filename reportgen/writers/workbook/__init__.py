"""A workbook in which a regulated company can redo the calculation. Its formulas come from the result's own."""

import io
from collections.abc import Sequence

import xlsxwriter

from reportgen.calculation.result import Result
from reportgen.document.exhibits.chart import DataChart
from reportgen.document.view import View
from reportgen.errors import Problems
from reportgen.language.language import Language, plain
from reportgen.writers.dating import issue_date
from reportgen.writers.workbook.calculation import CalculationSheet
from reportgen.writers.workbook.inputs import Inputs
from reportgen.writers.workbook.named_data import ChartSheet, write_tables
from reportgen.writers.workbook.peers import PeerSheet
from reportgen.writers.workbook.sensitivity import SensitivitySheet
from reportgen.writers.workbook.series import SeriesSheet
from reportgen.writers.workbook.sheet import Book
from reportgen.writers.workbook.what_if import WhatIf


def write_xlsx(result: Result, language: Language, accent: str, charts: Sequence[DataChart] = ()) -> bytes:
    view, say, written = View(result, language, Problems()), language.say, io.BytesIO()
    with xlsxwriter.Workbook(written, {"in_memory": True}) as workbook:
        title = view.title + f" {result.decision.year}"
        authority = language.name(result.decision.authority)
        workbook.set_properties({"title": plain(title), "author": plain(authority), "created": issue_date(result)})
        book = Book(workbook, accent)
        has_series = SeriesSheet.is_needed(result)
        calculation, given = CalculationSheet(book.sheet(say("Calculation")), view), book.sheet(say("Inputs"))
        peer_sheet = book.sheet(say("Peer group")) if result.peers else None
        series = SeriesSheet(book.sheet(say("Time series")), view) if has_series else None
        peers = PeerSheet(peer_sheet, view) if peer_sheet else None
        inputs = Inputs(given, view, calculation.cells, peers, series)
        if peers:
            peers.write(inputs.constants(), series)
        calculation.write(inputs.cells)
        analyses = book.sheet(say("Sensitivity"))
        SensitivitySheet(analyses, view, WhatIf(analyses, view.selection.graph, calculation.cells, inputs)).write()
        if charts:
            ChartSheet(book.sheet(say("Figures")), view).write(charts)
        write_tables(book, view)
        for each in result.series.values() if series else ():
            assert series
            series.named(each)
    view.problems.raise_any()
    return written.getvalue()
