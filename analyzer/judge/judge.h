/* Turns a finished call into results with their verdicts. */
#pragma once

#include "judge/episode.h"
#include "judge/options.h"

typedef struct Judge Judge;

/* Borrows the rules and options. Threads may share the judge, which keeps nothing of a call. */
Judge *judge_new(const RuleSet *rules, const JudgeOptions *options);
void judge_free(Judge *judge);

/* For judging with eval/ and match/ directly. */
const struct EvalSettings *judge_settings(const Judge *judge);

/* What a result is about. One of a procedure that recurs has several. */
typedef struct {
    const Leg *leg;
    Episode episode;
    size_t result;     /* its place in Results.items */
    size_t step_count; /* of that result, up to the end of this episode */
} JudgedEpisode;

typedef struct {
    Result *items;
    size_t count;
    JudgedEpisode *episodes;
    size_t episode_count;
    /* The leg, if it has no result because it is of no kind that the rules know; else NULL. */
    const Leg *passed_over;
    const struct Standalone *standalone; /* what assess_call() says of that leg */
} Results;

/* The results point into the arena, the call and the rules. They have no outcome yet. */
Results judge_call(const Judge *judge, const Call *call, Arena *arena);
