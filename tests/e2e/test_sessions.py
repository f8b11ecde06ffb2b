"""What belongs to one phone and one call: shared addresses and Call-IDs, expiry, and timers."""

from dataclasses import replace

import pytest

from hops import ACCESS, CALLER, PCSCF, Network
from verdicts import failed_fields, result_of

IMSI = "001010000000001"
HOME = "ims.mnc001.mcc001.3gppnetwork.org"


@pytest.fixture
def net():
    return Network()


def register(net, user, status=200, call_id=None, granted=()):
    hop = net.begin(method="REGISTER", user=user, target=user, call_id=call_id, headers=[
        ACCESS, f'Authorization: Digest username="{IMSI}@{HOME}"'])
    net.respond([hop], status, granted)


def later(messages, seconds):
    return [replace(message, time_us=message.time_us + int(seconds * 1e6)) for message in messages]


def test_users_under_one_call_id_are_apart(net, sipverdict, capture):
    register(net, "ann", 403, "shared")
    register(net, "bob", 200, "shared")
    results = sipverdict.check(capture(net.messages)).results
    assert [(result["from"], result["outcome"]["state"]) for result in results] == [
        ("sip:ann@ims.example", "refused"), ("sip:bob@ims.example", "registered")]


def test_each_phone_at_one_address_has_its_own_number(net, sipverdict, capture):
    for user, number in (("ann", "+15550011"), ("bob", "+15550012")):
        register(net, user, granted=[f"P-Associated-URI: <sip:{IMSI}@{HOME}>, <tel:{number}>"])
    for user in ("ann", "bob", "eve"):
        net.begin(user=user)
    calls = sipverdict.check(capture(net.messages)).results[2:]
    assert [call["number"] for call in calls] == ["+15550011", "+15550012", None]
    assert [calls[0][key] for key in ("imsi", "access", "cell")] == [IMSI, "VoLTE",
                                                                     "0010100010019B01"]


@pytest.mark.parametrize("seconds, imsi", [(590, IMSI), (610, None)])
def test_a_registration_holds_until_it_expires(net, sipverdict, capture, seconds, imsi):
    register(net, "ann", granted=["Contact: <sip:other@10.0.0.9>;expires=5, "
                                  f"<sip:ann@{CALLER}>;expires=600"])
    net.wait(seconds)
    net.begin(user="ann")
    assert sipverdict.check(capture(net.messages)).results[-1]["imsi"] == imsi


def test_two_phones_at_one_address_call_each_other(net, sipverdict, capture):
    first = net.begin()
    net.answer([first, net.to_phone(first, CALLER)])
    results = sipverdict.check(capture(net.messages)).results
    assert [(result["ue"], result["direction"], len(result["messages"])) for result in results] == [
        (CALLER, "originating", 4), (CALLER, "terminating", 4)]
    assert [node["address"] for node in results[0]["nodes"]] == [CALLER, PCSCF, CALLER]


def test_another_invite_with_the_identifiers_of_an_ended_call(sipverdict, capture, example):
    good = example("C.44-pass")
    bad = later([good[0].without_header("Max-Forwards"), *good[1:]],
                (good[-1].time_us - good[0].time_us) / 1e6 + 5)
    results = sipverdict.check(capture(good + bad)).results
    assert [result["verdict"] for result in results if result["procedure"] == "C.44"] == [
        "pass", "fail"]


def test_another_invite_with_the_identifiers_of_a_refused_call(net, sipverdict, capture):
    first = net.begin()
    net.respond([first], 486)
    net.wait(5)
    net.respond([net.send(replace(first, uri="sip:+15550003@ims.example"))], 404)
    results = sipverdict.check(capture(net.messages)).results
    assert [result["outcome"]["state"] for result in results] == ["busy", "refused"]


def test_a_response_after_100_seconds_belongs_to_its_call(net, sipverdict, capture):
    call = net.begin()
    net.answer([call])
    bye = net.in_dialog(call, "BYE", 2)
    net.wait(100)
    net.respond([bye], 200)
    results = sipverdict.check(capture(net.messages)).results
    assert [len(result["messages"]) for result in results if result["kind"] == "call"] == [6]


@pytest.mark.parametrize("repeats, verdict", [
    ([0.5, 1.5, 3.5, 7.5, 11.5, 15.5, 19.5, 23.5, 27.5], "inconclusive"),
    ([0.5, 1.5, 3.5, 7.5, 11.5, 15.5, 19.5, 23.5, 27.5, 31.5], "fail"),
    ([2, 6, 14, 30, 46, 62, 78, 94, 110], "inconclusive"),
    ([2, 6, 14, 30, 46, 62, 78, 94, 110, 126], "fail"),
])
def test_a_time_out_follows_t1(sipverdict, capture, example, repeats, verdict):
    messages = example("C.44-pass")
    end = next(i for i, message in enumerate(messages) if message.start_line.startswith("ACK"))
    again = [later([messages[end - 1]], seconds)[0] for seconds in repeats]
    results = sipverdict.check(capture(messages[:end] + again)).results
    assert result_of(results, "C.44")["verdict"] == verdict


def test_a_fault_is_found_however_its_registration_is_swapped(sipverdict, example, capture):
    messages = example("C.44-registered")
    start = next(i for i, message in enumerate(messages) if message.start_line.startswith("INVITE"))
    at = next(i for i, message in enumerate(messages)
              if i >= start and message.header("Security-Verify"))
    messages[at] = messages[at].replace("spi-c=", "spi-c=1")
    for first in range(3):
        swapped = list(messages)
        swapped[first:first + 2] = messages[first + 1], messages[first]
        results = sipverdict.check(capture(swapped)).results
        assert any("Security-Verify" in field
                   for result in results for field in failed_fields(result)), first
