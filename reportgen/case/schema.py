"""The whole of `case.toml`, format 1."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)

from reportgen import limits
from reportgen.case.beta_schema import Betas
from reportgen.case.facts import Consultation, Decision, Kind, Year
from reportgen.case.named.keys import NamedSeriesKeys, TableKeys
from reportgen.case.peer_schema import Comparison, Peers
from reportgen.case.workings import records_of
from reportgen.errors import suggestion
from reportgen.estimators.definition import Definition
from reportgen.findings import CODES
from reportgen.model.quantities import QUANTITIES
from reportgen.model.record import Compounding, Form, Record, Relevering, Terms
from reportgen.model.units import Unit
from reportgen.model.values import Decimals, Figure, FrozenDict, KeyPath, Language, Map, Model, Names, Text

BASE, MEAN = "base", "mean"
TermTable = Annotated[dict[Language, Map[str]], AfterValidator(FrozenDict)]
_Declined = Annotated[dict[Literal["acc", "dat", "gen"], str], AfterValidator(FrozenDict)]
FormTable = Annotated[dict[Language, Map[_Declined]], AfterValidator(FrozenDict)]


def _headline(raw: Any) -> str | tuple[str, ...]:
    names = raw if isinstance(raw, list | tuple) else [raw]
    if not 0 < len(names) <= limits.HEADLINES or not all(isinstance(name, str) for name in names):
        raise ValueError(f'name a quantity or a list of at most {limits.HEADLINES}, as in headline = "wacc_post_tax".')
    first, *others = dict.fromkeys(name.lower() if name.lower() in QUANTITIES else name for name in names)
    return (first, *others) if others else first


class Method(Model):
    relevering: Relevering = "miller"
    compounding: Compounding = "fisher"
    form: Form = Field("weighted", description="The form in which the WACC is calculated and printed.")
    terms: Terms = Field("nominal", description="Of every scenario that does not name its own.")
    combine: Literal["mean"] | None = None
    headline: Annotated[str | tuple[str, ...], BeforeValidator(_headline)] = Field(
        "wacc_pre_tax", description="Any quantity or working, or a list whose first is the rate."
    )
    decimals: Decimals | None = Field(None, description="The decimals of the headline rate.")
    scenario: str | None = Field(None, description="The one scenario that sets the rate.")

    @field_validator("relevering", "compounding", "form", "terms", "combine", mode="before")
    @classmethod
    def _in_any_case(cls, raw: object) -> object:
        return raw.lower() if isinstance(raw, str) else raw

    @property
    def headlines(self) -> tuple[str, ...]:
        return (self.headline,) if isinstance(self.headline, str) else self.headline

    def choices(self, terms: Terms) -> dict[str, str]:
        """What chooses among the built-in formulas."""
        return {"relevering": self.relevering, "compounding": self.compounding, "form": self.form, "terms": terms}


class ScenarioKeys(Model):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Definition]

    label: Text | None = None
    terms: Terms | None = None

    @property
    def parameters(self) -> dict[str, Definition]:
        return dict(self.__pydantic_extra__)


class Axis(Model):
    parameter: str
    values: tuple[Figure, ...] = Field(min_length=1, max_length=limits.AXIS_VALUES)


class Sensitivity(Model):
    steps: Map[Figure] = Field({}, description="How far the one-way table moves a parameter each way.")
    axes: tuple[Axis, ...] = Field((), max_length=limits.PARTS, description="One-way tables over chosen values.")
    rows: Axis | None = None
    columns: Axis | None = None

    @model_validator(mode="after")
    def _whole_grid(self) -> Self:
        if bool(self.rows) != bool(self.columns) or (
            self.rows and self.columns and self.rows.parameter == self.columns.parameter
        ):
            raise ValueError("a grid needs both rows and columns, with two different parameters.")
        return self


class EarlierRate(Model):
    year: Year
    value: Figure
    basis: Text | None = Field(None, description="Such as real, before tax.")
    label: Text | None = None
    source: Text | None = None


class Previous(Model):
    case: str = Field(description="Last time's case folder, or its stored result.")
    scenario: str | None = Field(None, description="Its scenario for a rate that has no namesake there.")


class Move(Model):
    section: str
    after: str | None = None
    before: str | None = None
    kinds: tuple[Kind, ...] = ()

    @model_validator(mode="after")
    def _one_anchor(self) -> Self:
        if bool(self.after) == bool(self.before):
            raise ValueError('say where it goes with either after = "..." or before = "...".')
        return self


class Sections(Model):
    drop: Names = Field((), description='Section names, or "kind.section" for one kind of document.')
    move: tuple[Move, ...] = ()


def _known_code(code: str) -> str:
    if code not in CODES:
        raise ValueError(f'no finding has the code "{code}". {suggestion(code, CODES)}')
    return code


class Acceptance(Model):
    code: Annotated[str, AfterValidator(_known_code)] = Field(json_schema_extra={"enum": list(CODES)})
    subject: str | None = None
    reason: Text


class Check(Model):
    accept: tuple[Acceptance, ...] = ()
    review: Map[Names] = Field({}, description="What roll has marked, each with last year's words that it holds.")


class Output(Model):
    theme: str | None = Field(None, description="A folder with a theme.toml.")
    derivation: bool = Field(False, description="Add an appendix that derives the rate step by step.")
    licensed_data: bool = Field(False, description="Export prices, returns and licensed series.")


class BetaRunKeys(Betas):
    """What it does not give itself, it takes from [peers.betas]."""

    model_config = ConfigDict(json_schema_extra={"required": []})
    label: Text | None = None


class NamedData(Model):
    tables: Map[TableKeys] = Field({}, max_length=limits.PARTS)
    series: Map[NamedSeriesKeys] = Field({}, max_length=limits.PARTS)


class CaseFile(NamedData):
    """A reportgen case."""

    format: Literal[1]
    decision: Decision
    consultation: Consultation = Field(default_factory=Consultation)
    method: Method = Field(default_factory=Method)
    peers: Peers | None = None
    betas: Map[BetaRunKeys] = Field({}, max_length=limits.BETA_RUNS, description="Further runs of regressions.")
    parameters: Map[Definition] = {}
    workings: Map[Definition] = Field({}, max_length=limits.PARTS, description="The case's own quantities.")
    scenarios: Map[ScenarioKeys] = Field({}, max_length=limits.SCENARIOS)
    sensitivity: Sensitivity = Field(default_factory=Sensitivity)
    previous: Previous | None = None
    history: tuple[EarlierRate, ...] = Field((), max_length=limits.PARTS)
    comparisons: tuple[Comparison, ...] = Field((), max_length=20)
    sections: Sections = Field(default_factory=Sections)
    terms: TermTable = Field({}, description="Words to replace in the standard text, by language.")
    forms: FormTable = Field({}, description="The declined forms of the case's own words, by language.")
    check: Check = Field(default_factory=Check)
    output: Output = Field(default_factory=Output)

    @model_validator(mode="before")
    @classmethod
    def _runs_inherit(cls, raw: Any) -> Any:
        peers, runs = (raw.get(key) if isinstance(raw, dict) else None for key in ("peers", "betas"))
        if not (isinstance(peers, dict) and isinstance(own := peers.get("betas"), dict) and isinstance(runs, dict)):
            return raw

        def inherited(run: dict[str, Any]) -> dict[str, Any]:
            replaced = {"from": ["years"], "years": ["from"], "index": ["index_name"], "series": ["companies"]}
            dropped = {key for given, keys in replaced.items() if given in run for key in keys}
            return {key: value for key, value in own.items() if key not in dropped} | run

        return raw | {"betas": {name: inherited(run) if isinstance(run, dict) else run for name, run in runs.items()}}

    def every_scenario(self) -> dict[str, ScenarioKeys]:
        return dict(self.scenarios) or {BASE: ScenarioKeys.model_construct()}

    def terms_of(self, scenario: str) -> Terms:
        return (self.scenarios[scenario].terms if scenario in self.scenarios else None) or self.method.terms

    @cached_property
    def records(self) -> dict[str, Record]:
        return records_of(self.workings)

    def every_definition(self) -> Iterator[tuple[KeyPath, str, Definition]]:
        """Each definition of a known quantity or working, with its place in the file."""
        tables: dict[KeyPath, Any] = {("scenarios", name): each.parameters for name, each in self.scenarios.items()}
        for path, table in {("parameters",): self.parameters, **tables, ("workings",): self.workings}.items():
            yield from (((*path, name), name, each) for name, each in table.items() if name in self.records)

    def every_part(self) -> Iterator[tuple[KeyPath, str, Definition, Unit]]:
        """Each definition and each part of one, with its name and unit."""
        for path, name, definition in self.every_definition():
            yield from ((keys, name, part, unit) for keys, part, unit in definition.walk(self.records[name].unit, path))
