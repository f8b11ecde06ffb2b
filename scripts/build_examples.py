#!/usr/bin/env python3
"""Rebuild the captures in testdata/calls from the text files beside them."""

from pathlib import Path
from typing import Iterator

from traces import Carriage, pcap_bytes, read_text, to_packets

CALLS = Path(__file__).resolve().parent.parent / "testdata" / "calls"

# Captures as they are taken between base station and core: name, text file, carriage.
WRAPPED = [
    ("C.44-pass-gtpu", "C.44-pass", Carriage(fragment=1280, esp=True, gtpu=True)),
    ("A.15.1-tcp-gtpu", "A.15.1-tcp", Carriage(segment=1200, esp=True, gtpu=True)),
]


def captures() -> Iterator[tuple[Path, bytes]]:
    plain = [(text.stem, text.stem, Carriage()) for text in sorted(CALLS.glob("*.txt"))]
    for name, source, carriage in plain + WRAPPED:
        messages = read_text(CALLS / f"{source}.txt")
        yield CALLS / f"{name}.pcap", pcap_bytes(to_packets(messages, carriage))


if __name__ == "__main__":
    for path, content in captures():
        path.write_bytes(content)
