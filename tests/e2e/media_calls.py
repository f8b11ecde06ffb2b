"""Calls with RTP and RTCP, built step by step. Times are in seconds; the answer comes at 3."""

import random
import struct

from traces.messages import Endpoint, Message
from traces.packets import Packetizer

START_US = 1_772_442_000_000_000
UE, NETWORK = Endpoint("192.0.2.23", 50010), Endpoint("198.51.100.9", 30010)
SIP = {True: Endpoint(UE.address, 5060), False: Endpoint("198.51.100.5", 5060)}
ANSWER, BYE = 3, 13

WIDE = ["96 AMR-WB/16000", "101 telephone-event/16000"]
PCMA = ["8 PCMA/8000", "13 CN/8000"]
EVS = ["96 EVS/16000"]
FRAME_BITS = {"AMR": [95, 103, 118, 134, 148, 159, 204, 244, 39],
              "AMR-WB": [132, 177, 253, 285, 317, 365, 397, 461, 477, 40]}


def sdp(end, codecs=WIDE, *lines, proto="RTP/AVP"):
    numbers = " ".join(codec.split()[0] for codec in codecs)
    return "\n".join(["v=0", f"o=- 1 1 IN IP4 {end.address}", "s=-", f"c=IN IP4 {end.address}",
                      "t=0 0", f"m=audio {end.port} {proto} {numbers}",
                      *(f"a=rtpmap:{codec}" for codec in codecs), *lines, ""])


