/* The shortcuts give what the general path gives, on good messages and on broken ones. */
#include <criterion/criterion.h>

#include "judge/mutate.h"
#include "judge/scenario.h"

typedef struct {
    Scenario scenario;
    size_t message;
    size_t tried;
} Trial;

static void describe_step(Buffer *out, const StepResult *step)
{
    for (size_t i = 0; i < step->check_count; i++) {
        const Check *check = &step->checks[i];
        buffer_printf(out, "%s %s %d %u %d %.*s %s\n", step->id, check->requirement->field,
                      check->verdict, check->line, check->found.data != NULL,
                      SLICE_ARGS(check->found), check->reason ? check->reason : "");
    }
}

static Buffer judged(Scenario *scenario, bool no_shortcuts)
{
    Buffer out = {0};
    scenario->no_shortcuts = no_shortcuts;
    scenario_judge(scenario);
    for (const Result *result = scenario->results;
         result < scenario->results + scenario->result_count; result++) {
        for (size_t i = 0; i < result->step_count; i++)
            describe_step(&out, &result->steps[i]);
        for (size_t i = 0; i < result->finding_count; i++)
            buffer_printf(&out, "%s %u\n", result->findings[i].text, result->findings[i].line);
    }
    return out;
}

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
    Buffer quick = judged(&mutant, false);
    Buffer general = judged(&mutant, true);
    cr_assert(slice_equal(buffer_slice(&quick), buffer_slice(&general)), "they differ on:\n%.*s",
              SLICE_ARGS(text));
    buffer_free(&quick);
    buffer_free(&general);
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
}
