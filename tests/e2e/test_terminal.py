"""The terminal report says first whether each call worked, and says nothing twice."""

import json
import subprocess

import pytest

from traces import write_pcap
from traces.traffic import Traffic, traffic_packets


def refused(messages, status="503 Service Unavailable"):
    """The example's INVITE, and its 100 turned into a refusal."""
    return [messages[0], messages[1].replace("100 Trying", status)]


def test_a_call_that_worked_is_headed_ok_whatever_its_verdict(sipverdict, calls):
    done = sipverdict.run(calls / "C.44-fail.pcap")
    assert done.stdout.startswith("#1 OK  2026-03-02 09:28:00  +12025550124 -> +12025550199  ")
    assert done.stdout.count("max-red") == 1 and "line 37 and line 39" in done.stdout
    assert done.returncode == 1


@pytest.mark.parametrize("options", [["-p", "C.44"], ["--network", "simulator"]])
def test_the_verdict_leads_where_conformance_was_asked_about(sipverdict, calls, tmp_path, options):
    saved = tmp_path / "saved.json"
    done = sipverdict.run(calls / "C.44-fail.pcap", *options, "--json", saved)
    assert done.stdout.startswith("#1 FAIL C.44  ")
    assert sipverdict.run("report", saved).stdout == done.stdout


def test_a_failed_call_shows_the_moments_that_led_to_it(sipverdict, example, capture):
    lines = sipverdict.run(capture(refused(example("C.44-pass")))).stdout.splitlines()
    assert lines[0].startswith("#1 FAILED  ") and "503" in lines[1]
    moments = [line.split() for line in lines if line.startswith("       0.")]
    assert [(words[1].rstrip(","), words[-1]) for words in moments] == [("INVITE", "1"),
                                                                        ("503", "2")]


def test_a_healthy_call_takes_four_lines(sipverdict, calls):
    assert len(sipverdict.run(calls / "C.44-pass.pcap").stdout.splitlines()) == 4


def test_only_the_differing_part_of_a_long_value_is_shown_once(sipverdict, example, capture):
    via = "SIP/2.0/UDP proxy.example;branch=z9hG4bKaaaaaaaaaaaaaaaaaaaaaaaa"
    messages = example("A.5.1a-pass")
    for index, message in enumerate(messages):
        if message.header("CSeq").endswith("INVITE"):
            own = via if index == 0 else via.replace("UDP", "SCTP")
            messages[index] = message.replace("\r\nFrom:", f"\r\nVia: {own}\r\nFrom:")
    text = sipverdict.run(capture(messages)).stdout
    assert text.count("Via is") == 1 and "z9hG4bK" not in text
    assert 'Via is "... SIP/2.0/SCTP ..."' in text and '"... SIP/2.0/UDP ..."' in text


def test_like_calls_are_folded_and_unlike_ones_are_not(sipverdict, example, capture):
    messages = []
    for number, name in enumerate(["C.44-fail", "C.44-pass", "C.44-fail"]):
        messages += [message.with_header("Call-ID", f"call{number}") for message in example(name)]
    headings = [line for line in sipverdict.run(capture(messages)).stdout.splitlines()
                if line.startswith("#")]
    assert [line.endswith("like #1") for line in headings].count(True) == 1
    assert len(headings) == 3


def test_past_a_screenful_a_summary_takes_the_place_of_the_calls(sipverdict, tmp_path):
    trace = write_pcap(tmp_path / "day.pcap", traffic_packets(Traffic(100)))
    text = sipverdict.run(trace).stdout
    assert text.startswith("100 OK\n") and len(text.splitlines()) <= 60 and "--call N" in text
    number = text.split("C.44 step 2: audio EVS max-red")[1].split("#")[1].split(",")[0]
    assert "max-red is missing" in sipverdict.run(trace, "--call", number).stdout
    assert sipverdict.run(trace, "-v").stdout.count("\n#") == 99


def test_what_fails_the_job_comes_before_what_is_waived(sipverdict, example, capture, tmp_path):
    messages = example("C.44-fail")
    messages[0] = messages[0].replace("a=maxptime:240", "a=maxptime:40")
    waivers = tmp_path / "waivers.json"
    waivers.write_text(json.dumps({"schema": 1, "waivers": [
        {"procedure": "C.44", "field": "audio EVS max-red", "reason": "known"}]}))
    text = sipverdict.run(capture(messages), "--waivers", waivers).stdout
    assert text.index("fails     audio a=maxptime") < text.index("excused   audio EVS max-red")


def test_a_warning_appears_once_where_both_outputs_meet(sipverdict, calls, tmp_path):
    command = [sipverdict.path, calls / "C.44-pass.pcap", "--expect", "A.6"]
    together = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    apart = sipverdict.run(*command[1:])
    for text in (together.stdout, apart.stdout, apart.stderr):
        assert text.count("A.6 is expected") == 1


@pytest.mark.parametrize("status, words, expected", [
    (None, "outcome", 0), (None, "verdicts,outcome", 1), ("486 Busy Here", "outcome", 0),
    ("503 Service Unavailable", "outcome", 1), ("100 Trying", "outcome", 3)])
def test_the_exit_status_and_junit_can_follow_the_health(sipverdict, example, capture, status,
                                                         words, expected):
    messages = refused(example("C.44-fail"), status) if status else example("C.44-fail")
    done = sipverdict.run(capture(messages), "--fail-on", words, "--junit", "-")
    assert done.returncode == expected
    assert ("<failure" in done.stdout, "<error" in done.stdout) == (expected == 1, expected == 3)


def test_an_input_that_is_not_complete_heads_every_report(sipverdict, calls, tmp_path):
    cut = tmp_path / "cut.pcap"
    cut.write_bytes((calls / "C.44-fail.pcap").read_bytes()[:100])
    inputs = [calls / "C.44-pass.pcap", cut]
    for command in ("check", "list", "summary", "show"):
        done = sipverdict.run(command, *inputs)
        assert done.stdout.startswith(f"NOT COMPLETE  {cut}: ") and done.returncode == 3
    assert "**Not complete:**" in sipverdict.run(*inputs, "--markdown", "-").stdout.splitlines()[2]
    assert '<error type="incomplete"' in sipverdict.run(*inputs, "--junit", "-").stdout
    saved = tmp_path / "saved.json"
    sipverdict.run(*inputs, "--json", saved)
    assert [each["complete"] for each in json.loads(saved.read_text())["inputs"]] == [True, False]
    assert sipverdict.run("report", saved).returncode == 3
