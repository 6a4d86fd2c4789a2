"""The command's own server on loopback, in real Chromium."""

import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support import COMMAND, case_text, write_files

TEXT = "text/background.en.md"
FILES = {"case.toml": case_text(), TEXT: "First words."}
WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    case = write_files(tmp_path_factory.mktemp("served") / "case", FILES)
    with subprocess.Popen([*COMMAND, "serve", case, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        yield case, server.stdout.readline().strip()
        server.terminate()


@pytest.fixture
def save(served):
    write_files(served[0], FILES)
    return partial(write_files, served[0])


@pytest.fixture
def page(browser, served, save):
    page, errors = browser.new_page(viewport={"width": 1280, "height": 640}), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(served[1])
    page.evaluate("document.fonts.ready")
    yield page
    page.close()
    assert errors == []


def height_of(page, selector):
    return page.locator(selector).bounding_box()["y"]


def violations(page):
    found = Axe().run(page, options=WCAG).response["violations"]
    return [(each["id"], [node["target"] for node in each["nodes"]]) for each in found]


def test_the_page_follows_the_files_and_what_is_read_stays_where_it_is(page, save):
    page.evaluate("document.getElementById('result').scrollIntoView()")
    place = pytest.approx(height_of(page, "#result"), abs=1.5)
    save({TEXT: "Other words.\n\n" * 12})
    expect(page.locator("#background")).to_contain_text("Other words.")
    assert height_of(page, "#result") == place

    save({TEXT: "{{ gearng }}"})
    expect(page.get_by_role("alert")).to_contain_text(f'{TEXT}:1: unknown name "gearng"')
    expect(page.get_by_role("alert")).to_be_in_viewport()
    assert "Other words." in page.inner_text("#background") and height_of(page, "#result") == place
    save({TEXT: "Mended words."})
    expect(page.locator("#background")).to_contain_text("Mended words.")
    assert page.get_by_role("alert").count() == 0 and height_of(page, "#result") == place

    page.select_option("#preview-language", "nb")
    expect(page.locator(".result")).to_contain_text("7,05")
    assert height_of(page, "#result") == place and page.get_attribute("html", "lang").startswith("nb")
    page.select_option("#preview-kind", "consultation")
    expect(page.locator(".draft")).to_be_visible()
    assert page.url.endswith("/consultation/nb")


def test_a_value_is_tried_downloaded_and_dropped_by_keyboard_alone(page, save):
    rate, field = page.locator("#preview--rate"), page.locator("[name=risk_free_rate]")
    page.keyboard.press("Alt+p")
    expect(field).to_be_focused()
    page.keyboard.type("3,9")
    page.keyboard.press("ArrowUp")
    # 0.6 × 8 / 0.8 + 0.4 × 5.5 = 8.20
    expect(rate).to_contain_text("8.20 % saved: 7.05 % +1.15 percentage points")
    expect(page.locator(".result")).to_contain_text("8.20")
    expect(page.locator(".draft")).to_have_text("Trial calculation")

    save({TEXT: "Other words."})
    expect(page.locator("#background")).to_contain_text("Other words.")
    expect(field).to_be_focused()
    for _ in range(4):  # past the two summaries and the workbook
        page.keyboard.press("Shift+Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "case-decision-en-trial.docx"
    assert download.value.path().read_bytes().startswith(b"PK")
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement.closest('header, main') !== null")

    page.reload()
    expect(field).to_have_value("4.0")
    page.get_by_role("button", name="Back to saved").press("Enter")
    expect(page.locator(".result")).to_contain_text("7.05")
    assert page.locator(".draft").count() == 0 and "?" not in page.url


def test_a_value_that_is_refused_leaves_the_document_alone_also_through_a_save(page, save):
    page.fill("[name=tax_rate]", "120")
    expect(page.locator("#preview--rate")).to_contain_text("below 100 %")
    save({TEXT: "Other words."})
    expect(page.locator("#background")).to_contain_text("Other words.")
    expect(page.locator("[name=tax_rate]")).to_have_attribute("aria-invalid", "true")
    assert "7.05" not in page.inner_text("#preview--rate") and "7.05" in page.inner_text(".result")


def test_a_mistake_in_a_folder_that_is_not_watched_yet_passes_when_it_is_mended(page, save, tmp_path):
    write_files(tmp_path, {"theme.toml": "accent = 7"})
    save({"case.toml": case_text(f"[output]\ntheme = '{tmp_path}'")})
    expect(page.get_by_role("alert")).to_contain_text("theme.toml:1")
    write_files(tmp_path, {"theme.toml": 'accent = "#7a1020"'})
    expect(page.locator("h1")).to_have_css("color", "rgb(122, 16, 32)")


def test_it_passes_axe_and_fits_a_laptop_half_of_one_and_a_phone(page, save):
    page.fill("[name=tax_rate]", "25")
    expect(page.locator(".draft")).to_be_visible()
    page.click("#preview--findings summary")
    page.locator("#preview--findings").get_by_role("link", name="gearing").click()
    expect(page.locator("#gearing .preview-finding")).to_be_focused()
    text, note = (page.locator(each).bounding_box() for each in ("#gearing", "#gearing > .preview-note"))
    assert note["x"] >= text["x"] + text["width"]
    save({TEXT: "{{ gearng }}"})
    expect(page.get_by_role("alert")).to_be_visible()
    for width in 1280, 680, 360:
        page.set_viewport_size({"width": width, "height": 640})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert violations(page) == []


def test_no_script_runs_but_its_own(page):
    added = """() => {
        document.body.append(Object.assign(document.createElement('script'), {textContent: 'window.hasRun = true'}));
        return window.hasRun ?? false;
    }"""
    assert page.evaluate(added) is False


def test_another_page_cannot_open_it(page, served, tmp_path):
    write_files(tmp_path, {"index.html": f'<a href="{served[1]}decision/en">Open</a>'})
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{other.server_port}/")
        with page.expect_response(f"{served[1]}decision/en") as response:
            page.click("a")
        assert response.value.status == 403
        page.close()
        other.shutdown()
