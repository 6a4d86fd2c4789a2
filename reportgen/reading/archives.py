"""Downloads that come packed, as zip or gzip."""

import gzip
import io
import zipfile
from pathlib import PurePosixPath

from reportgen import limits
from reportgen.errors import InputError, refusal
from reportgen.reading.packed_size import check_workbooks, packed_size

_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".dat", ".json", ".px", ".xlsx", ".xlsm", ".xls", ".ods")


def unpack(content: bytes, name: str) -> dict[str, bytes] | None:
    """The files that may hold tables, by name. None where this is no archive; a workbook is none."""
    try:
        if content.startswith(_GZIP):
            unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
            _check_size(len(unpacked), 1, name)
            return {"": unpacked}
        if not content.startswith(_ZIP):
            return None
        archive = zipfile.ZipFile(io.BytesIO(content))
        if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
            return None
        paths = ((each, PurePosixPath(each.filename)) for each in archive.infolist())
        members = [each for each, path in paths if path.suffix.lower() in _TABLE_ENDINGS and path.name[0] not in ".~"]
        if not members:
            raise refusal(name, "the archive holds no table. Unpack it, and save the data as CSV or xlsx.")
        _check_size(packed_size(archive, members, limits.FILE_BYTES, name).bytes, len(members), name)
        files = {each.filename: archive.read(each) for each in members}
        check_workbooks((zipfile.ZipFile(io.BytesIO(each)) for each in files.values() if each.startswith(_ZIP)), name)
        return files
    except InputError:
        raise
    except Exception:  # each method of compression has errors of its own
        raise refusal(name, "the file is damaged or has a password. Download or save it again.") from None


def _check_size(size: int, count: int, name: str) -> None:
    if size > limits.FILE_BYTES or count > limits.PACKED_TABLES:
        limit = f"{limits.FILE_BYTES // limits.MEGABYTE} MB or {limits.PACKED_TABLES} tables"
        raise refusal(name, f"the archive unpacks to over the limit of {limit}. Unpack the file that you need.")
