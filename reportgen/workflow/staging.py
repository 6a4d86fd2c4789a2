"""A hidden folder in which files are prepared, on the disk where they will stay."""

import hashlib
import os
import platform
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reportgen.errors import refusal

LOCK_SECONDS = 30
UNCHANGED = "Earlier files are unchanged."
_PREFIX = ".reportgen-"
_NAME = re.compile(rf"{re.escape(_PREFIX)}(?P<owner>[0-9a-f]{{6}})-[0-9a-f]{{6}}")
# That version named no owner, so its folders are known by what they hold.
_PARTS_IN_VERSION_1_0 = {"new", "old", "case"}
# On a shared disk, a colleague's build may be at work in a folder that is younger than this.
_ABANDONED_SECONDS = 3600


@contextmanager
def staging_in(folder: Path) -> Iterator[Path]:
    """Commands take turns in `folder`, so that it never holds half of each. What a killed one left is removed."""
    from filelock import FileLock, Timeout

    locks = tempfile.gettempdir()
    owner = _key(f"{platform.node()} {Path.home()} {locks}")[:6]
    lock = FileLock(Path(locks, f"reportgen-{_key(f'{Path.home()} {folder.resolve()}')}.lock"), timeout=LOCK_SECONDS)
    try:
        turn = lock.acquire()
    except Timeout:
        raise refusal(str(folder), f"another build is writing here. {UNCHANGED} Retry when it has finished.") from None
    with turn:
        _remove_abandoned(folder, owner)
        staging = folder / f"{_PREFIX}{owner}-{secrets.token_hex(3)}"
        try:
            # Not `mkdtemp`: on Windows, a file that is moved out of such a folder stays private to its owner.
            staging.mkdir()
            yield staging
        finally:
            shutil.rmtree(staging, ignore_errors=True)


def _key(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:24]


def _remove_abandoned(folder: Path, owner: str) -> None:
    """The lock is ours, so no other command of this owner is at work."""
    for path in list(folder.glob(f"{_PREFIX}*")):
        with suppress(OSError):
            if name := _NAME.fullmatch(path.name):
                is_abandoned = name["owner"] == owner or time.time() - path.stat().st_mtime > _ABANDONED_SECONDS
            else:
                is_abandoned = {entry.name for entry in path.iterdir()} <= _PARTS_IN_VERSION_1_0
            if is_abandoned:
                shutil.rmtree(path, ignore_errors=True)  # it leaves a link alone
