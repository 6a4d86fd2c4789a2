"""Faults in how the quantities depend on each other: an unknown name, a cycle, a currency, something missing."""

from collections.abc import Collection, Iterator
from graphlib import CycleError

from reportgen import limits
from reportgen.case.schema import MEAN
from reportgen.case.toml_file import Places
from reportgen.case.wiring import Wiring
from reportgen.errors import Problems, suggestion
from reportgen.model.currencies import check_currency
from reportgen.model.expression import names_in, parse
from reportgen.model.nodes import Node, reached
from reportgen.model.operations import FormulaError
from reportgen.model.quantities import NOMINAL_TWINS, QUANTITIES
from reportgen.model.values import KeyPath


def path_of(wiring: Wiring, node: Node) -> KeyPath:
    """Where the case defines it, or would."""
    scenario, name = node
    if scenario in wiring.scenarios and name in wiring.scenarios[scenario].parameters:
        return "scenarios", scenario, name
    return ("workings" if name in wiring.spec.workings and name not in wiring.spec.parameters else "parameters"), name


def check_dependencies(wiring: Wiring, places: Places, faulty: Collection[str], problems: Problems) -> None:
    """`faulty` names what has been reported already, and is therefore not also missing."""
    unknown = set(_check_formulas(wiring, places, faulty, problems))
    try:
        available = set(wiring.order)
    except CycleError as error:
        _report_cycle(wiring, error.args[1][::-1], places, problems)
        return
    _check_depth(wiring, places, problems)
    wanted = [(key, name) for key in wiring.scenarios for name in wiring.headlines(key) if name in wiring.records]
    wanted += [
        (key, name) for key in wiring.scenarios for name in wiring.definitions(key) if not wiring.records[name].is_own
    ]
    # A working may be for some scenarios only.
    wanted += [
        (key, name)
        for name in wiring.spec.workings
        if not any((key, name) in available for key in wiring.scenarios)
        for key in wiring.scenarios
    ]
    _check_complete(wiring, [node for node in wanted if node not in available], places, {*faulty, *unknown}, problems)


def _check_formulas(wiring: Wiring, places: Places, faulty: Collection[str], problems: Problems) -> Iterator[str]:
    """Yields the unknown names."""
    records, scenarios = wiring.records, [*wiring.scenarios, *[MEAN] * bool(wiring.spec.method.combine)]
    for path, owner, part, unit in wiring.spec.every_part():
        if not part.formula:
            continue
        place, start, is_sound = places(*path, "formula"), f"the formula of {owner}", True
        for operand in names_in(parse(part.formula)):
            scenario, _, name = operand.rpartition(".")
            if scenario and scenario not in scenarios:
                problems.add(
                    place, f'{start} names the unknown scenario "{scenario}". {suggestion(scenario, scenarios)}'
                )
            elif name not in records and name not in faulty:
                problems.add(place, f'{start} has the unknown name "{name}". {suggestion(name, records)}')
            elif name in records:
                continue
            is_sound = False
            yield name
        try:
            if is_sound:
                check_currency(parse(part.formula), unit, lambda operand: records[operand.rpartition(".")[2]].unit)
        except FormulaError as error:
            problems.add(place, f"{start} {error}")


def _check_depth(wiring: Wiring, places: Places, problems: Problems) -> None:
    depths: dict[Node, int] = {}
    for node in wiring.order:
        definition = wiring.definitions(node[0]).get(node[1]) if node[0] in wiring.scenarios else None
        own = max(len(path) + 1 for path, _, _ in definition.walk("percent")) if definition else 1
        depths[node] = own + max((depths[each] for each in wiring.needs(node) or ()), default=0)
        if depths[node] > limits.CHAINED_FIGURES:
            problems.add(
                places(*path_of(wiring, node)),
                f"{node[1]} ends a chain of more than {limits.CHAINED_FIGURES} figures, "
                "each calculated from the one before. Join some of the formulas, or give one of them a value.",
            )
            return


def _report_cycle(wiring: Wiring, cycle: list[Node], places: Places, problems: Problems) -> None:
    def is_typed(node: Node) -> bool:
        definition = wiring.definitions(node[0]).get(node[1]) if node[0] in wiring.scenarios else None
        return bool(definition and definition.method)

    start = next((at for at, node in enumerate(cycle) if is_typed(node)), 0)
    ring = [*cycle[start:-1], *cycle[: start + 1]]
    names = [name if scenario == ring[0][0] else f"{scenario}.{name}" for scenario, name in ring]
    problems.add(
        places(*path_of(wiring, ring[0]), "formula"),
        f"{names[0]} depends on itself, in a cycle: {' -> '.join(names)}. Give one of them a value.",
    )


def _check_complete(
    wiring: Wiring, unavailable: list[Node], places: Places, faulty: Collection[str], problems: Problems
) -> None:
    users: dict[Node, Node] = {}

    def needs(node: Node) -> tuple[Node, ...]:
        own = wiring.needs(node)
        formula = wiring.formulas(node[0]).get(node[1]) if own is None and node[0] in wiring.scenarios else None
        if formula is not None and node[1] not in faulty:
            for name in (each for each in names_in(formula) if wiring.records[each].is_own):
                problems.add(
                    places("workings", name),
                    f"{node[1]} needs the built-in {name}, but a working has that name. "
                    "Move it under [parameters], or give it a name of its own.",
                )
        for each in own or ():
            users.setdefault(each, node)
        return own or () if node[1] not in faulty else ()

    lacking: dict[tuple[str, str], list[Node]] = {}
    for node in reached(unavailable, needs):
        scenario, name = node
        is_known = name in QUANTITIES and scenario in wiring.scenarios and not wiring.records[name].is_own
        sources = [each for formula in QUANTITIES[name].formulas for each in formula.given] if is_known else []
        is_missing = is_known and wiring.needs(node) is None and name not in wiring.formulas(scenario)
        if is_missing and not {name, *sources} & {*faulty}:
            lacking.setdefault((name, users[node][1] if node in users else ""), []).append(node)
    for (name, user), nodes in lacking.items():
        keys = [scenario for scenario, _ in nodes]
        where = f" in scenario {', '.join(keys)}" if len(keys) < len(wiring.spec.scenarios) else ""
        path = path_of(wiring, users[nodes[0]]) if user in wiring.spec.workings else ("parameters", name)
        problems.add(places(*path), _missing(wiring, name, where, user, keys[0]))


def _missing(wiring: Wiring, name: str, where: str, user: str, scenario: str) -> str:
    record, need = QUANTITIES[name], f", and {user} needs it" if user else ""
    if record.family and wiring.spec.terms_of(scenario) == "real":
        return f"{name} does not exist in real terms{where}{need}. Name {NOMINAL_TWINS[name]}, which is real there."
    example = '"... %"' if record.unit == "percent" else "0.5"
    sources = list(dict.fromkeys(each for formula in record.formulas for each in formula.given))
    remedy = f"Add {name} = {example} under [parameters]"
    # Where the method has a choice of how to derive it, deriving it is as usual as giving it.
    if any(formula.when for formula in record.formulas):
        return f"{name} (or {sources[0]}) is missing{where}{need}. {remedy}."
    return f"{name} is missing{where}{need}. {remedy}{''.join(f', or {source}' for source in sources)}."
