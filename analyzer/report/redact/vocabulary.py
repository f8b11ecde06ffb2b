#!/usr/bin/env python3
"""vocabulary.py ROOT OUTPUT DEPFILE: write the words that redaction leaves, as a C array.

They are those of words.txt, of the program's own strings and of the built-in rules, so a new
sentence needs no entry anywhere. Words are cut as in match.h.
"""

import re
import sys
from pathlib import Path

COMMENT_OR_STRING = re.compile(rb"""/\*.*?\*/|#include[^\n]*|'(?:\\.|[^'])'|"((?:\\.|[^"\\])*)\"""",
                               re.DOTALL)
NOT_TEXT = re.compile(rb"\\.|%[-+#0-9.*]*[hlz]*[a-zA-Z]")
WORD = rb"[a-z0-9\x80-\xff]+"


def text_of(path: Path) -> bytes:
    content = path.read_bytes()
    if path.suffix in (".c", ".h"):
        return NOT_TEXT.sub(b" ", b" ".join(COMMENT_OR_STRING.findall(content)))
    return re.sub(rb"(?s)<!--.*?-->|(?m:^#[^\n]*)", b" ", content)


def main(root: Path, output: Path, depfile: Path) -> None:
    sources = [path for folder in ("analyzer", "cmd") for path in (root / folder).rglob("*.[ch]")
               if path.parent.name != "html"]
    sources += [*(root / "rules").rglob("*.xml"), Path(__file__).with_name("words.txt")]
    text = b" ".join(map(text_of, sources)).lower()
    tokens = set(re.findall(WORD + rb"(?:[-_.]+" + WORD + rb")*", text))
    words = {word for token in tokens for word in re.findall(WORD, token) if not word.isdigit()}
    words |= {token for token in tokens if b"." in token}
    numbers = ",\n".join(",".join(map(str, word + b" ")) for word in sorted(words))
    output.write_text("extern const unsigned char vocabulary_words[];\n"
                      f"const unsigned char vocabulary_words[] = {{\n{numbers}, 0}};\n")
    names = (str(path).replace(" ", "\\ ") for path in {*sources, *(p.parent for p in sources)})
    depfile.write_text(f"{output}: {' '.join(sorted(names))}\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
