"""Encode messages of S1AP and NGAP in aligned PER, with their NAS."""

from __future__ import annotations

import struct
from typing import NamedTuple, Sequence, Union

from .core_protocols import filter_components, labels, packed, tft
from .messages import Endpoint

# A string is bits. Bytes start at a byte boundary.
Part = Union[str, bytes, Sequence["Part"]]
Fields = dict[int, Part]
Cause = tuple[int, int]  # the group's place in the CHOICE, and the value
REQUEST, ANSWER, REFUSAL = range(3)
CIPHERED = bytes.fromhex("27a1b2c3d4059e3779b97f4a7c15")


class Tunnel(NamedTuple):
    address: str
    teid: int


class Qos(NamedTuple):
    qci: int
    up: int = 0  # guaranteed, in bit/s
    down: int = 0


def _join(start: str, part: Part) -> str:
    if isinstance(part, str):
        return start + part
    if isinstance(part, bytes):
        bits = _bits(int.from_bytes(part, "big"), 8 * len(part)) if part else ""
        return start + "0" * (-len(start) % 8) + bits
    for inner in part:
        start = _join(start, inner)
    return start


def per(part: Part) -> bytes:
    bits = _join("", [part, b""])
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def _bits(value: int, count: int) -> str:
    return format(value, f"0{count}b")


