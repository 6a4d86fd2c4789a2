"""The one look at a finished page, as its reader will parse it: it runs nothing and fetches nothing."""

import re
from collections.abc import Iterator

from lxml import html

from reportgen.document.screening import LINK, REACHES_OUT, TAGS
from reportgen.document.tree import Element
from reportgen.errors import refusal

_DRAWING = {"svg", "g", "path", "text", "tspan", "rect", "line", "circle", "polygon", "polyline"}
_TAGS = TAGS | _DRAWING | {"aside", "button"}
_HEAD = ["meta", "meta", "title", "meta", "meta", "style"]
# Every attribute by which one of those elements can run a script or name an address, but for href and src.
_ACTIVE = re.compile(r"on.*|.*:(href|base)|(image|low|dyn)?src.+|lowsrc|dynsrc|form.+|background|ping|cite|longdesc|is")
_OWN_PICTURE = re.compile(r"data:image/(png|jpeg|svg\+xml);base64,|https://reportgen\.invalid/\d+$")


def screened(page: str) -> str:
    root = html.document_fromstring(page, html.HTMLParser(huge_tree=True))
    is_whole = [each.tag for each in root] == ["head", "body"] and [each.tag for each in root[0]] == _HEAD
    if fault := next(_faults(root[1]), None) if is_whole else "</style>":
        raise refusal(
            "templates/", f"a template cannot use {fault}. Remove it; pictures belong in the theme or in a text."
        )
    return page


def _faults(body: Element) -> Iterator[str]:
    for each in body.iter():
        if each.tag not in _TAGS:  # a comment too, which a browser may end sooner than we do
            yield f"<{each.tag}>" if isinstance(each.tag, str) else "a comment in HTML"
        for key, value in each.items():
            if _ACTIVE.fullmatch(key):
                yield key
            elif key == "href" and not (each.tag == "a" and LINK.match(value)):
                yield "this link"
            elif key == "src" and not _OWN_PICTURE.match(value):
                yield "an <img> of its own"
            elif (key == "style" or each.tag in _DRAWING) and (found := REACHES_OUT.search(value)):
                yield f'"{found[0]}"'
