"""Plain JSON and JSON-stat, laid out as a table with a header row."""

import json
from collections.abc import Iterator
from typing import Any

from reportgen.errors import refusal
from reportgen.reading.cubes import json_stat_datasets, read_json_stat
from reportgen.reading.grid import Grid, Stored, chosen_sheets, make_grid

Rows = Iterator[list[str]]


def read_json(text: str, name: str, wanted: str | None) -> dict[str, Grid]:
    try:
        data = _parse(text, name)
        datasets = json_stat_datasets(data)
        if len(datasets) > 1:
            chosen = chosen_sheets(datasets, wanted, name)
            return {key: read_json_stat(datasets[key], f'{name}, dataset "{key}"') for key in chosen}
        if datasets:
            return {"": read_json_stat(next(iter(datasets.values())), name)}
        return {"": make_grid(name, enumerate(_plain(data)), "JSON")}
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
