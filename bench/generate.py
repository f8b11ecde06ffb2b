#!/usr/bin/python3
"""Write many overlapping calls of the five complete procedures, as a capture or as a .log."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "scripts"))

from traces import write_pcap  # noqa: E402
from traces.messages import format_text  # noqa: E402
from traces.traffic import Traffic, traffic_messages, traffic_packets  # noqa: E402


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, argument_default=argparse.SUPPRESS)
    parser.add_argument("output", type=Path)
    parser.add_argument("--calls", type=int, required=True)
    parser.add_argument("--first", type=int, metavar="N", help="the number of the first call (0)")
    parser.add_argument("--rate", type=float, help=f"new calls in a second ({Traffic.rate})")
    parser.add_argument("--faulty-every", type=int, metavar="N",
                        help=f"one call in N has a fault ({Traffic.faulty_every}); 0 for none")
    parser.add_argument("--models", type=int, metavar="N",
                        help=f"models of phone ({Traffic.models})")
    parser.add_argument("--talk-seconds", type=int, metavar="N",
                        help="add N seconds of RTP both ways to each call, at most 15")
    parser.add_argument("--whole-network", action="store_true",
                        help="add the hop behind the proxy, Diameter, GTP-C, S1AP and NGAP")
    parser.add_argument("--endless", action="store_true", help="nobody hangs up")
    parser.add_argument("--registered", action="store_true", help="each UE registers first")
    parser.add_argument("--tunnelled", action="store_true", help="TCP in null ESP in GTP-U")
    settings = vars(parser.parse_args())
    output = settings.pop("output")
    traffic = Traffic(**settings)
    if traffic.rate <= 0 or traffic.models < 1 or not 0 <= traffic.talk_seconds <= 15:
        parser.error("--rate and --models must be above 0, and --talk-seconds from 0 to 15")
    if output.suffix == ".log":
        with output.open("w") as log:
            log.writelines(format_text([message]) + "\n" for message in traffic_messages(traffic))
    else:
        write_pcap(output, traffic_packets(traffic))


if __name__ == "__main__":
    main()
