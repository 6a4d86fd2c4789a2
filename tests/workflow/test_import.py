"""A Word document that we did not build becomes the case's own text."""

import pytest

import reportgen
from tests.support import PEERS, ROOT, WITH_PEERS, built, convert, document, text_of, write_files
from tests.word_files import call, cell, docx, h, item, note, p, picture, r, table, tracked

# By hand: (0.575 × 7.15 + 0.425 × 4.65 × 0.8) / 0.8 = 7.12.
FIGURES = {"gearing": '"42.5 %"', "risk_free_rate": '"3.15 %"'}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def imported(run, make_case, tmp_path):
    """The case, the report and all the Markdown."""

    def imported(*blocks, language="en", more="", files=None, **parts):
        case = make_case(more, files, decision=f'languages = ["{language}"]', **FIGURES)
        write_files(tmp_path, {"last.docx": docx(*blocks, **parts)})
        status, report, errors = run("import", tmp_path / "last.docx", case)
        assert status == 0, errors
        return case, report, "".join(path.read_text("utf-8") for path in sorted(case.glob("text/*")))

    return imported


def test_a_file_that_libreoffice_wrote(run, make_case, tmp_path):
    [file] = convert([ROOT / "tests/data/last-years-decision.fodt"], "docx", tmp_path)
    case = make_case(decision='languages = ["nb"]', **FIGURES)
    status, report, _ = run("import", file, case)
    assert status == 0 and "Er dette godt nok begrunnet?" in report
    make_case(decision='languages = ["nb"]', gearing='"45 %"', risk_free_rate='"3.40 %"')
    body, text = document(case, language="nb").body, text_of(case, language="nb")
    wanted = ["En gjeldsandel på 45 prosent er", "Vi legger til grunn 3,40 prosent", "Naboene bruker 2,75 prosent"]
    wanted += ["omtalt i kapittel 4, og kostnadene står i Tabell 1.", "4 Særlig om fibernett", "S&P sin vurdering"]
    wanted += ["1. januar er dagen da 2 * 3 * 4 prosjekter til $5 og $6 <avsluttes>.", "0,07 %"]
    assert [each for each in wanted if each not in text] == []
    background, fibre = body.get_element_by_id("background"), body.get_element_by_id("særlig-om-fibernett")
    assert background.xpath(".//em/text()") == ["rimelig"]
    assert "https://example.org/tall" in background.xpath(".//a/@href")
    assert (fibre.xpath("ol/@start"), fibre.xpath(".//img/@alt")) == (["4"], ["Kart over nettet"])
    assert fibre.xpath(".//math/@alttext") == [r"a=\frac{r}{q^{n}}"]
    assert "a)\tat metoden er stabil\nb)\tat tallene" in (case / "text/background.nb.md").read_text("utf-8")
    assert built(case, "docx", tmp_path / "out", language="nb").exists()


@pytest.mark.parametrize(
    ("language", "headings"),
    [
        ("en", ["Introduction", "The risk-free rate", "Gearing", "Right of appeal"]),
        ("nb", ["Innledning og bakgrunn", "Risikofri rente", "Gjeldsandel", "Klageadgang"]),
        ("sv", ["Inledning", "Riskfri ränta", "Skuldsättningsgrad", "Underrättelse om överklagande"]),
        ("is", ["Inngangur", "Áhættulausir vextir", "Skuldahlutfall", "Kæruheimild"]),
    ],
)
def test_headings_find_our_sections_and_the_rest_become_new_ones(imported, language, headings):
    blocks = [block for n, title in enumerate([*headings, "Zeta"]) for block in (h(1, title), p(f"Words{n}."))]
    case, _, _ = imported(*blocks, language=language)
    body = document(case, language=language).body
    for n, section in enumerate(["background", "risk-free-rate", "gearing", "appeal", "zeta"]):
        assert f"Words{n}." in body.get_element_by_id(section).text_content()


