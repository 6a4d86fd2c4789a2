"""Which of a formula's operands have moved its result, and which have held it back."""

from dataclasses import dataclass
from decimal import Decimal

from reportgen.calculation.records import Change, QuantityChange
from reportgen.model.expression import Expression, evaluate, names_in
from reportgen.model.operations import FormulaError
from reportgen.model.units import as_fraction
from reportgen.observations.movement import shift

# An operand's name, and "higher" or "lower".
Move = tuple[str, str]


@dataclass(frozen=True)
class Moves:
    along: list[Move]
    against: list[Move]


def _pull(formula: Expression, moved: dict[str, QuantityChange], name: str) -> list[Decimal]:
    """An operand's effect, with the others as they were and as they are."""

    def result(own: Decimal, others: str) -> Decimal:
        values = {key: getattr(each, others) for key, each in moved.items()} | {name: own}
        return evaluate(formula, lambda key: as_fraction(values[key], moved[key].unit))

    return [result(moved[name].new, others) - result(moved[name].old, others) for others in ("old", "new")]


def moves_behind(change: Change, name: str, formula: Expression) -> Moves | None:
    """None unless the operands are the whole story, and each has a plain direction."""
    names = list(dict.fromkeys(names_in(formula)))
    moved = {key: each for key in names if (each := change.quantities.get(key)) and each.is_alike}
    shifts = {key: shift(each) for key, each in moved.items()}
    is_method_same = all(step.kind in ("parameter", "redefined", "rounding") for step in change.steps)
    if change.quantities[name].was_at_floor or change.quantities[name].is_newly_derived:
        return None
    if not is_method_same or len(moved) < len(names) or not {*shifts.values()} <= {"rose", "fell", "same"}:
        return None
    try:
        pulls = {key: _pull(formula, moved, key) for key, way in shifts.items() if way != "same"}
    except FormulaError:
        return None
    sign = change.quantities[name].new.compare(change.quantities[name].old)
    largest_first = sorted(pulls, key=lambda key: sum(pulls[key], Decimal(0)).copy_abs(), reverse=True)
    along, against = (
        [
            (key, "higher" if shifts[key] == "rose" else "lower")
            for key in largest_first
            if {each.compare(0) for each in pulls[key]} == {way}
        ]
        for way in (sign, -sign)
    )
    return Moves(along, against) if along and len(along) + len(against) == len(pulls) else None
