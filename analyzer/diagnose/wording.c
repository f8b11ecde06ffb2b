/* Puts sides, messages, places and times into words. */
#include "diagnose/wording.h"

#include "diagnose/path/origin.h"
#include "diagnose/status.h"

enum { QUOTE_LENGTH = 100, LIST_LENGTH = 160 };

char *say_joined(const Diagnosis *diag, const char *const *parts)
{
    size_t length = 0;
    for (size_t i = 0; parts[i]; i++)
        length += strlen(parts[i]);
    char *text = arena_alloc(diag->arena, length + 1);
    char *end = text;
    *end = '\0';
    for (size_t i = 0; parts[i]; i++)
        end = stpcpy(end, parts[i]);
    return text;
}

const char *add_sentence(const Diagnosis *diag, const char *before, const char *words)
{
    if (!words || !*words)
        return before;
    size_t start = *before ? strlen(before) + 1 : 0;
    char *text = JOIN(diag, before, start ? " " : "", words, ".");
    if (text[start] >= 'a' && text[start] <= 'z')
        text[start] = (char)(text[start] - 'a' + 'A');
    return text;
}

const char *say_subject(const Diagnosis *diag, const char *what)
{
    return diag->outcome->cause && !diag->ending_is_cause ? "it" : what;
}

/* Either side may send a BYE, an UPDATE or a re-INVITE. */
static bool shows_caller(const Leg *leg)
{
    const LegMessage *first = &leg->messages[0];
    SipMethod method = first->sip->method;
    return first->initial || method == METHOD_CANCEL || method == METHOD_PRACK ||
           (method == METHOD_INVITE && first->sip->status);
}

const char *say_side(const Diagnosis *diag, bool ue_side)
{
    if (diag->leg->has_ue)
        return ue_side ? "the UE" : "the network";
    bool began = ue_side == diag->leg->ue_calls;
    if (diag->kind == KIND_REGISTRATION || diag->kind == KIND_DEREGISTRATION)
        return began ? "the client" : "the registrar";
    if (diag->kind == KIND_SMS)
        return began ? "the sender" : "the recipient";
    if (!shows_caller(diag->leg))
        return began ? "one side" : "the other side";
    /* The next node may be a proxy that answers for the callee. */
    return began ? "the caller" : "the called side";
}

static const char *side_at(const Diagnosis *diag, bool ue_side, const Address *address)
{
    char text[ADDRESS_TEXT_SIZE];
    if (diag->leg->has_ue || !address->version)
        return say_side(diag, ue_side);
    return JOIN(diag, say_side(diag, ue_side), " (", address_format(address, text), ")");
}

const char *say_sender(const Diagnosis *diag, const LegMessage *message)
{
    if (comes_from_far_end(diag, message))
        return "the far end";
    return side_at(diag, message->from_ue, &message->sip->wire->source.address);
}

const char *say_receiver(const Diagnosis *diag, const LegMessage *message)
{
    return side_at(diag, !message->from_ue, &message->sip->wire->destination.address);
}

const char *say_endpoint(const Diagnosis *diag, const Endpoint *endpoint)
{
    return endpoint_format(endpoint, arena_alloc(diag->arena, ENDPOINT_TEXT_SIZE));
}

const char *say_number(const Diagnosis *diag, uint64_t number)
{
    enum { SIZE = 21 };
    char *start = (char *)arena_alloc(diag->arena, SIZE) + SIZE - 1;
    *start = '\0';
    do {
        *--start = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return start;
}

const char *say_times(const Diagnosis *diag, uint64_t count)
{
    if (count == 1 || count == 2)
        return count == 1 ? "once" : "twice";
    return JOIN(diag, say_number(diag, count), " times");
}

const char *say_span(const Diagnosis *diag, int64_t time)
{
    uint64_t milliseconds = time > 0 ? (uint64_t)((time + MILLISECOND / 2) / MILLISECOND) : 0;
    uint64_t tenths = (milliseconds + 50) / 100;
    uint64_t seconds = (milliseconds + 500) / 1000;
    if (milliseconds < 1000)
        return JOIN(diag, say_number(diag, milliseconds), " ms");
    if (tenths < 100)
        return JOIN(diag, say_number(diag, tenths / 10), ".", say_number(diag, tenths % 10), " s");
    if (seconds < 120)
        return JOIN(diag, say_number(diag, seconds), " s");
    return JOIN(diag, say_number(diag, seconds / 60), " min ", say_number(diag, seconds % 60),
                " s");
}

const char *say_after(const Diagnosis *diag, int64_t time)
{
    return time == TIME_UNKNOWN ? "" : JOIN(diag, " after ", say_span(diag, time));
}

const char *say_place(const Diagnosis *diag, const WireMessage *wire)
{
    return JOIN(diag, wire->flags & WIRE_FROM_LOG ? "line " : "frame ",
                say_number(diag, wire->frame));
}

const char *say_method(const Diagnosis *diag, const LegMessage *message)
{
    const LegMessage *request =
        message->sip->status && message->request ? message->request : message;
    if (leg_is_request(request, METHOD_INVITE) && !request->initial)
        return "re-INVITE";
    return request->sip->method_name.length ? say_text(diag, request->sip->method_name) : "request";
}

const char *say_message(const Diagnosis *diag, const LegMessage *message)
{
    unsigned status = message->sip->status;
    const char *name = status ? say_number(diag, status) : say_method(diag, message);
    if (sip_is_success(message->sip))
        name = JOIN(diag, name, " to the ", say_method(diag, message));
    return JOIN(diag, "the ", name, " (", say_place(diag, message->sip->wire), ")");
}

const char *say_status(const Diagnosis *diag, const LegMessage *response)
{
    const SipMessage *sip = response->sip;
    const char *phrase =
        sip->phrase.length ? say_text(diag, sip->phrase) : status_info(sip->status)->phrase;
    return JOIN(diag, say_number(diag, sip->status), *phrase ? " " : "", phrase, " (",
                say_place(diag, sip->wire), ")");
}

const char *say_text(const Diagnosis *diag, Slice text)
{
    if (text.length <= QUOTE_LENGTH)
        return arena_string(diag->arena, text);
    /* Whole words only: half an identifier would slip through redaction. */
    size_t length = QUOTE_LENGTH;
    while (length && !ascii_is_space(text.data[length]))
        length--;
    return JOIN(diag, arena_string(diag->arena, slice_take(text, length)), "...");
}

const char *say_also(const Diagnosis *diag, const char *list, const char *item)
{
    if (!*list)
        return item;
    if (strlen(list) > LIST_LENGTH)
        return list;
    for (Slice rest = slice_of(list); rest.length;)
        if (slice_equal_nocase(slice_trim(slice_cut(&rest, ',')), slice_of(item)))
            return list;
    return JOIN(diag, list, ", ", item);
}

const char *say_codecs(const Diagnosis *diag, const SdpMedia *media)
{
    const char *list = "";
    for (size_t i = 0; i < media->payload_count; i++) {
        const SdpPayload *payload = &media->payloads[i];
        if (!payload->codec.length)
            list = say_also(diag, list, JOIN(diag, "format ", say_text(diag, payload->number)));
        else if (sdp_is_main_codec(payload))
            list = say_also(diag, list, say_text(diag, payload->codec));
    }
    return list;
}
