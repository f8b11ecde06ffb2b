"""No identifier of the input is in a redacted report."""

import html
import json
import re

import pytest

from canaries import write_traces
from hops import CALLER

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


@pytest.mark.parametrize("pattern", ["*-fail.pcap", "*-registered.txt"])
def test_no_identifier_is_left_in_any_report(sipverdict, root, calls, tmp_path, pattern):
    source = "".join(path.read_text() for path in calls.glob("*.txt"))
    identifiers = {found for rule in IDENTIFIERS for found in re.findall(rule, source)}
    identifiers -= {"anonymous", "caller", "callee", "mmtel", "orig", "term"}  # also plain words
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


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return write_traces(tmp_path_factory.mktemp("planted"))


def every_output(sipverdict, root, folder, paths, *options):
    formats = ["json", "junit", "html", "markdown", "write-waivers"]
    files = [part for name in formats for part in (f"--{name}", folder / name)]
    saved = folder / "plain.json"
    sipverdict.run("check", *paths, "--json", saved)
    commands = [
        ["check", *paths, "-v", "--junit-detail", "fields", *files], ["check", *paths],
        ["check", paths[0], "--procedure", "C.44"],
        ["check", *paths, "--ue", CALLER, "--json", "-"],
        ["check", *paths, "--baseline", saved, "--fail-on", "regressions"], ["show", *paths],
        ["report", saved, "--json", "-", "--json-detail", "failures"],
        ["report", saved, "--certification", "--campaign",
         root / "testdata" / "campaign" / "campaign-v1.json"],
        ["diff", *paths[:2]], ["diff", paths[0], "--hop", "1,4"],
        *(["list", *paths, "--format", form] for form in ("text", "csv", "json")),
        *(["summary", *paths, "--by", by, "--format", form] for by, form in [
            ("device", "text"), ("cell", "csv"), ("node", "json"), ("node", "text"),
            ("hour", "csv")])]
    runs = {" ".join(map(str, command)): sipverdict.run(*command, *options) for command in commands}
    assert [name for name, done in runs.items() if not done.stdout] == []
    return {**{name: done.stdout + done.stderr for name, done in runs.items()},
            **{name: (folder / name).read_text() for name in formats}}


def test_no_canary_is_in_any_output(sipverdict, root, planted, tmp_path):
    canaries, others, paths = planted
    plain = "".join(every_output(sipverdict, root, tmp_path, paths).values())
    assert canaries.places.items() - canaries.found_in(plain).items() == set()
    assert [value for value in others if value not in plain] == []
    (tmp_path / "redacted").mkdir()
    outputs = every_output(sipverdict, root, tmp_path / "redacted", paths, "--redact")
    for name, text in outputs.items():
        assert canaries.found_in(text) == {}, name
        assert [value for value in others if value in text] == [], name
    before, after = (json.loads(path.read_text())["results"]
                     for path in (tmp_path / "json", tmp_path / "redacted" / "json"))
    assert list(map(skeleton, before)) == list(map(skeleton, after))


@pytest.mark.parametrize("by", ["device", "cell", "node"])
def test_groups_keep_their_figures(sipverdict, calls, planted, by):
    def rows(*options):
        done = sipverdict.run("summary", *planted[2], *sorted(calls.glob("C.4*.pcap")), "--by", by,
                              "--format", "csv", *options)
        return sorted(line.split(",", 1)[1] for line in done.stdout.splitlines())

    assert rows("--redact") == rows() and len(rows()) > 2


def test_a_node_has_one_stand_in_throughout(sipverdict, planted):
    result = sipverdict.check(planted[2][0], "--redact").results[0]
    node = result["outcome"]["node"]
    assert node == result["path"][-1]["to"] and f"began at {node}" in result["outcome"]["text"]


@pytest.mark.parametrize("pattern", ["C.44-fail.pcap", "*-fail.pcap"])
def test_the_terminal_is_the_same_whatever_else_is_written(sipverdict, calls, planted, tmp_path,
                                                           pattern):
    inputs = [*sorted(calls.glob(pattern)), *planted[2]]
    alone = sipverdict.run("check", *inputs, "--redact").stdout
    assert alone == sipverdict.run("check", *inputs, "--redact", "--json", tmp_path / "r").stdout
    sipverdict.run("check", *inputs, "--json", tmp_path / "plain")
    assert alone == sipverdict.run("report", tmp_path / "plain", "--redact").stdout


def test_the_words_of_the_program_stay(sipverdict, calls):
    def sentences(*options):
        results = sipverdict.check(*sorted(calls.glob("*-fail.pcap")), *options).results
        return [re.sub(r"sip:\S+|[\d.]+", "", text) for result in results for text in (
            result["outcome"]["text"], result["remark"],
            *(step["reason"] for step in result["steps"])) if text]

    plain = sentences()
    assert len(plain) > 50
    assert sentences("--redact") == plain
