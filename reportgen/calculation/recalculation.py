"""The rate again with some values replaced. It needs only a result, so it also works on a stored one."""

from collections.abc import Mapping
from decimal import Decimal

from reportgen.calculation.quantity import Scenario
from reportgen.calculation.records import Outcome, Step
from reportgen.model.arithmetic import as_fraction, as_shown, rounded, rounded_to_total, tidied
from reportgen.model.expression import Expression, evaluate, parse
from reportgen.model.quantities import unit_of


def recalculate(
    target: str, formulas: Mapping[str, Expression], given: Mapping[str, Decimal], rounding: Mapping[str, int]
) -> Decimal:
    values = dict(given)

    def value_of(name: str) -> Decimal:
        if name not in values:
            value = as_shown(
                evaluate(formulas[name], lambda each: as_fraction(value_of(each), unit_of(each))), unit_of(name)
            )
            values[name] = rounded(value, rounding[name]) if name in rounding else value
        return values[name]

    return value_of(target)


def roundings_of(scenario: Scenario) -> dict[str, int]:
    return {name: q.rounding for name, q in scenario.quantities.items() if q.is_derived and q.rounding is not None}


def rate_with(scenario: Scenario, replaced: Mapping[str, Decimal]) -> Decimal:
    quantities = scenario.quantities.items()
    formulas = {name: parse(q.formula) for name, q in quantities if q.is_derived and q.formula}
    given = {name: q.value for name, q in quantities if not q.is_derived}
    return recalculate(scenario.headline, formulas, {**given, **replaced}, roundings_of(scenario))


def outcome(rate: Decimal, base: Decimal, decimals: int) -> Outcome:
    return Outcome(rate=tidied(rate), change=rounded(rate, decimals) - rounded(base, decimals))


def waterfall(start: Decimal, end: Decimal, values: Mapping[str, Decimal], decimals: int) -> tuple[Step, ...]:
    """Steps from `start` to `end`. What the values leave unexplained is the step "rounding"."""
    exact = {name: tidied(value) for name, value in values.items()}
    rest = end - start - sum(exact.values())
    if rounded(rest, 15) or not exact:
        exact |= {"rounding": rest} if rest else {}
    else:  # the last of 24 decimals
        exact[max(exact, key=lambda name: abs(exact[name]))] += rest
    shown = rounded_to_total(list(exact.values()), rounded(end, decimals) - rounded(start, decimals), decimals)
    steps, level = [], start
    for (name, value), as_shown_value in zip(exact.items(), shown, strict=True):
        steps.append(Step(name=name, value=value, shown=as_shown_value, start=level, end=level + value))
        level += value
    return tuple(steps)
