"""The same messages in every link type, tunnel and file format that sipverdict reads."""

from __future__ import annotations

import bz2
import gzip
import io
import ipaddress
import lzma
import struct
import tarfile
import zipfile
from typing import Callable, Iterable, Sequence

from .messages import Endpoint, Message
from .packets import Carriage, Packet, Packetizer, pcap_bytes, to_packets

Wrapping = Callable[[Sequence[Message]], bytes]
ETHERNET, RAW, EXPORTED_PDU = 1, 101, 252
_MACS = bytes.fromhex("00005e00530100005e005302")


def pcap(packets: Iterable[Packet], link_type: int = ETHERNET) -> bytes:
    file = pcap_bytes(packets)
    return file[:20] + struct.pack("<I", link_type) + file[24:]


def ipv4(protocol: int, data: bytes, source: str = "203.0.113.1",
         destination: str = "203.0.113.2", identifier: int = 1, place: int = 0) -> bytes:
    return (struct.pack("!BBHHHBBH", 0x45, 0, 20 + len(data), identifier, place, 64, protocol, 0)
            + _packed(source) + _packed(destination) + data)


def udp(port: int, data: bytes) -> bytes:
    return struct.pack("!HHHH", port, port, 8 + len(data), 0) + data


def _packed(address: str) -> bytes:
    return ipaddress.ip_address(address).packed


def _type_of(ip: bytes) -> bytes:
    return b"\x08\x00" if ip[0] >> 4 == 4 else b"\x86\xdd"


def _ethernet(ip: bytes) -> bytes:
    return _MACS + _type_of(ip) + ip


def _ppp(ip: bytes) -> bytes:
    return (b"\0\x21" if ip[0] >> 4 == 4 else b"\0\x57") + ip


def _offloaded(ip: bytes) -> bytes:
    at = 2 if ip[0] >> 4 == 4 else 4
    return ip[:at] + b"\0\0" + ip[at + 2:]


def _snap(ip: bytes) -> bytes:
    return bytes.fromhex("aaaa03 000000") + _type_of(ip) + ip


def _gtp_5g(ip: bytes) -> bytes:
    # A PDCP number, which has to be skipped, and nothing that tells the direction.
    return struct.pack("!BBHIHBB4B", 0x36, 255, len(ip) + 8, 1, 7, 0, 0xC0, 1, 0, 9, 0) + ip


def _around_ip(link_type: int, wrap: Callable[[bytes], bytes]) -> Wrapping:
    return lambda messages: pcap(
        (Packet(time, wrap(frame[14:])) for time, frame in to_packets(messages)), link_type)


def _in_gre(header: str, wrap: Callable[[bytes], bytes] = _ethernet) -> Wrapping:
    return _around_ip(RAW, lambda ip: ipv4(47, bytes.fromhex(header) + wrap(ip)))


def _in_udp(port: int, header: str, wrap: Callable[[bytes], bytes] = _ethernet) -> Wrapping:
    return _around_ip(RAW, lambda ip: ipv4(17, udp(port, bytes.fromhex(header) + wrap(ip))))


def _bare_pseudowire(first_byte: str) -> Wrapping:
    """The first byte of the inner frame may resemble a control word or IP."""
    header = _MACS + bytes.fromhex("8847 00020140" + first_byte)
    return _around_ip(ETHERNET, lambda ip: header + _ethernet(ip)[1:])


def _carried(carriage: Carriage) -> Wrapping:
    return lambda messages: pcap(to_packets(messages, carriage))


def hep(message: Message) -> bytes:
    source, destination = _packed(message.source.address), _packed(message.destination.address)
    first = 3 if len(source) == 4 else 5
    seconds, microseconds = divmod(message.time_us, 1_000_000)
    values = {1: b"\2" if first == 3 else b"\x0a", 2: b"\x11", first: source,
              first + 1: destination, 7: struct.pack("!H", message.source.port),
              8: struct.pack("!H", message.destination.port), 9: struct.pack("!I", seconds),
              10: struct.pack("!I", microseconds), 11: b"\1", 15: message.text.encode()}
    chunks = b"".join(struct.pack("!HHH", 0, kind, 6 + len(value)) + value
                      for kind, value in values.items())
    return b"HEP3" + struct.pack("!H", 6 + len(chunks)) + chunks


def _hep_over_tcp(messages: Sequence[Message]) -> bytes:
    packetizer = Packetizer(Carriage(segment=700))
    ends = Endpoint("203.0.113.1", 40000), Endpoint("203.0.113.2", 9060)
    return pcap(packet for message in messages
                for packet in packetizer.stream(message.time_us, *ends, hep(message)))


def _exported(message: Message, dissector: bytes, port_type: int, text: bytes,
              frame: int = 0) -> Packet:
    source, destination = _packed(message.source.address), _packed(message.destination.address)
    first = 20 if len(source) == 4 else 22
    tags = {12: dissector, first: source, first + 1: destination, 24: struct.pack("!I", port_type),
            25: struct.pack("!I", message.source.port),
            26: struct.pack("!I", message.destination.port), 30: struct.pack("!I", frame), 0: b""}
    header = b"".join(struct.pack("!HH", tag, len(value)) + value for tag, value in tags.items())
    return Packet(message.time_us, header + text)


