"""The page in headless Chromium."""

import json
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.wait import WebDriverWait

from routeshop import Instance, Solution
from tests.cli.days import day, lunch, shift, window
from tests.plot.cases import HOSTILE, convoy, draw, hostile, pumps

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --window-size=1300,1400"
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    chromedriver = shutil.which("chromedriver")
    if not (chromium and chromedriver):
        stop = pytest.fail if os.environ.get("ROUTESHOP_REQUIRE_BROWSER") else pytest.skip
        stop("chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in [*FLAGS.split(), f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]:
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(chromedriver)) as driver:
        yield driver


@pytest.fixture
def show(browser, tmp_path):
    """Opens a case's page. Afterwards there must have been no script error, and no request but for the page."""
    path = tmp_path / "page.html"

    def open_page(case, **clock):
        path.write_bytes(draw(*case, "html", **clock))
        browser.get(path.as_uri())
        return browser

    away = ActionChains(browser, duration=0)
    away.w3c_actions.pointer_action.move_to_location(0, 0)
    away.perform()
    yield open_page
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    assert [sent["request"]["url"] for sent in requests if sent["documentURL"] == path.as_uri()] == [path.as_uri()]


def find(page, selector):
    return page.find_elements("css selector", selector)


def hover(page, element):
    ActionChains(page, duration=0).move_to_element(element).perform()
    return find(page, "#tip")[0].text.split("\n")


def ticks(page):
    return {int(tick.text.replace(",", "")): tick for tick in find(page, ".tick text") if tick.is_displayed()}


def test_hovering_gives_details(show):
    page = show(pumps())
    assert hover(page, find(page, ".work rect")[1]) == ["drill: Work", "mill", "pump", "7 to 10 (takes 3)"]
    assert hover(page, find(page, ".wait rect")[0]) == ["drill: Waiting", "mill", "5 to 7 (takes 2)"]
    travel = hover(page, find(page, ".travel rect")[0])
    assert travel == ["crane: Travel", "yard → mill", "via junction", "0 to 5 (takes 5)"]
    assert hover(page, find(page, "h2")[0]) == [""]


def test_the_page_speaks_in_clock_times_and_says_why(show):
    page = show(pumps(), start="23:52")
    assert hover(page, find(page, ".work rect")[1])[-1] == "23:59 to 00:02 +1d (takes 3 min)"
    assert "Makespan 15 min (23:52 to 00:07 +1d)" in find(page, "header")[0].text
    assert find(page, "details tbody tr")[2].text == "23:59 00:04 +1d 5 min Travel mill → yard via junction"
    assert find(page, "#why")[0].text.split("\n") == [
        "Why nothing ends before 00:07 +1d (15 min):",
        "The job pump takes one crew at a time, and its work adds up to 5 min.",
        "Its first crew has to get from yard to mill, and its last crew back. The two ways take at least 10 min.",
        "Together that is 5 + 10 = 15 min.",
        "This schedule ends at 00:07 +1d, so none is shorter.",
    ]
    find(page, "#zoom-in")[0].click()
    labels = {tick.text: tick for tick in find(page, ".tick text") if tick.is_displayed()}
    bar = find(page, ".work rect")[1]
    assert float(labels["23:59"].get_attribute("x")) == pytest.approx(float(bar.get_attribute("x")), abs=0.1)
    assert "00:00 +1d" in labels


def test_hovering_over_a_machine_shows_its_route(show):
    page = show(pumps())
    assert find(page, ".route")[0].get_attribute("display") == "none"
    hover(page, find(page, ".work rect")[0])
    assert find(page, ".route polygon")[0].is_displayed()


