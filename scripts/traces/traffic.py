"""Any number of overlapping calls with distinct identities, made from the example calls."""

from __future__ import annotations

import dataclasses
import heapq
import ipaddress
import re
import struct
from pathlib import Path
from typing import Iterable, Iterator, NamedTuple

from . import core
from .hops import behind_proxy
from .messages import Endpoint, Message, read_text
from .packets import Carriage, Packet, Packetizer
from .phones import Phone

CALLS = Path(__file__).resolve().parents[2] / "testdata" / "calls"
PROCEDURES = ("A.5.1a", "A.6", "A.15.1", "A.16.2a", "C.44")
_START_US = 1_772_442_000_000_000
_UE_PORT, _UE_AUDIO_PORT = 41000, 50010
_RTP_INTERVAL_US = 20_000
_SPEECH_FRAME = bytes(range(33))  # 20 ms of EVS at 13.2 kbit/s, which every example agrees on


@dataclasses.dataclass(frozen=True)
class Traffic:
    calls: int
    first: int = 0  # the number of the first call, so that several traces hold other calls
    rate: float = 50  # new calls in a second
    faulty_every: int = 10  # of each procedure's calls; 0 for none
    models: int = 200  # of phone
    talk_seconds: int = 0  # of RTP in both directions
    endless: bool = False  # nobody hangs up
    registered: bool = False  # each UE registers first; none of these calls is faulty
    tunnelled: bool = False  # TCP in null ESP in GTP-U
    whole_network: bool = False  # with the hop behind the proxy, Rx, Gx, GTP-C, S1AP and NGAP

    def example_of(self, number: int) -> str:
        round_number, index = divmod(number, len(PROCEDURES))
        faulty = self.faulty_every and round_number % self.faulty_every == self.faulty_every - 1
        kind = "registered" if self.registered else "fail" if faulty else "pass"
        return f"{PROCEDURES[index]}-{kind}"

    def model_of(self, number: int) -> int:
        """Scattered, so that neighbouring calls differ and each model plays each procedure."""
        return (number * 2_654_435_761 >> 16) % self.models


class _Template(NamedTuple):
    """An example whose texts are format strings."""

    messages: list[Message]
    ue: str
    network: str
    speech_payload: int
    is_5g: bool


def _template(name: str, phone: Phone, traffic: Traffic) -> _Template:
    messages = read_text(CALLS / f"{name}.txt")
    from_ue = next(message for message in messages if message.source.port == _UE_PORT)
    ue, network = from_ue.source.address, from_ue.destination.address
    edited = []
    for message in messages:
        if traffic.endless and message.start_line.startswith("BYE"):
            break
        message = phone.spell(message, message.source.address == ue)
        text = message.text.replace("{", "{{").replace("}", "}}").replace(ue, "{ue}")
        text = re.sub(r"(Call-ID: |tag=|branch=z9hG4bK)", r"\1{serial:x}-", text)
        text = re.sub(r"\+12025550(?!199)\d{3}", "+999{serial:08}", text)
        text = re.sub(r"\b00101\d{10}", "00101{serial:010}", text)
        text = re.sub(r"(imei:\d{8}-)\d{6}", r"\1{unit:06}", text)
        text = text.replace("m=audio 30010", "m=audio {audio}")
        text = text.replace("m=video 30020", "m=video {video}")
        if traffic.tunnelled:
            text = text.replace("SIP/2.0/UDP", "SIP/2.0/TCP")
        edited.append(dataclasses.replace(message, text=text))
    # Each example settles on the first codec of its offer.
    payloads = re.findall(r"m=audio \S+ \S+ (\d+)", "".join(message.body for message in edited))
    return _Template(edited, ue, network, int(payloads[0]), name.startswith("A."))


def _ue_address(traffic: Traffic, template: _Template, number: int) -> str:
    first = ipaddress.ip_address("2001:db8:a::1" if ":" in template.ue else "10.0.0.1")
    # A gateway gives each UE a /64 of its own.
    return str(first + (number << 64 if traffic.whole_network and first.version == 6 else number))


def _network_audio_port(number: int) -> int:
    return 10_000 + number % 12_500 * 4


def _messages(traffic: Traffic, template: _Template, number: int,
              start_us: int) -> Iterator[Message]:
    ue, port = _ue_address(traffic, template, number), _network_audio_port(number)
    values = dict(ue=ue, serial=number, unit=number % 1_000_000, audio=port, video=port + 2)
    for model in template.messages:
        source, destination = (Endpoint(ue, end.port) if end.address == template.ue else end
                               for end in (model.source, model.destination))
        message = Message(start_us + model.time_us - template.messages[0].time_us, source,
                          destination, model.text.format_map(values))
        yield message.with_parts(message.head, message.body) if message.body else message


