"""The whole formula on one line, with its fixed values filled in, as a fact sheet shows it."""

from dataclasses import dataclass, replace

from markupsafe import Markup

from reportgen.calculation.filling import decimals_for
from reportgen.calculation.quantity import Scenario
from reportgen.document.view import View
from reportgen.model.arithmetic import is_exact
from reportgen.model.expression import Expression, names_in, parse, substitute
from reportgen.model.quantities import HEADLINES

_EXTRA_DECIMALS = 2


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
    for leaf in (leaf for rate in view.rates for leaf in view.result.behind(rate.scenario)):
        groups.setdefault(_printed(view, leaf), []).append(leaf)
    formulas = [
        replace(formula, label=view.formats.join(map(view.figures.scenario_label, leaves)))
        if len(groups) > 1
        else formula
        for formula, leaves in groups.items()
        if formula.equations
    ]
    return formulas, list(dict.fromkeys(name for each in formulas for name in each.symbols if name not in HEADLINES))


def _expanded(view: View, leaf: Scenario) -> dict[str, Expression]:
    """The costs are written out inside the WACC. A step that would make the line too long gets its own."""
    quantities = leaf.quantities
    formulas = {name: parse(each.formula) for name, each in quantities.items() if each.is_derived and each.formula}
    top = "wacc_post_tax" if leaf.headline.endswith("post_tax") else "wacc_pre_tax"
    is_short = view.result.method.compounding == "additive" or leaf.terms == "real"
    inlined = {
        name: formula
        for name, formula in formulas.items()
        if (name.startswith(("cost_of", "business", "wacc_p")) or (name == "risk_free_rate" and is_short))
        and name != top
        and quantities[name].rounding is None
    }
    equations: dict[str, Expression] = {}
    pending = [leaf.headline]
    while pending:
        name = pending.pop(0)
        if name in formulas and name not in equations:
            equations[name] = substitute(formulas[name], inlined)
            pending += [each for each in names_in(equations[name]) if not quantities[each].fixed]
    return equations


def _printed(view: View, leaf: Scenario) -> PlainFormula:
    equations = _expanded(view, leaf)
    names = dict.fromkeys([*equations, *(each for formula in equations.values() for each in names_in(formula))])
    fixed = {name: leaf.quantities[name] for name in names if leaf.quantities[name].fixed and name not in equations}
    decimals = {name: decimals_for(each, _EXTRA_DECIMALS) for name, each in fixed.items()}
    texts = {name: view.figures.like(each, each.value, decimals[name]) for name, each in fixed.items()}
    inexact = {name for name, each in fixed.items() if not is_exact(each.value, decimals[name])}
    printed = [
        view.equations.general(name, each, texts, inexact.isdisjoint(names_in(each)))
        for name, each in equations.items()
    ]
    return PlainFormula(tuple(printed), tuple(name for name in names if name not in fixed), bool(fixed))
