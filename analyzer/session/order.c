/* Mends swaps within each direction, and then merges the two directions by cause and effect. */
#include "session/order.h"

/* How many messages may stand between an effect and its later cause. */
enum { REACH = 24 };

static bool same_text(const LegMessage *a, const LegMessage *b, HeaderId id)
{
    return slice_equal(sip_header_text(a->sip, id), sip_header_text(b->sip, id));
}

static bool same_to_tag(const LegMessage *a, const LegMessage *b)
{
    return slice_equal_nocase(sip_tag(a->sip, HEADER_TO), sip_tag(b->sip, HEADER_TO));
}

static bool same_branch(const LegMessage *a, const LegMessage *b)
{
    return slice_equal_nocase(sip_branch(a->sip), sip_branch(b->sip));
}

static bool are_dated(const LegMessage *a, const LegMessage *b)
{
    return leg_time(a) != TIME_UNKNOWN && leg_time(b) != TIME_UNKNOWN;
}

static bool within_skew(const LegMessage *cause, const LegMessage *effect)
{
    return are_dated(cause, effect) && leg_time(cause) - leg_time(effect) <= SKEW_TIME;
}

static bool is_acknowledged_by(const LegMessage *response, const LegMessage *prack)
{
    uint64_t rseq = 0;
    uint64_t rack = 0;
    return sip_number(response->sip, HEADER_RSEQ, &rseq) &&
           sip_number(prack->sip, HEADER_RACK, &rack) && rseq == rack &&
           same_to_tag(response, prack);
}

static bool has_nonce_of(const LegMessage *request, const LegMessage *challenge)
{
    bool by_proxy = challenge->sip->status == 407;
    Slice nonce = sip_header_param(challenge->sip,
                                   by_proxy ? HEADER_PROXY_AUTHENTICATE : HEADER_WWW_AUTHENTICATE,
                                   SLICE("nonce"));
    HeaderId credentials = by_proxy ? HEADER_PROXY_AUTHORIZATION : HEADER_AUTHORIZATION;
    return nonce.length &&
           slice_equal(nonce, sip_header_param(request->sip, credentials, SLICE("nonce")));
}

static bool response_causes(const LegMessage *response, const LegMessage *request)
{
    const SipMessage *cause = response->sip;
    const SipMessage *effect = request->sip;
    if (effect->method == METHOD_PRACK && cause->status < 200)
        return is_acknowledged_by(response, request);
    if (cause->status < 200)
        return false;
    if (effect->method == METHOD_ACK)
        return cause->method == METHOD_INVITE && cause->cseq == effect->cseq &&
               same_to_tag(response, request);
    if (effect->method == METHOD_SUBSCRIBE && cause->method == METHOD_REGISTER)
        return cause->status < 300 && within_skew(response, request) &&
               !sip_tag(request->sip, HEADER_TO).data;
    return cause->status >= 300 && cause->method == effect->method &&
           cause->cseq + 1 == effect->cseq && same_text(response, request, HEADER_CALL_ID) &&
           (cause->method != METHOD_INVITE || !sip_tag(request->sip, HEADER_TO).data) &&
           (within_skew(response, request) || has_nonce_of(request, response));
}

/* Whether `a` made the other side send `b`. */
static inline bool causes(const LegMessage *a, const LegMessage *b)
{
    const SipMessage *cause = a->sip;
    const SipMessage *effect = b->sip;
    if (a->from_ue == b->from_ue)
        return false;
    if (cause->status)
        return !effect->status && response_causes(a, b);
    if (effect->status)
        return cause->cseq == effect->cseq && cause->method == effect->method && same_branch(a, b);
    return effect->method == METHOD_NOTIFY && cause->method == METHOD_SUBSCRIBE &&
           !sip_tag(a->sip, HEADER_TO).data && same_text(a, b, HEADER_CALL_ID) &&
           slice_equal(sip_tag(a->sip, HEADER_FROM), sip_tag(b->sip, HEADER_TO));
}

static bool response_precedes(const LegMessage *a, const LegMessage *b)
{
    if (a->sip->method != b->sip->method || a->sip->cseq != b->sip->cseq || a->sip->status >= 200)
        return false;
    if (a->sip->status == 100)
        return b->sip->status > 100 && same_branch(a, b);
    uint64_t first = 0;
    uint64_t second = 0;
    return (b->sip->status >= 200 ||
            (sip_number(a->sip, HEADER_RSEQ, &first) && sip_number(b->sip, HEADER_RSEQ, &second) &&
             first + 1 == second)) &&
           same_branch(a, b) && same_to_tag(a, b);
}

/* Whether the request's number is new. If not, a CSeq that goes back is the sender's fault. */
static bool fills_gap(const Leg *leg, size_t index)
{
    const LegMessage *request = &leg->messages[index];
    for (size_t back = 2; back <= index && back <= REACH; back++) {
        const LegMessage *earlier = request - back;
        if (earlier->from_ue == request->from_ue && !earlier->sip->status &&
            earlier->sip->cseq >= request->sip->cseq && same_text(earlier, request, HEADER_CALL_ID))
            return false;
    }
    return true;
}

static bool request_precedes(const Leg *leg, size_t index, const LegMessage *b)
{
    const LegMessage *a = &leg->messages[index];
    SipMethod method = b->sip->method;
    if (a->sip->cseq > b->sip->cseq || !same_text(a, b, HEADER_CALL_ID))
        return false;
    if (method == METHOD_ACK || method == METHOD_CANCEL)
        return a->sip->method == METHOD_INVITE && a->sip->cseq == b->sip->cseq &&
               fills_gap(leg, index);
    if (a->sip->method == METHOD_ACK)
        return a->sip->cseq < b->sip->cseq && (method == METHOD_BYE || method == METHOD_INVITE) &&
               !a->repeats && !b->repeats;
    return a->sip->cseq + 1 == b->sip->cseq && a->sip->method != METHOD_CANCEL &&
           fills_gap(leg, index);
}

