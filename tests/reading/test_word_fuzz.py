"""Word files with elements lost, repeated, moved or given odd values are read or refused, and never crash a command."""

import copy
import os
import random
import zipfile

import pytest
from lxml import etree

from tests import word_files as w
from tests.support import built, write_files

SEEDS = range(int(os.environ.get("FUZZ_ROUNDS", "25")))
ODD = ["", "0", "-1", "9" * 30, "1e9", "1.5", "nan", "x", "%9%9", "../..", "{{ x }}", "true", "begin", "end", "²"]
TEXT = "We set {{ gearing }}.[^a]\n\n1. One\n2. Two\n\n| A | B |\n|---|---|\n| 1 | 2 |\n\n$$a^2$$\n\n[^a]: A note.\n"


def damaged(parts, seed):
    chance = random.Random(seed)
    names = [name for name in parts if name.endswith((".xml", ".rels"))]
    names += [name for name in names if name.endswith(("document.xml", "header.xml", "numbering.xml"))] * 5
    for name in chance.choices(names, k=3):
        root = etree.fromstring(parts[name])
        for _ in range(chance.randint(1, 6)):
            if not (elements := list(root.iterdescendants("*"))):
                break
            one, other = chance.choices(elements, k=2)
            match chance.randrange(6):
                case 0:
                    one.getparent().remove(one)
                case 1:
                    other.append(copy.deepcopy(one))
                case 2:
                    one.tag = other.tag
                case 3:
                    one.text = chance.choice(ODD)
                case _:
                    for each in chance.choices(elements, k=5):
                        for key in list(each.attrib)[-1:]:
                            each.set(key, chance.choice(ODD))
        parts = parts | {name: etree.tostring(root)}
    return w.packed(parts)


@pytest.mark.parametrize("seed", SEEDS)
def test_import(run, make_case, tmp_path, seed):
    blocks = [w.h(1, w.marked("top", w.r("Gearing"))), w.p("We set 40%.", w.call(2), w.field(r"REF top \r", "1"))]
    blocks += [w.item("One"), w.item("Two", level=1), w.p(w.tracked("ins", w.r("New")), w.picture("Map"))]
    blocks += [w.table([w.cell("Both", '<w:gridSpan w:val="2"/>')], ["a", "b"]), w.h(2, "Own")]
    blocks += [w.p(w.math(w.shape("f", num="a", den=w.shape("sSup", e="b", sup="2"))))]
    write_files(tmp_path, {"a.docx": damaged(w.parts_of(*blocks, footnotes=w.note(2, w.p("Note."))), seed)})
    status, _, errors = run("import", tmp_path / "a.docx", case := make_case())
    assert (status, (case / "text").exists()) in ((0, True), (2, False)), errors
    assert status == 0 or "a.docx" in errors


@pytest.mark.parametrize("seed", sorted({*SEEDS, 140}))  # 140 empties the id of a picture
def test_a_template(run, make_case, tmp_path, seed):
    case = make_case(files={"theme.toml": 'word = "a.dotx"', "a.dotx": damaged(w.letter(), seed)})
    status, _, errors = run("build", case, "--kind=summary", "--format=docx", "--out", tmp_path)
    assert status == 0 or (status == 2 and "a.dotx" in errors), errors


_BUILT = {}


@pytest.mark.parametrize("seed", SEEDS)
def test_merge(run, make_case, tmp_path, seed):
    case = make_case('[sections]\ndrop = ["sensitivity", "glossary", "method"]', {"text/gearing.en.md": TEXT})
    if not _BUILT:
        with zipfile.ZipFile(built(case, "docx", tmp_path)) as package:
            _BUILT.update({name: package.read(name) for name in package.namelist() if "font" not in name})
    write_files(tmp_path, {"a.docx": damaged(_BUILT, seed)})
    status, _, errors = run("merge", case, tmp_path / "a.docx")
    assert status in (0, 1) or "a.docx" in errors, errors
    assert run("check", case)[0] == 0
