import pytest

from reportgen.document.own_text.formulas import to_mathml
from reportgen.reading.word import read_word
from reportgen.reading.word.model import (
    Comment,
    Control,
    Field,
    Foreign,
    Letters,
    Link,
    Mark,
    Text,
    paragraphs_of,
)
from tests.word_files import (
    BULLETS,
    NUMBERS,
    call,
    cell,
    docx,
    field,
    field_start,
    h,
    image,
    item,
    m,
    marked,
    math,
    note,
    p,
    packed,
    parts_of,
    picture,
    r,
    shape,
    sign,
    style,
    table,
    tracked,
    use_of,
)

DELETED_END = f"<w:rPr>{tracked('del', '')}</w:rPr>"


def read(*blocks, **parts):
    return read_word(docx(*blocks, **parts), "a.docx")


def texts(file):
    return [each.text for each in paragraphs_of(file.blocks)]


def gone(text):
    return tracked("del", f"<w:r><w:delText>{text}</w:delText></w:r>")


def test_a_heading_is_known_by_its_identity_or_its_outline_level():
    styles = (
        style("a", "Fyrirsögn 2")
        + style("b", "Vedtakstittel", based_on="Overskrift3")
        + style("c", "Egen", '<w:outlineLvl w:val="0"/>')
        + style("d", "TOC Heading", based_on="Overskrift1")
        + style("e", "Rubrik")
        + style("f", "Ring", based_on="f")
    )
    direct = p("x", settings='<w:outlineLvl w:val="3"/>')
    file = read(h(1, "x"), *(p("x", style=each) for each in [*"abcdef", "Heading2"]), direct, styles=styles)
    assert [each.level for each in file.blocks] == [1, 2, 3, 1, None, None, None, 2, 4]
    assert [file.blocks[at].style for at in (0, 1, 5)] == ["heading 1", "heading 2", "title"]


def test_lists_and_headings_are_numbered_as_word_shows_them():
    levels = [item("x", NUMBERS, level) for level in (0, 1, 1, 2, 2, 0, 1)]
    later = [p("between"), item("goes on", 4), item("starts anew", 5), item("x", 5), item("x", BULLETS), item("x", 0)]
    file = read(h(1, "x"), h(2, "x"), *levels, *later, h(1, "x"), h(3, "x"), uses=use_of(4, 2) + use_of(5, 2, start=7))
    labels = " ".join(each.number.label if each.number else "-" for each in file.blocks)
    assert labels == "1 1.1 1. a) b) (i) (ii) 2. a) - 3. 7. 8. • - 2 2.1.1"


def test_runs_that_look_alike_are_joined_and_hidden_text_is_set_apart():
    signs = '<w:r><w:tab/><w:sym w:font="Symbol" w:char="F02D"/><w:noBreakHyphen/><w:softHyphen/><w:br/></w:r>'
    beta = r("b", '<w:rFonts w:ascii="Symbol"/>')
    runs = [r("5,"), "<w:proofErr/>", r("33", '<w:b w:val="0"/>'), r("secret", "<w:vanish/>"), signs, beta]
    file = read(p(*runs, r("e", '<w:i/><w:vertAlign w:val="subscript"/>')))
    assert file.blocks[0].runs == (Text("5,33\t−\u2011\nβ"), Text("e", Letters(italic=True, shift="subscript")))
    assert file.hidden == ("secret",)


def test_tracked_changes_are_accepted():
    moved = f"<w:rPr>{tracked('moveFrom', '')}</w:rPr>"
    file = read(
        p("The rate ", gone("rose"), tracked("ins", r("fell") + gone(" a lot")), "."),
        p(marked("old", gone("All of it.")), settings=DELETED_END),
        p("Two are ", settings=DELETED_END),
        p("joined."),
        p(tracked("moveFrom", r("Moved.")), settings=moved),
        table(["kept"], ["lost"]).replace(f"<w:tr>{cell('lost')}", f"<w:tr><w:trPr><w:del/></w:trPr>{cell('lost')}"),
        p(tracked("moveTo", r("Moved.")), tracked("del", call(1))),
        footnotes=note(1, p("Deleted note.")),
    )
    assert texts(file) == ["The rate fell.", "Two are joined.", "kept", "Moved."]
    assert all(isinstance(run, Text) for each in paragraphs_of(file.blocks) for run in each.runs)
    assert [(each.kind, each.text) for each in file.changes if each.text in ("rose", "Moved.")] == [
        ("deleted", "rose"),
        ("moved from", "Moved."),
        ("moved to", "Moved."),
    ]


def test_a_deleted_item_takes_no_number():
    deleted = item("x").replace("</w:pPr>", f"{DELETED_END}</w:pPr>").replace(r("x"), gone("x"))
    assert [each.number.label for each in read(item("a"), deleted, item("b")).blocks] == ["1.", "2."]


def test_fields_links_controls_and_bookmarks():
    control = f'<w:sdt><w:sdtPr><w:tag w:val="rate"/></w:sdtPr><w:sdtContent>{r("7 %")}</w:sdtContent></w:sdt>'
    runs = [
        field(" REF _Ref1 \\r \\h ", "2.1"),
        f'<w:fldSimple w:instr="SEQ Tabell">{r("3")}</w:fldSimple>',
        field('HYPERLINK "https://example.org/x y" \\l "top"', "a"),
        f'<w:hyperlink r:id="web">{r("b")}</w:hyperlink>',
        marked("here", control),
    ]
    assert read(p(*runs)).blocks[0].runs == (
        Field("REF", ("_Ref1", "\\r", "\\h"), (Text("2.1"),)),
        Field("SEQ", ("Tabell",), (Text("3"),)),
        Link("https://example.org/x y#top", (Text("a"),)),
        Link("https://example.org/a?b=1&c=2", (Text("b"),)),
        Mark("bookmark", "here", True),
        Control("rate", (Text("7 %"),)),
        Mark("bookmark", "here", False),
    )


