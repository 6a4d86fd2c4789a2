import re
import subprocess

import docx
import pytest
from lxml import etree, html

from tests.support import INPUTS, KINDS, LANGUAGES, PEERS, SAMPLES, WITH_PEERS, built, convert, pdf_pages, program
from tests.writers.paper import MARGINS, MM, WIDE_PEERS, words_by_page
from tests.writers.word_files import find, schema_errors


def squeezed(texts):
    """Word draws the brackets of an equation itself."""
    return re.sub(r"[\s()\u200b]", "", "".join(texts))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    out = tmp_path_factory.mktemp("samples")
    return {(case, kind, code): built(INPUTS / case, "docx", out, kind, code) for case, kind, code in SAMPLES}


@pytest.mark.parametrize("sample", SAMPLES, ids="-".join)
def test_the_open_xml_sdk_accepts_every_kind(samples, sample):
    assert schema_errors(samples[sample]) == []


def test_the_open_xml_sdk_accepts_the_workbook(tmp_path):
    assert schema_errors(built(INPUTS / "demo", "xlsx", tmp_path)) == []


def test_the_open_xml_sdk_notices_settings_out_of_order(make_case, tmp_path):
    word = docx.Document(path := built(make_case(), "docx", tmp_path, "summary"))
    word.paragraphs[0].paragraph_format.keep_with_next = True
    settings = word.paragraphs[0]._p.pPr
    settings.append(settings[0])
    word.save(path)
    assert "pStyle" in schema_errors(path)[0]


@pytest.mark.parametrize(("case", "kind", "language"), SAMPLES)
def test_word_holds_the_same_text_and_numbers_as_the_html(samples, tmp_path, case, kind, language):
    path, page = samples[case, kind, language], built(INPUTS / case, "html", tmp_path, kind, language)
    body = html.fromstring(page.read_text("utf-8")).body
    assert squeezed(find(path, "//w:t/text()", "footnotes")) == squeezed(body.xpath("footer//li/span//text()"))
    assert find(path, "//wp:docPr/@descr") == body.xpath("//img/@alt | //*[@role='img']/@aria-label")
    # Word's own lists number the headings and the paragraphs, and its page footer has the draft mark.
    numbered = "//section[not(ancestor-or-self::*[contains(@class, 'appendix')])]/*[not(self::div)] | //section/p"
    elsewhere = f"aside | footer | //svg | //sup[a] | //p[@class='draft'] | ({numbered})/span[@class='number']"
    if len(body.xpath("//ol[contains(@class, 'contents')]/li")) > 24:
        elsewhere += " | //li[@class='level-2']"
    for each in body.xpath(elsewhere):
        each.drop_tree()
    but_pages = "//w:r[not(preceding-sibling::w:r[2][contains(w:instrText, 'PAGEREF')])]/w:t/text() | //m:t/text()"
    assert squeezed(find(path, but_pages)) == squeezed(body.itertext())


def test_a_decision_has_real_structure(tmp_path):
    path = built(INPUTS / "demo", "docx", tmp_path, language="nb")
    used, defined = set(find(path, "//w:pStyle/@w:val")), set(find(path, "//@w:styleId", "styles"))
    assert {"Title", "Heading1", "Heading2", "Caption", "TOC1"} <= used <= defined
    assert (
        find(path, "//w:footnoteReference/@w:id") == find(path, "//w:footnote[not(@w:type)]/@w:id", "footnotes") != []
    )
    assert len(find(path, "//m:oMath//m:f")) > 5
    assert len(find(path, "//w:tblStyle")) == len(find(path, "//w:tbl/w:tr[1]//w:tblHeader")) > 5
    targets = re.findall(r"REF (\w+)", " ".join(find(path, "//w:instrText/text()")))
    assert len(targets) > 30 and set(targets) <= set(find(path, "//w:bookmarkStart/@w:name"))
    assert find(path, "//w:docDefaults//w:lang/@w:val", "styles") == ["nb-NO"]
    assert "14575E" in find(path, "//w:style[@w:styleId='Heading1']//w:color/@w:val", "styles")


