"""Every example call gives its verdict, as text and as a capture, in both network modes."""

from dataclasses import replace

import pytest

from verdicts import (CALLS, EXAMPLES, FAULTS, PASSING, failed_checks, failed_fields, procedure_of,
                      result_of, step_verdicts)

both_modes = pytest.mark.parametrize("network", ["live", "simulator"])


def files_of(names):
    return sorted(path.name for path in CALLS.iterdir() if path.stem.removesuffix("-gtpu") in names)


def declared(name):
    return [word for capability in ("e2ae", "ecn") if f"-{capability}" in name
            for word in ("--set", f"{capability}=yes")]


@both_modes
@pytest.mark.parametrize("file", files_of(PASSING))
def test_a_conforming_call_passes(sipverdict, file, network):
    done = sipverdict.check("--network", network, *declared(file), CALLS / file)
    assert [failed_fields(result) for result in done.results if result["verdict"] == "fail"] == []
    assert result_of(done.results, procedure_of(file))["verdict"] == "pass"
    assert [result["summary"] for result in done.results if result["verdict"] != "pass"] == []
    assert done.report["inputs"][0]["warnings"] == []
    assert done.returncode == 0


@both_modes
@pytest.mark.parametrize("file", files_of(FAULTS))
def test_one_fault_fails_one_step_at_its_line(sipverdict, example, file, network):
    name = file.rpartition(".")[0]
    fault = FAULTS[name]
    done = sipverdict.check("--network", network, CALLS / file)
    result = result_of(done.results, procedure_of(name))
    failing = [step for step, verdict in step_verdicts(result).items() if verdict == "fail"]
    assert failing == [fault.step]
    lines = example(name)[fault.message].text.split("\r\n")
    for _, check in failed_checks(result):
        assert fault.word in f"{check['field']} {check['expected']}"
        assert lines[check["line"] - 1].startswith(fault.line_start)
    assert done.returncode == 1


@pytest.mark.parametrize("profile, procedures",
                         [("ir92", ("A.", "C.")), ("ir94", ("A.15", "A.16"))])
def test_the_conforming_phone_meets_the_gsma_profile(sipverdict, profile, procedures):
    # IR.92 has no GIBA.
    files = [CALLS / f"{name}.pcap" for name in PASSING
             if name.startswith(procedures) and name != "C.2a-pass"]
    findings = {(finding["id"], finding["party"])
                for result in sipverdict.check("--profile", profile, *files).results
                for finding in result["findings"]}
    # The table of A.16.2a has the network offer a payload type that it never defines.
    assert findings == {("rfc4566.rtpmap", "network")}


@pytest.mark.parametrize("name", ["C.44-pass", "A.15.1-pass"])
def test_declared_media_security_must_be_offered(sipverdict, name):
    done = sipverdict.check("--set", "e2ae=yes", CALLS / f"{name}.pcap")
    fields = " ".join(field for _, field in failed_fields(done.results[0]))
    assert "3ge2ae" in fields and "crypto" in fields


def test_calls_are_judged_alike_when_interleaved(sipverdict, example, capture):
    calls = [example(name) for name in EXAMPLES]
    at_once = [replace(message, time_us=calls[0][0].time_us + message.time_us - call[0].time_us)
               for call in calls for message in call]
    merged = capture(sorted(at_once, key=lambda message: message.time_us))
    verdicts = {(result["call_id"], result["procedure"]): result["verdict"]
                for result in sipverdict.check(merged).results}
    for name, call in zip(EXAMPLES, calls):
        keys = {(message.header("Call-ID"), procedure_of(name)) for message in call}
        found = [verdicts[key] for key in keys if key in verdicts]
        assert found == ["fail" if name in FAULTS else "pass"], name
