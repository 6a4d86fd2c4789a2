"""Commands as the user's shell takes them. On Windows that is PowerShell 5.1 or cmd.exe, and we cannot know which."""

import os
import re
import shlex

_PLAIN = re.compile(r"[\w./\\:=+-]+")
_EXPANDED_BY_POWERSHELL = re.compile(r"\$[\w{(?^$]|`")


def quoted(argument: object, is_windows: bool = os.name == "nt") -> str:
    """A file's name or another argument, for a hint that the user will paste."""
    text = str(argument)
    if not is_windows:
        return shlex.quote(text)
    if _PLAIN.fullmatch(text):
        return text
    # No one form serves both shells here. cmd.exe sets PROMPT.
    if _EXPANDED_BY_POWERSHELL.search(text) and "PROMPT" not in os.environ:
        return "'{}'".format(text.replace("'", "''"))
    return f'"{text}"'
