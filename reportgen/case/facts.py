"""What a case says about the decision itself. The result carries these on unchanged."""

from datetime import date
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt

from reportgen.model.values import Day, Language, Model, Text, read_day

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
    comment: Text
    assessment: Text | None = None
    change: Text | None = Field(None, description="What the response changed.")


class Consultation(Model):
    date: Day | None = None
    deadline: Day | None = None
    respond_to: Text | None = Field(None, description="The address to which responses go.")
    publication: Text | None = Field(None, description="The notice on publishing the responses.")
    questions: tuple[Text, ...] = ()
    responses: tuple[Response, ...] = ()
