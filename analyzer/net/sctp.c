/* Reads the DATA and I-DATA chunks of SCTP, and joins those of one message. */
#include "net/sctp.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "net/layers.h"
#include "net/limits.h"

enum { COMMON_HEADER_SIZE = 12, DATA_HEADER_SIZE = 16, I_DATA_HEADER_SIZE = 20 };
enum { CHUNK_DATA = 0, CHUNK_I_DATA = 64, ENDS = 1, BEGINS = 2, UNORDERED = 4 };

/* Part of a message. The parts have consecutive sequence numbers. */
typedef struct {
    Route route;
    uint32_t sequence;
    uint8_t flags;
    bool is_used; /* kept only so that a copy is known as one */
    Bytes bytes;
} Chunk;

/* An association's addresses may change, so it is known by the first eight bytes of each packet.
 * I-DATA (RFC 8260) numbers the parts within each message, which therefore has a key of its own. */
typedef struct {
    uint8_t ports_and_tag[8];
    uint8_t flags, stream[2], message[4];
} PartsKey;

/* One direction of an association, while it has messages in parts. */
typedef struct {
    TableEntry entry;
    ListLink link;
    Wait wait;
    PartsKey key;
    Chunk *chunks; /* by sequence number */
    size_t count, capacity;
} Association;

static bool continues(const Association *association, size_t index)
{
    const Chunk *chunk = &association->chunks[index];
    return index + 1 < association->count && !(chunk->flags & ENDS) &&
           chunk[1].sequence == chunk->sequence + 1 && !(chunk[1].flags & BEGINS);
}

static size_t end_of_run(const Association *association, size_t index)
{
    while (continues(association, index))
        index++;
    return index;
}

static void deliver_run(Decoder *decoder, Chunk *first, const Chunk *last)
{
    Buffer message = {0};
    Route route = first->route;
    bool is_cut = false;
    for (Chunk *chunk = first; chunk <= last; chunk++) {
        if (!is_cut)
            buffer_add(&message, bytes_text(chunk->bytes));
        if (chunk->route.stamp.order > route.stamp.order)
            route.stamp = chunk->route.stamp;
        is_cut |= chunk->bytes.missing > 0;
        chunk->is_used = true;
    }
    if (!is_cut)
        route.loss = LOSS_SCTP_CHUNK;
    Bytes bytes = bytes_of(buffer_slice(&message));
    bytes.missing = is_cut || !(last->flags & ENDS);
    if (first->flags & BEGINS)
        deliver_datagram(decoder, &route, TRANSPORT_SCTP, bytes);
    else if (decoder->claimants.sought->resembles_middle(bytes_text(bytes)))
        report_loss(decoder, &route);
    buffer_free(&message);
}

/* Lets go of the chunks that came before the record number `before`, delivering what is unused. */
static void give_up_before(Decoder *decoder, Association *association, int64_t before)
{
    size_t kept = 0;
    for (size_t first = 0, last = 0; first < association->count; first = last + 1) {
        last = end_of_run(association, first);
        Chunk *run = &association->chunks[first];
        bool is_old = run->route.stamp.order < before;
        if (is_old && !run->is_used)
            deliver_run(decoder, run, &association->chunks[last]);
        for (size_t i = first; i <= last; i++) {
            Chunk chunk = association->chunks[i];
            if (is_old) {
                decoder->sctp.bytes -= sizeof(chunk) + chunk.bytes.length;
                free((void *)chunk.bytes.data);
            } else {
                association->chunks[kept++] = chunk;
            }
        }
    }
    association->count = kept;
}

static void forget(Decoder *decoder, Association *association)
{
    give_up_before(decoder, association, INT64_MAX);
    outbox_end_wait(&decoder->outbox, &association->wait);
    table_remove(&decoder->sctp.associations, &association->entry);
    list_remove(&decoder->sctp.by_age, &association->link);
    free(association->chunks);
    free(association);
}

static void give_up(Decoder *decoder, Wait *wait)
{
    forget(decoder, CONTAINER_OF(wait, Association, wait));
}

static Association *association_of(Sctp *sctp, Slice key)
{
    TableEntry *entry = table_find(&sctp->associations, key);
    if (entry)
        return CONTAINER_OF(entry, Association, entry);
    Association *association = memory_zeroed(1, sizeof(*association));
    association->wait.give_up = give_up;
    memcpy(&association->key, key.data, key.length);
    table_insert(&sctp->associations, &association->entry, KEY_OF(association->key));
    list_append(&sctp->by_age, &association->link);
    return association;
}

