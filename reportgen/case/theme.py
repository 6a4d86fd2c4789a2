"""The house style: `theme.toml` and the templates and catalogues beside it."""

import io
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from reportgen import limits, resources
from reportgen.case.folder import Folder
from reportgen.case.images import Image, load_image
from reportgen.case.parsing import validate
from reportgen.case.schema import TermTable
from reportgen.case.toml_file import Places, parse_toml
from reportgen.case.word_template.names import STYLES
from reportgen.case.word_template.record import FACTS, WordTemplate
from reportgen.case.word_template.record import Field as WordField
from reportgen.errors import Problems, refusal, suggestion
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


def _with_known_facts(wording: Text) -> Text:
    for name in sorted(WordField("", wording, "").facts - {*FACTS, "text"}):
        raise ValueError(f'"{{{name}}}" is nothing that a field can get. {suggestion(name, FACTS)}')
    return wording


def _by_role(styles: dict[str, str]) -> dict[str, str]:
    names = {aliases.partition(",")[0]: role for role, aliases in STYLES.items()}
    for name in (each for each in styles if each.lower() not in names):
        raise ValueError(f'"{name}" is not one of our styles. {suggestion(name, names)}')
    return {names[name.lower()]: own for name, own in styles.items()}


Wording = Annotated[str | dict[str, str], AfterValidator(_with_known_facts)]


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
    word: Text | None = Field(None, description="The authority's Word template, or one for each language.")
    word_fields: dict[str, Wording] = Field({}, description="What the Word template's fields get, by their names.")
    word_styles: Annotated[dict[str, str], AfterValidator(_by_role)] = Field(
        {}, description="The Word template's styles, by the names of ours that they replace."
    )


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
    # By language, or under "" for all.
    word_templates: dict[str, WordTemplate] = field(default_factory=dict)

    def word_template(self, language: str) -> WordTemplate | None:
        """A language without one of its own gets the first."""
        return self.word_templates.get(language) or next(iter(self.word_templates.values()), None)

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
    word_templates = {}
    with problems.gathering():
        word_templates = _word_templates(folder, style, places)
    problems.raise_any()
    templates, catalogues = {}, {}
    for source in folder, case_folder:
        for file in (*source.names("templates/**/*.html"), *source.names("templates/**/*.css")):
            templates[file.removeprefix("templates/")] = source.read_text(file, place)
        for file in source.names(CATALOGUES):
            catalogues[file.split("/")[1]] = (source.prefix + file, source.read_text(file, place))
    body, headings = typefaces.values()
    return Theme(style, places, logo, body, headings, templates, catalogues, word_templates), folder


def _word_templates(folder: Folder, style: Style, places: Places) -> dict[str, WordTemplate]:
    if not style.word:
        for key in (each for each in ("word_fields", "word_styles") if getattr(style, each)):
            raise refusal(places(key), 'there is no Word template. Name one, as in word = "letter.dotx".')
        return {}
    from reportgen.case.word_template.loading import load_template

    templates, used = {}, set[str]()
    for language, name in ({"": style.word} if isinstance(style.word, str) else style.word).items():
        content = folder.read(name, places("word"), limits.WORD_TEMPLATE_BYTES)
        templates[language], own = load_template(content, folder.prefix + name, style.word_fields, style.word_styles)
        used |= own
    for name in (each for each in style.word_fields if each not in used):
        hint = suggestion(name, [each.name for template in templates.values() for each in template.fields])
        raise refusal(places("word_fields", name), f'the Word template has no field or text "{name}". {hint}')
    return templates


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