def test_paragraphs_know_the_field_and_the_control_around_them():
    entries = p(field_start("TOC \\o"), "One", field("PAGEREF a", "1")) + p("Two")
    control = f'<w:sdt><w:sdtPr><w:tag w:val="t"/></w:sdtPr><w:sdtContent>{entries}</w:sdtContent></w:sdt>'
    found = [(each.text, each.fields, each.controls) for each in read(control, p(sign("end"), "Text")).blocks]
    assert found == [("One1", ("TOC",), ("t",)), ("Two", ("TOC",), ("t",)), ("Text", (), ())]


def test_notes_and_comments():
    about = f'<w:commentRangeStart w:id="4"/>{r("this rate")}<w:commentRangeEnd w:id="4"/>'
    file = read(
        p("Is ", about, " right?", call(1), call(1, "endnote"), call(1)),
        footnotes=note(1, p("Foot."), p("More.")),
        endnotes=note(1, p("End."), kind="endnote"),
        comments=f'<w:comment w:id="4" w:author="Lawyer">{p("Too high.")}</w:comment>',
    )
    *_, foot, end, again = file.blocks[0].runs
    assert (foot.kind, texts(foot), end.kind, texts(end)) == ("footnote", ["Foot.", "More."], "endnote", ["End."])
    assert isinstance(again, Foreign)
    assert file.comments == (Comment("4", "Lawyer", "Too high.", "this rate"),)


def test_merged_cells():
    rows = [cell("a", '<w:gridSpan w:val="2"/><w:vMerge w:val="restart"/>')], [cell("", "<w:vMerge/>"), "b"]
    found = [[(each.span, each.is_continued) for each in row.cells] for row in read(table(*rows)).blocks[0].rows]
    assert found == [[(2, False)], [(1, True), (1, False)]]


def test_pictures_and_what_else_is_drawn():
    box = f"<w:pict><v:shape><v:textbox><w:txbxContent>{p('Boxed')}</w:txbxContent></v:textbox></v:shape></w:pict>"
    chart = '<w:drawing><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart"/></w:drawing>'
    twice = f"<mc:AlternateContent><mc:Choice>{chart}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>"
    old = '<w:object><o:OLEObject ProgID="Equation.3"/></w:object>'
    drawn = (f"<w:r>{each}</w:r>" for each in (box, twice, old))
    first, *others = read(p(picture("A map", crop='l="25000"'), picture(relation="web"), *drawn)).blocks[0].runs
    assert (first.content, first.description, first.width, first.crop) == (image(), "A map", 200, (0.25, 0, 0, 0))
    expected = ["a picture that is not stored in the file", "a text box", "a chart", "an equation of the old kind"]
    assert [each.what for each in others] == expected
    assert texts(others[1]) == ["Boxed"]


@pytest.mark.parametrize(
    ("parts", "latex"),
    [
        ([shape("f", num="E", den="D+E"), "×0,5%"], r"\frac{E}{D+E}\times 0{,}5\%"),
        ([shape("sSub", e="β", sub="e"), "=1−t"], r"\beta_{e}=1-t"),
        ([shape("sSup", e=shape("d", e="1+r"), sup="-n")], r"{(1+r)}^{-n}"),
        ([shape("f", '<m:type m:val="lin"/>', num="a+b", den="c")], r"(a+b)/c"),
        ([shape("nary", '<m:chr m:val="∑"/>', sub="i=1", sup="n", e="x")], r"\sum_{i=1}^{n} x"),
        ([shape("rad", deg="", e="x"), shape("rad", deg="3", e="y")], r"\sqrt{x}\sqrt[3]{y}"),
        ([shape("d", '<m:begChr m:val="["/><m:endChr m:val="]"/>', e=shape("f", num="a", den="b"))],
         r"\left[\frac{a}{b}\right]"),
        ([shape("acc", e="x"), shape("bar", '<m:pos m:val="top"/>', e="r")], r"\hat{x}\overline{r}"),
        (["<m:r><m:rPr><m:nor/></m:rPr><m:t>før skatt</m:t></m:r>", "=𝑟"], r"\text{før skatt}=r"),
        (["a", tracked("del", m("+b")), tracked("ins", m("+c"))], "a+c"),
    ],
)  # fmt: skip
def test_equations_become_latex_that_a_text_can_hold(parts, latex):
    (equation,) = read(p(math(*parts))).blocks[0].runs
    assert (equation.latex, equation.unknown) == (latex, ())
    assert to_mathml(latex, True).startswith("<math")


def test_the_same_document_saved_in_other_ways_reads_the_same():
    parts = parts_of(h(1, "Bakgrunn"), p("Gjeldsandel på ", math("x"), picture()))
    strict = {
        name: each.replace("schemas.openxmlformats.org/wordprocessingml/2006", "purl.oclc.org/ooxml/wordprocessingml")
        .replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
        for name, each in parts.items()
        if isinstance(each, str)
    }  # fmt: skip
    text = parts["word/document.xml"]
    others = [
        parts | strict,
        parts | {"word/document.xml": text.encode("utf-16")},
        parts | {"word/document.xml": text.encode("utf-8-sig")},
        parts | {"word/document.xml": text.replace("å", "a\u030a")},
        {name.replace("/", "\\").upper(): each for name, each in parts.items()},
    ]
    assert [read_word(packed(each), "a.docx") for each in others] == [read_word(packed(parts), "a.docx")] * len(others)
