"""The address, printing and very many calls, in each browser."""

from dataclasses import replace

import pytest
from selenium.webdriver.common.keys import Keys

from traces import Carriage, to_packets, write_pcap

LIKE_CALLS = 300
LONG_NAME = "a-capture-with-a-very-long-name-" * 5 + ".pcap"


def call_id(number):
    return f"call-{number}-" + "0123456789abcdef" * 6


@pytest.fixture(scope="module")
def many(sipverdict, example, tmp_path_factory):
    """Like calls that are refused with 503, and then one that gets a 488."""
    invite, trying, *_ = example("C.44-pass")
    messages = []
    for number in range(1, LIKE_CALLS + 2):
        status = "503 Service Unavailable" if number <= LIKE_CALLS else "488 Not Acceptable Here"
        messages += [replace(message.with_header("Call-ID", call_id(number)),
                             time_us=message.time_us + number * 100_000_000)
                     for message in (invite, trying.replace("100 Trying", status))]
    folder = tmp_path_factory.mktemp("many")
    trace = write_pcap(folder / LONG_NAME, to_packets(messages, Carriage()))
    sipverdict.run("check", "--html", folder / "report.html", trace)
    return folder / "report.html"


def test_back_forward_and_reload_keep_the_filter_and_the_step(any_page, mixed):
    def state():
        page.settle()
        controls = [page.one(f"[name={name}]").get_property("value")
                    for name in ("verdict", "text")]
        return *controls, page.numbers()

    page = any_page.open(mixed)
    page.choose("verdict", "Failed")
    page.one("[name=text]").send_keys("max-red &")
    page.one("[name=text]").send_keys(Keys.BACKSPACE * 2)
    page.one("#call-2").click()
    assert page.fragment() == "r3?verdict=fail&text=max-red"
    page.one("#r3 .ladder a[href='#r3-step-13']").click()
    filtered = ("fail", "max-red", ["#2"])

    page.driver.refresh()
    assert state() == filtered and page.in_view("#r3-step-13")
    page.driver.get("about:blank")
    page.driver.back()
    assert state() == filtered and page.in_view("#r3-step-13")
    page.driver.back()
    assert state() == filtered and page.in_view("#r3 .outcome")
    page.driver.back()
    assert state() == ("", "", ["#4", "#1", "#2", "#3"])
    page.driver.forward()
    page.driver.forward()
    assert state() == filtered and page.in_view("#r3-step-13")


def test_list_headings_follow_the_filter(any_page, mixed):
    def headings():
        return [heading.text for heading in page.all(".list:not([hidden]) h2")]

    page = any_page.open(mixed, "#?verdict=fail&device=no-such-phone")
    assert headings() == ["OK 2 of 3"]
    page.choose("verdict", "All")
    assert headings() == ["FAILED 1", "OK 3"]


def test_open_all(any_page, mixed):
    page = any_page.open(mixed, "#?text=max-red")
    page.one("#open-all").click()
    page.driver.refresh()
    assert page.all("#r3 details:not([open])") == [] and page.in_view("#filter")
    assert page.one("#r3-step-13 .message").text.startswith("ACK")
    page.one("#open-all").click()
    assert page.all("#r3-step-13")[0].text == ""


def test_a_printout_has_what_is_folded_and_names_the_filter(any_page, html, calls):
    report = html(calls / "A.6-pass.pcap", calls / "C.32-pass.pcap")
    page = any_page.open(report, "#?text=C.32-pass")
    folded = len(page.all("details:not([open])"))
    text = page.printed()
    assert 'A filter is on: text "C.32-pass". It shows 1 of 2.' in text
    assert "BYE sip:" in text and "Network mode" in text and "A.6-pass.pcap frame" not in text
    assert len(page.all("details:not([open])")) == folded


def test_a_new_cause_after_many_like_calls_has_its_ladder(any_page, many):
    last = f"#r{LIKE_CALLS + 1}"
    page = any_page.open(many, f"{last}-step-2").settle()
    assert page.in_view(f"{last}-step-2")
    assert "488" in page.one(f"{last} .rung.ends").get_property("textContent")
    assert page.all(f"#r{LIKE_CALLS} .ladder") == []


def test_a_shortened_call_shows_its_file_and_call_id_whole(any_page, many):
    row = f"#r{LIKE_CALLS}"
    page = any_page.open(many, row).settle()
    origin = page.one(f"{row} .origin")
    assert LONG_NAME in origin.text and call_id(LIKE_CALLS) in origin.text
    assert page.run("""const text = document.createRange();
        text.selectNodeContents(arguments[0]);
        return text.getBoundingClientRect().right <= arguments[0].getBoundingClientRect().right + 1
            && arguments[0].getBoundingClientRect().right <= innerWidth""", origin)
    page.one(f"{row} .omitted a").click()
    assert page.settle().in_view("#r1 .outcome")
