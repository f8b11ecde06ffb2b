#!/usr/bin/env python3
"""Rebuild the captures in testdata/calls from the text files beside them."""

import dataclasses
from pathlib import Path
from typing import Iterator

from traces import Carriage, pcap_bytes, read_text, to_packets
from traces.core import MS, Core, Phone
from traces.messages import Endpoint
from traces.packets import Packet

CALLS = Path(__file__).resolve().parent.parent / "testdata" / "calls"

# Captures as they are taken between base station and core: name, text file, carriage.
WRAPPED = [
    ("C.44-pass-gtpu", "C.44-pass", Carriage(fragment=1280, esp=True, gtpu=True)),
    ("A.15.1-tcp-gtpu", "A.15.1-tcp", Carriage(segment=1200, esp=True, gtpu=True)),
]


def bearer_refused() -> list[Packet]:
    """A VoNR call as the core's interfaces show it: the base station has no room for its voice."""
    invite, trying, progress, prack, accepted = read_text(CALLS / "A.4.1-pass.txt")[:5]
    phone = Phone(1, Endpoint(invite.source.address, 50010),
                  Endpoint(invite.destination.address, 30010), is_5g=True)
    core, start, to = Core(), invite.time_us, progress.header("To") or ""
    refusal = trying.replace("100 Trying", "580 Precondition Failure").with_header("To", to)
    ack = invite.with_parts(invite.head.replace("INVITE", "ACK", 2), "").with_header("To", to)
    ending = [dataclasses.replace(refusal, time_us=start + 6100 * MS),
              dataclasses.replace(ack.without_header("Content-Type"), time_us=start + 6120 * MS)]
    packets = [packet for message in (invite, trying, progress, prack, accepted, *ending)
               for packet in core.tunnelled(message, phone)]
    packets += core.connect(start - 800 * MS, phone) + core.authorize(start + 370 * MS, phone)
    packets += core.radio_bearer(start + 390 * MS, phone, refusal=(0, 22))
    return sorted(packets, key=lambda packet: packet.time_us)


def captures() -> Iterator[tuple[Path, bytes]]:
    plain = [(text.stem, text.stem, Carriage()) for text in sorted(CALLS.glob("*.txt"))]
    for name, source, carriage in plain + WRAPPED:
        messages = read_text(CALLS / f"{source}.txt")
        yield CALLS / f"{name}.pcap", pcap_bytes(to_packets(messages, carriage))
    yield CALLS / "bearer-refused.pcap", pcap_bytes(bearer_refused())


if __name__ == "__main__":
    for path, content in captures():
        path.write_bytes(content)
