"""Raw TOML becomes a model, and pydantic's errors become messages for an economist."""

import copy
from collections.abc import Iterator
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from reportgen.case.schema import CaseFile
from reportgen.case.toml_file import Places
from reportgen.errors import InputError, Problem, Problems, refusal, suggestion
from reportgen.model.quantities import QUANTITIES
from reportgen.model.values import KeyPath

M = TypeVar("M", bound=BaseModel)

_EXAMPLES = {
    "format": "format = 1 as the first line",
    "decision": 'a [decision] table with authority = "..." and year = 2026',
    "authority": 'authority = "..."',
    "year": "year = 2026",
    "file": 'file = "peers.csv"',
}
_WANTED = {
    "int": "a whole number without quotes",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list in [ ]",
    "dict": "a table, as in { key = ... }",
    "model": "a table, as in { key = ... }",
}
_BOUNDS = {
    "ge": "be at least {}",
    "le": "be at most {}",
    "min_length": "have at least {} entry",
    "max_length": "have at most {} entries",
}


def validate(model: type[M], raw: dict[str, Any], places: Places) -> M:
    try:
        return model.model_validate(raw)
    except ValidationError as error:
        raise InputError(*(_problem(model, each, places) for each in _causes(error))) from None


def parse_case(raw: dict[str, Any], places: Places, problems: Problems) -> tuple[CaseFile, set[KeyPath]]:
    """The case without its faulty parts, and where those were, so that the rest can still be checked."""
    if isinstance(raw.get("format"), int) and raw["format"] > 1:
        raise refusal(
            places("format"), f"format {raw['format']} is newer than this reportgen reads. Upgrade reportgen."
        )
    raw = copy.deepcopy(raw)
    removed: set[KeyPath] = set()
    for attempt in range(4):
        try:
            return CaseFile.model_validate(raw), removed
        except ValidationError as error:
            for each in _causes(error):
                if attempt == 0:
                    problems.found.append(_problem(CaseFile, each, places))
                removed.add(_remove(raw, each))
    raise InputError(*problems.found)


def _causes(error: ValidationError) -> Iterator[ErrorDetails]:
    """A list whose entries are faulty is not also too short."""
    errors = error.errors()
    for each in errors:
        depth = len(each["loc"])
        if each["type"] != "too_short" or not any(e is not each and e["loc"][:depth] == each["loc"] for e in errors):
            yield each


def _remove(raw: dict[str, Any], error: ErrorDetails) -> KeyPath:
    path = error["loc"]
    is_unknown = error["type"] == "extra_forbidden" and len(path) == 2
    path = path[
        : {"parameters": 2, "workings": 2, "tables": 2, "series": 2, "betas": 2, "scenarios": 3}.get(
            str(path[0]), 2 if is_unknown else 1
        )
    ]
    table: Any = raw
    for key in path[:-1]:
        table = table.get(key, {})
    table.pop(path[-1], None)
    raw.setdefault("format", 1)
    raw.setdefault("decision", {"authority": "-", "year": 2000})
    return path


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    for position, key in enumerate(path):
        if key in model.model_fields:
            model.model_rebuild()
            model = next(_models_in(model.model_fields[str(key)].annotation), model)
        elif path[0] == "scenarios" and position == 2:
            model = next(_models_in(CaseFile.model_fields["parameters"].annotation))
    return [field.alias or name for name, field in model.model_fields.items() if not name.endswith("_value")]


def _problem(model: type[BaseModel], error: ErrorDetails, places: Places) -> Problem:
    path, kind, context = error["loc"], error["type"], error.get("ctx", {})
    keys = [key for key in path if isinstance(key, str) and key not in ("value", "[key]")]
    name = keys[-1] if keys else "the file"
    if kind == "extra_forbidden":
        name = str(path[-1])
        hint = "Move it under [parameters]." if name in QUANTITIES else suggestion(name, _keys_at(model, path[:-1]))
        message = f'unknown key "{name}". {hint}'
    elif kind == "missing":
        message = f"{path[-1]} is missing. Add {_EXAMPLES.get(str(path[-1]), f'{path[-1]} = ...')}."
    elif kind == "value_error":
        message = f"{name}: {context['error']}"
    elif kind == "literal_error":
        message = f'{name} cannot be "{error["input"]}". Write {context["expected"].replace(chr(39), chr(34))}.'
    elif bound := next((key for key in _BOUNDS if key in context), None):
        message = f"{name} must {_BOUNDS[bound].format(context[bound])}. Correct it."
    elif wanted := _WANTED.get(kind.split("_")[0]):
        message = f"{name} must be {wanted}."
    else:
        message = f"{name}: {error['msg']}."
    return Problem(places(*path), message)
