#!/usr/bin/env python3
"""embed.py OUTPUT.c SYMBOL FILE...: compile files into the program.

Each is named by its path from the folder that they share.
Defines `const EmbeddedFile SYMBOL[]`, and `const char SYMBOL_digest[]` over all their bytes.
"""

import hashlib
import os
import sys
from pathlib import Path


def literal(data: bytes) -> str:
    lines = (
        "".join(chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in line)
        for line in data.splitlines(keepends=True)
    )
    return "\n".join(f'"{line}"' for line in lines) or '""'


def main() -> None:
    output, symbol, *names = sys.argv[1:]
    top = os.path.commonpath([Path(name).parent for name in names])
    files = [(os.path.relpath(name, top), Path(name).read_bytes()) for name in names]
    digest = hashlib.sha256(b"".join(data for _, data in files)).hexdigest()
    entries = "".join(f'{{"{name}", {{{literal(data)}, {len(data)}}}}},\n' for name, data in files)
    Path(output).write_text(
        '#include "base/embedded.h"\n'
        f'const char {symbol}_digest[] = "{digest[:12]}";\n'
        f"const EmbeddedFile {symbol}[] = {{\n{entries}{{NULL, {{NULL, 0}}}}}};\n"
    )


if __name__ == "__main__":
    main()