@pytest.mark.parametrize(
    ("heading", "typed", "written"),
    [
        ("Gearing", "We set the gearing at 42.5%.", "We set the gearing at {{ gearing }}."),
        ("Gearing", "We use 42.5 per cent.", "We use {{ gearing }}."),
        ("Background", "A gearing of 42.5% suits an efficient operator.", "A gearing of {{ gearing }} suits"),
        ("Result", "The WACC before tax is 7.12%.", "The WACC before tax is {{ rate }}."),
        ("Result", "This gives 7.12%.", "This gives {{ rate }}."),
        ("Tax rate", "The tax rate is 20%.", "The tax rate is {{ tax_rate }}."),
        ("Debt premium", "The debt premium is 150 basis points.", "is {{ debt_premium.bp }} basis points."),
    ],
)
def test_a_figure_that_can_only_be_the_cases_becomes_live(imported, heading, typed, written):
    _, report, markdown = imported(h(1, heading), p(typed))
    assert written in markdown and "Figures that are now live (1)" in report


@pytest.mark.parametrize(
    ("heading", "typed"),
    [
        ("Gearing", "Last year the gearing was 42.5%."),
        ("Gearing", "In 2019 we set the gearing at 42.5%."),
        ("Gearing", "Bravo has a gearing of 42.5%."),
        ("Gearing", "Ofcom uses a gearing of 42.5%."),
        ("Gearing", "The operator argues for a gearing of 42.5%."),
        ("Gearing", "If the gearing is 42.5%, little changes."),
        ("Gearing", "Leases make up 42.5%."),
        ("Gearing", "The gearing is 45%."),
        ("Background", "Some 20% of homes have fibre."),
        ("Result", "The WACC after tax is 7.12%."),
    ],
)
def test_a_doubtful_figure_stays_typed_and_is_listed(imported, heading, typed):
    _, report, markdown = imported(h(1, heading), p(typed), more=WITH_PEERS, files={"peers.csv": PEERS})
    assert typed in markdown and "{{" not in markdown and "Typed, and to be checked" in report


def test_a_doubtful_figure_is_stale_once_the_case_has_moved(imported):
    case, _, _ = imported(h(1, "Gearing"), p("Leases make up 42.5%."))
    write_files(case, {"case.toml": (case / "case.toml").read_text("utf-8").replace("42.5 %", "45 %")})
    stale = [each.message for each in reportgen.check(case) if each.code == "stale-figure"]
    assert stale == ['"42.5%" is typed, and equalled gearing when the text was imported.']


def test_lists_keep_their_numbers_and_levels(imported):
    case, _, _ = imported(h(1, "Background"), item("One"), item("Inner", level=1), p("Between."), item("Two"))
    section = document(case).body.get_element_by_id("background")
    assert [each.get("start", "1") for each in section.xpath("ol")] == ["1", "2"]
    assert section.xpath("ol/li/ol/@type") == ["a"]


def test_what_is_not_carried_as_it_was_is_reported(imported):
    changed = p("Kept", tracked("ins", r(" and added")), tracked("del", r(" and gone")), r("Secret", "<w:vanish/>"))
    merged = table([cell("Both", '<w:gridSpan w:val="2"/>')], ["a", "b"])
    blocks = [h(1, "Background"), changed, merged, p(picture("Map")), p("Noted", call(2))]
    case, report, markdown = imported(*blocks, footnotes=note(2, p("The note.")), media=b"not a picture")
    assert "Kept and added\n" in markdown and "Secret" not in markdown and "[^1]: The note." in markdown
    assert all(each in report for each in ("tracked changes (2)", 'hidden text: "Secret"', "merged", "picture"))
    assert (case / "notes-on-import.txt").read_text("utf-8") == report


def test_a_text_is_never_overwritten(imported, run, tmp_path):
    case, _, _ = imported(h(1, "Background"), p("Theirs."), files={"text/background.en.md": "Mine."})
    assert (case / "text/background.en.md").read_text("utf-8") == "Mine."
    assert "Mine." in text_of(case) and "Theirs." in text_of(case)
    before = contents(case)
    status, _, errors = run("import", tmp_path / "last.docx", case)
    assert (status, contents(case)) == (2, before) and "it has been imported" in errors


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        (docx(), "no text to import"),
        (docx(p("Cut"))[:900], "damaged or incomplete"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as a Word document"),
        (b"%PDF-1.7", "PDF"),
    ],
    ids=["empty", "cut short", "doc", "pdf"],
)
def test_a_file_that_cannot_be_imported_changes_nothing(run, make_case, tmp_path, content, wanted):
    case = make_case()
    before = contents(case)
    status, _, errors = run("import", write_files(tmp_path, {"last.docx": content}) / "last.docx", case)
    assert (status, contents(case)) == (2, before) and "last.docx" in errors and wanted in errors
