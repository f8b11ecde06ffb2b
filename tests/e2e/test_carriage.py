"""The same call gives the same verdict however it was recorded."""

import dataclasses
import gzip
import hashlib
import shutil
import subprocess

import pytest

from traces import Carriage, pcap_bytes, to_packets
from traces.wrappings import CARRIAGES, FILES, zipped

WRAPPINGS = CARRIAGES | FILES
needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")


def verdicts(done):
    return [(result["procedure"], result["verdict"],
             [step["step"] for step in result["steps"] if step["verdict"] == "fail"])
            for result in done.results if result["kind"] == "call"]


@pytest.mark.parametrize("call, verdict", [("C.44-pass", ("C.44", "pass", [])),
                                           ("A.5.1a-fail", ("A.5.1a", "fail", ["7"]))])
@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_a_wrapping_changes_no_verdict(sipverdict, example, tmp_path, wrapping, call, verdict):
    via = {"sctp": "SCTP", "sctp-i-data": "SCTP", "websocket": "WS",
           "exported-tls": "TLS"}.get(wrapping, "UDP")
    messages = [dataclasses.replace(message, text=message.text.replace("2.0/UDP", f"2.0/{via}"))
                for message in example(call)]
    (tmp_path / "trace").write_bytes(WRAPPINGS[wrapping](messages))
    done = sipverdict.check(tmp_path / "trace")
    assert verdicts(done) == [verdict]
    read = [each for each in done.report["inputs"] if each["sip_messages"]]
    assert [(each["sip_messages"], each["warnings"]) for each in read] == [(len(messages), [])]


@pytest.mark.parametrize("wrapping", ["pcapng", "gzip", "nested"])
def test_a_pipe_is_read_like_a_file(sipverdict, example, wrapping):
    done = sipverdict.check("-", input=FILES[wrapping](example("C.44-pass")))
    assert verdicts(done) == [("C.44", "pass", [])]


def test_rotated_files_are_joined_inside_a_message(sipverdict, example, tmp_path):
    packets = list(to_packets(example("A.15.1-tcp"), Carriage(segment=500, fragment=256)))
    packets = [packet._replace(time_us=packet.time_us + at) for at, packet in enumerate(packets)]
    parts = [pcap_bytes(packets[at:at + 7]) for at in range(0, len(packets), 7)]
    (tmp_path / "first").write_bytes(gzip.compress(parts[0]))
    (tmp_path / "rest").write_bytes(zipped({str(-at): part for at, part in
                                            enumerate(reversed(parts[1:]))}))
    done = sipverdict.check("--join", tmp_path / "rest", tmp_path / "first")
    assert verdicts(done) == [("A.15.1", "pass", [])]
    assert done.stderr == ""


def test_a_member_of_an_archive_has_its_own_hash(sipverdict, calls, tmp_path):
    content = (calls / "C.44-pass.pcap").read_bytes()
    (tmp_path / "ticket").write_bytes(zipped({"\u901a\u8bdd": content}))
    (summary,) = sipverdict.check(tmp_path / "ticket").report["inputs"]
    assert summary["path"] == f"{tmp_path}/ticket/\u901a\u8bdd"
    assert summary["sha256"] == hashlib.sha256(content).hexdigest()


def tshark_frames(path):
    done = subprocess.run(["tshark", "-r", path, "-Y", "sip", "-T", "fields", "-e", "frame.number"],
                          capture_output=True, text=True, check=True)
    return [int(frame) for frame in done.stdout.split()]


@needs_tshark
@pytest.mark.parametrize("wrapping", ["pcapng", "fragments", "erspan-3-platform", "nflog", "sctp"])
def test_frames_are_those_of_wireshark(sipverdict, example, tmp_path, wrapping):
    path = tmp_path / "trace"
    path.write_bytes(WRAPPINGS[wrapping](example("C.44-no-ipsec")))
    result = sipverdict.check(path).results[0]
    ours = sorted({step["frame"] for step in result["steps"] if step.get("frame")})
    assert len(ours) > 8 and ours == tshark_frames(path)[:len(ours)]


@needs_tshark
@pytest.mark.parametrize("name", ["A.15.1-tcp-gtpu.pcap", "C.44-pass.txt"])
def test_an_extracted_call_is_plain_sip_to_wireshark(sipverdict, calls, tmp_path, name):
    whole = sipverdict.check(calls / name)
    out = tmp_path / "out.pcap"
    sipverdict.run("extract", calls / name, "--call-id", whole.results[0]["call_id"], "-o", out)
    assert len(tshark_frames(out)) == whole.report["inputs"][0]["sip_messages"]
    assert verdicts(sipverdict.check(out)) == verdicts(whole)
