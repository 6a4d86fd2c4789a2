"""What every format decides alike before its pages are made: which way a page lies, and what stays together."""

import copy

from reportgen.document.exhibits.library import TABLE_SIZE
from reportgen.document.exhibits.look import text_width
from reportgen.document.exhibits.table_layout import Measures, fit
from reportgen.document.tree import HEADINGS, Document, Element

# A longer list of contents is set in two columns.
_ONE_COLUMN = 12
# In characters. A paragraph this short may be a single line.
_ONE_LINE = 120
# In points, as print.css has it. A table is set this small where that spares it a landscape page.
SMALL_TABLE_SIZE = 8


def arranged(document: Document) -> Element:
    """A copy of the body."""
    body = copy.deepcopy(document.body)
    for section in body.find_class("landscape"):
        _turn_upright(section, text_width(document.theme))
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


def _turn_upright(section: Element, points: float) -> None:
    """If its tables fit an upright page, with no word of a heading broken. A table without measures may not."""
    tables = {
        table: [Measures(*map(float, each.split())) for each in table.xpath("colgroup/col/@data-measures")]
        for table in section.iter("table")
    }
    needs = {table: sum(each.unbroken for each in columns) for table, columns in tables.items()}
    if not all(0 < need <= points / SMALL_TABLE_SIZE for need in needs.values()):
        return
    section.classes.discard("landscape")
    for table, columns in tables.items():
        if (width := points / TABLE_SIZE) < needs[table]:
            width = points / SMALL_TABLE_SIZE
            table.classes.add("small")
        widths = fit(columns, width)
        for column, own in zip(table.iter("col"), widths, strict=True):
            column.set("style", f"width: {100 * own / sum(widths):.2f}%")
        is_alone = len(table.getparent().findall("table")) == 1
        (table.getparent() if is_alone else table).set("style", f"width: {100 * sum(widths) / width:.1f}%")


def _needs_what_follows(paragraph: Element) -> bool:
    """It announces that, or it would be a heading's only line on the page."""
    before, after = paragraph.getprevious(), paragraph.getnext()
    if after is None:
        return False
    text = " ".join("".join(paragraph.xpath(".//text()[not(ancestor::*[@class='footnote'])]")).split())
    is_only_caption = after.tag == "figure" and not after.xpath(".//caption | figcaption")
    is_first = before is not None and before.tag in HEADINGS
    return text.endswith(":") or is_only_caption or "equation" in after.classes or (is_first and len(text) <= _ONE_LINE)
