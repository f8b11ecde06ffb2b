/* One run of a test case: the message of each of its steps. */
#pragma once

#include "judge/testcase/timeline.h"
#include "rules/test_case.h"

/* Steps of one run, with every round of those that repeat. */
enum { RUN_STEP_LIMIT = 1024 };

/* A step as it was met. The steps of options that were not taken have none. */
typedef struct {
    size_t index;   /* of the step */
    unsigned round; /* from 1 */
    Moment found;   /* for a <never>, the first such message, however late */
    Moment start;   /* what it was looked for after */
    Moment context; /* the latest message of the steps before it */
    bool reached;   /* no stimulus before it is missing */
} MetStep;

typedef struct {
    Timeline *timeline;
    const Procedure *procedure;
    const TestCase *test;
    bool named; /* so the user vouches for its premises */
    MetStep *steps;
    size_t count;
    Moment *found; /* by step, in its latest round */
    bool over_limit;
} TestRun;

/* Its room serves one run after the other. */
TestRun *test_run_new(Timeline *timeline, bool named);
void test_run_reset(TestRun *run, const Procedure *procedure);
/* From now on, rules that name the step mean this message. */
void test_run_bind(TestRun *run, size_t index, Moment found);
/* Where the rows and conditions of a step are asked of a message. */
Place test_run_place(const TestRun *run, size_t index, Moment at);
Truth test_run_truth(const TestRun *run, size_t index, Moment at, const Expression *expression);
/* The request that a step answers, or the response that it acknowledges; else NO_STEP. */
int trigger_of(const Step *step);
