"""A Word file or workbook carries the checksum of its own parts, so that a later build can tell if it was edited."""

import hashlib
import io
import re
import zipfile
from pathlib import Path

from reportgen import limits

SEALED_FORMATS = ("docx", "xlsx")
_PROPERTIES = "docProps/core.xml"
_END = b"</cp:coreProperties>"
_IDENTIFIER = re.compile(rb"<dc:identifier\s*/>|<dc:identifier>([^<]*)</dc:identifier>")
_PREFIX = b"reportgen:sha256:"
_MIDNIGHT = re.compile(rb"<dcterms:(?:created|modified)[^>]*>(\d{4})-(\d\d)-(\d\d)T00:00:00Z<")
_ZIP_EPOCH = (1980, 1, 1, 0, 0, 0)


def sealed(package: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(package)) as source, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        seal = b"<dc:identifier>%s</dc:identifier>" % _checksum(source)
        for entry in source.infolist():
            content = source.read(entry)
            if entry.filename == _PROPERTIES:
                content = _IDENTIFIER.sub(b"", content).replace(_END, seal + _END)
            target.writestr(entry, content)
    return copy.getvalue()


def is_as_written(path: Path) -> bool:
    """False in any doubt, as for a file that has been given a password."""
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as package:
                if sum(entry.file_size for entry in package.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                    return False
                properties = package.read(_PROPERTIES)
                if found := _IDENTIFIER.search(properties):
                    return found[1] == _checksum(package)
                return _is_dated_as_by_version_1_0(package, properties)
        except Exception:  # a damaged zip raises many kinds
            return False


def _checksum(package: zipfile.ZipFile) -> bytes:
    digest = hashlib.sha256()
    for entry in sorted(package.infolist(), key=lambda entry: entry.filename):
        content = package.read(entry)
        if entry.filename == _PROPERTIES:
            content = _IDENTIFIER.sub(b"", content)
        digest.update(entry.filename.encode() + b"\0" + hashlib.sha256(content).digest())
    return _PREFIX + digest.hexdigest().encode()


def _is_dated_as_by_version_1_0(package: zipfile.ZipFile, properties: bytes) -> bool:
    """It set no seal, but dated the file and its parts by the case. A program that saves it dates them anew."""
    days = _MIDNIGHT.findall(properties)
    if len(days) != 2 or days[0] != days[1]:
        return False
    is_workbook = "xl/workbook.xml" in package.namelist()
    stamp = _ZIP_EPOCH if is_workbook else (*map(int, days[0]), 0, 0, 0)
    return all(entry.date_time == stamp for entry in package.infolist())
