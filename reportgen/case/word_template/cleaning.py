"""Takes out of a template's XML all that runs, reaches outside or belongs to an old letter's editing."""

import posixpath
import re

from lxml import etree

from reportgen.case.word_template.package import Package, R, Relation, W, Xml, is_on, remove, unwrap
from reportgen.case.word_template.record import SLOT, Picture

_DROPPED = [
    W + name
    for name in (
        "del moveFrom moveFromRangeStart moveFromRangeEnd moveToRangeStart moveToRangeEnd pPrChange rPrChange "
        "tblPrChange tblPrExChange trPrChange tcPrChange tblGridChange numberingChange cellIns cellDel cellMerge "
        "commentRangeStart commentRangeEnd commentReference footnoteReference endnoteReference permStart permEnd "
        "proofErr lastRenderedPageBreak altChunk subDoc control movie objectEmbed objectLink smartTagPr customXmlPr "
        "numPicBullet lvlPicBulletId divId"
    ).split()
] + [f"{{*}}{name}" for name in ("OLEObject", "hlinkClick", "hlinkHover", "extLst")]
_WRAPPERS = [W + name for name in ("ins", "moveTo", "hyperlink", "smartTag", "customXml")]
_EDITING = re.compile(r"rsid\w*|paraId|textId|anchorId|gfxdata")
_ADDRESSES = ("href", "althref", "src", "movie", SLOT)
_PICTURES = {
    "png": "image/png",
    "jpg": "image/jpeg",
    "jpeg": "image/jpeg",
    "gif": "image/gif",
    "bmp": "image/bmp",
    "tif": "image/tiff",
    "tiff": "image/tiff",
    "emf": "image/x-emf",
    "wmf": "image/x-wmf",
}


def clean(root: Xml) -> None:
    """Tracked changes are accepted, and a link or an embedded object keeps only what it shows."""
    for row in root.findall(f".//{W}tr/{W}trPr/{W}del"):
        remove(row.getparent().getparent())
    etree.strip_elements(root, *_DROPPED)
    etree.strip_tags(root, *_WRAPPERS)
    for each in root.iter():
        if each.tag == f"{W}object":
            each.tag = f"{W}pict"
            each.attrib.clear()
        for key in list(each.attrib):
            name = key.rpartition("}")[2]
            if name in _ADDRESSES or name == "ole" or _EDITING.fullmatch(name):
                del each.attrib[key]
    for run in root.findall(f".//{W}r"):
        if is_on(run.find(f"{W}rPr/{W}vanish")):
            etree.strip_elements(run, f"{W}t")


def drop_marks(root: Xml) -> None:
    """Those that are needed only until the fields and sections are found."""
    etree.strip_elements(root, f"{W}bookmarkStart", f"{W}bookmarkEnd", f"{W}sectPr", f"{W}ffData", f"{W}fldData")
    for control in root.findall(f".//{W}sdt"):
        unwrap(control, control.find(f"{W}sdtContent"))


class Pictures:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._found: dict[str, Picture] = {}
        self.is_any_lost = False

    def all(self) -> tuple[Picture, ...]:
        return tuple(self._found.values())

    def take(self, root: Xml, relations: dict[str, Relation]) -> None:
        """Any other reference to a part or an address goes, with the drawing that rests on it."""
        for each in list(root.iter()):
            keys = [key for key in list(each.attrib) if key.startswith(R) or key.endswith("}relid")]
            ids = {key: name for key in keys if (name := each.attrib.pop(key))}
            places = {key: self._place(relations.get(name)) for key, name in ids.items()}
            each.attrib.update({key: str(at) for key, at in places.items() if at is not None and key.startswith(R)})
            if places and all(at is None for at in places.values()):
                self.is_any_lost = True
                remove(next(each.iterancestors(f"{W}r"), each))

    def _place(self, relation: Relation | None) -> int | None:
        if not relation or relation.kind != "image" or not relation.part or not self._package.has(relation.part):
            return None
        if (ending := posixpath.splitext(relation.part)[1][1:]) not in _PICTURES:
            return None
        if relation.part not in self._found:
            self._found[relation.part] = Picture(ending, _PICTURES[ending], self._package.read(relation.part))
        return list(self._found).index(relation.part)
