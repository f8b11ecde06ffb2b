/* The shortcuts give what the general path gives, on good messages and on broken ones, whatever
 * they remember of earlier calls. scenario_judge() compares the two. */
#include <criterion/criterion.h>

#include "judge/mutate.h"
#include "judge/scenario.h"

typedef struct {
    Scenario scenario;
    size_t message;
    size_t tried, failed;
} Trial;

static bool compare_paths(void *context, Slice text, bool fit_length)
{
    Trial *trial = context;
    /* A prime, so that every kind of mutation takes its turn. */
    if (trial->tried++ % 11)
        return true;
    Arena kept = *scenario_arena();
    *scenario_arena() = (Arena){0};
    Scenario mutant = trial->scenario;
    scenario_set_text(&mutant.messages[trial->message], text, fit_length);
    scenario_judge(&mutant);
    trial->failed += mutant.result_count && mutant.results[0].verdict == VERDICT_FAIL;
    arena_free(scenario_arena());
    *scenario_arena() = kept;
    return true;
}

Test(shortcuts, change_no_check_and_no_finding)
{
    static const char *const examples[] = {"A.15.1-pass", "A.5.1a-pass"};
    static Trial trial;
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        trial.scenario = *scenario_new(examples[i], "profiles");
        for (trial.message = 0; trial.message < 4; trial.message++)
            mutate(trial.scenario.messages[trial.message].text, 0, &(Row){.kind = ROW_GROUP},
                   compare_paths, &trial);
    }
    cr_assert_gt(trial.tried, 5000);
    cr_assert_gt(trial.failed, 100);
}

static bool has_finding(const Scenario *scenario, const char *id)
{
    for (size_t i = 0; i < scenario->results[0].finding_count; i++)
        if (strcmp(scenario->results[0].findings[i].id, id) == 0)
            return true;
    return false;
}

Test(shortcuts, do_not_remember_that_an_offer_failed_its_step)
{
    Scenario *failing = scenario_new("C.44-pass", "INVITE: t=0 0 => t=now");
    Scenario without_steps = *failing;
    without_steps.no_procedures = true;
    scenario_judge(failing);
    scenario_judge(&without_steps);
    cr_expect_not(has_finding(failing, "rfc3264.answer-time"));
    cr_expect(has_finding(&without_steps, "rfc3264.answer-time"));
}
