/* Picks values out of a message, and tells whether the trace shows them whole. */
#include "judge/eval/values.h"

#include "session/registration.h"
#include <endian.h>
#include <inttypes.h>

#include "judge/eval/compare.h"
#include "sip/uri.h"

enum { TYPE_SIZE = 32 };

#define EACH_BYTE UINT64_C(0x0101010101010101)

static inline const char *end_of_word(const char *at, const char *end)
{
    /* The lowest byte that is not above a blank sets its top bit; those before it do not. */
    for (uint64_t bytes; end - at >= (ptrdiff_t)sizeof(bytes); at += sizeof(bytes)) {
        memcpy(&bytes, at, sizeof(bytes));
        bytes = le64toh(bytes);
        uint64_t low = (bytes - EACH_BYTE * (' ' + 1)) & ~bytes & EACH_BYTE * 0x80;
        if (!low)
            continue;
        at += __builtin_ctzll(low) / 8;
        if (*at == ' ')
            return at;
        break;
    }
    while (at < end && !ascii_is_space(*at))
        at++;
    return at;
}

static Slice pick_words(Slice text, const Selector *selector)
{
    if (!text.length)
        return NO_SLICE;
    const char *end = text.data + text.length;
    const char *at = text.data;
    Slice words = NO_SLICE;
    for (unsigned number = 1; number <= selector->last_word; number++) {
        while (at < end && ascii_is_space(*at))
            at++;
        if (at == end)
            break;
        if (number == selector->first_word)
            words.data = at;
        at = end_of_word(at, end);
        if (words.data)
            words.length = (size_t)(at - words.data);
    }
    return words;
}

static inline __attribute__((always_inline)) void add(Values *values, const Selector *selector,
                                                      Value value)
{
    value.text = selector->first_word ? pick_words(value.text, selector) : value.text;
    values->damaged |= sip_line_damaged(values->message, value.line);
    if (value.text.data && values->count < COUNT_OF(values->items)) {
        values->items[values->count++] = value;
    } else if (!value.text.data && !values->lacking) {
        values->lacking = true;
        values->holder_line = value.line;
    }
}

