import base64
import json
import os
import re
import shutil
import subprocess
import unicodedata

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from browser.firefox import start_firefox
from e2e.conftest import calls, capture, example, root, sipverdict  # noqa: F401 (fixtures)


def find_program(name):
    path = shutil.which(name)
    if not path:
        pytest.fail(f"{name} is not installed; run scripts/test", pytrace=False)
    return path


class Page:
    """A report in the browser."""

    def __init__(self, driver):
        self.driver = driver
        self.opened = set()

    def open(self, path, fragment=""):
        self.opened.add(path.as_uri())
        self.driver.get("about:blank")
        self.driver.get(path.as_uri() + fragment)
        return self

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def in_view(self, selector):
        return self.run("""const box = arguments[0].getBoundingClientRect();
            return arguments[0].checkVisibility() && box.top >= -1 && box.top < innerHeight""",
                        self.one(selector))

    def listed(self):
        """The first line of each result that the filter leaves."""
        return self.run("""return [...document.querySelectorAll(".result")]
            .filter((result) => !result.closest("[hidden]"))
            .map((result) => (result.querySelector(".line") || result).textContent)""")

    def numbers(self):
        """The numbers of the calls that the filter leaves."""
        return [re.search(r"#\d+", line)[0] for line in self.listed()]

    def choose(self, name, start):
        """Picks an option of the filter by the start of its text."""
        options = Select(self.one(f"[name={name}]")).options
        next(option for option in options if option.text.startswith(start)).click()
        return self.numbers()

    def style(self, selector, name, pseudo=None):
        return self.run("return getComputedStyle(arguments[0], arguments[1])[arguments[2]]",
                        self.one(selector), pseudo, name)

    def sign(self):
        """The character beside the headline."""
        return self.style("h1", "content", "::before").strip('"')

    def fragment(self):
        return self.run("return location.hash.slice(1)")

    def settle(self):
        """Waits for the events and the scrolling that follow a change of the address."""
        self.driver.execute_async_script("""const wait = (frames) => frames
            ? requestAnimationFrame(() => wait(frames - 1)) : arguments[0]();
            wait(5)""")
        return self

    def pdf(self):
        """The page as the browser prints it."""
        return base64.b64decode(self.driver.print_page())

    def printed(self):
        """The text of the printout, with single blanks and no ligatures."""
        text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=self.pdf(), check=True,
                              capture_output=True).stdout.decode()
        return " ".join(unicodedata.normalize("NFKC", text).split())


class ChromiumPage(Page):
    """Chromium can also change its width and colours, and tells what a page requests."""

    def open(self, path, fragment="", width=1280, scheme="light", script=True):
        command = self.driver.execute_cdp_cmd
        command("Emulation.setDeviceMetricsOverride",
                {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        command("Emulation.setEmulatedMedia",
                {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        command("Emulation.setScriptExecutionDisabled", {"value": not script})
        return super().open(path, fragment)

    def requests(self):
        events = (json.loads(entry["message"])["message"]
                  for entry in self.driver.get_log("performance"))
        return {event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"
                and event["params"]["documentURL"].startswith("file:")}


@pytest.fixture(scope="session")
def chromium():
    """The command that starts it, with its own use of the network turned off."""
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    return [find_program("chromium"), "--headless", "--disable-gpu", "--disable-quic",
            "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
            "--host-resolver-rules=MAP * ^NOTFOUND", *as_root]


@pytest.fixture(scope="session")
def driver(chromium):
    options = webdriver.ChromeOptions()
    options.binary_location = chromium[0]
    for flag in chromium[1:]:
        options.add_argument(flag)
    # Over a port, chromedriver would look up a name and probe for an IPv6 route.
    options.add_argument("--remote-debugging-pipe")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=Service(find_program("chromedriver")), options=options)
    yield driver
    driver.quit()


@pytest.fixture
def page(driver):
    """Every test also proves that its pages log nothing and request nothing but themselves."""
    page = ChromiumPage(driver)
    yield page
    console, requests = driver.get_log("browser"), page.requests()
    assert console == []
    assert requests - {"data:,"} == page.opened


@pytest.fixture(scope="session")
def firefox(tmp_path_factory):
    with start_firefox(find_program("firefox-esr"), tmp_path_factory.mktemp("firefox")) as driver:
        yield driver


@pytest.fixture
def firefox_page(firefox):
    return Page(firefox)


@pytest.fixture(params=["page", "firefox_page"], ids=["chromium", "firefox"])
def any_page(request):
    """Runs the test in each browser."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def html(sipverdict, tmp_path):  # noqa: F811
    def write(*arguments):
        sipverdict.run("check", "--html", tmp_path / "report.html", *arguments)
        return tmp_path / "report.html"
    return write


@pytest.fixture
def mixed(html, calls, example, capture):  # noqa: F811
    """Call 1 passes, 2 and 3 work but fail a verdict, and 4 broke. Call 3 is of another device."""
    other = [message.with_header("User-Agent", "Other/2") if message.header("User-Agent")
             else message for message in example("A.6-fail")]
    return html(calls / "A.5.1a-pass.pcap", calls / "C.44-fail.pcap", capture(other),
                calls / "bearer-refused.pcap")
