"""Threads, progress, interruption, memory and the tracker's limits."""

import collections
import contextlib
import dataclasses
import json
import os
import pty
import re
import resource
import select
import signal
import subprocess
import time

import pytest

from traces import Packet, pcap_bytes, to_packets, write_pcap
from traces.traffic import Traffic, traffic_packets

MANY = 100_000


@pytest.fixture
def traffic(tmp_path):
    """traffic(calls, ...) writes a capture, which is large and so is removed afterwards."""
    paths = []

    def write(calls, **settings):
        paths.append(tmp_path / f"traffic{len(paths)}.pcap")
        return write_pcap(paths[-1], traffic_packets(Traffic(calls, **settings)))
    yield write
    for path in paths:
        path.unlink()


def set_ups(sipverdict, *arguments, **options):
    """How many calls have each verdict, from the quickest report that tells."""
    done = sipverdict.run("list", "--format", "json", *arguments, **options)
    assert done.returncode == 0, done.stderr
    return collections.Counter(re.findall(r'"verdict": ?"(\w+)"', done.stdout)), done.stderr


@pytest.mark.parametrize("settings", [{}, {"tunnelled": True}, {"talk_seconds": 1},
                                      {"endless": True}])
def test_generated_calls_have_the_verdicts_that_they_were_given(sipverdict, traffic, settings):
    done = sipverdict.check(traffic(100, **settings))
    verdicts = {}
    for result in done.results:
        verdicts.setdefault(int(result["call_id"].partition("-")[0], 16), result["verdict"])
    assert verdicts == {number: Traffic(100).example_of(number)[-4:] for number in range(100)}
    assert list(verdicts) == sorted(verdicts)
    assert len({result["ue"] for result in done.results}) == 100
    assert done.stderr == ""


@pytest.mark.threads
def test_output_is_the_same_for_any_number_of_jobs(sipverdict, traffic, calls, tmp_path):
    inputs = [traffic(700, rate=500, registered=True), calls, "missing", traffic(400, rate=3)]
    reports = {option: tmp_path / option[2:] for option in ("--json", "--junit", "--html")}

    def outputs(jobs):
        done = sipverdict.run("--jobs", jobs, *inputs, *sum(reports.items(), ()))
        return [done.returncode, done.stdout, done.stderr,
                *(hash(path.read_bytes()) for path in reports.values())]
    alone = outputs(1)
    assert alone[0] == 2
    for jobs in (2, 3, 16):
        assert outputs(jobs) == alone


@pytest.mark.parametrize("ending, warning", [(b"", ""), (b"\0" * 9, "is cut short after frame"),
                                             (b"\xff" * 99, "is damaged here")])
@pytest.mark.threads
def test_reading_ahead_changes_no_output(sipverdict, traffic, tmp_path, ending, warning):
    path, report = traffic(150, talk_seconds=1), tmp_path / "report.json"
    with path.open("ab") as file:
        file.write(ending)

    def outputs(jobs):
        done = sipverdict.run("--jobs", jobs, path, "--json", report)
        return done.stdout, done.stderr, report.read_text()
    alone = outputs(1)
    assert warning in alone[1] and json.loads(alone[2])["inputs"][0]["packets"] > 16_000
    assert outputs(2) == alone


def test_a_full_report_beside_them_changes_no_brief_one(sipverdict, traffic, calls, tmp_path):
    """With --json passing rows are recorded too."""
    inputs = [traffic(200, faulty_every=3), calls, "--profile", "ir92"]
    reports = {option: tmp_path / option[2:] for option in ("--junit", "--markdown")}

    def outputs(*more):
        done = sipverdict.run(*inputs, *sum(reports.items(), ()), *more)
        return [done.returncode, done.stdout, *(path.read_text() for path in reports.values())]
    brief = outputs()
    assert brief[0] == 1
    assert outputs("--json", os.devnull) == brief


