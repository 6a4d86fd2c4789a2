"""The `[peers]` table of `case.toml`, and the tables of comparisons, which are read the same way."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from reportgen.case.beta_schema import Betas
from reportgen.estimators.series.keys import FileSettings
from reportgen.model import ratings
from reportgen.model.record import Relevering, Terms
from reportgen.model.values import Amount, Figure, Map, Model, Names, Text
from reportgen.reading import numbers
from reportgen.reading.grid import Settings


def _rating(text: str) -> str:
    if ratings.notch(text) is None:
        raise ValueError(f'"{text}" is not a rating. Write it as "BBB-" or "Baa3".')
    return text


def _plain(amount: Amount) -> Amount:
    if amount.unit != "number":
        raise ValueError(f'"{amount.typed}" must be a plain number, such as 0.15.')
    return amount


Plain = Annotated[Figure, AfterValidator(_plain)]


class TableFile(FileSettings):
    file: str
    source: Text | None = None
    columns: Map[str] = Field({}, description="What a header means, where it is not recognised.")
    units: Map[numbers.RateUnit] = Field({}, description="The unit of a column whose cells and header have none.")
    labels: Map[Text] = Field({}, description="The heading in documents of a column of your own.")
    show: Names | None = Field(None, description="The only columns to publish, in this order.")
    hide: Names = Field((), description="Columns to keep out of the documents, the workbook and the result.")
    count_rows: Names = Field((), description="Rows that count, though they are hidden or look like statistics.")
    skip_rows: Names = Field((), description="Rows that are no part of the table.")

    @property
    def settings(self) -> Settings:
        return replace(super().settings, count_rows=self.count_rows, skip_rows=self.skip_rows)


class Comparison(TableFile):
    title: Text | None = None
    terms: Terms = Field("nominal", description="Of the columns that do not say so themselves.")
    names: Map[Text] = Field({}, description="The name of a row in each language.")


class EarlierGroup(Model):
    label: Text
    names: Names


class Peers(TableFile):
    exclude: Map[Text] = Field({}, description="The reason for leaving out each named peer.")
    criteria: tuple[Text, ...] = ()
    minimum_rating: Annotated[str, AfterValidator(_rating)] | None = None
    countries: Names = Field((), description="The countries that peers must come from.")
    unlevering: Relevering | None = Field(None, description="By default the relevering of the method.")
    blume: tuple[Plain, Plain] | None = Field(None, description="The weights of the raw beta and of 1.")
    debt_beta_by_rating: Map[Plain] = {}
    derive: tuple[Literal["gearing", "equity_share", "equity_beta", "asset_beta", "cost_of_debt"], ...] = Field(
        (), description="Columns to add, or whose empty cells to fill."
    )
    spread: bool = Field(False, description="Show the standard deviation, the lowest and the highest value.")
    correlate: str | None = Field(None, description="Show each column's correlation with this one.")
    betas: Betas | None = None
    earlier: tuple[EarlierGroup, ...] = ()
    renamed: Map[str] = Field({}, description="Today's name for each earlier name.")
    review: bool = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.blume and self.blume[0].value + self.blume[1].value != 1:
            raise ValueError("the two Blume weights must add up to 1, as in blume = [0.67, 0.33].")
        for name in self.debt_beta_by_rating.keys() - {ratings.UNRATED}:
            _rating(name)
        return self
