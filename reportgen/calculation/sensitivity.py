"""How the rate moves with its parameters, by recalculation."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from reportgen.calculation.quantity import Scenario
from reportgen.calculation.recalculation import outcome, rate_with
from reportgen.calculation.records import Grid, GridAxis, OneWay, Point, Sweep
from reportgen.calculation.scenarios import ScenarioCalculator, reached_from
from reportgen.case.schema import Axis
from reportgen.errors import refusal, suggestion
from reportgen.model.arithmetic import mean, rounded, tidied
from reportgen.model.quantities import QUANTITIES, impossibility

# A parameter's value in each of the scenarios behind the rate.
Values = Sequence[Decimal]
_USUAL_GRID = ("equity_risk_premium", "asset_beta", "equity_beta")


class Sensitivity:
    def __init__(
        self, calculator: ScenarioCalculator, scenario: Scenario, leaves: Sequence[Scenario], decimals: int
    ) -> None:
        self.calculator, self.scenario, self.leaves, self.decimals = calculator, scenario, leaves, decimals
        self.spec, self.places = calculator.spec.sensitivity, calculator.case.places
        self.base = scenario.quantities[scenario.headline].value
        reached = {name for leaf in leaves for name in reached_from(leaf.quantities, [leaf.headline])}
        self.moving = [name for name in scenario.quantities if name in reached and name != scenario.headline]

    def _rate(self, replaced: Mapping[str, Values]) -> Decimal:
        rates = []
        for index, leaf in enumerate(self.leaves):
            values = {name: each[index] for name, each in replaced.items()}
            rates.append(rate_with(self._unlevered_anew(leaf, values), values))
        return mean(rates)

    def _unlevered_anew(self, leaf: Scenario, values: Mapping[str, Decimal]) -> Scenario:
        """A debt beta or tax rate that also unlevers the peers moves their asset betas too."""
        peers, shared = self.calculator.peers, self.calculator.shared
        moved = {
            name: shared[name] + values[name] - leaf.quantities[name].value for name in shared.keys() & values.keys()
        }
        if not peers or not moved:
            return leaf
        return self.calculator.scenarios(members=peers.members(shared | moved))[leaf.name]

    def _shifted(self, name: str, by: Decimal) -> Values | None:
        values = [leaf.quantities[name].value + by for leaf in self.leaves]
        return None if any(impossibility(name, value) for value in values) else values

    def _point(self, name: str, values: Values) -> Point:
        return Point(value=tidied(mean(values)), **dict(outcome(self._rate({name: values}), self.base, self.decimals)))

    def _step(self, name: str) -> Decimal:
        return self.spec.steps[name].value if name in self.spec.steps else QUANTITIES[name].step

    def one_way(self) -> tuple[OneWay, ...]:
        rows = []
        for name in self.scenario.quantities:
            is_given = any(not leaf.quantities[name].is_derived for leaf in self.leaves)
            if (is_given or name in self.spec.steps) and name != self.scenario.headline:
                step = self._step(name)
                down, up = (
                    values and self._point(name, values) for values in (self._shifted(name, s) for s in (-step, step))
                )
                rows.append(
                    OneWay(parameter=name, step=step, down=down or None, up=up or None, has_effect=name in self.moving)
                )
        return tuple(
            sorted(rows, key=lambda row: -max((abs(p.rate - self.base) for p in (row.down, row.up) if p), default=0))
        )

    def _chosen(self, axis: Axis, *path: str | int) -> list[Values]:
        if axis.parameter not in self.moving:
            message = f"{axis.parameter} does not enter the rate. {suggestion(axis.parameter, self.moving)}"
            raise refusal(self.places("sensitivity", *path), message)
        return [[amount.value] * len(self.leaves) for amount in axis.values]

    def _is_set_aside(self, axis: Axis) -> bool:
        """A trial with --set may take the axis's parameter out of the rate, which is no fault of the case."""
        return bool(self.calculator.case.overrides) and axis.parameter not in self.moving

    def sweeps(self) -> tuple[Sweep, ...]:
        return tuple(
            Sweep(
                parameter=axis.parameter,
                points=tuple(self._point(axis.parameter, v) for v in self._chosen(axis, "axes", i)),
            )
            for i, axis in enumerate(self.spec.axes)
            if not self._is_set_aside(axis)
        )

    def grid(self, one_way: Sequence[OneWay]) -> Grid | None:
        axes = [axis for axis in (self.spec.rows, self.spec.columns) if axis and not self._is_set_aside(axis)]
        if is_chosen := len(axes) == 2:
            names = [axis.parameter for axis in axes]
            rows, columns = self._chosen(axes[0], "rows"), self._chosen(axes[1], "columns")
        else:
            given = [row.parameter for row in one_way if row.has_effect]
            names = list(dict.fromkeys([*(name for name in _USUAL_GRID if name in given), *given]))[:2]
            if len(names) < 2:
                return None
            rows, columns = (
                [v for n in range(-2, 3) if (v := self._shifted(name, n * self._step(name)))] for name in names
            )
        rates = tuple(
            tuple(tidied(self._rate({names[0]: row, names[1]: column})) for column in columns) for row in rows
        )
        return Grid(
            rows=self._axis(names[0], rows, is_chosen), columns=self._axis(names[1], columns, is_chosen), rates=rates
        )

    def _axis(self, name: str, values: Sequence[Values], is_chosen: bool) -> GridAxis:
        own = [rounded(leaf.quantities[name].value, 18) for leaf in self.leaves]
        base = next((index for index, each in enumerate(values) if [rounded(value, 18) for value in each] == own), None)
        return GridAxis(
            parameter=name, values=tuple(tidied(mean(each)) for each in values), base=base, relative=not is_chosen
        )
