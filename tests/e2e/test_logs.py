"""A call gives the verdict of its capture in every log format, under every kind of damage."""

import re
import shutil

import pytest

from log_forms import (DAMAGE, DUMPED, FORMS, HEX, NEARBY, PRINTED, as_html, curly, follow_stream,
                       masked, plain, printed, split_by_buffer, word_wrapped, write)
from traces import Carriage

CALLS = ["C.44-fail", "A.5.1a-registered", "A.15.1-tcp", "A.6-location"]
# These print no Via at the start of a line, from which an unknown prefix could be learned.
WITHOUT_VIA = {"ngrep_flat", "ngrep_single", "follow_yaml"}
UNKNOWN_PREFIXES = {"numbered", "unknown_prefix"}
# Wireshark cuts long lines, and the pieces of a line of XML are not joined.
LOSSY = {"tshark", "tshark_raw", "logcat_split"}


def verdicts(results):
    return sorted((result["call_id"], result["procedure"] or "", result["verdict"],
                   [step["step"] for step in result["steps"] if step["verdict"] == "fail"])
                  for result in results)


def failed_steps(results):
    return [(call_id, steps) for call_id, _, _, steps in verdicts(results) if steps]


def phone_of(messages):
    return next(m.source.address for m in messages if m.header("P-Access-Network-Info"))


def check_all(sipverdict, folder, texts):
    """Judges the texts in one run, and gives the results of each by its name."""
    folder.mkdir()
    paths = {}  # by content, since a copy of a log gets no results
    for name, text in texts.items():
        if paths.setdefault(text, folder / name) == folder / name:
            paths[text].write_bytes(text if isinstance(text, bytes) else text.encode())
    done = sipverdict.check(folder, timeout=120)
    return {name: [r for r in done.results if r["input"] == str(paths[text])]
            for name, text in texts.items()}


def log_of(form, messages, pcap):
    command = {**PRINTED, **DUMPED}.get(form)
    if not command:
        return write(form, messages, phone_of(messages))
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command.split()[0]} is not installed")
    return printed(command, pcap)


def damaged(form, text):
    texts = {name: damage(text) for name, damage in DAMAGE.items()
             if not (form in WITHOUT_VIA and name in UNKNOWN_PREFIXES)}
    if form == "ngrep_single":
        texts = {name: text for name, text in texts.items() if "wrapped" not in name}
        del texts["screen"]
    return {**texts, "utf16": text.encode("utf-16"), "bom": text.encode("utf-8-sig")}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("form", [*FORMS, *PRINTED])
def test_every_format_with_every_damage(sipverdict, example, calls, tmp_path, form, call):
    if sipverdict.sanitized and call != CALLS[len(form) % len(CALLS)]:
        pytest.skip("under a sanitizer, each format gets one of the calls")
    pcap = calls / f"{call}.pcap"
    expected = sipverdict.check(pcap).results
    texts = damaged(form, log_of(form, example(call), pcap))
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        if form in LOSSY:
            assert len(results) == len(expected), name
            assert failed_steps(results) == failed_steps(expected), name
        else:
            assert verdicts(results) == verdicts(expected), name


def test_the_time_near_a_message_is_found(sipverdict, example, calls, tmp_path):
    messages = example("C.44-fail")
    expected = sipverdict.check(calls / "C.44-fail.pcap").results
    kinds = ("none", "lf", "no_empty_lines", "indented", "titled", "quoted", "padded")
    texts = {f"{form}-{kind}": DAMAGE[kind](log_of(form, messages, None))
             for form in {**NEARBY, **HEX} for kind in kinds}
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert verdicts(results) == verdicts(expected), name
        if name.startswith("chan_sip"):  # it has whole seconds
            assert re.search(r"after \d", results[0]["outcome"]["text"]), name
        else:
            assert results[0]["outcome"]["text"] == expected[0]["outcome"]["text"], name


@pytest.mark.parametrize("form", DUMPED)
def test_hex_dumps_of_real_tools(sipverdict, example, capture, tmp_path, form):
    messages = [*example("A.15.1-tcp"), *example("C.44-fail")]
    pcap = capture(messages, carriage=Carriage(segment=211, fragment=520))
    text = log_of(form, None, pcap)
    texts = {kind: DAMAGE[kind](text) for kind in ("none", "crlf", "quoted", "logcat", "trimmed")}
    expected = verdicts(sipverdict.check(pcap).results)
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert verdicts(results) == expected, name
    report = sipverdict.run("-", input=text).stdout
    assert "(step 2 INVITE, line " in report and "frame" not in report


@pytest.mark.parametrize("mode", ["hex", "raw"])
def test_a_stream_followed_in_hex(sipverdict, example, capture, tmp_path, mode):
    if not shutil.which("tshark"):
        pytest.skip("tshark is not installed")
    pcap = capture(example("A.15.1-tcp"), carriage=Carriage(segment=211))
    log = tmp_path / "follow.txt"
    log.write_text(printed(f"tshark -nq -z follow,tcp,{mode},0 -r", pcap))
    plain_log = tmp_path / "ascii.txt"
    plain_log.write_text(printed("tshark -nq -z follow,tcp,ascii,0 -r", pcap))
    expected = sipverdict.check(plain_log)
    found = sipverdict.check(log)
    assert verdicts(found.results) == verdicts(expected.results) != []
    assert found.report["inputs"][0]["sip_messages"] == expected.report["inputs"][0]["sip_messages"]


