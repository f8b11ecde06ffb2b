/* Puts a message of the core, and what went wrong in it, into words. */
#include "diagnose/core/phrases.h"

#include "diagnose/wording.h"

const char *core_role(const CoreEvent *event, bool of_sender)
{
    /* A protocol error may come from an agent on the way (RFC 6733 7.1.3). */
    if (of_sender && event->cause.list == CODES_DIAMETER && event->cause.code / 1000 == 3)
        return NULL;
    return of_sender == (event->role == ROLE_REQUEST) ? event->procedure->asker
                                                      : event->procedure->answerer;
}

static const char *say_node(const Diagnosis *diag, const CoreEvent *event, bool of_sender)
{
    const char *role = core_role(event, of_sender);
    const Endpoint *end = of_sender ? &event->source : &event->destination;
    return role ? JOIN(diag, "the ", role) : say_endpoint(diag, &(Endpoint){end->address, 0});
}

static const char *say_cause(const Diagnosis *diag, CoreCause cause)
{
    CauseMeaning meaning = core_cause_meaning(cause);
    if (!meaning.words)
        return JOIN(diag, "cause ", say_number(diag, cause.code));
    bool is_known_by_number = cause.list == CODES_DIAMETER || cause.list == CODES_DIAMETER_3GPP ||
                              cause.list == CODES_GTP;
    return is_known_by_number && meaning.gravity != GRAVITY_SUCCESS
               ? JOIN(diag, meaning.words, ", code ", say_number(diag, cause.code))
               : meaning.words;
}

static const char *say_rate(const Diagnosis *diag, uint32_t rate)
{
    uint64_t tenths = (rate + UINT64_C(50)) / 100;
    const char *whole = say_number(diag, tenths / 10);
    return tenths % 10 ? JOIN(diag, whole, ".", say_number(diag, tenths % 10)) : whole;
}

static const char *say_class(const Diagnosis *diag, const CoreEvent *event,
                             const CoreBearer *bearer)
{
    CoreProtocol protocol = event->procedure->protocol;
    if (bearer->qci)
        return JOIN(diag, protocol == CORE_NGAP ? "5QI " : "QCI ", say_number(diag, bearer->qci));
    if (protocol == CORE_DIAMETER)
        return "a rule";
    if (protocol != CORE_NGAP)
        return bearer->id ? JOIN(diag, "bearer ", say_number(diag, bearer->id)) : "a bearer";
    return (bearer->id & ALL_FLOWS) == ALL_FLOWS
               ? JOIN(diag, "PDU session ", say_number(diag, bearer->id >> 8))
               : JOIN(diag, "QoS flow ", say_number(diag, bearer->id & ALL_FLOWS));
}

const char *say_bearer(const Diagnosis *diag, const CoreEvent *event, const CoreBearer *bearer)
{
    const char *class = say_class(diag, event, bearer);
    if (bearer->rate_up != bearer->rate_down)
        return JOIN(diag, class, ", ", say_rate(diag, bearer->rate_up), " kbit/s uplink and ",
                    say_rate(diag, bearer->rate_down), " downlink");
    return bearer->rate_up ? JOIN(diag, class, ", ", say_rate(diag, bearer->rate_up), " kbit/s")
                           : class;
}

static const char *say_state(const Diagnosis *diag, const CoreEvent *event,
                             const CoreBearer *bearer)
{
    static const char *const states[] = {[BEARER_UP] = " accepted",
                                         [BEARER_REFUSED] = " refused",
                                         [BEARER_RELEASED] = " released",
                                         [BEARER_DEGRADED] = " below its guaranteed rate"};
    if (bearer->state <= BEARER_CHANGED)
        return say_bearer(diag, event, bearer);
    bool has_own_cause = bearer->cause.list && core_gravity(bearer->cause) != GRAVITY_SUCCESS &&
                         memcmp(&bearer->cause, &event->cause, sizeof(CoreCause)) != 0;
    bool falls_back = core_gravity(bearer->cause) == GRAVITY_FALLBACK;
    return JOIN(diag, say_class(diag, event, bearer),
                falls_back ? " put off" : states[bearer->state], has_own_cause ? ", " : "",
                has_own_cause ? say_cause(diag, bearer->cause) : "");
}

static const char *say_question(const Diagnosis *diag, const CoreRecord *record)
{
    static const char *const services[] = {[SERVICE_HOST] = "",
                                           [SERVICE_UDP] = "_sip._udp.",
                                           [SERVICE_TCP] = "_sip._tcp.",
                                           [SERVICE_TLS] = "_sips._tcp.",
                                           [SERVICE_ENUM] = ""};
    const CoreEvent *event = &record->event;
    const char *type = event->dns_service == SERVICE_ENUM ? "ENUM "
                       : event->dns_type == DNS_A         ? "A "
                       : event->dns_type == DNS_AAAA      ? "AAAA "
                       : event->dns_type == DNS_SRV       ? "SRV "
                                                          : "NAPTR ";
    return JOIN(diag, type, services[event->dns_service], say_text(diag, slice_of(record->host)));
}

