/* A result in the order of its ladder diagram, for the SVG and the terminal alike. */
#pragma once

#include "base/arena.h"
#include "base/buffer.h"
#include "result/result.h"

/* A step, a message, or a step with its message. */
typedef struct {
    const StepResult *step;       /* NULL for a message outside the procedure */
    const ResultMessage *message; /* NULL for a step that is not in the trace */
    const Finding **findings;     /* about the message */
    size_t finding_count;
    Party sender;
    int64_t elapsed; /* since the result's first message, or TIME_UNKNOWN */
} Rung;

typedef struct {
    Rung *rungs; /* messages in trace order; an absent step follows the steps before it */
    size_t count;
} Ladder;

/* A check that neither passed nor fell away, or a finding. */
typedef struct {
    const Check *check;
    const Finding *finding;
    uint32_t line; /* NO_LINE if no line of the message holds it */
    uint32_t order;
    bool absent; /* the whole message is */
} LineMark;

#define NO_LINE UINT32_MAX

typedef struct {
    LineMark *items; /* by line, and failures first within a line */
    size_t count;
} LineMarks;

/* The ladder points into the result and the arena. */
Ladder ladder_build(const Result *result, Arena *arena);
/* The two ends: "UE" and "Network", or "Caller" and "Callee" where no UE was found. */
const char *ladder_party(const Result *result, Party party);

/* False for an absent step that was never due. */
bool rung_is_drawn(const Rung *rung);
/* Whether its step failed or is in doubt, or its message has a finding. */
bool rung_has_fault(const Rung *rung);
/* Appends "INVITE", "183 Session Progress" or "200 OK (PRACK)": short, but not escaped. */
void rung_label(Buffer *out, const Rung *rung);
LineMarks rung_marks(const Rung *rung, Arena *arena);
/* Appends "EVS max-red: expected 0 to 220, found nothing", not escaped. */
void line_mark_describe(Buffer *out, const LineMark *mark);

/* Appends its place, time, addresses, transport and repeats as far as known, not escaped. */
void message_describe(Buffer *out, const Result *result, const ResultMessage *message);
bool message_has_sdp(const ResultMessage *message);
/* The number to show beside line `line`: the log's own, which is 0 for a line that it lacks. */
uint32_t message_line_number(const ResultMessage *message, uint32_t line);
/* Whether a check with this verdict is a LineMark. */
bool verdict_marks_line(Verdict verdict);
/* "not applicable" for VERDICT_NOT_APPLICABLE. */
const char *verdict_words(Verdict verdict);
