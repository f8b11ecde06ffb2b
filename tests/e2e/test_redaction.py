"""No identifier of the input is in a redacted report."""

import html
import json
import re

import pytest

# What the example calls hold, found without the product's own patterns.
IDENTIFIERS = [
    r"(?:sips?|tel):\+?([^@;>\s]{4,})@", r"tel:\+?(\d{5,})", r"imei:(\d{8}-\d{6})",
    r'username="([^"@]+)', r'(?:nonce|response|opaque|auts)="([^"]{6,})"', r"cell-id-3gpp=(\w+)",
    r"inline:([^|\s]+)", r"<gml:pos>(\S+) ", r"Call-ID: ([^@\s]+)", r"uuid:([\w-]+)",
    r"\b((?:192\.0\.2|198\.51\.100|203\.0\.113)\.\d+)", r"(2001:db8:[0-9a-f:]+)",
]


def skeleton(result):
    return (result["procedure"], result["verdict"], result["outcome"]["party"],
            [message["text"].count("\n") for message in result["messages"]],
            [(step["verdict"], step["frame"], [(check["field"], check["verdict"], check["line"])
                                               for check in step["checks"]])
             for step in result["steps"]])


@pytest.mark.parametrize("pattern", ["*.pcap", "*.txt"])
def test_no_identifier_is_left_in_any_report(sipverdict, root, calls, tmp_path, pattern):
    source = "".join(path.read_text() for path in calls.glob("*.txt"))
    identifiers = {found for rule in IDENTIFIERS for found in re.findall(rule, source)}
    identifiers -= {"anonymous", "caller", "callee", "orig", "term"}  # also ordinary words
    assert len(identifiers) > 100
    inputs = sorted(path.name for path in calls.glob(pattern))
    formats = ["json", "junit", "html", "markdown"]
    outputs = [part for name in formats for part in (f"--{name}", tmp_path / name)]
    saved = tmp_path / "plain.json"
    sipverdict.run("check", *inputs, "--json", saved, cwd=calls)
    runs = [sipverdict.run(*command, "--redact", cwd=calls) for command in (
        ["check", *inputs, "-v", "--junit-detail", "fields", *outputs],
        ["list", *inputs], ["list", "--format", "csv", *inputs], ["show", *inputs],
        ["report", saved, "--certification", "--campaign",
         root / "testdata" / "campaign" / "campaign-v1.json"])]
    assert all(done.stdout for done in runs)
    texts = [done.stdout + done.stderr for done in runs]
    texts += [(tmp_path / name).read_text() for name in formats]
    lines = "\n".join({line for text in texts for line in html.unescape(text).splitlines()})
    assert sorted(found for found in identifiers if found in lines) == []
    plain, redacted = (json.loads(path.read_text()) for path in (saved, tmp_path / "json"))
    assert list(map(skeleton, plain["results"])) == list(map(skeleton, redacted["results"]))


def test_a_value_has_one_stand_in_throughout(sipverdict, calls):
    results = sipverdict.check(calls / "C.44-registered.pcap", "--redact").results
    call = next(result for result in results if result["kind"] == "call")
    assert len({result["ue"] for result in results}) == 1
    invite = call["messages"][0]
    assert invite["source"]["address"] == call["ue"] and call["ue"] in invite["text"]
    assert f"Call-ID: {call['call_id']}\r\n" in invite["text"]
    assert call["from"] in invite["text"] and call["from"] != call["to"]
