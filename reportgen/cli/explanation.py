"""`explain`."""

import shutil
import textwrap
from argparse import Namespace
from collections.abc import Iterator

from reportgen.calculation.calculate import calculate
from reportgen.document.derivation import Derivation, derive
from reportgen.document.figures import LiveFigure
from reportgen.document.view import View
from reportgen.errors import Problems, refusal, suggestion
from reportgen.language.language import Language, plain
from reportgen.workflow.api import load


def explain(arguments: Namespace) -> None:
    case = load(arguments.case, overrides=arguments.set, allow=arguments.allow)
    view = View(calculate(case, analyse=False), Language(case, "en"), Problems())
    for index, live in enumerate(_figures(view, arguments.quantity)):
        label = view.figures.scenario_label(live.scenario) if len(view.result.scenarios) > 1 else None
        print(*[""] * bool(index), *_lines(derive(view, live, scenario_label=label), "", ""), sep="\n")


def _figures(view: View, wanted: str) -> list[LiveFigure]:
    result, (scenario, _, name) = view.result, wanted.rpartition(".")
    if scenario and scenario not in result.scenarios:
        raise refusal(wanted, f"there is no such scenario. {suggestion(scenario, result.scenarios)}")
    scenarios = [result.scenarios[scenario]] if scenario else result.deciding
    if name == "rate":
        return [view.figures.of(each, each.headline) for each in scenarios]
    if not scenario and name in scenarios[0].quantities and len(variants := view.variants(name)) == 1:
        return [variants[0].figure]
    if having := [each for each in scenarios if name in each.quantities]:
        return [view.figures.of(each, name) for each in having]
    known = ["rate", *(key for each in scenarios for key in each.quantities)]
    raise refusal(wanted, f"this case has no such quantity. {suggestion(name, known)}")


def _lines(node: Derivation, first: str, rest: str) -> Iterator[str]:
    live, quantity = node.figure, node.figure.quantity
    name = quantity.name if len(live.key) == 2 else plain(live.label)
    remarks = [plain(node.scenario)] if node.scenario else []
    remarks += (
        [f"weight {quantity.weight.value:f}{'%' * (quantity.weight.unit == 'percent')}"] if quantity.weight else []
    )
    remarks += ["see above"] * node.is_repeat
    yield f"{first}{name} = {live.text}" + (f"  ({', '.join(remarks)})" if remarks else "")
    inside = rest + ("│  " if node.children else "   ")
    details = [f"= {quantity.formula}"] if node.formula else []
    details += [f"= {node.filled}"] if node.filled else []
    for detail in (*details, *map(plain, node.remarks)):
        yield from textwrap.wrap(
            detail, max(100, shutil.get_terminal_size().columns), initial_indent=inside, subsequent_indent=inside + "  "
        )
    for child in node.children:
        is_last = child is node.children[-1]
        yield from _lines(child, rest + ("└─ " if is_last else "├─ "), rest + ("   " if is_last else "│  "))