/* Whether the message was sent before the one in front of it, which has the same sender. */
static bool is_swapped(const Leg *leg, size_t index)
{
    const LegMessage *a = &leg->messages[index];
    const LegMessage *b = a - 1;
    if (a->from_ue != b->from_ue)
        return false;
    if (a->sip->status && b->sip->status && response_precedes(a, b))
        return true;
    if (!a->sip->status && !b->sip->status && request_precedes(leg, index, b))
        return true;
    /* Its own clock says so, and the next message shows that the clock was not set back. */
    return are_dated(a, b) && leg_time(a) < leg_time(b) && index + 1 < leg->count &&
           leg_time(a + 1) >= leg_time(b) && within_skew(b, a) && a->sip->cseq != b->sip->cseq;
}

static void mend_swaps(Leg *leg)
{
    for (size_t i = 1; i < leg->count; i++) {
        if (is_swapped(leg, i)) {
            LegMessage later = leg->messages[i - 1];
            leg->messages[i - 1] = leg->messages[i];
            leg->messages[i] = later;
            leg->reordered = true;
        }
    }
}

/* The cause of a message that stands behind it in the trace, or NULL. */
static const LegMessage *later_cause(const Leg *leg, size_t index)
{
    const LegMessage *effect = &leg->messages[index];
    size_t end = leg->count - index > REACH ? index + REACH : leg->count;
    const LegMessage *cause = effect + 1;
    while (cause < leg->messages + end && !causes(cause, effect))
        cause++;
    if (cause == leg->messages + end)
        return NULL;
    for (size_t back = 1; back <= index && back <= REACH; back++)
        if (causes(effect - back, effect))
            return NULL;
    return cause;
}

/* By how much the UE's clock is behind. Each of its replies sets a lower bound, and each of the
 * network's an upper one. 0 if no difference of clocks explains the order. */
static int64_t find_skew(const Leg *leg)
{
    int64_t least = -SKEW_TIME;
    int64_t most = SKEW_TIME;
    for (size_t i = 0; i < leg->count; i++) {
        const LegMessage *effect = &leg->messages[i];
        for (size_t j = i > REACH ? i - REACH : 0; j < leg->count && j < i + REACH; j++) {
            const LegMessage *cause = &leg->messages[j];
            if (!are_dated(cause, effect) || !causes(cause, effect))
                continue;
            int64_t delay = leg_time(effect) - leg_time(cause);
            if (effect->from_ue && -delay > least)
                least = -delay;
            if (!effect->from_ue && delay < most)
                most = delay;
        }
    }
    if (least > most || (least <= 0 && most >= 0))
        return 0;
    return (least + most) / 2;
}

static size_t next_from(const Leg *leg, size_t index, bool from_ue)
{
    while (index < leg->count && leg->messages[index].from_ue != from_ue)
        index++;
    return index;
}

/* Which of the next messages of the two sides goes first. Each side keeps its own order. */
static bool ue_goes_first(const Leg *leg, const size_t *due, size_t ue, size_t network)
{
    if (ue == leg->count || network == leg->count)
        return network == leg->count;
    bool ue_waits = due[ue] > network;
    bool network_waits = due[network] > ue;
    if (ue_waits != network_waits)
        return network_waits;
    const LegMessage *own = &leg->messages[ue];
    const LegMessage *other = &leg->messages[network];
    if (ue_waits || !leg->skew || !are_dated(own, other))
        return ue < network;
    return leg_time(own) + leg->skew < leg_time(other);
}

/* Once messages move, also a cause that stands in front of its effect has to be kept there. */
static size_t *find_dues(const Leg *leg, Arena *arena)
{
    size_t *due = ARENA_NEW(arena, size_t, leg->count);
    for (size_t i = 0; i < leg->count; i++) {
        const LegMessage *cause = later_cause(leg, i);
        for (size_t back = 1; !cause && back <= i && back <= REACH; back++)
            if (causes(&leg->messages[i - back], &leg->messages[i]))
                cause = &leg->messages[i - back];
        due[i] = cause ? (size_t)(cause - leg->messages) + 1 : 0;
    }
    return due;
}

static void merge_directions(Leg *leg, Arena *arena)
{
    leg->skew = find_skew(leg);
    const size_t *due = find_dues(leg, arena); /* the place behind each one's cause, or 0 */
    LegMessage *merged = arena_alloc(arena, leg->count * sizeof(*merged));
    size_t next[2] = {next_from(leg, 0, false), next_from(leg, 0, true)};
    for (size_t i = 0; i < leg->count; i++) {
        bool from_ue = ue_goes_first(leg, due, next[true], next[false]);
        leg->reordered |= next[from_ue] != i;
        merged[i] = leg->messages[next[from_ue]];
        next[from_ue] = next_from(leg, next[from_ue] + 1, from_ue);
    }
    leg->messages = merged;
}

void leg_order(Leg *leg, Arena *arena)
{
    mend_swaps(leg);
    size_t i = 0;
    while (i < leg->count && !later_cause(leg, i))
        i++;
    if (i < leg->count)
        merge_directions(leg, arena);
    for (i = 0; i < leg->count; i++)
        leg->messages[i].index = i;
}
