"""A look at the tree and style sheets: nothing reaches outside, and nothing is silently wrong."""

import re
from collections.abc import Iterator

from reportgen.case.theme import Theme
from reportgen.document.own_text.formulas import MATHML_ATTRIBUTES, MATHML_TAGS
from reportgen.document.tree import HEADINGS, Element
from reportgen.document.typefaces import metrics_of
from reportgen.errors import refusal
from reportgen.findings import Finding

TAGS = MATHML_TAGS | {
    *HEADINGS,
    *"body header main footer section nav div p span a br em strong code var sub sup blockquote".split(),
    *"ul ol li dl dt dd figure figcaption img table caption colgroup col thead tbody tr th td".split(),
}
_ATTRIBUTES = MATHML_ATTRIBUTES | {"id", "class", "lang", "href", "alt", "scope", "start", "type", "style"}
_STYLE = re.compile(r"(width|padding-right): [\d.]+(%|em)")
LINK = re.compile(r"#|https?://|mailto:")
# The writers calculate with these.
_NUMBERS = {"start": r"[0-9]{1,9}", "data-pad": r"-?[0-9]{1,4}(\.[0-9]+)?", "data-width": r"[1-9][0-9]{1,3}(\.[0-9]+)?"}
REACHES_OUT = re.compile(r"url\s*\(|image-set|@import|\\|<", re.IGNORECASE)


def screen_tree(body: Element, images: int, shapes: int) -> None:
    """That overriding templates have made a tree which every writer knows. A finished page is screened again."""
    if body.find("main") is None:
        raise refusal("templates/", "the document has no <main>. Keep that element of page.html.")
    for each in body.iter():
        if not isinstance(each.tag, str):
            continue
        faults = [] if each.tag in TAGS else [f"<{each.tag}>"]
        faults += [key for key in each.attrib if key not in _ATTRIBUTES and not key.startswith("data-")]
        faults += [f"this {key}" for key, form in _NUMBERS.items() if not re.fullmatch(form, each.get(key, "10"))]
        faults += ["style"] if each.get("style") and not _STYLE.fullmatch(each.get("style")) else []
        faults += ["this link"] if not LINK.match(each.get("href", "#")) else []
        if each.tag == "img" and not any(
            each.get(key) in map(str, range(count)) for key, count in (("data-image", images), ("data-chart", shapes))
        ):
            faults.append("an <img> of its own")
        if faults:
            raise refusal(
                "templates/",
                f"a template cannot use {faults[0]}. Remove it; pictures belong in the theme or in a text.",
            )


def screen_style(name: str, sheet: str) -> str:
    if found := REACHES_OUT.search(sheet):
        place = f"templates/{name}:{sheet.count(chr(10), 0, found.start()) + 1}"
        raise refusal(place, f'a style sheet cannot use "{found[0]}". Name fonts and the logo in theme.toml.')
    return sheet


def fallbacks(body: Element, language: str) -> Iterator[Finding]:
    places = {}
    for each in body.xpath(".//*[@data-fallback]"):
        places[each.attrib.pop("data-fallback")] = each.get("lang")
    for place, used in places.items():
        message = f'There is no version in "{language}", so the document shows the one in "{used}" and marks it.'
        remedy = (
            f"Add {place.replace(f'.{used}.', f'.{language}.')}."
            if ".md" in place
            else f'Add the text for "{language}".'
        )
        yield Finding("translation-missing", place, language, message, remedy)


def missing_glyphs(body: Element, theme: Theme) -> Iterator[Finding]:
    """Formulas are left out: they are drawn in a font of their own."""
    used = {
        character
        for text in body.xpath(".//text()[not(ancestor::math)]")
        for character in text
        if not character.isspace()
    }
    for typeface in theme.body, theme.headings:
        if missing := sorted(used - metrics_of(typeface.files["regular"]).widths.keys() - {"\u00ad"}):
            shown = " ".join(f"{character} (U+{ord(character):04X})" for character in missing[:10])
            message = f"The font {typeface.name} lacks {shown}, so the PDF depends on the fonts of this machine."
            yield Finding(
                "missing-glyph", "theme.toml", typeface.name, message, "Write it another way, or name another font."
            )
            return
