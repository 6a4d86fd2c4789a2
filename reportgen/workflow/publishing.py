"""Puts files into a folder so that, whatever happens, each earlier file is whole: all are replaced, or none."""

import errno
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from reportgen.errors import InputError, refusal

LOCK_SECONDS = 30
_UNCHANGED = "Earlier files are unchanged."


def check_folder(out: Path) -> None:
    """Before the work, so that a slip in --out is reported at once."""
    existing = next(path for path in (out.absolute(), *out.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise refusal(str(out), f"{existing.name} is a file, not a folder. Name another folder with --out.")


def write_failure(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return refusal(str(path), f"the disk is full. {_UNCHANGED} Free some space, or write to another disk.")
    remedy = "Close it if it is open in another program, or write to another folder."
    return refusal(str(path), f"cannot be written ({error.strerror}). {_UNCHANGED} {remedy}")


def publish(files: Mapping[str, bytes], out: Path) -> list[Path]:
    targets = [out / name for name in files]
    current = out
    try:
        out.mkdir(parents=True, exist_ok=True)
        with (
            _alone_in(out),
            tempfile.TemporaryDirectory(prefix=".reportgen-", dir=out, ignore_cleanup_errors=True) as staging,
        ):
            new, old = Path(staging, "new"), Path(staging, "old")
            for current in targets:
                _refuse_if_open(current)
                _stage(files[current.name], current, new / current.name, old / current.name)
            replaced: list[Path] = []
            try:
                for current in targets:
                    replaced.append(current)
                    (new / current.name).replace(current)
            except BaseException:
                _put_back([path for path in replaced if not (new / path.name).exists()], old)
                raise
    except OSError as error:
        raise write_failure(current, error) from None
    return targets


@contextmanager
def _alone_in(out: Path) -> Iterator[None]:
    """Two builds take turns, so that a folder never holds half of each."""
    from filelock import FileLock, Timeout

    key = hashlib.sha256(os.fsencode(f"{Path.home()} {out.resolve()}")).hexdigest()[:24]
    try:
        with FileLock(Path(tempfile.gettempdir(), f"reportgen-{key}.lock"), timeout=LOCK_SECONDS):
            yield
    except Timeout:
        raise refusal(str(out), f"another build is writing here. {_UNCHANGED} Retry when it has finished.") from None


def _refuse_if_open(target: Path) -> None:
    """Word, Excel and LibreOffice mark an open file with one beside it, and would save over the new one."""
    marks = [f"~${target.name[cut:]}" for cut in (0, 1, 2)] + [f".~lock.{target.name}#"]
    for mark in marks if target.exists() else ():
        if (target.parent / mark).exists():
            raise refusal(
                str(target), f"it is open in another program. {_UNCHANGED} Close it; if it is closed, delete {mark}."
            )


def _stage(content: bytes, target: Path, new: Path, old: Path) -> None:
    for folder in new.parent, old.parent:
        folder.mkdir(exist_ok=True)
    with new.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        try:
            old.hardlink_to(target)
        except OSError:  # not every disk has links
            shutil.copy2(target, old)


def _put_back(replaced: list[Path], old: Path) -> None:
    for path in replaced:
        with suppress(OSError):
            if (old / path.name).exists():
                (old / path.name).replace(path)
            else:
                path.unlink()
