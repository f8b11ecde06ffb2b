"""Input that went unread never passes, and what can be read past damage is judged."""

import gzip
import lzma
import random
import struct

import pytest

from traces import Carriage, Packet, pcap_bytes, to_packets
from traces.wrappings import block, interface, ipv4, packet_block, section, tarred, udp, zipped

ETHERNET = 1


class Capture:
    """A file as its header and its records."""

    def __init__(self, kind, packets):
        if kind == "pcap":
            self.header = pcap_bytes([])
            self.records = [pcap_bytes([packet])[len(self.header):] for packet in packets]
        else:
            self.header = section() + interface(ETHERNET)
            self.records = [packet_block(0, time, data) for time, data in packets]
        self.record_header_size = 16 if kind == "pcap" else 28
        self.whole = self.with_records(self.records)

    def with_records(self, records):
        return self.header + b"".join(records)


@pytest.fixture(params=["pcap", "pcapng"])
def captures(request, example):
    """captures("C.44-fail") is that call in one of the two formats."""
    return lambda name, carriage=Carriage(), more=(): Capture(
        request.param, [*to_packets(example(name), carriage), *more])


def judged(sipverdict, folder, files):
    """For each file: whether it is complete, and the verdicts of its results."""
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    done = sipverdict.check(folder, timeout=120)
    found = {name: [True, []] for name in files}
    for summary in done.report["inputs"]:
        name = summary["path"].removeprefix(f"{folder}/").partition("/")[0]
        found[name][0] &= summary["complete"] and not summary.get("error")
    for result in done.results:
        found[result["input"].removeprefix(f"{folder}/").partition("/")[0]][1].append(
            result["verdict"])
    return found


