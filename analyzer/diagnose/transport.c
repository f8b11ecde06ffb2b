/* ICMP errors and TCP resets that met a message which then got no reply. */
#include "diagnose/detectors.h"
#include "diagnose/wording.h"

/* Each is compared with every event, and the first ones tell the story. */
enum { WAITING_MESSAGES = 32 };

/* A refused connection comes just before the same request is tried over UDP. */
#define FALLBACK_TIME SECOND

static bool awaits_reply(const Story *story, const LegMessage *message)
{
    if (!message->sip->status)
        return message->sip->method != METHOD_ACK && !message->final &&
               !(message == story->request && story->succeeded);
    return !message->acknowledgement && message->repeats &&
           (message->reliable ||
            (leg_method(message) == METHOD_INVITE && message->sip->status >= 200));
}

static bool concerns(const WireEvent *event, const WireMessage *wire)
{
    bool forward = address_equal(&event->source.address, &wire->source.address) &&
                   endpoint_equal(&event->destination, &wire->destination);
    if (event->kind == EVENT_ICMP_ERROR) /* a quote of ESP has no ports */
        return forward || (!event->destination.port &&
                           address_equal(&event->source.address, &wire->source.address) &&
                           address_equal(&event->destination.address, &wire->destination.address));
    if (event->kind != EVENT_TCP_RESET)
        return false;
    if (wire->transport == TRANSPORT_UDP)
        return endpoint_equal(&event->source, &wire->destination) &&
               address_equal(&event->destination.address, &wire->source.address);
    return (forward && endpoint_equal(&event->source, &wire->source)) ||
           (endpoint_equal(&event->source, &wire->destination) &&
            endpoint_equal(&event->destination, &wire->source));
}

/* An event does no harm if a response comes after it. */
static const WireEvent *find_event(const Story *story, const LegMessage *message,
                                   WireEventKind kind)
{
    const WireMessage *wire = message->sip->wire;
    if (wire->time == TIME_UNKNOWN)
        return NULL;
    int64_t from = message->last_response ? leg_time(message->last_response) : wire->time;
    if (kind == EVENT_TCP_RESET && wire->transport == TRANSPORT_UDP) {
        if (message->last_response || !message->repeats)
            return NULL;
        from -= FALLBACK_TIME;
    }
    for (size_t i = 0; i < story->leg->call->event_count; i++) {
        const WireEvent *event = &story->leg->call->events[i];
        if (event->kind == kind && event->time >= from && concerns(event, wire))
            return event;
    }
    return NULL;
}

static bool blame_icmp(Story *story, const LegMessage *message, const WireEvent *icmp,
                       const WireEvent *reset)
{
    /* Only a closed port is the receiver's own word; other errors come from the path. */
    bool by_receiver = strstr(icmp->detail, "port") || message->from_ue;
    const char *also =
        reset ? JOIN(story, ", and TCP was reset (frame ", say_number(story, reset->frame), ")")
              : "";
    return story_blame(story, CAUSE_ICMP_ERROR,
                       by_receiver ? story_party(story, !message->from_ue) : PARTY_UNKNOWN,
                       reset && reset->frame < icmp->frame ? reset->frame : icmp->frame,
                       "%s to %s at %s was met by ICMP \"%s\" (frame %s)%s",
                       say_message(story, message), say_side(story, !message->from_ue),
                       say_endpoint(story, &message->sip->wire->destination), icmp->detail,
                       say_number(story, icmp->frame), also);
}

static bool reset_by_ue(const LegMessage *message, const WireEvent *reset)
{
    return endpoint_equal(&reset->source, &message->sip->wire->source) == message->from_ue;
}

static bool blame_reset(Story *story, const LegMessage *message, const WireEvent *reset)
{
    bool by_ue = reset_by_ue(message, reset);
    return story_blame(story, CAUSE_TCP_RESET, story_party(story, by_ue), reset->frame,
                       "%s %s the TCP connection (RST, frame %s) while %s waited for its reply",
                       say_side(story, by_ue),
                       strstr(reset->detail, "refused") ? "refused" : "reset",
                       say_number(story, reset->frame), say_message(story, message));
}

/* A dialog outlives its connection, so this alone breaks nothing. */
static bool mention_idle_reset(Story *story)
{
    const LegMessage *last = story->end - 1;
    if (story->kind != KIND_CALL || !story->succeeded || story->bye)
        return false;
    const WireEvent *reset = find_event(story, last, EVENT_TCP_RESET);
    return reset &&
           story_aside(story, "%s reset the TCP connection (frame %s), and no SIP follows",
                       say_side(story, reset_by_ue(last, reset)), say_number(story, reset->frame));
}

/* If the dialog went on, the capture lost the reply, or the connection was made anew. */
static bool overtaken(const Story *story, const LegMessage *message, const WireEvent *event)
{
    if (message->repeats)
        return false;
    for (const LegMessage *later = message + 1; later < story->end; later++)
        if (later->from_ue != message->from_ue && sip_is_success(later->sip) &&
            (message != story->request || leg_time(later) > event->time))
            return true;
    return false;
}

bool detect_transport_error(Story *story)
{
    if (!story->leg->call->event_count || story->first == story->end)
        return false;
    size_t waiting = 0;
    const LegMessage *message = story->request ? story->request : story->first;
    for (; message < story->end && waiting < WAITING_MESSAGES; message++) {
        if (!awaits_reply(story, message) || story_other_fork(story, message))
            continue;
        waiting++;
        const WireEvent *icmp = find_event(story, message, EVENT_ICMP_ERROR);
        const WireEvent *reset = find_event(story, message, EVENT_TCP_RESET);
        if ((icmp || reset) && !overtaken(story, message, icmp ? icmp : reset))
            return icmp ? blame_icmp(story, message, icmp, reset)
                        : blame_reset(story, message, reset);
    }
    return mention_idle_reset(story);
}
