"""JSON-stat and PC-Axis, in which statistical offices publish a value for each combination of categories."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from reportgen import limits
from reportgen.errors import refusal
from reportgen.patterns import deferred
from reportgen.reading.dates import date_readings
from reportgen.reading.grid import Grid, Stored, make_grid
from reportgen.reading.numbers import split_unit

_PX_START = deferred(r'\s*[A-Z][A-Z-]+(\[\w+\])?\s*=\s*["\d]')
_PX_DATA = deferred(r"(?:^|;)\s*DATA\s*=", re.MULTILINE)
_PX_STATEMENT = deferred(r'(?:"[^"]*"|[^";])+')
_PX_ENTRY = deferred(r'\s*([A-Z-]+)(?:\(\s*"([^"]*)"\s*\))?\s*=(.*)', re.DOTALL)
_PX_NUMBER = deferred(r"-?\d+(\.\d+)?")


@dataclass(frozen=True)
class _Dimension:
    key: str
    label: str
    # Each category's label by its code.
    categories: Mapping[str, str]
    is_time: bool = False
    units: Mapping[str, str] = field(default_factory=dict)


def json_stat_datasets(data: Any) -> dict[str, Any]:
    """Version 2 is the dataset itself, or a collection that links to several. Version 1 is a bundle by name."""

    def is_dataset(each: Any) -> bool:
        return isinstance(each, dict) and {"dimension", "value"} <= each.keys()

    if is_dataset(data):
        return {"": data}
    if not isinstance(data, dict):
        return {}
    if data.get("class") == "collection":
        items = data["link"]["item"]
        labels = [str(each.get("label", "")) for each in items]
        is_named = all(labels) and len(set(labels)) == len(labels)
        data = {labels[at] if is_named else f"dataset {at + 1}": each for at, each in enumerate(items)}
    return {key: each for key, each in data.items() if is_dataset(each)}


def read_json_stat(dataset: Any, name: str) -> Grid:
    described = dataset["dimension"]
    time_ids = (dataset.get("role") or described.get("role") or {}).get("time", [])
    dimensions = []
    for key in dataset.get("id") or described["id"]:
        category = described[key]["category"]
        labels = category.get("label", {})
        index = category.get("index", list(labels))
        codes = index if isinstance(index, list) else sorted(index, key=lambda code: int(index[code]))
        units = {
            code: next((word for part in ("label", "base", "symbol") if _unit(word := str(unit.get(part)))), "")
            for code, unit in (category.get("unit") or {}).items()
            if isinstance(unit, dict)
        }
        # str() keeps codes such as "01" from counting as values.
        categories = {str(code): str(labels.get(code, code)) for code in codes}
        label = str(described[key].get("label", key))
        dimensions.append(_Dimension(str(key), label, categories, key in time_ids, units))
    values, status = dataset["value"], dataset.get("status")
    _check_size(dimensions, len(values) if isinstance(values, list) else None, name)
    meanings = ((dataset.get("extension") or {}).get("status") or {}).get("label") or {}
    if isinstance(status, list) and len(status) == 1:
        status = status[0]

    def at(cells: Any, position: int) -> str:
        if isinstance(cells, list | dict):
            cells = cells[position] if isinstance(cells, list) else cells.get(str(position))
        return cells if isinstance(cells, str) else "" if cells is None else str(cells)

    rows = _rows(dimensions, lambda n: at(values, n), lambda n: str(meanings.get(flag := at(status, n), flag)))
    return make_grid(name, enumerate(rows), "JSON-stat")


def is_pc_axis(text: str) -> bool:
    return bool(_PX_START.match(text) and "VALUES" in text)


def read_pc_axis(text: str, name: str) -> Grid:
    """In the file's main language, whose keywords have no [language]."""
    head, *data = _PX_DATA.split(text, maxsplit=1)
    entries = {}
    for statement in _PX_STATEMENT.findall(head):
        if entry := _PX_ENTRY.fullmatch(statement):
            # A long text is continued in a second pair of quotes, with no comma between.
            entries[entry[1], entry[2]] = re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", entry[3]))
    if any(keyword == "KEYS" for keyword, _ in entries):
        raise refusal(name, "this PC-Axis file lists its rows by KEYS, which is not read. Download it as CSV.")
    variables = [*entries.get(("STUB", None), ()), *entries.get(("HEADING", None), ())]
    if not data or not variables or not all(entries.get(("VALUES", each)) for each in variables):
        raise refusal(name, "the PC-Axis file lacks its DATA or the VALUES of a variable. Download it again.")
    dimensions = []
    for variable in variables:
        labels = entries["VALUES", variable]
        codes = entries.get(("CODES", variable), labels)
        categories = dict(zip(codes if len(codes) == len(labels) else labels, labels, strict=True))
        # UNITS stands for the whole table, unless each kind of content has its own.
        has_own = any(("UNITS", label) in entries for each in variables for label in entries["VALUES", each])
        units = {
            code: "".join(entries.get(("UNITS", label if has_own else None), ())) for code, label in categories.items()
        }
        dimensions.append(_Dimension(variable, variable, categories, ("TIMEVAL", variable) in entries, units))
    cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^\s;,]+', data[0])]
    _check_size(dimensions, len(cells), name)

    def value(position: int) -> str:
        cell = cells[position]
        return Stored(cell) if _PX_NUMBER.fullmatch(cell) else ".." if set(cell) == {"."} else cell

    return make_grid(name, enumerate(_rows(dimensions, value, lambda _: "")), "PC-Axis")


def _check_size(dimensions: list[_Dimension], count: int | None, name: str) -> None:
    size = math.prod(len(each.categories) for each in dimensions)
    if size > limits.ROWS:
        raise refusal(name, f"the dataset is over the limit of {limits.ROWS} values. Download a smaller extract.")
    if count not in (None, size):
        raise refusal(name, f"it has {count} values, but its dimensions need {size}. Download it again.")


def _unit(words: str) -> str | None:
    return "%" if re.fullmatch(r"percentage( points?)?", words, re.IGNORECASE) else split_unit(words)[1]


def _rows(dimensions: list[_Dimension], value: Callable[[int], str], flag: Callable[[int], str]) -> Iterator[list[str]]:
    """A row for each value. A series can be selected by code or by label."""
    dated = [each for each in dimensions if all(map(date_readings, each.categories.values()))]
    times = [each for each in dimensions if each.is_time] or (dated if len(dated) == 1 else [])
    header: list[str] = []
    categories = []
    for each in dimensions:
        codes, labels = list(each.categories), list(each.categories.values())
        if each in times:
            is_coded = all(map(date_readings, codes)) and not all(map(str.isdigit, codes))
            is_year = all(len(label) == 4 for label in labels)  # its months may be a dimension of their own
            columns = [("year" if is_year else "time", labels if each in dated and not is_coded else codes)]
        elif codes == labels:
            columns = [(each.label, labels)]
        else:
            columns = [(each.key if each.key != each.label else "code", codes), (each.label, labels)]
        header += [title for title, _ in columns]
        units = [_unit(each.units.get(code, "")) for code in codes]
        categories.append(list(zip(zip(*(cells for _, cells in columns), strict=True), units, strict=True)))
    yield [*header, "OBS_VALUE", "OBS_STATUS"]
    for position, combination in enumerate(product(*categories)):
        cell, unit = value(position), next((unit for _, unit in combination if unit), None)
        cell = Stored(f"{cell} {unit}") if unit and isinstance(cell, Stored) else cell
        yield [*(text for texts, _ in combination for text in texts), cell, flag(position)]
