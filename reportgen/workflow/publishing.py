"""Puts files into a folder so that, whatever happens, each earlier file is whole: all are replaced, or none.

A Word file or workbook that someone has edited is kept under another name.
"""

import errno
import os
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from itertools import count
from pathlib import Path

from reportgen.errors import InputError, refusal
from reportgen.workflow.staging import UNCHANGED, staging_in
from reportgen.writers.seal import SEALED_FORMATS, is_as_written


def check_folder(out: Path) -> None:
    """Before the work, so that a slip in --out is reported at once."""
    existing = next(path for path in (out.absolute(), *out.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise refusal(str(out), f"{existing.name} is a file, not a folder. Name another folder with --out.")


def write_failure(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return refusal(str(path), f"the disk is full. {UNCHANGED} Free some space, or write to another disk.")
    remedy = "Close it if it is open in another program, or write to another folder."
    return refusal(str(path), f"cannot be written ({error.strerror}). {UNCHANGED} {remedy}")


def publish(files: Mapping[str, bytes], out: Path, on_set_aside: Callable[[Path], None] = lambda _: None) -> list[Path]:
    """`on_set_aside` is told the new name of each edited file. Files in subfolders need names of their own."""
    contents = {out / name: content for name, content in files.items()}
    targets, current = list(contents), out
    for folder in {each.parent for each in targets}:
        if not folder.resolve().is_relative_to(out.resolve()):
            raise refusal(str(folder), f"it leads out of {out.name}. {UNCHANGED} Make it an ordinary folder.")
    try:
        out.mkdir(parents=True, exist_ok=True)
        with staging_in(out) as staging:
            new, old = staging / "new", staging / "old"
            for current in targets:
                _refuse_if_open(current)
                _stage(contents[current], current, new / current.name, old / current.name)
            replaced: list[Path] = []
            aside: dict[Path, Path] = {}
            try:
                for current in targets:
                    if _is_edited(current):
                        aside[current] = _free_name(current)
                        current.rename(aside[current])
                    else:
                        replaced.append(current)
                    current.parent.mkdir(exist_ok=True)
                    (new / current.name).replace(current)
            except BaseException:
                _put_back([path for path in replaced if not (new / path.name).exists()], old)
                for path, kept in aside.items():
                    with suppress(OSError):
                        kept.replace(path)
                raise
    except OSError as error:
        raise write_failure(current, error) from None
    for kept in aside.values():
        on_set_aside(kept)
    return targets


def _is_edited(target: Path) -> bool:
    is_sealed = target.suffix[1:] in SEALED_FORMATS
    return is_sealed and target.is_file() and target.stat().st_size > 0 and not is_as_written(target)


def _free_name(edited: Path) -> Path:
    """With the day on which it was last saved."""
    stem = f"{edited.stem}-edited-{date.fromtimestamp(max(0, edited.stat().st_mtime))}"
    names = (edited.with_stem(stem if number == 1 else f"{stem}-{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _refuse_if_open(target: Path) -> None:
    """Word, Excel and LibreOffice mark an open file with one beside it, and would save over the new one."""
    marks = [f"~${target.name[cut:]}" for cut in (0, 1, 2)] + [f".~lock.{target.name}#"]
    for mark in marks if target.exists() else ():
        if (target.parent / mark).exists():
            raise refusal(
                str(target), f"it is open in another program. {UNCHANGED} Close it; if it is closed, delete {mark}."
            )
    if os.name == "nt" and target.is_file():
        # A PDF reader leaves no mark, but holds the file. So that is found out before any file is replaced.
        target.open("r+b").close()


def _stage(content: bytes, target: Path, new: Path, old: Path) -> None:
    for folder in new.parent, old.parent:
        folder.mkdir(exist_ok=True)
    with new.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        if os.name != "nt":  # there, a link to a file that a reader holds cannot be removed
            with suppress(OSError):  # not every disk has links
                return old.hardlink_to(target)
        shutil.copy2(target, old)


def _put_back(replaced: list[Path], old: Path) -> None:
    for path in replaced:
        with suppress(OSError):
            if (old / path.name).exists():
                (old / path.name).replace(path)
            else:
                path.unlink()
