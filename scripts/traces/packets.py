"""Put messages into Ethernet frames: UDP or TCP, IPv4 or IPv6, null ESP, fragments, GTP-U."""

from __future__ import annotations

import dataclasses
import socket
import struct
from pathlib import Path
from typing import Callable, Iterable, Iterator, NamedTuple

from .messages import Endpoint, Message

_TCP, _UDP, _IPV6_FRAGMENT, _ESP = 6, 17, 44, 50
_SYN, _ACK, _PUSH_ACK = 0x02, 0x10, 0x18
_GTP_U_PORT = 2152
_TUNNEL_ENDS = ("203.0.113.1", "203.0.113.2")
_ICV = bytes(range(0xA0, 0xAC))  # as long as HMAC-SHA-1-96; there is no key to check it with
_PCAP_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, 1)


class Packet(NamedTuple):
    time_us: int
    data: bytes


@dataclasses.dataclass(frozen=True)
class Carriage:
    """How messages travel. A size may be a function, which is asked again for each piece."""

    segment: int | Callable[[], int] = 65000  # most bytes in a TCP segment
    fragment: int | Callable[[], int] = 65528  # most bytes in an IP fragment, a multiple of 8
    esp: bool = False  # transport mode with null encryption
    gtpu: bool = False


def _pieces(data: bytes, size: int | Callable[[], int]) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset < len(data):
        length = size() if callable(size) else size
        yield offset, data[offset:offset + length]
        offset += length


def _packed(address: str) -> bytes:
    return socket.inet_pton(socket.AF_INET6 if ":" in address else socket.AF_INET, address)


def _with_checksum(data: bytes, position: int, pseudo_header: bytes = b"") -> bytes:
    # The one's complement sum of 16-bit words is the remainder of the whole number by 0xFFFF.
    total = int.from_bytes(pseudo_header + data + bytes(len(data) % 2), "big") % 0xFFFF
    return data[:position] + struct.pack("!H", 0xFFFF - total) + data[position + 2:]


def _pseudo_header(source: Endpoint, destination: Endpoint, protocol: int, length: int) -> bytes:
    return (_packed(source.address) + _packed(destination.address)
            + struct.pack("!HH", protocol, length))


def _udp(source: Endpoint, destination: Endpoint, data: bytes) -> bytes:
    datagram = struct.pack("!HHHH", source.port, destination.port, 8 + len(data), 0) + data
    return _with_checksum(datagram, 6, _pseudo_header(source, destination, _UDP, len(datagram)))


