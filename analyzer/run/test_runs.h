/* The results of test cases over a whole trace, one phone after the other. */
#pragma once

#include "judge/testcase/testcase.h"
#include "run/pipeline.h"

typedef struct TestRuns TestRuns;

/* NULL unless the judge is to judge test cases. */
TestRuns *test_runs_new(const Judge *judge, const Consumer *consumer);
void test_runs_free(TestRuns *runs);
/* The address that --ue declares. */
const Address *test_runs_ue(const TestRuns *runs);

/* judge_session(), and the outcome of the call that each run begins with. Any thread may. */
TestResults assess_session(const Judge *judge, const Session *session, Arena *arena);
/* Hands the results to the consumer, and takes the session. */
void test_runs_deliver(TestRuns *runs, Session *session, const TestResults *results);
/* Gives each test case that was named and has no run in the trace its one result. */
void test_runs_end_trace(TestRuns *runs);
