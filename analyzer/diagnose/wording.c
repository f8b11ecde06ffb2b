#include "diagnose/wording.h"

#include "diagnose/status.h"

enum { QUOTE_LENGTH = 100, LIST_LENGTH = 160 };

char *say_joined(const Story *story, const char *const *parts)
{
    size_t length = 0;
    for (size_t i = 0; parts[i]; i++)
        length += strlen(parts[i]);
    char *text = arena_alloc(story->arena, length + 1);
    char *end = text;
    *end = '\0';
    for (size_t i = 0; parts[i]; i++)
        end = stpcpy(end, parts[i]);
    return text;
}

/* Either side may send a BYE, an UPDATE or a re-INVITE. */
static bool shows_caller(const Leg *leg)
{
    const LegMessage *first = &leg->messages[0];
    SipMethod method = first->sip->method;
    return first->initial || method == METHOD_CANCEL || method == METHOD_PRACK ||
           (method == METHOD_INVITE && first->sip->status);
}

const char *say_side(const Story *story, bool ue_side)
{
    if (story->leg->has_ue)
        return ue_side ? "the UE" : "the network";
    bool began = ue_side == story->leg->ue_calls;
    if (story->kind == KIND_REGISTRATION || story->kind == KIND_DEREGISTRATION)
        return began ? "the client" : "the registrar";
    if (story->kind == KIND_SMS)
        return began ? "the sender" : "the recipient";
    if (!shows_caller(story->leg))
        return began ? "one side" : "the other side";
    return began ? "the caller" : "the callee";
}

static const char *side_at(const Story *story, bool ue_side, const Address *address)
{
    char text[ADDRESS_TEXT_SIZE];
    if (story->leg->has_ue || !address->version)
        return say_side(story, ue_side);
    return JOIN(story, say_side(story, ue_side), " (", address_format(address, text), ")");
}

const char *say_sender(const Story *story, const LegMessage *message)
{
    return side_at(story, message->from_ue, &message->sip->wire->source.address);
}

const char *say_receiver(const Story *story, const LegMessage *message)
{
    return side_at(story, !message->from_ue, &message->sip->wire->destination.address);
}

const char *say_endpoint(const Story *story, const Endpoint *endpoint)
{
    return endpoint_format(endpoint, arena_alloc(story->arena, ENDPOINT_TEXT_SIZE));
}

const char *say_number(const Story *story, uint64_t number)
{
    enum { SIZE = 21 };
    char *start = (char *)arena_alloc(story->arena, SIZE) + SIZE - 1;
    *start = '\0';
    do {
        *--start = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return start;
}

const char *say_times(const Story *story, uint64_t count)
{
    if (count == 1 || count == 2)
        return count == 1 ? "once" : "twice";
    return JOIN(story, say_number(story, count), " times");
}

const char *say_span(const Story *story, int64_t time)
{
    uint64_t milliseconds = time > 0 ? (uint64_t)((time + MILLISECOND / 2) / MILLISECOND) : 0;
    uint64_t tenths = (milliseconds + 50) / 100;
    uint64_t seconds = (milliseconds + 500) / 1000;
    if (milliseconds < 1000)
        return JOIN(story, say_number(story, milliseconds), " ms");
    if (tenths < 100)
        return JOIN(story, say_number(story, tenths / 10), ".", say_number(story, tenths % 10),
                    " s");
    if (seconds < 120)
        return JOIN(story, say_number(story, seconds), " s");
    return JOIN(story, say_number(story, seconds / 60), " min ", say_number(story, seconds % 60),
                " s");
}

const char *say_after(const Story *story, int64_t time)
{
    return time == TIME_UNKNOWN ? "" : JOIN(story, " after ", say_span(story, time));
}

const char *say_place(const Story *story, const WireMessage *wire)
{
    return JOIN(story, wire->flags & WIRE_FROM_LOG ? "line " : "frame ",
                say_number(story, wire->frame));
}

const char *say_method(const Story *story, const LegMessage *message)
{
    const LegMessage *request =
        message->sip->status && message->request ? message->request : message;
    if (leg_is_request(request, METHOD_INVITE) && !request->initial)
        return "re-INVITE";
    return request->sip->method_name.length ? say_text(story, request->sip->method_name)
                                            : "request";
}

const char *say_message(const Story *story, const LegMessage *message)
{
    unsigned status = message->sip->status;
    const char *name = status ? say_number(story, status) : say_method(story, message);
    if (sip_is_success(message->sip))
        name = JOIN(story, name, " to the ", say_method(story, message));
    return JOIN(story, "the ", name, " (", say_place(story, message->sip->wire), ")");
}

const char *say_status(const Story *story, const LegMessage *response)
{
    const SipMessage *sip = response->sip;
    const char *phrase =
        sip->phrase.length ? say_text(story, sip->phrase) : status_info(sip->status)->phrase;
    return JOIN(story, say_number(story, sip->status), *phrase ? " " : "", phrase, " (",
                say_place(story, sip->wire), ")");
}

const char *say_text(const Story *story, Slice text)
{
    if (text.length <= QUOTE_LENGTH)
        return arena_string(story->arena, text);
    /* Whole words only: half an identifier would slip through redaction. */
    size_t length = QUOTE_LENGTH;
    while (length && !ascii_is_space(text.data[length]))
        length--;
    return JOIN(story, arena_string(story->arena, slice_take(text, length)), "...");
}

const char *say_also(const Story *story, const char *list, const char *item)
{
    if (!*list)
        return item;
    if (strlen(list) > LIST_LENGTH)
        return list;
    for (Slice rest = slice_of(list); rest.length;)
        if (slice_equal_nocase(slice_trim(slice_cut(&rest, ',')), slice_of(item)))
            return list;
    return JOIN(story, list, ", ", item);
}

const char *say_codecs(const Story *story, const SdpMedia *media)
{
    const char *list = "";
    for (size_t i = 0; i < media->payload_count; i++) {
        const SdpPayload *payload = &media->payloads[i];
        if (!payload->codec.length)
            list = say_also(story, list, JOIN(story, "format ", say_text(story, payload->number)));
        else if (sdp_is_main_codec(payload))
            list = say_also(story, list, say_text(story, payload->codec));
    }
    return list;
}