def _exported_tls(messages: Sequence[Message]) -> bytes:
    """As tshark writes a message of two TLS records: its start, and then all of it twice."""
    return pcap((_exported(message, name, 2, message.text.encode()[:size], 2 * at + bool(not size))
                 for at, message in enumerate(messages, 1)
                 for name, size in ((b"sip.tcp\0", 200), (b"sip.tcp\0", None), (b"sip\0", None))),
                EXPORTED_PDU)


def sctp_data(ports: tuple[int, int], sequence: int, flags: int, data: bytes) -> bytes:
    return (struct.pack("!HHIIBBHIHHI", *ports, 1, 0, 0, flags, 16 + len(data), sequence, 0, 0, 0)
            + data + bytes(-len(data) % 4))


def _sctp_i_data(ports: tuple[int, int], sequence: int, flags: int, data: bytes, message: int,
                 part: int) -> bytes:
    return (struct.pack("!HHIIBBHIHHII", *ports, 1, 0, 64, flags, 20 + len(data), sequence, 0, 0,
                        message, part) + data + bytes(-len(data) % 4))


def _sctp(messages: Sequence[Message], interleaved: bool = False) -> bytes:
    packets: list[Packet] = []
    for number, message in enumerate(messages):
        text, ports = message.text.encode(), (message.source.port, message.destination.port)
        for at in range(0, len(text), 1000):
            flags = (at == 0) << 1 | (at + 1000 >= len(text))
            data = text[at:at + 1000]
            chunk = (_sctp_i_data(ports, 3 * len(packets), flags, data, number, at // 1000)
                     if interleaved else sctp_data(ports, len(packets), flags, data))
            addresses = _packed(message.source.address) + _packed(message.destination.address)
            packets.append(Packet(message.time_us, (
                ipv4(132, chunk, message.source.address, message.destination.address)
                if len(addresses) == 8 else
                struct.pack("!IHBB", 6 << 28, len(chunk), 132, 64) + addresses + chunk)))
    return pcap(packets, RAW)


def _websocket(messages: Sequence[Message]) -> bytes:
    packetizer = Packetizer(Carriage(segment=900))
    packets = []
    for message in messages:
        text, mask = message.text.encode(), b"\x11\x22\x33\x44"
        frame = (struct.pack("!BBH", 0x81, 0xFE, len(text)) + mask
                 + bytes(byte ^ mask[at % 4] for at, byte in enumerate(text)))
        packets += packetizer.stream(message.time_us, message.source, message.destination, frame)
    return pcap(packets)


def block(kind: int, body: bytes, order: str = "<") -> bytes:
    body += bytes(-len(body) % 4)
    length = struct.pack(order + "I", 12 + len(body))
    return struct.pack(order + "I", kind) + length + body + length


def section(order: str = "<") -> bytes:
    return block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1), order)


def interface(link_type: int, order: str = "<", options: bytes = b"") -> bytes:
    return block(1, struct.pack(order + "HHI", link_type, 0, 0) + options, order)


def packet_block(number: int, ticks: int, data: bytes, order: str = "<") -> bytes:
    header = struct.pack(order + "5I", number, *divmod(ticks, 2**32), len(data), len(data))
    return block(6, header + data, order)


def _pcapng(messages: Sequence[Message]) -> bytes:
    """Two sections of different byte order, two link types, and blocks that are no packets."""
    packets = list(to_packets(messages))
    file = b""
    for order, part in (("<", packets[:3]), (">", packets[3:])):
        nanoseconds = struct.pack(order + "HHB3xI", 9, 1, 9, 0)
        file += section(order) + interface(ETHERNET, order) + interface(RAW, order, nanoseconds)
        file += block(0xBAD, struct.pack(order + "I", 32473) + b"note", order)
        file += block(4, bytes(4), order)
        for number, (time, frame) in enumerate(part):
            file += (packet_block(1, time * 1000, frame[14:], order) if number % 2 else
                     packet_block(0, time, frame, order))
    return file


