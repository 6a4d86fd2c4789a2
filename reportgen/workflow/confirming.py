"""Takes the marks of `roll` out of `case.toml`, and leaves every other byte as it is."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from reportgen import limits
from reportgen.case.commands import command
from reportgen.case.folder import Folder
from reportgen.case.loading import find_case
from reportgen.case.marks import value_name
from reportgen.case.taken_values import entries
from reportgen.case.toml_file import parse_toml
from reportgen.errors import InputError, Problems, listing, refusal, suggestion
from reportgen.model.values import KeyPath
from reportgen.reading.files import decode
from reportgen.workflow.publishing import publish

_SPACE = r"[^\S\r\n]*"
_FLAG = re.compile(rf"""(?:[\w-]+\.|"[^"\n]{{0,200}}"\.){{0,8}}(["']?)review\1{_SPACE}={_SPACE}true\b""")
_ONLY_VALUE = re.compile(rf"""\{{{_SPACE}value{_SPACE}={_SPACE}("[^"\n]*"|'[^'\n]*'|[-+\d._eE]+){_SPACE},{_SPACE}$""")
_MARKED_TABLES = ("parameters", "scenarios", "workings", "peers")
_MOST_LINES_OF_A_MARK = 100


@dataclass(frozen=True)
class _Mark:
    name: str
    path: KeyPath
    # Where a `review = true` stands in the text. An entry of [check.review] has none.
    span: tuple[int, int] | None = None

    def is_named(self, name: str) -> bool:
        """A parameter's name stands for it in every scenario."""
        return name == self.name or (self.path[0] == "scenarios" and name == self.path[2])


def confirm_case(given: Path, names: Sequence[str], everything: bool = False) -> tuple[list[str], list[str]]:
    """What was confirmed, and what is still marked. The case need not calculate, as it may be waiting for data."""
    path = find_case(given)
    content = Folder(path.parent).read(path.name, path.name, limits.TEXT_BYTES)
    encoding = decode(content, path.name)[1]
    encoding = "utf-16-be" if content.startswith(b"\xfe\xff") else encoding  # which keeps the order of its bytes
    text = content.decode(encoding)
    marks = list(_marks(text, path.name))
    chosen = _chosen(marks, names, everything, path)
    for mark in sorted((each for each in chosen if each.span), key=lambda each: each.span or (), reverse=True):
        assert mark.span
        text = _without_flag(text, *mark.span)
    for mark in (each for each in chosen if not each.span):
        text = _without_entry(text, mark.path, path.name)
    if chosen:
        text = _without_empty_heading(text, path.name)
        _verify(content.decode(encoding), text, chosen, path.name)
        publish({path.name: text.encode(encoding)}, path.parent)
    return _names(chosen), _names([each for each in marks if each not in chosen])


def _names(marks: Sequence[_Mark]) -> list[str]:
    return list(dict.fromkeys(each.name for each in marks))


def _parsed(text: str, file: str) -> tuple[dict[str, Any], dict[KeyPath, int]]:
    raw, places = parse_toml(decode(text.encode(), file)[0], file)
    return raw, places.lines


def _marks(text: str, file: str) -> Iterator[_Mark]:
    raw = _parsed(text, file)[0]
    flags = {path for path, value in entries(raw) if value is True and path[-1] == "review"}
    # The parser tells which key each flag belongs to, once each has a number for its value.
    spans, numbers = [found.span() for found in _FLAG.finditer(text)], count()
    numbered = _parsed(_FLAG.sub(lambda found: found[0].removesuffix("true") + str(next(numbers)), text), file)[0]
    for path, number in entries(numbered):
        if path in flags and path[0] in _MARKED_TABLES and number is not True:
            yield _Mark(value_name(path[:-1]), path, spans[number])
    yield from (_Mark(path[2], path) for path, _ in entries(raw) if _is_entry(path) and isinstance(path[2], str))


def _is_entry(path: KeyPath) -> bool:
    return len(path) == 3 and path[:2] == ("check", "review")


def _chosen(marks: list[_Mark], names: Sequence[str], everything: bool, path: Path) -> list[_Mark]:
    if everything and names:
        raise refusal("confirm", "give either names or --all, not both.")
    if marks and not names and not everything:
        raise refusal(
            "confirm",
            f"name what you have reviewed, among {listing(_names(marks), 60)}. "
            f"For all of them, run: {command('confirm', path, '--all')}",
        )
    problems, names = Problems(), [name.replace("\\", "/") for name in names]
    for name in names:
        if not any(each.is_named(name) for each in marks):
            hint = suggestion(name, _names(marks)) if marks else "Nothing in this case is."
            problems.add(path.name, f'"{name}" is not marked for review. {hint}')
    problems.raise_any()
    return [each for each in marks if everything or any(map(each.is_named, names))]


def _without_flag(text: str, start: int, end: int) -> str:
    head, rest = text[: text.rfind("\n", 0, start) + 1], text[end:]
    before = text[len(head) : start]
    if not before.strip():  # a line of its own, whose comment stays
        line_end = re.match(rf"{_SPACE}(\r?\n|$)", rest)
        return head + rest[line_end.end() :] if line_end else head + before + rest.lstrip()
    if (only := _ONLY_VALUE.search(before)) and (closing := re.match(rf"{_SPACE}\}}", rest)):
        return head + before[: only.start()] + only[1] + rest[closing.end() :]
    if before.rstrip().endswith(","):
        return head + before.rstrip()[:-1] + rest
    return head + before + re.sub(rf"^{_SPACE},?{_SPACE}", "", rest)


def _without_entry(text: str, path: KeyPath, file: str) -> str:
    lines, first = text.split("\n"), _parsed(text, file)[1].get(path, 1) - 1
    for length in range(1, _MOST_LINES_OF_A_MARK):
        with suppress(InputError):  # its list goes on in the next line
            _parsed(shorter := "\n".join(lines[:first] + lines[first + length :]), file)
            return shorter
    return text


def _without_empty_heading(text: str, file: str) -> str:
    if _parsed(text, file)[0].get("check", {}).get("review") != {}:
        return text
    return re.sub(r"(?m)(^\r?\n)?^\[check\.review\][ \t]*(\r?\n|\Z)", "", text)


def _verify(old: str, new: str, removed: Sequence[_Mark], file: str) -> None:
    """Nothing but the marks may go, however the file is laid out."""

    def settings(text: str) -> dict[KeyPath, object]:
        leaves = (each for each in entries(_parsed(text, file)[0]) if not isinstance(each[1], dict | list))
        lists = ((path, ()) for path, _ in entries(_parsed(text, file)[0]) if _is_entry(path))
        return {path[:-1] if path[-1] == "value" else path: value for path, value in (*leaves, *lists)}

    gone = {each.path for each in removed}
    if settings(new) != {path: v for path, v in settings(old).items() if path not in gone and path[:3] not in gone}:
        raise refusal(file, "the marks share their lines with other settings. Nothing is changed. Remove them by hand.")
