"""`calc` and `schema`."""

from argparse import Namespace

from reportgen.calculation.quantity import Quantity
from reportgen.calculation.result import Result
from reportgen.case.schema import CaseFile
from reportgen.case.theme import Style
from reportgen.cli.terminal import print_json, print_table
from reportgen.model.arithmetic import in_plain_words
from reportgen.model.quantities import QUANTITIES
from reportgen.model.values import in_any_language
from reportgen.workflow.api import calculate, load


def calc(arguments: Namespace) -> None:
    result = calculate(load(arguments.case, overrides=arguments.set, allow=arguments.allow))
    if arguments.json:
        print(result.to_json(), end="")
        return
    scenarios = list(result.scenarios.values())
    rows = [["quantity", *(each.name + " (real)" * (each.terms == "real") for each in scenarios), "from"]]
    for name in QUANTITIES:
        if own := [leaf.quantities[name] for leaf in result.calculated if name in leaf.quantities]:
            cells = [_cell(each.quantities.get(name)) for each in scenarios]
            is_idle = any(unused.parameter == name for each in result.analyses.values() for unused in each.unused)
            is_idle = is_idle and not any(name in leaf.in_use for leaf in result.calculated)
            rows.append([name, *cells, " | ".join(dict.fromkeys(map(_origin, own))) + "; not used" * is_idle])
    rows += [
        [name, _cell(each), *[""] * (len(scenarios) - 1), f"{_origin(each)}; for the text only"]
        for name, each in result.workings.items()
    ]
    print(f"{in_any_language(result.decision.authority)}, {result.decision.year}\n")
    print_table(rows, right=range(1, len(scenarios) + 1))
    print()
    for each in result.deciding:
        facts = [each.headline, *[each.name] * (len(scenarios) > 1), *["in real terms"] * (each.terms == "real")]
        print(f"The rate is {each.rate:f} % ({', '.join(facts)}).")


def _cell(quantity: Quantity | None) -> str:
    return (
        in_plain_words(quantity.value, quantity.unit, quantity.decimals) + "  " * (quantity.unit != "percent")
        if quantity
        else ""
    )


def _origin(quantity: Quantity) -> str:
    if quantity.peers:
        words = [f"{quantity.peers.statistic} of {quantity.peers.count} peers"]
    elif series := quantity.series:
        words = [f"{series.statistic} of {series.count} observations, {series.first} to {series.last}"]
    elif quantity.parts:
        words = [f"{quantity.origin.replace('_', ' ')}, {len(quantity.parts)} parts"]
    else:
        words = [quantity.formula or ("--set" if quantity.overridden else quantity.origin)]
    words += [f"judged against {_cell(quantity.estimate).strip()}"] if quantity.estimate else []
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
