"""What an editor does in Word, and what the case's files say afterwards."""

import shutil
import zipfile

import pytest

import reportgen
from tests.support import INPUTS, SAMPLES, built, convert, pdf_pages, text_of, write_files
from tests.word_files import docx, field, marked, p, picture, table
from tests.workflow.word_editor import W, WordEditor, said, xml

TEXT = "text/gearing.en.md"
OWN = """<!-- Checked in May. -->
We {% if kind == "consultation" %}propose{% else %}set{% endif %} a gearing of {{ gearing }}
for an *efficient* operator.[^why] {% if kind == "consultation" %}Views are welcome. {% endif %}Leases count as debt.

Banks lend at {{ cost_of_debt }} today, as section {{ ref("method") }} explains.

1. First, the accounts.
2. Then the market.
3. Last, the ratings.

## Details {#details}

{{ caption("Costs", "costs") }}

| Item | Cost |
|---|---|
| Fees | low |

The last word.

[^why]: See the
    guidelines of the Commission.
"""
BACKGROUND = 'background = """\nPrices are capped at {{ rate }}.\n\nThe cap is reviewed each year.\n"""  # as agreed'
PREVIOUS = '[previous]\ncase = "../old"'


class Session:
    def __init__(self, case, tmp_path, run, is_tracked):
        self.case, self.out, self.run, self.is_tracked = case, tmp_path / "out", run, is_tracked

    def open(self, kind="decision", language="en"):
        self.word = WordEditor(built(self.case, "docx", self.out, kind, language), self.is_tracked)
        return self.word

    def merge(self, *options, status=0):
        found, self.report, errors = self.run("merge", self.case, self.word.save(self.out / "edited.docx"), *options)
        assert found == status, self.report + errors
        return self

    def read(self, name=TEXT):
        return (self.case / name).read_text("utf-8")

    def change(self, name, old, new):
        assert old in self.read(name)
        write_files(self.case, {name: self.read(name).replace(old, new)})

    def files(self):
        return {path: path.read_bytes() for path in self.case.rglob("*") if path.is_file()}

    def shows_the_edits(self):
        wanted = self.word.text()
        return self.open().text() == wanted

    def codes(self):
        return {each.code for each in reportgen.check(self.case)}


@pytest.fixture(params=[False, True], ids=["plain", "tracked"])
def is_tracked(request):
    return request.param


@pytest.fixture
def start(make_case, tmp_path, run):
    def start(is_tracked=False, more="", files=None, decision=BACKGROUND, **settings):
        case = make_case(more, {TEXT: OWN, **(files or {})}, decision=decision, **settings)
        (session := Session(case, tmp_path, run, is_tracked)).open()
        return session

    return start


def test_an_unedited_file_changes_no_byte_also_after_libreoffice_has_saved_it(run, tmp_path):
    samples = [
        (shutil.copytree(INPUTS, tmp_path / "in", dirs_exist_ok=True) / name, *rest) for name, *rest in SAMPLES[:5]
    ]
    paths = [built(case, "docx", tmp_path / "out", kind, language) for case, kind, language in samples]
    for (case, _, _), ours, saved in zip(samples, paths, convert(paths, "docx", tmp_path / "saved"), strict=True):
        before = {path: path.read_bytes() for path in case.rglob("*") if path.is_file()}
        assert [run("merge", case, each)[:2] for each in (ours, saved)] == [(0, "")] * 2
        assert {path: path.read_bytes() for path in case.rglob("*") if path.is_file()} == before


def test_an_edit_comes_through_libreoffice(start, tmp_path, run):
    (work := start(True)).word.replace("Leases count", "Leases also count").footnote("last word.", "A remark.")
    (saved,) = convert([work.word.save(tmp_path / "edited.docx")], "docx", tmp_path / "saved")
    assert run("merge", work.case, saved)[0] == 0
    assert work.read() == OWN.replace("Leases count", "Leases also count").replace("word.", "word.^[A remark.]")


