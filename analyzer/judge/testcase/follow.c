/* Takes sequences, options, repeats and steps in any order, and never goes back on a choice. */
#include "judge/testcase/follow.h"

#include "judge/testcase/search.h"

typedef struct {
    TestRun *run;
    Moment opener, floor;
    int opening_step;
    Moment cursor;   /* the latest request or stimulus; responses may lag behind later requests */
    Moment previous; /* of the step before, with or without a message */
    Moment context;  /* the latest that has one */
    unsigned round;
    bool stopped; /* a stimulus is missing */
} Follower;

static void follow(Follower *follower, const Flow *flow);

static Moment start_for(const Follower *follower, size_t index)
{
    int after = follower->run->test->steps[index].after;
    bool is_there = after != NO_STEP && follower->run->found[after].message;
    return is_there ? follower->run->found[after] : follower->cursor;
}

static bool falls_away(const Follower *follower, size_t index)
{
    const TestRun *run = follower->run;
    return test_run_truth(run, index, follower->context, &run->procedure->steps[index].when) ==
           TRUTH_NO;
}

static Moment look_for(const Follower *follower, size_t index)
{
    const TestRun *run = follower->run;
    if (run->test->steps[index].opens_test)
        return (int)index == follower->opening_step ? follower->opener
                                                    : (Moment){follower->opener.track, NULL};
    if (follower->stopped || falls_away(follower, index))
        return (Moment){follower->previous.track, NULL};
    SearchBounds bounds = {start_for(follower, index), follower->previous, follower->floor};
    return find_step_message(run, index, &bounds);
}

static Moment later_of(Moment a, Moment b)
{
    return !a.message || (b.message && comes_before(a, b)) ? b : a;
}

static void follow_step(Follower *follower, size_t index)
{
    TestRun *run = follower->run;
    const Step *step = &run->procedure->steps[index];
    const TestStep *where = &run->test->steps[index];
    run->over_limit |= run->count == RUN_STEP_LIMIT;
    if (step->sender == PARTY_NONE || run->over_limit)
        return;
    Moment found = look_for(follower, index);
    run->steps[run->count++] = (MetStep){index,
                                         follower->round,
                                         found,
                                         start_for(follower, index),
                                         follower->context,
                                         !follower->stopped};
    if (where->never)
        return;
    test_run_bind(run, index, found);
    follower->previous = found;
    if (found.message)
        follower->context = found;
    if ((!step->status || where->stimulus) && !step->may_be_optional)
        follower->cursor = later_of(follower->cursor, found);
    if (where->stimulus && !found.message && !step->may_be_optional && !falls_away(follower, index))
        follower->stopped = true;
}

static size_t first_message_of(const Follower *follower, const Flow *flow)
{
    size_t index = flow->first;
    while (index + 1 < flow->end && follower->run->procedure->steps[index].sender == PARTY_NONE)
        index++;
    return index;
}

/* The first message that the flow would take. */
static Moment peek(const Follower *follower, const Flow *flow)
{
    if (flow->kind == FLOW_STEP)
        return follower->run->procedure->steps[flow->first].sender == PARTY_NONE
                   ? (Moment){0}
                   : look_for(follower, flow->first);
    size_t wanted = first_message_of(follower, flow);
    Moment first = {0};
    for (const Flow *child = flow->children; child < flow->children + flow->child_count; child++) {
        if (flow->kind != FLOW_EITHER && (wanted < child->first || wanted >= child->end))
            continue;
        Moment found = peek(follower, child);
        if (found.message && (!first.message || comes_before(found, first)))
            first = found;
    }
    return first;
}

/* The option that begins first; with none in the trace, the first that does not fall away. */
static void follow_either(Follower *follower, const Flow *flow)
{
    Moment first = peek(follower, flow);
    const Flow *option = flow->children;
    const Flow *last = option + flow->child_count - 1;
    while (option < last &&
           (first.message ? peek(follower, option).message != first.message
                          : falls_away(follower, first_message_of(follower, option))))
        option++;
    follow(follower, option);
}

static void follow_any_order(Follower *follower, const Flow *flow)
{
    Moment start = follower->cursor;
    Moment end = start;
    for (size_t i = 0; i < flow->child_count; i++) {
        follower->cursor = start;
        follow(follower, &flow->children[i]);
        end = later_of(end, follower->cursor);
    }
    follower->cursor = end;
}

static void follow_children(Follower *follower, const Flow *flow)
{
    for (size_t i = 0; i < flow->child_count; i++)
        follow(follower, &flow->children[i]);
}

static Moment next_request(const Follower *follower, size_t index)
{
    const TestRun *run = follower->run;
    for (; index < run->procedure->step_count; index++) {
        const Step *step = &run->procedure->steps[index];
        if (step->sender != PARTY_NONE && trigger_of(step) == NO_STEP &&
            !run->test->steps[index].never)
            return look_for(follower, index);
    }
    return (Moment){0};
}

/* Further rounds go on up to the next request after the group. */
static void follow_repeat(Follower *follower, const Flow *flow)
{
    Moment start = follower->cursor;
    unsigned round = follower->round;
    follow_children(follower, flow);
    Moment resume = follower->cursor;
    follower->cursor = start;
    Moment limit = next_request(follower, flow->end);
    follower->cursor = resume;
    while (!follower->run->over_limit) {
        Moment next = peek(follower, flow);
        size_t before = follower->run->count;
        if (!next.message || (limit.message && !comes_before(next, limit)) ||
            follower->run->test->steps[first_message_of(follower, flow)].never)
            break;
        follower->round++;
        follow_children(follower, flow);
        if (follower->run->count == before)
            break;
    }
    follower->cursor = start;
    follower->round = round;
}

static void follow(Follower *follower, const Flow *flow)
{
    if (flow->kind == FLOW_STEP)
        follow_step(follower, flow->first);
    else if (flow->kind == FLOW_EITHER)
        follow_either(follower, flow);
    else if (flow->kind == FLOW_ANY_ORDER)
        follow_any_order(follower, flow);
    else if (flow->kind == FLOW_REPEAT)
        follow_repeat(follower, flow);
    else
        follow_children(follower, flow);
}

void follow_test(TestRun *run, Moment opener, Moment floor)
{
    Moment context = opener.message ? opener : (Moment){opener.track, opener.track->leg->messages};
    Follower follower = {
        .run = run, .opener = opener, .floor = floor, .context = context, .round = 1};
    follower.opening_step = opener.message ? step_that_opens(run, opener) : NO_STEP;
    follow(&follower, &run->test->flow);
}
