"""Pictures, text boxes and whatever else is drawn or embedded."""

import posixpath
from collections.abc import Callable, Iterator, Mapping

from reportgen.reading.word.model import Block, Foreign, Picture
from reportgen.reading.word.package import Package, R, Relation, W, Xml, local_name, whole_number

_UNITS_PER_POINT = 12_700
_CROP_UNITS = 100_000
_KINDS = {"chart": "a chart", "chartex": "a chart", "diagram": "a SmartArt diagram"}


def read_drawing(
    drawing: Xml, package: Package, relations: Mapping[str, Relation], read_blocks: Callable[[Xml], tuple[Block, ...]]
) -> Iterator[Picture | Foreign]:
    parts = list(_outside_boxes(drawing))
    named = {local_name(each): each for each in reversed(parts)}
    if "OLEObject" in named or "objectEmbed" in named:
        program = named["OLEObject"].get("ProgID", "") if "OLEObject" in named else ""
        yield Foreign("an equation of the old kind" if program.startswith("Equation") else "an embedded object")
        return
    kind = named["graphicData"].get("uri", "").rpartition("/")[2] if "graphicData" in named else ""
    images = [each for each in parts if local_name(each) in ("blip", "imagedata") and len(each.attrib)]
    boxes = [each for each in parts if each.tag == f"{W}txbxContent"]
    for image in images:
        relation = relations.get(image.get(f"{R}embed") or image.get(f"{R}id") or "")
        if relation and not relation.is_outside and package.has(relation.target):
            yield _picture(posixpath.basename(relation.target), package.media(relation.target), image, named)
        elif relation or image.get(f"{R}link") or image.get(f"{R}embed"):
            yield Foreign("a picture that is not stored in the file")
    for box in boxes:
        yield Foreign("a text box", read_blocks(box))
    if kind in _KINDS or not (images or boxes) or ({"wgp", "wpc", "group"} & set(named)):
        yield Foreign(_KINDS.get(kind, "a drawn shape"))


def _outside_boxes(holder: Xml) -> Iterator[Xml]:
    for child in holder:
        if local_name(child) != "Fallback":
            yield child
            if child.tag != f"{W}txbxContent":
                yield from _outside_boxes(child)


def _picture(name: str, content: bytes, image: Xml, named: Mapping[str, Xml]) -> Picture:
    about = named.get("docPr", image.getparent())
    description = about.get("descr") or about.get("title") or about.get("alt") or ""
    width = whole_number(named["extent"].get("cx")) / _UNITS_PER_POINT if "extent" in named else 0
    shown: Xml = next(image.itersiblings("{*}srcRect"), {})
    crop = tuple(max(whole_number(shown.get(side)), 0) / _CROP_UNITS for side in "ltrb")
    return Picture(name, content, " ".join(description[:2000].split()), width, crop)
