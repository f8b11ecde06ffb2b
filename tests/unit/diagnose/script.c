#include "diagnose/script.h"

#include <stdlib.h>

#include "base/buffer.h"

enum { UE_HOST = 1, EDGE_HOST = 2, DEFAULT_PORT = 5060, EVENT_FRAME = 99 };

typedef struct {
    int64_t time;
    unsigned from, to;
    uint64_t status, cseq, repeats;
    uint64_t ports[2];
    Slice method, tag, uri, body, lines;
} Line;

static Arena arena;

static Endpoint host(unsigned number, uint64_t port)
{
    return (Endpoint){{{192, 0, 2, (uint8_t)number}, 4}, (uint16_t)port};
}

WireEvent script_event(WireEventKind kind, const char *detail, int time, bool from_ue)
{
    return (WireEvent){kind,
                       detail,
                       EVENT_FRAME,
                       time * MILLISECOND,
                       host(from_ue ? UE_HOST : EDGE_HOST, DEFAULT_PORT),
                       host(from_ue ? EDGE_HOST : UE_HOST, DEFAULT_PORT)};
}

static void read_option(Line *line, Slice value)
{
    if (value.data[0] == 'x') {
        cr_assert(slice_to_u64(slice_skip(value, 1), &line->repeats));
        return;
    }
    Slice name = slice_cut(&value, '=');
    if (slice_equal(name, SLICE("tag")))
        line->tag = value;
    else if (slice_equal(name, SLICE("uri")))
        line->uri = value;
    else if (slice_equal(name, SLICE("body")))
        line->body = value;
    else
        cr_assert(slice_to_u64(slice_cut(&value, ','), &line->ports[0]) &&
                  slice_to_u64(value, &line->ports[1]));
}

static Line read_line(const char *text)
{
    Line line = {.time = (int64_t)(strtod(text, NULL) * 1000 + 0.5) * MILLISECOND,
                 .ports = {DEFAULT_PORT, DEFAULT_PORT},
                 .lines = slice_of(text)};
    Slice head = slice_cut(&line.lines, '|');
    slice_next_word(&head);
    Slice direction = slice_next_word(&head);
    bool up = direction.data[0] == '>';
    line.from = direction.length == 3 ? (unsigned)(direction.data[0] - '0')
                : up                  ? UE_HOST
                                      : EDGE_HOST;
    line.to = direction.length == 3 ? (unsigned)(direction.data[2] - '0')
              : up                  ? EDGE_HOST
                                    : UE_HOST;
    line.method = slice_next_word(&head);
    cr_assert(slice_to_u64(slice_next_word(&head), &line.cseq), "%s", text);
    if (slice_to_u64(line.method, &line.status))
        line.method = slice_next_word(&head);
    for (Slice option; (option = slice_next_word(&head)).length;)
        read_option(&line, option);
    return line;
}

static void write_headers(Buffer *text, const Line *line, bool ue_calls, bool in_dialog)
{
    unsigned requester = line->status ? line->to : line->from;
    bool up = requester < (line->status ? line->from : line->to);
    bool of_invite = slice_equal(line->method, SLICE("CANCEL")) ||
                     (slice_equal(line->method, SLICE("ACK")) && !in_dialog);
    Slice transaction = of_invite ? SLICE("INVITE") : line->method;
    if (line->status)
        buffer_printf(text, "SIP/2.0 %u \r\n", (unsigned)line->status);
    else if (line->uri.data)
        buffer_printf(text, "%.*s %.*s SIP/2.0\r\n", SLICE_ARGS(line->method),
                      SLICE_ARGS(line->uri));
    else
        buffer_printf(text, "%.*s sip:host%u.example SIP/2.0\r\n", SLICE_ARGS(line->method),
                      line->to);
    for (unsigned hop = requester; hop >= (up ? UE_HOST : requester); hop--)
        buffer_printf(text, "Via: SIP/2.0/UDP 192.0.2.%u;branch=z9hG4bK%u-%u%.*s\r\n", hop, hop,
                      (unsigned)line->cseq, SLICE_ARGS(transaction));
    Slice callee = line->tag.data ? line->tag : SLICE("b");
    if (up != ue_calls)
        buffer_printf(text, "From: <sip:b@example>;tag=%.*s\r\nTo: <sip:a@example>;tag=a\r\n",
                      SLICE_ARGS(callee));
    else if (line->status > 100 || slice_equal(line->method, SLICE("ACK")) || in_dialog)
        buffer_printf(text, "From: <sip:a@example>;tag=a\r\nTo: <sip:b@example>;tag=%.*s\r\n",
                      SLICE_ARGS(callee));
    else
        buffer_add_string(text, "From: <sip:a@example>;tag=a\r\nTo: <sip:b@example>\r\n");
    buffer_printf(
        text,
        "Call-ID: c\r\nCSeq: %u %.*s\r\nMax-Forwards: 70\r\nContact: <sip:host%u.example>\r\n",
        (unsigned)line->cseq, SLICE_ARGS(line->method), line->from);
}

