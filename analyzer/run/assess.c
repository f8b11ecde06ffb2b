/* Has a call judged, then diagnosed. */
#include "run/assess.h"

#include "diagnose/outcome.h"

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
    for (size_t i = 0; i < results.episode_count; i++)
        diagnose_episode(&results.episodes[i], &results.items[results.episodes[i].result], arena);
    return results;
}
