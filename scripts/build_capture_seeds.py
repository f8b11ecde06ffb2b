#!/usr/bin/env python3
"""Write the fuzz seeds for captures: the start of an example call in every wrapping."""

from pathlib import Path

from traces import read_text
from traces.wrappings import CARRIAGES, FILES

TESTDATA = Path(__file__).resolve().parents[1] / "testdata"


def main() -> None:
    messages = read_text(TESTDATA / "calls" / "A.6-unregistered.txt")
    for target, wrappings, count in (("packets", CARRIAGES, 2), ("pcapng", FILES, 4)):
        folder = TESTDATA / "seeds" / target
        folder.mkdir(parents=True, exist_ok=True)
        for name, wrap in wrappings.items():
            (folder / name).write_bytes(wrap(messages[:count]))


if __name__ == "__main__":
    main()
