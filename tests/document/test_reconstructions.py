"""The examples of Nkom, FST and RME are whole documents. The expected figures are the published ones."""

import re
import tomllib

import pytest

import reportgen
from tests.support import INPUTS, document, lines_of, shared, words, write_files

SOURCES = {
    "nkom-2022": ("nb", "nkom-2022-decision.nb.txt"),
    "fst-2022": ("is", "fst-2022-annex.is.txt"),
    "rme-2022": ("nb", "rme-factsheet.nb.txt"),
}


def own_text(example, language):
    files = sorted((INPUTS / example / "text").glob(f"*.{language}.md"))
    return re.sub(r"(?s)\+\+\+.*?\+\+\+|\{\{.*?\}\}", " ", "\n".join(each.read_text("utf-8") for each in files))


def phrases(text, length=10):
    found = re.findall(r"[^\W\d]+", text.lower())
    return {" ".join(found[start : start + length]) for start in range(len(found) - length + 1)}


def section(doc, name):
    return words(doc.body.get_element_by_id(name))


@pytest.fixture(scope="module")
def nkom():
    return document(INPUTS / "nkom-2022")


def test_nkom_has_the_length_of_a_reasoned_decision():
    assert len(re.findall(r"[^\W\d]+", own_text("nkom-2022", "nb"))) >= 1200


@pytest.mark.parametrize("example", SOURCES)
def test_no_passage_is_copied_from_the_source(example):
    language, name = SOURCES[example]
    assert not phrases(own_text(example, language)) & phrases(shared(f"published/{name}").read_text("utf-8"))


@pytest.mark.parametrize("example", SOURCES)
def test_the_texts_have_live_figures_and_agree_across_languages(example):
    codes = {each.code for each in reportgen.check(INPUTS / example)}
    assert not codes & {"typed-figure", "translation-differs", "text-not-shown", "peer-spelling"}


def test_nkom_gives_the_same_earlier_rates_in_its_text_and_its_history(nkom):
    history = tomllib.loads((INPUTS / "nkom-2022/case.toml").read_text("utf-8"))["history"]
    assert [each["value"] for each in history] == ["8,3 %", "9,1 %"]
    assert "8.3% in the fixed markets and 9.1% in the mobile markets" in section(nkom, "background")


def test_nkom_shows_two_means_for_two_regions(nkom):
    assert {"EU | 4.18% | 5.50%", "EEA | 4.18% | 5.48%"} <= set(lines_of(nkom))
    assert "5.48% (EEA)" in nkom.body.get_element_by_id("chart-premiums").xpath("string(.//img/@alt)")


def test_nkoms_premium_is_typed_only_in_its_table(copy_example):
    folder = copy_example("nkom-2022")
    write_files(folder, {"premiums.csv": (folder / "premiums.csv").read_text("utf-8").replace("5.48", "6.48")})
    doc = document(folder)
    assert "5.48%" not in section(doc, "equity-risk-premium")
    # By hand: 0.6078 × (1.43 + 0.75 × 6.48) / 0.78 + 0.3922 × 2.58 = 5.913.
    assert "5.91%" in section(doc, "decision")


def test_nkoms_appendix_tells_home_rates_from_norways(nkom):
    assert re.search(r"home country.*Norwegian risk-free rate of 1\.43%", section(nkom, "peer-appendix"))


def test_fst_says_when_each_model_applies():
    text = section(document(INPUTS / "fst-2022", "annex"), "models")
    assert "4.40%, applies where the base is historical cost" in text
    assert "7.93%, applies where the base is replacement cost" in text


def test_rme_derives_its_equity_beta():
    formulas = document(INPUTS / "rme-2022", "factsheet").body.xpath("//math/@alttext")
    assert any("0.35 / (1 − 60%) = 0.875" in each for each in formulas)
