/* Takes the cause of a call that was not answered from its last provisional response. */
#include "diagnose/early_reason.h"

#include "diagnose/reason.h"
#include "diagnose/refusal.h"
#include "diagnose/wording.h"

static const Cause CAUSE_ANNOUNCED = {
    "failure announced", HEALTH_FAILED,
    "look for that cause in the log of the gateway or server that wrote it, and check the number "
    "and its route"};

/* Ringing, a forwarding or the end of one fork leaves an earlier Reason behind. */
static const LegMessage *last_announcement(const LegMessage *invite)
{
    const LegMessage *response = invite ? invite->last_response : NULL;
    for (; response; response = response->previous_response) {
        unsigned status = response->sip->status;
        if (status >= 200)
            continue;
        if (status != 181 && status != 199 && reason_claim(response) >= CLAIM_USER)
            return response;
        if (status != 183)
            break;
    }
    return NULL;
}

bool detect_early_reason(Diagnosis *diag)
{
    const LegMessage *response = last_announcement(diag->request);
    if (!response || (diag->refusal && reason_claim(diag->refusal) >= CLAIM_USER))
        return false;
    const char *fact = JOIN(diag, say_message(diag, response), " from ", say_sender(diag, response),
                            " gives the cause ", say_reason_values(diag, response));
    Claim claim = reason_claim(response);
    if (claim == CLAIM_BEARER)
        return diagnosis_aside(diag, "%s", fact);
    if (claim >= CLAIM_TIMER && !refused_by_user(diag))
        return diagnosis_blame(diag, CAUSE_ANNOUNCED, diagnosis_party(diag, response->from_ue),
                               frame_of(response), "%s", fact);
    /* Busy or no answer: nothing broke, whatever status ends the announcement. */
    diag->evidence = fact;
    diag->announced = true;
    return true;
}