static WireMessage build(const Setting *setting, const Line *line, bool ue_calls, bool in_dialog)
{
    Buffer text = {0};
    Buffer body = {0};
    write_headers(&text, line, ue_calls, in_dialog);
    buffer_add(&body, line->body);
    for (Slice rest = line->lines; rest.length;) {
        Slice item = slice_cut(&rest, '|');
        bool sdp = item.data[1] == '=';
        if (sdp && !body.length)
            buffer_add_string(&body, "v=0\r\n");
        buffer_printf(sdp ? &body : &text, "%.*s\r\n", SLICE_ARGS(item));
    }
    if (body.length && !slice_find(line->lines, SLICE("Content-Type")).data)
        buffer_add_string(&text, "Content-Type: application/sdp\r\n");
    buffer_printf(&text, "Content-Length: %zu\r\n\r\n", body.length);
    buffer_add(&text, buffer_slice(&body));
    WireMessage wire = {.text = {arena_string(&arena, buffer_slice(&text)), text.length},
                        .time = line->time,
                        .source = host(line->from, line->ports[0]),
                        .destination = host(line->to, line->ports[1]),
                        .transport = setting->tcp ? TRANSPORT_TCP : TRANSPORT_UDP,
                        .flags = setting->flags | (setting->log ? WIRE_FROM_LOG : 0)};
    buffer_free(&text);
    buffer_free(&body);
    return wire;
}

static int by_time(const void *left, const void *right)
{
    const WireMessage *a = left;
    const WireMessage *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a->frame < b->frame ? -1 : 1;
}

static bool is_in_dialog(const Line *line, const Line *first, bool answered)
{
    bool by_answer =
        slice_equal(line->method, SLICE("INVITE")) || slice_equal(line->method, SLICE("ACK"));
    if (by_answer)
        return answered;
    return !slice_equal(line->method, SLICE("CANCEL")) &&
           (slice_equal(line->method, SLICE("BYE")) || !slice_equal(line->method, first->method));
}

static void add_messages(Call *call, const Setting *setting, const char *const *lines)
{
    WireMessage *messages = NULL;
    Line first = read_line(lines[0]);
    bool ue_calls = (first.from == UE_HOST) == !first.status;
    bool answered = false;
    for (size_t i = 0; lines[i]; i++) {
        Line line = read_line(lines[i]);
        WireMessage wire = build(setting, &line, ue_calls, is_in_dialog(&line, &first, answered));
        answered |= line.status == 200 && slice_equal(line.method, SLICE("INVITE"));
        for (uint64_t repeat = 0; repeat <= line.repeats; repeat++) {
            wire.frame = call->message_count;
            wire.time = line.time + ((INT64_C(1) << repeat) - 1) * 500 * MILLISECOND;
            *ARENA_APPEND(&arena, messages, call->message_count) = wire;
        }
    }
    qsort(messages, call->message_count, sizeof(*messages), by_time);
    for (size_t i = 0; i < call->message_count; i++)
        messages[i].frame = i + 1;
    call->messages = messages;
    call->observed_until = messages[call->message_count - 1].time + setting->watched * SECOND;
}

static void add_registration(Call *call, const Setting *setting)
{
    WireMessage *wires = ARENA_NEW(&arena, WireMessage, 2);
    for (size_t i = 0; i < 2; i++) {
        Line line = read_line(setting->registration[i]);
        wires[i] = build(setting, &line, true, false);
    }
    Registration *registration = ARENA_NEW(&arena, Registration, 1);
    *registration = (Registration){
        .ue = host(UE_HOST, 0).address, .request = &wires[0], .challenge = &wires[1]};
    call->registrations = registration;
    call->registration_count = 1;
}

static Episode episode_of(const Setting *setting, const Leg *leg)
{
    Episode episode = {.kind = setting->kind, .first = setting->first, .end = leg->count};
    SipMethod method = leg->messages[episode.first].sip->method;
    if (setting->kind == KIND_HOLD || setting->kind == KIND_RELEASE)
        episode.anchor = &leg->messages[episode.first];
    for (size_t i = episode.first; i < leg->count; i++)
        if (leg->messages[i].initial && leg->messages[i].sip->method == method &&
            (method != METHOD_REGISTER || !episode.anchor))
            episode.anchor = &leg->messages[i];
    return episode;
}

Outcome tell_script(const Setting *setting, const char *const *lines)
{
    arena_reset(&arena);
    Call call = {.events = &setting->event,
                 .event_count = setting->event.detail != NULL,
                 .end = CALL_TRACE_ENDS};
    add_messages(&call, setting, lines);
    if (setting->registration)
        add_registration(&call, setting);
    Address ue = setting->no_ue ? (Address){0} : host(UE_HOST, 0).address;
    const Leg *leg = call_legs(&call, &ue, &arena).items;
    cr_assert_eq(leg->has_ue, !setting->no_ue);

    ResultMessage message = {.text = call.messages[0].text};
    StepResult step = setting->failed_step ? *setting->failed_step : (StepResult){0};
    Result result = {.steps = &step, .step_count = 1, .messages = &message, .message_count = 1};
    Episode episode = episode_of(setting, leg);
    outcome_explain(leg, &episode, &result, &arena);
    if (setting->no_ue)
        cr_expect(result.outcome.party != PARTY_UE && !strstr(result.outcome.text, "UE"), "%s",
                  result.outcome.text);
    return result.outcome;
}

void expect_outcome(Outcome outcome, Party party, const char *cause, const char *const *phrases)
{
    cr_expect_eq(outcome.party, party, "party %d: %s", outcome.party, outcome.text);
    cr_expect_str_eq(outcome.cause ? outcome.cause : "", cause ? cause : "", "cause %s: %s",
                     outcome.cause ? outcome.cause : "none", outcome.text);
    cr_expect_eq(outcome.frame != 0, cause != NULL, "%s", outcome.text);
    for (size_t i = 0; phrases[i]; i++)
        cr_expect(strstr(outcome.text, phrases[i]), "no \"%s\" in: %s", phrases[i], outcome.text);
}
