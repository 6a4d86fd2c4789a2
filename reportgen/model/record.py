"""All that is known about a quantity before any figure is: one record, for a built-in one and for a case's own."""

from decimal import Decimal
from typing import Literal

from pydantic import Field

from reportgen.model.units import Unit
from reportgen.model.values import Map, Model, Text, Value

Relevering = Literal["miller", "practitioners", "hamada"]
Compounding = Literal["fisher", "additive"]
Form = Literal["weighted", "pre_tax", "three_term"]
Terms = Literal["nominal", "real"]
TaxBasis = Literal["pre_tax", "post_tax", "vanilla", "with_premium"]


class Formula(Model):
    """One way to derive a built-in quantity. Of a record's formulas, the first whose conditions hold is used."""

    text: str = Field(description="Rates enter it as fractions: 22 % is 0.22.")
    wording: str = Field(description="The sentence that introduces it.")
    source: str | None = Field(None, description="Its place in the literature. None for a definition.")
    when: Map[str] = Field({}, description="The choices of method that it belongs to.")
    given: tuple[str, ...] = Field((), description="What the case must give.")
    untouched: tuple[str, ...] = Field((), description="What the case must neither give nor round.")


class Record(Model):
    name: str
    unit: Unit
    label: Text
    phrase: str | None = Field(None, description="Its name inside a sentence. By default that is made from the label.")
    symbol: tuple[str, ...] = Field((), description="The letter, then the parts of its subscript.")
    statement: str | None = Field(None, description="A whole sentence, since names decline in some languages.")
    meaning: str | None = None
    formulas: tuple[Formula, ...] = ()
    default: Value | None = None
    step: Value | None = Field(None, description="The default step of the sensitivity table.")
    usual: tuple[Value, Value] | None = Field(None, description="The range outside which `check` asks.")
    possible: Literal["below_whole", "above_nothing", "above_total_loss"] | None = None
    terms: Literal["scenario", "real"] | None = Field(
        None, description='"scenario" is nominal or real as its scenario is. None where it makes no difference.'
    )
    real_twin: str | None = Field(None, description="The same quantity in real terms.")
    tax_basis: TaxBasis | None = None
    basis: Text | None = Field(None, description="A working's own words for its terms and tax basis.")
    family: Literal["taxed", "vanilla"] | None = Field(None, description="The WACCs of a family are shown together.")
    without_premium: str | None = Field(None, description="The same rate where there is no premium.")
    follows: str | None = Field(None, description="A stated value moves when that quantity is tried at another.")
    is_premium: bool = Field(False, description="An addition that counts as zero where it is not given.")
    is_external: bool = Field(False, description="A law or the economy sets it, so an authority never raises it.")
    is_own: bool = Field(False, description="A working of the case.")
    is_discussed: bool = Field(False, description="It gets a section also where it is derived.")
    is_written_out: bool = Field(False, description="Other formulas spell out its formula, unless the case sets it.")
    is_round_figure: bool = Field(False, description="Shown as it is typed: nobody writes a tax rate as 22.00 %.")

    def impossibility(self, value: Decimal) -> str | None:
        """Why the formulas cannot take this value, if they cannot."""
        if self.possible == "below_whole" and not 0 <= value < 100:
            return "must be at least 0 % and below 100 %"
        if self.possible == "above_nothing" and not 0 < value <= 100:
            return "must be above 0 % and at most 100 %"
        if self.possible == "above_total_loss" and value <= -100:
            return "must be above -100 %"
        return None
