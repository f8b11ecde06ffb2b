"""Whether the people could hear each other: each fault, and each thing that only looks like one."""

import json
import random
import re
import struct
import subprocess

import pytest

from media_calls import (ANSWER, BYE, EVS, NETWORK, SID, SPEECH, START_US, UE, WIDE, Call, Sender,
                         amr, call_of, pcma_call, receiver_report, report_block, sdp,
                         sender_report, voip_metrics)
from traces.messages import Endpoint
from traces.packets import Packet, write_pcap

OTHER = Endpoint("198.51.100.77", 30020)
NAT = Endpoint("203.0.113.1", 61000)
VIDEO = "m=video {} RTP/AVP 99\na=rtpmap:99 H264/90000"
SCENES = {}


def scene(cause=None, says=None, party=None, make=Call, dropped=0, up=None, down=None):
    """The function fills the call. `up` and `down` are figures that the two directions must have.

    Without `says`, the text must not speak of the audio.
    """
    def register(fill):
        SCENES[fill.__name__] = dict(fill=fill, make=make, dropped=dropped, cause=cause, says=says,
                                     party=party, figures=(up or {}, down or {}))
        return fill
    return register


def talk(call, start=ANSWER, end=BYE):
    call.up.send(start, end)
    call.down.send(start, end)


def hold(call, start, end):
    call.exchange(start, "INVITE", sdp(UE, WIDE, "a=sendonly"), sdp(NETWORK, WIDE, "a=recvonly"))
    call.exchange(end, "INVITE", sdp(UE), sdp(NETWORK))


def tenth_lost(index):
    return None if index % 10 == 5 else 0


@scene(up=dict(codec="AMR-WB", packets=500, lost=0, bit_rates=[12.65], longest_gap_ms=20,
               max_jitter_ms=0, dtmf=None, reported_lost=None))
def clean(call):
    talk(call)


@scene()
def signalling_alone(call):
    pass


@scene(up=dict(lost=0, longest_gap_ms=160, bit_rates=[6.6, 12.65]))
def sid_frames(call):
    call.up.send(3, 5).send(5, 11.4, step=0.16, payload=SID).send(11.4, BYE, payload=amr(0, 0))
    call.down.send()


@scene(make=pcma_call, up=dict(codec="PCMA"))
def comfort_noise(call):
    call.up.send(6, 7).packet(7, b"\x40", 13)
    call.up.send(9, 10).packet(10, b"\x40", 13)
    call.down.send(3, 5).send(9, 10, marker=True)


@scene(down=dict(longest_gap_ms=20, max_jitter_ms=0))
def held(call):
    talk(call, 3, 5)
    hold(call, 5, 10)
    call.down.lose(5, 10)
    talk(call, 10.05, BYE)


@scene(make=lambda: Call(bye=60))
def held_often(call):
    for start in range(3, 58, 5):
        talk(call, start, start + 2)
        hold(call, start + 2, start + 4.95)
    talk(call, 58, 60)


@scene()
def held_with_no_address(call):
    talk(call, 3, 5)
    call.exchange(5, "INVITE", sdp(Endpoint("0.0.0.0", UE.port)), sdp(NETWORK))


@scene()
def turned_into_a_fax(call):
    talk(call, 3, 5)
    call.exchange(5, "INVITE", *(sdp(end, ["t38"], proto="udptl").replace("audio", "image")
                                 for end in (UE, NETWORK)))


@scene()
def transferred(call):
    talk(call, 3, 6)
    call.exchange(6, "REFER", by_ue=False, status="202 Accepted")


@scene(make=lambda: Call(early=[("fork", sdp(OTHER))]), down=dict(packets=525, longest_gap_ms=20))
def early_media_of_another_fork(call):
    Sender(call, OTHER, UE, 0x3333).send(0.6, 1.1)
    talk(call)


@scene(down=dict(packets=500, lost=0))
def moved_by_a_re_invite(call):
    talk(call, 3, 8)
    call.exchange(8, "INVITE", sdp(OTHER), sdp(UE), by_ue=False)
    call.up.change(destination=OTHER).send(8, BYE)
    call.down.change(source=OTHER, ssrc=5, sequence=9).send(8, BYE)


