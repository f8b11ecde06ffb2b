"""sipverdict finds the messages that tshark finds, in the same frames."""

import re
import subprocess

import pytest

from verdicts import CALLS

CAPTURES = sorted(path.name for path in CALLS.glob("*.pcap"))
FIELDS = ["frame.number", "sip.Call-ID", "sip.Request-Line", "sip.Status-Line"]


def dissect(path, *options):
    """The frame, Call-ID and first line of each SIP message."""
    command = ["tshark", "-n", "-r", path, "-Y", "sip", "-T", "fields", *options]
    output = subprocess.run(command + [f"-e{field}" for field in FIELDS], check=True,
                            capture_output=True, text=True, timeout=120).stdout
    rows = (line.split("\t") for line in output.splitlines())
    return [(int(frame), call_id, request or status) for frame, call_id, request, status in rows]


def packet_count(content):
    count, offset = 0, 24
    while offset < len(content):
        offset += 16 + int.from_bytes(content[offset + 8:offset + 12], "little")
        count += 1
    return count


def dissect_together(names, joined):
    """{capture: its messages}. tshark is slow to start, so it reads the captures end to end."""
    contents = [(CALLS / name).read_bytes() for name in names]
    joined.write_bytes(contents[0][:24] + b"".join(content[24:] for content in contents))
    rows = dissect(joined, "-o", "esp.enable_null_encryption_decode_heuristic:TRUE")
    messages, before = {}, 0
    for name, content in zip(names, contents):
        last = before + packet_count(content)
        messages[name] = [(frame - before, *rest) for frame, *rest in rows
                          if before < frame <= last]
        before = last
    return messages


@pytest.fixture(scope="module")
def dissected(tmp_path_factory):
    # Beside its plain twin, a tunnelled call would be taken for TCP retransmissions.
    joined = tmp_path_factory.mktemp("tshark") / "joined.pcap"
    return (dissect_together([name for name in CAPTURES if "gtpu" in name], joined)
            | dissect_together([name for name in CAPTURES if "gtpu" not in name], joined))


@pytest.mark.parametrize("name", CAPTURES)
def test_messages_and_frames_equal_tsharks(sipverdict, dissected, name):
    done = sipverdict.check(CALLS / name)
    found = {(message["frame"], re.search(r"Call-ID: (\S+)", message["text"])[1],
              message["text"].partition("\r\n")[0])
             for result in done.results for message in result["messages"]}
    assert done.report["inputs"][0]["sip_messages"] == len(dissected[name]) > 0
    assert sorted(found) == dissected[name]


@pytest.mark.parametrize("name", ["A.15.1-tcp-gtpu.pcap", "C.44-pass-gtpu.pcap",
                                  "A.6-location.txt"])
def test_an_extracted_call_opens_as_plain_sip(sipverdict, example, tmp_path, name):
    messages = example(name.rpartition(".")[0].removesuffix("-gtpu"))
    call_id, output = messages[0].header("Call-ID"), tmp_path / "call.pcap"
    done = sipverdict.run("extract", CALLS / name, "--call-id", call_id, "-o", output)
    assert done.returncode == 0
    assert dissect(output) == [(frame, call_id, message.start_line)
                               for frame, message in enumerate(messages, 1)]
    assert sipverdict.check(output).returncode == 0