def to_bytes(bits):
    return bytes(int(bits[at:at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))


def speech_bits(codec, mode):
    size = FRAME_BITS[codec][mode]
    return f"{random.Random(mode).getrandbits(size):0{size}b}"


def amr(*modes, codec="AMR-WB", aligned=False):
    """A payload of RFC 4867 4.3, or of 4.4."""
    parts = ["1111"]
    parts += [f"{index < len(modes) - 1:b}{mode:04b}1" for index, mode in enumerate(modes)]
    parts += [speech_bits(codec, mode) for mode in modes]
    return b"".join(map(to_bytes, parts)) if aligned else to_bytes("".join(parts))


SPEECH, SID = amr(2), amr(9)


def report_block(ssrc, lost=0, highest=0, jitter=0):
    return struct.pack("!6I", ssrc, lost & 0xFFFFFF, highest, jitter, 0, 0)


def rtcp(kind, count, body):
    return struct.pack("!BBHI", 0x80 | count, kind, 1 + len(body) // 4, 7) + body


def receiver_report(*blocks):
    return rtcp(201, len(blocks), b"".join(blocks))


def sender_report(sent, *blocks):
    return rtcp(200, len(blocks), struct.pack("!5I", 1, 2, 3, sent, 5) + b"".join(blocks))


def voip_metrics(ssrc, loss_rate):
    block = struct.pack("!BBHI4B4H", 7, 0, 8, ssrc, loss_rate, 2, 30, 1, 60, 900, 140, 80)
    return rtcp(207, 0, block + bytes(16))


class Sender:
    """One side's RTP. Its numbers go on from one call of send() to the next."""

    def __init__(self, call, source, destination, ssrc):
        self.call, self.source, self.destination, self.ssrc = call, source, destination, ssrc
        self.sequence, self.type, self.payload, self.rate = 1000, 96, SPEECH, 16000

    def packet(self, time, payload=None, kind=None, marker=False, stamp=None, delay=0):
        stamp = round((time if stamp is None else stamp) * self.rate) % 2**32
        kind = self.type if kind is None else kind
        header = struct.pack("!BBHII", 0x80, marker << 7 | kind, self.sequence % 65536, stamp,
                             self.ssrc)
        self.sequence += 1
        if delay is not None:
            self.call.datagram(time + delay, self.source, self.destination,
                               header + (self.payload if payload is None else payload))

    def send(self, start=ANSWER, end=BYE, step=0.02, delay=lambda index: 0, marker=False, **fields):
        """A packet whose delay is None is lost."""
        for index in range(round((end - start) / step)):
            self.packet(start + index * step, delay=delay(index), marker=marker and not index,
                        **fields)
        return self

    def lose(self, start, end):
        return self.send(start, end, delay=lambda index: None)

    def press(self, time, key, kind=101):
        for index, length in enumerate([1, 2, 3, 4, 4, 4]):
            event = struct.pack("!BBH", "0123456789*#".index(key), 0x80 * (index > 2), 320 * length)
            self.packet(time + 0.02 * index, event, kind, marker=not index, stamp=time)
        return self

    def change(self, **fields):
        vars(self).update(fields)
        return self

    def report(self, time, packet, offset=1):
        ends = (Endpoint(end.address, end.port + offset) for end in (self.source, self.destination))
        self.call.datagram(time, *ends, packet)
        return self


class Call:
    """The UE calls at 0. `up` and `down` send its RTP and the network's."""

    def __init__(self, offer=sdp(UE), answer=sdp(NETWORK), bye=BYE, call_id="call", early=()):
        self.packets, self.packetizer, self.call_id = [], Packetizer(), call_id
        self.numbers = {True: 0, False: 100}
        self.up, self.down = Sender(self, UE, NETWORK, 0x1111), Sender(self, NETWORK, UE, 0x2222)
        self.bye = bye
        self.request(0, "INVITE", offer, tag=None)
        for index, (tag, body) in enumerate(early):
            self.respond(0.5 + index / 10, "183 Session Progress", "INVITE", body, tag=tag)
        self.respond(ANSWER, "200 OK", "INVITE", answer)
        self.request(ANSWER, "ACK")

    def datagram(self, time, source, destination, data):
        self.packets += self.packetizer.datagram(START_US + round(time * 1e6), source, destination,
                                                 data)

    def _message(self, time, start, method, body, by_ue, from_ue, tag):
        ends = ["<sip:+12025550101@ims.example>;tag=ue",
                "<sip:+12025550102@ims.example>" + (f";tag={tag}" if tag else "")]
        number = self.numbers[by_ue]
        lines = [start, f"Via: SIP/2.0/UDP {SIP[by_ue]};branch=z9hG4bK{method}{number}",
                 f"From: {ends[not by_ue]}", f"To: {ends[by_ue]}", f"Call-ID: {self.call_id}",
                 f"CSeq: {number} {method}", f"Contact: <sip:{SIP[from_ue]}>", "Content-Length: 0"]
        lines += ["P-Access-Network-Info: 3GPP-E-UTRAN-FDD"] * from_ue
        lines += ["Content-Type: application/sdp"] * bool(body)
        message = Message(START_US + round(time * 1e6), SIP[from_ue], SIP[not from_ue], "")
        self.packets += self.packetizer.message(
            message.with_parts("\r\n".join(lines), body.replace("\n", "\r\n")))

    def request(self, time, method, body="", by_ue=True, tag="net"):
        self.numbers[by_ue] += method != "ACK"
        self._message(time, f"{method} sip:{SIP[not by_ue]} SIP/2.0", method, body, by_ue, by_ue,
                      tag)

    def respond(self, time, status, method, body="", by_ue=True, tag="net"):
        self._message(time, f"SIP/2.0 {status}", method, body, by_ue, not by_ue, tag)

    def exchange(self, time, method, offer="", answer="", by_ue=True, status="200 OK"):
        self.request(time, method, offer, by_ue)
        self.respond(time + 0.05, status, method, answer, by_ue)
        if method == "INVITE":
            self.request(time + 0.06, "ACK", by_ue=by_ue)

    def finish(self):
        """All its packets, in order of time."""
        if self.bye:
            self.exchange(self.bye, "BYE")
            self.bye = None
        return sorted(self.packets, key=lambda packet: packet.time_us)


def call_of(codecs, *lines, kind=96, payload=SPEECH, rate=16000, proto="RTP/AVP", **options):
    """Both sides agree on these codecs and SDP lines, and send this payload."""
    call = Call(sdp(UE, codecs, *lines, proto=proto), sdp(NETWORK, codecs, *lines, proto=proto),
                **options)
    for sender in call.up, call.down:
        sender.change(type=kind, payload=payload, rate=rate)
    return call


def pcma_call(**options):
    return call_of(PCMA, kind=8, payload=b"\xd5" * 160, rate=8000, **options)