@pytest.mark.parametrize("call", CALLS)
def test_what_a_web_page_did_is_undone(sipverdict, example, calls, tmp_path, call):
    messages = example(call)
    text = log_of("sngrep", messages, None)
    half = len(log_of("sngrep", messages[:3], None))
    texts = {"entities": as_html(text), "entities_twice": as_html(as_html(text)),
             "breaks": as_html(text).replace("\r\n", "<br />\n"),
             "nuls": b"\0" * 70000 + text.encode(),
             **{f"then_{encoding}": text[:half].encode() + text[half:].encode(encoding)
                for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
             "titled_utf-16": b"x\n" + text.encode("utf-16"),
             "utf-16_first": text[:half].encode("utf-16") + text[half:].encode()}
    if "location" not in call:  # the length of its XML cannot be restored
        texts["curly"] = curly(text)
        texts["blanks"] = "".join(plain(m).replace("\n", " ") + "\n" for m in messages)
        texts["one_line"] = re.sub(r"\s+", " ", text)
    expected = verdicts(sipverdict.check(calls / f"{call}.pcap").results)
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert verdicts(results) == expected, name


@pytest.mark.parametrize("call", ["C.44-pass", "A.5.1a-registered"])
def test_lines_split_anywhere_fail_no_step(sipverdict, example, tmp_path, call):
    text = log_of("bare", example(call), None)
    texts = {f"{first}-{blanks}": split_by_buffer(text, 127, first, blanks)
             for first in range(1, 128) for blanks in (True, False)}
    found = check_all(sipverdict, tmp_path / "logs", texts)
    assert {name: [r["summary"] for r in results if r["verdict"] == "fail"]
            for name, results in found.items() if failed_steps(results) or not results} == {}


def test_headers_that_a_log_left_out_fail_no_step(sipverdict, example, tmp_path):
    text = log_of("sngrep", example("C.44-pass"), None)
    texts = {name: re.sub(f"(?m)^{name}:.*\n", "", text)
             for name in ("Via", "From", "To", "Max-Forwards", "Contact", "Content-Type")}
    texts["tags"] = re.sub("<[^>\n]*>", "", text)
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert results and failed_steps(results) == [], name


@pytest.mark.parametrize("call", CALLS)
def test_masks_and_word_wrap_fail_no_other_step(sipverdict, example, calls, tmp_path, call):
    messages = example(call)
    expected = failed_steps(sipverdict.check(calls / f"{call}.pcap").results)
    texts = {form: masked(write(form, messages, phone_of(messages))) for form in FORMS}
    texts.update({f"{form}-mail": word_wrapped(write(form, messages, phone_of(messages)))
                  for form in ("bare", "qcat", "sngrep", "sipp", "freeswitch")})
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert results, name
        found = [steps for _, steps in failed_steps(results)]
        # With masks, no length can prove that split lines were joined rightly.
        assert found == [s for _, s in expected] or (name, found) == ("logcat_split", []), name


@pytest.mark.parametrize("form", ["tcpdump", "tcpdump_verbose", "ngrep", "ngrep_quiet"])
@pytest.mark.parametrize("call", ["A.15.1-tcp", "C.44-fail"])
def test_printed_segments_and_fragments_are_joined(sipverdict, example, capture, tmp_path, form,
                                                   call):
    pcap = capture(example(call), carriage=Carriage(segment=211, fragment=520))
    log = tmp_path / "printed.txt"
    log.write_bytes(log_of(form, None, pcap).encode())
    assert verdicts(sipverdict.check(log).results) == verdicts(sipverdict.check(pcap).results)


def test_follow_stream(sipverdict, example, calls, tmp_path):
    messages = example("A.15.1-tcp")
    texts = {f"{size}-{as_yaml}": follow_stream(messages, size, as_yaml)
             for size in (7, 333, 5000) for as_yaml in (False, True)}
    texts.update(damaged("follow", follow_stream(messages, 5000)))
    expected = verdicts(sipverdict.check(calls / "A.15.1-tcp.pcap").results)
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert verdicts(results) == expected, name


@pytest.mark.parametrize("form", ["bare", "qcat", "logcat", "sipp", "syslog"])
def test_a_log_cut_anywhere_fails_no_step(sipverdict, example, tmp_path, form):
    messages = example("C.44-pass")
    text = write(form, messages, phone_of(messages))
    texts = {str(length): text[:length] for length in range(300, len(text), len(text) // 400)}
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert failed_steps(results) == [], name


@pytest.mark.parametrize("form", ["qcat", "freeswitch"])
def test_a_lost_line_fails_no_step_where_bytes_are_counted(sipverdict, example, tmp_path, form):
    messages = example("C.44-pass")
    lines = write(form, messages, phone_of(messages)).splitlines(keepends=True)
    texts = {str(i + 1): "".join(lines[:i] + lines[i + 1:]) for i in range(len(lines))}
    for name, results in check_all(sipverdict, tmp_path / "logs", texts).items():
        assert failed_steps(results) == [], f"line {name}: {lines[int(name) - 1]}"


@pytest.mark.parametrize("log, call", [
    ("sngrep.txt", "A.15.1-pass"), ("tcpdump.txt", "A.15.1-tcp"), ("ngrep.txt", "A.15.1-tcp"),
    ("follow.txt", "A.15.1-tcp"), ("follow.yaml", "A.15.1-tcp"), ("qcat.txt", "C.44-fail"),
    ("logcat.txt", "C.44-fail"), ("amarisoft.log", "C.44-fail"), ("asterisk.log", "C.44-fail"),
    ("sipdump.data", "C.44-fail"), ("syslog.log", "C.44-fail"),
    ("freeswitch-mail.txt", "C.44-fail")])
def test_example_logs(sipverdict, root, calls, log, call):
    found = sipverdict.check(root / "testdata" / "logs" / log).results
    assert verdicts(found) == verdicts(sipverdict.check(calls / f"{call}.pcap").results)


def test_a_masked_log_still_shows_the_fault(sipverdict, root):
    done = sipverdict.check(root / "testdata" / "logs" / "pjsip-masked.log")
    assert [steps for _, steps in failed_steps(done.results)] == [["2"]]
    assert "masked values" in done.stderr


@pytest.mark.parametrize("log, count", [("sipp-uac.log", 6), ("baresip.log", 6), ("tshark.txt", 7)])
def test_all_messages_of_real_programs_are_found(sipverdict, root, log, count):
    (summary,) = sipverdict.check(root / "testdata" / "logs" / log).report["inputs"]
    assert summary["sip_messages"] == count


def test_a_failed_step_names_the_line_of_the_log(sipverdict, root):
    log = root / "testdata" / "logs" / "qcat.txt"
    (step,) = [step for result in sipverdict.check(log).results for step in result["steps"]
               if step["verdict"] == "fail"]
    assert log.read_text().splitlines()[step["frame"] - 1].startswith("Sip Message = INVITE ")


def test_summaries_never_pass_or_fail(sipverdict, root):
    done = sipverdict.check(root / "testdata" / "logs" / "samsung.txt")
    assert done.returncode == 3
    assert "record whole messages" in done.stderr


START = "OPTIONS sip:a@ims.example SIP/2.0\nCall-ID: big\nCSeq: 1 OPTIONS\n"
FOLLOW = "Follow: tcp,ascii\nNode 0: 192.0.2.1:1\nNode 1: 192.0.2.2:2\n"
LIMITS = {
    "line": (lambda: "x" * (200 << 20) + "\n", "longer than the limit of 2 MiB"),
    "message": (lambda: START + f"Subject: {'a' * 999}\n" * 2000, "limit of 1 MiB or 20000 lines"),
    "message_lines": (lambda: START + "s: a\n" * 10**6, "limit of 1 MiB or 20000 lines"),
    "packet": (lambda: "U 192.0.2.1:1 -> 192.0.2.2:2\n" + "a.\n" * 10**6, "limit of 256 KiB"),
    "split_line": (lambda: FOLLOW + "1\na\n" * 200000 + "=" * 67 + "\n", "limit of 32 KiB"),
    "threads": (lambda: "".join(f"Mar 14 10:00:00 h a[{i}]: {line}\n" for i in range(20000)
                                for line in START.splitlines()), "lacks a part"),
    "connections": (lambda: "".join(f"T 192.0.2.1:{i} -> 192.0.2.2:2 [AP]\n{START}\n#\n"
                                    for i in range(1, 20000)), "lacks a part"),
    "prefixes": (lambda: "> " * 10**6 + "\n" + "> " * 9 + START.replace("\n", "\n" + "> " * 9)
                 + "\n" + "".join(f"p{'abc' * (i % 60)} v: SIP/2.0/UDP\n" for i in range(10**4)),
                 ""),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_past_a_limit_the_rest_is_judged(sipverdict, example, tmp_path, limit):
    make, warning = LIMITS[limit]
    messages = example("C.44-fail")
    log = tmp_path / "large.log"
    log.write_text(make() + write("sngrep", messages, phone_of(messages)), newline="")
    done = sipverdict.check("--jobs", "1", log, memory_mib=256, timeout=30)
    assert warning in done.stderr
    assert failed_steps(done.results) == [(messages[0].header("Call-ID"), ["2"])]


def test_a_log_cut_at_any_byte_of_a_multipart_body_fails_nothing(sipverdict, calls, tmp_path):
    text = (calls / "A.6-location.txt").read_bytes()
    for size in range(text.index(b"a=maxptime"), text.index(b"--part-boundary--") + 15):
        (tmp_path / f"{size}.txt").write_bytes(text[:size])
    assert {result["verdict"] for result in sipverdict.check(tmp_path).results} == {"inconclusive"}