@pytest.mark.threads
def test_calls_on_disk_keep_their_verdicts_and_leave_no_file(sipverdict, traffic, tmp_path):
    path = traffic(3000, rate=1000, registered=True)
    (tmp_path / "tmp").mkdir()
    on_disk, in_memory = (sipverdict.run(path, env={"TMPDIR": tmp_path / "tmp"}, preexec_fn=limit)
                          for limit in (None, limit_file_size))
    assert " 0 fail" in on_disk.stdout
    assert (on_disk.stdout, on_disk.stderr) == (in_memory.stdout, in_memory.stderr)
    assert not list((tmp_path / "tmp").iterdir())


def limit_file_size():
    """Enough for the report's own temporary file, and not for the calls."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (3 << 20, 3 << 20))


@contextlib.contextmanager
def reading_an_open_pipe(sipverdict, *arguments, **options):
    """The program, once it has read 40 calls from an input that then stays silent."""
    with subprocess.Popen([sipverdict.path, "-", *arguments], stdin=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                          **options) as process:
        try:
            # The filler is more than the pipe and the reader's buffers hold.
            filler = [Packet(2_000_000_000_000_000, bytes(12) + b"\x08\x06" + bytes(1400))] * 3000
            process.stdin.write(pcap_bytes([*traffic_packets(Traffic(40)), *filler]))
            process.stdin.flush()
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.threads
def test_an_interrupted_run_writes_partial_reports(sipverdict, tmp_path, number):
    report = tmp_path / "report.json"
    with reading_an_open_pipe(sipverdict, "--json", report, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE) as process:
        process.send_signal(number)
        assert process.wait(60) == 3
        assert b"interrupted" in process.stderr.read()
    saved = json.loads(report.read_text())
    assert saved["partial"] is True
    assert len({result["call_id"] for result in saved["results"]}) == 40
    assert {result["verdict"] for result in saved["results"]} == {"pass"}


def read_until(descriptor, pattern):
    shown = b""
    deadline = time.monotonic() + 60
    while not re.search(pattern, shown):
        assert select.select([descriptor], [], [], max(deadline - time.monotonic(), 0))[0], shown
        shown += os.read(descriptor, 4096)
    return shown


@pytest.mark.threads
def test_a_terminal_shows_progress_and_colour(sipverdict):
    screen, terminal = pty.openpty()
    with reading_an_open_pipe(sipverdict, stdout=terminal, stderr=terminal,
                              env=os.environ | {"TERM": "xterm", "NO_COLOR": ""}) as process:
        read_until(screen, rb"\d+ MB, \d+ calls\x1b\[K\r")
        process.stdin.close()
        read_until(screen, rb"\x1b\[[\d;]+m")
    os.close(screen)
    os.close(terminal)


def peak_mebibytes(sipverdict, *arguments):
    done = subprocess.run(["time", "-f", "%M", sipverdict.path, "--jobs", "2", *arguments],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, timeout=600)
    assert done.returncode in (0, 1, 3), done.stderr
    return int(done.stderr.split()[-1]) / 1024


@pytest.mark.parametrize("settings", [{}, {"endless": True, "registered": True}])
def test_memory_stays_flat(unsanitized, traffic, settings):
    small, large = (peak_mebibytes(unsanitized, traffic(calls, **settings), "--junit", os.devnull)
                    for calls in (3000, 30_000))
    assert large <= min(64, 1.5 * small)


def test_one_call_with_100000_messages(sipverdict, example, capture):
    *call, bye, ok = example("C.44-pass")

    def messages():
        yield from call
        for number in range(MANY // 2):
            for message in (bye, ok):
                text = re.sub(r"CSeq: \d+", f"CSeq: {number + 100}", message.text)
                text = text.replace("BYE", "INFO").replace("z9hG4bK", f"z9hG4bK{number}.")
                yield dataclasses.replace(message, time_us=bye.time_us + number, text=text)
    path = capture(messages())
    done = sipverdict.run(path, memory_mib=2048, timeout=120)
    assert done.returncode == 3 and "it is judged in parts" in done.stderr
    assert sipverdict.sanitized or peak_mebibytes(sipverdict, path) < 256


def test_100000_calls_that_never_end(sipverdict, example, capture):
    invite, answer = (next(message for message in example("A.6-pass") if message.body
                           and message.start_line.startswith(start)) for start in ("INVITE", "SIP"))
    call_id = invite.header("Call-ID")
    count = MANY // 10 if sipverdict.sanitized else MANY
    path = capture(dataclasses.replace(message, time_us=invite.time_us + number,
                                       text=message.text.replace(call_id, f"call{number}"))
                   for number in range(count) for message in (invite, answer))
    verdicts, warnings = set_ups(sipverdict, path, memory_mib=256, timeout=120)
    path.unlink()
    assert (verdicts, warnings) == ({"inconclusive": count}, "")


@pytest.mark.parametrize("pause_us", [24_000_000, 10], ids=["in turn", "at once"])
def test_one_call_id_shared_by_all(sipverdict, example, capture, pause_us):
    """Like an export that has replaced every Call-ID by the same word."""
    call = example("A.6-pass")
    call_id, ue = call[0].header("Call-ID"), call[0].source.address
    count = 1000 if sipverdict.sanitized else 10_000

    def messages():
        for number in range(count):
            address = f"10.1.{number // 250 + 100}.{number % 250}"
            for message in call:
                ends = {end: getattr(message, end)._replace(address=address)
                        for end in ("source", "destination") if getattr(message, end).address == ue}
                text = re.sub("(tag=|z9hG4bK)", rf"\g<1>{number}.", message.text)
                yield dataclasses.replace(message, text=text.replace(call_id, "same"), **ends,
                                          time_us=message.time_us + number * pause_us)
    path = capture(sorted(messages(), key=lambda message: message.time_us))
    done = sipverdict.run("list", path, memory_mib=2048, timeout=120)
    assert done.returncode == 0
    assert " fail " not in done.stdout
    if pause_us > 1_000_000:
        assert len(re.findall(r" A\.6 +pass ", done.stdout)) == count
    else:
        assert re.search(r" A\.6 +inconclusive ", done.stdout)


def test_past_the_message_limit_the_rest_is_still_judged(sipverdict, example, tmp_path):
    call = example("C.44-fail")
    ping = dataclasses.replace(call[0], text="OPTIONS sip:a SIP/2.0\r\ni: a\r\n\r\n")
    packets = [*to_packets([ping])] * 20_001 + [*to_packets(call)]
    done = sipverdict.run(write_pcap(tmp_path / "a.pcap", packets), memory_mib=2048, timeout=120)
    assert "frame 20001: a call has reached the limit of 20000 messages" in done.stderr
    assert done.returncode == 1 and "max-red" in done.stdout


def test_lack_of_memory_ends_in_a_message_and_spares_the_old_report(unsanitized, traffic, tmp_path):
    path, report = traffic(3000, rate=1000), tmp_path / "report.xml"
    # From the least in which the libraries load at all, up to enough.
    least = next(size for size in range(16, 256, 2) if loads_in(unsanitized, size))
    statuses = set()
    for size in range(least, least + 80, 4):
        report.write_text("old")
        done = unsanitized.run(path, "--jobs", "2", "--junit", report, memory_mib=size)
        statuses.add(done.returncode)
        if done.returncode != 1:
            assert done.returncode == 2 and "memory" in done.stderr, done.stderr
            assert report.read_text() == "old"
    assert statuses == {1, 2}
    assert len(list(tmp_path.iterdir())) == 2


def loads_in(sipverdict, mebibytes):
    return subprocess.run(["prlimit", f"--as={mebibytes << 20}", sipverdict.path, "--help"],
                          capture_output=True).returncode == 0
