"""Two SIPp processes play C.44 and two test cases on loopback, and tcpdump captures them."""

import re
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import quote

import pytest

from scenarios import Phone, mo_call
from scenarios.examples.transfer import consultative_transfer
from traces import Endpoint
from verdicts import essence, failed_fields, result_of

TIMEOUT = 60
ENDS = (Endpoint("192.0.2.1", 5060), Endpoint("198.51.100.5", 5060))


def free_endpoint(address):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind((address, 0))
        return Endpoint(*probe.getsockname())


def scenario(messages, side, places, after_pause):
    """The SIPp scenario of one side of an example, moved to the endpoints in `places`."""
    steps = []
    first_id, *other_ids = dict.fromkeys(message.header("Call-ID") for message in messages)
    for before, message in zip([messages[0], *messages], messages):
        first, second = message.start_line.split()[:2]
        if message.source != side:
            steps.append(f'<recv response="{second}"/>' if first == "SIP/2.0"
                         else f'<recv request="{first}"/>')
            continue
        if message is after_pause:
            steps.append(f'<pause milliseconds="{(message.time_us - before.time_us) // 1000}"/>')
        text = message.text.replace("\r\n", "\n")
        for number, call_id in enumerate(other_ids):
            # SIPp takes what follows /// for the call, so that one scenario has several dialogs.
            own = f"{number}///{first_id}"
            text = text.replace(call_id, own).replace(quote(call_id), quote(own))
        for old, new in places.items():
            text = text.replace(str(old), str(new)).replace(old.address, new.address)
        text = re.sub(r"Content-Length: \d+", "Content-Length: [len]", text)
        steps.append(f"<send><![CDATA[\n{text}]]></send>")
    return '<?xml version="1.0"?>\n<scenario name="call">\n' + "\n".join(steps) + "\n</scenario>\n"


@contextmanager
def running(command, **options):
    with subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def sipp(folder, name, endpoint, *arguments):
    # With -nr nothing is repeated, however slow the machine, so the number of packets is known.
    return running(["sipp", "-sf", f"{name}.xml", "-i", endpoint.address, "-p", endpoint.port,
                    "-ci", endpoint.address, "-mi", endpoint.address, "-m", 1, "-nr", "-nostdin",
                    "-trace_msg", "-message_file", f"{name}.log", *arguments],
                   cwd=folder, stdout=subprocess.DEVNULL)


def wait_until_bound(endpoint):
    deadline = time.monotonic() + TIMEOUT
    while f":{endpoint.port:04X} " not in Path("/proc/net/udp").read_text():
        assert time.monotonic() < deadline, "SIPp did not open its port"
        time.sleep(0.02)


def play(messages, folder, after_pause=None):
    """Leave call.pcap and ue.log in the folder. Only that one message waits for its time."""
    ue, network = free_endpoint("127.0.0.2"), free_endpoint("127.0.0.3")
    places = {messages[0].source: ue, messages[0].destination: network}
    for name, side in (("ue", messages[0].source), ("network", messages[0].destination)):
        (folder / f"{name}.xml").write_text(scenario(messages, side, places, after_pause))
    with ExitStack() as stack:
        tcpdump = stack.enter_context(running(
            ["tcpdump", "-i", "lo", "-c", len(messages), "-w", "-",
             f"udp and host {network.address} and port {network.port}"],
            stdout=stack.enter_context((folder / "call.pcap").open("wb")),
            stderr=subprocess.PIPE, text=True))
        greeting = tcpdump.stderr.readline()
        if "permission" in greeting or "not permitted" in greeting:
            pytest.skip("tcpdump may not capture as this user")
        assert "listening on" in greeting
        callee = stack.enter_context(sipp(folder, "network", network))
        wait_until_bound(network)
        caller = stack.enter_context(sipp(folder, "ue", ue, network, "-cid_str",
                                          messages[0].header("Call-ID")))
        assert [process.wait(TIMEOUT) for process in (caller, callee, tcpdump)] == [0, 0, 0]


@pytest.mark.parametrize("faulty", [False, True], ids=["conforming", "faulty"])
def test_capture_and_message_log_give_the_same_verdict(sipverdict, example, tmp_path, faulty):
    messages = example("C.44-no-ipsec")
    if faulty:
        messages[0] = messages[0].replace("a=maxptime:240", "a=maxptime:40")
    play(messages, tmp_path)
    captured, logged = (result_of(sipverdict.check(tmp_path / name).results, "C.44")
                        for name in ("call.pcap", "ue.log"))
    assert captured["verdict"] == ("fail" if faulty else "pass")
    assert [(step, "maxptime" in field) for step, field in failed_fields(captured)] == (
        [("2", True)] if faulty else [])
    assert essence(logged) == essence(captured)


@pytest.mark.parametrize("retry_after, pause, verdict", [(2, 2, "pass"), (20, 0, "fail")])
def test_a_retry_after_503(sipverdict, tmp_path, retry_after, pause, verdict):
    phone = Phone(ends=ENDS)
    mo_call(phone, "trying").invite.reply(503, {"Retry-After": retry_after}).ack()
    phone.wait(pause)
    mo_call(phone)
    play(phone.messages, tmp_path, after_pause=phone.messages[4])
    result, = sipverdict.check("--test", "5-7.1", tmp_path / "call.pcap").results
    assert result["verdict"] == verdict


def test_a_transfer(sipverdict, tmp_path):
    phone = Phone(ends=ENDS)
    consultative_transfer(phone)
    play(phone.messages, tmp_path)
    result, = sipverdict.check("--test", "5-8.36", tmp_path / "call.pcap").results
    assert (result["verdict"], result["summary"]) == ("pass", "the UE meets all 5 purposes")