@scene(down=dict(packets=500, lost=0, copies=0))
def numbered_anew(call):
    call.up.change(sequence=65400).send()
    call.down.send(3, 5).change(ssrc=7, sequence=3).send(5, 7).change(sequence=20000).send(7, 9)
    call.down.change(sequence=20010).send(9, 11).change(ssrc=0x2222, sequence=1400).send(11, BYE)


@scene(down=dict(packets=500, lost=0, copies=500, max_jitter_ms=0))
def copies_from_a_late_link(call):
    talk(call)
    call.down.change(sequence=1000).send(delay=lambda index: 0.9)
    call.bye = 14


@scene(up=dict(packets=500), down=dict(packets=500))
def seen_on_both_sides_of_a_nat(call):
    talk(call)
    call.up.change(source=NAT, sequence=1000).send()
    call.down.change(destination=NAT, sequence=1000).send()


@scene(down=dict(packets=500))
def behind_a_nat(call):
    call.up.change(source=NAT).send()
    call.down.change(destination=NAT).send()


@scene(make=lambda: Call(bye=None))
def capture_ends(call):
    talk(call, 3, 8)
    call.datagram(60, OTHER, NAT, b"\x80" + bytes(30))


@scene(down=dict(lost=5, bursts=2, longest_burst=4, reordered=1))
def light_loss(call):
    call.up.send()
    delays = {50: 0.03, **dict.fromkeys([9, 100, 101, 102, 103])}
    call.down.send(delay=lambda index: delays.get(index, 0))


@scene(up=dict(dtmf="1#55", lost=0, max_jitter_ms=0))
def keys(call):
    call.up.send(3, 5).press(5, "1").press(5.3, "#").press(5.6, "5").press(5.8, "5").send(6, BYE)
    call.down.send()


@scene(make=lambda: call_of(WIDE, "a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:x", proto="RTP/SAVP",
                            payload=amr(2, aligned=True)),
       up=dict(encrypted=True, codec="AMR-WB", lost=0, bit_rates=[], dtmf=None, reported_lost=None))
def srtp(call):
    call.up.send(3, 5).press(5, "1").send(5.2, BYE)
    call.down.send().report(12, receiver_report(report_block(0x1111, 200, 1400)))


@scene(make=lambda: call_of(EVS, "a=fmtp:96 br=5.9-13.2", payload=bytes(33)),
       up=dict(codec="EVS", bit_rates=[2.8, 8, 12.65, 13.2]))
def evs_compact_and_header_full(call):
    call.up.send(3, 5).send(5, 7, payload=bytes(7)).send(7, 9, payload=b"\x02" + bytes(20))
    call.up.send(9, BYE, payload=bytes(32))
    call.down.send()


@scene(make=lambda: call_of(EVS, "a=fmtp:96 hf-only=1;br=13.2", payload=b"\xff\x04" + bytes(34)),
       up=dict(bit_rates=[13.2]))
def evs_header_full_only(call):
    talk(call)


@scene(up=dict(codec="PCMA"))
def codec_changed(call):
    talk(call, 3, 5.3)
    call.exchange(5, "UPDATE", sdp(UE, ["8 PCMA/8000"]), sdp(NETWORK, ["8 PCMA/8000"]))
    for sender in call.up, call.down:
        sender.change(type=8, rate=8000, payload=bytes(160)).send(5.3, BYE)


@scene(make=lambda: Call(sdp(UE), sdp(NETWORK, ["104 AMR-WB/16000"])), up=dict(codec="AMR-WB"))
def numbered_differently_by_each_side(call):
    call.up.change(type=104).send()
    call.down.send()


@scene(down=dict(reported_lost=2, reported_jitter_ms=5, reported_sent=400, voip_metrics=dict(
    loss_rate=1, discard_rate=2, burst_density=30, round_trip_ms=140, end_system_delay_ms=80)),
    up=dict(reported_lost=0))
def reports_on_the_rtp_port(call):
    talk(call)
    call.up.report(11, receiver_report(report_block(0x2222, 2, 1400, 80)) + voip_metrics(0x2222, 1),
                   offset=0)
    call.down.report(11, sender_report(400, report_block(0x1111, -3, 1400)), offset=0)


@scene(says="cannot tell whether all of the audio from the network got through.*dropped 50",
       dropped=50, down=dict(lost=50))
