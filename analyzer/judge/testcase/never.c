/* "Not for T" fails on the message itself, and passes only if the trace shows all of that time. */
#include "judge/testcase/never.h"

#include "judge/eval/delay.h"
#include "judge/testcase/absence.h"
#include "rules/time_text.h"

typedef struct {
    Moment start;
    Moment until; /* has a message if a step ends it */
    int64_t end;  /* less the tolerance */
    int64_t length;
} Window;

static const char *open_window(const TestRun *run, const MetStep *met, Window *window)
{
    const TestStep *where = &run->test->steps[met->index];
    *window = (Window){.start = run->found[where->after]};
    if (!window->start.message)
        return "the trace lacks the message that the time is counted from";
    if (where->until != NO_STEP) {
        window->until = run->found[where->until];
        window->end = window->until.message ? leg_time(window->until.message) : TIME_UNKNOWN;
        return window->until.message ? NULL : "the trace lacks the message that ends the time";
    }
    Place place = test_run_place(run, met->index, met->context);
    if (leg_time(window->start.message) == TIME_UNKNOWN)
        return "the trace has no time stamps";
    if (!duration_at(&place, &where->window, &window->length))
        return "the message that should give the time does not";
    window->end = leg_time(window->start.message) + window->length -
                  tolerance_time(run->timeline->settings, where->tolerance);
    return NULL;
}

static bool is_inside(const Window *window, Moment found)
{
    if (!found.message || window->until.message)
        return found.message && comes_before(found, window->until);
    return leg_time(found.message) != TIME_UNKNOWN && leg_time(found.message) < window->end;
}

static Check weigh_message(const TestRun *run, const MetStep *met, const Window *window)
{
    Arena *arena = run->timeline->arena;
    const TestStep *where = &run->test->steps[met->index];
    const Step *step = &run->procedure->steps[met->index];
    const LegMessage *message = met->found.message;
    const char *when = "before that";
    if (!window->until.message)
        when = arena_printf(arena, "after %s of the %s",
                            time_text(arena, leg_time(message) - leg_time(window->start.message)),
                            time_text(arena, window->length));
    bool excused = where->by_user && !run->named;
    bool certain = test_run_truth(run, met->index, met->found, &step->match) == TRUTH_YES &&
                   test_run_truth(run, met->index, met->context, &step->when) == TRUTH_YES &&
                   test_run_truth(run, met->index, met->context, &step->cause) == TRUTH_YES;
    return (Check){
        .found = message->sip->start_line,
        .line = 1,
        .reason = arena_printf(arena, "the %s came %s%s", name_message(arena, message), when,
                               excused ? "; the user may have caused it" : ""),
        .verdict = step->sender == PARTY_UE && where->binding && certain && !excused
                       ? VERDICT_FAIL
                       : VERDICT_INCONCLUSIVE,
    };
}

static const char *doubt_about(const TestRun *run, const MetStep *met, const Window *window)
{
    DialogChoice dialog = run->test->steps[met->index].dialog;
    if (!window->until.message && run->timeline->session->hop_seen_until < window->end)
        return "the trace ends before the time is over";
    Track *home = dialog == DIALOG_SAME || dialog == DIALOG_OF_STEP ? met->found.track : NULL;
    return may_have_lost(run->timeline, home, window->start, window->end)
               ? "none is in the trace, but the capture may have lost one"
               : NULL;
}

Moment judge_never(const TestRun *run, const MetStep *met, StepResult *result, int64_t *quiet_until)
{
    if (is_ruled_out(run, met, result))
        return (Moment){0};
    Window window;
    const char *doubt = open_window(run, met, &window);
    bool came = !doubt && is_inside(&window, met->found);
    if (!doubt && window.end > *quiet_until)
        *quiet_until = window.end;
    if (!doubt && !came)
        doubt = doubt_about(run, met, &window);
    Check *check = ARENA_NEW(run->timeline->arena, Check, 1);
    if (came)
        *check = weigh_message(run, met, &window);
    else
        *check = (Check){.reason = doubt, .verdict = doubt ? VERDICT_NOT_CHECKED : VERDICT_PASS};
    check->requirement = &run->procedure->steps[met->index].presence;
    result->checks = check;
    result->check_count = 1;
    result->verdict = doubt ? VERDICT_INCONCLUSIVE : check->verdict;
    result->reason = came ? arena_printf(run->timeline->arena, "it must be %s, but %s",
                                         check->requirement->expected, check->reason)
                          : check->reason;
    return came ? met->found : (Moment){0};
}
