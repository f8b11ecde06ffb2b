"""What the core network does for a phone, as packets to merge with those of its SIP."""

from __future__ import annotations

import dataclasses
import struct
from typing import Iterator

from . import core_protocols as wire
from . import core_radio as radio
from .core_protocols import CX, GX, RX, avp
from .core_radio import ANSWER, REQUEST, Cause, Fields, Qos, Tunnel
from .messages import Endpoint, Message
from .packets import Packet, Packetizer
from .wrappings import ipv4, udp

CSCF, HSS, PCRF, MME, PGW, RESOLVER = (f"198.51.100.{host}" for host in range(1, 7))
GATEWAY, STATION, OTHER_STATION = "203.0.113.2", "203.0.113.1", "203.0.113.3"
VOICE, SIGNALLING = Qos(1, 41000, 41000), Qos(5)
SUCCESS = wire.result(2001)
MS = 1000
_ETHERNET = bytes.fromhex("00005e005302 00005e005301 0800")
_SCTP = 132


@dataclasses.dataclass(frozen=True)
class Phone:
    """`number` makes its sessions, tunnels and contexts differ from those of other phones."""

    number: int
    media: Endpoint  # its own address and audio port
    peer: Endpoint
    is_5g: bool = False
    station: str = STATION

    def uplink(self, bearer: int = 6) -> Tunnel:
        return Tunnel(GATEWAY, self.number << 4 | bearer)

    def downlink(self, bearer: int = 6) -> Tunnel:
        return Tunnel(self.station, 1 << 31 | self.number << 4 | bearer)

    @property
    def ids(self) -> Fields:
        return (radio.ngap_ids if self.is_5g else radio.s1ap_ids)(self.number, self.number % 2**24)


