"""A TOML file with the line of every key, which the standard parser does not give."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from reportgen.errors import refusal
from reportgen.model.values import KeyPath
from reportgen.patterns import deferred

_TOKEN = deferred(
    r'#[^\n]*|"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|[][{}=,.\n]|[^][{}=,.\s"\'#]+',
    re.DOTALL,
)
_HINTS = (
    (r"[“”„‘’]", 'Replace the curly quotation marks with straight ones: ".'),
    (r"=\s*[-−]?[\d.,]+\s*(%|bp)", 'Put a rate in quotes, as in tax_rate = "22 %".'),
    (r"=\s*\d+[./]\d+[./]\d+", "Write a date as 2026-03-31."),
    (r'=\s*"[^"]*$', 'Close the quotation marks. A text of several lines stands between """ and """.'),
    (r"=\s*-?\d+,\d+\s*($|[,}#])", 'Write 0.75 with a point, or "0,75" in quotes.'),
    (r'"[^"]*\\[^"]*"', "Write folders with / and not with \\."),
    (r"=\s*\{[^}]*$", "A { ... } table must stand on one line. For a long one, use a [heading] of its own."),
)
_LIST_OF_NUMBERS = deferred(r"\b(?:values|blume)\s*=\s*\[([-\d.,\s]*)\]")
# Word and web pages paste these between the words.
_ODD_SPACES = deferred("[\u00a0\u2007\u2009\u202f\u200b]")


@dataclass(frozen=True)
class Places:
    file: str
    lines: dict[KeyPath, int] = field(default_factory=dict)
    # Keys that came from the command line instead.
    overridden: dict[KeyPath, str] = field(default_factory=dict)

    def __call__(self, *path: str | int) -> str:
        """The place of a key, or of the nearest table around it."""
        starts = [path[:length] for length in range(len(path), 0, -1)]
        if options := [self.overridden[start] for start in starts if start in self.overridden]:
            return options[0]
        return next((f"{self.file}:{self.lines[start]}" for start in starts if start in self.lines), f"{self.file}:1")


def with_plain_spaces(text: str) -> str:
    if _ODD_SPACES.search(text):
        text = _TOKEN.sub(lambda token: token[0].replace("\u00a0", "\0") if token[0][0] in "\"'" else token[0], text)
        text = _ODD_SPACES.sub(" ", text).replace("\0", "\u00a0")
    return text


def _refuse_decimal_commas(text: str, name: str) -> None:
    """TOML reads [0,35, 0,45] as four whole numbers."""
    bare = _TOKEN.sub(lambda token: re.sub(".", " ", token[0]) if token[0][0] in "#\"'" else token[0], text)
    for found in _LIST_OF_NUMBERS.finditer(bare):
        inside = found[1].strip().rstrip(",")
        numbers, pairs = re.findall(r"-?[\d.]+", inside), re.findall(r"(?<![\d.])-?\d+,\d+(?![\d.])", inside)
        is_spaced_unevenly = re.search(r",\s", inside)
        is_all_pairs = 2 * len(pairs) == len(numbers) and ("0" in numbers[::2] or len(set(numbers)) < len(numbers))
        if pairs and (is_spaced_unevenly or is_all_pairs):
            meant = re.sub(r"(\d+),(\d+)", r"\1.\2", " ".join(inside.split()))
            raise refusal(
                f"{name}:{text.count(chr(10), 0, found.start(1)) + 1}",
                f"a comma parts the entries of a list, so {pairs[0]} would be two numbers. Write [{meant}].",
            )


def parse_toml(text: str, name: str, first_line: int = 1) -> tuple[dict[str, Any], Places]:
    text = with_plain_spaces("\n" * (first_line - 1) + text)
    _refuse_decimal_commas(text, name)
    try:
        return tomllib.loads(text, parse_float=Decimal), Places(name, _Scanner(text).lines())
    except RecursionError:
        raise refusal(name, "tables are nested too deeply. Flatten them.") from None
    except ValueError as error:
        found = re.search(r"(.*) \(at line (\d+)", str(error))
        cause, line = (found[1], int(found[2])) if found else (str(error).split(" (at")[0], text.count("\n") + 1)
        source = text.split("\n")[line - 1].strip()
        hint = next((hint for pattern, hint in _HINTS if re.search(pattern, source)), 'Write key = "text".')
        if "overwrite" in cause or "twice" in cause or "uplicate" in cause:
            hint = "The key or table is given twice. Keep one."
        raise refusal(f"{name}:{line}", f"cannot read `{source[:80]}` ({cause}). {hint}") from None


class _Scanner:
    """Walks TOML that is known to be valid."""

    def __init__(self, text: str) -> None:
        self._tokens = list(self._tokenise(text))[::-1]
        self._lines: dict[KeyPath, int] = {}
        self._arrays: Counter[KeyPath] = Counter()

    @staticmethod
    def _tokenise(text: str) -> Iterator[tuple[str, int]]:
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            if token[0] != "#":
                yield token, line
            line += token.count("\n")

    def _take(self, *wanted: str) -> bool:
        return bool(self._tokens and self._tokens[-1][0] in wanted and self._tokens.pop())

    def lines(self) -> dict[KeyPath, int]:
        table: KeyPath = ()
        while self._tokens:
            if self._take("["):
                table = self._header(self._take("["))
            elif not self._take("\n", "]"):
                self._pair(table)
        return self._lines

    def _key(self) -> Iterator[tuple[str, int]]:
        while True:
            token, line = self._tokens.pop()
            yield tomllib.loads(f"key = {token}")["key"] if token[0] in "\"'" else token, line
            if not self._take("."):
                return

    def _header(self, is_array: bool) -> KeyPath:
        path: KeyPath = ()
        keys = list(self._key())
        for position, (key, line) in enumerate(keys, 1):
            path = (*path, key)
            self._lines.setdefault(path, line)
            self._arrays[path] += is_array and position == len(keys)
            if self._arrays[path]:
                path = (*path, self._arrays[path] - 1)
                self._lines.setdefault(path, line)
        return path

    def _pair(self, path: KeyPath) -> None:
        for key, line in self._key():
            path = (*path, key)
            self._lines.setdefault(path, line)
        self._take("=")
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        if self._take("{"):
            while not self._take("}"):
                if not self._take(",", "\n"):
                    self._pair(path)
        elif self._take("["):
            index = 0
            while not self._take("]"):
                if not self._take(",", "\n"):
                    self._lines[(*path, index)] = self._tokens[-1][1]
                    self._value((*path, index))
                    index += 1
        else:
            while self._tokens[-1][0] not in (",", "]", "}", "\n"):
                self._tokens.pop()
