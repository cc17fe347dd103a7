"""`ltag serve` as a process of its own, used through the system's Chromium."""

import shutil
import subprocess
import sys
from urllib.parse import urlencode

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.support.wait import WebDriverWait

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")

pytestmark = pytest.mark.skipif(
    not (CHROMIUM and DRIVER), reason="the browser tests need chromium and chromium-driver"
)


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    # Chromium's sandbox does not start as root, which is what containers run tests as.
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "window-size=1300,1000"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as browser:
        yield browser


class Page:
    def __init__(self, browser, url):
        self.browser, self.url = browser, url

    def open(self, **query):
        self.browser.get(f"{self.url}?{urlencode(query)}")

    def until(self, condition):
        ignored = [StaleElementReferenceException]
        return WebDriverWait(self.browser, 30, 0.03, ignored).until(lambda _: condition())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def texts(self, selector):
        return [" ".join(found.text.split()) for found in self.all(selector)]

    def shows(self, selector, text):
        return self.until(lambda: text in " ".join(self.texts(selector)))

    def point_at(self, selector):
        webdriver.ActionChains(self.browser, duration=0).move_to_element(
            self.one(selector)
        ).perform()


@pytest.fixture
def page(browser, file):
    command = [sys.executable, "-c", "from ltag.cli import main; main()"]
    arguments = ["serve", "-g", file, "--port", "0"]
    with subprocess.Popen([*command, *arguments], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().strip()
            assert url.startswith("http://127.0.0.1:")
            yield Page(browser, url)
            browser.get("about:blank")
            assert browser.get_log("browser") == []
        finally:
            server.terminate()


def test_pointing_features_and_steps(page):
    page.open()
    page.shows("#outcome", "dogs bite cats")
    page.one("#sentence").send_keys("dogs often bite cats\n")
    page.point_at('#derivation [data-step="2"]')
    assert page.browser.current_url.endswith("/?s=dogs+often+bite+cats")
    assert page.texts("#derived .lit") == ["VP", "Ad", "often", "VP"]
    assert page.texts("#tokens .lit") == ["often"]
    page.point_at('#derived [data-address="1.1"]')
    assert page.texts("#tokens .lit") == ["dogs"]
    assert [node.get_attribute("data-step") for node in page.all("#derivation .lit")] == ["1"]

    page.one('#derived [data-address="1"]').click()
    assert page.shows("#inspector", "[num=pl]")
    assert page.shows("#inspector svg", "noun")
    page.one("#reading .features").click()
    assert page.shows("#derived", "num")

    page.open(s="dogs often bite cats", step=2)
    assert page.shows("#action", "Step 2 of 4: Substitute noun[dogs] at NP_0 (1)")
    assert page.texts("#tokens .pending") == ["often", "cats"]
    page.one("#forward").click()
    assert page.shows("#derived", "often")
    page.one("#play").click()
    assert page.shows("#action", "Complete")
    assert page.texts("#tokens .pending") == []


def test_readings_are_paged_and_narrowed(page):
    page.open(s="dogs bite cats in parks")
    first = page.one("#derivation svg").text
    page.one("#next").click()
    assert page.until(lambda: page.one("#derivation svg").text != first)
    page.one(".choices button").click()
    assert page.shows("#count", "1 of 2 readings")
    page.browser.refresh()
    page.one(".chosen button").click()
    assert page.until(lambda: page.texts("#count") == ["2 readings"])
    page.browser.back()
    assert page.shows("#count", "1 of 2 readings")


def test_edits_show_without_a_click(page, file):
    good = file.read_text()
    page.open(s="birds bite cats")
    assert page.shows("#explanation", "birds")
    file.write_text(good + "tree <b> {")
    assert page.shows("#fault", "tree <b> {")
    file.write_text(good + "word birds: noun [num=pl]")
    assert page.shows("#derived", "birds")
    assert not page.one("#fault").is_displayed()


def test_browsing_keeps_text_as_text(page):
    page.open(s='<b>&" bite cats')
    assert page.shows("#derived", '<b>&"')
    assert page.one("#sentence").get_attribute("value") == '<b>&" bite cats'
    page.one('[data-view="trees"]').click()
    assert page.shows("#item", "its <i>subject</i>")
    page.one("#item p a").click()
    assert page.shows("#words", "[num=pl]")
    page.one('[data-view="suites"]').click()
    assert page.shows("#tally", "2 of 3 right")
    page.one("#verdicts .failed a").click()
    assert page.shows("#explanation", "birds")
    assert page.all("b, i") == []
