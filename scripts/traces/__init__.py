"""Read the example calls, edit their messages and write them as captures."""

from .messages import Endpoint, Message, format_text, parse_text, read_text
from .packets import Carriage, Packet, Packetizer, pcap_bytes, to_packets, write_pcap

__all__ = ["Carriage", "Endpoint", "Message", "Packet", "Packetizer", "format_text", "parse_text",
           "pcap_bytes", "read_text", "to_packets", "write_pcap"]
