"""Example calls with the core's messages around them."""

import dataclasses

from traces import Endpoint, read_text, write_pcap
from traces.core import Core, Phone
from verdicts import CALLS

MS, SECOND = 1000, 1_000_000


class Scene(Core):
    """An example call or registration, its phone, and a neighbour in the same cell."""

    def __init__(self, example="C.44-pass", is_5g=False, in_tunnel=False):
        super().__init__()
        self.sip = read_text(CALLS / f"{example}.txt")
        first = self.sip[0]
        is_called = first.source.port == 6200
        ue, network = (first.destination, first.source) if is_called else (first.source,
                                                                           first.destination)
        self.phone = Phone(1, Endpoint(ue.address, 50010), Endpoint(network.address, 30010), is_5g)
        self.neighbour = Phone(2, Endpoint(ue.address[:-1] + "9", 50010),
                               Endpoint(network.address, 30020), is_5g)
        self.in_tunnel = in_tunnel
        self.packets = []

    def at(self, seconds):
        return self.sip[0].time_us + round(seconds * SECOND)

    def add(self, *packet_lists):
        for packets in packet_lists:
            self.packets += packets
        return self

    def refuse(self, status, seconds, after=2):
        """Keep the first messages, and refuse the first request."""
        response = next(message for message in self.sip if message.text.startswith("SIP/2.0"))
        response = response.replace(response.start_line, f"SIP/2.0 {status}")
        if "tag=" not in response.header("To"):
            response = response.with_header("To", response.header("To") + ";tag=refusal")
        response = response.without_header("WWW-Authenticate")
        self.sip = [*self.sip[:after], dataclasses.replace(response, time_us=self.at(seconds))]
        return self

    def hang_up(self, seconds, answered=True):
        """Move the BYE and its 200."""
        shift = self.at(seconds) - self.sip[-2].time_us
        ending = [dataclasses.replace(message, time_us=message.time_us + shift)
                  for message in self.sip[-2:]]
        self.sip[-2:] = ending if answered else ending[:1]
        return self

    def write(self, path):
        packets = list(self.packets)
        for message in self.sip:
            packets += (self.tunnelled(message, self.phone) if self.in_tunnel
                        else self.packetizer.message(message))
        return write_pcap(path, sorted(packets, key=lambda packet: packet.time_us))


def texts(result, failed=None):
    return [entry["text"] for entry in result["evidence"] if failed in (None, entry["failed"])]
