"""What the files of named tables and series hold that their author may not know of."""

from collections.abc import Iterator

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.named.columns import find_column
from reportgen.case.tables import quoted
from reportgen.findings import Finding
from reportgen.reading.window import cut, hidden_remark, provisional_remark
from reportgen.review.files import COMMENT_CELL, COMMENT_HEADER, doubtful_rows


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for name in case.library.read_tables:
        yield from doubtful_rows(case.library.read_tables[name].doubtful, f"under [tables.{name}]")
        yield from _comments(case, result, name)
    for name in case.library.read_series:
        yield from _observations(case, name)
    for kind, named in ("tables", case.spec.tables), ("series", case.spec.series):
        for name, keys in named.items():
            if keys.file and not keys.source:
                message, remedy = f"[{kind}.{name}] has no source.", 'Add source = "..." to it.'
                yield Finding("missing-source", case.places(kind, name), name, message, remedy)


def _comments(case: Case, result: Result, name: str) -> Iterator[Finding]:
    keys, read, published = case.spec.tables[name], case.library.read_tables[name], result.tables[name].columns
    for key, column in published.items() if not keys.show else ():
        if key not in read.columns or column.label or column.licensed:
            continue
        cells = [cell for cell in column.cells if isinstance(cell, str)]
        is_commentary = COMMENT_HEADER.search(column.header) or any(map(COMMENT_CELL.fullmatch, cells))
        if key in read.hidden or (cells and is_commentary):
            cause = "is hidden in the workbook" if key in read.hidden else "seems to hold comments"
            message = f'The column "{column.header}" {cause}, and would be published in the workbook and the result.'
            own = column.header if find_column(published, column.header) == key else key
            remedy = f"Add hide = [{quoted(own)}] under [tables.{name}]. To publish it, list it in show."
            yield Finding("comment-column", str(keys.file), column.header, message, remedy)


def _observations(case: Case, name: str) -> Iterator[Finding]:
    series = case.library.read_series[name]
    window, file = cut(series, *case.spec.series[name].window), series.file
    for remark in window.gaps:
        yield Finding("series-gap", file, file, remark, "Download the series again, or accept this.")
    provisional, hidden = (
        [day for day in days if window.start <= day <= window.end] for days in (series.provisional, series.hidden)
    )
    if provisional:
        remedy = "End the window earlier, download the final values, or accept this."
        yield Finding("provisional-data", file, file, provisional_remark(series.name, provisional), remedy)
    if hidden:
        remedy = f'Add hidden_rows = "skip" or hidden_rows = "count" under [series.{name}].'
        yield Finding("hidden-row", file, file, hidden_remark(series.name, hidden), remedy)