def _large(value: int, length_bits: int) -> Part:
    size = max(1, (value.bit_length() + 7) // 8)
    return [_bits(size - 1, length_bits), value.to_bytes(size, "big")]


def _open(part: Part) -> bytes:
    data = per(part)
    return (bytes([len(data)]) if len(data) < 128 else struct.pack("!H", 0x8000 | len(data))) + data


def _field(identifier: int, value: Part) -> bytes:
    return struct.pack("!HB", identifier, 0) + _open(value)


def _container(fields: Fields) -> Part:
    return ["0", struct.pack("!H", len(fields)), [_field(*item) for item in fields.items()]]


def pdu(role: int, procedure: int, fields: Fields) -> bytes:
    return bytes([role << 5, procedure, 0]) + _open(_container(fields))


def _tunnel(tunnel: Tunnel) -> Part:
    address = packed(tunnel.address)
    return ["0", _bits(8 * len(address) - 1, 8), address, struct.pack("!I", tunnel.teid)]


def _enumerated(value: int, root: int) -> str:
    if value >= root:
        return "10" + _bits(value - root, 6)
    return "0" + _bits(value, (root - 1).bit_length())


def _rates(qos: Qos, marker: str) -> Part:
    return [[marker, _large(rate, 3)] for rate in (2 * qos.down, 2 * qos.up, qos.down, qos.up)]


def s1ap_ids(core: int, radio: int) -> Fields:
    return {0: _large(core, 2), 8: _large(radio, 2)}


def s1ap_id_pair(core: int, radio: int) -> Part:
    return ["0000", _large(core, 2), _large(radio, 2)]


def s1ap_cause(cause: Cause) -> Part:
    return _bits(cause[0], 4) + _enumerated(cause[1], (36, 2, 4, 7, 6)[cause[0]])


def erab_list(item_id: int, *items: Part) -> Part:
    return [bytes([len(items) - 1]), [_field(item_id, item) for item in items]]


def _erab_qos(qos: Qos) -> Part:
    return ["010" if qos.up else "000", bytes([qos.qci]), "00001000",
            ["00", _rates(qos, "")] if qos.up else ""]


def erab(identifier: int, rest: Part = "", preamble: str = "00") -> Part:
    return [preamble, _bits(identifier, 5), rest]


def erab_to_set_up(identifier: int, qos: Qos, tunnel: Tunnel, nas: bytes = CIPHERED) -> Part:
    return erab(identifier, [_erab_qos(qos), _tunnel(tunnel), _open(nas)])


def erab_in_context(identifier: int, qos: Qos, tunnel: Tunnel) -> Part:
    return erab(identifier, [_erab_qos(qos), _tunnel(tunnel)], "000")


def erab_in_handover(identifier: int, qos: Qos, tunnel: Tunnel) -> Part:
    return erab(identifier, [_tunnel(tunnel), _erab_qos(qos)])


def erab_to_modify(identifier: int, qos: Qos) -> Part:
    return erab(identifier, [_erab_qos(qos), _open(CIPHERED)])


def erab_with_tunnel(identifier: int, tunnel: Tunnel, preamble: str = "00") -> Part:
    return erab(identifier, _tunnel(tunnel), preamble)


def _short(data: bytes) -> bytes:
    return bytes([len(data)]) + data


def _long(data: bytes) -> bytes:
    return struct.pack("!H", len(data)) + data


def nas_default_bearer(identifier: int, ipv4: str) -> bytes:
    """Protected with the null cipher, as are those below."""
    return (CIPHERED[:6] + bytes([identifier << 4 | 2, 1, 0xC1, 1, 5]) + _short(labels("ims"))
            + _short(b"\x01" + packed(ipv4)))


def nas_dedicated_bearer(identifier: int, local: Endpoint, remote: Endpoint) -> bytes:
    return (CIPHERED[:6] + bytes([identifier << 4 | 2, 0, 0xC5, 6, 1, 1])
            + _short(tft(local, remote)))


def _nas_5gs(session: int, message: bytes) -> bytes:
    return (bytes.fromhex("7e02a1b2c3d4057e006801") + _long(bytes([0x2E, session, 0]) + message)
            + bytes([0x12, session]))


def nas_session_accept(session: int, ipv4: str) -> bytes:
    return _nas_5gs(session, bytes.fromhex("c211 0009 010006 31310101ff01 06 060001060001 2905 01")
                    + packed(ipv4))


def nas_session_modification(session: int, local: Endpoint, remote: Endpoint) -> bytes:
    rule = b"\x21\x31" + _short(filter_components(local, remote)) + b"\x01\x02"
    return _nas_5gs(session, b"\xcb\x7a" + _long(b"\x02" + _long(rule)))


def ngap_ids(core: int, radio: int) -> Fields:
    return {10: _large(core, 3), 85: _large(radio, 2)}


def ngap_id_pair(core: int, radio: int) -> Part:
    return ["0000", _large(core, 3), _large(radio, 2)]


def ngap_cause(cause: Cause) -> Part:
    return _bits(cause[0], 3) + _enumerated(cause[1], (45, 2, 4, 7, 6)[cause[0]])


def session_list(session: int, transfer: Part, nas: bytes | None = None,
                 has_slice: bool = False) -> Part:
    """`nas` is None where the item has no such member, and empty where it is left out."""
    return [b"\x00", "00" if nas is None else "010" if nas else "000", bytes([session]),
            _open(nas) if nas else "", ["010", "00000001", b"\0\0\1"] if has_slice else "",
            _open(transfer)]


def _flow_qos(qos: Qos, is_dynamic: bool) -> Part:
    five_qi: Part = ["0", bytes([qos.qci])]
    window: Part = ["0", struct.pack("!H", 2000)]
    kind: Part = (["01", "010100", "00010011", "0", b"\0\x64", "00", "00001", "00010", five_qi,
                   window] if is_dynamic else ["00", "01100", five_qi, "00010011", window])
    rates: Part = ["01100", _rates(qos, "0"), "0", "0", b"\0\x0a"]
    return ["01000" if qos.up else "00000", kind, "0000010000", rates if qos.up else ""]


def _flows(items: Sequence[Part]) -> Part:
    return [_bits(len(items) - 1, 6), items]


def _flows_with_cause(flows: dict[int, Cause]) -> Part:
    return _flows([["00", _bits(flow, 7), ngap_cause(cause)] for flow, cause in flows.items()])


def ng_tunnel(tunnel: Tunnel) -> Part:
    return ["000", _tunnel(tunnel)]


def setup_transfer(tunnel: Tunnel, flows: dict[int, Qos]) -> Part:
    items = [["010", _bits(flow, 7), _flow_qos(qos, False), _bits(4 + flow, 5)]
             for flow, qos in flows.items()]
    return _container({139: ng_tunnel(tunnel), 134: "0010", 136: _flows(items)})


def setup_response_transfer(tunnel: Tunnel, flows: Sequence[int],
                            refused: dict[int, Cause] | None = None) -> Part:
    return ["00110" if refused else "00000", "00", ng_tunnel(tunnel),
            _flows([["010", _bits(flow, 7), "01"] for flow in flows]),
            ["000100", _flows_with_cause(refused)] if refused else ""]


def modify_transfer(flows: dict[int, Qos], is_dynamic: bool = False) -> Part:
    return _container({135: _flows([["0100", _bits(flow, 7), _flow_qos(qos, is_dynamic)]
                                    for flow, qos in flows.items()])})


def flow_release_transfer(flows: dict[int, Cause]) -> Part:
    return _container({137: _flows_with_cause(flows)})


def modify_response_transfer(flows: Sequence[int] = (),
                             refused: dict[int, Cause] | None = None) -> Part:
    return [f"000{bool(flows):d}0{bool(refused):d}0",
            _flows([["00", _bits(flow, 7)] for flow in flows]) if flows else "",
            _flows_with_cause(refused) if refused else ""]


def notify_transfer(degraded: int, released: dict[int, Cause]) -> Part:
    return ["0110", _flows([["00", _bits(degraded, 7), "01"]]), _flows_with_cause(released)]
