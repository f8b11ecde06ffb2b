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
    "C.21-fail": Fault("2", 0, "b=RR", "b=RR:0"),
    "C.21f-fail": Fault("2", 0, "maxptime", "a=maxptime"),
    "C.21a-fail": Fault("5", 3, "RAck", "RAck: "),
    "C.22-fail": Fault("1", 0, "Route", "Route: "),
    "C.25-fail": Fault("7", 5, "o=", "o=- "),
    "A.4.1-fail": Fault("6", 5, "o=", "o=- "),
    "A.4.2-fail": Fault("4", 3, "Max-Forwards", "Max-Forwards: "),
    "C.11-fail": Fault("4", 2, "des:qos", "a=des:qos"),
    "C.45-fail": Fault("8", 6, "o=", "o=- "),
    "A.5.1-fail": Fault("3", 2, "precondition", "Require: "),
    "A.5.2-fail": Fault("3", 2, "des:qos", "a=des:qos"),
    "C.21c-fail": Fault("2", 0, "maxptime", "a=maxptime"),
    "A.16.1-fail": Fault("7", 6, "o=", "o=- "),
    "C.26-fail": Fault("4", 2, "b=AS", "b=AS:"),
    "C.32-fail": Fault("2", 8, "sec-agree", "Require: "),
    "A.7-fail": Fault("1", 8, "Route", "Route: "),
    "C.33-fail": Fault("2", 13, "cell", "P-Access-Network-Info: "),
    "A.8-fail": Fault("2", 13, "cell", "P-Access-Network-Info: "),
    "C.8-fail": Fault("1", 12, "o=", "o=- "),
    "C.8u-fail": Fault("1", 12, "o=", "o=- "),
    "C.9-fail": Fault("3", 14, "direction", "a=sendrecv"),
    "A.18-fail": Fault("3", 14, "direction", "a=sendrecv"),
    "A.25-fail": Fault("9", 8, "Request-URI", "ACK "),
    "A.26-fail": Fault("1", 9, "Max-Forwards", "Max-Forwards: "),
    "A.27-fail": Fault("1", 9, "Request-URI", "BYE "),
    "C.10-fail": Fault("9", 8, "Request-URI", "ACK "),
    "C.19-fail": Fault("2", 9, "Max-Forwards", "Max-Forwards: "),
    "C.11a-fail": Fault("2A", 2, "precondition", "Require: "),
    "C.2a-fail": Fault("6", 2, "Expires", "Expires: "),
    "A.2-fail": Fault("3", 2, "Security-Verify", "Security-Verify: "),
    "C.2-fail": Fault("8", 4, "Expires", "Expires: "),
    "C.20-fail": Fault("3", 2, "sos", "Contact: "),
    "C.46-fail": Fault("1", 8, "path", "Supported: "),
    "A.11-fail": Fault("1", 12, "nonce", "Authorization: "),
    "C.30-fail": Fault("0A", 8, "sec-agree", "Require: "),
    "A.13-fail": Fault("1", 8, "Route", "Route: "),
    "A.14-fail": Fault("3", 10, "Max-Forwards", "Max-Forwards: "),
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