static Slice number_text(const Place *place, uint64_t number)
{
    char *end = (char *)arena_alloc(place->eval->arena, 20) + 20;
    char *start = end;
    do {
        *--start = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    return (Slice){start, (size_t)(end - start)};
}

static Slice part_of(const SipEntry *entry, const Selector *selector)
{
    switch (selector->part) {
    case PART_PARAM:
        return sip_param(entry->params, selector->param);
    case PART_URI_PARAM:
        return sip_param(entry->uri.params, selector->param);
    case PART_SCHEME:
        return entry->uri.scheme;
    case PART_USER:
        return entry->uri.user;
    case PART_HOST:
        return entry->uri.host;
    case PART_PORT:
        return entry->uri.port.data || !entry->uri.host.data ? entry->uri.port : SLICE("5060");
    case PART_STATED_PORT:
        return entry->uri.port;
    case PART_DISPLAY:
        return entry->display;
    case PART_TOKEN:
    case PART_TRANSPORT:
        return entry->token;
    case PART_PHONE_CONTEXT:
        return sip_phone_context(&entry->uri);
    default:
        return entry->uri.text;
    }
}

/* The Call-ID in a Replaces header, or in one that a URI carries (RFC 3891 6.1). */
static Slice replaced_call(Arena *arena, const Selector *selector, Slice text)
{
    if (slice_equal_nocase(selector->name, SLICE("Replaces")))
        return slice_trim(slice_cut(&text, ';'));
    Slice rest = slice_find_nocase(slice_find(text, SLICE("?")), SLICE("Replaces="));
    rest = slice_skip(rest, strlen("Replaces="));
    char *plain = arena_alloc(arena, rest.length + 1);
    size_t length = 0;
    for (size_t i = 0; i < rest.length && !strchr("&>", rest.data[i]); i++) {
        bool escaped = rest.data[i] == '%' && i + 2 < rest.length &&
                       ascii_hex_value(rest.data[i + 1]) >= 0 &&
                       ascii_hex_value(rest.data[i + 2]) >= 0;
        plain[length] = rest.data[i];
        if (escaped)
            plain[length] =
                (char)(ascii_hex_value(rest.data[i + 1]) * 16 + ascii_hex_value(rest.data[i + 2]));
        if (plain[length] == ';')
            break;
        length++;
        i += escaped ? 2 : 0;
    }
    return rest.data ? (Slice){plain, length} : NO_SLICE;
}

static inline void add_entry(const Place *place, const Selector *selector, SipValue *source,
                             Values *values)
{
    Slice text = source->text;
    if (selector->part == PART_REPLACES)
        text = replaced_call(place->eval->arena, selector, text);
    else if (selector->part != PART_WHOLE)
        text = part_of(sip_entry(place->sip, source), selector);
    add(values, selector, (Value){text, source, source->line});
}

static bool looks_masked(Slice text)
{
    for (size_t i = 0; i < text.length; i++) {
        char c = ascii_lower(text.data[i]);
        bool doubled = i && ascii_lower(text.data[i - 1]) == c;
        if (c == '*' || c == '<' || (unsigned char)c > 127 || (doubled && strchr("x#.?_", c)))
            return true;
    }
    return false;
}

/* A log masks names, numbers and addresses. The other parts of such a line can still be judged. */
static bool escapes_mask(const Selector *selector, const Values *values)
{
    Part part = selector->part;
    if (part != PART_SCHEME && part != PART_TRANSPORT && part != PART_PARAM &&
        part != PART_URI_PARAM)
        return false;
    for (size_t i = 0; i < values->count; i++)
        if (looks_masked(values->items[i].text))
            return false;
    return values->count > 0;
}

static OUT_OF_LINE void select_entries(const Place *place, const Selector *selector, Values *values)
{
    SipMessage *sip = place->sip;
    values->whole = sip->headers_whole;
    if (!sip->first[selector->header] && selector->part != PART_COUNT)
        return;
    SipValues *all = selector->header == HEADER_OTHER ? sip_values_named(sip, selector->name)
                                                      : sip_values(sip, selector->header);
    values->holder_line = all->line;
    values->damaged = all->damaged;
    if (selector->part == PART_COUNT) {
        values->damaged |= !values->whole;
        add(values, selector, (Value){number_text(place, all->count), NULL, all->line});
        return;
    }
    size_t first = selector->entry == ENTRY_REST;
    if (selector->entry == ENTRY_LAST && all->count)
        first = all->count - 1;
    size_t end = selector->entry == ENTRY_FIRST && all->count ? 1 : all->count;
    for (size_t i = first; i < end; i++)
        add_entry(place, selector, &all->items[i], values);
    if (values->damaged && !all->cut && escapes_mask(selector, values))
        values->damaged = false;
    values->whole |= all->count && (selector->entry == ENTRY_FIRST ||
                                    sip_header_info[selector->header].occurs == OCCURS_ONCE);
}

static OUT_OF_LINE void select_request_uri(const Place *place, const Selector *selector,
                                           Values *values)
{
    if (place->sip->status)
        return;
    SipValue *source = ARENA_NEW(place->eval->arena, SipValue, 1);
    *source = (SipValue){place->sip->request_uri, sip_request_uri(place->sip), 1, GRAMMAR_ADDRESS};
    add_entry(place, selector, source, values);
    if (sip_line_damage(place->sip, 1) == LOG_LINE_MASKED && escapes_mask(selector, values))
        values->damaged = false;
    values->damaged |= sip_has_too_many_params(place->sip->request_uri, ';');
}

/* An RP-DATA has its type and a reference, then two addresses and the TPDU, each after its length
 * (TS 24.011 7.3.1). TP-MTI is the TPDU's lowest two bits (TS 23.040 9.2.3.1). */
static Slice tpdu_type(const Place *place, Slice body)
{
    if (!body.length || (unsigned char)body.data[0] > 1)
        return NO_SLICE;
    body = slice_skip(body, 2);
    for (int address = 0; address < 2 && body.length; address++)
        body = slice_skip(body, 1 + (size_t)(unsigned char)body.data[0]);
    return body.length > 1 && body.data[0] ? number_text(place, (unsigned char)body.data[1] & 3U)
                                           : NO_SLICE;
}

static OUT_OF_LINE void select_body(const Place *place, const Selector *selector, Values *values)
{
    const SipMessage *sip = place->sip;
    values->whole = sip->body_whole;
    if (!sip->part_count)
        return;
    Slice body = sip->parts[0].content;
    Slice whole = body;
    Slice text = slice_next_line(&body);
    if (selector->part == PART_FIRST_BYTE)
        text = number_text(place, whole.length ? (unsigned char)whole.data[0] : 0);
    else if (selector->part == PART_TPDU_TYPE)
        text = tpdu_type(place, whole);
    if ((selector->part == PART_FIRST_BYTE || selector->part == PART_TPDU_TYPE) &&
        (sip->wire->flags & WIRE_FROM_LOG))
        values->unknown = "a log does not keep a binary body";
    add(values, selector, (Value){text, NULL, sip->body_line});
}

static OUT_OF_LINE void select_expiry(const Place *place, const Selector *selector, Values *values)
{
    SipMessage *sip = place->sip;
    Slice own = sip_header_param(sip, HEADER_CONTACT, SLICE("expires"));
    /* A 200 lists the contacts of all the user's devices. */
    if (sip->status && sip->method == METHOD_REGISTER &&
        sip_values(sip, HEADER_CONTACT)->count > 1) {
        const LegMessage *request = place->message ? place->message->request : NULL;
        SipMessage *asked = request ? request->sip : place->eval->leg->history.last_register;
        uint64_t seconds = 0;
        values->whole = sip->headers_whole;
        if (asked && registration_granted(asked, sip, &seconds))
            add(values, selector,
                (Value){slice_of(arena_printf(place->eval->arena, "%ju", (uintmax_t)seconds)), NULL,
                        sip_header(sip, HEADER_CONTACT)->line});
        return;
    }
    const SipHeader *header = sip_header(sip, own.data ? HEADER_CONTACT : HEADER_EXPIRES);
    values->whole = sip->headers_whole;
    if (header)
        add(values, selector, (Value){own.data ? own : header->value, NULL, header->line});
}

static Slice address_text(const Evaluator *eval, const Address *address)
{
    if (eval->ue_text.data && address_equal(address, &eval->leg->ue))
        return eval->ue_text;
    return slice_of(address_format(address, arena_alloc(eval->arena, ADDRESS_TEXT_SIZE)));
}

static OUT_OF_LINE void select_packet(const Place *place, const Selector *selector, Values *values)
{
    const WireMessage *wire = place->sip->wire;
    bool source = selector->subject == SUBJECT_SOURCE || selector->subject == SUBJECT_SOURCE_PORT;
    const Endpoint *end = source ? &wire->source : &wire->destination;
    if (selector->subject == SUBJECT_BODY_LENGTH) {
        values->damaged = !place->sip->body_whole;
        if (wire->flags & WIRE_FROM_LOG)
            values->inexact = "a log does not show the exact length";
        add(values, selector, (Value){.text = number_text(place, place->sip->body_length)});
    } else if (selector->subject == SUBJECT_SOURCE || selector->subject == SUBJECT_DESTINATION) {
        values->unknown = end->address.version ? NULL : "the trace does not show the address";
        add(values, selector, (Value){.text = address_text(place->eval, &end->address)});
    } else {
        values->unknown = end->port ? NULL : "the trace does not show the port";
        add(values, selector, (Value){.text = number_text(place, end->port)});
    }
}

static OUT_OF_LINE bool has_word(Slice text, Slice word)
{
    while (text.length) {
        if (ascii_is_space(text.data[0])) {
            text = slice_skip(text, 1);
            continue;
        }
        size_t length = (size_t)(end_of_word(text.data, text.data + text.length) - text.data);
        if (slice_equal_nocase(slice_take(text, length), word))
            return true;
        text = slice_skip(text, length);
    }
    return false;
}

/* Returns the value after the leading words, or absent if it does not start with them. */
static OUT_OF_LINE Slice after_words(Slice value, Slice lead)
{
    while (lead.length)
        if (!slice_equal_nocase(slice_next_word(&lead), slice_next_word(&value)))
            return NO_SLICE;
    return slice_trim(value);
}

/* The same, without splitting words where the first byte that differs tells. */
static inline Slice after_lead(Slice value, Slice lead)
{
    if (value.length <= lead.length)
        return after_words(value, lead);
    size_t at = 0;
    while (at < lead.length && value.data[at] == lead.data[at])
        at++;
    if (at == lead.length && value.data[at] == ' ')
        return slice_trim_value(slice_skip(value, at));
    bool differs = at < lead.length && ascii_is_letter(value.data[at]) &&
                   ascii_is_letter(lead.data[at]) &&
                   ascii_lower(value.data[at]) != ascii_lower(lead.data[at]);
    return differs ? NO_SLICE : after_words(value, lead);
}

/* An SDP line's value after the selector's leading words; absent if it lacks them or the key. */
static inline __attribute__((always_inline)) Slice line_value(const SdpLine *line,
                                                              const Selector *selector)
{
    Slice text = selector->lead.length ? after_lead(line->value, selector->lead) : line->value;
    return !selector->key.data || has_word(text, selector->key) ? text : NO_SLICE;
}

static inline __attribute__((always_inline)) void
add_lines(const SdpSection *section, const Selector *selector, char type, Values *values)
{
    for (const SdpLine *line = NULL; (line = sdp_next_line(section, line, type, selector->name));) {
        Slice text = line_value(line, selector);
        if (!text.data)
            continue;
        /* s= and the like need a value; an attribute may be a flag. */
        add(values, selector,
            (Value){text.length || type == 'a' || type == 's' || type == 'b' ? text : NO_SLICE,
                    NULL, line->line});
    }
}

/* A masked line may be the one that is looked for. */
static bool has_garbled_line(const SipMessage *sip, const SdpSection *section)
{
    for (size_t i = 0; i < section->count && sip->wire->log_lines; i++)
        if (!section->lines[i].type && sip_line_damaged(sip, section->lines[i].line))
            return true;
    return false;
}

static void select_line(const Place *place, const Selector *selector, Values *values)
{
    const SdpSection *section = place->media ? &place->media->section : &place->sip->sdp->session;
    add_lines(section, selector, selector->line_type, values);
    values->whole = (section->whole && !has_garbled_line(place->sip, section)) ||
                    (values->count && selector->entry != ENTRY_ANY);
}

/* Every c= line that is in force; it is lacking if a stream has none. */
static OUT_OF_LINE void select_connection(const Place *place, const Selector *selector,
                                          Values *values)
{
    const Sdp *sdp = place->sip->sdp;
    if (!place->media || !sdp_line(&place->media->section, 'c', NO_SLICE))
        add_lines(&sdp->session, selector, 'c', values);
    bool shared = values->count > 0;
    values->whole = sdp->whole || shared;
    for (size_t i = 0; i < sdp->media_count; i++) {
        size_t before = values->count;
        if (place->media && place->media != &sdp->media[i])
            continue;
        add_lines(&sdp->media[i].section, selector, 'c', values);
        values->lacking |= !shared && values->count == before && !sdp->media[i].declined;
    }
}

static void select_direction(const Place *place, const Selector *selector, Values *values)
{
    const SdpLine *line = sdp_direction_line(place->sip->sdp, place->media);
    values->damaged = !line && !place->media->section.whole;
    add(values, selector,
        (Value){line ? line->name : SLICE("sendrecv"), NULL, line ? line->line : 0});
}

static OUT_OF_LINE void select_streams(const Place *place, const Selector *selector, Values *values)
{
    const Sdp *sdp = place->sip->sdp;
    char *types = arena_alloc(place->eval->arena, sdp->media_count * (TYPE_SIZE + 1));
    size_t length = 0;
    for (size_t i = 0; i < sdp->media_count; i++) {
        Slice type = slice_take(sdp->media[i].type, TYPE_SIZE);
        if (i)
            types[length++] = ' ';
        memcpy(types + length, type.data, type.length);
        length += type.length;
    }
    values->damaged = !sdp->whole;
    add(values, selector,
        (Value){selector->part == PART_COUNT ? number_text(place, sdp->media_count)
                                             : (Slice){types, length},
                NULL, sdp->media_count ? sdp->media[0].section.lines[0].line : 0});
}

static OUT_OF_LINE void select_formats(const Place *place, const Selector *selector, Values *values)
{
    for (size_t i = 0; place->media && i < place->media->payload_count; i++)
        add(values, selector,
            (Value){place->media->payloads[i].number, NULL, place->media->section.lines[0].line});
}

static OUT_OF_LINE void select_param_names(const Place *place, const Selector *selector,
                                           Values *values)
{
    const SdpPayload *payload = place->payload;
    values->whole = payload->fmtp || place->media->section.whole;
    SipParams params = sip_parse_params(place->eval->arena, payload->params, ';');
    for (size_t i = 0; payload->fmtp && i < params.count; i++)
        add(values, selector, (Value){params.items[i].name, NULL, payload->fmtp->line});
}

static void select_of_payload(const Place *place, const Selector *selector, Values *values)
{
    const SdpPayload *payload = place->payload;
    uint32_t map_line =
        payload->rtpmap ? payload->rtpmap->line : place->media->section.lines[0].line;
    Value value = {.line = payload->fmtp ? payload->fmtp->line : map_line};
    if (selector->subject == SUBJECT_PAYLOAD) {
        value = (Value){payload->number, NULL, map_line};
    } else if (selector->subject == SUBJECT_ENCODING) {
        value = (Value){payload->codec, NULL, map_line};
    } else if (selector->subject == SUBJECT_CHANNELS) {
        value = (Value){payload->channels.data ? payload->channels : SLICE("1"), NULL, map_line};
    } else if (selector->subject == SUBJECT_FORMAT_PARAM) {
        value.text = sdp_format_param(payload, selector->name);
    } else if (payload->fmtp) {
        value.text = payload->params;
    }
    values->whole = payload->fmtp || place->media->section.whole;
    add(values, selector, value);
}

static void select_payload(const Place *place, const Selector *selector, Values *values)
{
    if (!place->payload)
        select_formats(place, selector, values);
    else if (selector->subject == SUBJECT_PARAM_NAMES)
        select_param_names(place, selector, values);
    else
        select_of_payload(place, selector, values);
}

static void select_start_line(const Place *place, const Selector *selector, Values *values)
{
    const SipMessage *sip = place->sip;
    Slice text = sip->phrase;
    if (selector->subject == SUBJECT_METHOD)
        text = sip->method_name;
    else if (selector->subject == SUBJECT_VERSION)
        text = sip->version;
    else if (selector->subject == SUBJECT_STATUS)
        text = sip->status ? number_text(place, sip->status) : NO_SLICE;
    add(values, selector, (Value){text, NULL, 1});
    /* A log masks the Request-URI, not the words around it. */
    values->damaged &=
        selector->subject == SUBJECT_PHRASE ||
        (selector->subject == SUBJECT_VERSION && !words_equal(text, SLICE("SIP/2.0")));
}

/* The commonest case: a message without damage lacks the header, or has one value to offer. */
static inline bool select_sole_header(SipMessage *sip, const Selector *selector, Values *values)
{
    if (!sip->pristine || selector->header == HEADER_OTHER || selector->entry == ENTRY_REST ||
        selector->part == PART_COUNT || selector->part == PART_REPLACES)
        return false;
    if (!sip->first[selector->header]) {
        values->lacking = true;
        return true;
    }
    SipValues *all = sip_values(sip, selector->header);
    if (all->damaged || !all->count || (all->count > 1 && selector->entry != ENTRY_FIRST))
        return false;
    Slice text = selector->part == PART_WHOLE ? all->items->text
                                              : part_of(sip_entry(sip, all->items), selector);
    if (selector->first_word)
        text = pick_words(text, selector);
    values->items[0] = (Value){text, all->items, all->items->line};
    values->count = text.data != NULL;
    values->lacking = !text.data;
    values->holder_line = text.data ? all->line : all->items->line;
    return true;
}

static void select_header(const Place *place, const Selector *selector, Values *values)
{
    if (!select_sole_header(place->sip, selector, values))
        select_entries(place, selector, values);
}

static void (*const pickers[])(const Place *place, const Selector *selector, Values *values) = {
    [SUBJECT_HEADER] = select_header,
    [SUBJECT_REQUEST_URI] = select_request_uri,
    [SUBJECT_METHOD] = select_start_line,
    [SUBJECT_VERSION] = select_start_line,
    [SUBJECT_STATUS] = select_start_line,
    [SUBJECT_PHRASE] = select_start_line,
    [SUBJECT_BODY] = select_body,
    [SUBJECT_EXPIRY] = select_expiry,
    [SUBJECT_SOURCE] = select_packet,
    [SUBJECT_SOURCE_PORT] = select_packet,
    [SUBJECT_DESTINATION] = select_packet,
    [SUBJECT_DESTINATION_PORT] = select_packet,
    [SUBJECT_BODY_LENGTH] = select_packet,
    [SUBJECT_LINE] = select_line,
    [SUBJECT_CONNECTION] = select_connection,
    [SUBJECT_STREAMS] = select_streams,
    [SUBJECT_DIRECTION] = select_direction,
    [SUBJECT_PAYLOAD] = select_payload,
    [SUBJECT_ENCODING] = select_payload,
    [SUBJECT_CHANNELS] = select_payload,
    [SUBJECT_PARAM_NAMES] = select_payload,
    [SUBJECT_FMTP] = select_payload,
    [SUBJECT_FORMAT_PARAM] = select_payload,
};

void select_values(const Place *place, const Selector *selector, Values *values)
{
    memset(values, 0, offsetof(Values, items));
    values->message = place->sip;
    values->kind = selector->kind;
    values->whole = true;
    pickers[selector->subject](place, selector, values);
    if (!values->count)
        values->lacking = true;
    else if (selector->entry == ENTRY_ANY)
        values->lacking = false;
}
