"""Users count and store the labels of causes, so each is in the manual."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_manual_lists_every_cause():
    sources = "".join(path.read_text() for path in (ROOT / "analyzer/diagnose").rglob("*.c"))
    labels = re.findall(r'const Cause \w+ = \{\s*"([^"]+)"', sources)
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    manual = manual.replace(" with NNN`", "`")
    assert len(labels) >= 40
    assert [label for label in labels if f"| `{label}` |" not in manual] == []
