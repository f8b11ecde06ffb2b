"""SIP over TLS as OpenSSL writes it: both ends of a connection, joined in memory."""

from __future__ import annotations

import ctypes
import ctypes.util
import dataclasses
import functools
from ctypes import c_char_p, c_long, c_size_t, c_void_p
from typing import Any, Callable, Sequence

from .messages import Endpoint, Message
from .packets import Carriage, Packet, Packetizer

_SET_GROUPS, _SET_MIN_VERSION, _SET_MAX_VERSION = 92, 123, 124
NO_TICKET, NO_ENCRYPT_THEN_MAC, ALLOW_RENEGOTIATION = 1 << 14, 1 << 19, 1 << 8
_CLIENT_PORT = 49152
_LOGGER = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)


@functools.cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(ctypes.util.find_library("ssl"))


def _call(name: str, *arguments: Any, result: Any = ctypes.c_int) -> Any:
    function = getattr(_library(), name)
    function.restype = result
    return function(*arguments)


def _new(name: str, *arguments: Any) -> c_void_p:
    pointer = c_void_p(_call(name, *arguments, result=c_void_p))
    assert pointer, f"{name} failed"
    return pointer


@functools.cache
def _identity() -> tuple[c_void_p, c_void_p]:
    key = _new("EVP_PKEY_Q_keygen", None, None, b"RSA", c_size_t(1024))
    certificate = _new("X509_new")
    for limit in ("X509_getm_notBefore", "X509_getm_notAfter"):
        _new("X509_gmtime_adj", _new(limit, certificate), c_long(0))
    _call("X509_set_pubkey", certificate, key)
    _call("X509_sign", certificate, key, _new("EVP_sha256"))
    return key, certificate


@dataclasses.dataclass
class Peers:
    """A client and a server with one cipher suite, and the key log that the client writes."""

    suite: str  # by OpenSSL's name
    options: int = 0
    server_groups: str = "P-256"  # P-384 makes a TLS 1.3 server ask for a second hello
    padding: int = 0  # TLS 1.3 pads its records to a multiple of this
    key_log: bytes = b""

    def __post_init__(self) -> None:
        self._logger = _LOGGER(self._log)
        self.contexts = [self._context(), self._context()]
        client, server = self.contexts
        _call("SSL_CTX_set_keylog_callback", client, self._logger)
        key, certificate = _identity()
        assert _call("SSL_CTX_use_certificate", server, certificate)
        assert _call("SSL_CTX_use_PrivateKey", server, key)
        for context, groups in ((client, "P-256:P-384"), (server, self.server_groups)):
            assert _call("SSL_CTX_ctrl", context, _SET_GROUPS, c_long(0), groups.encode())
        _call("SSL_CTX_set_max_early_data", server, 16384)

    def _log(self, _: int, line: bytes) -> None:
        self.key_log += line + b"\n"

    def _context(self) -> c_void_p:
        context, is_13 = _new("SSL_CTX_new", _new("TLS_method")), self.suite.startswith("TLS_")
        _call("SSL_CTX_set_security_level", context, 0)
        for limit in (_SET_MIN_VERSION, _SET_MAX_VERSION):
            _call("SSL_CTX_ctrl", context, limit, c_long(0x304 if is_13 else 0x303), None)
        assert _call("SSL_CTX_set_ciphersuites" if is_13 else "SSL_CTX_set_cipher_list", context,
                     self.suite.encode())
        _call("SSL_CTX_set_options", context, ctypes.c_uint64(self.options))
        _call("SSL_CTX_set_block_padding", context, c_size_t(self.padding))
        return context


