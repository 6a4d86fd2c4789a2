"""The whole formula on one line, with its fixed values filled in, as a fact sheet shows it."""

from dataclasses import dataclass, replace

from markupsafe import Markup

from reportgen.calculation.filling import decimals_for
from reportgen.calculation.scenario import Scenario
from reportgen.document.view import View
from reportgen.model.arithmetic import is_exact
from reportgen.model.expression import Expression, Operation, names_in, parse, substitute, walk

_EXTRA_DECIMALS = 2
_MOST_TERMS = 14


@dataclass(frozen=True)
class PlainFormula:
    equations: tuple[Markup, ...]
    # The names that stand in the equations as symbols.
    symbols: tuple[str, ...]
    has_fixed: bool
    # The scenarios that it holds for. Empty where it holds for all.
    label: Markup = Markup()


def plain_formulas(view: View) -> tuple[list[PlainFormula], list[str]]:
    """The formulas, and the symbols in them that need explaining."""
    groups: dict[PlainFormula, list[Scenario]] = {}
    for scenario in (scenario for rate in view.rates for scenario in view.result.behind(rate.scenario)):
        groups.setdefault(_printed(view, scenario), []).append(scenario)
    formulas = [
        replace(formula, label=view.formats.join(map(view.figures.scenario_label, scenarios)))
        if len(groups) > 1
        else formula
        for formula, scenarios in groups.items()
        if formula.equations
    ]
    return formulas, list(dict.fromkeys(name for each in formulas for name in each.symbols if not _is_wacc(view, name)))


def _is_wacc(view: View, operand: str) -> bool:
    return "." not in operand and bool(view.result.record(operand).family)


def _expanded(view: View, scenario: Scenario) -> dict[str, Expression]:
    """The costs are written out inside the WACC. A step that would make the line too long gets its own."""
    quantities, record = scenario.quantities, view.result.record
    formulas = {name: parse(each.formula) for name, each in quantities.items() if each.is_derived and each.formula}

    def is_inlined(name: str, user: str) -> bool:
        if name not in formulas or quantities[name].own_formula or quantities[name].rounding is not None:
            return False
        is_same_kind = record(user).family and record(user).terms == "scenario" and not record(user).without_premium
        return record(name).unit == "percent" and bool(is_same_kind or not record(name).family)

    equations: dict[str, Expression] = {}
    pending = list(scenario.stated)
    while pending:
        name = pending.pop(0)
        if name in formulas and name not in equations:
            formula, tried = formulas[name], set()
            while untried := [each for each in names_in(formula) if each not in tried]:
                tried.add(operand := untried[0])
                longer = substitute(formula, {operand: formulas[operand]}) if is_inlined(operand, name) else formula
                is_short = sum(not isinstance(each, Operation) for each in walk(longer)) <= _MOST_TERMS
                formula = longer if is_short and not quantities[name].own_formula else formula
            equations[name] = formula
            pending += [each for each in names_in(formula) if each in quantities and not quantities[each].fixed]
    return equations


def _printed(view: View, scenario: Scenario) -> PlainFormula:
    equations = _expanded(view, scenario)
    names = dict.fromkeys([*equations, *(each for formula in equations.values() for each in names_in(formula))])
    fixed = {
        name: scenario.quantities[name]
        for name in names
        if name in scenario.quantities and scenario.quantities[name].fixed and name not in equations
    }
    decimals = {name: decimals_for(each, _EXTRA_DECIMALS) for name, each in fixed.items()}
    texts = {name: view.figures.like(each, each.value, decimals[name]) for name, each in fixed.items()}
    inexact = {name for name, each in fixed.items() if not is_exact(each.value, decimals[name])}
    printed = [
        view.equations.general(name, each, texts, inexact.isdisjoint(names_in(each)))
        for name, each in equations.items()
    ]
    return PlainFormula(tuple(printed), tuple(name for name in names if name not in fixed), bool(fixed))
