/* Stores the records of journals in memory, and moves them to disk and back. */
#include "session/tracker/journal.h"

#include <errno.h>
#include <stdlib.h>

#include "base/memory.h"

enum { BLOCK_SIZE = 256 * 1024, LEAST_SHARE_OF_BUDGET = 16 };

/* The start of a block on disk. */
typedef struct {
    SpillBlock earlier;
    uint32_t padding;
} BlockHead;

/* One record that was added, or a block of them that was read back. */
struct Piece {
    Piece *next;
    size_t size;
    BlockHead link;
    _Alignas(8) char bytes[];
};

struct JournalTail {
    ListLink link;
    Journal *owner;
    Piece *first, *last;
};

static size_t padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

static Piece *piece_new(size_t size)
{
    Piece *piece = memory_alloc(sizeof(*piece) + size);
    *piece = (Piece){.size = size};
    return piece;
}

static JournalTail *use_tail(JournalStore *store, Journal *journal)
{
    if (journal->tail) {
        list_remove(&store->tails, &journal->tail->link);
    } else {
        journal->tail = memory_alloc(sizeof(JournalTail));
        *journal->tail = (JournalTail){.owner = journal};
        store->resident += sizeof(JournalTail);
    }
    list_append(&store->tails, &journal->tail->link);
    return journal->tail;
}

static void drop_tail(JournalStore *store, JournalTail *tail)
{
    list_remove(&store->tails, &tail->link);
    tail->owner->tail = NULL;
    store->resident -= sizeof(*tail);
    free(tail);
}

void *journal_add(JournalStore *store, Journal *journal, uint32_t kind, size_t size)
{
    Piece *piece = piece_new(sizeof(Record) + padded(size));
    memset(piece->bytes + piece->size - 8, 0, 8);
    Record *record = (Record *)piece->bytes;
    *record = (Record){.kind = kind, .size = (uint32_t)size};
    JournalTail *tail = use_tail(store, journal);
    *(tail->last ? &tail->last->next : &tail->first) = piece;
    tail->last = piece;
    store->resident += sizeof(*piece) + piece->size;
    return record->bytes;
}

static size_t log_lines_size(const WireMessage *message)
{
    return message->log_lines ? message->log_line_count * sizeof(LogLine) : 0;
}

char *journal_add_message(JournalStore *store, Journal *journal, uint32_t kind,
                          const WireMessage *message)
{
    size_t lines = log_lines_size(message);
    WireMessage *copy =
        journal_add(store, journal, kind, sizeof(*copy) + lines + message->text.length + 1);
    *copy = *message;
    if (lines)
        memcpy(copy + 1, message->log_lines, lines);
    char *text = (char *)(copy + 1) + lines;
    memcpy(text, message->text.data, message->text.length);
    text[message->text.length] = '\0';
    return text;
}

const WireMessage *record_message(Record *record)
{
    WireMessage *message = (WireMessage *)record->bytes;
    message->text.data = (char *)(message + 1) + log_lines_size(message);
    if (message->log_lines)
        message->log_lines = (const LogLine *)(message + 1);
    return message;
}

Records journal_take(JournalStore *store, Journal *journal)
{
    Records records = {0};
    if (journal->tail) {
        records.first = journal->tail->first;
        for (const Piece *piece = records.first; piece; piece = piece->next)
            records.size += sizeof(*piece) + piece->size;
        store->resident -= records.size;
        drop_tail(store, journal->tail);
    }
    for (SpillBlock block = journal->last; block.size;) {
        Piece *piece = piece_new(block.size - sizeof(BlockHead));
        if (!spill_take(&store->file, block, (char *)piece + offsetof(Piece, link))) {
            store->read_error = errno;
            records.incomplete = true;
            free(piece);
            break;
        }
        piece->next = records.first;
        records.first = piece;
        records.size += block.size;
        block = piece->link.earlier;
    }
    *journal = (Journal){0};
    return records;
}

static void spill_front(JournalStore *store, JournalTail *tail)
{
    Buffer *block = &store->block;
    buffer_truncate(block, 0);
    BlockHead link = {.earlier = tail->owner->last};
    buffer_add(block, (Slice){(const char *)&link, sizeof(link)});
    Piece *kept = tail->first;
    for (; kept && block->length < BLOCK_SIZE; kept = kept->next)
        buffer_add(block, (Slice){kept->bytes, kept->size});
    if (!spill_write(&store->file, buffer_slice(block), &tail->owner->last)) {
        store->disk_refuses = true;
        return;
    }
    while (tail->first && tail->first != kept) {
        Piece *written = tail->first;
        tail->first = written->next;
        store->resident -= sizeof(*written) + written->size;
        free(written);
    }
    if (!kept)
        drop_tail(store, tail);
}

void journal_rest(JournalStore *store, Journal *journal)
{
    bool nearly_full = store->resident + store->overhead > store->budget - store->budget / 4;
    while (nearly_full && journal->tail && !store->disk_refuses)
        spill_front(store, journal->tail);
}

void journal_trim(JournalStore *store)
{
    /* The calls in progress keep some room however many idle ones there are. */
    size_t least = store->budget / LEAST_SHARE_OF_BUDGET;
    while (store->resident + store->overhead > store->budget && store->resident > least &&
           !store->disk_refuses)
        spill_front(store, CONTAINER_OF(store->tails.first, JournalTail, link));
}

void journal_store_free(JournalStore *store)
{
    spill_close(&store->file);
    buffer_free(&store->block);
}

Record *record_next(RecordCursor *cursor)
{
    if (cursor->piece && cursor->offset == cursor->piece->size)
        *cursor = (RecordCursor){.piece = cursor->piece->next};
    if (!cursor->piece)
        return NULL;
    Record *record = (Record *)(cursor->piece->bytes + cursor->offset);
    cursor->offset += sizeof(*record) + padded(record->size);
    return record;
}

void records_free(Records *records)
{
    while (records->first) {
        Piece *next = records->first->next;
        free(records->first);
        records->first = next;
    }
}