class Connection:
    """`flights` holds what went over the wire, as (sent by the server, bytes)."""

    def __init__(self, peers: Peers, resumes: Connection | None = None, early: bytes = b"") -> None:
        self.flights: list[tuple[bool, bytes]] = []
        self._ends = client, server = [_new("SSL_new", context) for context in peers.contexts]
        for end in self._ends:
            _call("SSL_set_bio", end, *(_new("BIO_new", _new("BIO_s_mem")) for _ in range(2)))
        _call("SSL_set_connect_state", client)
        _call("SSL_set_accept_state", server)
        if resumes:
            _call("SSL_set_session", client, _new("SSL_get1_session", resumes._ends[0]))
        if early:
            self._send_early(early)
        self._settle()
        assert _call("SSL_is_init_finished", client) and _call("SSL_is_init_finished", server)
        assert bool(_call("SSL_session_reused", client)) == bool(resumes)

    def _send_early(self, data: bytes) -> None:
        room, size = ctypes.create_string_buffer(len(data)), ctypes.byref(c_size_t())
        assert _call("SSL_write_early_data", self._ends[0], data, c_size_t(len(data)), size)
        for _ in range(3):
            self._carry(False)
            if _call("SSL_read_early_data", self._ends[1], room, c_size_t(len(data)), size) == 0:
                self._carry(True)
                _call("SSL_do_handshake", self._ends[0])

    def _carry(self, from_server: bool) -> bool:
        room = ctypes.create_string_buffer(1 << 17)
        size = _call("BIO_read", _new("SSL_get_wbio", self._ends[from_server]), room, len(room))
        if size > 0:
            self.flights.append((from_server, room.raw[:size]))
            _call("BIO_write", _new("SSL_get_rbio", self._ends[not from_server]), room, size)
        return bool(size > 0)

    def _settle(self) -> None:
        room, moved = ctypes.create_string_buffer(1 << 14), True
        while moved:
            moved = False
            for is_server, end in enumerate(self._ends):
                while _call("SSL_read", end, room, len(room)) > 0:
                    pass
                moved |= self._carry(bool(is_server))

    def send(self, from_server: bool, data: bytes) -> None:
        assert _call("SSL_write", self._ends[from_server], data, len(data)) == len(data)
        self._settle()

    def renew_keys(self, from_server: bool) -> None:
        """A key update of both directions in TLS 1.3, and a renegotiation in TLS 1.2."""
        end = self._ends[from_server]
        is_13 = _call("SSL_version", end) == 0x304
        assert _call("SSL_key_update", end, 1) if is_13 else _call("SSL_renegotiate", end)
        _call("SSL_do_handshake", end)
        self._settle()

    def close(self) -> None:
        for from_server in (False, True):
            _call("SSL_shutdown", self._ends[from_server])
            self._carry(from_server)


def over_tls(messages: Sequence[Message], port: int = 5061, via: str = "TLS") -> list[Message]:
    """The messages on one connection, whose client sends the first."""
    first = messages[0]
    client, server = first.source._replace(port=_CLIENT_PORT), first.destination._replace(port=port)
    return [dataclasses.replace(message, source=ends[0], destination=ends[1],
                                text=message.text.replace("2.0/UDP", f"2.0/{via}"))
            for message in messages
            for ends in [(client, server) if message.source.address == client.address
                         else (server, client)]]


def later(messages: Sequence[Message], number: int) -> list[Message]:
    """The call once more, with a Call-ID and a client port of its own."""
    def moved(end: Endpoint) -> Endpoint:
        return end._replace(port=end.port + number) if end.port == _CLIENT_PORT else end
    return [dataclasses.replace(each.replace("Call-ID: ", f"Call-ID: {number}-"),
                                time_us=each.time_us + number * 100_000_000,
                                source=moved(each.source), destination=moved(each.destination))
            for each in messages]


def tls_packets(connection: Connection, messages: Sequence[Message], segment: int = 1400,
                send: Callable[[bool, bytes], None] | None = None) -> list[Packet]:
    """What the connection has sent so far, and then the messages of over_tls()."""
    packetizer, ends = Packetizer(Carriage(segment)), (messages[0].source, messages[0].destination)
    packets = []
    for message in messages:
        (send or connection.send)(message.source == ends[1], message.text.encode())
        for from_server, data in connection.flights:
            packets += packetizer.stream(message.time_us, ends[from_server], ends[not from_server],
                                         data)
        connection.flights.clear()
    return packets
