"""One of each message that the core's readers know, for one phone: for tests and fuzzing seeds."""

from __future__ import annotations

import struct
from typing import NamedTuple

from . import core_protocols as wire
from . import core_radio as radio
from .core import GATEWAY, MME, SIGNALLING, SUCCESS, Phone
from .core_protocols import CX, GX, RX, avp
from .core_radio import ANSWER, REFUSAL, REQUEST, Fields, Part, Qos

VOICE = Qos(1, 41000, 49500)
VIDEO = Qos(2, 640000, 640000)


class Sample(NamedTuple):
    """`outbound` is from the client, or from the core to a base station."""

    outbound: bool
    data: bytes


def diameter(phone: Phone) -> list[Sample]:
    identity = avp(1, f"00101{phone.number:010}@ims.example.com") + avp(601, "tel:+12025550199")
    vector = avp(612, avp(625, b"C" * 16) + avp(626, b"I" * 16))
    address = wire.framed(phone.media.address)
    report = avp(1018, avp(1005, "voice") + avp(1019, 1) + avp(1031, 10))
    imsi = avp(443, avp(450, 1) + avp(444, f"00101{phone.number:010}"))
    exchanges = [
        (CX, 300, identity, wire.experimental_result(2001)),
        (CX, 303, identity, SUCCESS + vector),
        (CX, 301, identity, wire.result(5012)),
        (CX, 302, avp(601, "tel:+12025550199"), wire.experimental_result(5003)),
        (CX, 304, identity + avp(615, avp(616, 0)), SUCCESS),
        (GX, 272, avp(416, 1) + imsi + address + avp(30, "ims"), SUCCESS + avp(416, 1)),
        (GX, 258, wire.rule_install(phone.media, phone.peer), SUCCESS),
        (GX, 272, avp(416, 2) + report, SUCCESS),
        (GX, 258, avp(1002, avp(1005, "voice")) + avp(1045, 1), SUCCESS),
        (RX, 265, wire.media_component(phone.media, phone.peer) + address + avp(513, 2), SUCCESS),
        (RX, 258, avp(513, 9), SUCCESS),
        (RX, 274, avp(500, 2), SUCCESS),
        (RX, 275, avp(295, 1), SUCCESS)]
    return [Sample(is_request != (command in (258, 274, 304)),
                   wire.diameter(application, command, is_request, number,
                                 avp(263, f"{application};{phone.number}") + avps))
            for number, (application, command, request, answer) in enumerate(exchanges, 1)
            for is_request, avps in ((True, request), (False, answer))]


def gtpv2(phone: Phone) -> list[Sample]:
    accepted = wire.gtp_cause(16)
    filters = wire.element(84, wire.tft(phone.media, phone.peer))
    tunnel = wire.gtp_tunnel(1, *phone.uplink(7))
    exchanges = [
        (32, wire.gtp_imsi(f"00101{phone.number:010}") + wire.element(71, wire.labels("ims"))
         + wire.gtp_tunnel(10, MME, phone.number) + wire.gtp_bearer(6, wire.gtp_qos(5)),
         accepted + wire.gtp_tunnel(11, GATEWAY, phone.number)
         + wire.gtp_address(phone.media.address) + wire.gtp_bearer(6, accepted)),
        (95, wire.gtp_bearer(0, filters + wire.gtp_qos(1, 41, 49) + tunnel)
         + wire.gtp_bearer(0, wire.gtp_qos(2, 640, 640) + wire.gtp_tunnel(1, *phone.uplink(8))),
         wire.gtp_cause(17)
         + wire.gtp_bearer(8, wire.gtp_cause(73) + wire.gtp_tunnel(1, *phone.uplink(8)))
         + wire.gtp_bearer(7, accepted + tunnel)),
        (97, wire.gtp_bearer(7, wire.gtp_qos(1, 24, 24)), wire.gtp_cause(88)),
        (34, wire.gtp_bearer(6, wire.gtp_tunnel(0, *phone.downlink())), wire.gtp_cause(64)),
        (99, wire.element(73, b"\x07", 1), accepted),
        (36, wire.element(73, b"\x06"), accepted)]
    samples = [Sample((kind < 95) != is_response,
                      wire.gtpv2(kind + is_response, phone.number, number, elements))
               for number, (kind, *messages) in enumerate(exchanges, 1)
               for is_response, elements in enumerate(messages)]
    return [*samples, Sample(True, wire.gtpv2(66, phone.number, 9, wire.gtp_bearer(7, b"")))]


def _samples(phone: Phone, steps: list[tuple[bool, int, int, Fields]]) -> list[Sample]:
    return [Sample(from_core, radio.pdu(role, code, fields if {88, 99, 100, 114} & fields.keys()
                                        else {**phone.ids, **fields}))
            for from_core, role, code, fields in steps]