def dropped_by_the_capture(call):
    call.up.send()
    call.down.send(delay=tenth_lost)


@scene(says="cannot tell whether the audio got through.*dropped 300", dropped=300)
def stall_of_the_capture(call):
    for sender in call.up, call.down:
        sender.send(3, 5).lose(5, 8).send(8, BYE)


@scene(says="cannot tell.*RTCP in frame .* acknowledges")
def loss_that_the_receiver_did_not_have(call):
    call.up.send().report(12.9, receiver_report(report_block(0x2222, 0, 1490)))
    call.down.send(delay=tenth_lost)


@scene(says="cannot tell whether the audio from the network.*RTCP in frame .* acknowledges")
def direction_that_passes_the_capture(call):
    call.up.send().report(8, receiver_report(report_block(0x2222, 0, 1240)))


@scene(says="cannot tell whether the audio from the UE.*ESP")
def direction_only_in_esp(call):
    call.down.send()
    noise = random.Random(1)
    for index in range(500):
        call.datagram(3 + index / 50, Endpoint("10.0.0.2", 4500), Endpoint("203.0.113.5", 4500),
                      struct.pack("!II", 0x1234, index + 1) + noise.randbytes(96))


@scene(says="cannot tell.*past the point of capture")
def media_taken_off_the_path(call):
    talk(call, 3, 6)
    call.exchange(6, "INVITE", sdp(OTHER), sdp(UE), by_ue=False)


@scene(says="cannot tell.*a limit")
def too_many_offers(call):
    call.up.send()
    for index in range(128):
        call.exchange(4 + 0.06 * index, "UPDATE", sdp(UE), sdp(NETWORK))


@scene("no RTP", r"no audio.* 10 s after the answer \(frame 2\)", "unknown")
def only_rtcp(call):
    call.up.report(8, receiver_report())


@scene("one-way RTP", "500 RTP packets from the UE, and no RTP from the network", "network",
       make=lambda: Call(early=[("net", sdp(NETWORK))]), down=dict(packets=3))
def one_way_after_early_media(call):
    call.down.send(1, 1.06)
    call.up.send()


@scene("one-way RTP", "no RTP from the UE.*by its RTCP in frame .* it sent 250", "unknown",
       up=dict(packets=0, codec=None))
def one_way_uplink(call):
    call.down.send()
    call.up.report(8, sender_report(250))


@scene("one-way RTP", "no RTP from the network in the 5.0 s after the 200 to the re-INVITE")
def not_resumed(call):
    talk(call, 3, 5)
    hold(call, 5, 7.95)
    call.up.send(8, BYE)


@scene("audio stops", r"from the network stops 3.0 s after the answer \(frame 303\).* 7.0 s",
       "network")
def stops(call):
    call.up.send()
    call.down.send(3, 6)


@scene("audio stops", "from the UE stops", "unknown", make=lambda: Call(bye=None))
def stops_before_the_capture_ends(call):
    call.up.send(3, 6)
    call.down.send()


@scene("audio stops", "in both directions stops", "unknown")
def stops_both_ways(call):
    talk(call, 3, 6)


@scene("audio starts late", "from the network starts late, 4.0 s after the answer")
def starts_late(call):
    call.up.send()
    call.down.send(7, BYE)


@scene("audio gap", "gap of 3.0 s.*150 packets are lost", down=dict(longest_gap_ms=3020, lost=150))
def gap_across_a_session_refresh(call):
    call.up.send()
    call.down.send(3, 5).lose(5, 8).send(8, BYE)
    call.exchange(6, "UPDATE", sdp(UE), sdp(NETWORK))


@scene("audio gap", "from the UE has a gap of 2.0 s", up=dict(lost=0))
def gap_after_a_refused_hold(call):
    call.down.send()
    call.up.send(3, 8).send(10, BYE)
    call.exchange(5, "UPDATE", sdp(UE, WIDE, "a=inactive"), status="491 Request Pending")
    call.exchange(6, "UPDATE")


@scene("heavy RTP loss", r"50 of 500 packets \(10%\)", "network", dropped=2,
       down=dict(lost=50, bursts=50, longest_burst=1))
def heavy_loss(call):
    call.up.send()
    call.down.send(delay=tenth_lost)


