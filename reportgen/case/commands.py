"""The commands that messages offer. They work as they are pasted, in PowerShell, cmd.exe and a POSIX shell."""

from collections.abc import Iterable
from pathlib import Path

from reportgen.shells import quoted


def command(name: str, case: Path, *words: str, allowed: Iterable[Path] = ()) -> str:
    """Double quotes are the only ones that all three take."""
    named = case.parent if case.name == "case.toml" else case
    arguments = [str(named), *words, *(each for folder in allowed for each in ("--allow", str(folder)))]
    return " ".join(["reportgen", name, *map(_argument, arguments)])


def _argument(text: str) -> str:
    # A POSIX shell drops a backslash that stands outside quotes.
    return f'"{text}"' if (written := quoted(text, is_windows=True)) == text and "\\" in text else written
