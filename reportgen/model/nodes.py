"""A node is one quantity in one scenario."""

from collections.abc import Callable, Iterable

# The scenario's name, then the quantity's.
Node = tuple[str, str]


def node_of(operand: str, scenario: str) -> Node:
    """An operand of a formula in that scenario: `gearing`, or `low.gearing` for another's."""
    other, _, name = operand.rpartition(".")
    return other or scenario, name


def reached(targets: Iterable[Node], needs: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """The targets and all that they depend on."""
    found = list(dict.fromkeys(targets))
    seen = set(found)
    for node in found:
        for each in needs(node):
            if each not in seen:
                seen.add(each)
                found.append(each)
    return found
