/* One result for each UE and procedure of a call. */
#include "judge/judge.h"

#include <stdlib.h>

#include "base/memory.h"
#include "judge/fill_result.h"
#include "judge/findings.h"
#include "judge/match/episodes.h"
#include "judge/steps.h"
#include "judge/summary.h"

struct Judge {
    EvalSettings settings;
    EpisodeKinds kinds;
    FindingIndex findings;
    Arena arena;
};

Judge *judge_new(const RuleSet *rules, const JudgeOptions *options)
{
    Judge *judge = memory_zeroed(1, sizeof(*judge));
    judge->settings = eval_settings(rule_set_model(rules), options, &judge->arena);
    judge->kinds = episode_kinds(judge->settings.model, options->procedure, &judge->arena);
    index_findings(&judge->findings, &judge->settings, &judge->arena);
    return judge;
}

void judge_free(Judge *judge)
{
    if (judge)
        arena_free(&judge->arena);
    free(judge);
}

const EvalSettings *judge_settings(const Judge *judge)
{
    return &judge->settings;
}

/* A procedure that recurs in a call, as hold and resume do, has one result with a round of steps
 * for each. Registrations have a result each, since each has an outcome of its own. */
static Result *result_for(const Evaluator *eval, Results *results, size_t first,
                          const Result *common, const Choice *choice)
{
    const ProcedureInfo *info = choice->procedure ? &choice->procedure->info : NULL;
    bool recurs = info && eval->episode.of->rule.spans == SPANS_TRANSACTION;
    for (size_t i = first; recurs && i < results->count; i++)
        if (results->items[i].procedure == info)
            return &results->items[i];
    Result *result = ARENA_APPEND(eval->arena, results->items, results->count);
    *result = *common;
    result->kind = eval->episode.kind;
    result->kind_name = eval->episode.of->rule.name;
    result->procedure = info;
    if (eval->leg->has_ue)
        result->direction = episode_originates(eval->leg, &eval->episode) ? DIRECTION_ORIGINATING
                                                                          : DIRECTION_TERMINATING;
    return result;
}

static void judge_episode(Evaluator *eval, const Choice *choice, bool whole_leg, Results *results,
                          Result *result)
{
    size_t step_count = choice->procedure ? choice->procedure->step_count : 0;
    StepResult *steps = step_count ? judge_steps(eval, choice) : NULL;
    if (whole_leg)
        result_add_all_messages(eval, result);
    else
        result_add_own_messages(eval, result, steps, step_count);
    result_add_steps(result, steps, step_count, eval->arena);
    if (choice->remark)
        result->remark = choice->remark;
    if (choice->misfit)
        result->misfit = choice->misfit;
    summarize(result, eval->arena);
    *ARENA_APPEND(eval->arena, results->episodes, results->episode_count) = (JudgedEpisode){
        eval->leg, eval->episode, (size_t)(result - results->items), result->step_count};
}

/* The first result of a leg has all its messages and the findings, unless it is of a mere part. */
static bool speaks_for_leg(const Episode *episode)
{
    return episode->of->implied || episode->of->rule.spans != SPANS_TRANSACTION;
}

static void mark_over_limit(Result *result, const char *what, Arena *arena)
{
    result->remark = arena_printf(
        arena, "the Call-ID is over the limit for %s, and the rest was not judged", what);
    if (result->verdict == VERDICT_PASS) {
        result->verdict = VERDICT_INCONCLUSIVE;
        result->summary = result->remark;
    }
}

static void judge_leg(const Judge *judge, const Leg *leg, Arena *arena, Results *results)
{
    Evaluator *eval = evaluator_new(&judge->settings, leg, arena);
    Episodes episodes = find_episodes(eval, &judge->kinds);
    if (!episodes.count)
        results->passed_over = leg;
    const EpisodeKind *named = judge->kinds.of_named;
    Result common = result_of_leg(eval);
    size_t first = results->count;
    Episode told = {0};
    for (size_t i = 0; i < episodes.count; i++) {
        eval->episode = episodes.items[i];
        if (named && named != eval->episode.of)
            continue;
        Choice choice = choose_procedure(eval, &judge->kinds);
        if (results->count == first)
            told = eval->episode;
        Result *result = result_for(eval, results, first, &common, &choice);
        judge_episode(eval, &choice, result == &results->items[first] && speaks_for_leg(&told),
                      results, result);
    }
    if (results->count == first)
        return;
    if (episodes.over_limit)
        mark_over_limit(&results->items[results->count - 1], "holds or registrations", arena);
    if (leg->over_limit)
        mark_over_limit(&results->items[first], leg->over_limit, arena);
    eval->episode = told;
    if (speaks_for_leg(&told))
        add_findings(&judge->findings, eval, &results->items[first]);
}

Results judge_call(const Judge *judge, const Call *call, Arena *arena)
{
    Legs legs = call_legs(call, &judge->settings.options->ue, arena);
    Results results = {0};
    for (size_t i = 0; i < legs.count; i++) {
        const Leg *leg = &legs.items[i];
        if (leg->count)
            judge_leg(judge, leg, arena, &results);
    }
    if (results.count)
        results.passed_over = NULL;
    return results;
}
