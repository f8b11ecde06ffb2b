"""The HTML report, used as a person would."""

from dataclasses import replace

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

MARKUP = "</title></style></script>'\"><img src=x onerror=alert(1)><script>alert(1)</script>"


@pytest.fixture
def html(sipverdict, tmp_path):
    def write(*arguments):
        sipverdict.run("check", "--html", tmp_path / "report.html", *arguments)
        return tmp_path / "report.html"
    return write


@pytest.fixture
def mixed(html, calls, example, capture):
    """Result 1 passes, and two later ones fail. The last call is from another device."""
    other = [message.with_header("User-Agent", "Other/2") if message.header("User-Agent")
             else message for message in example("A.6-fail")]
    return html(calls / "A.5.1a-pass.pcap", calls / "C.44-fail.pcap", capture(other))


def test_opens_on_totals_and_failures(page, mixed):
    page.open(mixed)
    assert page.one("h1").text.startswith("2 of ")
    assert page.one(".tile.fail").text.split() == ["2", "failed"]
    first, second, *rest = page.listed()
    assert first.startswith("fail C.44") and "max-red" in first
    assert second.startswith("fail A.6")
    assert rest and all(line.startswith("pass") for line in rest)
    assert page.in_view("#failed .result")


def test_filters(page, mixed):
    everything = page.open(mixed).listed()

    def choose(name, start):
        choice = Select(page.one(f"[name={name}]"))
        next(option for option in choice.options if option.text.startswith(start)).click()
        return [line.split()[1] for line in page.listed()]

    assert choose("verdict", "Failed") == ["C.44", "A.6"]
    assert choose("device", "Other/2") == ["A.6"]
    assert page.one("output").text == f"1 of {len(everything)} results match"
    assert choose("procedure", "A.5.1a") == []
    choose("device", "All")
    assert choose("verdict", "All") == ["A.5.1a"]
    choose("procedure", "All")
    page.one("[name=text]").send_keys("MAX-RED evs", Keys.ENTER)
    assert page.listed() == everything[:1]


@pytest.mark.parametrize("script", [True, False])
def test_an_arrow_opens_its_step(page, mixed, script):
    page.open(mixed, script=script)
    assert page.one("#filter").is_displayed() == script
    page.one("#r1 > summary").click()
    assert not page.in_view("#r1-step-3")
    page.one("#r1 .ladder a[href='#r1-step-3']").click()
    assert page.in_view("#r1-step-3")
    checks, message = page.one("#r1-step-3 .checks"), page.one("#r1-step-3 .message")
    assert "Require" in checks.text and "TS 34.229" in checks.text
    assert message.text.startswith("SIP/2.0 183")
    assert message.rect["x"] >= checks.rect["x"] + checks.rect["width"]


@pytest.mark.parametrize("script", [True, False])
def test_a_link_opens_its_step(page, mixed, script):
    assert page.open(mixed, "#r1-step-7", script=script).in_view("#r1-step-7")


def test_a_link_undoes_a_filter_that_hides_its_target(page, mixed):
    page.open(mixed).one("[name=text]").send_keys("max-red")
    page.one(".tile.pass").click()
    assert page.one("#passed").is_displayed()


def test_every_link_has_one_target(page, html, calls):
    page.open(html(*sorted(calls.glob("*.pcap"))))
    ids = page.run("return [...document.querySelectorAll('[id]')].map((part) => part.id)")
    links = page.run('''return [...document.querySelectorAll("a")]
        .map((link) => link.getAttribute("href"))''')
    assert len(ids) == len(set(ids))
    assert len(links) > 100 and set(links) <= {f"#{name}" for name in ids}


def test_the_only_failure_is_open_with_its_line_marked(page, html, calls):
    lines = (calls / "A.15.1-fail.txt").read_text().splitlines()
    page.open(html(calls / "A.15.1-fail.txt"))
    passed = page.one(".step[open] .checks tr.pass")
    assert not page.run("return arguments[0].checkVisibility()", passed)
    page.one(".step[open] .others > summary").click()
    assert page.run("return arguments[0].checkVisibility()", passed)
    page.one(".checks tr.fail a").click()
    assert page.in_view(".message div.fail")
    assert [mark.text for mark in page.all(".message .fail mark")] == ["b=RR:0"]
    assert page.one(".message div.fail").get_attribute("data-n") == str(lines.index("b=RR:0") + 1)