class Core:
    """Keeps the counters of one capture. Each method returns the packets of a few messages."""

    def __init__(self, packetizer: Packetizer | None = None, sctp_only: bool = False) -> None:
        """TCP is numbered as it is made, so calls that are merged later need `sctp_only`."""
        self.sctp_only = sctp_only
        self.packetizer = packetizer or Packetizer()
        self._number = 0

    def _next(self) -> int:
        self._number += 1
        return self._number % 2**24

    def sctp(self, time_us: int, source: Endpoint, destination: Endpoint, protocol: int,
             data: bytes) -> list[Packet]:
        self._number += 1
        chunk = struct.pack("!HHIIBBHIHHI", source.port, destination.port, 1, 0, 0, 3,
                            16 + len(data), self._number, 0, 0, protocol)
        return [Packet(time_us, _ETHERNET + ipv4(_SCTP, chunk + data + bytes(-len(data) % 4),
                                                 source.address, destination.address))]

    def tunnelled(self, message: Message, phone: Phone) -> Iterator[Packet]:
        """SIP in the GTP-U tunnel of the phone's default bearer."""
        for packet in self.packetizer.message(message):
            inner = packet.data[len(_ETHERNET):]
            ends = [phone.downlink(), phone.uplink()]
            if wire.packed(phone.media.address) != (inner[12:16] if inner[0] >> 4 == 4
                                                    else inner[8:24]):
                ends.reverse()
            gtp = struct.pack("!BBHI", 0x30, 0xFF, len(inner), ends[1].teid) + inner
            yield Packet(packet.time_us,
                         _ETHERNET + ipv4(17, udp(2152, gtp), ends[0].address, ends[1].address))

    def diameter(self, time_us: int, application: int, command: int, session: str, request: bytes,
                 answer: bytes | None = SUCCESS) -> list[Packet]:
        """A request, and 4 ms later its answer. Gx goes over SCTP, the others over TCP."""
        client = Endpoint(PGW if application == GX else CSCF, 40000)
        server = Endpoint(HSS if application == CX else PCRF, 3868)
        ends = (server, client) if command in (258, 274, 304) else (client, server)
        number, packets = self._next(), []
        over_sctp = application == GX or self.sctp_only
        for delay, (source, destination), avps in ((0, ends, request), (4, ends[::-1], answer)):
            if avps is not None:
                data = wire.diameter(application, command, not delay, number,
                                     avp(263, session) + avps)
                time = time_us + delay * MS
                packets += (self.sctp(time, source, destination, 46, data) if over_sctp
                            else self.packetizer.stream(time, source, destination, data))
        return packets

    def gtp(self, time_us: int, phone: Phone, kind: int, request: bytes, response: bytes | None,
            delay_ms: int = 40) -> list[Packet]:
        """On S11: a request, and its response."""
        ends = (Endpoint(MME, 2123), Endpoint(GATEWAY, 2123))
        source, destination = ends if kind < 95 else ends[::-1]
        number = self._next()
        packets = self.packetizer.datagram(
            time_us, source, destination,
            wire.gtpv2(kind, 0 if kind == 32 else phone.number, number, request))
        if response is not None:
            packets += self.packetizer.datagram(
                time_us + delay_ms * MS, destination, source,
                wire.gtpv2(kind + 1, phone.number, number, response))
        return packets

    def on_radio(self, time_us: int, phone: Phone, from_core: bool, data: bytes) -> list[Packet]:
        port, protocol = (38412, 60) if phone.is_5g else (36412, 18)
        core, station = Endpoint(MME, port), Endpoint(phone.station, port)
        source, destination = (core, station) if from_core else (station, core)
        return self.sctp(time_us, source, destination, protocol, data)

    def procedure(self, time_us: int, phone: Phone, code: int, request: Fields,
                  answer: Fields) -> list[Packet]:
        """A request of the core to the base station, and 29 ms later its answer."""
        return (self.on_radio(time_us, phone, True,
                              radio.pdu(REQUEST, code, {**phone.ids, **request}))
                + self.on_radio(time_us + 29 * MS, phone, False,
                                radio.pdu(ANSWER, code, {**phone.ids, **answer})))

    def lookup(self, time_us: int, name: str, kind: int, code: int | None,
               record: bytes = b"") -> list[Packet]:
        """A query of the CSCF and, unless the code is None, its response."""
        number = self._next() % 2**16
        client, server = Endpoint(CSCF, 50000), Endpoint(RESOLVER, 53)
        packets = self.packetizer.datagram(time_us, client, server, wire.dns(number, name, kind))
        if code is not None:
            packets += self.packetizer.datagram(time_us + MS, server, client,
                                                wire.dns(number, name, kind, code, record))
        return packets

    def create_session(self, time_us: int, phone: Phone) -> list[Packet]:
        request = (wire.gtp_imsi(f"00101{phone.number:010}") + wire.element(71, wire.labels("ims"))
                   + wire.gtp_tunnel(10, MME, phone.number) + wire.gtp_bearer(6, wire.gtp_qos(5)))
        response = (wire.gtp_cause(16) + wire.gtp_tunnel(11, GATEWAY, phone.number)
                    + wire.gtp_address(phone.media.address)
                    + wire.gtp_bearer(6, wire.gtp_cause(16) + wire.gtp_tunnel(1, *phone.uplink())))
        return self.gtp(time_us, phone, 32, request, response, 5)

    def connect(self, time_us: int, phone: Phone, with_voice: bool = False) -> list[Packet]:
        """The phone leaves idle mode."""
        if phone.is_5g:
            flows = {1: SIGNALLING, 2: VOICE} if with_voice else {1: SIGNALLING}
            asked = radio.session_list(5, radio.setup_transfer(phone.uplink(), flows), b"", True)
            done = radio.setup_response_transfer(phone.downlink(), list(flows))
            return self.procedure(time_us, phone, 14, {71: asked},
                                  {72: radio.session_list(5, done)})
        bearers = {6: SIGNALLING, 7: VOICE} if with_voice else {6: SIGNALLING}
        wanted = [radio.erab_in_context(n, qos, phone.uplink(n)) for n, qos in bearers.items()]
        given = [radio.erab_with_tunnel(n, phone.downlink(n)) for n in bearers]
        return self.procedure(time_us, phone, 9, {24: radio.erab_list(52, *wanted)},
                              {51: radio.erab_list(50, *given)})

    def radio_bearer(self, time_us: int, phone: Phone, refusal: Cause | None = None,
                     nas: bytes = radio.CIPHERED, qos: Qos = VOICE) -> list[Packet]:
        if phone.is_5g:
            done = (radio.modify_response_transfer(refused={2: refusal}) if refusal
                    else radio.modify_response_transfer([2]))
            return self.procedure(time_us, phone, 26,
                                  {64: radio.session_list(5, radio.modify_transfer({2: qos}), nas)},
                                  {65: radio.session_list(5, done)})
        wanted = radio.erab_list(17, radio.erab_to_set_up(7, qos, phone.uplink(7), nas))
        answer = ({29: radio.erab_list(35, radio.erab(7, radio.s1ap_cause(refusal)))} if refusal
                  else {28: radio.erab_list(39, radio.erab_with_tunnel(7, phone.downlink(7)))})
        return self.procedure(time_us, phone, 5, {16: wanted}, answer)

    def ask_for_release(self, time_us: int, phone: Phone, cause: Cause) -> list[Packet]:
        data = (radio.pdu(REQUEST, 42, {**phone.ids, 15: radio.ngap_cause(cause)}) if phone.is_5g
                else radio.pdu(REQUEST, 18, {**phone.ids, 2: radio.s1ap_cause(cause)}))
        return self.on_radio(time_us, phone, False, data)

    def authorize(self, time_us: int, phone: Phone, answer: bytes | None = SUCCESS) -> list[Packet]:
        request = wire.media_component(phone.media, phone.peer) + wire.framed(phone.media.address)
        return self.diameter(time_us, RX, 265, f"rx;{phone.number}", request, answer)

    def create_bearer(self, time_us: int, phone: Phone, cause: int | None = 16) -> list[Packet]:
        tunnel = wire.gtp_tunnel(1, *phone.uplink(7))
        wanted = wire.element(84, wire.tft(phone.media, phone.peer)) + wire.gtp_qos(1, 41, 41)
        response = cause and wire.gtp_cause(cause) + wire.gtp_bearer(7, wire.gtp_cause(cause))
        return self.gtp(time_us, phone, 95, wire.gtp_bearer(0, wanted + tunnel), response or None)

    def delete_bearer(self, time_us: int, phone: Phone) -> list[Packet]:
        return self.gtp(time_us, phone, 99, wire.element(73, b"\x07", 1), wire.gtp_cause(16), 10)

    def healthy_call(self, phone: Phone, start_us: int, end_us: int) -> list[Packet]:
        """Rx, Gx, GTP-C and S1AP or NGAP for a call with its INVITE and its BYE at these times."""
        packets = self.create_session(start_us - 900 * MS, phone)
        packets += self.connect(start_us - 800 * MS, phone)
        packets += self.authorize(start_us + 10 * MS, phone)
        packets += self.diameter(start_us + 15 * MS, GX, 258, f"gx;{phone.number}",
                                 wire.rule_install(phone.media, phone.peer))
        packets += self.create_bearer(start_us + 20 * MS, phone)
        packets += self.radio_bearer(start_us + 21 * MS, phone)
        packets += self.diameter(end_us + 5 * MS, RX, 275, f"rx;{phone.number}", avp(295, 1))
        packets += self.delete_bearer(end_us + 10 * MS, phone)
        return sorted(packets, key=lambda packet: packet.time_us)
