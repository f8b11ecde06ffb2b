"""Waivers, a baseline and the exit status on the page, in each browser."""

import json

import pytest


@pytest.fixture
def waive(tmp_path):
    def write(*fields):
        waivers = [{"field": field, "reason": "agreed"} for field in fields]
        (tmp_path / "waivers.json").write_text(json.dumps({"schema": 1, "waivers": waivers}))
        return "--waivers", tmp_path / "waivers.json"
    return write


@pytest.fixture
def baseline(sipverdict, calls, tmp_path):
    """In it, C.44 fails in max-red, and A.6 passes."""
    old = tmp_path / "old.json"
    sipverdict.run("check", "--json", old, calls / "C.44-fail.pcap", calls / "A.6-pass.pcap")
    return "--baseline", old


@pytest.fixture
def worse(example, capture):
    """After the max-red of its INVITE, it fails in the Max-Forwards of its PRACK."""
    messages = example("C.44-fail")
    messages[3] = messages[3].with_header("Max-Forwards", "0")
    return capture(messages)


@pytest.fixture
def three_kinds(html, calls, waive, baseline):
    """Call 1 is known, call 2 is waived, and call 3 is new."""
    return html(*baseline, *waive("audio b=RR"), calls / "C.44-fail.pcap",
                calls / "A.15.1-fail.pcap", calls / "A.6-fail.pcap")


@pytest.mark.parametrize("excuse, lead", [("known", []), ("waived", ["-p", "C.44"])],
                         ids=["known", "waived"])
def test_a_row_names_the_field_that_fails_the_job(any_page, html, waive, baseline, worse, excuse,
                                                  lead):
    options = baseline if excuse == "known" else waive("audio EVS max-red")
    row = any_page.open(html(*options, *lead, worse)).listed()[0]
    assert "Max-Forwards" in row and "max-red" not in row and f"also 2 {excuse}" in row
    assert ("fail new" in row) == (excuse == "known")
    first, *_, last = (item.text for item in any_page.all(".failures li"))
    assert "Max-Forwards" in first and "max-red" in last and excuse in last


def test_new_known_and_waived_differ_in_colour_and_can_be_filtered(any_page, three_kinds):
    page = any_page.open(three_kinds)
    badges = [f"#call-{number} .verdicts .verdict" for number in (1, 2, 3)]
    assert [page.one(badge).text for badge in badges] == ["fail, known", "fail, waived", "fail"]
    assert len({page.style(badge, "color") for badge in badges}) == 3
    assert page.choose("verdict", "New") == ["#3"]
    assert page.choose("verdict", "Known") == ["#1"]
    assert page.choose("verdict", "Waived") == ["#2"]


def test_the_baseline_does_not_count_a_waived_field_as_new(any_page, three_kinds):
    page = any_page.open(three_kinds)
    assert ": 1 new, " in page.one("#baseline summary").text
    rows = [row.text.split() for row in page.all("#baseline tbody tr")]
    assert [row[1] for row in rows if row[0] == "new"] == ["A.6"]


def test_a_regression_is_named(page, html, baseline, calls):
    """The failure is known, but a procedure of the baseline is gone."""
    page.open(html(*baseline, "--fail-on", "regressions", calls / "C.44-fail.pcap"))
    assert "A.6" in page.one("#regressions").text and page.in_view("#regressions")
    assert page.one(".status").text == "exit status 1: the run is worse than its baseline"


def test_the_sign_agrees_with_the_headline(any_page, html, waive, calls):
    def top(*arguments):
        page = any_page.open(html(*arguments))
        return page.sign(), page.one("h1").text, page.one(".status").text

    assert top("-p", "C.44", *waive("audio EVS max-red"), *calls.glob("C.44-[fp]a??.pcap")) == (
        "≈", "1 of 2 results failed, 1 of them waived",
        "exit status 0: every failure is waived or known")
    assert top("-p", "C.44", "--expect", "A.6", calls / "C.44-pass.pcap") == (
        "✓", "1 of 1 result passed", "exit status 1: an expected procedure is missing")
    assert top(calls / "C.44-fail.pcap") == ("✓", "1 OK", "exit status 1: a verdict fails")
    assert top("--fail-on", "outcome", calls / "bearer-refused.pcap") == (
        "✗", "1 FAILED", "exit status 1: a call failed or was impaired")
