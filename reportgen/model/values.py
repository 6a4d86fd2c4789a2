"""The small types that a case and a result are made of: amounts, texts and dates."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    StrictInt,
    WithJsonSchema,
)

from reportgen.model.units import CURRENCY, Unit
from reportgen.reading.dates import Period
from reportgen.reading.grid import tidy
from reportgen.reading.numbers import in_percent, readings
from reportgen.reading.window import read_period

LARGEST = 10**15
_DIGITS = r"[-−+]?[\d.,' ]*\d"
# A unit of rates in capitals is no currency.
_MONEY = re.compile(
    rf"(?!.*(?:BPS|PCT|PST))(?:(?P<before>{_DIGITS}) ?(?P<last>{CURRENCY.pattern})"
    rf"|(?P<first>{CURRENCY.pattern}) ?(?P<after>{_DIGITS}))"
)
_LANGUAGE = re.compile(r"[a-z]{2,3}")

Key = TypeVar("Key")
Item = TypeVar("Item")


class FrozenDict(dict[Key, Item]):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("a case and its result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


Map = Annotated[dict[str, Item], AfterValidator(FrozenDict)]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, use_attribute_docstrings=False)


@dataclass(frozen=True)
class Amount:
    """A typed figure. A rate is held in per cent."""

    value: Decimal
    unit: Unit
    typed: str

    @property
    def is_rate(self) -> bool:
        return self.unit == "percent"


def _in_currency(text: str) -> Amount | None:
    found = _MONEY.fullmatch(text)
    if not found or not (options := readings(found["after"] or found["before"])):
        return None
    values = sorted({number.value for number in options.values()}, key=abs)
    currency = found["last"] or found["first"]
    if len(values) > 1:
        raise ValueError(
            f'"{text}" can mean {values[0]:f} or {values[1]:f}. '
            f'Write "{values[0]:f}0 {currency}" or "{values[1]:f} {currency}".'
        )
    return Amount(values[0], currency, text)


def read_amount(raw: object) -> Amount:
    if isinstance(raw, Amount):
        return raw
    if isinstance(raw, float):
        raw = Decimal(repr(raw))
    if isinstance(raw, int | Decimal) and not isinstance(raw, bool) and Decimal(raw).is_finite():
        amount = Amount(Decimal(raw), "number", str(raw))
    elif isinstance(raw, str) and (money := _in_currency(tidy(raw))):
        amount = money
    elif isinstance(raw, str) and (options := readings(tidy(raw))):
        # No rate or beta reaches the thousands, so "1,425 %" has a decimal comma.
        value, unit = min(options.values(), key=lambda number: abs(number.value))
        amount = Amount(in_percent(value, unit), "percent", raw) if unit else Amount(value, "number", raw)
    else:
        raise ValueError(
            f'"{raw}" is not a number. Write a rate as "1.43 %" or "115 bp", a beta as 0.75 and money as "480 MSEK".'
        )
    if amount.value.copy_abs() >= LARGEST or int(amount.value.as_tuple().exponent) < -30:
        raise ValueError(f'"{raw}" has too many digits. Correct the figure.')
    return amount


def language_code(raw: object) -> str:
    code = re.split("[-_]", str(raw).strip().lower())[0]
    if not _LANGUAGE.fullmatch(code):
        raise ValueError(f'"{raw}" is not a language code. Use nb, sv, is or en.')
    return "nb" if code == "no" else code


def _clean(text: str) -> str:
    return "\n".join(map(tidy, text.strip().split("\n")))


def _text(raw: object) -> str | dict[str, str]:
    if isinstance(raw, int) and not isinstance(raw, bool):
        return str(raw)
    if isinstance(raw, str) and _clean(raw):
        return _clean(raw)
    if isinstance(raw, dict) and raw and all(isinstance(text, str) and _clean(text) for text in raw.values()):
        return FrozenDict({language_code(code): _clean(text) for code, text in raw.items()})
    raise ValueError('needs some text in quotes, or one text per language: { nb = "...", en = "..." }.')


def _period(raw: object) -> Period:
    return read_period(str(raw.date() if isinstance(raw, datetime) else raw))


def read_day(raw: object) -> date:
    with suppress(ValueError):
        if (period := _period(raw)).length == "daily":
            return period.start
    raise ValueError(f'"{raw}" is not a clear date. Write it as 2026-03-31.')


def _listed(raw: object) -> object:
    return [str(each) for each in (raw if isinstance(raw, list | tuple) else [raw])]


_TEXT = {"anyOf": [{"type": ["string", "integer"]}, {"type": "object", "additionalProperties": {"type": "string"}}]}

_NAMES = {"type": ["string", "number", "array"], "items": {"type": ["string", "number"]}}
Figure = Annotated[Amount, PlainValidator(read_amount), WithJsonSchema({"type": ["string", "number"]})]
Text = Annotated[str | dict[str, str], PlainValidator(_text), WithJsonSchema(_TEXT)]
When = Annotated[Period, PlainValidator(_period), WithJsonSchema({"type": ["string", "integer"]})]
Day = Annotated[date, BeforeValidator(read_day)]
Language = Annotated[str, BeforeValidator(language_code)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed), WithJsonSchema(_NAMES)]
Years = Annotated[StrictInt, Field(ge=1, le=200)]
Decimals = Annotated[StrictInt, Field(ge=0, le=10)]
KeyPath = tuple[str | int, ...]
# A figure of the result.
Value = Annotated[
    Decimal,
    PlainSerializer(lambda value: f"{value:f}", when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Points = tuple[tuple[date, Value], ...]


def in_any_language(text: str | dict[str, str]) -> str:
    """For messages and the terminal, which are in English."""
    return text if isinstance(text, str) else text.get("en") or next(iter(text.values()))
