"""How the rate moves with its parameters. Each cell is what `calc --set` gives for the value that it shows."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from reportgen.calculation.graph import Graph
from reportgen.calculation.records import Grid, GridAxis, OneWay, Point, Sweep
from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.calculation.settling import floored
from reportgen.calculation.steps import outcome
from reportgen.case.case import Case
from reportgen.case.schema import Axis
from reportgen.errors import refusal, suggestion
from reportgen.model.arithmetic import as_meant, mean, rounded, tidied
from reportgen.model.nodes import Node, reached
from reportgen.model.operations import FormulaError

# A parameter's value in each of the scenarios behind the rate.
Values = Mapping[Node, Decimal]
_USUAL_GRID = ("equity_risk_premium", "total_market_return", "asset_beta", "equity_beta")
GRID_REACH = range(-2, 3)


class Sensitivity:
    def __init__(self, case: Case, result: Result, graph: Graph, scenario: Scenario, decimals: int) -> None:
        self._case, self._spec, self._result, self._graph = case, case.spec.sensitivity, result, graph
        self._scenario, self._decimals = scenario, decimals
        self._rate = scenario.name, scenario.headline
        self._base = graph.values[self._rate]
        self._moving = moving_nodes(result, graph, scenario)

    def _nodes(self, name: str) -> list[Node]:
        counted = self._result.counted_in(self._scenario, name)
        return self._moving.get(name) or [(each.name, name) for each in counted]

    def _rate_with(self, values: Values) -> Decimal | None:
        try:
            return self._graph.value_with(self._rate, self._graph.setting(values))
        except FormulaError:
            return None

    def _within_bounds(self, wanted: Values) -> Values | None:
        """A floor holds in a what-if too."""
        rules = self._graph.rules
        values = {node: floored(rules[node].quantity, value) for node, value in wanted.items()}
        return None if any(rules[node].record.impossibility(value) for node, value in values.items()) else values

    def _shifted(self, name: str, by: Decimal) -> Values | None:
        return self._within_bounds({node: self._graph.values[node] + by for node in self._nodes(name)})

    def _point(self, values: Values | None) -> Point | None:
        if not values or (rate := self._rate_with(values)) is None:
            return None
        return Point(value=tidied(mean(values.values())), **dict(outcome(rate, self._base, self._decimals)))

    def _own(self, name: str) -> Decimal:
        return mean(self._graph.values[node] for node in self._nodes(name))

    def _step(self, name: str) -> Decimal:
        if name in self._spec.steps:
            return self._spec.steps[name].value
        return self._result.record(name).step or _usual_step(self._own(name))

    def one_way(self) -> tuple[OneWay, ...]:
        rows = []
        for name in dict.fromkeys([*self._scenario.quantities, *self._moving]):
            if name != self._scenario.headline and (name in self._spec.steps or self._is_input(name)):
                step, own = self._step(name), self._own(name)
                down, up = (self._point(self._shifted(name, by)) for by in (-step, step))
                rows.append(
                    OneWay(
                        parameter=name, value=tidied(own), step=step, down=down, up=up, has_effect=name in self._moving
                    )
                )
        return tuple(
            sorted(rows, key=lambda row: -max((abs(p.rate - self._base) for p in (row.down, row.up) if p), default=0))
        )

    def _is_input(self, name: str) -> bool:
        graph, record = self._graph, self._result.record(name)
        # It may be another scenario's parameter and a margin.
        nodes = [node for node in graph.upstream(*self._nodes(name)) if node[1] == name]
        leaders = self._moving.get(str(record.follows), ())
        if (record.is_own and name not in self._moving) or any(
            graph.rules[node].quantity.origin != "formula" for node in leaders
        ):
            return False
        return any(not graph.rules[node].quantity.is_derived or not graph.rules[node].operands for node in nodes)

    def _chosen(self, axis: Axis, *path: str | int) -> list[Values]:
        if axis.parameter not in self._moving:
            message = f"{axis.parameter} does not enter the rate. {suggestion(axis.parameter, self._moving)}"
            raise refusal(self._case.places("sensitivity", *path), message)
        nodes = self._nodes(axis.parameter)
        return [self._within_bounds(dict.fromkeys(nodes, amount.value)) or {} for amount in axis.values]

    def _is_set_aside(self, axis: Axis) -> bool:
        """A trial with --set may take the axis's parameter out of the rate, and so may one scenario of several."""
        elsewhere = any(
            axis.parameter in moving_nodes(self._result, self._graph, each) for each in self._result.deciding
        )
        return axis.parameter not in self._moving and bool(self._case.overrides or elsewhere)

    def sweeps(self) -> tuple[Sweep, ...]:
        sweeps = []
        for index, axis in enumerate(self._spec.axes):
            if self._is_set_aside(axis):
                continue
            points = {}
            for amount, values in zip(axis.values, self._chosen(axis, "axes", index), strict=True):
                if not (point := self._point(values)):
                    message = f"the formulas cannot take {axis.parameter} = {amount.typed}. Remove that value."
                    raise refusal(self._case.places("sensitivity", "axes", index), message)
                points[point.value] = point
            sweeps.append(Sweep(parameter=axis.parameter, points=tuple(points.values())))
        return tuple(sweeps)

    def grid(self, one_way: Sequence[OneWay]) -> Grid | None:
        axes = [axis for axis in (self._spec.rows, self._spec.columns) if axis and not self._is_set_aside(axis)]
        if len(axes) == 2:
            sides = [
                self._axis(axis.parameter, self._chosen(axis, key))
                for axis, key in zip(axes, ("rows", "columns"), strict=True)
            ]
        else:
            given = [row.parameter for row in one_way if row.has_effect]
            names = list(dict.fromkeys([*(name for name in _USUAL_GRID if name in given), *given]))[:2]
            sides = [self._around(name) for name in names]
        if len(sides) < 2:
            return None
        (rows, down), (columns, across) = sides
        rates = [[self._rate_with({**row, **column}) for column in across] for row in down]
        return Grid(
            rows=rows,
            columns=columns,
            rates=tuple(tuple(None if each is None else as_meant(each) for each in row) for row in rates),
        )

    def _around(self, name: str) -> tuple[GridAxis, list[Values]]:
        tried = {shift: self._shifted(name, shift) for shift in (count * self._step(name) for count in GRID_REACH)}
        return self._axis(name, [each for each in tried.values() if each], [by for by, each in tried.items() if each])

    def _axis(
        self, name: str, tried: Sequence[Values], shifts: Sequence[Decimal] = ()
    ) -> tuple[GridAxis, list[Values]]:
        """Values that a floor makes alike stand once."""
        kept = [at for at, each in enumerate(tried) if each not in tried[at + 1 :]]

        def is_own(each: Values) -> bool:
            return all(not rounded(value - self._graph.values[node], 14) for node, value in each.items())

        axis = GridAxis(
            parameter=name,
            values=tuple(tidied(mean(tried[at].values())) for at in kept),
            shifts=tuple(shifts[at] for at in kept) if shifts else (),
            base=next((position for position, at in enumerate(kept) if is_own(tried[at])), None),
            relative=bool(shifts),
        )
        return axis, [tried[at] for at in kept]


def moving_nodes(result: Result, graph: Graph, scenario: Scenario) -> dict[str, list[Node]]:
    """What the scenario's rate depends on, by name. Beside its own value, another scenario's counts only if equal."""
    found: dict[str, list[Node]] = {}
    rate = scenario.name, scenario.headline
    own = set(reached([rate], lambda node: graph.rules[node].within(node[0]).needs))
    for key, name in graph.upstream(rate):
        if (key, name) in own and name != scenario.headline and not result.scenarios[key].combines:
            found.setdefault(name, []).append((key, name))
    for name, nodes in found.items():
        if (scenario.name, name) in nodes and not result.spans_scenarios:
            found[name] = [node for node in nodes if graph.values[node] == graph.values[scenario.name, name]]
    return found


def _usual_step(value: Decimal) -> Decimal:
    """The step of a working: the largest of 1, 2 and 5 times a power of ten that is at most a fifth of it."""
    most = abs(value) / 5 or Decimal("0.1")
    return tidied(max(step for digit in (1, 2, 5) if (step := Decimal(digit).scaleb(most.adjusted())) <= most))
