"""An SVG picture, checked to reach for nothing outside itself and to be of a size that can be drawn."""

import base64
import re
from collections.abc import Callable, Iterator
from functools import cache
from urllib.parse import unquote

from lxml import etree

from reportgen import limits
from reportgen.errors import refusal

_OUTSIDE = re.compile(r"""url\(\s*["']?\s*(?!#|["'\s])|@import""", re.IGNORECASE)
# A renderer takes anything else in an <image> for a file's name, also where it starts with # or data:.
_EMBEDDED = re.compile(r"data:image/(?:png|jpeg)(?:;[\w=-]+)*;base64,([\w+/=%\s]*)")
_PIXELS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "mm": 3.78, "cm": 37.8, "in": 96, "em": 16, "ex": 8}


def checked_svg(content: bytes, name: str, place: str, check_bitmap: Callable[[bytes], object]) -> bytes:
    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError:
        raise refusal(place, f'"{name}" is not valid SVG. Save it again, or as PNG.') from None
    targets = {f"#{each.get('id')}": each for each in root.iter(etree.Element) if each.get("id")}
    for element in root.iter():
        if _reaches_out(element, targets):
            raise refusal(place, f'"{name}" runs a script or links to other files. Save it as plain SVG or as PNG.')
        for embedded in filter(None, map(_EMBEDDED.fullmatch, _links(element))):
            check_bitmap(_decoded(embedded[1]))
    if _shapes(root, targets) > limits.SVG_SHAPES:
        raise refusal(place, f'"{name}" is over the limit of {limits.SVG_SHAPES} shapes. Save it as PNG.')
    if _tallness(root) > limits.SVG_TALLNESS:
        raise refusal(place, f'"{name}" is over {limits.SVG_TALLNESS} times as tall as it is wide. Crop it.')
    return bytes(etree.tostring(root))


def _decoded(text: str) -> bytes:
    letters = re.sub(r"[^A-Za-z0-9+/]", "", unquote(text))
    return base64.b64decode(letters + "A" * (-len(letters) % 4))


def _links(element: etree._Element) -> Iterator[str]:
    return (value for key, value in element.items() if key.endswith("href"))


def _reaches_out(element: etree._Element, targets: dict[str, etree._Element]) -> bool:
    tag = etree.QName(element).localname if isinstance(element.tag, str) else ""

    def is_inside(link: str) -> bool:
        if tag in ("image", "feImage"):
            return bool(
                _EMBEDDED.fullmatch(link) or (tag == "feImage" and link in targets and re.fullmatch(r"#[\w-]+", link))
            )
        return link.startswith("#")

    return (
        element.tag is etree.Entity
        or tag in ("script", "foreignObject")
        or not all(map(is_inside, _links(element)))
        or any(_OUTSIDE.search(text) for text in (*element.values(), element.text or "", element.tail or ""))
    )


def _shapes(root: etree._Element, targets: dict[str, etree._Element]) -> float:
    """With each <use> written out, since ten levels of ten copies make a small file."""

    @cache
    def count(element: etree._Element) -> int:
        is_copy = etree.QName(element).localname == "use"
        used = [targets[link] for link in _links(element) if is_copy and link in targets]
        return 1 + sum(map(count, (*element.iterchildren(etree.Element), *used)))

    try:
        return count(root)
    except RecursionError:  # it holds a copy of itself
        return float("inf")


def _tallness(root: etree._Element) -> float:
    number = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
    box = [float(each) for each in re.findall(number, root.get("viewBox", ""))][2:]

    def side(key: str, of_box: float) -> float:
        found = re.fullmatch(rf"\s*({number})\s*(\w*|%)\s*", root.get(key, ""))
        return float(found[1]) * _PIXELS.get(found[2], of_box / 100) if found else of_box

    width, height = map(side, ("width", "height"), box if len(box) == 2 else (100, 100))
    return height / width if width > 0 else 0
