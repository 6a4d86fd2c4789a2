"""What the case's files hold that its author may not know of."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from reportgen import resources
from reportgen.calculation.comparison import own_rows
from reportgen.calculation.records import Column
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.peers import derived_columns, needed_columns
from reportgen.case.tables import FigureTable, quoted
from reportgen.case.texts import is_readme
from reportgen.findings import Finding
from reportgen.model.quantities import PEER_TEXTS
from reportgen.model.values import language_code
from reportgen.reading.table import DoubtfulRow
from reportgen.reading.window import hidden_remark, provisional_remark

COMMENT_HEADER = re.compile(
    r"comment|komm?entar|\bkomm\b|\bnot(es?|er|at\w*|ering\w*)?\b|remark|merknad|bemerk|anmerk|anmärk|\banm\b|anteckn|"
    r"athugasemd|\baths\b|minnis|skýring|\bintern(al|t|e|a)?\b|innanhúss|\bto.?do\b|\bmemo\b|confidential|konfiden|trúnað",
    re.IGNORECASE,
)
# A question, an exclamation, a reminder or a whole sentence.
COMMENT_CELL = re.compile(r".*(\w[?!]|\b(TODO|TBD|FIXME|NB:)).*|(\S+ ){7,}\S+")
_TEXT_ENDINGS = frozenset("md markdown mdown mkd txt text doc docx odt rtf pages htm html".split())
_TEXT_FOLDER = re.compile(r"te(x|ks)t(s|e|er|ar|i)?|sections?", re.IGNORECASE)
_KEPT_ASIDE = re.compile(r"\..*|.*(old|archive|arkiv|backup|gam(mel|le|la|mal)|eldri|notes|drafts?|utkast).*", re.I)


def findings(case: Case, result: Result) -> Iterator[Finding]:
    for table, comparison in zip(case.comparisons, result.comparisons, strict=True):
        yield from doubtful_rows(table.doubtful, "in its [[comparisons]]")
        for row in own_rows(table, result.decision):
            message = f'"{row.name}" is the authority itself, so it is left out of the other authorities.'
            remedy = f"Add skip_rows = [{quoted(row.name)}] in its [[comparisons]]. Earlier rates go in [[history]]."
            yield Finding("own-row", row.place, row.name, message, remedy)
        yield from _comments(table, comparison.columns, set(), "in its [[comparisons]]")
    if case.peers and result.peers:
        excluded = {peer.name for peer in result.peers.members if peer.excluded}
        yield from (
            each for each in doubtful_rows(case.peers.doubtful, "under [peers]") if each.subject not in excluded
        )
        needed = needed_columns(case.spec, case.peers, derived_columns(case.spec, case.peers))
        yield from _comments(case.peers, result.peers.columns, needed, "under [peers]")
    yield from _series(result)
    yield from _stray_texts(case)


def doubtful_rows(rows: Iterable[DoubtfulRow], where: str) -> Iterator[Finding]:
    for row in rows:
        choice = f"Add skip_rows = [{quoted(row.name)}] or count_rows = [{quoted(row.name)}] {where}."
        fate = "It is counted." if row.counts else "It is left out."
        if row.is_hidden:
            remedy = f'{choice} For all hidden rows, add hidden_rows = "skip" or hidden_rows = "count".'
            yield Finding("hidden-row", row.place, row.name, f"{row.name} is in a hidden row. {fate}", remedy)
        if row.reason:
            message = f'"{row.name}" may be a statistic, since {row.reason}. {fate}'
            yield Finding("statistics-row", row.place, row.name, message, choice)


def _comments(table: FigureTable, published: dict[str, Column], needed: set[str], where: str) -> Iterator[Finding]:
    for key, heading in table.headings.items():
        column = published.get(key)
        if not column or column.shown is not None or column.label or key in needed:
            continue
        cells = [row.texts[key] for row in table.rows if key in row.texts]
        if heading.is_hidden_in_file:
            cause = "is hidden in the workbook"
        elif (
            key not in PEER_TEXTS
            and cells
            and (COMMENT_HEADER.search(heading.header) or any(map(COMMENT_CELL.fullmatch, cells)))
        ):
            cause = "seems to hold comments"
        else:
            continue
        message = f'The column "{heading.header}" {cause}, and would be published in the documents and the workbook.'
        remedy = f"Add hide = [{quoted(heading.header)}] {where}. To publish it, list it in show."
        yield Finding("comment-column", table.file, heading.header, message, remedy)


def _series(result: Result) -> Iterator[Finding]:
    for record in (quantity.series for quantity in result.every_quantity() if quantity.series):
        file = record.files[0].file
        if record.provisional:
            remedy = "End the window earlier, download the final values, or accept this."
            yield Finding("provisional-data", file, file, provisional_remark(record.name, record.provisional), remedy)
        if record.hidden:
            remedy = 'Add hidden_rows = "skip" or hidden_rows = "count" beside series.'
            yield Finding("hidden-row", file, file, hidden_remark(record.name, record.hidden), remedy)


def _stray_texts(case: Case) -> Iterator[Finding]:
    folder, loaded = case.folder, {(text.name, text.language) for text in case.texts}
    in_use = {*(text.file for text in case.texts), *case.checksums}
    sections = {path.stem for path in (resources.TEMPLATES / "sections").glob("*.html")} | set(case.spec.records)
    sections = {name.replace("_", "-") for name in sections}
    for file in dict.fromkeys(name for pattern in ("*", "*/*", "text/**/*") for name in folder.names(pattern)):
        path = PurePosixPath(file)
        top = path.parts[0] if path.parent.name else ""
        if file in in_use or is_readme(file) or any(map(_KEPT_ASIDE.fullmatch, path.parent.parts)):
            continue
        if top and (folder.root / top / "case.toml").is_file():
            continue
        name, *rest = path.name.lower().split(".")
        endings = [each for each in rest if each in _TEXT_ENDINGS]
        codes = [language_code(each) for each in rest if each not in endings and re.fullmatch("[a-z]{2,3}", each)]
        language = next((code for code in codes if code in case.theme.languages), None)
        if suffix := re.fullmatch(rf"(.+)[-_ ]({'|'.join(case.theme.languages)})", name):
            name, language = suffix[1], language or suffix[2]
        is_text = bool(rest) and (rest[-1] in _TEXT_ENDINGS or (len(rest[-1]) <= 3 and codes[-1:] == [language]))
        is_section = name.replace("_", "-").replace(" ", "-") in sections
        is_markdown = bool({"md", "markdown"} & set(endings))
        if _TEXT_FOLDER.fullmatch(top):
            is_meant = bool(language) or is_section or is_markdown
        else:  # a source or last year's document may well be called method.docx
            is_meant = (is_section and (bool(language) or is_markdown)) or (not top and bool(language) and is_markdown)
        language = language or case.spec.decision.languages[0]
        # The Word file that a text was pasted from may lie beside it.
        if is_text and is_meant and (is_markdown or (name, language) not in loaded):
            wanted = f"text/{name.replace(' ', '-')}.{language}.md"
            remedy = f"Move it to {wanted}." if is_markdown else f"Save its text as plain text in {wanted}."
            if (name, language) in loaded:
                remedy = f"{wanted} is the one in use. Keep only that."
            yield Finding("stray-text", file, file, "This text is in no document.", remedy)
