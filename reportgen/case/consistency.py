"""Faults that show only when the parts of `case.toml` are read together."""

import re
from collections.abc import Collection
from decimal import Decimal
from difflib import get_close_matches

from reportgen import limits
from reportgen.case.dependencies import check_dependencies
from reportgen.case.schema import MEAN, CaseFile
from reportgen.case.toml_file import Places
from reportgen.case.wiring import Wiring
from reportgen.errors import Problems, suggestion
from reportgen.estimators.definition import Definition
from reportgen.model.quantities import QUANTITIES
from reportgen.model.record import Record
from reportgen.model.units import Unit, is_currency
from reportgen.model.values import Amount, KeyPath


def check_consistency(spec: CaseFile, places: Places, removed: set[KeyPath], problems: Problems) -> None:
    faulty = {str(path[-1]) for path in removed} | _check_names(spec, places, problems)
    for path, name, part, unit in spec.every_part():
        for message in _faults(spec.records[name], path, part, unit):
            problems.add(places(*path), message)
    _check_workings(spec, places, problems)
    if spec.betas and not spec.peers and ("peers",) not in removed:
        problems.add(places("betas"), 'a run of betas is for the peers. Add [peers] with file = "peers.csv".')
    if not removed & {("scenarios",), ("method",), ("workings",)}:
        _check_scenarios(spec, places, faulty, problems)
        if ("parameters",) not in removed:
            check_dependencies(Wiring(spec), places, faulty, problems)
    _check_axes(spec, places, faulty, problems)
    rate = spec.records.get(spec.method.headlines[0])
    for index, earlier in enumerate(spec.history):
        if rate and (fault := _unit_fault("the earlier rate", earlier.value, rate.unit)):
            problems.add(places("history", index), fault)
        if earlier.year > spec.decision.year and ("decision",) not in removed:
            problems.add(places("history", index), f"{earlier.year} is later than the decision. Correct the year.")


def _check_workings(spec: CaseFile, places: Places, problems: Problems) -> None:
    symbols: dict[tuple[str, ...], str] = {}
    for name, working in spec.workings.items():
        is_parameter = name in spec.parameters and ("parameters", name) not in places.overridden
        if not (re.fullmatch(r"[^\W\d]\w*", name) and working.label and working.method) or is_parameter:
            problems.add(
                places("workings", name), "a working needs a label, a value and a name of its own, such as my_figure."
            )
        if (twin := symbols.setdefault(spec.records[name].symbol, name)) != name:
            problems.add(places("workings", name, "symbol"), f"{twin} has the same symbol. Give {name} another.")


def _unit_fault(name: str, amount: Amount, unit: Unit) -> str | None:
    if unit == "number" and amount.unit != unit:
        return f'{name} is "{amount.typed}", but it is a plain number. Write it without a unit, such as 0.75.'
    if is_currency(unit) and amount.unit not in (unit, "number"):
        return f'{name} is in {unit}, but has "{amount.typed}", which mixes currencies or units. State it in {unit}.'
    if unit == "percent" and is_currency(amount.unit):
        return f'{name} is "{amount.typed}", but it is a rate. Write it with % or bp.'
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
        if (name := str(path[-1])) not in spec.records:
            own = " A figure of your own goes under [workings]." * (path[0] == "parameters")
            problems.add(places(*path), f'unknown key "{name}". {suggestion(name, spec.records)}{own}')
            meant.update(get_close_matches(name.casefold(), QUANTITIES, n=1))
    return meant


