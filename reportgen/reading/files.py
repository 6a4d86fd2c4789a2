"""A path becomes bytes, and bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from reportgen import limits
from reportgen.errors import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in western Europe.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
# A western letter or dash in UTF-8. No code page has these pairs in real text.
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2[\x80\x88][\x80-\xbf]")
_USUAL_CHARACTERS = frozenset("æøåäöéèüáíóúýþðñçÆØÅÄÖÉÜÁÍÓÚÝÞÐ§«»–’“”€\u00a0")


def as_on_disk(path: Path) -> Path:
    """A Mac stores "å" as "a" and a ring, and Windows and Linux take the two spellings for two names."""
    if str(path).isascii() or path.exists() or path.parent == path:
        return path
    parent, wanted = as_on_disk(path.parent), unicodedata.normalize("NFC", path.name)
    same = (each for each in sorted(parent.glob("*")) if unicodedata.normalize("NFC", each.name) == wanted)
    return next(same, parent / path.name)


def read_bytes(path: Path, name: str, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        path = as_on_disk(path)
        if not path.is_file():
            cause = "this is not a file" if path.exists() else "there is no such file"
            raise refusal(name, f"{cause}. Check the name and the folder.")
        if path.stat().st_size > limit:
            raise refusal(name, f"the file is over the limit of {limit // limits.MEGABYTE} MB. Save less in it.")
        return path.read_bytes()
    except OSError as error:
        raise refusal(name, f"cannot be read ({error.strerror}). Close it in other programs and retry.") from None


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and the encoding that it was read in."""
    encoding = encoding or _encoding_of(content, name)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise refusal(name, f'"{encoding}" is not an encoding. Write for instance encoding = "cp1250".') from None
    except UnicodeError:
        raise refusal(name, f"the file is not valid {encoding} text. Save it again as UTF-8.") from None
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise refusal(name, "this is not a text file or a workbook. Save it as CSV, xlsx or plain text.")
    return unicodedata.normalize("NFC", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace(
        "\r", "\n"
    ), encoding


def _encoding_of(content: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if _UTF8_LETTER.search(content):
            line = content.count(b"\n", 0, error.start) + 1
            message = "the file is UTF-8, but this line has a character in another encoding. Type the line again."
            raise refusal(f"{name}:{line}", message) from None
        high = bytes(byte for byte in content[:200_000] if byte > 127)
        return max(_CODE_PAGES, key=lambda page: sum(c in _USUAL_CHARACTERS for c in high.decode(page, "replace")))
    return "utf-8"
