/* Phrases that several reports share. They hold text from the trace, so the caller escapes them. */
#pragma once

#include "base/buffer.h"
#include "report/run.h"

/* "PASS", "FAIL", "INCONCLUSIVE"; for an excused failure "WAIVED" or "KNOWN". */
const char *describe_verdict(Verdict verdict, Excuse excuse);
/* "OK", "NOT CONNECTED". */
const char *describe_health(Health health);
/* The same for an exit status, with "ERROR". */
const char *describe_status(int exit_status);
/* "MO call", "registration". */
void describe_kind(Buffer *out, const Result *result);
/* "call.pcap frame 15": where a result begins. */
void describe_start(Buffer *out, const Result *result);
/* "1 FAILED, 2 OK", the worst first. */
void describe_health_totals(Buffer *out, const Run *run);
/* "12 results: 9 pass, 2 fail (1 waived), 1 inconclusive; 3 findings". */
void describe_totals(Buffer *out, const Run *run);
/* "C.44 step 2: audio EVS max-red". */
void describe_field(Buffer *out, const char *procedure, Slice step, const char *field);
/* `lead` and "Contact, b=RR and 2 more": the fields that share their step's verdict, if any. */
void describe_fields(Buffer *out, const char *lead, const StepResult *step);
/* "TS 34.229-1 C.21 step 2 (inferred)". */
void describe_source(Buffer *out, const char *source, Mark mark);
/* "frame 3: the text [id, UE, source]". */
void describe_finding(Buffer *out, const Result *result, const Finding *finding);
/* "the reason (until 2027-01-31)". */
void describe_waiver(Buffer *out, const Waiver *waiver);
/* "broken by the network; first sign at frame 7"; nothing if nothing broke. */
void describe_blame(Buffer *out, const Result *result);
/* The first sentence of an outcome's text says whether it worked, and why not. */
Slice first_sentence(const char *text);
/* "refused with 503 (network)": the label to count by. */
void describe_cause(Buffer *out, const Outcome *outcome);
/* "simulator mode, e2ae=yes, profile ir92". */
void describe_settings(Buffer *out, const RunSettings *settings);

typedef enum { PROBLEM_ERROR, PROBLEM_WARNING } ProblemKind;
typedef void ProblemHandler(void *context, ProblemKind kind, Slice sentence);
/* Hands over the input's error and each warning as "PATH: cause". */
void describe_input(const InputSummary *input, ProblemHandler *handle, void *context);

static inline bool input_is_unreadable(const InputSummary *input)
{
    return input->error && !input->passed_over;
}

static inline bool input_is_complete(const InputSummary *input)
{
    return !input->incomplete && !input_is_unreadable(input);
}

/* "a.pcap: frame 7: ... (and 2 more inputs). What was not read was not judged."
 * Every report has it at the top, after "Not complete". Nothing if all was read. */
void describe_unread(Buffer *out, const Run *run);

/* "2" for the step "2#2" of a procedure that recurs. */
static inline Slice step_table_id(const StepResult *step)
{
    return (Slice){step->id, strcspn(step->id, "#")};
}
