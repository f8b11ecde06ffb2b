/* Counts the requests that no table judges, and words their refusals. */
#include "diagnose/path/services.h"

#include "diagnose/path/origin.h"
#include "diagnose/path/transfer.h"
#include "diagnose/wording.h"

static const SipMethod told_methods[] = {METHOD_INFO, METHOD_MESSAGE, METHOD_SUBSCRIBE,
                                         METHOD_NOTIFY};

/* A challenge asks for the request again, and refuses nothing yet. */
static bool is_refused(const Leg *leg, const LegMessage *request)
{
    if (!request->final)
        return false;
    unsigned status = request->final->sip->status;
    if (status != 401 && status != 407)
        return status >= 300;
    const LegMessage *next = request->final + 1;
    for (size_t tried = 0; next < leg->messages + leg->count && tried < 16; next++, tried++)
        if (leg_is_request(next, request->sip->method) && next->from_ue == request->from_ue)
            return false;
    return true;
}

/* " for presence": its event package, or else the type of its body. */
static const char *say_topic(const Diagnosis *diag, SipMessage *request)
{
    HeaderId id = request->first[HEADER_EVENT] ? HEADER_EVENT : HEADER_CONTENT_TYPE;
    Slice subject = sip_first(request, id)->token;
    return subject.length ? JOIN(diag, " for ", say_text(diag, subject)) : "";
}

static const char *say_request(const Diagnosis *diag, const LegMessage *request)
{
    return JOIN(diag, "the ", say_method(diag, request), say_topic(diag, request->sip), " from ",
                say_sender(diag, request));
}

static const char *say_refused(const Diagnosis *diag, const LegMessage *request)
{
    return JOIN(diag, " was refused with ", say_status(diag, request->final),
                say_origin(diag, request->final));
}

static bool is_service(const LegMessage *message)
{
    if (message->sip->status)
        return false;
    for (size_t i = 0; i < COUNT_OF(told_methods); i++)
        if (message->sip->method == told_methods[i])
            return !reports_on_transfer(message);
    return false;
}

bool is_told_as_service(const LegMessage *request)
{
    return is_service(request) || leg_is_request(request, METHOD_REFER);
}

static const char *say_count(const Diagnosis *diag, SipMethod method, bool from_ue)
{
    const LegMessage *first = NULL;
    size_t count = 0;
    for (const LegMessage *message = diag->first; message < diag->end; message++) {
        if (leg_is_request(message, method) && message->from_ue == from_ue && is_service(message)) {
            first = first ? first : message;
            count++;
        }
    }
    if (!first)
        return NULL;
    return JOIN(diag, say_number(diag, count), " ", sip_method_name(method), " from ",
                say_side(diag, from_ue),
                count > 1 && *say_topic(diag, first->sip) ? ", the first" : "",
                say_topic(diag, first->sip));
}

static const char *say_counts(const Diagnosis *diag)
{
    const char *said = "";
    for (size_t i = 0; i < 2 * COUNT_OF(told_methods); i++) {
        const char *count = say_count(diag, told_methods[i / 2], i % 2 == 0);
        if (count)
            said = JOIN(diag, said, *said ? "; " : "", count);
    }
    return said;
}

void tell_services(Diagnosis *diag)
{
    const LegMessage *refused = NULL;
    size_t count = 0;
    size_t refusals = 0;
    for (const LegMessage *message = diag->first; message < diag->end; message++) {
        if (!is_service(message))
            continue;
        count++;
        if (is_refused(diag->leg, message) && diag->outcome->frame != frame_of(message->final) &&
            !refusals++)
            refused = message;
    }
    if (count > (refused ? 1 : 0))
        diagnosis_add(diag, JOIN(diag, "the call has ", say_counts(diag)));
    if (refused)
        diagnosis_add(diag, JOIN(diag, say_request(diag, refused), " in ",
                                 say_place(diag, refused->sip->wire), say_refused(diag, refused),
                                 refusals > 1 ? JOIN(diag, "; ", say_number(diag, refusals - 1),
                                                     " more like it were refused")
                                              : ""));
}

static const char *say_end(const Diagnosis *diag, const LegMessage *request)
{
    if (is_refused(diag->leg, request))
        return say_refused(diag, request);
    if (request->final)
        return JOIN(diag, " was accepted with ", say_number(diag, request->final->sip->status));
    return leg_timed_out(request) ? " got no response" : " has no final response in the trace";
}

Standalone describe_standalone(const Leg *leg, Arena *arena)
{
    /* So the sides are the sender and the recipient, where there is no UE. */
    const Diagnosis diag = {.leg = leg, .arena = arena, .kind = KIND_SMS};
    const LegMessage *told = NULL;
    Standalone exchange = {.method = leg->messages[0].sip->method};
    for (const LegMessage *message = leg->messages; message < leg->messages + leg->count;
         message++) {
        if (message->sip->status)
            continue;
        bool own = message->sip->method == exchange.method;
        exchange.count += own;
        exchange.unanswered += own && !message->final;
        bool after_challenge = own && told && told->final && told->final->sip->status >= 300;
        if (exchange.refusal || (told && !after_challenge && !is_refused(leg, message)))
            continue;
        told = message;
        exchange.refusal =
            message->final && is_refused(leg, message) ? message->final->sip->status : 0;
    }
    exchange.first = (told ? told : leg->messages)->sip->wire;
    exchange.text = told ? JOIN(&diag, say_request(&diag, told), say_end(&diag, told))
                         : JOIN(&diag, "the trace lacks the ", say_method(&diag, leg->messages),
                                " that got ", say_status(&diag, leg->messages));
    return exchange;
}