static void insert(Decoder *decoder, Association *association, Chunk chunk)
{
    size_t index = association->count;
    while (index && (int32_t)(association->chunks[index - 1].sequence - chunk.sequence) > 0)
        index--;
    if (index && association->chunks[index - 1].sequence == chunk.sequence)
        return;
    association->chunks =
        memory_grow(association->chunks, association->count, &association->capacity, sizeof(chunk));
    Chunk *chunks = association->chunks;
    memmove(&chunks[index + 1], &chunks[index], (association->count++ - index) * sizeof(chunk));
    chunk.bytes.data =
        memcpy(memory_alloc(chunk.bytes.length), chunk.bytes.data, chunk.bytes.length);
    chunks[index] = chunk;
    decoder->sctp.bytes += sizeof(chunk) + chunk.bytes.length;
    size_t last = end_of_run(association, index);
    while (index && continues(association, index - 1))
        index--;
    if (chunks[index].flags & BEGINS && chunks[last].flags & ENDS)
        deliver_run(decoder, &chunks[index], &chunks[last]);
}

static int64_t first_unused_order(const Association *association)
{
    int64_t order = INT64_MAX;
    for (size_t i = 0; i < association->count; i++)
        if (!association->chunks[i].is_used && association->chunks[i].route.stamp.order < order)
            order = association->chunks[i].route.stamp.order;
    return order;
}

static void add_part(Decoder *decoder, Slice key, Chunk chunk)
{
    Sctp *sctp = &decoder->sctp;
    Association *association = association_of(sctp, key);
    insert(decoder, association, chunk);
    InputSummary *input = chunk.route.stamp.input;
    uint64_t messages = input->sip_messages;
    if (association->count > SCTP_CHUNK_LIMIT)
        give_up_before(decoder, association,
                       association->chunks[SCTP_CHUNK_LIMIT / 2].route.stamp.order);
    if (association->count > SCTP_CHUNK_LIMIT)
        give_up_before(decoder, association, INT64_MAX);
    outbox_wait(&decoder->outbox, &association->wait, first_unused_order(association),
                decoder->clock + LOSS_WAIT);
    list_move_to_end(&sctp->by_age, &association->link);
    while (sctp->associations.count > PENDING_SCTP_LIMIT || sctp->bytes > SCTP_BYTES_LIMIT)
        forget(decoder, CONTAINER_OF(sctp->by_age.first, Association, link));
    if (input->sip_messages != messages)
        input_warn(input, chunk.route.stamp.frame,
                   "unfinished SCTP messages passed the limit of %d associations, of %d chunks in "
                   "one, or of %d MiB; the oldest was given up",
                   PENDING_SCTP_LIMIT, SCTP_CHUNK_LIMIT, SCTP_BYTES_LIMIT / MIB);
}

static void data_decode(Decoder *decoder, Route *route, PartsKey key, Bytes bytes)
{
    const uint8_t *at = bytes.data;
    size_t header_size = at[0] == CHUNK_DATA ? DATA_HEADER_SIZE : I_DATA_HEADER_SIZE;
    if (bytes.length <= header_size)
        return;
    route->sctp_protocol = be32(at + header_size - 4);
    Chunk chunk = {.route = *route,
                   .sequence = be32(at + 4),
                   .flags = at[1],
                   .bytes = bytes_skip(bytes, header_size)};
    if (at[0] == CHUNK_I_DATA) {
        key.flags = CHUNK_I_DATA | (at[1] & UNORDERED);
        memcpy(key.stream, at + 8, sizeof(key.stream));
        memcpy(key.message, at + 12, sizeof(key.message));
        chunk.sequence = at[1] & BEGINS ? 0 : be32(at + 16);
    }
    if (at[1] & BEGINS && at[1] & ENDS)
        deliver_datagram(decoder, route, TRANSPORT_SCTP, chunk.bytes);
    else
        add_part(decoder, KEY_OF(key), chunk);
}

void sctp_decode(Decoder *decoder, Route *route, Bytes bytes)
{
    if (bytes.length < COMMON_HEADER_SIZE)
        return;
    route->source.port = be16(bytes.data);
    route->destination.port = be16(bytes.data + 2);
    PartsKey key = {0};
    memcpy(key.ports_and_tag, bytes.data, sizeof(key.ports_and_tag));
    bytes = bytes_skip(bytes, COMMON_HEADER_SIZE);
    while (bytes.length > DATA_HEADER_SIZE && be16(bytes.data + 2) >= 4) {
        const uint8_t *at = bytes.data;
        size_t length = be16(at + 2);
        if (at[0] == CHUNK_DATA || at[0] == CHUNK_I_DATA)
            data_decode(decoder, route, key, bytes_sized(bytes, length));
        bytes = bytes_skip(bytes, (length + 3) / 4 * 4);
    }
}

void sctp_free(Sctp *sctp)
{
    table_free(&sctp->associations);
}
