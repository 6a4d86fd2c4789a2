"""A picture from Word becomes a file that a text can show."""

import io

import PIL.Image

from reportgen import limits
from reportgen.reading.word.model import Picture

_READ = ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"]


class Unusable(Exception):
    """The message says what the picture is."""


def picture_file(picture: Picture) -> tuple[bytes, str]:
    """Its content and its ending. What Word cropped away is cut off, since it may not be meant to be seen."""
    try:
        with PIL.Image.open(io.BytesIO(picture.content), formats=_READ) as image:
            if image.width * image.height > limits.IMAGE_PIXELS or len(picture.content) > limits.FILE_BYTES:
                raise PIL.Image.DecompressionBombError
            image.load()
            if image.format in ("PNG", "JPEG") and not any(picture.crop):
                return picture.content, "png" if image.format == "PNG" else "jpg"
            (left, top, right, bottom), (width, height) = picture.crop, image.size
            box = (round(left * width), round(top * height), round((1 - right) * width), round((1 - bottom) * height))
            shown = image.crop(box).convert("RGBA" if image.has_transparency_data else "RGB")
            is_photograph = image.format == "JPEG"
            shown.save(saved := io.BytesIO(), "JPEG" if is_photograph else "PNG", quality=92)
            return saved.getvalue(), "jpg" if is_photograph else "png"
    except PIL.Image.DecompressionBombError:
        raise Unusable("a picture that is over the limit of size") from None
    except Exception:  # each of Pillow's readers has errors of its own
        raise Unusable(f"a picture that cannot be read ({picture.name[-40:]})") from None
