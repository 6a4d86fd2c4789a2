"""The house style as Word styles and lists, so that a lawyer's new paragraph looks like ours."""

import re

from docx.document import Document as Word

from reportgen.document.exhibits.look import text_width, tint
from reportgen.document.tree import Document
from reportgen.writers.word.lists import BULLET_LIST, HEADING_LIST, PARAGRAPH_LIST, in_list
from reportgen.writers.word.markup import Content, Xml, border, colour, node, proofing, shade, tabs, twips

TERM_INDENT = 92
_BUILT_IN = re.compile(r"Normal|Body Text|Title|Subtitle|Quote|List .*|Hyperlink|TOC Heading|[a-z].*")


def style_id(name: str) -> str:
    return "".join(word[0].upper() + word[1:] for word in name.replace("toc", "TOC").split())


def _font(name: str) -> Xml:
    return node("rFonts", ascii=name, hAnsi=name, cs=name, eastAsia=name)


def _spacing(before: float, after: float) -> Xml:
    return node("spacing", before=twips(before), after=twips(after))


def _style(
    name: str, settings: Content = None, letters: Content = None, kind: str = "paragraph", base: str | None = "Normal"
) -> Xml:
    own = {} if _BUILT_IN.fullmatch(name) else {"customStyle": 1}
    own |= {"default": 1} if name == "Normal" else {}
    return node(
        "style",
        node("name", val=name),
        node("basedOn", val=base) if base and kind == "paragraph" else None,
        node("next", val="BodyText") if name.startswith("heading") else None,
        node("qFormat"),
        node("pPr", settings) if kind == "paragraph" else None,
        node("rPr", letters),
        type=kind,
        styleId=style_id(name),
        **own,
    )


def define_styles(word: Word, document: Document, scale: float) -> None:
    theme, house = document.theme, document.theme.style
    accent, faint, wash = house.accent, tint(house.ink, 0.76), tint(house.accent, 0.07)
    width = text_width(theme, document.is_landscape)

    def sans(size: float, hue: str = house.ink, bold: bool = False) -> list[Content]:
        return [
            _font(theme.headings.name),
            node("b") if bold else None,
            node("color", val=colour(hue)),
            node("sz", val=round(2 * size * scale)),
        ]

    def bar(eighths: int) -> Xml:
        return node("pBdr", border("left", accent, eighths, 6))

    def hanging(points: float) -> Xml:
        return node("ind", left=twips(points), hanging=twips(points))

    def keep() -> Xml:
        return node("keepNext")

    letters = [
        _font(theme.body.name),
        node("color", val=colour(house.ink)),
        node("sz", val=round(21 * scale)),
        proofing(document.language.tag),
    ]
    has_title_page, is_numbered = ("title-page" in document.body.classes), ("numbered" in document.body.classes)
    word.styles.element[:] = [
        node(
            "docDefaults",
            node("rPrDefault", node("rPr", letters)),
            node("pPrDefault", node("pPr", node("widowControl"), node("suppressAutoHyphens"))),
        ),
        _style("Normal", base=None),
        _style("Body Text", _spacing(0, 7 * scale)),
        *(
            _style(
                f"heading {level + 1}",
                [
                    keep(),
                    node("keepLines"),
                    in_list(HEADING_LIST, level) if is_numbered else None,
                    _spacing(14 if level else 18 * scale, 4),
                    node("outlineLvl", val=level),
                ],
                sans(size, accent, bold=True),
            )
            for level, size in enumerate((15, 12, 11, 10.5, 10.5))
        ),
        _style("TOC Heading", [keep(), _spacing(16, 4)], sans(15, accent, bold=True)),
        _style("toc 1", [tabs(("left", 20), ("right", width)), _spacing(2, 0), hanging(20)], sans(9.5, bold=True)),
        _style(
            "toc 2", [tabs(("left", 46), ("right", width)), node("ind", left=twips(46), hanging=twips(26))], sans(9.5)
        ),
        _style("Title", _spacing(0, 4), sans(24, accent, bold=True)),
        _style("Subtitle", _spacing(0, 8), sans(12.5)),
        _style("Document Kind", _spacing(170 if has_title_page else 20, 0), sans(12.5, faint, bold=True)),
        _style("Authority", node("pBdr", border("bottom", accent, 6, 4)), sans(12.5, accent, bold=True)),
        _style("Address", [_spacing(2, 0), node("jc", val="right")], sans(9, faint)),
        _style("Recipients", _spacing(14, 0), sans(10.5)),
        _style("Notice", [bar(12), _spacing(2, 2), node("ind", left=twips(8))], sans(9.5, faint)),
        _style("Result", [keep(), bar(24), shade(wash), _spacing(4, 8), node("ind", left=twips(9))], sans(10.5)),
        _style("Proposal", [node("keepLines"), shade(wash), _spacing(2, 7)]),
        _style("Numbered Paragraph", [in_list(PARAGRAPH_LIST), _spacing(0, 7)]),
        _style("List Bullet", [in_list(BULLET_LIST), _spacing(0, 3)]),
        _style("List Number", _spacing(0, 3)),
        _style("List Continue", _spacing(0, 3)),
        _style("Quote", [_spacing(0, 7), node("ind", left=twips(24), right=twips(24))]),
        _style("Reference", [_spacing(0, 3), hanging(16)]),
        _style("Term", [_spacing(0, 3), hanging(TERM_INDENT)]),
        _style(
            "Signatory",
            [
                node("keepLines"),
                node("pBdr", border("top", faint, 4, 2)),
                _spacing(40, 0),
                node("ind", right=twips(width * 0.08)),
            ],
        ),
        _style("Equation", [node("keepLines"), _spacing(3, 9), node("jc", val="center")]),
        _style("Picture", _spacing(0, 6)),
        _style("caption", [keep(), _spacing(10, 3)], sans(9.5, bold=True)),
        _style("Table Text", _spacing(1, 1), sans(9)),
        _style("Table Heading", [keep(), _spacing(1, 1)], sans(9, accent, bold=True)),
        _style("Table Note", _spacing(3, 10), sans(8.5, faint)),
        _style("footnote text", _spacing(0, 2), node("sz", val=17)),
        _style("header", None, sans(8.5, faint)),
        _style("footer", None, sans(8.5, faint)),
        _style("footnote reference", None, node("vertAlign", val="superscript"), "character"),
        _style("Hyperlink", None, [node("color", val=colour(accent)), node("u", val="single")], "character"),
        _style("Key Figure", None, sans(22, accent, bold=True), "character"),
        _table_style(document),
    ]


def _table_style(document: Document) -> Xml:
    house = document.theme.style
    margins = node("tblCellMar", node("left", w=90, type="dxa"), node("right", w=90, type="dxa"))
    return node(
        "style",
        node("name", val="Decision Table"),
        node(
            "tblPr",
            node("tblBorders", border("top", house.accent, 6), border("bottom", tint(house.ink, 0.22))),
            margins,
        ),
        node("tblStylePr", node("tcPr", node("tcBorders", border("bottom", house.accent, 6))), type="firstRow"),
        type="table",
        customStyle=1,
        styleId="DecisionTable",
    )
