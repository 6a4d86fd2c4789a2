"""`calc` and `schema`."""

from argparse import Namespace

from reportgen.calculation.calculate import calculate
from reportgen.calculation.result import Result
from reportgen.case.schema import CaseFile
from reportgen.case.theme import Style
from reportgen.cli.terminal import note, print_json, print_table
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import in_plain_words
from reportgen.model.units import unit_suffix
from reportgen.model.values import in_any_language
from reportgen.workflow.api import load


def calc(arguments: Namespace) -> None:
    result = calculate(load(arguments.case, overrides=arguments.set, allow=arguments.allow), progress=note)
    if arguments.json:
        print(result.to_json(), end="")
        return
    scenarios = list(result.scenarios.values())
    rows = [["quantity", *(each.name + " (real)" * (each.terms == "real") for each in scenarios), "from"]]
    unused = {each.parameter for analysis in result.analyses.values() for each in analysis.unused}
    for name, record in result.records.items():
        own = [each.quantities[name] for each in result.calculated if name in each.quantities]
        is_used = any(name in each.in_use for each in result.calculated)
        remark = "" if is_used else "; does not enter the rate" if record.is_own else "; not used" * (name in unused)
        cells = [_cell(each.quantities.get(name)) for each in scenarios]
        rows.append([name, *cells, " | ".join(dict.fromkeys(map(_origin, own))) + remark])
    print(f"{in_any_language(result.decision.authority)}, {result.decision.year}\n")
    print_table(rows, right=range(1, len(scenarios) + 1))
    print()
    for each in result.deciding:
        named = [each.name] * (len(scenarios) > 1 and not result.spans_scenarios)
        for name, value in each.stated.items():
            facts, unit = (
                [name, *named, *["in real terms"] * (each.terms == "real")],
                unit_suffix(each.quantities[name].unit),
            )
            opening = "Also set:" if name != each.headline else "The rate is" if unit == " %" else "The final figure is"
            print(f"{opening} {value:f}{unit} ({', '.join(facts)}).")
            if each.range and name == each.headline:
                low, high = (f"{end:f}{unit}" for end in (each.range.low, each.range.high))
                print(f"With every low value it is {low}, and with every high one {high}.")


def _cell(quantity: Quantity | None) -> str:
    return (
        in_plain_words(quantity.value, quantity.unit, quantity.decimals) + "  " * (quantity.unit == "number")
        if quantity
        else ""
    )


def _origin(quantity: Quantity) -> str:
    if quantity.peers:
        words = [f"{quantity.peers.statistic} {quantity.peers.at or ''}".strip() + f" of {quantity.peers.count} peers"]
    elif quantity.table:
        words = [quantity.table.method]
    elif quantity.cell:
        words = [f"{quantity.cell.file}, {quantity.cell.cell}"]
    elif series := quantity.series:
        words = [f"{series.statistic} of {series.count} observations, {series.first} to {series.last}"]
    elif quantity.parts:
        words = [f"{quantity.origin.replace('_', ' ')}, {len(quantity.parts)} parts"]
    else:
        words = [quantity.formula or ("--set" if quantity.overridden else quantity.origin)]
    words += (
        [f"{'judged' if quantity.reason else 'set'} against {_cell(quantity.estimate).strip()}"]
        if quantity.estimate
        else []
    )
    words += ["raised to its floor"] * (quantity.before_floor is not None) + ["rounded"] * (
        quantity.rounding is not None
    )
    return "; ".join([*words, *([in_any_language(quantity.source)] if quantity.source else [])])


def schema(arguments: Namespace) -> None:
    if arguments.of == "result":
        found = Result.model_json_schema(mode="serialization")
    else:
        found = (CaseFile if arguments.of == "case" else Style).model_json_schema()
    print_json({"$schema": "https://json-schema.org/draft/2020-12/schema", **found})
