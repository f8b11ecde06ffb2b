#!/usr/bin/env python3
"""Write the fuzz seeds for the core's readers: the samples, eight to a file."""

import dataclasses
from pathlib import Path

from traces import Endpoint, core_samples
from traces.core import Phone

SEEDS = Path(__file__).resolve().parents[1] / "testdata" / "seeds"
PHONE = Phone(1, Endpoint("192.0.2.23", 50010), Endpoint("2001:db8:b::5", 30010))


def main() -> None:
    for target in ("diameter", "gtpv2", "s1ap", "ngap", "dns"):
        samples = getattr(core_samples, target)(dataclasses.replace(PHONE, is_5g=target == "ngap"))
        folder = SEEDS / target
        folder.mkdir(parents=True, exist_ok=True)
        for start in range(0, len(samples), 8):
            (folder / f"from-{start}").write_bytes(core_samples.seed(samples[start:start + 8]))


if __name__ == "__main__":
    main()