def zipped(members: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def tarred(members: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, content in members.items():
            header = tarfile.TarInfo(name)
            header.size = len(content)
            archive.addfile(header, io.BytesIO(content))
    return file.getvalue()


_plain = _carried(Carriage())

CARRIAGES: dict[str, Wrapping] = {
    "qinq": _around_ip(ETHERNET, lambda ip: _MACS + bytes.fromhex("88a80001 81000002")
                       + _type_of(ip) + ip + bytes(4)),
    "mpls": _around_ip(ETHERNET, lambda ip: _MACS + bytes.fromhex("8847 00010040 00020140") + ip),
    "pseudowire": _around_ip(ETHERNET, lambda ip: _MACS + bytes.fromhex("8847 00020140 00000000")
                             + _ethernet(ip)),
    "pseudowire-bare-00": _bare_pseudowire("00"),
    "pseudowire-bare-44": _bare_pseudowire("44"),
    "pseudowire-bare-60": _bare_pseudowire("60"),
    "snap": _around_ip(ETHERNET, lambda ip: _MACS + (
        struct.pack("!H", len(ip) + 8) if len(ip) <= 1492 else b"\x88\x70") + _snap(ip)),
    "atm-llc": _around_ip(100, _snap),
    "cisco-in-ppp": _around_ip(50, lambda ip: b"\x0f\0" + _type_of(ip) + ip),
    "pppoe": _around_ip(ETHERNET, lambda ip: _MACS + bytes.fromhex("8864 11000001")
                        + struct.pack("!H", len(ip) + 2) + _ppp(ip)),
    "ppp": _around_ip(9, lambda ip: b"\xff\x03" + _ppp(ip)),
    "null": _around_ip(0, lambda ip: struct.pack("<I", 2 if ip[0] >> 4 == 4 else 30) + ip),
    "loop": _around_ip(108, lambda ip: struct.pack("!I", 2 if ip[0] >> 4 == 4 else 24) + ip),
    "raw": _around_ip(RAW, lambda ip: ip),
    "cooked": _around_ip(113, lambda ip: bytes.fromhex("0000 0207") + bytes(10)
                         + _type_of(ip) + ip),
    "cooked-2": _around_ip(276, lambda ip: _type_of(ip) + bytes(18) + ip),
    "nflog": _around_ip(239, lambda ip: struct.pack(
        "<4BHHIHH", 2 if ip[0] >> 4 == 4 else 10, 0, 0, 0, 5, 10, 0, len(ip) + 4, 9)
        + ip + bytes(-len(ip) % 4)),
    "pktap": _around_ip(258, lambda ip: struct.pack("<3I96x", 108, 1, 1) + _ethernet(ip)),
    "offloaded": _around_ip(ETHERNET, lambda ip: _ethernet(_offloaded(ip))),
    "ip-in-ip": _around_ip(RAW, lambda ip: ipv4(4 if ip[0] >> 4 == 4 else 41, ip)),
    "gre": _in_gre("b000 6558 00000000 00000001 00000002"),
    "erspan-1": _in_gre("0000 88be"),
    "erspan-2": _in_gre("1000 88be 00000001 10000001 00000000"),
    "erspan-3": _in_gre("1000 22eb 00000001 20000001 00000000 00000000"),
    "erspan-3-platform": _in_gre("1000 22eb 00000001 20000001 00000000 00000001 0c000000 00000000"),
    "vxlan": _in_udp(4789, "08000000 00000100"),
    "vxlan-policy": _in_udp(8472, "88480123 00000100"),
    "vxlan-gpe": _in_udp(4790, "0c000003 00000100"),
    "vxlan-gpe-ip": _in_udp(4790, "0c0000",
                            lambda ip: bytes([1 + (ip[0] >> 4 == 6), 0, 0, 1, 0]) + ip),
    "l2tp": _in_udp(1701, "0002 0001 0002 ff03", _ppp),
    "l2tp-options": _in_udp(1701, "4a02", lambda ip: struct.pack(
        "!6H2x", len(ip) + 18, 1, 2, 3, 4, 2) + _ppp(ip)),
    "l2tp-3": _in_udp(1701, "00030000 00000001 c001c0de 40000001"),
    "l2tp-3-over-ip": _around_ip(RAW, lambda ip: ipv4(115, b"\0\0\0\1" + _ethernet(ip))),
    "gtp-ethernet": _in_udp(2152, "30ff", lambda ip: struct.pack("!HI", len(ip) + 14, 1)
                            + _ethernet(ip)),
    "geneve": _in_udp(6081, "01006558 00000100 01020300"),
    "tzsp": _in_udp(37008, "01000001 00 01"),
    "gtp-extension": _in_udp(2152, "", _gtp_5g),
    "modem-export": _in_udp(47290, "", lambda ip: ip),
    "fragments": _carried(Carriage(fragment=512)),
    "esp-gtp-fragments": _carried(Carriage(segment=600, fragment=400, esp=True, gtpu=True)),
    "hep": lambda messages: pcap(
        (Packet(each.time_us, ipv4(17, udp(9060, hep(each)))) for each in messages), RAW),
    "hep-tcp": _hep_over_tcp,
    "exported": lambda messages: pcap(
        (_exported(each, b"sip\0", 3, each.text.encode()) for each in messages), EXPORTED_PDU),
    "exported-tls": _exported_tls,
    "sctp": _sctp,
    "sctp-i-data": lambda messages: _sctp(messages, interleaved=True),
    "websocket": _websocket,
}

FILES: dict[str, Wrapping] = {
    "pcapng": _pcapng,
    "gzip": lambda messages: gzip.compress(_pcapng(messages), mtime=0),
    "bzip2": lambda messages: bz2.compress(_plain(messages)),
    "xz": lambda messages: lzma.compress(_plain(messages), preset=0),
    "zip": lambda messages: zipped({"call": _plain(messages), "notes": b"It rang.\n"}),
    "tar": lambda messages: tarred({"./call": _plain(messages), "empty": b""}),
    "nested": lambda messages: zipped({"traces": gzip.compress(
        tarred({"call": bz2.compress(_plain(messages))}), mtime=0)}),
}
