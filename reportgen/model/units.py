"""A figure is a rate, a plain number or an amount of money."""

import re
from decimal import Decimal
from typing import TypeAlias

# "percent", "number", or a currency as the case writes it, such as "MSEK".
Unit: TypeAlias = str

CURRENCY = re.compile(
    r"(?:[kKtTmMGB]|bn ?|mill\.? |mrd\.? |mdr? ?)?(?:[A-Z]{3}|kr\.?|[$€£])(?: ?(?:thousand|million|billion|m|bn))?"
)


def is_currency(unit: Unit | None) -> bool:
    return unit not in (None, "percent", "number")


def as_fraction(value: Decimal, unit: Unit) -> Decimal:
    return value.scaleb(-2) if unit == "percent" else value


def as_shown(fraction: Decimal, unit: Unit) -> Decimal:
    return fraction.scaleb(2) if unit == "percent" else fraction


def unit_suffix(unit: Unit | None) -> str:
    """What follows a figure in a message."""
    return " %" if unit == "percent" else f" {unit}" if is_currency(unit) else ""