def _speech(packetizer: Packetizer, ends: tuple[Endpoint, Endpoint], payload: int, start_us: int,
            seconds: int) -> Iterator[Packet]:
    for index in range(seconds * 1_000_000 // _RTP_INTERVAL_US):
        for source, destination in (ends, ends[::-1]):
            header = struct.pack("!BBHII", 0x80, payload, index & 0xFFFF, index * 320,
                                 source.port)
            yield from packetizer.datagram(start_us + (index + 1) * _RTP_INTERVAL_US, source,
                                           destination, header + _SPEECH_FRAME)


def _timed(traffic: Traffic, messages: Iterator[Message]) -> Iterator[Message]:
    """The BYE comes as the speech ends, or the audio would have stopped."""
    shift_us, talk_end_us = 0, None
    for message in messages:
        if talk_end_us:
            shift_us, talk_end_us = talk_end_us + _RTP_INTERVAL_US - message.time_us, None
        if shift_us:
            message = dataclasses.replace(message, time_us=message.time_us + shift_us)
        yield message
        if traffic.talk_seconds and message.start_line.startswith("ACK"):
            talk_end_us = message.time_us + traffic.talk_seconds * 1_000_000


def _call(traffic: Traffic, template: _Template, number: int, start_us: int,
          packetizer: Packetizer, network: core.Core) -> Iterator[Packet]:
    ends = (Endpoint(_ue_address(traffic, template, number), _UE_AUDIO_PORT),
            Endpoint(template.network, _network_audio_port(number)))

    def on_access(messages: Iterable[Message]) -> Iterator[Packet]:
        for message in messages:
            yield from packetizer.message(message)
            if traffic.talk_seconds and message.start_line.startswith("ACK"):
                yield from _speech(packetizer, ends, template.speech_payload, message.time_us,
                                   traffic.talk_seconds)

    messages = _timed(traffic, _messages(traffic, template, number, start_us))
    if not traffic.whole_network:
        return on_access(messages)
    own = list(messages)
    next_node = "2001:db8:c::6" if ":" in template.network else "198.51.100.16"
    further = (packet for message in own
               for packet in packetizer.message(behind_proxy(message, ends[0].address, next_node)))
    phone = core.Phone(number + 1, *ends, is_5g=template.is_5g)
    events = network.healthy_call(phone, start_us, own[-1].time_us)
    return iter(heapq.merge(on_access(own), further, events, key=lambda packet: packet.time_us))


def _call_starts(traffic: Traffic) -> Iterator[tuple[int, int, _Template]]:
    templates: dict[tuple[str, int], _Template] = {}
    for number in range(traffic.first, traffic.first + traffic.calls):
        key = name, model = traffic.example_of(number), traffic.model_of(number)
        if key not in templates:
            templates[key] = _template(name, Phone(model), traffic)
        yield number, _START_US + round(number * 1_000_000 / traffic.rate), templates[key]


def traffic_messages(traffic: Traffic) -> Iterable[Message]:
    """The SIP of the UEs' hops in order of time, for a text log."""
    return heapq.merge(*(_timed(traffic, _messages(traffic, template, number, start_us))
                         for number, start_us, template in _call_starts(traffic)),
                       key=lambda message: message.time_us)


def traffic_packets(traffic: Traffic) -> Iterator[Packet]:
    """The packets in order of time. The same Traffic always gives the same bytes."""
    carriage = Carriage(segment=1300, esp=True, gtpu=True) if traffic.tunnelled else Carriage()
    network = core.Core(sctp_only=True)
    active: list[tuple[Packet, int, Iterator[Packet]]] = []

    def packets_until(time_us: float) -> Iterator[Packet]:
        while active and active[0][0].time_us < time_us:
            packet, number, rest = heapq.heappop(active)
            yield packet
            if following := next(rest, None):
                heapq.heappush(active, (following, number, rest))

    for number, start_us, template in _call_starts(traffic):
        # The core prepares for a call before its INVITE.
        yield from packets_until(start_us - (1_000_000 if traffic.whole_network else 0))
        call = _call(traffic, template, number, start_us, Packetizer(carriage), network)
        heapq.heappush(active, (next(call), number, call))
    yield from packets_until(float("inf"))
