"""What every format decides alike before its pages are made: which way a page lies, and what stays together."""

import copy

from reportgen.document.exhibits.library import TABLE_SIZE
from reportgen.document.exhibits.look import text_width
from reportgen.document.exhibits.table_layout import SMALL, Measures, fit
from reportgen.document.tree import HEADINGS, Document, Element

# A longer list of contents is set in two columns.
_ONE_COLUMN = 12
# In characters. A paragraph this short may be a single line.
_ONE_LINE = 120
_SMALLEST = 0.7


def arranged(document: Document, table_em: float | None = None) -> Element:
    """A copy of the body. With `table_em`, the tables are fitted anew, to a type whose em is so many points."""
    body = copy.deepcopy(document.body)
    for section in body.find_class("landscape"):
        _turn_upright(section, text_width(document.theme) / (table_em or TABLE_SIZE))
    if table_em and not document.is_landscape:
        for table in body.xpath(".//table[colgroup/col/@data-measures]"):
            is_turned = any("landscape" in each.classes for each in table.iterancestors())
            width = text_width(document.theme, is_turned) / table_em
            _refit(table, width, max(_SMALLEST, min(1, width / sum(each.unbroken for each in _measures(table)))))
    for column in body.iter("col"):
        column.attrib.pop("data-measures", None)
    for figure in body.xpath(".//*[@class='column']//figure[@style]"):
        del figure.attrib["style"]  # the column is narrow already
    for contents in body.find_class("contents"):
        if len(contents) > _ONE_COLUMN:
            contents.classes.add("two-columns")
    for paragraph in body.iterfind(".//section/p"):
        if _needs_what_follows(paragraph):
            paragraph.classes.add("opening")
    return body


def share_of(each: Element) -> float:
    """The part of its room that a table or a figure takes."""
    name, _, width = each.get("style", "").partition(": ")
    return float(width[:-1]) / 100 if name == "width" and width.endswith("%") else 1


def _measures(table: Element) -> list[Measures]:
    return [Measures(*map(float, each.split())) for each in table.xpath("colgroup/col/@data-measures")]


def _turn_upright(section: Element, width: float) -> None:
    """If its tables fit an upright page, with no word of a heading broken. A table without measures may not."""
    needs = {table: sum(each.unbroken for each in _measures(table)) for table in section.iter("table")}
    if all(0 < need <= width / SMALL for need in needs.values()):
        section.classes.discard("landscape")
        for table, need in needs.items():
            _refit(table, width, 1 if need <= width else SMALL)


def _refit(table: Element, width: float, scale: float) -> None:
    """To this width in em, with its type scaled."""
    widths = fit(_measures(table), width / scale)
    for column, own in zip(table.iter("col"), widths, strict=True):
        column.set("style", f"width: {100 * own / sum(widths):.2f}%")
    is_alone = len(table.getparent().findall("table")) == 1
    (table.getparent() if is_alone else table).set("style", f"width: {100 * sum(widths) * scale / width:.1f}%")
    table.attrib.pop("data-scale", None)
    if scale < 1:
        table.set("data-scale", f"{scale:.3f}")


def _needs_what_follows(paragraph: Element) -> bool:
    """It announces that, or it would be a heading's only line on the page."""
    before, after = paragraph.getprevious(), paragraph.getnext()
    if after is None:
        return False
    text = " ".join("".join(paragraph.xpath(".//text()[not(ancestor::*[@class='footnote'])]")).split())
    is_only_caption = after.tag == "figure" and not after.xpath(".//caption | figcaption")
    is_first = before is not None and before.tag in HEADINGS
    return text.endswith(":") or is_only_caption or "equation" in after.classes or (is_first and len(text) <= _ONE_LINE)
