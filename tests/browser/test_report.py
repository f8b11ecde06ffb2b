"""The HTML report, used as a person would."""

from dataclasses import replace

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

from hops import CALLER, GATEWAY, PCSCF, SCSCF, SERVER, Network

MARKUP = "</title></style></script>'\"><img src=x onerror=alert(1)><script>alert(1)</script>"


def test_health_leads(any_page, html, calls):
    page = any_page.open(html(calls / "C.44-fail.pcap", calls / "bearer-refused.pcap"))
    assert page.one("h1").text == "1 FAILED, 1 OK"
    failed, worked = page.listed()
    assert failed.startswith("FAILED #2 ") and "the gNB refused the bearer" in failed
    assert worked.startswith("OK #1 ") and "C.44 fail" in worked and "C.32 release pass" in worked
    assert page.in_view("#health-failed .outcome")
    page.one("#summary > summary").click()
    assert "Answered (SER) 50.0 % 1 of 2" in page.one("#rates").text
    assert "bearer refused (network)" in page.one("#causes").text


def test_the_verdict_leads_when_it_was_asked_for(page, html, calls):
    page.open(html("-p", "C.44", calls / "C.44-pass.pcap", calls / "C.44-fail.pcap"))
    assert page.one("h1").text == "1 of 2 results failed"
    assert page.one(".tile.fail").text.split() == ["1", "Failed"]
    first, *rest = page.listed()
    assert first.startswith("fail C.44") and "max-red" in first
    assert len(rest) == 1 and all(line.startswith("pass") for line in rest)


def test_what_was_not_read_stands_at_the_top(page, html, calls, tmp_path):
    (tmp_path / "empty.pcap").write_bytes(b"")
    page.open(html(calls / "C.44-pass.pcap", tmp_path / "empty.pcap"))
    assert page.one("body").text.startswith(f"Not complete: {tmp_path / 'empty.pcap'}")
    assert page.sign() == "?"


def test_a_narrowed_run_says_so(page, html, calls):
    page.open(html("--outcome", "ok", calls / "C.44-pass.pcap", calls / "bearer-refused.pcap"))
    assert page.one("h1").text == "1 OK" and "only --outcome ok" in page.one(".context").text


def test_filters(any_page, mixed):
    page = any_page.open(mixed)
    assert page.choose("verdict", "Failed") == ["#2", "#3"]
    assert page.choose("device", "Other/2") == ["#3"]
    assert page.choose("procedure", "A.5.1a") == []
    page.choose("device", "All")
    assert page.choose("verdict", "All") == ["#1"]
    page.choose("procedure", "All")
    assert page.choose("health", "FAILED") == ["#4"]
    page.choose("health", "All")
    page.one("[name=text]").send_keys("MAX-RED evs", Keys.ENTER)
    assert page.numbers() == ["#2"]


def test_the_ladder_has_a_column_for_each_node(any_page, html, capture):
    net = Network()
    hops = net.to_server()
    net.respond([*hops, net.b2bua(hops[-1], GATEWAY)], 503)
    page = any_page.open(html(capture(net.messages)))
    nodes = page.all(".node")
    assert [node.text.split()[-1] for node in nodes] == [CALLER, PCSCF, SCSCF, SERVER, GATEWAY]
    link = page.one(".outcome a[href='#r1-frame-5']")
    assert link.text == "frame 5"
    link.click()
    assert page.in_view("#r1-frame-5")
    arrow = page.one("#r1-frame-5 .leftward")
    assert "503" in arrow.text
    assert arrow.rect["x"] == pytest.approx(nodes[3].rect["x"], abs=1)
    assert arrow.rect["x"] + arrow.rect["width"] == pytest.approx(nodes[4].rect["x"], abs=1)
    assert [rung.get_attribute("id") for rung in page.all(".rung.ends")] == ["r1-frame-8"]


def test_a_frame_of_the_core_is_a_link(page, html, calls):
    page.open(html(calls / "bearer-refused.pcap")).one(".blame a").click()
    assert "gNB → AMF" in page.one(".rung.aimed").text and page.in_view(".rung.aimed")
    assert "580" in page.one(".rung.ends").text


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
    page.one(".tile.fail").click()
    assert page.one("#health-failed").is_displayed() and page.fragment() == "health-failed"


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
        for _ in range(80):
            press(Keys.TAB)
            if page.run("return document.activeElement.matches(arguments[0])", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    page.open(mixed)
    tab_to("#r1 > summary")
    press(Keys.ENTER)
    tab_to("#r1 a.label[href='#r1-step-3']")
    press(Keys.ENTER)
    assert page.in_view("#r1-step-3")


def test_missing_steps_and_repeats_are_drawn(page, html, example, capture):
    invite, trying, progress, *_ = example("C.44-pass")
    repeats = [replace(progress, time_us=progress.time_us + 500_000 * (2 ** n - 1))
               for n in range(7)]
    page.open(html(capture([invite, trying, *repeats])))
    labels = [label.text for label in page.all(".ladder .label")]
    assert labels[2].startswith("183") and "×7" in labels[2]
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
