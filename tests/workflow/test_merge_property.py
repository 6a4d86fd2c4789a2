"""Whatever is done to the running text, building again gives the editor's text. MERGE_ROUNDS=200 makes a long run."""

import os
import random
import re

import pytest

from reportgen.language.phrases import COUNTS
from tests.support import PEERS, WITH_PEERS, built
from tests.workflow.test_merge import BACKGROUND, OWN, PREVIOUS, TEXT
from tests.workflow.word_editor import W, WordEditor, said

NEW_WORDS = [
    *("plainly", "in the long run", "på Þórshöfn", "S&P <b>", "a*b*c", "[sic]", "(see above)", "r_f", "US$", "a | b"),
    *("{{ not live }}", "{% x %}", "#4", "§ 12", "– so –", "“quoted”", "back\\slash", "`tick`", "<!-- seen -->"),
]
OPENINGS = ["Besides,", "17. mai", "- not a list", "# not a heading", "> not a quote", "+ plus"]


def edit_at_random(word, chance, count):
    """Each paragraph is edited once at most, and a figure is only ever moved or deleted with its paragraph."""
    running = [
        each
        for each in word.paragraphs(False)
        if word.style(each) in ("BodyText", "NumberedParagraph", "Proposal") and each.getparent().tag == f"{W}body"
    ]
    running = [each for each in running if each.find(f".//{W}br") is None]  # not the glossary, which is sorted
    chosen = chance.sample(running, count)
    targets = [each for each in running if each not in chosen]
    for paragraph in chosen:
        plain = [
            each for each in re.findall(r"(?<= )[a-z]{2,}(?= [a-z])", said(paragraph)) if not each.startswith("pro")
        ]
        words = [each for each in plain if said(paragraph).count(each) == 1 and each not in COUNTS]
        new, action = chance.choice(NEW_WORDS), chance.randrange(8) if words else chance.randrange(3)
        if action == 0:
            word.add(paragraph, f"{chance.choice(OPENINGS)} {new} is added.")
        elif action == 1:
            word.delete(paragraph)
        elif action == 2:
            word.move(paragraph, chance.choice(targets))
        elif action == 3:
            word.footnote(chance.choice(words), f"Note {new} here.", paragraph)
        elif action == 4:
            word.replace(f" {chance.choice(words)}", "", paragraph)
        elif action == 5:
            word.split(chance.choice(words), paragraph)
        else:
            for each in chance.sample(words, min(2, len(words))):
                word.replace(each, chance.choice(NEW_WORDS), paragraph)


def without_numbers(lines):
    """A reference's number is the build's."""
    return [re.sub(r"(?i)\b(section|table|figure) [\d.]+", r"\1", each) for each in lines]


@pytest.mark.parametrize("seed", range(int(os.environ.get("MERGE_ROUNDS", "8"))))
def test_building_again_gives_the_editors_text(make_case, run, tmp_path, seed):
    make_case(name="old", year=2025, risk_free_rate='"2.5 %"')
    settings = {"gearing": '{ peers = "mean" }', "tax_rate": '{ value = "20 %", source = "The Tax Act, section 3" }'}
    case = make_case(WITH_PEERS + PREVIOUS, {TEXT: OWN, "peers.csv": PEERS}, decision=BACKGROUND, **settings)
    chance = random.Random(seed)
    kind, language = chance.choice(["decision", "consultation", "annex"]), "en"
    for _ in range(2):  # the second round edits what the first has stored
        word = WordEditor(built(case, "docx", tmp_path, kind, language), is_tracked=chance.random() < 0.5)
        edit_at_random(word, chance, 8)
        status, report, _ = run("merge", case, word.save(tmp_path / "edited.docx"))
        assert status == 0, report[report.find("Not taken") :]
        again = WordEditor(built(case, "docx", tmp_path, kind, language))
        assert without_numbers(again.text()) == without_numbers(word.text()), report
