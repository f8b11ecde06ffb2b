/* Puts IP datagrams together, and passes on what there is of those that stay incomplete. */
#include "net/fragments.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "net/layers.h"
#include "net/limits.h"

enum { UNIT = 8, DATAGRAM_SIZE_LIMIT = 65535 };
/* What is known of each unit of eight bytes. */
enum { ARRIVED = 1, CAPTURED = 2 };

typedef struct {
    Address source, destination;
    uint32_t id;
    uint32_t protocol; /* IPv4 only: in IPv6 the fragments may differ in it */
} DatagramKey;

/* A datagram that has been passed on stays a while, to tell copies of its fragments from a new
 * datagram with the same id. It is passed on again each time the copies make up a whole. */
typedef struct {
    TableEntry entry;
    ListLink link;
    Wait wait;
    DatagramKey key;
    Route route;
    uint8_t protocol;
    bool is_whole;
    int64_t started;
    size_t total; /* 0 until the last fragment has come */
    size_t arrived_units;
    Buffer data, units;
} Datagram;

static size_t units_in(size_t length)
{
    return (length + UNIT - 1) / UNIT;
}

static void extend(Buffer *buffer, size_t length)
{
    if (length > buffer->length) {
        memset(buffer_reserve(buffer, length - buffer->length), 0, length - buffer->length);
        buffer_commit(buffer, length - buffer->length);
    }
}

static void unlist(Fragments *fragments, Datagram *datagram)
{
    list_remove(datagram->is_whole ? &fragments->whole : &fragments->pending, &datagram->link);
    if (datagram->is_whole)
        fragments->whole_count--;
    else
        fragments->bytes -= datagram->data.length;
}

static void forget(Fragments *fragments, Datagram *datagram)
{
    unlist(fragments, datagram);
    table_remove(&fragments->datagrams, &datagram->entry);
    buffer_free(&datagram->data);
    buffer_free(&datagram->units);
    free(datagram);
}

/* What can be read from the start, in memory of its own: the layers above may add fragments. */
typedef struct {
    Route route;
    uint8_t protocol;
    Bytes bytes;
} Payload;

static Payload payload_of(const Datagram *datagram)
{
    size_t units = 0;
    while (units < datagram->units.length && datagram->units.data[units] & CAPTURED)
        units++;
    size_t total = datagram->total ? datagram->total : DATAGRAM_SIZE_LIMIT;
    size_t length = smaller(smaller(units * UNIT, total), datagram->data.length);
    Payload payload = {.route = datagram->route, .protocol = datagram->protocol};
    payload.bytes =
        bytes_at(memcpy(memory_alloc(length), buffer_slice(&datagram->data).data, length), length,
                 total - length);
    payload.route.flags |= WIRE_FRAGMENTED;
    payload.route.open_ended = datagram->total == 0;
    if (units >= datagram->units.length || !(datagram->units.data[units] & ARRIVED))
        payload.route.loss = LOSS_FRAGMENT;
    return payload;
}

static void pass_on(Decoder *decoder, Payload payload)
{
    if (payload.bytes.length)
        ip_payload_decode(decoder, &payload.route, payload.protocol, payload.bytes);
    free((void *)payload.bytes.data);
}

/* True if it held the sought protocol, as far as can be told. */
static bool abandon(Decoder *decoder, Datagram *datagram)
{
    outbox_end_wait(&decoder->outbox, &datagram->wait);
    if (datagram->is_whole) {
        forget(&decoder->fragments, datagram);
        return false;
    }
    Payload payload = payload_of(datagram);
    bool is_sought = decoder->claimants.sought->resembles_middle(buffer_slice(&datagram->data));
    forget(&decoder->fragments, datagram);
    if (is_sought && payload.bytes.length == 0)
        report_loss(decoder, &payload.route);
    pass_on(decoder, payload);
    return is_sought;
}

static void give_up(Decoder *decoder, Wait *wait)
{
    abandon(decoder, CONTAINER_OF(wait, Datagram, wait));
}

/* Whether the fragment cannot be part of this datagram, so that the id is in use again. */
static bool contradicts(const Datagram *datagram, const IpHeader *header, Bytes bytes)
{
    size_t end = header->offset + bytes_sent(bytes);
    if (datagram->total &&
        (header->more_fragments ? end > datagram->total : end != datagram->total))
        return true;
    if (!header->more_fragments && units_in(end) < datagram->units.length)
        return true;
    for (size_t at = 0; at < bytes.length && header->offset + at < datagram->data.length;
         at += UNIT) {
        size_t place = header->offset + at;
        size_t size = smaller(smaller(UNIT, bytes.length - at), datagram->data.length - place);
        if (datagram->units.data[place / UNIT] & CAPTURED &&
            memcmp(datagram->data.data + place, bytes.data + at, size) != 0)
            return true;
    }
    return false;
}

