"""What tshark -U and HEP agents write gives the messages of the capture, each once."""

import random
import shutil
import struct
import subprocess

import pytest

from traces import Carriage, Packet, pcap_bytes, to_packets
from traces.packets import Packetizer
from traces.tls import Connection, Peers, later, over_tls, tls_packets
from traces.wrappings import RAW, hep, ipv4, pcap, udp

needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
UPGRADE = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Protocol: sip\r\n\r\n"


def in_segments(messages, chance):
    """Messages that follow each other in one direction may share a segment."""
    packetizer, packets, text = Packetizer(Carriage(lambda: chance.randint(120, 1400))), [], b""
    for message, following in zip(messages, [*messages[1:], None]):
        text += message.text.encode()
        if not following or following.source != message.source:
            packets += packetizer.stream(message.time_us, message.source, message.destination, text)
            text = b""
    return packets


def in_records(peers, messages, chance, websocket):
    connection = Connection(peers)
    if websocket:
        connection.send(False, f"GET / HTTP/1.1\r\nHost: ims.example\r\n{UPGRADE}".encode())
        connection.send(True, f"HTTP/1.1 101 Switching Protocols\r\n{UPGRADE}".encode())

    unsent, followers = bytearray(), iter([*messages[1:], None])

    def send(from_server, text):
        unsent.extend(struct.pack("!BBH", 0x81, 126, len(text)) * websocket + text)
        following = next(followers)
        while unsent and (not following or from_server == (following.source == messages[0].source)):
            size = chance.randint(120, 1400)
            connection.send(from_server, bytes(unsent[:size]))
            del unsent[:size]
    return tls_packets(connection, messages, send=send)


def export(tmp_path, layer, packets, key_log=b""):
    (tmp_path / "capture").write_bytes(pcap_bytes(packets))
    (tmp_path / "keys").write_bytes(key_log)
    subprocess.run(["tshark", "-nQ", "-r", tmp_path / "capture", "-U", f"OSI layer {layer}",
                    "-o", f"tls.keylog_file:{tmp_path / 'keys'}",
                    "-o", "esp.enable_null_encryption_decode_heuristic:TRUE",
                    "-w", tmp_path / "export"], check=True, capture_output=True, timeout=120)
    return tmp_path / "export"


def assert_same_messages(done, messages):
    (summary,) = done.report["inputs"]
    assert (summary["warnings"], summary["sip_messages"]) == ([], len(messages))
    assert {message["text"] for result in done.results for message in result["messages"]} \
        == {message.text for message in messages}
    assert not [result["summary"] for result in done.results if result["verdict"] == "fail"]


@needs_tshark
@pytest.mark.parametrize("layer", [4, 7])
def test_streams_and_tunnels_are_read_from_an_export(sipverdict, example, tmp_path, layer):
    chance, peers = random.Random(layer), Peers("TLS_AES_128_GCM_SHA256")
    call = example("C.44-no-ipsec")
    messages = later(call, 0)
    packets = list(to_packets(messages, Carriage(gtpu=True)))
    for number in range(1, 31):
        port, via = [(5060, "TCP"), (5061, "TLS"), (443, "WSS")][number % 3]
        part = later(over_tls(call, port, via), number)
        messages += part
        packets += (in_segments(part, chance) if via == "TCP"
                    else in_records(peers, part, chance, via == "WSS"))
    exported = export(tmp_path, layer, packets, peers.key_log)
    keys = ["--tls-keys", tmp_path / "keys"] if layer == 4 else []  # that layer is not decrypted
    assert_same_messages(sipverdict.check(*keys, exported), messages)


@needs_tshark
def test_what_was_in_esp_is_read_from_an_export_of_layer_3(sipverdict, example, tmp_path):
    messages = example("C.44-pass") + later(example("A.15.1-tcp"), 1)
    packets = to_packets(messages, Carriage(segment=700, fragment=512, esp=True))
    assert_same_messages(sipverdict.check(export(tmp_path, 3, packets)), messages)


@pytest.mark.parametrize("via, status", [("TCP", 0), ("TLS", 0), ("WS", 0), ("WSS", 0), ("UDP", 1)])
def test_hep_marked_as_tcp_may_carry_what_runs_over_tcp(sipverdict, example, tmp_path, via, status):
    as_udp, as_tcp = (struct.pack("!HHHB", 0, 2, 7, protocol) for protocol in (17, 6))
    packets = [Packet(each.time_us, ipv4(17, udp(9060, hep(each).replace(as_udp, as_tcp))))
               for each in over_tls(example("C.44-no-ipsec"), 5060, via)]
    (tmp_path / "hep").write_bytes(pcap(packets, RAW))
    assert sipverdict.check(tmp_path / "hep").returncode == status
