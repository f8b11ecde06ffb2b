/* Hashes a call, and what was said of it. */
#include "report/merge/fingerprint.h"

#include <endian.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t fingerprint_with(uint64_t fingerprint, Slice text)
{
    /* With a seed, a long text would cost the making of a secret. */
    const uint64_t both[] = {htole64(fingerprint), htole64(XXH3_64bits(text.data, text.length))};
    return XXH3_64bits(both, sizeof(both)) | 1;
}

/* The first of its messages that is a step; 0 if none is. */
static uint64_t first_step_message(const Result *result)
{
    for (size_t i = 0; i < result->step_count; i++)
        if (result->steps[i].message_index != NO_MESSAGE)
            return (uint64_t)result->steps[i].message_index;
    return 0;
}

uint64_t call_fingerprint(const Result *result)
{
    if (result->fingerprint)
        return result->fingerprint;
    uint64_t hash = fingerprint_with(fingerprint_with(0, result->call_id), slice_of(result->ue));
    /* One call can be the run of a procedure and of several test cases. */
    if (result->kind == KIND_TEST && result->procedure)
        hash = fingerprint_with(hash, slice_of(result->procedure->id));
    /* Two runs in one call differ in which messages are their steps. */
    for (size_t i = 0; result->kind == KIND_TEST && i < result->step_count; i++)
        hash = fingerprint_with(hash + (uint64_t)result->steps[i].message_index, SLICE(""));
    /* Release 1.0.0 gave a registration, its refresh and its end the same messages. */
    if (result->predates_health && result->kind != KIND_CALL)
        hash += first_step_message(result);
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        uint64_t place = message->frame * UINT64_C(0x9E3779B97F4A7C15) + (uint64_t)message->time;
        hash = fingerprint_with(hash + place, message->text);
    }
    return hash;
}

static void mix(uint16_t *hash, const char *text)
{
    *hash = (uint16_t)(fingerprint_with(*hash, slice_of(text)) >> 48);
}

static void add_failures(Judgement *judgement, const StepResult *step)
{
    for (size_t i = 0; i < step->check_count; i++) {
        if (step->checks[i].verdict != VERDICT_FAIL)
            continue;
        mix(&judgement->failures, step->id);
        mix(&judgement->failures, step->checks[i].requirement->field);
        if (judgement->severity < UINT8_MAX)
            judgement->severity++;
    }
}

void judgement_add(Judgement *judgement, const Result *result)
{
    judgement->rest += (uint16_t)result->verdict;
    mix(&judgement->rest, result->procedure ? result->procedure->id : "");
    judgement->unhealthy |= health_is_bad(result->outcome.health);
    uint8_t least = result->verdict == VERDICT_FAIL ? 2 : result->verdict != VERDICT_PASS;
    judgement->severity = judgement->severity < least ? least : judgement->severity;
    for (size_t i = 0; result->verdict == VERDICT_FAIL && i < result->step_count; i++)
        if (result->steps[i].verdict == VERDICT_FAIL)
            add_failures(judgement, &result->steps[i]);
}

bool judgement_same(Judgement a, Judgement b)
{
    return a.failures == b.failures && a.rest == b.rest && a.severity == b.severity &&
           a.unhealthy == b.unhealthy;
}

bool judgement_is_worse(Judgement a, Judgement than)
{
    return a.severity != than.severity ? a.severity > than.severity : a.unhealthy > than.unhealthy;
}

Verdict judgement_verdict(Judgement judgement)
{
    return judgement.severity > 1 ? VERDICT_FAIL
           : judgement.severity   ? VERDICT_INCONCLUSIVE
                                  : VERDICT_PASS;
}