static void merge(Datagram *datagram, const Route *route, const IpHeader *header, Bytes bytes)
{
    size_t end = header->offset + bytes_sent(bytes);
    size_t captured = header->offset + bytes.length;
    bool is_last = !header->more_fragments;
    extend(&datagram->data, end);
    extend(&datagram->units, units_in(end));
    memcpy(datagram->data.data + header->offset, bytes.data, bytes.length);
    size_t captured_units = is_last && !bytes.missing ? units_in(end) : captured / UNIT;
    for (size_t unit = header->offset / UNIT; unit < (is_last ? units_in(end) : end / UNIT);
         unit++) {
        char *state = &datagram->units.data[unit];
        datagram->arrived_units += !(*state & ARRIVED);
        *state = (char)(*state | ARRIVED | (unit < captured_units ? CAPTURED : 0));
    }
    if (is_last)
        datagram->total = end;
    if (header->offset == 0)
        datagram->protocol = header->protocol;
    datagram->route.flags |= route->flags;
    if (bytes.missing)
        datagram->route.loss = route->loss;
    if (route->stamp.order > datagram->route.stamp.order)
        datagram->route.stamp = route->stamp;
}

static Datagram *datagram_for(Decoder *decoder, const Route *route, const IpHeader *header,
                              Bytes bytes)
{
    Fragments *fragments = &decoder->fragments;
    DatagramKey key = {route->source.address, route->destination.address, header->id,
                       route->source.address.version == 4 ? header->protocol : 0};
    for (TableEntry *entry; (entry = table_find(&fragments->datagrams, KEY_OF(key)));) {
        Datagram *known = CONTAINER_OF(entry, Datagram, entry);
        bool is_stale = known->is_whole && decoder->clock - known->started > REPEAT_WAIT;
        if (!is_stale && !contradicts(known, header, bytes))
            return known;
        abandon(decoder, known);
    }
    Datagram *datagram = memory_alloc(sizeof(*datagram));
    *datagram =
        (Datagram){.wait.give_up = give_up, .key = key, .route = *route, .started = decoder->clock};
    table_insert(&fragments->datagrams, &datagram->entry, KEY_OF(datagram->key));
    list_append(&fragments->pending, &datagram->link);
    outbox_wait(&decoder->outbox, &datagram->wait, route->stamp.order, decoder->clock + LOSS_WAIT);
    return datagram;
}

static void complete(Decoder *decoder, Datagram *datagram)
{
    Fragments *fragments = &decoder->fragments;
    Payload payload = payload_of(datagram);
    outbox_end_wait(&decoder->outbox, &datagram->wait);
    unlist(fragments, datagram);
    list_append(&fragments->whole, &datagram->link);
    fragments->whole_count++;
    datagram->is_whole = true;
    datagram->arrived_units = 0;
    datagram->route.flags = 0;
    for (size_t unit = 0; unit < datagram->units.length; unit++)
        datagram->units.data[unit] = (char)(datagram->units.data[unit] & ~ARRIVED);
    if (fragments->whole_count > WHOLE_DATAGRAM_LIMIT)
        forget(fragments, CONTAINER_OF(fragments->whole.first, Datagram, link));
    pass_on(decoder, payload);
}

static void keep_within_limits(Decoder *decoder, const Route *route)
{
    Fragments *fragments = &decoder->fragments;
    while (fragments->datagrams.count - fragments->whole_count > PENDING_DATAGRAM_LIMIT ||
           fragments->bytes > PENDING_FRAGMENT_BYTES_LIMIT) {
        if (abandon(decoder, CONTAINER_OF(fragments->pending.first, Datagram, link)))
            input_warn(route->stamp.input, route->stamp.frame,
                       "incomplete IP datagrams passed the limit of %d or of %d MiB; the oldest "
                       "was given up",
                       PENDING_DATAGRAM_LIMIT, PENDING_FRAGMENT_BYTES_LIMIT / MIB);
    }
}

void fragment_add(Decoder *decoder, const Route *route, const IpHeader *header, Bytes bytes)
{
    if (bytes_sent(bytes) == 0 || header->offset + bytes_sent(bytes) > DATAGRAM_SIZE_LIMIT)
        return;
    Datagram *datagram = datagram_for(decoder, route, header, bytes);
    size_t size = datagram->data.length;
    merge(datagram, route, header, bytes);
    if (!datagram->is_whole)
        decoder->fragments.bytes += datagram->data.length - size;
    if (datagram->total && datagram->arrived_units == units_in(datagram->total))
        complete(decoder, datagram);
    /* Only for a packet of the trace, not for one that a datagram being given up has let out. */
    else if (route->stamp.order == decoder->order)
        keep_within_limits(decoder, route);
}

void fragments_free(Fragments *fragments)
{
    while (fragments->whole.first)
        forget(fragments, CONTAINER_OF(fragments->whole.first, Datagram, link));
    table_free(&fragments->datagrams);
}
