"""Faults that show only when the parts of `case.toml` are read together."""

import re
from collections.abc import Collection
from decimal import Decimal
from difflib import get_close_matches

from reportgen import limits
from reportgen.case.definitions import Definition, KeyPath
from reportgen.case.schema import MEAN, CaseFile
from reportgen.case.toml_file import Places
from reportgen.errors import Problems, suggestion
from reportgen.model.expression import names_in
from reportgen.model.quantities import DEFAULTS, HEADLINES, QUANTITIES, Unit, impossibility, unit_of
from reportgen.model.values import Amount


def check_consistency(spec: CaseFile, places: Places, removed: set[KeyPath], problems: Problems) -> None:
    faulty = {str(path[-1]) for path in removed} | _check_names(spec, places, problems)
    for path, name, part, unit in spec.every_part():
        for message in _faults(name, path[3 if path[0] == "scenarios" else 2 :], part, unit):
            problems.add(places(*path), message)
    for name, working in spec.workings.items():
        if not (name.isidentifier() and name not in QUANTITIES and working.label and working.method):
            problems.add(
                places("workings", name), "a working needs a label, a value and a name of its own, such as my_figure."
            )
    if not removed & {("scenarios",), ("method",)}:
        _check_scenarios(spec, places, problems)
        if ("parameters",) not in removed and spec.method.headline in HEADLINES:
            _check_complete(spec, places, faulty, problems)
    _check_axes(spec, places, problems)
    for index, earlier in enumerate(spec.history):
        if fault := _unit_fault("the earlier rate", earlier.value, "percent"):
            problems.add(places("history", index), fault)
        if earlier.year > spec.decision.year and ("decision",) not in removed:
            problems.add(places("history", index), f"{earlier.year} is later than the decision. Correct the year.")


def _unit_fault(name: str, amount: Amount, unit: Unit) -> str | None:
    if unit == "number" and amount.is_rate:
        return f'{name} is "{amount.typed}", but it is a plain number. Write it without a unit, such as 0.75.'
    if unit == "percent" and not amount.is_rate:
        spellings = [f"{amount.value:f} %"]
        if 0 < abs(amount.value) < 1:
            spellings.insert(0, f"{amount.value.scaleb(2):f} %")
        elif amount.value > 15 and name.endswith("premium"):
            spellings = [f"{amount.value:f} bp"]
        choices = " or ".join(f'"{spelling}"' for spelling in spellings)
        return f"{name} is {amount.typed}, which has no unit. Write {choices}."
    return None


def _check_names(spec: CaseFile, places: Places, problems: Problems) -> set[str]:
    """Reports unknown parameters, and returns the names that they were probably meant as."""
    meant = set()
    paths: list[KeyPath] = [("parameters", name) for name in spec.parameters]
    paths += [("scenarios", key, name) for key, scenario in spec.scenarios.items() for name in scenario.parameters]
    for path in paths:
        if (name := str(path[-1])) not in QUANTITIES:
            problems.add(places(*path), f'unknown key "{name}". {suggestion(name, QUANTITIES)}')
            meant.update(get_close_matches(name.casefold(), QUANTITIES, n=1))
    return meant


def _faults(name: str, keys: KeyPath, part: Definition, unit: Unit) -> list[str]:
    faults = [_unit_fault(name, amount, unit) for amount in (part.value, part.floor) if amount]
    if not keys and part.value and not any(faults) and (rule := impossibility(name, part.value.value)):
        faults.append(f"{name} is {part.value.typed}, but it {rule}. Correct it.")
    if keys and not part.method:
        faults.append(f"a part of {name} has no value. Give it value, peers or series.")
    if len(keys) > 2 * limits.PART_DEPTH:
        faults.append(f"the parts of {name} are nested more than {limits.PART_DEPTH} deep. Flatten them.")
    is_weighted = len(keys) > 1 and keys[-2] == "weighted"
    if is_weighted != bool(part.weight) or (part.weight and part.weight.value < 0):
        faults.append(f'each part of a weighted {name}, and nothing else, needs a weight such as "40 %" or 12.')
    if len(keys) > 1 and keys[-2] in ("weighted", "sum", "mean") and not part.label:
        faults.append(f'each part of {name} needs a label = "..." to be listed by.')
    if weights := [each.weight for each in part.weighted or () if each.weight]:
        total = sum((weight.value for weight in weights), Decimal(0))
        if len({weight.is_rate for weight in weights}) > 1:
            faults.append(f"the weights of {name} mix per cent and plain numbers. Use one kind.")
        elif total == 0 or (weights[0].is_rate and abs(total - 100) > Decimal("0.1")):
            faults.append(f"the weights of {name} add up to {total:f} %. Make them 100 %, or use plain numbers.")
    if unit == "number" and (part.earnings_yield or part.market_return or part.bonds or part.forward):
        faults.append(f"{name} is a plain number, but this method gives a rate. Choose another method.")
    return [fault for fault in faults if fault]


