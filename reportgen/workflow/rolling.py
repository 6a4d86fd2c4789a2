"""Next year's case from this year's. tomlkit keeps the comments and the layout."""

import os
import re
import shutil
from collections.abc import Iterator
from datetime import date, timedelta
from functools import reduce
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import InlineTable

from reportgen.calculation.named_data import timed_filters
from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.draft import DRAFT_FILES
from reportgen.case.loading import CASE_FILE
from reportgen.case.named.keys import made_from
from reportgen.case.taken_values import entries
from reportgen.case.toml_file import with_plain_spaces
from reportgen.errors import refusal
from reportgen.estimators.definition import Definition
from reportgen.estimators.series.keys import Windowed
from reportgen.model import expression
from reportgen.model.values import KeyPath
from reportgen.reading.dates import Period, add_years
from reportgen.reading.window import read_period
from reportgen.review.carried_over import to_mark
from reportgen.workflow.starting import new_folder

# These were true of the old decision only.
_EVENTS = (
    *(("decision", key) for key in ("date", "reference", "in_force", "notification", "replaces")),
    *(("consultation", key) for key in ("date", "deadline", "responses", "responses_file", "draft_of")),
    ("check", "accept"),
)
_TAKEN_OUT = tuple(f"{table}.{key}." for table, key in _EVENTS)
_FILE_KEYS = ("file", "series", "workbook", "theme")


def roll_case(case: Case, result: Result, target: Path) -> None:
    root, new_root = case.folder.root, target.resolve()
    if new_root.is_relative_to(root):
        raise refusal(str(target), "it is inside the old case, which is never changed. Name a folder beside it.")
    settings: Any = tomlkit.parse(with_plain_spaces(case.folder.read_text(case.path.name, case.path.name)))
    settings["decision"]["year"] = case.spec.decision.year + 1
    for key in "applies_from", "applies_to":
        if day := getattr(case.spec.decision, key):
            settings["decision"][key] = _next_year(day)
    _move_windows(case, settings)
    _mark_for_review(case, settings)
    _rebase_paths(settings, root, new_root)
    set_aside = _take_out_events(case, settings)
    if "previous" in settings:
        settings["previous"].pop("scenario", None)
    settings.setdefault("previous", tomlkit.table())["case"] = _relative(root, new_root)
    marks = _listed_for_review(to_mark(case, result), settings)
    text = tomlkit.dumps(settings).rstrip("\n") + "\n" + marks + set_aside
    with new_folder(target) as draft:
        shutil.copytree(
            root, draft, symlinks=True, ignore=lambda folder, names: _left_behind(case, Path(folder), names)
        )
        (draft / CASE_FILE).write_text(text, "utf-8")


def _listed_for_review(marks: dict[str, list[str]], settings: Any) -> str:
    """A table of its own, in the place of last year's."""
    if "check" in settings:
        settings["check"].pop("review", None)
        if not settings["check"]:
            del settings["check"]
    kept = {name: words for name, words in marks.items() if not name.startswith(_TAKEN_OUT)}
    return "\n" + tomlkit.dumps({"check": {"review": kept}}) if kept else ""


def _left_behind(case: Case, folder: Path, names: list[str]) -> list[str]:
    """Old documents, editors' files, the draft and its responses, and the case before the old one."""
    responses = case.spec.consultation.responses_file
    old = {
        case.path,
        case.folder.root / "out",
        *(case.folder.root / name for name in names if DRAFT_FILES.fullmatch(name)),
        case.folder.locate(responses.file, "") if responses and not _is_data(case, responses.file) else None,
        (case.folder.root / case.spec.previous.case).resolve() if case.spec.previous else None,
    }
    return [
        name
        for name in names
        if folder / name in old or (name.startswith((".", "~$", f"{case.name}-")) and name not in case.checksums)
    ]


def _is_data(case: Case, file: str) -> bool:
    """Whether another sheet of the workbook serves the calculation."""
    raw = tomlkit.parse(with_plain_spaces(case.folder.read_text(case.path.name, case.path.name))).unwrap()
    return any(value == file and path[0] != "consultation" for path, value in entries(raw))


def _at(settings: Any, path: KeyPath) -> Any:
    return reduce(lambda table, key: table[key], path, settings)


def _next_year(day: date) -> date:
    """The last day of February stays the last."""
    return add_years(day + timedelta(1), 1) - timedelta(1) if (day + timedelta(1)).day == 1 else add_years(day, 1)


def _later(typed: Any, period: Period) -> Any:
    if isinstance(typed, int):
        return typed + 1
    if period.length == "daily":
        return _next_year(period.start) if isinstance(typed, date) else _next_year(period.start).isoformat()
    moved, count = re.subn(r"\d{4}", lambda year: str(int(year[0]) + 1), typed, count=1)
    return moved if count else f"{add_years(period.start, 1):%Y-%m}"


