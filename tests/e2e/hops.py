"""Writes a call as it passes proxies and back-to-back user agents, one hop at a time."""

import itertools
import re
from dataclasses import dataclass, replace

from traces import Endpoint, Message

START_US = 1_800_000_000_000_000
CALLER, CALLEE, TABLET = "10.45.0.2", "10.45.0.3", "10.45.0.4"
PCSCF, SCSCF, SERVER, GATEWAY = "192.0.2.5", "192.0.2.6", "192.0.2.20", "192.0.2.30"
ACCESS = "P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010019B01"
CODECS = {"EVS": "110 EVS/16000", "AMR-WB": "102 AMR-WB/16000", "AMR": "104 AMR/8000"}
PHRASES = {100: "Trying", 180: "Ringing", 200: "OK", 202: "Accepted"}


def offer(host=CALLER, codecs=tuple(CODECS), port=49152, more=()):
    maps = [CODECS[codec] for codec in codecs]
    numbers = " ".join(text.split()[0] for text in maps)
    return "\r\n".join(["v=0", f"o=- 1 1 IN IP4 {host}", "s=-", f"c=IN IP4 {host}", "t=0 0",
                        f"m=audio {port} RTP/AVP {numbers}",
                        *(f"a=rtpmap:{text}" for text in maps), *more, ""])


@dataclass(frozen=True)
class Hop:
    """A request on one hop."""
    source: str
    destination: str
    method: str
    uri: str
    call_id: str
    vias: tuple
    sender: str
    receiver: str
    cseq: int
    headers: tuple
    body: str


class Network:
    def __init__(self):
        self.messages = []
        self.now_us = START_US
        self.numbers = itertools.count(1)

    def wait(self, seconds):
        self.now_us += int(seconds * 1e6)

    def via(self, host):
        return f"Via: SIP/2.0/UDP {host}:5060;branch=z9hG4bK{next(self.numbers)}"

    def write(self, source, destination, start, hop, receiver, headers, body):
        self.wait(0.004)
        typed = not body or any(line.startswith("Content-Type") for line in headers)
        lines = [start, *hop.vias, f"From: {hop.sender}", f"To: {receiver}",
                 f"Call-ID: {hop.call_id}", f"CSeq: {hop.cseq} {hop.method}", *headers,
                 *([] if typed else ["Content-Type: application/sdp"]),
                 f"Content-Length: {len(body)}", "", body]
        self.messages.append(Message(self.now_us, Endpoint(source, 5060),
                                     Endpoint(destination, 5060), "\r\n".join(lines)))

    def send(self, hop):
        self.write(hop.source, hop.destination, f"{hop.method} {hop.uri} SIP/2.0", hop,
                   hop.receiver, ("Max-Forwards: 70", *hop.headers), hop.body)
        return hop

    def begin(self, source=CALLER, destination=PCSCF, method="INVITE", headers=(ACCESS,),
              body=None, user="+15550001", target="+15550002", call_id=None):
        number = next(self.numbers)
        return self.send(Hop(
            source, destination, method, f"sip:{target}@ims.example", call_id or f"call{number}",
            (self.via(source),), f"<sip:{user}@ims.example>;tag=f{number}",
            f"<sip:{target}@ims.example>", 1, (f"Contact: <sip:{user}@{source}>", *headers),
            offer(source) if body is None and method == "INVITE" else body or ""))

    def onward(self, hop, destination, add=(), drop=None, **changes):
        kept = [line for line in hop.headers
                if line != ACCESS and not (drop and re.match(drop, line))]
        return replace(hop, **{"source": hop.destination, "destination": destination,
                               "headers": (*kept, *add), **changes})

    def proxy(self, hop, destination, **changes):
        hop = self.onward(hop, destination, **changes)
        return self.send(replace(hop, vias=(self.via(hop.source), *hop.vias)))

    def b2bua(self, hop, destination, **changes):
        hop = self.onward(hop, destination, **changes)
        number = next(self.numbers)
        return self.send(replace(hop, vias=(self.via(hop.source),), call_id=f"leg{number}",
                                 sender=hop.sender.split(";")[0] + f";tag=f{number}"))

    def to_phone(self, hop, phone=CALLEE):
        return self.proxy(hop, phone, uri=f"sip:user@{phone}",
                          add=["P-Called-Party-ID: <sip:+15550002@ims.example>"])

    def respond(self, hops, status, headers=(), body=""):
        """The last hop responds first."""
        for hop in reversed(hops):
            tagged = status == 100 or "tag=" in hop.receiver
            own = [f"Contact: <sip:end@{hops[-1].destination}>"] if 100 < status < 300 else []
            self.write(hop.destination, hop.source,
                       f"SIP/2.0 {status} {PHRASES.get(status, 'No')}", hop,
                       hop.receiver + ("" if tagged else ";tag=t"), (*own, *headers), body)

    def in_dialog(self, hop, method, cseq, back=False, headers=(), body=""):
        """A request in the dialog of that hop; `back` is from its callee."""
        ends = [(hop.source, hop.sender), (hop.destination, hop.receiver + ";tag=t")]
        (source, sender), (destination, receiver) = reversed(ends) if back else ends
        return self.send(Hop(source, destination, method, f"sip:end@{destination}", hop.call_id,
                             (self.via(source),), sender, receiver, cseq, tuple(headers), body))

    def answer(self, hops):
        self.respond(hops, 180)
        self.wait(2)
        self.respond(hops, 200, body=offer(hops[-1].destination, ["AMR"], 30000))
        for hop in hops:
            self.in_dialog(hop, "ACK", 1)
        self.wait(5)

    def to_server(self, *add, **options):
        """A call's first three hops."""
        first = self.begin(**options)
        second = self.proxy(first, SCSCF, add=add)
        return [first, second, self.proxy(second, SERVER)]
