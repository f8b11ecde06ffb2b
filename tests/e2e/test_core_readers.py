"""The core's readers find in each message what tshark finds."""

import dataclasses
import re
import subprocess
from xml.etree import ElementTree

import pytest

from core_calls import Scene, texts
from traces import Endpoint, core_protocols as wire, core_radio as radio, core_samples
from traces.core import CSCF, GATEWAY, MME, PCRF
from traces.core_protocols import CX, RX, avp

CAUSES = re.compile(r"(s1ap|ngap)\.(radioNetwork|transport|nas|protocol|misc)$|gtpv2\.cause$|"
                    r"diameter\.(.*Result-Code|.*-Cause|Rule-Failure-Code|Reason-Code)$")
CLASSES = ("s1ap.qCI", "ngap.fiveQI", "gtpv2.bearer_qos_label_qci", "diameter.QoS-Class-Identifier")
RATES = {"s1ap.e_RAB_GuaranteedBitrateUL": 1000, "ngap.guaranteedFlowBitRateUL": 1000,
         "diameter.Guaranteed-Bitrate-UL": 1000, "gtpv2.bearer_qos_gbr_up": 1}
# Where we spell out an abbreviation or mend a slip.
SPELLINGS = {"ho-": "handover", "unkown": "unknown", "DIAMETER_": "", "ERROR_": ""}


def dissect(path):
    """For each frame that is not SIP, its fields."""
    command = ["tshark", "-n", "-r", path, "-Y", "not sip", "-T", "pdml",
               "-o", "nas-eps.null_decipher:TRUE", "-o", "nas-5gs.null_decipher:TRUE"]
    output = subprocess.run(command, check=True, capture_output=True, timeout=120).stdout
    frames = {}
    for packet in ElementTree.fromstring(output):
        fields = [field.attrib for field in packet.iter() if field.get("name")]
        assert not [field for field in fields if field["name"].startswith("_ws.malformed")]
        frames[int(next(field["show"] for field in fields if field["name"] == "num"))] = fields
    return frames


def letters(text):
    return re.sub(r"[^a-z0-9]", "", text.lower())


def cause_words(field):
    words = re.fullmatch(r"[^:]*: (.*) \(\d+\)", field["showname"])[1]
    for theirs, ours in SPELLINGS.items():
        words = words.replace(theirs, ours)
    return letters(words)


def send(scene, protocol, samples):
    invite = next(message for message in scene.sip if message.text.startswith("INVITE"))
    for number, (outbound, data) in enumerate(samples):
        time = invite.time_us + 10_000 + number * 100
        port = {"diameter": 3868, "gtpv2": 2123}.get(protocol)
        if not port:
            scene.add(scene.on_radio(time, scene.phone, outbound, data))
            continue
        ends = [Endpoint(address, port)
                for address in ((MME, GATEWAY) if protocol == "gtpv2" else (CSCF, PCRF))]
        source, destination = ends if outbound else ends[::-1]
        scene.add(scene.packetizer.datagram(time, source, destination, data) if protocol == "gtpv2"
                  else scene.sctp(time, source, destination, 46, data))


def compare(entry, fields):
    text = letters(entry["text"])
    for field in fields:
        name = field["name"]
        is_bearers_success = name == "gtpv2.cause" and field["show"] == "16"
        if CAUSES.search(name) and not is_bearers_success and "cause " not in entry["text"]:
            assert cause_words(field) in text, entry
        if name in CLASSES:
            assert re.search(rf"(QCI|5QI) {field['show']}\b", entry["text"]), entry
        if name in RATES and field["show"] != "0":
            assert f", {int(field['show']) // RATES[name]} kbit/s" in entry["text"], entry
    names = " ".join(field["name"] + field.get("showname", "") for field in fields)
    name = re.sub(r"^[CRG]x |-(Request|Answer)$", "", entry["message"])
    assert letters(name) in letters(names), entry


@pytest.mark.parametrize("protocol, unlisted", [("diameter", 6), ("gtpv2", 1), ("s1ap", 0),
                                                ("ngap", 0)])
def test_each_message_reads_as_in_tshark(sipverdict, tmp_path, protocol, unlisted):
    """A call lists no UAR, MAR or SAR, and no Modify Bearer Request."""
    scene = Scene("C.44-registered", is_5g=protocol == "ngap")
    imsi = re.search(r'username="00101(\d+)', scene.sip[0].text)[1]
    scene.phone = dataclasses.replace(scene.phone, number=int(imsi))
    samples = getattr(core_samples, protocol)(scene.phone)
    send(scene, protocol, samples)
    path = scene.write(tmp_path / "samples.pcap")
    done = sipverdict.check(path)
    frames = dissect(path)
    evidence = next(result for result in done.results if result["kind"] == "call")["evidence"]
    assert done.report["inputs"][0]["core_messages"] == len(samples) == len(frames)
    assert done.report["inputs"][0]["core_passed_over"] == 0
    assert len(evidence) == len(samples) - unlisted
    for entry in evidence:
        compare(entry, frames[entry["frame"]])