@pytest.mark.parametrize("kind", KINDS)
def test_a_name_with_markup_stays_text_in_every_kind_and_language(make_case, tmp_path, kind):
    case = make_case(WITH_PEERS, {"peers.csv": "name,gearing (%)\nS&P <b>,40\n"}, decision='subject = "R&D <w:p/>"')
    for language in LANGUAGES:
        assert "R&D <w:p/>" in "".join(find(built(case, "docx", tmp_path, kind, language), "//w:t/text()"))


def test_libreoffice_lays_the_documents_out(samples, tmp_path):
    paths = list(samples.values())
    decision, consultation, annex, report, _, summary, sheet = map(pdf_pages, convert(paths, "pdf", tmp_path))
    assert re.search(r"\d Metode", " ".join(decision[1:])) and f"Side 2 av {len(decision)}" in decision[1]
    assert all("Utkast" in page for page in consultation)
    assert re.search(r" 5\. [^\W\d].* 6\. [^\W\d]", " ".join(annex))
    assert "¿" not in " ".join(report), "LibreOffice marks an equation that it cannot read"
    assert len(summary) == len(sheet) == 1


def test_subscripts_are_low_and_superscripts_high_in_text_and_in_equations(make_case, tmp_path):
    text = "$$x_{71} + y^{72} + z_{73}^{74}$$"
    path = built(make_case(files={"text/background.en.md": text}), "docx", tmp_path)
    for slot, expected in ("sSub/m:sub", "71"), ("sSup/m:sup", "72"), ("sSubSup/m:sub", "73"), ("sSubSup/m:sup", "74"):
        assert expected in [squeezed(each.xpath(".//*[local-name()='t']/text()")) for each in find(path, f"//m:{slot}")]
    # The symbols in the table of parameters.
    lowered = find(path, "//w:r[w:rPr/w:vertAlign/@w:val='subscript']/w:t/text()")
    assert {"E", "D"} <= set(lowered)
    assert find(path, "//w:r[w:rPr/w:vertAlign/@w:val='superscript']") == []


@pytest.mark.parametrize(("peers", "turns"), [(PEERS, False), (WIDE_PEERS, True)], ids=["narrow", "wide"])
def test_a_page_turns_only_for_a_table_that_needs_it(make_case, tmp_path, peers, turns):
    path = built(make_case(WITH_PEERS, {"peers.csv": peers}), "docx", tmp_path)
    assert ("landscape" in find(path, "//w:pgSz/@w:orient")) == turns


def test_the_ruling_has_a_box_each_signatory_a_line_and_a_narrow_table_is_narrow(make_case, tmp_path):
    people = 'signatories = [{ title = "Chair" }, { title = "Clerk" }, { title = "Counsel" }]'
    table = "| Year | Lastcolumn |\n|---|---|\n| 2020 | 1 |\n"
    path = built(make_case(decision=people, files={"text/background.en.md": table}), "docx", tmp_path)
    assert "7.05%" in "".join(find(path, "//w:tc[w:tcPr/w:shd][w:tcPr/w:tcBorders/w:left]//w:t/text()"))
    # Neighbouring paragraphs would share one border.
    assert find(path, "//w:tc[count(w:p)=1]/w:p[.//w:pStyle/@w:val='Signatory']//w:t/text()") == [
        "Chair",
        "Clerk",
        "Counsel",
    ]
    assert find(path, "//w:style[@w:styleId='Signatory']//w:pBdr/w:top", "styles")
    assert int(find(path, "//w:tbl[.//w:t='Lastcolumn']//w:tblW/@w:w")[0]) / 20 < 100 * MM


def test_in_libreoffice_charts_keep_within_the_margins_and_the_reference_heads_each_page(make_case, tmp_path):
    [path] = convert([built(make_case(decision='reference = "26/0417"'), "docx", tmp_path)], "pdf", tmp_path)
    for page in words_by_page(path)[1:]:
        assert any(word.text == "26/0417" and word.bottom < MARGINS.top * MM for word in page)
    subprocess.run([program("pdftohtml"), "-xml", "-zoom", "1", "-q", path, tmp_path / "laid"], check=True)
    charts = etree.parse(tmp_path / "laid.xml", etree.XMLParser(recover=True)).findall(".//image")
    edges = [int(each.get("left")) + int(each.get("width")) for each in charts]
    assert edges and max(edges) <= (210 - MARGINS.right) * MM + 1
