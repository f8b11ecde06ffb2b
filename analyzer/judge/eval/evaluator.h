/* What rules are evaluated against: one leg, and a place in one of its messages. */
#pragma once

#include "judge/episode.h"
#include "judge/eval/losses.h"
#include "judge/options.h"
#include "rules/model.h"

/* Where the trace cannot tell, no verdict rests on a condition. 0 is none of the three. */
typedef enum { TRUTH_NO = 1, TRUTH_YES, TRUTH_UNKNOWN } Truth;

static inline Truth truth_of(bool value)
{
    return value ? TRUTH_YES : TRUTH_NO;
}

/* The same for every call. */
typedef struct EvalSettings {
    const Model *model;
    const JudgeOptions *options;
    uint8_t *declared; /* a memo with only what the options say of the capabilities */
} EvalSettings;

EvalSettings eval_settings(const Model *model, const JudgeOptions *options, Arena *arena);

typedef struct Evaluator Evaluator;

struct Evaluator {
    const EvalSettings *settings;
    const Leg *leg;
    Arena *arena;
    Losses losses;
    Slice ue_text;     /* the UE's address; absent if that is not known */
    bool has_register; /* the leg holds a registration of its own */

    /* The caller sets these, for rules that name a step or the first request. */
    Episode episode;
    LegMessage **matched;   /* by step; NULL where the trace lacks it */
    Evaluator **matched_in; /* by step, where steps lie in several legs; else NULL */

    uint8_t *memos;                     /* that of each message, then that of the whole leg */
    struct EpisodeMemo **episode_memos; /* likewise; see condition.c */
    struct FailedLine *failed;          /* so that one fault fails one step */
    size_t failed_count;
};

/* It lives in the arena. */
Evaluator *evaluator_new(const EvalSettings *settings, const Leg *leg, Arena *arena);

typedef struct RowVerdicts RowVerdicts;

/* Where a row is checked: a message, and perhaps a stream and a codec of its SDP. */
typedef struct {
    Evaluator *eval;
    SipMessage *sip;
    LegMessage *message; /* NULL for a message of the registration in force */
    const SdpMedia *media;
    const SdpPayload *payload;
    RowVerdicts *verdicts; /* may be NULL while only conditions are asked */
    uint8_t *memo;         /* the message's; without one it is shared, and only read */
} Place;

/* The Truth of each steady condition that was asked of a message, by Condition.memo. */
static inline uint8_t *memo_of(const Evaluator *eval, size_t index)
{
    return eval->memos + index * eval->settings->model->memo_size;
}

static inline Place place_at(Evaluator *eval, LegMessage *message, RowVerdicts *verdicts)
{
    return (Place){.eval = eval,
                   .sip = message->sip,
                   .message = message,
                   .verdicts = verdicts,
                   .memo = memo_of(eval, message->index)};
}