static const char *and_then(const Diagnosis *diag, const char *text, const char *part)
{
    return JOIN(diag, text, strchr(text, ':') ? "; " : ": ", part);
}

const char *say_core_message(const Diagnosis *diag, const Sighting *sighting)
{
    const CoreEvent *event = sighting->event;
    const char *text = core_event_name(event);
    if (protocol_of(sighting) == CORE_DNS)
        text = and_then(diag, text, say_question(diag, sighting->record));
    if (event->to_eps || event->to_cs)
        text = and_then(diag, text, event->to_eps ? "from 5GS to EPS" : "SRVCC");
    if (event->cause.list)
        text = and_then(diag, text, say_cause(diag, event->cause));
    for (size_t i = 0; i < event->bearer_count; i++)
        text = and_then(diag, text, say_state(diag, event, &event->bearers[i]));
    if (sighting->record->repeats)
        text = and_then(diag, text,
                        JOIN(diag, "sent ", say_times(diag, sighting->record->repeats + 1U)));
    if (event->role == ROLE_REQUEST && event->procedure->names[ROLE_ANSWER] &&
        sighting->record->other_time == TIME_UNKNOWN)
        text = and_then(diag, text, "no answer in the trace");
    return text;
}

static const char *say_object(const Diagnosis *diag, const Sighting *sighting)
{
    const CoreBearer *bearer = sighting->bearer;
    if (!bearer)
        return topic_of(sighting) == TOPIC_CONTEXT_RELEASE ? "the phone's connection" : "a bearer";
    const char *use = bearer->qci == QCI_VOICE        ? "the bearer for voice ("
                      : bearer->qci == QCI_VIDEO      ? "the bearer for video ("
                      : bearer->qci == QCI_SIGNALLING ? "the bearer for signalling ("
                                                      : "a bearer (";
    const char *class = say_class(diag, sighting->event, bearer);
    return bearer->qci ? JOIN(diag, use, class, ")") : class;
}

static const char *say_deed(const Diagnosis *diag, const Sighting *sighting)
{
    const CoreEvent *event = sighting->event;
    const char *sender = say_node(diag, event, true);
    bool reports = event->role == ROLE_REQUEST && (topic_of(sighting) == TOPIC_BEARER_REPORT);
    switch (sighting->trouble) {
    case TROUBLE_REFUSED:
        if (protocol_of(sighting) == CORE_DNS)
            return JOIN(diag, "the DNS look-up of ", say_question(diag, sighting->record),
                        " failed");
        if (reports)
            return JOIN(diag, sender, " reported that ", say_object(diag, sighting),
                        " was not set up");
        return JOIN(diag, sender, " refused ",
                    sighting->bearer ? say_object(diag, sighting)
                                     : JOIN(diag, "the ", event->procedure->names[ROLE_REQUEST]));
    case TROUBLE_OUT_OF_REACH:
        return JOIN(diag, sender,
                    core_is_radio(event) ? " lost the radio link to the phone"
                                         : " could not reach the phone");
    case TROUBLE_HANDOVER:
        return "a handover failed";
    case TROUBLE_DEREGISTERED:
        return JOIN(diag, sender, " ended the registration");
    default:
        return reports ? JOIN(diag, sender, " reported the loss of ", say_object(diag, sighting))
                       : JOIN(diag, sender, " released ", say_object(diag, sighting));
    }
}

const char *say_core_trouble(const Diagnosis *diag, const Sighting *sighting)
{
    const CoreEvent *event = sighting->event;
    const char *frame = JOIN(diag, "frame ", say_number(diag, event->frame));
    if (sighting->trouble == TROUBLE_UNANSWERED || !sighting->trouble) {
        bool is_dns = protocol_of(sighting) == CORE_DNS;
        return JOIN(diag, "the trace shows no answer from ", say_node(diag, event, false),
                    " to the ", core_event_name(event), is_dns ? " for " : "",
                    is_dns ? say_question(diag, sighting->record) : "",
                    voice_bearer(event, BEARER_WANTED) ? " for the voice bearer (" : " (", frame,
                    ")");
    }
    bool has_cause = sighting->cause.list;
    bool names_message =
        sighting->trouble != TROUBLE_REFUSED || sighting->bearer || event->role == ROLE_REQUEST;
    return JOIN(diag, say_deed(diag, sighting), " (", names_message ? core_event_name(event) : "",
                names_message ? ", " : "", frame, has_cause ? ": " : "",
                has_cause ? say_cause(diag, sighting->cause) : "", ")");
}
