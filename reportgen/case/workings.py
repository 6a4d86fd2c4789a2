"""A working gets a record of the same type as a built-in quantity's."""

import re
from collections.abc import Mapping

from reportgen.estimators.definition import Definition
from reportgen.model.quantities import QUANTITIES
from reportgen.model.record import Record


def records_of(workings: Mapping[str, Definition]) -> dict[str, Record]:
    """The built-in records and the case's own. A working that bears a built-in's name takes its place."""
    records = dict(QUANTITIES)
    taken = {record.symbol for record in QUANTITIES.values()}
    for name, working in workings.items():
        symbol = _typed(working.symbol) if working.symbol else _from_initials(name, taken)
        taken.add(symbol)
        label = working.label or name
        records[name] = Record(
            name=name, unit=working.own_unit, label=label, symbol=symbol, basis=working.basis, is_own=True
        )
    return records


def _typed(symbol: str) -> tuple[str, ...]:
    """R_A, or as LaTeX has it: R_{A,real}."""
    letter, _, subscript = symbol.strip().partition("_")
    return letter or subscript, *filter(None, (part.strip() for part in re.split("[,_]", subscript.strip("{}"))))


def _from_initials(name: str, taken: set[tuple[str, ...]]) -> tuple[str, ...]:
    letters = "".join(word[0] for word in name.split("_") if word).upper() or "X"
    options = ((letters, str(number)) if number > 1 else (letters,) for number in range(1, len(taken) + 2))
    return next(option for option in options if option not in taken)
