"""Models of phone, each of which spells the example calls in its own legal way."""

from __future__ import annotations

import random
import re
import zlib

from .messages import CRLF, Message

_OPTIONAL_HEADERS = (
    "Accept-Language: en", "Accept-Encoding: identity", "Allow-Events: conference, dialog",
    "Organization: Example", "Priority: normal", "Request-Disposition: no-fork",
    "Recv-Info: g.3gpp.state-and-event", "P-Vendor-Stack: ims/4", "X-Modem-Build: 2211",
    "Content-Language: en")
_OPTIONAL_CODECS = ("8 PCMA/8000", "0 PCMU/8000", "9 G722/8000", "18 G729/8000", "3 GSM/8000")
_DYNAMIC_PAYLOADS = range(96, 128)
_PAYLOAD = re.compile(r"^(a=(?:rtpmap|fmtp|rtcp-fb|imageattr):)(\d+)", re.MULTILINE)
_FORMATS = re.compile(r"^(m=\S+ \S+ \S+ )([\d ]+)", re.MULTILINE)


class Phone:
    """One model: its header order, optional headers, payload numbers, codecs and bandwidths."""

    def __init__(self, model: int) -> None:
        dice = random.Random(model)
        self.model = model
        self.headers = dice.sample(_OPTIONAL_HEADERS, dice.randrange(4))
        self.codecs = dice.sample(_OPTIONAL_CODECS, dice.randrange(3))
        self.payloads = dict(zip(_DYNAMIC_PAYLOADS, dice.sample(_DYNAMIC_PAYLOADS, 32)))
        self.bandwidths = {"AS": dice.randrange(40), "RS": dice.randrange(400),
                           "RR": dice.randrange(500)}

    def payload(self, number: int) -> int:
        return self.payloads.get(number, number)

    def _rank(self, line: str) -> int:
        return zlib.crc32(f"{line.partition(':')[0]} {self.model}".encode()) * 40_503 % 65_521

    def _head(self, head: str) -> str:
        start, *lines = head.replace("Phone1-", f"Phone{self.model + 1}-").split(CRLF)
        return CRLF.join([start, *sorted(lines + self.headers, key=self._rank)])

    def _renumbered(self, body: str) -> str:
        body = _PAYLOAD.sub(lambda line: f"{line[1]}{self.payload(int(line[2]))}", body)
        return _FORMATS.sub(lambda line: line[1] + " ".join(
            str(self.payload(int(number))) for number in line[2].split()), body)

    def _with_codecs(self, offer: str) -> str:
        for codec in self.codecs:
            offer = re.sub(r"(m=audio [^\r]*)", rf"\1 {codec.split()[0]}", offer)
            offer = offer.replace("a=ptime", f"a=rtpmap:{codec}{CRLF}a=ptime", 1)
        return offer

    def _with_bandwidths(self, body: str) -> str:
        """The tables want an answer to repeat the offer's RTCP bandwidths, so both sides move."""
        return re.sub(r"b=(AS|RS|RR):([1-9]\d*)",
                      lambda line: f"b={line[1]}:{int(line[2]) + self.bandwidths[line[1]]}", body)

    def spell(self, message: Message, from_phone: bool) -> Message:
        """The network's messages change too, since both sides must agree on the SDP."""
        body = self._with_bandwidths(self._renumbered(message.body))
        if from_phone and message.start_line.startswith("INVITE"):
            body = self._with_codecs(body)
        return message.with_parts(self._head(message.head) if from_phone else message.head, body)
