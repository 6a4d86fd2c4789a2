"""A table with a header row that repeats, and figures that line up on the decimal mark."""

from collections.abc import Callable, Sequence

from reportgen.document.exhibits.look import tint
from reportgen.document.tree import Element
from reportgen.writers.word.inline import Inline, Letters
from reportgen.writers.word.markup import Content, Xml, border, node, paragraph, shade, twips

# Word cannot move a table behind the text that follows, so it splits all but short ones.
_KEPT_WHOLE = 9
_SIDE_BY_SIDE = 2
_NUMBER_WIDTH = 28
COLUMN_MARGIN = 6


def make_table(table: Element, inline: Inline, width: float, type_size: float, accent: str, ink: str) -> Xml:
    rows = table.xpath(".//tr")
    shares = [float(each.get("style").split()[1].rstrip("%")) for each in table.iterfind(".//col[@style]")]
    widths = [twips(width * share / 100) for share in shares or [100 / len(rows[0])] * len(rows[0])]
    own_size = type_size * float(table.get("data-scale")) if table.get("data-scale") else None
    has_note = table.getnext() is not None

    def stays_with_next(row: Element) -> bool:
        if row is rows[-1]:
            return has_note
        following = row.getnext() if row.getnext() is not None else row
        return (
            len(rows) <= _KEPT_WHOLE or "first" in row.classes or bool({"last", "total", "key"} & {*following.classes})
        )

    def cell(source: Element, row: Element, size: int) -> Xml:
        is_head, is_key = row.getparent().tag == "thead", "key" in row.classes or "marked" in source.classes
        is_inner = "inner" in row.classes and source.tag == "th"
        pad = (own_size or type_size) * float(source.get("data-pad", 0))
        indent = node("ind", left=twips(10 * is_inner), right=twips(pad))
        settings = [
            node("keepNext") if stays_with_next(row) else None,
            node("suppressAutoHyphens", val=0) if "tight" in source.classes else None,
            indent if is_inner or source.get("data-pad") else None,
            node("jc", val="right") if "figures" in source.classes else None,
        ]
        text = inline.runs(source, letters=Letters(bold=is_key or "total" in row.classes, size=own_size))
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


def make_box(content: Content, width: float, accent: str) -> Xml:
    """A cell, since a shade on paragraphs would follow each one's indent."""
    margins = [node(side, w=twips(7), type="dxa") for side in ("top", "left", "bottom", "right")]
    looks = [node("tcBorders", border("left", accent, 18)), shade(tint(accent, 0.07)), node("tcMar", margins)]
    return _frame([[content]], [twips(width)], lambda: looks)


def side_by_side(paragraphs: Sequence[Xml], width: float) -> Xml:
    """Each in its own cell, since Word draws one border around neighbouring paragraphs that have the same."""
    cells = [*paragraphs, *(paragraph("Normal") for _ in range(-len(paragraphs) % _SIDE_BY_SIDE))]
    rows = [cells[at : at + _SIDE_BY_SIDE] for at in range(0, len(cells), _SIDE_BY_SIDE)]
    return _frame(rows, [twips(width / _SIDE_BY_SIDE)] * _SIDE_BY_SIDE)


def make_columns(cells: Sequence[Content], width: float, rule: str) -> Xml:
    def margins() -> Xml:
        return node("tcMar", [node(side, w=twips(COLUMN_MARGIN), type="dxa") for side in ("left", "right")])

    table = _frame([cells], [twips(width / len(cells))] * len(cells), margins)
    table[0].insert(1, node("tblBorders", border("insideV", rule)))
    return table


def beside_number(equation: Xml, number: Xml, width: float) -> Xml:
    """The empty cell keeps the equation in the middle of the page."""
    sizes = [twips(each) for each in (_NUMBER_WIDTH, width - 2 * _NUMBER_WIDTH, _NUMBER_WIDTH)]
    return _frame([[paragraph("Equation"), equation, number]], sizes, lambda: node("vAlign", val="center"))


def _frame(rows: Sequence[Sequence[Content]], sizes: list[int], looks: Callable[[], Content] = list) -> Xml:
    def cell(content: Content, size: int) -> Xml:
        return node("tc", node("tcPr", node("tcW", w=size, type="dxa"), looks()), content)

    margins = node("tblCellMar", node("left", w=0, type="dxa"), node("right", w=0, type="dxa"))
    return node(
        "tbl",
        node("tblPr", node("tblW", w=sum(sizes), type="dxa"), node("tblLayout", type="fixed"), margins),
        node("tblGrid", [node("gridCol", w=size) for size in sizes]),
        [node("tr", map(cell, row, sizes)) for row in rows],
    )