@scene("heavy RTP loss", "for a while: 75 packets are lost from 27 s after",
       make=lambda: Call(bye=63))
def heavy_loss_for_a_while(call):
    call.up.send(3, 30).send(30, 33, delay=lambda index: None if index % 2 else 0).send(33, 63)
    call.down.send(3, 63, step=0.16, payload=SID)


@scene("heavy jitter", "from the UE has heavy jitter")
def jitter(call):
    call.up.send(delay=lambda index: 0.02 * (7 - index % 8))
    call.down.send()


@scene(make=lambda: Call(bye=13.5))
def one_late_bunch(call):
    call.up.send(delay=lambda index: 0.02 * (120 - index) if 100 <= index < 120 else 0)
    call.down.send()


@scene("RTP loss beyond the capture", "the network reports 60 packets.*lacks none", "network",
       make=lambda: Call(sdp(UE, WIDE, "a=rtcp:50020"), sdp(NETWORK, WIDE, "a=rtcp:30020")))
def reported_loss(call):
    talk(call)
    call.down.report(12, receiver_report(report_block(0x1111, 60, 1440)), offset=10)


@scene("RTP loss beyond the capture", "the UE reports 25% of the audio")
def loss_in_the_voip_metrics(call):
    talk(call)
    call.up.report(12, receiver_report() + voip_metrics(0x2222, 64))


@scene("payload type not agreed", r"payload type 8 from 5.0 s.*agreed on 96 \(AMR-WB\)", "network",
       make=lambda: Call(sdp(UE, WIDE + ["8 PCMA/8000"])))
def offered_but_not_answered(call):
    call.up.send()
    call.down.send(3, 8).change(type=8, rate=8000).send(8, BYE)


@scene("payload type not agreed", "the UE sends RTP of payload type 96 until", "UE")
def codec_change_ignored(call):
    call.exchange(5, "UPDATE", sdp(NETWORK, ["97 AMR-WB/16000"]), sdp(UE, ["97 AMR-WB/16000"]),
                  by_ue=False)
    call.up.send()
    call.down.send(3, 5).change(type=97).send(5, BYE)


@scene("RTP to another port", "the network sends its RTP to 203.0.113.1:61000.*192.0.2.23:50010",
       "network")
def to_another_address(call):
    call.up.send()
    call.down.change(destination=NAT).send()


@scene("RTP to another port", "the UE sends its RTP to 198.51.100.9:30010 until.*100.77:30020",
       "UE")
def move_ignored(call):
    call.up.send()
    call.exchange(8, "INVITE", sdp(OTHER), sdp(UE), by_ue=False)
    call.down.send(3, 8).change(source=OTHER).send(8, BYE)


@scene("unusable media address", "no audio can reach the network.*127.0.0.1", "network",
       make=lambda: Call(answer=sdp(Endpoint("127.0.0.1", 30010))))
def loopback(call):
    pass


@scene("unusable media address", "no audio can reach the UE.*0.0.0.0", "UE",
       make=lambda: Call(sdp(Endpoint("0.0.0.0", 50010))))
def no_address(call):
    call.up.send()


@scene(make=lambda: Call(answer=sdp(Endpoint("0.0.0.0", 30010))))
def address_given_later(call):
    call.exchange(6, "INVITE", sdp(NETWORK), sdp(UE), by_ue=False)
    talk(call, 6, BYE)


@scene("AMR framing not agreed", "the UE sends bandwidth-efficient AMR-WB.*octet-align=1", "UE",
       make=lambda: call_of(WIDE, "a=fmtp:96 octet-align=1", payload=amr(2, aligned=True)),
       up=dict(bit_rates=[12.65]))
def packed_unasked(call):
    call.up.send(payload=SPEECH)
    call.down.send()


@scene(make=lambda: call_of(["96 AMR/8000"], "a=fmtp:96 octet-align=1;mode-set=0", rate=8000,
                            payload=amr(0, codec="AMR", aligned=True)), up=dict(bit_rates=[4.75]))
def fits_both_framings(call):
    talk(call)


@scene("codec mode not agreed", r"AMR-WB at 23.85 kbit/s \(mode 8\).*mode-set=0,1,2", "network",
       make=lambda: Call(answer=sdp(NETWORK, WIDE, "a=fmtp:96 mode-set=0,1,2")))