def _yearly_parts(case: Case) -> Iterator[tuple[KeyPath, Definition]]:
    """Every definition and part that is not fixed, or within one that is."""
    fixed: list[KeyPath] = []
    for path, _, part, _ in case.spec.every_part():
        fixed += [path] * part.fixed
        if not any(path[: len(outer)] == outer for outer in fixed):
            yield path, part


def _behind_fixed_values(case: Case) -> set[tuple[str, str]]:
    """The tables and series whose windows would change a value that is fixed."""
    yearly = {path for path, _ in _yearly_parts(case)}
    tables = [part.table for path, _, part, _ in case.spec.every_part() if part.table and path not in yearly]
    return {each for name in tables for each in made_from(case.spec.tables, case.spec.series, "tables", name)}


def _move_bounds(condition: Any) -> None:
    """A filter's bounds on years or dates are a window. A year that is picked by name stays."""
    for key in condition.keys() & {"from", "to", "above", "below"} if isinstance(condition, dict) else ():
        condition[key] = _later(condition[key], read_period(str(condition[key])))


def _move_windows(case: Case, settings: Any) -> None:
    windows: list[tuple[KeyPath, Windowed]] = list(_yearly_parts(case))
    if case.spec.peers and case.spec.peers.betas:
        windows.append((("peers", "betas"), case.spec.peers.betas))
    fixed = _behind_fixed_values(case)
    windows += [(("betas", name), run) for name, run in case.spec.betas.items()]
    windows += [(("series", name), each) for name, each in case.spec.series.items() if ("series", name) not in fixed]
    for name, column in sorted(each for each in timed_filters(case) if ("tables", each[0]) not in fixed):
        _move_bounds(_at(settings, ("tables", name, "where", column)))
    # Inner parts first, since moving a year changes the path of what is under it.
    for path, window in reversed(windows):
        for key, period in ("from", window.start), ("to", window.to):
            if period and key in _at(settings, path):  # a run of betas may inherit it
                _at(settings, path)[key] = _later(_at(settings, path)[key], period)
        if isinstance(window, Definition) and window.yearly:
            # A year keeps its own value. Only a year that is new borrows one, from the year before.
            old, moved = _at(settings, path)["yearly"].unwrap(), tomlkit.inline_table()
            moved.update({(later := str(int(year) + 1)): old.get(later, value) for year, value in old.items()})
            _at(settings, path)["yearly"] = moved


def _is_typed(part: Definition) -> bool:
    """A rate inside a formula is a typed figure too."""
    has_rate = part.formula and any(
        isinstance(each, expression.Rate) for each in expression.walk(expression.parse(part.formula))
    )
    return bool(part.value or part.low or part.workbook or part.table or has_rate)


def _mark_for_review(case: Case, settings: Any) -> None:
    typed = [path[: 3 if path[0] == "scenarios" else 2] for path, part in _yearly_parts(case) if _is_typed(part)]
    for path in dict.fromkeys([*typed, *([("peers",)] if case.spec.peers else [])]):
        holder, old = _at(settings, path[:-1]), _at(settings, path)
        if isinstance(old, InlineTable) or not isinstance(old, dict):
            inside = (
                old.as_string().strip()[1:-1].strip() if isinstance(old, InlineTable) else f"value = {old.as_string()}"
            )
            if not re.search(r"\breview *= *true", inside):
                inside = re.sub(r",? *\breview *= *false", "", inside).lstrip(", ")
                holder[path[-1]] = tomlkit.value(f"{{ {inside}, review = true }}")
        else:
            old["review"] = True


def _relative(path: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:  # another drive
        return path.as_posix()


def _rebase_paths(table: Any, root: Path, new_root: Path) -> None:
    """What the case shares with others stays where it is."""
    for key in list(table) if isinstance(table, dict) else range(len(table)) if isinstance(table, list) else ():
        value = table[key]
        if key in _FILE_KEYS and isinstance(value, str) and value.startswith(".."):
            table[key] = _relative((root / value.replace("\\", "/")).resolve(), new_root)
        else:
            _rebase_paths(value, root, new_root)


def _take_out_events(case: Case, settings: Any) -> str:
    """Returns them as comments, to copy from."""
    taken: dict[str, dict[str, Any]] = {}
    for table, key in _EVENTS:
        if key in settings.get(table, {}) and settings[table][key] != "immediately":
            taken.setdefault(table, {})[key] = settings[table][key].unwrap()
            del settings[table][key]
    lines = [f"These belonged to the {case.spec.decision.year} case.", *tomlkit.dumps(taken).splitlines()]
    return "\n" + "".join(f"# {line}".rstrip() + "\n" for line in lines) if taken else ""
