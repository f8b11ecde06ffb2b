#!/usr/bin/env python3
"""Write the fuzz seeds for captures: the start of an example call in every wrapping."""

import struct
from pathlib import Path

from traces import read_text
from traces.tls import ALLOW_RENEGOTIATION, NO_ENCRYPT_THEN_MAC, Connection, Peers
from traces.wrappings import CARRIAGES, FILES

TESTDATA = Path(__file__).resolve().parents[1] / "testdata"


def tls_seed(suite: str, options: int) -> bytes:
    """In the form that fuzz_tls.c reads. OpenSSL's randomness makes each run differ."""
    peers = Peers(suite, options)
    connection = Connection(peers)
    connection.send(False, b"BYE sip:a SIP/2.0\r\nl: 0\r\n\r\n")
    if suite.startswith("TLS_") or options & ALLOW_RENEGOTIATION:
        connection.renew_keys(False)
    connection.send(True, b"SIP/2.0 200 OK\r\nl: 0\r\n\r\n")
    connection.close()
    return b"".join(struct.pack("!BH", flags, len(data)) + data
                    for flags, data in [(4, peers.key_log), *connection.flights])


def main() -> None:
    messages = read_text(TESTDATA / "calls" / "A.6-unregistered.txt")
    for target, wrappings, count in (("packets", CARRIAGES, 2), ("pcapng", FILES, 4)):
        folder = TESTDATA / "seeds" / target
        folder.mkdir(parents=True, exist_ok=True)
        for name, wrap in wrappings.items():
            (folder / name).write_bytes(wrap(messages[:count]))
    (TESTDATA / "seeds" / "tls").mkdir(exist_ok=True)
    for suite, options in (("TLS_AES_128_GCM_SHA256", 0), ("ECDHE-RSA-CHACHA20-POLY1305", 0),
                           ("AES128-GCM-SHA256", ALLOW_RENEGOTIATION), ("AES128-SHA", 0),
                           ("AES256-SHA256", NO_ENCRYPT_THEN_MAC)):
        (TESTDATA / "seeds" / "tls" / suite.lower()).write_bytes(tls_seed(suite, options))


if __name__ == "__main__":
    main()
