"""The one structured result from which every document and file is written."""

import json
from typing import Literal

from pydantic import Field, ValidationError
from pydantic.json_schema import SkipJsonSchema

from reportgen.calculation.beta_runs import BetaRun
from reportgen.calculation.records import Analysis, Change, Comparison, HistoricRate, PeerGroup
from reportgen.calculation.scenario import Scenario, counted_in_mean
from reportgen.case.case import StoredResult
from reportgen.case.facts import Consultation, Decision
from reportgen.case.named.records import NamedSeries, NamedTable
from reportgen.case.schema import Method
from reportgen.errors import refusal
from reportgen.estimators.quantity import Quantity
from reportgen.model.nodes import node_of
from reportgen.model.quantities import QUANTITIES
from reportgen.model.record import Record
from reportgen.model.values import Map, Model

FORMAT: Literal[1] = 1


class Result(Model):
    """What reportgen computes from a case. Values are decimal strings, with rates in per cent."""

    format: Literal[1]
    version: str = Field(description="The reportgen that calculated it.")
    inputs: Map[str] = Field(description="The SHA-256 checksum of each input file.")
    overrides: tuple[str, ...] = ()
    decision: Decision
    consultation: Consultation
    method: Method
    records: Map[Record] = Field({}, description="What each quantity is, in the order in which documents list them.")
    scenarios: Map[Scenario]
    spans_scenarios: bool = Field(False, description="The rate is one formula over several scenarios.")
    analyses: Map[Analysis] = Field(description="For each scenario that sets a rate.")
    workings: Map[Quantity] = Field({}, description="The workings that are the same in every scenario.")
    peers: PeerGroup | None = None
    beta_runs: Map[BetaRun] = {}
    tables: Map[NamedTable] = {}
    series: Map[NamedSeries] = {}
    comparisons: tuple[Comparison, ...] = ()
    history: tuple[HistoricRate, ...] = ()
    since_draft: Map[Change] | None = Field(None, description="For each rate that the frozen draft also had.")
    # For the texts that quote it. It has a file of its own.
    draft: SkipJsonSchema["Result | None"] = Field(None, exclude=True)

    @property
    def deciding(self) -> list[Scenario]:
        """The scenarios that set a rate."""
        return [self.scenarios[name] for name in self.analyses]

    @property
    def calculated(self) -> list[Scenario]:
        """The scenarios that are calculated from parameters, which their mean is not."""
        return [each for each in self.scenarios.values() if not each.combines]

    def behind(self, scenario: Scenario) -> list[Scenario]:
        """The scenario itself, or those of which it is the mean."""
        return [self.scenarios[name] for name in scenario.combines] or [scenario]

    def counted_in(self, scenario: Scenario, name: str) -> list[Scenario]:
        """The scenarios behind this one's value of a quantity."""
        return counted_in_mean(self.behind(scenario), name)

    def record(self, name: str) -> Record:
        """A result that was stored without records holds only built-in quantities in its scenarios."""
        return self.records.get(name) or QUANTITIES[name]

    def conditions(self, scenario: Scenario) -> tuple[dict[str, str], list[str], list[str]]:
        """What chose the scenario's built-in formulas: the method, what it gives, and what it gives or rounds."""
        built_in = {name: each for name, each in scenario.quantities.items() if not self.record(name).is_own}
        given = [
            name for name, each in built_in.items() if each.own_formula or each.origin not in ("formula", "default")
        ]
        rounded = [name for name, each in built_in.items() if each.rounding is not None]
        return self.method.choices(scenario.terms), given, [*given, *rounded]

    def premium_left_out(self, scenario: Scenario) -> str | None:
        """The WACC with a premium, where the scenario has one and no headline includes it."""
        having = [name for name in scenario.in_use if self.record(name).without_premium]
        stated = [self.record(name) for name in scenario.stated]
        return having[0] if having and all(each.family and not each.without_premium for each in stated) else None

    def operands_of(self, scenario: Scenario, quantity: Quantity) -> dict[str, Quantity]:
        nodes = {name: node_of(name, scenario.name) for name in quantity.operands}
        return quantity.own_operands() or {
            key: self.scenarios[of].quantities[name] for key, (of, name) in nodes.items()
        }

    def every_quantity(self) -> list[Quantity]:
        return [part for each in self.calculated for quantity in each.quantities.values() for part in quantity.walk()]

    def to_json(self) -> str:
        return self.model_dump_json(indent=1, exclude_none=True) + "\n"


def restore(stored: StoredResult) -> Result:
    remedy = "Write one with reportgen calc CASE --json."
    try:
        return Result.model_validate_json(stored.text)
    except ValidationError as error:
        first = error.errors()[0]
        if first["loc"] == ("format",) and isinstance(first["input"], int):
            raise refusal(
                stored.file, f"format {json.dumps(first['input'])} is newer than this reportgen reads. Upgrade it."
            ) from None
        where = ".".join(map(str, first["loc"])) or "the file"
        raise refusal(stored.file, f"this is not a reportgen result ({where}: {first['msg']}). {remedy}") from None
