/* Keeps early segments until their turn, and decides when a gap is final. */
#include "net/tcp_flow.h"

#include <stdlib.h>

#include "base/memory.h"
#include "net/hunt.h"
#include "net/layers.h"
#include "net/limits.h"
#include "net/tls/channel.h"

enum { WINDOW = 64 * MIB, KEEP_ALIVE_SIZE = 4 };

typedef struct {
    ListLink link;
    Route route;
    int64_t arrival;
    uint32_t sequence;
    size_t length;
    bool is_cut;
    uint8_t data[];
} Segment;

/* Sequence numbers wrap (RFC 9293 3.4). */
static bool is_after(uint32_t a, uint32_t b)
{
    return a != b && a - b < UINT32_C(1) << 31;
}

static Segment *segment_of(ListLink *link)
{
    return link ? CONTAINER_OF(link, Segment, link) : NULL;
}

static void anchor(const Decoder *decoder, Flow *flow, uint32_t first)
{
    flow->first = flow->next = flow->reported = first;
    if (!flow->seen || is_after(first, flow->sent))
        flow->sent = first;
    flow->began = decoder->clock;
    flow->seen = flow->anchored = true;
    flow->loss = LOSS_TCP_GAP;
}

bool flow_is_foreign(const Flow *flow, uint32_t sequence)
{
    return flow->seen && sequence - flow->sent > WINDOW && flow->sent - sequence > WINDOW;
}

bool flow_is_contradicted(const Decoder *decoder, const Flow *flow, uint32_t sequence,
                          Bytes payload)
{
    if (!flow->anchored || !payload.length || flow->framer.mode == MODE_OTHER)
        return false;
    if (!is_after(flow->next, sequence))
        return flow->closed && !is_after(flow->sent, sequence);
    Slice text = bytes_text(payload);
    if (flow->framer.plain || !starts_sought(decoder->claimants.sought, text, true))
        return false;
    if (is_after(flow->first, sequence))
        return flow->saw_syn || flow->closed || decoder->clock - flow->began > LOSS_WAIT;
    const Framer *framer = &flow->framer;
    size_t filler = decoder->claimants.sought->leading_filler(text);
    Slice overlap = slice_skip(slice_take(text, flow->next - sequence), filler);
    if (fingerprints_match(&framer->passed, slice_skip(text, filler)) || !overlap.length ||
        slice_find(buffer_slice(&framer->pending), slice_take(overlap, FINGERPRINT_SIZE)).data)
        return false;
    /* It may be a repeat of a message that is forgotten, or that the capture lost. */
    bool knows_all = framer->passed.count <= FINGERPRINT_COUNT && !flow->had_gap;
    return knows_all || flow->closed || decoder->clock - flow->since > LOSS_WAIT;
}

uint32_t flow_run_until(const Flow *flow, uint32_t acknowledged)
{
    bool holds_all = flow->anchored && flow->next + flow->closed - acknowledged < WINDOW;
    return holds_all ? framer_innermost(&flow->framer)->run : 0;
}

static void note_sent(const Decoder *decoder, Flow *flow, const Route *route, uint32_t end)
{
    if (flow->seen && !is_after(end, flow->sent))
        return;
    if (!flow->anchored || !is_after(flow->sent, flow->next) ||
        !is_after(flow->sent, flow->reported)) {
        flow->proof = route->stamp;
        flow->since = decoder->clock;
    }
    flow->sent = end;
    flow->seen = true;
}

/* The segment does not start after `next`. */
static void feed(Decoder *decoder, Flow *flow, Route route, uint32_t sequence, Bytes payload)
{
    size_t known = flow->next - sequence;
    if (known > payload.length || (known == payload.length && !payload.missing))
        return;
    flow->next += (uint32_t)(payload.length - known);
    if (is_after(flow->next, flow->reported))
        flow->reported = flow->next;
    flow->loss = payload.missing ? route.loss : LOSS_TCP_GAP;
    route.flags = (flow->flags & ~(uint32_t)WIRE_FRAGMENTED) | (route.flags & WIRE_FRAGMENTED);
    if (known < payload.length)
        framer_feed(decoder, &flow->framer, &route, bytes_text(bytes_skip(payload, known)));
}

