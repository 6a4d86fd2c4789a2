"""The responses to a consultation: those in `case.toml`, and then those in a spreadsheet."""

import json
import re
from collections.abc import Iterator
from functools import cache

from reportgen import limits
from reportgen.case.draft import drafted_records
from reportgen.case.facts import Response, ResponsesFile
from reportgen.case.folder import Folder
from reportgen.case.headers import header_key, meaning_of
from reportgen.case.schema import CaseFile
from reportgen.case.toml_file import Places
from reportgen.errors import Problems, refusal, suggestion
from reportgen.model.record import Record
from reportgen.model.values import language_code
from reportgen.patterns import deferred
from reportgen.reading.grid import Grid, Settings, Uncalculated, Wrapped, name_key, tidy
from reportgen.reading.prose_table import read_prose_table

_HEADERS = {
    "respondent": "respondent, respondents, name, party, organisation, høringsinstans, avsender, navn, "
    "remissinstans, avsändare, namn, umsagnaraðili, sendandi, nafn",
    "comment": "comment, comments, høringssvar, innspill, merknad, kommentar, synpunkt, synpunkter, "
    "yttrande, umsögn, athugasemd, athugasemdir",
    "assessment": "assessment, our assessment, vurdering, vår vurdering, bedömning, vår bedömning, afstaða, mat",
    "change": "change, outcome, endring, utfall, ändring, breyting, niðurstaða",
    "topic": "topic, subject, theme, tema, emne, ämne, efni",
    "parameter": "parameter, parametre, breyta, forsenda",
}
_MEANINGS = {header_key(word): key for key, words in _HEADERS.items() for word in words.split(", ")}
_RUNNING_NUMBER = ("no", "nr", "#", "id")
_IN_LANGUAGE = deferred(r"(.+?)[ ._(-]+([a-z]{2})\)?", re.IGNORECASE)
_MARKDOWN = ("comment", "assessment", "change")
_LIST_ITEM = deferred(r"\s*([-*+]|\d{1,9}[.)]|\(?[a-z]\)) ")
_FENCE = deferred(r"```|\$\$")
# The key that a column gives, and its language where the header names one.
Meaning = tuple[str, str | None]


def load_responses(
    spec: CaseFile, folder: Folder, languages: list[str], places: Places, problems: Problems
) -> tuple[CaseFile, dict[str, str]]:
    """The case with all its responses, and the place of each text that came from the spreadsheet."""
    consultation, text_places = spec.consultation, {}
    responses = list(consultation.responses)
    # A response may concern a working that has been dropped since.
    needs_draft = consultation.responses_file or any(each.parameter not in (None, *spec.records) for each in responses)
    records = {**(drafted_records(folder) if needs_draft else {}), **spec.records}
    for index, response in enumerate(responses):
        if response.parameter and response.parameter not in records:
            problems.add(places("consultation", "responses", index, "parameter"), _unknown(response.parameter, records))
    if source := consultation.responses_file:
        with problems.gathering():
            sheet = _Sheet(spec, records, source, languages, problems)
            responses += sheet.read(folder.read(source.file, places("consultation", "responses_file")))
            text_places = sheet.places
    if len(responses) > limits.RESPONSES:
        problems.add(places("consultation"), f"over the limit of {limits.RESPONSES} responses. Join those that agree.")
    update = {"consultation": consultation.model_copy(update={"responses": tuple(responses)})}
    return spec.model_copy(update=update), text_places


def _unknown(name: str, records: dict[str, Record]) -> str:
    return f'there is no parameter "{name}". {suggestion(name, records)} Anything else is a topic.'


