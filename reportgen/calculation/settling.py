"""The one way in which a value comes about: its estimator's arithmetic, then its floor, then its rounding."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from reportgen.estimators.definition import BY_ORIGIN, Definition
from reportgen.estimators.estimator import Surroundings
from reportgen.estimators.peers import PeerStatistic
from reportgen.estimators.quantity import Quantity
from reportgen.model.arithmetic import decimals_of, is_exact, kept, rounded, tidied
from reportgen.model.operations import FormulaError
from reportgen.model.record import Record
from reportgen.model.units import Unit, as_fraction, is_currency
from reportgen.model.values import LARGEST

_MOST_DECIMALS = 4
_TYPED = ("stated", "default")


@dataclass(frozen=True)
class _AmongParts:
    parts: Mapping[str, Quantity]
    outer: Surroundings

    def fraction(self, name: str) -> Decimal:
        return as_fraction(settled(self.parts[name], self.outer), self.parts[name].unit)

    def of_peers(self, taken: PeerStatistic) -> Decimal:
        return self.outer.of_peers(taken)


def computed(quantity: Quantity, surroundings: Surroundings) -> Decimal:
    """Before any floor or rounding. Raises `FormulaError`."""
    inner = _AmongParts(quantity.own_operands(), surroundings) if quantity.parts else surroundings
    value = BY_ORIGIN[quantity.origin].value(quantity, inner)
    if abs(value) >= LARGEST:
        raise FormulaError("gives a figure of more than 15 digits. Check it, or use a larger unit such as MSEK.")
    return value if quantity.origin in _TYPED else kept(value)


def settled(quantity: Quantity, surroundings: Surroundings) -> Decimal:
    value = floored(quantity, computed(quantity, surroundings))
    return value if quantity.rounding is None else rounded(value, quantity.rounding)


def floored(quantity: Quantity, value: Decimal) -> Decimal:
    return value if quantity.floor is None else max(value, quantity.floor)


def make_quantity(
    name: str,
    unit: Unit,
    surroundings: Surroundings,
    definition: Definition | None = None,
    record: Record | None = None,
    **fields: Any,
) -> Quantity:
    """Records each step that `settled` takes. A part has no `record`."""
    if definition:
        remarks = ("label", "source", "note", "comment", "update", "reason")
        amounts = {key: amount.value for key in ("floor", "low", "high") if (amount := getattr(definition, key))}
        fields = {key: getattr(definition, key) for key in remarks} | amounts | fields | {"rounding": definition.round}
        fields["fixed"] = definition.fixed or (fields.get("fixed", False) and not definition.update)
    draft = Quantity(**{"name": name, "unit": unit, "value": Decimal(0), "decimals": 0} | fields)
    value = computed(draft, surroundings)
    value = value if draft.origin in _TYPED else tidied(value)
    steps: dict[str, Any] = {}
    if floored(draft, value) != value:
        steps["before_floor"], value = value, floored(draft, value)
    if draft.rounding is not None:
        steps["unrounded"], value = value, rounded(value, draft.rounding)
    return draft.model_copy(update=steps | {"value": value, "decimals": _decimals(draft, value, record)})


def _decimals(quantity: Quantity, value: Decimal, record: Record | None) -> int:
    """How many documents show."""
    is_typed, is_money = quantity.origin in _TYPED, is_currency(quantity.unit)
    is_count = bool(record and record.is_own and quantity.unit == "number" and not decimals_of(value))
    is_round = (is_money and (is_typed or quantity.rounding is not None)) or bool(record and record.is_round_figure)
    if quantity.rounding is not None or is_typed:
        decimals = min(decimals_of(value), 10 if quantity.rounding else _MOST_DECIMALS)
        return decimals if is_round or (is_count and is_typed) else max(2, decimals)
    if (is_round and is_exact(value, 0)) or (quantity.unit != "percent" and abs(value) >= 1000):
        return 0
    # Two decimals must not show a small figure as nothing.
    needed = next((count for count in range(2, 9) if not value or rounded(value, count)), 2)
    if needed > 2:
        return needed + (not is_exact(value, needed))
    return 3 if quantity.unit == "number" and is_exact(value, 3) and not is_exact(value, 2) else 2
