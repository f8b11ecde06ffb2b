/* A result in the order of its ladder diagram, for the SVG and the terminal alike. */
#pragma once

#include "report/ladder/columns.h"

/* What happened beside SIP: a message of the core, or the first or last packet of a stream. */
typedef struct {
    const char *text;
    const char *sender, *receiver; /* roles or addresses; NULL for a stream */
    bool failed;
} LadderEvent;

/* A step, a message, or a step with its message; else a message on another hop, or an event. */
typedef struct {
    const StepResult *step;       /* NULL for a message outside the procedure */
    const ResultMessage *message; /* NULL for a step that is not in the trace */
    const Finding **findings;     /* about the message */
    size_t finding_count;
    Party sender;
    const PathMessage *arrow; /* the message in the path; all that is known of one on another hop */
    LadderEvent event;        /* its text is NULL unless the rung is one */
    uint32_t from, to;        /* columns; not of an event */
    size_t hop;               /* from 1, on the first request of each hop of several; else 0 */
    uint64_t frame;           /* 0 for a step that is not in the trace */
    int64_t time;
    int64_t elapsed; /* since the result's first message, or TIME_UNKNOWN */
    bool ends_call, first_sign;
} Rung;

typedef struct {
    Rung *rungs; /* in trace order; an absent step follows the steps before it */
    size_t count;
    Columns columns;
} Ladder;

/* The gaps between lifelines that an arrow crosses. */
typedef struct {
    size_t first, count;
} Span;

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
/* "frame", or "line" in a log. */
const char *frame_noun(const Result *result);

/* False for an absent step that was never due, or that the call did not get to. */
bool rung_is_drawn(const Rung *rung);
static inline bool rung_is_own(const Rung *rung)
{
    return rung->step || rung->message;
}
static inline bool rung_is_missing(const Rung *rung)
{
    return rung->step && !rung->message;
}
/* ", missing"; "" if it has its message, or is a step such as "no INVITE" that forbids one. */
const char *rung_absence(const Rung *rung);
/* A message from a node to itself takes a gap beside it. */
Span rung_span(const Ladder *ladder, const Rung *rung);
/* "ends the call", "first sign of trouble", or NULL. */
const char *rung_remark(const Rung *rung);
/* Whether its step failed or is in doubt, its message has a finding, or the call broke there. */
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
