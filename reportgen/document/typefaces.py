"""What a font file can show, and how wide."""

import io
from functools import lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont

_UNKNOWN_WIDTH = 0.6


class Metrics:
    def __init__(self, content: bytes) -> None:
        font = TTFont(io.BytesIO(content), lazy=True)
        # Glyph names are slow to read, and numbers serve as well.
        font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
        advances, em = font["hmtx"], font["head"].unitsPerEm
        self.widths: dict[str, float] = {
            chr(code): advances[glyph][0] / em for code, glyph in font.getBestCmap().items()
        }

    def width(self, text: str) -> float:
        """In em, without kerning."""
        return sum(self.widths.get(character, _UNKNOWN_WIDTH) for character in text)


_of_content = lru_cache(maxsize=8)(Metrics)


def metrics_of(path: Path) -> Metrics:
    return _of_content(path.read_bytes())