def outside_the_mode_set(call):
    call.up.send()
    call.down.send(3, 8).send(8, 9, payload=amr(8)).send(9, BYE)


@scene("codec mode not agreed", "EVS at 24.4 kbit/s.*br=9.6-13.2", "UE",
       make=lambda: call_of(EVS, "a=fmtp:96 br=9.6-13.2", payload=bytes(33)))
def outside_the_bit_rates(call):
    call.up.send(payload=bytes(61))
    call.down.send()


@scene("telephone-event clock rate differs", "AMR-WB/16000 with telephone-event/8000", "network",
       make=lambda: Call(sdp(UE, WIDE + ["102 telephone-event/8000"]),
                         sdp(NETWORK, [WIDE[0], "102 telephone-event/8000"])))
def events_agreed_at_another_rate(call):
    pass


@scene("telephone-event clock rate differs", "the UE sends DTMF as telephone-event/8000", "UE",
       make=lambda: call_of(WIDE + ["102 telephone-event/8000"]))
def events_sent_at_another_rate(call):
    call.up.send(3, 5).press(5, "1", kind=102).send(5.2, BYE)
    call.down.send()


def write_pcapng(path, packets, dropped):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    blocks = [block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)),
              block(1, struct.pack("<HHI", 1, 0, 0))]
    blocks += [block(6, struct.pack("<5I", 0, *divmod(time, 2**32), len(data), len(data)) + data)
               for time, data in packets]
    blocks.append(block(5, struct.pack("<3IHHQI", 0, 0, 0, 5, 8, dropped, 0)))
    path.write_bytes(b"".join(blocks))


