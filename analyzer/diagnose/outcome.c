#include "diagnose/outcome.h"

#include "diagnose/detectors.h"
#include "diagnose/wording.h"

static void (*const tellers[])(Story *) = {
    [KIND_CALL] = tell_call,
    [KIND_HOLD] = tell_hold,
    [KIND_RELEASE] = tell_release,
    [KIND_REGISTRATION] = tell_registration,
    [KIND_DEREGISTRATION] = tell_registration,
    [KIND_SMS] = tell_sms,
};

static const SipMethod first_methods[] = {
    [KIND_CALL] = METHOD_INVITE,
    [KIND_HOLD] = METHOD_INVITE,
    [KIND_RELEASE] = METHOD_BYE,
    [KIND_REGISTRATION] = METHOD_REGISTER,
    [KIND_DEREGISTRATION] = METHOD_REGISTER,
    [KIND_SMS] = METHOD_MESSAGE,
};

/* A response whose request the capture lost still tells how the episode went. */
static bool decides(const Story *story, const LegMessage *response)
{
    const LegMessage *request = story->request;
    if (response->request)
        return response->request == request;
    if (response->sip->method != (request ? request->sip->method : first_methods[story->kind]))
        return false;
    return !request ||
           (request->final && !story->accept && response > request->final &&
            response->from_ue != request->from_ue && response->sip->cseq > request->sip->cseq);
}

/* A registration's anchor is where its table begins; how it ended is up to the last REGISTER. */
static const LegMessage *last_attempt(const Leg *leg, const Episode *episode)
{
    const LegMessage *last = episode->anchor;
    for (size_t i = episode->first;
         first_methods[episode->kind] == METHOD_REGISTER && i < episode->end; i++) {
        const LegMessage *message = &leg->messages[i];
        if (message->sip->method == METHOD_REGISTER && sip_is_success(message->sip))
            return message->request ? message->request : last;
        if (leg_is_request(message, METHOD_REGISTER))
            last = message;
    }
    return last;
}

static void follow_request(Story *story)
{
    for (const LegMessage *message = story->first; message < story->end; message++) {
        unsigned status = message->sip->status;
        story->lossy |= message->shows_loss;
        story->spoke[message->from_ue] = true;
        if (status < 180 || story->accept || !decides(story, message))
            continue;
        if (status == 180 && !story->ringing)
            story->ringing = message;
        if (status >= 300 && (!story->refusal || !message->request))
            story->refusal = message;
        if (sip_is_success(message->sip))
            story->accept = message;
    }
    /* The response may come after the next episode has begun. */
    const LegMessage *final = story->request ? story->request->final : NULL;
    if (final && final >= story->end && sip_is_success(final->sip))
        story->accept = final;
    else if (final && final >= story->end)
        story->refusal = final;
    if (story->accept)
        story->refusal = NULL;
    story->succeeded = story->accept;
}

static const char *sentence(const Story *story, const char *before, const char *words)
{
    if (!words || !*words)
        return before;
    size_t start = *before ? strlen(before) + 1 : 0;
    char *text = JOIN(story, before, start ? " " : "", words, ".");
    if (text[start] >= 'a' && text[start] <= 'z')
        text[start] = (char)(text[start] - 'a' + 'A');
    return text;
}

void outcome_explain(const Leg *leg, const Episode *episode, Result *result, Arena *arena)
{
    result->outcome = (Outcome){.party = PARTY_NONE,
                                .to_ringing = TIME_UNKNOWN,
                                .to_answer = TIME_UNKNOWN,
                                .duration = TIME_UNKNOWN};
    Story story = {.leg = leg,
                   .result = result,
                   .outcome = &result->outcome,
                   .arena = arena,
                   .kind = episode->kind,
                   .first = leg->messages + episode->first,
                   .end = leg->messages + episode->end,
                   .request = last_attempt(leg, episode)};
    follow_request(&story);
    tellers[episode->kind](&story);
    const char *text = sentence(&story, "", story.ending);
    text = sentence(&story, text, story.evidence ? story.evidence : story.aside);
    result->outcome.text = sentence(&story, text, story.advice);
}
