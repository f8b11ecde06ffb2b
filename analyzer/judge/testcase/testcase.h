/* Finds and judges the runs of numbered test cases in what one phone did. */
#pragma once

#include "judge/judge.h"
#include "session/session.h"

/* What a session holds of one test case. */
typedef struct {
    bool ran;
    const WireMessage *likeness; /* else the first message that starts like it; may be NULL */
} TestSighting;

typedef struct {
    Result *items;      /* in the order in which they began; they have no outcome yet */
    const Call **calls; /* the call of each one's first message */
    size_t count;
    TestSighting *sightings; /* one for each of JudgeOptions.tests */
} TestResults;

/* The results point into the arena, the session and the rules. */
TestResults judge_session(const Judge *judge, const Session *session, Arena *arena);
/* For a test case that was named and has no run in the trace: one inconclusive result, on the
 * session's first call that starts like it, or else on its first call. */
TestResults judge_test_not_run(const Judge *judge, const Session *session, const Procedure *test,
                               Arena *arena);