def test_keyboard_alone(page, mixed):
    def press(key):
        ActionChains(page.driver).send_keys(key).perform()

    def tab_to(selector):
        for _ in range(40):
            press(Keys.TAB)
            if page.run("return document.activeElement.matches(arguments[0])", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    page.open(mixed)
    tab_to("#r1 > summary")
    press(Keys.ENTER)
    tab_to("#r1 a.rung[href='#r1-step-3']")
    press(Keys.ENTER)
    assert page.in_view("#r1-step-3")


def test_missing_steps_and_repeats_are_drawn(page, html, example, capture):
    invite, trying, progress, *_ = example("C.44-pass")
    repeats = [replace(progress, time_us=progress.time_us + 500_000 * (2 ** n - 1))
               for n in range(7)]
    page.open(html(capture([invite, trying, *repeats])))
    labels = [label.text for label in page.all(".ladder .label")]
    assert labels[2].startswith("183") and labels[2].endswith("×7")
    assert labels[3] == "PRACK, missing"


def test_markup_from_a_trace_stays_text(page, html, example, capture):
    messages = [message.with_header("User-Agent", MARKUP) for message in example("C.44-fail")]
    messages[1] = messages[1].replace("100 Trying", "100 <img src=x>")
    page.open(html(capture(messages, name="<img src=x>'.pcap")))
    assert page.all("img") == [] and len(page.all("script")) == 1
    assert f"User-Agent: {MARKUP}" in page.one(".message").text
    assert "100 <img src=x>" in page.one(".ladder").text
    assert "<img src=x>'.pcap" in page.one("header").text


def test_the_policy_refuses_any_other_script(page, mixed):
    mixed.write_text(mixed.read_text().replace("<main>", "<script>window.ran = 1</script><main>"))
    assert page.open(mixed).run("return window.ran") is None
    assert "Content Security Policy" in page.driver.get_log("browser")[0]["message"]


@pytest.mark.parametrize("width", [360, 768, 1280])
def test_fits_its_width(page, mixed, width):
    page.open(mixed, width=width)
    assert page.run("""document.querySelectorAll("details").forEach((part) => part.open = true);
        const edge = document.documentElement.clientWidth;
        return [...document.querySelectorAll("body, .message, .checks, .diagram, .about, .card")]
            .filter((part) => part.getBoundingClientRect().right > edge ||
                    part.scrollWidth > part.clientWidth + 1)
            .map((part) => part.className || part.tagName)""") == []


def contrast(*colours):
    """As WCAG 2 defines it."""
    def luminance(colour):
        parts = [int(part) / 255 for part in colour[colour.index("(") + 1:-1].split(",")[:3]]
        linear = [p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]
    dark, light = sorted(map(luminance, colours))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_is_legible(page, mixed, scheme):
    pairs = page.open(mixed, scheme=scheme).run("""const pairs = new Set();
        for (const part of document.querySelectorAll("body, .verdict, small, a, mark, .tag")) {
            let under = part;
            while (getComputedStyle(under).backgroundColor === "rgba(0, 0, 0, 0)")
                under = under.parentElement;
            pairs.add(`${getComputedStyle(part).color}|${getComputedStyle(under).backgroundColor}`);
        }
        return [...pairs].map((pair) => pair.split("|"))""")
    assert (contrast(pairs[0][1], "rgb(0, 0, 0)") < 2) == (scheme == "dark")
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []


def test_a_baseline_shows_what_is_new_and_fixed(page, html, sipverdict, calls, tmp_path):
    old = tmp_path / "old.json"
    sipverdict.run("check", "--json", old, calls / "C.44-fail.pcap", calls / "A.6-pass.pcap")
    page.open(html("--baseline", old, calls / "C.44-pass.pcap", calls / "A.6-fail.pcap"))
    changes = [row.text.split()[:2] for row in page.all("#baseline tbody tr")]
    assert changes == [["new", "A.6"], ["fixed", "C.44"]]


def test_many_calls_keep_a_line_each(page, html, example, capture):
    call = example("C.44-fail")
    messages = [replace(message.with_header("Call-ID", f"call-{number}-x"),
                        time_us=message.time_us + number * 100_000_000)
                for number in range(400) for message in call]
    page.open(html(capture(messages)))
    assert "without ladder and messages" in page.one("#failed > .omitted").text
    page.one("[name=text]").send_keys("call-399-x max-red")
    assert len(page.listed()) == 1
    page.one("#failed .result:not([hidden]) > summary").click()
    assert "found nothing" in page.one("#failed .result:not([hidden]) .failures").text
