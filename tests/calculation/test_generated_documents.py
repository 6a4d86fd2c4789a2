"""Generated cases, in every kind of document and every format."""

from random import Random

import pytest

import reportgen
from reportgen.document.compose import compose
from tests.calculation.generated import by_another_method, draft_of, for_generated, generate, loaded
from tests.support import KINDS, LANGUAGES, built, convert, needs_pango, words, write_files
from tests.writers.test_workbook import figures


def written(folder, seed):
    chance = Random(seed)
    draft = draft_of(chance)
    write_files(folder / "old", draft.files())
    draft.settings["decision"]["year"] += 1
    draft.settings["previous"] = {"case": "old"}
    return write_files(folder, draft.files())


@for_generated(4)
def test_every_kind_states_the_rate(chance):
    draft = generate(chance)
    draft.settings["output"] = {"derivation": True}
    case = loaded(draft, previous=by_another_method(chance, draft))
    result = reportgen.calculate(case)
    for kind in KINDS:
        text = words(compose(case, result, kind, chance.choice(LANGUAGES)).body)
        digits = text.translate(dict.fromkeys(map(ord, " ,.")))
        assert all(str(abs(each.rate)).replace(".", "") in digits for each in result.deciding), kind
        assert "None" not in text.replace("None of", "")


@pytest.mark.parametrize("extension", ["html", "docx", "json", pytest.param("pdf", marks=needs_pango)])
def test_each_format_is_built(tmp_path, extension):
    case = written(tmp_path / "case", ord(extension[0]))
    start = built(case, extension, tmp_path / "out").read_bytes()[:2]
    assert start == {"html": b"<!", "docx": b"PK", "json": b"{\n", "pdf": b"%P"}[extension]


def test_libreoffice_gets_our_figure_in_every_cell(tmp_path):
    paths = [built(written(tmp_path / f"case-{seed}", seed), "xlsx", tmp_path / "out") for seed in range(6)]
    for ours, theirs in zip(paths, convert(paths, "xlsx", tmp_path / "again"), strict=True):
        assert figures(theirs) == pytest.approx(figures(ours), abs=1e-9), ours.name
