"""A table with a header row that repeats, and figures that line up on the decimal mark."""

from reportgen.document.exhibits.library import TABLE_SIZE
from reportgen.document.exhibits.look import tint
from reportgen.document.tree import Element
from reportgen.writers.word.inline import Inline, Letters
from reportgen.writers.word.markup import Xml, border, node, paragraph, shade, twips


def make_table(table: Element, inline: Inline, width: float, accent: str, ink: str) -> Xml:
    rows = table.xpath(".//tr")
    shares = [float(each.get("style").split()[1].rstrip("%")) for each in table.iterfind(".//col[@style]")]
    widths = [twips(width * share / 100) for share in shares or [100 / len(rows[0])] * len(rows[0])]
    is_kept_whole = "long" not in table.getparent().classes
    has_note = table.getnext() is not None

    def cell(source: Element, row: Element, size: int) -> Xml:
        is_head, is_key = row.getparent().tag == "thead", "key" in row.classes or "marked" in source.classes
        is_inner = "inner" in row.classes and source.tag == "th"
        indent = node("ind", left=twips(10 * is_inner), right=twips(TABLE_SIZE * float(source.get("data-pad", 0))))
        settings = [
            node("keepNext")
            if (is_kept_whole or "first" in row.classes) and (has_note or row is not rows[-1])
            else None,
            indent if is_inner or source.get("data-pad") else None,
            node("jc", val="right") if "figures" in source.classes else None,
        ]
        text = inline.runs(source, letters=Letters(bold=is_key or "total" in row.classes))
        looks = [
            node("tcW", w=size, type="dxa"),
            node("tcBorders", border("bottom", tint(ink, 0.22))) if "last" in row.classes else None,
            shade(tint(accent, 0.07)) if is_key else None,
            node("vAlign", val="bottom") if is_head else None,
        ]
        return node(
            "tc", node("tcPr", looks), paragraph("TableHeading" if is_head else "TableText", text, settings=settings)
        )

    return node(
        "tbl",
        node(
            "tblPr",
            node("tblStyle", val="DecisionTable"),
            node("tblW", w=sum(widths), type="dxa"),
            node("tblLayout", type="fixed"),
            node("tblLook", val="0620", firstRow=1, noHBand=1, noVBand=1),
        ),
        node("tblGrid", [node("gridCol", w=each) for each in widths]),
        [
            node(
                "tr",
                node("trPr", node("cantSplit"), node("tblHeader") if row.getparent().tag == "thead" else None),
                [cell(source, row, size) for source, size in zip(row, widths, strict=False)],
            )
            for row in rows
        ],
    )
