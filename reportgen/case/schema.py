"""The whole of `case.toml`, format 1."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, field_validator, model_validator

from reportgen import limits
from reportgen.case.definitions import Decimals, Definition, KeyPath
from reportgen.case.facts import Consultation, Decision, Kind, Year
from reportgen.case.peer_schema import Comparison, Peers
from reportgen.errors import suggestion
from reportgen.findings import CODES
from reportgen.model.expression import Expression
from reportgen.model.formulas import Compounding, Form, Relevering, Terms, formulas_for
from reportgen.model.quantities import HEADLINES, QUANTITIES, Unit, unit_of, without_premium
from reportgen.model.values import Figure, FrozenDict, Language, Map, Model, Names, Text

BASE, MEAN = "base", "mean"
TermTable = Annotated[dict[Language, Map[str]], AfterValidator(FrozenDict)]


class Method(Model):
    relevering: Relevering = "miller"
    compounding: Compounding = "fisher"
    form: Form = Field("weighted", description="The form in which the WACC is calculated and printed.")
    combine: Literal["mean"] | None = None
    headline: str = Field("wacc_pre_tax", json_schema_extra={"enum": list(HEADLINES)})
    decimals: Decimals | None = Field(None, description="The decimals of the headline rate.")
    scenario: str | None = Field(None, description="The one scenario that sets the rate.")

    @field_validator("relevering", "compounding", "form", "combine", "headline", mode="before")
    @classmethod
    def _in_any_case(cls, raw: object) -> object:
        return raw.lower() if isinstance(raw, str) else raw


class Scenario(Model):
    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Definition]

    label: Text | None = None
    terms: Terms = "nominal"

    @property
    def parameters(self) -> dict[str, Definition]:
        return dict(self.__pydantic_extra__)


class Axis(Model):
    parameter: str
    values: tuple[Figure, ...] = Field(min_length=1, max_length=limits.AXIS_VALUES)


class Sensitivity(Model):
    steps: Map[Figure] = Field({}, description="How far the one-way table moves a parameter each way.")
    axes: tuple[Axis, ...] = Field((), max_length=len(QUANTITIES), description="One-way tables over chosen values.")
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
    label: Text | None = None
    source: Text | None = None


class Previous(Model):
    case: str = Field(description="Last time's case folder, or its stored result.")
    scenario: str | None = Field(None, description="Its scenario to compare with, where that is not clear.")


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


class Output(Model):
    theme: str | None = Field(None, description="A folder with a theme.toml.")
    derivation: bool = Field(False, description="Add an appendix that derives the rate step by step.")
    licensed_data: bool = Field(False, description="Export prices, returns and licensed series.")


class CaseFile(Model):
    """A reportgen case."""

    format: Literal[1]
    decision: Decision
    consultation: Consultation = Field(default_factory=Consultation)
    method: Method = Field(default_factory=Method)
    peers: Peers | None = None
    parameters: Map[Definition] = {}
    workings: Map[Definition] = Field({}, max_length=limits.PARTS, description="Figures for the text alone.")
    scenarios: Map[Scenario] = Field({}, max_length=limits.SCENARIOS)
    sensitivity: Sensitivity = Field(default_factory=Sensitivity)
    previous: Previous | None = None
    history: tuple[EarlierRate, ...] = Field((), max_length=limits.PARTS)
    comparisons: tuple[Comparison, ...] = Field((), max_length=20)
    sections: Sections = Field(default_factory=Sections)
    terms: TermTable = Field({}, description="Words to replace in the standard text, by language.")
    check: Check = Field(default_factory=Check)
    output: Output = Field(default_factory=Output)

    def every_scenario(self) -> dict[str, Scenario]:
        return dict(self.scenarios) or {BASE: Scenario.model_validate({})}

    def definitions(self, scenario: str) -> dict[str, Definition]:
        """What holds in one scenario. `{ round = 2 }` there means: derive by the formula, then round."""
        return {**self.parameters, **self.every_scenario()[scenario].parameters}

    def headline(self, scenario: str) -> str:
        """A scenario in real terms is never deflated again, and a premium may be for some scenarios only."""
        name, scenarios = self.method.headline, self.every_scenario()
        having = [key for key in scenarios if "wacc_premium" in self.definitions(key)]
        if having and scenario not in having and not self.method.combine:
            name = without_premium(name)
        return name.removeprefix("real_") if scenarios[scenario].terms == "real" else name

    def formulas(self, scenario: str) -> dict[str, Expression]:
        method, terms = self.method, self.every_scenario()[scenario].terms
        defined = [name for name, each in self.definitions(scenario).items() if each.method or each.round is not None]
        return formulas_for(method.relevering, method.compounding, method.form, terms, defined)

    def every_definition(self) -> Iterator[tuple[KeyPath, str, Definition]]:
        """Each definition of a known quantity, with its place in the file."""
        tables: dict[KeyPath, Any] = {("scenarios", name): each.parameters for name, each in self.scenarios.items()}
        for path, table in {("parameters",): self.parameters, **tables}.items():
            yield from (((*path, name), name, each) for name, each in table.items() if name in QUANTITIES)

    def every_part(self) -> Iterator[tuple[KeyPath, str, Definition, Unit]]:
        """Each definition of a parameter or a working, and each part of one, with its name and unit."""
        whole = [(path, name, each, unit_of(name)) for path, name, each in self.every_definition()]
        whole += [(("workings", name), name, each, each.working_unit) for name, each in self.workings.items()]
        for path, name, definition, unit in whole:
            yield from ((keys, name, part, part_unit) for keys, part, part_unit in definition.walk(unit, path))
