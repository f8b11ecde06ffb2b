"""Encode messages of Diameter, GTPv2-C and DNS, and the packet filters that they carry."""

from __future__ import annotations

import ipaddress
import struct

from .messages import Endpoint

CX, RX, GX = 16777216, 16777236, 16777238
_3GPP = 10415


def packed(address: str) -> bytes:
    return ipaddress.ip_address(address).packed


def avp(code: int, value: int | str | bytes) -> bytes:
    """Codes from 500 on are 3GPP's."""
    data = (struct.pack("!I", value) if isinstance(value, int)
            else value.encode() if isinstance(value, str) else value)
    vendor = struct.pack("!I", _3GPP) if code >= 500 else b""
    flags = 0xC0 if vendor else 0x40
    return (struct.pack("!II", code, flags << 24 | 8 + len(vendor) + len(data)) + vendor + data
            + bytes(-len(data) % 4))


def diameter(application: int, command: int, is_request: bool, number: int, avps: bytes) -> bytes:
    flags = 0xC0 if is_request else 0x40
    return struct.pack("!5I", 1 << 24 | 20 + len(avps), flags << 24 | command, application, number,
                       number) + avps


def result(code: int) -> bytes:
    return avp(268, code)


def experimental_result(code: int) -> bytes:
    return avp(297, avp(266, _3GPP) + avp(298, code))


def framed(address: str) -> bytes:
    return avp(97, b"\x00\x80" + packed(address)) if ":" in address else avp(8, packed(address))


def _flow(to: Endpoint, source: Endpoint) -> bytes:
    return avp(507, f"permit out 17 from {source.address} {source.port} to {to.address} {to.port}")


def media_component(local: Endpoint, remote: Endpoint) -> bytes:
    return avp(517, avp(518, 1) + avp(519, avp(509, 1) + _flow(local, remote)) + avp(520, 0))


def rule_install(local: Endpoint, remote: Endpoint, rate: int = 41000) -> bytes:
    qos = avp(1016, avp(1028, 1) + avp(1026, rate) + avp(1025, rate))
    return avp(1001, avp(1003, avp(1005, "voice") + avp(1058, _flow(local, remote)) + qos))


def filter_components(local: Endpoint, remote: Endpoint) -> bytes:
    """An empty local address is left out, as most networks do."""
    def host(address: str, ipv4_type: int, ipv6_type: int) -> bytes:
        if ":" in address:
            return bytes([ipv6_type]) + packed(address) + b"\x80"
        return bytes([ipv4_type]) + packed(address) + b"\xff" * 4 if address else b""
    return (host(remote.address, 16, 33) + host(local.address, 17, 35)
            + struct.pack("!BBBHBH", 48, 17, 64, local.port, 80, remote.port))


def tft(local: Endpoint, remote: Endpoint) -> bytes:
    components = filter_components(local, remote)
    return bytes([0x21, 0x30, 1, len(components)]) + components


def element(kind: int, data: bytes, instance: int = 0) -> bytes:
    return struct.pack("!BHB", kind, len(data), instance) + data


def gtpv2(kind: int, teid: int, number: int, elements: bytes) -> bytes:
    return struct.pack("!BBHII", 0x48, kind, 8 + len(elements), teid, number << 8) + elements


def gtp_cause(code: int) -> bytes:
    return element(2, bytes([code, 0]))


def gtp_imsi(imsi: str) -> bytes:
    digits = imsi + "f" * (len(imsi) % 2)
    return element(1, bytes.fromhex(digits[::-1])[::-1])


def gtp_address(address: str) -> bytes:
    return element(79, (b"\x02\x40" if ":" in address else b"\x01") + packed(address))


def gtp_tunnel(interface: int, address: str, teid: int, instance: int = 0) -> bytes:
    family = 0x40 if ":" in address else 0x80
    return element(87, struct.pack("!BI", family | interface, teid) + packed(address), instance)


def gtp_qos(qci: int, up: int = 0, down: int = 0) -> bytes:
    """The guaranteed rates are in kbit/s; the maximum ones are twice as high."""
    rates = b"".join(rate.to_bytes(5, "big") for rate in (2 * up, 2 * down, up, down))
    return element(80, bytes([0x08, qci]) + rates)


def gtp_bearer(identifier: int, elements: bytes) -> bytes:
    return element(93, element(73, bytes([identifier])) + elements)


def labels(name: str) -> bytes:
    return b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))


def dns(number: int, name: str, kind: int, code: int | None = None, record: bytes = b"") -> bytes:
    """A query, or with a code its response."""
    flags = 0x0100 if code is None else 0x8180 | code
    answer = struct.pack("!HHHIH", 0xC00C, kind, 1, 60, len(record)) + record if record else b""
    return (struct.pack("!6H", number, flags, 1, bool(record), 0, 0) + labels(name)
            + struct.pack("!BHH", 0, kind, 1) + answer)
