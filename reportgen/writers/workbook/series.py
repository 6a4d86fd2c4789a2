"""The observations behind the estimates, each series in columns of its own."""

from decimal import Decimal

from reportgen.calculation.records import Peer
from reportgen.calculation.result import Result
from reportgen.case.named.records import NamedSeries
from reportgen.document.view import View
from reportgen.estimators.quantity import Quantity
from reportgen.model.units import Unit
from reportgen.model.values import Points
from reportgen.writers.workbook.sheet import Sheet

_FIRST_ROW = 4


class SeriesSheet:
    def __init__(self, sheet: Sheet, view: View) -> None:
        self._sheet, self._say, self._name, self._column = sheet, view.language.say, view.language.name, 0
        sheet.freeze(_FIRST_ROW)

    @staticmethod
    def is_needed(result: Result) -> bool:
        has_returns = result.peers and any(peer.regression and peer.regression.returns for peer in result.peers.members)
        is_taken = any(
            (each.series and each.series.observations) or (each.table and each.table.values)
            for each in result.every_quantity()
        )
        return bool(has_returns) or is_taken or any(not each.licensed for each in result.series.values())

    def _open(self, title: object, name: str, files: str, heads: list[object], is_dated: bool = True) -> int:
        column, self._column = self._column, self._column + len(heads) + 2
        for row, (line, look) in enumerate(((title, "strong"), (name, "text"), (files, "text"))):
            self._sheet.text(row, column, line, look)
        self._sheet.head(
            _FIRST_ROW - 1, [self._say("Date") if is_dated else "", *heads], range(column + 1, self._column), column
        )
        self._sheet.widths([16, *[18] * len(heads), 4], column)
        return column

    def observations(self, quantity: Quantity, title: object, user: Sheet) -> str | None:
        """Writes the series and returns its range, unless it is licensed."""
        series, taken = quantity.series, quantity.table
        if taken and taken.values:
            column = self._open(
                title, self._name(taken.title), ", ".join(taken.files), [self._say("Value")], is_dated=False
            )
            for row, value in enumerate(taken.values, _FIRST_ROW):
                self._sheet.figure(
                    row, column + 1, value, "number" if taken.statistic == "count" else quantity.unit, 3, "imported"
                )
            return self._sheet.cell(_FIRST_ROW, column + 1).down(len(taken.values), user)
        if not series or not series.observations:
            return None
        column = self._open(title, series.name, ", ".join(each.file for each in series.files), [self._say("Value")])
        self._dated(column, series.observations, quantity.unit)
        return self._sheet.cell(_FIRST_ROW, column + 1).down(series.count, user)

    def _dated(self, column: int, observations: Points, unit: Unit) -> None:
        for row, (day, value) in enumerate(observations, _FIRST_ROW):
            self._sheet.day(row, column, day)
            self._sheet.figure(row, column + 1, value, unit, 3, "imported")

    def named(self, series: NamedSeries) -> None:
        if not series.licensed:
            column = self._open(
                self._name(series.label), self._name(series.source), ", ".join(series.files), [self._say("Value")]
            )
            self._dated(column, series.observations, series.unit)

    def slope(self, peer: Peer, is_dimson: bool, user: Sheet) -> str | None:
        if not peer.regression or not (returns := peer.regression.returns):
            return None
        heads: list[object] = [self._say("Return on the index"), self._say("Return on the share")]
        column = self._open(peer.name, "", ", ".join(each.file for each in peer.regression.files), heads)
        for row, (day, *pair) in enumerate(returns, _FIRST_ROW):
            self._sheet.day(row, column, day)
            for offset, value in enumerate(pair, 1):
                self._sheet.figure(row, column + offset, Decimal(str(value)), "percent", 3, "imported")
        index, share = (self._sheet.cell(_FIRST_ROW, column + offset).down(len(returns), user) for offset in (1, 2))
        return None if is_dimson else f"SLOPE({share},{index})"
