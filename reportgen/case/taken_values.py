"""Values that a definition takes from a workbook's cell or a named table.

They are put beside their keys before the case is parsed, since a working gets its unit from them.
"""

import posixpath
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from reportgen.case.folder import Folder
from reportgen.case.named.columns import figures_of, find_column, rows_named
from reportgen.case.named.library import Library, NeedsTheResult
from reportgen.case.parsing import validate
from reportgen.case.schema import NamedData
from reportgen.case.toml_file import Places
from reportgen.errors import InputError, Problems, refusal, suggestion
from reportgen.estimators.table import STATISTICS, TableStatistic
from reportgen.estimators.workbook_cell import value_of_cell
from reportgen.model.values import KeyPath

_DEFINING = {"parameters": 2, "workings": 2, "scenarios": 3}


def entries(raw: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    yield path, raw
    if isinstance(raw, dict | list):
        for key, value in list(raw.items() if isinstance(raw, dict) else enumerate(raw)):
            yield from entries(value, (*path, key))


def _spelling(file: str) -> str:
    return posixpath.normpath(file.replace("\\", "/")).casefold()


def _licensed_files(raw: dict[str, Any]) -> Iterator[str]:
    """The prices behind betas, and each file that some part of the case calls licensed."""
    for path, table in entries(raw):
        holds_prices = path[:1] == ("betas",) or path[:2] == ("peers", "betas")
        if isinstance(table, dict) and (holds_prices or table.get("licensed") is True):
            yield from (_spelling(table[key]) for key in ("series", "file") if isinstance(table.get(key), str))


@dataclass(frozen=True)
class _Licences:
    """Not a closure, since a case is sent to helper processes."""

    exports: bool = False
    kept_in: frozenset[str] = frozenset()

    def __call__(self, file: str | None, stated: bool) -> bool:
        return not self.exports and (stated or (file is not None and _spelling(file) in self.kept_in))


def load_library(raw: dict[str, Any], folder: Folder, places: Places, problems: Problems) -> Library | None:
    """With every table and series that does not draw on the calculation. None where their keys are faulty."""
    if not raw.keys() & {"tables", "series"}:
        return Library({}, {}, folder.read, places, _Licences())
    try:
        named = validate(NamedData, {key: raw[key] for key in NamedData.model_fields if key in raw}, places)
    except InputError:  # parsing the case reports it
        return None
    exports = isinstance(raw.get("output"), dict) and raw["output"].get("licensed_data") is True
    is_licensed = _Licences(exports, frozenset(_licensed_files(raw)))
    library = Library(named.tables, named.series, folder.read, places, is_licensed)
    for kind, make, names in ("series", library.one_series, named.series), ("tables", library.table, named.tables):
        for name in names:
            with problems.gathering(), suppress(NeedsTheResult):
                make(name, places(kind, name))
    return library


def take_values(
    raw: dict[str, Any], folder: Folder, library: Library | None, places: Places, problems: Problems
) -> set[KeyPath]:
    """Removes the definitions whose value cannot be had, and returns where they were."""
    faulty = set()
    for path, table in entries(raw):
        if (
            not isinstance(table, dict)
            or len(path) < (depth := _DEFINING.get(str(path[:1] and path[0]), 0))
            or not depth
        ):
            continue
        is_cell, is_table = (
            all(isinstance(table.get(key), str) for key in ("workbook", "cell")),
            isinstance(table.get("table"), str),
        )
        with problems.gathering():
            if is_cell:
                file, place = table["workbook"], places(*path, "cell")
                table["cell_value"] = value_of_cell(
                    folder.read(file, place), file, table["cell"], table.get("unit"), place
                )
            if is_table and library:
                table["table_value"] = _of_table(library, table, str(path[depth - 1]), places(*path, "table"))
        if (is_cell and "cell_value" not in table) or (is_table and "table_value" not in table):
            faulty.add(path[:depth])
    for path in faulty:
        holder: Any = raw
        for key in path[:-1]:
            holder = holder[key]
        if isinstance(holder, dict):
            del holder[path[-1]]
    return faulty


def _of_table(library: Library, keys: dict[str, Any], parameter: str, place: str) -> TableStatistic:
    name, wanted, statistic = keys["table"], str(keys.get("column", parameter)), keys.get("statistic", "mean")
    try:
        table = library.table(name, place)
    except NeedsTheResult:
        message = f'the table "{name}" draws on the peers or the calculation, so no figure can be taken from it.'
        raise refusal(place, f'{message} Use peers = "mean", or a table that has only its own columns.') from None
    if not (key := find_column(table.columns, wanted)):
        raise refusal(place, f'the table "{name}" has no column "{wanted}". {suggestion(wanted, table.columns)}')
    column, row = table.columns[key], keys.get("row", [])
    names = tuple(map(str, row if isinstance(row, list) else [row]))
    rows = rows_named(table.columns, names) if names else range(table.height)
    if not rows:
        labels = sorted(
            {str(cell) for each in table.columns.values() if each.holds != "figures" for cell in each.cells}
        )
        unknown = next((each for each in names if not rows_named(table.columns, [each])), None)
        remedy = suggestion(unknown, labels) if unknown else "Name a row that it has."
        raise refusal(place, f'the table "{name}" has no row "{", ".join(names)}". {remedy}')
    if column.holds != "figures":
        raise refusal(place, f'the column "{wanted}" of the table "{name}" holds no figures. Name one that does.')
    values = figures_of(column.with_(cells=tuple(column.cells[at] for at in rows)))
    if names and len(values) > 1 and "statistic" not in keys:
        raise refusal(
            place,
            f"{len(values)} figures fit the row. "
            'Name it by more, as in row = ["Norway", 2025], or add statistic = "mean".',
        )
    if not isinstance(statistic, str) or statistic not in STATISTICS:
        raise refusal(place, f'a table has no statistic "{statistic}". {suggestion(str(statistic), STATISTICS)}')
    if not values or (value := STATISTICS[statistic](values)) is None:
        where = f" for {', '.join(names)}" if names else ""
        raise refusal(place, f'the table "{name}" has too few figures in "{wanted}"{where}. Fill in the cells.')
    return TableStatistic(
        table=name,
        column=key,
        title=table.title,
        source=table.source,
        files=table.files,
        statistic=statistic,
        row=names,
        unit="number" if statistic == "count" else column.unit,
        value=value,
        count=len(values),
        values=() if column.licensed else values,
    )
