"""The sensitivity tables. Each cell is the whole formula of the rate, with one or two values replaced."""

from collections.abc import Mapping
from decimal import Decimal

from markupsafe import Markup

from reportgen.calculation.quantity import Scenario
from reportgen.calculation.records import Grid, GridAxis
from reportgen.calculation.scenarios import reached_from
from reportgen.document.exhibits.analysis_tables import titled
from reportgen.document.view import Rate, View
from reportgen.model.expression import parse
from reportgen.writers.workbook.calculation import Cells
from reportgen.writers.workbook.sheet import Cell, Sheet, rounded_to, spell

_LONGEST_FORMULA = 8000


class SensitivitySheet:
    def __init__(self, sheet: Sheet, view: View, cells: Cells) -> None:
        self._sheet, self._view, self._cells, self._say = sheet, view, cells, view.language.say
        self._row = 0

    def write(self) -> None:
        self._sheet.widths([40, *[16] * 25])
        for rate in self._view.rates:
            self._one_way(rate)
            self._sweeps(rate)
            if rate.analysis.grid:
                self._grid(rate, rate.analysis.grid)
            self._without_peer(rate)

    def _open(self, title: Markup, rate: Rate, heads: list[Markup]) -> None:
        self._row += 1 if self._row else 0
        self._sheet.text(self._row, 0, titled(title, rate), "title")
        self._sheet.head(self._row + 1, heads, range(1, len(heads)))
        self._row += 2

    def _here(self, scenario: Scenario, name: str) -> str:
        return self._cells[scenario.name, name].seen_from(self._sheet)

    def _with(self, leaf: Scenario, name: str, replaced: Mapping[str, str]) -> str:
        """What does not depend on a replaced value is taken from the calculation sheet."""
        quantity = leaf.quantities[name]
        if name in replaced or reached_from(leaf.quantities, [name]).isdisjoint(replaced):
            return replaced.get(name) or self._here(leaf, name)
        spelt = spell(parse(str(quantity.formula)), lambda operand: self._with(leaf, operand, replaced))
        return f"({spelt})" if quantity.rounding is None else rounded_to(spelt, quantity.rounding, quantity.unit)

    def _rate(self, column: int, rate: Rate, value: Decimal, replaced: Mapping[str, Cell], is_step: bool) -> None:
        scenario, peers = rate.scenario, self._view.result.peers

        def in_leaf(leaf: Scenario, name: str) -> str:
            own = replaced[name].seen_from(self._sheet)
            return (
                f"({self._here(leaf, name)}+{own}-{self._here(scenario, name)})"
                if is_step and scenario.combines
                else own
            )

        rates = [
            self._with(leaf, leaf.headline, {name: in_leaf(leaf, name) for name in replaced})
            for leaf in self._view.result.behind(scenario)
        ]
        formula = f"AVERAGE({','.join(rates)})" if scenario.combines else rates[0]
        # A value that also unlevers the peers would need the whole peer sheet over again.
        is_live = len(formula) < _LONGEST_FORMULA and not (peers and peers.constants.keys() & replaced.keys())
        self._sheet.figure(
            self._row,
            column,
            value,
            "percent",
            rate.analysis.decimals,
            "formula" if is_live else "imported",
            formula if is_live else None,
        )

    def _value(
        self, column: int, rate: Rate, name: str, value: Decimal, formula: str | None, row: int | None = None
    ) -> Cell:
        quantity = rate.scenario.quantities[name]
        decimals = max(quantity.decimals, 2)
        return self._sheet.figure(
            self._row if row is None else row,
            column,
            value,
            quantity.unit,
            decimals,
            "formula" if formula else "input",
            formula,
        )

    def _one_way(self, rate: Rate) -> None:
        say = self._say
        heads = [
            say("Parameter"),
            say("Step"),
            say("Lower value"),
            say("Higher value"),
            say("Rate at lower value"),
            say("Rate at higher value"),
        ]
        self._open(say("The rate when one parameter changes"), rate, heads)
        for row in rate.analysis.one_way:
            self._sheet.text(self._row, 0, self._view.figures.label(row.parameter))
            step = self._value(1, rate, row.parameter, row.step, None).seen_from(self._sheet)
            for column, sign, point in (2, "-", row.down), (3, "+", row.up):
                if point:
                    moved = self._value(
                        column,
                        rate,
                        row.parameter,
                        point.value,
                        f"{self._here(rate.scenario, row.parameter)}{sign}{step}",
                    )
                    self._rate(column + 2, rate, point.rate, {row.parameter: moved}, is_step=True)
            self._row += 1

    def _sweeps(self, rate: Rate) -> None:
        if rate.analysis.sweeps:
            self._open(
                self._say("The rate at selected values"),
                rate,
                [self._say("Parameter"), self._say("Value"), self._say("Rate")],
            )
        for sweep in rate.analysis.sweeps:
            for point in sweep.points:
                self._sheet.text(self._row, 0, self._view.figures.label(sweep.parameter))
                self._rate(
                    2,
                    rate,
                    point.rate,
                    {sweep.parameter: self._value(1, rate, sweep.parameter, point.value, None)},
                    is_step=False,
                )
                self._row += 1

    def _axis_value(self, rate: Rate, axis: GridAxis, value: Decimal, row: int, column: int) -> Cell:
        own = rate.scenario.quantities[axis.parameter]
        distance = (value - own.value).scaleb(-2 * (own.unit == "percent"))
        shift = f"{distance:+.10f}".rstrip("0").rstrip(".")
        return self._value(
            column,
            rate,
            axis.parameter,
            value,
            f"{self._here(rate.scenario, axis.parameter)}{shift}" if axis.relative else None,
            row,
        )

    def _grid(self, rate: Rate, grid: Grid) -> None:
        label = self._view.figures.label
        layout = self._say(
            "Rows: {rows}. Columns: {columns}.", rows=label(grid.rows.parameter), columns=label(grid.columns.parameter)
        )
        self._open(self._say("The rate when two parameters change"), rate, [label(grid.rows.parameter)])
        across = [
            self._axis_value(rate, grid.columns, value, self._row - 1, column)
            for column, value in enumerate(grid.columns.values, 1)
        ]
        for value, rates in zip(grid.rows.values, grid.rates, strict=True):
            down = self._axis_value(rate, grid.rows, value, self._row, 0)
            for cell, each in zip(across, rates, strict=True):
                self._rate(
                    cell.column,
                    rate,
                    each,
                    {grid.rows.parameter: down, grid.columns.parameter: cell},
                    grid.rows.relative,
                )
            self._row += 1
        self._sheet.text(self._row, 0, layout)
        self._row += 1

    def _without_peer(self, rate: Rate) -> None:
        if rate.analysis.without_peer:
            self._open(
                self._say("The rate when one peer is left out"), rate, [self._say("Peer left out"), self._say("Rate")]
            )
        for name, outcome in rate.analysis.without_peer.items():
            self._sheet.text(self._row, 0, name)
            self._sheet.figure(self._row, 1, outcome.rate, "percent", rate.analysis.decimals, "imported")
            self._row += 1
