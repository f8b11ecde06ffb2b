"""Properties that hold for any recording of a call, tried on seeded random ones.

PROPERTY_SEED picks other cases, and PROPERTY_SCALE multiplies their number.
"""

import os
import random
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

from respelling import respell
from traces import Carriage, format_text, pcap_bytes, to_packets
from verdicts import (CALLS, EXAMPLES, FAULTS, PASSING, essence, failed_fields, procedure_of,
                      step_verdicts)

SEED = os.environ.get("PROPERTY_SEED", "1")
SCALE = int(os.environ.get("PROPERTY_SCALE", "1"))


@pytest.fixture
def rng(request):
    return random.Random(f"{SEED} {request.node.name}")


@pytest.fixture
def judge(sipverdict, tmp_path):
    """Judge {file name: content} in one run. Gives {file: results}; the files stay for a look."""
    def run(files, *options):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content)
        results = defaultdict(list)
        for result in sipverdict.check(*options, *files, cwd=tmp_path, timeout=60 * SCALE).results:
            results[Path(result["input"]).name].append(result)
        return {tmp_path / name: results[name] for name in files}
    return run


def capture_of(messages, carriage=Carriage()):
    return pcap_bytes(to_packets(messages, carriage))


def over_tcp(messages):
    return [replace(message, text=message.text.replace("SIP/2.0/UDP", "SIP/2.0/TCP"))
            for message in on_connections(messages)]


def on_connections(messages):
    """Send each response back the way its request came, as TCP does."""
    requests = {}
    for message in messages:
        request = requests.setdefault(message.header("Via"), message)
        if request is not message:
            message = replace(message, source=request.destination, destination=request.source)
        yield message


def assert_all_alike(judged, summarize):
    (_, original), *variants = judged.items()
    assert any(result["procedure"] for result in original)
    for path, results in variants:
        assert list(map(summarize, results)) == list(map(summarize, original)), path


def assert_none_fails(judged):
    failures = {str(path): failed_fields(result) for path, results in judged.items()
                for result in results if result["verdict"] == "fail"}
    assert not failures
    assert any(result["verdict"] == "inconclusive"
               for results in judged.values() for result in results)


def every_check(result):
    return essence(result), [step["checks"] for step in result["steps"]]


@pytest.mark.parametrize("transport", [list, over_tcp], ids=["own", "tcp"])
@pytest.mark.parametrize("name", [*FAULTS, "C.44-registered", "A.6-location"])
def test_segments_and_fragments_change_nothing(judge, example, rng, name, transport):
    messages = transport(example(name))
    esp = rng.random() < 0.5  # shows that the UE uses IPsec, so all files have it or none
    files = {"whole.pcap": capture_of(messages, Carriage(esp=esp))}
    for number in range(6 * SCALE):
        longest = rng.choice([4, 60, 1400])
        carriage = Carriage(segment=lambda: rng.randint(1, longest),
                            fragment=lambda: 8 * rng.randint(1, max(longest // 8, 8)),
                            esp=esp, gtpu=rng.random() < 0.5)
        files[f"{number}.pcap"] = capture_of(messages, carriage)
    assert_all_alike(judge(files), every_check)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_legal_respelling_changes_nothing(judge, example, rng, name):
    messages = example(name)
    files = {"original.pcap": capture_of(messages)}
    for number in range(3 * SCALE):
        respelt = [respell(rng, message) for message in messages]
        files[f"{number}.pcap"] = capture_of(respelt)
        files[f"{number}.txt"] = format_text(respelt).encode()
    assert_all_alike(judge(files, "--network", "simulator"), essence)


@pytest.mark.parametrize("name", PASSING)
def test_a_lost_packet_never_fails_the_phone(judge, example, name):
    files = {}
    for label, carriage in [("whole", Carriage()), ("split", Carriage(segment=900, fragment=1200))]:
        packets = list(to_packets(example(name), carriage))
        for lost in range(len(packets)):
            rest = packets[:lost] + packets[lost + 1:]
            files[f"{label}-without-{lost + 1}.pcap"] = pcap_bytes(rest)
    assert_none_fails(judge(files))


def cuts_of(path, rng):
    content = path.read_bytes()
    lengths = {*range(0, 48, 6), len(content), *rng.choices(range(len(content)), k=40 * SCALE)}
    return {f"first-{length}{path.suffix}": content[:length] for length in sorted(lengths)}


@pytest.mark.parametrize("suffix", ["pcap", "txt"])
@pytest.mark.parametrize("name", FAULTS)
def test_a_cut_file_never_passes_the_failed_step(judge, example, rng, name, suffix):
    fault, path = FAULTS[name], CALLS / f"{name}.{suffix}"
    files = cuts_of(path, rng)
    if suffix == "txt":  # a log gives no length, so try the end of each line of the faulty message
        messages = example(name)
        text = format_text(messages[:fault.message + 1])
        for end in range(len(format_text(messages[:fault.message])), len(text)):
            if text[end] == "\n":
                files[f"first-{end + 1}.txt"] = text[:end + 1].encode()
    seen = set()
    for cut, results in judge(files).items():
        for result in results:
            if result["procedure"] == procedure_of(name):
                seen.add(step_verdicts(result)[fault.step])
                assert step_verdicts(result)[fault.step] != "pass", cut
                assert result["verdict"] != "pass", cut
    assert "fail" in seen


@pytest.mark.parametrize("file", ["C.44-registered.txt", "A.6-location.txt", "A.5.1a-pass.txt",
                                  "A.16.2a-pass.pcap", "A.15.1-tcp-gtpu.pcap",
                                  "C.44-pass-gtpu.pcap"])
def test_a_cut_file_never_fails_the_phone(judge, rng, file):
    assert_none_fails(judge(cuts_of(CALLS / file, rng)))
