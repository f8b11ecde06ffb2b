/* Cuts a leg into the parts that procedures are about: set-up, hold, release, registration. */
#include "judge/match/episodes.h"

#include "judge/match/choose.h"

enum { EPISODE_LIMIT = 256, ATTEMPTS_CONSIDERED = 64 };

static void add(Evaluator *eval, Episodes *episodes, Episode episode)
{
    if (episodes->count == EPISODE_LIMIT)
        episodes->over_limit = true;
    else
        *ARENA_APPEND(eval->arena, episodes->items, episodes->count) = episode;
}

static Episode transaction_of(ResultKind kind, LegMessage *request)
{
    const LegMessage *last = request->last_response ? request->last_response : request;
    if (last->acknowledgement)
        last = last->acknowledgement;
    return (Episode){kind, request, request->index, last->index + 1};
}

/* The last attempt: an earlier one was challenged or redirected, which the outcome tells. */
static LegMessage *last_invite(const Leg *leg)
{
    LegMessage *invite = NULL;
    for (size_t i = 0; i < leg->count; i++) {
        LegMessage *message = &leg->messages[i];
        if (!message->initial || message->sip->method != METHOD_INVITE)
            continue;
        if (invite && invite->final && sip_is_success(invite->final->sip))
            break;
        invite = message;
    }
    return invite;
}

static void add_call(Evaluator *eval, Episodes *episodes)
{
    const Leg *leg = eval->leg;
    add(eval, episodes, (Episode){KIND_CALL, last_invite(leg), 0, leg->count});
    LegMessage *bye = NULL;
    for (size_t i = 0; i < leg->count && leg->has_ue; i++) {
        LegMessage *message = &leg->messages[i];
        if (message->sip->status || !leg_is_confirmed(message))
            continue;
        SipMethod method = message->sip->method;
        bool retried = message->final &&
                       (message->final->sip->status == 491 || message->final->sip->status == 407);
        if (method == METHOD_BYE && !bye)
            bye = message;
        else if ((method == METHOD_INVITE || method == METHOD_UPDATE) && !retried &&
                 !episodes->over_limit && some_procedure_fits(eval, KIND_HOLD, message))
            add(eval, episodes, transaction_of(KIND_HOLD, message));
    }
    if (bye && some_procedure_fits(eval, KIND_RELEASE, bye))
        add(eval, episodes, transaction_of(KIND_RELEASE, bye));
}

static ResultKind kind_of_register(LegMessage *request)
{
    uint64_t expiry = 1;
    return sip_expiry(request->sip, &expiry) && expiry == 0 ? KIND_DEREGISTRATION
                                                            : KIND_REGISTRATION;
}

/* The last attempt that a procedure can begin with, or else the first REGISTER. */
static void add_registration(Evaluator *eval, Episodes *episodes, size_t first, size_t end)
{
    Episode episode = {KIND_REGISTRATION, NULL, first, end};
    size_t considered = 0;
    for (size_t i = end; i-- > first;) {
        LegMessage *message = &eval->leg->messages[i];
        if (!leg_is_request(message, METHOD_REGISTER))
            continue;
        episode.anchor = message;
        episode.kind = kind_of_register(message);
        if (considered++ < ATTEMPTS_CONSIDERED && some_procedure_fits(eval, episode.kind, message))
            break;
    }
    add(eval, episodes, episode);
}

static bool ends_subscription(LegMessage *message)
{
    uint64_t expiry = 1;
    return leg_is_request(message, METHOD_SUBSCRIBE) &&
           sip_number(message->sip, HEADER_EXPIRES, &expiry) && expiry == 0;
}

/* Each ends with its 2xx and the subscription that follows. */
static void add_registrations(Evaluator *eval, Episodes *episodes)
{
    const Leg *leg = eval->leg;
    size_t first = 0;
    bool begun = false;
    bool accepted = false;
    for (size_t i = 0; i < leg->count && !episodes->over_limit; i++) {
        LegMessage *message = &leg->messages[i];
        if (accepted && (leg_is_request(message, METHOD_REGISTER) || ends_subscription(message))) {
            add_registration(eval, episodes, first, i);
            first = i;
            begun = accepted = false;
        }
        begun |= message->sip->method == METHOD_REGISTER;
        accepted |= message->sip->method == METHOD_REGISTER && sip_is_success(message->sip);
    }
    if (begun)
        add_registration(eval, episodes, first, leg->count);
}

Episodes find_episodes(Evaluator *eval)
{
    const Leg *leg = eval->leg;
    uint32_t methods = 0;
    LegMessage *first_message = NULL;
    for (size_t i = 0; i < leg->count; i++) {
        methods |= 1U << leg->messages[i].sip->method;
        if (!first_message && leg_is_request(&leg->messages[i], METHOD_MESSAGE))
            first_message = &leg->messages[i];
    }
    uint32_t of_calls = 1U << METHOD_INVITE | 1U << METHOD_ACK | 1U << METHOD_PRACK |
                        1U << METHOD_UPDATE | 1U << METHOD_BYE | 1U << METHOD_CANCEL |
                        1U << METHOD_INFO;
    Episodes episodes = {0};
    if (methods & of_calls)
        add_call(eval, &episodes);
    if (methods & 1U << METHOD_REGISTER)
        add_registrations(eval, &episodes);
    if (!episodes.count && first_message && some_procedure_fits(eval, KIND_SMS, first_message))
        add(eval, &episodes, (Episode){KIND_SMS, first_message, 0, leg->count});
    return episodes;
}
