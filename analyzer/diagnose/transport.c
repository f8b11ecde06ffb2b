/* ICMP errors and TCP resets that met a message which then got no reply. */
#include "diagnose/transport.h"

#include "diagnose/wording.h"

static const Cause CAUSE_ICMP_ERROR = {"ICMP error", HEALTH_IMPAIRED,
                                       "check that the peer listens on that address and port, and "
                                       "the routes, MTU and firewalls on the way"};
static const Cause CAUSE_TCP_RESET = {"TCP reset", HEALTH_IMPAIRED,
                                      "look in the log of the side that reset the connection, and "
                                      "for a firewall or NAT that may have done it in its name"};

/* Each is compared with every event, and the first ones show the cause. */
enum { WAITING_MESSAGES = 32 };

/* A refused connection comes just before the same request is tried over UDP. */
#define FALLBACK_TIME SECOND

static bool awaits_reply(const Diagnosis *diag, const LegMessage *message)
{
    if (!message->sip->status)
        return message->sip->method != METHOD_ACK && !message->final &&
               !(message == diag->request && diag->succeeded);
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
static const WireEvent *find_event(const Diagnosis *diag, const LegMessage *message,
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
    for (size_t i = 0; i < diag->leg->call->event_count; i++) {
        const WireEvent *event = &diag->leg->call->events[i];
        if (event->kind == kind && event->time >= from && concerns(event, wire))
            return event;
    }
    return NULL;
}

static bool blame_icmp(Diagnosis *diag, const LegMessage *message, const WireEvent *icmp,
                       const WireEvent *reset)
{
    /* Only a closed port is the receiver's own word; other errors come from the path. */
    bool by_receiver = strstr(icmp->detail, "port") || message->from_ue;
    const char *also =
        reset ? JOIN(diag, ", and TCP was reset (frame ", say_number(diag, reset->frame), ")") : "";
    return diagnosis_blame(diag, CAUSE_ICMP_ERROR,
                           by_receiver ? diagnosis_party(diag, !message->from_ue) : PARTY_UNKNOWN,
                           reset && reset->frame < icmp->frame ? reset->frame : icmp->frame,
                           "%s to %s at %s was met by ICMP \"%s\" (frame %s)%s",
                           say_message(diag, message), say_side(diag, !message->from_ue),
                           say_endpoint(diag, &message->sip->wire->destination), icmp->detail,
                           say_number(diag, icmp->frame), also);
}

static bool reset_by_ue(const LegMessage *message, const WireEvent *reset)
{
    return endpoint_equal(&reset->source, &message->sip->wire->source) == message->from_ue;
}

static bool blame_reset(Diagnosis *diag, const LegMessage *message, const WireEvent *reset)
{
    bool by_ue = reset_by_ue(message, reset);
    return diagnosis_blame(diag, CAUSE_TCP_RESET, diagnosis_party(diag, by_ue), reset->frame,
                           "%s %s the TCP connection (RST, frame %s) while %s waited for its reply",
                           say_side(diag, by_ue),
                           strstr(reset->detail, "refused") ? "refused" : "reset",
                           say_number(diag, reset->frame), say_message(diag, message));
}

/* A dialog outlives its connection, so this alone breaks nothing. */
static bool mention_idle_reset(Diagnosis *diag)
{
    const LegMessage *last = diag->end - 1;
    if (diag->kind != KIND_CALL || !diag->succeeded || diag->bye)
        return false;
    const WireEvent *reset = find_event(diag, last, EVENT_TCP_RESET);
    return reset && diagnosis_aside(
                        diag, "%s reset the TCP connection (frame %s), and no SIP follows",
                        say_side(diag, reset_by_ue(last, reset)), say_number(diag, reset->frame));
}

/* If the dialog went on, the capture lost the reply, or the connection was made anew. */
static bool overtaken(const Diagnosis *diag, const LegMessage *message, const WireEvent *event)
{
    if (message->repeats)
        return false;
    for (const LegMessage *later = message + 1; later < diag->end; later++)
        if (later->from_ue != message->from_ue && sip_is_success(later->sip) &&
            (message != diag->request || leg_time(later) > event->time))
            return true;
    return false;
}

bool detect_transport_error(Diagnosis *diag)
{
    if (!diag->leg->call->event_count || diag->first == diag->end)
        return false;
    size_t waiting = 0;
    const LegMessage *message = diag->request ? diag->request : diag->first;
    for (; message < diag->end && waiting < WAITING_MESSAGES; message++) {
        if (!awaits_reply(diag, message) || diagnosis_other_fork(diag, message))
            continue;
        waiting++;
        const WireEvent *icmp = find_event(diag, message, EVENT_ICMP_ERROR);
        const WireEvent *reset = find_event(diag, message, EVENT_TCP_RESET);
        if ((!icmp && !reset) || overtaken(diag, message, icmp ? icmp : reset))
            continue;
        if (icmp)
            blame_icmp(diag, message, icmp, reset);
        else
            blame_reset(diag, message, reset);
        diagnosis_note_drop(diag, message);
        return true;
    }
    return mention_idle_reset(diag);
}
