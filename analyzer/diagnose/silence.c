/* Requests that get no response. A response that is merely absent may have been lost by the
 * capture; only the sender's repeats or its giving up prove more. */
#include "diagnose/detectors.h"
#include "diagnose/reason.h"
#include "diagnose/wording.h"

/* A caller who gives up after so long without any progress was not just changing their mind. */
#define PATIENCE (15 * SECOND)

static bool is_reliable_transport(const LegMessage *message)
{
    Transport transport = message->sip->wire->transport;
    return transport != TRANSPORT_UDP && transport != TRANSPORT_UNKNOWN;
}

static bool matters(const Story *story, const LegMessage *request)
{
    SipMethod method = request->sip->method;
    if (request->sip->status || method == METHOD_ACK || story_other_fork(story, request))
        return false;
    if (request == story->request)
        return !story->succeeded;
    const LegMessage *closer = story_closer(story);
    if (closer && request > closer && story->kind == KIND_CALL)
        return false;
    return story->kind != KIND_CALL || (method != METHOD_CANCEL && method != METHOD_INFO &&
                                        method != METHOD_OPTIONS && !request->initial);
}

/* An export may give the response other addresses, so that it falls outside the leg. */
static bool answered_elsewhere(const Leg *leg, const LegMessage *request)
{
    for (size_t i = leg->all_hops_count; i-- > 0 && leg->all_hops[i] != request->sip;)
        if (leg->all_hops[i]->status && same_via_branch(leg->all_hops[i], request->sip))
            return true;
    return false;
}

/* Nothing is repeated on TCP, but the sender gave up when its transaction timed out. */
static bool waited_in_vain(const Story *story, const LegMessage *request)
{
    const LegMessage *closer = story_closer(story);
    if (!is_reliable_transport(request) || story->lossy || closer != request + 1 ||
        closer->from_ue != request->from_ue)
        return false;
    return time_between(request, closer) >= TRANSACTION_TIME &&
           (request == story->request || reason_claim(closer) >= CLAIM_TIMER);
}

static bool got_no_response(const Story *story, const LegMessage *request)
{
    if (request->final || (request->last_response && request->sip->method == METHOD_INVITE))
        return false;
    const LegMessage *closer = story_closer(story);
    bool given_up = request->repeats >= 2 && closer && closer > request &&
                    comes_within(request, closer, 2 * TRANSACTION_TIME);
    return leg_timed_out(request) || given_up || waited_in_vain(story, request);
}

static const char *say_repeats(const Story *story, const LegMessage *request)
{
    if (!request->repeats)
        return "";
    const char *over =
        leg_time(request) == TIME_UNKNOWN || request->last_time == TIME_UNKNOWN
            ? ""
            : JOIN(story, " in ", say_span(story, request->last_time - leg_time(request)));
    return JOIN(story, ", though it was repeated ", say_times(story, request->repeats), over);
}

static bool blame_no_response(Story *story, const LegMessage *request)
{
    bool receiver = !request->from_ue;
    Party party = story_silent_party(story, request, receiver);
    if (!request->repeats && !story->spoke[receiver])
        party = PARTY_UNKNOWN;
    bool protected = request->sip->method == METHOD_REGISTER && has_credentials(request) &&
                     sip_header(request->sip, HEADER_SECURITY_VERIFY);
    story_blame(story, CAUSE_NO_RESPONSE, party, frame_of(request),
                "%s got no %sresponse from %s%s%s", say_message(story, request),
                request->last_response ? "final " : "", say_receiver(story, request),
                say_repeats(story, request), say_last_hop(story, request));
    if (protected)
        story->advice = "it is a protected request, which suggests that the IPsec security "
                        "associations differ: compare their keys, SPIs, ports and algorithms";
    return true;
}

/* Tells what the trace lacks, where that proves nothing. */
static bool mention_silence(Story *story)
{
    const LegMessage *request = story->request;
    if (!request || story->succeeded || story->refusal || story->kind == KIND_HOLD ||
        story->kind == KIND_RELEASE)
        return false;
    if (!request->last_response && request->repeats)
        return story_aside(story, "%s got no response%s%s", say_message(story, request),
                           say_repeats(story, request), say_last_hop(story, request));
    if (!request->last_response && answered_elsewhere(story->leg, request))
        return story_aside(story, "a response to it is in the trace, but under other addresses");
    int64_t watched = story_watched(story, request);
    if (!request->last_response && is_reliable_transport(request) && watched >= TRANSACTION_TIME)
        return story_aside(story,
                           "no response is seen in the next %s; as nothing is repeated on this "
                           "transport, the capture may also have missed it%s",
                           say_span(story, watched), say_last_hop(story, request));
    if (!story->spoke[!request->from_ue])
        return story_aside(story,
                           "nothing from %s is in the trace, which may be too short or hold "
                           "one direction only%s",
                           say_side(story, !request->from_ue), say_last_hop(story, request));
    return false;
}

bool detect_no_response(Story *story)
{
    const LegMessage *message = story->request ? story->request : story->first;
    for (; message < story->end; message++)
        if (matters(story, message) && got_no_response(story, message))
            return blame_no_response(story, message);

    return mention_silence(story);
}

bool detect_response_unheard(Story *story)
{
    const LegMessage *message = story->request ? story->request : story->first;
    for (; message < story->end; message++) {
        const LegMessage *final = message->final;
        if (!final || !leg_timed_out(message) || !comes_within(message, final, PATIENCE) ||
            story_other_fork(story, message))
            continue;
        return story_blame(story, CAUSE_RESPONSE_UNHEARD, PARTY_UNKNOWN, frame_of(final),
                           "%s repeated its %s %s in spite of %s, so that response was lost on the "
                           "way or discarded%s",
                           say_side(story, message->from_ue), say_method(story, message),
                           say_times(story, message->repeats), say_message(story, final),
                           final->sip->status == 401 ? ", and the challenge was never answered"
                                                     : "");
    }
    return false;
}

bool detect_stall(Story *story)
{
    const LegMessage *invite = story->request;
    const LegMessage *closer = story_closer(story);
    if (!invite || !invite->last_response || story->lossy || (closer && closer == story->refusal))
        return false;
    for (const LegMessage *response = invite->last_response; response;
         response = response->previous_response)
        if (response->sip->status > 100 && response->sip->status < 200)
            return false;
    int64_t wait = closer ? time_between(invite, closer) : story_watched(story, invite);
    if (wait < (closer ? PATIENCE : 2 * TRANSACTION_TIME)) {
        const char *hop = say_last_hop(story, invite);
        return *hop && story_aside(story, "no more than 100 Trying came back%s", hop);
    }
    /* Without a CANCEL, the capture may simply have lost sight of the call. */
    Party party = closer ? story_silent_party(story, invite, !invite->from_ue) : PARTY_UNKNOWN;
    return story_blame(story, CAUSE_STALLED, party, frame_of(invite),
                       "for %s after %s, the trace has no more than 100 Trying from %s%s",
                       say_span(story, wait), say_message(story, invite),
                       say_side(story, !invite->from_ue), say_last_hop(story, invite));
}