def _check_scenarios(spec: CaseFile, places: Places, problems: Problems) -> None:
    method, scenarios = spec.method, spec.every_scenario()
    for name, scenario in scenarios.items():
        if not re.fullmatch(r"\w[\w -]*", name) or (name == MEAN and method.combine):
            problems.add(places("scenarios", name), f'"{name}" cannot name a scenario. Choose another plain word.')
        if deflated := [q for q in spec.definitions(name) if q.startswith("real_wacc") and scenario.terms == "real"]:
            problems.add(places("scenarios", name), f"it is in real terms, so it has no {deflated[0]}. Remove that.")
    if method.headline not in HEADLINES:
        problems.add(places("method", "headline"), f"this cannot be the rate. {suggestion(method.headline, HEADLINES)}")
    if method.combine and len(scenarios) < 2:
        problems.add(places("method", "combine"), "a mean needs at least two [scenarios]. Add them, or remove combine.")
    if method.combine and len({scenario.terms for scenario in scenarios.values()}) > 1:
        problems.add(places("method", "combine"), "real and nominal scenarios have no common mean. Remove combine.")
    known = [*scenarios, *([MEAN] if method.combine else [])]
    if method.scenario and method.scenario not in known:
        problems.add(places("method", "scenario"), f"there is no such scenario. {suggestion(method.scenario, known)}")


def _check_complete(spec: CaseFile, places: Places, faulty: Collection[str], problems: Problems) -> None:
    lacking: dict[tuple[str, str], list[str]] = {}
    for key in spec.every_scenario():
        definitions, formulas = spec.definitions(key), spec.formulas(key)
        given = {name for name, each in definitions.items() if each.method} | DEFAULTS.keys() | set(faulty)
        headline = spec.headline(key)
        pending = [
            (name, "") for name in (headline, "wacc_post_tax", "wacc_pre_tax", *definitions) if name in QUANTITIES
        ]
        seen = set(given)
        while pending:
            name, user = pending.pop(0)
            if name in seen:
                continue
            seen.add(name)
            operands = names_in(formulas[name]) if name in formulas else ()
            # With no real rate or asset beta in sight, it is the usual quantity that the user has forgotten.
            source = {"risk_free_rate": "real_risk_free_rate", "equity_beta": "asset_beta"}.get(name)
            if operands and (source is None or source in given):
                pending = [(operand, name) for operand in operands] + pending
            else:
                lacking.setdefault((f"{name} (or {source})" if source else name, user), []).append(key)
    for (name, user), keys in lacking.items():
        where = f" in scenario {', '.join(keys)}" if len(keys) < len(spec.scenarios) else ""
        first = name.split()[0]
        example = '"... %"' if unit_of(first) == "percent" else "0.5"
        need = f", and {user} needs it" if user else ""
        problems.add(
            places("parameters", first), f"{name} is missing{where}{need}. Add {first} = {example} under [parameters]."
        )


def _check_axes(spec: CaseFile, places: Places, problems: Problems) -> None:
    sensitivity = spec.sensitivity
    axes: list[tuple[KeyPath, str, tuple[Amount, ...]]] = [
        (("steps", name), name, (step,)) for name, step in sensitivity.steps.items()
    ]
    axes += [(("axes", index), axis.parameter, axis.values) for index, axis in enumerate(sensitivity.axes)]
    axes += [
        ((key,), axis.parameter, axis.values) for key in ("rows", "columns") if (axis := getattr(sensitivity, key))
    ]
    for path, name, amounts in axes:
        place = places("sensitivity", *path)
        if name not in QUANTITIES:
            problems.add(place, f'unknown parameter "{name}". {suggestion(name, QUANTITIES)}')
            continue
        for amount in amounts:
            if message := _unit_fault(name, amount, unit_of(name)):
                problems.add(place, message)
            elif path[0] == "steps" and amount.value <= 0:
                problems.add(place, f"the step of {name} must be above zero. Correct it.")
            elif rule := impossibility(name, amount.value):
                problems.add(place, f"{name} is {amount.typed}, but it {rule}. Correct it.")
