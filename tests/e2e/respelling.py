"""Random changes to a message that keep its meaning (RFC 3261 7.3, RFC 4566, RFC 4855)."""

import ipaddress
import re

from traces.messages import CRLF

COMPACT_NAMES = {"Call-ID": "i", "Contact": "m", "Content-Length": "l", "Content-Type": "c",
                 "From": "f", "Supported": "k", "To": "t", "Via": "v", "Accept-Contact": "a",
                 "Session-Expires": "x", "Event": "o"}
UNORDERED_LISTS = {"Accept", "Allow", "Proxy-Require", "Require", "Supported"}
LISTS = UNORDERED_LISTS | {"Record-Route", "Route", "Security-Client", "Security-Server",
                           "Security-Verify", "Via"}
WITH_PARAMETERS = {"Accept-Contact", "Contact", "From", "To", "Via", "Session-Expires", "Reason",
                   "P-Access-Network-Info", "Security-Client", "Security-Server", "Security-Verify"}


def any_case(rng, text):
    return rng.choice([text, text, text.lower(), text.upper()])


def shuffled(rng, items):
    return rng.sample(items, len(items))


def respell_parameters(rng, value):
    """Order, case of names, and blanks around ; and =, behind the URI if there is one."""
    uri = re.match(r"[^;<]*(<[^>]*>)?", value)[0]
    pieces = [uri]
    for parameter in shuffled(rng, value[len(uri):].split(";")[1:]):
        name, equals, rest = parameter.partition("=")
        pieces.append(any_case(rng, name) + (equals and rng.choice(["=", "=", " = "])) + rest)
    return rng.choice([";", "; ", " ;"]).join(pieces)


def respell_value(rng, name, value):
    if name in WITH_PARAMETERS:
        value = respell_parameters(rng, value)
    if name in ("CSeq", "RAck"):
        value = value.replace(" ", rng.choice([" ", "  ", "\t"]))
    if name != "Call-ID":
        value = re.sub(r"\[([0-9a-f:]+)\]", lambda match: f"[{respell_ipv6(rng, match[1])}]", value)
    return value.replace("%3A", rng.choice(["%3A", "%3a"]))


def respell_ipv6(rng, address):
    return any_case(rng, rng.choice([address, ipaddress.ip_address(address).exploded]))


def header_lines(rng, name, values):
    if name in UNORDERED_LISTS:
        values = shuffled(rng, values)
    values = [respell_value(rng, name, value) for value in values]
    if rng.random() < 0.5:
        values = [rng.choice([",", ", ", " , ", f",{CRLF} ", f",{CRLF}\t"]).join(values)]
    names = [name, COMPACT_NAMES.get(name, name)]
    return [any_case(rng, rng.choice(names)) + rng.choice([": ", ":", " : ", ":\t", f":{CRLF} "])
            + value for value in values]


def respell_head(rng, head):
    start_line, *lines = head.split(CRLF)
    headers = {}
    for line in lines:
        name, _, value = line.partition(": ")
        headers.setdefault(name, []).extend(value.split(", ") if name in LISTS else [value])
    return CRLF.join([start_line] + [line for name in shuffled(rng, list(headers))
                                     for line in header_lines(rng, name, headers[name])])


def respell_attribute(rng, line):
    if match := re.fullmatch(r"(a=rtpmap:\d+ )([^/]+)(/\d+)(/1)?", line):
        channels = "" if match[3] == "/90000" else rng.choice(["", "/1"])
        return match[1] + any_case(rng, match[2]) + match[3] + channels
    if match := re.fullmatch(r"(a=fmtp:\d+ )(.*=.*)", line):
        parameters = [parameter.partition("=") for parameter in re.split("; ?", match[2])]
        return match[1] + rng.choice([";", "; "]).join(
            f"{any_case(rng, name)}={value}" for name, _, value in shuffled(rng, parameters))
    return line


def respell_sdp(rng, body):
    lines = []
    for section in re.split(r"(?m)^(?=m=)", body):
        own = section.splitlines()
        attributes = [respell_attribute(rng, line) for line in own if line.startswith("a=")]
        lines += [line for line in own if not line.startswith("a=")] + shuffled(rng, attributes)
    return CRLF.join(lines) + CRLF


def respell(rng, message):
    body = respell_sdp(rng, message.body) if message.body.startswith("v=0") else message.body
    return message.with_parts(respell_head(rng, message.head), body)