@pytest.fixture(scope="module")
def results(sipverdict, tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenes")
    for name, entry in SCENES.items():
        call = entry["make"]()
        entry["fill"](call)
        # The trace goes on, so that the call is closed before the file says what it dropped.
        later = [Packet(START_US + 200_000_000, call.packets[-1].data)] * bool(entry["dropped"])
        write_pcapng(folder / name, call.finish() + later, entry["dropped"])
    done = sipverdict.check(*(folder / name for name in SCENES))
    return {result["input"].split("/")[-1]: result for result in done.results
            if result["kind"] == "call"}


@pytest.mark.parametrize("name", SCENES)
def test_scene(results, name):
    wanted, outcome = SCENES[name], results[name]["outcome"]
    assert outcome["cause"] == wanted["cause"], outcome["text"]
    assert outcome["health"] == ("impaired" if wanted["cause"] else "ok")
    if wanted["says"]:
        assert re.search(wanted["says"], outcome["text"])
    else:
        assert not re.search("audio|RTP", outcome["text"])
    assert outcome["party"] == (wanted["party"] or outcome["party"])
    for index, figures in enumerate(wanted["figures"]):
        assert {key: results[name]["media"][index][key] for key in figures} == figures


def test_series_adds_up_and_is_bounded(results):
    for result in results.values():
        for stream in result["media"]:
            series = stream["series"]
            assert sum(series["packets"]) == stream["packets"] and len(series["packets"]) <= 64
            assert sum(series["lost"]) == stream["lost"]
    series = results["gap_across_a_session_refresh"]["media"][1]["series"]
    assert series["step_ms"] == 250 and series["packets"][8:20] == [0] * 12
    assert all(series["lost"][8:20])


def test_no_audio_is_proved_by_another_call_of_the_same_hosts(sipverdict, tmp_path):
    packets = []
    for name, ue in ("heard", UE), ("same", Endpoint(UE.address, 50012)), ("other", NAT):
        call = Call(sdp(ue), sdp(Endpoint(NETWORK.address, ue.port - 20000)), call_id=name)
        if name == "heard":
            talk(call)
        packets += call.finish()
    path = write_pcap(tmp_path / "three.pcap", sorted(packets, key=lambda each: each.time_us))
    outcomes = {result["call_id"]: result["outcome"] for result in sipverdict.check(path).results
                if result["kind"] == "call"}
    assert [outcome["cause"] for outcome in outcomes.values()] == [None, "no RTP", None]
    assert "cannot tell" in outcomes["other"]["text"]


def test_joined_files_that_do_not_cover_the_call(sipverdict, tmp_path):
    call = Call()
    talk(call)
    packets = call.finish()
    sip = [packet for packet in packets if b"SIP/2.0" in packet.data]
    speech = [packet for packet in packets if packet not in sip]
    for parts in (sip, speech[:400]), (packets[:300], packets[700:]):
        paths = [write_pcap(tmp_path / f"{index}.pcap", part) for index, part in enumerate(parts)]
        outcome = sipverdict.check("--join", *paths).results[0]["outcome"]
        assert outcome["health"] == "ok" and "may not cover the whole call" in outcome["text"]


def test_video_gets_counts_but_no_say_in_the_health(sipverdict, tmp_path):
    call = Call(sdp(UE, WIDE, VIDEO.format(50020)), sdp(NETWORK, WIDE, VIDEO.format(30020)))
    talk(call)
    camera = Sender(call, Endpoint(UE.address, 50020), Endpoint(NETWORK.address, 30020), 9)
    camera.change(type=99, rate=90000).send(3, 4, step=0.002).change(sequence=1800).send(4, 5)
    result = sipverdict.check(write_pcap(tmp_path / "video.pcap", call.finish())).results[0]
    assert result["outcome"]["health"] == "ok"
    assert [(each["kind"], each["codec"], each["packets"], each["lost"])
            for each in result["media"][2:]] == [("video", "H264", 550, 300), ("video", None, 0, 0)]


def test_saved_figures_read_back_and_keys_are_redacted(sipverdict, tmp_path):
    call = Call()
    keys(call)
    call.up.report(11, receiver_report(report_block(0x2222, 2, 1400, 77)) + voip_metrics(0x2222, 1))
    path = write_pcap(tmp_path / "keys.pcap", call.finish())
    saved = sipverdict.check(path)
    (tmp_path / "saved.json").write_text(saved.stdout)
    again = json.loads(sipverdict.run("report", "--json", "-", tmp_path / "saved.json").stdout)
    assert again["results"][0]["media"] == saved.results[0]["media"]
    assert "1#55" in saved.stdout
    for report in "--json", "--html":
        hidden = sipverdict.run("check", "--redact", report, "-", path).stdout
        assert hidden and "1#55" not in hidden and NETWORK.address not in hidden


def test_packets_loss_and_jitter_are_those_of_tshark(sipverdict, tmp_path):
    packets = []
    for seed in range(12):
        chance = random.Random(seed)
        ends = Endpoint(UE.address, 50010 + 2 * seed), Endpoint(NETWORK.address, 30010 + 2 * seed)
        codecs, kind, rate = chance.choice([(WIDE, 96, 16000), (["8 PCMA/8000"], 8, 8000)])
        call = Call(sdp(ends[0], codecs), sdp(ends[1], codecs), call_id=f"seed{seed}")
        for sender, (source, destination) in (call.up, ends), (call.down, ends[::-1]):
            loss, spread = chance.choice([0, 0.02, 0.3]), chance.choice([0.002, 0.019, 0.07])
            sender.change(source=source, destination=destination, type=kind, rate=rate,
                          sequence=chance.choice([7, 30000, 65400]))
            # tshark counts from the first packet to the last, and errs on a late one at the wrap.
            spread = 0.019 if sender.sequence > 65000 else spread
            delays = [None if chance.random() < loss else chance.uniform(0, spread)
                      for _ in range(295)]
            sender.send(3, 3.1).send(3.1, 9, delay=delays.__getitem__).send(9.1, 9.2)
        packets += call.finish()
    path = write_pcap(tmp_path / "random.pcap", sorted(packets, key=lambda each: each.time_us))
    table = subprocess.run(["tshark", "-r", path, "-q", "-z", "rtp,streams"], check=True, text=True,
                           capture_output=True).stdout
    rows = [line.split() for line in table.splitlines() if " 0x" in line]
    theirs = {int(row[3]): (int(row[8]), int(row[9]), pytest.approx(float(row[16]), abs=0.002))
              for row in rows}
    ours = {stream["source"]["port"]: (stream["packets"], stream["lost"], stream["max_jitter_ms"])
            for result in sipverdict.check(path).results for stream in result.get("media", [])}
    assert len(ours) == 24 and ours == theirs