static void feed_early_segments(Decoder *decoder, Flow *flow)
{
    for (Segment *first;
         (first = segment_of(flow->early.first)) && !is_after(first->sequence, flow->next);) {
        first->link.previous = NULL; /* as it is already, which the static analyser cannot see */
        list_remove(&flow->early, &first->link);
        flow->early_count--;
        flow->early_bytes -= sizeof(*first) + first->length;
        feed(decoder, flow, first->route, first->sequence,
             bytes_at(first->data, first->length, first->is_cut));
        flow->since = first->arrival;
        if (first->is_cut)
            flow->proof = first->route.stamp;
        free(first);
    }
}

static void keep_early(const Decoder *decoder, Flow *flow, const Route *route, uint32_t sequence,
                       Bytes payload)
{
    ListLink *before = flow->early.last;
    while (before && is_after(segment_of(before)->sequence, sequence))
        before = before->previous;
    if (before && segment_of(before)->sequence == sequence &&
        segment_of(before)->length >= payload.length)
        return;
    Segment *segment = memory_alloc(sizeof(*segment) + payload.length);
    *segment = (Segment){.route = *route,
                         .arrival = decoder->clock,
                         .sequence = sequence,
                         .length = payload.length,
                         .is_cut = payload.missing};
    memcpy(segment->data, payload.data, payload.length);
    ListLink *after = before ? before->next : flow->early.first;
    segment->link = (ListLink){.previous = before, .next = after};
    *(before ? &before->next : &flow->early.first) = &segment->link;
    *(after ? &after->previous : &flow->early.last) = &segment->link;
    flow->early_count++;
    flow->early_bytes += sizeof(*segment) + payload.length;
}

void flow_open(Decoder *decoder, Flow *flow, uint32_t first)
{
    anchor(decoder, flow, first);
    flow->saw_syn = true;
    flow->framer.mode = MODE_OPENING;
    feed_early_segments(decoder, flow);
}

/* Without a SYN, reading starts at the lowest segment once no earlier one is likely to come. */
static void settle(Decoder *decoder, Flow *flow)
{
    anchor(decoder, flow, segment_of(flow->early.first)->sequence);
    feed_early_segments(decoder, flow);
}

/* A stream of something else is looked at again only where a segment starts with a message. */
static bool is_ignored(const Decoder *decoder, Flow *flow, uint32_t sequence, Bytes payload)
{
    if (flow->framer.mode != MODE_OTHER)
        return false;
    if (flow->early.first || !starts_any_message(&decoder->claimants, bytes_text(payload))) {
        flow->next = flow->sent = flow->reported = sequence;
        return true;
    }
    flow->framer.mode = MODE_OPENING;
    flow->seen = false;
    anchor(decoder, flow, sequence);
    return false;
}

/* A whole message from before the place where reading began can stand alone. */
static void add_straggler(Decoder *decoder, const Flow *flow, const Route *route, Bytes payload)
{
    Framer alone = {.loss_is_known = true, .route.loss = LOSS_TCP_GAP};
    if (flow->saw_syn || !starts_sought(decoder->claimants.sought, bytes_text(payload), false))
        return;
    framer_feed(decoder, &alone, route, bytes_text(payload));
    alone.route.loss = LOSS_TCP_GAP;
    framer_break(decoder, &alone, END_LOST, 0);
    framer_free(&alone);
}

static bool is_urgent(const Decoder *decoder, Slice segment)
{
    for (const Claimant *const *next = decoder->claimants.all; *next; next++)
        if ((*next)->framing && (*next)->framing->is_urgent && (*next)->framing->is_urgent(segment))
            return true;
    return false;
}

void flow_add(Decoder *decoder, Flow *flow, const Route *route, uint32_t sequence, Bytes payload)
{
    if (is_ignored(decoder, flow, sequence, payload))
        return;
    flow->flags |= route->flags;
    /* Of bytes missing in unknown number, one is certain. */
    size_t length =
        route->open_ended ? payload.length + (payload.missing > 0) : bytes_sent(payload);
    if (!flow->anchored && length == 0)
        return;
    note_sent(decoder, flow, route, sequence + (uint32_t)length);
    if (length == 0)
        return;
    if (!flow->anchored || is_after(sequence, flow->next)) {
        keep_early(decoder, flow, route, sequence, payload);
        /* The keys in a challenge are needed within milliseconds. */
        if (!flow->anchored && is_urgent(decoder, bytes_text(payload)))
            settle(decoder, flow);
        return;
    }
    if (is_after(flow->first, sequence) && flow->next - flow->first < WINDOW)
        add_straggler(decoder, flow, route,
                      bytes_sized(payload, smaller(flow->first - sequence, payload.length)));
    uint32_t next = flow->next;
    feed(decoder, flow, *route, sequence, payload);
    feed_early_segments(decoder, flow);
    if (flow->next != next)
        flow->since = decoder->clock;
}