def spoilt(capture, chance):
    """The file with one record header spoilt, or cut inside a record."""
    records = list(capture.records)
    index = chance.choice([0, chance.randrange(len(records))])  # the fault is in the first
    record = records[index]
    size = capture.record_header_size
    if chance.random() < 0.3:
        return capture.with_records([*records[:index], record[:chance.randrange(1, len(record))]])
    at = chance.randrange(0, size, 4)
    junk = chance.choice([chance.randbytes(size), b"\0" * size, b"\xff" * size,
                          struct.pack("<I", chance.randrange(3000)) * (size // 4)])
    junk = junk[:chance.choice([1, 4, size - at])]
    records[index] = record[:at] + junk + record[at + len(junk):]
    return capture.with_records(records)


@pytest.mark.parametrize("carriage", [Carriage(), Carriage(fragment=520)], ids=["whole", "split"])
def test_no_spoilt_failing_capture_passes(sipverdict, captures, tmp_path, carriage):
    chance = random.Random(15)
    good = captures("A.6-pass")
    bad = captures("C.44-fail", carriage)
    files = {}
    variants = dict.fromkeys(spoilt(bad, chance) for _ in range(120))  # a copy would count once
    for number, damaged in enumerate(variants):
        files[f"{number}-alone.pcap"] = damaged
        files[f"{number}-before.pcap"] = damaged + good.whole
        files[f"{number}-after.pcap"] = good.whole + damaged
    found = judged(sipverdict, tmp_path / "files", files)
    assert [name for name, (complete, verdicts) in found.items()
            if complete and set(verdicts) == {"pass"}] == []
    assert [name for name, (_, verdicts) in found.items()
            if "alone" not in name and "pass" not in verdicts] == []


def test_every_cut_inside_a_sip_packet_is_incomplete(sipverdict, captures, tmp_path):
    good, other = captures("C.44-pass"), captures("A.15.1-tcp").records[3]
    files = {f"{size}.pcap": good.whole + other[:size] for size in range(1, 200)}
    found = judged(sipverdict, tmp_path / "files", files)
    assert [name for name, (complete, _) in found.items() if complete] == []
    assert sipverdict.check(tmp_path / "files" / "150.pcap").returncode == 3


def test_a_cut_inside_other_traffic_is_complete(sipverdict, captures, tmp_path):
    rtp = ipv4(17, udp(40000, b"\x80\x60" + bytes(170)))
    tunnelled = ipv4(17, udp(2152, bytes.fromhex("30ff00c800000001") + rtp))
    for number, data in enumerate([rtp, tunnelled, ipv4(1, bytes(100)),
                                   ipv4(17, udp(1900, b"NOTIFY * HTTP/1.1\r\n" * 9))]):
        packet = Packet(2 * 10**15, bytes(12) + b"\x08\x00" + data)
        path = tmp_path / f"{number}.pcap"
        path.write_bytes(captures("C.44-pass", more=[packet]).whole[:-60])
        done = sipverdict.check(path)
        assert (done.returncode, "cut short" in done.stderr) == (0, True), number


def test_files_joined_with_cat_are_all_judged(sipverdict, example, captures, tmp_path):
    good = captures("A.6-pass").whole
    bad = {kind: Capture(kind, list(to_packets(example("C.44-fail"))))
           for kind in ("pcap", "pcapng")}
    files = {f"plain.{kind}": good + capture.whole for kind, capture in bad.items()}
    files["packed.gz"] = gzip.compress(good) + bytes(9) + gzip.compress(bad["pcap"].whole)
    for name, (complete, verdicts) in judged(sipverdict, tmp_path / "files", files).items():
        assert complete and {"pass", "fail"} <= set(verdicts), name


def test_what_follows_a_container_or_its_cut_is_missed(sipverdict, captures, calls, tmp_path):
    good, bad = captures("A.6-pass").whole, captures("C.44-fail").whole
    files = {"cut.gz": gzip.compress(good)[:-4], "more.gz": gzip.compress(good) + bad,
             "more.xz": lzma.compress(good) + bad,
             "more.log": (calls / "A.6-pass.txt").read_bytes() + gzip.compress(bad),
             "more.zip": zipped({"a.pcap": good}) + zipped({"b.pcap": bad}),
             "more.tar": tarred({"a.pcap": good}) + tarred({"b.pcap": bad})}
    for name, (complete, _) in judged(sipverdict, tmp_path / "files", files).items():
        assert not complete, name


def test_the_calls_after_damage_are_judged(sipverdict, captures, tmp_path):
    good, bad = captures("A.6-pass"), captures("C.44-fail")
    path = tmp_path / "damaged.pcap"
    path.write_bytes(good.with_records([*good.records, b"\xee" * 200001, *bad.records]))
    done = sipverdict.check(path)
    assert done.returncode == 1
    assert f"frame {len(good.records) + 1}: the file is damaged here" in done.stderr
    assert "200001 bytes were not read" in done.stderr


def test_in_a_folder_only_the_names_of_traces_are_missed(sipverdict, tmp_path):
    junk = bytes(range(256))
    missed = {"empty.pcap": b"", "junk.PCAPNG": junk, "ring.pcap07": junk, "page.cap": b"<html>",
              "ticket.7z": b"7z\xbc\xaf\x27\x1c\0\4", "empty.gz": b"",
              "junk.pcap.gz": gzip.compress(junk), "inner.zip": zipped({"a.pcap": b""})}
    harmless = {".gitkeep": b"", "empty.log": b"", "photo.png": junk, "._call.pcap": junk,
                "syslog.2.gz": gzip.compress(b"booted\n"), "notes.zip": zipped({"a.txt": b"hi"})}
    found = judged(sipverdict, tmp_path / "files", {**missed, **harmless})
    assert {name for name, (complete, _) in found.items() if not complete} == set(missed)


def test_dropped_packets_are_summed_over_interfaces(sipverdict, example, tmp_path):
    def statistics(number, code, count):
        return block(5, struct.pack("<IIIHHQ", number, 0, 0, code, 8, count))

    capture = Capture("pcapng", list(to_packets(example("C.44-pass"))))
    path = tmp_path / "dropped.pcapng"
    path.write_bytes(capture.whole + interface(ETHERNET) + statistics(0, 5, 3)
                     + statistics(0, 5, 10) + statistics(1, 7, 7))
    assert "it dropped 17 packets" in sipverdict.check(path).stderr
