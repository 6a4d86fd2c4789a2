"""A build loses no one's work, and leaves nothing of its own behind."""

import errno
import io
import os
import re
import subprocess
import sys
import zipfile
from datetime import datetime
from pathlib import Path

import docx
import openpyxl
import pytest

from reportgen.workflow.publishing import publish
from tests.support import ROOT, refusal_of, write_files

WORD, WORKBOOK = "case-summary-en.docx", "case-summary-en.xlsx"
SAVED = datetime(2026, 3, 2, 12).timestamp()
_BUILT = {}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def build(run, make_case, out):
    def build(gearing=50):
        case = make_case(gearing=f'"{gearing} %"')
        return run("build", case, "--kind=summary", "--format=docx", "--format=xlsx", "--out", out)

    if not _BUILT:
        assert build(40)[0] == 0
        _BUILT.update(contents(out))
    write_files(out, _BUILT)
    return build


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def repack(path, part, change):
    """As a script would, which keeps every date."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as source, zipfile.ZipFile(path, "w") as target:
        for entry in source.infolist():
            target.writestr(entry, change(source.read(entry)) if entry.filename == part else source.read(entry))


def unseal(path):
    repack(path, "docProps/core.xml", lambda xml: re.sub(rb"<dc:identifier>.*</dc:identifier>", b"", xml))


def edit(path, text="The lawyer's sentence."):
    if path.suffix == ".docx":
        (file := docx.Document(path)).add_paragraph(text)
    else:
        (file := openpyxl.load_workbook(path)).active["H1"] = text
    file.save(path)
    os.utime(path, (SAVED, SAVED))
    return path.read_bytes()


def test_an_untouched_folder_gains_no_file(build, out):
    os.utime(out / WORD)  # copying a folder is no edit
    status, _, errors = build()
    assert status == 0 and "set aside" not in errors
    assert contents(out).keys() == _BUILT.keys() and contents(out)[WORD] != _BUILT[WORD]


def test_edited_files_are_set_aside_once(build, out):
    edited = {name.replace("-en.", "-en-edited-2026-03-02."): edit(out / name) for name in (WORD, WORKBOOK)}
    status, written, errors = build()
    assert (status, written.splitlines()) == (0, [str(out / WORD), str(out / WORKBOOK)])
    assert all(f"{name}: this file was edited" in errors for name in edited) and "reportgen merge" in errors
    assert "set aside" not in build(60)[2]
    assert {name: content for name, content in contents(out).items() if name not in _BUILT} == edited


def test_a_second_edit_on_one_day_keeps_the_first(build, out):
    edits = []
    for text in "First", "Second":
        edits.append(edit(out / WORD, text))
        build()
    assert [(out / f"case-summary-en-edited-2026-03-02{end}.docx").read_bytes() for end in ("", "-2")] == edits


def test_files_of_version_1_0_are_known_without_a_seal(build, out):
    for name in _BUILT:
        unseal(out / name)
    assert "set aside" not in build()[2]
    for name in _BUILT:
        unseal(out / name)
        edit(out / name)
    assert build()[2].count("set aside") == 2


@pytest.mark.parametrize(
    "change",
    [
        lambda path: repack(path, "word/document.xml", lambda xml: xml.replace(b"7.05", b"7.50")),
        lambda path: repack(path, "docProps/core.xml", lambda xml: xml.replace(b"Test Authority", b"Another")),
        lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0 as with a password"),
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
    ],
    ids=["one figure", "the author", "no zip", "cut short"],
)
def test_any_other_file_is_set_aside(build, out, change):
    change(out / WORD)
    changed = (out / WORD).read_bytes()
    publish({WORD: b"new"}, out)
    assert sorted(contents(out).values()) == sorted([changed, b"new", _BUILT[WORKBOOK]])


@pytest.mark.parametrize("fault", ["bad input", "open in Word", "the last file fails"])
def test_a_failed_build_leaves_an_edited_file_where_it_is(build, out, monkeypatch, fault):
    edit(out / WORD)
    if fault == "open in Word":
        (out / f"~${WORD[2:]}").touch()
    replace = Path.replace

    def failing(path, target):
        if target.name == WORKBOOK:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", failing if fault == "the last file fails" else replace)
    before = contents(out)
    status, _, errors = build("many" if fault == "bad input" else 50)
    assert status == 2 and "set aside" not in errors
    assert contents(out) == before


def test_a_file_that_a_reader_holds(out):
    """Only Windows refuses to replace it."""
    write_files(out, {"a.html": b"old", "b.pdf": b"old"})
    with (out / "b.pdf").open("rb") as held:
        if os.name == "nt":
            assert "b.pdf: cannot be written" in refusal_of(publish, {"a.html": b"new", "b.pdf": b"new"}, out)
        else:
            publish({"a.html": b"new", "b.pdf": b"new"}, out)
        assert held.read() == b"old"
    assert set(contents(out).values()) == {b"old" if os.name == "nt" else b"new"}


def test_the_next_build_removes_what_a_killed_one_left(out):
    code = (
        "import os, pathlib, sys; from reportgen.workflow.publishing import publish\n"
        "os.fsync = lambda _: os._exit(9); publish({'a.json': b'1'}, pathlib.Path(sys.argv[1]))"
    )
    assert subprocess.run([sys.executable, "-c", code, out], cwd=ROOT).returncode == 9
    assert len(list(out.glob(".reportgen-*"))) == 1
    publish({"a.json": b"2"}, out)
    assert contents(out) == {"a.json": b"2"}


def test_only_abandoned_folders_are_removed(out, run):
    kept = [".reportgen-0a0a0a-111111/new/at-work", ".reportgen-settings/mine.txt", ".reportgen-note"]
    gone = [".reportgen-0a0a0a-222222/new/yesterday", ".reportgen-k3_x9abc/old/of-version-1.0"]
    write_files(out, dict.fromkeys(kept + gone, "x"))
    os.utime((out / gone[0]).parents[1], (0, 0))
    assert run("new", out / "case")[0] == 0
    assert [name for name in kept + gone if (out / name).exists()] == kept


def test_files_are_prepared_in_a_folder_that_colleagues_can_read(out, monkeypatch):
    """On Windows, mode 0o700 gives an access list that follows each file out of the folder."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), mkdir(path, mode)))
    publish({"a.json": b"1"}, out)
    assert set(modes) == {0o777}
