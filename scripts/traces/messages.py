"""SIP messages in sngrep's text form: a line with time and addresses, then the message."""

from __future__ import annotations

import dataclasses
import re
from datetime import datetime, timedelta
from pathlib import Path
from typing import Iterable, NamedTuple

CRLF = "\r\n"
_EPOCH = datetime(1970, 1, 1)
_MICROSECOND = timedelta(microseconds=1)
_TIME_FORMAT = "%Y/%m/%d %H:%M:%S.%f"
_HEADING = re.compile(r"^(\d{4}/\d\d/\d\d [\d:.]+) (\S+):(\d+) -> (\S+):(\d+)\n", re.MULTILINE)
_CONTENT_LENGTH = re.compile(r"^((?:Content-Length|l)\s*:\s*)\d+", re.MULTILINE | re.IGNORECASE)


class Endpoint(NamedTuple):
    address: str
    port: int

    def __str__(self) -> str:
        return f"{self.address}:{self.port}"


@dataclasses.dataclass(frozen=True)
class Message:
    """One message as sent, with CRLF line ends. Edits return a copy with Content-Length right."""

    time_us: int
    source: Endpoint
    destination: Endpoint
    text: str

    @property
    def head(self) -> str:
        return self.text.partition(CRLF * 2)[0]

    @property
    def body(self) -> str:
        return self.text.partition(CRLF * 2)[2]

    @property
    def start_line(self) -> str:
        return self.text.partition(CRLF)[0]

    @property
    def transport(self) -> str:
        """UDP or TCP. The text form does not record it, so the top Via decides."""
        return "TCP" if self.head.partition("SIP/2.0/")[2].startswith("TCP") else "UDP"

    def header(self, name: str) -> str | None:
        """The value of the first header line of that name."""
        for line in self.head.split(CRLF)[1:]:
            if _is_header(line, name):
                return line.partition(":")[2].strip()
        return None

    def with_parts(self, head: str, body: str) -> Message:
        length = len(body.encode())
        head = _CONTENT_LENGTH.sub(lambda match: f"{match[1]}{length}", head)
        return dataclasses.replace(self, text=head + CRLF * 2 + body)

    def replace(self, old: str, new: str) -> Message:
        """Replace every `old`. An edit that finds nothing is a mistake, and raises."""
        if old not in self.text:
            raise ValueError(f"{old!r} is not in {self.start_line!r}")
        head, _, body = self.text.replace(old, new).partition(CRLF * 2)
        return self.with_parts(head, body)

    def without_header(self, name: str) -> Message:
        lines = [line for line in self.head.split(CRLF) if not _is_header(line, name)]
        return self.with_parts(CRLF.join(lines), self.body)

    def with_header(self, name: str, value: str) -> Message:
        """Make `value` the only value of that header."""
        return self.with_parts(f"{self.without_header(name).head}{CRLF}{name}: {value}", self.body)


def _is_header(line: str, name: str) -> bool:
    return line.partition(":")[0].strip().lower() == name.lower()


def parse_text(text: str) -> list[Message]:
    """Read the text form, whose lines end in LF. Content-Length is kept as it is written."""
    fields = _HEADING.split(text)[1:]
    messages = []
    for start in range(0, len(fields), 6):
        time, source, source_port, target, target_port, lines = fields[start:start + 6]
        head, _, body = lines.rstrip("\n").partition("\n\n")
        sent = (head + "\n\n" + (body and body + "\n")).replace("\n", CRLF)
        time_us = (datetime.strptime(time, _TIME_FORMAT) - _EPOCH) // _MICROSECOND
        messages.append(Message(time_us, Endpoint(source, int(source_port)),
                                Endpoint(target, int(target_port)), sent))
    return messages


def read_text(path: Path) -> list[Message]:
    return parse_text(path.read_text(encoding="utf-8"))


def format_text(messages: Iterable[Message]) -> str:
    entries = []
    for message in messages:
        time = (_EPOCH + message.time_us * _MICROSECOND).strftime(_TIME_FORMAT)
        entries.append(f"{time} {message.source} -> {message.destination}\n"
                       + message.text.replace(CRLF, "\n"))
    return "\n".join(entries)
