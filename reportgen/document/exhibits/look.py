"""The house style as charts and writers need it."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.case.theme import Theme

POINTS_PER_MM = 72 / 25.4
A4 = 210, 297


def tint(colour: str, strength: float) -> str:
    """The colour thinned with white. Real transparency would fail an accessible PDF."""
    return "#" + "".join(f"{round(255 - strength * (255 - int(colour[at : at + 2], 16))):02x}" for at in (1, 3, 5))


def text_width(theme: Theme, landscape: bool = False) -> float:
    """In points."""
    margins = theme.style.margins
    return round((A4[landscape] - margins.left - margins.right) * POINTS_PER_MM, 1)


@dataclass(frozen=True)
class Look:
    accent: str
    ink: str
    family: str
    font: Path
    # So that a chart is drawn anew when the font file changes.
    font_stamp: int

    @classmethod
    def of(cls, theme: Theme) -> "Look":
        font = theme.headings.files["regular"]
        return cls(theme.style.accent, theme.style.ink, theme.headings.name, font, font.stat().st_mtime_ns)
