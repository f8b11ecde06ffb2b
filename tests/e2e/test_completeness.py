"""No SIP in a capture vanishes: it is read, or a result shows its loss, or the input says so."""

import dataclasses
import struct

import pytest

from traces import Carriage, Packet, pcap_bytes, to_packets
from traces.tls import over_tls
from traces.wrappings import ipv4

TCP_AT = 14 + 20


@pytest.fixture
def call(example):
    def numbered(number, after=100, via="TCP"):
        messages = example("C.44-no-ipsec")
        return [dataclasses.replace(each.replace("Call-ID: ", f"Call-ID: {number}-"),
                                    time_us=each.time_us + number * after * 1_000_000)
                for each in (over_tls(messages, 5060, via) if via == "TCP" else messages)]
    return numbered


@pytest.fixture
def check(sipverdict, tmp_path):
    def run(*captures, options=()):
        paths = [tmp_path / f"{at}.pcap" for at in range(len(captures))]
        for path, packets in zip(paths, captures):
            path.write_bytes(pcap_bytes(packets))
        done = sipverdict.check(*options, *paths)
        done.complete = [each["complete"] for each in done.report["inputs"]]
        done.messages = sum(each["sip_messages"] for each in done.report["inputs"])
        return done
    return run


def shifted(packet, offset):
    numbers = struct.unpack_from("!II", packet.data, TCP_AT + 4)
    moved = struct.pack("!II", *((number + offset) % 2**32 for number in numbers))
    return Packet(packet.time_us, packet.data[:TCP_AT + 4] + moved + packet.data[TCP_AT + 12:])


@pytest.mark.parametrize("after", [0, 100])
@pytest.mark.parametrize("offset", [0, 700, -1, -5000, -900_000])
@pytest.mark.parametrize("first_syn, second_syn", [(1, 1), (0, 1), (1, 0), (0, 0)])
def test_a_later_connection_on_the_same_ports_is_read(check, call, first_syn, second_syn, offset,
                                                      after):
    first, second = (list(to_packets(call(number, after), Carriage(900))) for number in (0, 1))
    done = check(first[0 if first_syn else 3:]
                 + [shifted(packet, offset) for packet in second[0 if second_syn else 3:]])
    assert (done.messages, done.stderr, done.returncode) == (2 * len(call(0)), "", 0)


def test_late_copies_are_no_later_connection(check, call):
    packets = list(to_packets(call(0), Carriage(900)))
    done = check(sorted(packets + [Packet(time + 200_000, data) for time, data in packets],
                        key=lambda packet: packet.time_us))
    assert (done.messages, done.stderr) == (len(call(0)), "")


@pytest.mark.parametrize("via", ["UDP", "TCP"])
@pytest.mark.parametrize("start", [
    "INVITE sip:" + "1" * 20_000 + "@ims.example SIP/2.0", "SIP/2.0 200 " + "K" * 20_000,
    "!odd-Method0_*+`.%'~ sip:a@ims.example SIP/2.0", "3GPP im:a@ims.example SIP/2.0"],
    ids=lambda start: start[:8])
def test_an_odd_start_line_starts_a_message(check, call, via, start):
    messages = call(0, via=via)
    odd = call(1, via=via)[0]
    odd = odd.replace(odd.start_line, start)
    assert check(to_packets([*messages, odd], Carriage(1400))).messages == len(messages) + 1


def test_a_datagram_without_a_start_line_leaves_the_input_incomplete(check, call):
    odd = call(1, via="UDP")[0].replace("INVITE sip:", "\ufeffINVITE sip:")
    done = check(to_packets([*call(0, via="UDP"), odd]))
    assert (done.returncode, done.complete) == (3, [False]) and "looks like SIP" in done.stderr


@pytest.mark.parametrize("after", [100, 0])
def test_a_call_that_a_gap_swallows_leaves_the_input_incomplete(check, call, after):
    messages = sorted(call(0, after) + call(1, after) + call(2, after),
                      key=lambda message: message.time_us)
    done = check(packet for packet in to_packets(messages) if b"Call-ID: 1-" not in packet.data)
    assert {result["verdict"] for result in done.results} == {"pass"}
    assert (done.returncode, done.complete) == (3, [False])


def test_a_loss_that_a_result_shows_leaves_the_input_complete(check, call):
    done = check(packet for packet in to_packets(call(0)) if b"SIP/2.0 183" not in packet.data)
    assert (done.returncode, done.complete) == (3, [True]) and "a gap in TCP" in done.stderr


def test_a_lost_keep_alive_is_no_loss(check, call):
    messages = call(0)
    messages[0] = dataclasses.replace(messages[0], text=messages[0].text + "\r\n\r\n")
    sizes = iter([len(messages[0].text) - 4] + [9000] * 99)
    packets = to_packets(messages, Carriage(lambda: next(sizes)))
    done = check(packet for packet in packets if len(packet.data) != TCP_AT + 24)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_end_of_a_message_alone_leaves_the_input_incomplete(check, call):
    done = check([*to_packets(call(0, via="UDP")), list(to_packets(call(1), Carriage(1200)))[4]])
    assert (done.returncode, done.complete) == (3, [False])


@pytest.mark.parametrize("options", [(), ("--join",)])
def test_an_encrypted_or_empty_capture_is_incomplete_but_unrelated_esp_is_not(check, call, options):
    good = list(to_packets(call(0)))
    sealed = [Packet(good[0].time_us, good[0].data[:14] + ipv4(50, bytes(range(1, 121))))]
    assert check(good, sealed, [], options=options).complete == [True, False, False]
    assert check(sealed + good, options=options).returncode == 0
