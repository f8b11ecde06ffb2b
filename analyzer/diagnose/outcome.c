/* Finds the messages that decide an episode, has it diagnosed, and puts the text together. */
#include "diagnose/outcome.h"

#include "diagnose/call.h"
#include "diagnose/core/core.h"
#include "diagnose/exchange.h"
#include "diagnose/health.h"
#include "diagnose/media/media.h"
#include "diagnose/path/path.h"
#include "diagnose/registration.h"
#include "diagnose/wording.h"

static const struct {
    SipMethod method;
    void (*diagnose)(Diagnosis *), (*describe)(Diagnosis *);
} kinds[] = {
    [KIND_CALL] = {METHOD_INVITE, diagnose_call, describe_call},
    [KIND_HOLD] = {METHOD_INVITE, diagnose_hold, describe_hold},
    [KIND_RELEASE] = {METHOD_BYE, diagnose_release, describe_release},
    [KIND_REGISTRATION] = {METHOD_REGISTER, diagnose_registration, describe_registration},
    [KIND_DEREGISTRATION] = {METHOD_REGISTER, diagnose_registration, describe_registration},
    [KIND_SMS] = {METHOD_MESSAGE, diagnose_sms, describe_sms},
    [KIND_OTHER] = {METHOD_OTHER, diagnose_release, describe_exchange},
};

/* A hold may use UPDATE, and a rule file any method. */
static SipMethod method_of(const Episode *episode)
{
    if (episode->anchor)
        return episode->anchor->sip->method;
    bool varies = episode->kind == KIND_HOLD || episode->kind == KIND_OTHER;
    return varies && episode->reply ? episode->reply->sip->method : kinds[episode->kind].method;
}

/* A response whose request the capture lost still tells how the episode went. */
static bool decides(const Diagnosis *diag, const LegMessage *response)
{
    const LegMessage *request = diag->request;
    if (response->request)
        return response->request == request;
    if (response->sip->method != diag->method)
        return false;
    return !request ||
           (request->final && !diag->accept && response > request->final &&
            response->from_ue != request->from_ue && response->sip->cseq > request->sip->cseq);
}

/* A registration's anchor is where its table begins; how it ended is up to the last REGISTER. */
static const LegMessage *last_attempt(const Leg *leg, const Episode *episode)
{
    const LegMessage *last = episode->anchor;
    for (size_t i = episode->first;
         kinds[episode->kind].method == METHOD_REGISTER && i < episode->end; i++) {
        const LegMessage *message = &leg->messages[i];
        if (message->sip->method == METHOD_REGISTER && sip_is_success(message->sip))
            return message->request ? message->request : last;
        if (leg_is_request(message, METHOD_REGISTER))
            last = message;
    }
    return last;
}

static void follow_request(Diagnosis *diag)
{
    for (const LegMessage *message = diag->first; message < diag->end; message++) {
        unsigned status = message->sip->status;
        diag->lossy |= message->shows_loss;
        diag->spoke[message->from_ue] = true;
        if (status < 180 || diag->accept || !decides(diag, message))
            continue;
        if (status == 180 && !diag->ringing)
            diag->ringing = message;
        if (status >= 300 && (!diag->refusal || !message->request))
            diag->refusal = message;
        if (sip_is_success(message->sip))
            diag->accept = message;
    }
    /* The response may come after the next episode has begun. */
    const LegMessage *final = diag->request ? diag->request->final : NULL;
    if (final && final >= diag->end && sip_is_success(final->sip))
        diag->accept = final;
    else if (final && final >= diag->end)
        diag->refusal = final;
    if (diag->accept)
        diag->refusal = NULL;
    diag->succeeded = diag->accept;
}

/* The first sentence says whether it worked and, if not, why. */
static const char *put_together(const Diagnosis *diag)
{
    const char *first = diag->ending;
    const char *second = diag->evidence ? diag->evidence : diag->aside;
    if (diag->outcome->cause && !diag->ending_is_cause) {
        first = JOIN(diag, say_health(diag), diag->evidence);
        second = diag->ending;
    }
    const char *text = add_sentence(diag, add_sentence(diag, "", first), second);
    if (diag->details)
        text = JOIN(diag, text, " ", diag->details);
    return add_sentence(diag, text, diag->advice);
}

/* What lies outside this hop's SIP may replace the cause, or add to the text. */
static void refine(Diagnosis *diag)
{
    if (diag->kind == KIND_HOLD || diag->kind == KIND_RELEASE)
        return;
    diagnose_media(diag);
    diagnose_core(diag);
    diagnose_path(diag);
}

void outcome_explain(const Leg *leg, const Episode *episode, Result *result, Arena *arena)
{
    result->outcome = (Outcome){.party = PARTY_NONE,
                                .to_ringing = TIME_UNKNOWN,
                                .to_answer = TIME_UNKNOWN,
                                .duration = TIME_UNKNOWN};
    Diagnosis diag = {.leg = leg,
                      .result = result,
                      .outcome = &result->outcome,
                      .arena = arena,
                      .kind = episode->kind,
                      .first = leg->messages + episode->first,
                      .end = leg->messages + episode->end,
                      .method = method_of(episode),
                      .request = last_attempt(leg, episode)};
    follow_request(&diag);
    kinds[diag.kind].diagnose(&diag);
    refine(&diag);
    result->outcome.health = health_of(&diag);
    const char *ending = diag.ending;
    kinds[diag.kind].describe(&diag);
    diag.ending = ending ? ending : diag.ending;
    result->outcome.text = put_together(&diag);
}
