"""Numbers, dates and lists as one language writes them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from babel import Locale
from babel.dates import format_date, format_skeleton
from babel.lists import format_list
from babel.numbers import get_decimal_symbol, get_group_symbol
from markupsafe import Markup, escape

from reportgen.model.arithmetic import rounded
from reportgen.model.units import Unit, is_currency
from reportgen.reading.dates import Frequency

MINUS, NO_BREAK = "\u2212", "\u00a0"
_SKELETONS = {"monthly": "yMMMM", "quarterly": "yQQQ", "yearly": "y"}


@dataclass(frozen=True)
class Formats:
    locale: str

    @cached_property
    def decimal_mark(self) -> str:
        return get_decimal_symbol(self.locale)

    @cached_property
    def _marks(self) -> dict[int, str]:
        group = get_group_symbol(self.locale)
        return str.maketrans({".": self.decimal_mark, ",": group.strip() or NO_BREAK, "-": MINUS})

    @cached_property
    def _percent_sign(self) -> str:
        suffix = Locale.parse(self.locale).percent_formats[None].suffix[0]
        return f"{NO_BREAK}%" if suffix[:1].isspace() else "%"

    def number(self, value: Decimal | int, decimals: int = 0, signed: bool = False) -> str:
        """Babel supplies only the marks, since it rounds half to even and prints a hyphen for minus."""
        shown = rounded(Decimal(value), decimals)
        return ("+" if signed and shown > 0 else "") + f"{shown:,f}".translate(self._marks)

    def percent(self, value: Decimal, decimals: int = 2) -> str:
        return self.number(value, decimals) + self._percent_sign

    def value(self, value: Decimal, unit: Unit | None, decimals: int, signed: bool = False) -> str:
        suffix = self._percent_sign if unit == "percent" else f"{NO_BREAK}{unit}" if is_currency(unit) else ""
        return self.number(value, decimals, signed) + suffix

    def day(self, day: date) -> str:
        return format_date(day, "long", self.locale)

    def period(self, day: date, frequency: Frequency) -> str:
        """The day, or the month, quarter or year that it stands for."""
        if frequency not in _SKELETONS:
            return self.day(day)
        return format_skeleton(_SKELETONS[frequency], day, locale=self.locale)

    def short_month(self, day: date) -> str:
        return format_skeleton("yMMM", day, locale=self.locale)

    def join(self, items: Iterable[object]) -> Markup:
        return Markup(format_list([str(escape(item)) for item in items], locale=self.locale))

    def language_name(self, code: str) -> str:
        return str(Locale.parse(self.locale).languages.get(code, code))

    def month_names(self) -> list[str]:
        return list(Locale.parse(self.locale).months["format"]["wide"].values())
