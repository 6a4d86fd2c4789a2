"""Tells whether a file has been saved, cheaply enough to be asked several times a second."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

_MOST_WATCHED = 5000


def stamp_of(roots: Sequence[Path]) -> str:
    """Changes when a file at or under one of the roots is saved, added or removed."""
    return hashlib.sha256(repr(sorted(islice(_states(roots), _MOST_WATCHED))).encode()).hexdigest()[:16]


def _states(roots: Sequence[Path]) -> Iterator[tuple[str, int, int]]:
    for root in roots:
        for folder, folders, names in os.walk(root) if root.is_dir() else [(str(root.parent), [], [root.name])]:
            folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "out")
            for path in (Path(folder, name) for name in sorted(names) if not name.startswith((".", "~"))):
                try:
                    state = path.stat()
                except OSError:  # an editor is replacing it
                    continue
                yield str(path), state.st_mtime_ns, state.st_size
