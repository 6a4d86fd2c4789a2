"""The only way in which a case reaches files. A case may come by e-mail, so it cannot widen its own reach."""

import fnmatch
import hashlib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from reportgen import limits
from reportgen.errors import refusal, suggestion
from reportgen.reading.files import as_on_disk, decode, read_bytes


@dataclass(frozen=True)
class Folder:
    root: Path
    allowed: tuple[Path, ...] = ()
    # Put before a file's name in messages and checksums.
    prefix: str = ""
    # Files that are tried out before they are written.
    unsaved: Mapping[str, bytes] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)
    _contents: dict[str, bytes] = field(default_factory=dict)

    def reaches(self, path: Path) -> bool:
        return any(path.resolve().is_relative_to(folder.resolve()) for folder in (self.root, *self.allowed))

    def locate(self, name: str, place: str) -> Path:
        try:
            if "://" in name or name.startswith(("//", "\\\\")):
                raise refusal(
                    place, f'"{name}" is on the network, which a build never uses. Save it in the case folder.'
                )
            path = as_on_disk(self.root / name.replace("\\", "/")).resolve()
            if not self.reaches(path):
                raise refusal(place, f'"{name}" is outside the case folder. Move it there, or run with --allow FOLDER.')
            if not path.is_file():
                beside = sorted(each.name for each in path.parent.glob("*") if each.is_file())
                hint = suggestion(path.name, beside) if beside else "Put it in the case folder."
                raise refusal(place, f'the file "{name}" is missing. {hint}')
        except (OSError, ValueError, RuntimeError):
            raise refusal(place, f'"{name[:80]}" cannot be opened as a file. Correct the name.') from None
        return path

    def read(self, name: str, place: str, limit: int = limits.FILE_BYTES) -> bytes:
        if name in self.unsaved:
            if len(self.unsaved[name]) > limit:
                raise refusal(name, f"the file would be over the limit of {limit // limits.MEGABYTE} MB. Split it.")
            return self.unsaved[name]
        if name not in self._contents:
            content = self._contents[name] = read_bytes(self.locate(name, place), self.prefix + name, limit)
            self.checksums[self.prefix + name] = hashlib.sha256(content).hexdigest()
        return self._contents[name]

    def read_text(self, name: str, place: str) -> str:
        return decode(self.read(name, place, limits.TEXT_BYTES), self.prefix + name)[0]

    def names(self, pattern: str) -> list[str]:
        """The files that fit, without those that editors and file managers leave behind."""
        paths = (path for path in self.root.glob(pattern) if path.is_file() and not path.name.startswith((".", "~")))
        names = (path.relative_to(self.root).as_posix() for path in paths if not path.name.endswith("~"))
        unsaved = fnmatch.filter(self.unsaved, pattern.replace("**/", ""))
        return sorted({unicodedata.normalize("NFC", name) for name in (*names, *unsaved)})