EDITS = {
    "a word": (lambda w: w.replace("operator", "network owner"), "operator.", "network owner."),
    "beside a figure": (lambda w: w.replace("gearing of", "debt share of", "We set"), "gearing of", "debt share of"),
    "in a branch": (lambda w: w.replace("set", "fix", "We set"), "}set{", "}fix{"),
    "beside a hidden sentence": (lambda w: w.replace("Leases", "Rents"), "%}Leases", "%}Rents"),
    "in emphasis": (lambda w: w.replace("efficient", "able"), "*efficient*", "*able*"),
    "emphasis": (lambda w: w.emphasise("Leases count", "b"), "Leases count", "**Leases count**"),
    "signs": (lambda w: w.replace("The last word.", "The *last* [word]."), "The last word", r"The \*last\* \[word\]"),
    "a footnote": (lambda w: w.replace("guidelines", "notice"), "guidelines", "notice"),
    "a new footnote": (lambda w: w.footnote("as debt.", "So says the Act."), "debt.\n", "debt.^[So says the Act.]\n"),
    "a heading": (lambda w: w.replace("Details", "More detail"), "## Details", "## More detail"),
    "a caption": (lambda w: w.replace("Costs", "Costs of issue"), '"Costs"', '"Costs of issue"'),
    "a cell": (lambda w: w.replace("low", "rather low", w.find("Fees").getparent().getnext()[1]), "low", "rather low"),
    "a new paragraph": (
        lambda w: w.add("Banks lend", "They may refuse."),
        "explains.\n",
        "explains.\n\nThey may refuse.\n",
    ),
    "a new item": (
        lambda w: w.add("First, the", "Next, the loans."),
        "2. Then the market.\n3.",
        "2. Next, the loans.\n3. Then the market.\n4.",
    ),
    "a deleted item": (lambda w: w.delete("Then the market"), "2. Then the market.\n3.", "2."),
    "a deleted paragraph": (lambda w: w.delete("The last word"), "The last word.\n\n", ""),
    "a split": (lambda w: w.split("as section"), "today, as", "today,\n\nas"),
    "a new heading": (
        lambda w: w.add("The last word", "Rents", "Heading3").add(w.find("Rents"), "They count.", "BodyText"),
        "word.\n",
        "word.\n\n## Rents\n\nThey count.\n",
    ),
    "a new table": (
        lambda w: w.add("The last word", table(["A", "B"], ["1", "2"])),
        "word.\n",
        "word.\n\n| A | B |\n|---|---|\n| 1 | 2 |\n",
    ),
    "a figure to another place": (
        lambda w: w.replace("Banks lend at 4.50% today", "Today banks lend, in most years, at 4.50%"),
        "Banks lend at {{ cost_of_debt }} today",
        "Today banks lend, in most years, at {{ cost_of_debt }}",
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_changes_only_its_own_words_in_the_markdown(start, is_tracked, name):
    edit, old, new = EDITS[name]
    edit((work := start(is_tracked)).word)
    assert work.merge().read() == OWN.replace(old, new, 1)
    assert not (work.case / "edits").exists() and f"{TEXT}:" in work.report
    before = work.files()
    assert work.merge().files() == before, "a second merge of the same file finds nothing new"


def test_a_deleted_footnote_takes_its_text_along(start, is_tracked):
    (work := start(is_tracked)).word.delete_footnote("guidelines")
    assert "why" not in work.merge().read() and "guidelines" not in work.read() and work.shows_the_edits()


def test_a_deleted_paragraph_takes_its_own_conditions_and_leaves_what_the_editor_never_saw(start):
    (work := start()).word.delete("We set a gearing")
    work.merge()
    draft = text_of(work.case, "consultation")
    assert "Views are welcome" in draft and "We propose" not in draft and "propose Views" not in draft
    assert "Checked in May" in work.read()


def test_a_moved_paragraph_keeps_its_figures_conditions_and_footnote(start, is_tracked):
    (work := start(is_tracked)).word.move("We set a gearing", "The last word")
    assert work.merge().shows_the_edits() and "moved" in work.report
    work.change("case.toml", '"40 %"', '"45 %"')
    assert "The last word.We propose a gearing of 45% for an efficient operator.See the" in text_of(
        work.case, "consultation"
    )


def test_a_paragraph_moves_into_another_section(start):
    (work := start()).word.move("Banks lend", "The cap is reviewed")
    assert work.merge().shows_the_edits()
    assert "Banks lend at {{ cost_of_debt }}" in work.read("case.toml") and "Banks" not in work.read()


def test_a_text_of_the_case_file_is_edited_there_and_the_rest_keeps_its_bytes(start, is_tracked):
    work = start(is_tracked)
    before = work.read("case.toml")
    work.word.replace("are capped", "[net] are held").add("The cap is reviewed", "It is a ceiling.")
    after = before.replace("are capped", "[net] are held").replace("each year.\n", "each year.\n\nIt is a ceiling.\n")
    assert work.merge().read("case.toml") == after and work.shows_the_edits()


def test_a_file_from_notepad_keeps_its_encoding_and_line_ends(start):
    saved = "Gjeld på vei.\r\n\r\nSlutt.\r\n".encode("cp1252")
    (work := start(files={TEXT: saved})).word.replace("Slutt", "Sløyfe")
    assert (work.merge().case / TEXT).read_bytes() == saved.replace(b"Slutt", "Sløyfe".encode("cp1252"))


def standard(word, words):
    return next(each for each in word.paragraphs() if words in said(each) and word.style(each) == "BodyText")


def test_a_rewording_keeps_its_figures_live_and_its_charts(start, is_tracked):
    work = start(is_tracked)
    charts = len(list(work.word.body.iter(f"{W}drawing")))
    work.word.replace("The tax rate is", "The statutory tax is")
    assert work.merge().shows_the_edits() and work.read() == OWN
    work.change("case.toml", '"20 %"', '"25 %"')
    assert "The statutory tax is 25%" in text_of(work.case) and "rewording-outdated" not in work.codes()
    assert len(list(work.open().body.iter(f"{W}drawing"))) == charts > 0
    work.word.replace("statutory", "lawful")
    work.merge()
    assert work.read("edits/rewordings.en.toml").count("[[paragraphs]]") == 1
    assert "The lawful tax is 25%" in text_of(work.case)


def test_a_rewording_gives_way_and_asks_for_review_when_rose_becomes_fell(start, make_case):
    make_case(name="old", year=2025, risk_free_rate='"2.5 %"')
    work = start(more=PREVIOUS)
    work.word.replace("rises", "goes up", standard(work.word, "The rate rises"))
    work.merge()
    assert "The rate goes up" in text_of(work.case) and "rewording-outdated" not in work.codes()
    work.change("case.toml", '"3 %"', '"2 %"')
    assert "goes up" not in text_of(work.case) and "rewording-outdated" in work.codes()


def test_standard_paragraphs_are_deleted_moved_and_added_to(start, is_tracked):
    word = (work := start(is_tracked)).word
    word.move("The tax rate is", "The last word").delete("sets the equity risk premium at")
    word.add("sets the equity beta at", "It is a cautious value.")
    assert work.merge().shows_the_edits()
    work.change("case.toml", '"20 %"', '"25 %"')
    assert "The last word.The tax rate is 25%" in text_of(work.case)


def test_an_entry_of_the_glossary_is_reworded_or_deleted_with_its_term(start):
    (work := start()).word.delete("share of a company’s profit").replace("extra interest", "added interest")
    assert work.merge().shows_the_edits()


def test_a_new_chapter_becomes_a_text_and_a_deleted_one_is_dropped(start):
    word = (work := start()).word
    word.add("The cap is reviewed", "Earlier practice", "Heading1").add("Earlier practice", "None.", "BodyText")
    heading = next(each for each in word.paragraphs() if said(each) == "Tax rate" and "Heading" in word.style(each))
    word.delete(heading).delete("The tax rate is")
    work.merge()
    assert work.read("text/earlier-practice.en.md").endswith("+++\n# Earlier practice\n\nNone.\n")
    assert 'drop = ["decision.tax-rate"]' in work.read("case.toml")


def test_a_reference_that_is_inserted_in_word_is_live(start):
    word = (work := start()).word
    caption = word.find("Costs")
    caption.extend(xml(p(marked("_Ref512345678", "")))[1:])
    word.add("The last word", p("See ", field("REF _Ref512345678 \\h", "Table 9"), "."))
    assert 'See Table {{ ref("costs") }}.' in work.merge().read()


@pytest.mark.parametrize(
    ("within", "old", "new", "wanted"),
    [
        ("We set a gearing", "40%", "45%", "Change gearing (case.toml:14)"),
        ("The tax rate is", "20%", "22 per cent", "Change tax_rate (case.toml:16)"),
        ("Banks lend", "4.50", "4.5", "cost_of_debt, which is calculated. Change one of risk_free_rate (case.toml:11)"),
        ("Prices are capped", "7.05%", "only about 7%", "wacc_pre_tax, which is calculated"),
    ],
)
def test_an_edited_figure_is_not_taken_and_names_its_parameter(start, is_tracked, within, old, new, wanted):
    work = start(is_tracked)
    before = text_of(work.case)
    work.word.replace(old, new, within)
    assert wanted in work.merge(status=1).report and text_of(work.case) == before
    assert new in work.read("edits/open.toml") and "edit-not-taken" in work.codes()


def test_once_the_parameter_is_changed_the_same_file_merges_and_the_point_is_closed(start):
    (work := start()).word.replace("40%", "45%", "We set a gearing").replace("operator", "owner")
    assert work.merge(status=1).read() == OWN
    work.change("case.toml", '"40 %"', '"45 %"')
    assert work.merge().read() == OWN.replace("operator", "owner") and "edit-not-taken" not in work.codes()


def test_an_edited_table_of_ours_is_not_taken(start):
    work = start()
    cell = next(each for each in work.word.paragraphs() if said(each) == "20%")
    work.word.replace("20%", "21%", cell)
    assert "The table is generated. Change tax_rate (case.toml:16)" in work.merge(status=1).report


@pytest.mark.parametrize(
    ("edit", "wanted"),
    [
        (lambda w: w.add("The last word", p(picture("A map", "rId1"))), "picture"),
        (lambda w: w.delete(next(w.body.iter(f"{W}drawing")).getparent().getparent()), "It is generated"),
        (lambda w: w.delete(next(each for each in w.paragraphs() if said(each) == "Method")), "heading of a section"),
    ],
)
def test_what_cannot_be_carried_is_reported_and_the_rest_is_taken(start, edit, wanted):
    edit((work := start()).word.replace("Leases", "Rents"))
    assert wanted in work.merge(status=1).report and work.read() == OWN.replace("Leases", "Rents")


def test_an_edit_with_which_the_case_would_not_build_is_left_out(start):
    files = {"text/method.en.md": 'See section {{ ref("details") }}.'}
    (work := start(files=files)).word.replace("Leases", "Rents").delete("Details")
    assert "would not build" in work.merge(status=1).report and work.read() == OWN.replace("Leases", "Rents")


def test_new_figures_and_other_paragraphs_in_the_case_are_no_conflict(start, is_tracked):
    (work := start(is_tracked)).word.replace("operator", "owner").replace("The tax rate is", "The tax is")
    work.change("case.toml", '"40 %"', '"45 %"')
    work.change("case.toml", '"20 %"', '"22 %"')
    work.change(TEXT, "The last word.", "The final word.\n\nAnd more.")
    wanted = work.read().replace("operator", "owner")
    assert work.merge().read() == wanted and "The tax is 22%" in text_of(work.case)


@pytest.mark.parametrize("edit", [lambda w: w.replace("last word", "very end"), lambda w: w.delete("The last word")])
def test_a_conflict_keeps_both_texts(start, edit):
    edit((work := start()).word)
    work.change(TEXT, "The last word.", "The final word.")
    wanted = work.read()
    assert "Conflict" in work.merge(status=1).report and work.read() == wanted
    kept = work.read("edits/open.toml")
    assert "The final word." in kept and ("very end" in kept) == ("very end" in work.report)


def test_comments_are_listed_with_their_places_and_change_nothing(start):
    (work := start()).word.comment("Banks lend", "Which banks?").comment("The tax rate is", "Source?")
    before = work.files()
    assert f'{TEXT}:5: Lawyer on "Banks lend": Which banks?' in work.merge().report
    assert 'section "tax-rate": Lawyer' in work.report and work.files() == before


def test_the_other_languages_are_behind_until_they_are_changed(start):
    decision = 'languages = ["en", "nb"]\nbackground.en = "Prices are capped."\nbackground.nb = "Prisene har tak."'
    work = start(files={TEXT: "One word.", "text/gearing.nb.md": "Ett ord."}, decision=decision)
    work.word.replace("One word", "Two words").replace("are capped", "are held").replace("The tax rate is", "Tax is")
    work.merge()

    def behind():
        return [each.subject for each in reportgen.check(work.case) if each.code == "translation-behind"]

    assert sorted(behind()) == ["case.toml", "edits/rewordings.nb.toml", "text/gearing.nb.md"]
    work.change("case.toml", "har tak", "holdes")
    work.open(language="nb").replace("Ett ord", "To ord")
    work.merge()
    assert behind() == ["edits/rewordings.nb.toml"]


def test_an_untranslated_text_is_not_overwritten_by_its_translation(start):
    (work := start(files={TEXT: "One word."})).open(language="nb").replace("One word", "Ett ord")
    assert "text/gearing.nb.md" in work.merge(status=1).report and work.read() == "One word."


def test_a_dry_run_shows_the_change_and_writes_nothing(start):
    (work := start()).word.replace("last word", "very end")
    before = work.files()
    assert "- The last word.\n    + The very end." in work.merge("--dry-run").report and work.files() == before


def test_a_failed_write_leaves_every_file(start, monkeypatch):
    (work := start()).word.replace("last word", "end").replace("are capped", "are held").replace(
        "The tax rate is", "Tax is"
    )
    before, path, replace = work.files(), type(work.case), type(work.case).replace

    def failing(source, target):
        if target.name == "rewordings.en.toml":
            raise OSError(28, "No space left on device")
        return replace(source, target)

    monkeypatch.setattr(path, "replace", failing)
    assert work.merge(status=2).files() == before


def test_the_file_does_not_hold_the_words_that_were_deleted_from_it(start, tmp_path):
    with zipfile.ZipFile(start().word.delete("Banks lend").save(tmp_path / "sent.docx")) as package:
        assert not any(b"Banks" in package.read(name) for name in package.namelist())


def test_files_that_cannot_be_merged(start, make_case, run, tmp_path):
    work = start()
    foreign = write_files(tmp_path, {"foreign.docx": docx(p("Text")), "text.docx": "Text"})
    sheet = built(
        make_case(name="two", decision='languages = ["nb", "en"]'), "docx", tmp_path, "summary", "multilingual"
    )
    for case, path, wanted in [
        (work.case, foreign / "foreign.docx", "reportgen import"),
        (work.case, foreign / "text.docx", "text.docx: "),
        (make_case(name="next", year=2027), work.word.save(tmp_path / "a.docx"), "another case"),
        (tmp_path / "two", sheet, "several languages"),
        (INPUTS / "starter", tmp_path / "a.docx", "never changed"),
        (tmp_path / "a.docx", work.case, "the case comes first"),
    ]:
        status, _, errors = run("merge", case, path)
        assert status == 2 and wanted in errors


APPEAL = 'appeal_to = "the Appeals Board"\nappeal_weeks = 3\nparties = ["Alpha Networks"]'


@pytest.mark.parametrize(
    ("old", "new", "within", "remedy"),
    [
        ("three", "six", "time limit", '"three" is changed to "six"'),
        ("three", "4", "time limit", '"three" is changed to "4"'),
        ("Appeals Board", "Ministry", "time limit", "Change appeal_to"),
        ("Alpha", "Alpha Fibre", "addressed to", "Change parties"),
        ("Networks", "Networksen", "addressed to", "Change parties"),
        ("Leases", "Rents", "Leases count", None),
        ("three", "3", "time limit", None),
        ("time limit", "deadline", "time limit", None),
    ],
)
def test_a_fact_that_is_typed_over_in_words_is_not_taken(start, old, new, within, remedy):
    (work := start(decision=APPEAL)).word.replace(old, new, within)
    work.merge(status=int(bool(remedy)))
    assert remedy in work.report if remedy else work.shows_the_edits()


def test_a_direction_that_is_turned_round_is_not_taken(start, make_case):
    make_case(name="old", year=2025, risk_free_rate='"2 %"')
    (work := start(more=PREVIOUS)).word.replace("up", "down", "sets the risk-free rate")
    assert '"up" is changed to "down"' in work.merge(status=1).report


@pytest.mark.parametrize(
    ("old", "new", "is_taken"), [("three", "six", False), ("Appeals Board", "Ministry", False), ("two", "four", True)]
)
def test_a_rewording_still_guards_the_facts_of_its_paragraph(start, old, new, is_taken):
    (work := start(decision=APPEAL)).word.replace("The time limit", "Send two copies. The time limit")
    work.merge().open().replace(old, new, "time limit")
    work.merge(status=int(not is_taken))
    assert (new in work.read("edits/rewordings.en.toml")) == is_taken


@pytest.mark.parametrize("after", ["The last word.", "sets the risk-free rate"])
def test_a_rate_that_the_editor_types_is_reported_also_when_the_case_has_moved(start, after):
    (work := start()).word.add(after, "A rate of 7.05% is fair.")
    assert "typed-figure" in work.merge().codes()
    work.change("case.toml", 'risk_free_rate = "3 %"', 'risk_free_rate = "4 %"')
    stale = [each.message for each in reportgen.check(work.case) if each.code == "stale-figure"]
    assert stale == ['"7.05%" is typed, and equalled rate when the text was merged.']


@pytest.mark.parametrize(("old", "new"), [("disagree", "do not agree"), ("Surveys", "Polls"), ("Too", "Far too")])
def test_a_response_from_a_spreadsheet_is_changed_there(start, old, new):
    sheet = 'respondent,comment,assessment\nAlpha,"Too low.\nSurveys give 6 %.",We disagree with {{ rate }}.\n'
    work = start(more='[consultation]\nresponses_file = "responses.csv"', files={"responses.csv": sheet})
    work.word.replace(old, new)
    assert "The response is kept in responses.csv" in work.merge(status=1).report
    assert not (work.case / "edits/rewordings.en.toml").exists()


def test_words_that_are_added_to_a_header_are_reported(start, tmp_path, run):
    work = start()
    with (
        zipfile.ZipFile(work.word.save(tmp_path / "plain.docx")) as plain,
        zipfile.ZipFile(tmp_path / "edited.docx", "w") as edited,
    ):
        for name in plain.namelist():
            content = plain.read(name)
            edited.writestr(name, content.replace(b"Test Authority", b"Confidential") if "header" in name else content)
    status, report, _ = run("merge", work.case, tmp_path / "edited.docx")
    assert status == 1
    assert "header or footer" in report
    assert "Confidential" in report


def test_a_heading_that_libreoffice_has_joined_to_a_deleted_paragraph_stays_a_heading(start):
    work = start(files={"text/gearing.en.md": "First.\n\nThe last word.\n"})
    headings = (each for each in work.word.paragraphs() if "Heading" in work.word.style(each))
    work.word.delete(next(each for each in headings if "Tax rate" in said(each)))
    work.word.replace("The last word.", "Tax rate")
    assert work.merge().read().strip() == "First."
    assert "Tax rate" in work.open().text()


def test_a_new_chapter_with_nordic_letters_gets_its_page_in_the_contents(make_case, tmp_path):
    text = '+++\nsection = "særlig-økonomi"\ntitle = "Særlig økonomi"\nafter = "result"\n+++\nOrd.\n'
    pdf = built(make_case(files={"text/særlig.en.md": text}), "pdf", tmp_path / "out")
    assert "Særlig økonomi" in pdf_pages(pdf)[0]


def test_roll_marks_a_rewording_that_holds_this_years_date(start, run, tmp_path):
    (work := start()).word.add("sets the risk-free rate", "New prices are due on 1 August 2026.")
    assert run("roll", work.merge().case, tmp_path / "next")[0] == 0
    due = [each.message for each in reportgen.check(tmp_path / "next") if each.code == "due-for-review"]
    assert any("edits/rewordings.en.toml" in each and "2026" in each for each in due)


def test_an_escaped_sign_that_opens_a_paragraph_goes_with_its_backslash(start):
    session = start(files={TEXT: "\\# opens no heading.\n"})
    session.word.replace("# ", "")
    assert session.merge().read() == "opens no heading.\n"
