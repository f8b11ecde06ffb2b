"""Each exchange gets the procedure that is its own, and a correct UE never fails it."""

import re
from dataclasses import replace

import pytest

from verdicts import CALLS, EXAMPLES, FAULTS, failed_fields, procedure_of, result_of, step_verdicts

LTE = "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=00101002A01B2C03"
NR = "3GPP-NR-TDD;utran-cell-id-3gpp=0010100002A0001B2C03"
ACCESS = "P-Access-Network-Info"
SECURITY = ("Security-Client", "Security-Server", "Security-Verify", "Require", "Proxy-Require")


def edited(messages, pattern, new):
    def edit(message):
        head, _, body = re.sub(pattern, new, message.text, flags=re.M).partition("\r\n\r\n")
        return message.with_parts(head, body)
    result = [edit(message) for message in messages]
    assert result != list(messages), pattern
    return result


def on(access, messages):
    return [message.with_header(ACCESS, access) if message.header(ACCESS) else message
            for message in messages]


def without(names, messages):
    return edited(messages, rf"^({'|'.join(names)}): .*\n", "")


def numbered(messages):
    """Give the caller's requests gapless CSeq numbers, and all messages times in this order."""
    first = int(messages[0].header("CSeq").split()[0])
    numbers = {}
    result = []
    for index, message in enumerate(messages):
        number, method = message.header("CSeq").split()
        if message.header("From") == messages[0].header("From"):
            number = numbers.setdefault(number, first + len(numbers))
        message = message.with_header("CSeq", f"{number} {method}")
        result.append(replace(message, time_us=messages[0].time_us + 50_000 * index))
    return result


def later(messages):
    return [replace(message, time_us=message.time_us + 2_000_000) for message in messages]


def pick(messages, *indices):
    return numbered([messages[index] for index in indices])


def no_preconditions(messages):
    return edited(messages, r"^a=\w+:qos.*\n|^Require: precondition\r\n|, precondition", "")


def transaction(number, *messages):
    """The messages of one transaction, as another one."""
    method = messages[0].header("CSeq").split()[1]
    return edited([message.with_header("CSeq", f"{number} {method}") for message in messages],
                  "z9hG4bK", f"z9hG4bK{number}x")


def refusal(response, status):
    bare = without(["WWW-Authenticate", "Security-Server"], [response])[0]
    return bare.replace("401 Unauthorized", status)


@pytest.fixture
def judge(sipverdict, capture):
    return lambda messages, *options: sipverdict.check(*options, capture(messages)).results


def verdicts(results):
    return [(result["procedure"], result["verdict"]) for result in results]


def passes(*procedures):
    return [(procedure, "pass") for procedure in procedures]


def test_every_procedure_has_a_passing_and_a_failing_example(root):
    procedures = {path.stem for path in (root / "rules").glob("*/[AC].*.xml")}
    assert {f"{name}-{kind}" for name in procedures for kind in ("pass", "fail")} <= set(EXAMPLES)


@pytest.mark.parametrize("name", FAULTS)
def test_one_fault_fails_one_result(sipverdict, name):
    results = sipverdict.check(CALLS / f"{name}.pcap").results
    assert [pair for pair in verdicts(results) if pair[1] != "pass"] == [
        (procedure_of(name), "fail")]


@pytest.mark.parametrize("name, access, expected", [
    ("C.44-pass", NR, ["A.4.1", "A.7"]),
    ("A.4.1-pass", LTE, ["C.44", "C.32"]),
    ("A.4.2-pass", LTE, ["C.21f", "C.32"]),
    ("A.15.1-pass", LTE, ["C.25", "C.32"]),
    ("A.6-pass", LTE, ["C.22", "C.32"]),
    ("A.5.1-pass", LTE, ["C.45", "C.33"]),
    ("A.16.1-pass", LTE, ["C.26", "C.33"]),
    ("A.16.2a-pass", LTE, ["C.26", "C.32"]),
    ("A.18-pass", LTE, ["C.45", "C.9", "C.33"]),
    ("C.45-pass", NR, ["A.5.1a", "A.8"]),
    ("C.26-pass", NR, ["A.16.1", "A.8"]),
    ("A.11-pass", LTE, ["C.2", "C.30"]),
])
def test_the_access_chooses_between_twins(judge, example, name, access, expected):
    assert verdicts(judge(on(access, example(name)))) == passes(*expected)


