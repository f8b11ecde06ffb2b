"""Add up a folder of JUnit files from Criterion and pytest, and print one closing line.

Usage: count_tests.py FOLDER [REPORT...], naming the reports of the runners that exited non-zero.
"""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    marks = {child.tag for child in case}
    if marks & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in marks else "passed"


def count(report: Path, runner_failed: bool) -> Counter[str]:
    try:
        counts = Counter(map(outcome, ElementTree.parse(report).iter("testcase")))
    except (OSError, ElementTree.ParseError) as error:
        print(f"{report.stem}: no readable report: {error}")
        return Counter(failed=1)
    if runner_failed and not counts["failed"]:
        print(f"{report.stem}: the runner failed outside any test")
        counts["failed"] = 1
    return counts


def main(folder: str, *broken_reports: str) -> int:
    broken = set(map(Path, broken_reports))
    total: Counter[str] = Counter()
    for report in sorted(broken.union(Path(folder).glob("*.xml"))):
        total += count(report, report in broken)
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
