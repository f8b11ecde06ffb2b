"""The example calls are well formed, and their captures are built from today's text."""

import build_examples


def test_captures_are_current(calls):
    built = dict(build_examples.captures())
    assert set(built) == set(calls.glob("*.pcap"))
    stale = [path.name for path, content in built.items() if path.read_bytes() != content]
    assert not stale, "run scripts/build_examples.py"


def test_content_length_counts_crlf(calls, example):
    for path in calls.glob("*.txt"):
        for message in example(path.stem):
            assert message.header("Content-Length") == str(len(message.body)), path.name


def test_an_edit_keeps_content_length_right(example):
    invite = example("C.44-pass")[0]
    edited = invite.replace("a=ptime:20\r\n", "")
    assert int(edited.header("Content-Length")) == int(invite.header("Content-Length")) - 12