@pytest.mark.parametrize("procedure", ["C.8", "C.11", "C.20", "C.21", "C.21f", "C.22", "C.46"])
def test_without_a_5gs_table_the_eps_one_is_used_and_named(judge, example, procedure):
    result = result_of(judge(on(NR, example(f"{procedure}-pass"))), procedure)
    assert result["verdict"] == "pass"
    assert "no 5GS table fits" in result["remark"]


@pytest.mark.parametrize("procedure", ["A.13", "A.14"])
def test_sms_on_lte_takes_the_5gs_table_and_says_so(judge, example, procedure):
    result = result_of(judge(on(LTE, example(f"{procedure}-pass"))), procedure)
    assert result["verdict"] == "pass"
    assert "not on NR" in result["remark"]


def test_the_default_configuration_needs_its_offer(judge, example):
    call = edited(example("A.5.1a-pass"), "br=5.9-24.4", "br=5.9-13.2")
    assert verdicts(judge(call)) == passes("A.5.1", "A.8")


@pytest.mark.parametrize("name, indices, procedure", [
    ("C.45-pass", (0, 1, 2, 3, 4, 7, 8, 9, 10, 11), "C.45"),
    ("C.11-pass", (0, 1, 2, 3, 4, 10, 11), "C.11"),
    ("A.15.1-pass", (0, 1, 2, 3, 4, 7, 8, 9, 10, 11), "C.25"),
])
def test_a_call_without_preconditions_passes(judge, example, name, indices, procedure):
    results = judge(pick(no_preconditions(example(name)), *indices))
    assert verdicts(results) == passes(procedure)
    assert "no preconditions" in results[0]["remark"]


def test_a_callee_without_preconditions_may_ring_at_once(judge, example):
    call = no_preconditions(example("C.11-pass"))
    call[7] = without(["Require", "RSeq"], [call[7]])[0]
    answer = call[10].with_header("Content-Type", "application/sdp")
    call[10] = answer.with_parts(answer.head, call[2].body)
    results = judge(pick(call, 0, 1, 7, 10, 11))
    assert verdicts(results) == passes("C.11")
    assert step_verdicts(results[0])["4"] == "not-applicable"


def test_a_caller_with_resources_sends_no_update(judge, example):
    call = example("C.11-pass")
    call[0] = call[0].replace("local none", "local sendrecv")
    call[2] = call[2].replace("remote none", "remote sendrecv").replace(
        "a=conf:qos remote sendrecv\r\n", "")
    results = judge(pick(call, 0, 1, 2, 3, 4, 7, 8, 9, 10, 11))
    assert verdicts(results) == passes("C.11")
    assert step_verdicts(results[0])["7"] == "not-applicable"


def test_a_call_that_is_never_released_passes(judge, example):
    assert verdicts(judge(example("C.11-pass")[:-2])) == passes("C.11")


def test_plain_sip_fits_no_procedure(judge, example):
    trace = without([*SECURITY, ACCESS, "Accept-Contact"], example("C.44-registered"))
    trace = edited(trace, r';\+g\.3gpp\.[\w-]+(="[^"]*")?', "")
    results = judge(edited(trace, "EVS|AMR(-WB)?", "PCMA"))
    assert verdicts(results) == [(None, "inconclusive")] * 2
    assert "shows IMS" in results[0]["summary"]


def test_an_ims_call_with_only_pcma_fits_no_call_procedure(judge, example):
    results = judge(edited(example("C.21f-pass"), "AMR(-WB)?", "PCMA"))
    assert verdicts(results)[0] == (None, "inconclusive")


def test_a_session_refresh_is_no_hold(judge, example):
    call = edited(example("C.8-pass"), "a=(send|recv)only", "a=sendrecv")
    assert verdicts(judge(call)) == passes("C.21", "C.32")