class _Sheet:
    def __init__(
        self,
        spec: CaseFile,
        records: dict[str, Record],
        source: ResponsesFile,
        languages: list[str],
        problems: Problems,
    ) -> None:
        self._records = records
        self._spec, self._source, self._languages, self._problems = spec, source, languages, problems
        self._stated = {name_key(header): meaning for header, meaning in source.columns.items()}
        self._hidden = set(map(name_key, source.hide))
        self._meaning = cache(self._find_meaning)
        self.places: dict[str, str] = {}

    def _find_meaning(self, header: str) -> Meaning | None:
        if name_key(header) in self._hidden:
            return None
        header = self._stated.get(name_key(header), header)
        if key := _MEANINGS.get(header_key(header)):
            return key, None
        found = _IN_LANGUAGE.fullmatch(header)
        if found and (key := _MEANINGS.get(header_key(found[1]))) and language_code(found[2]) in self._languages:
            return key, None if key == "parameter" else language_code(found[2])
        return None

    def _is_header(self, row: tuple[str, ...]) -> bool:
        return {"respondent", "comment"} <= {found[0] for cell in row if (found := self._meaning(cell[:200]))}

    def read(self, content: bytes) -> Iterator[Response]:
        source = self._source
        table = read_prose_table(content, source.file, Settings(source.sheet, source.encoding), self._is_header)
        if not table:
            raise refusal(
                source.file,
                "no header row was found. Start the table with a row such as: respondent, topic, comment, assessment. "
                'To keep your own headers, add columns = { "Who" = "respondent" } to responses_file.',
            )
        grid, top = table
        # A respondent, a topic or an answer that is merged over several rows belongs to each of them.
        grid = grid.filled(each._replace(right=each.left) for each in grid.merges if each.top > top)
        body = [at for at in range(top + 1, len(grid.rows)) if any(grid.rows[at]) and grid.rows[at] != grid.rows[top]]
        columns = self._columns(grid, top, body)
        for at in body[: limits.RESPONSES + 1]:
            with self._problems.gathering():
                if grid.hides_row(at) and not source.hidden_rows:
                    raise refusal(
                        grid.place(at),
                        'the row is hidden. Show it, or add hidden_rows = "skip" or hidden_rows = "count" '
                        "to responses_file.",
                    )
                is_skipped = grid.hides_row(at) and source.hidden_rows == "skip"
                if not is_skipped and any(grid.rows[at][index] for index in columns.values()):
                    yield self._response(grid, top, at, columns)

    def _columns(self, grid: Grid, top: int, body: list[int]) -> dict[Meaning, int]:
        """A column is never guessed at: it may be an answer that must be published, or a note that must not."""
        columns: dict[Meaning, int] = {}
        problems, headers = Problems(), grid.rows[top]
        for index, header in enumerate(headers):
            meaning, named = self._meaning(header[:200]), json.dumps(header, ensure_ascii=False)
            filled = [at for at in body if grid.rows[at][index]]
            if meaning and meaning in columns:
                problems.add(
                    grid.place(top),
                    f'"{headers[columns[meaning]]}" and "{header}" both mean {meaning[0]}. Rename one.',
                )
            elif meaning:
                columns[meaning] = index
            elif filled and not header:
                remedy = "Put a text that holds the separator in quotes." if grid.separator else "Give it one."
                problems.add(grid.place(filled[0]), f"column {index + 1} has no header. {remedy}")
            elif filled and name_key(header) not in self._hidden and header_key(header) not in _RUNNING_NUMBER:
                problems.add(
                    grid.place(top),
                    f"the column {named} is none of {', '.join(_HEADERS)}. In responses_file, write "
                    f'hide = [{named}] to leave it out, or columns = {{ {named} = "assessment" }} to say what it is.',
                )
        problems.raise_any()
        return columns

    def _response(self, grid: Grid, top: int, at: int, columns: dict[Meaning, int]) -> Response:
        found: dict[str, dict[str | None, str]] = {}
        for (key, code), index in columns.items():
            cell, place = grid.rows[at][index], f"{grid.place(at)}, {grid.rows[top][index]}"
            if isinstance(cell, Uncalculated):
                raise refusal(place, "the cell is a formula without a stored value. Open the workbook and save it.")
            if cell.strip("-–— "):
                text = _as_markdown(cell.lines) if key in _MARKDOWN and isinstance(cell, Wrapped) else str(cell)
                found.setdefault(key, {})[code] = self._parameter(text, place) if key == "parameter" else text
                self.places.setdefault(tidy(text), f"{place}:1")
        for key in "respondent", "comment":
            if key not in found:
                raise refusal(grid.place(at), f"the row has no {key}. Fill it in, or delete the row.")
        first = self._spec.decision.languages[0]
        return Response.model_validate(
            {
                key: versions[None] if list(versions) == [None] else {code or first: v for code, v in versions.items()}
                for key, versions in found.items()
            }
        )

    def _parameter(self, typed: str, place: str) -> str:
        """By its name, its label, or what a table's header may call it."""
        records = self._records
        labels = {name: record.label or name for name, record in records.items()}
        known = {
            header_key(version): name
            for name, label in labels.items()
            for version in ([label] if isinstance(label, str) else label.values())
        } | {header_key(name): name for name in records}
        name = known.get(header_key(typed)) or meaning_of(typed)
        if name is None or name not in records:
            raise refusal(place, _unknown(typed, records))
        return name


def _as_markdown(typed: str) -> str:
    """A new line in a cell starts a paragraph, where Markdown would run on. Excel has no lists, so people type •."""
    lines, is_fenced = [""], False
    for line in re.sub(r"(?m)^([ \t]*)[•·▪]\s*", r"\1- ", typed).splitlines():
        is_same_block = any(
            (_LIST_ITEM.match(line) and (_LIST_ITEM.match(lines[-1]) or lines[-1].startswith(" ")), line[:1] == " ")
        ) or (line[:1] in "|>" and line[:1] == lines[-1][:1])
        lines += [line] if is_fenced or is_same_block or not (line and lines[-1]) else ["", line]
        is_fenced ^= len(_FENCE.findall(line)) % 2 == 1
    return "\n".join(lines).strip("\n")