void flow_acknowledge(Decoder *decoder, Flow *flow, const Route *route, uint32_t sequence)
{
    if (!flow->seen || flow->framer.mode == MODE_OTHER || flow_is_foreign(flow, sequence))
        return;
    if (!flow->has_acknowledged || is_after(sequence, flow->acknowledged))
        flow->acknowledged = sequence;
    flow->has_acknowledged = true;
    if (!flow->anchored && !is_after(segment_of(flow->early.first)->sequence, sequence))
        settle(decoder, flow);
    if (flow->anchored)
        note_sent(decoder, flow, route, sequence);
}

/* One number past the data is a FIN, whether or not it was captured. */
static bool lacks_tail(const Flow *flow)
{
    uint32_t allowance =
        flow->loss == LOSS_TCP_GAP && (flow->closed || !framer_size(&flow->framer));
    return flow->anchored && flow->framer.mode != MODE_OTHER &&
           is_after(flow->sent, flow->reported + allowance);
}

bool flow_is_waiting(const Flow *flow, int64_t *order, int64_t *deadline)
{
    const Segment *early = segment_of(flow->early.first);
    bool unfinished = framer_size(&flow->framer);
    bool gap = early || lacks_tail(flow);
    if (!gap && !unfinished)
        return false;
    *order = early ? early->route.stamp.order : flow->proof.order;
    if (unfinished && (!gap || flow->framer.route.stamp.order < *order))
        *order = flow->framer.route.stamp.order;
    /* If the peer still asks for the missing bytes, the network lost them and not the capture. */
    bool will_repeat = flow->loss == LOSS_TCP_GAP && flow->has_acknowledged &&
                       !is_after(flow->acknowledged, flow->next);
    if (!flow->anchored)
        *deadline = flow->since + SETTLE_WAIT;
    else if (!gap && flow->framer.mode == MODE_HUNTING)
        *deadline = flow->since + LOSS_WAIT;
    else
        *deadline = (early ? early->arrival : flow->since) +
                    (!gap || will_repeat ? REPEAT_WAIT : LOSS_WAIT);
    if (flow->early_count > EARLY_SEGMENT_LIMIT)
        *deadline = INT64_MIN;
    return true;
}

static void give_up_gap(Decoder *decoder, Flow *flow, bool peer_carries_sought)
{
    const Segment *early = segment_of(flow->early.first);
    uint32_t end = early ? early->sequence : flow->sent;
    bool is_new = is_after(end, flow->reported);
    Route gap = early ? early->route : flow->framer.route;
    if (!early)
        gap.stamp = flow->proof;
    gap.loss = flow->framer.route.loss = flow->loss;
    flow->had_gap = true;
    /* Four bytes between two messages were line ends. */
    is_new &= !early || end - flow->next > KEEP_ALIVE_SIZE || framer_size(&flow->framer) ||
              !starts_sought(decoder->claimants.sought,
                             (Slice){(const char *)early->data, early->length}, true);
    bool told = framer_break(decoder, &flow->framer, END_LOST, end - flow->next);
    if (is_after(end, flow->reported))
        flow->reported = end;
    /* An acknowledgement alone moves nothing: tools that make up packets make those up too. */
    if (early) {
        flow->next = end;
        feed_early_segments(decoder, flow);
    }
    bool matters = flow->framer.plain ? tls_channel_misses_data(decoder, &flow->framer)
                                      : peer_carries_sought || framer_carries_sought(&flow->framer);
    if (is_new && !told && matters)
        report_loss(decoder, &gap);
}

void flow_give_up(Decoder *decoder, Flow *flow, bool peer_carries_sought)
{
    if (flow->early_count > EARLY_SEGMENT_LIMIT && flow->anchored &&
        framer_carries_sought(&flow->framer))
        input_warn(flow->proof.input, flow->proof.frame,
                   "more TCP segments waited behind a gap than the limit of %d, so it was given up",
                   EARLY_SEGMENT_LIMIT);
    if (!flow->anchored) {
        settle(decoder, flow);
    } else if (flow->early.first || lacks_tail(flow)) {
        give_up_gap(decoder, flow, peer_carries_sought);
    } else {
        bool was_silent = decoder->clock - flow->since >= REPEAT_WAIT && flow->has_acknowledged &&
                          flow->acknowledged == flow->next;
        framer_break(decoder, &flow->framer,
                     flow->closed || was_silent ? END_COMPLETE : END_UNKNOWN, 0);
    }
}
