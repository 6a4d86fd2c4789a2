"""In real Chromium."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.support import INPUTS, SAMPLES, WITH_PEERS, built

WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}


@pytest.fixture
def show(browser, tmp_path):
    page = browser.new_page()
    page.fetched = []
    page.on("request", lambda request: page.fetched.append(request.url))

    def show(case, kind="decision", language="en"):
        page.goto(built(case, "html", tmp_path, kind, language).as_uri())
        return page

    yield show
    page.close()


def violations(page):
    return [each["id"] for each in Axe().run(page, options=WCAG).response["violations"]]


@pytest.mark.parametrize(("case", "kind", "language"), SAMPLES)
def test_a_page_stands_alone_fits_a_phone_and_a_desktop_and_passes_axe(show, case, kind, language):
    page = show(INPUTS / case, kind, language)
    for width in 360, 1280:
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert violations(page) == []
    assert [url for url in page.fetched if not url.startswith("data:")] == [page.url]
    assert "Source Serif 4" in page.evaluate("[...document.fonts].filter(f => f.status == 'loaded').map(f => f.family)")


def test_a_figure_opens_its_derivation_by_mouse_and_by_keyboard(show):
    page = show(INPUTS / "nkom-2022")
    figure, opened = page.locator(".result button"), page.locator(":popover-open")
    figure.click()
    assert "4.16% / (1 − 22%)" in opened.inner_text() and "Source: Norges Bank" in opened.inner_text()
    assert violations(page) == []
    page.keyboard.press("Escape")
    assert opened.count() == 0
    figure.focus()
    page.keyboard.press("Enter")
    assert opened.count() == 1


def test_a_charts_description_gives_its_finding(show):
    chart = show(INPUTS / "nkom-2022").locator("#chart-peers-equity-beta [role=img]")
    assert chart.get_attribute("aria-label").startswith("The values range from 0.42 (Telenor ASA) to 1.12 (Telefónica")


def test_chart_labels_follow_the_language_and_stay_inside_their_chart(show):
    page = show(INPUTS / "demo", language="is")
    assert not re.search(r"\d\.\d|-\d", " ".join(page.locator("svg text").all_text_contents()))
    outside = """[...document.querySelectorAll('svg text')].filter(text => {
        const own = text.getBoundingClientRect(), chart = text.closest('svg').getBoundingClientRect();
        return own.left < chart.left - 1 || own.right > chart.right + 1;
    }).map(text => text.textContent)"""
    for width in 360, 1280:
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(outside) == []


def test_a_name_stays_text_in_the_page_and_in_its_charts(show, make_case):
    name = "<img src=x> S&P $a$"
    peers = {"peers.csv": f"name,gearing (%)\n{name},40\nB,30\n"}
    page = show(make_case(WITH_PEERS, peers, gearing='{ peers = "mean" }'))
    assert page.locator("img").count() == 0
    assert name in page.locator("svg text").all_text_contents()


def test_a_narrow_table_is_narrow_except_on_a_phone(show, make_case):
    page = show(make_case(files={"text/background.en.md": "| Year | Value |\n|---|---|\n| 2020 | 1 |\n"}))
    shares = []
    for width in 1280, 360:
        page.set_viewport_size({"width": width, "height": 800})
        table, text = (page.locator(each).first.bounding_box()["width"] for each in ("#background table", "main"))
        shares.append(table / text)
    assert shares[0] < 0.65 and shares[1] > 0.95