def _faults(record: Record, path: KeyPath, part: Definition, unit: Unit) -> list[str]:
    name, keys = record.name, path[3 if path[0] == "scenarios" else 2 :]
    amounts = [amount for amount in (part.value, part.low, part.high, part.cell_value) if amount]
    faults = [_unit_fault(name, amount, unit) for amount in (*amounts, part.floor) if amount]
    if part.cell_value and unit == "percent" and part.cell_value.unit == "number":
        faults = [
            f"{part.workbook}, {part.cell} is {part.cell_value.typed}, which has no unit. "
            'Format the cell as per cent, or add unit = "%", "bp" or "ratio".'
        ]
    if part.table_value and (part.table_value.unit == "percent") != (unit == "percent"):
        wanted = "a rate" if unit == "percent" else "no rate"
        faults.append(
            f'{name} is {wanted}, unlike the column "{part.table_value.column}". Name another, or set its units.'
        )
    for amount in amounts if not keys and not any(faults) else ():
        if rule := record.impossibility(amount.value):
            faults.append(f"{name} is {amount.typed}, but it {rule}. Correct it.")
    if part.stated_unit not in (None, unit) and not (part.series and unit != "percent" and part.unit == "ratio"):
        faults.append(f'{name} has the unit "{unit}", not "{part.unit}". Remove unit.')
    if keys and part.low:
        faults.append(f"a part of {name} cannot have low and high. Make it a working, and name that in a formula.")
    if (part.symbol or part.basis) and (keys or path[0] != "workings"):
        faults.append(f"symbol and basis belong to a working. Remove them from {name}, or name it in a working.")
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
        if len({weight.unit for weight in weights}) > 1:
            faults.append(f"the weights of {name} mix per cent, plain numbers or currencies. Use one kind.")
        elif total == 0 or (weights[0].is_rate and abs(total - 100) > Decimal("0.1")):
            faults.append(f"the weights of {name} add up to {total:f} %. Make them 100 %, or use plain numbers.")
    if unit != "percent" and part.estimator and part.estimator.gives_only_rates(part):
        faults.append(f"{name} is no rate, but this method gives one. Choose another method.")
    return [fault for fault in faults if fault]


def _check_scenarios(spec: CaseFile, places: Places, faulty: Collection[str], problems: Problems) -> None:
    method, scenarios = spec.method, spec.every_scenario()
    for name, scenario in scenarios.items():
        if not re.fullmatch(r"\w[\w -]*", name) or (name == MEAN and method.combine):
            problems.add(places("scenarios", name), f'"{name}" cannot name a scenario. Choose another plain word.')
        given = [spec.records[key] for key in (*spec.parameters, *scenario.parameters) if key in spec.records]
        deflated = [record.name for record in given if record.family and record.terms == "real"]
        if deflated and spec.terms_of(name) == "real":
            problems.add(places("scenarios", name), f"it is in real terms, so it has no {deflated[0]}. Remove that.")
    for name in method.headlines:
        if name not in spec.records and name not in faulty:
            problems.add(places("method", "headline"), f'"{name}" cannot be the rate. {suggestion(name, spec.records)}')
    if method.combine and len(scenarios) < 2:
        problems.add(places("method", "combine"), "a mean needs at least two [scenarios]. Add them, or remove combine.")
    if method.combine and len(set(map(spec.terms_of, scenarios))) > 1:
        problems.add(places("method", "combine"), "real and nominal scenarios have no common mean. Remove combine.")
    known = [*scenarios, *([MEAN] if method.combine else [])]
    if method.scenario and method.scenario not in known:
        problems.add(places("method", "scenario"), f"there is no such scenario. {suggestion(method.scenario, known)}")


def _check_axes(spec: CaseFile, places: Places, faulty: Collection[str], problems: Problems) -> None:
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
        if name not in spec.records:
            if name not in faulty:
                problems.add(place, f'unknown parameter "{name}". {suggestion(name, spec.records)}')
            continue
        for amount in amounts:
            if message := _unit_fault(name, amount, spec.records[name].unit):
                problems.add(place, message)
            elif path[0] == "steps" and amount.value <= 0:
                problems.add(place, f"the step of {name} must be above zero. Correct it.")
            elif rule := spec.records[name].impossibility(amount.value):
                problems.add(place, f"{name} is {amount.typed}, but it {rule}. Correct it.")
