"""The small types that `case.toml` is made of: amounts, texts and dates."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, PlainValidator, WithJsonSchema

from reportgen.reading.dates import Period
from reportgen.reading.grid import tidy
from reportgen.reading.numbers import in_percent, readings
from reportgen.reading.window import read_period

_LARGEST = 10**15
_LANGUAGE = re.compile(r"[a-z]{2,3}")

Key = TypeVar("Key")
Value = TypeVar("Value")


class FrozenDict(dict[Key, Value]):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("a case and its result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


Map = Annotated[dict[str, Value], AfterValidator(FrozenDict)]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, use_attribute_docstrings=False)


@dataclass(frozen=True)
class Amount:
    """A typed figure. A rate is held in per cent."""

    value: Decimal
    is_rate: bool
    typed: str


def read_amount(raw: object) -> Amount:
    if isinstance(raw, float):
        raw = Decimal(repr(raw))
    if isinstance(raw, int | Decimal) and not isinstance(raw, bool) and Decimal(raw).is_finite():
        value, unit = Decimal(raw), None
    elif isinstance(raw, str) and (options := readings(tidy(raw))):
        # No parameter reaches the thousands, so "1,425 %" has a decimal comma.
        value, unit = min(options.values(), key=lambda number: abs(number.value))
    else:
        raise ValueError(f'"{raw}" is not a number. Write a rate as "1.43 %" or "115 bp", and a beta as 0.75.')
    if value.copy_abs() >= _LARGEST or int(value.as_tuple().exponent) < -30:
        raise ValueError(f'"{raw}" has too many digits. Correct the figure.')
    return Amount(in_percent(value, unit) if unit else value, unit is not None, str(raw))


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


_STRINGS = {"type": "array", "items": {"type": "string"}}
_TEXT = {"anyOf": [{"type": ["string", "integer"]}, {"type": "object", "additionalProperties": {"type": "string"}}]}

Figure = Annotated[Amount, PlainValidator(read_amount), WithJsonSchema({"type": ["string", "number"]})]
Text = Annotated[str | dict[str, str], PlainValidator(_text), WithJsonSchema(_TEXT)]
When = Annotated[Period, PlainValidator(_period), WithJsonSchema({"type": ["string", "integer"]})]
Day = Annotated[date, BeforeValidator(read_day)]
Language = Annotated[str, BeforeValidator(language_code)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed), WithJsonSchema({"anyOf": [{"type": "string"}, _STRINGS]})]


def in_any_language(text: str | dict[str, str]) -> str:
    """For messages and the terminal, which are in English."""
    return text if isinstance(text, str) else text.get("en") or next(iter(text.values()))
