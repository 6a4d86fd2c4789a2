"""The house style: `theme.toml` and the templates and catalogues beside it."""

import io
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from reportgen import resources
from reportgen.case.folder import Folder
from reportgen.case.images import Image, load_image
from reportgen.case.parsing import validate
from reportgen.case.schema import TermTable
from reportgen.case.toml_file import Places, parse_toml
from reportgen.errors import Problems, refusal
from reportgen.model.values import Model, Text

THEME_FILE = "theme.toml"
CATALOGUES = "locales/*/LC_MESSAGES/messages.po"
Millimetres = Annotated[int, Field(ge=15, le=40)]


def _colour(text: str) -> str:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        raise ValueError(f'"{text}" is not a colour. Write it as "#1f4e79".')
    return text


def _legible(text: str) -> str:
    """WCAG 2.1 asks for a contrast of 4.5. The margin is for the tinted boxes that the colour stands on."""
    channels = [int(text[index : index + 2], 16) / 255 for index in (1, 3, 5)]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    if 1.05 / (0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05) < 5:
        raise ValueError(f'"{text}" is too light for text on white. Choose a darker shade.')
    return text


TextColour = Annotated[str, AfterValidator(_colour), AfterValidator(_legible)]


class Margins(Model):
    top: Millimetres = 25
    bottom: Millimetres = 24
    left: Millimetres = 26
    right: Millimetres = 24


class FontFiles(Model):
    regular: str
    italic: str | None = None
    bold: str | None = None


class Fonts(Model):
    body: FontFiles | None = None
    headings: FontFiles | None = None


class Style(Model):
    """A reportgen theme."""

    accent: TextColour = "#1f4e79"
    ink: TextColour = "#1b1f24"
    logo: str | None = None
    address: tuple[Text, ...] = ()
    margins: Margins = Field(default_factory=Margins)
    fonts: Fonts = Field(default_factory=Fonts)
    terms: TermTable = {}


@dataclass(frozen=True)
class Typeface:
    name: str
    # By "regular", "italic" and "bold".
    files: dict[str, Path]


BODY, HEADINGS = (
    Typeface(name, {style: resources.FONTS / f"{name.replace(' ', '')}-{cut}.ttf" for style, cut in cuts.items()})
    for name in ("Source Serif 4", "Source Sans 3")
    for cuts in [{"regular": "Regular", "italic": "It", "bold": "Semibold"}]
)


@dataclass(frozen=True)
class Theme:
    style: Style
    places: Places
    logo: Image | None = None
    body: Typeface = BODY
    headings: Typeface = HEADINGS
    # Sources by template name, and by language.
    templates: dict[str, str] = field(default_factory=dict)
    catalogues: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def languages(self) -> list[str]:
        return list(dict.fromkeys([*shipped_languages(), *self.catalogues]))


@cache
def shipped_languages() -> list[str]:
    return sorted(path.parents[1].name for path in resources.LOCALES.parent.glob(CATALOGUES))


def load_theme(case_folder: Folder, name: str | None, place: str) -> tuple[Theme, Folder]:
    """A theme may lie anywhere on the disk, since it is shared, but it reads only its own folder."""
    folder = case_folder
    if name:
        root = case_folder.root / name.replace("\\", "/").removesuffix(THEME_FILE)
        if name.startswith(("//", "\\\\")) or "\0" in name or not (root / THEME_FILE).is_file():
            raise refusal(place, f'there is no {THEME_FILE} in "{name}". Name the folder of the theme.')
        folder = Folder(root.resolve(), prefix="theme/", checksums=case_folder.checksums)
    text = folder.read_text(THEME_FILE, place) if (folder.root / THEME_FILE).is_file() else ""
    raw, places = parse_toml(text, folder.prefix + THEME_FILE)
    style = validate(Style, raw, places)
    problems = Problems()
    logo, typefaces = None, {"body": BODY, "headings": HEADINGS}
    with problems.gathering():
        logo = load_image(folder, style.logo, places("logo")) if style.logo else None
    for role, files in style.fonts:
        with problems.gathering():
            typefaces[role] = _typeface(folder, files, places("fonts", role)) if files else typefaces[role]
    problems.raise_any()
    templates, catalogues = {}, {}
    for source in folder, case_folder:
        for file in (*source.names("templates/**/*.html"), *source.names("templates/**/*.css")):
            templates[file.removeprefix("templates/")] = source.read_text(file, place)
        for file in source.names(CATALOGUES):
            catalogues[file.split("/")[1]] = (source.prefix + file, source.read_text(file, place))
    return Theme(style, places, logo, typefaces["body"], typefaces["headings"], templates, catalogues), folder


def _typeface(folder: Folder, files: FontFiles, place: str) -> Typeface:
    from fontTools.ttLib import TTFont

    paths, family = {}, ""
    for style, name in ((style, name) for style, name in files if name):
        content = folder.read(name, place)
        try:
            font = TTFont(io.BytesIO(content))
            is_usable = font.flavor is None and bool(font.getBestCmap())
            family = family or str(font["name"].getBestFamilyName())
        except Exception:  # fontTools raises many kinds
            is_usable = False
        if not is_usable:
            raise refusal(place, f'"{name}" is not a TrueType or OpenType font. Name a .ttf or .otf file.')
        paths[style] = folder.locate(name, place)
    return Typeface(re.sub(r"[^\w -]", "", family), paths)
