/* What a compiled test case has beyond its steps. */
#pragma once

#include "rules/model.h"

typedef enum {
    FLOW_STEP,
    FLOW_SEQUENCE,
    FLOW_ANY_ORDER,
    FLOW_EITHER, /* each child is an option */
    FLOW_REPEAT,
} FlowKind;

/* How steps follow each other. */
typedef struct Flow {
    FlowKind kind;
    size_t first, end; /* the steps in it */
    struct Flow *children;
    size_t child_count;
} Flow;

typedef enum {
    DIALOG_SAME, /* as the step before it */
    DIALOG_NEW,  /* of a request: it is outside any dialog; of a response: it opens another fork */
    DIALOG_ANY,
    DIALOG_OF_STEP,
} DialogChoice;

/* Steps are named by their index, or NO_STEP. */
typedef struct {
    const char *purpose; /* its id; NULL in a preamble or postamble */
    bool opens_test;     /* it is the first step, in one of the options if there are several */
    bool stimulus;
    bool by_user;       /* the user of the phone can cause it */
    bool binding;       /* it is more than recalled */
    bool draws_refusal; /* a later step is its error response */
    DialogChoice dialog;
    int dialog_step;
    int after;
    int during;    /* whose call must be up */
    int opener;    /* what `first` means in its rows */
    int next_twin; /* has its id in a later option */
    int ends_with; /* the INVITE whose final response it precedes */
    Expression premise;
    Expression unless; /* a message for which it holds ends the wait */
    Rows signs;        /* tell a stimulus from other messages */

    bool never; /* the rest is about the time in which it must not come */
    Duration window;
    int until;
    const Tolerance *tolerance;
} TestStep;

typedef struct {
    Expression when; /* without one, no trace shows it */
    const char *text;
} Premise;

struct TestCase {
    TestStep *steps; /* beside Procedure.steps */
    Flow flow;
    size_t stimulus;     /* the first, which starts a run */
    size_t last_purpose; /* the last step that serves one */
    Premise *premises;
    size_t premise_count;
};
