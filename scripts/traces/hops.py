"""The same call one hop further into the network, as the UE's proxy would pass it on."""

from __future__ import annotations

import dataclasses
import re

from .messages import Endpoint, Message

_PROXY_DELAY_US = 500
_TOP_VIA = re.compile(r"\r\nVia: [^,\r]*(?:(, )|(?=\r\nVia: ))")


def behind_proxy(message: Message, ue: str, next_node: str) -> Message:
    from_ue = message.source.address == ue
    proxy = Endpoint((message.destination if from_ue else message.source).address, 5060)
    node = Endpoint(next_node, 5060)
    if from_ue != message.start_line.startswith("SIP/2.0"):
        branch = message.text.split("branch=", 1)[1].split("\r", 1)[0].split(";", 1)[0]
        text = message.text.replace("\r\nVia: ",
                                    f"\r\nVia: SIP/2.0/UDP {proxy};branch={branch}.1\r\nVia: ", 1)
    else:
        text = _TOP_VIA.sub(lambda via: "\r\nVia: " if via[1] else "", message.text, 1)
    text = re.sub(r"\r\n(Security-Verify: [^\r]*|(Proxy-)?Require: sec-agree(?=\r))", "", text)
    source, destination = (proxy, node) if from_ue else (node, proxy)
    return dataclasses.replace(
        message, time_us=message.time_us + (_PROXY_DELAY_US if from_ue else -_PROXY_DELAY_US),
        source=source, destination=destination, text=text)