def test_a_hold_that_is_sent_again_after_a_491_passes(judge, example):
    call = example("C.8-pass")
    invite, trying, _, ack = call[12:16]
    branch = invite.header("Via")
    first = transaction(90, invite, trying.replace("100 Trying", "491 Request Pending"),
                        ack.with_header("Via", branch))
    first[2] = first[2].with_header("CSeq", "90 ACK")
    results = judge(numbered(call[:12] + first + call[12:]))
    assert verdicts(results) == passes("C.21", "C.8", "C.32")
    assert "1#2" in step_verdicts(results[1])


@pytest.mark.parametrize("rejection", ['response="", auts="c2VxdWVuY2UgbnVtYmVy"',
                                       'response="00ff", auts="c2VxdWVuY2UgbnVtYmVy"',
                                       'response=""'])
def test_a_rejected_challenge_is_no_fault(judge, example, rejection):
    register, challenge, *rest = example("A.2-pass")
    first = transaction(90, register, challenge.replace('nonce="S2', 'nonce="old'))
    again = register.replace('nonce="", response=""', f'nonce="old", {rejection}')
    trace = numbered(first + [again, challenge] + rest[:2]) + later(rest[2:])
    assert verdicts(judge(trace)) == passes("A.2")


def test_a_repeated_challenge_is_no_fault(judge, example):
    register, challenge, answer, accept, *subscription = example("A.2-pass")
    first = edited([register, challenge], 'nonce="S2', 'nonce="old')
    again = challenge.with_header("Via", answer.header("Via"))
    again = replace(again, source=accept.source, destination=accept.destination)
    second = transaction(90, answer.replace('nonce="S2', 'nonce="old'), again)
    trace = numbered(first + second + [answer, accept]) + later(subscription)
    assert verdicts(judge(trace)) == passes("A.2")


def test_after_a_423_the_expiry_may_be_longer(judge, example):
    trace = example("A.2-pass")
    too_brief = refusal(trace[1], "423 Interval Too Brief").with_header("Min-Expires", "800000")
    longer = edited(trace[:4], "expires=600000", "expires=800000")
    assert verdicts(judge(longer + trace[4:]))[0] == ("A.2", "fail")
    retried = numbered(transaction(90, trace[0], too_brief) + longer) + later(trace[4:])
    assert verdicts(judge(retried)) == passes("A.2")


def test_a_network_without_ipsec_fails_no_ue(judge, example):
    trace = example("C.2-pass")
    ignored = [trace[0], *without(SECURITY, trace[1:])]
    assert verdicts(judge(ignored)) == passes("C.2")
    first = transaction(90, trace[0], refusal(trace[1], "420 Bad Extension"))
    refused = numbered(first + without(SECURITY, trace[:4])) + later(ignored[4:])
    assert verdicts(judge(refused)) == passes("C.2")


def test_old_credentials_fail_the_initial_register(judge, example):
    trace = example("A.2-pass")
    trace[0] = trace[0].replace('response=""', 'response="00ff"')
    assert failed_fields(result_of(judge(trace), "A.2")) == [("1", "Authorization response")]


def test_a_registration_without_its_subscription_is_inconclusive(judge, example):
    results = judge(example("A.2-pass")[:4])
    assert verdicts(results) == [("A.2", "inconclusive")]
    assert results[0]["summary"].startswith("step 5 SUBSCRIBE")


@pytest.mark.parametrize("lost", range(8))
def test_a_lost_message_fails_no_registration(judge, example, lost):
    trace = example("A.2-pass")
    del trace[lost]
    assert "fail" not in dict(verdicts(judge(trace))).values()


def test_a_refresh_alone_passes(judge, example):
    assert verdicts(judge(example("C.46-pass")[8:])) == passes("C.46")


def test_a_named_registration_spares_its_refresh(judge, example):
    assert "fail" not in dict(verdicts(judge(example("C.46-pass"), "-p", "C.2"))).values()


def test_a_challenged_deregistration_passes(judge, example):
    trace = example("C.46-challenged")
    ending = edited(trace[8:], "expires=600000", "expires=0")
    assert verdicts(judge(trace[:8] + ending)) == passes("C.2", "C.30")


def test_a_deregistration_may_remove_every_contact(judge, example):
    trace = example("C.30-pass")
    trace[12] = trace[12].with_header("Contact", "*").with_header("Expires", "0")
    assert verdicts(judge(trace[:8] + trace[12:])) == passes("C.2", "C.30")
