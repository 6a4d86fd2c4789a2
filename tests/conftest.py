import os
import shutil

import pytest

from reportgen.cli import main
from tests.support import INPUTS, case_text, program, write_files


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture
def make_case(tmp_path):
    def make(more="", files=None, name="case", **settings):
        return write_files(tmp_path / name, {"case.toml": case_text(more, **settings), **(files or {})})

    return make


@pytest.fixture
def copy_example(tmp_path):
    def copy(name, *replacements):
        folder = shutil.copytree(INPUTS / name, tmp_path / name)
        text = (folder / "case.toml").read_text("utf-8")
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new, 1)
        return write_files(folder, {"case.toml": text})

    return copy


@pytest.fixture
def run(capsys):
    """Runs a command, and returns its status, standard output and standard error."""

    def run(*arguments):
        return main([str(each) for each in arguments]), *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
