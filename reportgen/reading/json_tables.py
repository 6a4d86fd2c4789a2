"""Plain JSON and JSON-stat, laid out as a table with a header row."""

import json
import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from reportgen import limits
from reportgen.errors import refusal
from reportgen.reading.grid import Grid, Stored, make_grid

Rows = Iterator[list[str]]


def read_json(text: str, name: str) -> Grid:
    try:
        data = _parse(text, name)
        dataset = _json_stat_dataset(data)
        rows = _json_stat(dataset, name) if dataset else _plain(data)
        return make_grid(name, enumerate(rows), "JSON-stat" if dataset else "JSON")
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError):
        example = '[{"date": "2021-03-31", "value": 1.43}]'
        raise refusal(name, f"the JSON is not a table. Use JSON-stat or a list of records such as {example}.") from None


def _parse(text: str, name: str) -> Any:
    decoder = json.JSONDecoder(parse_float=Stored, parse_int=Stored, parse_constant=str)
    try:
        lines = text.strip().split("\n")
        if len(lines) > 1 and all(line.startswith("{") and line.rstrip().endswith("}") for line in lines):
            return [decoder.decode(line) for line in lines]
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        raise refusal(f"{name}:{error.lineno}", f"not valid JSON ({error.msg}). Download the file again.") from None


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else json.dumps(value)


def _json_stat_dataset(data: Any) -> Any:
    """Version 2 is the dataset itself; version 1 wraps it."""
    candidates = [data, *data.values()] if isinstance(data, dict) else []
    return next((each for each in candidates if isinstance(each, dict) and {"dimension", "value"} <= each.keys()), None)


def _json_stat(dataset: Any, name: str) -> Rows:
    dimensions = dataset["dimension"]
    ids = dataset.get("id") or dimensions["id"]
    time_ids = (dataset.get("role") or dimensions.get("role") or {}).get("time", [])
    header, categories = [], []
    for key in ids:
        category = dimensions[key]["category"]
        labels = category.get("label", {})
        index = category.get("index", list(labels))
        codes = index if isinstance(index, list) else sorted(index, key=lambda code: int(index[code]))
        # A series can be selected by code or by label. str() keeps codes such as "01" from counting as values.
        header += ["time"] if key in time_ids else [str(key), str(dimensions[key].get("label", key))]
        categories.append([[str(code)] if key in time_ids else [str(code), labels.get(code, code)] for code in codes])
    size = math.prod(map(len, categories))
    if size > limits.ROWS:
        raise refusal(name, f"the dataset is over the limit of {limits.ROWS} values. Download a smaller extract.")
    values = dataset["value"]
    if isinstance(values, list) and len(values) != size:
        raise refusal(name, f"it has {len(values)} values, but its dimensions need {size}. Download it again.")
    yield [*header, "OBS_VALUE"]
    for position, combination in enumerate(product(*categories)):
        value = values[position] if isinstance(values, list) else values.get(str(position))
        yield [*(cell for cells in combination for cell in cells), _cell(value)]


def _flatten(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= _flatten(value, f"{prefix}{key} ") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _plain(data: Any) -> Rows:
    if isinstance(data, dict):
        data = _unwrap(data)
    if all(isinstance(row, list) for row in data):
        yield from ([_cell(cell) for cell in row] for row in data)
        return
    records = [_flatten(record) for record in data]
    keys = list(dict.fromkeys(key for record in records for key in record))
    yield keys
    yield from ([_cell(record.get(key)) for key in keys] for record in records)


def _unwrap(data: dict[str, Any]) -> Any:
    lists = {key: value for key, value in data.items() if isinstance(value, list) and value}
    tables = [value for value in lists.values() if isinstance(value[0], dict | list)]
    if len(tables) == 1:
        return [data["columns"], *tables[0]] if "columns" in lists else tables[0]
    if tables:
        return [{"series": key, **record} for key, records in lists.items() for record in records]
    if lists:
        return [list(lists), *map(list, zip(*lists.values(), strict=True))]
    if len(data) == 1 and isinstance(inner := next(iter(data.values())), dict):
        return _unwrap(inner)
    return [{"": key, **(value if isinstance(value, dict) else {"value": value})} for key, value in data.items()]