def s1ap(phone: Phone) -> list[Sample]:
    def listed(cause: radio.Cause, item_id: int = 35) -> Part:
        return radio.erab_list(item_id, radio.erab(7, radio.s1ap_cause(cause)))

    def reached(item_id: int, bearer: int, preamble: str = "00") -> Part:
        return radio.erab_list(item_id,
                               radio.erab_with_tunnel(bearer, phone.downlink(bearer), preamble))

    default = radio.erab_to_set_up(6, SIGNALLING, phone.uplink(),
                                   radio.nas_default_bearer(6, phone.media.address))
    voice = radio.erab_to_set_up(7, VOICE, phone.uplink(7),
                                 radio.nas_dedicated_bearer(7, phone.media, phone.peer))
    moved = [radio.erab_in_handover(6, SIGNALLING, phone.uplink()),
             radio.erab_in_handover(7, VOICE, phone.uplink(7))]
    cause = radio.s1ap_cause
    return _samples(phone, [
        (True, REQUEST, 9, {24: radio.erab_list(52, radio.erab_in_context(5, Qos(9),
                                                                          phone.uplink(5)))}),
        (False, ANSWER, 9, {51: reached(50, 5)}),
        (True, REQUEST, 5, {16: radio.erab_list(17, default, voice)}),
        (False, ANSWER, 5, {28: reached(39, 6), 29: listed((0, 37))}),
        (True, REQUEST, 6, {30: radio.erab_list(36, radio.erab_to_modify(7, VOICE))}),
        (False, ANSWER, 6, {31: radio.erab_list(37, radio.erab(7))}),
        (False, REQUEST, 0, {1: "0000", 2: cause((0, 16))}),
        (True, REFUSAL, 0, {2: cause((0, 12))}),
        (False, REQUEST, 4, {2: cause((0, 9))}),
        (True, ANSWER, 4, {}),
        (False, REQUEST, 3, {88: phone.ids[0], 8: phone.ids[8], 22: reached(23, 7)}),
        (True, ANSWER, 3, {}),
        (True, REQUEST, 1, {1: "10000001", 2: cause((0, 17)), 53: radio.erab_list(27, *moved)}),
        (False, ANSWER, 1, {18: reached(20, 6, "000000"), 19: listed((1, 0), 21)}),
        (False, REQUEST, 2, {}),
        (False, REQUEST, 8, {110: listed((4, 2))}),
        (True, REQUEST, 7, {33: listed((2, 0))}),
        (False, ANSWER, 7, {69: radio.erab_list(15, radio.erab(7))}),
        (False, REQUEST, 18, {2: cause((0, 21))}),
        (True, REQUEST, 23, {99: radio.s1ap_id_pair(phone.number, phone.number), 2: cause((3, 4))}),
        (False, ANSWER, 23, {})])


def ngap(phone: Phone) -> list[Sample]:
    session, cause = radio.session_list, radio.ngap_cause
    flows = radio.setup_transfer(phone.uplink(), {1: SIGNALLING, 2: VOICE, 3: VIDEO})
    address = radio.nas_session_accept(5, phone.media.address)
    filters = radio.nas_session_modification(5, phone.media, phone.peer)
    reached = radio.ng_tunnel(phone.downlink())
    return _samples(phone, [
        (True, REQUEST, 14, {71: session(5, flows, b"", True)}),
        (False, ANSWER, 14, {55: session(5, ["000", cause((0, 39))])}),
        (True, REQUEST, 29, {74: session(5, flows, address, True)}),
        (False, ANSWER, 29,
         {75: session(5, radio.setup_response_transfer(phone.downlink(), [1, 2], {3: (0, 22)}))}),
        (True, REQUEST, 26, {64: session(5, radio.modify_transfer({2: VOICE, 3: VIDEO}, True),
                                         filters)}),
        (False, ANSWER, 26, {65: session(5, radio.modify_response_transfer([3], {2: (0, 36)}))}),
        (False, REQUEST, 30, {66: session(5, radio.notify_transfer(2, {3: (0, 46)}))}),
        (True, REQUEST, 26, {64: session(5, radio.flow_release_transfer({2: (2, 0)}), b"")}),
        (False, ANSWER, 26, {54: session(5, ["000", cause((4, 0))])}),
        (False, REQUEST, 12, {29: "001", 15: cause((0, 36))}),
        (True, REFUSAL, 12, {15: cause((0, 45))}),
        (False, REQUEST, 25, {100: phone.ids[10], 85: phone.ids[85],
                              76: session(5, ["0000", reached, "000000", "00", "0000001"])}),
        (True, ANSWER, 25, {77: session(5, ["0100", radio.ng_tunnel(phone.uplink())])}),
        (True, REQUEST, 13, {29: "000", 15: cause((0, 16)), 73: session(5, flows, None, True)}),
        (False, ANSWER, 13, {53: session(5, ["000000", reached, "000000", "000", "0000001"])}),
        (False, REQUEST, 11, {}),
        (False, REQUEST, 30, {67: session(5, ["00", cause((1, 0))])}),
        (True, REQUEST, 28, {79: session(5, ["00", cause((2, 0))])}),
        (False, ANSWER, 28, {70: session(5, "00")}),
        (False, REQUEST, 42, {15: cause((0, 21))}),
        (True, REQUEST, 41, {114: radio.ngap_id_pair(phone.number, phone.number),
                             15: cause((3, 4))}),
        (False, ANSWER, 41, {})])


def dns(_: Phone) -> list[Sample]:
    questions = [("ims.example.com", 35, 0, b""), ("_sip._udp.ims.example.com", 33, 3, b""),
                 ("ims.example.com", 1, 0, bytes([192, 0, 2, 1])),
                 ("9.9.1.0.5.5.5.2.0.2.1.e164.arpa", 35, 2, b"")]
    return [sample for number, (name, kind, code, record) in enumerate(questions)
            for sample in (Sample(True, wire.dns(number, name, kind)),
                           Sample(False, wire.dns(number, name, kind, code, record)))]


def seed(samples: list[Sample]) -> bytes:
    """In the form that tests/fuzz/fuzz_core.h reads."""
    return b"".join(struct.pack("!BH", outbound, len(data)) + data for outbound, data in samples)
