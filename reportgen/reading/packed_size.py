"""What a zip file really unpacks to. The sizes that it states may be false."""

import copy
import zipfile
from collections.abc import Iterable
from typing import NamedTuple

from reportgen import limits
from reportgen.errors import refusal


class PackedSize(NamedTuple):
    bytes: int
    # The most < in one member that is not a sheet of an xlsx file, and so is held in memory whole.
    tags: int


def packed_size(archive: zipfile.ZipFile, members: Iterable[zipfile.ZipInfo], limit: int, name: str) -> PackedSize:
    """Unpacks a megabyte at a time, and stops past the limit."""
    size = most_tags = 0
    for member in members:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # Python cannot bound the others
            raise refusal(name, "it is packed in an unusual way. Unpack it, or save it again as an ordinary zip file.")
        unbounded, tags = copy.copy(member), 0
        unbounded.file_size = 2 * (limit + limits.MEGABYTE)
        with archive.open(unbounded) as stream:
            while size <= limit and (chunk := stream.read(limits.MEGABYTE)):
                size, tags = size + len(chunk), tags + chunk.count(b"<")
        most_tags = max(most_tags, 0 if member.filename.startswith("xl/worksheets/") else tags)
    return PackedSize(size, most_tags)


def check_workbooks(archives: Iterable[zipfile.ZipFile], name: str) -> None:
    """Those of one download share the limit."""
    room = limits.UNPACKED_WORKBOOK_BYTES
    for archive in archives:
        size = packed_size(archive, archive.infolist(), room, name)
        if (room := room - size.bytes) < 0 or size.tags > limits.WORKBOOK_TAGS:
            limit = f"{limits.UNPACKED_WORKBOOK_BYTES // limits.MEGABYTE} MB or {limits.WORKBOOK_TAGS} tags"
            raise refusal(
                name, f"the workbook unpacks to over the limit of {limit}. Save only the sheet that you need."
            )
