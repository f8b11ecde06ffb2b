#include "sample.h"

#include <stdlib.h>

static void add_messages(Sample *sample)
{
    sample->messages[0] = (ResultMessage){
        .text =
            SLICE("INVITE sip:b@example.com SIP/2.0\r\nMax-Forwards: 70\r\n\r\nv=0\r\nb=RR:0\r\n"),
        .method = SLICE("INVITE"),
        .sender = PARTY_UE,
        .frame = 3,
        .time = 10 * SECOND};
    sample->messages[1] = (ResultMessage){.text = SLICE("SIP/2.0 183 Session Progress\r\n\r\n"),
                                          .method = SLICE("INVITE"),
                                          .status = 183,
                                          .sender = PARTY_NETWORK,
                                          .frame = 4,
                                          .time = 10 * SECOND + 250 * MILLISECOND,
                                          .repeats = 6};
    sample->messages[2] = (ResultMessage){.text = SLICE("CANCEL sip:b@example.com SIP/2.0\r\n\r\n"),
                                          .method = SLICE("CANCEL"),
                                          .sender = PARTY_UE,
                                          .frame = 11,
                                          .time = 42 * SECOND};
}

static void add_steps(Sample *sample)
{
    sample->rules[0] = (Requirement){"Max-Forwards", "not 0", "table 1", MARK_SEEN, NULL};
    sample->rules[1] = (Requirement){"b=RR", "above 0", "table 2", MARK_INFERRED, NULL};
    sample->rules[2] = (Requirement){"Route", "as registered", "table 3", MARK_SEEN, NULL};
    sample->checks[0] = (Check){&sample->rules[0], SLICE("70"), .line = 2, .verdict = VERDICT_PASS};
    sample->checks[1] = (Check){&sample->rules[1], SLICE("0"), .line = 5, .verdict = VERDICT_FAIL};
    sample->checks[2] =
        (Check){&sample->rules[2], .reason = "no registration", .verdict = VERDICT_NOT_CHECKED};
    sample->steps[0] = (StepResult){"1",
                                    PARTY_UE,
                                    "INVITE",
                                    VERDICT_FAIL,
                                    .message_index = 0,
                                    .checks = sample->checks,
                                    .check_count = 3};
    sample->steps[1] = (StepResult){"2", PARTY_NETWORK, "183", VERDICT_PASS, .message_index = 1};
    sample->steps[2] = (StepResult){"3",
                                    PARTY_UE,
                                    "PRACK",
                                    VERDICT_INCONCLUSIVE,
                                    "the capture lost it",
                                    .message_index = NO_MESSAGE};
    sample->steps[3] = (StepResult){"4",
                                    PARTY_UE,
                                    "UPDATE",
                                    VERDICT_NOT_APPLICABLE,
                                    "no preconditions",
                                    true,
                                    .message_index = NO_MESSAGE};
}

void sample_init(Sample *sample)
{
    static const char *readings[] = {"b=RS is read as b=RR"};
    add_messages(sample);
    add_steps(sample);
    sample->procedure = (ProcedureInfo){.id = "X.1",
                                        .spec = "TS 0",
                                        .title = "Sample call",
                                        .coverage = COVERAGE_PARTIAL,
                                        .limits = "its SDP is inferred",
                                        .readings = readings,
                                        .reading_count = 1};
    sample->finding =
        (Finding){"rfc.reason", "CANCEL has no Reason", "RFC 3326", MARK_RECALLED, PARTY_UE,
                  .frame = 11,  .message_index = 2};
    sample->result = (Result){.input = "call.pcap",
                              .call_id = SLICE("call-1"),
                              .ue = "192.0.2.1",
                              .device = SLICE("Phone/1"),
                              .procedure = &sample->procedure,
                              .verdict = VERDICT_FAIL,
                              .summary = "step 1 INVITE: b=RR is 0",
                              .outcome = {.state = "cancelled",
                                          .text = "The caller gave up.",
                                          .to_ringing = 2 * SECOND,
                                          .to_answer = TIME_UNKNOWN,
                                          .duration = TIME_UNKNOWN},
                              .steps = sample->steps,
                              .step_count = 4,
                              .findings = &sample->finding,
                              .finding_count = 1,
                              .messages = sample->messages,
                              .message_count = 3};
}

void sample_pass(Sample *sample)
{
    sample->checks[1].verdict = sample->steps[0].verdict = sample->result.verdict = VERDICT_PASS;
    sample->result.step_count = 2;
    sample->result.finding_count = 0;
    sample->result.summary = "all steps pass";
}

const char *finish(Writer *writer, const Run *run)
{
    static char *text;
    free(text);
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    Error error;
    cr_assert(writer->finish(writer, run, out, &error), "%s", error.text);
    cr_assert_eq(fclose(out), 0);
    writer->free(writer);
    return text;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (Slice at = slice_find(slice_of(text), slice_of(part)); at.data; count++)
        at = slice_find(slice_skip(at, 1), slice_of(part));
    return count;
}
