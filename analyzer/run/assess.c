/* Has a call judged, then diagnosed. */
#include "run/assess.h"

#include "diagnose/outcome.h"
#include "diagnose/path/services.h"
#include "session/phone.h"

static void name_phone(Result *result, const Phone *phone)
{
    result->number = phone->number;
    result->imsi = phone->imsi;
    result->access = phone->access;
    result->cell = phone->cell;
}

/* Of several rounds of a procedure, the first that broke is told. */
static void diagnose_episode(const JudgedEpisode *judged, Result *result, Arena *arena)
{
    if (result->outcome.cause)
        return;
    size_t all_steps = result->step_count;
    result->step_count = judged->step_count;
    outcome_explain(judged->leg, &judged->episode, result, arena);
    result->step_count = all_steps;
}

Results assess_call(const Judge *judge, const Call *call, Arena *arena)
{
    Results results = judge_call(judge, call, arena);
    if (results.passed_over) {
        Standalone *standalone = ARENA_NEW(arena, Standalone, 1);
        *standalone = describe_standalone(results.passed_over, arena);
        results.standalone = standalone;
    }
    Phone phone = {0};
    for (size_t i = 0; i < results.episode_count; i++) {
        const JudgedEpisode *judged = &results.episodes[i];
        if (!i || judged->leg != judged[-1].leg)
            phone = leg_phone(judged->leg);
        name_phone(&results.items[judged->result], &phone);
        diagnose_episode(judged, &results.items[judged->result], arena);
    }
    return results;
}
