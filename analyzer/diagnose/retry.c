/* Earlier attempts, and a 422 or 423 that gets no valid retry (RFC 4028 7.4, RFC 3261 10.2.8). */
#include "diagnose/retry.h"

#include "diagnose/challenge.h"
#include "diagnose/wording.h"

static const Cause CAUSE_NO_RETRY = {"no valid retry", HEALTH_FAILED,
                                     "look in the sender's log for how it took the response"};

static const char *say_minimum(const Diagnosis *diag, const LegMessage *response)
{
    HeaderId id = response->sip->status == 422 ? HEADER_MIN_SE : HEADER_MIN_EXPIRES;
    uint64_t minimum = 0;
    if (!sip_number(response->sip, id, &minimum))
        return "";
    return JOIN(diag, " with ", sip_header_info[id].name.data, " ", say_number(diag, minimum));
}

const char *say_retry(const Diagnosis *diag)
{
    const char *earlier = "";
    bool registers = diag->request && diag->request->sip->method == METHOD_REGISTER;
    bool challenged = false;
    for (const LegMessage *attempt = diag->first; diag->request && attempt < diag->request;
         attempt++) {
        if (!attempt->initial || attempt->sip->method != diag->request->sip->method ||
            attempt->from_ue != diag->request->from_ue || final_status(attempt) < 300)
            continue;
        if (registers && is_challenge(final_status(attempt)))
            challenged = true;
        else
            earlier = say_also(
                diag, earlier,
                JOIN(diag, say_status(diag, attempt->final), say_minimum(diag, attempt->final)));
    }
    if (!*earlier)
        return challenged ? ", after a challenge" : "";
    return JOIN(diag, "; this was a retry after ", earlier);
}

bool detect_short_interval(Diagnosis *diag)
{
    const LegMessage *response = diag->refusal;
    const LegMessage *request = response ? response->request : NULL;
    if (!request || (response->sip->status != 422 && response->sip->status != 423))
        return false;
    bool session = response->sip->status == 422;
    uint64_t asked = 0;
    uint64_t minimum = 0;
    bool known = session ? sip_number(request->sip, HEADER_SESSION_EXPIRES, &asked)
                         : sip_expiry(request->sip, &asked);
    const char *name = session ? "Min-SE" : "Min-Expires";
    if (!sip_number(response->sip, session ? HEADER_MIN_SE : HEADER_MIN_EXPIRES, &minimum) ||
        (known && asked >= minimum))
        return response->sip->headers_whole &&
               diagnosis_blame(diag, CAUSE_NO_RETRY, diagnosis_party(diag, response->from_ue),
                               frame_of(response),
                               "%s names no %s above the interval that was asked for",
                               say_message(diag, response), name);

    const char *facts = JOIN(diag, say_side(diag, request->from_ue), " asked for ",
                             session ? "Session-Expires " : "an expiry of ",
                             known ? JOIN(diag, say_number(diag, asked), " s") : "no stated length",
                             " where ", name, " is ", say_number(diag, minimum));
    const LegMessage *previous = diagnosis_previous_attempt(diag, request);
    if (final_status(previous) == response->sip->status)
        return diagnosis_blame(diag, CAUSE_NO_RETRY, diagnosis_party(diag, request->from_ue),
                               frame_of(request), "%s, even in its retry after %s", facts,
                               say_message(diag, previous->final));
    bool watched = diagnosis_watched(diag, response) >= TRANSACTION_TIME;
    return diagnosis_blame(diag, CAUSE_NO_RETRY,
                           watched ? diagnosis_silent_party(diag, response, request->from_ue)
                                   : PARTY_UNKNOWN,
                           frame_of(response), "%s, and no retry with that value follows%s", facts,
                           watched ? " under this Call-ID" : " before the trace ends");
}
