"""How commands print."""

import json
import sys
from collections.abc import Collection, Sequence


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=1, ensure_ascii=False, default=str))


def print_table(rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = "") -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row)]
        print((indent + "  ".join(cells)).rstrip())
