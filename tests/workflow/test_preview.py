"""The command's own server on loopback, in real Chromium."""

import subprocess
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from reportgen.workflow.preview import Preview
from tests.support import COMMAND, PEERS, WITH_PEERS, case_text, write_files

TEXT = "text/background.en.md"
expect.set_options(timeout=60_000)


@pytest.fixture
def served(make_case):
    case = make_case(files={TEXT: "First words."})
    with subprocess.Popen([*COMMAND, "serve", case, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        yield case, server.stdout.readline().strip()
        server.terminate()


def test_the_page_follows_the_files_and_keeps_its_place(browser, served):
    case, address = served
    page = browser.new_page()
    page.goto(address)
    page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame)).then(() => scrollTo(0, 900))")
    write_files(case, {TEXT: "Other words."})
    expect(page.locator("#background")).to_contain_text("Other words.")
    page.wait_for_function("() => scrollY === 900")

    write_files(case, {TEXT: "{{ gearng }}"})
    expect(page.get_by_role("alert")).to_contain_text(f'{TEXT}:1: unknown name "gearng"')
    write_files(case, {TEXT: "Mended words."})
    expect(page.locator("#background")).to_contain_text("Mended words.")
    page.wait_for_function("() => scrollY === 900")

    page.select_option("#preview-language", "nb")
    expect(page.locator(".result")).to_contain_text("7,05")
    page.select_option("#preview-kind", "consultation")
    expect(page.locator(".draft")).to_be_visible()


def test_it_listens_on_loopback_and_serves_nothing_but_documents(served):
    address = urlsplit(served[1])

    def status(path, **headers):
        connection = HTTPConnection(address.hostname, address.port)
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status

    assert address.hostname == "127.0.0.1"
    assert status("/summary/en") == 200
    assert {status(path) for path in ("/case.toml", f"/{TEXT}", "/../case.toml", "/decision/..%2Fcase.toml")} == {404}
    assert status("/summary/en", Host="other.example") == 403


def test_no_cache_gives_a_stale_figure(make_case):
    settings = {"risk_free_rate": '{ series = "y.csv" }', "equity_beta": '{ peers = "mean" }'}
    files = {
        "peers.csv": PEERS,
        "y.csv": "year,value\n2020,3\n2021,3\n",
        TEXT: "$${{ rate }}$$",
        "old/case.toml": case_text(),
    }
    more = WITH_PEERS + '[previous]\ncase = "old"'
    preview = Preview(case := make_case(more, files, **settings))
    # Each edit keeps the size of its file.
    edits = [
        ("peers.csv", PEERS.replace("0.96", "0.99"), ">Mean 0.83</text>"),
        ("y.csv", "year,value\n2020,3\n2021,4\n", ">Mean 3.50%</text>"),
        ("case.toml", case_text(more, **settings).replace('"5 %"', '"6 %"'), "<mtext>8.36%</mtext>"),
        ("old/case.toml", case_text(risk_free_rate='"2 %"'), "from 5.90% in"),
        ("theme.toml", 'accent = "#7a1020"', "fill: #7a1020"),
    ]
    for name, content, wanted in edits:
        assert wanted not in preview.page("decision", "en")
        write_files(case, {name: content})
        assert wanted in preview.page("decision", "en")
