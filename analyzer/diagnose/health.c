/* Sums a diagnosis up as its health. */
#include "diagnose/health.h"

#include "diagnose/cancel.h"
#include "diagnose/reason.h"
#include "diagnose/refusal.h"
#include "diagnose/release.h"

static Health health_with_cause(const Diagnosis *diag)
{
    /* The call itself outlives a hold that fails. */
    if (diag->kind == KIND_HOLD)
        return HEALTH_IMPAIRED;
    if (!diag->succeeded)
        return HEALTH_FAILED;
    bool dropped = diag->bye && (reason_claim(diag->bye) >= CLAIM_TIMER || released_at_once(diag));
    return dropped ? HEALTH_FAILED : diag->harm;
}

Health health_of(const Diagnosis *diag)
{
    if (diag->outcome->cause)
        return health_with_cause(diag);
    if (diag->succeeded || (diag->refusal && crossed_bye(diag, diag->refusal)))
        return HEALTH_OK;
    const LegMessage *closer = diagnosis_closer(diag);
    if (diag->kind != KIND_CALL || !closer || (closer == diag->refusal && !refused_by_user(diag)) ||
        cancel_is_unconfirmed(diag))
        return HEALTH_UNKNOWN;
    return HEALTH_NOT_CONNECTED;
}

/* A person may hang up just as the other one answers. */
static bool is_only_early(const Diagnosis *diag)
{
    return released_at_once(diag) && diag->outcome->frame == frame_of(diag->bye) &&
           reason_claim(diag->bye) < CLAIM_TIMER;
}

const char *say_health(const Diagnosis *diag)
{
    static const char *const openings[KIND_OTHER + 1][2] = {
        [KIND_CALL] = {"the call was not set up: ", "the call connected, but "},
        [KIND_HOLD] = {"the hold or resume failed: ", "the hold or resume was accepted, but "},
        [KIND_RELEASE] = {"the release failed: ", "released, but "},
        [KIND_REGISTRATION] = {"the registration failed: ", "registered, but "},
        [KIND_DEREGISTRATION] = {"the de-registration failed: ", "de-registered, but "},
        [KIND_SMS] = {"the message failed: ", "the MESSAGE was accepted, but "},
        [KIND_OTHER] = {"the request failed: ", "the request was accepted, but "},
    };
    if (diag->kind == KIND_CALL && diag->succeeded && diag->outcome->health == HEALTH_FAILED)
        return is_only_early(diag) ? "the call seems to have dropped: " : "the call dropped: ";
    return openings[diag->kind][diag->succeeded];
}
