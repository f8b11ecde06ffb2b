"""`sipverdict show`: the ladder, then the messages with the failed lines marked."""

import re

from hops import GATEWAY, PCSCF, SCSCF, SERVER, Network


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


def test_it_leads_with_health_unless_a_verdict_was_asked_for(sipverdict, calls):
    trace = calls / "bearer-refused.pcap"
    text = sipverdict.run("show", trace).stdout
    assert text.startswith("#1 FAILED ")
    assert re.search(r"! gNB -> AMF .* <== first sign of trouble\n", text)
    assert re.findall(r"<-+ (\d+) .* <== ends the call", text) == ["580"]
    assert sipverdict.run("show", "-p", "A.4.1", trace).stdout.startswith("#1 INCONCLUSIVE A.4.1 ")


def test_hops_have_the_numbers_that_diff_takes(sipverdict, capture):
    net = Network()
    hops = net.to_server()
    net.respond([*hops, net.b2bua(hops[-1], GATEWAY)], 503)
    trace = capture(net.messages)
    text = sipverdict.run("show", trace).stdout
    assert re.search(" +".join([PCSCF, SCSCF, SERVER, GATEWAY]) + "\n", text)
    assert len(re.findall(r"<-+ 503", text)) == 4
    assert re.search(rf"hop 4 +\S+ {SERVER} -> {GATEWAY}, frame 4", text)
    compared = sipverdict.run("diff", "--hop", "1,4", trace).stdout
    assert re.search(rf"hop 4 from {SERVER}\S* to {GATEWAY}", compared)
    assert text.count("| INVITE ") == 1
    assert sipverdict.run("show", "-v", trace).stdout.count("| INVITE ") == 4
