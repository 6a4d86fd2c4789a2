"""A logo or a picture, checked to be one and to reach for nothing outside itself."""

import io
import os
import posixpath
import re
from dataclasses import dataclass
from urllib.parse import unquote

from reportgen import limits
from reportgen.case.folder import Folder
from reportgen.errors import refusal
from reportgen.patterns import deferred

SVG = "image/svg+xml"
# In Markdown. The name may have spaces and brackets, as "map (2).png" has, and Word curls the title's quotation marks.
PICTURE = deferred(
    r"!\[(?P<alt>(?:[^\]\\\n]|\\.){0,2000})\]\( *(?P<name><[^<>\n]{1,500}>|(?:[^()<>\"\n]|\([^()\n]{0,99}\)){1,500}?)"
    r"(?: +(?P<title>\"(?:[^\"\\\n]|\\.){0,2000}\"|'[^'\n]{0,2000}'"
    r"|[“”„«][^\"\n]{0,2000}?[“”»]|\([^()\n]{0,2000}\)))? *\)"
)


@dataclass(frozen=True)
class Image:
    content: bytes
    media_type: str


def load_image(folder: Folder, name: str, place: str) -> Image:
    content = folder.read(name, place)
    if name.lower().endswith(".svg"):
        from reportgen.case.svg import checked_svg

        return Image(checked_svg(content, name, place, lambda inner: _bitmap(inner, name, place)), SVG)
    return _bitmap(content, name, place)


def _bitmap(content: bytes, name: str, place: str) -> Image:
    import PIL.Image

    try:
        with PIL.Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > limits.IMAGE_PIXELS:
                raise PIL.Image.DecompressionBombError
            image.load()
            if image.mode != "CMYK":
                return Image(content, "image/png" if image.format == "PNG" else "image/jpeg")
            converted = io.BytesIO()  # an archival PDF has one colour space
            image.convert("RGB").save(converted, "PNG")
            return Image(converted.getvalue(), "image/png")
    except PIL.Image.DecompressionBombError:
        raise refusal(place, f'"{name}" is over the limit of {limits.IMAGE_PIXELS} pixels. Scale it down.') from None
    except (OSError, ValueError, SyntaxError):
        raise refusal(place, f'"{name}" is not a PNG, JPEG or SVG image. Save it as one of those.') from None


def pictures_named(markdown: str) -> list[str]:
    return [re.sub(r"\\(?=\w)", "/", unquote(found["name"].strip("<>"))) for found in PICTURE.finditer(markdown)]


def load_picture(folder: Folder, name: str, place: str) -> Image:
    """A text names its picture from the text folder, as Markdown editors do, or from the case folder."""
    beside = posixpath.normpath(f"text/{name}")
    is_beside = not re.search(r"^[/\\]|:|\0", name) and os.path.isfile(folder.root / beside)  # noqa: PTH113 (never raises)
    return load_image(folder, beside if is_beside else name, place)
