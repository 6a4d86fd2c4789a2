"""The one structured result from which every document and file is written."""

import json
from typing import Literal

from pydantic import Field, ValidationError

from reportgen.calculation.quantity import Quantity, Scenario
from reportgen.calculation.records import Analysis, Comparison, HistoricRate, PeerGroup
from reportgen.case.case import StoredResult
from reportgen.case.facts import Consultation, Decision
from reportgen.case.schema import Method
from reportgen.errors import refusal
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
    scenarios: Map[Scenario]
    analyses: Map[Analysis] = Field(description="For each scenario that sets a rate.")
    workings: Map[Quantity] = Field({}, description="Figures for the text, which do not enter the rate.")
    peers: PeerGroup | None = None
    comparisons: tuple[Comparison, ...] = ()
    history: tuple[HistoricRate, ...] = ()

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

    def every_quantity(self) -> list[Quantity]:
        whole = [
            *(quantity for leaf in self.calculated for quantity in leaf.quantities.values()),
            *self.workings.values(),
        ]
        return [part for quantity in whole for part in quantity.walk()]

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