def test_every_cause_has_the_words_of_tshark(sipverdict, tmp_path):
    scene = Scene()
    time = scene.at(5)
    for is_5g, counts in ((False, (44, 2, 6, 7, 6)), (True, (53, 2, 5, 7, 6))):
        phone = dataclasses.replace(scene.phone, is_5g=is_5g)
        nas = (radio.nas_session_modification(5, phone.media, phone.peer) if is_5g
               else radio.nas_dedicated_bearer(7, phone.media, phone.peer))
        scene.add(scene.radio_bearer(scene.at(1), phone, nas=nas))
        scene.add(*(scene.ask_for_release(time, phone, (group, value))
                    for group, count in enumerate(counts) for value in range(count)))
    scene.add(scene.create_bearer(scene.at(1), scene.phone))
    scene.add(*(scene.gtp(time, scene.phone, 66, wire.gtp_cause(code), None)
                for code in [*range(2, 20), *range(64, 132)]))
    answers = [wire.result(code) for code in [*range(3001, 3012), *range(5001, 5019)]]
    answers += [wire.experimental_result(code) for code in [*range(5001, 5013), *range(5061, 5069)]]
    scene.add(*(scene.diameter(time + 10_000 * number, RX, 265, f"{number}",
                               wire.framed(scene.phone.media.address), answer)
                for number, answer in enumerate(answers)))
    path = scene.write(tmp_path / "causes.pcap")
    evidence = sipverdict.check(path).results[0]["evidence"]
    frames = dissect(path)
    assert len(evidence) == 6 + 65 + 73 + 86 + 2 * len(answers)
    # Four of GTP are withdrawn, and one is not of Cx or Rx.
    assert sum("cause " in entry["text"] for entry in evidence) == 5
    for entry in evidence:
        compare(entry, frames[entry["frame"]])


def test_dns_reads_as_in_tshark(sipverdict, tmp_path):
    scene = Scene().refuse("503 Service Unavailable", 0.2)
    scene.add(scene.lookup(scene.at(0.06), "ims.example.com", 35, 0),
              scene.lookup(scene.at(0.07), "_sip._udp.IMS.example.com", 33, 3),
              scene.lookup(scene.at(0.08), "ims.example.com", 1, 2))
    path = scene.write(tmp_path / "dns.pcap")
    result = sipverdict.check(path).results[0]
    assert texts(result, failed=True) == [
        "DNS response: NAPTR ims.example.com; no record of that type",
        "DNS response: SRV _sip._udp.ims.example.com; no such name",
        "DNS response: A ims.example.com; server failure"]
    frames = dissect(path)
    for entry in result["evidence"]:
        shown = {field["name"]: field for field in frames[entry["frame"]]}
        assert shown["dns.qry.name"]["show"].lower() in entry["text"]
        assert shown["dns.qry.type"]["showname"].split()[1] in entry["text"].split()
        if int(shown.get("dns.flags.rcode", {"show": 0})["show"]):
            assert cause_words(shown["dns.flags.rcode"]) in letters(entry["text"])


def test_unknown_and_malformed_messages_are_counted(sipverdict, tmp_path):
    scene = Scene()
    time, ends = scene.at(1), (Endpoint(CSCF, 3868), Endpoint(PCRF, 3868))
    overlong = wire.diameter(CX, 300, True, 1, avp(263, "abcd").replace(b"\x0c", b"\x4c"))
    scene.add(scene.sctp(time, *ends, 46, wire.diameter(0, 280, True, 1, b"")),
              scene.sctp(time, *ends, 46, overlong),
              scene.on_radio(time, scene.phone, True, radio.pdu(0, 10, {})),
              scene.on_radio(time, scene.phone, True, radio.pdu(0, 5, scene.phone.ids)[:-1]),
              scene.gtp(time, scene.phone, 1, b"", None),
              scene.create_bearer(time, scene.phone))
    done = sipverdict.check(scene.write(tmp_path / "odd.pcap"))
    counted = done.report["inputs"][0]
    assert (counted["core_messages"], counted["core_passed_over"]) == (7, 5)
    assert len(counted["warnings"]) == 1 and "Diameter is malformed" in counted["warnings"][0]
    assert done.returncode == 0 and len(done.results[0]["evidence"]) == 2