def _ip(addresses: bytes, protocol: int, data: bytes, identifier: int,
        offset: int = 0, more: bool = False) -> bytes:
    if len(addresses) == 8:
        header = struct.pack("!BBHHHBBH", 0x45, 0, 20 + len(data), identifier & 0xFFFF,
                             more << 13 | offset // 8, 64, protocol, 0)
        return _with_checksum(header + addresses, 10) + data
    if offset or more:
        data = struct.pack("!BxHI", protocol, offset | more, identifier) + data
        protocol = _IPV6_FRAGMENT
    return struct.pack("!IHBB", 6 << 28, len(data), protocol, 64) + addresses + data


def _ethernet(packet: bytes, forward: bool) -> bytes:
    near, far = bytes.fromhex("00005e005301"), bytes.fromhex("00005e005302")  # RFC 7042 2.1.2
    ether_type = b"\x08\x00" if packet[0] >> 4 == 4 else b"\x86\xdd"
    return (far + near if forward else near + far) + ether_type + packet


def _tunnelled(packet: bytes, identifier: int, forward: bool) -> bytes:
    source, destination = _TUNNEL_ENDS if forward else _TUNNEL_ENDS[::-1]
    gtp = struct.pack("!BBHI", 0x30, 0xFF, len(packet), 0x1000 + forward) + packet
    datagram = _udp(Endpoint(source, _GTP_U_PORT), Endpoint(destination, _GTP_U_PORT), gtp)
    return _ip(_packed(source) + _packed(destination), _UDP, datagram, identifier)


class Packetizer:
    """Keeps the TCP, ESP and IP counters of one capture."""

    def __init__(self, carriage: Carriage = Carriage()) -> None:
        self._carriage = carriage
        self._identifier = 0
        self._tcp_sequence: dict[tuple[Endpoint, Endpoint], int] = {}
        self._esp_sequence: dict[tuple[Endpoint, Endpoint], int] = {}

    def message(self, message: Message) -> list[Packet]:
        carry = self.stream if message.transport == "TCP" else self.datagram
        return carry(message.time_us, message.source, message.destination, message.text.encode())

    def datagram(self, time_us: int, source: Endpoint, destination: Endpoint,
                 data: bytes) -> list[Packet]:
        return self._frames(time_us, source, destination, _UDP, _udp(source, destination, data))

    def stream(self, time_us: int, source: Endpoint, destination: Endpoint,
               data: bytes) -> list[Packet]:
        """Send bytes over TCP, after a handshake if the connection is new."""
        packets = []
        if (source, destination) not in self._tcp_sequence:
            packets += self._segment(time_us, source, destination, _SYN)
            packets += self._segment(time_us, destination, source, _SYN | _ACK)
            packets += self._segment(time_us, source, destination, _ACK)
        for _, piece in _pieces(data, self._carriage.segment):
            packets += self._segment(time_us, source, destination, _PUSH_ACK, piece)
        return packets

    def _segment(self, time_us: int, source: Endpoint, destination: Endpoint, flags: int,
                 data: bytes = b"") -> list[Packet]:
        sequence = self._tcp_sequence.get((source, destination), source.port * 1000)
        following = sequence + len(data) + bool(flags & _SYN)
        self._tcp_sequence[source, destination] = following % 2**32
        segment = struct.pack("!HHIIBBHHH", source.port, destination.port, sequence,
                              self._tcp_sequence.get((destination, source), 0), 5 << 4, flags,
                              0xFFFF, 0, 0) + data
        pseudo_header = _pseudo_header(source, destination, _TCP, len(segment))
        return self._frames(time_us, source, destination, _TCP,
                            _with_checksum(segment, 16, pseudo_header))

    def _protected(self, source: Endpoint, destination: Endpoint, protocol: int,
                   data: bytes) -> bytes:
        sequence = self._esp_sequence.get((source, destination), 0) + 1
        self._esp_sequence[source, destination] = sequence
        padding = bytes(range(1, 1 + -(len(data) + 2) % 4))
        spi = 1_000_000 + destination.port  # as the examples' Security headers announce it
        return (struct.pack("!II", spi, sequence) + data + padding
                + bytes([len(padding), protocol]) + _ICV)

    def _frames(self, time_us: int, source: Endpoint, destination: Endpoint, protocol: int,
                data: bytes) -> list[Packet]:
        if self._carriage.esp:
            protocol, data = _ESP, self._protected(source, destination, protocol, data)
        self._identifier += 1
        addresses = _packed(source.address) + _packed(destination.address)
        forward = source < destination
        packets = []
        for offset, piece in _pieces(data, self._carriage.fragment):
            more = offset + len(piece) < len(data)
            packet = _ip(addresses, protocol, piece, self._identifier, offset, more)
            if self._carriage.gtpu:
                packet = _tunnelled(packet, self._identifier + offset, forward)
            packets.append(Packet(time_us, _ethernet(packet, forward)))
        return packets


def to_packets(messages: Iterable[Message], carriage: Carriage = Carriage()) -> Iterator[Packet]:
    packetizer = Packetizer(carriage)
    for message in messages:
        yield from packetizer.message(message)


def _record(packet: Packet) -> bytes:
    length = len(packet.data)
    return struct.pack("<IIII", *divmod(packet.time_us, 1_000_000), length, length) + packet.data


def pcap_bytes(packets: Iterable[Packet]) -> bytes:
    return _PCAP_HEADER + b"".join(map(_record, packets))


def write_pcap(path: Path, packets: Iterable[Packet]) -> Path:
    """Write packet by packet, so that a capture of any size fits in memory."""
    with path.open("wb") as output:
        output.write(_PCAP_HEADER)
        output.writelines(map(_record, packets))
    return path
