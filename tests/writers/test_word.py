import re
import zipfile

import pytest
from lxml import etree, html

from tests.support import INPUTS, KINDS, LANGUAGES, SAMPLES, WITH_PEERS, built, convert, pdf_pages

NAMES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}


def find(path, query, part="document"):
    with zipfile.ZipFile(path) as package:
        return etree.fromstring(package.read(f"word/{part}.xml")).xpath(query, namespaces=NAMES)


def squeezed(texts):
    """Word draws the brackets of an equation itself."""
    return re.sub(r"[\s()]", "", "".join(texts))


@pytest.mark.parametrize(("case", "kind", "language"), SAMPLES)
def test_word_holds_the_same_text_and_numbers_as_the_html(tmp_path, case, kind, language):
    path, page = (built(INPUTS / case, each, tmp_path, kind, language) for each in ("docx", "html"))
    body = html.fromstring(page.read_text("utf-8")).body
    assert squeezed(find(path, "//w:t/text()", "footnotes")) == squeezed(body.xpath("footer//li/span//text()"))
    assert find(path, "//wp:docPr/@descr") == body.xpath("//img/@alt | //*[@role='img']/@aria-label")
    # Word's own lists number the headings and the paragraphs, and its page footer has the draft mark.
    numbered = "//section[not(ancestor-or-self::*[contains(@class, 'appendix')])]/*[self::h2 or self::h3 or self::p]"
    elsewhere = f"aside | footer | //svg | //sup[a] | //p[@class='draft'] | {numbered}/span[@class='number']"
    for each in body.xpath(elsewhere):
        each.drop_tree()
    assert squeezed(find(path, "//w:t/text() | //m:t/text()")) == squeezed(body.itertext())


def test_a_decision_has_real_structure(tmp_path):
    path = built(INPUTS / "demo", "docx", tmp_path, language="nb")
    used, defined = set(find(path, "//w:pStyle/@w:val")), set(find(path, "//@w:styleId", "styles"))
    assert {"Title", "Heading1", "Heading2", "Caption", "TOC1"} <= used <= defined
    assert (
        find(path, "//w:footnoteReference/@w:id") == find(path, "//w:footnote[not(@w:type)]/@w:id", "footnotes") != []
    )
    assert len(find(path, "//m:oMath//m:f")) > 5
    assert len(find(path, "//w:tbl")) == len(find(path, "//w:tbl/w:tr[1]//w:tblHeader")) > 5
    targets = re.findall(r"REF (\w+)", " ".join(find(path, "//w:instrText/text()")))
    assert len(targets) > 30 and set(targets) <= set(find(path, "//w:bookmarkStart/@w:name"))
    assert find(path, "//w:pgSz/@w:orient") == ["portrait", "landscape"]
    assert find(path, "//w:docDefaults//w:lang/@w:val", "styles") == ["nb-NO"]
    assert "14575E" in find(path, "//w:style[@w:styleId='Heading1']//w:color/@w:val", "styles")


@pytest.mark.parametrize("kind", KINDS)
def test_a_name_with_markup_stays_text_in_every_kind_and_language(make_case, tmp_path, kind):
    case = make_case(WITH_PEERS, {"peers.csv": "name,gearing (%)\nS&P <b>,40\n"}, decision='subject = "R&D <w:p/>"')
    for language in LANGUAGES:
        assert "R&D <w:p/>" in "".join(find(built(case, "docx", tmp_path, kind, language), "//w:t/text()"))


def test_libreoffice_lays_the_documents_out(tmp_path):
    paths = [built(INPUTS / case, "docx", tmp_path, kind, language) for case, kind, language in SAMPLES]
    decision, consultation, annex, report, _, summary, sheet = map(pdf_pages, convert(paths, "pdf", tmp_path))
    assert "5 Metode" in " ".join(decision[1:]) and f"Side 2 av {len(decision)}" in decision[1]
    assert all("Utkast" in page for page in consultation)
    assert re.search(r"\b5\. Vegið meðaltal", " ".join(annex))
    assert "¿" not in " ".join(report), "LibreOffice marks an equation that it cannot read"
    assert len(summary) == len(sheet) == 1


# Word refuses a file whose settings are out of the order of ECMA-376, which LibreOffice forgives.
ORDERS = {
    "pPr": "pStyle keepNext keepLines widowControl numPr pBdr shd tabs spacing ind jc outlineLvl rPr sectPr",
    "rPr": "rStyle rFonts b i color sz u vertAlign lang",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar tblLook",
    "tcPr": "tcW tcBorders shd vAlign",
    "style": "name basedOn next qFormat pPr rPr tblPr tblStylePr",
}


@pytest.mark.parametrize(("case", "kind", "language"), SAMPLES)
def test_settings_come_in_the_order_that_word_demands(tmp_path, case, kind, language):
    path = built(INPUTS / case, "docx", tmp_path, kind, language)
    for tag, order in ORDERS.items():
        for holder in (each for part in ("document", "styles", "footnotes") for each in find(path, f"//w:{tag}", part)):
            found = [etree.QName(child).localname for child in holder]
            assert found == [name for name in order.split() if name in found]
