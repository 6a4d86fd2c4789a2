"""Whatever goes wrong, earlier files stay whole and the message is clear."""

import errno
import os
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from reportgen.workflow import staging
from tests.support import COMMAND, INPUTS, KINDS, needs_pango

FORMATS = ["--format=json", "--format=html", "--format=docx"]


@pytest.fixture
def rebuild(run, make_case, tmp_path):
    """Builds a changed case over an earlier build, which must survive. Returns the status and the message."""
    out = tmp_path / "out"
    assert run("build", make_case(), "--kind=summary", "--out", out, *FORMATS)[0] == 0

    def rebuild():
        before = {path.name: path.is_dir() or path.read_bytes() for path in out.iterdir()}
        status, _, errors = run("build", make_case(gearing='"50 %"'), "--kind=summary", "--out", out, *FORMATS)
        assert {path.name: path.is_dir() or path.read_bytes() for path in out.iterdir()} == before
        assert "Earlier files are unchanged" in errors
        return status, errors

    return rebuild


def fail_on_second_call(monkeypatch, owner, name, error):
    original, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise error
        return original(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_a_full_disk(rebuild, monkeypatch):
    fail_on_second_call(monkeypatch, os, "fsync", OSError(errno.ENOSPC, "No space left on device"))
    status, errors = rebuild()
    assert status == 2 and "the disk is full" in errors


def test_an_output_that_windows_holds_open(rebuild, monkeypatch):
    fail_on_second_call(monkeypatch, Path, "replace", PermissionError(errno.EACCES, "Access is denied"))
    status, errors = rebuild()
    assert status == 2 and "case-summary-en.html" in errors and "open in another program" in errors


def test_an_output_that_word_has_open(rebuild, tmp_path):
    (tmp_path / "out/~$se-summary-en.docx").touch()
    assert "it is open in another program" in rebuild()[1]


def test_ctrl_c_between_two_files(rebuild, monkeypatch):
    fail_on_second_call(monkeypatch, Path, "replace", KeyboardInterrupt())
    assert rebuild()[0] == 130


def test_a_build_that_holds_the_folder_too_long(rebuild, monkeypatch, tmp_path):
    monkeypatch.setattr(staging, "LOCK_SECONDS", 0.1)
    with staging.staging_in(tmp_path / "out"):
        assert "another build is writing here" in rebuild()[1]


@needs_pango
@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_stops_a_parallel_build(tmp_path):
    command = [*COMMAND, "build", INPUTS / "nkom-2022", "--jobs=2", "--out", tmp_path / "out"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it as ignored
    ) as build:
        assert "Building 4 document(s)" in build.stderr.readline()
        os.killpg(build.pid, signal.SIGINT)
        assert build.stderr.read().strip() == "Interrupted. Earlier files are unchanged."
    assert build.returncode == 130
    assert not (tmp_path / "out").exists()


def test_two_builds_into_one_folder_never_mix(make_case, tmp_path):
    command = [*COMMAND, "build", make_case(), "--format=json", *(f"--kind={kind}" for kind in KINDS)]
    builds = [subprocess.Popen([*command, f"--set=gearing={each}%"], cwd=tmp_path) for each in (10, 20, 30)]
    assert [build.wait() for build in builds] == [0, 0, 0]
    written = [path.read_bytes() for path in (tmp_path / "out").iterdir()]
    assert (len(written), len(set(written))) == (6, 1)


def test_a_cycle_of_previous_cases(run, make_case):
    make_case('[previous]\ncase = "../b"', name="a")
    status, _, errors = run("calc", make_case('[previous]\ncase = "../a"', name="b"))
    assert status == 2 and "cycle: b -> a -> b" in errors


@needs_pango
def test_a_build_opens_no_socket(run, monkeypatch, tmp_path):
    monkeypatch.setattr(socket.socket, "__init__", lambda *_, **__: pytest.fail("a socket was opened"))
    options = ["--kind=summary", "--lang=en", "--format=pdf", "--format=xlsx", *FORMATS, "--jobs=1"]
    assert run("build", INPUTS / "demo", "--out", tmp_path, *options)[0] == 0
