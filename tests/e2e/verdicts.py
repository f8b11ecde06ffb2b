"""What the example calls must give, and ways to compare results."""

from pathlib import Path
from typing import NamedTuple

CALLS = Path(__file__).resolve().parents[2] / "testdata" / "calls"
EXAMPLES = sorted(path.stem for path in CALLS.glob("*.txt"))


class Fault(NamedTuple):
    step: str
    message: int  # its index in the call
    word: str  # of the failed field or what it expects
    line_start: str


FAULTS = {
    "A.5.1a-fail": Fault("7", 6, "o=", "o=- "),
    "A.6-fail": Fault("1", 0, "Route", "Route: "),
    "A.15.1-fail": Fault("1", 0, "b=RR", "b=RR:0"),
    "A.16.2a-fail": Fault("3", 2, "video", "Contact: "),
    "C.44-fail": Fault("2", 0, "max-red", "a=fmtp:11"),
}
PASSING = [name for name in EXAMPLES if name not in FAULTS]


def procedure_of(name):
    return name.partition("-")[0]


def result_of(results, procedure):
    matching = [result for result in results if result["procedure"] == procedure]
    assert len(matching) == 1, [(result["procedure"], result["summary"]) for result in results]
    return matching[0]


def failed_checks(result):
    return [(step["step"], check) for step in result["steps"] for check in step["checks"]
            if check["verdict"] == "fail"]


def failed_fields(result):
    return sorted((step, check["field"]) for step, check in failed_checks(result))


def step_verdicts(result):
    return {step["step"]: step["verdict"] for step in result["steps"]}


def essence(result):
    """What must not depend on how a call was spelt or recorded."""
    return result["procedure"], result["verdict"], step_verdicts(result), failed_fields(result)
