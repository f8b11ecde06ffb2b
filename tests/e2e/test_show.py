"""`sipverdict show`: the ladder, then the messages with the failed lines marked."""

import re


def marked_lines(text):
    return re.findall(r"^>> *(\d+) \| (.*)$", text, re.MULTILINE)


def test_the_ladder_has_every_message_in_order(sipverdict, calls, example):
    done = sipverdict.run("show", calls / "C.44-pass.pcap")
    ladder = done.stdout.split("\n\n")[1]
    names = re.findall(r"\|[-<]+ (\w+)", ladder)
    assert names == [message.start_line.replace("SIP/2.0 ", "").split()[0]
                     for message in example("C.44-pass")]
    assert marked_lines(done.stdout) == [] and "\x1b" not in done.stdout


def test_a_capture_counts_lines_in_the_message(sipverdict, calls, example):
    invite = example("A.15.1-fail")[0]
    number = (invite.head.rstrip().splitlines() + [""] + invite.body.splitlines()).index("b=RR:0")
    done = sipverdict.run("show", calls / "A.15.1-fail.pcap")
    assert marked_lines(done.stdout) == [(str(number + 1), "b=RR:0")]


def test_a_log_keeps_its_own_line_numbers(sipverdict, calls):
    log = calls / "A.15.1-fail.txt"
    number = log.read_text().splitlines().index("b=RR:0")
    assert marked_lines(sipverdict.run("show", log).stdout) == [(str(number + 1), "b=RR:0")]