def test_zoom_widens_bars_and_keeps_the_axis_true(show):
    page = show(convoy([100, 100], 2, 5))
    bar = find(page, ".work rect")[105]  # from 115 to 116
    width, coarse = float(bar.get_attribute("width")), ticks(page)
    assert not any(label.is_displayed() for label in find(page, ".work text")[100:110])
    for _ in range(4):
        find(page, "#zoom-in")[0].click()
    assert float(bar.get_attribute("width")) == pytest.approx(16 * width, rel=1e-3)
    assert 115 not in coarse
    assert float(ticks(page)[115].get_attribute("x")) == pytest.approx(float(bar.get_attribute("x")), abs=0.1)
    assert find(page, ".work text")[105].text == "#6"
    find(page, "#zoom-reset")[0].click()
    assert float(bar.get_attribute("width")) == pytest.approx(width)
    assert ticks(page).keys() == coarse.keys()


def test_the_wheel_zooms_about_the_pointer_and_dragging_moves(show):
    page = show(pumps())
    bar = find(page, ".work rect")[0]
    before = bar.rect
    wheel = ActionChains(page).key_down(Keys.CONTROL).scroll_from_origin(ScrollOrigin.from_element(bar), 0, -100)
    wheel.key_up(Keys.CONTROL).perform()
    WebDriverWait(page, 60).until(lambda _: find(page, "#zoom")[0].text == "2×")
    after = bar.rect
    assert after["x"] + after["width"] / 2 == pytest.approx(before["x"] + before["width"] / 2, abs=2)
    ActionChains(page, duration=0).drag_and_drop_by_offset(bar, -100, 0).perform()
    assert bar.rect["x"] == pytest.approx(after["x"] - 100, abs=2)


def test_a_violation_can_be_zoomed_to(show):
    instance, solution = convoy([300], 2, 5)
    solution.starts[200][1] = solution.starts[200][0]
    page = show((instance, solution))
    find(page, "#violations button")[0].click()
    assert {205, 206} <= ticks(page).keys()
    assert hover(page, find(page, ".badges circle")[0])[0] == "Violation 1: machine-overlap"


def test_one_itinerary_prints_by_itself(show):
    page = show(pumps())
    page.execute_script("window.print = () => dispatchEvent(new Event('beforeprint'))")
    find(page, "summary")[1].click()
    find(page, "details button")[1].click()
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    alone = find(page, "body")[0].text.split("\n")
    page.execute_script(
        "dispatchEvent(new Event('afterprint')); document.querySelector('details').open = false; print()"
    )
    everything = find(page, "body")[0].text
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert alone == [
        "drill 1 job · work 3 · travel 10 · waiting 2 · ends at 15",
        "From To Takes Activity Place Details",
        "0 5 5 Travel yard → mill via junction",
        "5 7 2 Waiting mill",
        "7 10 3 Work mill pump",
        "10 15 5 Travel mill → yard via junction",
    ]
    assert "5 7 2 Work mill pump" in everything
    assert "7 10 3 Work mill pump" in everything


def test_hostile_names_stay_text(show):
    page = show(hostile())
    assert page.title == HOSTILE[0]
    assert [name.text for name in find(page, "summary b")[:4]] == HOSTILE[:4]
    assert hover(page, find(page, ".travel rect")[0])[:2] == [f"{HOSTILE[0]}: Travel", f"{HOSTILE[0]} → {HOSTILE[1]}"]
    assert page.execute_script("return [window.hacked, document.scripts.length, document.images.length]") == [
        None,
        1,
        0,
    ]
    assert page.execute_script("return document.documentElement.scrollWidth <= innerWidth")


def test_a_day_shows_its_breaks_and_hours_when_zoomed(show):
    instance = Instance(
        **day({"School": [60, None]}, shift((0, 540), (1440, 1980)), lunch(150, 180), window("School", (200, 1600)))
    )
    page = show((instance, Solution(starts=[[270, None]])), start="08:00")
    assert hover(page, find(page, "#chart .break rect")[0])[0] == "Ann: Break"
    width = find(page, "#chart .break rect")[0].rect["width"]
    find(page, "#zoom-in")[0].click()
    assert find(page, "#chart .break rect")[0].rect["width"] == pytest.approx(2 * width, rel=0.1)
    assert "Opening hours and appointments" in find(page, "#chart")[0].text
