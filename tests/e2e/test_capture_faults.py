"""What a capture does to a call never fails a correct phone, and never clears a faulty one."""

from collections import defaultdict
from dataclasses import replace

import pytest

from traces import pcap_bytes, to_packets
from verdicts import FAULTS, PASSING

SKEWS_MS = (-1000, -400, -100, -30, 30, 100, 400, 1000)


def losses(messages, longest):
    packets = list(to_packets(messages))
    for count in range(1, longest + 1):
        for at in range(len(packets) - count + 1):
            yield f"less-{at + 1}-to-{at + count}", packets[:at] + packets[at + count:]


def swaps(messages):
    """Neighbours change places in the file, with their time stamps or without."""
    packets = list(to_packets(messages))
    for at, (first, second) in enumerate(zip(packets, packets[1:])):
        before, after = packets[:at], packets[at + 2:]
        yield f"swap-{at + 1}", [*before, second, first, *after]
        yield f"swap-{at + 1}-stamped", [*before, second._replace(time_us=first.time_us),
                                         first._replace(time_us=second.time_us), *after]


def skews(messages):
    """One tap for each direction, merged by clocks that differ."""
    for skew in SKEWS_MS:
        shifted = [replace(message, time_us=message.time_us + 1000 * skew)
                   if message.source.address == messages[0].source.address else message
                   for message in messages]
        yield f"skew{skew:+}", sorted(to_packets(shifted), key=lambda packet: packet.time_us)


def write(folder, example, names, fault):
    for name in names:
        for label, packets in fault(example(name)):
            (folder / f"{name}-{label}.pcap").write_bytes(pcap_bytes(packets))


@pytest.mark.parametrize("fault", [lambda messages: losses(messages, 3), swaps, skews],
                         ids=["loss", "swap", "skew"])
def test_no_fault_of_the_capture_fails_a_passing_call(sipverdict, example, tmp_path, fault):
    write(tmp_path, example, PASSING, fault)
    done = sipverdict.run(tmp_path)
    assert done.returncode in (0, 3), [
        f"{result['input']}: {result['summary']}" for result in sipverdict.check(tmp_path).results
        if result["verdict"] == "fail"]


def test_no_lost_packet_clears_a_failing_call(sipverdict, example, tmp_path):
    write(tmp_path, example, FAULTS, lambda messages: losses(messages, 1))
    verdicts = defaultdict(set)
    for result in sipverdict.check(tmp_path).results:
        verdicts[result["input"]].add(result["verdict"])
    assert len(verdicts) > 10 * len(FAULTS)
    assert [path for path, seen in verdicts.items() if seen == {"pass"}] == []
