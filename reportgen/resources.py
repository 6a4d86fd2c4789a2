"""Where the shipped templates, catalogues, examples and fonts are, in a checkout and in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

TEMPLATES = _DATA / "templates"
LOCALES = _DATA / "locales"
EXAMPLES = _DATA / "inputs"
FONTS = _PACKAGE / "fonts"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in EXAMPLES.glob("*/case.toml"))
