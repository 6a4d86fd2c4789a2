"""What a case says about the decision itself. The result carries these on unchanged."""

import re
import textwrap
from datetime import date
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, ValidatorFunctionWrapHandler, WrapValidator

from reportgen.model.values import Day, FrozenDict, Language, Map, Model, Names, Text, language_code, read_day
from reportgen.reading.grid import HiddenRows, tidy

Kind = Literal["decision", "consultation", "annex", "report", "factsheet", "summary"]
KINDS: tuple[Kind, ...] = get_args(Kind)
# Stands for a language where the summary has them all side by side.
MULTILINGUAL = "multilingual"
_UNQUOTED = BeforeValidator(lambda raw: int(raw) if isinstance(raw, str) and raw.isdecimal() else raw)
Year = Annotated[StrictInt, Field(ge=1900, le=2199), _UNQUOTED]
_UNIQUE = AfterValidator(lambda names: tuple(dict.fromkeys(names)))


def _in_force(raw: object) -> object:
    return raw if raw == "immediately" else read_day(raw)


InForce = Annotated[date | Literal["immediately"], BeforeValidator(_in_force)]


def _with_layout(typed: str) -> str:
    def tidied(line: str) -> str:
        indent = " " * (len(line) - len(line.lstrip(" ")))
        return indent + tidy(line) + "  " * line.endswith("  ") if tidy(line) else ""

    return re.sub(r" +(?=\n\n)", "", "\n".join(map(tidied, textwrap.dedent(typed.expandtabs(4)).split("\n")))).strip()


def _markdown(raw: object, as_text: ValidatorFunctionWrapHandler) -> object:
    """A text that keeps its indents and the two spaces of a line break."""
    text = as_text(raw)
    if isinstance(raw, dict):
        return FrozenDict({language_code(code): _with_layout(version) for code, version in raw.items()})
    return _with_layout(raw) if isinstance(raw, str) else text


Markdown = Annotated[Text, WrapValidator(_markdown)]


class Signatory(Model):
    name: str | None = None
    title: Text | None = None


class EarlierDecision(Model):
    title: Text
    date: Day | None = None


class Notification(Model):
    body: Literal["ESA", "Commission"]
    date: Day
    answered: Day | None = None
    outcome: Text | None = None


class Decision(Model):
    authority: Text
    short_name: Text | None = Field(None, description="What sentences call the authority.")
    year: Year
    languages: Annotated[tuple[Language, ...], _UNIQUE] = Field(
        ("en",), min_length=1, description="The first is authoritative."
    )
    kinds: Annotated[tuple[Kind, ...], _UNIQUE] = Field(("decision",), min_length=1)
    title: Text | None = None
    subject: Text | None = Field(None, description="What the rate applies to.")
    author: Text | None = Field(None, description="Who writes the expert's report.")
    notice: Text | None = Field(None, description="A note on the face of every document.")
    date: Day | None = None
    reference: str | None = None
    background: Text | None = None
    legal_basis: Text | None = None
    consequences: Text | None = None
    update: Text | None = Field(None, description="When the rate is calculated anew.")
    appeal: Text | None = None
    in_force: InForce | None = None
    applies_from: Day | None = None
    applies_to: Day | None = None
    replaces: tuple[EarlierDecision, ...] = ()
    notification: Notification | None = None
    signatories: tuple[Signatory, ...] = ()
    references: tuple[Text, ...] = ()
    jurisdiction: Literal["NO", "SE", "IS"] | None = Field(
        None, description="Chooses that country's outline, and turns on the checks of completeness and reasons."
    )
    parties: tuple[Text, ...] = ()
    recipients: tuple[Text, ...] = ()
    copies: tuple[Text, ...] = ()
    case_officer: Text | None = Field(None, description="Who prepared or presented the case.")
    contact: Text | None = None
    under: Text | None = Field(None, description="The power that the ruling cites.")
    appeal_to: Text | None = None
    appeal_via: Text | None = Field(None, description="To whom an appeal is sent.")
    appeal_weeks: Annotated[StrictInt, Field(ge=1, le=52)] | None = None
    appeal_from: Text | None = Field(None, description="From when the time for an appeal runs.")
    appeal_under: Text | None = Field(None, description="The provision that gives the right of appeal.")


class Response(Model):
    respondent: Text
    comment: Markdown = Field(description="Its live figures are those of the frozen draft.")
    assessment: Markdown | None = None
    change: Markdown | None = Field(None, description="What the response changed.")
    topic: Text | None = Field(None, description="The heading under which it stands. By default its parameter's.")
    parameter: str | None = Field(None, description="The quantity or working that it concerns.")


class ResponsesFile(Model):
    """A spreadsheet with one response in each row."""

    file: str
    sheet: str | None = None
    encoding: str | None = None
    hidden_rows: HiddenRows | None = Field(None, description="Whether the rows that a workbook hides count.")
    columns: Map[str] = Field({}, description="What a header means, where it is not recognised.")
    hide: Names = Field((), description="Columns to leave out.")


_BY_NAME = BeforeValidator(
    lambda raw: {"file": raw} if isinstance(raw, str) else raw, json_schema_input_type=ResponsesFile | str
)


class Consultation(Model):
    date: Day | None = None
    deadline: Day | None = None
    respond_to: Text | None = Field(None, description="The address to which responses go.")
    publication: Text | None = Field(None, description="The notice on publishing the responses.")
    questions: tuple[Text, ...] = ()
    responses: tuple[Response, ...] = ()
    responses_file: Annotated[ResponsesFile, _BY_NAME] | None = None
    draft_of: str | None = Field(None, description="Accepts a draft of another year, authority or subject.")
