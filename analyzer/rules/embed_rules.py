#!/usr/bin/env python3
"""embed_rules.py FOLDER DEPFILE COMMAND...: run the command on every rule file below the folder.

The depfile names the folders too, so that the build notices a new file.
"""

import re
import subprocess
import sys
from pathlib import Path


def natural(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.stem)


folder, depfile, *command = sys.argv[1:]
files = sorted(Path(folder).rglob("*.xml"), key=natural)
subprocess.run([*command, *files], check=True)
sources = (str(path).replace(" ", "\\ ") for path in [*files, *Path(folder).glob("**")])
Path(depfile).write_text(f"{command[-2]}: {' '.join(sources)}\n")
